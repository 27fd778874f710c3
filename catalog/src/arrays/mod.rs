//! The arrays that the library's recipes are made from. A line of `arrays.txt` names a search, which
//! finds one array or a series of them. Searches count their steps, so they always end alike.

mod check;
mod field;
mod linear;
mod orbits;
mod residues;
mod rotating;
mod rows;
mod spans;
mod squares;
#[cfg(test)]
mod tests;
mod vectors;

use std::collections::BTreeMap;
use std::time::Instant;

use evenhue::catalog::{ARRAYS, Array, Layout};
use rayon::prelude::*;

use crate::stored::random::Random;

/// What a search is to find.
#[derive(Clone, Copy)]
pub struct Wanted {
    pub k: usize,
    pub colors: usize,
    pub points: usize,
    /// In steps of a few nanoseconds, for each size that is tried.
    pub effort: u64,
}

/// An array that owns its digits.
#[derive(Clone)]
pub struct Found {
    wanted: Wanted,
    layout: Layout,
    digits: Vec<u8>,
}

impl Found {
    fn new(wanted: Wanted, layout: Layout, values: impl IntoIterator<Item = u8>) -> Self {
        let digits = values.into_iter().map(|value| b'0' + value).collect();
        Self {
            wanted,
            layout,
            digits,
        }
    }

    fn array(&self) -> Array<'_> {
        let Wanted {
            k, colors, points, ..
        } = self.wanted;
        Array::new(
            k as u8,
            colors as u8,
            points as u32,
            self.layout,
            &self.digits,
        )
    }
}

/// The members, as the library colors them.
fn members(array: &Array<'_>) -> Vec<Vec<u8>> {
    let member = |member: u32| {
        let mut colors = vec![0; array.points as usize];
        array.fill(member, 0, &mut colors);
        colors
    };
    (0..array.size).map(member).collect()
}

fn recipes() -> impl Iterator<Item = &'static str> {
    let lines = include_str!("../../arrays.txt").lines();
    lines.filter(|line| !line.is_empty() && !line.starts_with('#'))
}

/// Runs the search that a recipe names.
fn follow(recipe: &str) -> Result<Vec<Found>, String> {
    let refusal = |reason: &str| format!("bad recipe `{recipe}`: {reason}; see catalog/arrays.txt");
    let mut words = recipe.split_whitespace();
    let kind = words.next().unwrap_or_default();
    let field = |word| {
        let (name, value) = str::split_once(word, '=')?;
        Some((name, value.parse::<u16>().ok()?))
    };
    let fields: Option<BTreeMap<&str, u16>> = words.map(field).collect();
    let mut fields =
        fields.ok_or_else(|| refusal("a field is a name, = and a number below 65,536"))?;
    let mut take = |name: &str, default: usize| fields.remove(name).map_or(default, usize::from);
    let wanted = Wanted {
        k: take("k", 0),
        colors: take("colors", 2),
        points: take("points", 0),
        effort: take("effort", 100) as u64 * 1_000_000,
    };
    if !(2..=12).contains(&wanted.k)
        || !(2..=40).contains(&wanted.colors)
        || wanted.points < wanted.k
    {
        return Err(refusal(
            "k must be from 2 to 12, colors from 2 to 40, and points at least k",
        ));
    }
    let random = &mut Random::new(take("seed", 0) as u64);
    let mut size = || take("size", 1).max(1);
    let found = match kind {
        "rows" => rows::series(wanted, size(), random),
        "linear" => Vec::from_iter(linear::search(wanted, size(), random)),
        "rotating" => {
            let rows = size();
            Vec::from_iter(rotating::search(wanted, take("period", 1), rows, random))
        }
        "squares" => Vec::from_iter(squares::search(wanted, random)),
        "vectors" => Vec::from_iter(vectors::search(wanted, take("cycle", 0), random)),
        "orbits" => {
            let rows = size();
            let group = [
                take("cycle", wanted.points),
                take("multipliers", 1),
                take("turns", wanted.colors),
            ];
            Vec::from_iter(orbits::search(wanted, group, rows, random))
        }
        "residues" => residues::search(wanted),
        _ => return Err(refusal("its kind is unknown")),
    };
    match fields.keys().next() {
        Some(name) => Err(refusal(&format!("its kind has no field `{name}`"))),
        None if found.is_empty() => Err(refusal(
            "its numbers do not suit its kind, or it finds nothing",
        )),
        None => Ok(found),
    }
}

/// The recipe as a comment, and under it its arrays as Rust source.
pub fn source(recipe: &str) -> Result<String, String> {
    let line = |found: &Found| {
        let Wanted {
            k, colors, points, ..
        } = found.wanted;
        let (layout, digits) = (found.layout, found.digits.escape_ascii());
        format!(
            "    Array::new({k}, {colors}, {points}, {layout:?}, b\"{digits}\"), // {}\n",
            found.array().size
        )
    };
    Ok(format!(
        "    // {recipe}\n{}",
        String::from_iter(follow(recipe)?.iter().map(line))
    ))
}

/// The source file of the arrays.
pub fn regenerate() -> Result<String, String> {
    let sources = Vec::from_iter(recipes()).into_par_iter().map(source);
    let body = sources.collect::<Result<String, String>>()?;
    Ok(format!(
        "//! Written by `cargo run --release -p evenhue-catalog -- regenerate arrays`. Do not edit.\n
use super::Array;
use super::Layout::{{Linear, Orbits, Residues, Rows, Vectors}};\n
/// The arrays, each with its size, under their recipes. Descriptors name them by position.
#[rustfmt::skip]
pub static ARRAYS: [Array<'static>; {}] = [\n{body}];\n",
        body.matches("Array::new").count()
    ))
}

pub fn check_from(first: usize) -> Result<(), String> {
    let is_wrong = |&index: &usize| {
        let (start, holds) = (Instant::now(), check::holds(&ARRAYS[index]));
        let verdict = if holds { "holds" } else { "IS WRONG" };
        println!(
            "array {index} {verdict} ({:.2} s)",
            start.elapsed().as_secs_f64()
        );
        !holds
    };
    match Vec::from_par_iter((first..ARRAYS.len()).into_par_iter().filter(is_wrong)) {
        wrong if wrong.is_empty() => Ok(()),
        wrong => Err(format!("these arrays are wrong: {wrong:?}")),
    }
}
