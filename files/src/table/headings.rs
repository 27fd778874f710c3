//! What people call the columns of a table of edges.

use super::rows::Row;

/// The two ends of an edge, the likeliest first.
const ENDS: [[&str; 2]; 12] = [
    ["source", "target"],
    ["from", "to"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["source", "destination"],
    ["source", "dest"],
    ["origin", "destination"],
    ["origin", "dest"],
    ["sender", "receiver"],
    ["sender", "recipient"],
    ["parent", "child"],
];

const WEIGHTS: [&str; 7] = [
    "weight", "cost", "length", "distance", "score", "value", "w",
];

/// A heading without case, spaces or punctuation.
fn plain(heading: &str) -> String {
    heading
        .chars()
        .filter(|letter| letter.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .take(64)
        .collect()
}

fn all_plain(row: &Row) -> Vec<String> {
    row.cells.iter().take(256).map(|cell| plain(cell)).collect()
}

/// The column that is called `name`.
pub fn named(header: &Row, name: &str) -> Option<usize> {
    let exact = header.cells.iter().position(|cell| cell == name);
    exact.or_else(|| {
        header
            .cells
            .iter()
            .position(|cell| cell.eq_ignore_ascii_case(name))
    })
}

/// The columns whose headings say that they hold the ends of the edges `below`.
pub fn ends(row: &Row, below: &[Row]) -> Option<[usize; 2]> {
    let headings = all_plain(row);
    worded_ends(&headings).or_else(|| numbered_ends(&headings, below))
}

/// Columns such as `Source` and `Target`, or `from_node_id` and `to_node_id`.
fn worded_ends(headings: &[String]) -> Option<[usize; 2]> {
    let pair = |[first, second]: [&str; 2], whole: bool| {
        headings.iter().enumerate().find_map(|(column, heading)| {
            let rest = heading
                .strip_prefix(first)
                .filter(|rest| rest.is_empty() == whole)?;
            Some([
                column,
                headings
                    .iter()
                    .position(|other| other.strip_prefix(second) == Some(rest))?,
            ])
        })
    };
    [true, false]
        .into_iter()
        .find_map(|whole| ENDS.into_iter().find_map(|ends| pair(ends, whole)))
}

/// Columns such as `node1` and `node2`, or `Protein A` and `Protein B`, unless the rows below hold
/// vertices that are named in the same way.
fn numbered_ends(headings: &[String], below: &[Row]) -> Option<[usize; 2]> {
    headings.iter().enumerate().find_map(|(column, heading)| {
        let (stem, next) = heading
            .strip_suffix('1')
            .map(|stem| (stem, "2"))
            .or_else(|| {
                heading
                    .strip_suffix('a')
                    .filter(|stem| stem.len() > 3)
                    .map(|stem| (stem, "b"))
            })?;
        let other = headings
            .iter()
            .position(|other| other.strip_prefix(stem) == Some(next))?;
        let names_vertices = below
            .iter()
            .take(20)
            .any(|row| plain(row.cell(column)).starts_with(stem));
        (stem.contains(char::is_alphabetic) && !below.is_empty() && !names_vertices)
            .then_some([column, other])
    })
}

pub fn weight(header: &Row) -> Option<usize> {
    let headings = all_plain(header);
    WEIGHTS
        .iter()
        .find_map(|weight| headings.iter().position(|heading| heading == weight))
}

/// Whether a column's heading says that it numbers the rows.
pub fn is_row_number(heading: &str) -> bool {
    ["", "id", "index", "edge", "edgeid", "row", "no", "nr"].contains(&plain(heading).as_str())
}
