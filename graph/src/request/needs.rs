//! What a request asks beyond the plain number of copies, and the one place that refuses it.
//!
//! Each method and each question declares the [`Needs`] that it serves. So a new need is refused
//! by all of them until they say otherwise.

use evenhue::Guarantee;

use super::GraphRequest;
use crate::model::filter::Filter;
use crate::{Error, Pattern};

/// A set of needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Needs(u32);

macro_rules! needs {
    ($($bit:literal $name:ident $what:literal,)*) => {
        impl Needs {
            $(pub(crate) const $name: Self = Self(1 << $bit);)*

            /// Each need, with its refusal by a method and by a question.
            const ALL: &[(Self, [&str; 2])] = &[$((Self::$name, [
                concat!("this method does not serve ", $what, "; choose another method"),
                concat!("this question does not take ", $what, "; drop that option"),
            ]),)*];
        }
    };
}

needs! {
    0 DIRECTION "directed patterns",
    1 LABELS "labels",
    2 INDUCED "induced copies",
    3 THROUGH "copies through a vertex or an edge",
    4 EXTREME "lightest or heaviest copies",
    5 PER_VERTEX "counts per vertex",
    6 PER_EDGE "counts per edge",
    7 COLORINGS "colors, colorings or the low-memory route",
    8 ACCURACY "an epsilon, a confidence or the normal approximation",
    9 GUARANTEE "a guarantee",
    10 METHOD "a method",
}

impl Needs {
    pub(crate) const NONE: Self = Self(0);

    pub(crate) const fn of(all: &[Self]) -> Self {
        match all {
            [] => Self::NONE,
            [first, rest @ ..] => Self(first.0 | Self::of(rest).0),
        }
    }

    pub(crate) const fn without(self, others: Self) -> Self {
        Self(self.0 & !others.0)
    }

    const fn when(self, is_needed: bool) -> Self {
        if is_needed { self } else { Self::NONE }
    }

    pub(crate) fn of_pattern(pattern: &Pattern) -> Self {
        Self::of(&[
            Self::DIRECTION.when(pattern.is_directed()),
            Self::LABELS.when(pattern.labels().is_some()),
        ])
    }

    /// Refuses the first need that a method does not serve. The others of its kind only steer the
    /// choice of a method.
    pub(crate) fn check_method(self, served: Self) -> Result<(), Error> {
        let steering = [
            Self::COLORINGS,
            Self::ACCURACY,
            Self::GUARANTEE,
            Self::METHOD,
        ];
        self.without(Self::of(&steering)).check(served, 0)
    }

    /// Refuses the first need that a question does not take.
    #[cfg(feature = "alloc")]
    pub(crate) fn check_question(self, served: Self) -> Result<(), Error> {
        self.check(served, 1)
    }

    fn check(self, served: Self, wording: usize) -> Result<(), Error> {
        let unserved = self.without(served);
        match Self::ALL.iter().find(|(need, _)| need.0 & unserved.0 != 0) {
            Some((_, refusals)) => Err(Error::Unsupported(refusals[wording])),
            None => Ok(()),
        }
    }
}

/// What a method of counting declares.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Serves {
    /// The guarantees that it has a way of its own to give, strongest first.
    pub(crate) guarantees: &'static [Guarantee],
    pub(crate) needs: Needs,
}

impl GraphRequest {
    /// Every field is named here, so that a new one cannot be left out.
    pub(crate) fn needs(&self) -> Needs {
        let Self {
            filter: Filter { induced, through },
            extreme,
            per_vertex,
            per_edge,
            guarantee,
            method,
            accuracy,
            colorings,
            colors,
            low_memory,
            asymptotic,
            // These allow or forbid something, or say how to run. None of them asks for anything.
            finite_sample: _,
            shrink: _,
            change_course: _,
            tried: _,
            seed: _,
            threads: _,
            memory_limit: _,
            pacing: _,
        } = *self;
        Needs::of(&[
            Needs::INDUCED.when(induced),
            Needs::THROUGH.when(through.is_some()),
            Needs::EXTREME.when(extreme.is_some()),
            Needs::PER_VERTEX.when(per_vertex),
            Needs::PER_EDGE.when(per_edge),
            Needs::COLORINGS.when(colorings.is_some() || colors.is_some() || low_memory),
            Needs::ACCURACY.when(accuracy != Default::default() || asymptotic),
            Needs::GUARANTEE.when(guarantee.is_some()),
            Needs::METHOD.when(method.is_some()),
        ])
    }

    /// Whether there is an option that only color coding has.
    pub(crate) fn implies_color_coding(&self) -> bool {
        self.needs().0 & Needs::COLORINGS.0 != 0
    }
}
