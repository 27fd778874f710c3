//! What is looked for, and where.

use std::ops::RangeInclusive;

use evenhue_files::hint::{Hint, Message};
use evenhue_files::{LoadedGraph, Names, message, quoted};
use evenhue_graph::{Direction, Extreme, GraphRequest, Pattern, Through};

use crate::error::{Error, Result};

/// A pattern, or a range of them. Sizes count vertices, and the graph gives the direction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Shape<'a> {
    /// A path.
    Path(usize),
    /// A cycle.
    Cycle(usize),
    /// A path of each size. Only a count takes a range.
    Paths(RangeInclusive<usize>),
    /// A cycle of each size.
    Cycles(RangeInclusive<usize>),
    /// Any small graph, with its labels if it has any.
    Graph(&'a LoadedGraph),
}

/// A graph, the patterns to look for in it, and which of their copies are wanted.
#[derive(Clone, Debug)]
pub struct Subject {
    pub(crate) graph: LoadedGraph,
    pub(crate) patterns: Vec<Pattern>,
    pub(crate) is_range: bool,
    pub(crate) extreme: Option<Extreme>,
    pub(crate) induced: bool,
    pub(crate) through: Option<Through>,
    shape_noun: &'static str,
    notes: Vec<String>,
}

impl Subject {
    /// `labels`, if given, are those that a copy must have, in the order of the pattern's vertices.
    pub fn new(graph: LoadedGraph, shape: Shape<'_>, labels: Option<&Names>) -> Result<Self> {
        let direction = graph.graph().direction();
        let is_range = matches!(shape, Shape::Paths(_) | Shape::Cycles(_));
        let mut labels = labels;
        let (shape_noun, patterns) = match shape {
            Shape::Path(size) => ("paths", paths(size..=size, direction)?),
            Shape::Paths(sizes) => ("paths", paths(sizes, direction)?),
            Shape::Cycle(size) => ("cycles", cycles(size..=size, direction)?),
            Shape::Cycles(sizes) => ("cycles", cycles(sizes, direction)?),
            Shape::Graph(small) => {
                labels = labels.or(small.labels());
                ("copies", vec![pattern_of(small, direction)?])
            }
        };
        if patterns.is_empty() {
            return Err(Error::usage(
                "the range of sizes is empty; give one such as 4..=7",
            ));
        }
        let subject = Self {
            graph,
            patterns,
            is_range,
            extreme: None,
            induced: false,
            through: None,
            shape_noun,
            notes: Vec::new(),
        };
        match labels {
            Some(labels) => subject.with_labels(labels),
            None => Ok(subject),
        }
    }

    /// Keeps only the lightest or the heaviest copies. The graph needs weights.
    #[must_use]
    pub fn extreme(mut self, extreme: Option<Extreme>) -> Self {
        self.extreme = extreme;
        self
    }

    /// Keeps only the copies whose vertices have no other edge among them.
    #[must_use]
    pub fn induced(mut self, induced: bool) -> Self {
        self.induced = induced;
        self
    }

    /// Keeps only the copies that contain a vertex or an edge, which the graph must have.
    pub fn through(mut self, through: Option<Through>) -> Result<Self> {
        let (graph, ends) = (self.graph.graph(), ends(through));
        let vertices = graph.vertex_count();
        if let Some(&vertex) = ends.iter().find(|&&end| end as usize >= vertices) {
            let error = evenhue_graph::Error::VertexOutOfRange { vertex, vertices };
            return Err(misuse(error));
        }
        if let [from, to] = ends[..]
            && !graph.neighbors(from).contains(&to)
        {
            let [from, to] = [from, to].map(|end| quoted(self.graph.names().get(end)));
            return Err(Error::usage(message![
                format!("the graph has no edge from {from} to {to}; give "),
                Hint::option("through"),
                " one vertex, or the two ends of an edge"
            ]));
        }
        self.through = through;
        Ok(self)
    }

    /// The graph, with its names.
    pub fn graph(&self) -> &LoadedGraph {
        &self.graph
    }

    /// One pattern, or one for each size of a range.
    pub fn patterns(&self) -> &[Pattern] {
        &self.patterns
    }

    /// What the user should know, such as a label that no vertex has.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What the copies are called, as in "lightest paths".
    pub fn noun(&self) -> String {
        let extreme = match self.extreme {
            None => "",
            Some(Extreme::Lightest) => "lightest ",
            Some(Extreme::Heaviest) => "heaviest ",
        };
        let induced = if self.induced { "induced " } else { "" };
        format!("{extreme}{induced}{}", self.shape_noun)
    }

    /// The words that follow "paths of 5 vertices", such as ` through "Ada"`; often none.
    pub fn condition(&self) -> String {
        let name = |end| quoted(self.graph.names().get(end));
        match self.through_vertices()[..] {
            [vertex] => format!(" through {}", name(vertex)),
            [from, to] => format!(" through the edge from {} to {}", name(from), name(to)),
            _ => String::new(),
        }
    }

    /// The vertex that copies must contain, or the ends of the edge.
    pub(crate) fn through_vertices(&self) -> Vec<u32> {
        ends(self.through)
    }

    /// `request` with the conditions on copies.
    pub(crate) fn applied_to(&self, request: GraphRequest) -> GraphRequest {
        let request = (self.extreme.into_iter()).fold(request, GraphRequest::extreme);
        (self.through.into_iter()).fold(request.induced(self.induced), GraphRequest::through)
    }

    /// The conditions that are given, by name and as stored runs spell them.
    pub(crate) fn conditions(&self) -> Vec<(&'static str, String)> {
        let Self {
            extreme,
            induced,
            through,
            // These are hashed whole, or are only words.
            graph: _,
            patterns: _,
            is_range: _,
            shape_noun: _,
            notes: _,
        } = self;
        let switch = |name, is_given: bool| is_given.then(|| (name, String::new()));
        let conditions = [
            switch("lightest", *extreme == Some(Extreme::Lightest)),
            switch("heaviest", *extreme == Some(Extreme::Heaviest)),
            switch("induced", *induced),
            through.map(|_| ("through", format!("{:?}", ends(*through)))),
        ];
        conditions.into_iter().flatten().collect()
    }

    /// The pattern of the work called `name`, which takes no range.
    pub(crate) fn only_pattern(&self, name: impl Into<Message>) -> Result<&Pattern> {
        match &self.patterns[..] {
            [pattern] if !self.is_range => Ok(pattern),
            _ => Err(Error::usage(message![
                name,
                " takes one size, not a range; run it once for each"
            ])),
        }
    }

    fn with_labels(mut self, wanted: &Names) -> Result<Self> {
        let Some(labels) = self.graph.labels() else {
            return Err(Error::usage(message![
                "the pattern has labels and the graph has none; give them with ",
                Hint::set("labels", "FILE")
            ]));
        };
        let present = labels.index();
        for label in wanted.iter() {
            if label.is_empty() {
                return Err(Error::usage(message![
                    "a label in ",
                    Hint::option("pattern-labels"),
                    " is empty; name it"
                ]));
            } else if present.get(label).is_none() {
                self.notes
                    .push(format!("no vertex has the label {}", quoted(label)));
            }
        }
        let numbers;
        (self.graph, numbers) = self.graph.select_labels(wanted)?;
        for pattern in &mut self.patterns {
            *pattern = pattern.with_labels(&numbers).map_err(misuse)?;
        }
        Ok(self)
    }
}

fn misuse(error: evenhue_graph::Error) -> Error {
    Error::usage(error.to_string())
}

fn ends(through: Option<Through>) -> Vec<u32> {
    match through {
        Some(Through::Vertex(vertex)) => vec![vertex],
        Some(Through::Edge(from, to)) => vec![from, to],
        _ => Vec::new(),
    }
}

fn paths(sizes: RangeInclusive<usize>, direction: Direction) -> Result<Vec<Pattern>> {
    let path = |size| Pattern::path(size, direction).map_err(misuse);
    sizes.map(path).collect()
}

fn cycles(sizes: RangeInclusive<usize>, direction: Direction) -> Result<Vec<Pattern>> {
    let cycle = |size| {
        Pattern::cycle(size, direction).map_err(|error| match size {
            0..3 => Error::usage(message![
                "a cycle has at least 3 vertices, or 2 with ",
                Hint::switch("directed")
            ]),
            _ => misuse(error),
        })
    };
    sizes.map(cycle).collect()
}

fn pattern_of(small: &LoadedGraph, direction: Direction) -> Result<Pattern> {
    let graph = small.graph();
    if small.loops() > 0 {
        return Err(Error::failed(
            "the pattern has a loop, which nothing in a simple graph can match; remove it",
        ));
    }
    if graph.direction() != direction {
        let [directed, undirected] = ["directed", "undirected"].map(Hint::switch);
        return Err(Error::failed(match direction {
            Direction::Undirected => message![
                "the pattern is directed and the graph is not; pass ",
                directed,
                " or ",
                undirected
            ],
            Direction::Directed => message![
                "the graph is directed and the pattern is not; direct the pattern's edges, or pass ",
                undirected
            ],
        }));
    }
    let edges: Vec<_> = (0..graph.vertex_count() as u32)
        .flat_map(|from| graph.neighbors(from).iter().map(move |&to| (from, to)))
        .collect();
    Ok(Pattern::from_edges(
        graph.vertex_count(),
        &edges,
        direction,
    )?)
}
