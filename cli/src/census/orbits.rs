//! A census as a table with a row for each vertex.

use std::io::{self, Write};

use evenhue_graph::Orbits;

use crate::failure::Result;
use crate::{escape, output};

/// ORCA's output: a line of counts for each vertex, with no heading and no names.
pub fn print_text(names: &[String], orbits: &Orbits) -> Result<()> {
    let (lines, order) = lines(names);
    output::notice(format_args!(
        "note: each line has the orbits 0 to {} of one vertex, {order}; --format tsv adds the names",
        orbits.orbits().len() - 1
    ));
    let zeros = vec![0; orbits.orbits().len()];
    output::print(|out| {
        let counts = |line: &Option<u32>| line.map_or(&zeros[..], |vertex| orbits.counts(vertex));
        lines
            .iter()
            .try_for_each(|line| write_row(out, Vec::new(), b' ', counts(line)))
    })
}

/// The vertex on each line, and that order in words.
///
/// ORCA numbers vertices from 0 and has a line for each number. A list of edges cannot name an
/// isolated vertex, so numbers that it skips get a line too, unless they are the majority.
fn lines(names: &[String]) -> (Vec<Option<u32>>, &'static str) {
    let number = |name: &String| {
        name.parse::<u64>()
            .ok()
            .filter(|number| number.to_string() == *name)
    };
    let numbered = names
        .iter()
        .zip(0..)
        .map(|(name, vertex)| Some((number(name)?, vertex)));
    let Some(mut numbered) = numbered.collect::<Option<Vec<(u64, u32)>>>() else {
        return (
            (0..names.len() as u32).map(Some).collect(),
            "in the order in which they were read",
        );
    };
    numbered.sort_unstable();
    match numbered[..] {
        [(0, _), .., (last, _)] if last < 2 * names.len() as u64 => {
            let mut lines = vec![None; last as usize + 1];
            numbered
                .iter()
                .for_each(|&(number, vertex)| lines[number as usize] = Some(vertex));
            (lines, "for each number from 0")
        }
        _ => (
            numbered.iter().map(|&(_, vertex)| Some(vertex)).collect(),
            "by ascending number",
        ),
    }
}

pub fn tsv(names: &[String], orbits: &Orbits, out: &mut dyn Write) -> io::Result<()> {
    let numbers = (0..orbits.orbits().len()).map(|orbit| orbit.to_string());
    output::tsv_row(out, ["vertex".into()].into_iter().chain(numbers))?;
    names.iter().zip(0..).try_for_each(|(name, vertex)| {
        let start = format!("{}\t", escape::tsv(name));
        write_row(out, start.into_bytes(), b'\t', orbits.counts(vertex))
    })
}

/// Formatting millions of counts with `write!` would take longer than counting them.
pub fn write_row(
    out: &mut dyn Write,
    mut row: Vec<u8>,
    separator: u8,
    counts: &[u128],
) -> io::Result<()> {
    let mut digits = itoa::Buffer::new();
    row.reserve(8 * counts.len());
    for &count in counts {
        row.extend(match u64::try_from(count) {
            Ok(small) => digits.format(small).as_bytes(),
            Err(_) => digits.format(count).as_bytes(),
        });
        row.push(separator);
    }
    row.pop();
    row.push(b'\n');
    out.write_all(&row)
}
