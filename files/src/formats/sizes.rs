//! An edge list below a line with its numbers of vertices and edges, as ORCA and ESCAPE read it.
//!
//! That line looks like an edge. It is taken for the sizes if they are right, and if as an edge it
//! would lead to a vertex that the others never mention.

use super::table;
use crate::error::{Error, Parsed, quoted};
use crate::hint;
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::Listing;
use crate::message;
use crate::names::Names;
use crate::numbering::plain_number;
use crate::options::Format;
use crate::room;
use crate::syntax::lines::{Line, check_count, content_lines};
use crate::syntax::rows::Row;

pub const READER: Reader = Reader {
    format: Format::new("edge list with sizes", &["sizes", "orca", "escape"]),
    fit,
    read,
    fields: Fields::Attributes,
};

/// `N M`, or `N N M` as in Matrix Market without its banner.
fn sizes(row: &Row) -> Option<[usize; 2]> {
    let numbers: Vec<usize> = row
        .filled()
        .take(4)
        .map(|cell| plain_number(cell)?.try_into().ok())
        .collect::<Option<_>>()?;
    match numbers[..] {
        [vertices, edges] => Some([vertices, edges]),
        [vertices, again, edges] if vertices == again => Some([vertices, edges]),
        _ => None,
    }
}

fn fit(input: &Input) -> Option<Fit> {
    let [first, body @ ..] = input.sample().ok()? else {
        return None;
    };
    let [vertices, edges] = sizes(first).filter(|_| input.options.header.is_none())?;
    let width = body.first()?.width();
    let ids = || {
        body.iter()
            .flat_map(|row| [row.cell(0), row.cell(1)])
            .map(plain_number)
    };
    if width < 2
        || body.iter().any(|row| row.width() != width)
        || ids().flatten().any(|id| id > vertices as u64)
    {
        return None;
    }
    // Most edge lists are let go here, before their rows are counted.
    let lines = memchr::memchr_iter(b'\n', input.text.as_bytes()).count();
    if edges < lines / 8 || (edges <= vertices && edges > lines) {
        return None;
    }
    let rows = content_lines(input.text).count() - 1;
    if rows != edges && rows != 2 * edges && (rows > edges || edges <= vertices + 1) {
        return None;
    }
    let listing = table::read_below_first_row(input).ok()?;
    let named = listing.names.len();
    room::ensure(16 * named).ok()?;
    let numbers: Option<Vec<u64>> = listing.names.iter().map(plain_number).collect();
    let has = |number: usize| {
        numbers
            .as_ref()
            .is_some_and(|numbers| numbers.contains(&(number as u64)))
    };
    let is_in_range = numbers
        .iter()
        .flatten()
        .all(|&number| number <= vertices as u64)
        && !(has(0) && has(vertices));
    if named > vertices || !is_in_range {
        return None;
    }
    let is_dense = 2 * named >= vertices;
    let likely = Some(Fit::likely(
        "its first line gives the numbers of vertices and edges",
    ));
    if rows != edges && !(rows == 2 * edges && listing.is_symmetric().ok()?) {
        return likely.filter(|_| rows < edges && rows > 2 && is_dense && numbers.is_some());
    }
    // A path that is listed from its greatest vertex down opens with its own sizes.
    let continues = body[0].cell(0) == first.cell(1) && edges + 1 == vertices;
    if continues && first.width() == width && !has(vertices) {
        return None;
    }
    let is_no_edge = !has(edges) || !has(vertices);
    match first.width() != width
        || first.width() == 3
        || numbers.is_none()
        || (is_no_edge && is_dense && rows > 2)
    {
        true => likely,
        false => (rows > 1)
            .then(|| Fit::possible("its first line could give the numbers of vertices and edges")),
    }
}

fn read(input: &Input) -> Parsed<Listing> {
    let first = input
        .sample()?
        .first()
        .ok_or_else(|| Error::new("the file is empty"))?;
    let header = Line {
        number: first.line,
        text: first.cell(0),
    };
    let [vertices, edges] =
        sizes(first).ok_or_else(|| header.expected("the numbers of vertices and edges"))?;
    input.declared_vertices(vertices, first.line)?;
    let mut listing = table::read_below_first_row(input)?;
    if Some(listing.edges.len()) != edges.checked_mul(2) || !listing.is_symmetric()? {
        check_count(input.text, header, edges, listing.edges.len(), "edges")?;
    }
    listing.notes.push(message![
        format!(
            "line {} gives the numbers of vertices and edges; ",
            first.line
        ),
        hint::NO_HEADER,
        " makes it an edge"
    ]);
    number_vertices(&mut listing, input, header, vertices, first.width() == 3)?;
    Ok(listing)
}

/// Gives `listing` as many `vertices` as the `header` declares. Numbers start at 0, unless the
/// edges show that they start at 1, or that is `usually_from_one`.
pub fn number_vertices(
    listing: &mut Listing,
    input: &Input,
    header: Line,
    vertices: usize,
    usually_from_one: bool,
) -> Parsed<()> {
    input.declared_vertices(vertices, header.number)?;
    room::ensure(20 * listing.names.len())?;
    let numbers: Option<Vec<u64>> = listing.names.iter().map(plain_number).collect();
    let Some(numbers) = numbers else {
        return check_count(
            input.text,
            header,
            vertices,
            listing.names.len(),
            "vertices",
        );
    };
    let start = u64::from(
        !numbers.contains(&0) && (numbers.contains(&(vertices as u64)) || usually_from_one),
    );
    if let Some(vertex) = numbers
        .iter()
        .position(|&number| number >= start + vertices as u64)
    {
        let name = quoted(listing.names.get(vertex as u32));
        return Err(header.error(format!(
            "the header declares {vertices} vertices, from {start} on, but an edge ends at {name}"
        )));
    }
    let renumbered: Vec<u32> = numbers
        .iter()
        .map(|number| (number - start) as u32)
        .collect();
    listing.renumber(
        &renumbered,
        Names::numbered((start as usize..).take(vertices))?,
    );
    Ok(())
}
