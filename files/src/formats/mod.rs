//! One reader for each format that is not a table. Each turns text into a `Listing`.

pub mod alist;
pub mod dimacs;
pub mod fascia;
pub mod gml;
pub mod graphml;
pub mod konect;
pub mod matrix_market;
pub mod metis;
mod nodes;
pub mod pajek;
pub mod sif;

use super::names::Names;

/// Names for two sets of vertices that are each numbered from 1.
fn two_sides(sides: [(&str, usize); 2]) -> Names {
    sides
        .into_iter()
        .flat_map(|(prefix, count)| (1..=count).map(move |number| format!("{prefix}{number}")))
        .collect()
}
