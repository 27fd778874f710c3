//! A number at fault, kept exactly as the caller gave it.

use core::fmt;

#[derive(Clone, Copy)]
pub(crate) enum Value {
    Unsigned(u64),
    Signed(i64),
    Real(f64),
}

macro_rules! values {
    ($($number:ty => $variant:ident),*) => {$(
        impl From<$number> for Value {
            fn from(number: $number) -> Self {
                Self::$variant(number as _)
            }
        }
    )*};
}

values!(u32 => Unsigned, u64 => Unsigned, usize => Unsigned, i32 => Signed, f64 => Real);

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unsigned(number) => number.fmt(f),
            Self::Signed(number) => number.fmt(f),
            Self::Real(number) => number.fmt(f),
        }
    }
}
