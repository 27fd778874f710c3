//! The homomorphisms of the orbits 15 to 72.
//!
//! A graphlet with a vertex that is joined to all others is a graphlet of 4 vertices in that
//! vertex's neighborhood. A 5-cycle is found from its highest vertex. The others follow from the
//! common neighbors of the root and each vertex within two edges of it.

use alloc::{vec, vec::Vec};

use super::four::{Four, sum_over_neighbors};
use super::indexed::{Indexed, refill};
use super::table::ORBITS_UP_TO;
use super::wedges::Wedges;
use crate::methods::formula::sums::Sums;
use crate::model::stop::Stop;

const LOCAL_ORBITS: usize = ORBITS_UP_TO[4];

/// For each upward arc, the third vertices of its triangles.
#[derive(Default)]
pub(super) struct Apexes {
    starts: Vec<usize>,
    vertices: Vec<u32>,
}

impl Apexes {
    pub(super) fn new(graph: &Indexed, stop: Stop<'_>) -> Self {
        let (mut starts, mut total) = (vec![0; graph.rows.targets.len()], 0);
        for arc in graph.rows.vertices().flat_map(|v| graph.upward_arcs(v)) {
            total += graph.arc_triangles[arc] as usize;
            starts[arc] = total;
        }
        let mut vertices = vec![0; total];
        let mut add = |arc: usize, apex: u32| {
            starts[arc] -= 1;
            vertices[starts[arc]] = apex;
        };
        let mut closing: Vec<Option<u32>> = vec![None; graph.rows.len()];
        for low in stop.cut(graph.rows.vertices()) {
            let arcs = || graph.upward_arcs(low).zip(graph.higher(low));
            arcs().for_each(|(arc, &v)| closing[v as usize] = Some(arc as u32));
            for (first, &middle) in arcs() {
                for (second, &top) in graph.upward_arcs(middle).zip(graph.higher(middle)) {
                    if let Some(third) = closing[top as usize] {
                        add(first, top);
                        add(second, low);
                        add(third as usize, middle);
                    }
                }
            }
            arcs().for_each(|(_, &v)| closing[v as usize] = None);
        }
        Self { starts, vertices }
    }
}

/// What the edges in the root's neighborhood add up to at one neighbor.
#[derive(Clone, Copy, Default)]
struct Neighbor {
    /// The walks of three edges from the root.
    three_walks: u64,
    /// Over the common neighbors with the root, the triangles on the edge to each.
    triangles: u64,
    /// The same with each triangle weighted by the wedges from the root to its apex.
    weighted_triangles: u128,
}

pub(super) struct Five<'a> {
    graph: &'a Indexed,
    apexes: &'a Apexes,
    global: Four,
    /// For each end of a wedge below the root, the walks of three edges to it below the root.
    low_walks: Vec<u64>,
    wedges: Wedges,
    /// For each vertex, the edges among its common neighbors with the root.
    diamonds: Vec<u32>,
    /// For each neighbor of the root, one more than its place among them.
    places: Vec<u32>,
    neighbors: Vec<Neighbor>,
    /// The graph that the root's neighbors induce, and the whole graph's number for each arc.
    neighborhood: Indexed,
    arcs: Vec<u32>,
    local: Four,
    local_sums: Vec<u128>,
}

impl<'a> Five<'a> {
    pub(super) fn new(graph: &'a Indexed, apexes: &'a Apexes) -> Self {
        let n = graph.rows.len();
        Self {
            graph,
            apexes,
            global: Four::default(),
            low_walks: vec![0; n],
            wedges: Wedges::default(),
            diamonds: vec![0; n],
            places: vec![0; n],
            neighbors: Vec::new(),
            neighborhood: Indexed::default(),
            arcs: Vec::new(),
            local: Four::default(),
            local_sums: Vec::new(),
        }
    }

    /// Adds the part of all 73 orbits that is due to `root`.
    pub(super) fn count(&mut self, root: u32, sums: &mut Sums<'_>) {
        self.global.count(self.graph, root, sums);
        self.count_cycles(root, sums);
        self.count_from_tables(root, sums);
        self.survey(root);
        self.count_from_wedges(root, sums);
        if self.graph.closed_walks[root as usize] > 0 {
            self.count_in_neighborhood(root, sums);
        }
    }

    /// The closed walks of five edges whose highest vertex is `root`.
    fn count_cycles(&mut self, root: u32, sums: &mut Sums<'_>) {
        let (graph, wedges, walks) = (self.graph, &self.global.wedges, &mut self.low_walks[..]);
        // Entries beyond the ends of wedges fill with sums that are never read.
        wedges
            .ends()
            .iter()
            .for_each(|&end| walks[end as usize] = 0);
        for &end in wedges.ends() {
            let (own, mut arriving) = (wedges.to(end), 0);
            for &v in graph.higher(end) {
                walks[v as usize] = walks[v as usize].wrapping_add(own);
                arriving += wedges.to(v);
            }
            walks[end as usize] += arriving;
        }
        let mut total = 0;
        for &end in wedges.ends() {
            let through = u128::from(wedges.to(end) * walks[end as usize]);
            sums.add(end, 34, 2 * through);
            total += through;
        }
        // A walk that passes the root twice is a triangle and an edge taken both ways.
        let lower = graph.lower(root);
        let (edges, triangles) = (lower.len() as u128, u128::from(wedges.to_any(lower)));
        sums.add(root, 34, total + 2 * edges * triangles);
        for (&side, &len) in lower.iter().zip(&self.global.lengths) {
            let ends = graph.rows.row(side)[..len].iter();
            let through: u64 = ends.map(|&end| walks[end as usize]).sum();
            let twice = triangles + 2 * edges * u128::from(wedges.to(side));
            sums.add(side, 34, 2 * u128::from(through) + twice);
        }
    }

    /// The graphlets that are made of edges and of triangles at the root.
    fn count_from_tables(&self, root: u32, sums: &mut Sums<'_>) {
        let graph = self.graph;
        let spokes = graph
            .rows
            .row(root)
            .iter()
            .zip(&graph.arc_triangles[graph.rows.arcs(root)]);
        let [three_walks, squares, triangles_nearby, paws, diamonds] =
            sum_over_neighbors(graph, root);
        let d = graph.rows.degree(root) as u128;
        let walks = u128::from(graph.two_walks[root as usize]);
        let closed = u128::from(graph.closed_walks[root as usize]);
        #[rustfmt::skip]
        sums.add_all(root, [
            (16, d * three_walks), (17, walks * walks), (20, d * squares), (21, d * d * walks),
            (23, d * d * d * d), (26, d * paws), (28, d * triangles_nearby), (30, closed * walks),
            (33, closed * d * d), (42, d * diamonds), (44, closed * closed),
        ]);
        for (&v, &triangles) in spokes {
            let t = u128::from(triangles);
            #[rustfmt::skip]
            sums.add_all(v, [
                (15, three_walks), (18, squares), (19, d * walks), (22, d * d * d), (24, paws),
                (27, triangles_nearby), (29, t * walks), (31, closed * d), (32, t * d * d),
                (39, diamonds), (41, d * t * t), (43, t * closed), (55, t * t * t),
            ]);
        }
    }

    /// Finds the wedges, the neighborhood and the diamonds of `root`.
    fn survey(&mut self, root: u32) {
        let (graph, row) = (self.graph, self.graph.rows.row(root));
        self.wedges
            .ends()
            .iter()
            .for_each(|&end| self.diamonds[end as usize] = 0);
        self.wedges.reset(graph.rows.len());
        (row.iter().zip(1..)).for_each(|(&v, place)| self.places[v as usize] = place);
        let (local, mut len) = (&mut self.neighborhood.rows, 0);
        refill(&mut local.offsets, 1);
        refill(
            &mut self.arcs,
            graph.closed_walks[root as usize] as usize + 1,
        );
        for (&v, &triangles) in row.iter().zip(&graph.arc_triangles[graph.rows.arcs(root)]) {
            self.wedges.add_below(graph.rows.row(v), u32::MAX);
            if triangles > 0 {
                for (arc, &u) in graph.rows.arcs(v).zip(graph.rows.row(v)) {
                    self.arcs[len] = arc as u32;
                    len += usize::from(self.places[u as usize] != 0);
                }
            }
            local.offsets.push(len as u32);
        }
        let place = |&arc: &u32| self.places[graph.rows.targets[arc as usize] as usize] - 1;
        local.targets.clear();
        local.targets.extend(self.arcs[..len].iter().map(place));
        row.iter().for_each(|&v| self.places[v as usize] = 0);

        refill(&mut self.neighbors, row.len());
        let (diamonds, wedges) = (&mut self.diamonds[..], &self.wedges.counts[..]);
        for a in local.vertices() {
            let edges = local.row(a).iter().zip(&self.arcs[local.arcs(a)]);
            for (&b, &arc) in edges.rev().take_while(|&(&b, _)| b > a) {
                let (start, triangles) = (
                    self.apexes.starts[arc as usize],
                    graph.arc_triangles[arc as usize],
                );
                let mut weighted = 0;
                for &apex in &self.apexes.vertices[start..][..triangles as usize] {
                    diamonds[apex as usize] += 1;
                    weighted += u64::from(wedges[apex as usize]);
                }
                for end in [a, b] {
                    self.neighbors[end as usize].triangles += u64::from(triangles);
                    self.neighbors[end as usize].weighted_triangles += u128::from(weighted);
                }
            }
        }
    }

    /// The graphlets in which the root lies on a 4-cycle.
    fn count_from_wedges(&mut self, root: u32, sums: &mut Sums<'_>) {
        let (graph, row) = (self.graph, self.graph.rows.row(root));
        let d = row.len() as u128;
        let (mut four_walks, mut tips) = (0, 0);
        for (&v, neighbor) in row.iter().zip(&mut self.neighbors) {
            let [mut walks, mut squares, mut diamonds, mut roofs] = [0u64; 4];
            for (&u, &triangles) in graph
                .rows
                .row(v)
                .iter()
                .zip(&graph.arc_triangles[graph.rows.arcs(v)])
            {
                let wedges = self.wedges.to(u);
                walks += wedges;
                squares += wedges * wedges;
                diamonds += u64::from(self.diamonds[u as usize]);
                roofs += wedges * u64::from(triangles);
            }
            neighbor.three_walks = walks;
            let (walks, triangles) = (u128::from(walks), u128::from(neighbor.triangles));
            (four_walks, tips) = (four_walks + walks, tips + triangles);
            #[rustfmt::skip]
            sums.add_all(v, [
                (37, d * walks), (48, d * triangles), (49, squares.into()),
                (53, walks * u128::from(self.wedges.to(v))), (62, 2 * u128::from(diamonds)),
                (64, neighbor.weighted_triangles),
            ]);
            sums.add(root, 51, roofs);
        }
        (row.iter()).for_each(|&v| sums.add_all(v, [(35, four_walks), (45, tips)]));

        let [mut banners, mut kites, mut cubes, mut subdivided] = [0u128; 4];
        for &end in self.wedges.ends() {
            let (wedges, degree) = (self.wedges.to(end), graph.rows.degree(end) as u64);
            let diamonds = 2 * u64::from(self.diamonds[end as usize]);
            banners += u128::from(wedges * wedges) * u128::from(degree);
            cubes += u128::from(wedges * wedges) * u128::from(wedges);
            kites += u128::from(diamonds * degree);
            subdivided += u128::from(diamonds * wedges);
        }
        #[rustfmt::skip]
        sums.add_all(root, [
            (36, banners), (38, d * four_walks), (46, kites), (47, d * tips), (50, cubes),
            (63, subdivided),
        ]);
    }

    /// The graphlets that are a root and some edges among its neighbors.
    fn count_in_neighborhood(&mut self, root: u32, sums: &mut Sums<'_>) {
        let (graph, row) = (self.graph, self.graph.rows.row(root));
        self.neighborhood.refill(Stop::default());
        let local = &self.neighborhood;
        refill(&mut self.local_sums, row.len() * LOCAL_ORBITS);
        let mut local_sums = Sums::new(&mut self.local_sums, LOCAL_ORBITS);
        let joined = local.rows.vertices().filter(|&a| local.rows.degree(a) > 0);
        (joined.clone()).for_each(|a| self.local.count(local, a, &mut local_sums));

        let (d, mut cliques) = (row.len() as u128, 0);
        for a in joined {
            let (v, orbit) = (row[a as usize], local_sums.of(a));
            let (mut degrees, mut floors) = (0, 0);
            for &b in local.rows.row(a) {
                degrees += graph.rows.degree(row[b as usize]) as u64;
                floors += self.neighbors[b as usize].three_walks;
            }
            cliques += orbit[3];
            let bulls = u128::from(degrees) * graph.rows.degree(v) as u128;
            sums.add_all(root, [(25, bulls), (61, orbit[4]), (69, orbit[8])]);
            #[rustfmt::skip]
            sums.add_all(v, [
                (40, d * orbit[1]), (52, floors.into()), (54, orbit[6]), (57, d * orbit[3]),
                (59, orbit[4]), (60, orbit[5]), (65, orbit[9]), (66, orbit[10]), (67, orbit[11]),
                (68, orbit[8]), (70, orbit[12]), (71, orbit[13]), (72, orbit[14]),
            ]);
        }
        sums.add(root, 58, d * cliques);
        row.iter().for_each(|&v| sums.add(v, 56, cliques));
    }
}
