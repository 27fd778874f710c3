//! Runs one of the C programs that `build.rs` compiled: `c-programs NAME`.

use std::process;

use evenhue_tests::PROGRAMS;

fn main() {
    let wanted = std::env::args().nth(1).unwrap_or_default();
    let Some((_, program)) = PROGRAMS.iter().find(|(name, _)| *name == wanted) else {
        let names: Vec<_> = PROGRAMS.iter().map(|(name, _)| *name).collect();
        eprintln!("usage: c-programs {}", names.join("|"));
        process::exit(2);
    };
    process::exit(program());
}
