//! Compiles the C tests, the C examples, the firmware's survey and the C programs in the manual.
//!
//! Each `main` is renamed, so that the one executable of `src/main.rs` can hold them all.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs};

const EXAMPLES: [&str; 2] = ["count_paths", "large_domain"];
/// The C blocks that are whole programs: a name, a page, and the number of C blocks before it.
const PAGES: [(&str, &str, usize); 3] = [
    ("readme", "../README.md", 0),
    ("manual", "../docs/c.md", 0),
    ("guide", "../docs/guide.md", 0),
];

fn main() {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let checks = fs::read_dir("c").expect("the C tests");
    let checks = checks.map(|entry| entry.expect("a C test").path());
    let checks = checks.filter(|path| path.extension().is_some_and(|end| end == "c"));

    let mut programs = vec![("checks", checks.collect())];
    programs.extend(EXAMPLES.map(|name| (name, vec![format!("../c-examples/{name}.c").into()])));
    let survey = ["../firmware/c/survey.c", "../firmware/c/host.c"];
    programs.push(("survey", survey.map(PathBuf::from).into()));
    programs.extend(
        PAGES.map(|(name, page, block)| (name, vec![extract(page, block, &out.join(name))])),
    );

    let mut table = String::new();
    for (name, sources) in programs {
        compile(name, &sources);
        let declaration = format!("unsafe extern \"C\" {{ safe fn {name}_main() -> c_int; }}");
        writeln!(table, "({name:?}, {{ {declaration} {name}_main }}),").expect("a string grows");
    }
    fs::write(out.join("programs.rs"), format!("&[{table}]")).expect("OUT_DIR is writable");
    for folder in ["c", "../c-examples", "../firmware/c", "../include"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}

/// Copies a page's C block to a source file.
fn extract(page: &str, block: usize, stem: &Path) -> PathBuf {
    println!("cargo::rerun-if-changed={page}");
    let text = fs::read_to_string(page).expect(page);
    let rest = text.split("```c\n").nth(block + 1).expect("a C block");
    let (program, _) = rest.split_once("```").expect("the block's end");
    let source = stem.with_extension("c");
    fs::write(&source, program).expect("OUT_DIR is writable");
    source
}

fn compile(name: &str, sources: &[PathBuf]) {
    cc::Build::new()
        .files(sources)
        .include("../include")
        .define("main", format!("{name}_main").as_str())
        .std("c99")
        .flag("-pedantic")
        .warnings_into_errors(true)
        .compile(name);
}
