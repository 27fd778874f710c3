//! Perfect families for k = 3 on v² points, from two orthogonal Latin squares.
//!
//! Any two points agree in at most one of the four rows, so some row hits each triple. For odd v the
//! rows are lines modulo v. For even v the points are a few *starters*, each under all shifts of the
//! colors modulo v − 1, which keep the color v − 1. Any two rows must differ by each residue in one
//! starter, and the starters are found as such an exact cover.

use evenhue::catalog::Layout;

use super::{Found, Wanted};
use crate::stored::random::Random;

const PAIRS: [(usize, usize); 6] = [(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)];
/// A backtracking search starts afresh after so many starters.
const STARTERS_TRIED: u32 = 2_000;

type Starter = [usize; 4];

pub fn search(wanted: Wanted, random: &mut Random) -> Option<Found> {
    let (v, modulus) = (wanted.colors, wanted.colors - 1);
    if (wanted.k, wanted.points) != (3, v * v) {
        return None;
    } else if v % 2 == 1 {
        let row =
            |(a, b): (usize, usize)| (0..v * v).map(move |x| ((a * (x / v) + b * x) % v) as u8);
        return Some(Found::new(
            wanted,
            Layout::Rows,
            [(1, 0), (0, 1), (1, 1), (2, 1)].into_iter().flat_map(row),
        ));
    }
    let mut attempt = |_| {
        let (mut starters, mut used) = (Vec::new(), [0; 6]);
        // Each row has the kept color in one starter.
        for kept in 0..4 {
            let draw = |_| {
                std::array::from_fn(|row| {
                    if row == kept {
                        modulus
                    } else {
                        random.below(modulus)
                    }
                })
            };
            let (starter, more) = (0..100)
                .map(draw)
                .find_map(|starter| Some((starter, add(starter, used, modulus)?)))?;
            used = more;
            starters.push(starter);
        }
        complete(&mut starters, used, modulus, &mut { STARTERS_TRIED }).then_some(starters)
    };
    let starters = (0..wanted.effort / 10_000).find_map(&mut attempt)?;
    let shifted = |color: usize, shift: usize| {
        if color == modulus {
            color
        } else {
            (color + shift) % modulus
        }
    };
    let row = |row: usize| {
        let colors = starters
            .iter()
            .flat_map(move |starter| (0..modulus).map(move |shift| shifted(starter[row], shift)));
        colors.chain([modulus]).map(|color| color as u8)
    };
    Some(Found::new(wanted, Layout::Rows, (0..4).flat_map(row)))
}

/// The differences that each pair of rows has used, with this starter's, unless one is repeated.
fn add(starter: Starter, mut used: [u64; 6], modulus: usize) -> Option<[u64; 6]> {
    for (used, (one, two)) in used.iter_mut().zip(PAIRS) {
        if starter[one] != modulus && starter[two] != modulus {
            let difference = 1 << ((starter[two] + modulus - starter[one]) % modulus);
            *used = (*used & difference == 0).then_some(*used | difference)?;
        }
    }
    Some(used)
}

fn complete(starters: &mut Vec<Starter>, used: [u64; 6], modulus: usize, tries: &mut u32) -> bool {
    let unused =
        |pair: usize| (0..modulus).filter(move |difference| used[pair] >> difference & 1 == 0);
    let Some(second) = unused(0).next() else {
        return true;
    };
    for starter in
        unused(1).flat_map(|third| unused(2).map(move |fourth| [0, second, third, fourth]))
    {
        if let Some(used) = add(starter, used, modulus).filter(|_| *tries > 0) {
            *tries -= 1;
            starters.push(starter);
            if complete(starters, used, modulus, tries) {
                return true;
            }
            starters.pop();
        }
    }
    false
}
