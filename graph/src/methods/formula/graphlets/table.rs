//! The graphlets of 2 to 5 vertices and their 73 orbits, as Pržulj and ORCA number them.

use alloc::{vec, vec::Vec};

use crate::Direction;
use crate::methods::formula::small_graph::SmallGraph;

/// For each number of vertices, the orbits of all graphlets up to that size.
pub(crate) const ORBITS_UP_TO: [usize; 6] = [0, 0, 1, 4, 15, 73];

/// A connected undirected graph of 2 to 5 vertices.
pub(crate) struct Graphlet {
    pub(crate) name: &'static str,
    /// Pairs of digits.
    edges: &'static str,
    /// The orbit of each vertex.
    orbits: &'static [u8],
}

const fn graphlet(name: &'static str, edges: &'static str, orbits: &'static [u8]) -> Graphlet {
    Graphlet {
        name,
        edges,
        orbits,
    }
}

/// G0 to G29.
#[rustfmt::skip]
pub(crate) const GRAPHLETS: [Graphlet; 30] = [
    graphlet("edge", "01", &[0, 0]),
    graphlet("3-path", "01 12", &[1, 2, 1]),
    graphlet("triangle", "01 02 12", &[3, 3, 3]),
    graphlet("4-path", "01 12 23", &[4, 5, 5, 4]),
    graphlet("claw", "01 02 03", &[7, 6, 6, 6]),
    graphlet("4-cycle", "01 12 23 03", &[8, 8, 8, 8]),
    graphlet("paw", "01 02 12 03", &[11, 10, 10, 9]),
    graphlet("diamond", "01 02 03 12 13", &[13, 13, 12, 12]),
    graphlet("4-clique", "01 02 03 12 13 23", &[14, 14, 14, 14]),
    graphlet("5-path", "01 12 23 34", &[15, 16, 17, 16, 15]),
    graphlet("fork", "01 02 03 34", &[21, 19, 19, 20, 18]),
    graphlet("5-star", "01 02 03 04", &[23, 22, 22, 22, 22]),
    graphlet("bull", "01 02 12 03 14", &[26, 26, 25, 24, 24]),
    graphlet("tadpole", "01 02 12 03 34", &[30, 29, 29, 28, 27]),
    graphlet("cricket", "01 02 12 03 04", &[33, 32, 32, 31, 31]),
    graphlet("5-cycle", "01 12 23 34 04", &[34, 34, 34, 34, 34]),
    graphlet("banner", "01 12 23 03 04", &[38, 37, 36, 37, 35]),
    graphlet("dart", "01 02 03 12 13 04", &[42, 41, 40, 40, 39]),
    graphlet("butterfly", "01 02 12 03 04 34", &[44, 43, 43, 43, 43]),
    graphlet("kite", "01 02 03 12 13 34", &[48, 48, 46, 47, 45]),
    graphlet("K2,3", "02 03 04 12 13 14", &[50, 50, 49, 49, 49]),
    graphlet("house", "01 12 23 03 04 14", &[53, 53, 51, 51, 52]),
    graphlet("book", "01 02 03 04 12 13 14", &[55, 55, 54, 54, 54]),
    graphlet("tailed 4-clique", "01 02 03 12 13 23 04", &[58, 57, 57, 57, 56]),
    graphlet("gem", "01 02 03 04 12 23 34", &[61, 59, 60, 60, 59]),
    graphlet("subdivided 4-clique", "01 02 03 12 13 24 34", &[64, 64, 63, 63, 62]),
    graphlet("hatted 4-clique", "01 02 03 12 13 23 04 14", &[67, 67, 66, 66, 65]),
    graphlet("5-wheel", "01 02 03 04 12 23 34 14", &[69, 68, 68, 68, 68]),
    graphlet("5-clique minus an edge", "01 02 03 04 12 13 14 23 24", &[71, 71, 71, 70, 70]),
    graphlet("5-clique", "01 02 03 04 12 13 14 23 24 34", &[72, 72, 72, 72, 72]),
];

impl Graphlet {
    pub(crate) fn shape(&self) -> SmallGraph {
        SmallGraph::parse(self.edges, Direction::Undirected)
    }
}

/// For each orbit of up to `vertices`, its graphlet with a vertex of that orbit as the root.
pub(crate) fn orbits(vertices: usize) -> Vec<SmallGraph> {
    let mut shapes = vec![SmallGraph::empty(0, Direction::Undirected); ORBITS_UP_TO[vertices]];
    for graphlet in GRAPHLETS
        .iter()
        .filter(|graphlet| graphlet.orbits.len() <= vertices)
    {
        for (root, &orbit) in graphlet.orbits.iter().enumerate().rev() {
            shapes[usize::from(orbit)] = graphlet.shape().with_root(Some(root));
        }
    }
    shapes
}
