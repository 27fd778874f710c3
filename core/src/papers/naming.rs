//! The levels and fields of these constructions in a descriptor; see `docs/papers.md`.

use core::fmt;

use super::greedy::{Greedy, Recipe};
use super::{CarterWegman, PairwiseBits, Paper, SmallBias};
use crate::descriptor::{Reader, Writer};
use crate::{ConstructionName as Name, Error, Shape};

impl Paper<'_> {
    /// Reads the family whose first level is `name`, if it is one of these. Its tables are unbuilt.
    pub(crate) fn read(
        shape: Shape,
        name: Name,
        reader: &mut Reader<'_>,
    ) -> Result<Option<Self>, Error> {
        Ok(Some(match name {
            Name::Greedy => Self::Greedy(read_greedy(shape, reader)?),
            Name::SmallBias => Self::SmallBias(read_small_bias(shape, reader)?),
            Name::PairwiseBits => Self::PairwiseBits(PairwiseBits::new(shape)?),
            Name::CarterWegman => Self::CarterWegman(CarterWegman::new(shape)?),
            #[cfg(feature = "wide")]
            Name::Expander | Name::Ag07 | Name::Ag09 | Name::Fks => {
                Self::Wide(wide::read(shape, name, reader)?)
            }
            _ => return Ok(None),
        }))
    }

    pub(crate) fn write(&self, writer: &mut Writer<'_>) -> fmt::Result {
        match self {
            Self::Greedy(greedy) => write_greedy(greedy, writer),
            Self::SmallBias(splitter) => write_small_bias(splitter, writer),
            Self::PairwiseBits(_) | Self::CarterWegman(_) => writer.level(self.name()),
            #[cfg(feature = "wide")]
            Self::Wide(paper) => wide::write(paper, writer),
        }
    }
}

fn read_greedy(shape: Shape, reader: &mut Reader<'_>) -> Result<Greedy<'static>, Error> {
    let recipe = Recipe {
        inverse_lambda: reader.field("inverse-lambda")?,
        rounds: reader.field("rounds")?,
        size: reader.field("size")?,
    };
    Greedy::unbuilt(shape, recipe)
}

fn write_greedy(greedy: &Greedy<'_>, writer: &mut Writer<'_>) -> fmt::Result {
    writer.level(Name::Greedy)?;
    writer.field("inverse-lambda", greedy.recipe.inverse_lambda)?;
    writer.field("rounds", greedy.recipe.rounds)?;
    writer.field("size", greedy.recipe.size)
}

fn read_small_bias(shape: Shape, reader: &mut Reader<'_>) -> Result<SmallBias, Error> {
    SmallBias::new(shape, reader.field("inverse-bias")?)
}

fn write_small_bias(splitter: &SmallBias, writer: &mut Writer<'_>) -> fmt::Result {
    writer.level(Name::SmallBias)?;
    writer.field("inverse-bias", splitter.space.inverse_bias)
}

#[cfg(feature = "wide")]
mod wide {
    use super::*;
    use crate::descriptor::bad;
    use crate::family::naming::{read_base, read_codes, write_base, write_code};
    use crate::papers::layered::{Layered, Part, Splitter, splitter_shape};
    use crate::papers::split::part_shapes;
    use crate::papers::{Expander, Fks, Split, WidePaper};
    use crate::parts::Construction;

    #[inline(never)]
    pub(super) fn read(
        shape: Shape,
        name: Name,
        reader: &mut Reader<'_>,
    ) -> Result<WidePaper<'static>, Error> {
        Ok(match name {
            Name::Expander => WidePaper::Expander(read_expander(shape, reader)?),
            Name::Fks => WidePaper::Fks(Fks::new(shape)?),
            _ => WidePaper::Layered(read_layered(shape, name, reader)?),
        })
    }

    pub(super) fn write(paper: &WidePaper<'_>, writer: &mut Writer<'_>) -> fmt::Result {
        match paper {
            WidePaper::Expander(splitter) => write_expander(splitter, writer),
            WidePaper::Fks(_) => writer.level(Name::Fks),
            WidePaper::Layered(layered) => write_layered(layered, writer),
        }
    }

    fn read_expander(shape: Shape, reader: &mut Reader<'_>) -> Result<Expander, Error> {
        Expander::new(
            shape,
            reader.field("field-bits")?,
            reader.field("base-bits")?,
        )
    }

    fn write_expander(splitter: &Expander, writer: &mut Writer<'_>) -> fmt::Result {
        writer.level(Name::Expander)?;
        writer.field("field-bits", splitter.space.field.bits())?;
        writer.field("base-bits", splitter.space.base_bits)
    }

    fn read_layered(
        shape: Shape,
        name: Name,
        reader: &mut Reader<'_>,
    ) -> Result<Layered<'static>, Error> {
        let inner = splitter_shape(shape, name, reader.field("q")?)?;
        let first = reader.level()?;
        let (codes, _, next) = read_codes(shape, first, reader)?;
        let splitter = match (name, next) {
            (Name::Ag07, Name::SmallBias) => Splitter::SmallBias(read_small_bias(inner, reader)?),
            (Name::Ag09, Name::Expander) => Splitter::Expander(read_expander(inner, reader)?),
            _ => return Err(bad("its splitter is not the one of its paper")),
        };
        let mut read_part = |shape: Shape| match reader.level()? {
            Name::Greedy => read_greedy(shape, reader).map(Part::Table),
            name => read_base(shape, name, reader).map(Part::TableFree),
        };
        let (larger, smaller) = part_shapes(inner)?;
        let larger = larger.map(&mut read_part).transpose()?;
        Layered::assemble(
            shape,
            &codes,
            Split::new(splitter, larger, read_part(smaller)?)?,
        )
    }

    fn write_layered(layered: &Layered<'_>, writer: &mut Writer<'_>) -> fmt::Result {
        let split = &layered.inner;
        writer.level(split.splitter.name())?;
        writer.field("q", split.shape().n)?;
        layered
            .codes()
            .try_for_each(|code| write_code(code, writer))?;
        match &split.splitter {
            Splitter::SmallBias(splitter) => write_small_bias(splitter, writer)?,
            Splitter::Expander(splitter) => write_expander(splitter, writer)?,
        }
        split
            .larger
            .iter()
            .chain([&split.smaller])
            .try_for_each(|part| match part {
                Part::Table(greedy) => write_greedy(greedy, writer),
                Part::TableFree(base) => write_base(base, writer),
            })
    }
}
