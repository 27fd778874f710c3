//! A census as JSON. The rows of orbits are written one by one, since they can take gigabytes.

use evenhue_graph::{Direction, EdgeOrbit, EdgeOrbits, Orbit, Orbits};
use evenhue_run::CensusReport;
use evenhue_run::tables::Labeled;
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
    #[serde(skip_serializing_if = "Option::is_none")]
    edge_orbit_patterns: Option<Vec<Value>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    edge_orbits: Option<EdgeRows<'a>>,
}

impl<'a> Report<'a> {
    pub fn new(report: &'a CensusReport) -> Self {
        let (census, names) = (&report.census, &report.names);
        let (orbits, edge_orbits) = (census.orbits.as_ref(), report.edge_orbits.as_ref());
        let rows = census.patterns.iter();
        Self {
            k: report.k,
            trees: report.trees,
            induced: report.induced,
            directed: report.direction == Direction::Directed,
            vertices: report.vertices.to_string(),
            edges: report.edges.to_string(),
            census: output::object(census),
            patterns: (rows.map(|row| output::object(&Labeled(row, &row.pattern, &report.labels))))
                .collect(),
            orbit_patterns: orbits.map(|orbits| orbits.orbits().iter().map(orbit).collect()),
            orbits: orbits.map(|orbits| Rows { names, orbits }),
            edge_orbit_patterns: edge_orbits.map(|it| it.orbits().iter().map(edge_orbit).collect()),
            edge_orbits: edge_orbits.map(|orbits| EdgeRows { names, orbits }),
        }
    }
}

fn orbit(orbit: &Orbit) -> Value {
    let edges: Vec<_> = orbit.pattern.edges().collect();
    json!({ "edges": edges, "name": orbit.name, "vertex": orbit.vertex })
}

fn edge_orbit(orbit: &EdgeOrbit) -> Value {
    let edges: Vec<_> = orbit.pattern.edges().collect();
    json!({ "edges": edges, "name": orbit.name, "edge": orbit.edge })
}

struct EdgeRows<'a> {
    names: &'a [String],
    orbits: &'a EdgeOrbits,
}

impl Serialize for EdgeRows<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.orbits.rows().map(|((from, to), counts)| {
            let [from, to] = [from, to].map(|end| &self.names[end as usize]);
            let counts = Vec::from_iter(counts.iter().copied().map(Decimal));
            json!({ "from": from, "to": to, "counts": counts })
        }))
    }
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
