//! A census as JSON. The rows of orbits are written one by one, since they can take gigabytes.

use evenhue_graph::{Direction, Orbit, Orbits, PatternCount};
use evenhue_run::CensusReport;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

#[derive(Serialize)]
pub struct Report<'a> {
    k: usize,
    trees: bool,
    induced: bool,
    directed: bool,
    vertices: String,
    edges: String,
    guarantee: &'static str,
    confidence: Option<f64>,
    samples: String,
    patterns: Vec<Value>,
    #[serde(skip_serializing_if = "Option::is_none")]
    orbit_patterns: Option<Vec<Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    orbits: Option<Rows<'a>>,
}

impl<'a> Report<'a> {
    pub fn new(report: &'a CensusReport) -> Self {
        let (census, names) = (&report.census, &report.names);
        let orbits = census.orbits.as_ref();
        Self {
            k: report.k,
            trees: report.trees,
            induced: report.induced,
            directed: report.direction == Direction::Directed,
            vertices: report.vertices.to_string(),
            edges: report.edges.to_string(),
            guarantee: census.guarantee.as_str(),
            confidence: census.confidence,
            samples: census.samples.to_string(),
            patterns: census.patterns.iter().map(pattern).collect(),
            orbit_patterns: orbits.map(|orbits| orbits.orbits().iter().map(orbit).collect()),
            orbits: orbits.map(|orbits| Rows { names, orbits }),
        }
    }
}

fn pattern(row: &PatternCount) -> Value {
    json!({
        "edges": row.pattern.edges().collect::<Vec<_>>(),
        "name": row.name,
        "estimate": row.estimate.to_string(),
        "low": row.low.to_string(),
        "high": row.high.to_string(),
        "guarantee": row.guarantee.as_str(),
        "narrow": row.is_narrow,
    })
}

fn orbit(orbit: &Orbit) -> Value {
    let edges: Vec<_> = orbit.pattern.edges().collect();
    json!({ "edges": edges, "name": orbit.name, "vertex": orbit.vertex })
}

struct Rows<'a> {
    names: &'a [String],
    orbits: &'a Orbits,
}

#[derive(Serialize)]
struct Row<'a> {
    vertex: &'a str,
    counts: Vec<Decimal>,
}

struct Decimal(u128);

impl Serialize for Rows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.names.iter().zip(0..).map(|(vertex, number)| {
            Row {
                vertex,
                counts: self
                    .orbits
                    .counts(number)
                    .iter()
                    .copied()
                    .map(Decimal)
                    .collect(),
            }
        }))
    }
}

impl Serialize for Decimal {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(itoa::Buffer::new().format(self.0))
    }
}
