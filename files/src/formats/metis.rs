//! METIS: `VERTICES EDGES [FLAGS [WEIGHTS]]`, then the neighbors of each vertex on a line.

use crate::decimal::Decimal;
use crate::error::{Error, Parsed, quoted};
use crate::limits::declared_vertices;
use crate::lines::{Line, all_lines, check_count, content_lines, ends_early};
use crate::listing::{Listing, Way, first_difference};
use crate::options::ReadOptions;

/// Many an edge list starts with such a line too; only reading it all tells them apart.
pub fn has_header(text: &str) -> bool {
    content_lines(text)
        .next()
        .and_then(Header::parse)
        .is_some_and(|header| header.vertices > 0)
}

struct Header {
    vertices: usize,
    edges: usize,
    /// How many sizes and weights of the vertex come before its neighbors.
    vertex_numbers: usize,
    weighted: bool,
}

impl Header {
    fn parse(line: Line) -> Option<Self> {
        let numbers: Vec<usize> = line
            .words()
            .take(5)
            .map(|word| word.parse().ok())
            .collect::<Option<_>>()?;
        let (vertices, edges, flags, weights) = match numbers[..] {
            [vertices, edges] => (vertices, edges, 0, 1),
            [vertices, edges, flags] => (vertices, edges, flags, 1),
            [vertices, edges, flags, weights] => (vertices, edges, flags, weights.max(1)),
            _ => return None,
        };
        [0, 1, 10, 11, 100, 101, 110, 111]
            .contains(&flags)
            .then(|| Self {
                vertices,
                edges,
                vertex_numbers: (flags / 100).saturating_add(flags / 10 % 10 * weights),
                weighted: flags % 10 == 1,
            })
    }
}

pub fn read(text: &str, options: &ReadOptions) -> Parsed<Listing> {
    // A blank line is a vertex with no neighbors.
    let mut lines = all_lines(text)
        .filter(|line| !line.is_comment())
        .skip_while(|line| line.text.is_empty());
    let first = lines.next().ok_or_else(|| ends_early(text, "the header"))?;
    let header = Header::parse(first)
        .ok_or_else(|| first.expected("the numbers of vertices and edges, and perhaps flags"))?;
    let vertices = declared_vertices(header.vertices, text, first.number)?;

    let mut listing = Listing::new(options);
    let (mut forward, mut backward) = (Vec::new(), Vec::new());
    let mut listed = 0;
    for (vertex, line) in (0..vertices as u32).zip(lines.clone()) {
        listed += 1;
        let mut words = line.words().skip(header.vertex_numbers);
        while let Some(word) = words.next() {
            let neighbor = line.vertex(Some(word), vertices)?;
            let lacks_weight = || {
                line.fault(format!(
                    "the neighbor {} has no weight after it",
                    quoted(word)
                ))
            };
            let weight = if header.weighted {
                Some(words.next().ok_or_else(lacks_weight)?)
            } else {
                None
            };
            // Both ends must agree on the weight too; its low digits are enough to notice a slip.
            let digits = weight
                .and_then(Decimal::parse)
                .map_or((0, 0), |weight| (weight.digits as i32, weight.places));
            if vertex <= neighbor {
                listing.add([vertex, neighbor], Way::Both, weight, line.number);
            }
            if vertex < neighbor {
                forward.push((vertex, neighbor, digits));
            } else if neighbor < vertex {
                backward.push((neighbor, vertex, digits));
            }
        }
    }
    if let Some(line) = lines
        .clone()
        .skip(vertices)
        .find(|line| !line.text.is_empty())
    {
        return Err(line.fault(format!(
            "more lines than the {vertices} vertices that the header declares"
        )));
    }
    // Editors drop the blank lines of isolated vertices at the end, so a shortfall of lines alone
    // is no fault.
    if let Some((low, high, _)) = first_difference(forward, backward) {
        check_count(text, first, vertices, listed, "vertices")?;
        let line = lines
            .nth(low as usize)
            .map_or(first.number, |line| line.number);
        return Err(Error::at(
            line,
            format!(
                "vertices {} and {} disagree about the edge between them",
                low + 1,
                high + 1
            ),
        ));
    }
    check_count(text, first, header.edges, listing.edges.len(), "edges")?;
    listing.names = (1..=vertices).collect();
    Ok(listing)
}
