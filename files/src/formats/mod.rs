//! A reader for each format. To add one, write its file and put its `READER` in the list.

mod adjacency_list;
mod alist;
pub mod binary;
mod counted;
mod dimacs;
mod dot;
mod fascia;
mod gdf;
mod gexf;
mod gml;
mod graph6;
mod graphml;
mod json;
mod konect;
mod lad;
pub mod matrix;
mod matrix_market;
mod metis;
mod multiline;
mod pajek;
mod python;
mod sheet;
mod sif;
mod sizes;
pub mod table;
mod tntp;
mod transposed;
mod tve;
mod ucinet;

use std::str::FromStr;

use crate::error::Error;
use crate::input::Reader;
use crate::options::Format;

/// The first mark that is found decides, and of several errors the first is reported.
pub const READERS: &[Reader] = &[
    graphml::READER,
    gexf::READER,
    matrix_market::READER,
    konect::READER,
    pajek::READER,
    dimacs::READER,
    gml::READER,
    dot::READER,
    gdf::READER,
    ucinet::READER,
    tntp::READER,
    json::CX,
    json::NEO4J,
    json::READER,
    python::READER,
    tve::READER,
    alist::READER,
    table::SNAP,
    matrix::READER,
    graph6::GRAPH6,
    graph6::SPARSE6,
    lad::READER,
    fascia::READER,
    metis::READER,
    sizes::READER,
    counted::READER,
    transposed::READER,
    adjacency_list::READER,
    multiline::READER,
    sif::READER,
    table::EDGES,
    table::CSV,
    table::TSV,
    table::XLSX,
    binary::NPY,
    binary::NPZ,
    binary::PARQUET,
];

impl Format {
    /// Every format that can be read.
    pub fn all() -> impl Iterator<Item = Self> {
        READERS.iter().map(|reader| reader.format)
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let is_named = |format: &Self| {
            format
                .aliases()
                .iter()
                .chain([&format.name()])
                .any(|known| known.eq_ignore_ascii_case(name))
        };
        Self::all().find(is_named).ok_or_else(|| {
            let names: Vec<_> = Self::all().map(Self::name).collect();
            Error::new(format!("expected one of the formats {}", names.join(", ")))
        })
    }
}
