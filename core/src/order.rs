//! An order of the members that suits a search.

/// Every number below a size once, with neighbors in the order far apart.
///
/// Members with nearby indices are alike: they share a code's point, so a set that one of them
/// misses is often missed by the whole run. A search that stops at its first hit should take them
/// in this order, where position i holds i·stride modulo the size. The stride is the first number
/// from ⌊size·(√5 − 1)/2⌋ up that has no factor in common with the size.
///
/// The order is fixed, so its first members are no random sample.
///
/// ```
/// let order = evenhue::SpreadOrder::new(10);
/// assert!(order.members().eq([0, 7, 4, 1, 8, 5, 2, 9, 6, 3]));
/// assert_eq!(order.member(4), 8);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SpreadOrder {
    size: u64,
    stride: u64,
}

/// 2^64·(√5 − 1)/2.
const GOLDEN_SECTION: u128 = 0x9e37_79b9_7f4a_7c15;

impl SpreadOrder {
    /// The order of a family with `size` members.
    pub fn new(size: u64) -> Self {
        let mut stride = ((u128::from(size) * GOLDEN_SECTION) >> 64) as u64;
        while greatest_common_divisor(stride, size) > 1 {
            stride += 1;
        }
        Self { size, stride }
    }

    /// The number of members.
    pub const fn size(self) -> u64 {
        self.size
    }

    /// The member at a position. Positions past the size start the order again.
    pub fn member(self, mut position: u64) -> u64 {
        // Doubling and adding needs no 128-bit division, which takes firmware much flash.
        let (mut member, mut multiple) = (0, self.stride);
        while position > 0 {
            if position & 1 == 1 {
                member = self.add(member, multiple);
            }
            (position, multiple) = (position >> 1, self.add(multiple, multiple));
        }
        member
    }

    /// Every member, in this order.
    pub fn members(self) -> impl Iterator<Item = u64> + Clone {
        (0..self.size).scan(0, move |next: &mut u64, _| {
            Some(core::mem::replace(next, self.add(*next, self.stride)))
        })
    }

    fn add(self, a: u64, b: u64) -> u64 {
        match a.overflowing_add(b) {
            (sum, false) if sum < self.size => sum,
            (sum, _) => sum.wrapping_sub(self.size),
        }
    }
}

fn greatest_common_divisor(mut a: u64, mut b: u64) -> u64 {
    while let Some(rest) = a.checked_rem(b) {
        (a, b) = (b, rest);
    }
    a
}
