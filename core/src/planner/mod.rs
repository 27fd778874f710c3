//! From a request to the smallest family that meets it.

mod bases;
#[cfg(feature = "wide")]
mod known_bounds;
mod offer;
#[cfg(feature = "papers")]
mod papers;
#[cfg(feature = "recipes")]
mod recipes;
mod search;
mod towers;
mod universal;

use crate::family::Kind;
#[cfg(feature = "papers")]
use crate::papers::Paper;
use crate::parts::Construction;
use crate::{ConstructionName as Name, Error, Family, Guarantee, Request};

/// The most members that the planner offers unasked: days of work for the lightest of programs.
const MOST_WALKABLE: u64 = 1 << 40;

impl Family<'static> {
    /// The smallest family that meets a request. Unless it names a construction, that is a tower of
    /// codes on a base family or a recipe, and a looser request never gets a larger one.
    ///
    /// Later releases may find smaller families; store the descriptor to keep the colors.
    pub fn plan(request: &Request) -> Result<Self, Error> {
        Self::plan_in(request, &mut [])
    }

    /// The bytes of storage that [`plan_in`](Self::plan_in) can use for a request: 0 unless it
    /// names `greedy`, or names `ag07` or `ag09` and their inner tables are cheap to build.
    pub fn storage_to_plan(request: &Request) -> Result<usize, Error> {
        match request.construction {
            #[cfg(feature = "papers")]
            Some(_) => {
                usize::try_from(Paper::storage_to_plan(request)?).map_err(|_| Error::TooLarge)
            }
            _ => request.shape().and(request.tolerance()).map(|_| 0),
        }
    }
}

impl<'a> Family<'a> {
    /// Like [`plan`](Family::plan), building any tables in `storage`, which needs no alignment.
    ///
    /// With less than [`storage_to_plan`](Family::storage_to_plan) bytes, `greedy` is refused, and
    /// `ag07` and `ag09` take table-free parts.
    pub fn plan_in(request: &Request, storage: &'a mut [u8]) -> Result<Self, Error> {
        let (shape, tolerance) = (request.shape()?, request.tolerance()?);
        let probability = request.failure_probability;
        if !(probability > 0.0 && probability < 1.0) {
            return Err(Error::FailureProbability { probability });
        }
        #[cfg(feature = "recipes")]
        if request.property != crate::Property::Hashing
            || request.construction == Some(Name::Recipe)
        {
            return Ok(Self::new(Kind::Recipe(recipes::plan(request)?)));
        }
        #[cfg(feature = "papers")]
        if let Some(paper) = Paper::plan(request, storage)? {
            return Ok(Self::new(Kind::Paper(paper)));
        }
        #[cfg(not(feature = "papers"))]
        let _ = storage;
        let universal = || universal::plan(shape, tolerance, request.seed, probability);
        let tower = |only: Option<Name>, most: u64| {
            let tower = towers::plan(shape, tolerance, only, most)?;
            Some(Self::new(Kind::tower(tower, shape)))
        };
        match request.construction {
            None if request.guarantee != Some(Guarantee::Universal) => {
                let tower = tower(None, MOST_WALKABLE);
                // On a tie the tower wins, since it streams faster and opens in more builds.
                #[cfg(feature = "recipes")]
                if tolerance.epsilon == 1.0 {
                    let size = tower.and_then(|tower| tower.size().ok());
                    let most = size.map_or(MOST_WALKABLE, |size| size - 1);
                    if let Some(recipe) = recipes::smallest(shape, request.property, most) {
                        return Ok(Self::new(Kind::Recipe(recipe)));
                    }
                }
                tower.ok_or_else(|| Error::NothingWalkable {
                    k: shape.k,
                    universal_size: universal().ok().map(|seeded| seeded.size()),
                })
            }
            Some(Name::Seeded) if request.guarantee == Some(Guarantee::Proven) => Err(Name::Seeded
                .unsupported("its hits are universal, not proven; ask for a universal family, or name no construction")),
            None | Some(Name::Seeded) => Ok(Self::new(Kind::Seeded(universal()?))),
            Some(name) => tower(Some(name), u64::MAX).ok_or(name.unsupported(bases::limits(name))),
        }
    }
}
