//! From the counts of some members to an interval that is true at any moment.

use core::mem::MaybeUninit;

use evenhue::{Accumulator, Interval};

use crate::arguments::{array_mut, required};
use crate::call::call;
use crate::estimate::evenhue_interval;
use crate::family::{evenhue_family, evenhue_guarantee, guarantee_code};
use crate::refusal::Result;
use crate::seal::{Opaque, opened};
use crate::status::{EVENHUE_END, evenhue_status};

/// Takes each member's count of colorful copies, and bounds the number of copies at any moment.
/// After the last member, the interval is that of `evenhue_family_estimate`.
///
/// Before it, a useful upper bound needs members drawn at random, so the accumulator chooses them.
/// With the stated confidence over the seed, all of its intervals hold: look as often as you like,
/// and stop when one is narrow enough. It borrows its workspace, which copies of it cannot share.
#[repr(C)]
pub struct evenhue_accumulator {
    opaque: [u64; 40],
}

/// An `Accumulator` may need more alignment than the struct has, so each call moves it out.
type Words = [MaybeUninit<u64>; 39];

// SAFETY: an array of `u64`, with a tag of its own.
unsafe impl Opaque for evenhue_accumulator {
    type Value = Words;
    const TAG: [u8; 8] = *b"ehaccumu";
}

fn put(place: Option<&mut evenhue_accumulator>, accumulator: Accumulator<'_>) -> Result {
    const { assert!(size_of::<Accumulator<'_>>() <= size_of::<Words>()) };
    let mut words: Words = [MaybeUninit::new(0); _];
    // SAFETY: the words are enough.
    unsafe {
        words
            .as_mut_ptr()
            .cast::<Accumulator<'_>>()
            .write_unaligned(accumulator)
    };
    required(place)?.store(words);
    Ok(())
}

pub(crate) fn get(place: Option<&evenhue_accumulator>) -> Result<Accumulator<'static>> {
    // SAFETY: only `put` stores the words, and the caller keeps the workspace in place.
    Ok(unsafe {
        opened(place)?
            .as_ptr()
            .cast::<Accumulator<'_>>()
            .read_unaligned()
    })
}

fn change<T>(
    place: Option<&mut evenhue_accumulator>,
    step: impl FnOnce(&mut Accumulator<'_>) -> Result<T>,
) -> Result<T> {
    let mut accumulator = get(place.as_deref())?;
    let outcome = step(&mut accumulator)?;
    put(place, accumulator)?;
    Ok(outcome)
}

fn in_64_bits(mut interval: Interval) -> Result<evenhue_interval> {
    interval.high = interval.high.min(u64::MAX.into());
    Ok(interval.try_into()?)
}

/// Sets up an accumulator for a walk in any order of the caller's, each member once. It uses no
/// randomness, so it has no upper bound until fewer members are left than every k-set has hits.
///
/// Errors: NOT_PERFECT; TOO_LARGE if the size passes 64 bits. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_accumulator_init(
    accumulator: Option<&mut evenhue_accumulator>,
    family: Option<&evenhue_family>,
) -> evenhue_status {
    call(|| put(accumulator, Accumulator::new(opened(family)?)?))
}

/// The words of workspace that `evenhue_accumulator_shuffled` needs: a bit for each member.
///
/// Errors: NOT_PERFECT, TOO_LARGE. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_accumulator_workspace(
    family: Option<&evenhue_family>,
    words: Option<&mut usize>,
) -> evenhue_status {
    call(|| {
        *required(words)? = Accumulator::workspace_words(opened(family)?)?;
        Ok(())
    })
}

/// Sets up an accumulator that hands out every member once, in a uniformly random order.
///
/// Errors: NOT_PERFECT, PROBABILITY, SHORT_BUFFER, TOO_LARGE. Thread-safe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn evenhue_accumulator_shuffled(
    accumulator: Option<&mut evenhue_accumulator>,
    family: Option<&evenhue_family>,
    confidence: f64,
    seed: u64,
    workspace: *mut u64,
    words: usize,
) -> evenhue_status {
    call(|| {
        // SAFETY: the crate's contract, which makes the workspace last as long as the accumulator.
        let workspace = unsafe { array_mut(workspace, words) }?;
        put(
            accumulator,
            Accumulator::shuffled(opened(family)?, confidence, seed, workspace)?,
        )
    })
}

/// Sets up an accumulator that hands out independent random members without end, and needs no
/// workspace. It suits a family that is too large to finish, and `evenhue_family_random`.
///
/// Errors: NOT_PERFECT, PROBABILITY, TOO_LARGE. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_accumulator_drawing(
    accumulator: Option<&mut evenhue_accumulator>,
    family: Option<&evenhue_family>,
    confidence: f64,
    seed: u64,
) -> evenhue_status {
    call(|| {
        put(
            accumulator,
            Accumulator::drawing(opened(family)?, confidence, seed)?,
        )
    })
}

/// Lets the interval take the normal approximation wherever that is narrower and the counts look
/// normal. A count then stops far sooner, but its confidence is no longer a theorem: copies that
/// share most of their elements can go unseen.
///
/// Errors: UNSUPPORTED after `evenhue_accumulator_init`. One thread at a time for each accumulator.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_accumulator_asymptotic(
    accumulator: Option<&mut evenhue_accumulator>,
) -> evenhue_status {
    call(|| {
        let sum = get(accumulator.as_deref())?.asymptotic()?;
        put(accumulator, sum)
    })
}

/// Hands out the member to count next, or returns `EVENHUE_END` after the last. Several may be
/// taken before their counts are added, for threads or vector lanes.
///
/// Errors: only the common ones. One thread at a time for each accumulator.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_accumulator_next(
    accumulator: Option<&mut evenhue_accumulator>,
    member: Option<&mut u64>,
) -> evenhue_status {
    call(|| {
        let member = required(member)?;
        *member = change(accumulator, |sum| {
            Ok(sum.next_member().ok_or(EVENHUE_END)?)
        })?;
        Ok(())
    })
}

/// Adds one member's count: the copies that it hits, each once. A sampled interval narrows whenever
/// every member that was handed out has its count.
///
/// Errors: SPARE_COUNT, TOO_LARGE. One thread at a time for each accumulator.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_accumulator_add(
    accumulator: Option<&mut evenhue_accumulator>,
    count: u64,
) -> evenhue_status {
    evenhue_accumulator_add128(accumulator, 0, count)
}

/// `evenhue_accumulator_add` for the count `upper` * 2^64 + `lower`.
///
/// Errors: SPARE_COUNT, TOO_LARGE. One thread at a time for each accumulator.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_accumulator_add128(
    accumulator: Option<&mut evenhue_accumulator>,
    upper: u64,
    lower: u64,
) -> evenhue_status {
    let count = u128::from(upper) << 64 | u128::from(lower);
    call(|| change(accumulator, |sum| Ok(sum.add(count)?)))
}

/// Bounds on the copies, and how they are known: SAMPLED before the end of a random order, and
/// otherwise as the family's hits are. A `high` of UINT64_MAX means that no bound fits 64 bits yet.
/// `guarantee` may be null.
///
/// Errors: TOTAL; TOO_LARGE if the estimate passes 64 bits. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_accumulator_interval(
    accumulator: Option<&evenhue_accumulator>,
    copies: Option<&mut evenhue_interval>,
    guarantee: Option<&mut evenhue_guarantee>,
) -> evenhue_status {
    call(|| {
        let sum = get(accumulator)?;
        *required(copies)? = in_64_bits(sum.interval()?)?;
        if let Some(guarantee) = guarantee {
            *guarantee = guarantee_code(sum.guarantee());
        }
        Ok(())
    })
}

/// The bounds that need no luck in the order: they hold whenever the family's hits do.
///
/// Errors: those of `evenhue_accumulator_interval`. Thread-safe.
#[unsafe(no_mangle)]
pub extern "C" fn evenhue_accumulator_certain(
    accumulator: Option<&evenhue_accumulator>,
    copies: Option<&mut evenhue_interval>,
) -> evenhue_status {
    call(|| {
        *required(copies)? = in_64_bits(get(accumulator)?.certain()?)?;
        Ok(())
    })
}
