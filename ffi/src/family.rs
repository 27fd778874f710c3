//! A family: opening it, and what it says of itself.

use core::convert::Infallible;
use core::ffi::{c_char, c_void};

use evenhue::rand_core::{TryRng, utils};
use evenhue::{Family, Guarantee, Property, Shape};

use crate::arguments::{array_mut, narrow, required, string};
use crate::call::call;
use crate::seal::{Opaque, opened};
use crate::status::evenhue_status;
use crate::text;

/// How a result is known.
pub type evenhue_guarantee = i32;

/// In a request or in options: the default, which each struct describes.
pub const EVENHUE_GUARANTEE_AUTO: evenhue_guarantee = 0;
/// There is no error.
pub const EVENHUE_GUARANTEE_EXACT: evenhue_guarantee = 1;
/// It holds for every k-set, by a theorem or an exhaustive check, with no randomness.
pub const EVENHUE_GUARANTEE_PROVEN: evenhue_guarantee = 2;
/// It holds for every k-set at once, except with a stated probability over the seed.
pub const EVENHUE_GUARANTEE_UNIVERSAL: evenhue_guarantee = 3;
/// It is a confidence interval for one input.
pub const EVENHUE_GUARANTEE_SAMPLED: evenhue_guarantee = 4;

pub(crate) fn guarantee_code(guarantee: Guarantee) -> evenhue_guarantee {
    match guarantee {
        Guarantee::Exact => EVENHUE_GUARANTEE_EXACT,
        Guarantee::Proven => EVENHUE_GUARANTEE_PROVEN,
        Guarantee::Universal => EVENHUE_GUARANTEE_UNIVERSAL,
        _ => EVENHUE_GUARANTEE_SAMPLED,
    }
}

/// What a family's members do to every k-set.
pub type evenhue_property = i32;

/// Some member is one-to-one on the set or, with fewer than k colors, splits it evenly.
pub const EVENHUE_PROPERTY_HASHING: evenhue_property = 1;
/// The set takes every tuple of colors. Its hits are the members that give its rarest tuple.
pub const EVENHUE_PROPERTY_COVERING: evenhue_property = 2;
/// Any `a` elements of the set get color 1 from a member that gives the others color 0.
pub const EVENHUE_PROPERTY_SEPARATING: evenhue_property = 3;

/// A family of colorings of the elements 0 to n - 1, with bounds on the hits of every k-set.
/// It never changes once it is set up.
#[repr(C)]
pub struct evenhue_family {
    opaque: [u64; 48],
}

// SAFETY: an array of `u64`, with a tag of its own.
unsafe impl Opaque for evenhue_family {
    type Value = Family<'static>;
    const TAG: [u8; 8] = *b"ehfamily";
}

/// The caller's generator: returns 64 uniformly random bits. It must not throw or `longjmp`.
pub type evenhue_random = Option<unsafe extern "C" fn(context: *mut c_void) -> u64>;

pub(crate) struct Generator {
    pub(crate) next: unsafe extern "C" fn(*mut c_void) -> u64,
    pub(crate) context: *mut c_void,
}

impl TryRng for Generator {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.try_next_u64().map(|bits| bits as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        // SAFETY: the caller gave this context for this function.
        Ok(unsafe { (self.next)(self.context) })
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

/// Sets up the family that a descriptor names. It gives the same colors on every machine and in
/// every release. Uses no floating point.
///
/// Errors: DESCRIPTOR; UNSUPPORTED if this build lacks the construction; SHORT_BUFFER if it needs
/// storage, for which see `evenhue_family_open_in`. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_open(
    family: Option<&mut evenhue_family>,
    descriptor: *const c_char,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract.
        let opened = Family::open(unsafe { string(descriptor) }?);
        // By reference, which keeps a second copy off the stack.
        required(family)?.store(*opened.as_ref().map_err(|&error| error)?);
        Ok(())
    })
}

/// The bytes of storage that a descriptor needs: 0 unless it has a `greedy` level.
///
/// Errors: DESCRIPTOR, UNSUPPORTED, TOO_LARGE. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_descriptor_storage(
    descriptor: *const c_char,
    bytes: Option<&mut usize>,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract.
        *required(bytes)? = Family::storage_to_open(unsafe { string(descriptor) }?)?;
        Ok(())
    })
}

/// Like `evenhue_family_open`, building any tables in `storage`, which the family borrows.
///
/// Errors: DESCRIPTOR, UNSUPPORTED, SHORT_BUFFER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_open_in(
    family: Option<&mut evenhue_family>,
    descriptor: *const c_char,
    storage: *mut u8,
    bytes: usize,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract, which makes the storage last as long as the family.
        let (descriptor, storage) = unsafe { (string(descriptor)?, array_mut(storage, bytes)?) };
        required(family)?.store(Family::open_in(descriptor, storage)?);
        Ok(())
    })
}

/// Sets up independent random colorings without end, for sampling. They promise no hits.
///
/// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS, COLORS. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_random(
    family: Option<&mut evenhue_family>,
    n: u64,
    k: u32,
    colors: u32,
    seed: u64,
) -> evenhue_status {
    call(|| {
        required(family)?.store(Family::random(Shape::new(narrow(n)?, k, colors)?, seed));
        Ok(())
    })
}

/// Writes the family's descriptor as text.
///
/// Errors: SHORT_BUFFER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_descriptor(
    family: Option<&evenhue_family>,
    text: *mut c_char,
    capacity: usize,
    length: Option<&mut usize>,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { text::write(opened(family)?, text, capacity, length) })
}

/// Writes the name of the construction that gives the final colors, as text.
///
/// Errors: SHORT_BUFFER. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_construction(
    family: Option<&evenhue_family>,
    text: *mut c_char,
    capacity: usize,
    length: Option<&mut usize>,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| unsafe { text::write(&opened(family)?.construction(), text, capacity, length) })
}

/// The number of elements, the size of the sets to hit, and the number of colors.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_shape(
    family: Option<&evenhue_family>,
    n: Option<&mut u64>,
    k: Option<&mut u32>,
    colors: Option<&mut u32>,
) -> evenhue_status {
    call(|| {
        let shape = opened(family)?.shape();
        let (n, k, colors) = (required(n)?, required(k)?, required(colors)?);
        (*n, *k, *colors) = (shape.n().into(), shape.k(), shape.colors());
        Ok(())
    })
}

/// What the members do to every k-set. `a` is 0 unless they separate.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_property(
    family: Option<&evenhue_family>,
    property: Option<&mut evenhue_property>,
    a: Option<&mut u32>,
) -> evenhue_status {
    call(|| {
        let (property, a) = (required(property)?, required(a)?);
        (*property, *a) = match opened(family)?.property() {
            Property::Covering => (EVENHUE_PROPERTY_COVERING, 0),
            Property::Separating { a } => (EVENHUE_PROPERTY_SEPARATING, a),
            _ => (EVENHUE_PROPERTY_HASHING, 0),
        };
        Ok(())
    })
}

/// The exact number of members.
///
/// Errors: TOO_LARGE if it passes 64 bits. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_size(
    family: Option<&evenhue_family>,
    size: Option<&mut u64>,
) -> evenhue_status {
    call(|| {
        *required(size)? = opened(family)?.size()?;
        Ok(())
    })
}

/// Every k-set is hit by at least `low` and at most `high` members. They are worked out on each
/// call, in integers, which can take a millisecond.
///
/// Errors: TOO_LARGE if they pass 64 bits. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_hits(
    family: Option<&evenhue_family>,
    low: Option<&mut u64>,
    high: Option<&mut u64>,
) -> evenhue_status {
    call(|| {
        let (low, high, hits) = (required(low)?, required(high)?, opened(family)?.hits()?);
        (*low, *high) = (hits.low, hits.high);
        Ok(())
    })
}

/// How the hits are known: PROVEN, UNIVERSAL or, for random colorings, SAMPLED.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_guarantee(
    family: Option<&evenhue_family>,
    guarantee: Option<&mut evenhue_guarantee>,
) -> evenhue_status {
    call(|| {
        *required(guarantee)? = guarantee_code(opened(family)?.guarantee());
        Ok(())
    })
}

/// An upper bound on the chance, over the seed, that the hits are wrong; 0 if they are proven.
///
/// Errors: only the common ones. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_failure_probability(
    family: Option<&evenhue_family>,
    probability: Option<&mut f64>,
) -> evenhue_status {
    call(|| {
        *required(probability)? = opened(family)?.failure_probability();
        Ok(())
    })
}

/// Draws a uniformly random member. It calls `random(context)` until a draw is in range, which is
/// at most twice on average.
///
/// Errors: TOO_LARGE if the size passes 64 bits. Thread-safe if the generator is.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_sample(
    family: Option<&evenhue_family>,
    random: evenhue_random,
    context: *mut c_void,
    member: Option<&mut u64>,
) -> evenhue_status {
    call(|| {
        let (next, member) = (required(random)?, required(member)?);
        *member = opened(family)?.sample(&mut Generator { next, context })?;
        Ok(())
    })
}
