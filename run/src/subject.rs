//! What is looked for, and where.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use evenhue_files::hint::{Hint, Message};
use evenhue_files::{LoadedGraph, Names, message, quoted};
use evenhue_graph::{Direction, Extreme, GraphRequest, Match, Pattern, Through};

use crate::conditions::{self, LABEL, MatchPattern, Searched, Sketch, Test, Values, Wanted};
use crate::error::{Error, Result};
use crate::probability::{self, Product};

/// A pattern, or a range of them. Sizes count vertices, and the graph gives the direction.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Shape<'a> {
    /// A path.
    Path(usize),
    /// A cycle.
    Cycle(usize),
    /// A path of each size.
    Paths(RangeInclusive<usize>),
    /// A cycle of each size.
    Cycles(RangeInclusive<usize>),
    /// Any small graph, with its labels if it has any.
    Graph(&'a LoadedGraph),
    /// A pattern with conditions, for which the graph's reading was [prepared](MatchPattern::prepare).
    Match(&'a MatchPattern),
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
    pub(crate) is_probable: bool,
    /// The vertices that a path may start at and end at, ascending; any, if empty.
    pub(crate) ends: [Vec<u32>; 2],
    /// Each pattern with its conditions.
    pub(crate) sketches: Vec<Sketch>,
    /// Whether the sketches say more than the patterns do.
    pub(crate) needs_masks: bool,
    /// The attribute with the kinds of edges.
    kinds: String,
    shape_noun: &'static str,
    notes: Vec<String>,
}

impl Subject {
    /// `labels`, if given, are those that a copy must have, in the order of the pattern's vertices.
    /// Unless the graph has such a label, `*` stands for any and `A|B` for either.
    pub fn new(graph: LoadedGraph, shape: Shape<'_>, labels: Option<&Names>) -> Result<Self> {
        Self::with_edge_labels(graph, shape, labels, None)
    }

    /// The same, with the kinds of edges in the attribute `edge_labels`, which must have been kept. A
    /// match takes `label` if none is given. The edges of a small graph have kinds only if one is, in
    /// that attribute or in `label`.
    pub fn with_edge_labels(
        graph: LoadedGraph,
        shape: Shape<'_>,
        labels: Option<&Names>,
        edge_labels: Option<&str>,
    ) -> Result<Self> {
        let direction = graph.graph().direction();
        let (shape_noun, patterns) = match shape.clone() {
            Shape::Path(size) => ("paths", paths(size..=size, direction)?),
            Shape::Paths(sizes) => ("paths", paths(sizes, direction)?),
            Shape::Cycle(size) => ("cycles", cycles(size..=size, direction)?),
            Shape::Cycles(sizes) => ("cycles", cycles(sizes, direction)?),
            Shape::Graph(small) => ("copies", vec![pattern_of(small, direction)?]),
            Shape::Match(_) => ("copies", Vec::new()),
        };
        let mut subject = Self {
            graph,
            sketches: patterns.iter().map(Sketch::of).collect(),
            patterns,
            is_range: matches!(shape, Shape::Paths(_) | Shape::Cycles(_)),
            extreme: None,
            induced: false,
            through: None,
            is_probable: false,
            ends: Default::default(),
            needs_masks: false,
            kinds: edge_labels.unwrap_or(LABEL).into(),
            shape_noun,
            notes: Vec::new(),
        };
        let labels = match shape {
            Shape::Match(pattern) => subject.take_match(pattern, labels).map(|()| None)?,
            Shape::Graph(small) => {
                if edge_labels.is_some() {
                    subject.take_kinds(small);
                }
                labels.or(small.labels())
            }
            _ => labels,
        };
        if subject.patterns.is_empty() {
            return Err(Error::usage(
                "the range of sizes is empty; give one such as 4..=7",
            ));
        }
        if let Some(labels) = labels {
            subject = subject.with_labels(labels)?;
        }
        subject.check_names().map(|()| subject)
    }

    /// Keeps only the paths that start at one of `from` and end at one of `to`. An empty list allows
    /// any vertex.
    pub fn ends(mut self, from: &[u32], to: &[u32]) -> Result<Self> {
        let vertices = self.graph.graph().vertex_count();
        if let Some(&vertex) = from.iter().chain(to).find(|&&it| it as usize >= vertices) {
            return Err(misuse(evenhue_graph::Error::VertexOutOfRange {
                vertex,
                vertices,
            }));
        } else if from.len() + to.len() > 0 && self.sketches.iter().any(|it| it.ends.is_none()) {
            let [from, to] = ["from", "to"].map(Hint::option);
            let cause = "only a path has a first and a last vertex; ask for a path, or drop ";
            return Err(Error::usage(message![cause, from, " and ", to]));
        }
        self.ends = [from, to].map(|list| BTreeSet::from_iter(list).into_iter().copied().collect());
        Ok(self)
    }

    /// Takes weights as probabilities, so that a search finds the copies with the greatest
    /// [`probability`](Self::probability). The weight of a [`Match`] then only ranks it.
    pub fn most_probable(mut self) -> Result<Self> {
        probability::check(&self.graph)?;
        (self.extreme, self.is_probable) = (Some(Extreme::Heaviest), true);
        Ok(self)
    }

    /// Keeps only the lightest or the heaviest copies. The graph needs weights.
    #[must_use]
    pub fn extreme(mut self, extreme: Option<Extreme>) -> Self {
        (self.extreme, self.is_probable) = (extreme, false);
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

    /// One pattern, or one for each size of a range or each choice of gaps. A copy has the
    /// [index](Match::pattern_index) of its own. They hold no conditions but plain labels.
    pub fn patterns(&self) -> &[Pattern] {
        &self.patterns
    }

    /// The number of edges in each gap of the pattern at `index`.
    pub fn gaps(&self, index: usize) -> &[usize] {
        self.sketches.get(index).map_or(&[], |sketch| &sketch.gaps)
    }

    /// The variable of each vertex of the pattern at `index`, where it has one.
    pub fn variables(&self, index: usize) -> &[Option<String>] {
        self.sketches
            .get(index)
            .map_or(&[], |sketch| &sketch.variables)
    }

    /// The product of a copy's weights, if the [most probable](Self::most_probable) are wanted: with
    /// all its digits, and rounded to six.
    pub fn probability(&self, copy: &Match) -> Option<[String; 2]> {
        let pattern = self.patterns.get(copy.pattern_index());
        let pattern =
            pattern.filter(|it| self.is_probable && it.vertex_count() == copy.vertices().len())?;
        let edges = (pattern.edges()).map(|(p, q)| [p, q].map(|end| copy.vertices()[end as usize]));
        let product = Product::of(
            &self.graph,
            edges,
            pattern.direction() == Direction::Undirected,
        );
        Some([product.exactly(), product.briefly()])
    }

    /// The sizes of the patterns, as in "5 vertices" or "4 to 8 vertices".
    pub fn sizes(&self) -> String {
        let sizes = || self.patterns.iter().map(Pattern::vertex_count);
        match [sizes().min(), sizes().max()].map(Option::unwrap_or_default) {
            [1, 1] => "1 vertex".into(),
            [least, most] if least == most => format!("{most} vertices"),
            [least, most] => format!("{least} to {most} vertices"),
        }
    }

    /// What the user should know, such as a label that no vertex has.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }

    /// What the copies are called, as in "lightest paths".
    pub fn noun(&self) -> String {
        let extreme = match self.extreme {
            None => "",
            Some(_) if self.is_probable => "most probable ",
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

    pub(crate) fn most_vertices(&self) -> usize {
        self.patterns
            .iter()
            .map(Pattern::vertex_count)
            .max()
            .unwrap_or(0)
    }

    /// The vertex that copies must contain, or the ends of the edge.
    pub(crate) fn through_vertices(&self) -> Vec<u32> {
        ends(self.through)
    }

    /// The graph and the patterns for the methods, with the `ends` that they are to be given as masks.
    pub(crate) fn searched(&self, ends: &[Vec<u32>; 2], per_edge: bool) -> Result<Searched<'_>> {
        let mut searched = if self.needs_masks || ends.iter().any(|it| !it.is_empty()) {
            let mut sketches = self.sketches.clone();
            for sketch in &mut sketches {
                let given = sketch.ends.into_iter().flatten().zip(ends);
                for (p, vertices) in given.filter(|it| !it.1.is_empty()) {
                    sketch.vertices[p as usize].insert(Test::Among(vertices.clone()));
                }
            }
            let wanted = Wanted {
                kinds: &self.kinds,
                extreme: self.extreme,
                induced: self.induced,
                per_edge,
                names_edge: matches!(self.through, Some(Through::Edge(..))),
            };
            Searched::new(&self.graph, &sketches, wanted)?
        } else {
            Searched::plain(&self.graph, &self.patterns, self.induced)
        };
        if self.is_probable {
            let logarithm = |&weight| probability::logarithm(weight, self.graph.places());
            searched.weights =
                (searched.edges()?.weights()).map(|all| all.iter().map(logarithm).collect());
        }
        Ok(searched)
    }

    /// `request` with the conditions on copies that are no masks.
    pub(crate) fn applied_to(
        &self,
        searched: &Searched<'_>,
        request: GraphRequest,
    ) -> GraphRequest {
        let request = (self.extreme.into_iter()).fold(request, GraphRequest::extreme);
        (self.through.into_iter()).fold(request.induced(searched.induced), GraphRequest::through)
    }

    /// The conditions that are given, by name and as stored runs spell them.
    pub(crate) fn conditions(&self, searched: &Searched<'_>) -> Vec<(&'static str, String)> {
        let Self {
            extreme,
            induced,
            through,
            is_probable,
            // These are hashed whole, or into the masks' digest, or are only words.
            graph: _,
            patterns: _,
            ends: _,
            sketches: _,
            needs_masks: _,
            kinds: _,
            is_range: _,
            shape_noun: _,
            notes: _,
        } = self;
        let switch = |name, is_given: bool| is_given.then(|| (name, String::new()));
        let conditions = [
            switch("lightest", *extreme == Some(Extreme::Lightest)),
            switch("heaviest", *extreme == Some(Extreme::Heaviest)),
            switch("induced", *induced),
            switch("most-probable", *is_probable),
            searched.digest.clone().map(|digest| ("masks", digest)),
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
                " takes one size, not a range or a gap of several lengths; run it once for each"
            ])),
        }
    }

    fn take_match(&mut self, pattern: &MatchPattern, labels: Option<&Names>) -> Result<()> {
        if labels.is_some() {
            let cause = "a match has its own labels, as in (a:X); drop ";
            return Err(Error::usage(message![
                cause,
                Hint::option("pattern-labels")
            ]));
        } else if pattern.has_arcs() && self.graph.graph().direction() == Direction::Undirected {
            let cause =
                "the pattern has arcs and the graph is undirected; write its edges as --, or pass ";
            return Err(Error::usage(message![cause, Hint::switch("directed")]));
        }
        (self.sketches, self.is_range, self.needs_masks) =
            (pattern.sketches(), pattern.has_gaps(), true);
        let direction = conditions::direction(self.graph.graph(), &self.sketches);
        let shapes = self.sketches.iter().map(|sketch| sketch.shape(direction));
        self.patterns = shapes.collect::<std::result::Result<_, _>>()?;
        Ok(())
    }

    /// Gives each edge the kinds that its rows have in `small`. It must have them all.
    fn take_kinds(&mut self, small: &LoadedGraph) {
        let kinds = [&self.kinds, LABEL].map(|name| Values::of_edges(small, name).labels());
        let links = &mut self.sketches[0].links;
        for (row, kind) in kinds.into_iter().flatten().take(1).flatten() {
            let is_listed = |ends| small.listed_arcs().any(|arc| arc == (row, ends));
            if let Some(mut link) = links.iter().find(|link| is_listed(link.ends)).cloned() {
                link.tests = [Test::Label([kind.to_owned()].into())].into();
                links.push(link);
                self.needs_masks = true;
            }
        }
    }

    /// Refuses attributes that the graph lacks, and notes labels and kinds that it lacks.
    fn check_names(&mut self) -> Result<()> {
        // All sketches have the same tests.
        let sketch = self.sketches.first().filter(|_| self.needs_masks);
        let of_vertices = sketch.iter().flat_map(|it| it.vertices.iter().flatten());
        let of_edges = sketch
            .iter()
            .flat_map(|it| it.links.iter().flat_map(|link| &link.tests));
        for test in BTreeSet::from_iter(of_vertices) {
            Values::of_vertices(&self.graph).check(test, &mut self.notes)?;
        }
        for test in BTreeSet::from_iter(of_edges) {
            Values::of_edges(&self.graph, &self.kinds).check(test, &mut self.notes)?;
        }
        Ok(())
    }

    fn with_labels(mut self, wanted: &Names) -> Result<Self> {
        let values = Values::of_vertices(&self.graph);
        let present = values.distinct_labels()?;
        let index = present.index();
        // Plain labels need no masks, and runs with them were stored before there were any.
        let own = self
            .graph
            .labels()
            .map(|all| (0..).zip(all.iter()).filter(|it| !it.1.is_empty()));
        let mut are_plain = own.zip(values.labels()).is_some_and(|(own, all)| {
            let mut all = Vec::from_iter(all);
            all.sort_unstable();
            all.dedup();
            own.eq(all)
        });
        for (pattern, sketch) in self.patterns.iter().zip(&mut self.sketches) {
            pattern
                .with_labels(&vec![0; wanted.len()])
                .map_err(misuse)?;
            for (tests, label) in sketch.vertices.iter_mut().zip(wanted.iter()) {
                let is_literal =
                    index.get(label).is_some() || !(label == "*" || label.contains('|'));
                let either = BTreeSet::from_iter(
                    label.split(|it| it == '|' && !is_literal).map(String::from),
                );
                if either.contains("") {
                    let option = Hint::option("pattern-labels");
                    return Err(Error::usage(message![
                        "a label in ",
                        option,
                        " is empty; name it"
                    ]));
                }
                tests.extend((is_literal || label != "*").then_some(Test::Label(either)));
                are_plain &= is_literal;
            }
        }
        self.needs_masks |= !are_plain;
        if self.needs_masks {
            return Ok(self);
        }
        for label in wanted.iter() {
            values.check(&Test::Label([label.to_owned()].into()), &mut self.notes)?;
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
