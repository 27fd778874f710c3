//! From one member of a tower to the next.

use super::{Base, Tower};
use crate::Color;
use crate::parts::{Compose, Construction, ReedSolomon};

impl Tower {
    /// Turns the colors of member `index` − 1 into those of member `index`, mostly by moving them.
    pub(crate) fn advance<C: Color>(&self, index: u64, first: u32, out: &mut [C]) {
        let member @ (_, (_, base_index)) = self.member(index);
        let done = match self.sliding_period(base_index) {
            Some(period) if self.outer.is_identity() => {
                self.inner.slide(&member.1, period, first, out)
            }
            #[cfg(not(target_os = "none"))]
            Some(period) => {
                let slide = |block: &mut [C]| {
                    let done = self.inner.slide(&member.1, period, 0, block);
                    if done < block.len() {
                        self.inner.fill(&member.1, done as u32, &mut block[done..]);
                    }
                };
                if self.outer.change_first_block(member.0, first, out, slide) {
                    out.len()
                } else {
                    0
                }
            }
            _ => 0,
        };
        if let Some(rest @ [_, ..]) = out.get_mut(done..) {
            self.fill(&member, first.wrapping_add(done as u32), rest);
        }
    }

    /// The same into another buffer of that length, which gets no more of the old colors than are used.
    pub(crate) fn advance_from<C: Color>(&self, old: &[C], index: u64, first: u32, out: &mut [C]) {
        let member @ (_, (_, base_index)) = self.member(index);
        let used = match (self.sliding_period(base_index), old, &mut *out) {
            (None, ..) => 0,
            _ if !self.outer.is_identity() => old.len().min(self.outer.shape().colors() as usize),
            (_, [_, kept @ ..], [moved @ .., last]) if self.inner.outer.is_identity() => {
                moved.copy_from_slice(kept);
                let element = first + kept.len() as u32;
                return self.fill(&member, element, core::slice::from_mut(last));
            }
            _ => old.len(),
        };
        out[..used].copy_from_slice(&old[..used]);
        self.advance(index, first, out);
    }

    /// The period of the base, if this member of it is the one before, shifted by one place.
    #[inline(always)]
    fn sliding_period(&self, base_index: u64) -> Option<u32> {
        let slides = |&period: &u32| base_index.checked_rem(period.into()) != Some(0);
        self.base().period().filter(slides)
    }
}

impl Compose<ReedSolomon, Base> {
    /// Moves the colors on to a member whose base is the last one shifted by one place. Returns how
    /// many are done; the caller fills the rest.
    fn slide<C: Color>(
        &self,
        member: &(u32, u64),
        period: u32,
        first: u32,
        out: &mut [C],
    ) -> usize {
        #[cfg(not(target_os = "none"))]
        {
            let q = self.outer.shape().colors();
            let turn = |block: &mut [C]| {
                block.rotate_left(1);
                if period != q {
                    self.inner
                        .fill(&member.1, q - 1, &mut block[q as usize - 1..]);
                }
            };
            // Long blocks that only turn, modulo a prime, are quicker moved than made again.
            let is_moved = period == q && q > 32 && !q.is_power_of_two();
            if !is_moved && self.outer.change_first_block(member.0, first, out, turn) {
                return out.len();
            }
        }
        self.outer.slide(member.0, period, first, out)
    }
}
