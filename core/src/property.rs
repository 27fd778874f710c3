//! What a family does to every k-set.

/// What a family's members do, between them, to every set of k elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
pub enum Property {
    /// Some member is one-to-one on the set or, with fewer than k colors, splits it evenly.
    Hashing,
    /// The set takes every tuple of colors. This is a covering array of strength k and, with two
    /// colors, an (n, k)-universal set. A set's hits are the members that give its rarest tuple.
    Covering,
    /// Any `a` of the set's elements get color 1 from a member that gives the others color 0. A
    /// set's hits are the members that do so for the choice that has the fewest.
    Separating {
        /// From 1 to k − 1.
        a: u32,
    },
}

impl Property {
    /// The name in lower case.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Hashing => "hashing",
            Self::Covering => "covering",
            Self::Separating { .. } => "separating",
        }
    }

    /// Checks that a family of this shape can have the property.
    #[cfg(feature = "recipes")]
    pub(crate) fn check(self, shape: crate::Shape) -> Result<(), crate::Error> {
        match self {
            Self::Separating { a } if a == 0 || a >= shape.k || shape.colors() != 2 => {
                Err(crate::Error::Separating {
                    a,
                    b: shape.k.saturating_sub(a),
                    colors: shape.colors(),
                })
            }
            _ => Ok(()),
        }
    }
}
