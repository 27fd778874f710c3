//! Vectors with an entry for each vertex, whose operations visit only the entries that are not 0.

use alloc::{vec, vec::Vec};
use core::ops::{Add, Mul};

use crate::methods::formula::ranked::Rows;

/// An integer that planning has found wide enough for every entry.
pub(super) trait Number:
    Copy + Default + Eq + Add<Output = Self> + Mul<Output = Self> + From<bool> + Into<u128>
{
}

impl Number for u64 {}
impl Number for u128 {}

#[derive(Default)]
pub(super) struct Vector<N> {
    values: Vec<N>,
    /// The first `len` are the vertices whose entries are not 0. There is one place to spare.
    vertices: Vec<u32>,
    len: usize,
}

impl<N: Number> Vector<N> {
    /// Makes it `n` zeros.
    pub(super) fn reset(&mut self, n: usize) {
        if self.values.len() != n {
            (self.values, self.vertices) = (vec![N::default(); n], vec![0; n + 1]);
        } else if self.len > n / 4 {
            self.values.fill(N::default());
        } else {
            for &v in &self.vertices[..self.len] {
                self.values[v as usize] = N::default();
            }
        }
        self.len = 0;
    }

    pub(super) fn support(&self) -> &[u32] {
        &self.vertices[..self.len]
    }

    #[inline]
    pub(super) fn get(&self, v: u32) -> N {
        self.values[v as usize]
    }

    /// Sets an entry that is 0.
    #[inline]
    pub(super) fn set(&mut self, v: u32, value: N) {
        (self.values[v as usize], self.vertices[self.len]) = (value, v);
        self.len += usize::from(value != N::default());
    }

    #[inline]
    pub(super) fn sum_at(&self, vertices: &[u32]) -> N {
        (vertices.iter()).fold(N::default(), |sum, &v| sum + self.get(v))
    }

    /// Adds each entry of `from` to the vertices in its row. The rows have `volume` entries in all.
    pub(super) fn spread(&mut self, from: &Self, rows: &Rows, volume: usize) {
        let (values, vertices) = (&mut self.values[..], &mut self.vertices[..]);
        let mut len = 0;
        // Where entries are hit many times, one scan finds the support sooner.
        if volume > 2 * values.len() {
            for &v in from.support() {
                let amount = from.get(v);
                for &u in rows.row(v) {
                    values[u as usize] = values[u as usize] + amount;
                }
            }
            for (v, &value) in (0..).zip(&*values) {
                vertices[len] = v;
                len += usize::from(value != N::default());
            }
        } else {
            for &v in from.support() {
                let amount = from.get(v);
                for &u in rows.row(v) {
                    let before = values[u as usize];
                    (values[u as usize], vertices[len]) = (before + amount, u);
                    len += usize::from(before == N::default());
                }
            }
        }
        self.len = len;
    }

    pub(super) fn multiply(&mut self, a: &Self, b: &Self) {
        let sparser = if a.len <= b.len { a } else { b };
        for &v in sparser.support() {
            self.set(v, a.get(v) * b.get(v));
        }
    }
}
