//! A local search for small perfect families with any number of colors.
//!
//! It adds a point whenever every set is hit, and a row when its effort runs out. A step makes the
//! best change of one color that hits some unhit set. Sets that stay unhit gain weight.
//!
//! A set is *critical* for a row if no other hits it. For each row and each two points, the search
//! keeps the weight of the critical sets that hold both, so a change's cost is a short sum.

use evenhue::catalog::Layout;

use super::{Found, Wanted};
use crate::stored::random::Random;

const MOST_K: usize = 12;
const MOST_POINTS: usize = 255;
const MOST_SETS: usize = 1 << 24;
/// The unhit sets whose changes one step compares.
const SETS_TRIED: usize = 3;

type Set = [u8; MOST_K];

/// For each number of rows up to `most_rows`, the family on the most points, if that is more than
/// before. The series starts at the wanted points.
pub fn series(wanted: Wanted, most_rows: usize, random: &mut Random) -> Vec<Found> {
    let (mut search, mut series) = (Search::new(wanted), Vec::new());
    if wanted.colors < wanted.k || wanted.points > MOST_POINTS {
        return series;
    }
    for _ in 0..most_rows.min(u8::MAX.into()) {
        search.add_row(random);
        let mut best = None;
        // Up to the first wanted family, a row is added as soon as points stop coming easily.
        let share = if search.points < wanted.points * 7 / 8 {
            16
        } else {
            1
        };
        let end = search.steps + wanted.effort / share;
        while search.run(end, random) {
            let wanted_here = Wanted {
                points: search.points,
                ..wanted
            };
            let found = Found::new(wanted_here, Layout::Rows, search.rows.concat());
            best = Some(found).filter(|_| search.points >= wanted.points);
            if search.points == MOST_POINTS || search.sets.len() > MOST_SETS {
                return series.into_iter().chain(best).collect();
            }
            search.add_point(random);
        }
        series.extend(best);
    }
    series
}

#[derive(Clone, Copy)]
struct State {
    hits: u8,
    /// The exclusive or of the rows that hit the set.
    rows: u8,
    weight: u16,
}

struct Search {
    k: usize,
    colors: usize,
    points: usize,
    rows: Vec<Vec<u8>>,
    /// C(x, j + 1) at `[j][x]`, which give a set's colexicographic rank.
    binomials: [[u32; 256]; MOST_K],
    sets: Vec<Set>,
    states: Vec<State>,
    unhit: Vec<u32>,
    /// By row and two points.
    critical: Vec<Vec<[i32; 256]>>,
    /// The sets that have gained weight.
    heavy: Vec<u32>,
    steps: u64,
}

impl Search {
    fn new(Wanted { k, colors, .. }: Wanted) -> Self {
        let mut binomials = [[0u32; 256]; MOST_K];
        for x in 1..256 {
            binomials[0][x] = x as u32;
            for j in 1..MOST_K {
                binomials[j][x] = binomials[j][x - 1].saturating_add(binomials[j - 1][x - 1]);
            }
        }
        Self {
            k,
            colors,
            points: 0,
            rows: vec![],
            binomials,
            sets: vec![],
            states: vec![],
            unhit: vec![],
            critical: vec![],
            heavy: vec![],
            steps: 0,
        }
    }

    fn used(&self, row: usize, set: &Set) -> u64 {
        (set[..self.k].iter()).fold(0, |used, &x| used | 1 << self.rows[row][usize::from(x)])
    }

    fn is_hit(&self, row: usize, index: usize) -> bool {
        self.used(row, &self.sets[index]).count_ones() as usize == self.k
    }

    fn add_row(&mut self, random: &mut Random) {
        let mut row = Vec::from_iter((0..self.points).map(|x| (x % self.colors) as u8));
        random.shuffle(&mut row);
        self.rows.push(row);
        self.critical.push(vec![[0; 256]; 256]);
        self.lighten(|_| 1);
        let row = self.rows.len() - 1;
        for index in 0..self.sets.len() {
            if self.is_hit(row, index) {
                self.count(index, row, true);
            }
        }
    }

    fn add_point(&mut self, random: &mut Random) {
        for row in &mut self.rows {
            let (turn, colors) = (random.below(self.colors), self.colors);
            let choices = (0..colors).map(|color| ((color + turn) % colors) as u8);
            let rarest =
                choices.min_by_key(|color| row.iter().filter(|&other| other == color).count());
            row.extend(rarest);
        }
        let mut set: Set = std::array::from_fn(|at| at as u8);
        set[self.k - 1] = self.points as u8;
        self.points += 1;
        self.lighten(|_| 1);
        while self.points >= self.k {
            let index = self.sets.len();
            let hitting = |state: State, row: usize| State {
                hits: state.hits + 1,
                rows: state.rows ^ row as u8,
                weight: 1,
            };
            self.sets.push(set);
            let rows = (0..self.rows.len()).filter(|&row| self.is_hit(row, index));
            self.states.push(rows.fold(
                State {
                    hits: 0,
                    rows: 0,
                    weight: 1,
                },
                hitting,
            ));
            self.enter(index);
            let Some(at) = (0..self.k - 1).find(|&at| set[at] + 1 < set[at + 1]) else {
                return;
            };
            set[at] += 1;
            (0..at).for_each(|lower| set[lower] = lower as u8);
        }
    }

    /// Adds a weight to every pair of a critical set.
    fn weigh(&mut self, index: usize, weight: i32) {
        let set = &self.sets[index][..self.k];
        let pairs = &mut self.critical[usize::from(self.states[index].rows)][..256];
        for (at, &x) in set.iter().enumerate() {
            set[..at]
                .iter()
                .for_each(|&y| pairs[usize::from(x)][usize::from(y)] += weight);
        }
        self.steps += self.k as u64;
    }

    fn enter(&mut self, index: usize) {
        match self.states[index].hits {
            0 => self.unhit.push(index as u32),
            1 => self.weigh(index, self.states[index].weight.into()),
            _ => {}
        }
    }

    /// Notes that a row has begun or ceased to hit a set.
    #[inline(always)]
    fn count(&mut self, index: usize, row: usize, is_gained: bool) {
        let old = self.states[index];
        match old.hits {
            0 => self.unhit.retain(|&other| other as usize != index),
            1 => self.weigh(index, -i32::from(old.weight)),
            _ => {}
        }
        self.states[index].hits = if is_gained {
            old.hits + 1
        } else {
            old.hits - 1
        };
        self.states[index].rows ^= row as u8;
        if self.states[index].hits < 2 {
            self.enter(index);
        }
    }

    fn lighten(&mut self, lighter: impl Fn(u16) -> u16) {
        for index in std::mem::take(&mut self.heavy) {
            let old = self.states[index as usize];
            let weight = lighter(old.weight);
            if old.hits == 1 {
                self.weigh(index as usize, i32::from(weight) - i32::from(old.weight));
            }
            self.states[index as usize].weight = weight;
            self.heavy.extend(Some(index).filter(|_| weight > 1));
        }
    }

    /// Whether every set is hit before the steps reach `end`.
    fn run(&mut self, end: u64, random: &mut Random) -> bool {
        let (mut last, mut raises) = (None, 0u32);
        while !self.unhit.is_empty() && self.steps < end {
            self.steps += 50;
            let best = self.best_change(last, random);
            if let Some((_, row, x, color)) = best.filter(|change| change.0 <= 0) {
                self.change(row, x, color);
                last = Some((row, x));
            }
            if best.is_none_or(|change| change.0 >= 0) {
                for &index in &self.unhit {
                    let weight = &mut self.states[index as usize].weight;
                    self.heavy.extend(Some(index).filter(|_| *weight == 1));
                    *weight += 1;
                }
                raises += 1;
                if raises.is_multiple_of(64) {
                    self.lighten(|weight| weight - (weight + 2) / 4);
                }
            }
        }
        self.unhit.is_empty()
    }

    /// The cost, row, point and color of the best change that hits one of a few unhit sets.
    fn best_change(
        &mut self,
        barred: Option<(usize, u8)>,
        random: &mut Random,
    ) -> Option<(i32, usize, u8, u8)> {
        let (mut best, mut least) = (None, (i32::MAX, 0));
        let start = random.below(self.unhit.len());
        for at in start..start + SETS_TRIED.min(self.unhit.len()) {
            let set = self.sets[self.unhit[at % self.unhit.len()] as usize];
            for row in 0..self.rows.len() {
                let used = self.used(row, &set);
                if used.count_ones() as usize + 1 != self.k {
                    continue;
                }
                let color_of = |x: u8| self.rows[row][usize::from(x)];
                let shared = (set[..self.k].iter()).fold(used, |rest, &x| rest ^ 1 << color_of(x));
                for &x in set[..self.k]
                    .iter()
                    .filter(|&&x| shared >> color_of(x) & 1 == 1)
                {
                    let costs = self.costs(row, x);
                    self.steps += (self.points + self.unhit.len()) as u64 / 2;
                    for color in (0..self.colors).filter(|color| used >> color & 1 == 0) {
                        if costs[color] <= least.0 && barred != Some((row, x)) {
                            let key = (costs[color], random.below(1 << 16));
                            if key < least {
                                (least, best) = (key, Some((key.0, row, x, color as u8)));
                            }
                        }
                    }
                }
            }
        }
        best
    }

    /// For each new color of x, the weight that a row would leave unhit, less what it would newly hit.
    fn costs(&self, row: usize, x: u8) -> [i32; 64] {
        let (mut costs, colors, pairs) = ([0; 64], &self.rows[row], &self.critical[row]);
        for (y, &color) in colors.iter().enumerate() {
            costs[usize::from(color % 64)] += pairs[usize::from(x).max(y)][usize::from(x).min(y)];
        }
        for &index in self
            .unhit
            .iter()
            .filter(|&&index| self.sets[index as usize][..self.k].contains(&x))
        {
            let others = self.sets[index as usize][..self.k]
                .iter()
                .filter(|&&y| y != x);
            let used = others.fold(0u64, |used, &y| used | 1 << colors[usize::from(y)]);
            if used.count_ones() as usize + 1 == self.k {
                let free = (0..self.colors).filter(|color| used >> color & 1 == 0);
                free.for_each(|color| {
                    costs[color] -= i32::from(self.states[index as usize].weight)
                });
            }
        }
        costs
    }

    /// A set gains or loses the hit if it holds x, one point of the old or the new color, and k − 2
    /// points of distinct other colors.
    fn change(&mut self, row: usize, x: u8, new: u8) {
        let old = std::mem::replace(&mut self.rows[row][usize::from(x)], new);
        let colored = (0..self.points as u8).zip(self.rows[row].iter().copied());
        let (partners, others): (Vec<_>, Vec<_>) = colored
            .filter(|&(y, _)| y != x)
            .partition(|&(_, color)| color == old || color == new);
        let change = Change {
            row,
            x,
            old,
            partners: &partners,
        };
        self.extend(&change, &others, 0, &mut [0; MOST_K], 0);
    }

    fn extend(
        &mut self,
        change: &Change,
        others: &[(u8, u8)],
        used: u64,
        chosen: &mut Set,
        length: usize,
    ) {
        if length + 2 < self.k {
            for (at, &(y, color)) in others
                .iter()
                .enumerate()
                .filter(|(_, y)| used >> y.1 & 1 == 0)
            {
                chosen[length] = y;
                self.extend(
                    change,
                    &others[at + 1..],
                    used | 1 << color,
                    chosen,
                    length + 1,
                );
            }
            return;
        }
        let mut base = *chosen;
        let place = chosen[..length].iter().filter(|&&y| y < change.x).count();
        (place..length).for_each(|at| base[at + 1] = chosen[at]);
        base[place] = change.x;
        // The partners ascend, so each moves some of the base from above it to below it.
        let term = |search: &Self, at: usize, y: u8| search.binomials[at][usize::from(y)];
        let mut rank: u32 = (0..=length).map(|at| term(self, at + 1, base[at])).sum();
        let mut below = 0;
        for &(y, color) in change.partners {
            while below <= length && base[below] < y {
                rank = rank - term(self, below + 1, base[below]) + term(self, below, base[below]);
                below += 1;
            }
            self.count(
                (rank + term(self, below, y)) as usize,
                change.row,
                color == change.old,
            );
        }
        self.steps += 4 + change.partners.len() as u64;
    }
}

struct Change<'a> {
    row: usize,
    x: u8,
    old: u8,
    /// The other points of the old and the new color, with their colors.
    partners: &'a [(u8, u8)],
}
