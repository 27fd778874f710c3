//! Runs a [`Circuit`] on one coloring.
//!
//! A row lists, for each set of colors, the least weight with which the vertices summed out can
//! take exactly those colors, and in how many ways. Without weights, all ways weigh 0. Distinct
//! colors keep images distinct, which is why a row need not remember them.

use alloc::vec::Vec;

use super::entry::Entry;
use super::stages::{Circuit, Join, Stage};
use crate::math::semiring::{Lightest, Semiring};

#[derive(Default)]
struct Table {
    /// Where each row starts, and where the last ends.
    starts: Vec<usize>,
    entries: Vec<Entry>,
}

/// One thread's tables, kept from one coloring to the next.
#[derive(Default)]
pub(crate) struct Tables {
    tables: Vec<Table>,
    sum: Sum,
}

impl Tables {
    /// Fills every table. Each vertex that the circuit names must have a color below `colors`.
    pub(crate) fn fill(&mut self, circuit: &Circuit, coloring: &[u8], colors: usize) {
        self.tables
            .resize_with(circuit.stages.len(), Table::default);
        self.sum.by_colors.resize(1 << colors, Lightest::ZERO);
        self.sum.positions.resize(1 << colors, 0);
        for (index, stage) in circuit.stages.iter().enumerate() {
            let mut table = core::mem::take(&mut self.tables[index]);
            table.entries.clear();
            table.starts.clear();
            table.starts.push(0);
            let size = stage.step.scope.count_ones();
            for (row, key) in stage.keys.iter().enumerate() {
                let images = key[..size as usize].iter();
                let scope = images.fold(0u16, |set, &v| set | 1 << coloring[v as usize]);
                if scope.count_ones() == size {
                    for join in stage.joins(row) {
                        self.add_join(stage, join, scope, coloring);
                    }
                    table.entries.extend(self.sum.drain());
                }
                table.starts.push(table.entries.len());
            }
            self.tables[index] = table;
        }
    }

    /// After `fill`: each image of the last vertex eliminated, with the embeddings that have it.
    pub(super) fn totals_by_root(
        &mut self,
        circuit: &Circuit,
        coloring: &[u8],
        mut visit: impl FnMut(u32, Entry),
    ) {
        let Some(last) = circuit.stages.last().filter(|last| !last.keys.is_empty()) else {
            return;
        };
        for join in last.joins(0) {
            self.add_join(last, join, 0, coloring);
            self.sum.drain().for_each(|entry| visit(join.vertex, entry));
        }
    }

    /// After `fill`: the whole embeddings, by their colors.
    pub(super) fn totals(&self) -> &[Entry] {
        self.tables.last().map_or(&[], |table| &table.entries)
    }

    /// The rows of the two inputs that `join` pairs.
    #[cfg(feature = "planner")]
    pub(super) fn inputs(&self, stage: &Stage, join: &Join) -> [&[Entry]; 2] {
        input_rows(&self.tables, stage, join)
    }

    #[inline]
    fn add_join(&mut self, stage: &Stage, join: &Join, scope: u16, coloring: &[u8]) {
        let own = Entry {
            ways: Lightest::new(join.weight, 1),
            colors: (stage.step.eliminated).map_or(0, |_| 1 << coloring[join.vertex as usize]),
        };
        if own.colors & scope == 0 {
            let [left, right] = input_rows(&self.tables, stage, join);
            self.sum.add_products(own, left, right, scope | own.colors);
        }
    }
}

#[inline]
fn input_rows<'a>(tables: &'a [Table], stage: &Stage, join: &Join) -> [&'a [Entry]; 2] {
    let row = |slot: usize| match stage.step.inputs[slot] {
        Some(input) => {
            let (table, row) = (&tables[input], join.rows[slot] as usize);
            &table.entries[table.starts[row]..table.starts[row + 1]]
        }
        None => &[Entry::ONE],
    };
    [row(0), row(1)]
}

/// The row being summed.
#[derive(Default)]
struct Sum {
    by_colors: Vec<Lightest>,
    present: Vec<u16>,
    /// Where each color set is in the right-hand row, if the entry there confirms it.
    positions: Vec<u16>,
}

impl Sum {
    /// Adds `own` times each pair of entries whose colors avoid `bag` and each other.
    #[inline]
    fn add_products(&mut self, own: Entry, left: &[Entry], right: &[Entry], bag: u16) {
        let Some(first) = left.first() else { return };
        let palette = (self.by_colors.len() - 1) as u16;
        let is_right_long =
            right.len() > 16 && right.len() > 1 << (palette & !bag & !first.colors).count_ones();
        if is_right_long {
            for (position, entry) in (0..).zip(right) {
                self.positions[usize::from(entry.colors)] = position;
            }
        }
        for entry in left.iter().filter(|entry| entry.colors & bag == 0) {
            let (partial, free) = (own.times(entry), palette & !bag & !entry.colors);
            if is_right_long {
                let smaller = |&subset: &u16| subset.checked_sub(1).map(|less| less & free);
                for subset in core::iter::successors(Some(free), smaller) {
                    let other = right.get(usize::from(self.positions[usize::from(subset)]));
                    if let Some(other) = other.filter(|other| other.colors == subset) {
                        self.add(partial.times(other));
                    }
                }
            } else {
                for other in right.iter().filter(|other| other.colors & !free == 0) {
                    self.add(partial.times(other));
                }
            }
        }
    }

    #[inline]
    fn add(&mut self, entry: Entry) {
        let slot = &mut self.by_colors[usize::from(entry.colors)];
        if slot.is_zero() {
            self.present.push(entry.colors);
        }
        *slot = slot.plus(entry.ways);
    }

    fn drain(&mut self) -> impl Iterator<Item = Entry> {
        let take = |colors| Entry {
            ways: core::mem::replace(&mut self.by_colors[usize::from(colors)], Lightest::ZERO),
            colors,
        };
        self.present.drain(..).map(take)
    }
}
