//! The next term of inclusion and exclusion for paths: walks that repeat a vertex more than once.
//!
//! P_a(u, v) is the number of walks of a edges from u to v. Two repeats of a walk are at one
//! vertex, or at two vertices u and v, where the loops cross, nest or follow each other:
//!
//! ```text
//! one vertex     W(u) · C(u) · C(u) · W(u)
//! crossing       W(u) · P(u, v) · P(v, u) · P(u, v) · W(v)
//! nested         W(v) · P(v, u) · C(u) · P(u, v) · W(v)
//! in sequence    W(u) · C(u) · P(u, v) · C(v) · W(v)
//! ```
//!
//! Each is summed over all ways to share the edges among its factors, which is one coefficient of
//! a product of polynomials. `docs/proofs-counting.md` has the proof.

use super::rows::Row;
use super::starts::LANES;
use crate::Pattern;
use crate::math::simd::{Kernel, Level, Simd};
use crate::prepare::adjacency::Adjacency;

const MAX: usize = Pattern::MAX_VERTICES;

/// A coefficient for each number of edges, and in it a lane for each start u.
type Polynomial = [Row<f64>; MAX + 1];
const ZERO: Polynomial = [[0.0; LANES]; MAX + 1];

/// The products of rows that each vertex takes.
pub(super) fn products(length: usize) -> usize {
    length * length
}

/// An upper bound on how far the first-order repeats at these single `starts` exceed the walks
/// that have any. For each vertex in turn, `ending` has W_0 to W_length, and `between` has a row
/// of P for each shorter length. `closed` has C.
pub(super) fn overlaps(
    graph: Adjacency<'_>,
    ending: &[f64],
    length: usize,
    between: &[Row<f64>],
    closed: &Polynomial,
    starts: &mut dyn Iterator<Item = (usize, u32)>,
) -> f64 {
    let sums = Level::detect().run(OverOtherVertex {
        ending,
        length,
        between,
    });
    let mut total = 0.0;
    for (lane, u) in starts {
        let w = &ending[u as usize * (length + 1)..][..=length];
        let c = |edges: usize| closed[edges][lane];
        // A walk to u, and then a loop.
        let looped = |edges: usize| {
            (3..=edges)
                .map(|around| w[edges - around] * c(around))
                .sum::<f64>()
        };
        for edges in 0..=length {
            let rest = length - edges;
            total += sums.crossing[edges][lane] * w[rest];
            total += sums.nested[edges][lane] * c(rest);
            // Three visits make three pairs of repeats, of which two must be taken back.
            total += 2.0 * looped(edges) * looped(rest);
            // C(v) is known only to another block, so x·y ≤ (x² + y²) / 2 separates the loops.
            if looped(rest) > 0.0 {
                total += sums.onward[edges][lane] * looped(rest) * looped(rest) / w[rest];
            }
        }
        // The first order also counts walks that step straight back on entering or leaving a loop.
        for &x in &graph.targets[graph.links(u)] {
            let (to_x, from_x) = (
                &ending[x as usize * (length + 1)..],
                &between[x as usize * length..],
            );
            for around in 3..length {
                let outside =
                    (1..=length - around).map(|first| to_x[first - 1] * w[length - around - first]);
                total += 2.0 * from_x[around - 1][lane] * outside.sum::<f64>();
            }
        }
    }
    total
}

/// The factors that depend on v, summed over v.
struct Sums {
    /// P · P · P · W(v).
    crossing: Polynomial,
    /// W(v) · P · P · W(v).
    nested: Polynomial,
    /// P · W(v), where the walk from v is long enough to hold a loop.
    onward: Polynomial,
}

struct OverOtherVertex<'s> {
    ending: &'s [f64],
    length: usize,
    between: &'s [Row<f64>],
}

impl Kernel for OverOtherVertex<'_> {
    type Output = Sums;

    fn run<S: Simd>(self, simd: S) -> Sums {
        let mut sums = Sums {
            crossing: ZERO,
            nested: ZERO,
            onward: ZERO,
        };
        let vertices = self
            .ending
            .chunks(self.length + 1)
            .zip(self.between.chunks(self.length));
        simd.call(
            #[inline(always)]
            || {
                let (mut two, mut inner, mut three) = (ZERO, ZERO, ZERO);
                for (w, p) in vertices {
                    let length = p.len();
                    // Two walks between u and v; in `inner`, neither is a single edge.
                    for m in 2..length {
                        inner[m] = dot(2..m - 1, |a| (p[a], p[m - a]));
                        two[m] = add(
                            inner[m],
                            scale(times(p[1], p[m - 1]), if m == 2 { 1.0 } else { 2.0 }),
                        );
                    }
                    // A loop has three edges or more, so no two single edges follow each other.
                    for m in 4..=length {
                        three[m] = add(
                            times(p[1], inner[m - 1]),
                            dot(2..m - 1, |b| (p[b], two[m - b])),
                        );
                    }
                    for m in 4..=length {
                        let more = dot(4..m + 1, |a| (three[a], [w[m - a]; LANES]));
                        sums.crossing[m] = add(sums.crossing[m], more);
                    }
                    let mut both = [0.0; MAX];
                    for m in 2..length.saturating_sub(2) {
                        both[m - 2] = (0..=m - 2).map(|first| w[first] * w[m - 2 - first]).sum();
                        let nested = dot(2..m + 1, |a| (two[a], [both[m - a]; LANES]));
                        let onward = dot(1..m.saturating_sub(2), |b| (p[b], [w[m - b]; LANES]));
                        sums.nested[m] = add(sums.nested[m], nested);
                        sums.onward[m] = add(sums.onward[m], onward);
                    }
                }
            },
        );
        sums
    }
}

#[inline(always)]
fn dot(
    range: core::ops::Range<usize>,
    factors: impl Fn(usize) -> (Row<f64>, Row<f64>),
) -> Row<f64> {
    let mut sum = [0.0; LANES];
    for index in range {
        let (left, right) = factors(index);
        sum = add(sum, times(left, right));
    }
    sum
}

#[inline(always)]
fn add(mut left: Row<f64>, right: Row<f64>) -> Row<f64> {
    for lane in 0..LANES {
        left[lane] += right[lane];
    }
    left
}

#[inline(always)]
fn times(mut left: Row<f64>, right: Row<f64>) -> Row<f64> {
    for lane in 0..LANES {
        left[lane] *= right[lane];
    }
    left
}

#[inline(always)]
fn scale(row: Row<f64>, factor: f64) -> Row<f64> {
    times(row, [factor; LANES])
}
