//! Homomorphisms of any connected shapes, one root at a time, by sparse products of the adjacency
//! matrix and a vector.

mod evaluator;
mod planner;
mod program;
mod vector;

use alloc::vec::Vec;

use self::evaluator::Evaluator;
use self::planner::Planner;
use self::program::Program;
use self::vector::Number;
use super::patience::Patience;
use super::ranked::{Ranked, Rows};
use super::small_graph::SmallGraph;
use super::sums::Sums;
use crate::math::cost::formula as cost;

/// A program takes no more terms once its tables have this many entries.
const PROGRAM_ENTRIES: usize = 1 << 22;
/// A program may have this many tables however large the graph is, so that terms share work.
const LEAST_TABLES: usize = 48;
const SAMPLED_ROOTS: u32 = 16;
/// A forecast samples no further roots after this many steps.
const FORECAST_STEPS: u64 = 8_000_000;
/// The planner's model is not expected to overstate a cost by more than this factor.
const MODEL_ERROR: f64 = 10.0;

pub(super) struct General {
    /// In a directed graph, the neighbors that have the arcs of the links 1, 2 and 3.
    directed_rows: Vec<Rows>,
    programs: Vec<Program>,
    /// Whether entries need more than 64 bits.
    is_wide: bool,
    nanoseconds: f64,
}

/// The graph as an evaluator sees it.
#[derive(Clone, Copy)]
struct Arcs<'a> {
    graph: &'a Ranked<'a>,
    directed_rows: &'a [Rows],
}

impl<'a> Arcs<'a> {
    fn len(&self) -> usize {
        self.graph.len()
    }

    fn labels(&self) -> &'a [u32] {
        &self.graph.labels
    }

    fn rows(&self, link: u8) -> &'a Rows {
        (self.directed_rows.get(usize::from(link) - 1)).unwrap_or(&self.graph.rows)
    }
}

impl General {
    /// Gives up once it is clear that the work takes too long.
    pub(super) fn plan(
        graph: &Ranked,
        terms: &[(usize, SmallGraph)],
        labels: Option<&[u32]>,
        patience: Patience,
    ) -> Option<Self> {
        let mut planner = Planner::new(&graph.rows, labels);
        let most_tables = (PROGRAM_ENTRIES / graph.len().max(1)).max(LEAST_TABLES);
        let mut programs = Vec::new();
        for (term, shape) in terms {
            if planner.tables() >= most_tables {
                programs.push(planner.take_program());
            }
            planner.add(*term, shape);
            if graph.stop.is_raised()
                || planner.steps * cost::ENTRY > MODEL_ERROR * patience.running
                || planner.effort as f64 * cost::PLANNED_NODE > patience.planning / 2.0
            {
                return None;
            }
        }
        programs.push(planner.take_program());

        let vertices = terms
            .iter()
            .map(|(_, shape)| shape.len())
            .max()
            .unwrap_or(1);
        let with_link = |links: &Vec<u8>| [1, 2, 3].map(|link| select(&graph.rows, links, link));
        let mut general = Self {
            directed_rows: graph.links.iter().flat_map(with_link).collect(),
            programs,
            is_wide: graph.most_per_vertex(vertices)? > u64::MAX.into(),
            nanoseconds: 0.0,
        };
        general.nanoseconds = match general.is_wide {
            false => cost::ENTRY * general.steps::<u64>(graph),
            true => cost::WIDE_ENTRY * general.steps::<u128>(graph),
        };
        Some(general)
    }

    pub(super) fn nanoseconds(&self) -> f64 {
        self.nanoseconds
    }

    /// Tells apart plans whose roots would get different shares of the work.
    pub(super) fn fingerprint(&self) -> u64 {
        let nodes = self.programs.iter().flat_map(|program| &program.nodes);
        nodes
            .flat_map(|node| node.words())
            .fold(3, |hash, word| (hash ^ word).wrapping_mul(0x100_0000_01b3))
    }

    pub(super) fn shared_bytes(&self) -> usize {
        let bytes = |rows: &Rows| 4 * (rows.offsets.len() + rows.targets.len());
        self.directed_rows.iter().map(bytes).sum()
    }

    pub(super) fn thread_bytes(&self, graph: &Ranked) -> usize {
        let tables = self.programs.iter().map(Program::tables).max().unwrap_or(0);
        tables
            .saturating_mul(graph.len())
            .saturating_mul(if self.is_wide { 20 } else { 12 })
    }

    pub(super) fn run(
        &self,
        graph: &Ranked,
        roots: impl Iterator<Item = u32> + Clone,
        sums: &mut Sums<'_>,
    ) {
        match self.is_wide {
            false => self.run_in::<u64>(graph, roots, sums),
            true => self.run_in::<u128>(graph, roots, sums),
        }
    }

    fn arcs<'a>(&'a self, graph: &'a Ranked<'a>) -> Arcs<'a> {
        let directed_rows = &self.directed_rows;
        Arcs {
            graph,
            directed_rows,
        }
    }

    fn run_in<N: Number>(
        &self,
        graph: &Ranked,
        roots: impl Iterator<Item = u32> + Clone,
        sums: &mut Sums<'_>,
    ) {
        for program in graph.stop.cut(self.programs.iter()) {
            let mut evaluator = Evaluator::<N>::new(self.arcs(graph), program, false);
            for root in roots.clone() {
                evaluator.count(root, 0.0, |term, count| sums.add(root, term, count));
            }
        }
    }

    /// The entries that all roots will touch, judged by a sample that favors the busy ones.
    fn steps<N: Number>(&self, graph: &Ranked) -> f64 {
        let weight = |root: u32| 1.0 + graph.rows.volume(graph.rows.row(root)) as f64;
        let roots = graph.sample_roots(SAMPLED_ROOTS, weight);
        let allowed = FORECAST_STEPS / self.programs.len() as u64;
        let steps = |program: &Program| {
            let mut evaluator = Evaluator::<N>::new(self.arcs(graph), program, true);
            let mut sampled: u32 = 0;
            for &(root, weight) in graph.stop.cut(roots.iter()) {
                if sampled >= 4 && sampled.is_power_of_two() && evaluator.steps > allowed {
                    break;
                }
                evaluator.count(root, weight, |_, _| ());
                sampled += 1;
            }
            let setup = program.tables() * graph.len();
            evaluator.weighted_steps / f64::from(sampled.max(1)) + setup as f64
        };
        self.programs.iter().map(steps).sum()
    }
}

/// The entries of the rows that have all arcs of `link`.
fn select(rows: &Rows, links: &[u8], link: u8) -> Rows {
    let mut selected = Rows::default();
    selected.offsets.push(0);
    for v in rows.vertices() {
        let kept = rows.arcs(v).filter(|&arc| links[arc] & link == link);
        selected.targets.extend(kept.map(|arc| rows.targets[arc]));
        selected.offsets.push(selected.targets.len() as u32);
    }
    selected
}
