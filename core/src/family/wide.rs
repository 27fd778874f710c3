//! Sizes, hits and members past 64 bits. These calls work on every family.

use rand_core::Rng;

use super::{Family, Kind};
use crate::papers::{Paper, WidePaper};
use crate::parts::Count;
use crate::{Color, Error, Hits, Wide};

impl<'a> Family<'a> {
    /// The exact number of members.
    pub fn wide_size(&self) -> Wide {
        match self.wide_paper() {
            Some(paper) => paper.size(),
            None => self.size().unwrap_or(0).into(),
        }
    }

    /// Bounds on the hits of every k-set.
    pub fn wide_hits(&self) -> Hits<Wide> {
        match self.wide_paper() {
            Some(paper) => paper.hits(),
            None => self
                .hits()
                .unwrap_or(Hits {
                    low: 0,
                    high: u64::MAX,
                })
                .into(),
        }
    }

    /// The index of a uniformly random member. It is the one that [`sample`](Self::sample) gives,
    /// if the size fits 64 bits.
    pub fn wide_sample<R: Rng + ?Sized>(&self, rng: &mut R) -> Wide {
        let last = self.wide_size().saturating_sub(1.into());
        let used = last.bits().div_ceil(u64::BITS).max(1) as usize;
        loop {
            let mut words = *last.words();
            for (place, word) in words.iter_mut().enumerate().take(used) {
                let spare = if place + 1 == used {
                    word.leading_zeros()
                } else {
                    0
                };
                *word = rng.next_u64() & u64::MAX.unbounded_shr(spare);
            }
            let index = Wide::from_words(words);
            if index <= last {
                return index;
            }
        }
    }

    /// The color that a member gives an element.
    pub fn wide_color(&self, member: &Wide, element: u32) -> Result<u32, Error> {
        let mut color = [0];
        self.wide_fill(member, element, &mut color)?;
        Ok(color[0])
    }

    /// Writes a member's colors of the elements from `first` on, one for each item of `out`.
    pub fn wide_fill<C: Color>(
        &self,
        member: &Wide,
        first: u32,
        out: &mut [C],
    ) -> Result<(), Error> {
        self.check_wide_member(member)?;
        let Some(paper) = self.wide_paper() else {
            return self.fill(member.low_u64(), first, out);
        };
        self.check_elements::<C>(first, out.len())?;
        paper.fill(member, first, out);
        Ok(())
    }

    /// For an `fks` family, a member that is one-to-one on this set of k distinct elements.
    pub fn member_for(&self, set: &[u32]) -> Result<Wide, Error> {
        match self.wide_paper() {
            Some(WidePaper::Fks(fks)) => fks.member_for(set),
            _ => Err(self
                .construction()
                .unsupported("only fks can find the member for a set")),
        }
    }

    #[inline(never)]
    fn check_wide_member(&self, member: &Wide) -> Result<(), Error> {
        let size = self.wide_size();
        match (member.to_u64(), size.to_u64()) {
            _ if *member < size => Ok(()),
            (Some(member), Some(size)) => Err(Error::Member { member, size }),
            _ => Err(Error::WideMember {
                member_bits: member.bits(),
                size_bits: size.bits(),
            }),
        }
    }

    fn wide_paper(&self) -> Option<&WidePaper<'a>> {
        match &self.kind {
            Kind::Paper(Paper::Wide(paper)) => Some(paper),
            _ => None,
        }
    }
}
