//! Covering families of a few rows under shifts, multipliers and turns of the colors.
//!
//! The search takes out one row at a time, lists the tuples that the others miss, and changes the row's
//! colors while that does not add to the weight missed. Tuples that stay missed gain weight.

use evenhue::catalog::{Array, Layout};

use super::{Found, Wanted, members};
use crate::stored::random::Random;

const MOST_ROWS: usize = 400;

/// A bit for each tuple of colors of one set. With turns, the first color is taken to be 0.
type Tuples = [u64; 4];

/// The permutations of the points, and one k-set from each orbit.
struct Group {
    k: usize,
    colors: usize,
    turns: usize,
    images: Vec<Vec<u8>>,
    sets: Vec<u8>,
}

impl Group {
    fn new(k: usize, colors: usize, points: usize, layout: Layout) -> Option<Self> {
        let Layout::Orbits {
            cycle,
            multipliers,
            generator,
            turns,
        } = layout
        else {
            return None;
        };
        let [cycle, generator, turns] = [cycle, generator, turns.into()].map(usize::from);
        let factors = Vec::from_iter(
            std::iter::successors(Some(1 % cycle), |factor| Some(factor * generator % cycle))
                .take(usize::from(multipliers) + 1),
        );
        let image = |factor: usize, shift: usize| {
            let place = |x: usize| match x - x % cycle {
                start if start + cycle > points => x,
                start => start + factor * (x + shift) % cycle,
            };
            Vec::from_iter((0..points).map(|x| place(x) as u8))
        };
        let images = factors[1..]
            .iter()
            .flat_map(|&factor| (0..cycle).map(move |shift| image(factor, shift)));
        let mut group = Self {
            k,
            colors,
            turns,
            images: images.collect(),
            sets: vec![],
        };
        let is_group = factors.first() == factors.last() && [1, colors].contains(&turns);
        if !is_group || points >= 64 || colors.checked_pow(k as u32)? / turns > 256 {
            return None;
        }
        let mut set: u64 = (1 << k) - 1;
        while set >> points == 0 {
            let is_least = |image: &Vec<u8>| bits(set).fold(0, |all, x| all | 1 << image[x]) >= set;
            if group.images.iter().all(is_least) {
                group.sets.extend(bits(set).map(|x| x as u8));
            }
            let carried = set + (1 << set.trailing_zeros());
            set = carried | (set ^ carried) >> (set.trailing_zeros() + 2);
        }
        Some(group)
    }

    fn tuple_count(&self) -> usize {
        self.colors.pow(self.k as u32) / self.turns
    }

    /// For each set, the tuples that these colorings or a constant one give it.
    fn covered(&self, colorings: &[Vec<u8>]) -> Vec<Tuples> {
        let column = |x: usize| Vec::from_iter(colorings.iter().map(|colors| colors[x]));
        let columns = Vec::from_iter((0..colorings[0].len()).map(column));
        let (v, turned, mut numbers) = (
            self.colors as u8,
            u8::from(self.turns > 1),
            vec![0u8; colorings.len()],
        );
        let tuples = |set: &[u8]| {
            numbers.fill(0);
            for &x in set {
                for ((number, &color), &first) in numbers
                    .iter_mut()
                    .zip(&columns[usize::from(x)])
                    .zip(&columns[usize::from(set[0])])
                {
                    let difference = color.wrapping_sub(first * turned);
                    *number = number
                        .wrapping_mul(v)
                        .wrapping_add(difference.min(difference.wrapping_add(v)));
                }
            }
            let mut tuples = [1, 0, 0, 0];
            numbers
                .iter()
                .for_each(|&number| tuples[usize::from(number / 64)] |= 1 << (number % 64));
            tuples
        };
        self.sets.chunks(self.k).map(tuples).collect()
    }

    fn images_of(&self, row: &[u8]) -> Vec<Vec<u8>> {
        let colors = |image: &Vec<u8>| image.iter().map(|&x| row[usize::from(x)]).collect();
        self.images.iter().map(colors).collect()
    }

    /// The index of each set and the number of each tuple that none of these rows gives it.
    fn missed(&self, covered: &[Vec<Tuples>]) -> Vec<(usize, usize)> {
        let (mut missed, count) = (Vec::new(), self.tuple_count());
        for (set, word) in (0..self.sets.len() / self.k)
            .flat_map(|set| (0..count.div_ceil(64)).map(move |word| (set, word)))
        {
            let all = covered.iter().fold(
                u64::MAX.unbounded_shl((count - 64 * word) as u32),
                |all, row| all | row[set][word],
            );
            missed.extend(bits(!all).map(|bit| (set, 64 * word + bit)));
        }
        missed
    }
}

fn bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        bit
    })
}

/// The first family that is found, from so many rows up.
pub fn search(
    wanted: Wanted,
    [cycle, multipliers, turns]: [usize; 3],
    first_rows: usize,
    random: &mut Random,
) -> Option<Found> {
    let Wanted {
        k, colors, points, ..
    } = wanted;
    let order = |g: usize| {
        std::iter::successors(Some(g % cycle), |power| Some(power * g % cycle))
            .take(cycle)
            .position(|power| power == 1 % cycle)
    };
    let generator = (1..=cycle).find(|&g| order(g).map(|steps| steps + 1) == Some(multipliers))?;
    let layout = Layout::Orbits {
        cycle: cycle as u16,
        multipliers: multipliers as u16,
        generator: generator as u16,
        turns: turns as u8,
    };
    let group = Group::new(k, colors, points, layout)?;
    let (mut rows, mut covered) = (Vec::new(), Vec::new());
    while rows.len() < MOST_ROWS {
        let mut row = Vec::from_iter((0..points).map(|x| (x % colors) as u8));
        random.shuffle(&mut row);
        covered.push(group.covered(&group.images_of(&row)));
        rows.push(row);
        let mut weights = vec![1u8; group.sets.len() / k * group.tuple_count()];
        let (mut steps, mut visits) = (0, 0u32);
        while rows.len() >= first_rows.max(2) && steps < wanted.effort {
            let at = random.below(rows.len());
            let (old, old_covered) = (rows.swap_remove(at), covered.swap_remove(at));
            let mut climb = Climb::new(&group, old.clone(), group.missed(&covered));
            let is_done = climb.run(&mut weights, random);
            steps += climb.steps + (old_covered.len() * rows.len() / 2) as u64;
            covered.push(if climb.row == old {
                old_covered
            } else {
                steps += (old_covered.len() * (group.images.len() / 2 + 4 * k)) as u64;
                group.covered(&group.images_of(&climb.row))
            });
            rows.push(climb.row);
            if is_done {
                return Some(Found::new(wanted, layout, rows.concat()));
            }
            visits += 1;
            if visits.is_multiple_of(128) {
                weights.iter_mut().for_each(|weight| *weight -= *weight / 3);
            }
        }
    }
    None
}

/// One row against the tuples that the others miss.
struct Climb<'a> {
    group: &'a Group,
    row: Vec<u8>,
    words: usize,
    /// For each point and color, a bit for each of the row's members.
    masks: Vec<u64>,
    /// For each tuple, the place of its weight, and in `places` those of its k masks.
    tuples: Vec<usize>,
    places: Vec<usize>,
    /// For each image and point, the point that goes to it.
    sources: Vec<Vec<u8>>,
    steps: u64,
}

impl<'a> Climb<'a> {
    fn new(group: &'a Group, row: Vec<u8>, missed: Vec<(usize, usize)>) -> Self {
        let (k, v, words) = (
            group.k,
            group.colors,
            (group.images.len() * group.turns).div_ceil(64),
        );
        let places = missed.iter().flat_map(|&(set, tuple)| {
            let color = move |at: usize| tuple / v.pow((k - 1 - at) as u32) % v;
            (0..k).map(move |at| (usize::from(group.sets[set * k + at]) * v + color(at)) * words)
        });
        let inverse = |image: &Vec<u8>| {
            let mut source = image.clone();
            (0..)
                .zip(image)
                .for_each(|(x, &y)| source[usize::from(y)] = x);
            source
        };
        let mut climb = Self {
            group,
            words,
            masks: vec![0; row.len() * v * words],
            places: places.collect(),
            tuples: missed
                .iter()
                .map(|&(set, tuple)| set * group.tuple_count() + tuple)
                .collect(),
            sources: group.images.iter().map(inverse).collect(),
            row,
            steps: 0,
        };
        (0..climb.row.len()).for_each(|x| climb.toggle(x));
        climb
    }

    /// Puts the color of x into the masks, or takes it out.
    fn toggle(&mut self, x: usize) {
        let Group { colors, turns, .. } = *self.group;
        for (turn, color) in
            (0..turns).map(|turn| (turn, (usize::from(self.row[x]) + turn) % colors))
        {
            for (member, source) in (turn * self.sources.len()..).zip(&self.sources) {
                self.masks[(usize::from(source[x]) * colors + color) * self.words + member / 64] ^=
                    1 << (member % 64);
            }
        }
        self.steps += (self.sources.len() * turns / 2) as u64;
    }

    fn paint(&mut self, x: usize, color: u8) -> u8 {
        self.toggle(x);
        let old = std::mem::replace(&mut self.row[x], color);
        self.toggle(x);
        old
    }

    fn missed(&self) -> impl Iterator<Item = usize> {
        let is_missed = |places: &[usize]| {
            (0..self.words).all(|word| {
                places
                    .iter()
                    .fold(u64::MAX, |all, place| all & self.masks[place + word])
                    == 0
            })
        };
        let tuples = self.tuples.iter().zip(self.places.chunks(self.group.k));
        tuples
            .filter(move |(_, places)| is_missed(places))
            .map(|(&tuple, _)| tuple)
    }

    /// Tries each point once. Returns whether no tuple is missed.
    fn run(&mut self, weights: &mut [u8], random: &mut Random) -> bool {
        let cost = |climb: &Self| {
            climb
                .missed()
                .map(|tuple| u32::from(weights[tuple]))
                .sum::<u32>()
        };
        let (mut least, mut order, v) = (
            cost(self),
            Vec::from_iter(0..self.row.len()),
            self.group.colors,
        );
        let before = least;
        random.shuffle(&mut order);
        for x in order {
            let old = self.paint(
                x,
                ((usize::from(self.row[x]) + 1 + random.below(v - 1)) % v) as u8,
            );
            match cost(self) {
                new if new <= least => least = new,
                _ => _ = self.paint(x, old),
            }
            self.steps += (self.places.len() * self.words / 3) as u64;
        }
        for tuple in self.missed().filter(|_| least == before) {
            weights[tuple] = weights[tuple].saturating_add(1);
        }
        least == 0
    }
}

pub fn holds(array: &Array<'_>) -> bool {
    let group = Group::new(
        array.k.into(),
        array.colors.into(),
        array.points as usize,
        array.layout,
    );
    // A member's turns give a set the same numbered tuple, so one of them stands for all.
    let unturned = |group: &Group| Vec::from_iter(members(array).into_iter().step_by(group.turns));
    group.is_some_and(|group| group.missed(&[group.covered(&unturned(&group))]).is_empty())
}
