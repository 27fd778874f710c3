//! Proposition 6.4 of 2009: the code that takes n elements to q, in front of a splitter.

use crate::parts::{Compose, ReedSolomon};
use crate::{Error, Shape};

/// Up to two Reed–Solomon codes. One that is not needed is the identity.
pub(crate) type Code = Compose<ReedSolomon, ReedSolomon>;

impl Code {
    /// From codes that are listed from the outside in.
    pub(crate) fn of(shape: Shape, codes: &[ReedSolomon]) -> Result<Self, Error> {
        let identity = ReedSolomon::identity(shape);
        match *codes {
            [outer, inner] => Compose::new(outer, inner),
            [inner] => Compose::new(identity, inner),
            _ => Compose::new(identity, identity),
        }
    }

    /// The codes that change anything.
    pub(super) fn levels(&self) -> impl Iterator<Item = &ReedSolomon> {
        [&self.outer, &self.inner]
            .into_iter()
            .filter(|code| !code.is_identity())
    }
}
