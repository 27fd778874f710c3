//! Many graphs from one source: a file of graph6, digraph6, sparse6 or t/v/e, or a TU data set.

mod tu;

use std::collections::HashMap;
use std::path::Path;

use evenhue_graph::{Direction, OwnedGraph};

use crate::error::{Error, Parsed};
use crate::formats::READERS;
use crate::input::{Input, Reader};
use crate::listing::Way;
use crate::loaded::{self, LoadedGraph, file_name};
use crate::memory::Bytes;
use crate::names::{Names, composed};
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::syntax::lines::{Line, content_lines};
use crate::{EdgeList, hint, limits, message, room, unpack};

/// About what a graph takes beside its vertices and edges.
const BYTES_PER_GRAPH: usize = 512;

/// Simple graphs of one direction, whose labels are numbered alike.
#[derive(Clone, Debug, Default)]
pub struct Collection {
    graphs: Vec<OwnedGraph>,
    names: Vec<Names>,
    labels: Names,
    numbers: HashMap<String, u32>,
    format: String,
    loops: usize,
    repeats: usize,
    notes: Vec<hint::Message>,
    bytes: usize,
}

impl Collection {
    /// Reads the file at `path`, or standard input for `-`. A TU data set is named by its folder,
    /// its archive, or its file of edges.
    pub fn read(path: &Path, options: &ReadOptions) -> Result<Self, Error> {
        let mut options = options.clone();
        options.memory.get_or_insert_with(Bytes::default_limit);
        room::watch(|| Self::parse(path, &options)).map_err(|error| error.in_file(file_name(path)))
    }

    fn parse(path: &Path, options: &ReadOptions) -> Parsed<Self> {
        if options.two_mode == Some(true) {
            return Err(Error::new(message![
                "many graphs have no two modes; drop ",
                hint::TWO_MODE
            ]));
        }
        let (path, mut own, mut notes) = (tu::edges_in(path)?, options.clone(), Notes::default());
        let unpacked = unpack::read(&mut loaded::open(&path)?, &mut own, &mut notes)?;
        let (text, origin) = loaded::decode(unpacked.content, &own, &mut notes)?;
        crate::detect::refuse_part(own.part.as_deref())?;
        let mut collection = Self::default();
        if options.format.is_none()
            && let Some(files) = tu::Files::of(&path, unpacked.member.as_deref())
        {
            return files
                .read(&text, &own, &mut collection)
                .map(|()| collection);
        }
        let reader = choose(&Input::new(&text, &own, origin))?;
        reader.check_options(&own)?;
        for (first, part) in parts(&text, reader.format.name() == "tve") {
            let listing = (reader.read)(&Input::new(part, &own, origin)).map_err(|mut error| {
                error.line = Some(first.number + error.line.unwrap_or(1) - 1);
                error
            });
            let number = collection.graphs.len() + 1;
            let added = listing.and_then(|listing| {
                // Graphs of one file have the same kinds of notes, so one graph's are enough.
                if collection.notes.is_empty() {
                    collection.notes = listing.notes.0;
                }
                let way = listing
                    .ways
                    .first()
                    .copied()
                    .unwrap_or(listing.way_if_empty);
                let direction = own.direction.unwrap_or(match way {
                    Way::One => Direction::Directed,
                    _ => Direction::Undirected,
                });
                let mut edges = Vec::from_iter(listing.edges.iter().map(|&[from, to]| (from, to)));
                if way == Way::Both && direction == Direction::Directed {
                    edges.extend(listing.edges.iter().map(|&[from, to]| (to, from)));
                }
                let labels = listing.labels.as_ref().map(Names::iter);
                collection.push(listing.names.len(), &edges, direction, labels)?;
                collection.name_last(listing.names, &own)
            });
            let place = || {
                format!(
                    " (in graph {number}, which starts on line {})",
                    first.number
                )
            };
            added.map_err(|error| error.and(place()))?;
        }
        collection.format = reader.format.to_string();
        collection.notes.extend(notes.0);
        Ok(collection)
    }

    /// Adds a graph. Its loops are dropped and its repeats merged.
    pub fn push<'a>(
        &mut self,
        vertices: usize,
        edges: &[(u32, u32)],
        direction: Direction,
        labels: Option<impl Iterator<Item = &'a str>>,
    ) -> Result<(), Error> {
        if !self.graphs.is_empty() && direction != self.direction() {
            let cause = "some of the graphs are directed and some are not; pass ";
            return Err(Error::new(message![
                cause,
                hint::DIRECTED,
                " or ",
                hint::UNDIRECTED
            ]));
        }
        let graph = OwnedGraph::from_edges(vertices, edges, direction).and_then(|graph| {
            let Some(labels) = labels else {
                return Ok(graph);
            };
            graph.with_labels(labels.map(|label| self.number(label)).collect())
        });
        let graph = graph.map_err(|error| Error::new(error.to_string()))?;
        let loops = edges.iter().filter(|(from, to)| from == to).count();
        self.loops += loops;
        self.repeats += edges.len() - loops - graph.graph().edge_count();
        self.bytes += BYTES_PER_GRAPH + 8 * (vertices + edges.len());
        self.graphs.push(graph);
        Ok(())
    }

    fn number(&mut self, label: &str) -> u32 {
        let label = composed(label);
        if let Some(&number) = self.numbers.get(&*label) {
            return number;
        }
        self.labels.push(&label);
        *self
            .numbers
            .entry(label.into_owned())
            .or_insert(self.labels.len() as u32 - 1)
    }

    /// Names the vertices of the graph that was added last, and keeps to the limits of a reading.
    fn name_last(&mut self, names: Names, options: &ReadOptions) -> Parsed<()> {
        self.bytes += names.bytes();
        self.names.push(names);
        if options
            .memory
            .is_some_and(|limit| 2 * self.bytes as u64 > limit.0)
        {
            return Err(Error::new(limits::beyond_memory(
                self.graphs.len() - 1,
                "graphs",
            )));
        }
        room::ensure_doubling(self.graphs.len(), self.bytes / self.graphs.len())?;
        limits::check_interrupt(&options.interrupt)
    }

    /// The graphs, in the source's order.
    pub fn graphs(&self) -> &[OwnedGraph] {
        &self.graphs
    }

    /// For each graph of a file, the names of its vertices.
    pub fn names(&self) -> &[Names] {
        &self.names
    }

    /// The label that each number stands for.
    pub fn labels(&self) -> &Names {
        &self.labels
    }

    /// Whether edges have a direction.
    pub fn direction(&self) -> Direction {
        (self.graphs.first()).map_or(Direction::Undirected, |it| it.graph().direction())
    }

    /// A graph without edges that has the same direction, and whose vertex i has label number i.
    /// What is made for one graph, such as a pattern with labels, can be made for this one.
    pub fn stand_in(&self) -> Result<LoadedGraph, Error> {
        let edges = EdgeList::new(self.labels.len(), Vec::new(), self.direction());
        match self.labels.is_empty() {
            true => edges.load(&ReadOptions::default()),
            false => (edges.with_labels(self.labels.clone())).load(&ReadOptions::default()),
        }
    }

    /// The memory that it holds.
    pub fn bytes(&self) -> u64 {
        self.bytes as u64
    }

    /// Whether edges were dropped or merged, or there are notes.
    pub fn has_remarks(&self) -> bool {
        self.loops + self.repeats + self.notes.len() > 0
    }

    /// Says what was read from the source called `name`, with a line for each note.
    pub fn report(&self, name: &str) -> hint::Message {
        let graphs = || self.graphs.iter().map(OwnedGraph::graph);
        let line = format!(
            "{name}: {}{}{}, graphs: {}, with {} vertices{} and {} edges in all; loops dropped: {}, repeats merged: {}",
            self.format,
            if self.format.is_empty() { "" } else { ", " },
            if self.direction() == Direction::Directed {
                "directed"
            } else {
                "undirected"
            },
            self.graphs.len(),
            graphs().map(|it| it.vertex_count()).sum::<usize>(),
            if self.labels.is_empty() {
                ""
            } else {
                " with labels"
            },
            graphs().map(|it| it.edge_count()).sum::<usize>(),
            self.loops,
            self.repeats,
        );
        (self.notes.iter()).fold(line.into(), |all: hint::Message, note| {
            message![all, "\n  note: ", note.clone()]
        })
    }
}

/// The reader of a format that holds many graphs.
fn choose(input: &Input) -> Parsed<&'static Reader> {
    // A damaged line must be named, so the first one alone decides.
    let first = content_lines(input.text)
        .next()
        .map_or("", |line| line.text);
    let first = Input::new(first, input.options, input.origin);
    let fits = |reader: &&Reader| match (reader.format.name(), input.options.format) {
        ("tve" | "graph6" | "sparse6", Some(format)) => format == reader.format,
        ("tve", None) => (reader.fit)(input).is_some(),
        ("graph6" | "sparse6", None) => (reader.fit)(&first).is_some(),
        _ => false,
    };
    (READERS.iter().find(fits)).ok_or_else(|| {
        Error::new("many graphs are read from graph6, digraph6, sparse6, t/v/e or a TU data set, and this is none of them")
    })
}

/// The first line and the text of each graph: a line, or in t/v/e all up to the next title.
fn parts(text: &str, has_titles: bool) -> impl Iterator<Item = (Line<'_>, &str)> {
    let offset = move |line: &Line| line.text.as_ptr().addr() - text.as_ptr().addr();
    let is_start = move |(index, line): &(usize, Line)| {
        !has_titles || *index == 0 || line.words().next() == Some("t")
    };
    let mut starts = (content_lines(text).enumerate().filter(is_start))
        .map(|(_, line)| line)
        .peekable();
    std::iter::from_fn(move || {
        // gSpan closes a file with `t # -1`.
        let first = starts
            .next()
            .filter(|line| !line.words().eq(["t", "#", "-1"]))?;
        Some((
            first,
            &text[offset(&first)..starts.peek().map_or(text.len(), offset)],
        ))
    })
}
