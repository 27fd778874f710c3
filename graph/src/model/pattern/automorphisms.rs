//! The order of a pattern's automorphism group, without listing the group.
//!
//! By the orbit-stabilizer theorem, the order is the product, over v, of the number of places
//! that v can go while the vertices before it stay fixed. Each place needs only one witness, and
//! color refinement keeps the search for it short.

mod orbits;

use super::{MAX, Pattern, bits};

/// A hash of each vertex's surroundings. An automorphism keeps marks, so they can only prune: a
/// collision costs time and never changes the count.
type Marks = [u16; MAX];

pub(super) fn count(pattern: &Pattern) -> u64 {
    let k = pattern.vertex_count();
    let mut order = 1;
    let (mut image, marks) = ([0; MAX], refine(pattern, 0..0));
    for v in 0..k {
        let places = (v..k).filter(|&place| {
            image[v] = place as u8;
            marks[place] == marks[v] && extends(pattern, &mut image, v)
        });
        order *= places.count() as u64;
        image[v] = v as u8;
    }
    order
}

/// Whether some automorphism agrees with `image` up to `last`, given that the vertices before
/// `last` are consistent with each other.
fn extends(pattern: &Pattern, image: &mut [u8; MAX], last: usize) -> bool {
    let place = usize::from(image[last % MAX]);
    let consistent = image.iter().take(last).enumerate().all(|(v, &other)| {
        let other = usize::from(other);
        other != place
            && pattern.has_arc(v, last) == pattern.has_arc(other, place)
            && pattern.has_arc(last, v) == pattern.has_arc(place, other)
            && pattern.code(v, last) == pattern.code(other, place)
            && pattern.code(last, v) == pattern.code(place, other)
    });
    if !consistent || pattern.label(last) != pattern.label(place) {
        return false;
    }
    if pattern.successors(last).count_ones() != pattern.successors(place).count_ones() {
        return false;
    }
    // Most witnesses are the identity or an exchange of two vertices, which need no search.
    let mut earlier = image.iter().take(last).enumerate();
    if earlier.all(|(v, &other)| usize::from(other) == v) && are_twins(pattern, last, place) {
        return true;
    }
    let next = last + 1;
    next >= pattern.vertex_count()
        || bits(candidates(pattern, image, next)).any(|place| {
            image[next] = place as u8;
            extends(pattern, image, next)
        })
}

/// Whether exchanging `u` and `v` keeps every arc, and every condition on a pair.
fn are_twins(pattern: &Pattern, u: usize, v: usize) -> bool {
    let differences = (pattern.successors(u) ^ pattern.successors(v))
        | (pattern.predecessors(u) ^ pattern.predecessors(v));
    let keeps_codes = |w: usize| {
        let image = if w == u {
            v
        } else if w == v {
            u
        } else {
            w
        };
        pattern.code(u, w) == pattern.code(v, image) && pattern.code(w, u) == pattern.code(image, v)
    };
    differences & !(1 << u | 1 << v) == 0
        && pattern.has_arc(u, v) == pattern.has_arc(v, u)
        && (!pattern.has_pair_tests() || (0..pattern.vertex_count()).all(keeps_codes))
}

/// The places that look to the images of the earlier vertices as `next` looks to those vertices.
fn candidates(pattern: &Pattern, image: &[u8; MAX], next: usize) -> u16 {
    let here = refine(pattern, 0..next);
    let there = refine(pattern, image.iter().take(next).map(|&v| v.into()));
    let places = (0..pattern.vertex_count()).filter(|&place| there[place] == here[next % MAX]);
    let places = places.fold(0, |set, place| set | 1 << place);
    let checksum = |marks: Marks| marks.iter().map(|&mark| u32::from(mark)).sum::<u32>();
    if checksum(here) == checksum(there) {
        places
    } else {
        0
    }
}

/// Gives the `pinned` vertices marks of their own, and lets the marks spread along the arcs.
fn refine(pattern: &Pattern, pinned: impl Iterator<Item = usize>) -> Marks {
    let k = pattern.vertex_count();
    let mut marks: Marks = core::array::from_fn(|v| mix(pattern.label(v).unwrap_or(0)));
    for (rank, v) in (1..).zip(pinned) {
        marks[v % MAX] = mix(rank << 24);
    }
    let mut heads = pattern.successors;
    for from in (0..k).filter(|&from| pattern.pair_codes[from] != 0) {
        (0..k).for_each(|to| heads[from] |= u16::from(pattern.code(from, to) != 0) << to);
    }
    for _ in 0..k {
        let mut spread = marks.map(|mark| mix(mark.into()));
        for from in 0..k {
            for to in bits(heads[from]) {
                let kind = u32::from(pattern.code(from, to)) << 19
                    | u32::from(!pattern.has_arc(from, to)) << 18;
                let seen =
                    |side: u32, other: usize| mix(kind | side << 16 | u32::from(marks[other]));
                spread[from] = spread[from].wrapping_add(seen(1, to));
                spread[to] = spread[to].wrapping_add(seen(2, from));
            }
        }
        marks = spread;
    }
    marks
}

fn mix(value: u32) -> u16 {
    const GOLDEN_RATIO: u32 = 0x9e37_79b9;
    let value = value.wrapping_add(1).wrapping_mul(GOLDEN_RATIO);
    ((value ^ value >> 15).wrapping_mul(GOLDEN_RATIO) >> 16) as u16
}
