//! The bit-sliced walk over k-sets. [`Verifier`](super::Verifier) is the checked way in. Use this
//! module to check only some of the sets, such as one from each orbit of a group.
//!
//! A row holds one bit for each member. For the set chosen so far and each element z that could
//! join it, the walk keeps the row of members that could still hit both:
//!
//! ```text
//! viable'(z) = viable(z) & viable(x) & (colors of x and z differ | x's part is not yet full)
//! ```
//!
//! where x is the element just chosen. At the last element, the hits are the row's population.

use super::Report;
pub use super::planes::{Block, Layout, Planes};
use super::step::Step;
use super::threads::share_out;
use crate::Shape;
use crate::instructions::InstructionSet;

/// Which k-sets a walk visits; by default, all. Sets are built in ascending order.
pub trait Selection: Sync {
    /// How many elements, from 0 up, every set starts with.
    fn fixed(&self) -> usize {
        0
    }

    /// Whether `element` may still join `chosen`, given that it could before the last was chosen.
    fn allows(&self, _chosen: &[u32], _element: u32) -> bool {
        true
    }

    /// Whether no further set is wanted.
    fn is_over(&self) -> bool {
        false
    }
}

/// Selects all k-sets.
pub struct EverySet;

impl Selection for EverySet {}

impl Planes<'_> {
    /// Calls `visit` with each selected set, in order, and its hits.
    pub fn for_each_set(
        &self,
        selection: &impl Selection,
        scratch: &mut [Block],
        visit: impl FnMut(&[u32], u64),
    ) {
        Walk::new(self, selection, 0, 1, visit).start(scratch);
    }

    /// Sums up the selected sets, on as many threads as are asked for and have scratch.
    pub fn report(
        &self,
        selection: &impl Selection,
        threads: u32,
        scratch: &mut [Block],
    ) -> Report {
        let share = |index: usize, shares: usize, scratch: &mut [Block]| {
            let mut report = Report::new(self.layout.shape.k, true);
            Walk::new(self, selection, index, shares, |set: &[u32], hits| {
                report.record(set, hits)
            })
            .start(scratch);
            report
        };
        let scratches = scratch.chunks_exact_mut((self.layout.thread_blocks() as usize).max(1));
        share_out(self.layout.shape.k, threads, scratches, &share)
    }
}

/// The elements that could join the set so far, and the members that are viable for each.
struct Candidates<'a> {
    elements: &'a mut [u64],
    rows: &'a mut [Block],
    reusable: &'a mut [Block],
}

struct Walk<'a, S, V> {
    planes: &'a Planes<'a>,
    selection: &'a S,
    visit: V,
    set: [u32; Shape::MAX_K as usize],
    /// Nodes at one depth are dealt to the threads in turn; this thread's turn comes at 0.
    turn: usize,
    shares: usize,
}

impl<'a, S: Selection, V: FnMut(&[u32], u64)> Walk<'a, S, V> {
    fn new(planes: &'a Planes<'a>, selection: &'a S, turn: usize, shares: usize, visit: V) -> Self {
        Self {
            planes,
            selection,
            visit,
            set: [0; Shape::MAX_K as usize],
            turn,
            shares,
        }
    }

    fn candidates<'s>(
        &self,
        scratch: &'s mut [Block],
    ) -> Option<(Candidates<'s>, &'s mut [Block])> {
        let layout = self.planes.layout;
        let (own, deeper) = scratch.split_at_mut_checked(layout.depth_blocks() as usize)?;
        let (elements, own) = own.split_at_mut_checked(layout.elements.div_ceil(8) as usize)?;
        let (reusable, rows) = own.split_at_mut_checked(layout.blocks() as usize)?;
        Some((
            Candidates {
                elements: elements.as_flattened_mut(),
                rows,
                reusable,
            },
            deeper,
        ))
    }

    fn start(&mut self, scratch: &mut [Block]) {
        let layout = self.planes.layout;
        if layout.shape.k == 1 {
            (self.turn as u32..layout.elements)
                .step_by(self.shares.max(1))
                .for_each(|x| (self.visit)(&[x], layout.members));
            return;
        }
        let Some((all, deeper)) = self.candidates(scratch) else {
            return;
        };
        (0..)
            .zip(all.elements.iter_mut())
            .for_each(|(element, slot)| *slot = element);
        for row in all.rows.chunks_exact_mut((layout.blocks() as usize).max(1)) {
            for (word, bits) in (0u64..).zip(row.as_flattened_mut()) {
                *bits = !u64::MAX
                    .unbounded_shl(layout.members.saturating_sub(64 * word).min(64) as u32);
            }
        }
        self.descend(0, all, layout.elements as usize, deeper);
    }

    /// Runs [`extend`](Self::extend) with the widest instructions that the CPU has.
    fn descend(
        &mut self,
        depth: usize,
        candidates: Candidates<'_>,
        count: usize,
        deeper: &mut [Block],
    ) {
        #[allow(unsafe_code, reason = "the entry points of the vector code")]
        match self.planes.instructions {
            InstructionSet::Baseline => self.extend(depth, candidates, count, deeper),
            // SAFETY: planes only hold an instruction set that the CPU has.
            #[cfg(all(feature = "std", target_arch = "x86_64"))]
            InstructionSet::Avx2 => unsafe { self.extend_avx2(depth, candidates, count, deeper) },
            // SAFETY: as above.
            #[cfg(all(feature = "std", target_arch = "x86_64"))]
            InstructionSet::Avx512 => unsafe {
                self.extend_avx512(depth, candidates, count, deeper)
            },
        }
    }

    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    #[target_feature(enable = "avx512f,avx512vpopcntdq")]
    fn extend_avx512(
        &mut self,
        depth: usize,
        candidates: Candidates<'_>,
        count: usize,
        deeper: &mut [Block],
    ) {
        self.extend(depth, candidates, count, deeper);
    }

    #[cfg(all(feature = "std", target_arch = "x86_64"))]
    #[target_feature(enable = "avx2,popcnt")]
    fn extend_avx2(
        &mut self,
        depth: usize,
        candidates: Candidates<'_>,
        count: usize,
        deeper: &mut [Block],
    ) {
        self.extend(depth, candidates, count, deeper);
    }

    /// Tries each of the first `count` candidates as the element at `depth`.
    #[inline(always)]
    fn extend(
        &mut self,
        depth: usize,
        candidates: Candidates<'_>,
        count: usize,
        deeper: &mut [Block],
    ) {
        let (planes, layout) = (self.planes, self.planes.layout);
        let (k, blocks) = (layout.shape.k as usize, (layout.blocks() as usize).max(1));
        let fixed = self.selection.fixed();
        let choices =
            (count + depth + 1)
                .saturating_sub(k)
                .min(if depth < fixed { 1 } else { count });
        let mut rest = candidates
            .elements
            .iter()
            .map(|&x| x as u32)
            .zip(candidates.rows.chunks_exact(blocks))
            .take(count);
        for _ in 0..choices {
            let Some((x, x_row)) = rest.next().filter(|_| !self.selection.is_over()) else {
                return;
            };
            if depth == (fixed + 1).min(k - 2) && !self.takes_turn() {
                continue;
            }
            self.set[depth % Shape::MAX_K as usize] = x;
            let step = Step::new(
                planes,
                self.set.get(..=depth).unwrap_or_default(),
                x_row,
                candidates.reusable,
            );
            let selection = self.selection;
            if depth + 2 == k {
                for (z, z_row) in rest.clone() {
                    if selection.allows(self.set.get(..=depth).unwrap_or_default(), z) {
                        self.set[(depth + 1) % Shape::MAX_K as usize] = z;
                        (self.visit)(
                            self.set.get(..k).unwrap_or_default(),
                            step.count(planes.of(z), z_row),
                        );
                    }
                }
            } else if let Some((next, deeper)) = self.candidates(deeper) {
                let chosen = self.set.get(..=depth).unwrap_or_default();
                let allowed = rest.clone().filter(|&(z, _)| selection.allows(chosen, z));
                let mut kept = 0;
                for ((z, z_row), (element, row)) in allowed.zip(
                    next.elements
                        .iter_mut()
                        .zip(next.rows.chunks_exact_mut(blocks)),
                ) {
                    *element = z.into();
                    step.write(planes.of(z), z_row, row);
                    kept += 1;
                }
                self.descend(depth + 1, next, kept, deeper);
            }
        }
    }

    fn takes_turn(&mut self) -> bool {
        let takes = self.turn == 0;
        self.turn = if takes {
            self.shares - 1
        } else {
            self.turn - 1
        };
        takes
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;
    use std::vec::Vec;

    use super::*;
    use crate::parts::{Construction, Seeded};

    #[test]
    fn every_instruction_set_counts_the_hits_of_each_set() {
        for &instructions in InstructionSet::ALL {
            if !instructions.is_available() {
                // The test harness hides what `eprintln!` writes.
                writeln!(
                    std::io::stderr(),
                    "skipped: this CPU lacks {instructions:?}"
                )
                .unwrap();
                continue;
            }
            for colors in [2, 4, 7, 13, 40] {
                let shape = Shape::new(8, 4, colors).unwrap();
                let (random, layout) = (Seeded::endless(shape, 1), Layout::new(shape, 700, 8));
                let mut workspace = std::vec![0; layout.words(1) as usize];
                let (mut planes, scratch) = layout.carve(&mut workspace).unwrap();
                planes.instructions = instructions;
                let table: Vec<[u32; 8]> = (0..700)
                    .map(|member| core::array::from_fn(|x| random.color(&member, x as u32)))
                    .collect();
                for (member, row) in (0..).zip(&table) {
                    (0..8).for_each(|x| planes.set(x, member, row[x]));
                }
                let mut sets = 0;
                planes.for_each_set(&EverySet, scratch, |set, hits| {
                    let is_hit =
                        |row: &&[u32; 8]| shape.is_hit(&[0, 1, 2, 3].map(|i| row[set[i] as usize]));
                    assert_eq!(hits, table.iter().filter(is_hit).count() as u64);
                    sets += 1;
                });
                assert_eq!(sets, 70);
            }
        }
    }
}
