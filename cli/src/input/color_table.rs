//! A table of colorings for `verify`: a member on each line.

use std::path::Path;

use super::fault::{Fault, Parsed, quoted};
use super::lines::{Line, content_lines};
use super::{name, open, text};
use crate::failure::Result;
use crate::memory::default_limit;

pub struct ColorTable {
    /// The members, one after another.
    pub cells: Vec<u32>,
    pub n: u32,
    /// One more than the largest color.
    pub colors: u32,
}

impl ColorTable {
    /// Reads `path`, or standard input for `-`. Colors must be below `colors`, if that is given.
    pub fn read(path: &Path, colors: Option<u32>) -> Result<Self> {
        let read = || {
            let bytes = text::read_bytes(open(path)?, default_limit())?;
            Self::parse(
                &text::decode(bytes, None, &mut Vec::new())?,
                colors.unwrap_or(u32::MAX),
            )
        };
        read().map_err(|fault| fault.in_file(&name(path)))
    }

    fn parse(text: &str, colors: u32) -> Parsed<Self> {
        let (mut cells, mut width) = (Vec::new(), None);
        for line in content_lines(text) {
            let start = cells.len();
            read_row(line, colors, &mut cells)?;
            let found = cells.len() - start;
            if found > 0 && found != *width.get_or_insert(found) {
                let expected = width.unwrap_or_default();
                return Err(line.fault(format!(
                    "this member has {found} colors, and the first has {expected}"
                )));
            }
        }
        let width = width.ok_or_else(|| Fault::new("the table has no members"))?;
        let n = u32::try_from(width).map_err(|_| Fault::new("the members are too long"))?;
        Ok(Self {
            colors: cells.iter().max().map_or(0, |largest| largest + 1),
            cells,
            n,
        })
    }
}

fn read_row(line: Line<'_>, colors: u32, cells: &mut Vec<u32>) -> Parsed<()> {
    let is_separator = |c: char| c == ',' || c == ';';
    let row = line
        .text
        .trim_end_matches(|c: char| is_separator(c) || c.is_whitespace());
    for field in row.split(is_separator).filter(|_| !row.is_empty()) {
        if field.trim().is_empty() {
            return Err(line.fault("a cell is empty"));
        }
        for word in field.split_whitespace() {
            let expected = |_| {
                line.fault(format!(
                    "expected a color, a whole number from 0, and found {}",
                    quoted(word)
                ))
            };
            let color: u32 = word.trim_matches('"').parse().map_err(expected)?;
            if color >= colors {
                return Err(line.fault(format!(
                    "color {color} is not below the number of colors, {colors}; colors count from 0"
                )));
            }
            cells.push(color);
        }
    }
    Ok(())
}
