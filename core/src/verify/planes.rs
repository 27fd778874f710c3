//! The colors of many members, one bit for each member, and the memory that a walk needs.

use crate::Shape;
use crate::instructions::InstructionSet;

/// The bits of 512 members. Rows are whole blocks, so that vector loads are aligned.
pub type Block = [u64; 8];

/// The sizes of the rows of a walk.
#[derive(Clone, Copy, Debug)]
pub struct Layout {
    pub(super) shape: Shape,
    pub(super) members: u64,
    pub(super) elements: u32,
}

impl Layout {
    /// For `members` colorings of `elements` elements.
    pub fn new(shape: Shape, members: u64, elements: u32) -> Self {
        Self {
            shape,
            members,
            elements,
        }
    }

    #[inline]
    pub(super) fn blocks(self) -> u64 {
        self.members.div_ceil(512).max(1)
    }

    #[inline]
    pub(super) fn color_bits(self) -> u64 {
        u64::from(u32::BITS - (self.shape.colors() - 1).leading_zeros()).max(1)
    }

    fn plane_blocks(self) -> u64 {
        self.blocks()
            .saturating_mul(self.color_bits() * u64::from(self.elements))
    }

    /// One depth has a list of elements, a row for each, and a row of the members in which
    /// a color may be used again.
    #[inline]
    pub(super) fn depth_blocks(self) -> u64 {
        let elements = u64::from(self.elements);
        self.blocks()
            .saturating_mul(elements + 1)
            .saturating_add(elements.div_ceil(8))
    }

    pub(super) fn thread_blocks(self) -> u64 {
        self.depth_blocks()
            .saturating_mul(u64::from(self.shape.k - 1).max(1))
    }

    /// The length of the workspace, with a block to spare for alignment.
    pub fn words(self, threads: u32) -> u64 {
        let scratch = self.thread_blocks().saturating_mul(threads.into());
        scratch
            .saturating_add(self.plane_blocks())
            .saturating_add(1)
            .saturating_mul(8)
    }

    /// Splits a workspace into the planes and the threads' scratch.
    pub fn carve(self, workspace: &mut [u64]) -> Option<(Planes<'_>, &mut [Block])> {
        let misaligned = workspace.as_ptr().addr().wrapping_neg() % 64 / 8;
        let blocks = workspace.get_mut(misaligned..)?.as_chunks_mut().0;
        let (bits, scratch) = blocks.split_at_mut_checked(self.plane_blocks().try_into().ok()?)?;
        (scratch.len() as u64 >= self.thread_blocks()).then_some((
            Planes {
                layout: self,
                instructions: InstructionSet::detect(),
                bits,
            },
            scratch,
        ))
    }
}

/// For each element, a row for each bit of its color.
pub struct Planes<'a> {
    pub(super) layout: Layout,
    pub(super) instructions: InstructionSet,
    bits: &'a mut [Block],
}

impl Planes<'_> {
    /// Makes every color 0.
    pub fn clear(&mut self) {
        self.bits.fill([0; 8]);
    }

    /// Records one color, after [`clear`](Self::clear).
    #[inline]
    pub fn set(&mut self, element: usize, member: u64, color: u32) {
        let (bits, blocks) = (
            self.layout.color_bits() as usize,
            self.layout.blocks() as usize,
        );
        for bit in 0..bits {
            if let Some(block) = self
                .bits
                .get_mut((element * bits + bit) * blocks + (member / 512) as usize)
            {
                block[(member / 64 % 8) as usize] |= u64::from(color >> bit & 1) << (member % 64);
            }
        }
    }

    #[inline(always)]
    pub(super) fn of(&self, element: u32) -> &[u64] {
        let length = (self.layout.blocks() * self.layout.color_bits()) as usize;
        let rows = self
            .bits
            .get(element as usize * length..)
            .and_then(|rest| rest.get(..length));
        rows.unwrap_or_default().as_flattened()
    }
}
