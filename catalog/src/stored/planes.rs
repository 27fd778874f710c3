//! Counts the hits of many k-sets under k colors, with one bit for each member.
//!
//! A member that is one-to-one on k − 1 points hits a set exactly when the last point has the one
//! color that is missing, which is the exclusive or of all k colors and the k − 1 that are used.
//! Members are taken a block at a time, so that a whole batch of sets reads them from the cache.

use super::batch::{Batch, MOST_K};
use super::symmetry::Point;

/// A color with which a member is taken to hit nothing.
pub const BLANK: u8 = 15;

#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct Bits<const WORDS: usize>(pub [u64; WORDS]);

/// For each block of 64·`WORDS` members and each point, one plane for each bit of a color.
/// The members that fill the last block have one color, and hit nothing.
pub struct Planes<const WORDS: usize> {
    pub k: usize,
    pub points: usize,
    pub bits: usize,
    pub has_blanks: bool,
    pub planes: Vec<Bits<WORDS>>,
}

impl<const WORDS: usize> Planes<WORDS> {
    /// `fill` writes one member's colors of all points.
    pub fn new(
        k: usize,
        points: usize,
        size: usize,
        has_blanks: bool,
        fill: impl Fn(usize, &mut [u8]),
    ) -> Self {
        assert!((3..=MOST_K).contains(&k), "k must be from 3 to {MOST_K}");
        let bits = (k - usize::from(!has_blanks)).ilog2() as usize + 1;
        let mut planes = vec![Bits([0; WORDS]); size.div_ceil(64 * WORDS) * points * bits];
        let (mut colors, mut bytes) = (vec![0; points], vec![0u8; 8 * bits * points]);
        for word in 0..size.div_ceil(64) {
            bytes.fill(0);
            for member in 64 * word..size.min(64 * word + 64) {
                fill(member, &mut colors);
                for bit in 0..bits {
                    let row = &mut bytes[(8 * bit + member / 8 % 8) * points..][..points];
                    for (byte, color) in row.iter_mut().zip(&colors) {
                        *byte |= u8::from(color & 1 << bit != 0) << (member % 8);
                    }
                }
            }
            for (x, bit) in (0..points).flat_map(|x| (0..bits).map(move |bit| (x, bit))) {
                let eight = std::array::from_fn(|byte| bytes[(8 * bit + byte) * points + x]);
                planes[(word / WORDS * points + x) * bits + bit].0[word % WORDS] =
                    u64::from_le_bytes(eight);
            }
        }
        Self {
            k,
            points,
            bits,
            has_blanks,
            planes,
        }
    }

    /// Adds the hits of the sets in the batch's groups, at their places.
    pub fn count(&self, batch: &mut Batch, hits: &mut [u32]) {
        self.run::<true>(batch, hits);
    }

    /// A set of the batch that no member hits. The batch is spoiled.
    pub fn find_unhit(&self, batch: &mut Batch) -> Option<Vec<Point>> {
        self.run::<false>(batch, &mut []);
        let group = batch.groups.first()?;
        Some(batch.set(self.k, group.start as usize))
    }

    fn run<const COUNTS: bool>(&self, batch: &mut Batch, hits: &mut [u32]) {
        #[cfg(target_arch = "x86_64")]
        #[allow(unsafe_code, reason = "the entry point of the vector code")]
        if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("popcnt") {
            // SAFETY: the CPU has both features.
            return unsafe { self.run_avx2::<COUNTS>(batch, hits) };
        }
        self.run_portable::<COUNTS>(batch, hits);
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2,popcnt")]
    fn run_avx2<const COUNTS: bool>(&self, batch: &mut Batch, hits: &mut [u32]) {
        self.run_portable::<COUNTS>(batch, hits);
    }

    #[inline(always)]
    fn run_portable<const COUNTS: bool>(&self, batch: &mut Batch, hits: &mut [u32]) {
        for block in self.planes.chunks_exact(self.points * self.bits) {
            match self.bits {
                2 => self.run_block::<COUNTS, 2>(block.as_chunks().0, batch, hits),
                3 => self.run_block::<COUNTS, 3>(block.as_chunks().0, batch, hits),
                _ => self.run_block::<COUNTS, 4>(block.as_chunks().0, batch, hits),
            }
            if !COUNTS {
                batch.groups.retain(|group| group.start < group.end);
            }
            if batch.groups.is_empty() {
                return;
            }
        }
    }

    /// Adds one block's hits to `hits`, or else drops the sets that the block hits.
    #[inline(always)]
    fn run_block<const COUNTS: bool, const BITS: usize>(
        &self,
        block: &[[Bits<WORDS>; BITS]],
        batch: &mut Batch,
        hits: &mut [u32],
    ) {
        let all_colors = (0..self.k).fold(0, |all, color| all ^ color);
        let empty = Prefix::<WORDS, BITS> {
            distinct: Bits([u64::MAX; WORDS]),
            missing: std::array::from_fn(|bit| {
                Bits([(all_colors as u64 >> bit & 1).wrapping_neg(); WORDS])
            }),
        };
        let (mut prefixes, mut previous) = ([empty; MOST_K], [Point::MAX; MOST_K]);
        for group in &mut batch.groups {
            let shared = (0..self.k - 1).take_while(|&at| group.prefix[at] == previous[at]);
            for depth in shared.count()..self.k - 1 {
                let (shorter, longer) = prefixes.split_at_mut(depth + 1);
                let (earlier, x) = (&group.prefix[..depth], group.prefix[depth]);
                longer[0].extend(&shorter[depth], block, earlier, x, self.has_blanks);
            }
            previous = group.prefix;
            let (prefix, places) = (&prefixes[self.k - 1], group.places());
            if COUNTS {
                for (&z, hits) in batch.lasts[places.clone()].iter().zip(&mut hits[places]) {
                    let words = prefix.hits(&block[usize::from(z)]);
                    *hits += words.map(|word| u64::from(word.count_ones())).sum::<u64>() as u32;
                }
            } else {
                let mut end = places.start;
                for place in places {
                    let z = batch.lasts[place];
                    let words = prefix.hits(&block[usize::from(z)]);
                    batch.lasts[end] = z;
                    end += usize::from(words.fold(0, |any, word| any | word) == 0);
                }
                group.end = end as u32;
            }
        }
    }
}

/// What a block's members make of the first points of a set.
#[derive(Clone, Copy)]
struct Prefix<const WORDS: usize, const BITS: usize> {
    /// The members that are one-to-one on them.
    distinct: Bits<WORDS>,
    /// The exclusive or of the colors that they leave unused.
    missing: [Bits<WORDS>; BITS],
}

impl<const WORDS: usize, const BITS: usize> Prefix<WORDS, BITS> {
    #[inline(always)]
    fn extend(
        &mut self,
        shorter: &Self,
        block: &[[Bits<WORDS>; BITS]],
        earlier: &[Point],
        x: Point,
        has_blanks: bool,
    ) {
        let colors = &block[usize::from(x)];
        let mut distinct = shorter.distinct.0;
        if has_blanks {
            for (word, distinct) in distinct.iter_mut().enumerate() {
                *distinct &= !(0..BITS).fold(u64::MAX, |all, bit| all & colors[bit].0[word]);
            }
        }
        for &other in earlier {
            let others = &block[usize::from(other)];
            for (word, distinct) in distinct.iter_mut().enumerate() {
                *distinct &= differ(colors, others, word);
            }
        }
        self.distinct.0 = distinct;
        for ((missing, before), color) in self.missing.iter_mut().zip(&shorter.missing).zip(colors)
        {
            for word in 0..WORDS {
                missing.0[word] = before.0[word] ^ color.0[word];
            }
        }
    }

    #[inline(always)]
    fn hits(&self, last: &[Bits<WORDS>; BITS]) -> impl Iterator<Item = u64> {
        (0..WORDS).map(|word| self.distinct.0[word] & !differ(&self.missing, last, word))
    }
}

#[inline(always)]
pub fn differ<const WORDS: usize, const BITS: usize>(
    a: &[Bits<WORDS>; BITS],
    b: &[Bits<WORDS>; BITS],
    word: usize,
) -> u64 {
    (0..BITS).fold(0, |any, bit| any | (a[bit].0[word] ^ b[bit].0[word]))
}
