//! Reads graphs from files as people have them.
//!
//! Bytes become text (`text`), a format is recognized (`detect`) and read (`table`, `formats`) into
//! a `Listing`, and that becomes a simple graph (`simple`). A reader that has to choose says so in
//! a note, or stops with a fault that names the option which settles it.

mod color_table;
mod decimal;
mod detect;
mod fault;
mod formats;
mod labels;
mod limits;
mod lines;
mod listing;
mod names;
mod options;
mod simple;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod weights;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use evenhue_graph::{Direction, Extreme, OwnedGraph};

pub use self::color_table::ColorTable;
pub use self::decimal::{Decimal, is_number};
pub use self::fault::quoted;
use self::fault::{Fault, Parsed};
use self::listing::Way;
pub use self::names::Names;
use self::options::Repeats;
pub use self::options::{Format, ReadOptions};
use crate::failure::Result;
use crate::memory::{Bytes, default_limit};

/// What the edges' weights are wanted for.
#[derive(Clone, Copy)]
pub enum Weighing {
    Unused,
    /// To be shown, if the file has sound ones.
    IfAny,
    Needed(Extreme),
}

/// A graph, and all else that its file says.
pub struct GraphFile {
    pub graph: OwnedGraph,
    pub names: Names,
    pub labels: Option<Names>,
    /// The graph's weights are in units of 10^−`places`.
    pub places: i32,
    format: Format,
    pub loops: usize,
    repeats: usize,
    notes: Vec<String>,
}

impl GraphFile {
    /// Reads `path`, or standard input for `-`.
    pub fn read(
        path: &Path,
        options: &ReadOptions,
        weighing: Weighing,
        memory: Bytes,
    ) -> Result<Self> {
        let file = open(path).and_then(|source| Self::parse(source, options, weighing, memory));
        file.map_err(|fault| fault.in_file(&name(path)))
    }

    fn parse(
        source: impl Read,
        options: &ReadOptions,
        weighing: Weighing,
        memory: Bytes,
    ) -> Parsed<Self> {
        let mut notes = Vec::new();
        let (format, mut listing) =
            detect::parse(&read_text(source, options, memory, &mut notes)?, options)?;
        notes.append(&mut listing.notes);
        let direction = direction(&listing.ways, options, &mut notes);
        let weights = match (listing.weights.finish(), weighing) {
            (Err(fault), Weighing::Needed(_)) => return Err(fault),
            (weights, _) => weights.ok(),
        };
        let rule = match weighing {
            Weighing::Needed(Extreme::Heaviest) => Some(Repeats::Greatest),
            Weighing::Needed(_) | Weighing::IfAny if weights.is_some() => Some(Repeats::Least),
            _ => None,
        };
        let rule = rule.map(|usual| options.repeats.unwrap_or(usual));
        let places = weights.as_ref().map_or(0, |weights| weights.places);
        let weights = weights.map(|weights| weights.values);
        let edges = simple::Edges {
            vertices: listing.names.len(),
            ends: listing.edges,
            ways: &listing.ways,
            weights,
        };
        let simple = simple::simplify(edges, direction, rule)?;

        if let Some(source) = listing.weight_source.filter(|_| rule.is_some()) {
            notes.push(format!("weights come from {source}"));
        }
        if simple.conflicts > 0 {
            let outcome = match rule {
                None => "weights play no part here",
                Some(Repeats::Least) => "each keeps its least, unless --repeats says otherwise",
                Some(Repeats::Greatest) => {
                    "each keeps its greatest, unless --repeats says otherwise"
                }
                Some(Repeats::Sum) => "each gets their sum",
            };
            notes.push(format!(
                "edges repeated with different weights: {}; {outcome}",
                simple.conflicts
            ));
        }
        if listing.ways.is_empty() {
            notes.push("the file lists no edges".into());
        }
        let simple::Simple {
            graph,
            loops,
            repeats,
            ..
        } = simple;
        Ok(Self {
            graph,
            names: listing.names,
            labels: listing.labels,
            places,
            format,
            loops,
            repeats,
            notes,
        })
    }

    /// Takes the vertices' labels from the table at `path`.
    pub fn read_labels(&mut self, path: &Path, options: &ReadOptions, memory: Bytes) -> Result<()> {
        let labels = open(path)
            .and_then(|source| read_text(source, options, memory, &mut self.notes))
            .and_then(|text| labels::read(&text, &self.names, &mut self.notes));
        self.labels = Some(labels.map_err(|fault| fault.in_file(&name(path)))?);
        Ok(())
    }

    /// A weight of the graph, or a sum of them, as the file would write it.
    pub fn weight(&self, scaled: i64) -> Decimal {
        Decimal {
            digits: scaled.into(),
            places: self.places,
        }
    }

    /// The memory that the graph and its names hold.
    pub fn bytes(&self) -> u64 {
        let graph = self.graph.graph();
        let optional =
            graph.weights().map_or(0, size_of_val) + graph.labels().map_or(0, size_of_val);
        (size_of_val(graph.offsets())
            + size_of_val(graph.targets())
            + optional
            + self.names.bytes()) as u64
    }

    /// Says what was read from `path`, with a line for each note.
    pub fn report(&self, path: &Path) -> String {
        let graph = self.graph.graph();
        let direction = if graph.direction() == Direction::Directed {
            "directed"
        } else {
            "undirected"
        };
        let counted = |count, one, many| format!("{count} {}", if count == 1 { one } else { many });
        let notes: String = self
            .notes
            .iter()
            .map(|note| format!("\n  note: {note}"))
            .collect();
        format!(
            "{}: {}, {direction}, {}{}, {}; {} dropped, {} merged{notes}",
            name(path),
            self.format,
            counted(graph.vertex_count(), "vertex", "vertices"),
            if self.labels.is_some() {
                " with labels"
            } else {
                ""
            },
            counted(graph.edge_count(), "edge", "edges"),
            counted(self.loops, "loop", "loops"),
            counted(self.repeats, "repeat", "repeats"),
        )
    }
}

/// How messages refer to `path`.
pub fn name(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

/// The text of a file that is no graph, or of standard input for `-`. The error is its cause.
pub fn plain_text(path: &Path) -> std::result::Result<String, String> {
    let bytes = open(path).and_then(|source| text::read_bytes(source, default_limit()));
    let text = bytes.and_then(|bytes| text::decode(bytes, None, &mut Vec::new()));
    text.map_err(|fault| fault.cause)
}

fn open(path: &Path) -> Parsed<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    Ok(Box::new(File::open(path).map_err(|error| {
        Fault::new(format!("cannot open the file: {error}"))
    })?))
}

fn read_text(
    source: impl Read,
    options: &ReadOptions,
    memory: Bytes,
    notes: &mut Vec<String>,
) -> Parsed<String> {
    let bytes = text::read_bytes(source, memory)?;
    text::decode(bytes, options.encoding, notes)
}

fn direction(ways: &[Way], options: &ReadOptions, notes: &mut Vec<String>) -> Direction {
    if options.undirected || !(options.directed || ways.contains(&Way::One)) {
        return Direction::Undirected;
    }
    if ways.contains(&Way::Both) {
        notes.push("each undirected edge of the file becomes two opposite arcs".into());
    }
    Direction::Directed
}
