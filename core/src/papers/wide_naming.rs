//! The levels and fields of the constructions that count in wide integers, in a descriptor.

use core::fmt;

use super::code::Code;
use super::layered::{Layered, Part, Splitter, splitter_shape};
use super::naming::{read_greedy, read_small_bias, write_greedy, write_small_bias};
use super::split::part_shapes;
use super::{Expander, Fks, Split, WidePaper};
use crate::descriptor::{Reader, Writer, bad};
use crate::parts::{Compose, Construction};
use crate::tower::naming::{read_base, read_codes, write_base, write_code};
use crate::{ConstructionName as Name, Error, Shape};

#[inline(never)]
pub(super) fn read(
    shape: Shape,
    name: Name,
    reader: &mut Reader<'_>,
) -> Result<WidePaper<'static>, Error> {
    Ok(match name {
        // With a code in front, the first level has no fields, as in `/expander/reed-solomon,…`.
        Name::Expander if !reader.has_field() => {
            WidePaper::CodedExpander(read_coded_expander(shape, reader)?)
        }
        Name::Expander => WidePaper::Expander(read_expander(shape, reader)?),
        Name::Fks => WidePaper::Fks(Fks::new(shape)?),
        _ => WidePaper::Layered(read_layered(shape, name, reader)?),
    })
}

pub(super) fn write(paper: &WidePaper<'_>, writer: &mut Writer<'_>) -> fmt::Result {
    match paper {
        WidePaper::Expander(splitter) => write_expander(splitter, writer),
        WidePaper::CodedExpander(coded) => {
            writer.level(Name::Expander)?;
            coded
                .outer
                .levels()
                .try_for_each(|code| write_code(code, writer))?;
            write_expander(&coded.inner, writer)
        }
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

fn read_coded_expander(
    shape: Shape,
    reader: &mut Reader<'_>,
) -> Result<Compose<Code, Expander>, Error> {
    let first = reader.level()?;
    let (codes, inner, next) = read_codes(shape, first, reader)?;
    if codes.is_empty() || next != Name::Expander {
        return Err(bad(
            "an expander needs its fields, or codes and then an expander",
        ));
    }
    Compose::new(Code::of(shape, &codes)?, read_expander(inner, reader)?)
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
        .outer
        .levels()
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
