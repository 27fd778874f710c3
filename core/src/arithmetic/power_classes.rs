//! Discrete logarithms modulo a small divisor of q − 1.

use core::num::NonZeroU32;

use super::prime::{mul_mod, pow_mod};

/// Sorts the nonzero residues modulo a prime q by their logarithm modulo a divisor of q − 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct PowerClasses {
    pub(crate) prime: NonZeroU32,
    classes: NonZeroU32,
    /// The generator to the power (q − 1) / classes.
    root_of_unity: u32,
}

impl PowerClasses {
    pub(crate) fn new(prime: NonZeroU32, generator: u32, classes: NonZeroU32) -> Self {
        let root_of_unity = pow_mod(generator, (prime.get() - 1) / classes, prime);
        Self {
            prime,
            classes,
            root_of_unity,
        }
    }

    /// The class of `y`, or `None` for 0.
    pub(crate) fn class(&self, y: u32) -> Option<u32> {
        let wanted = pow_mod(y, (self.prime.get() - 1) / self.classes, self.prime);
        let mut root = 1;
        (0..self.classes.get()).find(|_| {
            let found = root == wanted;
            root = mul_mod(root, self.root_of_unity, self.prime);
            found
        })
    }
}
