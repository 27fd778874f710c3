//! A family as C source compiles without a warning, and has the library's colors.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::process::Command;
use std::{env, fs};

use evenhue::{ConstructionName, Error, Family, Request, SpreadOrder};

/// Every form that the known answers pin, and what the planner picks over a grid.
fn families() -> Vec<Family<'static>> {
    let pinned = include_str!("../../data/known-answers.txt").lines();
    let mut descriptors: BTreeSet<String> = pinned
        .filter_map(|line| Some(line.split_once(' ')?.0.into()))
        .collect();
    let mut requests = Vec::new();
    for n in [10, 30, 92, 1000, 1_000_000, u32::MAX] {
        for k in [1, 2, 3, 4, 5, 7] {
            requests.extend([Request::perfect(n, k), Request::balanced(n, k, 0.25)]);
        }
        requests.extend([
            Request::exact(n, 2),
            Request::exact(n, 3),
            Request::perfect(n, 4).colors(2),
        ]);
    }
    requests.extend(
        [52, 184, 1000].map(|n| Request::exact(n, 2).construction(ConstructionName::Hadamard)),
    );
    requests.extend([
        Request::exact(70, 64),
        Request::perfect(100_000, 3).colors(1000),
    ]);
    for family in requests.iter().flat_map(Family::plan) {
        assert!(family.c_source("any").is_ok(), "{family}");
        descriptors.insert(family.to_string());
    }
    let families = descriptors.iter().flat_map(Family::open);
    families
        .filter(|family| family.c_source("any").is_ok())
        .collect()
}

/// Members and elements at both ends, and spread between them.
fn samples(family: &Family<'_>) -> Vec<(u64, u32)> {
    let (size, n) = (family.size().unwrap(), family.shape().n());
    let members = SpreadOrder::new(size).members().take(11).chain([size - 1]);
    let elements = SpreadOrder::new(n.into())
        .members()
        .take(11)
        .map(|x| x as u32)
        .chain([n - 1]);
    members
        .flat_map(|member| elements.clone().map(move |x| (member, x)))
        .collect()
}

#[test]
fn c_source_has_the_colors_of_the_library() {
    let families = families();
    assert!(families.len() > 90);
    let (mut program, mut main) = (String::from("#include <stdio.h>\n"), String::new());
    let mut expected = Vec::new();
    for (number, family) in families.iter().enumerate() {
        let (name, samples, n) = (format!("f{number}"), samples(family), family.shape().n());
        let list: String = samples
            .iter()
            .map(|(member, x)| format!("{{{member}U,{x}U}},"))
            .collect();
        writeln!(program, "{}", family.c_source(&name).unwrap()).unwrap();
        writeln!(
            program,
            "static const uint64_t {name}_at[][2] = {{{list}}};"
        )
        .unwrap();
        writeln!(main, r#"printf("%s", F{number}_FAMILY_DESCRIPTOR);
            for (int i = 0; i < {}; i++)
                printf(" %lu", (unsigned long){name}_color({name}_at[i][0], (uint32_t){name}_at[i][1]));"#, samples.len()).unwrap();
        let mut wanted = samples;
        if n <= 1000 && family.shape().colors() <= 256 {
            writeln!(
                main,
                r#"{name}_fill(F{number}_FAMILY_SIZE / 2, row);
                for (int x = 0; x < F{number}_FAMILY_N; x++) printf(" %d", row[x]);"#
            )
            .unwrap();
            wanted.extend((0..n).map(|x| (family.size().unwrap() / 2, x)));
        }
        main += "puts(\"\");\n";
        let colors = wanted
            .iter()
            .map(|&(member, x)| format!(" {}", family.color(member, x).unwrap()));
        expected.push(format!("{family}{}", colors.collect::<String>()));
    }
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
    let (source, executable) = (folder.join("families.c"), folder.join("families"));
    fs::write(
        &source,
        format!("{program}int main(void) {{ uint8_t row[1000]; {main} }}\n"),
    )
    .unwrap();
    let compiled = Command::new(env::var_os("CC").unwrap_or("cc".into()))
        .args([
            "-std=c99",
            "-pedantic",
            "-Wall",
            "-Wextra",
            "-Wconversion",
            "-Wshadow",
            "-Werror",
            "-o",
        ])
        .args([&executable, &source])
        .status();
    assert!(compiled.unwrap().success());
    let printed = String::from_utf8(Command::new(executable).output().unwrap().stdout).unwrap();
    assert_eq!(printed.lines().count(), expected.len());
    printed
        .lines()
        .zip(expected)
        .for_each(|(found, wanted)| assert_eq!(found, wanted));
}

#[test]
fn bad_prefixes_and_huge_tables_are_refused() {
    let family = Family::plan(&Request::perfect(30, 4)).unwrap();
    for prefix in ["", "9a", "a-b", "_a", "é", "a$n"] {
        assert_eq!(family.c_source(prefix).unwrap_err(), Error::Prefix);
    }
    let huge =
        Family::plan(&Request::perfect(1000, 4).construction(ConstructionName::Fks)).unwrap();
    assert!(matches!(huge.c_source("a"), Err(Error::Unsupported { .. })));
}
