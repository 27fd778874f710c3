//! The rooted forests to draw, and the tables that their branches need.
//!
//! Usually there is one forest. For the copies through a vertex or an edge, there is one for each
//! part of the pattern that can lie there, up to symmetry.

use heapless::Vec;

use super::spanning::{Forest, center, spanning_forest};
use crate::math::small_sort::sort_few;
use crate::model::filter::{Filter, Through};
use crate::model::pattern::{PairTest, bits};
use crate::prepare::adjacency::{Ways, ways_in};
use crate::{Error, Pattern};

const MAX: usize = Pattern::MAX_VERTICES;
pub(super) const MOST_FORESTS: usize = 32;
pub(super) const MOST_BRANCHES: usize = 128;

const TOO_MANY: Error = Error::Unsupported(
    "this pattern can lie on a vertex or an edge in too many ways for tree sampling; use exact search",
);

/// A vertex of a forest with all that hangs from it. Equal branches share one table.
#[derive(PartialEq)]
pub(super) struct Branch {
    /// The first pattern vertex that is symmetric to its top one.
    pub(super) role: u8,
    /// The only image allowed for its top vertex, if there is just one.
    pub(super) pinned: Option<u32>,
    /// The arcs between the top vertex and its parent, as seen from below; none for a root.
    pub(super) ways: Ways,
    /// What else those arcs must pass.
    pub(super) test: PairTest,
    /// Branches that come earlier in the list.
    pub(super) children: Vec<u8, MAX, u8>,
}

/// One vertex of the pattern, in the order of drawing.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) vertex: u8,
    /// The vertex above it, or itself for a root.
    pub(super) parent: u8,
    pub(super) branch: u8,
    /// The set of vertices that were drawn before it, but for its parent.
    pub(super) earlier: u16,
    /// Those of them whose arcs to it, or lack of arcs, must be checked.
    pub(super) checked: u16,
}

pub(super) struct Drawing {
    pub(super) steps: Vec<Step, MAX, u8>,
    /// How many symmetric forests it stands for.
    pub(super) multiplicity: u32,
}

#[derive(Default)]
pub(super) struct Layout {
    pub(super) branches: Vec<Branch, MOST_BRANCHES, u8>,
    pub(super) drawings: Vec<Drawing, MOST_FORESTS, u8>,
}

/// A pattern vertex and the only image that it may have.
type Pin = (usize, u32);

/// What the branches of one forest are made from.
struct Rooted<'p> {
    pattern: &'p Pattern,
    roles: &'p [u8; MAX],
    forest: Forest,
    pins: &'p [Pin],
    induced: bool,
}

impl Layout {
    /// A `given` forest takes the place of the usual one, where no edge is pinned.
    pub(super) fn new(
        pattern: &Pattern,
        filter: Filter,
        given: Option<Forest>,
    ) -> Result<Self, Error> {
        let (k, mut layout) = (pattern.vertex_count(), Self::default());
        let mut roles = [0; MAX];
        for (first, _) in pattern.orbits() {
            bits(orbit(pattern, &[first])).for_each(|p| roles[p] = first as u8);
        }
        let mut add = |pins: &[Pin], multiplicity: u32| {
            let edge = pins.get(1).map(|second| (pins[0].0, second.0));
            let forest = given.filter(|_| edge.is_none());
            let forest = forest.unwrap_or_else(|| spanning_forest(pattern, edge));
            layout.add(
                &Rooted {
                    pattern,
                    roles: &roles,
                    forest,
                    pins,
                    induced: filter.induced,
                },
                multiplicity,
            )
        };
        let Some(through) = filter.through else {
            return add(&[], 1).map(|()| layout);
        };
        for p in (0..k).filter(|&p| usize::from(roles[p]) == p) {
            let places = orbit(pattern, &[p]).count_ones();
            match through {
                Through::Vertex(vertex) => add(&[(p, vertex)], places)?,
                Through::Edge(from, to) => {
                    for q in bits(pattern.successors(p)) {
                        let alike = orbit(pattern, &[p, q]);
                        if bits(alike).next() == Some(q) {
                            add(&[(p, from), (q, to)], places * alike.count_ones())?;
                        }
                    }
                }
            }
        }
        Ok(layout)
    }

    fn add(&mut self, rooted: &Rooted<'_>, multiplicity: u32) -> Result<(), Error> {
        let Rooted {
            pattern,
            forest,
            pins,
            ..
        } = rooted;
        let (k, mut steps) = (pattern.vertex_count(), Vec::new());
        let (mut drawn, mut branches) = (0u16, [0; MAX]);
        for _ in 0..k {
            // A vertex with many edges to check comes early, so that bad draws end early.
            let left = (0..k).filter(|&p| drawn >> p & 1 == 0);
            let attached = left.clone().filter(|&p| forest[p] & drawn != 0);
            let next = attached.max_by_key(|&p| (pattern.neighbors(p) & drawn).count_ones());
            let (vertex, parent) = match next {
                Some(p) => (p, (forest[p] & drawn).trailing_zeros() as usize),
                None => {
                    let root = match pins.first() {
                        Some(&(pinned, _)) if drawn == 0 => pinned,
                        _ => center(forest, pattern.component(left.min().unwrap_or(0))),
                    };
                    self.add_branch(rooted, root, root, &mut branches)?;
                    (root, root)
                }
            };
            let earlier = drawn & !(1 << parent);
            let checked = if rooted.induced {
                earlier
            } else {
                earlier & (pattern.neighbors(vertex) | pattern.tested_with(vertex))
            };
            let step = Step {
                vertex: vertex as u8,
                parent: parent as u8,
                branch: branches[vertex],
                earlier,
                checked,
            };
            steps.push(step).map_err(|_| TOO_MANY)?;
            drawn |= 1 << vertex;
        }
        (self.drawings.push(Drawing {
            steps,
            multiplicity,
        }))
        .map_err(|_| TOO_MANY)
    }

    /// Lists the branch at `p` after its children, and notes the place of each in `places`.
    fn add_branch(
        &mut self,
        rooted: &Rooted<'_>,
        p: usize,
        parent: usize,
        places: &mut [u8; MAX],
    ) -> Result<(), Error> {
        let mut children: Vec<u8, MAX, u8> = Vec::new();
        for child in bits(rooted.forest[p] & !(1 << parent)) {
            self.add_branch(rooted, child, p, places)?;
            children.push(places[child]).map_err(|_| TOO_MANY)?;
        }
        sort_few(&mut children, |&child| child);
        let branch = Branch {
            role: rooted.roles[p],
            pinned: rooted.pins.iter().find(|pin| pin.0 == p).map(|pin| pin.1),
            ways: ways_in(rooted.pattern, p, parent),
            test: rooted.pattern.pair_test(p, parent),
            children,
        };
        let known = self.branches.iter().position(|known| *known == branch);
        places[p] = known.unwrap_or(self.branches.len()) as u8;
        match known {
            Some(_) => Ok(()),
            None => self.branches.push(branch).map_err(|_| TOO_MANY),
        }
    }
}

/// The places that automorphisms can take the last of `vertices` to, while the others stay fixed.
fn orbit(pattern: &Pattern, vertices: &[usize]) -> u16 {
    let others = (0..MAX).filter(|p| !vertices.contains(p));
    let mut sequence = vertices.iter().copied().chain(others);
    let sequence = core::array::from_fn(|_| sequence.next().unwrap_or(0) as u8);
    let positions = pattern.orbits_along(&sequence)[vertices.len() - 1];
    bits(positions).fold(0, |set, position| set | 1 << sequence[position])
}
