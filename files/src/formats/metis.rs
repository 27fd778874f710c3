//! METIS: `VERTICES EDGES [FLAGS [WEIGHTS]]`, then the neighbors of each vertex on a line.

use crate::decimal::Decimal;
use crate::error::{Error, Parsed, quoted};
use crate::input::{Fields, Fit, Input, Reader, SAMPLE};
use crate::limits::{self, MEMORY_PER_EDGE};
use crate::listing::{Listing, Way, first_difference};
use crate::names::Names;
use crate::options::Format;
use crate::room;
use crate::syntax::lines::{Line, all_lines, check_count, ends_early};

pub const READER: Reader = Reader {
    format: Format::new("METIS", &["metis"]),
    fit,
    read,
    fields: Fields::Fixed,
};

/// Many an edge list starts with such a header too. METIS shows in lines that list one another, and
/// in their lengths. A file that shows it but fails a check is a damaged METIS file.
fn fit(input: &Input) -> Option<Fit> {
    let mut lines = lines(input.text).take(SAMPLE);
    let first = lines.next()?;
    let header = Header::parse(first)
        .filter(|header| header.vertices > 0 && input.options.header.is_none())?;
    let step = 1 + usize::from(header.weighted);
    let (mut arcs, mut widths, mut listed) = (Vec::new(), Vec::new(), 0);
    for (vertex, line) in (1..).zip(lines) {
        for word in line
            .words()
            .skip(header.vertex_numbers)
            .step_by(step)
            .take(SAMPLE)
        {
            room::ensure_doubling(arcs.len(), 64).ok()?;
            arcs.push([
                vertex,
                word.parse()
                    .ok()
                    .filter(|&neighbor| neighbor <= header.vertices)?,
            ]);
        }
        if !line.text.is_empty() {
            widths.push(line.words().count());
            listed = vertex;
        }
    }
    let width = *widths.first()?;
    let among_listed = arcs
        .iter()
        .filter(|&&[from, to]| to <= listed && from != to);
    let (forward, backward): (Vec<[usize; 2]>, Vec<_>) =
        among_listed.partition(|[from, to]| from < to);
    let pairs = forward.len();
    let is_mutual = first_difference(
        forward,
        backward.into_iter().map(|[from, to]| [to, from]).collect(),
    )
    .is_none();

    let likely = Some(Fit::likely(
        "its first line declares sizes, and the others list neighbors",
    ));
    let like_header = 1 + widths
        .iter()
        .filter(|&&other| other == first.words().count())
        .count();
    let degree = width.saturating_sub(header.vertex_numbers) / step;
    let is_regular = widths.iter().all(|&other| other == width)
        && degree.checked_mul(header.vertices) == header.edges.checked_mul(2);
    if like_header > widths.len() && width == 2 {
        // A cycle in METIS has two numbers on every line, as a list of edges has.
        let is_cut =
            is_regular && is_mutual && pairs > 2 && listed < header.vertices.min(SAMPLE - 1);
        return if is_cut {
            likely
        } else {
            is_mutual.then(|| Fit::possible("every line agrees with the first"))
        };
    }
    let is_uneven = widths.len() > like_header && 4 * like_header < 3 * (widths.len() + 1);
    let is_shown = is_uneven
        || (is_regular && ((is_mutual && pairs > 1) || (listed == header.vertices && pairs > 3)));
    likely.filter(|_| is_shown || (is_mutual && read(input).is_ok()))
}

/// The header, and then a line for each vertex. A blank line is a vertex with no neighbors.
fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    all_lines(text)
        .filter(|line| !line.is_comment())
        .skip_while(|line| line.text.is_empty())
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

fn read(input: &Input) -> Parsed<Listing> {
    let text = input.text;
    let mut lines = lines(text);
    let first = lines.next().ok_or_else(|| ends_early(text, "the header"))?;
    let header = Header::parse(first)
        .ok_or_else(|| first.expected("the numbers of vertices and edges, and perhaps flags"))?;
    let vertices = input.declared_vertices(header.vertices, first.number)?;

    let mut listing = input.listing();
    let (mut forward, mut backward) = (Vec::new(), Vec::new());
    let mut listed = 0;
    for (vertex, line) in (0..vertices as u32).zip(lines.clone()) {
        listed += 1;
        let mut words = line.words().skip(header.vertex_numbers);
        while let Some(word) = words.next() {
            let neighbor = line.vertex(Some(word), vertices)?;
            let lacks_weight = || {
                line.error(format!(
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
                listing.add([vertex, neighbor], Way::Both, weight, line.number)?;
            }
            limits::check_count(
                forward.len() + backward.len(),
                input.options.memory,
                MEMORY_PER_EDGE,
                "neighbors",
            )?;
            room::take(16)?;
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
        return Err(line.error(format!(
            "more lines than the {vertices} vertices that the header declares"
        )));
    }
    // Editors drop the blank lines of isolated vertices at the end, so a shortfall of lines alone
    // is no error.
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
    if header.vertex_numbers > 0 {
        listing
            .notes
            .push("the sizes and weights of the vertices are not used");
    }
    listing.weight_source = Some("the number after each neighbor".into());
    listing.names = Names::numbered(1..=vertices)?;
    Ok(listing)
}
