//! Rules out the parts of a graph that are too small, too periodic or too lopsided for a pattern.
//!
//! A copy of a 2-connected pattern lies within one block of the graph, and a copy of a connected
//! one within one component. Such a *region* holds no copy if
//!
//! - it has fewer vertices than the pattern;
//! - fewer vertices cover its edges than it takes to cover the pattern's; or
//! - its period does not divide the pattern's. The *period* is the greatest common divisor, over
//!   closed walks, of the arcs followed forward less those followed backward. It is 2 for an
//!   undirected bipartite graph, which therefore has no odd cycle.

use super::adjacency::{Adjacency, IN, OUT, Ways, ways_in};
use crate::model::pattern::bits;
use crate::model::workspace::{Workspace, words};
use crate::{Error, Pattern};

const NONE: u32 = u32::MAX;

/// The trees of a depth-first search, with an entry for each vertex.
struct Forest<'a> {
    /// The vertices that were reached, in that order.
    order: &'a mut [u32],
    /// A vertex's place in that order.
    time: &'a mut [u32],
    /// The earliest time that its subtree has a link to.
    earliest: &'a mut [u32],
    parent: &'a mut [u32],
    /// Forward less backward arcs on the way from the root.
    height: &'a mut [i32],
}

/// Regions, each named by its first vertex.
struct Regions<'a> {
    /// For each vertex, the region of the links that lead up from it.
    of: &'a mut [u32],
    vertices: &'a mut [u32],
    period: &'a mut [u32],
    cover: &'a mut [u32],
}

pub(super) fn words_to_prune(vertices: usize) -> usize {
    words::<u32>(vertices).saturating_mul(11)
}

/// Takes all roles from each vertex that lies in no region that could hold a copy. Vertices that
/// have no role already are no part of the graph.
pub(super) fn prune(
    graph: &Adjacency<'_>,
    pattern: &Pattern,
    roles: &mut [u16],
    scratch: &mut [u64],
) -> Result<(), Error> {
    let mut space = Workspace::new(scratch);
    let forest = Forest::search(graph, roles, &mut space)?;
    let regions = Regions::measure(graph, &forest, connectivity(pattern), &mut space)?;
    let (period, cover) = (period(pattern), least_cover(pattern, 0));
    let may_hold = |v: u32| {
        let region = regions.of[v as usize] as usize;
        regions.vertices[region] as usize >= pattern.vertex_count()
            && regions.cover[region] >= cover
            && period.is_multiple_of(regions.period[region])
    };
    for &v in forest.order.iter().filter(|&&v| !may_hold(v)) {
        // A vertex also lies in each block that hangs from it.
        let neighbors = graph.targets[graph.links(v)].iter();
        let mut children = neighbors.filter(|&&u| forest.parent[u as usize] == v);
        if !children.any(|&child| may_hold(child)) {
            roles[v as usize] = 0;
        }
    }
    Ok(())
}

/// Where a few vertices cover all edges, their roles in a copy cover the pattern's. So they lose each
/// role that is in no cover of the pattern that is as small.
#[cfg(feature = "alloc")]
pub(super) fn prune_cover(graph: &Adjacency<'_>, pattern: &Pattern, roles: &mut [u16]) {
    let covers =
        |v: u32, u: u32| roles[u as usize] != 0 && (graph.degree(v), v) > (graph.degree(u), u);
    let is_in_cover = |&v: &u32| {
        roles[v as usize] != 0 && graph.targets[graph.links(v)].iter().any(|&u| covers(v, u))
    };
    let k = pattern.vertex_count();
    let cover: alloc::vec::Vec<_> = graph.vertices().filter(is_in_cover).take(k).collect();
    for p in
        (0..k).filter(|&p| cover.len() < k && least_cover(pattern, 1 << p) as usize > cover.len())
    {
        cover.iter().for_each(|&v| roles[v as usize] &= !(1 << p));
    }
}

impl<'a> Forest<'a> {
    /// Searches among the vertices that have a role.
    fn search(
        graph: &Adjacency<'_>,
        roles: &[u16],
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        let n = graph.vertex_count();
        let (order, links_tried) = (space.take::<u32>(n)?, space.take_filled(n, 0u32)?);
        let (time, parent) = (space.take_filled(n, NONE)?, space.take_filled(n, NONE)?);
        let (earliest, height) = (space.take_filled(n, NONE)?, space.take_filled(n, 0)?);
        let mut reached = 0;
        for root in (0..n).filter(|&v| roles[v] != 0) {
            let mut v = if time[root] == NONE { root } else { n };
            while v < n {
                if time[v] == NONE {
                    (time[v], order[reached]) = (reached as u32, v as u32);
                    reached += 1;
                }
                let Some(link) = graph.links(v as u32).nth(links_tried[v] as usize) else {
                    let child = v;
                    v = parent[child] as usize;
                    if v < n {
                        earliest[v] = earliest[v].min(earliest[child]);
                    }
                    continue;
                };
                links_tried[v] += 1;
                let u = graph.targets[link] as usize;
                if roles[u] != 0 && time[u] == NONE {
                    (parent[u], height[u]) = (v as u32, height[v] + rise(graph.ways(link)));
                    v = u;
                } else {
                    earliest[v] = earliest[v].min(time[u]);
                }
            }
        }
        Ok(Self {
            order: &mut order[..reached],
            time,
            earliest,
            parent,
            height,
        })
    }
}

impl<'a> Regions<'a> {
    /// The regions are the blocks if `connectivity` is 2, the components if it is 1, and otherwise
    /// the whole graph.
    fn measure(
        graph: &Adjacency<'_>,
        forest: &Forest<'_>,
        connectivity: u8,
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        let n = graph.vertex_count();
        let mut zeros = || space.take_filled(n, 0u32);
        let (of, vertices, period, cover) = (zeros()?, zeros()?, zeros()?, zeros()?);
        for &v in &*forest.order {
            let parent = forest.parent[v as usize] as usize;
            let is_cut_off = parent < n && forest.earliest[v as usize] >= forest.time[parent];
            let starts_block = connectivity == 2 && is_cut_off;
            let region = match of.get(parent) {
                _ if connectivity == 0 => forest.order[0],
                Some(&region) if !starts_block => region,
                _ => v,
            };
            of[v as usize] = region;
            vertices[region as usize] += 1 + u32::from(starts_block);
        }

        let last_in_cover = space.take_filled(n, NONE)?;
        for &v in &*forest.order {
            for link in graph.links(v) {
                let u = graph.targets[link];
                let [here, there] = [v, u].map(|end| end as usize);
                if forest.time[there] == NONE {
                    continue;
                }
                let lower = if forest.time[there] > forest.time[here] {
                    there
                } else {
                    here
                };
                let region = of[lower] as usize;
                if graph.ways(link) & OUT != 0 && period[region] != 1 {
                    let closed = (forest.height[here] + 1).abs_diff(forest.height[there]);
                    period[region] = gcd(period[region], closed);
                }
                // Each link is covered by its end of higher degree.
                if last_in_cover[region] != v && (graph.degree(v), v) > (graph.degree(u), u) {
                    (cover[region], last_in_cover[region]) = (cover[region] + 1, v);
                }
            }
        }
        Ok(Self {
            of,
            vertices,
            period,
            cover,
        })
    }
}

fn rise(ways: Ways) -> i32 {
    if ways == IN { -1 } else { 1 }
}

fn gcd(a: u32, b: u32) -> u32 {
    if b == 0 { a } else { gcd(b, a % b) }
}

/// 0 if the pattern is in pieces, 1 if removing a vertex would leave it so, and otherwise 2.
fn connectivity(pattern: &Pattern) -> u8 {
    let k = pattern.vertex_count();
    let all = u16::MAX >> (Pattern::MAX_VERTICES - k);
    let is_connected = |set: u16| {
        let grow =
            |reached| bits(reached).fold(reached, |more, p| more | pattern.neighbors(p)) & set;
        (1..k).fold(set & set.wrapping_neg(), |reached, _| grow(reached)) == set
    };
    match is_connected(all) {
        false => 0,
        true if k > 2 && (0..k).all(|p| is_connected(all ^ 1 << p)) => 2,
        true => 1,
    }
}

fn period(pattern: &Pattern) -> u32 {
    let k = pattern.vertex_count();
    let (mut heights, mut placed) = ([0; Pattern::MAX_VERTICES], 0u16);
    for _ in 0..k {
        let left = (0..k).filter(|&p| placed >> p & 1 == 0);
        let p = left
            .max_by_key(|&p| pattern.neighbors(p) & placed != 0)
            .unwrap_or(0);
        if let Some(from) = bits(pattern.neighbors(p) & placed).next() {
            heights[p] = heights[from] + rise(ways_in(pattern, from, p));
        }
        placed |= 1 << p;
    }
    let arcs = (0..k).flat_map(|from| bits(pattern.successors(from)).map(move |to| (from, to)));
    arcs.fold(0, |period, (from, to)| {
        gcd(period, (heights[from] + 1).abs_diff(heights[to]))
    })
}

/// The fewest vertices that touch every edge and include those `taken`: all but a largest
/// independent set of the others.
fn least_cover(pattern: &Pattern, taken: u16) -> u32 {
    fn most_independent(pattern: &Pattern, among: u16) -> u32 {
        let Some(p) = bits(among).next() else {
            return 0;
        };
        let rest = among ^ 1 << p;
        let with = 1 + most_independent(pattern, rest & !pattern.neighbors(p));
        match (pattern.neighbors(p) & rest).count_ones() {
            0 | 1 => with,
            _ => with.max(most_independent(pattern, rest)),
        }
    }
    let k = pattern.vertex_count();
    k as u32 - most_independent(pattern, u16::MAX >> (Pattern::MAX_VERTICES - k) & !taken)
}
