//! The options that say how to read a file.

use std::fmt;

use clap::ValueEnum;
use encoding_rs::Encoding;

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Reading the graph")]
pub struct ReadOptions {
    /// Read edges as arcs, from the first vertex to the second
    #[arg(long, conflicts_with = "undirected")]
    pub directed: bool,

    /// Ignore the direction that the file states
    #[arg(long)]
    pub undirected: bool,

    /// The file's format [default: recognized by content]
    #[arg(long, value_name = "NAME", ignore_case = true)]
    pub input_format: Option<Format>,

    /// The two columns that hold an edge's ends, by name or by number from 1
    #[arg(long, value_name = "A,B", value_parser = two_columns)]
    pub columns: Option<[String; 2]>,

    /// The column or attribute that holds an edge's weight
    #[arg(long, value_name = "NAME")]
    pub weight: Option<String>,

    /// The table's first row names its columns
    #[arg(long, conflicts_with = "no_header")]
    pub header: bool,

    /// The table's first row is an edge
    #[arg(long)]
    pub no_header: bool,

    /// The encoding of a file that marks none, such as windows-1251 or shift_jis
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,

    /// The decimal mark of weights; the other mark may then separate thousands
    #[arg(long, value_name = "MARK")]
    pub decimal_mark: Option<DecimalMark>,

    /// Round weights to this many decimal places
    #[arg(long, value_name = "PLACES")]
    pub round_weights: Option<u8>,

    /// The weight of an edge that is listed more than once [default: greatest with --heaviest, else least]
    #[arg(long, value_name = "RULE")]
    pub repeats: Option<Repeats>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    #[value(aliases = ["edge-list", "edgelist"])]
    Edges,
    Snap,
    Csv,
    Tsv,
    Metis,
    Fascia,
    #[value(aliases = ["matrixmarket", "matrix market", "mtx"])]
    MatrixMarket,
    Dimacs,
    Pajek,
    Gml,
    Graphml,
    Sif,
    Konect,
    Alist,
}

impl fmt::Display for Format {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Edges => "edge list",
            Self::Snap => "SNAP",
            Self::Csv => "CSV",
            Self::Tsv => "TSV",
            Self::Metis => "METIS",
            Self::Fascia => "FASCIA",
            Self::MatrixMarket => "Matrix Market",
            Self::Dimacs => "DIMACS",
            Self::Pajek => "Pajek",
            Self::Gml => "GML",
            Self::Graphml => "GraphML",
            Self::Sif => "SIF",
            Self::Konect => "KONECT",
            Self::Alist => "alist",
        })
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum DecimalMark {
    Point,
    Comma,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Repeats {
    Least,
    Greatest,
    Sum,
}

fn two_columns(text: &str) -> Result<[String; 2], &'static str> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [first, second] if first != second && !first.is_empty() && !second.is_empty() => {
            Ok([first.into(), second.into()])
        }
        _ => Err("expected two different columns, such as 2,3 or from,to"),
    }
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    let label = match label.to_ascii_lowercase().as_str() {
        "latin-1" => "latin1",
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "cp950" => "big5",
        _ => label,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as utf-8, utf-16le, windows-1250, shift_jis or gbk")
}
