//! DIMACS: `c` comments, `p KIND VERTICES EDGES`, then `a` or `e` lines. PACE files omit the letter.

use crate::error::{Error, Parsed, quoted};
use crate::hint;
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, THIRD_NUMBER, Way};
use crate::message;
use crate::names::Names;
use crate::options::Format;
use crate::syntax::lines::{Line, check_count, content_lines, ends_early};

pub const READER: Reader = Reader {
    format: Format::new("DIMACS", &["dimacs"]),
    fit: |input| recognizes(input.text).then(|| Fit::marked("it opens with a p line")),
    read,
    fields: Fields::Fixed,
};

/// Parts of the names of problems that are no graphs.
const NO_GRAPHS: [&str; 6] = ["cnf", "dnf", "knf", "sat", "htd", "hyper"];

fn recognizes(text: &str) -> bool {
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

fn read(input: &Input) -> Parsed<Listing> {
    let text = input.text;
    let mut lines = statements(text);
    let header = lines
        .next()
        .ok_or_else(|| ends_early(text, "the \"p\" line"))?;
    let [vertices, edges] =
        sizes(header).ok_or_else(|| header.expected("\"p KIND VERTICES EDGES\""))?;
    let kind = header.words().nth(1).unwrap_or("");
    if NO_GRAPHS
        .iter()
        .any(|other| kind.to_ascii_lowercase().contains(other))
        || kind == "hs"
    {
        return Err(header.error(format!(
            "the problem {} is a formula or a hypergraph, and its lines are no edges; export the graph that you mean as an edge list",
            quoted(kind)
        )));
    }
    input.declared_vertices(vertices, header.number)?;

    let mut listing = input.listing();
    let (mut has_arcs, mut vertex_lines) = (false, 0);
    for line in lines {
        let mut words = line.words();
        let mut way = Way::Both;
        match words.next() {
            // Road networks list two-way roads as arcs, once or twice, so an arc proves nothing.
            Some("a") => (way, has_arcs) = (Way::Unstated, true),
            Some("e") => {}
            Some("n" | "v") => {
                vertex_lines += 1;
                continue;
            }
            // They give the dimension of a geometric graph, and the parameters of its generator.
            Some("d" | "x") => continue,
            _ if line.text.starts_with(|first: char| first.is_ascii_digit()) => {
                if words.clone().nth(2).is_some() {
                    return Err(line.expected("two vertices and perhaps a weight"));
                }
                words = line.words()
            }
            _ => return Err(line.expected("a line that starts with a, e, n, v, d, x or c")),
        }
        let ends = [
            line.vertex(words.next(), vertices)?,
            line.vertex(words.next(), vertices)?,
        ];
        listing.add(ends, way, words.next(), line.number)?;
        if words.next().is_some() {
            listing.weights.refuse(Error::at(
                line.number,
                "this arc has several numbers, and none is known to be its weight",
            ));
        }
    }
    // Some coloring instances count each edge once and list it from both ends.
    if Some(listing.edges.len()) != edges.checked_mul(2) || !listing.is_symmetric()? {
        check_count(text, header, edges, listing.edges.len(), "edges")?;
    }
    if has_arcs && input.options.direction.is_none() {
        listing.notes.push(message![
            "DIMACS arcs are read as undirected edges; ",
            hint::DIRECTED,
            " keeps their direction"
        ]);
    }
    if vertex_lines > 0 {
        listing.notes.push(format!(
            "lines that describe vertices, and are not used: {vertex_lines}"
        ));
    }
    listing.weight_source = Some(THIRD_NUMBER.into());
    listing.names = Names::numbered(1..=vertices)?;
    Ok(listing)
}
