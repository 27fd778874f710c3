//! The search for the smallest tower: a base, and the shortest codes that its error leaves room for.

use super::offer::Offer;
use crate::arithmetic::bisect;
use crate::arithmetic::field::Field;
use crate::arithmetic::prime::is_prime;
use crate::parts::ReedSolomon;
use crate::request::Tolerance;
use crate::tower::Tower;
use crate::{Hits, Shape};

/// The field orders that the planner uses: all small ones, and then those that are quick to add in.
pub(super) fn is_alphabet(q: u32) -> bool {
    if q <= 256 {
        Field::characteristic_of(q).is_some()
    } else {
        q.is_power_of_two() || is_prime(q)
    }
}

/// A larger alphabet is better in every way: more elements for each digit, and more points.
fn largest_alphabet(at_most: u32, k: u32) -> Option<u32> {
    (k..=at_most).rev().find(|&q| is_alphabet(q))
}

#[derive(Clone, Copy, Debug)]
struct Code {
    q: u32,
    points: u32,
}

/// The size and hits of a tower under construction.
#[derive(Clone, Copy, Debug)]
struct Stack {
    size: u64,
    hits: Hits,
}

pub(super) struct Search {
    pub(super) shape: Shape,
    pub(super) tolerance: Tolerance,
    /// Only towers this small can still win.
    most: u64,
    /// The base, and the codes from the outside in.
    best: Option<(Offer, [Option<Code>; 2])>,
}

impl Search {
    /// A search among towers of at most `most` members.
    pub(super) fn new(shape: Shape, tolerance: Tolerance, most: u64) -> Self {
        Self {
            shape,
            tolerance,
            most,
            best: None,
        }
    }

    /// The smallest tower that was offered.
    pub(super) fn build_best(&self) -> Option<Tower> {
        let shape = self.shape;
        let (base, planned) = self.best?;
        let (mut codes, mut n) = (heapless::Vec::<ReedSolomon, 2>::new(), shape.n);
        for code in planned.into_iter().flatten() {
            codes
                .push(ReedSolomon::new(Shape::new(n, shape.k, code.q).ok()?, code.points).ok()?)
                .ok()?;
            n = code.q;
        }
        Tower::stack(&codes, base.build(Shape { n, ..shape }).ok()?).ok()
    }

    pub(super) fn could_use(&self, size: u64) -> bool {
        size <= self.most
    }

    /// No useful code is shorter.
    pub(super) fn fewest_points(&self) -> u64 {
        ReedSolomon::misses(self.shape.k, 1) + 1
    }

    pub(super) fn alone(&mut self, base: Offer) {
        if base.domain >= self.shape.n
            && self.could_use(base.size)
            && self.tolerance.admits(base.hits)
        {
            self.keep(base.size, base, [None, None]);
        }
    }

    pub(super) fn under_codes(&mut self, base: Offer) {
        if !self.could_use(base.size) || !self.tolerance.admits(base.hits) {
            return;
        }
        let (n, k) = (self.shape.n, self.shape.k);
        let Some(q) = largest_alphabet(base.domain, k) else {
            return;
        };
        let stack = Stack {
            size: base.size,
            hits: base.hits,
        };
        let degree = ReedSolomon::degree(n, q);
        if let Some((code, size)) = self.shortest_code(stack, q, degree) {
            self.keep(size, base, [Some(code), None]);
        }
        for inner_degree in 1..degree {
            let Some((shortest, _)) = self.shortest_code(stack, q, inner_degree) else {
                break;
            };
            let Some(outer_q) = largest_alphabet(q.pow(inner_degree + 1), k) else {
                continue;
            };
            let outer_degree = ReedSolomon::degree(n, outer_q);
            // The outer code is at least as long as it would be over a flawless inner one.
            let Some((floor, _)) = self.shortest_code(stack, outer_q, outer_degree) else {
                continue;
            };
            for points in shortest.points..=q + 1 {
                let middle = self.with_code(stack, points.into(), inner_degree);
                let Some(middle) = middle.filter(|middle| {
                    self.could_use(middle.size.saturating_mul(floor.points.into()))
                }) else {
                    break;
                };
                if let Some((outer, size)) = self.shortest_code(middle, outer_q, outer_degree) {
                    self.keep(size, base, [Some(outer), Some(Code { q, points })]);
                }
            }
        }
    }

    fn keep(&mut self, size: u64, base: Offer, codes: [Option<Code>; 2]) {
        self.most = size - 1;
        self.best = Some((base, codes));
    }

    fn with_code(&self, inner: Stack, points: u64, degree: u32) -> Option<Stack> {
        let code = Hits {
            low: points.saturating_sub(ReedSolomon::misses(self.shape.k, degree)),
            high: points,
        };
        let hits = inner
            .hits
            .after(code, points, inner.size, self.shape.is_splitter())?;
        Some(Stack {
            size: inner.size.checked_mul(points)?,
            hits,
        })
    }

    /// The fewest points that meet the tolerance over `inner` and can still win, and the size then.
    fn shortest_code(&self, inner: Stack, q: u32, degree: u32) -> Option<(Code, u64)> {
        let longest = u64::from(q.saturating_add(1)).min(self.most / inner.size);
        let suffices = |points: u64| {
            self.with_code(inner, points, degree)
                .is_some_and(|stack| self.tolerance.admits(stack.hits))
        };
        let points = bisect(1, longest, suffices)?;
        Some((
            Code {
                q,
                points: points as u32,
            },
            points * inner.size,
        ))
    }
}
