//! Edges as Python prints them: `[(0, 1), (1, 2)]`, a tuple on each line, or `{0: [1, 2]}`.

use super::sheet;
use crate::attributes::Attributes;
use crate::decimal::is_number;
use crate::error::{Error, Parsed, quoted};
use crate::hint;
use crate::input::{Fields, Fit, Input, Reader};
use crate::limits::{self, MEMORY_PER_VALUE};
use crate::listing::{Listing, THIRD_NUMBER, Way};
use crate::message;
use crate::numbering::Numbering;
use crate::options::{Format, ReadOptions};
use crate::syntax::literal::{Literals, Value};
use crate::syntax::sheet::Sheet;

pub const READER: Reader = Reader {
    format: Format::new("Python literals", &["python"]),
    fit,
    read,
    fields: Fields::Columns,
};

/// The items of a file, inside the brackets around all of them if it has any.
struct Items<'a> {
    literals: Literals<'a>,
    is_enclosed: bool,
    /// The type that was printed around the brackets, such as `OutEdgeView`.
    call: &'a str,
}

impl<'a> Items<'a> {
    fn new(input: &Input<'a>) -> Option<Self> {
        let mut literals = Literals::new(
            input.content(),
            limits::count_within(input.options.memory, MEMORY_PER_VALUE),
        );
        if !literals
            .rest
            .starts_with(|first: char| "([{".contains(first) || first.is_ascii_alphabetic())
        {
            return None;
        }
        let call = literals.take_call().unwrap_or("");
        let mut inside = literals.clone();
        inside.take("([{").then_some(())?;
        // The first bracket encloses everything if its first item is a list or has a colon, and it
        // does not close before the end, as it does where each line is a pair of tuples.
        let mut after = inside.clone();
        let holds_items = match after.value() {
            Ok(Value::Atom(_)) => after.take(":"),
            Ok(_) => true,
            Err(_) => inside
                .clone()
                .peek()
                .is_none_or(|next| "([{)]}".contains(next)),
        };
        let closes_early = || {
            let mut whole = Literals::new((literals.rest, 1), 1 << 10);
            whole.value().is_ok() && whole.peek().is_some()
        };
        let is_enclosed = holds_items && (!call.is_empty() || !closes_early());
        (is_enclosed || call.is_empty()).then_some(Self {
            literals: if is_enclosed { inside } else { literals },
            is_enclosed,
            call,
        })
    }

    /// The next item's line, the item, and what follows it after a colon or on its line.
    fn next(&mut self) -> Parsed<Option<(usize, Value<'a>, Option<Value<'a>>)>> {
        let literals = &mut self.literals;
        if self.is_enclosed && literals.take(")]}") {
            // A call has more arguments, such as NumPy's dtype.
            return match literals.peek() {
                Some(_) if self.call.is_empty() || literals.rest.contains('\n') => {
                    Err(literals.expected("the end of the file"))
                }
                _ => Ok(None),
            };
        } else if literals.peek().is_none() && !self.is_enclosed {
            return Ok(None);
        }
        let (line, item) = (literals.line, literals.value()?);
        let end_line = literals.line;
        let has_value = literals.take(":")
            || (!self.is_enclosed
                && literals.line == end_line
                && literals.peek().is_some_and(|next| !"([".contains(next)));
        Ok(Some((
            line,
            item,
            has_value.then(|| literals.value()).transpose()?,
        )))
    }
}

fn fit(input: &Input) -> Option<Fit> {
    let mut items = Items::new(input)?;
    if !items.is_enclosed {
        // A table's names may be tuples, and then its rows start with two.
        let (line, first, value) = items.next().ok()??;
        let mut on_line = || items.next().ok().flatten().filter(|item| item.0 == line);
        let is_row = match value {
            None => {
                on_line().is_none()
                    || on_line().is_some_and(|third| matches!(third.1, Value::List(_)))
            }
            Some(Value::Atom(text)) => is_number(&text),
            Some(_) => true,
        };
        matches!(first, Value::List(ends) if ends.len() > 1 && is_row).then_some(())?;
    }
    Some(Fit::marked("it is made of brackets, as Python prints them"))
}

pub fn read(input: &Input) -> Parsed<Listing> {
    let mut items = Items::new(input)
        .ok_or_else(|| Error::at(input.content().1, "expected an opening bracket"))?;
    if let Some(cells) = as_sheet(input, &items)? {
        return sheet::read(&cells, input.options);
    } else if input.options.columns.is_some() {
        return Err(Error::new(message![
            "the values are no rows of a table; drop ",
            hint::COLUMNS
        ]));
    }
    let mut edges = Edges {
        listing: input.listing(),
        numbering: input.numbering(),
        attributes: None,
        options: input.options,
        way: if items.call.starts_with("Out") || items.call.starts_with("In") {
            Way::One
        } else {
            Way::Unstated
        },
        has_keys: items.call.ends_with("MultiEdgeView"),
    };
    let (mut lists, mut line) = (0, 1);
    while let Some((number, item, value)) = items.next()? {
        line = number;
        let is_weight = |value: &Value| match value {
            Value::Dictionary(entries) => {
                entries.iter().all(|(key, _)| matches!(key, Value::Atom(_)))
            }
            value => matches!(value, Value::Atom(_)),
        };
        match (&item, &value) {
            (Value::List(parts), value) if value.as_ref().is_none_or(is_weight) => {
                edges.tuple(parts, value.as_ref(), line)?
            }
            (_, Some(neighbors @ (Value::List(_) | Value::Dictionary(_)))) => {
                lists += 1;
                edges.neighbors(&item, neighbors, line)?;
            }
            _ => {
                return Err(Error::at(
                    line,
                    format!(
                        "expected a pair of vertices, or a vertex with a list of neighbors, found {}",
                        quoted(&item.text())
                    ),
                ));
            }
        }
    }
    let Edges {
        mut listing,
        numbering,
        attributes,
        ..
    } = edges;
    if input.is_guessed() && lists > 0 && numbering.len() > 3 * lists {
        return Err(Error::at(
            line,
            message![
                "few of the values are keys too, so this may be no graph; pass ",
                hint::INPUT_FORMAT.with("python"),
                " if they are neighbors"
            ],
        ));
    }
    if lists > 0 && input.options.direction.is_none() && !listing.is_symmetric()? {
        listing.note_one_way_lists();
    }
    match attributes {
        Some(attributes) => attributes.finish(&mut listing),
        None => listing.weight_source = Some(THIRD_NUMBER.into()),
    }
    numbering.finish(&mut listing)?;
    Ok(listing)
}

/// Lists of three or more plain values are the rows of a table or a matrix, unless networkx printed them.
fn as_sheet<'a>(input: &Input<'a>, items: &Items) -> Parsed<Option<Sheet<'a>>> {
    let mut items = Items {
        literals: items.literals.clone(),
        ..*items
    };
    let (mut cells, mut width) = (Sheet::new(input.options), None);
    let fewest = if input.options.columns.is_some() {
        2
    } else {
        3
    };
    while let Some((_, item, value)) = items.next()? {
        let (Value::List(row), None) = (item, value) else {
            return Ok(None);
        };
        if row.len() < fewest
            || *width.get_or_insert(row.len()) != row.len()
            || items.call.ends_with("View")
        {
            return Ok(None);
        }
        for cell in &row {
            match cell {
                Value::Atom(text) if text == "None" => cells.plain("")?,
                Value::Atom(text) if is_number(text) => cells.plain(text)?,
                Value::Atom(text) => cells.quoted(text)?,
                _ => return Ok(None),
            }
        }
        cells.end_row()?;
    }
    Ok(width.map(|_| cells))
}

struct Edges<'a> {
    listing: Listing,
    numbering: Numbering,
    /// There are none until an edge has a dictionary.
    attributes: Option<Attributes>,
    options: &'a ReadOptions,
    way: Way,
    /// Whether a third number tells parallel edges apart, and is no weight.
    has_keys: bool,
}

impl Edges<'_> {
    fn tuple(&mut self, parts: &[Value], value: Option<&Value>, line: usize) -> Parsed<()> {
        match parts {
            [from, to] => self.add([from, to], value, line),
            [from, to, _] if self.has_keys => self.add([from, to], None, line),
            [from, to, Value::Atom(third)] if third == "None" => self.add([from, to], None, line),
            [from, to, third @ Value::Atom(text)] if is_number(text) => {
                self.add([from, to], Some(third), line)
            }
            [from, to, data @ Value::Dictionary(_)]
            | [from, to, _, data @ Value::Dictionary(_)] => self.add([from, to], Some(data), line),
            _ => Err(Error::at(
                line,
                format!(
                    "expected two vertices and perhaps a weight, found {} values; export a table",
                    parts.len()
                ),
            )),
        }
    }

    fn neighbors(&mut self, from: &Value, neighbors: &Value, line: usize) -> Parsed<()> {
        self.numbering.vertex(&from.text(), line)?;
        match neighbors {
            Value::Dictionary(entries) => entries
                .iter()
                .try_for_each(|(to, data)| self.add([from, to], Some(data), line)),
            Value::List(items) => items.iter().try_for_each(|item| match (from, item) {
                // Beside a plain name, a tuple is a neighbor and a weight.
                (Value::Atom(_), Value::List(parts)) if parts.len() == 2 => {
                    self.add([from, &parts[0]], Some(&parts[1]), line)
                }
                _ => self.add([from, item], None, line),
            }),
            Value::Atom(_) => Ok(()),
        }
    }

    fn add(&mut self, ends: [&Value; 2], data: Option<&Value>, line: usize) -> Parsed<()> {
        let mut vertex = |end: &Value| match end {
            Value::Dictionary(_) => Err(Error::at(
                line,
                "expected a vertex, found a dictionary; save it with json.dump",
            )),
            _ => self.numbering.vertex(&end.text(), line),
        };
        let ends = [vertex(ends[0])?, vertex(ends[1])?];
        if let Some(Value::Dictionary(entries)) = data {
            let entries: Vec<_> = entries
                .iter()
                .map(|(key, value)| (key.text(), value.text()))
                .collect();
            self.listing.describe_next(&entries)?;
            let attributes = self
                .attributes
                .get_or_insert_with(|| Attributes::new(self.options, &["weight"]));
            self.listing
                .add(ends, self.way, attributes.weight(&entries), line)?;
        } else {
            self.listing
                .add(ends, self.way, data.map(Value::text).as_deref(), line)?;
        }
        Ok(())
    }
}
