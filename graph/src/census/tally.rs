//! What some members of a census found, in a form that adds up exactly.

use alloc::vec::Vec;
use core::ops::Range;

use crate::{Count, Error};

/// The versions of the stored form: with a sum at each position, and with keyed sums.
const VERSIONS: [u64; 2] = [1, 2];
/// A keyed sum has its key in the bits from here up.
const KEY_SHIFT: u32 = 96;
/// The sums that hold one [`Count`].
pub(super) const COUNT_SUMS: usize = Count::WORDS / 2;

/// The results of some members of one [`CensusJob`](super::CensusJob).
///
/// Merging is exact, so neither its order nor the way the members were divided changes the
/// outcome. The default tally holds no members. A tally does not name its job: whoever stores one
/// must also store the job's [`CensusSummary`](super::CensusSummary).
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct CensusTally {
    /// Ascending, with a gap between any two.
    ranges: Vec<Range<u64>>,
    /// They add modulo 2^128. The job's route says what they mean.
    pub(super) sums: Vec<u128>,
    /// Whether each sum carries a key, by which they ascend. Those that are left out are 0.
    pub(super) is_keyed: bool,
}

impl CensusTally {
    /// Merges without copying sums where it can.
    pub(super) fn absorb(&mut self, other: Self) -> Result<(), Error> {
        if self.members() > 0 {
            return self.merge(&other);
        }
        *self = other;
        Ok(())
    }

    pub(super) fn sum(mut all: impl Iterator<Item = Result<Self, Error>>) -> Result<Self, Error> {
        let mut sum = Self::default();
        all.try_for_each(|more| sum.absorb(more?)).map(|()| sum)
    }

    pub(super) fn new(members: Range<u64>, sums: Vec<u128>) -> Self {
        let ranges = Vec::from([members]);
        Self {
            ranges,
            sums,
            is_keyed: false,
        }
    }

    pub(super) fn keyed(members: Range<u64>, sums: Vec<u128>) -> Self {
        Self {
            is_keyed: true,
            ..Self::new(members, sums)
        }
    }

    /// How many members it holds.
    pub fn members(&self) -> u64 {
        self.ranges
            .iter()
            .map(|range| range.end - range.start)
            .sum()
    }

    /// Whether it holds the first `members` and no others.
    pub(super) fn holds(&self, members: u64) -> bool {
        self.members() == members && self.ranges.iter().all(|range| range.end == members)
    }

    /// Adds the tally of other members of the same job. On an error, nothing changes.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        if self.ranges.is_empty() {
            self.clone_from(other);
            return Ok(());
        } else if other.ranges.is_empty() {
            return Ok(());
        } else if other.is_keyed != self.is_keyed
            || !self.is_keyed && other.sums.len() != self.sums.len()
        {
            return Err(Error::ForeignSummary);
        }
        let mut ranges = [&self.ranges[..], &other.ranges].concat();
        ranges.sort_unstable_by_key(|range| range.start);
        if ranges.windows(2).any(|pair| pair[0].end > pair[1].start) {
            return Err(Error::Unsupported(
                "both tallies hold the same member; merge each member once",
            ));
        }
        if self.is_keyed {
            self.sums = keyed_total(&self.sums, &other.sums)?;
        } else {
            (self.sums.iter_mut().zip(&other.sums))
                .for_each(|(sum, more)| *sum = sum.wrapping_add(*more));
        }
        let runs = ranges.chunk_by(|a, b| a.end == b.start);
        self.ranges = runs
            .map(|run| run[0].start..run[run.len() - 1].end)
            .collect();
        Ok(())
    }

    /// The stored form: a version, the number of ranges of members, the ends of each, and then the
    /// sums, each in two words with the less significant first.
    pub fn to_words(&self) -> Vec<u64> {
        let ends = self
            .ranges
            .iter()
            .flat_map(|range| [range.start, range.end]);
        let sums = self.sums.iter().flat_map(|&sum| halves(sum));
        [
            VERSIONS[usize::from(self.is_keyed)],
            self.ranges.len() as u64,
        ]
        .into_iter()
        .chain(ends)
        .chain(sums)
        .collect()
    }

    /// Reads what [`to_words`](Self::to_words) wrote.
    pub fn from_words(words: &[u64]) -> Result<Self, Error> {
        let (&[[version @ 1..=2, ranges], ref rest @ ..], &[]) = words.as_chunks() else {
            return Err(Error::DamagedTally);
        };
        let parts = usize::try_from(ranges)
            .ok()
            .and_then(|ranges| rest.split_at_checked(ranges));
        let (is_keyed, key) = (version == VERSIONS[1], |&sum: &[u64; 2]| {
            split_keyed(whole(sum)).0
        });
        let is_possible = |(ends, sums): &(&[[u64; 2]], &[[u64; 2]])| {
            ends.as_flattened().is_sorted_by(|a, b| a < b)
                && match is_keyed {
                    true => !ends.is_empty() && sums.is_sorted_by(|a, b| key(a) < key(b)),
                    false => ends.is_empty() == sums.is_empty(),
                }
        };
        let (ends, sums) = parts.filter(is_possible).ok_or(Error::DamagedTally)?;
        Ok(Self {
            ranges: ends.iter().map(|&[start, end]| start..end).collect(),
            sums: sums.iter().copied().map(whole).collect(),
            is_keyed,
        })
    }
}

pub(super) fn keyed(key: u32, count: u64) -> u128 {
    u128::from(key) << KEY_SHIFT | u128::from(count)
}

/// The key and the count of a keyed sum.
pub(super) fn split_keyed(sum: u128) -> (u32, u128) {
    ((sum >> KEY_SHIFT) as u32, sum % (1 << KEY_SHIFT))
}

fn keyed_total(first: &[u128], second: &[u128]) -> Result<Vec<u128>, Error> {
    let (mut total, mut second) = (Vec::new(), second.iter().copied().peekable());
    let key = |sum: &u128| split_keyed(*sum).0;
    for sum in first {
        total.extend(core::iter::from_fn(|| {
            second.next_if(|more| key(more) < key(sum))
        }));
        let more = second.next_if(|more| key(more) == key(sum));
        let both = sum.checked_add(more.map_or(0, |more| split_keyed(more).1));
        total.push(
            both.filter(|both| key(both) == key(sum))
                .ok_or(Error::Overflow)?,
        );
    }
    total.extend(second);
    Ok(total)
}

fn halves(sum: u128) -> [u64; 2] {
    [sum as u64, (sum >> 64) as u64]
}

fn whole([low, high]: [u64; 2]) -> u128 {
    u128::from(high) << 64 | u128::from(low)
}

/// Writes a count into the first [`COUNT_SUMS`] of `sums`. Only one member may write there.
pub(super) fn write_count(count: Count, sums: &mut [u128]) {
    let words = count.to_words();
    (sums.iter_mut().zip(words.as_chunks().0)).for_each(|(sum, &words)| *sum = whole(words));
}

pub(super) fn read_count(sums: &[u128]) -> Count {
    Count::from_words(core::array::from_fn(|word| {
        halves(sums[word / 2])[word % 2]
    }))
}
