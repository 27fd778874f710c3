//! The GRAPH argument, with the options that say how to read it.

use std::path::{Path, PathBuf};

use clap::ValueHint;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use evenhue_files::{
    Bytes, DecimalMark, Encoding, Format, LoadedGraph, Missing, ReadOptions, Repeats, Weighing,
};
use evenhue_graph::Direction;

use crate::failure::Result;

const MARKS: [(&str, DecimalMark); 2] =
    [("point", DecimalMark::Point), ("comma", DecimalMark::Comma)];
const MISSING: [(&str, Missing); 2] = [("skip", Missing::Skip), ("keep", Missing::Keep)];
const RULES: [(&str, Repeats); 3] = [
    ("least", Repeats::Least),
    ("greatest", Repeats::Greatest),
    ("sum", Repeats::Sum),
];

#[derive(clap::Args)]
pub struct Source {
    /// The graph's file, or - for standard input
    #[arg(value_name = "GRAPH", value_hint = ValueHint::FilePath)]
    pub path: PathBuf,

    /// The most memory to use, such as 512M or 8G [default: 3/4 of what the machine allows]
    #[arg(long, value_name = "SIZE", alias = "memory-limit")]
    pub memory: Option<Bytes>,

    #[command(flatten)]
    reading: Reading,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Reading the graph")]
struct Reading {
    /// Read edges as arcs, from the first vertex to the second
    #[arg(long, conflicts_with = "undirected")]
    directed: bool,

    /// Ignore the direction that the file states
    #[arg(long)]
    undirected: bool,

    /// The file's format [default: recognized by content]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = formats())]
    input_format: Option<Format>,

    /// The two columns that hold an edge's ends, by name or by number from 1
    #[arg(long, value_name = "A,B", value_parser = two_columns)]
    columns: Option<[String; 2]>,

    /// The column or attribute that holds an edge's weight
    #[arg(long, value_name = "NAME")]
    weight: Option<String>,

    /// The table's first row names its columns
    #[arg(long, conflicts_with = "no_header")]
    header: bool,

    /// The table's first row is an edge
    #[arg(long)]
    no_header: bool,

    /// A table's lines that start with # or % are rows too
    #[arg(long)]
    no_comments: bool,

    /// Whether NA or - in place of an end leaves the row out, or names a vertex [default: by the other names]
    #[arg(long, value_name = "RULE", value_parser = choice(&MISSING))]
    missing: Option<Missing>,

    /// The two ends of an edge are different kinds of vertices, so that user 1 is not movie 1
    #[arg(long, conflicts_with = "one_mode")]
    two_mode: bool,

    /// Both ends of an edge are the same kind of vertex, whatever the headings say
    #[arg(long)]
    one_mode: bool,

    /// Which file of an archive, sheet of a workbook or graph of a file to read, by name or by number from 1
    #[arg(long, value_name = "NAME")]
    part: Option<String>,

    /// The encoding of a file that marks none, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME")]
    encoding: Option<Encoding>,

    /// The decimal mark of weights; the other mark may then separate thousands
    #[arg(long, value_name = "MARK", value_parser = choice(&MARKS))]
    decimal_mark: Option<DecimalMark>,

    /// Round weights to this many decimal places
    #[arg(long, value_name = "PLACES")]
    round_weights: Option<u8>,

    /// The weight of an edge that is listed more than once [default: greatest with --heaviest, else least]
    #[arg(long, value_name = "RULE", value_parser = choice(&RULES))]
    repeats: Option<Repeats>,
}

impl Source {
    /// The memory limit of a process that runs alone.
    pub fn memory(&self) -> Bytes {
        self.memory.unwrap_or_else(Bytes::default_limit)
    }

    pub fn is_standard_input(&self) -> bool {
        self.path == Path::new("-")
    }

    /// How messages refer to the file.
    pub fn name(&self) -> String {
        evenhue_files::file_name(&self.path)
    }

    pub fn options(&self, weighing: Weighing, memory: Bytes) -> ReadOptions {
        let reading = &self.reading;
        let mut options = ReadOptions::default();
        options.direction = reading
            .directed
            .then_some(Direction::Directed)
            .or(reading.undirected.then_some(Direction::Undirected));
        options.format = reading.input_format;
        options.columns = reading.columns.clone();
        options.weight = reading.weight.clone();
        options.header = (reading.header || reading.no_header).then_some(reading.header);
        options.comments = reading.no_comments.then_some(false);
        options.missing = reading.missing;
        options.two_mode = (reading.two_mode || reading.one_mode).then_some(reading.two_mode);
        options.part = reading.part.clone();
        options.encoding = reading.encoding;
        options.decimal_mark = reading.decimal_mark;
        options.round_weights = reading.round_weights;
        options.repeats = reading.repeats;
        options.weighing = weighing;
        options.memory = Some(memory);
        options
    }

    pub fn read(&self, weighing: Weighing, memory: Bytes) -> Result<LoadedGraph> {
        Ok(LoadedGraph::read(
            &self.path,
            &self.options(weighing, memory),
        )?)
    }
}

/// Parses the name of a format, and lists the names for the help and for completions.
pub fn formats() -> impl TypedValueParser<Value = Format> {
    let values =
        Format::all().map(|format| PossibleValue::new(format.name()).aliases(format.aliases()));
    PossibleValuesParser::new(values).try_map(|name| name.parse::<Format>())
}

fn choice<T: Copy + Send + Sync>(
    choices: &'static [(&'static str, T)],
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|choice| choice.0)).try_map(move |name| {
        let chosen = choices.iter().find(|choice| choice.0 == name);
        chosen.map(|choice| choice.1).ok_or("no such choice")
    })
}

fn two_columns(text: &str) -> std::result::Result<[String; 2], &'static str> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [first, second] if first != second && !first.is_empty() && !second.is_empty() => {
            Ok([first.into(), second.into()])
        }
        _ => Err("expected two different columns, such as 2,3 or from,to"),
    }
}
