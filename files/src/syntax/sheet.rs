//! Writes cells as a table with tabs, so that records, arrays and Parquet are read as any table is.

use std::fmt::{LowerExp, Write};
use std::io;

use crate::error::Parsed;
use crate::options::ReadOptions;
use crate::room;
use crate::unpack::Bounds;

pub struct Sheet<'a> {
    text: String,
    has_header: bool,
    bounds: Bounds<'a>,
}

impl<'a> Sheet<'a> {
    pub fn new(options: &'a ReadOptions) -> Self {
        Self {
            text: String::new(),
            has_header: false,
            bounds: Bounds::new(options),
        }
    }

    /// A number, or a missing value if it is empty.
    pub fn plain(&mut self, cell: &str) -> Parsed<()> {
        room::take(cell.len() + 1)?;
        self.text.extend([cell, "\t"]);
        Ok(())
    }

    /// Text, which the quotes keep from being split.
    pub fn quoted(&mut self, cell: &str) -> Parsed<()> {
        room::take(2 * cell.len() + 3)?;
        push_quoted(&mut self.text, cell);
        Ok(())
    }

    /// A float with this many `bits` of precision. A whole one may be an id, and is written as
    /// one. One that is too large to be exact is written as a spreadsheet would, which no name may be.
    pub fn float(&mut self, value: impl Into<f64> + LowerExp + Copy, bits: u32) -> Parsed<()> {
        let (wide, mut cell) = (value.into(), String::new());
        // Writing to a string cannot fail.
        let _ = match wide {
            _ if wide.is_nan() => Ok(()),
            _ if wide.is_finite() && wide.abs() >= (1_u64 << bits) as f64 => {
                let spelled = format!("{value:e}");
                let (digits, power) = spelled.split_once('e').unwrap_or((&spelled, "0"));
                let fraction = if digits.contains('.') { "" } else { ".0" };
                write!(cell, "{digits}{fraction}E+{power:0>2}")
            }
            _ if wide.fract() == 0.0 => write!(cell, "{}", wide as i64),
            _ => write!(cell, "{value:e}"),
        };
        self.plain(&cell)
    }

    pub fn end_row(&mut self) -> Parsed<()> {
        end_row(&mut self.text);
        self.bounds.check(self.text.len(), &mut io::empty())
    }

    /// Puts `headings` above the rows.
    pub fn set_header(&mut self, headings: &[impl AsRef<str>]) -> Parsed<()> {
        room::ensure(headings.iter().map(|it| 4 * it.as_ref().len() + 8).sum())?;
        let mut header = String::new();
        // A row with no word in it would be skipped.
        let is_blank = headings
            .iter()
            .all(|heading| heading.as_ref().trim().is_empty());
        for heading in headings {
            push_quoted(&mut header, if is_blank { "?" } else { heading.as_ref() });
        }
        end_row(&mut header);
        room::take(header.len())?;
        self.text.insert_str(0, &header);
        self.has_header = true;
        Ok(())
    }

    /// Holds the text in proportion to the `packed` bytes that it comes from.
    #[cfg(feature = "parquet")]
    pub fn limit_expansion(&mut self, packed: usize) {
        self.bounds.packed = Some(packed);
    }

    pub fn has_header(&self) -> bool {
        self.has_header
    }

    pub fn text(&self) -> &str {
        &self.text
    }
}

fn push_quoted(text: &mut String, cell: &str) {
    match cell.contains('"') {
        true => text.extend(["\"", &cell.replace('"', "\"\""), "\"\t"]),
        false => text.extend(["\"", cell, "\"\t"]),
    }
}

fn end_row(text: &mut String) {
    if text.ends_with('\t') {
        text.pop();
    }
    text.push('\n');
}
