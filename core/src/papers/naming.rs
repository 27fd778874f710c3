//! The levels and fields of the constructions that count in 64 bits, in a descriptor; see `docs/papers.md`.

use core::fmt;

use super::SmallBias;
use super::greedy::{Greedy, Recipe};
use crate::descriptor::{Reader, Writer};
use crate::{ConstructionName as Name, Error, Shape};

pub(super) fn read_greedy(shape: Shape, reader: &mut Reader<'_>) -> Result<Greedy<'static>, Error> {
    let recipe = Recipe {
        inverse_lambda: reader.field("inverse-lambda")?,
        rounds: reader.field("rounds")?,
        size: reader.field("size")?,
    };
    Greedy::unbuilt(shape, recipe)
}

pub(super) fn write_greedy(greedy: &Greedy<'_>, writer: &mut Writer<'_>) -> fmt::Result {
    writer.level(Name::Greedy)?;
    writer.field("inverse-lambda", greedy.recipe.inverse_lambda)?;
    writer.field("rounds", greedy.recipe.rounds)?;
    writer.field("size", greedy.recipe.size)
}

pub(super) fn read_small_bias(shape: Shape, reader: &mut Reader<'_>) -> Result<SmallBias, Error> {
    SmallBias::new(shape, reader.field("inverse-bias")?)
}

pub(super) fn write_small_bias(splitter: &SmallBias, writer: &mut Writer<'_>) -> fmt::Result {
    writer.level(Name::SmallBias)?;
    writer.field("inverse-bias", splitter.space.inverse_bias)
}
