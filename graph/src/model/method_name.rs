//! The methods by name.

use core::fmt;

/// A way to count copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CountMethod {
    /// Backtracking. It is exact, takes any pattern, and its time grows with the copies.
    Search,
    /// Sums over smaller patterns, whose time does not grow with the copies. It is exact, or proven
    /// where it only bounds some terms.
    Formula,
    /// A dynamic program under each member of a family: proven, universal or sampled.
    ColorCoding,
    /// Counts of walks, which bound the paths, cycles or trees. It is proven.
    WalkBounds,
    /// Random maps of a spanning tree into the graph, of which some are copies. It is sampled.
    TreeSampling,
}

impl CountMethod {
    /// Every method. Stored summaries name a method by its place here, so new ones go last.
    pub const ALL: &'static [Self] = &[
        Self::Search,
        Self::Formula,
        Self::ColorCoding,
        Self::WalkBounds,
        Self::TreeSampling,
    ];

    /// The name, as the command spells it.
    pub const fn as_str(self) -> &'static str {
        match self {
            Self::Search => "search",
            Self::Formula => "formula",
            Self::ColorCoding => "color-coding",
            Self::WalkBounds => "walk-bounds",
            Self::TreeSampling => "tree-sampling",
        }
    }

    /// What it does, in a line.
    pub const fn summary(self) -> &'static str {
        match self {
            Self::Search => "Exact search",
            Self::Formula => "An exact count or a certain interval from those of smaller patterns",
            Self::ColorCoding => "Dynamic programs over a family of colorings",
            Self::WalkBounds => "A certain interval from counts of walks",
            Self::TreeSampling => "A confidence interval from random spanning trees of the pattern",
        }
    }

    /// The method as a member of a set of methods.
    pub(crate) const fn bit(self) -> u16 {
        1 << self as u16
    }
}

impl fmt::Display for CountMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
