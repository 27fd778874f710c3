//! The graphs, patterns and colorings that are measured.

use std::collections::BTreeSet;
use std::path::Path;

use evenhue_graph::{Direction, OwnedGraph, Pattern};

/// The real graphs, each with the vertices, edges and skew of degrees of its generated stand-in.
const GRAPHS: [(&str, usize, usize, f64); 4] = [
    ("power", 4_941, 6_594, 1.2),
    ("yeast-ppi", 4_389, 14_319, 1.8),
    ("facebook", 4_039, 88_234, 1.6),
    ("email-enron", 36_692, 183_831, 1.9),
];

/// The real graphs if `EVENHUE_GRAPHS` names a folder with `plain/NAME.edges`, or else stand-ins.
pub fn graphs() -> Vec<(String, OwnedGraph)> {
    let folder = std::env::var_os("EVENHUE_GRAPHS");
    let graph = |&(name, vertices, edges, skew): &(&str, _, _, _)| match &folder {
        Some(folder) => {
            let file = Path::new(folder).join(format!("plain/{name}.edges"));
            (name.to_owned(), read(&file))
        }
        None => (format!("like-{name}"), generate(vertices, edges, skew)),
    };
    GRAPHS.iter().map(graph).collect()
}

fn read(file: &Path) -> OwnedGraph {
    let text = std::fs::read_to_string(file)
        .unwrap_or_else(|error| panic!("cannot read {}: {error}", file.display()));
    let ends = text
        .split_whitespace()
        .map(|end| end.parse().expect("a vertex number"));
    let ends: Vec<u32> = ends.collect();
    let edges: Vec<_> = ends.as_chunks().0.iter().map(|&[u, v]| (u, v)).collect();
    let vertices = ends.iter().max().map_or(0, |&last| last as usize + 1);
    OwnedGraph::from_edges(vertices, &edges, Direction::Undirected).expect("a simple graph")
}

/// Random edges, whose ends favor the low vertices the more, the further `skew` is above 1.
pub fn generate(vertices: usize, edges: usize, skew: f64) -> OwnedGraph {
    let mut random = Random(1);
    let mut end = || (random.fraction().powf(skew) * vertices as f64) as u32;
    let mut chosen = BTreeSet::new();
    while chosen.len() < edges {
        let (u, v) = (end(), end());
        if u != v {
            chosen.insert((u.min(v), u.max(v)));
        }
    }
    let chosen: Vec<_> = chosen.into_iter().collect();
    OwnedGraph::from_edges(vertices, &chosen, Direction::Undirected).expect("a simple graph")
}

pub fn path(k: usize) -> Pattern {
    Pattern::path(k, Direction::Undirected).expect("at most 16 vertices")
}

/// The binary tree that fills up level by level.
pub fn binary_tree(k: usize) -> Pattern {
    let edges: Vec<_> = (1..k as u32).map(|v| ((v - 1) / 2, v)).collect();
    Pattern::from_edges(k, &edges, Direction::Undirected).expect("at most 16 vertices")
}

/// `len` random colors below `colors`.
pub fn colors(len: usize, colors: usize) -> Vec<u8> {
    let mut random = Random(2);
    (0..len)
        .map(|_| (random.fraction() * colors as f64) as u8)
        .collect()
}

/// A linear congruential generator with Knuth's constants.
struct Random(u64);

impl Random {
    fn fraction(&mut self) -> f64 {
        self.0 = (self.0.wrapping_mul(6_364_136_223_846_793_005))
            .wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 32) as f64 / (1u64 << 32) as f64
    }
}
