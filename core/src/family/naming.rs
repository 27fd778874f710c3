//! From a family to its descriptor, and back.
//!
//! A descriptor never carries the hits of a proven family: they are worked out again from its
//! parameters, so no edit can make it claim too much.

use core::{fmt, str::FromStr};

use super::{Family, Kind};
use crate::catalog::Catalog;
use crate::descriptor::{Reader, Writer, bad};
use crate::papers::Paper;
use crate::parts::tower::{Base, Tower};
use crate::parts::{Construction, Hadamard, Modulo, ReedSolomon, Residue, Seeded, Subsets};
use crate::{ConstructionName as Name, Error, Hits, Shape};

impl Family<'static> {
    /// Opens a descriptor, as text or as bytes. It uses no floating point.
    pub fn open(descriptor: impl AsRef<[u8]>) -> Result<Self, Error> {
        Self::open_in(descriptor, &mut [])
    }

    /// The bytes of storage that [`open_in`](Self::open_in) needs for a descriptor: 0 unless it has
    /// a `greedy` level.
    pub fn storage_to_open(descriptor: impl AsRef<[u8]>) -> Result<usize, Error> {
        match Self::read(descriptor.as_ref())?.kind {
            Kind::Paper(paper) => {
                usize::try_from(paper.storage_needed()).map_err(|_| Error::TooLarge)
            }
            _ => Ok(0),
        }
    }
}

impl<'a> Family<'a> {
    /// Like [`open`](Family::open), building any tables again in `storage`, which needs no
    /// alignment.
    pub fn open_in(descriptor: impl AsRef<[u8]>, storage: &'a mut [u8]) -> Result<Self, Error> {
        // Unwrapping the result would put more copies of the family on the stack.
        let mut family = Self::read(descriptor.as_ref());
        if let Ok(Kind::Paper(paper)) = family.as_mut().map(|family| &mut family.kind) {
            paper.build(storage, &|_| false)?;
        }
        family
    }

    /// The family without its tables.
    fn read(descriptor: &[u8]) -> Result<Self, Error> {
        let mut reader = Reader::new(descriptor)?;
        let shape = Shape::new(
            reader.field("n")?,
            reader.field("k")?,
            reader.field("colors")?,
        )?;
        let kind = match reader.level()? {
            Name::Seeded => Kind::Seeded(read_seeded(shape, &mut reader)?),
            name => match Paper::read(shape, name, &mut reader)? {
                Some(paper) => Kind::Paper(paper),
                None => Kind::Tower {
                    tower: read_tower(shape, name, &mut reader)?,
                    shape,
                },
            },
        };
        reader.finish()?;
        Ok(Self::new(kind))
    }
}

impl FromStr for Family<'static> {
    type Err = Error;

    fn from_str(descriptor: &str) -> Result<Self, Error> {
        Self::open(descriptor)
    }
}

impl fmt::Display for Family<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shape = self.shape();
        let mut writer = Writer::new(f)?;
        writer.field("n", shape.n)?;
        writer.field("k", shape.k)?;
        writer.field("colors", shape.colors())?;
        match &self.kind {
            Kind::Tower { tower, .. } => write_tower(tower, &mut writer)?,
            Kind::Seeded(seeded) => write_seeded(seeded, &mut writer)?,
            Kind::Paper(paper) => paper.write(&mut writer)?,
        }
        writer.finish()
    }
}

fn read_seeded(shape: Shape, reader: &mut Reader<'_>) -> Result<Seeded, Error> {
    let (seed, size) = (reader.field("seed")?, reader.field("size")?);
    Seeded::new(
        shape,
        seed,
        size,
        Hits {
            low: reader.field("low")?,
            high: reader.field("high")?,
        },
    )
}

fn write_seeded(seeded: &Seeded, writer: &mut Writer<'_>) -> fmt::Result {
    writer.level(Name::Seeded)?;
    writer.field("seed", seeded.seed)?;
    writer.field("size", seeded.size())?;
    writer.field("low", seeded.hits().low)?;
    writer.field("high", seeded.hits().high)
}

/// Reads a tower whose first level is `name`.
fn read_tower(shape: Shape, name: Name, reader: &mut Reader<'_>) -> Result<Tower, Error> {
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
        Name::Hadamard => Base::Hadamard(Hadamard::new(shape)?),
        Name::Modulo => Base::Modulo(Modulo::new(shape)?),
        _ => return Err(name.unsupported("it cannot stand here, or this build leaves it out")),
    })
}

fn write_tower(tower: &Tower, writer: &mut Writer<'_>) -> fmt::Result {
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
        _ => Ok(()),
    }
}
