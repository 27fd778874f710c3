//! The walk over k-sets for a covering or separating family, where a set's hits are those of the
//! rarest tuple of colors that it must take.
//!
//! For the elements chosen so far, the walk keeps which tuple each member gives them. It keeps that as
//! a number for each member or, with few tuples of two colors, as a row of bits for each tuple.

use core::ops::Range;

use super::Report;
use super::threads::share_out;
use crate::arithmetic::binomial;
use crate::instructions::vectorized;
use crate::{Interrupt, Property, Shape};

const MOST_TUPLES_IN_BITS: u64 = 128;
/// A member's number for a separating family holds its count of ones from this bit up.
const ONES: u32 = 56;

/// The sizes of a walk.
#[derive(Clone, Copy)]
pub(super) struct Tuples {
    shape: Shape,
    property: Property,
    members: u64,
    elements: u32,
    /// The tuples that are counted. If there are more than members, one of the first few is missing.
    counted: u64,
    is_in_bits: bool,
}

impl Tuples {
    pub(super) fn new(shape: Shape, property: Property, members: u64, elements: u32) -> Self {
        let tuples = match property {
            Property::Separating { a } => binomial(shape.k, a).unwrap_or(u64::MAX),
            _ => u64::from(shape.colors()).saturating_pow(shape.k),
        };
        Self {
            shape,
            property,
            members,
            elements,
            counted: tuples.min(members.saturating_add(1)),
            is_in_bits: shape.colors() == 2 && tuples <= MOST_TUPLES_IN_BITS.min(members),
        }
    }

    /// The words of one element's colors.
    fn column_words(self) -> u64 {
        self.members.div_ceil(if self.is_in_bits { 64 } else { 1 })
    }

    /// A row of bits follows its tuple's count of ones and its count of members.
    fn depth_words(self) -> u64 {
        match self.is_in_bits {
            true => self.counted.saturating_mul(self.column_words() + 2),
            false => self.members,
        }
    }

    fn thread_words(self) -> u64 {
        let depths = self.depth_words().saturating_mul(self.shape.k.into());
        depths.saturating_add(self.counted).saturating_add(1)
    }

    pub(super) fn table_words(self) -> u64 {
        self.column_words().saturating_mul(self.elements.into())
    }

    pub(super) fn words(self, threads: u32) -> u64 {
        (self.thread_words().saturating_mul(threads.into())).saturating_add(self.table_words())
    }

    /// About the nanoseconds of one set.
    pub(super) fn steps_per_set(self) -> u64 {
        match self.is_in_bits {
            true => self.depth_words() / 2 + 4,
            false => self.members.saturating_add(self.counted).saturating_mul(2),
        }
    }

    /// Records one color in a table that started as zeros.
    pub(super) fn set(self, table: &mut [u64], element: usize, member: u64, color: u32) {
        let (word, bit) = if self.is_in_bits {
            (member / 64, member % 64)
        } else {
            (member, 0)
        };
        table[element * self.column_words() as usize + word as usize] |= u64::from(color) << bit;
    }

    fn column(self, table: &[u64], element: u32) -> &[u64] {
        let words = self.column_words() as usize;
        &table[element as usize * words..][..words]
    }

    /// Sums up every set.
    #[inline(never)]
    pub(super) fn report(
        self,
        table: &[u64],
        threads: u32,
        scratch: &mut [u64],
        interrupt: &Interrupt,
    ) -> Report {
        let share = |turn: usize, shares: usize, scratch: &mut [u64]| {
            let mut walk = Walk {
                tuples: self,
                table,
                interrupt,
                set: [0; Shape::MAX_K as usize],
                report: Report::new(self.shape.k, true),
            };
            let (counts, depths) = scratch.split_at_mut(self.counted as usize + 1);
            let (root, deeper) = depths.split_at_mut(self.depth_words() as usize);
            let root = self.start(root);
            let firsts = (0..=self.elements - self.shape.k)
                .skip(turn)
                .step_by(shares);
            firsts.for_each(|x| walk.choose(0, x..x + 1, root, deeper, counts));
            walk.report
        };
        let scratches = scratch.chunks_exact_mut(self.thread_words() as usize);
        share_out(self.shape.k, threads, scratches, &share)
    }

    /// Writes the rarest tuple of the table's first k elements.
    pub(super) fn rarest(self, table: &[u64], scratch: &mut [u64], colors: &mut [u32]) {
        let counts = &mut scratch[..=self.counted as usize];
        counts.fill(0);
        for member in 0..self.members {
            let color = |x: u32| match self.is_in_bits {
                true => self.column(table, x)[member as usize / 64] >> (member % 64) & 1,
                false => self.column(table, x)[member as usize],
            };
            let number = (0..self.shape.k).fold(0, |number, x| self.extend(x)(number, color(x)));
            counts[self.place(number)] += 1;
        }
        let mut rank = (0..self.counted)
            .min_by_key(|&at| counts[at as usize])
            .unwrap_or(0);
        let (base, mut ones) = (u64::from(self.shape.colors()), self.ones().unwrap_or(0));
        for (at, color) in colors.iter_mut().enumerate().rev() {
            let before = binomial(at as u32, ones).unwrap_or(u64::MAX);
            (*color, rank) = match self.ones() {
                None => ((rank % base) as u32, rank / base),
                Some(_) if rank < before => (0, rank),
                Some(_) => (1, rank - before),
            };
            ones = ones.saturating_sub(*color);
        }
    }

    /// The ones of every tuple that a separating family must give.
    fn ones(self) -> Option<u32> {
        match self.property {
            Property::Separating { a } => Some(a),
            _ => None,
        }
    }

    /// The state before any element is chosen.
    fn start(self, state: &mut [u64]) -> &[u64] {
        state.fill(0);
        if !self.is_in_bits {
            return state;
        }
        let row = &mut state[..self.column_words() as usize + 2];
        row[1] = self.members;
        for (word, bits) in (0..).zip(&mut row[2..]) {
            *bits = !u64::MAX.unbounded_shl((self.members - 64 * word).min(64) as u32);
        }
        row
    }

    /// Appends a color to the number of a tuple of so many: its digits, or for a separating family
    /// the colexicographic rank of its ones. Ranks past the counted ones stay past them.
    fn extend(self, length: u32) -> impl Fn(u64, u64) -> u64 {
        let (base, most, is_ranked) = (
            u64::from(self.shape.colors()),
            self.counted,
            self.ones().is_some(),
        );
        let mut skipped = [0; Shape::MAX_K as usize + 1];
        for (ones, slot) in (0..self.ones().unwrap_or(0)).zip(&mut skipped) {
            *slot = binomial(length, ones + 1).map_or(most, |tuples| tuples.min(most));
        }
        move |number, color| match is_ranked {
            true => number + color * (skipped[(number >> ONES) as usize] + (1 << ONES)),
            false => number.saturating_mul(base).saturating_add(color),
        }
    }

    /// Where a whole tuple is counted. The last place takes those that do not matter.
    fn place(self, number: u64) -> usize {
        let ones = u64::from(self.ones().unwrap_or(0)) << ONES;
        number.wrapping_sub(ones).min(self.counted) as usize
    }

    /// Whether a tuple of this length with so many ones can grow into one that matters.
    fn matters(self, length: u32, ones: u64) -> bool {
        let fits =
            |a: u32| ones <= a.into() && u64::from(length) - ones <= (self.shape.k - a).into();
        self.ones().is_none_or(fits)
    }

    /// Writes the state after one more element into `new`, and returns the part that it takes.
    fn refine<'s>(
        self,
        length: u32,
        state: &[u64],
        column: &[u64],
        new: &'s mut [u64],
    ) -> &'s [u64] {
        if !self.is_in_bits {
            let extend = self.extend(length);
            for ((new, &number), &color) in new.iter_mut().zip(state).zip(column) {
                *new = extend(number, color);
            }
            return new;
        }
        let (width, mut used) = (column.len() + 2, 0);
        for row in state.chunks_exact(width) {
            for color in (0..2).filter(|color| self.matters(length + 1, row[0] + color)) {
                let (head, bits) = new[used..used + width].split_at_mut(2);
                for ((new, old), ones) in bits.iter_mut().zip(&row[2..]).zip(column) {
                    *new = old & (ones ^ color.wrapping_sub(1));
                }
                let members = bits.iter().map(|word| u64::from(word.count_ones())).sum();
                head.copy_from_slice(&[row[0] + color, members]);
                used += width;
            }
        }
        &new[..used]
    }

    /// The hits of the set that this column completes, from rows of bits.
    #[inline(always)]
    fn fewest_in_bits(self, state: &[u64], column: &[u64]) -> u64 {
        let (mut fewest, mut rest) = (u64::MAX, state);
        while let Some(([ones, members, bits @ ..], later)) =
            rest.split_at_checked(column.len() + 2)
        {
            let both = bits
                .iter()
                .zip(column)
                .map(|(old, new)| u64::from((old & new).count_ones()));
            let with_one = both.fold(0, u64::wrapping_add);
            let hits = match self.ones() {
                None => with_one.min(members - with_one),
                Some(a) if *ones < a.into() => with_one,
                Some(_) => members - with_one,
            };
            (fewest, rest) = (fewest.min(hits), later);
        }
        fewest
    }
}

struct Walk<'a> {
    tuples: Tuples,
    table: &'a [u64],
    interrupt: &'a Interrupt,
    set: [u32; Shape::MAX_K as usize],
    report: Report,
}

impl Walk<'_> {
    /// Tries each of these elements after the `length` that are chosen.
    fn choose(
        &mut self,
        length: u32,
        elements: Range<u32>,
        state: &[u64],
        deeper: &mut [u64],
        counts: &mut [u64],
    ) {
        let tuples = self.tuples;
        if length + 1 == tuples.shape.k {
            return self.finish(elements, state, counts);
        }
        let (next, deeper) = deeper.split_at_mut(tuples.depth_words() as usize);
        for x in elements.take_while(|_| !self.interrupt.is_raised()) {
            self.set[length as usize] = x;
            let next = tuples.refine(length, state, tuples.column(self.table, x), next);
            let end = tuples.elements - (tuples.shape.k - length - 2);
            self.choose(length + 1, x + 1..end, next, deeper, counts);
        }
    }

    fn finish(&mut self, elements: Range<u32>, state: &[u64], counts: &mut [u64]) {
        let (tuples, k) = (self.tuples, self.tuples.shape.k as usize);
        if tuples.is_in_bits {
            return vectorized(
                #[inline(always)]
                || {
                    for x in elements {
                        self.set[k - 1] = x;
                        let hits = tuples.fewest_in_bits(state, tuples.column(self.table, x));
                        self.report.record(&self.set[..k], hits);
                    }
                },
            );
        }
        let extend = tuples.extend(k as u32 - 1);
        for x in elements {
            counts.fill(0);
            for (&number, &color) in state.iter().zip(tuples.column(self.table, x)) {
                counts[tuples.place(extend(number, color))] += 1;
            }
            self.set[k - 1] = x;
            let hits = counts[..tuples.counted as usize].iter().min();
            self.report
                .record(&self.set[..k], hits.map_or(0, |&hits| hits));
        }
    }
}
