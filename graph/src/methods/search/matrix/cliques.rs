//! Counts the cliques of one size in a set, by pivots as Jain and Seshadhri do.
//!
//! A clique either holds a vertex that the *pivot* is not joined to, or is a clique of the pivot's
//! neighbors with or without the pivot. Only the first kind needs branches. Pivots are set aside,
//! and in the end a clique of j vertices is filled up from p pivots in C(p, size − j) ways.
//!
//! With the rows inverted, the same counts sets without edges.

use super::bit_matrix::Set;
use super::classes::Demand;
use super::descent::{Descent, SET_WORK, columns, indices, row_masks};
use crate::math::simd::Simd;
use crate::prepare::order::MAX;

/// A set of this few members is copied to a matrix whose rows are single integers.
const SMALL: usize = u128::BITS as usize;

/// What a row of that matrix takes to read, in words.
const SMALL_ROW_WORK: u64 = 4;

type SmallRows = [u128; SMALL];

/// The pivots that have been set aside.
#[derive(Clone, Copy)]
struct Pivots {
    len: usize,
    /// The ways to choose each number of them.
    ways: [u128; MAX + 1],
}

impl Pivots {
    /// Adds one. No more than `size` will be chosen.
    #[inline(always)]
    fn push(&mut self, size: usize) {
        self.len += 1;
        for chosen in (1..=size.min(self.len)).rev() {
            self.ways[chosen] = self.ways[chosen].saturating_add(self.ways[chosen - 1]);
        }
    }

    /// The cliques of `size`, given those of 0, 1, 2 and 3 vertices without a pivot.
    #[inline(always)]
    fn fill_up(&self, size: usize, cliques: [u64; 4]) -> u128 {
        let mut total = 0u128;
        for (ways, cliques) in self.ways[..=size].iter().rev().zip(cliques) {
            total = total.saturating_add(ways.saturating_mul(cliques.into()));
        }
        total
    }
}

impl Descent<'_, '_> {
    /// The subsets of `size` in which any two members meet `demand`. The graph must be undirected.
    #[inline(always)]
    pub(super) fn count_cliques<S: Simd>(
        &mut self,
        simd: S,
        set: Set,
        demand: Demand,
        size: usize,
        top: usize,
    ) -> u128 {
        if size == 2 {
            return self.edges_and_pivot(set, demand).0.into();
        }
        let mut ways = [0; MAX + 1];
        ways[0] = 1;
        self.wide_cliques(simd, (set, demand), size, Pivots { len: 0, ways }, top)
    }

    fn wide_cliques<S: Simd>(
        &mut self,
        simd: S,
        (set, demand): (Set, Demand),
        size: usize,
        mut pivots: Pivots,
        top: usize,
    ) -> u128 {
        simd.call(
            #[inline(always)]
            || {
                let (mut set, next) = (self.copy(set, top), top + self.matrix.width);
                let (mut branches, mut total) = (self.branches(set.size), 0u128);
                let flip = row_masks(demand, 0).0;
                while set.size as usize + pivots.len >= size && self.may_go_on() {
                    if indices(set).len() <= SMALL / 64 || set.size as usize <= SMALL && size > 3 {
                        let (rows, all) = self.small_matrix(set, flip);
                        return total
                            .saturating_add(self.small_cliques(simd, &rows, all, size, &pivots));
                    } else if size == 3 {
                        let cliques = self.smallest_wide_cliques(set, demand, next);
                        return total.saturating_add(pivots.fill_up(size, cliques));
                    }
                    let pivot = self.edges_and_pivot(set, demand).1;
                    self.remove(&mut set, pivot);
                    for index in indices(set) {
                        let joined = self.matrix.row(0, pivot)[index] ^ flip;
                        for v in columns(index, self.word(set, index) & !joined) {
                            self.remove(&mut set, v);
                            if branches.follows_next() {
                                let ways = self.follow(
                                    &branches,
                                    #[inline(always)]
                                    |descent| {
                                        let rest = (descent.narrow(set, demand, v, next), demand);
                                        let top = next + descent.matrix.width;
                                        descent.wide_cliques(simd, rest, size - 1, pivots, top)
                                    },
                                );
                                total = total.saturating_add(ways);
                            }
                        }
                    }
                    pivots.push(size);
                }
                total
            },
        )
    }

    /// The pairs of members that meet `demand`, and a member that is in the most of them.
    #[inline(always)]
    fn edges_and_pivot(&mut self, set: Set, demand: Demand) -> (u32, usize) {
        let words = &self.stack[set.at as usize..][indices(set)];
        let (flip, mut ends, mut best) = (row_masks(demand, 0).0, 0, (0, 0));
        for (index, &word) in indices(set).zip(words) {
            for v in columns(index, word) {
                let mut degree = 0;
                for (word, row) in words.iter().zip(&self.matrix.row(0, v)[indices(set)]) {
                    degree += (word & (row ^ flip)).count_ones();
                }
                // An inverted row holds its own vertex.
                degree -= u32::from(flip != 0);
                (ends, best) = (ends + degree, best.max((degree, v)));
            }
        }
        self.work += u64::from(set.size) * (SET_WORK / 4 + words.len() as u64);
        (ends / 2, best.1)
    }

    /// The cliques of 0, 1, 2 and 3 vertices. It empties the set.
    #[inline(always)]
    fn smallest_wide_cliques(&mut self, mut set: Set, demand: Demand, top: usize) -> [u64; 4] {
        let (mut cliques, flip) = ([1, set.size.into(), 0, 0], row_masks(demand, 0).0);
        while set.size > 1 {
            let v = self.pop_least(&mut set);
            let joined = self.narrow(set, demand, v, top);
            let words = &self.stack[joined.at as usize..][..joined.end.into()];
            for index in indices(joined) {
                let mut later = words[index];
                for u in columns(index, later) {
                    let row = &self.matrix.row(0, u)[..words.len()];
                    later &= later - 1;
                    let mut triangles = (later & (row[index] ^ flip)).count_ones();
                    for index in index + 1..words.len() {
                        triangles += (words[index] & (row[index] ^ flip)).count_ones();
                    }
                    cliques[3] += u64::from(triangles);
                    self.work += SMALL_ROW_WORK + (words.len() - index) as u64;
                }
            }
            cliques[2] += u64::from(joined.size);
        }
        cliques
    }

    /// The rows of a small set, and its members among their columns.
    #[inline(always)]
    fn small_matrix(&mut self, set: Set, flip: u64) -> (SmallRows, u128) {
        if indices(set).len() > SMALL / 64 {
            return self.renumbered_matrix(set, flip);
        }
        let joined = |words: &[u64]| {
            let words = words[indices(set)].iter();
            words.rfold(0, |high, &word| high << 64 | u128::from(word))
        };
        let (mut rows, all) = ([0; SMALL], joined(&self.stack[set.at as usize..]));
        for v in ones(all) {
            let row = joined(self.matrix.row(0, 64 * usize::from(set.start) + v));
            rows[v] = if flip == 0 { row } else { !row ^ 1 << v };
        }
        self.work += 4 * SET_WORK + SMALL_ROW_WORK * u64::from(set.size);
        (rows, all)
    }

    #[inline(always)]
    fn renumbered_matrix(&mut self, set: Set, flip: u64) -> (SmallRows, u128) {
        // Each word that has members: its index, itself, and the members before it.
        let (mut words, mut len, mut members) = ([(0u16, 0u64, 0u8); SMALL], 0, 0);
        for index in indices(set).filter(|&index| self.word(set, index) != 0) {
            words[len] = (index as u16, self.word(set, index), members as u8);
            (len, members) = (len + 1, members + self.word(set, index).count_ones());
        }
        let (mut rows, mut own, mut work) = ([[0u64; 2]; SMALL], 0, 4 * SET_WORK);
        for (first, &(index, word, _)) in words[..len].iter().enumerate() {
            for v in columns(index.into(), word) {
                let (row, mut later) = (self.matrix.row(0, v), !1 << (v % 64));
                for &(index, word, before) in &words[first..len] {
                    for bit in columns(0, word & (row[usize::from(index)] ^ flip) & later) {
                        let other =
                            usize::from(before) + (word & ((1 << bit) - 1)).count_ones() as usize;
                        rows[own % SMALL][other / 64 % 2] |= 1 << (other % 64);
                        rows[other % SMALL][own / 64 % 2] |= 1 << (own % 64);
                        work += SMALL_ROW_WORK;
                    }
                    later = u64::MAX;
                }
                (own, work) = (own + 1, work + SET_WORK / 2 + 2 * (len - first) as u64);
            }
        }
        self.work += work;
        let rows = rows.map(|[low, high]| u128::from(high) << 64 | u128::from(low));
        (
            rows,
            u128::MAX.checked_shr(SMALL as u32 - members).unwrap_or(0),
        )
    }

    fn small_cliques<S: Simd>(
        &mut self,
        simd: S,
        rows: &SmallRows,
        mut set: u128,
        size: usize,
        pivots: &Pivots,
    ) -> u128 {
        simd.call(
            #[inline(always)]
            || {
                if size <= 3 {
                    return pivots.fill_up(size, self.smallest_cliques(rows, set));
                }
                let (mut pivots, mut total) = (*pivots, 0u128);
                let mut branches = self.branches(set.count_ones());
                while set.count_ones() as usize + pivots.len >= size && self.may_go_on() {
                    let len = set.count_ones();
                    if len <= 3 {
                        return total.saturating_add(
                            pivots.fill_up(size, self.smallest_cliques(rows, set)),
                        );
                    }
                    self.work += SET_WORK * 2 + SMALL_ROW_WORK * u64::from(len);
                    let least_degree = size.saturating_sub(pivots.len + 1) as u32;
                    let (mut best, mut joined_to_all, mut useless) = (0, 0, 0);
                    for v in ones(set) {
                        let degree = (rows[v] & set).count_ones();
                        best = best.max(degree << 8 | v as u32);
                        if degree == len - 1 {
                            joined_to_all |= 1u128 << v;
                        } else if degree < least_degree {
                            useless |= 1u128 << v;
                        }
                    }
                    set &= !(useless | joined_to_all);
                    (0..joined_to_all.count_ones()).for_each(|_| pivots.push(size));
                    if useless | joined_to_all != 0 {
                        continue;
                    }
                    let pivot = best as usize % SMALL;
                    set ^= 1 << pivot;
                    for v in ones(set & !rows[pivot]) {
                        set ^= 1 << v;
                        let rest = set & rows[v];
                        if branches.follows_next()
                            && rest.count_ones() as usize + pivots.len + 1 >= size
                        {
                            let ways = self.follow(
                                &branches,
                                #[inline(always)]
                                |descent| {
                                    descent.small_cliques(simd, rows, rest, size - 1, &pivots)
                                },
                            );
                            total = total.saturating_add(ways);
                        }
                    }
                    pivots.push(size);
                }
                total
            },
        )
    }

    /// The cliques of 0, 1, 2 and 3 vertices. Where most pairs are joined, the triangles follow from
    /// the missing edges by inclusion and exclusion.
    #[inline(always)]
    fn smallest_cliques(&mut self, rows: &SmallRows, set: u128) -> [u64; 4] {
        let pairs = |n: u32| n * n.saturating_sub(1) / 2;
        let (n, mut ends, mut missing_wedges) = (set.count_ones(), 0, 0);
        for v in ones(set) {
            let degree = (rows[v] & set).count_ones();
            (ends, missing_wedges) = (ends + degree, missing_wedges + pairs(n - 1 - degree));
        }
        let (edges, missing) = (ends / 2, pairs(n) - ends / 2);
        self.work += SET_WORK * 2 + SMALL_ROW_WORK * u64::from(3 * n + edges.min(missing));
        let flip = if missing < edges { u128::MAX } else { 0 };
        let (mut later, mut triangles) = (set, 0);
        for v in ones(set) {
            later &= later - 1;
            let (joined, mut ends) = (later & (rows[v] ^ flip), 0);
            for u in ones(joined) {
                ends += (joined & (rows[u] ^ flip)).count_ones() - u32::from(flip != 0);
            }
            triangles += ends / 2;
        }
        if flip != 0 {
            triangles = pairs(n) * (n - 2) / 3 + missing_wedges - missing * (n - 2) - triangles;
        }
        [1, n, edges, triangles].map(u64::from)
    }
}

/// The positions of the ones in `set`, ascending.
#[inline(always)]
fn ones(set: u128) -> impl Iterator<Item = usize> {
    let (mut word, mut next, mut first) = (set as u64, (set >> 64) as u64, 0);
    core::iter::from_fn(move || {
        if word == 0 {
            (word, next, first) = (next, 0, 64);
        }
        let lowest = (word != 0).then_some((first + word.trailing_zeros() as usize) % SMALL);
        word &= word.wrapping_sub(1);
        lowest
    })
}
