//! Perfect families of linear maps. The search exchanges one map at a time for the one that hits most
//! of the sets that the others miss.
//!
//! Translations and scalars keep hits. So the two points of a set that the most members merge may be
//! taken as 0 and a direction, and no other two are then merged more often.

use std::ops::ControlFlow;

use evenhue::catalog::{Array, Layout};

use super::field::Field;
use super::{Found, Wanted, members};
use crate::stored::random::Random;

const MOST_MISSED: usize = 3_000;
const MOST_MAPS: usize = 1_500;

/// The first family that is found, from so many members up.
pub fn search(wanted: Wanted, first_size: usize, random: &mut Random) -> Option<Found> {
    let (field, dimension) = (
        Field::new(wanted.colors)?,
        wanted.points.ilog(wanted.colors) as usize,
    );
    if field.q.pow(dimension as u32) != wanted.points || wanted.colors < wanted.k {
        return None;
    }
    let found = |maps: &[usize]| {
        Found::new(
            wanted,
            Layout::Linear,
            maps.iter().flat_map(|&map| field.digits(map, dimension)),
        )
    };
    let mut maps = Vec::from_iter(field.directions(dimension));
    random.shuffle(&mut maps);
    maps.truncate(MOST_MAPS);
    let colors = members(&found(&maps).array());
    let mut chosen = Vec::from_iter(0..first_size - 1);
    while chosen.len() < maps.len().min(64) {
        chosen.push(random.below(maps.len()));
        let mut steps = 0;
        while steps < wanted.effort {
            let dropped = chosen.swap_remove(random.below(chosen.len()));
            let mut walk = Walk::new(wanted.k, chosen.iter().map(|&map| &colors[map]));
            let is_whole = walk.run(&field, MOST_MISSED).is_continue();
            let misses = |map: usize| {
                let used = |set: &[u16]| {
                    set.iter()
                        .fold(0u64, |used, &x| used | 1 << colors[map][usize::from(x)])
                };
                walk.missed
                    .chunks(wanted.k)
                    .filter(|set| (used(set).count_ones() as usize) < wanted.k)
                    .count()
            };
            // Now and then the dropped map may not return, which leads out of local minima.
            let (turn, is_barred) = (random.below(maps.len()), random.below(8) == 0);
            let trials = (0..maps.len()).map(|map| (map + turn) % maps.len());
            let trials = trials.filter(|&map| !is_barred || map != dropped);
            let (left, best) = trials
                .map(|map| (misses(map), map))
                .min_by_key(|trial| trial.0)?;
            chosen.push(best);
            if left == 0 && is_whole {
                return Some(found(&Vec::from_iter(chosen.iter().map(|&map| maps[map]))));
            }
            steps += walk.steps + (maps.len() * (walk.missed.len() / 4 + 1)) as u64;
        }
    }
    None
}

pub fn holds(array: &Array<'_>) -> bool {
    let members = members(array);
    let is_perfect = |field| {
        Walk::new(array.k.into(), members.iter())
            .run(&field, 1)
            .is_continue()
    };
    members.len() <= 64 && Field::new(array.colors.into()).is_some_and(is_perfect)
}

/// Lists the sets that no member hits.
struct Walk {
    k: usize,
    size: u32,
    /// For each point and each bit of a color, the members that set it.
    planes: Vec<[u64; 6]>,
    /// The most members that merge any two points of the set.
    most_merges: u32,
    set: Vec<u16>,
    missed: Vec<u16>,
    most_missed: usize,
    steps: u64,
}

impl Walk {
    fn new<'a>(k: usize, members: impl Iterator<Item = &'a Vec<u8>>) -> Self {
        let (mut planes, mut size) = (Vec::new(), 0);
        for colors in members {
            planes.resize(colors.len(), [0; 6]);
            for (planes, &color) in planes.iter_mut().zip(colors) {
                (0..6).for_each(|bit| planes[bit] |= u64::from(color >> bit & 1) << size);
            }
            size += 1;
        }
        let steps = planes.len() as u64 * u64::from(size);
        Self {
            k,
            size,
            planes,
            most_merges: 0,
            set: vec![],
            missed: vec![],
            most_missed: 0,
            steps,
        }
    }

    fn differ(&self, x: u16, y: u16) -> u64 {
        let [x, y] = [x, y].map(|point| &self.planes[usize::from(point)]);
        x.iter().zip(y).fold(0, |any, (x, y)| any | (x ^ y))
    }

    /// Breaks once it has so many sets.
    fn run(&mut self, field: &Field, most_missed: usize) -> ControlFlow<()> {
        if self.size == 0 {
            return ControlFlow::Break(());
        }
        let all =
            Vec::from_iter((1..self.planes.len()).map(|z| (z as u16, self.differ(0, z as u16))));
        self.most_missed = most_missed;
        for x in field.directions(self.planes.len().ilog(field.q) as usize) {
            let viable = all[x - 1].1;
            self.most_merges = self.size - viable.count_ones();
            self.set = vec![0];
            if self.could_miss(viable, 2) {
                let fits = |&(z, differ): &(u16, u64)| {
                    usize::from(z) != x && self.size - differ.count_ones() <= self.most_merges
                };
                self.choose(
                    x as u16,
                    viable,
                    &Vec::from_iter(all.iter().copied().filter(fits)),
                )?;
            }
        }
        ControlFlow::Continue(())
    }

    /// Whether the pairs that are still to come can spoil every viable member.
    fn could_miss(&self, viable: u64, length: usize) -> bool {
        let pairs = (self.k * (self.k - 1) - length * (length - 1)) as u32 / 2;
        viable.count_ones() <= pairs * self.most_merges
    }

    /// Each candidate comes with the members that keep it apart from the points before x.
    fn choose(&mut self, x: u16, viable: u64, candidates: &[(u16, u64)]) -> ControlFlow<()> {
        self.set.push(x);
        self.steps += 4 + candidates.len() as u64;
        let mut next = Vec::new();
        for &(z, apart) in candidates {
            let differ = self.differ(x, z);
            let is_last = self.set.len() + 1 == self.k;
            if (!is_last || viable & apart & differ == 0)
                && self.size - differ.count_ones() <= self.most_merges
            {
                next.push((z, apart & differ));
            }
        }
        for (at, &(z, apart)) in next.iter().enumerate() {
            if self.set.len() + 1 == self.k {
                self.missed.extend(self.set.iter().chain([&z]));
                if self.missed.len() >= self.most_missed * self.k {
                    return ControlFlow::Break(());
                }
            } else if self.could_miss(viable & apart, self.set.len() + 1) {
                self.choose(z, viable & apart, &next[at + 1..])?;
            }
        }
        self.set.pop();
        ControlFlow::Continue(())
    }
}
