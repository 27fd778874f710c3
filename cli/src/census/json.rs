//! A census as JSON. The rows of orbits are written one by one, since they can take gigabytes.

use evenhue_graph::{Direction, Orbit, Orbits};
use evenhue_run::CensusReport;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::output;

#[derive(Serialize)]
pub struct Report<'a> {
    k: usize,
    trees: bool,
    induced: bool,
    directed: bool,
    vertices: String,
    edges: String,
    #[serde(flatten)]
    census: Value,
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
            census: output::object(census),
            patterns: census.patterns.iter().map(output::object).collect(),
            orbit_patterns: orbits.map(|orbits| orbits.orbits().iter().map(orbit).collect()),
            orbits: orbits.map(|orbits| Rows { names, orbits }),
        }
    }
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
