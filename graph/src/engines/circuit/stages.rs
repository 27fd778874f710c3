//! Every way to place each bag of a decomposition in a graph, worked out once for all colorings.

use alloc::{vec, vec::Vec};

use super::decomposition::{Step, WIDEST, decompose};
use super::entry::Entry;
use crate::math::cost;
use crate::model::pattern::bits;
use crate::prepare::order::{Image, MAX};
use crate::prepare::subgraph::{Side, Subgraph};
use crate::{Error, Pattern};

/// The images of a set of pattern vertices, in ascending order of those, padded with zeros.
type Key = [u32; WIDEST + 1];

/// One placement of a bag.
#[derive(Clone, Copy, Debug)]
pub(super) struct Join {
    /// The image of the eliminated vertex.
    pub(super) vertex: u32,
    /// The row of each input that agrees with the placement.
    pub(super) rows: [u32; 2],
    /// The weight of the eliminated vertex's edges into the scope.
    pub(super) weight: i64,
}

/// A step, with a row for each placement of its scope.
pub(super) struct Stage {
    pub(super) step: Step,
    pub(super) keys: Vec<Key>,
    /// Where each row's joins end.
    ends: Vec<u32>,
    joins: Vec<Join>,
}

impl Stage {
    fn new(step: Step, sorted: impl Iterator<Item = (Key, Join)>) -> Self {
        let (mut keys, mut ends, mut joins) = (Vec::new(), Vec::new(), Vec::new());
        for (key, join) in sorted {
            if keys.last() == Some(&key) {
                ends.pop();
            } else {
                keys.push(key);
            }
            joins.push(join);
            ends.push(joins.len() as u32);
        }
        keys.shrink_to_fit();
        ends.shrink_to_fit();
        joins.shrink_to_fit();
        Self {
            step,
            keys,
            ends,
            joins,
        }
    }

    #[inline]
    pub(super) fn joins(&self, row: usize) -> &[Join] {
        let start = row.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.joins[start as usize..self.ends[row] as usize]
    }

    fn bytes(&self) -> usize {
        size_of_val(&self.keys[..]) + size_of_val(&self.ends[..]) + size_of_val(&self.joins[..])
    }
}

/// The stages of a decomposition, with only the rows that lead to the last.
pub(crate) struct Circuit {
    pub(super) stages: Vec<Stage>,
}

/// What one coloring takes, at most.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Demand {
    pub(crate) nanoseconds: u64,
    pub(crate) bytes: usize,
}

impl Circuit {
    /// Gives up before it holds more than `memory` bytes.
    pub(crate) fn new(
        subgraph: &Subgraph<'_>,
        pattern: &Pattern,
        root: Option<usize>,
        memory: usize,
    ) -> Result<Self, Error> {
        const BYTES_PER_JOIN: usize = 2 * size_of::<(Key, Join)>();
        let mut circuit = Self { stages: Vec::new() };
        for step in decompose(pattern, root)? {
            let room = memory.saturating_sub(circuit.bytes()) / BYTES_PER_JOIN;
            let mut joiner = Joiner {
                subgraph,
                pattern,
                step,
                image: [0; MAX],
                found: Vec::new(),
                room: room.min(u32::MAX as usize),
            };
            (joiner.join(&circuit.stages)).ok_or(Error::TablesTooLarge { limit: memory })?;
            joiner
                .found
                .sort_unstable_by_key(|&(key, join)| (key, join.vertex));
            circuit
                .stages
                .push(Stage::new(step, joiner.found.into_iter()));
        }
        circuit.drop_unused_rows();
        Ok(circuit)
    }

    pub(crate) fn bytes(&self) -> usize {
        self.stages.iter().map(Stage::bytes).sum()
    }

    /// A row has no more entries than there are color sets, nor than its joins can make.
    pub(crate) fn demand(&self, colors: usize) -> Demand {
        let mut widths: Vec<Vec<u16>> = Vec::new();
        let mut demand = Demand {
            nanoseconds: 0,
            bytes: (Entry::BYTES + 2 * size_of::<u16>()) << colors,
        };
        for stage in &self.stages {
            let free = colors as u64 - u64::from(stage.step.scope.count_ones());
            let sizes = 0..u64::from(stage.step.covered.count_ones());
            let sets = sizes.fold(1, |sets, taken| sets * (free - taken) / (taken + 1));
            let row_widths = (0..stage.keys.len()).map(|row| {
                let mut width = 0;
                for join in stage.joins(row) {
                    let [left, right] = [0, 1].map(|slot| match stage.step.inputs[slot] {
                        Some(input) => u64::from(widths[input][join.rows[slot] as usize]),
                        None => 1,
                    });
                    let work = cost::treewidth::JOIN + cost::treewidth::PAIR * left * right;
                    demand.nanoseconds = demand.nanoseconds.saturating_add(work);
                    width = sets.min(width + left * right);
                }
                let bytes = size_of::<usize>() + width as usize * Entry::BYTES;
                demand.bytes = demand.bytes.saturating_add(bytes);
                width as u16
            });
            widths.push(row_widths.collect());
        }
        demand
    }

    fn drop_unused_rows(&mut self) {
        for user in (0..self.stages.len()).rev() {
            for (slot, input) in self.stages[user].step.inputs.into_iter().enumerate() {
                let Some(input) = input else { continue };
                let joins = &mut self.stages[user].joins;
                let mut used: Vec<u32> = joins.iter().map(|join| join.rows[slot]).collect();
                used.sort_unstable();
                used.dedup();
                for join in joins {
                    join.rows[slot] = used.partition_point(|&row| row < join.rows[slot]) as u32;
                }
                let old = &self.stages[input];
                let kept = used.iter().flat_map(|&row| {
                    let key = old.keys[row as usize];
                    old.joins(row as usize).iter().map(move |&join| (key, join))
                });
                self.stages[input] = Stage::new(old.step, kept);
            }
        }
    }
}

/// Lists the placements of one bag. Its methods return nothing once there is no more room, or the
/// work is interrupted.
struct Joiner<'a> {
    subgraph: &'a Subgraph<'a>,
    pattern: &'a Pattern,
    step: Step,
    /// By pattern vertex.
    image: Image,
    found: Vec<(Key, Join)>,
    room: usize,
}

impl Joiner<'_> {
    /// Pairs the rows of the inputs that agree on the vertices they share.
    fn join(&mut self, stages: &[Stage]) -> Option<()> {
        const NO_INPUT: (u16, &[Key]) = (0, &[[0; WIDEST + 1]]);
        let table = |input: usize| (stages[input].step.scope, &stages[input].keys[..]);
        let inputs = self.step.inputs.map(|input| input.map_or(NO_INPUT, table));
        let [(left_scope, left_keys), (right_scope, right_keys)] = inputs;
        let shared = left_scope & right_scope;

        let mut index = vec![([0; WIDEST + 1], 0); right_keys.len()];
        for (row, (slot, key)) in (0..).zip(index.iter_mut().zip(right_keys)) {
            self.place(right_scope, key);
            *slot = (self.key(shared), row);
        }
        index.sort_unstable();
        for (left, key) in (0..).zip(left_keys) {
            self.place(left_scope, key);
            let wanted = self.key(shared);
            let first = index.partition_point(|&(key, _)| key < wanted);
            for &(_, right) in index[first..].iter().take_while(|(key, _)| *key == wanted) {
                self.place(right_scope, &right_keys[right as usize]);
                if bits(right_scope & !shared).all(|p| self.agrees(p, left_scope)) {
                    self.complete(left_scope | right_scope, [left, right])?;
                }
            }
        }
        Some(())
    }

    /// Places the vertices of the bag that no input has. All are neighbors of the eliminated one.
    fn complete(&mut self, placed: u16, rows: [u32; 2]) -> Option<()> {
        let (subgraph, pattern) = (self.subgraph, self.pattern);
        subgraph.stop().check().ok()?;
        let waiting = self.step.bag() & !placed;
        let Some(p) = bits(waiting).max_by_key(|&p| Some(p) == self.step.eliminated) else {
            return self.record(rows);
        };
        let row_from = |q: usize| {
            let side = if pattern.has_arc(q, p) {
                Side::Out
            } else {
                Side::In
            };
            subgraph.rows(side).row(self.image[q])
        };
        let anchors = bits(pattern.neighbors(p) & placed);
        let shortest = anchors.map(row_from).min_by_key(|row| row.len());
        let mut attempt = |v| {
            self.image[p] = v;
            if subgraph.plays(v, 1 << p) && self.agrees(p, placed) {
                self.complete(placed | 1 << p, rows)?;
            }
            Some(())
        };
        match shortest {
            Some(row) => row.iter().copied().try_for_each(attempt),
            None => subgraph.vertices().try_for_each(&mut attempt),
        }
    }

    fn record(&mut self, rows: [u32; 2]) -> Option<()> {
        let (vertex, weight) = match self.step.eliminated {
            Some(p) => (self.image[p], self.weight(p, self.step.scope)?),
            None => (0, 0),
        };
        self.room = self.room.checked_sub(1)?;
        let join = Join {
            vertex,
            rows,
            weight,
        };
        self.found.push((self.key(self.step.scope), join));
        Some(())
    }

    fn agrees(&self, p: usize, others: u16) -> bool {
        let placed = |q: usize| (q, self.image[q]);
        bits(others)
            .all(|q| self.image[q] != self.image[p] && self.subgraph.passes(placed(p), placed(q)))
            && self.weight(p, others).is_some()
    }

    /// The weight of the edges between `p` and `others`, if the graph has them all.
    fn weight(&self, p: usize, others: u16) -> Option<i64> {
        let rows = self.subgraph.rows(Side::Out);
        let both_ways = bits(others).flat_map(|q| {
            [(p, q), (q, p)]
                .into_iter()
                .take(self.subgraph.sides().len())
        });
        (both_ways.filter(|&(from, to)| self.pattern.has_arc(from, to)))
            .map(|(from, to)| rows.weight(self.image[from], self.image[to]))
            .sum()
    }

    fn place(&mut self, scope: u16, key: &Key) {
        bits(scope).zip(key).for_each(|(p, &v)| self.image[p] = v);
    }

    fn key(&self, scope: u16) -> Key {
        let mut images = bits(scope).map(|p| self.image[p]);
        core::array::from_fn(|_| images.next().unwrap_or(0))
    }
}
