//! The two-level static dictionary of Fredman, Komlós and Szemerédi, on Carter and Wegman's maps.
//!
//! A first map deals m keys into m buckets with at most m colliding pairs. A bucket of c keys then
//! has c² cells and a map of its own that is one-to-one. That is at most 4m slots in all. At least
//! half of the maps will do at each step, so a few attempts find one.

use core::num::NonZeroU64;
use core::ops::Range;

use rand_philox::philox4x32_10;

use crate::{ConstructionName, Error};

/// Offsets then fit 32 bits, and bucket sizes 16.
const MAX_KEYS: usize = 1 << 30;

/// The maps work modulo this Mersenne prime, the first that is above every key.
const PRIME_BITS: u32 = 89;
const PRIME: u128 = (1 << PRIME_BITS) - 1;

/// Finds the position of a key in a fixed list, with two hashes and three reads of memory.
///
/// ```
/// use evenhue::papers::Dictionary;
///
/// let keys = [1729, u64::MAX, 42];
/// let mut slots = [0; 12];
/// let dictionary = Dictionary::build(&keys, &mut slots)?;
/// assert_eq!(dictionary.position(42), Some(2));
/// assert_eq!(dictionary.position(43), None);
/// # Ok::<(), evenhue::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Dictionary<'a> {
    keys: &'a [u64],
    /// A [`Bucket`] for each key, then the cells. The low half of a cell is a position in `keys`.
    slots: &'a [u64],
    first_map: Map,
}

impl<'a> Dictionary<'a> {
    /// The slots to lend for each key.
    pub const SLOTS_PER_KEY: usize = 4;

    /// Builds the dictionary of up to 2^30 distinct keys in `slots`, which must have
    /// [`SLOTS_PER_KEY`](Self::SLOTS_PER_KEY) for each. The same keys give the same slots on every
    /// platform. If a key is repeated, the slots are left with scratch values.
    pub fn build(keys: &'a [u64], slots: &'a mut [u64]) -> Result<Self, Error> {
        let unsupported = |reason| ConstructionName::CarterWegman.unsupported(reason);
        if keys.len() > MAX_KEYS {
            return Err(unsupported("a dictionary holds at most 2^30 keys"));
        }
        let needed = keys.len().saturating_mul(Self::SLOTS_PER_KEY);
        let short = Error::ShortBuffer {
            needed: needed as u64,
            given: slots.len() as u64,
        };
        let slots = slots.get_mut(..needed).ok_or(short)?;
        if let Some(key) = repeated_key(keys, slots) {
            return Err(Error::RepeatedKey { key });
        }
        let (first_map, used) = (0..=u16::MAX)
            .map(|attempt| Map::new(0, attempt))
            .find_map(|map| Some((map, arrange(keys, map, slots)?)))
            .ok_or(unsupported("no map separates these keys"))?;
        Ok(Self {
            keys,
            slots: slots.get(..used).unwrap_or_default(),
            first_map,
        })
    }

    /// Where `key` stands in the list of keys, if it is there.
    pub fn position(&self, key: u64) -> Option<usize> {
        let bucket = Bucket::unpack(*self.slots.get(self.first_map.hash(key, self.keys.len()))?);
        let cells = self.slots.get(bucket.cells())?;
        let cell = if bucket.size > 1 {
            Map::new(1, bucket.attempt).hash(key, cells.len())
        } else {
            0
        };
        // An empty cell names position 0, whose key would have led to its own cell.
        let position = *cells.get(cell)? as u32 as usize;
        (*self.keys.get(position)? == key).then_some(position)
    }

    /// The number of slots in use, from the start of those lent.
    pub fn slots_used(&self) -> usize {
        self.slots.len()
    }
}

fn repeated_key(keys: &[u64], scratch: &mut [u64]) -> Option<u64> {
    let sorted = scratch.get_mut(..keys.len())?;
    sorted.copy_from_slice(keys);
    sorted.sort_unstable();
    sorted
        .iter()
        .zip(sorted.iter().skip(1))
        .find_map(|(a, b)| (a == b).then_some(*a))
}

/// Fills the slots for one first map and returns how many it used, unless they are too few.
fn arrange(keys: &[u64], first_map: Map, slots: &mut [u64]) -> Option<usize> {
    slots.fill(0);
    for &key in keys {
        *slots.get_mut(first_map.hash(key, keys.len()))? += 1;
    }
    let (mut used, capacity) = (keys.len() as u64, slots.len() as u64);
    for slot in slots.get_mut(..keys.len())? {
        let cells = *slot * *slot;
        *slot = Bucket {
            offset: used as u32,
            size: 0,
            attempt: 0,
        }
        .pack();
        used = Some(used + cells).filter(|&used| used <= capacity)?;
    }

    // List each bucket's keys in the high halves of its first cells.
    for (position, &key) in (0u64..).zip(keys) {
        let slot = slots.get_mut(first_map.hash(key, keys.len()))?;
        let bucket = Bucket::unpack(*slot);
        *slot = Bucket {
            size: bucket.size + 1,
            ..bucket
        }
        .pack();
        *slots.get_mut(bucket.offset as usize + usize::from(bucket.size))? = position << 32;
    }
    for index in 0..keys.len() {
        let bucket = Bucket::unpack(*slots.get(index)?);
        let cells = slots.get_mut(bucket.cells())?;
        let attempt =
            (0..=u16::MAX).find(|&attempt| place(keys, bucket.size, attempt, cells).is_some())?;
        *slots.get_mut(index)? = Bucket { attempt, ..bucket }.pack();
    }
    Some(used as usize)
}

/// Moves a bucket's listed keys to their cells, unless two of them collide.
fn place(keys: &[u64], size: u16, attempt: u16, cells: &mut [u64]) -> Option<()> {
    const LIST: u64 = u64::MAX << 32;
    const TAKEN: u64 = 1 << 31;
    let map = Map::new(1, attempt);
    cells.iter_mut().for_each(|cell| *cell &= LIST);
    for listed in 0..size.into() {
        let position = cells.get::<usize>(listed)? >> 32;
        let cell = map.hash(*keys.get(position as usize)?, cells.len());
        *cells.get_mut(cell).filter(|cell| **cell & TAKEN == 0)? |= TAKEN | position;
    }
    cells.iter_mut().for_each(|cell| *cell &= TAKEN - 1);
    Some(())
}

/// A slot of the first level.
#[derive(Clone, Copy)]
struct Bucket {
    offset: u32,
    size: u16,
    /// Which map is one-to-one on its keys.
    attempt: u16,
}

impl Bucket {
    fn pack(self) -> u64 {
        u64::from(self.offset) | u64::from(self.size) << 32 | u64::from(self.attempt) << 48
    }

    fn unpack(slot: u64) -> Self {
        Self {
            offset: slot as u32,
            size: (slot >> 32) as u16,
            attempt: (slot >> 48) as u16,
        }
    }

    fn cells(self) -> Range<usize> {
        let start = self.offset as usize;
        start..start.saturating_add(usize::from(self.size).pow(2))
    }
}

/// x ↦ a·x + b modulo the prime.
#[derive(Clone, Copy, Debug)]
struct Map {
    a: u128,
    b: u128,
}

impl Map {
    /// The maps of a level are drawn in a fixed order, so a slot needs only the attempt's number.
    fn new(level: u32, attempt: u16) -> Self {
        let draw = |which: u32| {
            let words = philox4x32_10([level, attempt.into(), which, 0], [0, 0]);
            words
                .iter()
                .fold(0, |bits, &word| bits << 32 | u128::from(word))
                & PRIME
        };
        Self {
            a: draw(0),
            b: draw(1),
        }
    }

    fn hash(self, key: u64, range: usize) -> usize {
        // 2^89 is 1 modulo the prime, so bits from 89 upward fold back to the bottom.
        let fold = |value: u128| (value & PRIME) + (value >> PRIME_BITS);
        let low = u128::from(self.a as u64) * u128::from(key);
        let high = (self.a >> 64) * u128::from(key);
        let sum = fold(fold(low) + ((high << 64) & PRIME) + (high >> (PRIME_BITS - 64)) + self.b);
        let residue = if sum >= PRIME { sum - PRIME } else { sum };
        NonZeroU64::new(range as u64)
            .map_or(0, |range| (residue % u128::from(range.get())) as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn maps_agree_with_double_and_add() {
        let maps = (0..50).map(|attempt| Map::new(0, attempt));
        for map in maps.chain([
            Map {
                a: PRIME - 1,
                b: PRIME - 1,
            },
            Map { a: 1, b: PRIME - 1 },
        ]) {
            for key in [0, 1, 0x0123_4567_89ab_cdef, u64::MAX] {
                let product = (0..64).rfold(0, |sum, bit| {
                    (2 * sum + map.a * u128::from(key >> bit & 1)) % PRIME
                });
                assert_eq!(
                    map.hash(key, 1_000_003) as u128,
                    (product + map.b) % PRIME % 1_000_003
                );
            }
        }
    }
}
