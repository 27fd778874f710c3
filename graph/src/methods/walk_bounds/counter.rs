//! The kind of walk that suits a task, behind one interface.

use super::maps::{self, TreeOrCycle};
use super::second_order::products;
use super::starts::{Block, LANES, rank, words_to_rank};
use super::terms::{BoundsRule, Terms};
use super::walks::{self, Walks};
use crate::math::cost::walk_bounds as cost;
use crate::methods::common::Task;
use crate::model::workspace::{Workspace, total_words};
use crate::prepare::adjacency::Adjacency;
use crate::{Error, PatternKind};

#[derive(Clone, Copy)]
#[allow(clippy::large_enum_variant, reason = "there is no allocator to box it")]
pub(super) enum Kind {
    Walks(Walks),
    Maps(TreeOrCycle),
}

#[allow(clippy::large_enum_variant, reason = "there is no allocator to box it")]
pub(super) enum BlockCounter<'a> {
    Walks(walks::WalkCounter<'a>),
    Maps(maps::MapCounter<'a>),
}

impl Kind {
    pub(super) fn of(task: &Task<'_>) -> Result<Self, Error> {
        let (graph, pattern) = (&task.graph, &task.pattern);
        let shape = TreeOrCycle::new(pattern).ok_or(Error::Unsupported(
            "walk bounds take only paths, cycles and trees; choose another method",
        ))?;
        let (length, is_chain) = (
            pattern.edges().count(),
            matches!(pattern.kind(), PatternKind::Path | PatternKind::Cycle),
        );
        let is_simple = is_chain && length > 1 && !pattern.is_directed() && pattern.is_plain();
        let walks = is_simple
            .then(|| Walks::new(graph, length, shape.is_cycle))
            .flatten();
        Ok(walks.map_or(Self::Maps(shape), Self::Walks))
    }

    /// A cycle needs its closed walks exactly, for they also make its lower bound.
    pub(super) fn takes_buckets(&self) -> bool {
        !match self {
            Self::Walks(walks) => walks.is_cycle,
            Self::Maps(shape) => shape.is_cycle,
        }
    }

    /// A path of fewer than three edges cannot repeat a vertex.
    pub(super) fn has_second_order(&self) -> bool {
        matches!(self, Self::Walks(walks) if !walks.is_cycle && walks.length >= 3)
    }

    /// The words that all threads share, and those of each.
    pub(super) fn words(&self, task: &Task<'_>, rule: &BoundsRule) -> [usize; 2] {
        let n = rule.vertices;
        let [shared, own] = match self {
            Self::Walks(walks) => [
                walks.shared_words(n),
                walks.own_words(n, rule.starts < n, rule.is_second_order),
            ],
            Self::Maps(shape) => [shape.shared_words(n), shape.own_words(n)],
        };
        [
            total_words([Adjacency::words(&task.graph), words_to_rank(n), shared]),
            own,
        ]
    }

    /// What setting up takes, and what each block takes.
    pub(super) fn nanoseconds(&self, task: &Task<'_>, rule: &BoundsRule) -> [f64; 2] {
        let (n, links) = (
            rule.vertices as f64,
            Adjacency::most_links(&task.graph) as f64,
        );
        let is_bucketed = rule.starts < rule.vertices;
        let ([steps, wide_steps], products) = match self {
            Self::Walks(walks) => (walks.steps(is_bucketed), products(walks.length)),
            Self::Maps(shape) => ([shape.steps(), 0], 0),
        };
        let steps = steps as f64 + wide_steps as f64 * (cost::WIDE - 1.0);
        let mebibytes = n * (LANES * size_of::<u64>()) as f64 / f64::from(1 << 20);
        let row = cost::row(mebibytes);
        let second_order = if rule.is_second_order {
            n * products as f64 * cost::PRODUCT
        } else {
            0.0
        };
        let setup = (n + links)
            * (3 + task.pattern.vertex_count()) as f64
            * cost::LINK
            * cost::row(mebibytes / 8.0);
        [
            setup,
            (steps * links + (steps + 1.0) * n * cost::VERTEX) * row + second_order,
        ]
    }

    pub(super) fn counter<'a>(
        &'a self,
        task: &Task<'a>,
        rule: &BoundsRule,
        shared: &'a mut [u64],
    ) -> Result<BlockCounter<'a>, Error> {
        let space = &mut Workspace::new(shared);
        let graph = Adjacency::new(task.graph, space)?;
        let ranking = rank(&graph, space)?;
        Ok(match self {
            Self::Maps(shape) => BlockCounter::Maps(maps::MapCounter::new(
                shape, task.graph, graph, ranking, space,
            )?),
            &Self::Walks(walks) => BlockCounter::Walks(walks::WalkCounter {
                walks,
                graph,
                ranking,
                ending: walks.ending(&graph, space)?,
                is_bucketed: rule.starts < rule.vertices,
                is_second_order: rule.is_second_order,
            }),
        })
    }
}

impl BlockCounter<'_> {
    pub(super) fn terms(&self, block: &Block, scratch: &mut [u64]) -> Result<Terms, Error> {
        match self {
            Self::Walks(counter) => counter.terms(block, scratch),
            Self::Maps(counter) => counter.terms(block, scratch),
        }
    }
}
