//! Families that are closed under the affine or the projective group of a prime field.
//!
//! Each function returns `None` if its divisibility fails. "Catalog" in `docs/proofs.md` shows that
//! the group permutes the members.

use super::candidate::{Candidate, Layout, Special};
use super::field::PrimeField;
use super::line::Line;
use super::random::Random;
use super::symmetry::Symmetry;

/// What the families of this module are drawn from.
#[derive(Clone, Copy)]
pub struct Draw {
    pub k: usize,
    pub q: usize,
    /// The steps around a cycle after which a base coloring repeats.
    pub period: usize,
    pub bases: usize,
    pub seed: u64,
}

impl Draw {
    /// A base depends on the logarithm modulo the period, which divides q − 1.
    pub fn affine(self) -> Option<Candidate> {
        let field = self.field(self.q.checked_sub(1)?, self.period)?;
        let (mut random, mut values) = (Random::new(self.seed), Vec::new());
        for base in 0..self.bases {
            let dealt = |place: usize| ((base + place) % self.k) as u8;
            let mut colors: Vec<u8> = (0..self.period).map(dealt).collect();
            random.shuffle(&mut colors);
            values.push(dealt(self.period));
            values.extend((field.logarithms[1..].iter()).map(|log| colors[log % self.period]));
        }
        Some(self.candidate(field, values, self.period, Special::None))
    }

    /// A period of the logarithm adds 1 to the color, so k·period divides q − 1. With period 1,
    /// these are the power residues.
    pub fn rotating(self) -> Option<Candidate> {
        let field = self.field(self.q.checked_sub(1)?, self.k * self.period)?;
        let (mut random, mut values) = (Random::new(self.seed), Vec::new());
        for _ in 0..self.bases {
            let color = self.rotating_base(&mut random);
            values.extend(field.logarithms.iter().map(|&log| color(log)));
        }
        Some(self.candidate(field, values, self.period, Special::Zero))
    }

    /// A period around the cycle of all q + 1 points adds 1 to the color, so k·period divides q + 1.
    pub fn projective(self) -> Option<Candidate> {
        let field = self.field(self.q + 1, self.k * self.period)?;
        let places = places_on_cycle(&field);
        let (mut random, mut values, mut at_infinity) = (Random::new(self.seed), vec![], vec![]);
        // With a period of 1 or 2, the multiplier −1 only renames the colors or exchanges the rows.
        let (rows, multipliers) = match self.period {
            1 => (1, (self.q - 1) / 2),
            2 => (1, self.q - 1),
            period => (period, self.q - 1),
        };
        for _ in 0..self.bases {
            let color = self.rotating_base(&mut random);
            for turn in 0..rows {
                values.extend(places.iter().map(|place| color(place + turn)));
                at_infinity.push(color(turn));
            }
        }
        Some(self.candidate(field, values, multipliers, Special::Infinity(at_infinity)))
    }

    fn field(self, cycle: usize, divisor: usize) -> Option<PrimeField> {
        PrimeField::new(self.q).filter(|_| cycle.is_multiple_of(divisor))
    }

    fn rotating_base(self, random: &mut Random) -> impl Fn(usize) -> u8 + use<> {
        let mut offsets: Vec<usize> = (0..self.period).map(|_| random.below(self.k)).collect();
        offsets[0] = 0;
        move |place| ((offsets[place % self.period] + place / self.period) % self.k) as u8
    }

    fn candidate(
        self,
        field: PrimeField,
        values: Vec<u8>,
        multipliers: usize,
        special: Special,
    ) -> Candidate {
        let (generator, is_projective) =
            (field.generator(), matches!(special, Special::Infinity(_)));
        Candidate {
            k: self.k,
            points: self.q,
            values,
            layout: Layout::Images {
                multipliers,
                generator,
                special,
            },
            symmetry: Symmetry::Line(Line::new(field, is_projective)),
        }
    }
}

/// The place of each finite point on one cycle through the projective line that starts at ∞.
///
/// With θ² the field's generator, y stands for the multiples of y + θ in GF(q²), and ∞ for those of
/// 1. Multiplying by c + θ is the Möbius map y ↦ (cy + θ²) / (y + c), and for some c it is one cycle.
fn places_on_cycle(field: &PrimeField) -> Vec<usize> {
    let q = field.q;
    let cycle_from = |c: usize| {
        let next = |&y: &usize| {
            let denominator = (y + c) % q;
            (denominator != 0).then(|| field.divide((c * y + field.generator()) % q, denominator))
        };
        std::iter::successors(Some(c), next).collect::<Vec<usize>>()
    };
    let cycle = (0..q).map(cycle_from).find(|cycle| cycle.len() == q);
    let mut places = vec![0; q];
    for (place, y) in (1..).zip(cycle.expect("the group of GF(q²) is cyclic")) {
        places[y] = place;
    }
    places
}
