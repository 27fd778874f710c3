//! Reads the rows of a table whose layout is known.

use super::cells::{cytoscape_ends, mitab_score, stated_way};
use super::headings;
use super::layout::{Layout, Shape};
use super::numeric;
use crate::attributes::Attributes;
use crate::decimal::is_number;
use crate::error::{Error, Parsed, quoted};
use crate::hint::{self, Message};
use crate::input::{Input, Origin};
use crate::listing::{Listing, Way};
use crate::message;
use crate::nodes::set_title;
use crate::numbering::Numbering;
use crate::options::Weighing;
use crate::syntax::literal::dictionary;
use crate::syntax::rows::Row;

pub fn read<'a>(input: &Input<'a>, layout: &Layout<'a>, listing: &mut Listing) -> Parsed<()> {
    let (mut rows, mut row) = (input.rows(), Row::default());
    for _ in 0..layout.skipped {
        rows.read(&mut row)?;
    }
    let mut edges = Edges {
        layout,
        weight: layout.weight.clone().unwrap_or_default(),
        numbering: input.numbering(),
        attributes: layout
            .has_dictionaries
            .then(|| Attributes::new(input.options, &["weight"])),
        names: Vec::new(),
        kept: None,
        incomplete: Tally::default(),
        negative: Tally::default(),
        listing,
    };
    let mut opening_comments = (layout.skipped > 0).then_some(rows.comments);
    // Files that were joined end to end repeat their header.
    let header = (layout.header.as_ref()).filter(|header| !header.filled().all(is_number));
    let may_be_numeric = layout.ends == [0, 1]
        && layout.way.is_none()
        && layout.export.is_none()
        && !layout.has_dictionaries
        && input.options.edge_attributes.is_empty();
    while rows.read(&mut row)? {
        opening_comments.get_or_insert(rows.comments);
        if header.is_some_and(|header| header.cells == row.cells) {
            continue;
        }
        if rows.rest().len() < 256 && edges.is_total(&row) && rows.sample(1)?.is_empty() {
            edges.listing.notes.push(format!(
                "the last row starts with {}, and is skipped as a total",
                quoted(row.cell(0))
            ));
            break;
        }
        edges.add(&row)?;
        // Rows as wide as this one have a shape that passes too.
        if may_be_numeric && row.cells.len() == row.width() {
            numeric::read(
                &mut rows,
                row.width(),
                edges.weight,
                &mut edges.numbering,
                edges.listing,
            )?;
        }
    }
    let later_comments = rows.comments - opening_comments.unwrap_or(rows.comments);
    if later_comments > 0 {
        edges.listing.note_comments(later_comments);
    }
    edges.finish(input)
}

struct Edges<'t, 'a> {
    layout: &'t Layout<'a>,
    weight: Option<usize>,
    listing: &'t mut Listing,
    numbering: Numbering,
    attributes: Option<Attributes>,
    /// Readable names for the ids, in an export that has both.
    names: Vec<Option<String>>,
    /// The columns that are kept as attributes, once a row has shown how many there are.
    kept: Option<Vec<(usize, String)>>,
    incomplete: Tally,
    negative: Tally,
}

/// Rows of one kind that are left out.
#[derive(Default)]
struct Tally {
    count: usize,
    first: Option<(usize, String)>,
}

impl Tally {
    fn add(&mut self, line: usize, cell: &str) {
        self.count += 1;
        self.first.get_or_insert_with(|| (line, quoted(cell)));
    }
}

impl Edges<'_, '_> {
    fn add(&mut self, row: &Row) -> Parsed<()> {
        let layout = self.layout;
        let export = layout.export.as_ref();
        if let Some(column) = export
            .and_then(|export| export.negative)
            .filter(|&column| row.cell(column).eq_ignore_ascii_case("true"))
        {
            self.negative.add(row.line, row.cell(column));
            return Ok(());
        }
        check_shape(row, layout.shape)?;
        if let Some([id, name]) = export.and_then(|export| export.nodes)
            && layout
                .ends
                .iter()
                .all(|&column| row.cell(column).is_empty())
        {
            let vertex = self.numbering.vertex(row.cell(id), row.line)?;
            return set_title(&mut self.names, vertex, row.cell(name));
        }
        let [Some(from), Some(to)] = self.ends(row)? else {
            return Ok(());
        };
        let way = layout
            .way
            .map_or(Some(Way::Unstated), |column| stated_way(row.cell(column)));
        let way = way
            .ok_or_else(|| Error::at(row.line, "the type of an edge is Directed or Undirected"))?;
        let cell = self.weight.map(|column| row.cell(column));
        let entries = self.attributes.as_ref().and_then(|_| dictionary(cell?));
        let weight = match (&mut self.attributes, &entries) {
            (Some(attributes), Some(entries)) => attributes.weight(entries),
            _ if export.is_some_and(|export| export.weight == self.weight) => {
                cell.and_then(mitab_score)
            }
            _ => cell,
        };
        if self.listing.edge_attributes.is_wanted() {
            self.describe(row)?;
            (entries.iter()).try_for_each(|entries| self.listing.describe_next(entries))?;
        }
        self.listing.add([from, to], way, weight, row.line)?;
        Ok(())
    }

    /// A vertex may be called Total too, but not where the other cells are sums or blank.
    fn is_total(&self, row: &Row) -> bool {
        const WORDS: [&str; 6] = ["total", "totals", "grandtotal", "sum", "summe", "gesamt"];
        let word = row.cell(0);
        WORDS.contains(&&*headings::plain(word))
            && self.layout.header.is_some()
            && !self.numbering.has(word)
            && row.filled().skip(1).all(is_number)
            && (self.layout.ends.iter()).all(|&column| !self.numbering.has(row.cell(column)))
    }

    /// Offers a row's cells as the attributes of the next edge.
    fn describe(&mut self, row: &Row) -> Parsed<()> {
        let (layout, listing) = (self.layout, &mut *self.listing);
        if self.kept.is_none() {
            let name = |column: usize| match layout.heading(column) {
                "" => (column + 1).to_string(),
                heading => heading.to_owned(),
            };
            let width = row
                .width()
                .max(layout.header.as_ref().map_or(0, Row::width));
            let others = (0..width).filter(|column| !layout.ends.contains(column));
            let mut columns = Vec::from_iter(others.map(|column| (column, name(column))));
            (columns.iter()).try_for_each(|(_, name)| listing.describe_next(&[(name, "")]))?;
            columns.retain(|(_, name)| listing.edge_attributes.wants(name));
            self.kept = Some(columns);
        }
        let mut kept = self.kept.iter().flatten();
        kept.try_for_each(|(column, name)| listing.describe_next(&[(name, row.cell(*column))]))
    }

    /// The vertex at each end that is not missing.
    fn ends(&mut self, row: &Row) -> Parsed<[Option<u32>; 2]> {
        let layout = self.layout;
        let mut cells = layout.ends.map(|column| row.cell(column));
        if layout.export.is_some() && layout.ends[0] == layout.ends[1] {
            cells = cytoscape_ends(cells[0]).ok_or_else(|| {
                refusal(
                    row,
                    message!["expected a name such as \"A (pp) B\"; pass ", hint::COLUMNS],
                )
            })?;
        }
        let (mut ends, mut mark) = ([None; 2], None);
        for (side, (cell, column)) in cells.into_iter().zip(layout.ends).enumerate() {
            if layout
                .missing
                .is_missing(cell, row.is_quoted(column), row.line)?
            {
                mark = Some(cell);
                continue;
            } else if cell.is_empty() {
                let column = layout.describe(column);
                let cause = message![
                    format!("an edge needs two vertices, and column {column} has none; "),
                    hint::MISSING.with("skip"),
                    " leaves out such rows"
                ];
                return Err(refusal(row, cause));
            }
            let vertex = self.numbering.vertex(cell, row.line)?;
            if let Some(columns) = layout
                .export
                .as_ref()
                .and_then(|export| export.names)
                .filter(|_| vertex as usize == self.names.len())
            {
                set_title(&mut self.names, vertex, row.cell(columns[side]))?;
            }
            ends[side] = Some(vertex);
        }
        if let Some(mark) = mark {
            self.incomplete.add(row.line, mark);
        }
        Ok(ends)
    }

    fn finish(self, input: &Input) -> Parsed<()> {
        let (layout, listing) = (self.layout, self.listing);
        self.numbering.finish(listing)?;
        if self.names.len() == listing.names.len() {
            listing.names.prefer(&self.names, &mut listing.notes)?;
        }
        match (self.attributes, &layout.weight) {
            (Some(attributes), _) => attributes.finish(listing),
            (None, Ok(column)) => {
                listing.weight_source = column
                    .filter(|&column| Some(column) != layout.way)
                    .filter(|&column| {
                        // A column that is kept is in use, even if no weights are.
                        let is_kept = self.kept.iter().flatten().any(|kept| kept.0 == column);
                        !is_kept || input.options.weighing != Weighing::Unused
                    })
                    .map(|column| format!("column {}", layout.describe(column)))
            }
            (None, Err(error)) => listing.weights.refuse(error.clone()),
        }
        if let Some((line, mark)) = self.incomplete.first {
            let place = match input.origin {
                Origin::Cells => format!("in row {}", line - layout.skipped),
                _ => format!("on line {line}"),
            };
            let count = self.incomplete.count;
            let note = format!(
                "rows that are left out because an end is missing: {count}, the first with {mark} {place}"
            );
            listing.notes.push(match mark == "\"\"" {
                true => note.into(),
                false => message![
                    note,
                    "; ",
                    hint::MISSING.with("keep"),
                    " makes such a mark a vertex"
                ],
            });
        }
        if let Some((line, _)) = self.negative.first {
            let count = self.negative.count;
            listing.notes.push(format!("rows that are left out because they report no interaction: {count}, the first on line {line}"));
        }
        if layout.way.is_some()
            && input.options.direction.is_none()
            && listing.ways.contains(&Way::Unstated)
        {
            let reading = if listing.ways.contains(&Way::One) {
                "arcs"
            } else {
                "undirected"
            };
            listing.notes.push(format!(
                "edges with a blank type are read as {reading}, like others of the file"
            ));
        }
        let prefixes = layout
            .ends
            .map(|column| layout.heading(column))
            .map(|it| headings::id_space(it).unwrap_or(it));
        let is_named = !prefixes.contains(&"")
            && prefixes[0] != prefixes[1]
            && !prefixes.concat().contains(':');
        let prefixes = if is_named {
            prefixes
        } else {
            ["left", "right"]
        };
        if layout.is_two_mode && listing.split_sides(prefixes)? {
            let [first, second] = prefixes.map(quoted);
            let way_out = if input.options.two_mode.is_none() {
                message!["; ", hint::ONE_MODE, " joins them"]
            } else {
                Message::default()
            };
            listing.notes.push(message![format!("the ends are two kinds of vertices, so their names start with {first} and {second}"), way_out]);
        }
        if layout.is_reversed {
            listing.edges.iter_mut().for_each(|ends| ends.reverse());
        }
        if let Some(cells) = input
            .sample()?
            .last()
            .map(Row::width)
            .filter(|&cells| cells >= 16)
            && listing.edges.len() <= 3
            && layout.header.is_none()
            && input.options.columns.is_none()
        {
            let count = listing.edges.len();
            listing.notes.push(message![
                format!("this may be a misread, since rows of {cells} cells give only {count} edges; if each column is an edge, pass "),
                hint::INPUT_FORMAT.with("edge-index")
            ]);
        }
        Ok(())
    }
}

#[inline]
pub fn check_shape(row: &Row, shape: Shape) -> Parsed<()> {
    let found = row.width();
    let cause = match shape {
        // A row that lacks an end gets a message of its own.
        Shape::Like(width, cells) if found != width && row.cells.len() != cells && found > 1 => {
            message![
                format!("the row has {found} columns and the first has {width}; pass "),
                hint::COLUMNS.with("1,2"),
                " if only the first two matter, or ",
                hint::INPUT_FORMAT.with("adjacency-list"),
                " if all are neighbors, and quote names that hold the separator"
            ]
        }
        Shape::AtMost(width) if found > width => {
            message![
                format!(
                    "the row has {found} columns and the header has {width}; quote names that hold the separator, or pass "
                ),
                hint::COLUMNS
            ]
        }
        _ => return Ok(()),
    };
    Err(refusal(row, cause))
}

fn refusal(row: &Row, cause: Message) -> Error {
    let cells = row.filled().take(20).collect::<Vec<_>>().join(" ");
    Error::at(row.line, message![quoted(&cells), ": ", cause])
}
