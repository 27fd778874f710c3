//! What a reader is given, and what it answers.

use std::cell::{Cell, OnceCell};

use crate::error::{Error, Parsed, quoted};
use crate::hint;
use crate::limits::{self, MEMORY_PER_VERTEX};
use crate::listing::Listing;
use crate::message;
use crate::notes::Notes;
use crate::numbering::Numbering;
use crate::options::{Format, ReadOptions};
use crate::syntax::lines::content_lines;
use crate::syntax::rows::{Row, Rows};
use crate::syntax::separator::{self, Expected};

/// How many rows or lines are looked at to judge a file.
pub const SAMPLE: usize = 1000;

/// All that is known of one format.
pub struct Reader {
    pub format: Format,
    /// How well the text fits the format, if it does at all. This must be quick on other formats.
    pub fit: fn(&Input) -> Option<Fit>,
    /// Reads the text, and holds it to all that it declares.
    pub read: fn(&Input) -> Parsed<Listing>,
    pub fields: Fields,
}

impl Reader {
    /// Refuses an option that chooses among what the format does not have.
    pub fn check_options(&self, options: &ReadOptions) -> Parsed<()> {
        let option = match self.fields {
            Fields::Fixed | Fields::Attributes if options.columns.is_some() => hint::COLUMNS,
            Fields::Fixed if options.weight.is_some() => hint::WEIGHT,
            _ => return Ok(()),
        };
        let cause = message![
            format!("{} has no columns to choose; drop ", self.format),
            option
        ];
        // Only these are tables too, if their marks are ignored.
        Err(Error::new(match self.format.name() {
            "konect" | "sif" | "matrix" => {
                message![cause, ", or pass ", hint::INPUT_FORMAT.with("edges")]
            }
            _ => cause,
        }))
    }

    pub fn has_suffix(&self, suffix: &str) -> bool {
        self.format.name() == suffix || self.format.aliases().contains(&suffix)
    }
}

/// What the options for columns and weights can choose among in a format.
#[derive(Clone, Copy, PartialEq)]
pub enum Fields {
    Fixed,
    Attributes,
    Columns,
}

#[derive(Clone, Copy)]
pub struct Fit {
    pub strength: Strength,
    /// A clause that says why, such as "it has the Matrix Market banner".
    pub reason: &'static str,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Strength {
    /// The text can be read so, but no better than as a plain list of edges.
    Possible,
    /// Its counts, its headings or the places of its names speak for the format.
    Likely,
    /// It has a mark that no other format has.
    Marked,
}

impl Fit {
    pub fn possible(reason: &'static str) -> Self {
        Self {
            strength: Strength::Possible,
            reason,
        }
    }

    pub fn likely(reason: &'static str) -> Self {
        Self {
            strength: Strength::Likely,
            reason,
        }
    }

    pub fn marked(reason: &'static str) -> Self {
        Self {
            strength: Strength::Marked,
            reason,
        }
    }
}

/// Where a text comes from.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    File,
    Workbook,
    /// Records or an array, whose format says whether the first row is a header.
    Cells,
}

/// A file's text, with the options for reading it.
pub struct Input<'a> {
    pub text: &'a str,
    pub options: &'a ReadOptions,
    pub origin: Origin,
    /// The end of the file's name, in lower case and without those of containers.
    pub suffix: &'a str,
    table: OnceCell<(Rows<'a>, Parsed<Vec<Row<'a>>>)>,
    part_is_used: Cell<bool>,
}

impl<'a> Input<'a> {
    pub fn new(text: &'a str, options: &'a ReadOptions, origin: Origin) -> Self {
        Self {
            text,
            options,
            origin,
            suffix: "",
            table: OnceCell::new(),
            part_is_used: Cell::new(false),
        }
    }

    /// Whether the text was written here, with tabs between its cells.
    pub fn is_sheet(&self) -> bool {
        self.origin != Origin::File
    }

    pub fn listing(&self) -> Listing {
        Listing::new(self.options)
    }

    pub fn numbering(&self) -> Numbering {
        Numbering::new(self.text.len(), self.options.memory)
    }

    /// Holds the number of vertices that a header declares to the limits.
    pub fn declared_vertices(&self, count: usize, line: usize) -> Parsed<usize> {
        limits::check_declared(count, self.text.len())
            .map_err(|error| Error::at(line, error.message()))?;
        limits::check_count(count, self.options.memory, MEMORY_PER_VERTEX, "vertices")
            .map(|()| count)
    }

    /// Whether the format is judged by content, so that a reader must stop at a doubt.
    pub fn is_guessed(&self) -> bool {
        self.options.format.is_none()
    }

    /// The text from its first line that is neither blank nor a comment, and that line's number.
    pub fn content(&self) -> (&'a str, usize) {
        content_lines(self.text).next().map_or(("", 1), |line| {
            (
                &self.text[line.text.as_ptr().addr() - self.text.as_ptr().addr()..],
                line.number,
            )
        })
    }

    /// The text as rows of cells, from its start.
    pub fn rows(&self) -> Rows<'a> {
        self.table().0.clone()
    }

    /// The first of the rows.
    pub fn sample(&self) -> Parsed<&[Row<'a>]> {
        self.table().1.as_deref().map_err(Error::clone)
    }

    /// The index of the one to read, among `count` graphs or matrices that follow one another.
    pub fn choose(&self, count: usize, things: &str, notes: &mut Notes) -> Parsed<usize> {
        self.part_is_used.set(true);
        let part = self.options.part.as_deref();
        match part.map(str::parse::<usize>) {
            None if count <= 1 => Ok(0),
            None => Err(Error::new(message![
                format!("the file holds {count} {things}; choose one with "),
                hint::PART,
                ", by its number from 1"
            ])),
            Some(Ok(number)) if (1..=count).contains(&number) => {
                notes.push(format!("of the {count} {things}, number {number} is read"));
                Ok(number - 1)
            }
            Some(_) => Err(Error::new(message![
                format!(
                    "the file has no part {}; give ",
                    quoted(part.unwrap_or_default())
                ),
                hint::PART,
                format!(" a number from 1 to {count}")
            ])),
        }
    }

    /// A part that was asked for, though the format has none to choose.
    pub fn unused_part(&self) -> Option<&str> {
        self.options
            .part
            .as_deref()
            .filter(|_| !self.part_is_used.get())
    }

    fn table(&self) -> &(Rows<'a>, Parsed<Vec<Row<'a>>>) {
        self.table.get_or_init(|| {
            let expected = match self.options.format.map(Format::name) {
                _ if self.is_sheet() => Expected::Tab,
                Some("tsv") => Expected::Tab,
                Some("csv") => Expected::Delimiter,
                _ => Expected::Any,
            };
            let rows = separator::rows(self.text, expected, self.options.comments);
            let sample = rows.sample(SAMPLE);
            (rows, sample)
        })
    }
}
