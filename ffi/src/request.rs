//! From what a caller wants to a family.

use core::ffi::c_char;

use evenhue::{Error, Family, Request};

use crate::arguments::{array_mut, narrow, required, string};
use crate::call::call;
use crate::family::{
    EVENHUE_GUARANTEE_AUTO, EVENHUE_GUARANTEE_PROVEN, EVENHUE_GUARANTEE_UNIVERSAL, evenhue_family,
    evenhue_guarantee,
};
use crate::refusal::{Result, out_of_range, unknown_constant};
use crate::seal::{Opaque, check_settings, seal};
use crate::status::evenhue_status;

/// How evenly a family must hit the k-sets.
pub type evenhue_balance = i32;

/// Every k-set is hit.
pub const EVENHUE_BALANCE_PERFECT: evenhue_balance = 1;
/// (high - low) / (high + low) is at most the tolerance, which is above 0 and at most 1.
pub const EVENHUE_BALANCE_EPSILON: evenhue_balance = 2;
/// high / low is at most the square of the tolerance, which is above 1.
pub const EVENHUE_BALANCE_DELTA: evenhue_balance = 3;
/// Every k-set is hit equally often.
pub const EVENHUE_BALANCE_EXACT: evenhue_balance = 4;

/// What a caller wants of a family. Start with `evenhue_request_init`, then change any field.
#[repr(C)]
pub struct evenhue_request {
    /// Not the caller's to change.
    seal: u64,
    /// The number of elements, below 2^32.
    pub n: u64,
    /// The size of the sets to hit.
    pub k: u32,
    /// Fewer than k ask for a splitter. Default: 0, for k or the construction's own number.
    pub colors: u32,
    /// Default: PERFECT.
    pub balance: evenhue_balance,
    /// PROVEN or UNIVERSAL; the family has at least that. Default: AUTO, which is PROVEN unless the
    /// construction "seeded" is named.
    pub guarantee: evenhue_guarantee,
    /// Epsilon or delta, as `balance` says. It must stay 0 for PERFECT and EXACT.
    pub tolerance: f64,
    /// The chance that a universal family may fail. Default: 1e-9.
    pub failure_probability: f64,
    /// The seed of a universal family. Default: 0.
    pub seed: u64,
    /// A name such as "residue" or "ag09". Default: null, for the smallest family.
    pub construction: *const c_char,
    /// For `expander` and `ag09`: expanders of degree 4^`field_bits`, over 2^`base_bits` strings of
    /// one letter. Default: both 0, for the paper's parameters.
    pub field_bits: u32,
    /// See `field_bits`.
    pub base_bits: u32,
    /// Must stay 0.
    reserved: [u64; 8],
}

const TAG: [u8; 8] = *b"ehreques";

impl evenhue_request {
    pub(crate) unsafe fn to_request(&self) -> Result<Request> {
        check_settings(self.seal, TAG, &self.reserved)?;
        let (n, k) = (narrow(self.n)?, self.k);
        let mut request = match (self.balance, self.tolerance) {
            (EVENHUE_BALANCE_PERFECT, 0.0) => Request::perfect(n, k),
            (EVENHUE_BALANCE_EPSILON, epsilon) => Request::balanced(n, k, epsilon),
            (EVENHUE_BALANCE_DELTA, delta) => Request::delta_balanced(n, k, delta),
            (EVENHUE_BALANCE_EXACT, 0.0) => Request::exact(n, k),
            (EVENHUE_BALANCE_PERFECT | EVENHUE_BALANCE_EXACT, tolerance) => {
                let advice = "set balance to EVENHUE_BALANCE_EPSILON or EVENHUE_BALANCE_DELTA, since this balance takes no tolerance";
                return Err(out_of_range("the tolerance", tolerance.into(), advice));
            }
            (balance, _) => return Err(unknown_constant("balance", balance)),
        };
        match self.guarantee {
            EVENHUE_GUARANTEE_AUTO => {}
            EVENHUE_GUARANTEE_PROVEN => request = request.proven(),
            EVENHUE_GUARANTEE_UNIVERSAL => request = request.universal(),
            other => {
                return Err(out_of_range(
                    "guarantee",
                    other.into(),
                    "a family's must be AUTO, PROVEN or UNIVERSAL",
                ));
            }
        }
        if self.colors != 0 {
            request = request.colors(self.colors);
        }
        if !self.construction.is_null() {
            // SAFETY: the caller vouches for the string.
            let name = str::from_utf8(unsafe { string(self.construction) }?);
            request = request.construction(name.or(Err(Error::UnknownConstruction))?.parse()?);
        }
        let request = match (self.field_bits, self.base_bits) {
            (0, 0) => request,
            #[cfg(feature = "wide")]
            (field_bits, base_bits) => request.expander(field_bits, base_bits),
            #[cfg(not(feature = "wide"))]
            _ => return Err(crate::status::EVENHUE_ERROR_UNSUPPORTED.into()),
        };
        Ok(request
            .seed(self.seed)
            .failure_probability(self.failure_probability))
    }
}

fn plan(family: Option<&mut evenhue_family>, request: &Request) -> Result {
    required(family)?.store(Family::plan(request)?);
    Ok(())
}

/// Sets up the smallest proven family in which (high - low) / (high + low) is at most `epsilon`.
/// Later releases may find smaller ones; keep the descriptor to keep the colors. Needs the feature
/// `planner`.
///
/// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS, COLORS, TOLERANCE, NOTHING_WALKABLE. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_balanced(
    family: Option<&mut evenhue_family>,
    n: u64,
    k: u32,
    colors: u32,
    epsilon: f64,
) -> evenhue_status {
    call(|| {
        plan(
            family,
            &Request::balanced(narrow(n)?, k, epsilon).colors(colors),
        )
    })
}

/// Sets up the smallest proven family that hits every k-set. Needs the feature `planner`.
///
/// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS, COLORS, NOTHING_WALKABLE. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_perfect(
    family: Option<&mut evenhue_family>,
    n: u64,
    k: u32,
    colors: u32,
) -> evenhue_status {
    call(|| plan(family, &Request::perfect(narrow(n)?, k).colors(colors)))
}

/// Sets up a covering array: every k elements take every tuple of colors under some member. With two
/// colors it is an (n, k)-universal set. Needs the features `planner` and `recipes`.
///
/// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS, COLORS; TOO_LARGE from 2^64 members. Thread-safe.
#[cfg(feature = "recipes")]
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_covering(
    family: Option<&mut evenhue_family>,
    n: u64,
    k: u32,
    colors: u32,
) -> evenhue_status {
    call(|| plan(family, &Request::covering(narrow(n)?, k).colors(colors)))
}

/// Sets up a separating family: for any `a` elements and `b` others, some member colors the former
/// with 1 and the latter with 0. Its k is a + b. With a = 1, it is a design for group testing. Needs
/// the features `planner` and `recipes`.
///
/// Errors: RANGE, SET_SIZE, TOO_FEW_ELEMENTS; TOO_LARGE from 2^64 members. Thread-safe.
#[cfg(feature = "recipes")]
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_family_separating(
    family: Option<&mut evenhue_family>,
    n: u64,
    a: u32,
    b: u32,
) -> evenhue_status {
    call(|| plan(family, &Request::separating(narrow(n)?, a, b)))
}

/// Sets up a request with its defaults. Needs the feature `planner`.
///
/// Errors: only the common ones; values are checked when a family is planned. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_request_init(
    request: Option<&mut evenhue_request>,
    n: u64,
    k: u32,
) -> evenhue_status {
    call(|| {
        *required(request)? = evenhue_request {
            seal: seal(TAG),
            n,
            k,
            colors: 0,
            balance: EVENHUE_BALANCE_PERFECT,
            guarantee: EVENHUE_GUARANTEE_AUTO,
            tolerance: 0.0,
            failure_probability: Request::DEFAULT_FAILURE_PROBABILITY,
            seed: Request::DEFAULT_SEED,
            construction: core::ptr::null(),
            field_bits: 0,
            base_bits: 0,
            reserved: [0; 8],
        };
        Ok(())
    })
}

/// Sets up the smallest family that meets a request. Needs the feature `planner`.
///
/// Errors: those of `evenhue_family_balanced`; PROBABILITY, CONSTRUCTION, UNSUPPORTED;
/// SHORT_BUFFER for `greedy`, which needs `evenhue_family_plan_in`. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_plan(
    family: Option<&mut evenhue_family>,
    request: Option<&evenhue_request>,
) -> evenhue_status {
    // SAFETY: the crate's contract.
    call(|| plan(family, &unsafe { required(request)?.to_request() }?))
}

/// The bytes of storage that a request can use: 0 unless it names `greedy`, or names `ag07` or
/// `ag09` and their inner tables are cheap to build. Needs the feature `planner`.
///
/// Errors: those of `evenhue_family_plan`; TOO_LARGE. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_request_storage(
    request: Option<&evenhue_request>,
    bytes: Option<&mut usize>,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract.
        *required(bytes)? = Family::storage_to_plan(&unsafe { required(request)?.to_request() }?)?;
        Ok(())
    })
}

/// Like `evenhue_family_plan`, building any tables in `storage`, which the family borrows. With
/// too little, `ag07` and `ag09` take table-free parts. Needs the feature `planner`.
///
/// Errors: those of `evenhue_family_plan`. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_family_plan_in(
    family: Option<&mut evenhue_family>,
    request: Option<&evenhue_request>,
    storage: *mut u8,
    bytes: usize,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract, which makes the storage last as long as the family.
        let (request, storage) =
            unsafe { (required(request)?.to_request()?, array_mut(storage, bytes)?) };
        required(family)?.store(Family::plan_in(&request, storage)?);
        Ok(())
    })
}
