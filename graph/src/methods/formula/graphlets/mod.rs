//! Homomorphisms of all undirected shapes of up to 5 vertices at once, by formulas written out for
//! each orbit. Term `i` is the graphlet of orbit `i`, with a vertex of that orbit as its root.

mod five;
mod four;
mod indexed;
pub(crate) mod table;
mod wedges;

use self::five::{Apexes, Five};
use self::four::{Four, count_three};
use self::indexed::Indexed;
use super::ranked::{Ranked, Rows};
use super::sums::Sums;
use crate::math::cost::formula as cost;
use crate::model::stop::Stop;

pub(super) struct Graphlets {
    vertices: usize,
    graph: Indexed,
    triangles: usize,
    apexes: Apexes,
}

/// The paths of two edges that stay below their first vertex are at most this many.
fn low_wedges(rows: &Rows) -> f64 {
    let below = |v: u32| rows.volume(rows.row_below(v, v)) as f64;
    rows.vertices().map(below).sum()
}

impl Graphlets {
    /// What [`new`](Self::new) will take.
    pub(super) fn setup_nanoseconds(graph: &Ranked) -> f64 {
        cost::GRAPHLET_ARC * graph.rows.targets.len() as f64
            + cost::ENTRY * low_wedges(&graph.rows) / 2.0
    }

    /// Counts the triangles, which the forecasts need. [`prepare`](Self::prepare) does the rest.
    pub(super) fn new(graph: &Ranked, vertices: usize) -> Self {
        let graph = Indexed::new(graph.rows.clone(), graph.stop);
        let triangles = graph.closed_walks.iter().sum::<u64>() / 6;
        Self {
            vertices,
            triangles: usize::try_from(triangles).unwrap_or(usize::MAX),
            graph,
            apexes: Apexes::default(),
        }
    }

    pub(super) fn prepare(&mut self, stop: Stop<'_>) {
        if self.vertices == 5 {
            self.apexes = Apexes::new(&self.graph, stop);
        }
    }

    pub(super) fn nanoseconds(&self) -> f64 {
        let rows = &self.graph.rows;
        let linear = cost::GRAPHLET_ARC * rows.targets.len() as f64;
        let four = || linear + cost::LOW_WEDGE * low_wedges(rows);
        let squares = self
            .graph
            .arc_triangles
            .iter()
            .map(|&t| f64::from(t) * f64::from(t));
        match self.vertices {
            ..4 => rows.len() as f64,
            4 => four(),
            _ => {
                8.0 * four()
                    + cost::WEDGE * rows.sum_of_squared_degrees()
                    + cost::DIAMOND * squares.sum::<f64>()
            }
        }
    }

    pub(super) fn shared_bytes(&self) -> usize {
        let (n, arcs) = (self.graph.rows.len(), self.graph.rows.targets.len());
        let apexes = self.triangles.saturating_mul(12).saturating_add(8 * arcs);
        (32 * n + 8 * arcs).saturating_add(if self.vertices == 5 { apexes } else { 0 })
    }

    pub(super) fn thread_bytes(&self) -> usize {
        let rows = &self.graph.rows;
        let neighborhood =
            |v: u32| 350 * rows.degree(v) + 24 * self.graph.closed_walks[v as usize] as usize;
        36 * rows.len() + rows.vertices().map(neighborhood).max().unwrap_or(0)
    }

    pub(super) fn run(&self, roots: impl Iterator<Item = u32>, sums: &mut Sums<'_>) {
        let graph = &self.graph;
        match self.vertices {
            ..4 => roots.for_each(|root| count_three(graph, root, sums)),
            4 => {
                let mut four = Four::default();
                roots.for_each(|root| four.count(graph, root, sums));
            }
            _ => {
                let mut five = Five::new(graph, &self.apexes);
                roots.for_each(|root| five.count(root, sums));
            }
        }
    }
}
