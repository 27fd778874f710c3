//! The exact least and most hits of a family, or of the caller's table.

use evenhue::Shape;
use evenhue::verify::Verifier;

use crate::arguments::{array, array_mut, narrow, padded, required};
use crate::call::call;
use crate::family::evenhue_family;
use crate::seal::{Opaque, opened, opened_mut};
use crate::status::evenhue_status;

/// A planned check. It counts the hits of every k-set if that is within its effort; otherwise it
/// searches for bad sets, and its report says so. It borrows its family or table.
#[repr(C)]
pub struct evenhue_verifier {
    opaque: [u64; 24],
}

// SAFETY: an array of `u64`, with a tag of its own.
unsafe impl Opaque for evenhue_verifier {
    type Value = Verifier<'static>;
    const TAG: [u8; 8] = *b"ehverify";
}

/// What a check found.
#[repr(C)]
pub struct evenhue_report {
    /// The fewest hits of a set that was checked.
    pub least: u64,
    /// The most hits of a set that was checked.
    pub most: u64,
    /// How many sets were checked.
    pub sets: u64,
    /// A flag: every k-set was checked.
    pub exhaustive: u32,
    /// The number of elements in each of the two sets.
    pub k: u32,
    /// A set with the fewest hits, in ascending order.
    pub least_set: [u32; 64],
    /// A set with the most hits, in ascending order.
    pub most_set: [u32; 64],
    reserved: [u64; 8],
}

/// Sets up a check of a family.
///
/// Errors: TOO_LARGE if its size passes 64 bits. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_verifier_of_family(
    verifier: Option<&mut evenhue_verifier>,
    family: Option<&'static evenhue_family>,
) -> evenhue_status {
    call(|| {
        required(verifier)?.store(Verifier::of_family(opened(family)?)?);
        Ok(())
    })
}

/// Sets up a check of a table that holds its members one after another, n colors each.
///
/// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS, COLORS; SHORT_BUFFER unless `length` is a positive
/// multiple of n. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_verifier_of_table(
    verifier: Option<&mut evenhue_verifier>,
    n: u64,
    k: u32,
    colors: u32,
    table: *const u8,
    length: usize,
) -> evenhue_status {
    call(|| {
        let shape = Shape::new(narrow(n)?, k, colors)?;
        // SAFETY: the crate's contract.
        required(verifier)?.store(Verifier::of_table(shape, unsafe { array(table, length) }?)?);
        Ok(())
    })
}

/// Sets the property to check. At first it is a family's own, and HASHING for a table. `a` must be 0
/// unless it is SEPARATING. Needs the feature `recipes`.
///
/// Errors: RANGE; SET_SIZE unless a is from 1 to k - 1; COLORS unless a separating table has two.
/// One thread at a time for each verifier.
#[cfg(feature = "recipes")]
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_verifier_set_property(
    verifier: Option<&mut evenhue_verifier>,
    property: crate::family::evenhue_property,
    a: u32,
) -> evenhue_status {
    use evenhue::Property;

    use crate::family::{
        EVENHUE_PROPERTY_COVERING, EVENHUE_PROPERTY_HASHING, EVENHUE_PROPERTY_SEPARATING,
    };
    use crate::refusal::{out_of_range, unknown_constant};
    call(|| {
        let property = match (property, a) {
            (EVENHUE_PROPERTY_HASHING, 0) => Property::Hashing,
            (EVENHUE_PROPERTY_COVERING, 0) => Property::Covering,
            (EVENHUE_PROPERTY_SEPARATING, a) => Property::Separating { a },
            (EVENHUE_PROPERTY_HASHING | EVENHUE_PROPERTY_COVERING, a) => {
                return Err(out_of_range(
                    "a",
                    u64::from(a).into(),
                    "only a separating family has one",
                ));
            }
            (other, _) => return Err(unknown_constant("property", other)),
        };
        let verifier = opened_mut(verifier)?;
        *verifier = verifier.property(property)?;
        Ok(())
    })
}

/// Sets the work that an exhaustive check may take, in steps of about a nanosecond (at first,
/// 10^10); the most threads to use (at first, 1); and the seed of a search (at first, 0).
///
/// Errors: only the common ones. One thread at a time for each verifier.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_verifier_configure(
    verifier: Option<&mut evenhue_verifier>,
    effort: u64,
    threads: u32,
    seed: u64,
) -> evenhue_status {
    call(|| {
        let verifier = opened_mut(verifier)?;
        *verifier = verifier.effort(effort).threads(threads).seed(seed);
        Ok(())
    })
}

/// The words of workspace that the check needs.
///
/// Errors: TOO_LARGE. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_verifier_workspace(
    verifier: Option<&evenhue_verifier>,
    words: Option<&mut usize>,
) -> evenhue_status {
    call(|| {
        *required(words)? = opened(verifier)?.workspace_words()?;
        Ok(())
    })
}

/// Runs the check. Compare `least` and `most` with the hits that are claimed.
///
/// Errors: SHORT_BUFFER, TOO_LARGE. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_verifier_run(
    verifier: Option<&evenhue_verifier>,
    workspace: *mut u64,
    words: usize,
    report: Option<&mut evenhue_report>,
) -> evenhue_status {
    call(|| {
        let report = required(report)?;
        // SAFETY: the crate's contract.
        let found = opened(verifier)?.run(unsafe { array_mut(workspace, words) }?)?;
        *report = evenhue_report {
            least: found.least,
            most: found.most,
            sets: found.sets,
            exhaustive: found.exhaustive.into(),
            k: found.least_set().len() as u32,
            least_set: padded(found.least_set()),
            most_set: padded(found.most_set()),
            reserved: [0; 8],
        };
        Ok(())
    })
}
