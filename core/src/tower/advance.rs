//! From one member of a tower to the next.

use super::Tower;
use crate::Color;
use crate::parts::Construction;

impl Tower {
    /// Turns the colors of member `index` − 1 into those of member `index`, mostly by moving them.
    pub(crate) fn advance<C: Color>(&self, index: u64, first: u32, out: &mut [C]) {
        let member @ (_, (point, base_index)) = self.member(index);
        let slides = |&period: &u32| {
            self.outer.is_identity() && base_index.checked_rem(period.into()) != Some(0)
        };
        let period = self.base().period().filter(slides);
        #[cfg(not(target_os = "none"))]
        if let Some(period) = period {
            let base = |first: u32, run: &mut [C]| self.base().fill(&base_index, first, run);
            if self
                .inner
                .outer
                .slide_blocks(point, period, first, out, base)
            {
                return;
            }
        }
        let done = period.map_or(0, |period| {
            self.inner.outer.slide(point, period, first, out)
        });
        if let Some(rest @ [_, ..]) = out.get_mut(done..) {
            self.fill(&member, first.wrapping_add(done as u32), rest);
        }
    }
}
