//! What a request asks beyond the plain number of copies, and the one place that refuses it.
//!
//! Each method and each question declares the [`Needs`] that it serves. So a new need is refused
//! by all of them until they say otherwise.

use evenhue::Guarantee;

use crate::{Error, Pattern};

/// A set of needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Needs(pub(super) u32);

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

pub(super) use needs;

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

    pub(crate) const fn has(self, need: Self) -> bool {
        self.0 & need.0 != 0
    }

    pub(super) const fn when(self, is_needed: bool) -> Self {
        if is_needed { self } else { Self::NONE }
    }

    pub(crate) fn of_pattern(pattern: &Pattern) -> Self {
        Self::of(&[
            Self::DIRECTION.when(pattern.is_directed()),
            Self::VERTEX_CLASSES.when(pattern.has_vertex_classes()),
            Self::LABELS.when(pattern.labels().is_some() && !pattern.has_vertex_classes()),
            Self::EDGE_CLASSES.when(pattern.has_edge_classes()),
            Self::ABSENT_EDGES.when(pattern.has_absent_edges()),
        ])
    }

    /// Refuses the first need that a method does not serve. The others of its kind only steer the
    /// choice of a method.
    pub(crate) fn check_method(self, served: Self) -> Result<(), Error> {
        let steering = [
            Self::COLORINGS,
            Self::ACCURACY,
            Self::ASYMPTOTIC,
            Self::GUARANTEE,
            Self::METHOD,
        ];
        self.without(Self::of(&steering)).check(served, 0)
    }

    /// Refuses the first need that a question does not take.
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
