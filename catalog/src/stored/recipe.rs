//! One line of `recipes.txt`, and the way from it to a certified entry.

use std::fmt;
use std::str::FromStr;

use evenhue::catalog::Stored;

use super::algebraic::Draw;
use super::candidate::{Candidate, Layout};
use super::check::Checker;
use super::field::PrimeField;
use super::symmetry::Symmetry;
use super::{extension, linear, rows, twists};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Rows,
    Extended,
    Squared,
    Linear,
    PerfectRotating,
    PerfectProjective,
    Affine,
    Rotating,
    Projective,
    Residues,
}

const KINDS: [(Kind, &str); 10] = [
    (Kind::Rows, "rows"),
    (Kind::Extended, "extended"),
    (Kind::Squared, "squared"),
    (Kind::Linear, "linear"),
    (Kind::PerfectRotating, "perfect-rotating"),
    (Kind::PerfectProjective, "perfect-projective"),
    (Kind::Affine, "affine"),
    (Kind::Rotating, "rotating"),
    (Kind::Projective, "projective"),
    (Kind::Residues, "residues"),
];

/// A kind, and numbers such as `k=5`. The head of `recipes.txt` says what they mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Recipe {
    pub kind: Kind,
    pub k: usize,
    pub points: usize,
    pub from: usize,
    pub size: usize,
    pub period: usize,
    pub bases: usize,
    pub effort: usize,
    pub seed: usize,
}

/// A candidate that passed its check.
pub struct Certified {
    pub candidate: Candidate,
    pub low: u32,
    pub high: u32,
}

impl Certified {
    pub fn ratio(&self) -> f64 {
        f64::from(self.high) / f64::from(self.low)
    }
}

impl Recipe {
    fn fields(&mut self) -> [(&'static str, &mut usize); 8] {
        [
            ("k", &mut self.k),
            ("points", &mut self.points),
            ("from", &mut self.from),
            ("size", &mut self.size),
            ("period", &mut self.period),
            ("bases", &mut self.bases),
            ("effort", &mut self.effort),
            ("seed", &mut self.seed),
        ]
    }

    /// Whether the check counts every hit. Otherwise it stops at a set's first.
    pub fn is_balanced(&self) -> bool {
        matches!(
            self.kind,
            Kind::Affine | Kind::Rotating | Kind::Projective | Kind::Residues
        )
    }

    /// The family, unchecked. It may be built from the `earlier` entries.
    pub fn propose(&self, earlier: &[Stored<'_>]) -> Option<Candidate> {
        let Self {
            k,
            points,
            period,
            bases,
            ..
        } = *self;
        let (effort, seed) = (self.effort as u64, self.seed as u64);
        let draw = Draw {
            k,
            q: points,
            period,
            bases,
            seed,
        };
        let plain = |values: Vec<u8>| Candidate {
            k,
            points,
            values,
            layout: Layout::Plain,
            symmetry: Symmetry::Trivial(points),
        };
        let extended = |rows| Some(plain(extension::extend(earlier, k, rows, points)?.concat()));
        match self.kind {
            Kind::Rows => rows::search(k, points, self.size, period, seed, effort).map(plain),
            Kind::Extended => extended(extension::smallest(earlier, k, self.from)?),
            Kind::Squared => extended(extension::squared(earlier, k, self.from)?),
            Kind::Linear => linear::propose(k, points, period, bases, effort, seed),
            Kind::Rotating | Kind::PerfectRotating | Kind::Residues => draw.rotating(),
            Kind::Affine => draw.affine(),
            Kind::Projective | Kind::PerfectProjective => draw.projective(),
        }
    }

    /// The family, if it is perfect and the ratio of its hits is below `limit`.
    pub fn certify(
        &self,
        earlier: &[Stored<'_>],
        checker: &mut Checker,
        limit: f64,
    ) -> Option<Certified> {
        let candidate = self.propose(earlier)?;
        let (low, high) = match self.kind {
            Kind::Residues => twists::hits(PrimeField::new(self.points)?),
            _ if self.is_balanced() => checker.hits(&candidate, limit)?,
            _ => checker
                .is_perfect(&candidate)
                .then(|| (1, candidate.size()))?,
        };
        let certified = Certified {
            low,
            high: candidate.size().min(high + candidate.uncounted_hits()),
            candidate,
        };
        (certified.ratio() < limit).then_some(certified)
    }

    fn fault(&self) -> Option<&'static str> {
        let least_k = match self.kind {
            Kind::Rows | Kind::Extended | Kind::Squared | Kind::Linear => 3,
            Kind::Rotating | Kind::PerfectRotating | Kind::Affine => 4,
            _ => 5,
        };
        match self.kind {
            _ if !(least_k..=10).contains(&self.k) => {
                Some("k must be at most 10, and at least 3, or 4 if affine, or 5 if projective")
            }
            _ if !(self.k..0xffff).contains(&self.points) => {
                Some("points must be from k to 65,534")
            }
            _ if self.period == 0 || self.bases == 0 => Some("period and bases must be positive"),
            Kind::Rows if self.points > 64 || self.size == 0 => {
                Some("rows need a size, and at most 64 points")
            }
            Kind::Extended | Kind::Squared if self.from < self.k => Some("from must be at least k"),
            Kind::Residues if (self.k, self.period, self.bases) != (twists::K, 1, 1) => {
                Some("residues need k=5, and no period or bases")
            }
            _ => None,
        }
    }

    const fn blank(kind: Kind) -> Self {
        Self {
            kind,
            k: 0,
            points: 0,
            from: 0,
            size: 0,
            period: 1,
            bases: 1,
            effort: 0,
            seed: 0,
        }
    }
}

impl FromStr for Recipe {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let refusal =
            |reason: &str| format!("bad recipe `{text}`: {reason}; see catalog/recipes.txt");
        let mut words = text.split_whitespace();
        let first = words.next();
        let kind = KINDS.iter().find(|kind| Some(kind.1) == first);
        let mut recipe = Self::blank(kind.ok_or_else(|| refusal("its kind is unknown"))?.0);
        for word in words {
            let (name, value) = word.split_once('=').unwrap_or_default();
            let field = recipe.fields().into_iter().find(|field| field.0 == name);
            let (Some((_, field)), Ok(value)) = (field, value.parse()) else {
                return Err(refusal(&format!(
                    "`{word}` is no field with a whole number"
                )));
            };
            *field = value;
        }
        recipe
            .fault()
            .map_or(Ok(recipe), |fault| Err(refusal(fault)))
    }
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = KINDS.iter().find(|kind| kind.0 == self.kind);
        f.write_str(kind.map_or("", |kind| kind.1))?;
        let (mut own, mut blank) = (*self, Self::blank(self.kind));
        for ((name, value), (_, default)) in own.fields().into_iter().zip(blank.fields()) {
            if value != default {
                write!(f, " {name}={value}")?;
            }
        }
        Ok(())
    }
}
