//! A table of colorings for `verify`: a member on each line.

use std::path::Path;

use evenhue_files::{file_name, quoted, read_text};

use crate::failure::{Failure, Result};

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
        let (text, name) = (read_text(path)?, file_name(path));
        let (mut cells, mut width) = (Vec::new(), None);
        let lines = text.lines().map(str::trim).zip(1..);
        for (line, number) in lines.filter(|(line, _)| !line.starts_with(['#', '%'])) {
            let on_line =
                |cause: String| Failure::failed(format!("{name}, line {number}: {cause}"));
            let start = cells.len();
            read_row(line, colors.unwrap_or(u32::MAX), &mut cells).map_err(on_line)?;
            let found = cells.len() - start;
            if found > 0 && found != *width.get_or_insert(found) {
                let expected = width.unwrap_or_default();
                return Err(on_line(format!(
                    "this member has {found} colors, and the first has {expected}"
                )));
            }
        }
        let in_file = |cause: &str| Failure::failed(format!("{name}: {cause}"));
        let width = width.ok_or_else(|| in_file("the table has no members"))?;
        let n = u32::try_from(width).map_err(|_| in_file("the members are too long"))?;
        Ok(Self {
            colors: cells.iter().max().map_or(0, |largest| largest + 1),
            cells,
            n,
        })
    }
}

fn read_row(line: &str, colors: u32, cells: &mut Vec<u32>) -> std::result::Result<(), String> {
    let is_separator = |c: char| c == ',' || c == ';';
    let row = line.trim_end_matches(|c: char| is_separator(c) || c.is_whitespace());
    for field in row.split(is_separator).filter(|_| !row.is_empty()) {
        if field.trim().is_empty() {
            return Err("a cell is empty".into());
        }
        for word in field.split_whitespace() {
            let expected = |_| {
                format!(
                    "expected a color, a whole number from 0, and found {}",
                    quoted(word)
                )
            };
            let color: u32 = word.trim_matches('"').parse().map_err(expected)?;
            if color >= colors {
                return Err(format!(
                    "color {color} is not below the number of colors, {colors}; colors count from 0"
                ));
            }
            cells.push(color);
        }
    }
    Ok(())
}
