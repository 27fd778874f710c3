//! The index tables that keep all arithmetic on color sets out of the inner loops.
//!
//! A row is indexed by sets of all ℓ colors, and a value by sets of the ℓ − 1 colors that are not
//! its vertex's own. Rows can so be added whoever they belong to, and values multiplied.

use super::layout::{Lanes, Layout};
use super::program::{Op, Step};
use crate::math::color_sets::{binomial, bits, close_gap, open_gap, palette, rank, subsets};

/// With [`Lanes::Colorings`] a color c is held as 4c, the place of its counter among nibbles.
pub(super) const KEY_STEP: u32 = 4;

pub(super) fn write_indices(layout: &Layout, indices: &mut [u32]) {
    let mut free = indices.iter_mut();
    let mut write = |index| {
        if let Some(entry) = free.next() {
            *entry = index;
        }
    };
    for &step in &layout.program.steps {
        match (step.op, layout.lanes) {
            (Op::One, _) => {}
            (Op::Product { left, .. } | Op::Total { left, .. }, _) => {
                let left = layout.program.size(left);
                splits(layout.colors - 1, step.size.into(), left, &mut write);
            }
            (_, Lanes::Sets) => places(layout, step, &mut write),
            (_, Lanes::Colorings) => choices(layout.colors, step, &mut write),
        }
    }
}

/// For each set, each way to split it: the two parts' ranks, in the low and the high half.
fn splits(colors: usize, size: usize, left: usize, write: &mut dyn FnMut(u32)) {
    for set in subsets(palette(colors), size) {
        for part in subsets(set, left) {
            write(rank(part) | rank(set ^ part) << 16);
        }
    }
}

/// For each own color and each entry of a row, its place in the value: the spare one if none.
fn places(layout: &Layout, step: Step, write: &mut dyn FnMut(u32)) {
    let (colors, size) = (layout.colors, usize::from(step.size));
    let with_own = matches!(step.op, Op::Recall { .. } | Op::Store { .. });
    let row_size = size + usize::from(with_own);
    let spare = binomial(colors - 1, size) as u32;
    for own in 0..colors {
        let mut sets = subsets(palette(colors), row_size);
        for _ in 0..layout.width(row_size) * layout.format.lanes() {
            let set = sets.next().filter(|set| (set >> own & 1 == 1) == with_own);
            write(set.map_or(spare, |set| rank(close_gap(set, own))));
        }
    }
}

/// For each entry made, the (color, source) pairs among which each lane's own color chooses.
fn choices(colors: usize, step: Step, write: &mut dyn FnMut(u32)) {
    let size = usize::from(step.size);
    let mut pair = |color: usize, source: u32| {
        write(color as u32 * KEY_STEP);
        write(rank(source));
    };
    match step.op {
        Op::Store { .. } => {
            for set in subsets(palette(colors), size + 1) {
                bits(set as u16).for_each(|own| pair(own, close_gap(set, own)));
            }
        }
        Op::Recall { .. } => {
            for set in subsets(palette(colors - 1), size) {
                (0..colors).for_each(|own| pair(own, open_gap(set, own) | 1 << own));
            }
        }
        // A sum's source changes only where the own color passes one of the set's. The first
        // pair is the default, and each later one holds for own colors above its color.
        _ => {
            for set in subsets(palette(colors - 1), size) {
                pair(0, open_gap(set, 0));
                bits(set as u16).for_each(|color| pair(color, open_gap(set, color + 1)));
            }
        }
    }
}
