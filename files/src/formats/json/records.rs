//! JSON that is a table: a list of records, or any of the forms in which pandas saves one.

use std::collections::{HashMap, HashSet};

use super::{EDGES, HEADS, NODES, TAILS, fields, has_ends};
use crate::error::{Error, Parsed};
use crate::formats::{sheet, table};
use crate::input::SAMPLE;
use crate::limits::ATTRIBUTES;
use crate::listing::Listing;
use crate::numbering::plain_number;
use crate::options::ReadOptions;
use crate::room;
use crate::syntax::json::{Document, Json, Object};
use crate::syntax::rows::Row;
use crate::syntax::sheet::Sheet;

pub struct Records<'o> {
    sheet: Sheet<'o>,
    options: &'o ReadOptions,
    /// The keys, in the order in which they first appear.
    headings: Vec<String>,
    /// The columns of each key. One that stands twice in a record has two.
    columns: HashMap<String, Vec<usize>>,
}

impl<'o> Records<'o> {
    pub fn new(options: &'o ReadOptions) -> Self {
        Self {
            sheet: Sheet::new(options),
            options,
            headings: Vec::new(),
            columns: HashMap::new(),
        }
    }

    pub fn add<'a>(&mut self, record: Object<'a>, document: &Document<'a>) -> Parsed<()> {
        let mut cells = Vec::new();
        for (key, value) in record.0 {
            match value.object()? {
                Some(inner) => (inner.0.into_iter()).try_for_each(|(own, value)| {
                    self.place(&format!("{key}.{own}"), value, &mut cells)
                })?,
                None => self.place(&key, value, &mut cells)?,
            }
        }
        for cell in cells {
            match cell.filter(|value| !value.is_null()) {
                None => self.sheet.plain("")?,
                Some(value) if value.is_string() || value.is_nested() => {
                    self.sheet.quoted(&document.name(value)?)?
                }
                Some(value) => self.sheet.plain(value.source())?,
            }
        }
        self.sheet.end_row()
    }

    fn place<'a>(
        &mut self,
        key: &str,
        value: Json<'a>,
        cells: &mut Vec<Option<Json<'a>>>,
    ) -> Parsed<()> {
        // A list is a tuple where an end belongs, and elsewhere it is no cell.
        let mut ends = TAILS
            .into_iter()
            .chain(HEADS)
            .chain(self.options.columns.iter().flatten().map(|it| &**it));
        if value.is_nested() && !ends.any(|end| end.eq_ignore_ascii_case(key)) {
            return Ok(());
        }
        let is_free = |&&column: &&usize| cells.get(column).is_none_or(Option::is_none);
        let known = self
            .columns
            .get(key)
            .and_then(|columns| columns.iter().find(is_free));
        let column = known.copied().unwrap_or(self.headings.len());
        if column == ATTRIBUTES {
            return Err(Error::new(format!(
                "the records have more than the limit of {ATTRIBUTES} keys"
            )));
        } else if column == self.headings.len() {
            self.columns.entry(key.into()).or_default().push(column);
            self.headings.push(key.into());
        }
        cells.resize(cells.len().max(column + 1), None);
        cells[column] = Some(value);
        Ok(())
    }

    pub fn read(mut self) -> Parsed<Listing> {
        self.close()?;
        // JSON's usual keys for a weight come before those that tables have too.
        let usual = ["weight", "value"]
            .into_iter()
            .find(|key| self.columns.get(*key).is_some_and(|it| it.len() == 1));
        let options = ReadOptions {
            weight: (self.options.weight.clone())
                .or(usual.filter(|_| self.headings.len() > 2).map(String::from)),
            ..self.options.clone()
        };
        sheet::read(&self.sheet, &options)
    }

    /// The keys of the tails and of the heads.
    pub fn end_keys(mut self) -> Parsed<[String; 2]> {
        self.close()?;
        let options = ReadOptions {
            weight: None,
            two_mode: Some(false),
            ..self.options.clone()
        };
        let roles = table::Roles::of_sheet(&self.sheet, &options)?;
        let mut keys = roles
            .ends
            .map(|column| self.headings.get(column).cloned().unwrap_or_default());
        keys.rotate_left(roles.is_reversed.into());
        Ok(keys)
    }

    fn close(&mut self) -> Parsed<()> {
        if self.headings.len() < 2 {
            return Err(Error::new(
                "no record has a source and a target; export node-link data or an edge list",
            ));
        }
        self.sheet.set_header(&self.headings)
    }
}

/// The table, unless the list has nodes among its edges, or edges that no table could hold.
pub fn of_list<'a, 'o>(
    items: &[Json<'a>],
    document: &Document<'a>,
    options: &'o ReadOptions,
) -> Parsed<Option<Records<'o>>> {
    let (mut records, mut has_edges, mut has_nodes) = (Records::new(options), false, false);
    for &item in items {
        let record = fields(item)?;
        let is_edge = has_ends(&record);
        has_edges |= is_edge;
        has_nodes |= !is_edge && record.has(&["id"]) && !record.has(&TAILS) && !record.has(&HEADS);
        let is_list = |keys: &[&str]| record.get(keys).is_some_and(Json::is_nested);
        let is_no_row = !item.is_object()
            || is_list(&NODES)
            || is_list(&EDGES)
            || (is_edge && record.has(&["directed", "undirected"]))
            || (is_edge && record.get(&TAILS).is_some_and(Json::is_object));
        if is_no_row || (has_edges && has_nodes) {
            return Ok(None);
        }
        records.add(record, document)?;
    }
    Ok((!items.is_empty()).then_some(records))
}

/// The table, if `whole` is one record, wraps a list of them, or has a key for each row or column.
pub fn of_object<'a, 'o>(
    whole: Json<'a>,
    object: &Object<'a>,
    document: &Document<'a>,
    options: &'o ReadOptions,
) -> Parsed<Option<Records<'o>>> {
    let mut records = Records::new(options);
    let list = |key| object.get(&[key]).map_or(Ok(None), Json::array);
    if let (Some(headings), Some(rows)) = (list("columns")?, list("data")?) {
        for row in rows {
            let cells = row.array()?.filter(|cells| cells.len() == headings.len());
            let cells =
                cells.ok_or_else(|| document.error(row, "expected a value for each column"))?;
            records.add(
                Object(headings.iter().map(|it| it.text()).zip(cells).collect()),
                document,
            )?;
        }
        return Ok(Some(records));
    }
    let mut lists = object
        .0
        .iter()
        .filter(|(_, value)| value.is_list_of_objects());
    if let (Some((_, only)), None) = (lists.next(), lists.next()) {
        return of_list(&only.array()?.unwrap_or_default(), document, options);
    }
    let is_named = options.columns.is_some() || has_ends(object) || name_ends(object);
    let Some(lines) = lines(object)? else {
        let is_record = is_named && !object.0.iter().all(|(_, value)| value.is_nested());
        return if is_record {
            of_list(&[whole], document, options)
        } else {
            Ok(None)
        };
    };
    let outer: HashSet<&str> = object.0.iter().map(|(key, _)| &**key).collect();
    // The keys of lists of neighbors may look like headings too, and they come up again.
    let mut entries = lines.iter().flat_map(|line| line.0.iter().take(SAMPLE));
    let is_closed = entries.any(|(key, cell)| {
        outer.contains(&**key) || (key.is_empty() && outer.contains(&*cell.text()))
    });
    let is_named = options.columns.is_some() || (is_named && !is_closed);
    if options.columns.is_none() && is_full_matrix(object, &lines) {
        // Each row starts with its name, under a blank heading.
        for ((name, _), line) in object.0.iter().zip(lines) {
            records.sheet.quoted(name)?;
            line.0.iter().try_for_each(|(_, cell)| {
                records
                    .sheet
                    .plain(if cell.is_null() { "" } else { cell.source() })
            })?;
            records.sheet.end_row()?;
        }
        records.headings = [""]
            .into_iter()
            .chain(object.0.iter().map(|(key, _)| &**key))
            .map(String::from)
            .collect();
        return Ok(Some(records));
    }
    let are_numbered = |line: &Object| line.0.iter().all(|(key, _)| plain_number(key).is_some());
    let is_even = lines.iter().all(|line| line.0.len() == lines[0].0.len());
    let is_apart = lines[0].0.iter().all(|(key, _)| !outer.contains(&**key));
    let has_text = lines[0]
        .0
        .iter()
        .any(|(key, value)| !key.is_empty() && value.is_string());
    if are_numbered(object)
        && is_apart
        && lines[0].0.iter().all(|(key, _)| !key.is_empty())
        && !are_numbered(&lines[0])
    {
        if !(lines.iter().take(8).any(name_ends)
            || options.columns.is_some()
            || (is_even && (has_text || lines[0].0.len() < lines.len())))
        {
            return Ok(None);
        }
        lines
            .into_iter()
            .try_for_each(|line| records.add(line, document))?;
    } else if is_named || (is_even && !are_numbered(object) && are_columns(&lines, &outer)) {
        if !is_even {
            return Err(document.error(whole, "the columns differ in length"));
        }
        for row in 0..lines[0].0.len() {
            let cells = object
                .0
                .iter()
                .zip(&lines)
                .map(|((key, _), line)| (key.clone(), line.0[row].1));
            records.add(Object(cells.collect()), document)?;
        }
    } else if is_apart && lines.iter().take(8).any(name_ends) {
        lines
            .into_iter()
            .try_for_each(|line| records.add(line, document))?;
    } else {
        return Ok(None);
    }
    Ok(Some(records))
}

/// Whether every key has a number for every key, itself included, as pandas saves an adjacency matrix.
fn is_full_matrix(object: &Object, lines: &[Object]) -> bool {
    let is_row = |line: &Object| {
        line.0.len() == lines.len()
            && (line.0.iter().zip(&object.0)).all(|((key, cell), (name, _))| {
                key == name && !cell.is_nested() && !cell.is_string()
            })
    };
    lines.len() > 2 && lines.iter().all(is_row)
}

fn name_ends(object: &Object) -> bool {
    let mut header = Row::default();
    header
        .cells
        .extend(object.0.iter().take(64).map(|(key, _)| key.clone()));
    let are_serial = object.0.iter().any(|(key, _)| key.ends_with('3'));
    object.0.len() <= 64
        && !are_serial
        && table::names_ends(&header)
        && !object.0.iter().all(|(key, _)| key.len() < 3)
}

/// The rows or the columns of `object`, if each value is an object or a list. A list's keys are empty.
fn lines<'a>(object: &Object<'a>) -> Parsed<Option<Vec<Object<'a>>>> {
    let mut lines = Vec::new();
    for (_, value) in &object.0 {
        room::take(4 * value.source().len() + 64)?;
        lines.push(match (value.object()?, value.array()?) {
            (Some(line), _) => line,
            (_, Some(cells)) => {
                room::take(40 * cells.len())?;
                Object(cells.into_iter().map(|cell| ("".into(), cell)).collect())
            }
            _ => return Ok(None),
        });
    }
    Ok(Some(lines).filter(|lines| !lines.is_empty()))
}

/// Lists of neighbors name the keys and hold no value twice, and columns do the opposite.
fn are_columns(lines: &[Object], keys: &HashSet<&str>) -> bool {
    let cells = || lines.iter().take(64).map(|line| line.0.iter().take(SAMPLE));
    let is_indexed = |(row, (key, _)): (usize, &(std::borrow::Cow<str>, _))| {
        plain_number(key) == Some(row as u64)
    };
    let has_repeat = cells().any(|line| {
        let mut seen = HashSet::new();
        line.filter(|(key, _)| key.is_empty())
            .any(|(_, cell)| !seen.insert(cell.source()))
    });
    lines.len() > 1
        && cells()
            .flatten()
            .all(|(_, cell)| !cell.is_nested() && !keys.contains(&*cell.text()))
        && (has_repeat
            || (lines[0].0.len() > 2 && cells().all(|line| line.enumerate().all(is_indexed))))
}
