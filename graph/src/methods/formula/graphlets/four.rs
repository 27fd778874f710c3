//! The homomorphisms of the orbits 0 to 14, in time m^1.5 for m edges.
//!
//! A 4-cycle is found from its highest vertex and a clique from its lowest, after Chiba and
//! Nishizeki. The other orbits follow from degrees and triangles.

use alloc::vec::Vec;

use super::indexed::{Indexed, refill};
use super::wedges::Wedges;
use crate::methods::formula::sums::Sums;

#[derive(Default)]
pub(super) struct Four {
    /// The paths of two edges from the last root that stay below it.
    pub(super) wedges: Wedges,
    /// For each lower neighbor of the last root, how many of its neighbors are below the root.
    pub(super) lengths: Vec<usize>,
    /// For each higher neighbor of the root, one more than its place among them.
    places: Vec<u32>,
    /// The edges among the higher neighbors: two places, and the edge's triangles.
    edges: Vec<[u32; 3]>,
    /// Those edges as a matrix of bits.
    matrix: Vec<u64>,
    /// For each higher neighbor, its share of the orbits 12 and 14.
    shares: Vec<[u64; 2]>,
}

/// Adds the orbits 0 to 3 of `root`.
pub(super) fn count_three(graph: &Indexed, root: u32, sums: &mut Sums<'_>) {
    let degree = graph.rows.degree(root) as u128;
    let (walks, closed) = (
        graph.two_walks[root as usize],
        graph.closed_walks[root as usize],
    );
    let counts = [degree, walks.into(), degree * degree, closed.into()];
    sums.of(root)
        .iter_mut()
        .zip(counts)
        .for_each(|(sum, count)| *sum += count);
}

impl Four {
    /// Adds the part of the orbits 0 to 14 that is due to `root`.
    pub(super) fn count(&mut self, graph: &Indexed, root: u32, sums: &mut Sums<'_>) {
        count_three(graph, root, sums);
        count_from_tables(graph, root, sums);
        self.count_cycles(graph, root, sums);
        self.count_cliques(graph, root, sums);
    }

    fn count_cycles(&mut self, graph: &Indexed, root: u32, sums: &mut Sums<'_>) {
        let (wedges, lower) = (&mut self.wedges, graph.lower(root));
        wedges.reset(graph.rows.len());
        self.lengths.clear();
        let lengths = lower
            .iter()
            .map(|&side| wedges.add_below(graph.rows.row(side), root));
        self.lengths.extend(lengths);
        if lower.len() < 2 {
            return;
        }
        let mut total = 0;
        for (&side, &len) in lower.iter().zip(&self.lengths) {
            let cycles = wedges.to_any(&graph.rows.row(side)[..len]) - len as u64;
            sums.add(side, 8, 2 * cycles);
            total += cycles;
        }
        sums.add(root, 8, total);
        for &opposite in wedges.ends() {
            sums.add(opposite, 8, wedges.to(opposite) * (wedges.to(opposite) - 1));
        }
    }

    /// The 4-cliques, and the tips of diamonds, on the triangles whose lowest vertex is `root`.
    fn count_cliques(&mut self, graph: &Indexed, root: u32, sums: &mut Sums<'_>) {
        let higher = graph.higher(root);
        if higher.len() < 2 {
            return;
        }
        let (edges, words) = (self.list_edges(graph, higher), higher.len().div_ceil(64));
        let edges = &self.edges[..edges];
        refill(&mut self.matrix, higher.len() * words);
        refill(&mut self.shares, higher.len());
        for &[a, b, _] in edges {
            self.matrix[a as usize * words + b as usize / 64] |= 1 << (b % 64);
            self.matrix[b as usize * words + a as usize / 64] |= 1 << (a % 64);
        }
        let row = |place: u32| &self.matrix[place as usize * words..][..words];
        let spokes = &graph.arc_triangles[graph.upward_arcs(root)];
        let (mut tips, mut cliques) = (0, 0);
        for &[a, b, triangles] in edges {
            let common = row(a).iter().zip(row(b)).map(|(a, b)| (a & b).count_ones());
            let common = u64::from(common.sum::<u32>());
            for (own, other) in [(a, b), (b, a)] {
                let share = &mut self.shares[own as usize];
                *share = [
                    share[0] + u64::from(spokes[other as usize]),
                    share[1] + common,
                ];
            }
            (tips, cliques) = (tips + u64::from(triangles), cliques + common);
        }
        // A clique has 6 maps for each vertex, and 3 edges without the root, 2 of them at a vertex.
        sums.add_all(
            root,
            [(12, 2 * u128::from(tips)), (14, 2 * u128::from(cliques))],
        );
        for (&v, &[tips, cliques]) in higher.iter().zip(&self.shares) {
            sums.add_all(
                v,
                [(12, 2 * u128::from(tips)), (14, 3 * u128::from(cliques))],
            );
        }
    }

    /// Lists the edges among `vertices`, and returns how many there are.
    fn list_edges(&mut self, graph: &Indexed, vertices: &[u32]) -> usize {
        self.places
            .resize(self.places.len().max(graph.rows.len()), 0);
        (vertices.iter().zip(1..)).for_each(|(&v, place)| self.places[v as usize] = place);
        let mut len = 0;
        for (a, &v) in (0..).zip(vertices) {
            let arcs = graph.upward_arcs(v);
            self.edges
                .resize(self.edges.len().max(len + arcs.len()), [0; 3]);
            for (&u, &triangles) in graph.higher(v).iter().zip(&graph.arc_triangles[arcs]) {
                let place = self.places[u as usize];
                self.edges[len] = [a, place.wrapping_sub(1), triangles];
                len += usize::from(place != 0);
            }
        }
        vertices.iter().for_each(|&v| self.places[v as usize] = 0);
        len
    }
}

/// The orbits 4, 6, 9, 10 and 13 of `root`, each a sum over its neighbors.
#[inline]
pub(super) fn sum_over_neighbors(graph: &Indexed, root: u32) -> [u128; 5] {
    let [
        mut three_walks,
        mut squares,
        mut triangles_nearby,
        mut paws,
        mut diamonds,
    ] = [0u64; 5];
    let triangles = &graph.arc_triangles[graph.rows.arcs(root)];
    for (&v, &triangles) in graph.rows.row(root).iter().zip(triangles) {
        let (degree, triangles) = (graph.rows.degree(v) as u64, u64::from(triangles));
        three_walks += graph.two_walks[v as usize];
        squares += degree * degree;
        triangles_nearby += graph.closed_walks[v as usize];
        paws += triangles * degree;
        diamonds += triangles * triangles;
    }
    [three_walks, squares, triangles_nearby, paws, diamonds].map(u128::from)
}

fn count_from_tables(graph: &Indexed, root: u32, sums: &mut Sums<'_>) {
    let [three_walks, squares, triangles_nearby, paws, diamonds] = sum_over_neighbors(graph, root);
    let degree = graph.rows.degree(root) as u128;
    let two_walks = u128::from(graph.two_walks[root as usize]);
    sums.add_all(
        root,
        [
            (4, three_walks),
            (5, degree * two_walks),
            (6, squares),
            (7, degree * degree * degree),
            // The closed walks of four edges that are no cycles.
            (8, degree * degree + two_walks - degree),
            (9, triangles_nearby),
            (10, paws),
            (11, degree * u128::from(graph.closed_walks[root as usize])),
            (13, diamonds),
        ],
    );
}
