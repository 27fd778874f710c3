//! DIMACS: `c` comments, `p KIND VERTICES EDGES`, then `a` or `e` lines. PACE files omit the letter.

use crate::error::{Error, Parsed};
use crate::limits::declared_vertices;
use crate::lines::{Line, check_count, content_lines, ends_early};
use crate::listing::{Listing, Way};
use crate::options::ReadOptions;

pub fn recognizes(text: &str) -> bool {
    statements(text).next().and_then(sizes).is_some()
}

fn statements(text: &str) -> impl Iterator<Item = Line<'_>> {
    content_lines(text).filter(|line| !line.text.starts_with('c'))
}

fn sizes(line: Line) -> Option<[usize; 2]> {
    match line.words().take(5).collect::<Vec<_>>()[..] {
        ["p", _, vertices, edges] => Some([vertices.parse().ok()?, edges.parse().ok()?]),
        _ => None,
    }
}

pub fn read(text: &str, options: &ReadOptions) -> Parsed<Listing> {
    let mut lines = statements(text);
    let header = lines
        .next()
        .ok_or_else(|| ends_early(text, "the \"p\" line"))?;
    let [vertices, edges] =
        sizes(header).ok_or_else(|| header.expected("\"p KIND VERTICES EDGES\""))?;
    declared_vertices(vertices, text, header.number)?;

    let mut listing = Listing::new(options);
    let mut has_arcs = false;
    for line in lines {
        let mut words = line.words();
        let mut way = Way::Both;
        match words.next() {
            // Road networks list two-way roads as arcs, once or twice, so an arc proves nothing.
            Some("a") => (way, has_arcs) = (Way::Unstated, true),
            Some("e") => {}
            Some("n" | "v") => continue,
            _ if line.text.starts_with(|first: char| first.is_ascii_digit()) => {
                words = line.words()
            }
            _ => return Err(line.expected("a line that starts with a, e, n or c")),
        }
        let ends = [
            line.vertex(words.next(), vertices)?,
            line.vertex(words.next(), vertices)?,
        ];
        listing.add(ends, way, words.next(), line.number);
        if words.next().is_some() {
            listing.weights.refuse(Error::at(
                line.number,
                "this arc has several numbers, and none is known to be its weight",
            ));
        }
    }
    // Some coloring instances count each edge once and list it from both ends.
    if Some(listing.edges.len()) != edges.checked_mul(2) || !listing.is_symmetric() {
        check_count(text, header, edges, listing.edges.len(), "edges")?;
    }
    if has_arcs && options.direction.is_none() {
        listing.notes.push(
            "DIMACS arcs are read as undirected edges; --directed keeps their direction".into(),
        );
    }
    listing.names = (1..=vertices).collect();
    Ok(listing)
}
