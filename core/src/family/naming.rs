//! From a family to its descriptor, and back.
//!
//! A descriptor never carries the hits of a proven family: they are worked out again from its
//! parameters, so no edit can make it claim too much.

use core::{fmt, str::FromStr};

use super::{Family, Kind};
use crate::descriptor::{Reader, Writer};
#[cfg(feature = "papers")]
use crate::papers::Paper;
use crate::parts::{Construction, Seeded};
#[cfg(feature = "recipes")]
use crate::recipe::Recipe;
use crate::tower::naming::{read_tower, write_tower};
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
            #[cfg(feature = "papers")]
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
        if let Ok(family) = &mut family {
            family.build_tables(storage)?;
        }
        family
    }

    fn build_tables(&mut self, storage: &'a mut [u8]) -> Result<(), Error> {
        match (&mut self.kind, storage) {
            #[cfg(feature = "papers")]
            (Kind::Paper(paper), storage) => paper.build(storage, &|_| false),
            _ => Ok(()),
        }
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
            #[cfg(feature = "papers")]
            name if Paper::is_named(name) => Kind::Paper(Paper::read(shape, name, &mut reader)?),
            #[cfg(feature = "recipes")]
            Name::Recipe => Kind::Recipe(Recipe::read(shape, &mut reader)?),
            name => Kind::tower(read_tower(shape, name, &mut reader)?, shape),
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
            #[cfg(feature = "papers")]
            Kind::Paper(paper) => paper.write(&mut writer)?,
            #[cfg(feature = "recipes")]
            Kind::Recipe(recipe) => recipe.write(&mut writer)?,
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
