//! Splits a table into rows and cells.
//!
//! The `csv` crate would do, but it takes an unclosed quote for a cell that runs to the end of the
//! file, and a silent misread is the one thing these readers must not do.

use std::borrow::Cow;

use crate::error::{Error, Parsed};
use crate::limits::COLUMNS;
use crate::room;

/// What a spreadsheet saves for a formula that failed.
pub const SPREADSHEET_ERRORS: [&str; 6] =
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Separator {
    /// Any run of spaces and tabs.
    Space,
    Byte(u8),
}

#[derive(Clone, Default)]
pub struct Row<'a> {
    pub line: usize,
    pub cells: Vec<Cow<'a, str>>,
    /// A bit for each of the first cells that was in quotes.
    quotes: u64,
}

impl Row<'_> {
    /// A cell past the end of the row is empty.
    #[inline]
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn is_quoted(&self, column: usize) -> bool {
        column < 64 && self.quotes >> column & 1 == 1
    }

    /// The number of cells, without the empty ones at the end.
    #[inline]
    pub fn width(&self) -> usize {
        self.cells
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| last + 1)
    }

    /// Records that the next cell is in quotes.
    fn mark_quoted(&mut self) {
        self.quotes |= 1_u64.checked_shl(self.cells.len() as u32).unwrap_or(0);
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.cells
            .iter()
            .map(|cell| &**cell)
            .filter(|cell| !cell.is_empty())
    }
}

#[derive(Clone)]
pub struct Rows<'a> {
    text: &'a str,
    pub separator: Separator,
    at: usize,
    line: usize,
    /// How many comment lines have been passed.
    pub comments: usize,
    pub comment_lines: CommentLines,
    /// Whether brackets on this line have so far been closed.
    brackets_match: bool,
}

/// Which lines are comments.
#[derive(Clone, Copy, PartialEq)]
pub enum CommentLines {
    /// Those that start with `#` or `%`.
    Marked,
    /// The same, but for rows whose first name is a hashtag.
    MarkedButHashtags,
    None,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, separator: Separator) -> Self {
        Self {
            text,
            separator,
            at: 0,
            line: 0,
            comments: 0,
            comment_lines: CommentLines::Marked,
            brackets_match: true,
        }
    }

    pub fn is_delimited(&self) -> bool {
        self.separator != Separator::Space
    }

    /// Reads the next row that is neither empty nor a comment, if there is one.
    #[inline]
    pub fn read(&mut self, row: &mut Row<'a>) -> Parsed<bool> {
        while self.at < self.text.len() {
            self.line += 1;
            row.line = self.line;
            row.cells.clear();
            (row.quotes, self.brackets_match) = (0, true);
            self.skip_padding();
            match (self.peek(), self.separator) {
                (b'#' | b'%', _) if self.is_at_comment() => {
                    self.comments += 1;
                    self.rest_of_line();
                }
                (_, Separator::Space) => self.words(row)?,
                (_, Separator::Byte(separator)) => self.cells(separator, row)?,
            }
            self.at += 1;
            if row.width() > 0 {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The text that has not been read.
    #[inline]
    pub fn rest(&self) -> &'a str {
        self.text.get(self.at..).unwrap_or_default()
    }

    /// The number of the last line that was read.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Moves past this many lines and bytes.
    #[inline]
    pub fn pass(&mut self, lines: usize, bytes: usize) {
        self.at += bytes;
        self.line += lines;
    }

    /// Up to `count` rows from here on, without moving.
    pub fn sample(&self, count: usize) -> Parsed<Vec<Row<'a>>> {
        let (mut rows, mut row, mut sample) = (self.clone(), Row::default(), Vec::new());
        let mut cells = 0;
        while sample.len() < count && cells < COLUMNS && rows.read(&mut row)? {
            cells += row.cells.len();
            room::take(32 * row.cells.len())?;
            sample.push(row.clone());
        }
        Ok(sample)
    }

    /// The rest of the rows, and true, if there are few. Otherwise about `count` from all over the
    /// rest. A jump may land inside quotes, so after one only rows of `cells` cells are taken.
    pub fn spread(mut self, count: usize, cells: usize) -> Parsed<(Vec<Row<'a>>, bool)> {
        let (start, rest) = (self.at, self.rest().as_bytes());
        if memchr::memchr_iter(b'\n', rest).nth(count).is_none() {
            return Ok((self.sample(count + 1).unwrap_or_default(), true));
        }
        let (mut rows, mut row, step) = (Vec::new(), Row::default(), rest.len() / count);
        let mut reached = 0;
        for offset in (0..count).map(|index| index * step) {
            let next =
                memchr::memchr(b'\n', &rest[offset..]).map_or(rest.len(), |end| offset + end + 1);
            // No row is taken twice.
            if start + next < reached {
                continue;
            }
            (self.at, reached) = (start + next, start + next + 1);
            if self.read(&mut row).unwrap_or(false) && row.cells.len() == cells {
                room::take(32 * cells + 64)?;
                rows.push(row.clone());
            }
        }
        Ok((rows, false))
    }

    #[inline]
    fn words(&mut self, row: &mut Row<'a>) -> Parsed<()> {
        loop {
            match (self.peek(), row.cells.len()) {
                (b'\n', _) => return Ok(()),
                (b'#', 2..) if self.comment_lines != CommentLines::None => _ = self.rest_of_line(),
                // networkx writes an edge's attributes as a Python dictionary.
                (b'{', 2) => row.cells.push(self.rest_of_line().trim_end().into()),
                (b'"', _) => {
                    let cell = self.quoted(|byte| byte.is_ascii_whitespace())?;
                    row.mark_quoted();
                    self.push(row, cell)?;
                }
                (b'(' | b'[', _) if self.bracketed(row, |byte| byte.is_ascii_whitespace())? => {}
                _ => match trimmed(self.take_until(|byte| byte.is_ascii_whitespace())) {
                    "" => {}
                    word => self.push(row, word.into())?,
                },
            }
            self.skip_padding();
        }
    }

    #[inline]
    fn cells(&mut self, separator: u8, row: &mut Row<'a>) -> Parsed<()> {
        loop {
            match self.peek() {
                b'"' if separator != b'\t' || !self.is_at_stray_quote() => {
                    let cell =
                        self.quoted(|byte| byte == separator || byte.is_ascii_whitespace())?;
                    row.mark_quoted();
                    self.push(row, cell)?;
                }
                b'(' | b'[' | b'{'
                    if separator != b'\t' && self.bracketed(row, |byte| byte == separator)? => {}
                _ => {
                    let cell = trimmed(self.take_until(|byte| byte == separator || byte == b'\n'));
                    self.push(row, cell.into())?;
                }
            }
            self.skip_padding();
            match self.peek() {
                b'\n' => return Ok(()),
                byte if byte == separator => self.at += 1,
                _ => return Err(self.text_after_quote()),
            }
            self.skip_padding();
        }
    }

    /// A cell in quotes, where `""` stands for one quote.
    fn quoted(&mut self, may_follow: impl Fn(u8) -> bool) -> Parsed<Cow<'a, str>> {
        let start = self.at + 1;
        while self.peek() == b'"' {
            let length = self.text[self.at + 1..].find('"');
            self.at += 2 + length.ok_or_else(|| Error::at(self.line, "a quote is never closed"))?;
        }
        if !may_follow(self.peek()) {
            return Err(self.text_after_quote());
        }
        let inside = &self.text[start..self.at - 1];
        self.line += inside.bytes().filter(|&byte| byte == b'\n').count();
        let inside = trimmed(inside);
        Ok(if inside.contains('"') {
            inside.replace("\"\"", "\"").into()
        } else {
            inside.into()
        })
    }

    /// Takes a cell such as `(0, 1)` or `{'a': 1, 'b': 2}`, where no separator inside brackets counts.
    /// If they are not closed on this line, nothing is taken.
    fn bracketed(&mut self, row: &mut Row<'a>, separates: impl Fn(u8) -> bool) -> Parsed<bool> {
        if !self.brackets_match {
            return Ok(false);
        }
        let (start, mut depth) = (self.at, 0_usize);
        let length = self.rest().bytes().position(|byte| {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            byte == b'\n' || (depth == 0 && separates(byte))
        });
        self.brackets_match = depth == 0;
        if self.brackets_match {
            self.at = length.map_or(self.text.len(), |length| start + length);
            self.push(row, self.text[start..self.at].trim_end().into())?;
        }
        Ok(self.brackets_match)
    }

    /// Tab-separated files often have no quoting, so `"A" and B` may be a cell as it stands.
    fn is_at_stray_quote(&self) -> bool {
        let cell = self
            .rest()
            .split(['\t', '\n'])
            .next()
            .unwrap_or("")
            .trim_end();
        !cell.ends_with('"')
            && cell.matches('"').count().is_multiple_of(2)
            && cell[1..].replace("\"\"", "").contains('"')
    }

    fn is_at_comment(&self) -> bool {
        let rest = self.rest();
        match self.comment_lines {
            CommentLines::None => false,
            CommentLines::MarkedButHashtags if self.hashtag_row(rest).is_some() => false,
            _ => !SPREADSHEET_ERRORS
                .iter()
                .any(|error| rest.starts_with(error)),
        }
    }

    /// The first two cells of the first line of `text`, without regard to quotes.
    pub fn first_two_cells<'t>(&self, text: &'t str) -> Option<[&'t str; 2]> {
        let separates = |character: char| match self.separator {
            Separator::Space => character.is_ascii_whitespace(),
            Separator::Byte(byte) => character == char::from(byte),
        };
        let mut cells = text
            .lines()
            .next()?
            .split(separates)
            .map(str::trim)
            .filter(|cell| !cell.is_empty());
        Some([cells.next()?, cells.next()?])
    }

    /// The same, if the first is a hashtag.
    pub fn hashtag_row<'t>(&self, text: &'t str) -> Option<[&'t str; 2]> {
        self.first_two_cells(text)
            .filter(|[first, _]| is_hashtag(first))
    }

    fn text_after_quote(&self) -> Error {
        Error::at(
            self.line,
            "text follows a closing quote; a quote inside a name is written twice",
        )
    }

    #[inline]
    fn push(&self, row: &mut Row<'a>, cell: Cow<'a, str>) -> Parsed<()> {
        if row.cells.len() == COLUMNS {
            return Err(Error::at(
                self.line,
                format!("the row has more than the limit of {COLUMNS} columns"),
            ));
        }
        room::ensure_doubling(row.cells.len(), size_of::<Cow<str>>())?;
        row.cells.push(cell);
        Ok(())
    }

    /// The end of the text ends a line too.
    #[inline]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(b'\n')
    }

    #[inline]
    fn skip_padding(&mut self) {
        while matches!(self.peek(), b' ' | b'\t' | b'\r' | b'\x0c')
            && Separator::Byte(self.peek()) != self.separator
        {
            self.at += 1;
        }
    }

    fn rest_of_line(&mut self) -> &'a str {
        self.take_until(|byte| byte == b'\n')
    }

    #[inline]
    fn take_until(&mut self, stops: impl Fn(u8) -> bool) -> &'a str {
        let rest = &self.text[self.at..];
        let length = rest.bytes().position(stops).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }
}

/// `str::trim`, with a shortcut for the usual cell.
#[inline]
fn trimmed(cell: &str) -> &str {
    match cell.as_bytes() {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => cell,
        _ => cell.trim(),
    }
}

pub fn is_hashtag(cell: &str) -> bool {
    cell.strip_prefix('#')
        .is_some_and(|rest| rest.starts_with(|first: char| first.is_alphanumeric() || first == '_'))
}
