//! A local search for the rows of a perfect family on at most 64 points.
//!
//! The seed picks a permutation of the points, and the rows are kept closed under it, which shrinks
//! both the search space and the number of constraints. Each step takes an orbit of k-sets that no
//! row hits, and makes the best change of one color that hits it. Orbits that stay unhit gain
//! weight, and that carries the search out of local minima.

use super::random::Random;

/// A set of points, as a mask.
type Set = u64;

/// After so many steps, every weight loses a quarter.
const STEPS_TO_FORGET: u64 = 2_000;
/// The most changes that one step compares.
const MOST_TRIALS: usize = 64;

/// `size` rows of `points` colors that hit every k-set, if the search finds them within `effort`
/// visits of a set. The order of the permutation divides `order`.
pub fn search(
    k: usize,
    points: usize,
    size: usize,
    order: usize,
    seed: u64,
    effort: u64,
) -> Option<Vec<u8>> {
    let mut random = Random::new(seed);
    let next = permutation(points, order, &mut random);
    let mut bases: Vec<Base> = Vec::new();
    let mut rows_left = size;
    let short_share = random.below(3);
    while rows_left > 0 {
        let periods = divisors(order, rows_left);
        let period = if random.below(4) < short_share {
            random.pick(&periods)
        } else {
            *periods.last()?
        };
        bases.push(Base::new(k, &next, order, period, &mut random)?);
        rows_left -= period;
    }
    let mut search = Search::new(k, next, bases, random);
    search.run(effort).then(|| search.rows())
}

fn divisors(of: usize, at_most: usize) -> Vec<usize> {
    (1..=of.min(at_most))
        .filter(|&divisor| of.is_multiple_of(divisor))
        .collect()
}

/// A permutation whose cycles have lengths that divide `order`, and are mostly as long as can be.
fn permutation(length: usize, order: usize, random: &mut Random) -> Vec<usize> {
    let mut next = Vec::new();
    while next.len() < length {
        let (start, choices) = (next.len(), divisors(order, length - next.len()));
        let cycle = if random.below(8) == 0 {
            random.pick(&choices)
        } else {
            choices[choices.len() - 1]
        };
        next.extend((1..=cycle).map(|step| start + step % cycle));
    }
    next
}

fn power(next: &[usize], times: usize, point: usize) -> usize {
    (0..times).fold(point, |point, _| next[point])
}

fn points_of(mut set: Set) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let point = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        point
    })
}

fn image(next: &[usize], set: Set) -> Set {
    points_of(set).fold(0, |image, point| image | 1 << next[point])
}

/// A row that stands for `period` rows: after so many turns of the points, it is itself again with
/// its colors renamed.
struct Base {
    period: usize,
    /// Where `period` turns take each point. Its cycles are the *cells*, which change as a whole.
    next_point: Vec<usize>,
    next_color: Vec<usize>,
    colors: Vec<usize>,
    /// The points of each color.
    classes: Vec<Set>,
}

impl Base {
    fn new(
        k: usize,
        next: &[usize],
        order: usize,
        period: usize,
        random: &mut Random,
    ) -> Option<Self> {
        let points = next.len();
        let renaming_order = random.pick(&divisors(order / period, order));
        let renaming_order = random.pick(&[renaming_order, order / period]);
        let mut base = Self {
            period,
            next_point: (0..points).map(|x| power(next, period, x)).collect(),
            next_color: permutation(k, renaming_order, random),
            colors: vec![0; points],
            classes: vec![0; k],
        };
        let mut order_of_points: Vec<usize> = (0..points).collect();
        random.shuffle(&mut order_of_points);
        for point in order_of_points {
            if base.classes.iter().any(|class| class >> point & 1 == 1) {
                continue;
            }
            let allowed = (0..k).filter(|&color| base.allows(point, color));
            let color = allowed.min_by_key(|&color| base.classes[color].count_ones())?;
            for (point, color) in base.cell(point, color).collect::<Vec<_>>() {
                base.colors[point] = color;
                base.classes[color] |= 1 << point;
            }
        }
        base.classes.iter().all(|&class| class != 0).then_some(base)
    }

    /// The points of a cell, and their colors if `first` has `color`.
    fn cell(&self, first: usize, color: usize) -> impl Iterator<Item = (usize, usize)> {
        std::iter::successors(Some((first, color)), move |&(point, color)| {
            Some((self.next_point[point], self.next_color[color])).filter(|next| next.0 != first)
        })
    }

    fn allows(&self, point: usize, color: usize) -> bool {
        let last = self.cell(point, color).last();
        last.is_some_and(|(_, last)| self.next_color[last] == color)
    }
}

/// Numbers the orbits of the k-sets.
struct Orbits {
    binomials: [[u32; 64]; 16],
    by_rank: Vec<u32>,
    representatives: Vec<Set>,
}

impl Orbits {
    fn new(k: usize, next: &[usize]) -> Self {
        let mut binomials = [[0u32; 64]; 16];
        for x in 1..64 {
            binomials[0][x] = x as u32;
            for i in 1..16 {
                binomials[i][x] = binomials[i][x - 1].saturating_add(binomials[i - 1][x - 1]);
            }
        }
        let last: Set = ((1 << k) - 1) << (next.len() - k);
        let mut orbits = Self {
            binomials,
            by_rank: Vec::new(),
            representatives: Vec::new(),
        };
        orbits.by_rank = vec![u32::MAX; orbits.rank(last) + 1];
        let mut set: Set = (1 << k) - 1;
        loop {
            if orbits.of(set) == u32::MAX {
                let mut member = set;
                while orbits.of(member) == u32::MAX {
                    let rank = orbits.rank(member);
                    orbits.by_rank[rank] = orbits.representatives.len() as u32;
                    member = image(next, member);
                }
                orbits.representatives.push(set);
            }
            if set == last {
                return orbits;
            }
            // The next larger mask with as many points.
            let carried = set + (set & set.wrapping_neg());
            set = carried | (set ^ carried) >> 2 >> set.trailing_zeros();
        }
    }

    /// The set's place in colexicographic order.
    fn rank(&self, set: Set) -> usize {
        let terms = self.binomials.iter().zip(points_of(set));
        terms.map(|(row, x)| row[x % 64] as usize).sum()
    }

    fn of(&self, set: Set) -> u32 {
        self.by_rank[self.rank(set)]
    }

    /// Appends the orbit of every set that adds one point of each class to `set`.
    fn list(&self, set: Set, classes: &[Set], out: &mut Vec<u32>) {
        match classes {
            [] => out.push(self.of(set)),
            [last] => out.extend(points_of(*last).map(|x| self.of(set | 1 << x))),
            [first, rest @ ..] => {
                points_of(*first).for_each(|x| self.list(set | 1 << x, rest, out))
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Change {
    base: usize,
    point: usize,
    color: usize,
}

struct Search {
    next: Vec<usize>,
    bases: Vec<Base>,
    random: Random,
    orbits: Orbits,
    /// For each orbit, how often the bases hit its sets.
    hits: Vec<i32>,
    weights: Vec<i32>,
    unhit: Vec<u32>,
    /// The orbits that the change last listed takes a hit from, and gives one to.
    lost: Vec<u32>,
    gained: Vec<u32>,
    visits: u64,
}

impl Search {
    fn new(k: usize, next: Vec<usize>, bases: Vec<Base>, random: Random) -> Self {
        let orbits = Orbits::new(k, &next);
        let count = orbits.representatives.len();
        let (mut hits, mut listed) = (vec![0; count], Vec::new());
        for base in &bases {
            orbits.list(0, &base.classes, &mut listed);
            listed.drain(..).for_each(|orbit| hits[orbit as usize] += 1);
        }
        Self {
            next,
            bases,
            random,
            orbits,
            unhit: (0..count as u32)
                .filter(|&orbit| hits[orbit as usize] == 0)
                .collect(),
            hits,
            weights: vec![1; count],
            lost: Vec::new(),
            gained: Vec::new(),
            visits: 0,
        }
    }

    /// Gives up early on a permutation under which many orbits stay unhit.
    fn run(&mut self, effort: u64) -> bool {
        let (mut step, mut fewest) = (0u64, self.unhit.len());
        while !self.unhit.is_empty() {
            fewest = fewest.min(self.unhit.len());
            let patience = effort / (fewest as u64).clamp(1, 8);
            if self.visits > patience {
                return false;
            }
            step += 1;
            self.visits += 100 + self.unhit.len() as u64 / 4;
            let changes = self.changes();
            let costs = changes
                .into_iter()
                .map(|change| (self.cost(change), change));
            let best = costs.min_by_key(|&(cost, _)| cost);
            if let Some((_, change)) = best.filter(|&(cost, _)| cost <= 0) {
                self.apply(change);
            }
            if best.is_none_or(|(cost, _)| cost >= 0) {
                self.unhit
                    .iter()
                    .for_each(|&orbit| self.weights[orbit as usize] += 1);
            }
            if step.is_multiple_of(STEPS_TO_FORGET) {
                self.weights
                    .iter_mut()
                    .for_each(|weight| *weight -= *weight / 4);
            }
        }
        true
    }

    /// Some of the changes that would hit a random unhit orbit.
    fn changes(&mut self) -> Vec<Change> {
        let orbit = self.random.pick(&self.unhit);
        let mut changes = Vec::new();
        for (index, base) in self.bases.iter().enumerate() {
            let mut set = self.orbits.representatives[orbit as usize];
            for _ in 0..base.period {
                let mut missing = (0..base.classes.len()).filter(|&c| base.classes[c] & set == 0);
                if let (Some(color), None) = (missing.next(), missing.next()) {
                    let is_shared = |x: usize| (base.classes[base.colors[x]] & set) != 1 << x;
                    let movable = points_of(set).filter(|&x| is_shared(x) && base.allows(x, color));
                    changes.extend(movable.map(|point| Change {
                        base: index,
                        point,
                        color,
                    }));
                }
                set = image(&self.next, set);
            }
        }
        self.random.shuffle(&mut changes);
        changes.truncate(MOST_TRIALS);
        changes
    }

    /// Fills `lost` and `gained`.
    fn list(&mut self, change: Change) {
        self.lost.clear();
        self.gained.clear();
        let base = &self.bases[change.base];
        let mut classes = [0; 16];
        let classes = &mut classes[..base.classes.len()];
        classes.copy_from_slice(&base.classes);
        for (point, new) in base.cell(change.point, change.color) {
            let old = base.colors[point];
            classes[old] ^= 1 << point;
            for (color, out) in [(old, &mut self.lost), (new, &mut self.gained)] {
                classes.swap(0, color);
                self.orbits.list(1 << point, &classes[1..], out);
                classes.swap(0, color);
            }
            classes[new] ^= 1 << point;
        }
        self.visits += (20 + self.lost.len() + self.gained.len()) as u64;
    }

    /// The weight that a change leaves unhit, less the weight that it newly hits.
    fn cost(&mut self, change: Change) -> i32 {
        self.list(change);
        let mut cost = 0;
        for &orbit in &self.gained {
            cost -= i32::from(self.hits[orbit as usize] == 0) * self.weights[orbit as usize];
            self.hits[orbit as usize] += 1;
        }
        for &orbit in &self.lost {
            self.hits[orbit as usize] -= 1;
            cost += i32::from(self.hits[orbit as usize] == 0) * self.weights[orbit as usize];
        }
        (self.lost.iter()).for_each(|&orbit| self.hits[orbit as usize] += 1);
        (self.gained.iter()).for_each(|&orbit| self.hits[orbit as usize] -= 1);
        cost
    }

    fn apply(&mut self, change: Change) {
        self.list(change);
        (self.gained.iter()).for_each(|&orbit| self.hits[orbit as usize] += 1);
        self.unhit.retain(|&orbit| self.hits[orbit as usize] == 0);
        for &orbit in &self.lost {
            self.hits[orbit as usize] -= 1;
            if self.hits[orbit as usize] == 0 {
                self.unhit.push(orbit);
            }
        }
        let base = &mut self.bases[change.base];
        for (point, color) in base.cell(change.point, change.color).collect::<Vec<_>>() {
            base.classes[base.colors[point]] ^= 1 << point;
            base.classes[color] ^= 1 << point;
            base.colors[point] = color;
        }
    }

    fn rows(&self) -> Vec<u8> {
        let mut rows = Vec::new();
        for base in &self.bases {
            for turns in 0..base.period {
                let points = (0..self.next.len()).map(|x| power(&self.next, turns, x));
                rows.extend(points.map(|x| base.colors[x] as u8));
            }
        }
        rows
    }
}
