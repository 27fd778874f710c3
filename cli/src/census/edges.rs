//! A census as a table with a row for each edge.

use evenhue_graph::EdgeOrbits;

use super::orbits::write_row;
use crate::failure::Result;
use crate::{escape, output};

/// Text has the names too, since ORCA's order is that of its input, and edges here are sorted.
pub fn print(names: &[String], orbits: &EdgeOrbits) -> Result<()> {
    let numbers = (0..orbits.orbits().len()).map(|orbit| orbit.to_string());
    output::print(|out| {
        output::tsv_row(out, ["from".into(), "to".into()].into_iter().chain(numbers))?;
        orbits.rows().try_for_each(|((from, to), counts)| {
            let [from, to] = [from, to].map(|end| escape::tsv(&names[end as usize]));
            write_row(out, format!("{from}\t{to}\t").into_bytes(), b'\t', counts)
        })
    })
}
