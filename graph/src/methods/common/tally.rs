//! What a range of members found, in a form that adds up exactly.

use core::cmp::Ordering;
use core::ops::Range;

use crate::math::random::scramble;
use crate::math::wide::Wide;
use crate::{Count, Error};

const VERSION: u64 = 1;

/// The results of some members of one [`CountJob`](crate::CountJob).
///
/// Merging is exact, so neither its order nor the way the members were divided changes the
/// outcome. The default tally holds no members. A tally does not name its job: whoever stores one
/// must also record which job it belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    members: u64,
    /// A checksum of which members these are.
    coverage: u64,
    /// The least weight seen, times the sign of the extreme. What follows counts only that weight.
    pub(crate) weight: i64,
    /// The number of members whose result was not 0.
    pub(crate) nonzero: u64,
    pub(crate) largest: Count,
    pub(crate) sum: Count,
    /// The sums of squares and of cubes, which only sampled color coding keeps. Other methods keep
    /// a [slot](Self::add_to) in each half of each.
    pub(crate) squares: Power,
    pub(crate) cubes: Power,
}

const POWER_WORDS: usize = 16;
/// A slot holds 2^64 counts and more, so it never carries into its neighbor.
const SLOT_BITS: usize = 64 * POWER_WORDS / 2;
type Power = ruint::Uint<{ 64 * POWER_WORDS }, POWER_WORDS>;

impl Tally {
    /// The number of 64-bit words in the stored form.
    pub const WORDS: usize = 5 + 2 * Count::WORDS + 2 * POWER_WORDS;

    /// How many members it holds.
    pub fn members(&self) -> u64 {
        self.members
    }

    /// Adds the tally of other members of the same job. On an error, nothing changes.
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        let members = self.members.checked_add(other.members);
        let (members, coverage) = (
            members.ok_or(Error::Overflow)?,
            self.coverage.wrapping_add(other.coverage),
        );
        let both_have_weights = self.nonzero > 0 && other.nonzero > 0;
        let results = match self.weight.cmp(&other.weight) {
            Ordering::Less if both_have_weights => *self,
            Ordering::Greater if both_have_weights => *other,
            _ => Self {
                weight: self.rank().min(other.rank()).1,
                nonzero: self.nonzero + other.nonzero,
                largest: self.largest.max(other.largest),
                sum: self.sum.checked_add(other.sum)?,
                squares: add(self.squares, Some(other.squares))?,
                cubes: add(self.cubes, Some(other.cubes))?,
                ..*self
            },
        };
        *self = Self {
            members,
            coverage,
            ..results
        };
        Ok(())
    }

    /// The stored form: a version, and then the fields in order, least significant word first.
    pub fn to_words(&self) -> [u64; Self::WORDS] {
        let head = [
            VERSION,
            self.members,
            self.coverage,
            self.weight as u64,
            self.nonzero,
        ];
        let parts: [&[u64]; 5] = [
            &head,
            self.largest.0.as_limbs(),
            self.sum.0.as_limbs(),
            self.squares.as_limbs(),
            self.cubes.as_limbs(),
        ];
        let mut words = parts.into_iter().flatten().copied();
        core::array::from_fn(|_| words.next().unwrap_or(0))
    }

    /// Reads what [`to_words`](Self::to_words) wrote.
    pub fn from_words(words: &[u64]) -> Result<Self, Error> {
        let (&[VERSION, members, coverage, weight, nonzero, ref rest @ ..], Self::WORDS) =
            (words, words.len())
        else {
            return Err(Error::DamagedTally);
        };
        let mut rest = rest.iter().copied();
        let mut next = |_| rest.next().unwrap_or(0);
        let tally = Self {
            members,
            coverage,
            weight: weight as i64,
            nonzero,
            largest: Count::from_words(core::array::from_fn(&mut next)),
            sum: Count::from_words(core::array::from_fn(&mut next)),
            squares: Power::from_limbs(core::array::from_fn(&mut next)),
            cubes: Power::from_limbs(core::array::from_fn(&mut next)),
        };
        let most = tally.largest.0.saturating_mul(Wide::from(nonzero));
        let is_possible = nonzero <= members
            && (tally.largest.0..=most).contains(&tally.sum.0)
            && (nonzero == 0) == tally.sum.0.is_zero();
        is_possible.then_some(tally).ok_or(Error::DamagedTally)
    }

    /// The tally of pieces of an exact search.
    pub(crate) fn of_search(members: Range<u64>, weight: i64, copies: u128) -> Result<Self, Error> {
        let mut tally = Self::default();
        tally.record(weight, copies.into(), false)?;
        tally.cover(members);
        Ok(tally)
    }

    /// Notes that the results of `members` are recorded. The checksum telescopes, so it does not
    /// depend on where ranges were cut.
    pub(crate) fn cover(&mut self, members: Range<u64>) {
        self.members += members.end - members.start;
        let added = scramble(members.end).wrapping_sub(scramble(members.start));
        self.coverage = self.coverage.wrapping_add(added);
    }

    /// Whether it holds the first members, each once.
    pub(crate) fn is_prefix(&self) -> bool {
        self.coverage == scramble(self.members).wrapping_sub(scramble(0))
    }

    /// Adds the result of one member; `with_powers`, also its square and cube.
    pub(crate) fn record(
        &mut self,
        weight: i64,
        count: Count,
        with_powers: bool,
    ) -> Result<(), Error> {
        match (false, weight).cmp(&self.rank()) {
            _ if count == Count::ZERO => return Ok(()),
            Ordering::Greater => return Ok(()),
            Ordering::Equal => {}
            Ordering::Less if self.nonzero == 0 => self.weight = weight,
            Ordering::Less => {
                let Self {
                    members, coverage, ..
                } = *self;
                *self = Self {
                    members,
                    coverage,
                    weight,
                    ..Self::default()
                };
            }
        }
        self.nonzero += 1;
        self.largest = self.largest.max(count);
        self.sum = self.sum.checked_add(count)?;
        if with_powers {
            let (square, cube) = powers(count);
            self.squares = add(self.squares, square)?;
            self.cubes = add(self.cubes, cube)?;
        }
        Ok(())
    }

    /// Adds to one of four further sums, whose meaning is the method's own.
    pub(crate) fn add_to(&mut self, slot: usize, count: Count) -> Result<(), Error> {
        let shifted = Power::from(count.0) << (slot % 2 * SLOT_BITS);
        let power = if slot < 2 {
            &mut self.squares
        } else {
            &mut self.cubes
        };
        add(*power, Some(shifted)).map(|sum| *power = sum)
    }

    /// One of the sums of [`add_to`](Self::add_to).
    pub(crate) fn slot(&self, slot: usize) -> Result<Count, Error> {
        let power = if slot < 2 { &self.squares } else { &self.cubes };
        let words = &power.as_limbs()[slot % 2 * POWER_WORDS / 2..][..POWER_WORDS / 2];
        Wide::checked_from_limbs_slice(words)
            .map(Count)
            .ok_or(Error::Overflow)
    }

    /// Lighter results come first, and no result comes last.
    fn rank(&self) -> (bool, i64) {
        (self.nonzero == 0, self.weight)
    }
}

/// The square and the cube. Small graphs take a fraction of a microsecond per member, which a
/// wide product would double.
fn powers(count: Count) -> (Option<Power>, Option<Power>) {
    if let Some(small) = count.to_u128().filter(|&count| count < 1 << 42) {
        return (
            Some(Power::from(small.pow(2))),
            Some(Power::from(small.pow(3))),
        );
    }
    let count = Power::from(count.0);
    let square = count.checked_mul(count);
    (square, square.and_then(|square| square.checked_mul(count)))
}

fn add(sum: Power, more: Option<Power>) -> Result<Power, Error> {
    more.and_then(|more| sum.checked_add(more))
        .ok_or(Error::Overflow)
}
