//! The levels and fields of a tower in a descriptor.

use core::fmt;

use super::{Base, Tower};
use crate::catalog::Catalog;
use crate::descriptor::{Reader, Writer, bad};
use crate::parts::{Construction, Hadamard, Modulo, ReedSolomon, Residue, Subsets};
use crate::{ConstructionName as Name, Error, Shape};

/// Reads a tower whose first level is `name`.
pub(crate) fn read_tower(
    shape: Shape,
    name: Name,
    reader: &mut Reader<'_>,
) -> Result<Tower, Error> {
    let (codes, shape, name) = read_codes(shape, name, reader)?;
    Tower::stack(&codes, read_base(shape, name, reader)?)
}

/// Reads the codes from level `name` on, and returns the shape and the name of what follows them.
pub(crate) fn read_codes(
    mut shape: Shape,
    mut name: Name,
    reader: &mut Reader<'_>,
) -> Result<(heapless::Vec<ReedSolomon, 2>, Shape, Name), Error> {
    let mut codes = heapless::Vec::new();
    while name == Name::ReedSolomon {
        let q = reader.field("q")?;
        let code = ReedSolomon::new(Shape::new(shape.n, shape.k, q)?, reader.field("points")?)?;
        codes
            .push(code)
            .map_err(|_| bad("it has more than two codes"))?;
        (shape.n, name) = (q, reader.level()?);
    }
    Ok((codes, shape, name))
}

pub(crate) fn read_base(shape: Shape, name: Name, reader: &mut Reader<'_>) -> Result<Base, Error> {
    Ok(match name {
        Name::Residue => {
            let (q, used) = (reader.field("q")?, reader.field("colors")?);
            if used != shape.colors() && !(shape.k..shape.colors()).contains(&used) {
                return Err(bad("its residues have the wrong number of colors"));
            }
            Base::Residue(Residue::new(Shape::new(shape.n, shape.k, used)?, q)?)
        }
        Name::Catalog => Base::Catalog(Catalog::new(shape, reader.field("entry")?)?),
        Name::Subsets => Base::Subsets(Subsets::new(shape)?),
        Name::Hadamard => Base::Hadamard(Hadamard::read(shape, reader)?),
        Name::Modulo => Base::Modulo(Modulo::new(shape)?),
        _ => return Err(name.unsupported("it cannot stand here, or this build leaves it out")),
    })
}

pub(crate) fn write_tower(tower: &Tower, writer: &mut Writer<'_>) -> fmt::Result {
    tower
        .codes()
        .try_for_each(|code| write_code(code, writer))?;
    write_base(tower.base(), writer)
}

pub(crate) fn write_code(code: &ReedSolomon, writer: &mut Writer<'_>) -> fmt::Result {
    writer.level(Name::ReedSolomon)?;
    writer.field("q", code.shape().colors())?;
    writer.field("points", code.size())
}

pub(crate) fn write_base(base: &Base, writer: &mut Writer<'_>) -> fmt::Result {
    writer.level(base.name())?;
    match base {
        Base::Residue(residue) => {
            writer.field("q", residue.size())?;
            writer.field("colors", residue.shape().colors())
        }
        Base::Catalog(catalog) => writer.field("entry", catalog.index),
        Base::Hadamard(hadamard) => hadamard.write(writer),
        _ => Ok(()),
    }
}
