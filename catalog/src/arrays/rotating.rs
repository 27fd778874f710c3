//! Perfect families with spare colors that are closed under the affine maps of a prime field.
//! They are the `perfect-rotating` entries of the catalog, with any number of colors.

use std::ops::ControlFlow;

use evenhue::catalog::{Array, Layout};

use super::{Found, Wanted, members};
use crate::stored::field::PrimeField;
use crate::stored::line::Line;
use crate::stored::random::Random;
use crate::stored::symmetry::{Point, Symmetry};

/// The rows that are drawn for each number of rows.
const TRIALS: usize = 6;
const MOST_ROWS: usize = 20;

type Block = [u64; 4];

/// `period` logarithms add 1 to a row's color. Rows are added until a draw is perfect.
pub fn search(
    wanted: Wanted,
    period: usize,
    first_rows: usize,
    random: &mut Random,
) -> Option<Found> {
    let (q, colors) = (wanted.points, wanted.colors);
    let field =
        PrimeField::new(q).filter(|_| period > 0 && (q - 1).is_multiple_of(colors * period))?;
    let layout = Layout::Orbits {
        cycle: q as u16,
        multipliers: period as u16,
        generator: field.generator() as u16,
        turns: 0,
    };
    let mut draw = |rows: usize| {
        let row = |_| {
            let offsets = Vec::from_iter((0..period).map(|_| random.below(colors)));
            let color = move |log: &usize| ((offsets[log % period] + log / period) % colors) as u8;
            field.logarithms.iter().map(color)
        };
        Found::new(wanted, layout, (0..rows).flat_map(row))
    };
    // With a period of 1, all draws are alike.
    let draws = if period == 1 { 1 } else { MOST_ROWS * TRIALS };
    let sizes = (0..draws)
        .map(|draw| first_rows + draw / TRIALS)
        .filter(|_| wanted.k >= 4);
    sizes.map(&mut draw).find(|found| holds(&found.array()))
}

/// Counts no hit of a set that holds the zero of a member's shift.
pub fn holds(array: &Array<'_>) -> bool {
    let (q, members) = (array.points as usize, members(array));
    let Some(field) = PrimeField::new(q).filter(|field| is_rotating(array, field)) else {
        return false;
    };
    // By block of members and two points, the members that keep them apart.
    let mut apart = vec![[0u64; 4]; members.len().div_ceil(256) * q * q];
    for (index, colors) in members.iter().enumerate() {
        let zero = (q - index % q) % q;
        for (x, pairs) in apart[index / 256 * q * q..]
            .chunks_mut(q)
            .take(q)
            .enumerate()
        {
            for (y, block) in pairs.iter_mut().enumerate() {
                let is_apart = colors[x] != colors[y] && x != zero && y != zero;
                block[index / 64 % 4] |= u64::from(is_apart) << (index % 64);
            }
        }
    }
    let with = |pairs: &[Block], viable: Block, earlier: &[Point], z: Point| {
        let pairs = &pairs[usize::from(z) * q..][..q];
        let both = |viable: Block, &x: &Point| {
            std::array::from_fn(|word| viable[word] & pairs[usize::from(x)][word])
        };
        earlier.iter().fold(viable, both)
    };
    // Each block keeps the members that are viable for each start of the last prefix that it saw.
    let mut known = vec![([Point::MAX; 12], [[u64::MAX; 4]; 13]); apart.len() / (q * q)];
    let mut left = Vec::new();
    let visit = |prefix: &[Point], lasts: &[Point]| {
        left.extend_from_slice(lasts);
        for (pairs, (previous, viable)) in apart.chunks_exact(q * q).zip(&mut known) {
            let shared = prefix
                .iter()
                .zip(&*previous)
                .take_while(|(x, y)| x == y)
                .count();
            for at in shared..prefix.len() {
                (previous[at], viable[at + 1]) = (
                    prefix[at],
                    with(pairs, viable[at], &prefix[..at], prefix[at]),
                );
            }
            left.retain(|&z| with(pairs, viable[prefix.len()], prefix, z) == [0; 4]);
            if left.is_empty() {
                return ControlFlow::Continue(());
            }
        }
        ControlFlow::Break(())
    };
    Symmetry::Line(Line::new(field, false))
        .list(array.k.into(), false, visit)
        .is_continue()
}

fn is_rotating(array: &Array<'_>, field: &PrimeField) -> bool {
    let Layout::Orbits {
        cycle,
        multipliers,
        generator,
        ..
    } = array.layout
    else {
        return false;
    };
    let turn = field.powers[usize::from(multipliers) % (field.q - 1)];
    let rotates = |row: &[u8]| {
        (1..field.q).all(|y| row[y * turn % field.q] - b'0' == (row[y] - b'0' + 1) % array.colors)
    };
    [cycle, generator].map(usize::from) == [field.q, field.generator()]
        && array.digits.chunks(field.q).all(rotates)
}
