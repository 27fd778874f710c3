//! A quicker count for many sets that share their first k − 2 points, on processors with BMI2.
//!
//! Few members are one-to-one on those points: one in seven at k = 7. Only their bits are kept,
//! packed together. Each of them lacks two colors, and hits a set if its last two points have them.

use std::arch::x86_64::_pext_u64;

use super::batch::{Batch, Group, MOST_K};
use super::planes::{Bits, Planes, differ};
use super::symmetry::Point;

/// The words of packed members that are counted at once.
const PACKED: usize = 32;

/// Counts the groups for which packing pays, and takes them out of the batch.
pub fn count_some<const WORDS: usize>(planes: &Planes<WORDS>, batch: &mut Batch, hits: &mut [u32]) {
    let is_supported = is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt");
    if !is_supported || planes.has_blanks {
        return;
    }
    let (shared, mut rest) = (planes.k - 2, Vec::new());
    for groups in (batch.groups).chunk_by(|a, b| a.prefix[..shared] == b.prefix[..shared]) {
        let lasts = &batch.lasts[groups[0].start as usize..groups[groups.len() - 1].end as usize];
        // Packing a point costs about as much as counting five sets.
        if lasts.len() < 5 * (groups.len().max(groups[0].places().len()) + 12) {
            rest.extend_from_slice(groups);
            continue;
        }
        let mut is_used = vec![false; planes.points];
        let others = groups.iter().map(|group| &group.prefix[shared]);
        others
            .chain(lasts)
            .for_each(|&x| is_used[usize::from(x)] = true);
        let run = Run {
            k: planes.k,
            groups,
            lasts: &batch.lasts,
            points: (0..planes.points).filter(|&x| is_used[x]).collect(),
        };
        #[allow(unsafe_code, reason = "the entry point of the vector code")]
        // SAFETY: the CPU has all three features.
        unsafe {
            match planes.bits {
                2 => run.count::<WORDS, 2>(planes, hits),
                3 => run.count::<WORDS, 3>(planes, hits),
                _ => run.count::<WORDS, 4>(planes, hits),
            }
        }
    }
    batch.groups = rest;
}

/// Groups that share k − 2 points.
struct Run<'a> {
    k: usize,
    groups: &'a [Group],
    lasts: &'a [Point],
    /// All that follow the shared ones in some set.
    points: Vec<usize>,
}

/// What a block's members make of the shared points.
struct Lacking<const WORDS: usize, const BITS: usize> {
    /// The members that are one-to-one on them.
    distinct: [u64; WORDS],
    /// The two colors that those members lack.
    colors: [[Bits<WORDS>; BITS]; 2],
}

impl Run<'_> {
    #[target_feature(enable = "avx2,bmi2,popcnt")]
    fn count<const WORDS: usize, const BITS: usize>(
        &self,
        planes: &Planes<WORDS>,
        hits: &mut [u32],
    ) {
        // For each point and lacking color, the packed members that give it that color.
        let mut packed = vec![[Bits([0; PACKED]); 2]; planes.points];
        let (mut word_at, mut bit_at) = (0, 0);
        for block in planes
            .planes
            .as_chunks::<BITS>()
            .0
            .chunks_exact(planes.points)
        {
            let lacking = self.lacking(block);
            let mut next = 0;
            while next < WORDS {
                // Where each of the block's next words goes. None is split between two words.
                let (first, mut targets) = (next, [(0, 0); WORDS]);
                while next < WORDS {
                    let members = lacking.distinct[next].count_ones();
                    if bit_at + members > 64 {
                        (word_at, bit_at) = (word_at + 1, 0);
                    }
                    if word_at == PACKED {
                        break;
                    }
                    targets[next] = (word_at, bit_at % 64);
                    (next, bit_at) = (next + 1, bit_at + members);
                }
                for &x in &self.points {
                    let has: [[u64; WORDS]; 2] = [0, 1].map(|which| {
                        std::array::from_fn(|word| !differ(&lacking.colors[which], &block[x], word))
                    });
                    let [one, other] = &mut packed[x];
                    for word in first..next {
                        let ((at, shift), mask) = (targets[word], lacking.distinct[word]);
                        one.0[at % PACKED] |= _pext_u64(has[0][word], mask) << shift;
                        other.0[at % PACKED] |= _pext_u64(has[1][word], mask) << shift;
                    }
                }
                if word_at == PACKED {
                    self.drain(&mut packed, hits);
                    word_at = 0;
                }
            }
        }
        self.drain(&mut packed, hits);
    }

    #[inline(always)]
    fn lacking<const WORDS: usize, const BITS: usize>(
        &self,
        block: &[[Bits<WORDS>; BITS]],
    ) -> Lacking<WORDS, BITS> {
        let mut unused = [[u64::MAX; WORDS]; MOST_K];
        for (color, unused) in unused[..self.k].iter_mut().enumerate() {
            let constant = std::array::from_fn(|bit| Bits([spread(color, bit); WORDS]));
            for &x in &self.groups[0].prefix[..self.k - 2] {
                for (word, unused) in unused.iter_mut().enumerate() {
                    *unused &= differ(&constant, &block[usize::from(x)], word);
                }
            }
        }
        // The members that lack at least one, two and three of the colors so far.
        let (mut one, mut two, mut three) = ([0; WORDS], [0; WORDS], [0; WORDS]);
        let mut colors = [[Bits([0; WORDS]); BITS]; 2];
        for (color, unused) in unused[..self.k].iter().enumerate() {
            let [lower, upper] = &mut colors;
            for (word, &unused) in unused.iter().enumerate() {
                for bit in 0..BITS {
                    lower[bit].0[word] |= unused & !one[word] & spread(color, bit);
                    upper[bit].0[word] |= unused & one[word] & spread(color, bit);
                }
                three[word] |= two[word] & unused;
                two[word] |= one[word] & unused;
                one[word] |= unused;
            }
        }
        Lacking {
            distinct: three.map(|members| !members),
            colors,
        }
    }

    /// Adds the hits of the packed members, and clears them.
    #[inline(always)]
    fn drain(&self, packed: &mut [[Bits<PACKED>; 2]], hits: &mut [u32]) {
        for group in self.groups {
            let [a, b] = packed[usize::from(group.prefix[self.k - 2])];
            for (&z, hits) in self.lasts[group.places()]
                .iter()
                .zip(&mut hits[group.places()])
            {
                let [c, d] = &packed[usize::from(z)];
                let words = (0..PACKED).map(|at| (a.0[at] & d.0[at]) | (b.0[at] & c.0[at]));
                *hits += words.map(|word| u64::from(word.count_ones())).sum::<u64>() as u32;
            }
        }
        self.points
            .iter()
            .for_each(|&x| packed[x] = [Bits([0; PACKED]); 2]);
    }
}

/// One bit of a color, for 64 members.
fn spread(color: usize, bit: usize) -> u64 {
    (color as u64 >> bit & 1).wrapping_neg()
}
