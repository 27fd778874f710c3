//! A graph with its names, and notes on how it was read.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use evenhue_graph::{Direction, Extreme, Graph, OwnedGraph};

use crate::decimal::Decimal;
use crate::error::{Error, Parsed};
use crate::listing::{Listing, Way};
use crate::memory::Bytes;
use crate::names::{Names, composed};
use crate::options::{Format, ReadOptions, Repeats, Weighing};
use crate::scale::Weights;
use crate::simple::{Edges, Simple};
use crate::{detect, labels, text};

/// A simple graph, and all else that its source says.
#[derive(Clone, Debug)]
pub struct LoadedGraph {
    pub(crate) graph: OwnedGraph,
    pub(crate) names: Names,
    labels: Option<Names>,
    places: i32,
    pub(crate) format: Option<Format>,
    loops: usize,
    repeats: usize,
    pub(crate) notes: Vec<String>,
}

impl LoadedGraph {
    /// Reads the file at `path`, or standard input for `-`.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, Error> {
        let loaded = open(path).and_then(|source| Self::parse(source, options));
        loaded.map_err(|error| error.in_file(file_name(path)))
    }

    /// Reads the bytes of a file from `source`.
    pub fn from_reader(source: impl Read, options: &ReadOptions) -> Result<Self, Error> {
        Self::parse(Box::new(source), options)
    }

    fn parse(source: Box<dyn Read + '_>, options: &ReadOptions) -> Parsed<Self> {
        let mut notes = Vec::new();
        let (format, mut listing) = detect::parse(&decode(source, options, &mut notes)?, options)?;
        listing.notes.splice(..0, notes);
        Self::from_listing(listing, Some(format), options)
    }

    pub(crate) fn from_listing(
        listing: Listing,
        format: Option<Format>,
        options: &ReadOptions,
    ) -> Parsed<Self> {
        let mut notes = listing.notes;
        let ways = if listing.ways.is_empty() {
            &[listing.way_if_empty][..]
        } else {
            &listing.ways
        };
        let direction = direction(ways, options, &mut notes);
        let has_weights = !listing.weights.is_empty();
        let weights = match (listing.weights.finish(), options.weighing) {
            (Err(error), Weighing::Needed(_)) => return Err(error),
            (weights, _) => weights.ok(),
        };
        let rule = match options.weighing {
            Weighing::Needed(Extreme::Heaviest) => Some(Repeats::Greatest),
            Weighing::Needed(_) | Weighing::IfAny if weights.is_some() => Some(Repeats::Least),
            _ => None,
        };
        let rule = rule.map(|usual| options.repeats.unwrap_or(usual));
        match listing.weight_source {
            Some(source) if rule.is_some() => notes.push(format!("weights come from {source}")),
            Some(source) if has_weights => notes.push(format!("{source} is not used")),
            _ => {}
        }
        if let Some(zeros @ 1..) = weights.as_ref().map(Weights::zeros) {
            notes.push(format!(
                "edges of weight 0, which are edges all the same: {zeros}"
            ));
        }
        if listing.edges.is_empty() && format.is_some() {
            notes.push("the file lists no edges".into());
        }
        let edges = Edges {
            vertices: listing.names.len(),
            ends: listing.edges,
            ways: &listing.ways,
            direction,
        };
        let Simple {
            graph,
            places,
            loops,
            repeats,
        } = edges.simplify(weights, rule, &mut notes)?;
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

    /// Takes the vertices' labels from the table at `path`, which has a vertex and its label on each row.
    pub fn read_labels(&mut self, path: &Path, options: &ReadOptions) -> Result<(), Error> {
        let labels = open(path)
            .and_then(|source| decode(source, options, &mut self.notes))
            .and_then(|text| labels::read(&text, &self.names, &mut self.notes));
        self.labels = Some(labels.map_err(|error| error.in_file(file_name(path)))?);
        Ok(())
    }

    /// Labels the graph for a pattern whose vertices have the labels `wanted`, and gives the
    /// numbers for [`Pattern::with_labels`](evenhue_graph::Pattern::with_labels). The wanted labels
    /// are numbered from 1, and every other label is 0.
    pub fn select_labels(mut self, wanted: &Names) -> Result<(Self, Vec<u32>), Error> {
        let labels = self
            .labels
            .as_ref()
            .ok_or_else(|| Error::new("the pattern has labels and the graph has none"))?;
        let numbers: HashMap<_, _> = wanted.iter().map(composed).zip(1..).collect();
        let numbered = |labels: &Names| -> Vec<u32> {
            labels
                .iter()
                .map(|label| numbers.get(&composed(label)).copied().unwrap_or(0))
                .collect()
        };
        self.graph = self
            .graph
            .with_labels(numbered(labels))
            .map_err(Error::new)?;
        Ok((self, numbered(wanted)))
    }

    /// Borrows the graph, at no cost.
    pub fn graph(&self) -> Graph<'_> {
        self.graph.graph()
    }

    /// The source's name for each vertex.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// A label for each vertex, if the source or [`read_labels`](Self::read_labels) gave any.
    pub fn labels(&self) -> Option<&Names> {
        self.labels.as_ref()
    }

    /// The format that was read. A graph that came from no file has none.
    pub fn format(&self) -> Option<Format> {
        self.format
    }

    /// How many loops were dropped.
    pub fn loops(&self) -> usize {
        self.loops
    }

    /// How many repeats of edges were merged.
    pub fn repeats(&self) -> usize {
        self.repeats
    }

    /// What was assumed or left unused, each with the option that overrules it.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The graph's weights are in units of 10^−`places`.
    pub fn places(&self) -> i32 {
        self.places
    }

    /// A weight of the graph, or a sum of them, as the file would write it.
    pub fn weight(&self, scaled: i64) -> Decimal {
        Decimal::new(scaled.into(), self.places)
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

    /// Says what was read from the source called `name`, with a line for each note.
    pub fn report(&self, name: &str) -> String {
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
            name,
            self.format
                .map_or("edges in memory".into(), |format| format.to_string()),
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
pub fn file_name(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

/// The text of a file that is no graph, or of standard input for `-`, unpacked and decoded as a
/// graph's would be.
pub fn read_text(path: &Path) -> Result<String, Error> {
    let text =
        open(path).and_then(|source| decode(source, &ReadOptions::default(), &mut Vec::new()));
    text.map_err(|error| error.in_file(file_name(path)))
}

fn open(path: &Path) -> Parsed<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    Ok(Box::new(File::open(path).map_err(Error::cannot_open)?))
}

fn decode(source: impl Read, options: &ReadOptions, notes: &mut Vec<String>) -> Parsed<String> {
    let bytes = text::read_bytes(source, options.memory.unwrap_or_else(Bytes::default_limit))?;
    text::decode(bytes, options.encoding.map(|encoding| encoding.0), notes)
}

fn direction(ways: &[Way], options: &ReadOptions, notes: &mut Vec<String>) -> Direction {
    if options
        .direction
        .map_or(!ways.contains(&Way::One), |given| {
            given == Direction::Undirected
        })
    {
        return Direction::Undirected;
    }
    if ways.contains(&Way::Both) {
        notes.push("each undirected edge becomes two opposite arcs".into());
    }
    Direction::Directed
}
