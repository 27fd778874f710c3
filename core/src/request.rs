//! What a caller wants of a family.

use crate::{ConstructionName, Error, Guarantee, Hits, Property, Shape};

/// A request for a family, to give to [`Family::plan`](crate::Family::plan), which checks it.
///
/// By default it asks for k colors and proven hits, from the smallest family.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct Request {
    pub(crate) n: u32,
    pub(crate) k: u32,
    pub(crate) colors: Option<u32>,
    pub(crate) property: Property,
    balance: Balance,
    /// The weakest guarantee that will do, if the caller named one.
    pub(crate) guarantee: Option<Guarantee>,
    pub(crate) construction: Option<ConstructionName>,
    pub(crate) seed: u64,
    pub(crate) failure_probability: f64,
    /// The field bits and base bits of the expanders.
    #[cfg(feature = "papers")]
    pub(crate) expander: Option<(u32, u32)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Balance {
    Epsilon(f64),
    Delta(f64),
    Exact,
}

impl Request {
    /// The seed of a universal family, unless another is given.
    pub const DEFAULT_SEED: u64 = 0;
    /// The chance that a universal family may fail, unless another is given.
    pub const DEFAULT_FAILURE_PROBABILITY: f64 = 1e-9;

    const fn new(n: u32, k: u32, balance: Balance) -> Self {
        Self {
            n,
            k,
            colors: None,
            property: Property::Hashing,
            balance,
            guarantee: None,
            construction: None,
            seed: Self::DEFAULT_SEED,
            failure_probability: Self::DEFAULT_FAILURE_PROBABILITY,
            #[cfg(feature = "papers")]
            expander: None,
        }
    }

    /// ε-balanced, as in 2009: (high − low) / (high + low) ≤ ε, for 0 < ε ≤ 1, and low ≥ 1.
    pub const fn balanced(n: u32, k: u32, epsilon: f64) -> Self {
        Self::new(n, k, Balance::Epsilon(epsilon))
    }

    /// δ-balanced, as in 2007: high / low ≤ δ², for δ > 1.
    pub const fn delta_balanced(n: u32, k: u32, delta: f64) -> Self {
        Self::new(n, k, Balance::Delta(delta))
    }

    /// Perfect: every k-set is hit.
    pub const fn perfect(n: u32, k: u32) -> Self {
        Self::balanced(n, k, 1.0)
    }

    /// Perfectly balanced: every k-set is hit equally often.
    pub const fn exact(n: u32, k: u32) -> Self {
        Self::new(n, k, Balance::Exact)
    }

    /// Covering: every k elements take every tuple of colors. There are two colors unless
    /// [`colors`](Self::colors) gives another number.
    ///
    /// ```
    /// use evenhue::{Family, Request};
    ///
    /// // Ten tests try each two of a hundred switches in all four positions.
    /// assert_eq!(Family::plan(&Request::covering(100, 2))?.size()?, 10);
    /// # Ok::<(), evenhue::Error>(())
    /// ```
    #[cfg(feature = "recipes")]
    pub const fn covering(n: u32, k: u32) -> Self {
        Self {
            property: Property::Covering,
            ..Self::perfect(n, k).colors(2)
        }
    }

    /// Separating: for any `a` elements and `b` others, some member colors the former with 1 and the
    /// latter with 0. The family's k is a + b. With a = 1 it is a design for group testing.
    #[cfg(feature = "recipes")]
    pub const fn separating(n: u32, a: u32, b: u32) -> Self {
        Self {
            property: Property::Separating { a },
            ..Self::perfect(n, a.saturating_add(b)).colors(2)
        }
    }

    /// Allows this many colors. Fewer than k ask for a splitter, unless the family is to cover.
    pub const fn colors(self, colors: u32) -> Self {
        Self {
            colors: Some(colors),
            ..self
        }
    }

    /// Asks for the `seeded` family, whose hits are universal, not proven.
    pub const fn universal(self) -> Self {
        Self {
            guarantee: Some(Guarantee::Universal),
            ..self
        }
    }

    /// Insists on proven hits, so that naming the `seeded` construction is an error.
    pub const fn proven(self) -> Self {
        Self {
            guarantee: Some(Guarantee::Proven),
            ..self
        }
    }

    /// Asks for one construction. Naming `seeded` asks for universal hits.
    pub const fn construction(self, name: ConstructionName) -> Self {
        Self {
            construction: Some(name),
            ..self
        }
    }

    /// The seed of a universal family.
    pub const fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The chance that a universal family may fail, between 0 and 1.
    pub const fn failure_probability(self, failure_probability: f64) -> Self {
        Self {
            failure_probability,
            ..self
        }
    }

    /// For `expander` and `ag09`, replaces the paper's parameters: expanders of degree
    /// 4^`field_bits`, over 2^`base_bits` strings of one letter. The hits are worked out for them,
    /// and must still meet the request. Unless a construction is named, this asks for `expander`.
    #[cfg(feature = "wide")]
    pub const fn expander(self, field_bits: u32, base_bits: u32) -> Self {
        let named = match self.construction {
            Some(_) => self,
            None => self.construction(ConstructionName::Expander),
        };
        Self {
            expander: Some((field_bits, base_bits)),
            ..named
        }
    }

    /// δ, if the request was made in the terms of 2007.
    #[cfg(feature = "papers")]
    fn delta(&self) -> Option<f64> {
        match self.balance {
            Balance::Delta(delta) => Some(delta),
            _ => None,
        }
    }

    /// Whether hits within these bounds are as balanced as the request asks. Hits on the boundary
    /// are, though `f64` may round it against them.
    pub fn is_met_by(&self, hits: Hits) -> Result<bool, Error> {
        let is_on_boundary = match self.balance {
            Balance::Epsilon(epsilon) => hits.epsilon() <= epsilon,
            Balance::Delta(delta) => libm::sqrt(hits.high as f64 / hits.low as f64) <= delta,
            Balance::Exact => false,
        };
        Ok(self.tolerance()?.admits(hits) || (hits.low > 0 && is_on_boundary))
    }

    pub(crate) fn shape(&self) -> Result<Shape, Error> {
        let colors = self.colors;
        #[cfg(feature = "papers")]
        let colors = colors.or_else(|| self.default_colors());
        let shape = Shape::new(self.n, self.k, colors.unwrap_or(self.k))?;
        #[cfg(feature = "recipes")]
        self.property.check(shape)?;
        Ok(shape)
    }

    /// The colors of a construction that fixes its own.
    #[cfg(feature = "papers")]
    fn default_colors(&self) -> Option<u32> {
        let (k, epsilon) = (f64::from(self.k), self.tolerance().ok()?.epsilon);
        match self.construction? {
            ConstructionName::PairwiseBits => Some(2),
            ConstructionName::Code if epsilon > 0.0 => Some(alphabet(
                self.k,
                self.delta().map_or(epsilon, |delta| delta - 1.0),
            )),
            // k² colors make half of the members one-to-one; a tighter balance needs more.
            ConstructionName::CarterWegman if self.k > 2 && epsilon > 0.0 => Some(libm::ceil(
                (k * k).max(k * (k - 1.0) * (1.0 + epsilon) / (4.0 * epsilon)),
            )
                as u32),
            _ => None,
        }
    }

    pub(crate) fn tolerance(&self) -> Result<Tolerance, Error> {
        let epsilon = match self.balance {
            Balance::Epsilon(epsilon) if epsilon > 0.0 && epsilon <= 1.0 => epsilon,
            Balance::Epsilon(epsilon) => return Err(Error::Epsilon { epsilon }),
            // (δ² − 1) / (δ² + 1), in a form that cannot overflow, less its rounding.
            Balance::Delta(delta) if delta > 1.0 && delta.is_finite() => {
                (delta - 1.0) / delta * ((delta + 1.0) / (delta + 1.0 / delta)) * (1.0 - 1e-15)
            }
            Balance::Delta(delta) => return Err(Error::Delta { delta }),
            Balance::Exact => 0.0,
        };
        Ok(Tolerance { epsilon })
    }
}

/// The q = ⌈2k²/ε⌉ of Proposition 6.4 of 2009, and of Theorem 5 of 2007 with δ − 1 for ε.
#[cfg(feature = "papers")]
pub(crate) fn alphabet(k: u32, epsilon: f64) -> u32 {
    // A quotient that is whole but for the rounding of ε stays whole.
    libm::ceil(2.0 * f64::from(k) * f64::from(k) / epsilon.min(1.0) * (1.0 - 1e-12)) as u32
}

/// A checked ε from 0, perfectly balanced, to 1, merely perfect.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tolerance {
    pub(crate) epsilon: f64,
}

impl Tolerance {
    pub(crate) fn admits(self, hits: Hits) -> bool {
        const ONE: u64 = 1 << 62;
        let epsilon = u128::from((self.epsilon * ONE as f64) as u64);
        let (low, high) = (u128::from(hits.low), u128::from(hits.high));
        low >= 1 && high.saturating_sub(low) * u128::from(ONE) <= epsilon * (high + low)
    }
}
