//! Stands in for the papers' constructions in a build without the `papers` feature.

use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;

use crate::descriptor::{Reader, Writer};
use crate::{Color, ConstructionName, Error, Hits, Shape};

/// It has no values, so the code that handles one compiles to nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Paper<'a>(Infallible, PhantomData<&'a [u8]>);

impl<'a> Paper<'a> {
    pub(crate) fn read(
        _: Shape,
        _: ConstructionName,
        _: &mut Reader<'_>,
    ) -> Result<Option<Self>, Error> {
        Ok(None)
    }

    #[cfg(feature = "planner")]
    pub(crate) fn storage_to_plan(_: &crate::Request) -> Result<u64, Error> {
        Ok(0)
    }

    #[cfg(feature = "planner")]
    pub(crate) fn plan(_: &crate::Request, _: &'a mut [u8]) -> Result<Option<Self>, Error> {
        Ok(None)
    }

    #[cfg(feature = "planner")]
    pub(crate) fn default_colors(_: &crate::Request) -> Option<u32> {
        None
    }

    pub(crate) fn write(&self, _: &mut Writer<'_>) -> fmt::Result {
        match self.0 {}
    }

    pub(crate) fn name(&self) -> ConstructionName {
        match self.0 {}
    }

    pub(crate) fn shape(&self) -> Shape {
        match self.0 {}
    }

    pub(crate) fn size(&self) -> Result<u64, Error> {
        match self.0 {}
    }

    pub(crate) fn hits(&self) -> Result<Hits, Error> {
        match self.0 {}
    }

    pub(crate) fn color(&self, _: u64, _: u32) -> u32 {
        match self.0 {}
    }

    pub(crate) fn fill<C: Color>(&self, _: u64, _: u32, _: &mut [C]) {
        match self.0 {}
    }

    pub(crate) fn storage_needed(self) -> u64 {
        match self.0 {}
    }

    pub(crate) fn build(&mut self, _: &'a mut [u8], _: &dyn Fn(Hits) -> bool) -> Result<(), Error> {
        match self.0 {}
    }
}
