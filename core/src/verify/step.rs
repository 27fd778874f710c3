//! The inner loop of the walk: what choosing one element does to the rows of the others.

use super::planes::{Block, Planes};

/// The element x that was just chosen.
pub(super) struct Step<'a> {
    color_bits: u64,
    /// A row for each bit of the color.
    colors: &'a [u64],
    viable: &'a [u64],
    /// For a splitter, the members in which x's color may be used again.
    reusable: Option<&'a [u64]>,
}

impl<'a> Step<'a> {
    /// x is the last of `chosen`, and `viable` is its row.
    #[inline(always)]
    pub(super) fn new(
        planes: &'a Planes<'_>,
        chosen: &[u32],
        viable: &'a [Block],
        reusable: &'a mut [Block],
    ) -> Self {
        let (&x, earlier) = chosen.split_last().unwrap_or((&0, &[]));
        let (is_splitter, reusable) = (
            planes.layout.shape.is_splitter(),
            reusable.as_flattened_mut(),
        );
        if is_splitter {
            find_reusable(planes, x, earlier, reusable);
        }
        let (color_bits, viable) = (planes.layout.color_bits(), viable.as_flattened());
        Self {
            color_bits,
            colors: planes.of(x),
            viable,
            reusable: is_splitter.then_some(reusable),
        }
    }

    #[inline(always)]
    pub(super) fn count(&self, colors: &[u64], viable: &[Block]) -> u64 {
        let mut count = 0u64;
        self.for_each_word(colors, viable.as_flattened(), |_, word| {
            count = count.wrapping_add(word.count_ones().into())
        });
        count
    }

    #[inline(always)]
    pub(super) fn write(&self, colors: &[u64], viable: &[Block], out: &mut [Block]) {
        if let Some(out) = out.as_flattened_mut().get_mut(..self.viable.len()) {
            self.for_each_word(colors, viable.as_flattened(), |at, word| out[at] = word);
        }
    }

    /// Gives the new row of the element with these colors and this row.
    #[inline(always)]
    fn for_each_word(&self, colors: &[u64], viable: &[u64], take: impl FnMut(usize, u64)) {
        // Zipped slices leave no bounds to check, so the compiler makes whole loops of vectors.
        let words = self.viable.len();
        let differ = |bit: usize| {
            let [x, z] =
                [self.colors, colors].map(|rows| rows.get(bit * words..).unwrap_or_default());
            x.iter().zip(z).map(|(x, z)| x ^ z)
        };
        match (self.color_bits, self.reusable) {
            (2, None) => self.narrow(either(differ(0), differ(1)), viable, take),
            (3, None) => self.narrow(
                either(either(differ(0), differ(1)), differ(2)),
                viable,
                take,
            ),
            (4, None) => {
                let differ = either(either(differ(0), differ(1)), either(differ(2), differ(3)));
                self.narrow(differ, viable, take);
            }
            _ => _ = self.any_words(colors, viable, take),
        }
    }

    /// Keeps the members that are viable for both elements, and in which their colors `differ`.
    #[inline(always)]
    fn narrow(
        &self,
        differ: impl Iterator<Item = u64>,
        viable: &[u64],
        mut take: impl FnMut(usize, u64),
    ) {
        for (at, ((x, z), differ)) in self.viable.iter().zip(viable).zip(differ).enumerate() {
            take(at, x & z & differ);
        }
    }

    #[inline(always)]
    fn any_words(
        &self,
        colors: &[u64],
        viable: &[u64],
        mut take: impl FnMut(usize, u64),
    ) -> Option<()> {
        for (at, (x_viable, z_viable)) in self.viable.iter().zip(viable).enumerate() {
            let reusable = self
                .reusable
                .map_or(Some(&0), |reusable| reusable.get(at))?;
            take(
                at,
                x_viable
                    & z_viable
                    & (differences(self.colors, colors, at, viable.len()) | reusable),
            );
        }
        Some(())
    }
}

#[inline(always)]
fn either(a: impl Iterator<Item = u64>, b: impl Iterator<Item = u64>) -> impl Iterator<Item = u64> {
    a.zip(b).map(|(a, b)| a | b)
}

/// One word from the row of each bit of a color.
#[inline(always)]
fn column(colors: &[u64], at: usize, words: usize) -> impl Iterator<Item = &u64> {
    colors.iter().skip(at).step_by(words.max(1))
}

#[inline(always)]
fn differences(x: &[u64], z: &[u64], at: usize, words: usize) -> u64 {
    let (mut differ, mut at) = (0, at);
    while let (Some(x), Some(z)) = (x.get(at), z.get(at)) {
        (differ, at) = (differ | (x ^ z), at + words.max(1));
    }
    differ
}

/// Marks the members in which x and the earlier elements leave x's part short of its size.
fn find_reusable(planes: &Planes<'_>, x: u32, earlier: &[u32], reusable: &mut [u64]) {
    let (shape, words) = (planes.layout.shape, reusable.len());
    let (small, large_parts) = ((shape.k / shape.colors) as usize, shape.k % shape.colors);
    // at_least[j]: x's color is used j times or more.
    let mut at_least = [u64::MAX; 128];
    for (at, reusable) in reusable.iter_mut().enumerate() {
        at_least
            .iter_mut()
            .skip(2)
            .take(small)
            .for_each(|members| *members = 0);
        for &other in earlier {
            let same = !differences(planes.of(x), planes.of(other), at, words);
            (2..small + 2)
                .rev()
                .for_each(|j| at_least[j % 128] |= at_least[(j - 1) % 128] & same);
        }
        // Whether x's color is below `large_parts`, comparing from the lowest bit up.
        let is_large =
            column(planes.of(x), at, words)
                .enumerate()
                .fold(0, |below, (bit, plane)| {
                    if large_parts >> bit & 1 == 1 {
                        below | !plane
                    } else {
                        below & !plane
                    }
                });
        *reusable = !at_least[small % 128] | (is_large & !at_least[(small + 1) % 128]);
    }
}
