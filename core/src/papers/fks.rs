//! The k-perfect family of size 2^O(k)·log² n, after Fredman, Komlós and Szemerédi, and Schmidt
//! and Siegel.
//!
//! A member is a two-level perfect hash table for one k-set, written in O(k) + 2 log log n bits:
//!
//! 1. A point of a code, and a multiplier, take the set one-to-one below a prime P > k(k − 1).
//! 2. A multiplier deals it into k buckets, with fewer than k colliding pairs.
//! 3. A bucket of c ≥ 2 elements has 2c(c − 1) cells, and one of ⌊log₂ k⌋ shared multipliers is
//!    one-to-one into them.
//! 4. An element's color is the rank of its cell among the occupied ones.
//!
//! "FKS" in `docs/proofs-papers.md` shows that each choice exists.

use core::num::NonZeroU32;

use crate::arithmetic::divisor;
use crate::arithmetic::prime::{is_prime, mul_mod};
use crate::parts::{Construction, Count, ReedSolomon};
use crate::{ConstructionName, Error, Hits, Shape, Wide};

/// The cells of all buckets then fit 128 bits.
const MAX_K: usize = 32;
const MAX_MULTIPLIERS: usize = MAX_K.ilog2() as usize;

/// The cells' bits are kept in two halves of this many.
const HALF: u32 = 62;

/// A perfect family, with [`member_for`](Self::member_for) to find the member that hits a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fks {
    shape: Shape,
    code: ReedSolomon,
    /// P.
    prime: NonZeroU32,
}

/// A member of [`Fks`]: the digits of its index. Multipliers are stored less 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FksMember {
    point: u64,
    reducer: u64,
    dealer: u64,
    /// In unary, the size of each bucket.
    sizes: u64,
    /// In unary, which multiplier each bucket of two or more takes.
    choices: u64,
    /// A bit for each cell, set if the cell is occupied.
    occupied: [u64; 2],
    multipliers: [u64; MAX_MULTIPLIERS],
}

impl FksMember {
    /// The least significant first.
    fn digits(&mut self) -> impl DoubleEndedIterator<Item = &mut u64> {
        let fields = [
            &mut self.point,
            &mut self.reducer,
            &mut self.dealer,
            &mut self.sizes,
            &mut self.choices,
        ];
        fields
            .into_iter()
            .chain(&mut self.occupied)
            .chain(&mut self.multipliers)
    }
}

impl Fks {
    /// Needs k ≤ 32 and exactly k colors.
    pub fn new(shape: Shape) -> Result<Self, Error> {
        let k = shape.k;
        let unsupported = ConstructionName::Fks.unsupported("it needs k ≤ 32 and exactly k colors");
        if k as usize > MAX_K || shape.colors() != k {
            return Err(unsupported);
        }
        let mut primes = (k * (k - 1) + 1..u32::MAX).filter(|&p| is_prime(p));
        let points = |q: u32| ReedSolomon::misses(k, ReedSolomon::degree(shape.n, q)) as u32 + 1;
        let prime = primes.clone().next().ok_or(unsupported)?;
        let q = primes.find(|&q| points(q) <= q + 1).ok_or(unsupported)?;
        let code = ReedSolomon::new(Shape::new(shape.n, k, q)?, points(q))?;
        Ok(Self {
            shape,
            code,
            prime: divisor(prime),
        })
    }

    /// The index of a member that is one-to-one on these k distinct elements.
    pub fn member_for(&self, set: &[u32]) -> Result<Wide, Error> {
        let n = self.shape.n;
        if let Some(&outside) = set.iter().find(|&&element| element >= n) {
            return Err(Error::Element {
                end: u64::from(outside) + 1,
                n,
            });
        }
        let valid = set.len() == self.shape.k as usize && collisions(set.iter().copied()) == 0;
        let index = valid.then(|| self.index(self.search(set)?)).flatten();
        index.ok_or(ConstructionName::Fks.unsupported("the set must have k distinct elements"))
    }

    fn search(&self, set: &[u32]) -> Option<FksMember> {
        let (limits, k) = (self.radices(), self.shape.k);
        let first = |limit: u64, most: usize, hash: &dyn Fn(u64, u32) -> u32| {
            (0..limit).find(|&choice| collisions(set.iter().map(|&x| hash(choice, x))) <= most)
        };
        let point = first(limits.point, 0, &|point, x| {
            self.code.color(&(point as u32), x)
        })?;
        let reducer = first(limits.reducer, 0, &|reducer, x| self.key(point, reducer, x))?;
        let key = |x: u32| self.key(point, reducer, x);
        let dealer = first(limits.dealer, k as usize - 1, &|dealer, x| {
            self.hash(dealer, key(x), k)
        })?;
        let mut member = FksMember {
            point,
            reducer,
            dealer,
            ..FksMember::default()
        };

        let keys = |bucket: u32| {
            set.iter()
                .map(move |&x| key(x))
                .filter(move |&y| self.hash(dealer, y, k) == bucket)
        };
        let size = |bucket: u32| keys(bucket).count() as u32;
        let cells = |bucket: u32, multiplier: u64| {
            let count = cell_count(size(bucket));
            keys(bucket).map(move |y| self.hash(multiplier, y, count))
        };
        let serves = |bucket: u32, multiplier: u64| collisions(cells(bucket, multiplier)) == 0;

        // Each multiplier serves at least half of the buckets that still wait for one.
        let mut waiting: heapless::Vec<u32, MAX_K> =
            (0..k).filter(|&bucket| size(bucket) > 1).collect();
        for slot in &mut member.multipliers {
            let served = |multiplier| {
                waiting
                    .iter()
                    .filter(|&&bucket| serves(bucket, multiplier))
                    .count()
            };
            *slot =
                (0..limits.dealer).find(|&multiplier| 2 * served(multiplier) >= waiting.len())?;
            waiting.retain(|&bucket| !serves(bucket, *slot));
        }

        // Last bucket first, since each is pushed in at the low end.
        let mut occupied = 0u128;
        for bucket in (0..k).rev() {
            push_unary(&mut member.sizes, size(bucket));
            if size(bucket) > 1 {
                let (choice, multiplier) = (0..)
                    .zip(member.multipliers)
                    .find(|&(_, multiplier)| serves(bucket, multiplier))?;
                push_unary(&mut member.choices, choice);
                occupied <<= cell_count(size(bucket));
                cells(bucket, multiplier).for_each(|cell| occupied |= 1 << cell);
            }
        }
        member.occupied = [occupied as u64 % (1 << HALF), (occupied >> HALF) as u64];
        Some(member)
    }

    /// How many values each field takes.
    fn radices(&self) -> FksMember {
        let (k, q) = (self.shape.k, self.code.shape().colors);
        let multipliers = u64::from(self.prime.get() - 1);
        let cells = 4 * (k - 1);
        FksMember {
            point: self.code.size(),
            reducer: if q == self.prime {
                1
            } else {
                u64::from(q.get() - 1)
            },
            dealer: multipliers,
            sizes: 1 << (2 * k - 1),
            choices: 1 << (k - 1),
            occupied: [1 << cells.min(HALF), 1 << cells.saturating_sub(HALF)],
            multipliers: core::array::from_fn(|round| if k >> round > 1 { multipliers } else { 1 }),
        }
    }

    /// The size, if it fits. This and `member_at` are far quicker in 64 bits, where a small family
    /// can be walked.
    pub(super) fn size_as<N: Count>(&self) -> Option<N> {
        let mut size = N::from(1);
        for &mut radix in self.radices().digits() {
            size = size.checked_mul(radix.into())?;
        }
        Some(size)
    }

    pub(super) fn member_at<N: Count>(&self, mut index: N) -> FksMember {
        let mut member = self.radices();
        for digit in member.digits() {
            let (rest, own) = index.div_rem((*digit).into());
            (index, *digit) = (rest, own.low_u64());
        }
        member
    }

    fn index(&self, mut member: FksMember) -> Option<Wide> {
        let mut radices = self.radices();
        let mut digits = member.digits().rev().zip(radices.digits().rev());
        digits.try_fold(Wide::ZERO, |index, (&mut digit, &mut radix)| {
            index.checked_mul(radix.into())?.checked_add(digit.into())
        })
    }

    /// Step 1: an element's image below P.
    fn key(&self, point: u64, reducer: u64, element: u32) -> u32 {
        let symbol = self.code.color(&(point as u32), element);
        mul_mod(reducer as u32 + 1, symbol, self.code.shape().colors) % self.prime
    }

    fn hash(&self, multiplier: u64, key: u32, range: u32) -> u32 {
        mul_mod(multiplier as u32 + 1, key, self.prime) % divisor(range)
    }
}

fn cell_count(bucket_size: u32) -> u32 {
    2 * bucket_size * bucket_size.saturating_sub(1)
}

/// The number of equal pairs.
fn collisions(values: impl Iterator<Item = u32> + Clone) -> usize {
    let earlier = |(place, value)| {
        values
            .clone()
            .take(place)
            .filter(|&other| other == value)
            .count()
    };
    values.clone().enumerate().map(earlier).sum()
}

fn push_unary(bits: &mut u64, value: u32) {
    *bits = (*bits << 1 << value) | ((1 << value) - 1);
}

fn pop_unary(bits: &mut u64) -> u32 {
    let value = bits.trailing_ones();
    *bits = bits.unbounded_shr(value + 1);
    value
}

impl Construction for Fks {
    type Count = Wide;
    type Member = FksMember;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> Wide {
        // It has under 300 bits.
        self.size_as().unwrap_or(Wide::ZERO)
    }

    fn hits(&self) -> Hits<Wide> {
        Hits {
            low: 1.into(),
            high: self.size(),
        }
    }

    fn member(&self, index: Wide) -> FksMember {
        self.member_at(index)
    }

    fn color(&self, member: &FksMember, element: u32) -> u32 {
        let key = self.key(member.point, member.reducer, element);
        let (mut sizes, mut choices) = (member.sizes, member.choices);
        let mut occupied = u128::from(member.occupied[0]) | u128::from(member.occupied[1]) << HALF;
        let mut color = 0;
        for _ in 0..self.hash(member.dealer, key, self.shape.k) {
            let size = pop_unary(&mut sizes);
            if size > 1 {
                pop_unary(&mut choices);
            }
            occupied = occupied.unbounded_shr(cell_count(size));
            color += size;
        }
        let multiplier = member.multipliers.get(pop_unary(&mut choices) as usize);
        let cell = self.hash(
            multiplier.copied().unwrap_or(0),
            key,
            cell_count(pop_unary(&mut sizes)),
        );
        color += (occupied & !u128::MAX.unbounded_shl(cell)).count_ones();
        // Most members describe no table, and may count past the last color.
        color.min(self.shape.k - 1)
    }
}
