//! Chooses seeds whose members hit every set: a greedy cover, and then attempts to drop a seed.

use evenhue::catalog::Entry;
use rayon::prelude::*;

use super::orbits::{Representatives, for_each_set};

const MOST_K: usize = 10;
const MOST_COLORS: usize = 16;
type Set = [u8; MOST_K];

/// Seeds for `blank`, an entry that has none. Choosing one seed takes about `effort` steps, and
/// dropping one is given up after `repairs` exchanges.
pub fn search(blank: &Entry<'_>, effort: u64, repairs: usize) -> Vec<u16> {
    let mut sets: Vec<Set> = Vec::new();
    for_each_set(
        blank,
        blank.points.into(),
        &Representatives::of(blank),
        |set, _| {
            sets.push(std::array::from_fn(|i| {
                set.get(i).map_or(0, |&element| element as u8)
            }));
        },
    );
    let mut chooser = Chooser {
        blank,
        effort,
        next_seed: 0,
    };
    let (mut seeds, mut unhit) = (Vec::new(), sets.clone());
    while !unhit.is_empty() {
        let seed = chooser.best_for(&unhit);
        let base = Base::new(blank, seed);
        unhit.retain(|set| !base.hits(set));
        seeds.push(seed);
    }
    while let Some(fewer) = chooser.repair(&sets, &seeds[..seeds.len() - 1], repairs) {
        seeds = fewer;
    }
    seeds
}

struct Chooser<'a> {
    blank: &'a Entry<'a>,
    effort: u64,
    next_seed: u16,
}

impl Chooser<'_> {
    /// Of the next seeds in turn, the one that hits the most of these sets.
    fn best_for(&mut self, sets: &[Set]) -> u16 {
        let size = u64::from(
            Entry {
                seeds: &[0],
                ..*self.blank
            }
            .size(),
        );
        let steps = sets.len() as u64 * size.div_ceil(64) + size * u64::from(self.blank.points) / 2;
        let tries = (self.effort / steps).clamp(1, u16::MAX.into()) as u16;
        let first = self.next_seed;
        self.next_seed = first.wrapping_add(tries).wrapping_add(7919);
        let score = |offset: u16| {
            let base = Base::new(self.blank, first.wrapping_add(offset));
            (sets.iter().filter(|set| base.hits(set)).count(), offset)
        };
        first.wrapping_add(
            (0..tries)
                .into_par_iter()
                .map(score)
                .max()
                .expect("one try at least")
                .1,
        )
    }

    /// Exchanges the seeds in turn, each for the best that the others leave room for, until they
    /// hit every set.
    fn repair(&mut self, sets: &[Set], seeds: &[u16], exchanges: usize) -> Option<Vec<u16>> {
        if seeds.is_empty() || exchanges == 0 {
            return None;
        }
        let blank = self.blank;
        let hits_of = |seed: u16| {
            let base = Base::new(blank, seed);
            sets.iter()
                .map(|set| u8::from(base.hits(set)))
                .collect::<Vec<u8>>()
        };
        let mut seeds = seeds.to_vec();
        let mut hits: Vec<Vec<u8>> = seeds.iter().map(|&seed| hits_of(seed)).collect();
        let mut cover: Vec<u8> = (0..sets.len())
            .map(|set| hits.iter().map(|hits| hits[set]).sum())
            .collect();
        for turn in (0..seeds.len()).cycle().take(exchanges) {
            let needy = || (0..sets.len()).filter(|&set| cover[set] == hits[turn][set]);
            let seed = self.best_for(&needy().map(|set| sets[set]).collect::<Vec<Set>>());
            let new = hits_of(seed);
            if needy().filter(|&set| new[set] > 0).count()
                >= needy().filter(|&set| cover[set] > 0).count()
            {
                (0..sets.len())
                    .for_each(|set| cover[set] = cover[set] - hits[turn][set] + new[set]);
                (seeds[turn], hits[turn]) = (seed, new);
            }
            if !cover.contains(&0) {
                return Some(seeds);
            }
        }
        None
    }
}

/// The images of one base coloring: for each 64 members, element and color, a mask of members.
struct Base {
    k: usize,
    colors: usize,
    points: usize,
    masks: Vec<[u64; MOST_COLORS]>,
}

impl Base {
    fn new(blank: &Entry<'_>, seed: u16) -> Self {
        let entry = Entry {
            seeds: &[seed],
            ..*blank
        };
        let points = usize::from(entry.points);
        let mut masks = vec![[0; MOST_COLORS]; entry.size().div_ceil(64) as usize * points];
        let mut colors = [0u8; 256];
        for member in 0..entry.size() {
            entry.fill(member, 0, &mut colors[..points]);
            for (masks, &color) in masks[member as usize / 64 * points..][..points]
                .iter_mut()
                .zip(&colors)
            {
                masks[usize::from(color)] |= 1 << (member % 64);
            }
        }
        Self {
            k: entry.k.into(),
            colors: entry.colors.into(),
            points,
            masks,
        }
    }

    fn hits(&self, set: &Set) -> bool {
        match self.colors {
            ..=4 => self.hits_with::<4>(set),
            5..=8 => self.hits_with::<8>(set),
            _ => self.hits_with::<MOST_COLORS>(set),
        }
    }

    fn hits_with<const COLORS: usize>(&self, set: &Set) -> bool {
        self.masks.chunks_exact(self.points).any(|masks| {
            let (mut seen, mut repeated) = ([0u64; COLORS], [0u64; COLORS]);
            for &element in &set[..self.k] {
                for (color, mask) in masks[usize::from(element)][..COLORS].iter().enumerate() {
                    repeated[color] |= seen[color] & mask;
                    seen[color] |= mask;
                }
            }
            let any = |masks: [u64; COLORS]| masks.into_iter().fold(0, |any, mask| any | mask);
            any(seen) & !any(repeated) != 0
        })
    }
}
