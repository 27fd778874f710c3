//! Covering families of power residues, checked on one set from each projective orbit.
//! See "Arrays" in `docs/proofs.md`.
//!
//! The rows are sorted by the colors that they give ∞ and the next points of a set. The rows of each
//! class must then give every last point all colors. That is tested for all last points at once, on a
//! string that has a bit for each residue and color.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use evenhue::catalog::{Array, Layout};

use super::check::by_every_set;
use super::{Found, Wanted};
use crate::stored::field::PrimeField;
use crate::stored::line::Line;
use crate::stored::symmetry::{Point, Symmetry};

/// The bytes that are gathered in registers.
const CHUNK: usize = 128;
/// Small families need the hits that the orbits leave out, so the verifier gets so many steps.
const PLAIN_STEPS: u64 = 2_000_000_000;
const MOST_PLAIN_PRIME: usize = 60;

/// The arrays of the first prime from the wanted points up that covers, with each point fixed in turn.
pub fn search(wanted: Wanted) -> Vec<Found> {
    let with_fixed = |prime: usize, fixed: usize| {
        let layout = Layout::Residues {
            prime: prime as u32,
            fixed: fixed as u8,
        };
        Found::new(
            Wanted {
                k: wanted.k - fixed,
                points: prime + 1 - fixed,
                ..wanted
            },
            layout,
            [],
        )
    };
    let primes = (wanted.points..0xffff).filter(|&q| PrimeField::new(q).is_some());
    for prime in primes.filter(|q| (q - 1).is_multiple_of(wanted.colors) && wanted.k >= 3) {
        let is_covering = covers(prime, wanted.colors, wanted.k);
        let all = (0..3)
            .filter(|fixed| wanted.k - fixed >= 3)
            .map(|fixed| with_fixed(prime, fixed));
        let found = Vec::from_iter(all.take_while(|found| {
            is_covering || (prime <= MOST_PLAIN_PRIME && holds(&found.array()))
        }));
        if !found.is_empty() {
            return found;
        }
    }
    Vec::new()
}

pub fn holds(array: &Array<'_>) -> bool {
    let Layout::Residues { prime, fixed } = array.layout else {
        return false;
    };
    let is_whole = array.points + u32::from(fixed) == prime + 1;
    // The three arrays of a prime share one check.
    static KNOWN: Mutex<BTreeMap<[usize; 3], bool>> = Mutex::new(BTreeMap::new());
    let key @ [q, v, k] = [
        prime as usize,
        array.colors.into(),
        usize::from(array.k + fixed),
    ];
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    (is_whole && *known.entry(key).or_insert_with(|| covers(q, v, k)))
        || by_every_set(array, PLAIN_STEPS) == Some(true)
}

/// Whether every k points of the projective line take every tuple, up to a turn, without the rows in
/// which one of them is a zero.
pub fn covers(q: usize, v: usize, k: usize) -> bool {
    let Some(field) = PrimeField::new(q).filter(|_| (q - 1).is_multiple_of(v) && k >= 3) else {
        return false;
    };
    let mut rows = Rows::new(&field, v, v.pow(k as u32 - 2));
    if k <= 4 {
        return rows.covers(&[0, 1][..k - 2]);
    }
    let visit = |prefix: &[Point], _: &[Point]| match rows.covers(&prefix[1..]) {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(()),
    };
    Symmetry::Line(Line::new(field, true))
        .list(k, false, visit)
        .is_continue()
}

struct Rows {
    q: usize,
    v: usize,
    /// The logarithms modulo v, twice over.
    classes: Vec<u16>,
    /// Bit v·y + c is set if the residue y has color c. There is a copy for each of 8 shifts.
    strings: Vec<u8>,
    /// Where each row's part of the strings starts.
    starts: Vec<u32>,
    tuples: Vec<u16>,
    by_tuple: Vec<Vec<u32>>,
    /// The bits of the last points that do not count.
    exempt: Vec<u8>,
}

impl Rows {
    fn new(field: &PrimeField, v: usize, tuples: usize) -> Self {
        let q = field.q;
        let classes = Vec::from_iter(field.logarithms.iter().map(|log| (log % v) as u16)).repeat(2);
        let length = (2 * q * v / 8 + 2 * CHUNK).next_multiple_of(CHUNK);
        let mut strings = vec![0; 8 * length];
        for (y, shift) in (1..2 * q)
            .filter(|&y| y != q)
            .flat_map(|y| (0..8).map(move |shift| (y, shift)))
        {
            if let Some(bit) = (v * y + usize::from(classes[y])).checked_sub(shift) {
                strings[shift * length + bit / 8] |= 1 << (bit % 8);
            }
        }
        let mut exempt = vec![0; (q * v).div_ceil(8).next_multiple_of(CHUNK)];
        (q * v..8 * exempt.len()).for_each(|bit| exempt[bit / 8] |= 1 << (bit % 8));
        Self {
            q,
            v,
            classes,
            strings,
            starts: (0..q)
                .map(|b| (v * b % 8 * length + v * b / 8) as u32)
                .collect(),
            tuples: vec![0; q],
            by_tuple: vec![Vec::new(); tuples],
            exempt,
        }
    }

    /// Whether ∞, these points and any other take every tuple.
    fn covers(&mut self, finite: &[Point]) -> bool {
        let (q, v) = (self.q, self.v);
        self.tuples.fill(0);
        for &x in finite {
            for (tuple, class) in self.tuples.iter_mut().zip(&self.classes[usize::from(x)..]) {
                *tuple = tuple.wrapping_mul(v as u16).wrapping_add(*class);
            }
        }
        finite
            .iter()
            .for_each(|&x| self.tuples[(q - usize::from(x)) % q] = u16::MAX);
        self.by_tuple.iter_mut().for_each(Vec::clear);
        for (&tuple, &start) in self.tuples.iter().zip(&self.starts) {
            if let Some(rows) = self.by_tuple.get_mut(usize::from(tuple)) {
                rows.push(start);
            }
        }
        let mut exempt = self.exempt.clone();
        for bit in finite
            .iter()
            .flat_map(|&x| v * usize::from(x)..v * usize::from(x + 1))
        {
            exempt[bit / 8] |= 1 << (bit % 8);
        }
        // The least of a set's other points is no greater than its last.
        let least = finite.get(3).map_or(0, |&x| v * usize::from(x) / 8 / CHUNK);
        let mut chunks = exempt.as_chunks::<CHUNK>().0.iter().enumerate().skip(least);
        chunks.all(|(at, exempt)| {
            self.by_tuple
                .iter()
                .all(|rows| self.fills(rows, at * CHUNK, *exempt))
        })
    }

    #[inline(always)]
    fn fills(&self, rows: &[u32], offset: usize, mut seen: [u8; CHUNK]) -> bool {
        // About so many rows are needed, and a test after each would be mispredicted.
        let (mut rest, mut count) = (rows, 9 * self.v - 5);
        while !rest.is_empty() {
            let (now, later) = rest.split_at(count.min(rest.len()));
            for &start in now {
                let bytes = &self.strings[start as usize + offset..][..CHUNK];
                (0..CHUNK).for_each(|at| seen[at] |= bytes[at]);
            }
            if seen.iter().fold(u8::MAX, |all, byte| all & byte) == u8::MAX {
                return true;
            }
            (rest, count) = (later, self.v);
        }
        false
    }
}
