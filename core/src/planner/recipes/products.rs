//! The steps that stretch a perfect family a little. They gain a few members where k is small and
//! colors are spare, and need many other ladders, so only the ladder of the request itself tries them.

use super::ladder::Ladder;
use crate::recipe::{Goal, Step};

const LARGEST_K: u32 = 6;
const MOST_COPIES: u32 = 16;
/// The most colors of a product's second child.
const MOST_COLORS: u32 = 16;
/// The most elements that a product copies.
const MOST_COPIED: u32 = 1 << 15;

/// The points and sizes of a ladder's first rungs.
type Rungs = heapless::Vec<(u32, u64), 48>;

impl Ladder {
    pub(super) fn with_products(goal: Goal, most: u64) -> Self {
        if !(goal.is_perfect() && (3..=LARGEST_K).contains(&goal.k) && goal.colors > goal.k) {
            return Self::new(goal, most);
        }
        let mut fewer = [const { None }; MOST_COLORS as usize + 1];
        let mut ladder = Self::climbing(goal, most, |ladder, at| {
            ladder.offer_products(at, &mut fewer)
        });
        ladder.offer_clones();
        ladder
    }

    /// `fewer` keeps, for each number of colors, the ladder for k − 1 once it has been needed.
    fn offer_products(&mut self, at: usize, fewer: &mut [Option<Rungs>]) {
        let (goal, whole, below) = (self.goal, self.rungs[at], self.points_below(at));
        let widest = goal.n.div_ceil(2).min(MOST_COPIED);
        for colors in (goal.k - 1..=MOST_COLORS.min(whole.points / 2)).filter(|_| below < widest) {
            for copies in 2..=MOST_COPIES.min(whole.points / colors) {
                let pairs = self.size_at(copies * colors).unwrap_or(u64::MAX);
                if whole.size.saturating_add(pairs) > self.most {
                    break;
                }
                let child = Goal {
                    k: goal.k - 1,
                    colors,
                    ..goal.on(widest)
                };
                let rungs =
                    fewer[colors as usize].get_or_insert_with(|| first_rungs(child, self.most));
                let step = Step::Product {
                    copies: copies as u8,
                    colors: colors as u8,
                };
                for &(points, size) in rungs.iter().filter(|rung| rung.0 > below) {
                    let size = step.size(goal, &[whole.size, size, pairs]);
                    self.offer((copies * points.min(whole.points)).into(), size, step);
                    if points >= whole.points {
                        break;
                    }
                }
            }
        }
    }

    fn offer_clones(&mut self) {
        let goal = self.goal;
        for copies in 2..=MOST_COPIES.min(goal.colors + 2 - goal.k) as u8 {
            let (mut others, mut at) = (None, 0);
            while let Some(&whole) = self.rungs.get(at) {
                at += 1;
                let step = Step::Clones {
                    from: whole.points,
                    copies,
                };
                let is_hopeful = step
                    .size(goal, &[whole.size, 1])
                    .is_some_and(|size| size <= self.most);
                let Some(children) = step.children(goal).filter(|_| is_hopeful) else {
                    continue;
                };
                let others =
                    others.get_or_insert_with(|| Self::new(children[1], self.most).size_at(goal.n));
                let size = others.and_then(|others| step.size(goal, &[whole.size, others]));
                self.offer(goal.n.into(), size, step);
            }
        }
    }
}

#[inline(never)]
fn first_rungs(goal: Goal, most: u64) -> Rungs {
    let (ladder, mut rungs) = (Ladder::new(goal, most), Rungs::new());
    rungs.extend(
        ladder
            .rungs
            .iter()
            .take(rungs.capacity())
            .map(|rung| (rung.points, rung.size)),
    );
    rungs
}
