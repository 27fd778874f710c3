//! The inner loop of the walk: what choosing one element does to the rows of the others.

use core::array;

use super::walk::Planes;

/// The bits of 512 members.
pub(super) type Block = [u64; 8];

/// The element x that was just chosen.
pub(super) struct Step<'a> {
    color_bits: usize,
    colors: &'a [Block],
    viable: &'a [Block],
    /// For a splitter, the members in which x's color may be used again.
    room: Option<&'a [Block]>,
}

impl<'a> Step<'a> {
    /// x is the last of `chosen`, and `viable` is its row.
    #[inline(always)]
    pub(super) fn new(
        planes: &'a Planes<'_>,
        chosen: &[u32],
        viable: &'a [Block],
        room: &'a mut [Block],
    ) -> Self {
        let (&x, earlier) = chosen.split_last().unwrap_or((&0, &[]));
        let is_splitter = planes.layout.shape.is_splitter();
        if is_splitter {
            find_room(planes, x, earlier, room);
        }
        let color_bits = planes.layout.color_bits() as usize;
        Self {
            color_bits,
            colors: planes.of(x),
            viable,
            room: is_splitter.then_some(room),
        }
    }

    #[inline(always)]
    pub(super) fn count(&self, colors: &[Block], viable: &[Block]) -> u64 {
        let mut counts = [0u64; 8];
        self.for_each_block(colors, viable, |block| {
            counts = array::from_fn(|i| counts[i] + u64::from(block[i].count_ones()));
        });
        counts.iter().sum()
    }

    #[inline(always)]
    pub(super) fn write(&self, colors: &[Block], viable: &[Block], out: &mut [Block]) {
        let mut out = out.iter_mut();
        self.for_each_block(colors, viable, |block| {
            out.next().into_iter().for_each(|slot| *slot = block)
        });
    }

    /// Gives the new row of the element with these colors and this row.
    #[inline(always)]
    fn for_each_block(&self, colors: &[Block], viable: &[Block], take: impl FnMut(Block)) {
        // A constant width lets the compiler keep a block in registers.
        match (self.color_bits, self.room) {
            (2, None) => self.blocks(2, None, colors, viable, take),
            (3, None) => self.blocks(3, None, colors, viable, take),
            (4, None) => self.blocks(4, None, colors, viable, take),
            (bits, room) => self.blocks(bits.max(1), room, colors, viable, take),
        }
    }

    #[inline(always)]
    fn blocks(
        &self,
        bits: usize,
        room: Option<&[Block]>,
        colors: &[Block],
        viable: &[Block],
        mut take: impl FnMut(Block),
    ) {
        let colors = self
            .colors
            .chunks_exact(bits)
            .zip(colors.chunks_exact(bits));
        for (index, ((x, z), (x_viable, z_viable))) in
            colors.zip(self.viable.iter().zip(viable)).enumerate()
        {
            let room = room.and_then(|room| room.get(index)).unwrap_or(&[0; 8]);
            let differ = differences(x, z);
            take(array::from_fn(|i| {
                x_viable[i] & z_viable[i] & (differ[i] | room[i])
            }));
        }
    }
}

#[inline(always)]
fn differences(x: &[Block], z: &[Block]) -> Block {
    x.iter().zip(z).fold([0; 8], |differ, (x, z)| {
        array::from_fn(|i| differ[i] | (x[i] ^ z[i]))
    })
}

/// Marks the members in which x and the earlier elements leave x's part short of its size.
fn find_room(planes: &Planes<'_>, x: u32, earlier: &[u32], room: &mut [Block]) {
    let (shape, bits) = (
        planes.layout.shape,
        (planes.layout.color_bits() as usize).max(1),
    );
    let (small, large_parts) = ((shape.k / shape.colors) as usize, shape.k % shape.colors);
    let block_of = |element: u32, index: usize| {
        planes
            .of(element)
            .chunks_exact(bits)
            .nth(index)
            .unwrap_or_default()
    };
    for (index, room) in room.iter_mut().enumerate() {
        let x_colors = block_of(x, index);
        for (word, room) in room.iter_mut().enumerate() {
            // at_least[j]: x's color is used j times or more.
            let mut at_least = [0u64; 128];
            at_least[..2].fill(u64::MAX);
            for &other in earlier {
                let same = !differences(x_colors, block_of(other, index))[word];
                (2..=small + 1)
                    .rev()
                    .for_each(|j| at_least[j % 128] |= at_least[(j - 1) % 128] & same);
            }
            // Whether x's color is below `large_parts`, comparing from the lowest bit up.
            let is_large = x_colors.iter().enumerate().fold(0, |below, (bit, plane)| {
                if large_parts >> bit & 1 == 1 {
                    below | !plane[word]
                } else {
                    below & !plane[word]
                }
            });
            *room = !at_least[small % 128] | (is_large & !at_least[(small + 1) % 128]);
        }
    }
}
