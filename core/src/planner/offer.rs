//! A base family that the planner weighs, before it is built.

use crate::catalog::Catalog;
use crate::parts::{Hadamard, Modulo, Residue, Subsets};
use crate::tower::Base;
use crate::{Error, Hits, Shape};

/// A base family, described without the cost of building it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Offer {
    pub(super) recipe: Recipe,
    /// The most elements that it can color.
    pub(super) domain: u32,
    pub(super) size: u64,
    pub(super) hits: Hits,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Recipe {
    Modulo,
    Catalog { index: u32 },
    Subsets,
    Hadamard,
    Residue { colors: u32 },
}

impl Offer {
    pub(super) fn build(&self, shape: Shape) -> Result<Base, Error> {
        Ok(match self.recipe {
            Recipe::Modulo => Base::Modulo(Modulo::new(shape)?),
            Recipe::Catalog { index } => Base::Catalog(Catalog::new(shape, index)?),
            Recipe::Subsets => Base::Subsets(Subsets::new(shape)?),
            Recipe::Hadamard => Base::Hadamard(Hadamard::smallest(shape)?),
            Recipe::Residue { colors } => Base::Residue(Residue::new(
                Shape::new(shape.n, shape.k, colors)?,
                self.domain,
            )?),
        })
    }
}
