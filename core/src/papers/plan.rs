//! From a request that names one of these constructions to the papers' parameters for it.

use libm::ceil;

use super::greedy::{Greedy, Recipe};
use super::{CarterWegman, PairwiseBits, Paper, SmallBias};
use crate::arithmetic::bisect;
use crate::bounds::log_sets;
use crate::parts::Construction;
use crate::request::Tolerance;
use crate::{ConstructionName as Name, Error, Request, Shape};

/// A family whose tables are still to be built, and the balance at which each may stop.
pub(super) struct Draft {
    pub(super) paper: Paper<'static>,
    pub(super) table_tolerance: Tolerance,
}

impl<'a> Paper<'a> {
    /// The colors of a construction that fixes its own.
    pub(crate) fn default_colors(request: &Request) -> Option<u32> {
        let (k, epsilon) = (f64::from(request.k), request.tolerance().ok()?.epsilon);
        match request.construction? {
            Name::PairwiseBits => Some(2),
            Name::Code if epsilon > 0.0 => Some(alphabet(
                request.k,
                request.delta().map_or(epsilon, |delta| delta - 1.0),
            )),
            // k² colors make half of the members one-to-one; a tighter balance needs more.
            Name::CarterWegman if request.k > 2 && epsilon > 0.0 => {
                Some(ceil((k * k).max(k * (k - 1.0) * (1.0 + epsilon) / (4.0 * epsilon))) as u32)
            }
            _ => None,
        }
    }

    pub(crate) fn storage_to_plan(request: &Request) -> Result<u64, Error> {
        Ok(draft(request, true)?.map_or(0, |draft| draft.paper.storage_needed()))
    }

    /// The family for a request, if it names one of these constructions.
    pub(crate) fn plan(request: &Request, storage: &'a mut [u8]) -> Result<Option<Self>, Error> {
        let with_tables = Self::storage_to_plan(request)? <= storage.len() as u64;
        let Some(Draft {
            paper,
            table_tolerance,
        }) = draft(request, with_tables)?
        else {
            return Ok(None);
        };
        let mut paper: Self = paper;
        paper.build(storage, &|hits| table_tolerance.admits(hits))?;

        let tolerance = request.tolerance()?;
        let balanced = match &paper {
            #[cfg(feature = "wide")]
            Self::Wide(paper) => tolerance.admits_wide(&paper.hits()),
            _ => tolerance.admits(paper.hits()?),
        };
        if balanced {
            Ok(Some(paper))
        } else {
            Err(paper.name().unsupported(shortfall(request)))
        }
    }
}

fn draft(request: &Request, with_tables: bool) -> Result<Option<Draft>, Error> {
    let (shape, tolerance) = (request.shape()?, request.tolerance()?);
    let Some(name) = request.construction else {
        return Ok(None);
    };
    if request.expander.is_some() && !matches!(name, Name::Expander | Name::Ag09) {
        return Err(name.unsupported("expander parameters are for expander and ag09 only"));
    }
    let approximate = [
        Name::Greedy,
        Name::Expander,
        Name::Ag07,
        Name::Ag09,
        Name::Fks,
    ];
    if tolerance.epsilon == 0.0 && approximate.contains(&name) {
        return Err(name.unsupported("it is not perfectly balanced; use subsets or hadamard"));
    }
    let paper = match name {
        Name::Greedy => Paper::Greedy(greedy(shape, tolerance)?),
        Name::SmallBias => Paper::SmallBias(small_bias(shape, tolerance)?),
        Name::PairwiseBits => Paper::PairwiseBits(PairwiseBits::new(shape)?),
        Name::CarterWegman => Paper::CarterWegman(CarterWegman::new(shape)?),
        #[cfg(feature = "wide")]
        Name::Expander | Name::Ag07 | Name::Ag09 | Name::Fks => {
            return super::plan_wide::draft(request, name, with_tables).map(Some);
        }
        _ => return Ok(None),
    };
    #[cfg(not(feature = "wide"))]
    let _ = with_tables;
    Ok(Some(Draft {
        paper,
        table_tolerance: tolerance,
    }))
}

/// Why a family that could be made does not meet the request.
fn shortfall(request: &Request) -> &'static str {
    match request.construction {
        Some(Name::CarterWegman) => "too few colors for this balance; allow more",
        Some(Name::Fks) => "it is perfect but not balanced; ask for a perfect family",
        _ if request.expander.is_some() => {
            "these expander parameters do not prove this balance; raise them"
        }
        _ => "it does not reach this balance; loosen the request",
    }
}

/// The q = ⌈2k²/ε⌉ of Proposition 6.4 of 2009, and of Theorem 5 of 2007 with δ − 1 for ε.
pub(super) fn alphabet(k: u32, epsilon: f64) -> u32 {
    // A quotient that is whole but for the rounding of ε stays whole.
    ceil(2.0 * f64::from(k) * f64::from(k) / epsilon.min(1.0) * (1.0 - 1e-12)) as u32
}

/// Theorem 4 puts every count within a share 2λ of pM once M ≥ (k ln n + 1)/(pλ²).
pub(super) fn greedy(shape: Shape, tolerance: Tolerance) -> Result<Greedy<'static>, Error> {
    let inverse_lambda = ceil(2.0 / tolerance.epsilon).max(4.0);
    let rounds =
        ceil(log_sets(shape) * inverse_lambda * inverse_lambda / shape.hit_probability()) as u32;
    Greedy::unbuilt(
        shape,
        Recipe {
            inverse_lambda: inverse_lambda as u32,
            rounds,
            size: rounds,
        },
    )
}

/// The splitter on the most biased space that still proves the balance.
pub(super) fn small_bias(shape: Shape, tolerance: Tolerance) -> Result<SmallBias, Error> {
    let suffices = |inverse_bias: u64| {
        SmallBias::new(shape, inverse_bias as u32)
            .is_ok_and(|splitter| tolerance.admits(splitter.hits()))
    };
    let ample = (0..32)
        .map(|bits| 1 << bits)
        .find(|&inverse_bias| suffices(inverse_bias));
    let least = ample.and_then(|ample| bisect(ample / 2 + 1, ample, suffices));
    SmallBias::new(shape, least.map_or(0, |least| least as u32))
}
