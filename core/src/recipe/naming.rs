//! A recipe in a descriptor: its property, and then each step before the steps under it.

use core::fmt;

use super::{MOST_STEPS, Recipe, Step};
use crate::descriptor::{Reader, Writer, bad};
use crate::{ConstructionName, Error, Property, Shape};

/// Reads and writes the steps from one list of their names and fields.
macro_rules! steps {
    ($($name:literal $step:ident { $($field:ident),* })*) => {
        fn read_step(name: &str, reader: &mut Reader<'_>) -> Result<Step, Error> {
            match name {
                $($name => Ok(Step::$step { $($field: reader.field(stringify!($field))?),* }),)*
                _ => Err(bad("a step's name is unknown; a later release may have it")),
            }
        }

        fn write_step(step: Step, writer: &mut Writer<'_>) -> fmt::Result {
            match step {
                $(Step::$step { $($field),* } => {
                    writer.level($name)?;
                    $(writer.field(stringify!($field), $field)?;)*
                })*
            }
            Ok(())
        }
    };
}

steps! {
    "code" Code { q, points, to }
    "catalog" Catalog { entry, to }
    "array" Array { entry, to }
    "blocks" Blocks { to }
    "modulo" Modulo {}
    "digits" Digits {}
    "intervals" Intervals {}
    "product" Product { copies, colors }
    "clones" Clones { from, copies }
    "halves" Halves { colors }
    "sum" Sum {}
    "polynomials" Polynomials { q }
    "lines" Lines { q }
    "doubling" Doubling {}
    "cover" Cover { entry }
    "antichain" Antichain {}
    "choices" Choices {}
    "covering" Covering {}
}

impl Recipe {
    /// Reads what follows the level `recipe`.
    pub(crate) fn read(shape: Shape, reader: &mut Reader<'_>) -> Result<Self, Error> {
        let property = match reader.step() {
            Some("perfect") => Property::Hashing,
            Some("covering") => Property::Covering,
            Some("separating") => Property::Separating {
                a: reader.field("a")?,
            },
            _ => return Err(bad("its recipe is not perfect, covering or separating")),
        };
        let mut steps = heapless::Vec::<Step, MOST_STEPS>::new();
        while let Some(name) = reader.step() {
            (steps.push(read_step(name, reader)?)).map_err(|_| bad("it has too many steps"))?;
        }
        Self::new(shape, property, &steps)
    }

    pub(crate) fn write(&self, writer: &mut Writer<'_>) -> fmt::Result {
        writer.level(ConstructionName::Recipe)?;
        match self.property {
            Property::Hashing => writer.level("perfect")?,
            Property::Covering => writer.level("covering")?,
            Property::Separating { a } => {
                writer.level("separating")?;
                writer.field("a", a)?;
            }
        }
        (self.root().steps.iter()).try_for_each(|&step| write_step(step, writer))
    }
}
