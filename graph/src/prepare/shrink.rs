//! Takes from each vertex the roles that its degree, its neighbors or its component rule out.
//!
//! Every rule is sound alone, so stopping at any point loses no copy.

use super::subgraph::{Side, Subgraph};
use crate::model::pattern::bits;
use crate::model::workspace::{Workspace, words};
use crate::{Error, Graph, Pattern};

/// A rule that could take quadratic time stops after this many passes' worth of work.
const MOST_PASSES: usize = 32;

/// The arcs that a brief search for ways back follows, beyond one pass.
const BRIEF_STEPS: usize = 1 << 22;

const UNSEEN: u32 = u32::MAX;

/// The tables that shrinking works in.
pub(crate) struct Shrinker<'a> {
    stack: &'a mut [u32],
    state: &'a mut [u32],
    finished: &'a mut [u32],
    /// Whether to spend little on ways back in a large graph. They matter most to color coding,
    /// where each vertex that is left makes the family larger.
    is_brief: bool,
}

impl<'a> Shrinker<'a> {
    pub(crate) fn words(vertices: usize) -> usize {
        words::<u32>(vertices).saturating_mul(3)
    }

    pub(crate) fn new(vertices: usize, space: &mut Workspace<'a>) -> Result<Self, Error> {
        Ok(Self {
            stack: space.take(vertices)?,
            state: space.take(vertices)?,
            finished: space.take(vertices)?,
            is_brief: false,
        })
    }

    pub(crate) fn brief(self, is_brief: bool) -> Self {
        Self { is_brief, ..self }
    }

    /// Whether a brief shrinking can keep more of this graph than a full one.
    pub(crate) fn can_brief_keep_more(graph: &Graph<'_>) -> bool {
        let size = graph.vertex_count() + graph.targets.len();
        graph.is_directed() && size > BRIEF_STEPS / MOST_PASSES
    }

    pub(crate) fn shrink(&mut self, subgraph: &mut Subgraph<'_>, pattern: &Pattern) {
        self.peel(subgraph, pattern);
        if subgraph.is_directed() {
            self.order_by_finish(subgraph);
            let component = |p| strong_component(pattern, p);
            self.drop_small_components(subgraph, &[Side::In], pattern, component);
            self.drop_long_ways_back(subgraph, pattern);
            self.peel(subgraph, pattern);
        }
        (0..).zip(&mut *self.finished).for_each(|(v, at)| *at = v);
        self.drop_small_components(subgraph, subgraph.sides(), pattern, |p| {
            pattern.component(p)
        });

        let roles = &subgraph.roles[..subgraph.len()];
        let played = roles.iter().fold(0, |all, roles| all | roles);
        let left = roles.iter().filter(|&&roles| roles != 0).count();
        if left.min(played.count_ones() as usize) < pattern.vertex_count() {
            subgraph.roles.fill(0);
        }
        subgraph.compact();
    }

    /// A vertex keeps a role while it has enough neighbors, and one for each neighboring role.
    /// For a pattern of least degree d, what is left lies in the d-core.
    fn peel(&mut self, subgraph: &mut Subgraph<'_>, pattern: &Pattern) {
        let n = subgraph.len();
        let (queue, queued) = (&mut self.stack[..n], &mut self.state[..n]);
        (0..).zip(&mut *queue).for_each(|(v, slot)| *slot = v);
        queued.fill(1);
        let successors = core::array::from_fn(|p| pattern.successors(p));
        let predecessors = core::array::from_fn(|p| pattern.predecessors(p));
        let (mut next, mut waiting) = (0, n);
        let mut allowance = (n + subgraph.arc_count()).saturating_mul(MOST_PASSES);
        while waiting > 0 && allowance > 0 && !subgraph.stop().is_raised() {
            let v = queue[next];
            (next, waiting, queued[v as usize]) = ((next + 1) % n, waiting - 1, 0);
            allowance = allowance.saturating_sub(1 + subgraph.degree(v));
            let kept = (subgraph.sides().iter().zip([&successors, &predecessors]))
                .fold(!0, |kept, (&side, wanted)| {
                    kept & supported(subgraph, v, side, wanted)
                });
            if core::mem::replace(&mut subgraph.roles[v as usize], kept) == kept {
                continue;
            }
            for &u in subgraph
                .sides()
                .iter()
                .flat_map(|&side| subgraph.rows(side).row(v))
            {
                if subgraph.plays(u, !0) && core::mem::replace(&mut queued[u as usize], 1) == 0 {
                    queue[(next + waiting) % n] = u;
                    waiting += 1;
                }
            }
        }
    }

    /// A role on a directed cycle needs a vertex on a directed cycle that is no longer.
    fn drop_long_ways_back(&mut self, subgraph: &mut Subgraph<'_>, pattern: &Pattern) {
        let girths: [_; Pattern::MAX_VERTICES] = core::array::from_fn(|p| girth_at(pattern, p));
        let (queue, last_seen_from) = (&mut *self.stack, &mut *self.state);
        last_seen_from.fill(UNSEEN);
        let pass = subgraph.len() + subgraph.arc_count();
        let most = if self.is_brief {
            pass + BRIEF_STEPS
        } else {
            usize::MAX
        };
        let mut allowance = pass.saturating_mul(MOST_PASSES).min(most);
        for v in subgraph.stop().cut(subgraph.vertices()) {
            let roles = subgraph.roles[v as usize];
            let longest = bits(roles).filter_map(|p| girths[p]).max().unwrap_or(0);
            let (mut layer, mut len, mut length) = (0, 1, 1);
            queue[0] = v;
            'search: while length <= longest {
                let frontier = core::mem::replace(&mut layer, len)..len;
                for index in frontier {
                    let row = subgraph.rows(Side::Out).row(queue[index]);
                    let back = row.binary_search(&v).ok();
                    let Some(left) = allowance.checked_sub(back.map_or(row.len(), |arc| arc + 1))
                    else {
                        return;
                    };
                    allowance = left;
                    if back.is_some() {
                        break 'search;
                    }
                    // The last layer is most of the work, and nothing follows it.
                    for &u in row.iter().take_while(|_| length < longest) {
                        if subgraph.plays(u, !0) && last_seen_from[u as usize] != v {
                            (last_seen_from[u as usize], queue[len]) = (v, u);
                            len += 1;
                        }
                    }
                }
                length += 1;
            }
            let too_short = bits(roles).filter(|&p| girths[p].is_some_and(|girth| girth < length));
            subgraph.roles[v as usize] = too_short.fold(roles, |roles, p| roles ^ 1 << p);
        }
    }

    /// The first pass of Kosaraju's algorithm: lists all vertices as a depth-first search leaves
    /// them.
    fn order_by_finish(&mut self, subgraph: &Subgraph<'_>) {
        let arcs_tried = &mut *self.state;
        arcs_tried.fill(UNSEEN);
        let (mut depth, mut done) = (0, 0);
        for root in subgraph.stop().cut(subgraph.vertices()) {
            if arcs_tried[root as usize] == UNSEEN {
                (arcs_tried[root as usize], self.stack[0], depth) = (0, root, 1);
            }
            while depth > 0 {
                let v = self.stack[depth - 1];
                let row = subgraph.rows(Side::Out).row(v);
                let next = row.get(arcs_tried[v as usize] as usize);
                let Some(&u) = next.filter(|_| subgraph.plays(v, !0)) else {
                    self.finished[done] = v;
                    (depth, done) = (depth - 1, done + 1);
                    continue;
                };
                arcs_tried[v as usize] += 1;
                if arcs_tried[u as usize] == UNSEEN {
                    (arcs_tried[u as usize], self.stack[depth]) = (0, u);
                    depth += 1;
                }
            }
        }
    }

    /// Floods along `sides` from the last of `finished` to the first. A vertex loses each role
    /// whose own component is larger than the vertex's.
    fn drop_small_components(
        &mut self,
        subgraph: &mut Subgraph<'_>,
        sides: &[Side],
        pattern: &Pattern,
        component: impl Fn(usize) -> u16,
    ) {
        let mut fitting = [0u16; Pattern::MAX_VERTICES + 1];
        for p in 0..pattern.vertex_count() {
            let roomy = &mut fitting[component(p).count_ones() as usize..];
            roomy.iter_mut().for_each(|roles| *roles |= 1 << p);
        }
        self.state.fill(UNSEEN);
        for &root in subgraph
            .stop()
            .cut(self.finished[..subgraph.len()].iter().rev())
        {
            let mut size = 0;
            let mut visit = |v: u32, members: &mut [u32], size: &mut usize| {
                if subgraph.plays(v, !0) && self.state[v as usize] == UNSEEN {
                    (self.state[v as usize], members[*size]) = (root, v);
                    *size += 1;
                }
            };
            visit(root, self.stack, &mut size);
            let mut next = 0;
            while next < size {
                let v = self.stack[next];
                for row in sides.iter().map(|&side| subgraph.rows(side).row(v)) {
                    row.iter().for_each(|&u| visit(u, self.stack, &mut size));
                }
                next += 1;
            }
            for &v in &self.stack[..size] {
                subgraph.roles[v as usize] &= fitting[size.min(Pattern::MAX_VERTICES)];
            }
        }
    }
}

/// The roles of `v` for which its neighbors on one side can play the `wanted` roles.
fn supported(
    subgraph: &Subgraph<'_>,
    v: u32,
    side: Side,
    wanted: &[u16; Pattern::MAX_VERTICES],
) -> u16 {
    let roles = subgraph.roles[v as usize];
    let all_wanted = bits(roles).fold(0, |all, p| all | wanted[p]);
    let enough = all_wanted.count_ones();
    let (mut offered, mut neighbors) = (0, 0);
    for &u in subgraph.rows(side).row(v).iter().rev() {
        offered |= subgraph.roles[u as usize] & all_wanted;
        neighbors += u32::from(subgraph.plays(u, all_wanted));
        if offered == all_wanted && neighbors >= enough {
            return roles;
        }
    }
    bits(roles)
        .filter(|&p| wanted[p] & !offered == 0 && wanted[p].count_ones() <= neighbors)
        .fold(0, |set, p| set | 1 << p)
}

fn strong_component(pattern: &Pattern, p: usize) -> u16 {
    let closure = |step: fn(&Pattern, usize) -> u16| {
        let grow = |set| bits(set).fold(set, |set, q| set | step(pattern, q));
        (1..pattern.vertex_count()).fold(1 << p, |set, _| grow(set))
    };
    closure(Pattern::successors) & closure(Pattern::predecessors)
}

/// The length of the shortest directed cycle through `p`.
fn girth_at(pattern: &Pattern, p: usize) -> Option<usize> {
    let mut reached = 1 << p;
    (1..=pattern.vertex_count()).find(|_| {
        reached = bits(reached).fold(0, |next, q| next | pattern.successors(q));
        reached >> p & 1 == 1
    })
}
