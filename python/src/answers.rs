//! Answers, as the dictionaries that the package's classes are made from.

use evenhue_graph::{Census, Count, Match, Pattern, VertexAnswer};
use evenhue_run::CountRow;
use numpy::PyArray1;
use pyo3::prelude::*;

use crate::values::Whole;

type Edges = Vec<(u32, u32)>;

pub fn edges(pattern: &Pattern) -> Edges {
    pattern.edges().collect()
}

/// The estimate at a vertex or an edge, and its bounds if it has any.
type Part = (Whole, Option<Whole>, Option<Whole>);

fn part(answer: VertexAnswer) -> Part {
    let (low, high) = answer.interval.unzip();
    (Whole(answer.estimate), low.map(Whole), high.map(Whole))
}

#[derive(IntoPyObject)]
pub struct Counted {
    estimate: Whole,
    low: Whole,
    high: Whole,
    guarantee: &'static str,
    method: &'static str,
    confidence: Option<f64>,
    certain: Option<(Whole, Whole)>,
    asymptotic: bool,
    colorings: u64,
    samples: u64,
    descriptor: Option<String>,
    weight: Option<i64>,
    per_vertex: Option<Vec<Part>>,
    per_edge: Option<Vec<(u32, u32, Part)>>,
}

impl From<CountRow> for Counted {
    fn from(row: CountRow) -> Self {
        let answer = row.answer;
        let both = |(low, high): (Count, Count)| (Whole(low), Whole(high));
        Self {
            estimate: Whole(answer.estimate),
            low: Whole(answer.low),
            high: Whole(answer.high),
            guarantee: answer.guarantee.as_str(),
            method: answer.method.as_str(),
            confidence: answer.confidence,
            certain: answer.certain.map(both),
            asymptotic: answer.asymptotic,
            colorings: answer.colorings,
            samples: answer.samples,
            descriptor: row.descriptor,
            weight: answer.weight,
            per_vertex: (row.per_vertex).map(|rows| rows.into_iter().map(part).collect()),
            per_edge: row.per_edge.map(|rows| {
                let edges = rows.into_iter();
                (edges.map(|edge| (edge.from, edge.to, part(edge.answer)))).collect()
            }),
        }
    }
}

/// Numbers that Python receives as a flat NumPy array, with no copy.
#[derive(Default)]
struct Array<T>(Vec<T>);

impl<'py, T: numpy::Element> IntoPyObject<'py> for Array<T> {
    type Target = PyArray1<T>;
    type Output = Bound<'py, PyArray1<T>>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        Ok(PyArray1::from_vec(py, self.0))
    }
}

/// Copies one after another. There is a weight for each, or for none.
#[derive(Default, IntoPyObject)]
pub struct Copies {
    vertices: Array<u32>,
    weights: Array<i64>,
}

impl Copies {
    pub fn of(matches: &[Match]) -> Self {
        let mut copies = Self::default();
        matches.iter().for_each(|copy| copies.push(copy));
        copies
    }

    pub fn push(&mut self, copy: &Match) {
        self.vertices.0.extend(copy.vertices());
        self.weights.0.extend(copy.weight());
    }

    /// The vertices of all the copies together.
    pub fn vertex_count(&self) -> usize {
        self.vertices.0.len()
    }
}

#[derive(IntoPyObject)]
pub struct Found {
    copies: Copies,
    guarantee: &'static str,
    failure_probability: f64,
    colorings: u64,
}

impl From<evenhue_graph::Found> for Found {
    fn from(found: evenhue_graph::Found) -> Self {
        Self {
            copies: Copies::of(&found.matches),
            guarantee: found.guarantee.as_str(),
            failure_probability: found.failure_probability,
            colorings: found.colorings,
        }
    }
}

#[derive(IntoPyObject)]
pub struct CensusCounts {
    patterns: Vec<PatternCount>,
    guarantee: &'static str,
    confidence: Option<f64>,
    epsilon: f64,
    samples: u64,
    orbits: Option<Orbits>,
}

#[derive(IntoPyObject)]
struct PatternCount {
    edges: Edges,
    name: Option<String>,
    estimate: Whole,
    low: Whole,
    high: Whole,
    guarantee: &'static str,
    narrow: bool,
}

#[derive(IntoPyObject)]
struct Orbits {
    /// Each orbit's pattern, that pattern's name, and a vertex in the orbit.
    patterns: Vec<(Edges, Option<String>, u32)>,
    /// The low 64 bits of the counts, vertex by vertex.
    low_words: Array<u64>,
    /// The high 64 bits, unless all are 0.
    high_words: Option<Array<u64>>,
}

impl From<Census> for CensusCounts {
    fn from(census: Census) -> Self {
        let patterns = census.patterns.into_iter().map(|row| PatternCount {
            edges: edges(&row.pattern),
            name: row.name,
            estimate: Whole(row.estimate),
            low: Whole(row.low),
            high: Whole(row.high),
            guarantee: row.guarantee.as_str(),
            narrow: row.is_narrow,
        });
        Self {
            patterns: patterns.collect(),
            guarantee: census.guarantee.as_str(),
            confidence: census.confidence,
            epsilon: census.epsilon,
            samples: census.samples,
            orbits: census.orbits.as_ref().map(Orbits::from),
        }
    }
}

impl From<&evenhue_graph::Orbits> for Orbits {
    fn from(orbits: &evenhue_graph::Orbits) -> Self {
        let counts = || (0..orbits.vertex_count() as u32).flat_map(|vertex| orbits.counts(vertex));
        let words = |shift: u32| Array(counts().map(|count| (count >> shift) as u64).collect());
        let patterns = (orbits.orbits().iter())
            .map(|orbit| (edges(&orbit.pattern), orbit.name.clone(), orbit.vertex));
        Self {
            patterns: patterns.collect(),
            low_words: words(0),
            high_words: counts().any(|count| count >> 64 > 0).then(|| words(64)),
        }
    }
}
