//! Reads the colorful copies back out of filled tables, lightest choices first.

use alloc::vec::Vec;

use super::entry::Entry;
use super::stages::Circuit;
use super::tables::Tables;
use crate::model::pattern::bits;
use crate::prepare::collector::Collector;
use crate::prepare::order::{Image, MAX, Order};

/// An entry of a table that is still to be traced to its vertices.
#[derive(Clone, Copy)]
struct Goal {
    stage: usize,
    row: usize,
    entry: Entry,
}

pub(crate) struct Tracer<'a> {
    pub(crate) circuit: &'a Circuit,
    pub(crate) tables: &'a Tables,
    pub(crate) coloring: &'a [u8],
    /// The graph's number for each vertex.
    pub(crate) names: &'a [u32],
    /// If given, its conditions on images are applied to their colors, so that each copy is traced
    /// once. That can lead into dead ends, which a search for one copy is better without.
    pub(crate) symmetry: Option<&'a Order>,
    pub(crate) collector: &'a mut dyn Collector,
}

impl Tracer<'_> {
    /// Hands the collector every colorful copy that it wants.
    pub(crate) fn trace_all(&mut self) {
        for &entry in self.tables.totals() {
            let (stage, row) = (self.circuit.stages.len() - 1, 0);
            let goal = Goal { stage, row, entry };
            self.trace(&[goal], entry.ways.weight, [0; MAX], [entry.colors; MAX]);
        }
    }

    /// `weight` is that of the lightest completion; `palettes` has the colors that each pattern
    /// vertex may yet take.
    fn trace(&mut self, goals: &[Goal], weight: i64, mut image: Image, mut palettes: [u16; MAX]) {
        if weight > self.collector.limit() || !self.is_in_order(&palettes) {
            return;
        }
        let stages = &self.circuit.stages;
        let size = |&index: &usize| stages[goals[index].stage].step.covered.count_ones();
        let Some(largest) = (0..goals.len()).max_by_key(size) else {
            return self.collector.accept(&image, weight);
        };
        let (goal, stage) = (goals[largest], &stages[goals[largest].stage]);

        let mut choices = Vec::new();
        for join in stage.joins(goal.row) {
            let own =
                (stage.step.eliminated).map_or(0, |_| 1 << self.coloring[join.vertex as usize]);
            if own & !goal.entry.colors != 0 {
                continue;
            }
            let rest = goal.entry.colors ^ own;
            let [lefts, rights] = self.tables.inputs(stage, join);
            for left in lefts.iter().filter(|left| left.colors & !rest == 0) {
                if let Some(right) = rights
                    .iter()
                    .find(|right| right.colors == rest ^ left.colors)
                {
                    let total = weight - goal.entry.ways.weight
                        + join.weight
                        + left.ways.weight
                        + right.ways.weight;
                    choices.push((total, join, own, [left, right]));
                }
            }
        }
        choices.sort_by_key(|choice| choice.0);

        for (total, join, own, entries) in choices {
            if total > self.collector.limit() {
                break;
            }
            if let Some(p) = stage.step.eliminated {
                (image[p], palettes[p]) = (self.names[join.vertex as usize], own);
            }
            let mut goals = goals.to_vec();
            goals.swap_remove(largest);
            for (slot, input) in stage.step.inputs.into_iter().enumerate() {
                let Some(stage) = input else { continue };
                let (row, entry) = (join.rows[slot] as usize, *entries[slot]);
                bits(stages[stage].step.covered).for_each(|p| palettes[p] = entry.colors);
                goals.push(Goal { stage, row, entry });
            }
            self.trace(&goals, total, image, palettes);
        }
    }

    fn is_in_order(&self, palettes: &[u16; MAX]) -> bool {
        let levels = self.symmetry.map_or(&[][..], Order::levels);
        levels.iter().all(|level| {
            let least = palettes[level.vertex()].trailing_zeros();
            bits(level.above).all(|above| palettes[levels[above].vertex()].ilog2() > least)
        })
    }
}
