//! The integer types that a buffer of colors may have.

/// `u8`, `u16` or `u32`: an item of a buffer of colors.
pub trait Color: Copy + Into<u32> + sealed::Narrow {}

pub(crate) mod sealed {
    pub trait Narrow {
        const LARGEST: u32;

        /// Callers have checked that the family's colors fit.
        fn narrow(color: u32) -> Self;
    }
}

macro_rules! color {
    ($($item:ty),*) => {$(
        impl Color for $item {}

        impl sealed::Narrow for $item {
            const LARGEST: u32 = <$item>::MAX as u32;

            fn narrow(color: u32) -> Self {
                color as Self
            }
        }
    )*};
}

color!(u8, u16, u32);
