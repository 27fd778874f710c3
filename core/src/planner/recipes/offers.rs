//! The steps that every ladder is offered.

use super::ladder::{Ladder, Rung};
use crate::Property;
use crate::arithmetic::field::Field;
use crate::catalog::{ARRAYS, Listing};
use crate::recipe::{Goal, Step, line_elements};

/// Past 64, the numbers of elements worth reaching for their own sake: the alphabets of codes.
const ALPHABETS: [u32; 48] = [
    67, 71, 73, 79, 81, 83, 89, 97, 101, 107, 113, 121, 128, 137, 149, 157, 169, 181, 193, 211,
    227, 243, 256, 277, 307, 337, 367, 401, 443, 487, 541, 601, 673, 751, 839, 937, 1031, 1171,
    1361, 1627, 2053, 2903, 4099, 6007, 8209, 16411, 32771, 65521,
];

/// An entry of the catalog is worth trying as a front only for a child this small.
const MOST_ENTRY_COLORS: u32 = 32;

impl Ladder {
    pub(super) fn offer_first_rungs(&mut self) {
        let (goal, all) = (self.goal, u32::MAX.into());
        let (k, colors) = (goal.k, goal.colors);
        let is_trivial = k == 1 || colors == 1;
        match goal.property {
            Property::Hashing => {
                let points = if is_trivial {
                    all
                } else {
                    k.max(colors).into()
                };
                self.offer(points, Some(1), Step::Modulo);
                self.offer_on_domains(Step::Digits);
                self.offer_on_domains(Step::Intervals);
                // Below 7, the catalog is far smaller.
                if goal.is_splitter() {
                    self.offer_halves(colors / 2);
                    self.offer_halves(colors.div_ceil(2));
                } else if k >= 7 {
                    self.offer_halves(k.div_ceil(2) + (colors - k).div_ceil(2));
                }
            }
            Property::Covering => {
                self.offer_leaf(if is_trivial { all } else { (k + 1).into() }, Step::Sum);
                self.offer_on_domains(Step::Antichain);
                self.offer_fields();
                for (entry, array) in (0..).zip(&ARRAYS) {
                    self.offer_leaf(array.points.into(), Step::Cover { entry });
                }
                if k >= 5 {
                    self.offer_halves(colors);
                }
            }
            Property::Separating { a } => {
                self.offer_on_domains(Step::Antichain);
                self.offer_on_domains(Step::Choices);
                if a.min(k - a) > 1 {
                    self.offer_covering();
                }
            }
        }
    }

    /// Offers a step that has no children, if it meets the goal on so many elements.
    fn offer_leaf(&mut self, points: u64, step: Step) {
        let goal = self.goal.on(points.min(self.goal.n.into()) as u32);
        if step.children(goal).is_some() {
            self.offer(points, step.size(goal, &[]), step);
        }
    }

    /// The numbers of elements at which to offer a step that serves any number.
    fn domains(&self) -> impl Iterator<Item = u32> + use<> {
        let n = self.goal.n;
        let below = (self.goal.k..=64)
            .chain(ALPHABETS)
            .take_while(move |&points| points < n);
        core::iter::once(n).chain(below)
    }

    fn offer_on_domains(&mut self, step: Step) {
        if step.children(self.goal).is_some() {
            self.domains()
                .for_each(|points| self.offer_leaf(points.into(), step));
        }
    }

    /// A larger field reaches further, though it wastes colors.
    fn offer_fields(&mut self) {
        let orders = (self.goal.colors..=u16::MAX.into()).filter(|&q| Field::small(q).is_some());
        for q in orders.take(12) {
            self.offer_leaf((q + 1).into(), Step::Polynomials { q: q as u16 });
            for digits in 1..=32 {
                self.offer_leaf(line_elements(q, digits), Step::Lines { q: q as u16 });
                if self.goal.k != 2 || line_elements(q, digits) >= self.goal.n.into() {
                    break;
                }
            }
        }
    }

    #[inline(never)]
    fn offer_halves(&mut self, colors: u32) {
        let step = Step::Halves { colors };
        let Some(goals) = step.children(self.goal).filter(|_| self.most > 1) else {
            return;
        };
        // One ladder at a time is on the stack.
        let mut sizes = [[None; 2]; 64 + ALPHABETS.len() + 1];
        for (side, &goal) in goals.iter().enumerate() {
            let half = Self::new(goal, self.most);
            for (sizes, points) in sizes.iter_mut().zip(self.domains()) {
                sizes[side..].fill(half.size_at(points.div_ceil(2)));
            }
        }
        for (sizes, points) in sizes.into_iter().zip(self.domains()) {
            if let [Some(one), Some(two)] = sizes {
                let size = step.size(self.goal.on(points), &[one, two]);
                self.offer(u64::from(points).next_multiple_of(2), size, step);
            }
        }
    }

    #[inline(never)]
    fn offer_covering(&mut self) {
        for goal in Step::Covering.children(self.goal).into_iter().flatten() {
            for rung in &Self::new(goal, self.most).rungs {
                self.offer(rung.points.into(), Some(rung.size), Step::Covering);
            }
        }
    }

    pub(super) fn offer_fronts(&mut self, at: usize) {
        let (goal, rung) = (self.goal, self.rungs[at]);
        let to = rung.points.min(u16::MAX.into());
        self.offer_codes(rung, to);
        let longest_block = (to - 1) / (goal.k / 2).max(1);
        let size = goal.repeated((goal.k / 2 + 1).into(), rung.size);
        self.offer(
            (to + longest_block - 1).into(),
            size,
            Step::Blocks { to: to as u16 },
        );
        if self.points_below(at) < MOST_ENTRY_COLORS {
            self.offer_entries(rung, to.min(MOST_ENTRY_COLORS));
        }
        if goal.is_covering() && goal.k == 3 {
            self.offer_doubling(at);
        }
    }

    /// The sizes change where those of either child do.
    #[inline(never)]
    fn offer_doubling(&mut self, at: usize) {
        let (triples, below) = (self.rungs[at], self.points_below(at));
        let goal = Goal {
            k: 2,
            ..self.goal.on(triples.points.min(self.goal.n.div_ceil(2)))
        };
        for pairs in Self::new(goal, self.most)
            .rungs
            .iter()
            .filter(|pairs| pairs.points > below)
        {
            let size = Step::Doubling.size(self.goal, &[triples.size, pairs.size]);
            self.offer(2 * u64::from(pairs.points), size, Step::Doubling);
        }
    }

    fn offer_codes(&mut self, child: Rung, to: u32) {
        let goal = self.goal;
        let Some(q) = (2..=to).rev().find(|&q| Field::small(q).is_some()) else {
            return;
        };
        let mut place = 1;
        for degree in 1.. {
            place *= u64::from(q);
            if place >= goal.n.into() || goal.misses(degree, 2) > q {
                return;
            }
            for tops in (2..goal.k.min(q)).chain([q]) {
                let points = goal.misses(degree, tops) + 1;
                // With the point at infinity, few top digits save nothing.
                let points = if points > q {
                    goal.misses(degree, goal.k) + 1
                } else {
                    points
                };
                if points <= (q + 1).min(u16::MAX.into()) {
                    let (size, points) = (goal.repeated(points.into(), child.size), points as u16);
                    self.offer_front(u64::from(tops) * place, q, to, size, |to| Step::Code {
                        q: q as u16,
                        points,
                        to,
                    });
                }
            }
        }
    }

    fn offer_entries(&mut self, child: Rung, to: u32) {
        let goal = self.goal;
        let serves = |k: u8, colors: u8| goal.k <= k.into() && to >= colors.into();
        let size = |members: u32| goal.repeated(members.into(), child.size);
        for (entry, array) in (0..).zip(&ARRAYS) {
            if serves(array.k, array.colors) && !array.is_covering() {
                let step = |to| Step::Array { entry, to };
                self.offer_front(
                    array.points.into(),
                    array.colors.into(),
                    to,
                    size(array.size),
                    step,
                );
            }
        }
        for (entry, listing) in
            (0..).map_while(|entry: u16| Some((entry, Listing::of(entry.into())?)))
        {
            if serves(listing.k, listing.colors) {
                let (points, colors) = (listing.points.into(), listing.colors.into());
                let step = |to| Step::Catalog { entry, to };
                self.offer_front(points, colors, to, size(listing.size), step);
            }
        }
    }

    /// Each of the child's `to` elements past the front's colors takes one more element.
    #[inline]
    fn offer_front(
        &mut self,
        points: u64,
        colors: u32,
        to: u32,
        size: Option<u64>,
        step: impl Fn(u16) -> Step,
    ) {
        let needs_spares = points < self.goal.n.into() || colors < self.goal.k;
        let to = if needs_spares { to } else { colors };
        self.offer(points + u64::from(to - colors), size, step(to as u16));
    }
}
