//! The manual's sessions print what it shows, and none of its Rust escapes the doctests.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use crate::{Desk, EVENHUE};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

fn pages() -> impl Iterator<Item = (PathBuf, String)> {
    let paths = fs::read_dir(Path::new(ROOT).join("docs")).unwrap();
    (paths.map(|entry| entry.unwrap().path()))
        .filter(|path| path.extension().is_some_and(|end| end == "md"))
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// Runs each line that starts with `$ `, and gives it back with what a terminal would show.
fn replay(desk: &Desk, session: &str) -> String {
    let folder = Path::new(EVENHUE).parent().unwrap();
    let path = format!("{}:{}", folder.display(), env::var("PATH").unwrap());
    let mut replayed = String::new();
    for line in session.lines().filter_map(|line| line.strip_prefix("$ ")) {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("exec 2>&1; {line}")]);
        let output = shell
            .env("PATH", &path)
            .current_dir(&desk.0)
            .output()
            .unwrap();
        let shown = String::from_utf8(output.stdout).unwrap();
        assert!(output.status.success(), "{line}: {shown}");
        replayed += &format!("$ {line}\n{shown}");
    }
    replayed
}

/// A `console` block is a session, and a `c` block that opens with `// NAME.c` is that file.
#[test]
fn sessions_print_what_the_manual_shows() {
    let desk = Desk::new();
    std::os::unix::fs::symlink(Path::new(ROOT).join("data"), desk.path("data")).unwrap();
    let mut sessions = 0;
    for (path, page) in pages() {
        let mut blocks = Vec::from_iter(page.split("```").map(str::to_owned));
        for block in &mut blocks {
            if let Some(session) = block.strip_prefix("console\n") {
                *block = format!("console\n{}", replay(&desk, session));
                sessions += 1;
            } else if let Some(file) = block.strip_prefix("c\n// ")
                && let Some((name, source)) = file.split_once(".c\n")
            {
                desk.write(&format!("{name}.c"), source);
            }
        }
        let current = blocks.join("```");
        if env::var_os("EVENHUE_BLESS").is_some() {
            fs::write(&path, &current).unwrap();
            continue;
        }
        assert!(
            page == current,
            "{} is stale at {:?}; run `EVENHUE_BLESS=1 cargo test -p evenhue-cli manual`",
            path.display(),
            page.lines()
                .zip(current.lines())
                .find(|(old, new)| old != new)
        );
    }
    assert!(sessions > 10);
}

#[test]
fn every_page_with_rust_is_a_doctest() {
    let doctests = fs::read_to_string(Path::new(ROOT).join("tests/src/lib.rs")).unwrap();
    for (path, _) in pages().filter(|(_, page)| page.contains("```rust")) {
        let name = format!("docs/{}", path.file_name().unwrap().display());
        assert!(doctests.contains(&name), "tests/src/lib.rs lacks {name}");
    }
}
