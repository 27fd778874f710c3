//! Perfect families of linear maps: from GF(3)^m to GF(3) for k = 3, and from GF(2)^m to GF(2)² for
//! k = 4. Such a family treats all translates of a set alike, so it has fewer sets to hit.
//!
//! The members are a few bases after the powers of one linear map, the *turn*. The search exchanges
//! one base at a time for the best of some random ones, and unhit sets gain weight.

use std::ops::ControlFlow;

use super::candidate::{Candidate, Layout};
use super::random::Random;
use super::space::{Space, add_multiple};
use super::symmetry::{Point, Symmetry};

/// The random bases that one exchange compares.
const TRIALS: usize = 256;

/// For each point, the low and the high bit of its color under each power of the turn.
type Images = Vec<[u128; 2]>;

/// `bases`·`period` maps, after at most `exchanges` steps of the search. They may not be perfect.
/// `None` if no turn has this period.
pub fn propose(
    k: usize,
    points: usize,
    period: usize,
    bases: usize,
    exchanges: u64,
    seed: u64,
) -> Option<Candidate> {
    let radix = if k == 3 { 3 } else { 2 };
    let places = points.checked_ilog(radix)?;
    if k > 4 || radix.pow(places) != points || (exchanges > 0 && period > 128) {
        return None;
    }
    let mut random = Random::new(seed);
    let turn = draw_turn(radix, points, period, &mut random)?;
    let symmetry = Symmetry::Space(Space::new(radix, &turn));
    let mut search = Search {
        k,
        radix,
        places,
        period,
        turn,
        random,
    };
    let mut chosen: Vec<Vec<u8>> = (0..bases).map(|_| search.draw_base()).collect();
    if exchanges > 0 {
        search.improve(&mut chosen, &symmetry, exchanges);
    }
    Some(Candidate {
        k,
        points,
        values: chosen.iter().flat_map(|base| search.maps(base)).collect(),
        layout: Layout::Linear { radix: radix as u8 },
        symmetry,
    })
}

/// Multiplication by x modulo a random polynomial for which x^`period` is 1 or −1, point by point.
fn draw_turn(
    radix: usize,
    points: usize,
    period: usize,
    random: &mut Random,
) -> Option<Vec<usize>> {
    if period == 1 {
        return Some((0..points).collect());
    }
    let top = points / radix;
    let times_x = |y: usize, overflow| add_multiple(radix, y % top * radix, overflow, y / top);
    let start = random.below(points);
    let overflow = (start..points).chain(0..start).find(|&overflow| {
        let mut powers = std::iter::successors(Some(1), |&y| Some(times_x(y, overflow)));
        powers
            .by_ref()
            .skip(1)
            .take(period)
            .position(|y| (1..radix).contains(&y))
            == Some(period - 1)
    })?;
    Some((0..points).map(|y| times_x(y, overflow)).collect())
}

struct Search {
    k: usize,
    radix: usize,
    places: u32,
    period: usize,
    turn: Vec<usize>,
    random: Random,
}

impl Search {
    fn draw_base(&mut self) -> Vec<u8> {
        (0..self.places)
            .map(|_| self.random.below(self.k) as u8)
            .collect()
    }

    /// The coefficients of a base after each power of the turn.
    fn maps(&self, base: &[u8]) -> Vec<u8> {
        let apply = |mut point: usize| {
            base.iter().fold(0, |sum, &coefficient| {
                let digit = point % self.radix;
                point /= self.radix;
                add_multiple(self.radix, sum, coefficient.into(), digit)
            })
        };
        let mut units: Vec<usize> = (0..self.places).map(|at| self.radix.pow(at)).collect();
        let mut maps = Vec::new();
        for _ in 0..self.period {
            for unit in &mut units {
                maps.push(apply(*unit) as u8);
                *unit = self.turn[*unit];
            }
        }
        maps
    }

    fn images(&self, base: &[u8]) -> Images {
        let (maps, mut images) = (self.maps(base), Vec::with_capacity(self.turn.len()));
        images.push([0; 2]);
        for place in 0..self.places as usize {
            let [c, d] = [0, 1].map(|bit| {
                let colors = maps.iter().skip(place).step_by(self.places as usize);
                colors.fold(0u128, |bits, color| {
                    bits << 1 | u128::from(color >> bit & 1)
                })
            });
            for earlier in 0..images.len() * (self.radix - 1) {
                let [a, b] = images[earlier];
                let mixed = (a | d) ^ (b | c);
                images.push(match self.radix {
                    2 => [a ^ c, b ^ d],
                    _ => [(b | d) ^ mixed, (a | c) ^ mixed],
                });
            }
        }
        images
    }

    /// Whether some image is one-to-one on 0 and these points, of which k = 3 uses two.
    fn hits(&self, images: &Images, set: [Point; 3]) -> bool {
        let [[a, b], [c, d], [e, f]] = set.map(|x| images[usize::from(x)]);
        let independent = (a & d) ^ (b & c);
        match self.k {
            3 => independent != 0,
            _ => independent & !((a ^ c ^ e) | (b ^ d ^ f)) != 0,
        }
    }

    fn improve(&mut self, bases: &mut [Vec<u8>], symmetry: &Symmetry, exchanges: u64) {
        let mut sets: Vec<[Point; 3]> = Vec::new();
        let _ = symmetry.list(self.k, true, |prefix: &[Point], lasts: &[Point]| {
            sets.extend(
                lasts
                    .iter()
                    .map(|&z| [z, prefix[1], prefix[prefix.len() - 1]]),
            );
            ControlFlow::Continue(())
        });
        let hit_by = |search: &Self, base: &[u8]| {
            let images = search.images(base);
            let hits = sets.iter().map(|&set| u8::from(search.hits(&images, set)));
            hits.collect::<Vec<u8>>()
        };
        let mut hits: Vec<Vec<u8>> = bases.iter().map(|base| hit_by(self, base)).collect();
        let totals = (0..sets.len()).map(|set| hits.iter().map(|hits| hits[set]).sum());
        let (mut totals, mut weights): (Vec<u8>, _) = (totals.collect(), vec![1u32; sets.len()]);
        for _ in 0..exchanges {
            if !totals.contains(&0) {
                return;
            }
            let leaving = self.random.below(bases.len());
            let pairs = totals.iter().zip(&hits[leaving]).enumerate();
            let needy: Vec<([Point; 3], u32)> = pairs
                .filter(|(_, (total, own))| total == own)
                .map(|(set, _)| (sets[set], weights[set]))
                .collect();
            let mut trials: Vec<Vec<u8>> = (0..TRIALS).map(|_| self.draw_base()).collect();
            trials.push(bases[leaving].clone());
            let best = trials.into_iter().min_by_key(|base| {
                let images = self.images(base);
                let missed = |&(set, weight): &_| u32::from(!self.hits(&images, set)) * weight;
                needy.iter().map(missed).sum::<u32>()
            });
            if let Some(best) = best.filter(|best| *best != bases[leaving]) {
                let new = hit_by(self, &best);
                for (total, (new, old)) in totals.iter_mut().zip(new.iter().zip(&hits[leaving])) {
                    *total = *total - old + new;
                }
                (bases[leaving], hits[leaving]) = (best, new);
            }
            for (weight, &total) in weights.iter_mut().zip(&totals) {
                *weight += u32::from(total == 0);
            }
        }
    }
}
