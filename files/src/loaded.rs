//! A graph with its names, and notes on how it was read.

use std::collections::HashMap;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use evenhue_graph::{Direction, Extreme, Graph, OwnedGraph};

use crate::attribute_table::AttributeTable;
use crate::decimal::Decimal;
use crate::detect::{self, Reading};
use crate::error::{Error, Parsed};
use crate::formats::binary;
use crate::hint::{self, Message};
use crate::input::{Input, Origin};
use crate::listing::{Listing, Way};
use crate::message;
use crate::names::{Names, composed};
use crate::notes::Notes;
use crate::options::{Format, ReadOptions, Repeats, Weighing};
use crate::scale::Weights;
use crate::simple::{Edges, Simple};
use crate::unpack::{self, Content, Unpacked};
use crate::{labels, limits, misread, room, text};

/// A simple graph, and all else that its source says.
#[derive(Clone, Debug)]
pub struct LoadedGraph {
    pub(crate) graph: OwnedGraph,
    pub(crate) names: Names,
    ids: Option<Names>,
    labels: Option<Names>,
    sides: Vec<bool>,
    edge_attributes: AttributeTable,
    vertex_attributes: AttributeTable,
    /// The ends of each listed edge and whether it goes both ways, if attributes of edges are kept.
    rows: Vec<([u32; 2], bool)>,
    places: i32,
    pub(crate) format: Option<Format>,
    loops: usize,
    repeats: usize,
    reasons: Vec<String>,
    messages: Notes,
    /// The same notes, as the command spells them.
    pub(crate) notes: Vec<String>,
}

impl LoadedGraph {
    /// Reads the file at `path`, or standard input for `-`.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, Error> {
        let loaded =
            open(path).and_then(|mut source| Self::parse(&mut source, &file_name(path), options));
        loaded.map_err(|error| error.in_file(file_name(path)))
    }

    /// Reads the bytes of a file from `source`.
    pub fn from_reader(mut source: impl Read, options: &ReadOptions) -> Result<Self, Error> {
        Self::parse(&mut source, "", options)
    }

    fn parse(source: &mut dyn Read, name: &str, options: &ReadOptions) -> Parsed<Self> {
        let (mut options, mut notes) = (options.clone(), Notes::default());
        room::watch(|| {
            let Reading {
                format,
                reason,
                mut listing,
            } = list(source, name, &mut options, &mut notes)?;
            listing.notes.0.splice(..0, notes.0);
            let mut loaded = Self::from_listing(listing, Some(format), &options)?;
            (loaded.reasons).insert(0, format!("the format is {format}, since {reason}"));
            Ok(loaded)
        })
    }

    pub(crate) fn from_listing(
        mut listing: Listing,
        format: Option<Format>,
        options: &ReadOptions,
    ) -> Parsed<Self> {
        room::settle();
        let sides = listing.sides();
        listing.drop_unweighted();
        let mut notes = listing.notes;
        let ways = if listing.ways.is_empty() {
            &[listing.way_if_empty][..]
        } else {
            &listing.ways
        };
        let (direction, reason) = direction(ways, options);
        if direction == Direction::Directed && listing.ways.contains(&Way::Both) {
            notes.push("each undirected edge becomes two opposite arcs");
        }
        let has_weights = !listing.weights.is_empty();
        let (weights, unsound) = match (listing.weights.finish(listing.fields), options.weighing) {
            (Err(error), Weighing::Needed(_)) => return Err(error),
            (Err(error), _) => (None, Some(error)),
            (Ok(weights), _) => (Some(weights), None),
        };
        let rule = match options.weighing {
            Weighing::Needed(Extreme::Heaviest) => Some(Repeats::Greatest),
            Weighing::Needed(_) | Weighing::IfAny if weights.is_some() => Some(Repeats::Least),
            _ => None,
        };
        let rule = rule.map(|usual| options.repeats.unwrap_or(usual));
        match listing.weight_source {
            Some(source) if rule.is_some() => notes.push(format!("weights come from {source}")),
            Some(source) if has_weights && options.weighing == Weighing::IfAny => {
                notes
                    .extend(unsound.map(|error| {
                        message![source, " gives no weights (", error.message(), ")"]
                    }));
            }
            Some(source) if has_weights => notes.push(format!("{source} is not used")),
            _ => {}
        }
        if let Some(zeros @ 1..) = weights.as_ref().map(Weights::zeros) {
            notes.push(format!(
                "edges of weight 0, which are edges all the same: {zeros}"
            ));
        }
        if listing.edges.is_empty() && format.is_some() {
            notes.push("the file lists no edges");
        }
        limits::check_interrupt(&options.interrupt)?;
        let mut rows = Vec::new();
        if listing.edge_attributes.is_wanted() {
            room::ensure(listing.edges.len() * 12)?;
            let goes_both_ways = |&way| way == Way::Both || direction == Direction::Undirected;
            rows.extend(
                (listing.edges.iter().copied()).zip(listing.ways.iter().map(goes_both_ways)),
            );
        }
        let edges = Edges {
            vertices: listing.names.len(),
            ends: listing.edges.into_iter().map(Into::into).collect(),
            ways: &listing.ways,
            direction,
        };
        let simple = edges.simplify(weights, rule, &mut notes)?;
        if let Some(fields) = listing.fields {
            notes.extend(misread::warning(&simple, fields)?);
        }
        let Simple {
            graph,
            places,
            loops,
            repeats,
        } = simple;
        Ok(Self {
            graph,
            names: listing.names,
            ids: listing.ids,
            labels: listing.labels,
            sides,
            edge_attributes: listing.edge_attributes,
            vertex_attributes: listing.vertex_attributes,
            rows,
            places,
            format,
            loops,
            repeats,
            reasons: vec![reason.to_string()],
            notes: notes.0.iter().map(Message::to_string).collect(),
            messages: notes,
        })
    }

    /// Takes the vertices' labels from the table at `path`, which has a vertex and its label on each
    /// row. Of its other columns, those that the options name are kept as attributes.
    pub fn read_labels(&mut self, path: &Path, options: &ReadOptions) -> Result<(), Error> {
        let mut attributes = AttributeTable::new(&options.vertex_attributes);
        let mut options = ReadOptions {
            encoding: options.encoding,
            memory: options.memory,
            interrupt: options.interrupt.clone(),
            ..ReadOptions::default()
        };
        let labels = room::watch(|| {
            let (text, origin) = read_plain(path, &mut options, &mut self.messages)?;
            // Vertices of the graph may start with #, and a comment names no vertex.
            options.comments = self
                .names
                .iter()
                .any(|name| name.starts_with('#'))
                .then_some(false);
            labels::read(
                Input::new(&text, &options, origin).rows(),
                &self.names,
                &mut attributes,
                &mut self.messages,
            )
        });
        self.notes = self.messages.0.iter().map(Message::to_string).collect();
        self.labels = Some(labels.map_err(|error| error.in_file(file_name(path)))?);
        self.vertex_attributes.overlay(attributes);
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
            .map_err(|error| Error::new(error.to_string()))?;
        Ok((self, numbered(wanted)))
    }

    /// Says which vertices are of the second mode, for a graph whose source could not.
    pub fn with_sides(mut self, sides: Vec<bool>) -> Result<Self, Error> {
        let cause = "the sides are not one for each vertex; give each its own";
        self.sides = (sides.len() == self.names.len())
            .then_some(sides)
            .ok_or_else(|| Error::new(cause))?;
        Ok(self)
    }

    /// Borrows the graph, at no cost.
    pub fn graph(&self) -> Graph<'_> {
        self.graph.graph()
    }

    /// The source's name for each vertex.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The same, but with a file's serial ids where its labels have taken their place.
    pub fn ids(&self) -> &Names {
        self.ids.as_ref().unwrap_or(&self.names)
    }

    /// A label for each vertex, if the source or [`read_labels`](Self::read_labels) gave any.
    pub fn labels(&self) -> Option<&Names> {
        self.labels.as_ref()
    }

    /// For two-mode data, whether each vertex is of the second mode. For other data, nothing.
    pub fn sides(&self) -> &[bool] {
        &self.sides
    }

    /// The attributes of vertices that the options asked to keep.
    pub fn vertex_attributes(&self) -> &AttributeTable {
        &self.vertex_attributes
    }

    /// The attributes of edges that the options asked to keep. Repeats of an edge each have their own.
    pub fn edge_attributes(&self) -> &AttributeTable {
        &self.edge_attributes
    }

    /// If attributes of edges were asked for, each row of the source's edges with its ends, in order.
    /// A row that goes both ways comes once for each.
    pub fn listed_arcs(&self) -> impl Iterator<Item = (u32, [u32; 2])> {
        (0..)
            .zip(&self.rows)
            .flat_map(|(row, &([from, to], goes_both_ways))| {
                [(row, [from, to]), (row, [to, from])]
                    .into_iter()
                    .take(1 + usize::from(goes_both_ways))
            })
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

    /// Why the graph has its format and its direction.
    pub fn reasons(&self) -> &[String] {
        &self.reasons
    }

    /// What was assumed or left unused, each with the option that overrules it.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// The same notes, with the options that they name as data.
    pub fn note_messages(&self) -> &[Message] {
        &self.messages.0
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
            + size_of_val(&self.rows[..])
            + self.edge_attributes.bytes()
            + self.vertex_attributes.bytes()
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
    let text = room::watch(|| read_plain(path, &mut ReadOptions::default(), &mut Notes::default()));
    text.map(|(text, _)| text)
        .map_err(|error| error.in_file(file_name(path)))
}

pub(crate) fn open(path: &Path) -> Parsed<Box<dyn Read>> {
    if path == Path::new("-") {
        return Ok(Box::new(io::stdin().lock()));
    }
    Ok(Box::new(File::open(path).map_err(Error::cannot_open)?))
}

/// Lists the edges of the file called `name`.
fn list(
    source: &mut dyn Read,
    name: &str,
    options: &mut ReadOptions,
    notes: &mut Notes,
) -> Parsed<Reading> {
    let Unpacked { content, member } = unpack::read(source, options, notes)?;
    if let Some(reading) = binary::read(&content, options)? {
        return detect::refuse_part(options.part.as_deref()).map(|()| reading);
    }
    let (text, origin) = decode(content, options, notes)?;
    let suffix = unpack::suffix(member.as_deref().unwrap_or(name));
    let mut input = Input::new(&text, options, origin);
    input.suffix = &suffix;
    detect::read(&input)
}

fn read_plain(
    path: &Path,
    options: &mut ReadOptions,
    notes: &mut Notes,
) -> Parsed<(String, Origin)> {
    decode(
        unpack::read(&mut open(path)?, options, notes)?.content,
        options,
        notes,
    )
}

pub(crate) fn decode(
    content: Content,
    options: &ReadOptions,
    notes: &mut Notes,
) -> Parsed<(String, Origin)> {
    let encoding = options.encoding.map(|encoding| encoding.0);
    match content {
        Content::Bytes(bytes) => Ok((text::decode(bytes, encoding, notes)?, Origin::File)),
        Content::Sheet(bytes) => Ok((text::decode(bytes, None, notes)?, Origin::Workbook)),
        Content::Sparse(_) => Err(Error::new(
            "the file is a sparse matrix, and text is needed here",
        )),
    }
}

/// The graph's direction, and the reason for it.
fn direction(ways: &[Way], options: &ReadOptions) -> (Direction, Message) {
    // Without an early exit, the scans run in vectors.
    let has = |wanted| {
        ways.iter()
            .fold(false, |found, &way| found | (way == wanted))
    };
    match options.direction {
        Some(Direction::Directed) => (
            Direction::Directed,
            message!["the graph is directed, since ", hint::DIRECTED, " says so"],
        ),
        Some(Direction::Undirected) => (
            Direction::Undirected,
            message![
                "the graph is undirected, since ",
                hint::UNDIRECTED,
                " says so"
            ],
        ),
        None if has(Way::One) => (
            Direction::Directed,
            message![
                "the graph is directed, since it has arcs; ",
                hint::UNDIRECTED,
                " ignores their direction"
            ],
        ),
        None if has(Way::Both) => (
            Direction::Undirected,
            "the graph is undirected, since its edges go both ways".into(),
        ),
        None => (
            Direction::Undirected,
            message![
                "the graph is assumed to be undirected, since no direction is stated; ",
                hint::DIRECTED,
                " reads each edge as an arc"
            ],
        ),
    }
}
