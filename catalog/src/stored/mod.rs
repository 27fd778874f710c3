//! The entries that hold their rows, which the library has under its feature `large-catalog`.
//!
//! A line of `recipes.txt` names a [`Recipe`]. One of `rows`, `extension`, `linear`
//! and `algebraic` turns it into a candidate, and `check` or `twists` certifies that.

mod algebraic;
mod batch;
mod candidate;
mod check;
mod extension;
pub mod field;
pub mod line;
mod linear;
#[cfg(target_arch = "x86_64")]
mod packing;
mod planes;
pub mod random;
mod recipe;
mod rows;
mod search;
mod space;
pub mod symmetry;
#[cfg(test)]
mod tests;
mod twists;

use evenhue::catalog::{Form, STORED, Stored};
use rayon::prelude::*;

use check::Checker;
use recipe::{Certified, Recipe};

fn recipes() -> Vec<Recipe> {
    let lines = include_str!("../../recipes.txt").lines();
    let lines = lines.filter(|line| !line.is_empty() && !line.starts_with('#'));
    (lines.map(|line| line.parse().expect("a test reads every recipe"))).collect()
}

fn certify(index: usize, recipe: &Recipe) -> Option<Certified> {
    let earlier = &STORED[..index.min(STORED.len())];
    recipe.certify(earlier, &mut Checker::default(), f64::INFINITY)
}

/// Whether the recipe at this index gives the entry, and its check gives the entry's hits.
pub fn holds(index: usize, entry: &Stored<'_>) -> bool {
    let certified = recipes()
        .get(index)
        .and_then(|recipe| certify(index, recipe));
    certified.is_some_and(|certified| source(&certified) == line(entry))
}

/// Follows every recipe again, and prints the source file of the entries.
pub fn regenerate() -> Result<(), String> {
    let found = |(index, recipe): (usize, Recipe)| match certify(index, &recipe) {
        Some(certified) => Ok(source(&certified)),
        None => Err(format!("`{recipe}` gives no perfect family")),
    };
    let all = recipes().into_par_iter().enumerate().map(found);
    let lines = all.collect::<Result<Vec<String>, String>>()?;
    println!(
        "//! Written by `cargo run --release -p evenhue-catalog -- regenerate stored`. Do not edit.\n
use super::Form::{{Linear, Rows}};
use super::Stored;\n
/// The entries after the seeded ones. Descriptors name entries by position.
#[rustfmt::skip]
pub static STORED: [Stored<'static>; {}] = [\n{}\n];",
        lines.len(),
        lines.join("\n")
    );
    Ok(())
}

/// Prints each better recipe that so many seeds give, and under it its entry.
pub fn search(recipe: &str, tries: usize) -> Result<(), String> {
    search::search(recipe.parse()?, tries, STORED, |recipe, certified| {
        let size = certified.candidate.size();
        println!("{recipe}\n# {size} members\n{}", source(certified));
    });
    Ok(())
}

fn source(certified: &Certified) -> String {
    let digits = certified.candidate.digits();
    line(&(certified.candidate).entry(&digits, certified.low, certified.high))
}

/// An entry as Rust source.
fn line(entry: &Stored<'_>) -> String {
    let (form, digits) = match entry.form {
        Form::Rows {
            digits,
            shifts,
            multipliers,
            generator,
        } => (
            format!("Rows {{ shifts: {shifts}, multipliers: {multipliers}, generator: {generator}"),
            digits,
        ),
        Form::Linear { radix, digits } => (format!("Linear {{ radix: {radix}"), digits),
        _ => unreachable!("this program writes every form"),
    };
    let Stored {
        k,
        colors,
        points,
        low,
        high,
        ..
    } = entry;
    format!(
        "    Stored {{ k: {k}, colors: {colors}, points: {points}, low: {low}, high: {high}, form: {form}, digits: b\"{}\" }} }},",
        digits.escape_ascii()
    )
}
