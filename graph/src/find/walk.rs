//! Walks a perfect family, handing each member to a dynamic program.

use evenhue::{Family, Guarantee};

use super::FindProgress;
use crate::math::cost;
use crate::methods::search::lister::Collector;
use crate::{Error, Pattern};

/// A dynamic program that lists the colorful copies in a `Setting`.
pub(super) trait Examiner<Setting> {
    /// Hands `collector` every colorful copy that it wants, and returns about how many nanoseconds
    /// that took, by a count of steps.
    fn examine(&mut self, setting: &Setting, coloring: &[u8], collector: &mut dyn Collector)
    -> u64;
}

/// The colors that the rest of a cycle avoids if it starts at a vertex of `color`; nothing if none
/// need start there. Without labels, a cycle can start at its least color.
pub(super) fn barred_colors(cycle: &Pattern, colors: usize, color: u8) -> Option<u32> {
    match cycle.labels() {
        Some(_) => Some(0),
        None => (usize::from(color) + cycle.vertex_count() <= colors).then_some((1 << color) - 1),
    }
}

/// Checks that some member of `family` is one-to-one on any `k` of `vertices`, and returns its
/// number of colors.
pub(crate) fn check_family(family: &Family<'_>, vertices: usize, k: usize) -> Result<usize, Error> {
    let shape = family.shape();
    let colors = shape.colors() as usize;
    if !(k..=Pattern::MAX_VERTICES).contains(&colors) {
        return Err(Error::Colors {
            colors,
            vertices: k,
        });
    }
    family.size()?;
    if (shape.n() as usize) < vertices || shape.k() as usize != k {
        return Err(Error::FamilyShape {
            n: shape.n(),
            k: shape.k(),
            vertices,
            pattern_vertices: k,
        });
    } else if family.hits()?.low == 0 {
        return Err(evenhue::Error::NotPerfect.into());
    }
    Ok(colors)
}

pub(super) struct Walk<'a> {
    family: &'a Family<'a>,
    size: u64,
    coloring: &'a mut [u8],
    /// The nanoseconds that a member is expected to take, until some have been examined.
    expected: u64,
    pub(super) spent: u64,
    pub(super) done: u64,
}

impl<'a> Walk<'a> {
    pub(super) fn new(
        family: &'a Family<'a>,
        coloring: &'a mut [u8],
        expected: u64,
    ) -> Result<Self, Error> {
        Ok(Self {
            family,
            size: family.size()?,
            coloring,
            expected,
            spent: 0,
            done: 0,
        })
    }

    pub(super) fn per_member(&self) -> u64 {
        self.spent.checked_div(self.done).unwrap_or(self.expected)
    }

    pub(super) fn progress(&self) -> FindProgress {
        FindProgress {
            guarantee: self.family.guarantee(),
            vertices: self.coloring.len(),
            colorings: self.done,
            family_size: self.size,
            nanoseconds_left: Some(self.per_member().saturating_mul(self.size - self.done)),
        }
    }

    /// Examines members for about `nanoseconds`. If that settles the search, returns how surely:
    /// a list that no copy can improve, as none weighs less than `floor`, needs no family's word.
    pub(super) fn advance<S>(
        &mut self,
        examiner: &mut dyn Examiner<S>,
        setting: &S,
        floor: i64,
        collector: &mut dyn Collector,
        nanoseconds: u64,
    ) -> Result<Option<Guarantee>, Error> {
        let deadline = self.spent.saturating_add(nanoseconds);
        while collector.limit() >= floor {
            if self.done == self.size {
                return Ok(Some(self.family.guarantee()));
            } else if self.spent >= deadline {
                return Ok(None);
            }
            match self.done {
                0 => self.family.fill(0, 0, self.coloring)?,
                member => self.family.advance(member, 0, self.coloring)?,
            }
            let spent = cost::find::MEMBER + examiner.examine(setting, self.coloring, collector);
            (self.spent, self.done) = (self.spent.saturating_add(spent), self.done + 1);
        }
        Ok(Some(Guarantee::Proven))
    }
}
