//! What counting and visiting share: the sets of the open classes, and how placing narrows them.
//!
//! Sets live on a stack of words. A call may write from its `top` on, and reads the sets below.

use super::bit_matrix::{BitMatrix, Set};
use super::classes::{ABOVE, BELOW, Classes, Demand, LINKED, UNLINKED};
use crate::math::cost::search::WORDS_PER_STEP;
use crate::math::random::Random;
use crate::math::simd::Level;
use crate::methods::search::meter::Meter;
use crate::model::pattern::bits;
use crate::prepare::order::MAX;

/// What starting on a set takes, and on the choice of a class, in words.
pub(super) const SET_WORK: u64 = 16;
const CHOICE_WORK: u64 = 40;

/// One search below some placed levels.
pub(crate) struct Descent<'d, 'm> {
    pub(super) matrix: &'d BitMatrix<'d>,
    pub(super) classes: &'d Classes,
    pub(super) placed: &'d [u32],
    pub(super) stack: &'d mut [u64],
    pub(super) meter: &'d mut Meter<'m>,
    pub(super) simd: Level,
    /// The meter's steps when it began, and the words that it has read since.
    first_steps: u64,
    pub(super) work: u64,
    /// With this, counting follows one random branch of each choice, and visiting a random order.
    pub(super) random: Option<&'d mut Random>,
    /// The work that the other branches are estimated to take.
    pub(super) skipped_work: f64,
}

/// The classes that are open, the set of each, and how many of its members have no image yet.
#[derive(Clone, Copy)]
pub(super) struct State {
    pub(super) open: u16,
    pub(super) sets: [Set; MAX],
    pub(super) left: [u8; MAX],
}

impl<'d, 'm> Descent<'d, 'm> {
    pub(super) fn new(
        matrix: &'d BitMatrix<'d>,
        classes: &'d Classes,
        placed: &'d [u32],
        stack: &'d mut [u64],
        meter: &'d mut Meter<'m>,
    ) -> Self {
        Self {
            matrix,
            classes,
            placed,
            stack,
            first_steps: meter.steps,
            meter,
            simd: Level::detect(),
            work: 0,
            random: None,
            skipped_work: 0.0,
        }
    }

    /// The state below the placed levels and the top of its sets, unless a class has too few choices.
    #[inline(always)]
    pub(super) fn first_state(&mut self) -> Option<(State, usize)> {
        let (classes, matrix) = (self.classes, self.matrix);
        let mut state = State {
            open: classes.open,
            sets: classes.vertices.map(|p| matrix.roles[usize::from(p)].0),
            left: classes.members.map(|levels| levels.count_ones() as u8),
        };
        let mut top = MAX * matrix.width;
        for (level, &v) in self.placed.iter().enumerate() {
            let before = state;
            top = self.place(&before, level, matrix.column(v), &mut state, top)?;
        }
        Some((state, top))
    }

    /// Narrows the sets of the classes that are open `after` by what `level` demands with its image
    /// at column `v`. Returns the new top, unless a class has too few choices.
    #[inline(always)]
    pub(super) fn place(
        &mut self,
        before: &State,
        level: usize,
        v: usize,
        after: &mut State,
        mut top: usize,
    ) -> Option<usize> {
        let demands = &self.classes.demands[level];
        for class in bits(after.open) {
            let (mut set, demand) = (before.sets[class], demands[class]);
            if demand != 0 || self.contains(set, v) {
                set = self.narrow(set, demand, v, top);
                top += self.matrix.width;
            }
            if set.size < after.left[class].into() {
                return None;
            }
            after.sets[class] = set;
        }
        Some(top)
    }

    /// Writes at `top` the members of `set`, but `v`, that meet what `v` demands.
    #[inline(always)]
    pub(super) fn narrow(&mut self, set: Set, demand: Demand, v: usize, top: usize) -> Set {
        let (home, bit) = (v / 64, 1u64 << (v % 64));
        let (mut start, mut end, mut kept) = (usize::from(set.start), usize::from(set.end), !bit);
        if demand & BELOW != 0 {
            (end, kept) = (end.min(home + 1), bit - 1);
        } else if demand & ABOVE != 0 {
            (start, kept) = (start.max(home), !bit & !(bit - 1));
        }
        if start >= end {
            return Set::default();
        }
        self.work += SET_WORK + (end - start) as u64;
        let (below, above) = self.stack.split_at_mut(top);
        let (old, new) = (
            &below[set.at as usize..][start..end],
            &mut above[start..end],
        );
        let (flip, ignored) = row_masks(demand, 0);
        let row = &self.matrix.row(0, v)[start..end];
        for ((new, old), row) in new.iter_mut().zip(old).zip(row) {
            *new = old & (row ^ flip | ignored);
        }
        if let (flip, 0) = row_masks(demand, 1) {
            let row = &self.matrix.row(1, v)[start..end];
            (new.iter_mut().zip(row)).for_each(|(new, row)| *new &= row ^ flip);
        }
        if let Some(word) = new.get_mut(home.wrapping_sub(start)) {
            *word &= kept;
        }
        let Some(first) = new.iter().position(|&word| word != 0) else {
            return Set::default();
        };
        let last = new.iter().rposition(|&word| word != 0).unwrap_or(first);
        Set {
            at: top as u32,
            start: (start + first) as u16,
            end: (start + last + 1) as u16,
            size: new[first..=last].iter().map(|word| word.count_ones()).sum(),
        }
    }

    /// A copy of `set` at `top`, from which members may be removed.
    #[inline(always)]
    pub(super) fn copy(&mut self, set: Set, top: usize) -> Set {
        let (at, start) = (set.at as usize, usize::from(set.start));
        (self.stack).copy_within(at + start..at + usize::from(set.end), top + start);
        Set {
            at: top as u32,
            ..set
        }
    }

    #[inline(always)]
    pub(super) fn word(&self, set: Set, index: usize) -> u64 {
        self.stack[set.at as usize + index]
    }

    #[inline(always)]
    fn contains(&self, set: Set, v: usize) -> bool {
        indices(set).contains(&(v / 64)) && self.word(set, v / 64) >> (v % 64) & 1 == 1
    }

    #[inline(always)]
    pub(super) fn remove(&mut self, set: &mut Set, v: usize) {
        self.stack[set.at as usize + v / 64] ^= 1 << (v % 64);
        set.size -= 1;
    }

    /// Removes the least member of a set that has one.
    #[inline(always)]
    pub(super) fn pop_least(&mut self, set: &mut Set) -> usize {
        while self.word(*set, set.start.into()) == 0 {
            set.start += 1;
        }
        let index = usize::from(set.start);
        let v = 64 * index + self.word(*set, index).trailing_zeros() as usize;
        self.remove(set, v);
        v
    }

    /// The class of `group` to place next: one with few choices and many ties, and not of the tail.
    #[inline(always)]
    pub(super) fn choose(&mut self, state: &State, group: u16) -> usize {
        self.work += CHOICE_WORK;
        let (classes, mut best) = (self.classes, (u64::MAX, 0));
        for class in bits(group) {
            let inner =
                u32::from(classes.demands[class][class] != 0) * u32::from(state.left[class] - 1);
            let ties = (classes.tied[class] & group).count_ones() + inner;
            let choices = state.sets[class].size + 1 - u32::from(state.left[class]);
            let is_late = choices > 1 && (ties == 0 || classes.tail >> class & 1 == 1);
            let score = ((choices - 1) << 10) / (1 + ties).pow(2);
            best = best.min((u64::from(is_late) << 32 | u64::from(score), class));
        }
        best.1
    }

    /// The state in which `class` of `group` has one member less to place.
    #[inline(always)]
    pub(super) fn without_one(state: &State, group: u16, class: usize) -> State {
        let mut after = *state;
        after.left[class] -= 1;
        after.open = group ^ u16::from(after.left[class] == 0) << class;
        after
    }

    #[inline(always)]
    pub(super) fn may_go_on(&mut self) -> bool {
        self.note_steps();
        self.meter.may_go_on()
    }

    #[inline(always)]
    pub(super) fn note_steps(&mut self) {
        self.meter.steps = self.first_steps + self.work.div_ceil(WORDS_PER_STEP);
    }
}

/// The words of a set that may hold members.
#[inline(always)]
pub(super) fn indices(set: Set) -> core::ops::Range<usize> {
    set.start.into()..set.end.into()
}

/// The positions of the ones in the word at `index` of a row.
#[inline(always)]
pub(super) fn columns(index: usize, mut word: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let lowest = (word != 0).then_some(64 * index + word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        lowest
    })
}

/// The columns that meet `demand` on one side are `row ^ flip | ignored`.
#[inline(always)]
pub(super) fn row_masks(demand: Demand, side: usize) -> (u64, u64) {
    let all = |is_set: bool| u64::from(is_set).wrapping_neg();
    (
        all(demand & UNLINKED[side] != 0),
        all(demand & (LINKED[side] | UNLINKED[side]) == 0),
    )
}
