//! A confidence interval that holds for every input, at every number of colorings at once.
//!
//! Under a random coloring, the colorful count Z of C copies lies in [0, C] and has mean pC. So if
//! a guess at C is right, X = Z / C lies in [0, 1] with mean p, and a gambler who multiplies her
//! wealth by 1 ± λ(X − p) at each coloring plays a fair game. By Ville's inequality she ever reaches
//! 2/α with probability at most α/2. A guess that makes her that rich is rejected. One gambler bets
//! that the guess is too high and one that it is too low; each spreads her money over a fixed list
//! of stakes λ. Where p is only bounded, each takes the bound that is worse for her. The proof is
//! "Random colorings" in `docs/proofs-counting.md`.

use libm::{ceil, exp, log, log1p, log2, sqrt};

use super::{Moments, Odds};

/// Halvings of the stake beyond any that a bet on a typical guess could want.
const SPARE_STAKES: u32 = 16;
/// Far more than the rounding error in a log of wealth.
const MARGIN: f64 = 1e-3;
/// No count is this large.
const BEYOND: f64 = 1e150;

impl Odds {
    /// Bounds on C. The upper one is infinite while the colorings are too few.
    pub fn interval(&self, seen: &Moments) -> (f64, f64) {
        let too_high = |guess| self.wealth_if_too_high(seen, guess) >= self.goal();
        if seen.sum == 0.0 {
            return (0.0, if too_high(1.0) { 0.0 } else { f64::INFINITY });
        }
        // One coloring's count is a lower bound in itself.
        let center = |p: f64| (seen.sum / (seen.len * p)).max(seen.largest);
        let too_low = |guess| self.wealth_if_too_low(seen, guess) >= self.goal();
        let high = if too_high(BEYOND) {
            last_rejected(BEYOND, center(self.least), too_high)
        } else {
            f64::INFINITY
        };
        let low = last_rejected(seen.largest, center(self.greatest), too_low);
        (low, high)
    }

    /// The colorings after which a count of `ratio` times the true one or more is rejected, if
    /// they all see the same. At an infinite ratio, that is when seeing nothing shows there is none.
    pub fn colorings_to_reject(&self, ratio: f64) -> f64 {
        let gain = log1p(self.boldest_stake() * self.least * (1.0 - 1.0 / ratio));
        ceil((log(2.0 * self.goal()) + MARGIN) / gain)
    }

    /// About how many colorings bring both bounds within `epsilon`, if they all see much the same.
    pub fn colorings_to_narrow(&self, epsilon: f64) -> f64 {
        let from_below = log(self.goal() * f64::from(self.low_stakes())) / log1p(epsilon / 2.0);
        self.colorings_to_reject(1.0 + epsilon).max(from_below)
    }

    fn low_stakes(&self) -> u32 {
        SPARE_STAKES / 2 + log2(1.0 / self.greatest) as u32
    }

    fn goal(&self) -> f64 {
        2.0 / self.risk * (1.0 + MARGIN)
    }

    /// The stake that loses everything at X = 1, within reason.
    fn boldest_stake(&self) -> f64 {
        1.0 / (1.0 - self.least).max(1.0 / 16.0)
    }

    /// Half of the money goes on the boldest stake, which is the best unless X varies widely.
    fn wealth_if_too_high(&self, seen: &Moments, guess: f64) -> f64 {
        let p = self.least;
        let worst = seen.largest / guess - p;
        let shares = (1..=SPARE_STAKES).map(|i| 1.0 / f64::from(i * (i + 1)));
        (shares.zip(halving(self.boldest_stake())))
            .map(|(share, stake)| share * wealth(seen, p, guess, -stake, worst))
            .sum()
    }

    /// Here the best stake may be anywhere from 1/p down.
    fn wealth_if_too_low(&self, seen: &Moments, guess: f64) -> f64 {
        let (p, stakes) = (self.greatest, self.low_stakes());
        let wealths = halving(0.5 / p).map(|stake| wealth(seen, p, guess, stake, -p));
        wealths.take(stakes as usize).sum::<f64>() / f64::from(stakes)
    }
}

/// A lower bound on the product of 1 + y over the colorings, where y = `stake` · (X − p) and
/// `worst` is the X − p that makes y least. It holds since (ln(1 + y) − y) / y² rises with y.
fn wealth(seen: &Moments, p: f64, guess: f64, stake: f64, worst: f64) -> f64 {
    let least = stake * worst;
    let curvature = match least {
        ..=-1.0 => return 0.0,
        // The series, where the quotient would lose its digits.
        -1e-4..=1e-4 => -0.5 - least.abs(),
        _ => (log1p(least) - least) / (least * least),
    };
    let sum = seen.sum / guess;
    let squares = seen.squares / guess / guess - 2.0 * p * sum + seen.len * p * p;
    exp(stake * (sum - seen.len * p) + curvature * stake * stake * squares.max(0.0))
}

fn halving(first: f64) -> impl Iterator<Item = f64> {
    core::iter::successors(Some(first), |stake| Some(stake / 2.0))
}

/// Moves a bound from `outer` toward `inner` as far as it stays rejected. True wealth is monotone
/// in the guess, so everything beyond a rejected guess is rejected too.
fn last_rejected(mut outer: f64, mut inner: f64, is_rejected: impl Fn(f64) -> bool) -> f64 {
    for _ in 0..40 {
        let middle = sqrt(outer) * sqrt(inner);
        *(if is_rejected(middle) {
            &mut outer
        } else {
            &mut inner
        }) = middle;
    }
    outer
}
