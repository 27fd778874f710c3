//! The smallest recipe for a request.

#[cfg(feature = "wide")]
mod bounds;
mod ladder;
mod offers;
mod products;

#[cfg(feature = "wide")]
pub(super) use bounds::{lower_bound, union_bound};

use self::ladder::Ladder;
use crate::arithmetic::bisect;
use crate::recipe::{Goal, Recipe};
use crate::{ConstructionName as Name, Error, Guarantee, Property, Request, Shape};

/// The smallest recipe of at most `most` members.
pub(super) fn smallest(shape: Shape, property: Property, most: u64) -> Option<Recipe> {
    let mut steps = heapless::Vec::new();
    Ladder::with_products(Goal::new(shape, property), most).write_steps(shape.n, &mut steps)?;
    Recipe::new(shape, property, &steps).ok()
}

/// Meets a request that only a recipe can, or that names one.
pub(super) fn plan(request: &Request) -> Result<Recipe, Error> {
    let (shape, property) = (request.shape()?, request.property);
    if let Some(name) = request.construction.filter(|&name| name != Name::Recipe) {
        return Err(name.unsupported("it neither covers nor separates; name no construction"));
    }
    if request.construction.is_none() && request.guarantee == Some(Guarantee::Universal) {
        let reason = "covering and separating families are always proven; name no guarantee";
        return Err(Name::Seeded.unsupported(reason));
    }
    if request.tolerance()?.epsilon < 1.0 {
        return Err(Name::Recipe.unsupported("it states no balance; ask for a perfect family"));
    }
    smallest(shape, property, u64::MAX).ok_or_else(|| nearest(shape, property))
}

/// The refusal that names the largest k that can be served.
fn nearest(shape: Shape, property: Property) -> Error {
    // A separating family gives up elements of its larger side first.
    let at = |k: u32| match property {
        Property::Separating { a } => Property::Separating {
            a: a.min((k / 2).max(k.saturating_sub(shape.k - a))),
        },
        other => other,
    };
    let fails = |k: u64| {
        smallest(
            Shape {
                k: k as u32,
                ..shape
            },
            at(k as u32),
            u64::MAX,
        )
        .is_none()
    };
    let k = bisect(2, shape.k.into(), fails).map_or(1, |k| k as u32 - 1);
    Error::TooManyMembers { property: at(k), k }
}
