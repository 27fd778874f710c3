//! Expressions that count homomorphisms.
//!
//! Some vertices of the shape are *pinned* to one image each, in numbered slots. Slot 0 holds the
//! root. A node's value depends on the pins, and is a number or a vector with an entry for each
//! vertex of the graph.

use alloc::vec::Vec;

/// A node's position in its list.
pub(super) type Id = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Node {
    /// 1 at each vertex, or at each that has the label.
    Everywhere(Option<u32>),
    /// 1 at the vertex that is pinned in the slot.
    Pin(usize),
    /// Each entry, added to the neighbors to which its vertex has the arcs of `link`.
    Spread { from: Id, link: u8 },
    /// The product of `mask` and a `Spread`, which need only be known where the mask is not 0.
    Masked { mask: Id, spread: Id },
    /// The product of two vectors, entry by entry.
    Product(Id, Id),
    /// 1 where the vector is not 0.
    Support(Id),
    /// Each entry of `domain`, times what `number` is with that entry's vertex pinned in `slot`.
    Each { slot: usize, domain: Id, number: Id },
    /// The sum of a vector's entries.
    Total(Id),
    /// The product of two numbers.
    Times(Id, Id),
    /// A number that depends on one slot alone, and is kept for each vertex.
    Kept { slot: usize, number: Id },
}

impl Node {
    /// The same node with each operand replaced.
    pub(super) fn map(mut self, mut replace: impl FnMut(Id) -> Id) -> Self {
        match &mut self {
            Self::Everywhere(_) | Self::Pin(_) => {}
            Self::Spread { from: only, .. }
            | Self::Support(only)
            | Self::Total(only)
            | Self::Kept { number: only, .. } => *only = replace(*only),
            Self::Masked { mask: a, spread: b }
            | Self::Product(a, b)
            | Self::Times(a, b)
            | Self::Each {
                domain: a,
                number: b,
                ..
            } => (*a, *b) = (replace(*a), replace(*b)),
        }
        self
    }

    /// Numbers that tell it from every other node.
    pub(super) fn words(&self) -> [u64; 4] {
        let words = match *self {
            Self::Everywhere(label) => [0, label.is_some().into(), label.unwrap_or(0) as usize, 0],
            Self::Pin(slot) => [1, slot, 0, 0],
            Self::Spread { from, link } => [2, from, link.into(), 0],
            Self::Masked { mask, spread } => [3, mask, spread, 0],
            Self::Product(a, b) => [4, a, b, 0],
            Self::Support(vector) => [5, vector, 0, 0],
            Self::Each {
                slot,
                domain,
                number,
            } => [6, slot, domain, number],
            Self::Total(vector) => [7, vector, 0, 0],
            Self::Times(a, b) => [8, a, b, 0],
            Self::Kept { slot, number } => [9, slot, number, 0],
        };
        words.map(|word| word as u64)
    }

    /// Whether its value takes memory for each vertex of the graph.
    pub(super) fn has_table(&self) -> bool {
        !matches!(self, Self::Total(_) | Self::Times(..))
    }
}

/// Some terms, whose common parts are evaluated once.
#[derive(Default)]
pub(super) struct Program {
    pub(super) nodes: Vec<Node>,
    /// For each node, one more than the last slot that it depends on; 0 if there is none.
    pub(super) depths: Vec<usize>,
    /// Pairs of a term and the node that counts its homomorphisms at the root.
    pub(super) outputs: Vec<(usize, Id)>,
}

impl Program {
    pub(super) fn tables(&self) -> usize {
        self.nodes.iter().filter(|node| node.has_table()).count()
    }
}
