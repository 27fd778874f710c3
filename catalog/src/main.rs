//! Regenerates and re-checks the catalog, and reports the sizes that the planner reaches with it.

mod balanced;
mod chart;
mod orbits;
mod perfect;
mod recipe;
mod recipes;
mod sizes;
#[cfg(test)]
mod tests;

use std::process::ExitCode;
use std::time::Instant;

use evenhue::Hits;
use evenhue::catalog::{ENTRIES, Entry};

use crate::recipes::RECIPES;

const USAGE: &str = "usage: evenhue-catalog COMMAND
  check       re-check every entry against every orbit
  regenerate  search for every entry again, and print core/src/catalog/entries.rs
  sizes       print the tables of docs/sizes.md, and time the planner
  chart       print docs/sizes.svg";

fn main() -> ExitCode {
    match std::env::args().nth(1).as_deref() {
        Some("check") => return check(),
        Some("regenerate") => regenerate(),
        Some("sizes") => {
            println!("{}", sizes::tables().join("\n"));
            let (time, request) = sizes::slowest_request();
            println!("The slowest plan took {time:.1?}: {request:?}");
        }
        Some("chart") => print!("{}", chart::svg()),
        _ => {
            eprintln!("{USAGE}");
            return ExitCode::from(2);
        }
    }
    ExitCode::SUCCESS
}

fn holds(entry: &Entry<'_>) -> bool {
    orbits::certify(entry)
        == Hits {
            low: entry.low.into(),
            high: entry.high.into(),
        }
}

fn check() -> ExitCode {
    let mut wrong = 0;
    for (index, entry) in ENTRIES.iter().enumerate() {
        let (start, holds) = (Instant::now(), holds(entry));
        let Entry {
            k,
            colors,
            points,
            low,
            high,
            ..
        } = entry;
        let verdict = if holds { "holds" } else { "IS WRONG" };
        println!(
            "entry {index}: k = {k}, {colors} colors, {points} points, {} members, hits {low} to {high}: {verdict} ({:.1} s)",
            entry.size(),
            start.elapsed().as_secs_f64()
        );
        wrong += u32::from(!holds);
    }
    if wrong == 0 {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

fn regenerate() {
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
        "//! Written by `cargo run --release -p evenhue-catalog -- regenerate`. Do not edit.\n"
    );
    println!("use super::Entry;\nuse super::Group::{{Affine, Cyclic, Trivial}};\n");
    println!("/// The catalog. Descriptors name entries by position.\n#[rustfmt::skip]");
    println!(
        "pub static ENTRIES: [Entry<'static>; {}] = [\n{}\n];",
        lines.len(),
        lines.join("\n")
    );
}
