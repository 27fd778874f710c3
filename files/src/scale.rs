//! Brings weights to whole multiples of one power of ten, which is what a graph holds.
//!
//! Ties decide how many copies are lightest, so weights stay exact if they fit. If they do not,
//! they are rounded in a way that keeps their order: equal stays equal, and less stays less.

use evenhue_graph::Graph;

use crate::decimal::Decimal;
use crate::error::Parsed;
use crate::room;

/// Exact decimals, in the order of their edges.
#[derive(Default)]
pub struct Weights {
    digits: Vec<i64>,
    places: Vec<i16>,
}

/// Each weight is its value × 10^−`places`.
pub struct Scaled {
    pub values: Vec<i64>,
    pub places: i32,
    /// How many weights were changed.
    rounded: usize,
    /// The greatest change is below this many units.
    greatest_change: u64,
    /// How many weights are less than one unit.
    below_unit: usize,
}

impl Weights {
    #[inline]
    pub fn push(&mut self, digits: i64, places: i16) {
        self.digits.push(digits);
        self.places.push(places);
    }

    pub fn is_empty(&self) -> bool {
        self.digits.is_empty()
    }

    pub fn len(&self) -> usize {
        self.digits.len()
    }

    pub fn select(&self, indices: &[usize]) -> Self {
        let (digits, places) = indices
            .iter()
            .map(|&index| (self.digits[index], self.places[index]))
            .unzip();
        Self { digits, places }
    }

    /// Keeps the weights at the indices that pass `test`.
    pub fn retain(&mut self, test: impl Fn(usize) -> bool) {
        let mut indices = (0..).map(&test);
        self.digits.retain(|_| indices.next() == Some(true));
        let mut indices = (0..).map(&test);
        self.places.retain(|_| indices.next() == Some(true));
    }

    /// Equal for weights that agree to about seven digits.
    pub fn fingerprint(&self, index: usize) -> u32 {
        ((self.digits[index] as f64 / 10_f64.powi(self.places[index].into())) as f32).to_bits()
    }

    pub fn are_ones(&self) -> bool {
        self.iter().all(|weight| weight == Decimal::new(1, 0))
    }

    pub fn zeros(&self) -> usize {
        self.digits.iter().filter(|&&digits| digits == 0).count()
    }

    /// Scales the weights so that the sum of any `addends` of them is a valid weight too.
    pub fn scaled(self, addends: usize) -> Parsed<Scaled> {
        let limit = Graph::MAX_WEIGHT / addends.max(1) as i64;
        let places = self
            .places
            .iter()
            .max()
            .map_or(0, |&most| most.max(0).into());
        let exact = |weight: Decimal| {
            weight
                .scaled(places)
                .filter(|value| (-limit..=limit).contains(value))
        };
        room::ensure(8 * self.len())?;
        let mut values = Vec::with_capacity(self.len());
        values.extend(self.iter().map_while(exact));
        if values.len() < self.len() {
            drop(values);
            room::ensure(64 * self.len())?;
            return Ok(self.rounded(places, limit));
        }
        Ok(Scaled {
            values,
            places,
            rounded: 0,
            greatest_change: 0,
            below_unit: 0,
        })
    }

    fn iter(&self) -> impl Iterator<Item = Decimal> {
        let pairs = self.digits.iter().zip(&self.places);
        pairs.map(|(&digits, &places)| Decimal::new(digits.into(), places.into()))
    }

    fn rounded(&self, exact_places: i32, limit: i64) -> Scaled {
        let mut sorted = Vec::with_capacity(self.len());
        let nonzero = self
            .iter()
            .zip(0..)
            .filter(|(weight, _)| weight.digits != 0);
        sorted.extend(nonzero.map(|(weight, edge)| (Magnitude::of(weight), edge)));
        sorted.sort_unstable_by_key(|&(magnitude, _)| magnitude);
        let groups: Vec<&[(Magnitude, usize)]> =
            sorted.chunk_by(|left, right| left.0 == right.0).collect();

        // Keeping weights apart moves each by at most one unit for each smaller weight.
        let room = (limit as u64)
            .saturating_sub(groups.len() as u64 + 1)
            .max(1);
        let largest = sorted
            .last()
            .map_or(Magnitude::of(Decimal::new(1, 0)), |last| last.0);
        let mut places = exact_places.min(17 - largest.power);
        while largest.floor_and_nearest(places).1 > room {
            places -= 1;
        }

        let values = vec![0; self.digits.len()];
        let mut scaled = Scaled {
            values,
            places,
            rounded: 0,
            greatest_change: 0,
            below_unit: 0,
        };
        let mut previous = 0;
        for (index, group) in groups.iter().enumerate() {
            let magnitude = group[0].0;
            let (floor, nearest) = magnitude.floor_and_nearest(places);
            // A weight that would round up onto the next one leaves that place to it.
            let next = groups
                .get(index + 1)
                .map(|next| next[0].0.floor_and_nearest(places).1);
            let value = if next == Some(nearest) {
                floor
            } else {
                nearest
            }
            .max(previous + 1);
            for &(_, edge) in *group {
                scaled.values[edge] = self.digits[edge].signum() * value as i64;
            }
            if Magnitude::of(Decimal::new(value.into(), places)) != magnitude {
                scaled.rounded += group.len();
                scaled.greatest_change = scaled.greatest_change.max((value - floor).max(1));
                scaled.below_unit += if floor == 0 { group.len() } else { 0 };
            }
            previous = value;
        }
        scaled
    }
}

impl Scaled {
    /// Says what rounding did, if it did anything.
    pub fn note(&self) -> Option<String> {
        let unit = -self.places;
        let mut note = format!(
            "weights that are rounded to fit 16 digits: {}, each by at most {}e{unit}; different weights stay different and in order, but sums that close may tie or change places",
            self.rounded, self.greatest_change
        );
        if self.below_unit > 0 {
            note += &format!(
                "; weights below 1e{unit}, of which only the order is left: {}",
                self.below_unit
            );
        }
        (self.rounded > 0).then_some(note)
    }
}

/// The absolute value `leading` × 10^(`power` − 19), where `leading` has exactly 19 digits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Magnitude {
    power: i32,
    leading: u64,
}

impl Magnitude {
    /// `weight` is not zero, and has at most 19 digits.
    fn of(weight: Decimal) -> Self {
        let digits = weight.digits.unsigned_abs() as u64;
        let length = digits.ilog10() + 1;
        Self {
            power: length as i32 - weight.places,
            leading: digits * 10_u64.pow(19 - length),
        }
    }

    /// In units of 10^−`places`, which are no finer than the last digit of `leading`.
    fn floor_and_nearest(self, places: i32) -> (u64, u64) {
        let Some(unit) = 10_u64.checked_pow((19 - self.power - places) as u32) else {
            return (0, 0);
        };
        let (floor, rest) = (self.leading / unit, self.leading % unit);
        (floor, floor + u64::from(rest >= unit - rest))
    }
}
