//! The potential of Theorem 4 (2007), in fixed point so that every platform finds the same table.
//!
//! The paper minimizes the expectation of Σ e^(λ(X − pM)) + e^(λ(pM − X)) over the k-sets, where
//! X counts a set's hits after all M members. While one member is being chosen, hitting a set
//! that has x hits so far raises that expectation in proportion to sinh(λ(x − center)). The
//! center moves by about p with each member. `docs/proofs-papers.md` has the derivation.

/// Fractions have this many binary places.
const PLACES: u32 = 60;
const ONE: i128 = 1 << PLACES;

/// Weights and chances keep this many places, so that their sums fit.
const SHORT_PLACES: u32 = 30;

/// The potential for one choice of p, λ and M.
pub(super) struct Potential {
    inverse_lambda: i128,
    /// The center while the last of the M members is chosen: pM − ½.
    last_center: i128,
    /// How far the center moves with each member.
    drift: i128,
    rounds: u32,
}

impl Potential {
    /// The potential with λ = 1/`inverse_lambda` ≤ ¼ and M = `rounds`.
    pub(super) fn new(k: u32, colors: u32, inverse_lambda: u32, rounds: u32) -> Self {
        let p = chance(0, k, colors);
        let inverse_lambda = i128::from(inverse_lambda);
        let shrink = exp_of_minus(ONE / inverse_lambda);
        let up = ONE + mul(p, ONE * ONE / shrink - ONE);
        let down = ONE - mul(p, ONE - shrink);
        // ln(up / down) / 2λ
        let drift = atanh((up - down) * ONE / (up + down)) * inverse_lambda;
        Self {
            inverse_lambda,
            last_center: p * i128::from(rounds) - ONE / 2,
            drift,
            rounds,
        }
    }

    /// The cost of hitting a set with `least`, `least` + 1, …, `most` hits in member `round`,
    /// scaled so that none is larger than 2^30.
    pub(super) fn weights(&self, round: u32, least: u32, most: u32) -> impl Iterator<Item = i32> {
        let later = i128::from(self.rounds) - 1 - i128::from(round);
        let center = self.last_center - later * self.drift;
        let exponent = move |hits: u32| (i128::from(hits) * ONE - center) / self.inverse_lambda;
        let top = exponent(least).abs().max(exponent(most).abs());
        (least..=most).map(exponent).map(move |y| {
            ((exp_of_minus(top - y) - exp_of_minus(top + y)) >> (PLACES - SHORT_PLACES)) as i32
        })
    }
}

/// The chance, scaled by 2^30, that a k-set becomes colorful if `colored` of its elements
/// already have distinct colors and the rest get random ones.
pub(super) fn short_chance(colored: u32, k: u32, colors: u32) -> i64 {
    (chance(colored, k, colors) >> (PLACES - SHORT_PLACES)) as i64
}

fn chance(colored: u32, k: u32, colors: u32) -> i128 {
    (colored..k).fold(ONE, |p, used| {
        p * i128::from(colors - used) / i128::from(colors)
    })
}

fn mul(a: i128, b: i128) -> i128 {
    (a * b) >> PLACES
}

/// e^−y for y ≥ 0: the series for y/256, squared eight times.
fn exp_of_minus(y: i128) -> i128 {
    if y >= 64 * ONE {
        return 0;
    }
    let series = (1..=14).rfold(ONE, |rest, term| ONE - mul(rest, y >> 8) / term);
    (0..8).fold(series, |power, _| mul(power, power))
}

/// The inverse hyperbolic tangent, for 0 ≤ z ≤ ¼.
fn atanh(z: i128) -> i128 {
    let square = mul(z, z);
    mul(
        z,
        (0..15).rfold(0, |rest, term| ONE / (2 * term + 1) + mul(rest, square)),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Differences of the paper's own expectation, in floating point, give the same weights.
    #[test]
    fn weights_are_the_papers() {
        let (rounds, round, least, most) = (900, 300, 50, 90);
        let (p, lambda) = (6.0 / 27.0, 1.0_f64 / 8.0);
        let (mean, later) = (p * f64::from(rounds), f64::from(rounds - round - 1));
        let expectation = |hits: u32| {
            let side =
                |l: f64| (l * (f64::from(hits) - mean)).exp() * (p * l.exp() + 1.0 - p).powf(later);
            side(lambda) + side(-lambda)
        };
        let cost = |hits| expectation(hits + 1) - expectation(hits);

        let potential = Potential::new(3, 3, 8, rounds);
        let last = f64::from(potential.weights(round, least, most).last().unwrap());
        for (hits, weight) in (least..).zip(potential.weights(round, least, most)) {
            assert!((f64::from(weight) / last - cost(hits) / cost(most)).abs() < 1e-7);
        }
    }
}
