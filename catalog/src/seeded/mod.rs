//! The entries whose base colorings are dealt from seeds. Every build of the library has them.

mod balanced;
mod orbits;
mod perfect;
mod recipe;
mod recipes;
#[cfg(test)]
mod tests;

use std::time::Instant;

use evenhue::Hits;
use evenhue::catalog::Entry;

use recipes::RECIPES;

/// Whether the entry has exactly the hits that it states.
pub fn holds(entry: &Entry<'_>) -> bool {
    orbits::certify(entry)
        == Hits {
            low: entry.low.into(),
            high: entry.high.into(),
        }
}

/// Searches for every entry again, and prints their source file.
pub fn regenerate() {
    let mut lines: Vec<String> = Vec::new();
    for recipe in RECIPES {
        let (start, found) = (Instant::now(), recipe.lines());
        eprintln!(
            "{recipe:?} took {:.1} s\n{}",
            start.elapsed().as_secs_f64(),
            found.join("\n")
        );
        lines.extend(found);
    }
    println!(
        "//! Written by `cargo run --release -p evenhue-catalog -- regenerate seeded`. Do not edit.\n"
    );
    println!("use super::Entry;\nuse super::Group::{{Affine, Cyclic, Trivial}};\n");
    println!("/// The catalog. Descriptors name entries by position.\n#[rustfmt::skip]");
    println!(
        "pub static ENTRIES: [Entry<'static>; {}] = [\n{}\n];",
        lines.len(),
        lines.join("\n")
    );
}
