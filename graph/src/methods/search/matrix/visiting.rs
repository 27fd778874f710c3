//! Visits each way to place the open classes.

use core::ops::ControlFlow;

use super::bit_matrix::Set;
use super::descent::{Descent, SET_WORK, State, columns, indices};
use crate::math::simd::{Kernel, Simd};
use crate::model::pattern::bits;
use crate::prepare::order::{Image, MAX};

/// Takes the image of each level, and tells whether more are wanted.
type Visit<'v> = &'v mut dyn FnMut(&Image) -> ControlFlow<()>;

impl Descent<'_, '_> {
    /// Takes the candidates from the greatest, so twins get their images in descending order.
    pub(crate) fn visit(self, visit: Visit<'_>) -> ControlFlow<()> {
        let (simd, mut image) = (self.simd, [0; MAX]);
        image[..self.placed.len()].copy_from_slice(self.placed);
        simd.run(Visiting {
            descent: self,
            image,
            visit,
        })
    }

    /// Whether there is any way. The answer means nothing once the meter has stopped.
    pub(crate) fn has_any(self) -> bool {
        self.visit(&mut |_| ControlFlow::Break(())).is_break()
    }

    /// Removes the greatest member of a set that has one, or a random one if the order is random.
    #[inline(always)]
    fn pop_next(&mut self, set: &mut Set) -> usize {
        let random = self.random.as_mut();
        let mut greater = random.map_or(0, |random| random.below(set.size.into()) as u32);
        let mut v = 0;
        for index in indices(*set).rev() {
            let word = self.word(*set, index);
            if greater < word.count_ones() {
                v = match greater {
                    0 => 64 * index + word.ilog2() as usize,
                    _ => columns(index, word)
                        .nth((word.count_ones() - 1 - greater) as usize)
                        .unwrap_or(0),
                };
                break;
            }
            greater -= word.count_ones();
        }
        self.remove(set, v);
        v
    }
}

#[cfg(all(feature = "alloc", feature = "planner"))]
impl<'d> Descent<'d, '_> {
    /// Makes [`visit`](Self::visit) take the candidates in a random order.
    pub(crate) fn shuffled(mut self, random: &'d mut crate::math::random::Random) -> Self {
        self.random = Some(random);
        self
    }
}

struct Visiting<'d, 'm, 'v> {
    descent: Descent<'d, 'm>,
    image: Image,
    visit: Visit<'v>,
}

impl Visiting<'_, '_, '_> {
    fn branch<S: Simd>(&mut self, simd: S, state: &State, top: usize) -> ControlFlow<()> {
        simd.call(
            #[inline(always)]
            || {
                let class = self.descent.choose(state, state.open);
                let (mut before, mut after) =
                    (*state, Descent::without_one(state, state.open, class));
                before.sets[class] = self.descent.copy(state.sets[class], top);
                let (top, members) = (
                    top + self.descent.matrix.width,
                    self.descent.classes.members[class],
                );
                let done = members.count_ones() as usize - usize::from(state.left[class]);
                let level = bits(members).nth(done).unwrap_or(class);
                while before.sets[class].size > after.left[class].into() && self.descent.may_go_on()
                {
                    let v = self.descent.pop_next(&mut before.sets[class]);
                    self.image[level] = self.descent.matrix.vertex(v);
                    if after.open == 0 {
                        self.descent.work += 2 * SET_WORK;
                        (self.visit)(&self.image)?;
                    } else if let Some(top) = self.descent.place(&before, class, v, &mut after, top)
                    {
                        self.branch(simd, &after, top)?;
                    }
                }
                ControlFlow::Continue(())
            },
        )
    }
}

impl Kernel for Visiting<'_, '_, '_> {
    type Output = ControlFlow<()>;

    #[inline(always)]
    fn run<S: Simd>(mut self, simd: S) -> ControlFlow<()> {
        let flow = match self.descent.first_state() {
            Some((state, top)) => self.branch(simd, &state, top),
            None => ControlFlow::Continue(()),
        };
        self.descent.note_steps();
        flow
    }
}
