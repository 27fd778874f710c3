//! The part of Cypher and GQL that describes a fixed pattern.
//!
//! ```text
//! match     = [MATCH] path {"," path} [WHERE condition {AND condition}]
//! path      = vertex {edge vertex}
//! vertex    = "(" [variable] {":" labels} ")"
//! edge      = ["<"] "-" ["[" [variable] [":" labels] ["*" lengths] "]"] "-" [">"]
//! labels    = name {"|" name}
//! condition = variable "." name operator constant | NOT vertex edge vertex
//! ```

use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use std::str::FromStr;

use evenhue_files::ReadOptions;
use evenhue_graph::{Direction, Pattern};

use super::constant::Operator;
use super::cursor::Cursor;
use super::sketch::{Link, Sketch, Test, Tests};
use super::values::LABEL;
use crate::error::{Error, Result};

const MOST_BYTES: usize = 10_000;
const MOST_PATTERNS: usize = 1000;

/// A pattern with conditions, in the notation of Cypher and GQL. With gaps it stands for several.
///
/// ```
/// use evenhue_files::{LoadedGraph, ReadOptions};
/// use evenhue_run::{FindRequest, MatchPattern, Runner, Settings, Shape, Subject};
///
/// let pattern: MatchPattern = "(a)-[:activates]->(b)-[:represses]->(c)".parse()?;
/// let mut options = ReadOptions::default();
/// pattern.prepare(&mut options, None);
/// let text = "from,to,label\nx,y,activates\ny,z,represses\nz,x,represses\n";
/// let graph = LoadedGraph::from_reader(text.as_bytes(), &options)?;
///
/// let subject = Subject::new(graph, Shape::Match(&pattern), None)?;
/// let found = Runner::new(Settings::default(), &mut ()).find(&subject, &FindRequest::default())?;
/// assert_eq!(found.matches[0].vertices(), [0, 1, 2]);
/// # Ok::<(), evenhue_run::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct MatchPattern {
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
    /// Whether it is one path, which meets no vertex twice.
    is_path: bool,
}

#[derive(Clone, Debug, Default)]
struct Vertex {
    variable: Option<String>,
    tests: Tests,
}

#[derive(Clone, Debug)]
struct Edge {
    variable: Option<String>,
    /// Its ends are in the order in which they are written.
    link: Link,
    points_back: bool,
    gap: Option<RangeInclusive<usize>>,
    /// The vertices that are written before it.
    place: usize,
}

impl FromStr for MatchPattern {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        if text.len() > MOST_BYTES {
            let length = text.len();
            return Err(Error::usage(format!(
                "the pattern has {length} bytes, and the limit is {MOST_BYTES}"
            )));
        }
        let mut parser = Parser {
            at: Cursor::new(text),
            pattern: Self::default(),
        };
        parser.whole().map(|()| parser.pattern)
    }
}

impl MatchPattern {
    /// Makes `options` keep the attributes that it names, and read arcs if it has any and they say
    /// nothing of direction. `edge_labels` is the attribute with the kinds of edges, if not `label`.
    pub fn prepare(&self, options: &mut ReadOptions, edge_labels: Option<&str>) {
        let attribute = |test: &Test, labels: &str| match test {
            Test::Attribute(name, ..) => name.clone(),
            _ => labels.to_owned(),
        };
        let of_vertices = self.vertices.iter().flat_map(|vertex| &vertex.tests);
        (options.vertex_attributes).extend(of_vertices.map(|test| attribute(test, LABEL)));
        let of_edges = self.edges.iter().flat_map(|edge| &edge.link.tests);
        let kinds = edge_labels.unwrap_or(LABEL);
        (options.edge_attributes).extend(of_edges.map(|test| attribute(test, kinds)));
        options.direction = (options.direction).or(self.has_arcs().then_some(Direction::Directed));
    }

    pub(crate) fn has_arcs(&self) -> bool {
        self.edges.iter().any(|edge| !edge.link.is_either)
    }

    pub(crate) fn has_gaps(&self) -> bool {
        self.gaps().any(|gap| gap.start() < gap.end())
    }

    fn gaps(&self) -> impl DoubleEndedIterator<Item = &RangeInclusive<usize>> {
        self.edges.iter().filter_map(|edge| edge.gap.as_ref())
    }

    /// A sketch for each choice of the gaps' lengths. The last gap changes fastest.
    pub(crate) fn sketches(&self) -> Vec<Sketch> {
        let mut choices = vec![Vec::new()];
        for gap in self.gaps() {
            let longer = |before: Vec<usize>| {
                gap.clone()
                    .map(move |edges| [&before[..], &[edges]].concat())
            };
            choices = choices.into_iter().flat_map(longer).collect();
        }
        choices.into_iter().map(|gaps| self.sketch(gaps)).collect()
    }

    /// Vertices are numbered as they are written, with those of a gap in its place.
    fn sketch(&self, gaps: Vec<usize>) -> Sketch {
        let mut lengths = gaps.iter();
        let inner = |edge: &Edge| {
            edge.gap
                .as_ref()
                .and_then(|_| lengths.next())
                .map_or(0, |it| it - 1)
        };
        let inner = Vec::from_iter(self.edges.iter().map(inner));
        let number = |vertex: u32| {
            let before = self
                .edges
                .iter()
                .zip(&inner)
                .filter(|it| it.0.place <= vertex as usize);
            vertex + before.map(|it| *it.1 as u32).sum::<u32>()
        };
        let k = self.vertices.len() + inner.iter().sum::<usize>();
        let mut sketch = Sketch {
            vertices: vec![Tests::new(); k],
            links: Vec::new(),
            variables: vec![None; k],
            ends: self.is_path.then_some([0, k as u32 - 1]),
            gaps,
        };
        for (p, vertex) in (0..).map(|it| number(it) as usize).zip(&self.vertices) {
            (sketch.vertices[p], sketch.variables[p]) =
                (vertex.tests.clone(), vertex.variable.clone());
        }
        let mut earlier = 0;
        for (edge, inner) in self.edges.iter().zip(&inner) {
            let ([from, to], first) = (edge.link.ends.map(number), edge.place + earlier);
            let between = (first..first + inner).map(|p| p as u32);
            let chain = Vec::from_iter([from].into_iter().chain(between).chain([to]));
            sketch.links.extend(chain.windows(2).map(|pair| Link {
                ends: if edge.points_back {
                    [pair[1], pair[0]]
                } else {
                    [pair[0], pair[1]]
                },
                ..edge.link.clone()
            }));
            earlier += inner;
        }
        sketch
    }
}

struct Parser<'a> {
    at: Cursor<'a>,
    pattern: MatchPattern,
}

impl Parser<'_> {
    fn whole(&mut self) -> Result<()> {
        self.at.take_keyword("match");
        self.path()?;
        self.pattern.is_path = self.pattern.vertices.len() == self.pattern.edges.len() + 1;
        while self.at.take(",") {
            self.pattern.is_path = false;
            self.path()?;
        }
        let mut next = "an edge such as -->, a comma or WHERE";
        if self.at.take_keyword("where") {
            next = "AND";
            self.conditions()?;
        }
        self.at.take(";");
        match self.at.rest() {
            "" => Ok(()),
            _ => Err(self.at.expected(next)),
        }
    }

    fn path(&mut self) -> Result<()> {
        let mut ahead = self.at;
        if ahead.name()?.is_some() && ahead.take("=") {
            return Err(self.at.unsupported("a variable for a path", "remove it"));
        }
        let mut last = self.vertex()?;
        loop {
            let start = self.at;
            let Some(mut edge) = self.edge()? else {
                return Ok(());
            };
            // The edge is listed first, so that the next vertex cannot take its variable.
            edge.link.ends[0] = last;
            let shortest = edge.gap.as_ref().map_or(1, |gap| *gap.start());
            let (index, shortest_cycle) = (
                self.pattern.edges.len(),
                2 + usize::from(edge.link.is_either),
            );
            self.pattern.edges.push(edge);
            self.check_size(start)?;
            let next = self.vertex()?;
            if next == last && shortest < shortest_cycle {
                return Err(start.error(&format!(
                    "a way from a vertex back to itself takes at least {shortest_cycle} edges, since graphs are read without loops"
                )));
            }
            (self.pattern.edges[index].link.ends[1], last) = (next, next);
        }
    }

    fn vertex(&mut self) -> Result<u32> {
        let start = self.at;
        self.at.expect("(", "a vertex, such as (a) or (a:Label)")?;
        if self.at.rest().starts_with('(') {
            return Err(start.unsupported("a path in parentheses", "write a gap as -[*1..3]->"));
        }
        let (at_variable, variable) = (self.at, self.at.name()?);
        if self.edge_called(&variable).is_some() {
            return Err(
                at_variable.error("this variable is an edge already; give the vertex another")
            );
        }
        let index = self.vertex_called(&variable).unwrap_or_else(|| {
            self.pattern.vertices.push(Vertex {
                variable,
                tests: Tests::new(),
            });
            self.pattern.vertices.len() - 1
        });
        while let Some(labels) = self.labels()? {
            self.pattern.vertices[index].tests.insert(labels);
        }
        self.at.expect(")", "a label after a colon, or )")?;
        self.check_size(start).map(|()| index as u32)
    }

    fn labels(&mut self) -> Result<Option<Test>> {
        if !self.at.take(":") {
            return Ok(None);
        }
        let mut labels = BTreeSet::new();
        loop {
            let label = self.at.name()?.filter(|label| !label.is_empty());
            let rest = self.at.rest();
            if rest.starts_with('&') || (label.is_none() && rest.starts_with(['!', '%', '('])) {
                let way_out = "write X|Y for either label, X:Y for both, or none for any";
                return Err(self.at.unsupported("this expression of labels", way_out));
            } else if label.is_none() || rest.starts_with(['-', '.', '+']) {
                return Err(self.at.error(
                    "expected a label of letters, digits and _; put any other between backticks, as in `binds-to`",
                ));
            }
            labels.extend(label);
            if !self.at.take("|") {
                return Ok(Some(Test::Label(labels)));
            }
            self.at.take(":");
        }
    }

    /// The edge that starts here, if one does. Its ends are left to the caller.
    fn edge(&mut self) -> Result<Option<Edge>> {
        let start = self.at;
        let points_back = self.at.take("<");
        if !points_back && !self.at.rest().starts_with('-') {
            return Ok(None);
        }
        self.at.expect("-", "an edge such as <--")?;
        let (mut variable, mut tests, mut gap) = (None, Tests::new(), None);
        if self.at.take("[") {
            let at_variable = self.at;
            variable = self.at.name()?;
            if self
                .vertex_called(&variable)
                .or(self.edge_called(&variable))
                .is_some()
            {
                return Err(at_variable.error("this variable is taken; give each edge its own"));
            }
            tests.extend(self.labels()?);
            gap = self.lengths()?;
            self.at
                .expect("]", "a kind after a colon, a gap such as *1..3, or ]")?;
            self.at.expect("-", "- or -> after the bracket")?;
        } else {
            self.at.take("-");
        }
        let points_on = self.at.take(">");
        if points_back && points_on {
            let way_out = "write -- for an arc either way, or two edges for both";
            return Err(start.unsupported("an edge with two heads", way_out));
        } else if self.at.rest().starts_with(['+', '*']) {
            return Err(self
                .at
                .unsupported("a quantifier", "write a gap as -[*1..3]->"));
        }
        Ok(Some(Edge {
            variable,
            link: Link {
                ends: [0; 2],
                is_either: points_back == points_on,
                is_wanted: true,
                tests,
            },
            points_back,
            gap,
            place: self.pattern.vertices.len(),
        }))
    }

    fn lengths(&mut self) -> Result<Option<RangeInclusive<usize>>> {
        let start = self.at;
        if !self.at.take("*") {
            return Ok(None);
        }
        let least = self.at.whole_number();
        let most = if self.at.take("..") {
            self.at.whole_number()
        } else {
            least
        };
        match (least.unwrap_or(1), most) {
            (_, None) => {
                Err(start.unsupported("a gap of any length", "give its limits, as in *1..3"))
            }
            (0, _) => Err(start.unsupported(
                "a gap of no edges",
                "start at 1, and ask again without the gap",
            )),
            (least, Some(most)) if least > most => {
                Err(start.error("a gap's least length comes first"))
            }
            (least, Some(most)) => Ok(Some(least..=most)),
        }
    }

    fn check_size(&self, at: Cursor<'_>) -> Result<()> {
        let gaps = || self.pattern.gaps();
        let vertices = gaps().fold(self.pattern.vertices.len(), |sum, gap| {
            sum.saturating_add(gap.end() - 1)
        });
        let most = Pattern::MAX_VERTICES;
        if vertices > most {
            Err(at.error(&format!(
                "a pattern has at most {most} vertices, those inside its gaps included"
            )))
        } else if gaps().map(|gap| gap.clone().count()).product::<usize>() > MOST_PATTERNS {
            Err(at.error(&format!(
                "the gaps stand for more than {MOST_PATTERNS} patterns; narrow them"
            )))
        } else {
            Ok(())
        }
    }

    /// Conditions that AND joins. Parentheses among them change nothing.
    fn conditions(&mut self) -> Result<()> {
        let mut open = 0;
        loop {
            while !self.is_at_vertex() && self.at.take("(") {
                open += 1;
            }
            let start = self.at;
            if self.at.take_keyword("not") {
                self.absent_edge(start)?;
            } else if self.is_at_vertex() {
                return Err(start.unsupported("a pattern as a condition", "move it before WHERE"));
            } else {
                self.comparison()?;
            }
            while open > 0 && self.at.take(")") {
                open -= 1;
            }
            if !self.at.take_keyword("and") {
                return if open == 0 {
                    Ok(())
                } else {
                    Err(self.at.expected("AND or )"))
                };
            }
        }
    }

    fn is_at_vertex(&self) -> bool {
        let mut ahead = self.at;
        ahead.take("(") && ahead.name().is_ok() && ahead.rest().starts_with([')', ':'])
    }

    fn absent_edge(&mut self, start: Cursor<'_>) -> Result<()> {
        let is_enclosed = !self.is_at_vertex() && self.at.take("(");
        let refusal = || {
            let way_out =
                "write NOT (a)-->(b) with two variables of the pattern, or the opposite comparison";
            start.unsupported("NOT before anything but one edge", way_out)
        };
        let from = self.known_vertex()?.ok_or_else(refusal)?;
        let edge = self
            .edge()?
            .filter(|edge| edge.gap.is_none() && edge.variable.is_none());
        let mut edge = edge.ok_or_else(refusal)?;
        let to = self.known_vertex()?.ok_or_else(refusal)?;
        if self.at.rest().starts_with(['-', '<']) || (is_enclosed && !self.at.take(")")) {
            return Err(refusal());
        } else if from == to {
            return Err(
                start.error("graphs are read without loops, so this always holds; remove it")
            );
        }
        (edge.link.ends, edge.link.is_wanted) = ([from, to], false);
        self.pattern.edges.push(edge);
        Ok(())
    }

    /// A variable of the pattern, alone in its parentheses.
    fn known_vertex(&mut self) -> Result<Option<u32>> {
        if !self.at.take("(") {
            return Ok(None);
        }
        let (start, variable) = (self.at, self.at.name()?);
        match self.vertex_called(&variable) {
            _ if variable.is_none() || !self.at.take(")") => Ok(None),
            Some(index) => Ok(Some(index as u32)),
            None => Err(start.error("the pattern has no vertex with this variable")),
        }
    }

    fn comparison(&mut self) -> Result<()> {
        let (start, on_the_left) = (self.at, self.at.constant()?);
        let (attribute, operator, constant) = if let Some(constant) = on_the_left {
            let operator = self.operator()?.mirrored();
            (self.attribute()?, operator, constant)
        } else {
            let (attribute, operator) = (self.attribute()?, self.operator()?);
            let Some(constant) = self.at.constant()? else {
                let mut ahead = self.at;
                return Err(
                    match ahead.name()?.is_some() && ahead.rest().starts_with(['.', '(']) {
                        true => start.unsupported(
                            "a comparison with anything but a constant",
                            "give a number or a text",
                        ),
                        false => self
                            .at
                            .expected("a number, a text in quotes, true or false"),
                    },
                );
            };
            (attribute, operator, constant)
        };
        if self
            .at
            .rest()
            .starts_with(['<', '>', '=', '+', '-', '*', '/', '%', '^'])
            && !self.at.rest().starts_with("//")
        {
            return Err(self
                .at
                .unsupported("a longer expression", "join simple comparisons with AND"));
        }
        let (owner, name) = attribute;
        let tests = match owner {
            Owner::Vertex(index) => &mut self.pattern.vertices[index].tests,
            Owner::Edge(index) => &mut self.pattern.edges[index].link.tests,
        };
        tests.insert(Test::Attribute(name, operator, constant));
        Ok(())
    }

    fn attribute(&mut self) -> Result<(Owner, String)> {
        let (start, variable) = (self.at, self.at.name()?);
        let owner = (self.vertex_called(&variable).map(Owner::Vertex))
            .or(self.edge_called(&variable).map(Owner::Edge));
        let rest = self.at.rest();
        match owner {
            _ if variable.is_some() && rest.starts_with('(') => {
                Err(start.unsupported("a function", "compare an attribute, as in a.score > 1"))
            }
            None if variable.is_some() && rest.starts_with('.') => {
                Err(start.error("the pattern has no such variable"))
            }
            None => Err(start.expected("a condition, such as a.score > 1 or NOT (a)-->(b)")),
            Some(_) if rest.starts_with(':') => {
                Err(start.unsupported("a label in WHERE", "put it in the pattern, as in (a:X)"))
            }
            Some(_) if rest.starts_with(['<', '=', '!']) => Err(start.unsupported(
                "a comparison of variables",
                "different variables always take different vertices",
            )),
            Some(Owner::Edge(index)) if self.pattern.edges[index].gap.is_some() => {
                Err(start.error("this variable is a gap, and only one edge has attributes"))
            }
            Some(owner) => {
                self.at
                    .expect(".", "a point and an attribute, as in a.score")?;
                let name = self.at.name()?;
                Ok((
                    owner,
                    name.ok_or_else(|| self.at.error("expected the name of an attribute"))?,
                ))
            }
        }
    }

    fn operator(&mut self) -> Result<Operator> {
        let rest = self.at.rest();
        if rest.starts_with("=~") || rest.starts_with(['+', '-', '*', '/', '%', '^']) {
            let what = "arithmetic or a regular expression";
            return Err(self
                .at
                .unsupported(what, "compare an attribute with a constant"));
        }
        let found = Operator::ALL.iter().find(|(mark, _)| self.at.take(mark));
        found
            .map(|it| it.1)
            .ok_or_else(|| self.at.expected("one of =, <>, <, <=, > and >="))
    }

    fn vertex_called(&self, variable: &Option<String>) -> Option<usize> {
        (self.pattern.vertices.iter()).position(|it| variable.is_some() && it.variable == *variable)
    }

    fn edge_called(&self, variable: &Option<String>) -> Option<usize> {
        (self.pattern.edges.iter()).position(|it| variable.is_some() && it.variable == *variable)
    }
}

#[derive(Clone, Copy)]
enum Owner {
    Vertex(usize),
    Edge(usize),
}
