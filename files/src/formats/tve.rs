//! The format of subgraph matchers and miners: a `t` line, then `v ID LABEL` and `e FROM TO` lines.
//!
//! The `t` line is `t VERTICES EDGES`, `t ID VERTICES` or `t # ID`. A `v` line may end in a degree,
//! and an `e` line in a label.

use crate::attribute_table::LABEL;
use crate::error::{Error, Parsed, quoted};
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, Way};
use crate::names::Names;
use crate::nodes::Nodes;
use crate::options::Format;
use crate::room;
use crate::syntax::lines::{Line, check_count, content_lines};

pub const READER: Reader = Reader {
    format: Format::new("t/v/e", &["tve", "t/v/e", "gspan"]),
    fit,
    read,
    fields: Fields::Fixed,
};

fn fit(input: &Input) -> Option<Fit> {
    let mut lines = content_lines(input.text).peekable();
    let has_title = lines
        .next_if(|line| line.words().next() == Some("t"))
        .is_some();
    let is_vertex = |line: &Line| matches!(line.words().take(3).collect::<Vec<_>>()[..], ["v", id, ..] if id.parse::<u64>().is_ok());
    lines.next_if(is_vertex)?;
    let is_shown = lines
        .find(|line| !is_vertex(line))
        .map_or(has_title, |line| {
            matches!(
                line.words().take(4).collect::<Vec<_>>()[..],
                ["e" | "t", _, _, ..]
            )
        });
    is_shown.then(|| Fit::marked("its lines start with t, v and e"))
}

fn read(input: &Input) -> Parsed<Listing> {
    let mut listing = input.listing();
    let is_title = |line: &Line| line.words().next() == Some("t");
    // gSpan closes a file with `t # -1`.
    let lines = content_lines(input.text).take_while(|line| !line.words().eq(["t", "#", "-1"]));
    let index = input.choose(
        lines.clone().filter(is_title).count().max(1),
        "graphs",
        &mut listing.notes,
    )?;
    let title = lines.clone().filter(is_title).nth(index);
    let is_before = |line: &Line| title.is_some_and(|title| line.number <= title.number);

    let (mut nodes, mut labels, mut degrees) = (Nodes::new(input), Names::default(), Vec::new());
    let (mut has_labels, mut edge_labels) = (false, None);
    for line in lines
        .skip_while(is_before)
        .take_while(|line| !is_title(line))
    {
        match line.words().take(5).collect::<Vec<_>>()[..] {
            ["v", id, ref rest @ ..] if nodes.len() == labels.len() => {
                let vertex = nodes.declare(id, line.number)?;
                room::take(48)?;
                labels.push(rest.first().unwrap_or(&""));
                has_labels |= !rest.is_empty();
                if let [_, degree] = rest {
                    degrees.extend(
                        degree
                            .parse::<usize>()
                            .ok()
                            .map(|degree| (vertex, degree, line.number)),
                    );
                }
            }
            ["e", from, to, ref rest @ ..] => {
                listing.describe_next(rest.first().map(|kind| (LABEL, kind)).as_slice())?;
                listing.add(
                    [
                        nodes.vertex(from, line.number)?,
                        nodes.vertex(to, line.number)?,
                    ],
                    Way::Unstated,
                    None,
                    line.number,
                )?;
                edge_labels = edge_labels.or(rest.first().copied().filter(|&label| label != "0"));
            }
            _ => {
                return Err(line.expected(
                    "\"v ID LABEL\", or \"e FROM TO\" between vertices that are listed above",
                ));
            }
        }
    }
    let edges = listing.edges.len();
    if let Some(title) = title {
        check_title(input.text, title, labels.len(), edges)?;
    }
    nodes.finish(&mut listing)?;
    check_degrees(&listing, &degrees)?;
    if let Some(label) = edge_labels.filter(|_| !listing.edge_attributes.wants(LABEL)) {
        listing.notes.push(format!(
            "the labels of edges, such as {}, are not used",
            quoted(label)
        ));
    }
    listing.labels = has_labels.then_some(labels);
    Ok(listing)
}

fn check_title(text: &str, title: Line, vertices: usize, edges: usize) -> Parsed<()> {
    let Ok([first, second]) = Line {
        text: &title.text[1..],
        ..title
    }
    .numbers("") else {
        return Ok(());
    };
    if first != vertices && second == vertices {
        return Ok(());
    }
    check_count(text, title, first, vertices, "vertices")?;
    check_count(text, title, second, edges, "edges")
}

/// Some variants have a second label where others have the degree, so the numbers are held to be
/// degrees only if they add up as degrees do.
fn check_degrees(listing: &Listing, stated: &[(u32, usize, usize)]) -> Parsed<()> {
    let total = stated.iter().fold(0_usize, |total, &(_, degree, _)| {
        total.saturating_add(degree)
    });
    if stated.len() != listing.names.len() || total != 2 * listing.edges.len() {
        return Ok(());
    }
    let mut degrees = vec![0; listing.names.len()];
    listing
        .edges
        .as_flattened()
        .iter()
        .for_each(|&end| degrees[end as usize] += 1);
    match stated
        .iter()
        .find(|&&(vertex, degree, _)| degrees[vertex as usize] != degree)
    {
        Some(&(vertex, degree, line)) => Err(Error::at(
            line,
            format!(
                "this vertex has the degree {degree}, but {} edges end at it",
                degrees[vertex as usize]
            ),
        )),
        None => Ok(()),
    }
}
