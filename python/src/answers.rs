//! Answers, as the dictionaries that the package's classes are made from.

use evenhue_graph::{EdgeOrbits, Match, Pattern, VertexAnswer};
use evenhue_run::tables::{Field, Labeled, Report};
use evenhue_run::{CensusReport, CountRow, Subject};
use numpy::PyArray1;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyTuple};

use crate::values::Whole;

type Edges = Vec<(u32, u32)>;

pub fn edges(pattern: &Pattern) -> Edges {
    pattern.edges().collect()
}

/// The fields of a report, which Python receives as a dictionary.
pub struct Fields(pub Vec<(&'static str, Field)>);

impl<'py> IntoPyObject<'py> for Fields {
    type Target = PyDict;
    type Output = Bound<'py, PyDict>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        let fields = PyDict::new(py);
        for (name, field) in self.0 {
            let value = match field {
                Field::Count(count) => Whole(count).into_py_any(py),
                Field::Real(number) => number.into_py_any(py),
                Field::Flag(flag) => flag.into_py_any(py),
                Field::Text(text) => text.into_py_any(py),
                Field::Bounds(low, high) => (Whole(low), Whole(high)).into_py_any(py),
                Field::Edges(edges) => edges.into_py_any(py),
                Field::Texts(texts) => PyTuple::new(py, texts)?.into_py_any(py),
                Field::Named(texts) => texts.into_py_dict(py)?.into_py_any(py),
                Field::Absent => Ok(py.None()),
            };
            fields.set_item(name, value?)?;
        }
        Ok(fields)
    }
}

/// The estimate at a vertex or an edge, and its bounds if it has any.
type Part = (Whole, Option<Whole>, Option<Whole>);

fn part(answer: VertexAnswer) -> Part {
    let (low, high) = answer.interval.unzip();
    (Whole(answer.estimate), low.map(Whole), high.map(Whole))
}

#[derive(IntoPyObject)]
pub struct Counted {
    report: Fields,
    k: usize,
    gaps: Vec<usize>,
    weight: Option<i64>,
    per_vertex: Option<Vec<Part>>,
    per_edge: Option<Vec<(u32, u32, Part)>>,
}

impl From<CountRow> for Counted {
    fn from(row: CountRow) -> Self {
        Self {
            report: Fields(row.fields()),
            k: row.k,
            gaps: row.gaps,
            weight: row.answer.weight,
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
pub struct Array<T>(pub Vec<T>);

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
    /// The index of each one's pattern.
    patterns: Array<u16>,
    /// These stand for the weights, if the most probable copies are wanted.
    probabilities: Vec<String>,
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
        self.patterns.0.push(copy.pattern_index() as u16);
    }

    /// The vertices of all the copies together.
    pub fn vertex_count(&self) -> usize {
        self.vertices.0.len()
    }
}

#[derive(IntoPyObject)]
pub struct Found {
    copies: Copies,
    report: Fields,
}

impl Found {
    pub fn new(found: &evenhue_graph::Found, subject: &Subject) -> Self {
        let probabilities = found
            .matches
            .iter()
            .filter_map(|copy| subject.probability(copy));
        Self {
            copies: Copies {
                probabilities: probabilities.map(|[exact, _]| exact).collect(),
                ..Copies::of(&found.matches)
            },
            report: Fields(found.fields()),
        }
    }
}

#[derive(IntoPyObject)]
pub struct CensusCounts {
    report: Fields,
    patterns: Vec<Fields>,
    orbits: Option<Orbits<u32>>,
    edge_orbits: Option<(Orbits<(u32, u32)>, Edges)>,
}

/// Counts of up to 128 bits, row by row.
#[derive(IntoPyObject)]
pub struct WideCounts {
    /// Their low 64 bits.
    low_words: Array<u64>,
    /// The high 64 bits, unless all are 0.
    high_words: Option<Array<u64>>,
}

impl WideCounts {
    pub fn of<'a, I: Iterator<Item = &'a u128>>(counts: impl Fn() -> I) -> Self {
        let words = |shift: u32| Array(counts().map(|count| (count >> shift) as u64).collect());
        Self {
            low_words: words(0),
            high_words: counts().any(|count| count >> 64 > 0).then(|| words(64)),
        }
    }
}

/// Each orbit's pattern, that pattern's name, and a vertex or an edge in the orbit; and the counts.
type Orbits<Place> = (Vec<(Edges, Option<String>, Place)>, WideCounts);

impl From<CensusReport> for CensusCounts {
    fn from(report: CensusReport) -> Self {
        let (census, rows) = (&report.census, report.census.patterns.iter());
        let rows = rows.map(|row| Fields(Labeled(row, &row.pattern, &report.labels).fields()));
        Self {
            report: Fields(census.fields()),
            patterns: rows.collect(),
            orbits: census.orbits.as_ref().map(of_vertices),
            edge_orbits: report.edge_orbits.as_ref().map(of_edges),
        }
    }
}

fn of_vertices(orbits: &evenhue_graph::Orbits) -> Orbits<u32> {
    let counts = || (0..orbits.vertex_count() as u32).flat_map(|vertex| orbits.counts(vertex));
    let patterns =
        (orbits.orbits().iter()).map(|it| (edges(&it.pattern), it.name.clone(), it.vertex));
    (patterns.collect(), WideCounts::of(counts))
}

fn of_edges(orbits: &EdgeOrbits) -> (Orbits<(u32, u32)>, Edges) {
    let counts = WideCounts::of(|| orbits.rows().flat_map(|(_, counts)| counts));
    let patterns =
        (orbits.orbits().iter()).map(|it| (edges(&it.pattern), it.name.clone(), it.edge));
    (
        (patterns.collect(), counts),
        orbits.rows().map(|(edge, _)| edge).collect(),
    )
}
