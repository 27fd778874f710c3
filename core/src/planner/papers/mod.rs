//! From a request that names one of these constructions to the papers' parameters for it.

mod parameters;
#[cfg(feature = "wide")]
mod wide;

use crate::papers::{CarterWegman, PairwiseBits, Paper};
use crate::{ConstructionName as Name, Error, Request};
use parameters::{Draft, greedy, small_bias};

impl<'a> Paper<'a> {
    pub(crate) fn storage_to_plan(request: &Request) -> Result<u64, Error> {
        Ok(draft(request)?.map_or(0, |draft| draft.paper.storage_needed()))
    }

    /// The family for a request, if it names one of these constructions.
    pub(crate) fn plan(request: &Request, storage: &'a mut [u8]) -> Result<Option<Self>, Error> {
        let Draft {
            paper,
            table_tolerance,
        } = match draft(request)? {
            None => return Ok(None),
            #[cfg(feature = "wide")]
            Some(Draft {
                paper: paper @ Paper::Wide(_),
                ..
            }) if paper.storage_needed() > storage.len() as u64 => {
                wide::draft(request, paper.name(), false)?
            }
            Some(draft) => draft,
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

/// The family, with every table that is cheap to build.
fn draft(request: &Request) -> Result<Option<Draft>, Error> {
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
            return wide::draft(request, name, true).map(Some);
        }
        _ => return Ok(None),
    };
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
