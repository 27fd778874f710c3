//! Bounds the hits of the power residues with five colors, on far more points than a walk over the
//! affine orbits could take.
//!
//! A Möbius map permutes the members too, but adds a constant, its *twist*, to each point's colors.
//! So it is enough to take one set from each projective orbit, count the members by the colors that
//! they give it, and try all 5⁴ twists. See "Power residues" in `docs/proofs.md`.

use std::ops::ControlFlow;

use super::field::PrimeField;
use super::line::Line;
use super::symmetry::{Point, Symmetry};

pub const K: usize = 5;
/// The class of 0, beside the five others.
const ZERO: u16 = 5;
/// The ways to color 0, 1 and s. One more cell takes the members that meet a zero there.
const CELLS: usize = 125;
/// The sets whose twists are tried side by side.
const LANES: usize = 16;

type Counts = [[u16; LANES]; CELLS * K];

/// Bounds on the hits of x ↦ log(x + b) mod 5 in which no x + b is 0. 5 divides q − 1.
pub fn hits(field: PrimeField) -> (u32, u32) {
    let q = field.q;
    let mut classes: Vec<u16> = field
        .logarithms
        .iter()
        .map(|log| (log % K) as u16)
        .collect();
    classes[0] = ZERO;
    classes.extend_from_within(..);
    let classes_of = |x: Point| &classes[usize::from(x)..][..q];
    let (patterns, mut low, mut high) = (hit_patterns(), u16::MAX, 0);
    let symmetry = Symmetry::Line(Line::new(field, true));
    let _ = symmetry.list(K, true, |anchor: &[Point], lasts: &[Point]| {
        let cell = |b: usize| {
            let three = [1, 2, 3].map(|at| classes_of(anchor[at])[b]);
            match three.contains(&ZERO) {
                true => CELLS as u16,
                false => three.iter().fold(0, |cell, class| cell * 5 + class),
            }
        };
        let cells: Vec<u16> = (0..q).map(cell).collect();
        for some in lasts.chunks(LANES) {
            let mut counts: Counts = [[0; LANES]; CELLS * K];
            for (pair, two) in some.chunks(2).enumerate() {
                let two = [two[0], two[two.len() - 1]].map(classes_of);
                count_two(&cells, two, 2 * pair, &mut counts);
            }
            for patterns in &patterns {
                let mut hits = [0; LANES];
                for &pattern in patterns {
                    (hits.iter_mut().zip(&counts[pattern])).for_each(|(sum, count)| *sum += count);
                }
                for &hits in &hits[..some.len()] {
                    (low, high) = (low.min(hits), high.max(hits));
                }
            }
        }
        ControlFlow::Continue(())
    });
    (low.into(), high.into())
}

/// Counts the members by their colors of two sets at once, which halves the scattered writes.
fn count_two(cells: &[u16], [first, second]: [&[u16]; 2], lane: usize, counts: &mut Counts) {
    let (mut joint, mut keys) = ([0u16; 8192], [0u16; 512]);
    for ((cells, first), second) in cells
        .chunks(512)
        .zip(first.chunks(512))
        .zip(second.chunks(512))
    {
        for (key, ((cell, first), second)) in
            keys.iter_mut().zip(cells.iter().zip(first).zip(second))
        {
            *key = cell
                .wrapping_mul(36)
                .wrapping_add(first.wrapping_mul(6).wrapping_add(*second))
                % 8192;
        }
        for &key in &keys[..cells.len()] {
            let count = &mut joint[usize::from(key % 8192)];
            *count = count.wrapping_add(1);
        }
    }
    for (counts, joint) in counts.chunks_exact_mut(K).zip(joint.as_chunks::<36>().0) {
        for (class, counts) in counts.iter_mut().enumerate() {
            counts[lane] = (0..6).map(|other| joint[6 * class + other]).sum();
            counts[lane + 1] = (0..6).map(|other| joint[6 * other + class]).sum();
        }
    }
}

/// For each twist of the four finite points, the 24 colorings that it makes hits. ∞ has color 0.
fn hit_patterns() -> Vec<Vec<usize>> {
    let is_hit = |pattern: usize, twist: usize| {
        let colors = [1, 5, 25, 125].map(|place| (pattern / place + twist / place) % K);
        (1..K).all(|color| colors.contains(&color))
    };
    let all = || 0..CELLS * K;
    (all().map(|twist| all().filter(|&pattern| is_hit(pattern, twist)).collect())).collect()
}
