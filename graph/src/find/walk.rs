//! Walks a perfect family, handing each member to a dynamic program.

use evenhue::{Family, Guarantee, SpreadOrder};

use super::FindProgress;
use crate::math::cost;
use crate::methods::search::reach::is_below_root;
use crate::prepare::collector::Collector;
use crate::prepare::order::Order;
use crate::{Error, Pattern};

/// Hands a collector the wanted copies that are colorful under the member at a position, and
/// returns about how many nanoseconds that took, by a count of steps.
pub(super) type Examine<'a> = &'a mut dyn FnMut(u64, &mut dyn Collector) -> Result<u64, Error>;

/// A family's members in the spread order, in which a copy turns up as soon as under random colors.
pub(super) struct Members<'a>(&'a Family<'a>, SpreadOrder);

impl<'a> Members<'a> {
    pub(super) fn new(family: &'a Family<'a>) -> Result<Self, Error> {
        Ok(Self(family, SpreadOrder::new(family.size()?)))
    }

    pub(super) fn fill(&self, position: u64, coloring: &mut [u8]) -> Result<(), Error> {
        Ok(self.0.fill(self.1.member(position), 0, coloring)?)
    }
}

/// The colors that the rest of a cycle avoids if it starts at a vertex of `color`; nothing if none
/// need start there. If all its vertices are alike, a cycle can start at its least color.
pub(super) fn barred_colors(cycle: &Order, colors: usize, color: u8) -> Option<u64> {
    if is_below_root(cycle.levels()) {
        (usize::from(color) + cycle.levels().len() <= colors).then_some((1 << color) - 1)
    } else {
        Some(0)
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

pub(super) struct Walk {
    guarantee: Guarantee,
    size: u64,
    vertices: usize,
    /// The nanoseconds that a member is expected to take, until some have been examined.
    expected: u64,
    pub(super) spent: u64,
    pub(super) done: u64,
}

impl Walk {
    pub(super) fn new(family: &Family<'_>, vertices: usize, expected: u64) -> Result<Self, Error> {
        Ok(Self {
            guarantee: family.guarantee(),
            size: family.size()?,
            vertices,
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
            guarantee: self.guarantee,
            vertices: self.vertices,
            colorings: self.done,
            family_size: self.size,
            nanoseconds_left: Some(self.per_member().saturating_mul(self.size - self.done)),
        }
    }

    /// Examines members for about `nanoseconds`. If that settles the search, returns how surely:
    /// a list that no copy can improve, as none weighs less than `floor`, needs no family's word.
    pub(super) fn advance(
        &mut self,
        examine: Examine<'_>,
        floor: i64,
        collector: &mut dyn Collector,
        nanoseconds: u64,
    ) -> Result<Option<Guarantee>, Error> {
        let deadline = self.spent.saturating_add(nanoseconds);
        while collector.limit() >= floor {
            if self.done == self.size {
                return Ok(Some(self.guarantee));
            } else if self.spent >= deadline {
                return Ok(None);
            }
            let spent = cost::find::MEMBER + examine(self.done, collector)?;
            (self.spent, self.done) = (self.spent.saturating_add(spent), self.done + 1);
        }
        Ok(Some(Guarantee::Proven))
    }
}
