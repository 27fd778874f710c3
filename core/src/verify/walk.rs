//! The bit-sliced walk over k-sets. It is shared with the catalog's generator, and is not stable.
//!
//! A row holds one bit for each member. For the set chosen so far and each element z that could
//! join it, the walk keeps the row of members that could still hit both:
//!
//! ```text
//! viable'(z) = viable(z) & viable(x) & (colors of x and z differ | x's part still has room)
//! ```
//!
//! where x is the element just chosen. At the last element, the hits are the row's population.

use super::Report;
use super::step::{Block, Step};
use crate::Shape;

/// Which k-sets a walk visits. Sets are built in ascending order.
pub trait Selection: Sync {
    /// How many elements, from 0 up, every set starts with.
    fn fixed(&self) -> usize;

    /// Whether `element` may still join `chosen`, given that it could before the last was chosen.
    fn allows(&self, chosen: &[u32], element: u32) -> bool;
}

/// Selects all k-sets.
pub struct EverySet;

impl Selection for EverySet {
    fn fixed(&self) -> usize {
        0
    }

    fn allows(&self, _: &[u32], _: u32) -> bool {
        true
    }
}

/// The sizes of the rows of a walk.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub(super) shape: Shape,
    members: u64,
    pub(super) elements: u32,
}

impl Layout {
    /// For `members` colorings of `elements` elements.
    pub fn new(shape: Shape, members: u64, elements: u32) -> Self {
        Self {
            shape,
            members,
            elements,
        }
    }

    fn blocks(self) -> u64 {
        self.members.div_ceil(512).max(1)
    }

    pub(super) fn color_bits(self) -> u64 {
        u64::from(u32::BITS - (self.shape.colors() - 1).leading_zeros()).max(1)
    }

    fn plane_blocks(self) -> u64 {
        self.blocks()
            .saturating_mul(self.color_bits() * u64::from(self.elements))
    }

    /// One depth has a list of elements, a row for each, and a row for the room.
    fn depth_blocks(self) -> u64 {
        let elements = u64::from(self.elements);
        self.blocks()
            .saturating_mul(elements + 1)
            .saturating_add(elements.div_ceil(8))
    }

    fn thread_blocks(self) -> u64 {
        self.depth_blocks()
            .saturating_mul(u64::from(self.shape.k - 1).max(1))
    }

    /// The length of the workspace, with a block to spare for alignment.
    pub fn words(self, threads: u32) -> u64 {
        let scratch = self.thread_blocks().saturating_mul(threads.into());
        scratch
            .saturating_add(self.plane_blocks())
            .saturating_add(1)
            .saturating_mul(8)
    }

    /// Splits a workspace into the planes and the threads' scratch.
    pub fn carve(self, workspace: &mut [u64]) -> Option<(Planes<'_>, &mut [Block])> {
        let misaligned = workspace.as_ptr().addr().wrapping_neg() % 64 / 8;
        let blocks = workspace.get_mut(misaligned..)?.as_chunks_mut().0;
        let (bits, scratch) = blocks.split_at_mut_checked(self.plane_blocks().try_into().ok()?)?;
        (scratch.len() as u64 >= self.thread_blocks())
            .then_some((Planes { layout: self, bits }, scratch))
    }
}

/// For each element, a row for each bit of its color.
pub struct Planes<'a> {
    pub(super) layout: Layout,
    bits: &'a mut [Block],
}

impl Planes<'_> {
    /// Makes every color 0.
    pub fn clear(&mut self) {
        self.bits.fill([0; 8]);
    }

    /// Records one color, after [`clear`](Self::clear).
    #[inline]
    pub fn set(&mut self, element: usize, member: u64, color: u32) {
        let (bits, blocks) = (
            self.layout.color_bits() as usize,
            self.layout.blocks() as usize,
        );
        for bit in 0..bits {
            if let Some(block) = self
                .bits
                .get_mut((element * bits + bit) * blocks + (member / 512) as usize)
            {
                block[(member / 64 % 8) as usize] |= u64::from(color >> bit & 1) << (member % 64);
            }
        }
    }

    #[inline(always)]
    pub(super) fn of(&self, element: u32) -> &[u64] {
        let length = (self.layout.blocks() * self.layout.color_bits()) as usize;
        let rows = self
            .bits
            .get(element as usize * length..)
            .and_then(|rest| rest.get(..length));
        rows.unwrap_or_default().as_flattened()
    }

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
        let shares = scratches.len().min(threads as usize);
        let mut total = Report::new(self.layout.shape.k, true);
        let scratches = scratches.take(shares).enumerate();
        #[cfg(feature = "std")]
        if shares > 1 {
            use rayon::iter::{ParallelBridge, ParallelIterator};
            let reports = scratches
                .par_bridge()
                .map(|(index, scratch)| share(index, shares, scratch));
            reports
                .collect::<std::vec::Vec<Report>>()
                .iter()
                .for_each(|report| total.merge(report));
            return total;
        }
        scratches.for_each(|(index, scratch)| total.merge(&share(index, shares, scratch)));
        total
    }
}

/// The elements that could join the set so far, and the members that are viable for each.
struct Candidates<'a> {
    elements: &'a mut [u64],
    rows: &'a mut [Block],
    room: &'a mut [Block],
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
        let (room, rows) = own.split_at_mut_checked(layout.blocks() as usize)?;
        Some((
            Candidates {
                elements: elements.as_flattened_mut(),
                rows,
                room,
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
        #[cfg(all(feature = "std", target_arch = "x86_64"))]
        #[allow(unsafe_code, reason = "the entry points of the vector code")]
        {
            use std::is_x86_feature_detected as has;
            if has!("avx512f") && has!("avx512vpopcntdq") {
                // SAFETY: the CPU has both features.
                return unsafe { self.extend_avx512(depth, candidates, count, deeper) };
            }
            if has!("avx2") && has!("popcnt") {
                // SAFETY: the CPU has both features.
                return unsafe { self.extend_avx2(depth, candidates, count, deeper) };
            }
        }
        self.extend(depth, candidates, count, deeper);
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
            let Some((x, x_row)) = rest.next() else {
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
                candidates.room,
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
