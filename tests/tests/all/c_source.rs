//! A family as C source compiles without a warning, and has the library's colors.

use std::collections::{BTreeSet, HashSet};
use std::fmt::Write;
use std::mem::discriminant;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use evenhue::catalog::{ARRAYS, Layout};
use evenhue::{ConstructionName, Error, Family, Request, SpreadOrder};

/// Steps that the planner may not pick on the grid, each with n, k and the colors.
const RECIPES: [(u32, u32, u32, &str); 13] = [
    (9, 4, 3, "perfect/intervals"),
    (12, 6, 8, "perfect/halves,colors=4/blocks,to=4/modulo"),
    (
        12,
        3,
        6,
        "perfect/product,copies=2,colors=3/modulo/digits/modulo",
    ),
    (8, 3, 4, "perfect/clones,from=4,copies=2/modulo/modulo"),
    (10, 3, 4, "perfect/catalog,entry=0,to=4/modulo"),
    (17, 3, 5, "perfect/code,q=4,points=5,to=5/modulo"),
    (9, 3, 7, "covering/polynomials,q=8"),
    (200, 2, 3, "covering/lines,q=4"),
    (8, 3, 3, "covering/doubling/sum/lines,q=3"),
    (8, 5, 2, "covering/halves,colors=2/sum/antichain"),
    (16, 3, 2, "covering/code,q=4,points=3,to=4/sum"),
    (9, 5, 2, "separating,a=3/choices"),
    (5, 4, 2, "separating,a=2/covering/sum"),
];

/// Those, and the first array of each kind.
fn recipes() -> Vec<String> {
    let mut recipes = Vec::from(RECIPES.map(|(n, k, colors, steps)| (n, k, colors, steps.into())));
    let mut kinds = HashSet::new();
    for (entry, array) in ARRAYS.iter().enumerate() {
        let variant = match array.layout {
            Layout::Orbits { cycle, turns, .. } => (turns.min(2), array.points > cycle.into()),
            Layout::Residues { fixed, .. } => (fixed, array.colors > 2),
            _ => (0, matches!(array.colors, 4 | 8 | 9 | 16)),
        };
        let (k, colors) = (array.k.into(), u32::from(array.colors));
        let steps = match array.is_covering() {
            true => format!("covering/cover,entry={entry}"),
            false => format!("perfect/array,entry={entry},to={colors}/modulo"),
        };
        if kinds.insert((discriminant(&array.layout), variant)) {
            recipes.push((array.points, k, colors, steps));
        }
    }
    let describe = |(n, k, colors, steps): (u32, u32, u32, String)| {
        let text = format!("eh1,n={n},k={k},colors={colors}/recipe/{steps}");
        let mix = |hash: u32, byte: u8| (hash ^ u32::from(byte)).wrapping_mul(16_777_619);
        let descriptor = format!("{text}/check={}", text.bytes().fold(2_166_136_261, mix));
        Family::open(&descriptor).expect(&text).to_string()
    };
    recipes.into_iter().map(describe).collect()
}

/// Every form that the known answers pin, and what the planner picks over a grid.
fn families() -> Vec<Family<'static>> {
    let pinned = include_str!("../../data/known-answers.txt").lines();
    let mut descriptors: BTreeSet<String> = pinned
        .filter_map(|line| Some(line.split_once(' ')?.0.into()))
        .collect();
    descriptors.extend(recipes());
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
    for n in [9, 300, u32::MAX] {
        for (k, colors) in [(2, 2), (2, 6), (3, 3), (4, 2), (8, 2), (5, 9), (10, 32)] {
            requests.push(Request::covering(n, k).colors(colors));
            requests.push(Request::perfect(n, k).colors(colors));
        }
        requests.extend([(1, 1), (1, 3), (3, 2)].map(|(a, b)| Request::separating(n, a, b)));
    }
    for family in requests.iter().flat_map(Family::plan) {
        assert!(family.c_source("any").is_ok(), "{family}");
        descriptors.insert(family.to_string());
    }
    let families = descriptors.iter().flat_map(Family::open);
    let is_written = |family: &Family<'_>| {
        let is_written = family.c_source("any").is_ok();
        assert!(
            is_written || family.construction() != ConstructionName::Recipe,
            "{family}"
        );
        is_written
    };
    families.filter(is_written).collect()
}

const STRICT: [&str; 6] = [
    "-pedantic",
    "-Wall",
    "-Wextra",
    "-Wconversion",
    "-Wshadow",
    "-Werror",
];

/// A `window` of `c_source.h`: the first member, the members, the first element, and the elements.
type Window = (u64, u32, u32, u32);

/// Members and elements at both ends and between them, and where a code moves to its next point.
fn windows(family: &Family<'_>, longest: u32) -> Vec<Window> {
    let (size, n) = (family.size().unwrap(), family.shape().n());
    let per_point = family.levels().next().map_or(1, |level| size / level.size);
    let members = SpreadOrder::new(size).members().skip(1).take(2);
    let members = members.chain([0, per_point - 1, size.saturating_sub(2)]);
    let ranges = [
        (0, longest),
        (n / 3 + 1, longest),
        (n.saturating_sub(70), 70),
    ];
    let ranges = ranges.map(|(first, count)| (first, count.min(n - first)));
    let windows = members.flat_map(|member| ranges.map(|(first, count)| (member, 3, first, count)));
    windows.chain([(0, 2, 0, 0)]).collect()
}

/// The line that `c_source.h` prints.
fn expected(family: &Family<'_>, (member, members, first, count): Window) -> String {
    let mix = |hash: u32, value: u64| {
        (hash ^ value as u32 ^ (value >> 32) as u32)
            .wrapping_mul(16_777_619)
            .wrapping_add(1)
    };
    let size = family.size().unwrap();
    let colors = |members: u32, step: usize| {
        let members = member..size.min(member.saturating_add(members.into()));
        let colors = members.flat_map(|member| {
            let mut colors = vec![0u32; count as usize];
            family.fill(member, first, &mut colors).unwrap();
            colors.into_iter().step_by(step)
        });
        colors.map(u64::from).fold(0, mix)
    };
    let (streamed, filled, single) = (colors(members, 1), colors(1, 1), colors(1, 37));
    let spread = mix(0, SpreadOrder::new(size).member(member));
    format!("{streamed} {filled} {single} {spread}")
}

/// C source whose `print_all` prints windows on the families, and each line with its family.
fn program(families: &[Family<'_>], longest: u32) -> (String, Vec<(String, String)>) {
    let (mut source, mut calls) = (include_str!("c_source.h").to_owned(), String::new());
    let mut lines = Vec::new();
    for (number, family) in families.iter().enumerate() {
        let (name, windows) = (format!("f{number}"), windows(family, longest));
        let list: String = (windows.iter())
            .map(|(member, members, x, count)| format!("{{{member}U,{members},{x}U,{count}}},"))
            .collect();
        let bits = match family.shape().colors() {
            ..=0x100 => 8,
            0x101..=0x1_0000 => 16,
            _ => 32,
        };
        let (header, length) = (family.c_source(&name).unwrap(), windows.len());
        writeln!(
            source,
            "{header}PRINT_WINDOWS({name}, uint{bits}_t, {longest})
            static const window {name}_at[] = {{{list}}};"
        )
        .unwrap();
        writeln!(calls, "{name}_print({name}_at, {name}_at + {length});").unwrap();
        let line = |&window: &Window| (expected(family, window), format!("{family} {window:?}"));
        lines.extend(windows.iter().map(line));
    }
    writeln!(source, "static void print_all(void) {{ {calls} }}").unwrap();
    (source, lines)
}

/// Builds a source file without a warning, and returns the executable.
fn compile(mut compiler: Command, file: &str, source: &str) -> PathBuf {
    let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    let executable = file.with_extension("elf");
    fs::write(&file, source).unwrap();
    let compiler = compiler.args(STRICT).arg("-o").args([&executable, &file]);
    assert!(compiler.status().expect("a compiler").success());
    executable
}

fn c_compiler() -> Command {
    let mut compiler = Command::new(env::var_os("CC").unwrap_or("cc".into()));
    compiler.args(["-std=c99", "-I../include"]);
    compiler
}

fn assert_lines<'a>(mut printed: impl Iterator<Item = &'a str>, lines: &[(String, String)]) {
    for (line, origin) in lines {
        assert_eq!(printed.next(), Some(line.as_str()), "{origin}");
    }
}

#[test]
fn c_source_has_the_colors_of_the_library() {
    let families = families();
    assert!(families.len() > 90);
    let (source, lines) = program(&families, 800);
    let source = source + "int main(void) { print_all(); return 0; }\n";
    let executable = compile(c_compiler(), "families.c", &source);
    let printed = Command::new(executable).output().unwrap().stdout;
    assert_lines(String::from_utf8(printed).unwrap().lines(), &lines);
}

#[test]
fn c_source_takes_qualifiers_and_stands_beside_the_library() {
    let family = Family::plan(&Request::perfect(30, 6)).unwrap();
    let header = family.c_source("evenhue").unwrap();
    let source = format!(
        r#"#include <evenhue.h>
        #include <stdio.h>
        static const uint8_t *lowest, *highest;
        static uint8_t watch(const uint8_t *at) {{
            lowest = lowest && lowest < at ? lowest : at;
            highest = highest && highest > at ? highest : at;
            return *at;
        }}
        #define EVENHUE_FAMILY_FUNCTION __attribute__((cold))
        #define EVENHUE_FAMILY_TABLE __attribute__((aligned(256)))
        #define EVENHUE_FAMILY_READ(address) watch(address)
        {header}
        int main(void) {{
            uint8_t colors[EVENHUE_FAMILY_N];
            for (uint64_t member = 0; member < EVENHUE_FAMILY_SIZE; member++)
                evenhue_fill(member, colors);
            for (int x = 0; x < EVENHUE_FAMILY_N; x++)
                printf("%d", colors[x]);
            printf("\n%d %d %d", EVENHUE_FAMILY_TABLE_BYTES, (int)(highest + 1 - lowest), (int)((uintptr_t)lowest % 256));
            return 0;
        }}
        "#
    );
    let executable = compile(c_compiler(), "qualified.c", &source);
    let printed = String::from_utf8(Command::new(executable).output().unwrap().stdout).unwrap();
    let (last, bytes) = (family.size().unwrap() - 1, header.table_bytes());
    let colors = (0..30).map(|x| family.color(last, x).unwrap().to_string());
    let colors: String = colors.collect();
    assert_eq!(printed, format!("{colors}\n{bytes} {bytes} 0"));
}

/// An Uno has 2 KiB of RAM, and its `int` has 16 bits. Sketches are C++.
#[test]
#[ignore = "needs gcc-avr, avr-libc and simavr"]
fn c_source_runs_on_an_arduino_uno() {
    const MAIN: &str = "#include <avr/io.h>
        #include <avr/sleep.h>
        static int send(char letter, FILE *) {
            loop_until_bit_is_set(UCSR0A, UDRE0);
            UDR0 = (uint8_t)letter;
            return 0;
        }
        int main() {
            UCSR0B = 1 << TXEN0;
            fdevopen(send, 0);
            print_all();
            sleep_mode();
        }\n";
    let requests = [
        Request::perfect(30, 6),
        Request::perfect(1_000_000, 3),
        Request::perfect(100_000, 4),
        Request::balanced(100_000, 3, 0.25).construction(ConstructionName::Residue),
        Request::balanced(100_000, 5, 0.25).universal(),
        Request::exact(100_000, 3),
        Request::covering(100_000, 3).colors(3),
        Request::separating(100_000, 1, 3),
    ];
    for request in requests {
        let (source, lines) = program(&[Family::plan(&request).unwrap()], 100);
        let mut compiler = Command::new("avr-g++");
        compiler.args(["-std=gnu++11", "-Os", "-mmcu=atmega328p"]);
        let image = compile(compiler, "uno.cpp", &(source + MAIN));
        let mut board = Command::new("timeout");
        board.args(["20", "simavr", "-m", "atmega328p", "-f", "16000000"]);
        let output = board.arg(image).output().unwrap();
        let log = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        // The simulator shows each line of the serial port in green, with dots for its end.
        let printed = log.split("\x1b[32m").skip(1);
        assert_lines(printed.filter_map(|line| line.split('.').next()), &lines);
    }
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
