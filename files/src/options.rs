//! The options that say how to read a file.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use evenhue_graph::{Direction, Extreme, Interrupt};

use crate::error::Error;
use crate::memory::Bytes;

/// How to read a graph. By default, the file's content decides everything.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// Overrules the direction that the file states.
    pub direction: Option<Direction>,
    /// The file's format.
    pub format: Option<Format>,
    /// The two columns that hold an edge's ends, by name or by number from 1.
    pub columns: Option<[String; 2]>,
    /// The column or attribute that holds an edge's weight.
    pub weight: Option<String>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// Whether a table's lines that start with `#` or `%` are comments.
    pub comments: Option<bool>,
    /// What a cell such as `NA` means where the end of an edge belongs.
    pub missing: Option<Missing>,
    /// Whether the first and second ends of edges are separate sets of vertices, even where their
    /// names are the same.
    pub two_mode: Option<bool>,
    /// Which file of an archive, sheet of a workbook or graph of a file to read, by name or by number from 1.
    pub part: Option<String>,
    /// The encoding of a file that marks none.
    pub encoding: Option<Encoding>,
    /// The decimal mark of weights. The other mark may then separate thousands.
    pub decimal_mark: Option<DecimalMark>,
    /// Rounds weights to this many decimal places.
    pub round_weights: Option<u8>,
    /// The weight of an edge that is listed more than once. By default it is the greatest when the
    /// heaviest copies are wanted, and the least otherwise.
    pub repeats: Option<Repeats>,
    /// What the weights are wanted for.
    pub weighing: Weighing,
    /// The attributes of edges to keep. SIF's kinds are `label`, and a column with no heading goes
    /// by its number from 1.
    pub edge_attributes: Vec<String>,
    /// The attributes of vertices to keep. With any, a table of labels may give a vertex several.
    pub vertex_attributes: Vec<String>,
    /// The most memory to use. The default is [`Bytes::default_limit`].
    pub memory: Option<Bytes>,
    /// Ends the reading with an error, if another thread raises it.
    pub interrupt: Arc<Interrupt>,
}

/// What the edges' weights are wanted for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Weighing {
    /// The graph gets no weights.
    #[default]
    Unused,
    /// The graph gets weights if the file has sound ones.
    IfAny,
    /// The lightest or heaviest copies are wanted, so a missing weight is an error.
    Needed(Extreme),
}

/// A format of graph files. It is parsed from its name, and displayed as people call it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    title: &'static str,
    names: &'static [&'static str],
}

impl Format {
    /// The first of the `names` is the usual one.
    pub(crate) const fn new(title: &'static str, names: &'static [&'static str]) -> Self {
        Self { title, names }
    }

    /// The name by which options choose the format.
    pub fn name(self) -> &'static str {
        self.names[0]
    }

    /// Other names that are accepted.
    pub fn aliases(self) -> &'static [&'static str] {
        &self.names[1..]
    }
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.title)
    }
}

/// What to do with a cell such as `NA` or `-` where the end of an edge belongs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Missing {
    /// The row is no edge. An empty cell counts too.
    Skip,
    /// The cell names a vertex.
    Keep,
}

/// What separates the whole part of a number from its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    /// 1,234.5
    Point,
    /// 1.234,5
    Comma,
}

/// Which weight an edge gets when it is listed more than once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repeats {
    /// The least of its weights.
    Least,
    /// The greatest of its weights.
    Greatest,
    /// The sum of its weights.
    Sum,
}

/// A text encoding. It is parsed from any label of the WHATWG Encoding Standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(label: &str) -> Result<Self, Error> {
        let label = match label.to_ascii_lowercase().as_str() {
            "latin-1" => "latin1",
            "cp932" => "shift_jis",
            "cp936" => "gbk",
            "cp949" => "euc-kr",
            "cp950" => "big5",
            _ => label,
        };
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
            .map(Self)
            .ok_or_else(|| {
                Error::new(
                    "expected a name such as utf-8, utf-16le, windows-1250, shift_jis or gbk",
                )
            })
    }
}
