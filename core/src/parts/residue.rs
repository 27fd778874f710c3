//! Member a colors x by the logarithm of x + a modulo ℓ, in the field of a prime q ≡ 1 (mod ℓ).
//!
//! This is the character space of the closing remarks of 2007. Weil's bound gives its hits; see
//! "Residue" in `docs/proofs.md`.

use super::Construction;
use super::residue_bound::ResidueBound;
use crate::arithmetic::divisor;
use crate::arithmetic::power_classes::PowerClasses;
use crate::arithmetic::prime::{add_mod, is_prime, primitive_root};
use crate::{ConstructionName, Error, Hits, Shape};

/// The q windows on one sequence of power residues. It needs no table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Residue {
    shape: Shape,
    classes: PowerClasses,
}

impl Residue {
    /// Needs a prime q ≥ n with q ≡ 1 (mod ℓ). Logarithms are to its least primitive root.
    pub fn new(shape: Shape, q: u32) -> Result<Self, Error> {
        if q < shape.n || !is_prime(q) || (q - 1) % shape.colors != 0 {
            let reason = "q must be a prime, at least n, and 1 more than a multiple of the colors";
            return Err(ConstructionName::Residue.unsupported(reason));
        }
        let prime = divisor(q);
        Ok(Self {
            shape,
            classes: PowerClasses::new(prime, primitive_root(prime), shape.colors),
        })
    }
}

impl Construction for Residue {
    type Count = u64;
    type Member = u32;

    fn shape(&self) -> Shape {
        self.shape
    }

    fn size(&self) -> u64 {
        self.classes.prime.get().into()
    }

    fn hits(&self) -> Hits {
        let trivial = Hits {
            low: 0,
            high: self.size(),
        };
        ResidueBound::new(self.shape).map_or(trivial, |bound| bound.hits(self.classes.prime.get()))
    }

    fn member(&self, index: u64) -> u32 {
        index as u32
    }

    fn color(&self, &shift: &u32, element: u32) -> u32 {
        self.classes
            .class(add_mod(element, shift, self.classes.prime))
            .unwrap_or(0)
    }

    #[cfg(not(target_os = "none"))]
    fn fill<C: crate::Color>(&self, shift: &u32, first: u32, out: &mut [C]) {
        const LANES: usize = PowerClasses::LANES;
        let prime = self.classes.prime;
        // A few elements are quicker one by one, and lanes may pass q only once.
        if out.len() < LANES / 4 || prime.get() < LANES as u32 {
            for (offset, slot) in out.iter_mut().enumerate() {
                *slot = C::narrow(self.color(shift, first.wrapping_add(offset as u32)));
            }
            return;
        }
        crate::instructions::vectorized(
            #[inline(always)]
            || {
                let mut start = add_mod(first, *shift, prime);
                for run in out.chunks_mut(LANES) {
                    for (slot, class) in run.iter_mut().zip(self.classes.classes_from(start)) {
                        *slot = C::narrow(class as u32);
                    }
                    start = add_mod(start, LANES as u32, prime);
                }
            },
        );
    }
}
