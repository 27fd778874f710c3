//! GDF, from GUESS and Gephi: a table of nodes under `nodedef>`, and one of edges under `edgedef>`.

use crate::attributes::Attributes;
use crate::error::Parsed;
use crate::input::{Fields, Fit, Input, Reader};
use crate::limits::COLUMNS;
use crate::listing::{Listing, Way};
use crate::nodes::Nodes;
use crate::options::Format;
use crate::syntax::lines::{Line, all_lines, content_lines, ends_early};

pub const READER: Reader = Reader {
    format: Format::new("GDF", &["gdf"]),
    fit: |input| {
        definition(content_lines(input.text).next()?)
            .map(|_| Fit::marked("it opens with nodedef> or edgedef>"))
    },
    read,
    fields: Fields::Attributes,
};

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Nodes,
    Edges,
}

/// The section that a line opens, and the rest of that line.
fn definition(line: Line<'_>) -> Option<(Section, Line<'_>)> {
    let (keyword, text) = line.text.split_at_checked("nodedef>".len())?;
    let section = match &*keyword.to_ascii_lowercase() {
        "nodedef>" => Section::Nodes,
        "edgedef>" => Section::Edges,
        _ => return None,
    };
    Some((section, Line { text, ..line }))
}

fn read(input: &Input) -> Parsed<Listing> {
    let (mut listing, mut nodes) = (input.listing(), Nodes::new(input));
    let mut attributes = Attributes::new(input.options, &["weight"]);
    let (mut section, mut columns) = (None, Vec::new());
    // Below the first definition, a line that starts with # is a hashtag's.
    let lines = all_lines(input.text).filter(|line| !line.text.is_empty());
    for line in lines.skip_while(|line| line.is_comment()) {
        if let Some((opened, rest)) = definition(line) {
            if section.replace(opened) == Some(Section::Edges) {
                return Err(line.error("a second graph; keep one graph in a file"));
            }
            columns = split(rest, true)?.into_iter().map(column).collect();
            let count = |name: &&str| columns.iter().filter(|(other, _)| other == name).count();
            if let Some(name) = ["node1", "node2"].iter().find(|name| count(name) > 1) {
                return Err(line.error(format!("two columns are called {name}; rename one")));
            }
            continue;
        }
        let cells = split(line, false)?;
        if cells
            .iter()
            .skip(columns.len())
            .any(|cell| !cell.is_empty())
        {
            return Err(line.expected(&format!(
                "a row of {} columns, with quotes around values that hold a comma",
                columns.len()
            )));
        }
        let given = cells
            .iter()
            .zip(&columns)
            .map(|(&cell, (name, default))| (*name, if cell.is_empty() { *default } else { cell }));
        let mut entries: Vec<_> = given
            .chain(columns.iter().skip(cells.len()).take(64).copied())
            .filter(|(_, value)| !value.is_empty())
            .collect();
        if section == Some(Section::Nodes) {
            // A vertex gets the next number, since all are declared before the edges.
            (listing.vertex_attributes).offer_all(nodes.len(), &entries)?;
        }
        // A later column of the same name is one of the user's attributes.
        let mut take = |wanted: &str| {
            let index = entries
                .iter()
                .position(|(name, _)| name.eq_ignore_ascii_case(wanted))?;
            Some(entries.remove(index).1)
        };
        if section == Some(Section::Nodes) {
            let vertex = nodes.declare(take("name").unwrap_or(cells[0]), line.number)?;
            take("label")
                .into_iter()
                .try_for_each(|label| nodes.set_caption(vertex, label))?;
            continue;
        }
        let mut end = |name, index: usize| {
            let id = take(name)
                .or(cells.get(index).copied())
                .ok_or_else(|| line.expected("two vertices"))?;
            nodes.vertex(id, line.number)
        };
        let ends = [end("node1", 0)?, end("node2", 1)?];
        let way = match take("directed").map(str::to_ascii_lowercase).as_deref() {
            None => Way::Unstated,
            Some("true" | "1") => Way::One,
            Some("false" | "0") => Way::Both,
            Some(_) => return Err(line.expected("true or false in the column \"directed\"")),
        };
        listing.describe_next(&entries)?;
        listing.add(
            ends,
            way,
            attributes.sole_weight(&entries, line.number),
            line.number,
        )?;
    }
    if section != Some(Section::Edges) {
        return Err(ends_early(input.text, "edgedef>"));
    }
    attributes.finish(&mut listing);
    nodes.note_undeclared(&mut listing.notes);
    nodes.finish_leniently(&mut listing)?;
    Ok(listing)
}

const TYPES: &str = "varchar char text string double float real decimal numeric number int integer tinyint smallint bigint long boolean bool date  timestamp";

/// The name and the default value in a definition such as `weight DOUBLE default 1`. Gephi writes
/// a column's title with its spaces.
fn column(definition: &str) -> (&str, &str) {
    let is_type = |word: &str| {
        TYPES.split(' ').any(|kind| {
            word.split('(')
                .next()
                .is_some_and(|it| it.eq_ignore_ascii_case(kind))
        })
    };
    let is_default = |word: &&str| word.eq_ignore_ascii_case("default");
    let before_default = definition
        .split_whitespace()
        .skip(1)
        .take_while(|word| !is_default(word));
    let kind = before_default
        .filter(|word| is_type(word))
        .last()
        .or(definition.split_whitespace().nth(1));
    let end = kind.map_or(definition.len(), |kind| {
        kind.as_ptr().addr() - definition.as_ptr().addr()
    });
    let default = definition[end..]
        .split_whitespace()
        .skip_while(|word| !is_default(word))
        .nth(1);
    (
        definition[..end].trim().trim_matches(['\'', '"']),
        default.unwrap_or("").trim_matches(['\'', '"']),
    )
}

/// Splits at commas. A value may be in either kind of quotes, and a type may be `DECIMAL(9,2)`.
fn split(line: Line<'_>, has_types: bool) -> Parsed<Vec<&str>> {
    let (mut cells, mut rest) = (Vec::new(), line.text);
    while cells.len() < COLUMNS {
        rest = rest.trim_start();
        let quote = rest
            .chars()
            .next()
            .filter(|first| ['\'', '"'].contains(first));
        let mut depth = 0;
        let mut commas = rest.match_indices([',', '(', ')']).filter(|&(_, mark)| {
            depth += i32::from(has_types && mark == "(") - i32::from(has_types && mark == ")");
            mark == "," && depth <= 0
        });
        // A quote closes only before a comma, since names hold apostrophes.
        let is_closed =
            |end: usize| quote.is_none_or(|quote| rest[1..end].trim_end().ends_with(quote));
        let end = commas
            .find(|&(end, _)| is_closed(end))
            .map_or(rest.len(), |(end, _)| end);
        if !is_closed(end) {
            return Err(line.error("a quote is never closed"));
        }
        let cell = rest[..end].trim_end();
        cells.push(if quote.is_some() {
            cell[1..cell.len() - 1].trim()
        } else {
            cell
        });
        match rest.get(end + 1..) {
            Some(next) => rest = next,
            None => return Ok(cells),
        }
    }
    Err(line.error(format!(
        "the row has more than the limit of {COLUMNS} columns"
    )))
}
