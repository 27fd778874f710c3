//! Covering families of linear forms: covering perfect hash families. A row gives each point a vector,
//! and a set takes every tuple under the forms of a row in which its vectors are independent.
//!
//! The first rows are one random row, shifted within cycles of points, so that few sets need listing.
//! A local search finds further rows for the sets that those miss. A step gives one point of a missed
//! set the best of some random vectors, and sets that stay missed gain weight.

use evenhue::catalog::{Array, Layout};

use super::spans::{Set, Spans, Symbol};
use super::{Found, Wanted};
use crate::stored::random::Random;

const CANDIDATES: usize = 24;
const MOST_ROWS: usize = 64;

/// The first family that is found, with `cycle` shifted rows and ever more others.
pub fn search(wanted: Wanted, cycle: usize, random: &mut Random) -> Option<Found> {
    let (spans, points) = (Spans::new(wanted.k, wanted.colors)?, wanted.points);
    if !points.is_multiple_of(cycle.max(1)) {
        return None;
    }
    let first = random_row(&spans, points, random);
    let shifted = Vec::from_iter((0..cycle).map(|shift| shifted(&first, cycle, shift)));
    let mut search = Search::new(&spans, points, missed_by(&spans, &shifted, points));
    while !search.missed.is_empty() {
        if search.rows.len() == MOST_ROWS {
            return None;
        }
        search.add_row(random_row(&spans, points, random));
        search.run(wanted.effort, random);
    }
    let symbols = shifted.iter().chain(&search.rows).flatten();
    Some(Found::new(
        wanted,
        Layout::Vectors,
        symbols.flat_map(|&symbol| spans.vector(symbol)).copied(),
    ))
}

pub fn holds(array: &Array<'_>) -> bool {
    let (points, Some(spans)) = (
        array.points as usize,
        Spans::new(array.k.into(), array.colors.into()),
    ) else {
        return false;
    };
    let symbol = |vector: &[u8]| spans.symbol(vector.iter().map(|digit| digit - b'0'));
    let rows = Vec::from_iter(
        array
            .digits
            .chunks(points * spans.k)
            .map(|row| Vec::from_iter(row.chunks(spans.k).map(symbol))),
    );
    let is_cycle = |&cycle: &usize| {
        points.is_multiple_of(cycle)
            && (1..cycle).all(|shift| rows[shift] == shifted(&rows[0], cycle, shift))
    };
    let cycle = (2..=rows.len()).rev().find(is_cycle);
    let (first, rest) = rows.split_at(cycle.unwrap_or(rows.len()));
    let mut holds = true;
    for_each_missed(&spans, first, points, cycle.unwrap_or(1), |set| {
        holds &= rest.iter().any(|row| spans.is_independent(row, &set));
    });
    holds
}

/// No vector is taken twice before all are taken once.
fn random_row(spans: &Spans, points: usize, random: &mut Random) -> Vec<Symbol> {
    let mut all = Vec::from_iter(1..=spans.directions() as Symbol);
    random.shuffle(&mut all);
    let mut row = Vec::from_iter(all.into_iter().cycle().take(points));
    random.shuffle(&mut row);
    row
}

fn moved(x: usize, cycle: usize, shift: usize) -> usize {
    x - x % cycle + (x + shift) % cycle
}

fn shifted(row: &[Symbol], cycle: usize, shift: usize) -> Vec<Symbol> {
    (0..row.len())
        .map(|x| row[moved(x, cycle, shift)])
        .collect()
}

/// Visits at least once each set that these rows miss. The shifts of the cycle must permute them.
fn for_each_missed(
    spans: &Spans,
    rows: &[Vec<Symbol>],
    points: usize,
    cycle: usize,
    mut visit: impl FnMut(Set),
) {
    spans.for_each_dependent(rows, points, cycle, &mut |set| {
        for shift in 0..cycle {
            let mut image = *set;
            image[..spans.k]
                .iter_mut()
                .for_each(|x| *x = moved((*x).into(), cycle, shift) as u16);
            visit(image);
        }
    });
}

fn missed_by(spans: &Spans, shifted: &[Vec<Symbol>], points: usize) -> Vec<Set> {
    let mut sets = Vec::new();
    for_each_missed(spans, shifted, points, shifted.len().max(1), |mut set| {
        set[..spans.k].sort_unstable();
        sets.push(set);
    });
    sets.sort_unstable();
    sets.dedup();
    sets
}

struct Search<'a> {
    spans: &'a Spans,
    sets: Vec<Set>,
    /// For each point, the sets that hold it.
    holding: Vec<Vec<u32>>,
    rows: Vec<Vec<Symbol>>,
    /// For each set, a bit for each of two rows that serve it, or for all if there are fewer.
    serving: Vec<u64>,
    weights: Vec<u32>,
    missed: Vec<u32>,
    steps: u64,
}

impl<'a> Search<'a> {
    fn new(spans: &'a Spans, points: usize, sets: Vec<Set>) -> Self {
        let mut holding = vec![Vec::new(); points];
        for (index, set) in (0..).zip(&sets) {
            set[..spans.k]
                .iter()
                .for_each(|&x| holding[usize::from(x)].push(index));
        }
        Self {
            spans,
            holding,
            rows: Vec::new(),
            serving: vec![0; sets.len()],
            weights: vec![1; sets.len()],
            missed: (0..sets.len() as u32).collect(),
            sets,
            steps: 0,
        }
    }

    fn add_row(&mut self, row: Vec<Symbol>) {
        for (set, serving) in self.sets.iter().zip(&mut self.serving) {
            if serving.count_ones() < 2 && self.spans.is_independent(&row, set) {
                *serving |= 1 << self.rows.len();
            }
        }
        self.rows.push(row);
        self.weights.fill(1);
        self.missed
            .retain(|&index| self.serving[index as usize] == 0);
    }

    /// Gives up the sooner the more sets are missed, since more rows are then needed anyway.
    fn run(&mut self, effort: u64, random: &mut Random) {
        self.steps = 0;
        let mut fewest = self.missed.len();
        while !self.missed.is_empty() && self.steps < effort / (fewest as u64 / 4).clamp(1, 8) {
            if fewest > 200 * self.holding.len() {
                return;
            }
            let set = self.sets[random.pick(&self.missed) as usize];
            let (x, row) = (
                random.pick(&set[..self.spans.k]),
                random.below(self.rows.len()),
            );
            let (gain, symbol) = self.best_symbol(row, x, random);
            if gain >= 0 {
                self.change(row, x, symbol);
            }
            if gain <= 0 && random.below(self.rows.len()) == 0 {
                self.missed
                    .iter()
                    .for_each(|&index| self.weights[index as usize] += 1);
            }
            fewest = fewest.min(self.missed.len());
        }
    }

    /// The best of some symbols for x, and the weight that it gains.
    fn best_symbol(&mut self, row: usize, x: u16, random: &mut Random) -> (i64, Symbol) {
        let (k, symbols, old) = (
            self.spans.k,
            &self.rows[row],
            self.rows[row][usize::from(x)],
        );
        let mut candidates = [old; CANDIDATES + 1];
        candidates[1..].fill_with(|| 1 + random.below(self.spans.directions()) as Symbol);
        let (mut served, mut buffer) = ([0u32; CANDIDATES + 1], [0; CANDIDATES + 8]);
        for &index in self.holding[usize::from(x)]
            .iter()
            .filter(|&&index| self.serving[index as usize] & !(1 << row) == 0)
        {
            let others = self.sets[index as usize][..k].iter().filter(|&&y| y != x);
            buffer
                .iter_mut()
                .zip(others)
                .for_each(|(slot, &y)| *slot = symbols[usize::from(y)]);
            buffer[k - 1..k + CANDIDATES].copy_from_slice(&candidates);
            self.spans.reduce_all(&mut buffer[..k + CANDIDATES]);
            for (served, &rest) in served.iter_mut().zip(&buffer[k - 1..]) {
                *served += u32::from(rest != 0) * self.weights[index as usize];
            }
            self.steps += 6 * k as u64;
        }
        self.steps += 50 + self.holding[usize::from(x)].len() as u64 / 3;
        let gains = served
            .iter()
            .zip(candidates)
            .filter(|&(_, symbol)| symbol != old);
        let best = gains.max_by_key(|&(&weight, _)| weight);
        best.map_or((-1, old), |(&weight, symbol)| {
            (i64::from(weight) - i64::from(served[0]), symbol)
        })
    }

    fn change(&mut self, row: usize, x: u16, symbol: Symbol) {
        self.rows[row][usize::from(x)] = symbol;
        for &index in &self.holding[usize::from(x)] {
            let (set, old) = (&self.sets[index as usize], self.serving[index as usize]);
            let mut serving = old & !(1 << row);
            // A set that had two rows may have more; one that had fewer has no others.
            let trials = if old.count_ones() < 2 {
                1
            } else {
                self.rows.len()
            };
            for other in (row..self.rows.len()).chain(0..row).take(trials) {
                if serving.count_ones() >= 2 {
                    break;
                }
                if serving >> other & 1 == 0 {
                    serving |=
                        u64::from(self.spans.is_independent(&self.rows[other], set)) << other;
                    self.steps += 2 * self.spans.k as u64;
                }
            }
            self.missed
                .extend(Some(index).filter(|_| serving == 0 && old != 0));
            self.serving[index as usize] = serving;
        }
        self.missed
            .retain(|&index| self.serving[index as usize] == 0);
    }
}
