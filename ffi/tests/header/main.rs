//! The committed headers are what their outlines make of `ffi`, and say all that they should.

mod outline;

use std::{env, fs};

use outline::Header;

const HEADER: &str = "../include/evenhue.h";

#[test]
fn the_headers_are_current() {
    let empty = Header::new();
    let [_, whole] = ["evenhue_families.h", "evenhue.h"].map(|name| {
        let (mut header, path) = (empty.clone(), format!("../include/{name}"));
        header.follow(&format!("{name}.in"));
        if env::var_os("EVENHUE_BLESS").is_some() {
            fs::write(&path, header.text()).unwrap();
        }
        assert!(
            fs::read_to_string(path).unwrap() == header.text(),
            "{name} is stale; run EVENHUE_BLESS=1 cargo test -p evenhue-ffi"
        );
        header
    });
    let left_out = whole.left_out();
    assert!(
        left_out.is_empty(),
        "list the file of {left_out:?} in ffi/header/families.in"
    );
}

/// Every function that the library defines, with the paragraph that declares it.
fn functions() -> Vec<(String, String)> {
    let header = fs::read_to_string(HEADER).unwrap();
    let function = |paragraph: &str| {
        let returns = ["evenhue_status ", "const char *"];
        let rest = paragraph
            .lines()
            .find_map(|line| returns.iter().find_map(|start| line.strip_prefix(start)))?;
        Some((rest.split_once('(')?.0.to_owned(), paragraph.to_owned()))
    };
    let functions: Vec<_> = header.split("\n\n").filter_map(function).collect();
    assert!(functions.len() > 20);
    functions
}

#[test]
fn every_function_states_its_errors_and_thread_safety() {
    for (name, paragraph) in functions() {
        let words = paragraph.replace("\n//", "");
        assert!(words.contains("Errors:"), "{name}");
        assert!(
            words.contains("Thread-safe") || words.contains("One thread at a time"),
            "{name}"
        );
    }
}

#[test]
fn the_c_tests_call_every_function() {
    let sources = fs::read_dir("../tests/c").unwrap();
    let sources: String = sources
        .map(|entry| fs::read_to_string(entry.unwrap().path()).unwrap())
        .collect();
    for (name, _) in functions() {
        assert!(sources.contains(&format!("{name}(")), "{name}");
    }
}

#[test]
fn the_version_is_the_crates() {
    let parts = env!("CARGO_PKG_VERSION").split('.');
    let number = parts.fold(0, |number, part| {
        1000 * number + part.parse::<u32>().unwrap()
    });
    use evenhue_ffi::version::{EVENHUE_VERSION, EVENHUE_VERSION_PATCH};
    assert_eq!(
        [EVENHUE_VERSION, EVENHUE_VERSION_PATCH],
        [number - number % 1000, number % 1000]
    );
}
