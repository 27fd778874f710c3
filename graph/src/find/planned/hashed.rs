//! The states of paths in a hash table, which serves up to 63 colors.
//!
//! Each spare color makes a proven family smaller, and doubles a table with a place for every set.
//! Where the bounds leave few states, only those need a place.

use crate::Error;
use crate::find::layers::{Layers, States};
use crate::math::cost;
use crate::methods::search::bounds::NEVER;
use crate::model::workspace::{Workspace, total_words, words};

pub(super) const MOST_COLORS: usize = 63;

/// Open addressing, at most half full. A slot with no colors is empty.
pub(super) struct Hashed<'a> {
    sets: &'a mut [u64],
    vertices: &'a mut [u32],
    weights: &'a mut [i64],
    /// The slots of the states, in order.
    slots: &'a mut [u32],
    len: usize,
    has_overflowed: bool,
}

impl<'a> Hashed<'a> {
    /// For so many states, a power of two.
    pub(super) fn words(room: usize) -> usize {
        total_words([
            words::<u64>(2 * room),
            words::<u32>(2 * room),
            words::<i64>(2 * room),
            words::<u32>(room),
        ])
    }

    pub(super) fn layers(
        room: usize,
        colors: usize,
        words: &'a mut [u64],
    ) -> Result<Layers<Self>, Error> {
        let mut space = Workspace::with_room(words, Self::words(room))?;
        let states = Self {
            sets: space.take_filled(2 * room, 0)?,
            vertices: space.take(2 * room)?,
            weights: space.take(2 * room)?,
            slots: space.take(room)?,
            len: 0,
            has_overflowed: false,
        };
        Ok(Layers { colors, states })
    }

    /// Whether the last coloring overflowed. The table is then ready for another.
    pub(super) fn take_overflow(&mut self) -> bool {
        self.clear();
        core::mem::take(&mut self.has_overflowed)
    }

    /// The slot that holds the state, or else the empty one that would.
    #[inline]
    fn slot(&self, v: u32, set: u64) -> usize {
        const SCATTER: u64 = 0x9e37_79b9_7f4a_7c15;
        let hash = (set.wrapping_mul(SCATTER).rotate_left(32) ^ u64::from(v)).wrapping_mul(SCATTER);
        let mut slot = (hash >> (u64::BITS - self.sets.len().ilog2())) as usize;
        while self.sets[slot] != 0 && (self.sets[slot], self.vertices[slot]) != (set, v) {
            slot = (slot + 1) & (self.sets.len() - 1);
        }
        slot
    }
}

impl States for Hashed<'_> {
    const STEP: u64 = cost::find::HASHED_STEP;

    fn len(&self) -> usize {
        self.len
    }

    #[inline]
    fn get(&self, index: usize) -> (u32, u64, i64) {
        let slot = self.slots[index] as usize;
        (self.vertices[slot], self.sets[slot], self.weights[slot])
    }

    #[inline]
    fn weight(&self, v: u32, set: u64) -> i64 {
        let slot = self.slot(v, set);
        if self.sets[slot] == 0 {
            NEVER
        } else {
            self.weights[slot]
        }
    }

    #[inline]
    fn relax(&mut self, v: u32, set: u64, weight: i64) {
        let slot = self.slot(v, set);
        if self.sets[slot] != 0 {
            self.weights[slot] = self.weights[slot].min(weight);
        } else if let Some(next) = self.slots.get_mut(self.len) {
            (*next, self.len) = (slot as u32, self.len + 1);
            (self.sets[slot], self.vertices[slot], self.weights[slot]) = (set, v, weight);
        } else {
            self.has_overflowed = true;
        }
    }

    fn clear(&mut self) {
        for &slot in &self.slots[..core::mem::take(&mut self.len)] {
            self.sets[slot as usize] = 0;
        }
    }

    fn has_overflowed(&self) -> bool {
        self.has_overflowed
    }
}

#[test]
fn a_full_table_says_so_and_then_starts_afresh() {
    let mut words = alloc::vec![!0; Hashed::words(4)];
    let mut states = Hashed::layers(4, MOST_COLORS, &mut words).unwrap().states;
    for (v, set, weight) in [
        (0, 1, 5),
        (1, 1, 6),
        (0, 1 << 62, 7),
        (0, 1, 3),
        (0, 1, 4),
        (2, 3, 8),
    ] {
        states.relax(v, set, weight);
    }
    let weights = [(0, 1), (1, 1), (0, 1 << 62), (1, 3)].map(|(v, set)| states.weight(v, set));
    assert_eq!(
        (weights, states.has_overflowed()),
        ([3, 6, 7, NEVER], false)
    );
    states.relax(1, 3, 9);
    assert!(states.take_overflow() && !states.take_overflow());
    assert_eq!((states.len(), states.weight(0, 1)), (0, NEVER));
}
