//! Intervals for the chance of success in independent trials.
//!
//! Each misses with probability at most `risk`, whatever that chance is, and is rounded outward.
//! `docs/proofs-counting.md` has the proofs.

use core::f64::consts::PI;

use evenhue::sampling::normal_quantile;
use libm::{ceil, exp, exp2, expm1, log, log1p, log2, round, sqrt};

/// Covers the rounding of the arithmetic here, and of the products that callers form.
const ROUNDING: f64 = 1e-12;
/// The stakes of [`at_any_time`] are 8, 8/√2, 4, and so on.
const STAKES: f64 = 64.0;

/// The interval when trials were made until the last of a fixed number of `successes`.
pub(crate) fn at_fixed_successes(successes: u64, trials: u64, risk: f64) -> (f64, f64) {
    let (successes, failures) = (successes as f64, (trials - successes) as f64);
    let low = binomial_bound(successes, failures, risk / 2.0, Tail::Upper);
    let high = binomial_bound(successes - 1.0, failures, risk / 2.0, Tail::Lower);
    outward(low, high)
}

/// The successes after which that interval is within `epsilon` of the share of successes.
pub(crate) fn successes_for(epsilon: f64, risk: f64) -> u64 {
    let z = normal_quantile(risk);
    let root = z / epsilon + z / 2.0 + 1.0;
    ceil(root * root).min(exp2(62.0)) as u64
}

/// An interval that holds at all numbers of trials at once, so they may stop by any rule. If the
/// chances differ from trial to trial, it holds for their mean.
pub(crate) fn at_any_time(successes: u64, trials: u64, risk: f64) -> (f64, f64) {
    let (successes, trials) = (successes as f64, trials as f64);
    let evidence = log(2.0 * STAKES / risk);
    // Every stake of the list gives true bounds; this one gives about the narrowest.
    let best = sqrt(2.0 * evidence / successes.max(1e-3));
    let stake = 8.0 * exp2(-round(2.0 * log2(8.0 / best)).clamp(0.0, STAKES - 1.0) / 2.0);
    let low = (stake * successes * (1.0 - ROUNDING) - evidence) / expm1(stake);
    let high = (stake * successes + evidence) / -expm1(-stake);
    outward(low.max(0.0) / trials.max(1.0), high / trials)
}

/// The upper end may pass 1 by the margin, since a product with exactly 1 is rounded too.
fn outward(low: f64, high: f64) -> (f64, f64) {
    (low * (1.0 - ROUNDING), high.min(1.0) * (1.0 + ROUNDING))
}

/// The outcomes with at least the successes seen, or with at most as many.
#[derive(Clone, Copy, PartialEq)]
enum Tail {
    Upper,
    Lower,
}

/// Clopper and Pearson's bound: a chance at and beyond which the tail is no likelier than `risk`.
fn binomial_bound(successes: f64, failures: f64, risk: f64, tail: Tail) -> f64 {
    const LEAST_CHANCE: f64 = 1e-60;
    let (mut rejected, is_trivial) = match tail {
        Tail::Upper => (0.0, successes == 0.0),
        Tail::Lower => (1.0, failures == 0.0),
    };
    let mut kept = successes / (successes + failures);
    for _ in 0..if is_trivial { 0 } else { 44 } {
        let middle = sqrt(kept.max(LEAST_CHANCE) * f64::max(rejected, LEAST_CHANCE));
        if tail_is_below(risk, successes, failures, middle, tail) {
            rejected = middle;
        } else {
            kept = middle;
        }
    }
    rejected
}

/// Whether an upper bound on the tail is below `risk`, for a `chance` whose mean is outside it.
fn tail_is_below(risk: f64, successes: f64, failures: f64, chance: f64, tail: Tail) -> bool {
    // Robbins's form of Stirling's formula bounds the first term from above.
    let (trials, mut first) = (successes + failures, 1e-9 + 1e-14 * successes);
    if successes > 0.0 {
        first += successes * log(trials * chance / successes);
    }
    if failures > 0.0 {
        first += failures * (log1p(-chance) - log1p(-successes / trials));
    }
    if successes > 0.0 && failures > 0.0 {
        first -= log(2.0 * PI * successes * failures / trials) / 2.0;
    }
    let (mut shrinking, mut growing, odds) = match tail {
        Tail::Upper => (failures, successes, chance / (1.0 - chance)),
        Tail::Lower => (successes, failures, (1.0 - chance) / chance),
    };
    // The ratios of the terms fall, so a geometric series bounds those that are left.
    let (mut sum, mut term) = (0.0, exp(first));
    while sum < risk {
        let ratio = shrinking / (growing + 1.0) * odds;
        if ratio < 1.0 && sum + term / (1.0 - ratio) < risk * (1.0 - 1e-6) {
            return true;
        } else if term < 1e-9 * risk {
            return false;
        }
        (sum, term) = (sum + term, term * ratio);
        (shrinking, growing) = (shrinking - 1.0, growing + 1.0);
    }
    false
}

#[cfg(test)]
mod tests {
    use libm::pow;

    use super::*;

    const CHANCES: [f64; 7] = [0.003, 0.02, 0.1, 0.37, 0.5, 0.9, 0.999];

    /// Sums the exact negative binomial distribution over the outcomes whose interval misses.
    #[test]
    fn fixed_successes_miss_no_more_often_than_stated() {
        for (successes, risk) in [(1, 0.2), (2, 0.01), (7, 0.05), (40, 0.1)] {
            for chance in &CHANCES[usize::from(successes > 2)..] {
                let (mut weight, mut missed, mut covered) =
                    (pow(*chance, successes as f64), 0.0, 0.0);
                for trials in successes.. {
                    let (low, high) = at_fixed_successes(successes, trials, risk);
                    if high < *chance {
                        break;
                    }
                    *(if *chance < low {
                        &mut missed
                    } else {
                        &mut covered
                    }) += weight;
                    weight *= trials as f64 / (trials + 1 - successes) as f64 * (1.0 - chance);
                }
                assert!(
                    missed <= risk / 2.0 && 1.0 - covered <= risk,
                    "{successes} {chance}"
                );
                assert!(*chance > 0.05 || 1.0 - covered > risk / 2.0 || successes < 7);
            }
        }
    }

    /// Follows the exact distribution of all runs that have not missed yet.
    #[test]
    fn no_stopping_rule_makes_the_sequence_miss_more_often() {
        const TRIALS: usize = 400;
        for chance in CHANCES {
            let mut alive = [0.0; TRIALS + 1];
            alive[0] = 1.0;
            for trials in 1..=TRIALS {
                for successes in (0..=trials).rev() {
                    let from_below = successes.checked_sub(1).map_or(0.0, |fewer| alive[fewer]);
                    let (low, high) = at_any_time(successes as u64, trials as u64, 0.5);
                    let weight = alive[successes] * (1.0 - chance) + from_below * chance;
                    alive[successes] = if (low..=high).contains(&chance) {
                        weight
                    } else {
                        0.0
                    };
                }
            }
            assert!(alive.iter().sum::<f64>() >= 0.5, "{chance}");
        }
        let (low, high) = at_any_time(10_000, 1_000_000, 0.01);
        assert!(low > 0.0095 && high < 0.0105);
    }

    #[test]
    fn the_planned_successes_give_the_planned_width() {
        for epsilon in [1.0, 0.5, 0.25, 0.05, 0.003] {
            for risk in [0.5, 0.2, 0.009, 1e-6, 1e-15] {
                let successes = successes_for(epsilon, risk);
                for draws_each in [1, 2, 1000, 1 << 36] {
                    let (low, high) = at_fixed_successes(successes, successes * draws_each, risk);
                    let [low, high] = [low, high].map(|bound| bound * draws_each as f64);
                    assert!(
                        1.0 - epsilon <= low && low <= 1.0 && 1.0 <= high && high <= 1.0 + epsilon,
                        "{epsilon} {risk} {draws_each}: {low} to {high}"
                    );
                }
            }
        }
    }
}
