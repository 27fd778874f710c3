//! The smallest recipes for one goal, at every number of elements up to its n.
//!
//! A ladder is built as shortest paths are. Its first rungs are the steps that need no smaller family
//! of their kind. Then each rung, from the smallest, is offered as the child of every front. Which
//! steps are offered never depends on n or on the size to beat, so a looser request loses none.

use crate::recipe::{Goal, MOST_STEPS, Step};

/// Far more than any ladder keeps.
const MOST_RUNGS: usize = 320;

pub(super) type Steps = heapless::Vec<Step, MOST_STEPS>;

/// A recipe, known by its first step, that meets the goal on so many elements.
#[derive(Clone, Copy)]
pub(super) struct Rung {
    pub(super) points: u32,
    pub(super) size: u64,
    step: Step,
}

pub(super) struct Ladder {
    pub(super) goal: Goal,
    /// Only recipes this small can still be of use.
    pub(super) most: u64,
    /// Both the points and the sizes ascend.
    pub(super) rungs: heapless::Vec<Rung, MOST_RUNGS>,
}

impl Ladder {
    pub(super) fn new(goal: Goal, most: u64) -> Self {
        Self::climbing(goal, most, |_, _| {})
    }

    /// `also` may make further offers from the rung at each index.
    pub(super) fn climbing(goal: Goal, most: u64, mut also: impl FnMut(&mut Self, usize)) -> Self {
        let mut ladder = Self {
            goal,
            most,
            rungs: heapless::Vec::new(),
        };
        ladder.offer_first_rungs();
        let mut at = 0;
        while ladder
            .rungs
            .get(at)
            .is_some_and(|rung| rung.points < goal.n)
        {
            ladder.offer_fronts(at);
            also(&mut ladder, at);
            at += 1;
        }
        ladder
    }

    /// The smallest rung that reaches n elements.
    pub(super) fn reaching(&self, n: u32) -> Option<&Rung> {
        (self.rungs).get(self.rungs.partition_point(|rung| rung.points < n))
    }

    pub(super) fn size_at(&self, n: u32) -> Option<u64> {
        self.reaching(n).map(|rung| rung.size)
    }

    /// The most elements that a smaller rung than this one reaches.
    pub(super) fn points_below(&self, at: usize) -> u32 {
        self.rungs[..at].last().map_or(0, |rung| rung.points)
    }

    /// Keeps a recipe unless one that is no larger reaches as far. A size of `None` has overflowed.
    #[inline]
    pub(super) fn offer(&mut self, points: u64, size: Option<u64>, step: Step) {
        let points = points.min(self.goal.n.into()) as u32;
        if let Some(size) = size.filter(|&size| size <= self.most)
            && self.size_at(points).is_none_or(|known| size < known)
        {
            self.keep(Rung { points, size, step });
        }
    }

    fn keep(&mut self, new: Rung) {
        (self.rungs).retain(|old| old.size < new.size || old.points > new.points);
        if new.points == self.goal.n {
            self.most = new.size - 1;
        }
        if self.rungs.is_full() && self.rungs.last().is_some_and(|last| last.size > new.size) {
            self.rungs.pop();
        }
        let at = self.rungs.partition_point(|old| old.size < new.size);
        // A full ladder does without its largest rung.
        _ = self.rungs.insert(at, new);
    }

    /// Appends the steps of the smallest recipe on n elements.
    pub(super) fn write_steps(&self, n: u32, steps: &mut Steps) -> Option<()> {
        let step = self.reaching(n)?.step;
        steps.push(step).ok()?;
        for child in step.children(self.goal.on(n))? {
            if child == self.goal.on(child.n) {
                self.write_steps(child.n, steps)?;
            } else {
                Self::write_new(child, steps)?;
            }
        }
        Some(())
    }

    // Out of line, so that only the children with another goal put a ladder on the stack.
    #[inline(never)]
    fn write_new(goal: Goal, steps: &mut Steps) -> Option<()> {
        Self::new(goal, u64::MAX).write_steps(goal.n, steps)
    }
}
