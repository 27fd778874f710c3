//! Turns a sheet of an xlsx workbook into text, with a line for each row and tabs between cells.

use std::collections::HashMap;
use std::io;

use super::archive::Zip;
use super::bounded::Bounds;
use super::parts::Chooser;
use crate::error::{Error, Parsed, quoted};
use crate::memory::Bytes;
use crate::names::Names;
use crate::room;
use crate::syntax::xml::{Tag, Xml};

const WORKBOOK: &str = "xl/workbook.xml";
/// Excel's own limits.
const ROWS: usize = 1 << 20;
const COLUMNS: usize = 1 << 14;
const SHEETS: usize = 1024;

pub fn is_workbook(zip: &Zip) -> bool {
    zip.find(WORKBOOK).is_some()
}

pub fn sheet(zip: &Zip, bounds: Bounds, chooser: &mut Chooser) -> Parsed<String> {
    let (mut paths, mut strings) = (HashMap::new(), Names::default());
    let mut strings_path = None;
    for_each(
        zip,
        "xl/_rels/workbook.xml.rels",
        "Relationship",
        &mut |tag, xml| {
            let target = tag.required("Target")?;
            let path = target
                .strip_prefix('/')
                .map_or_else(|| format!("xl/{target}"), String::from);
            match tag.required("Type")?.rsplit('/').next() {
                Some("worksheet") => _ = paths.insert(tag.required("Id")?.into_owned(), path),
                Some("sharedStrings") => strings_path = Some(path),
                _ => {}
            }
            xml.skip()
        },
    )?;
    if let Some(path) = strings_path {
        for_each(zip, &path, "si", &mut |_, xml| {
            let text = rich_text(xml)?;
            room::take(text.len() + 8).map(|()| strings.push(&text))
        })?;
    }
    let mut sheets = Vec::new();
    for_each(zip, WORKBOOK, "sheet", &mut |tag, xml| {
        if let Some(path) = paths.remove(&*tag.required("id")?) {
            let is_hidden = tag
                .optional("state")?
                .is_some_and(|state| state != "visible");
            sheets.push((tag.required("name")?.into_owned(), path, is_hidden));
        }
        xml.skip()
    })?;
    if sheets.len() > SHEETS {
        return Err(Error::new(format!(
            "the workbook has more than the limit of {SHEETS} sheets; save the edges as CSV"
        )));
    }

    // Old versions of Excel add empty sheets to every workbook.
    let (mut names, mut filled, mut unpacked) = (Vec::new(), Vec::new(), 0);
    let mut hidden = Vec::new();
    for (name, path, is_hidden) in &sheets {
        if sheets.len() > 1 {
            let text = part(zip, path)?;
            unpacked += text.len();
            Bounds {
                memory: Bytes(u64::MAX),
                ..bounds
            }
            .check(unpacked, &mut io::empty())?;
            if !["</v>", ":v>", "</t>", ":t>"]
                .iter()
                .any(|value_end| text.contains(value_end))
            {
                continue;
            }
        }
        hidden.extend(is_hidden.then_some(names.len()));
        names.push(name.clone());
        filled.push(path);
    }
    let path = filled[chooser.choose(&names, &hidden, "sheets of the workbook")?];
    let mut table = Table {
        rows: Vec::new(),
        bytes: 0,
        width: 0,
        strings,
        bounds,
    };
    for_each(zip, path, "row", &mut |tag, xml| table.add_row(tag, xml))?;
    table.into_text()
}

fn part(zip: &Zip, path: &str) -> Parsed<String> {
    let damaged = |how| {
        Error::new(format!(
            "the workbook is damaged: its part {} is {how}",
            quoted(path)
        ))
    };
    let bytes = zip.file(zip.find(path).ok_or_else(|| damaged("missing"))?)?;
    String::from_utf8(bytes).map_err(|_| damaged("not UTF-8"))
}

type Visit<'a> = &'a mut dyn FnMut(&Tag, &mut Xml) -> Parsed<()>;

/// Gives `visit` each element called `name`, to close it.
fn for_each(zip: &Zip, path: &str, name: &str, visit: Visit) -> Parsed<()> {
    fn descend(xml: &mut Xml, name: &str, visit: Visit) -> Parsed<()> {
        while let Some(tag) = xml.child()? {
            if tag.name() == name {
                visit(&tag, xml)?
            } else {
                descend(xml, name, visit)?
            }
        }
        Ok(())
    }
    let text = part(zip, path)?;
    descend(
        &mut Xml::new(text.trim_start_matches('\u{feff}')),
        name,
        visit,
    )
    .map_err(|error| error.within(format!("in the workbook's part {}: ", quoted(path))))
}

/// The text of a string, which may come in runs of different styles. Phonetic guides are no part of it.
fn rich_text(xml: &mut Xml) -> Parsed<String> {
    let mut text = String::new();
    while let Some(tag) = xml.child()? {
        match tag.name() {
            "t" => text += &unescaped(&xml.text()?),
            "r" => text += &rich_text(xml)?,
            _ => xml.skip()?,
        }
    }
    Ok(text)
}

/// A workbook writes a character that XML lacks as `_x000D_`.
fn unescaped(text: &str) -> String {
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once("_x") {
        let escape = after.split_at_checked(4).and_then(|(digits, after)| {
            let code = u32::from_str_radix(digits, 16)
                .ok()
                .filter(|_| !digits.starts_with('+'))?;
            Some((char::from_u32(code)?, after.strip_prefix('_')?))
        });
        plain += before;
        match escape {
            Some((character, _)) => plain.push(character),
            None => plain += "_x",
        }
        rest = escape.map_or(after, |(_, after)| after);
    }
    plain + rest
}

struct Table<'a> {
    /// Each row's number from 1, its text, and how many cells that has.
    rows: Vec<(usize, String, usize)>,
    bytes: usize,
    width: usize,
    strings: Names,
    bounds: Bounds<'a>,
}

impl Table<'_> {
    fn add_row(&mut self, row: &Tag, xml: &mut Xml) -> Parsed<()> {
        let next = self.rows.last().map_or(1, |last| last.0 + 1);
        let number = row
            .optional("r")?
            .map_or(Some(next), |number| number.parse().ok());
        let number = number
            .filter(|number| (next..=ROWS).contains(number))
            .ok_or_else(|| row.error("a row is out of order"))?;
        let (mut text, mut cells, mut column) = (String::new(), 1, 0);
        while let Some(cell) = xml.child()? {
            if cell.name() != "c" {
                xml.skip()?;
                continue;
            }
            let stated = cell
                .optional("r")?
                .map_or(column + 1, |reference| column_number(&reference));
            if !(column + 1..=COLUMNS).contains(&stated) {
                return Err(cell.error(format!("a cell of row {number} is out of order")));
            }
            column = stated;
            let value = self.value(&cell, xml)?;
            if !value.is_empty() {
                text.extend(std::iter::repeat_n('\t', column - cells));
                cells = column;
                text += &as_cell(value);
                self.bounds
                    .check(self.bytes + text.len(), &mut io::empty())?;
            }
        }
        room::take(2 * text.len() + 64)?;
        self.bytes += text.len();
        self.width = self.width.max(cells);
        self.rows.push((number, text, cells));
        Ok(())
    }

    fn value(&self, cell: &Tag, xml: &mut Xml) -> Parsed<String> {
        let mut value = String::new();
        while let Some(tag) = xml.child()? {
            match tag.name() {
                "v" => value = xml.text()?,
                "is" => value = rich_text(xml)?,
                _ => xml.skip()?,
            }
        }
        Ok(match cell.optional("t")?.as_deref() {
            _ if value.is_empty() => value,
            Some("s") => {
                let index = value
                    .trim()
                    .parse()
                    .ok()
                    .filter(|&index| (index as usize) < self.strings.len());
                self.strings
                    .get(
                        index.ok_or_else(|| {
                            cell.error("a cell refers to a string that is missing")
                        })?,
                    )
                    .into()
            }
            Some("str") => unescaped(&value),
            Some("b") => if value == "1" { "TRUE" } else { "FALSE" }.into(),
            // Excel stores 2.81 as 2.8100000000000001. Long ids keep all their digits.
            None | Some("n") if value.contains(['.', 'e', 'E']) => {
                value.parse::<f64>().map_or(value, |number| {
                    if number == 0.0 || (1e-9..1e15).contains(&number.abs()) {
                        number.to_string()
                    } else {
                        format!("{number:e}")
                    }
                })
            }
            _ => value,
        })
    }

    /// All rows get the same number of cells, as in a CSV file that a spreadsheet saves.
    fn into_text(self) -> Parsed<String> {
        room::settle();
        let (mut text, mut line) = (String::new(), 1);
        for (number, row, cells) in self.rows.iter().filter(|row| !row.1.is_empty()) {
            room::take(number - line + row.len() + self.width)?;
            text.extend(std::iter::repeat_n('\n', number - line));
            text += row;
            text.extend(std::iter::repeat_n('\t', self.width - cells));
            line = *number;
            self.bounds.check(text.len(), &mut io::empty())?;
        }
        room::settle();
        Ok(text + "\n")
    }
}

/// The column of a reference such as `AB12`, from 1.
fn column_number(reference: &str) -> usize {
    let letters = reference.bytes().take_while(u8::is_ascii_uppercase).take(4);
    letters.fold(0, |number, letter| {
        number * 26 + usize::from(letter - b'A') + 1
    })
}

/// Quotes a value that would otherwise be split, or taken for a comment.
fn as_cell(value: String) -> String {
    let is_tag = value.starts_with(['#', '%']) && !value[1..].starts_with(' ');
    if is_tag || value.contains(['\t', '\n', '\r', '"']) {
        format!(
            "\"{}\"",
            value.replace('"', "\"\"").replace(['\n', '\r'], " ")
        )
    } else {
        value
    }
}
