//! Tables with an edge on each row: edge lists, SNAP, CSV and TSV.

mod headings;
mod layout;
mod numeric;
mod rows;
mod sample;
mod separator;
mod snap;
mod top;

use self::layout::{Layout, stated_way};
pub use self::rows::Row;
use self::rows::{Rows, Separator};
pub use self::separator::rows;
use super::decimal::is_number;
use super::error::{Error, Parsed, quoted};
use super::listing::{Listing, Way};
use super::names::Numbering;
use super::options::{DecimalMark, Format, ReadOptions};

/// Whether the text can only be a table: it is CSV, or has headings such as `source` and `target`.
pub fn is_evident(text: &str) -> bool {
    let rows = rows(text, None);
    let sample = rows.sample(20).unwrap_or_default();
    !matches!(rows.separator, Separator::Space | Separator::Byte(b'\t'))
        || (0..sample.len())
            .any(|index| headings::ends(&sample[index], &sample[index + 1..]).is_some())
}

/// Reads any table, and says which kind it is.
pub fn read(text: &str, options: &ReadOptions) -> Parsed<(Format, Listing)> {
    let mut listing = Listing::new(options);
    let rows = rows(text, options.format);
    let format = match rows.separator {
        Separator::Space => Format::Edges,
        Separator::Byte(b'\t') => Format::Tsv,
        Separator::Byte(_) => Format::Csv,
    };
    if rows.separator == Separator::Byte(b';') {
        listing.weights.usual_mark = DecimalMark::Comma;
    }
    let sample = rows.sample(sample::ROWS)?;
    if !sample.is_empty() {
        let is_guided = options.columns.is_some();
        if !is_guided {
            sample::refuse_adjacency(&sample)?;
        }
        let layout = Layout::new(&sample, &rows, options, &mut listing.notes)?;
        describe(&layout, &sample, options, &mut listing);
        let shape = match (&layout.header, sample.get(layout.skipped)) {
            _ if is_guided => Shape::Any,
            (Some(header), _) if rows.is_delimited() => Shape::AtMost(header.cells.len()),
            (Some(header), Some(first))
                if options.header != Some(true) && first.width() > header.width() =>
            {
                Shape::AtMost(header.width())
            }
            (_, Some(first)) => Shape::Like(first.width(), first.cells.len()),
            (_, None) => Shape::Any,
        };
        read_edges(text, rows, &layout, shape, &mut listing)?;
        if options.header != Some(false) && layout.skipped == 0 {
            note_sizes_row(&sample[0], &mut listing);
        }
    }
    match snap::Comments::read(text).filter(|_| matches!(options.format, None | Some(Format::Snap)))
    {
        Some(comments) => comments
            .apply(text, options, &mut listing)
            .map(|()| (Format::Snap, listing)),
        None => Ok((format, listing)),
    }
}

/// How many cells a row may have. Uneven rows can be an adjacency list, or hold a split name.
#[derive(Clone, Copy)]
enum Shape {
    Any,
    AtMost(usize),
    /// As many as the first row has, with or without the empty ones at the end.
    Like(usize, usize),
}

fn read_edges<'a>(
    text: &'a str,
    mut rows: Rows<'a>,
    layout: &Layout<'a>,
    shape: Shape,
    listing: &mut Listing,
) -> Parsed<()> {
    let mut row = Row::default();
    for _ in 0..layout.skipped {
        rows.read(&mut row)?;
    }
    let mut numbering = Numbering::new(text);
    let weight_column = layout.weight.clone().unwrap_or_default();
    let mut opening_comments = layout.header.is_some().then_some(rows.comments);
    // Files that were joined end to end repeat their header.
    let header = (layout.header.as_ref()).filter(|header| !header.filled().all(is_number));
    let may_be_numeric = layout.ends == [0, 1] && layout.way.is_none();
    while rows.read(&mut row)? {
        opening_comments.get_or_insert(rows.comments);
        if header.is_some_and(|header| header.cells == row.cells) {
            continue;
        }
        check_shape(&row, layout, shape)?;
        let mut end =
            |side: usize| numbering.vertex(row.cells[layout.ends[side]].clone(), row.line);
        let ends = [end(0)?, end(1)?];
        let way = layout
            .way
            .map_or(Some(Way::Unstated), |column| stated_way(row.cell(column)));
        let way = way
            .ok_or_else(|| Error::at(row.line, "the type of an edge is Directed or Undirected"))?;
        listing.add(
            ends,
            way,
            weight_column.and_then(|column| weight(row.cell(column))),
            row.line,
        );
        // Rows as wide as this one have a shape that passes too.
        match (row.cells.len(), row.width(), weight_column) {
            (2, 2, _) | (3, 3, Some(2)) if may_be_numeric => {
                numeric::read(&mut rows, row.width() == 3, &mut numbering, listing)?;
            }
            _ => {}
        }
    }
    let later_comments = rows.comments - opening_comments.unwrap_or(rows.comments);
    if later_comments > 0 {
        listing.note_comments(later_comments);
    }
    listing.names = numbering.finish(&mut listing.notes);
    Ok(())
}

#[inline]
fn check_shape(row: &Row, layout: &Layout, shape: Shape) -> Parsed<()> {
    let found = row.width();
    let cause = match (
        layout
            .ends
            .iter()
            .find(|&&column| row.cell(column).is_empty()),
        shape,
    ) {
        (Some(&column), _) => format!(
            "an edge needs two vertices, and column {} has none",
            layout.describe(column)
        ),
        (_, Shape::Like(width, cells)) if found != width && row.cells.len() != cells => {
            format!(
                "the row has {found} columns and the first has {width}; if only the first two matter, pass --columns 1,2"
            )
        }
        (_, Shape::AtMost(width)) if found > width => {
            format!(
                "the row has {found} columns and the header has {width}; quote names that hold the separator, or pass --columns"
            )
        }
        _ => return Ok(()),
    };
    let cells = row.filled().take(20).collect::<Vec<_>>().join(" ");
    Err(Error::at(row.line, format!("{}: {cause}", quoted(&cells))))
}

/// The weight in a cell, which may be a dictionary from networkx: `{'weight': 3}`.
#[inline]
fn weight(cell: &str) -> Option<&str> {
    if !cell.starts_with('{') {
        return Some(cell);
    }
    let (_, rest) = cell.split_once("'weight':")?;
    rest.split([',', '}']).next().map(str::trim)
}

fn describe(layout: &Layout, sample: &[Row], options: &ReadOptions, listing: &mut Listing) {
    let [from, to] = layout.ends.map(|column| layout.describe(column));
    if let Some(header) = &layout.header {
        listing.notes.push(format!(
            "line {} is the header, and edges join the columns {from} and {to}",
            header.line
        ));
    } else if options.columns.is_none()
        && sample[layout.skipped..]
            .iter()
            .any(|row| row.filled().count() > 3)
    {
        listing.notes.push(format!(
            "edges join the columns {from} and {to}; --columns chooses others"
        ));
    }
    match &layout.weight {
        Ok(column) => {
            listing.weight_source =
                column.map(|column| format!("column {}", layout.describe(column)))
        }
        Err(fault) => listing.weights.refuse(fault.clone()),
    }
}

/// Some edge lists open with their numbers of vertices and edges, which look like an edge.
fn note_sizes_row(first: &Row, listing: &mut Listing) {
    let number = |column| first.cell(column).parse::<usize>().ok();
    let (vertices, edges) = (
        listing.names.len().saturating_sub(2),
        listing.edges.len() - 1,
    );
    let has_room = |declared: usize| declared >= vertices && declared.saturating_pow(2) > edges;
    if edges > 0 && number(1) == Some(edges) && number(0).is_some_and(has_room) {
        listing.notes.push(format!("line {} is read as an edge; if it gives the numbers of vertices and edges, pass --header", first.line));
    }
}
