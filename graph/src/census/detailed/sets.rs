//! Visiting connected sets one by one, for counts that need more of a set than its shape.

use crate::Direction;
use crate::census::listed::{Coding, Growth};
use crate::math::random::Random;
use crate::methods::formula::{Ranked, SmallGraph};

/// The most vertices of a set.
pub(super) const MOST: usize = 8;

/// Keeps the vertices of a seed from becoming candidates.
const SEED: u16 = 1 << 15;

/// Which sets are visited. Vertices go by their ranks.
#[derive(Clone, Copy)]
pub(super) enum Seed {
    /// Those whose least vertex is this one.
    Least(u32),
    /// Those that hold this vertex.
    Vertex(u32),
    /// Those that hold both ends of this edge.
    Edge(u32, u32),
}

/// Sets that differ only in their last vertex.
pub(super) struct Siblings<'s> {
    /// The other vertices, those of the seed first.
    pub(super) stem: &'s [u32],
    code: u32,
    lasts: &'s [u32],
    links: &'s [u16],
}

impl Siblings<'_> {
    /// Each last vertex, with the code of its set. A 1 in front of the code tells its size.
    #[inline]
    pub(super) fn each(&self) -> impl Iterator<Item = (u32, u32)> {
        (self.lasts.iter()).map(|&v| (v, self.code | u32::from(self.links[v as usize])))
    }
}

/// The shape of a set of this many vertices, numbered in the order in which they were taken.
pub(super) fn shape_of(code: u32, vertices: usize, direction: Direction) -> SmallGraph {
    Coding::new(vertices, direction).decode(code)
}

/// The bits of a code, without the 1 in front.
pub(super) fn code_bits(vertices: usize, direction: Direction) -> usize {
    Coding::new(vertices, direction).bits()
}

/// The connected sets of a graph, of up to some number of vertices.
pub(super) struct Sets<'a> {
    growth: Growth<'a>,
    /// The steps that may still be taken. At 0, visits are left out.
    pub(super) budget: u64,
}

impl<'a> Sets<'a> {
    pub(super) fn new(graph: &'a Ranked<'a>, vertices: usize, direction: Direction) -> Self {
        Self {
            growth: Growth::new(graph, Coding::new(vertices, direction)),
            budget: u64::MAX,
        }
    }

    /// Visits each set that is larger than the seed once.
    pub(super) fn visit(&mut self, seed: Seed, visit: &mut impl FnMut(Siblings<'_>)) {
        let budget = &mut self.budget;
        from_seed(&mut self.growth, seed, |growth, mut set, size, code| {
            grow(growth, (&mut set, size), 0, code, budget, visit);
        });
    }

    /// Knuth's estimate of the steps of a visit, from one random descent.
    pub(super) fn probe(&mut self, seed: Seed, random: &mut Random) -> f64 {
        from_seed(&mut self.growth, seed, |growth, _, size, _| {
            descend(growth, size, 0, random)
        })
    }
}

/// Does `work` with the seed's vertices, their number and their code.
fn from_seed<'a, T>(
    growth: &mut Growth<'a>,
    seed: Seed,
    work: impl FnOnce(&mut Growth<'a>, [u32; MOST], usize, u32) -> T,
) -> T {
    let (first, second, least) = match seed {
        Seed::Least(v) => (v, v, v),
        Seed::Vertex(v) => (v, v, 0),
        Seed::Edge(u, v) => (u, v, 0),
    };
    let mut set = [second; MOST];
    (set[0], growth.least) = (first, least);
    (set[..2].iter()).for_each(|&v| growth.links[v as usize] = SEED);
    let result = growth.with_vertex(first, 0, |growth| {
        if first == second {
            return work(growth, set, 1, 1);
        }
        let code = 1 << growth.width | u32::from(growth.links[second as usize] & !SEED);
        growth.with_vertex(second, 1, |growth| work(growth, set, 2, code))
    });
    (set[..2].iter()).for_each(|&v| growth.links[v as usize] = 0);
    result
}

/// Extends a set by each of the candidates that begin at `first`.
fn grow(
    growth: &mut Growth<'_>,
    (set, size): (&mut [u32; MOST], usize),
    first: usize,
    code: u32,
    budget: &mut u64,
    visit: &mut impl FnMut(Siblings<'_>),
) {
    let (places, code) = (
        first..growth.candidates.len(),
        code << (size * growth.width),
    );
    let steps = places.len() + growth.graph.rows.degree(set[size - 1]);
    *budget = budget.saturating_sub(steps as u64);
    visit(Siblings {
        stem: &set[..size],
        code,
        lasts: &growth.candidates[first..],
        links: &growth.links,
    });
    if size + 1 == growth.vertices {
        return;
    }
    for place in places {
        if *budget == 0 || growth.graph.stop.is_raised() {
            return;
        }
        set[size] = growth.candidates[place];
        let code = code | u32::from(growth.links[set[size] as usize]);
        growth.with_vertex(set[size], size, |growth| {
            grow(
                growth,
                (&mut *set, size + 1),
                place + 1,
                code,
                budget,
                visit,
            );
        });
    }
}

fn descend(growth: &mut Growth<'_>, size: usize, first: usize, random: &mut Random) -> f64 {
    let choices = growth.candidates.len() - first;
    if size + 1 == growth.vertices || choices == 0 {
        return choices as f64;
    }
    let place = first + random.below(choices as u64) as usize;
    let v = growth.candidates[place];
    let below = growth.with_vertex(v, size, |growth| {
        descend(growth, size + 1, place + 1, random)
    });
    choices as f64 * (1.0 + growth.graph.rows.degree(v) as f64 + below)
}
