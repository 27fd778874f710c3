//! Jobs whose members add to rows of sums, each row under a key.

use alloc::collections::BTreeMap;
use alloc::collections::btree_map::Entry;
use alloc::vec::Vec;
use core::ops::Range;

use super::queue::{Work, share};
use crate::Error;

const VERSION: u64 = 1;

/// Planned work whose results are a [`KeyedTally`].
pub trait KeyedJob {
    /// The number of members.
    fn members(&self) -> u64;

    /// The threads that fit the memory limit, of those asked for.
    fn threads(&self) -> usize;

    /// What all members are expected to take on one thread.
    fn seconds(&self) -> f64;

    /// Runs a range of members.
    fn run(&self, members: Range<u64>) -> Result<KeyedTally, Error>;
}

/// The results of some members of a [`KeyedJob`]. They add exactly, in any order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct KeyedTally {
    members: u64,
    pub(crate) rows: BTreeMap<u128, Vec<u128>>,
}

/// What one thread does with the members that it takes.
type Fill<'f> =
    &'f (dyn Fn(&mut dyn Iterator<Item = u64>, &mut KeyedTally) -> Result<(), Error> + Sync);

impl KeyedTally {
    /// About what a row takes beside its sums.
    pub(crate) const ROW_BYTES: usize = 96;

    /// Shares `members` among threads.
    pub(crate) fn of(members: Range<u64>, threads: usize, fill: Fill<'_>) -> Result<Self, Error> {
        let mut whole = Self {
            members: members.end.saturating_sub(members.start),
            rows: BTreeMap::new(),
        };
        let work: Work<'_, _, _> = &|claim, _| {
            let mut own = Self::default();
            fill(&mut core::iter::from_fn(claim).flatten(), &mut own).map(|()| own.rows)
        };
        let mut parts = share(members, 1, 0..threads, work)?.into_iter();
        whole.rows = parts.next().unwrap_or_default();
        (parts.flatten()).try_for_each(|(key, row)| whole.add(key, row))?;
        Ok(whole)
    }

    pub(crate) fn add(&mut self, key: u128, row: Vec<u128>) -> Result<(), Error> {
        match self.rows.entry(key) {
            Entry::Vacant(place) => _ = place.insert(row),
            Entry::Occupied(sums) if sums.get().len() != row.len() => {
                return Err(Error::DamagedTally);
            }
            Entry::Occupied(sums) => {
                for (sum, more) in sums.into_mut().iter_mut().zip(row) {
                    *sum = sum.checked_add(more).ok_or(Error::Overflow)?;
                }
            }
        }
        Ok(())
    }

    /// How many members it holds.
    pub fn members(&self) -> u64 {
        self.members
    }

    /// Adds the tally of other members of the same job.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        self.members = (self.members.checked_add(other.members)).ok_or(Error::DamagedTally)?;
        (other.rows.iter()).try_for_each(|(&key, row)| self.add(key, row.clone()))
    }

    /// The rows by ascending key, if it holds this many members.
    pub fn into_rows(self, members: u64) -> Result<BTreeMap<u128, Vec<u128>>, Error> {
        let (found, needed) = (self.members, members);
        (found == needed)
            .then_some(self.rows)
            .ok_or(Error::Incomplete { found, needed })
    }

    /// The stored form: a version, the members, and each row's key, length and sums. All of those
    /// take two words, the less significant first.
    pub fn to_words(&self) -> Vec<u64> {
        let mut numbers = Vec::from([VERSION.into(), self.members.into()]);
        for (&key, row) in &self.rows {
            numbers.extend([key, row.len() as u128].iter().chain(row));
        }
        to_words(&numbers)
    }

    /// Reads what [`to_words`](Self::to_words) wrote.
    pub fn from_words(words: &[u64]) -> Result<Self, Error> {
        let read = || {
            let numbers = from_words(words)?;
            let (&[version, members], mut rest) = numbers.split_first_chunk()?;
            let mut rows = BTreeMap::new();
            while let [key, length, more @ ..] = rest {
                let row;
                (row, rest) = more.split_at_checked((*length).try_into().ok()?)?;
                rows.insert(*key, row.to_vec());
            }
            let members = members.try_into().ok()?;
            (version == VERSION.into() && rest.is_empty()).then_some(Self { members, rows })
        };
        read().ok_or(Error::DamagedTally)
    }
}

pub(crate) fn to_words(numbers: &[u128]) -> Vec<u64> {
    let halves = |&number: &u128| [number as u64, (number >> 64) as u64];
    numbers.iter().flat_map(halves).collect()
}

pub(crate) fn from_words(words: &[u64]) -> Option<Vec<u128>> {
    let (pairs, rest) = words.as_chunks();
    let whole = |&[low, high]: &[u64; 2]| u128::from(high) << 64 | u128::from(low);
    rest.is_empty().then(|| pairs.iter().map(whole).collect())
}
