//! A family that a recipe proposes, with what its check needs to know.

use evenhue::catalog::{Form, Stored};

use super::planes::{BLANK, Planes};
use super::symmetry::Symmetry;

/// A family with k colors.
pub struct Candidate {
    pub k: usize,
    pub points: usize,
    /// The values of the entry's digits.
    pub values: Vec<u8>,
    pub layout: Layout,
    /// A group that permutes the members, up to the names of their colors.
    pub symmetry: Symmetry,
}

pub enum Layout {
    /// The members are the rows.
    Plain,
    Linear {
        radix: u8,
    },
    /// The members are the rows under all shifts and the first powers of the generator.
    Images {
        multipliers: usize,
        generator: usize,
        special: Special,
    },
}

/// A point that the check treats apart.
pub enum Special {
    None,
    /// The symmetry holds only if each row's color of 0 is ignored, so the check counts no hit that
    /// uses it.
    Zero,
    /// The symmetry needs a point at infinity, which has these colors, one for each row.
    Infinity(Vec<u8>),
}

impl Candidate {
    pub fn digits(&self) -> Vec<u8> {
        self.values.iter().map(|value| b'0' + value).collect()
    }

    /// The entry with these digits and hits.
    pub fn entry<'a>(&self, digits: &'a [u8], low: u32, high: u32) -> Stored<'a> {
        let rows = |shifts: usize, multipliers: usize, generator: usize| Form::Rows {
            digits,
            shifts: shifts as u32,
            multipliers: multipliers as u32,
            generator: generator as u32,
        };
        let form = match self.layout {
            Layout::Plain => rows(1, 1, 1),
            Layout::Linear { radix } => Form::Linear { radix, digits },
            Layout::Images {
                multipliers,
                generator,
                ..
            } => rows(self.points, multipliers, generator),
        };
        Stored::new(self.k as u8, self.points as u32, low, high, form)
    }

    pub fn size(&self) -> u32 {
        self.entry(&self.values, 0, 0).size()
    }

    /// The most hits of one set that the check leaves out.
    pub fn uncounted_hits(&self) -> u32 {
        match self.layout {
            // Each point of the set is the zero of one shift.
            Layout::Images {
                special: Special::Zero,
                ..
            } => self.k as u32 * self.size() / self.points as u32,
            _ => 0,
        }
    }

    /// The members, as the library colors them.
    pub fn planes<const WORDS: usize>(&self) -> Planes<WORDS> {
        let (digits, q) = (self.digits(), self.points);
        let entry = self.entry(&digits, 0, 0);
        let (special, images) = match &self.layout {
            Layout::Images {
                special,
                multipliers,
                ..
            } => (special, multipliers * q),
            _ => (&Special::None, 1),
        };
        let fill = |member: usize, colors: &mut [u8]| {
            entry.fill(member as u32, 0, &mut colors[..q]);
            match special {
                Special::None => {}
                Special::Zero => colors[(q - member % q) % q] = BLANK,
                Special::Infinity(by_row) => colors[q] = by_row[member / images],
            }
        };
        let has_blanks = matches!(special, Special::Zero);
        let (points, size) = (self.symmetry.points(), entry.size() as usize);
        Planes::new(self.k, points, size, has_blanks, fill)
    }
}
