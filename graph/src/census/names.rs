//! The common names of patterns.

use alloc::collections::BTreeMap;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::Direction;
use crate::methods::formula::{GRAPHLETS, SmallGraph};

/// Undirected patterns of more than 5 vertices that belong to no series.
const UNDIRECTED: [(&str, &str); 9] = [
    ("net", "01 02 12 03 14 25"),
    ("3-sun", "01 02 12 03 13 14 24 05 25"),
    ("domino", "01 12 34 45 03 14 25"),
    ("prism", "01 02 12 34 35 45 03 14 25"),
    ("octahedron", "01 12 23 03 04 14 24 34 05 15 25 35"),
    ("barbell", "01 02 12 23 34 35 45"),
    ("binary tree", "01 02 13 14 25 26"),
    ("ladder", "01 12 23 45 56 67 04 15 26 37"),
    ("cube", "01 12 23 03 45 56 67 47 04 15 26 37"),
];

/// Triads without a name of their own go by the codes of Holland and Leinhardt.
const DIRECTED: [(&str, &str); 14] = [
    ("arc", "01"),
    ("mutual pair", "01 10"),
    ("fan-out", "01 02"),
    ("fan-in", "10 20"),
    ("feed-forward loop", "01 12 02"),
    ("111D", "01 10 21"),
    ("111U", "01 10 12"),
    ("201", "01 10 12 21"),
    ("120D", "10 12 02 20"),
    ("120U", "01 21 02 20"),
    ("120C", "01 12 02 20"),
    ("210", "01 12 21 02 20"),
    ("bi-fan", "02 03 12 13"),
    ("bi-parallel", "01 02 13 23"),
];

/// For each canonical shape of this size that has a name, the name and the usual numbering.
pub(super) fn names(k: usize, direction: Direction) -> BTreeMap<SmallGraph, (String, SmallGraph)> {
    let with_edges = |keep: &dyn Fn(usize, usize) -> bool| {
        let empty = SmallGraph::empty(k, direction);
        let edges = empty.missing_edges().filter(|&(u, v)| keep(u, v));
        edges.fold(empty, |shape, (u, v)| shape.with_edge(u, v))
    };
    let path = with_edges(&|u, v| v == u + 1);
    let mut named = Vec::from([
        (format!("{k}-path"), path),
        (format!("{k}-cycle"), path.with_edge(k - 1, 0)),
        (format!("{k}-clique"), with_edges(&|_, _| true)),
    ]);
    let listed = |&(name, edges): &(&str, &str)| (name.into(), SmallGraph::parse(edges, direction));
    if direction == Direction::Directed {
        named.push((format!("{k}-out-star"), with_edges(&|u, _| u == 0)));
        named.push((format!("{k}-in-star"), with_edges(&|_, v| v == 0)));
        named.extend(DIRECTED.iter().map(listed));
    } else {
        let on_rim = |u: usize, v: usize| v == u + 1 || (u, v) == (1, k - 1);
        named.push((format!("{k}-star"), with_edges(&|u, _| u == 0)));
        named.push((
            format!("{k}-wheel"),
            with_edges(&|u, v| u == 0 || on_rim(u, v)),
        ));
        named.push((
            format!("{k}-clique minus an edge"),
            with_edges(&|u, _| u + 2 < k),
        ));
        for side in 2..=k / 2 {
            let name = format!("K{side},{}", k - side);
            named.push((name, with_edges(&|u, v| u < side && v >= side)));
        }
        named.extend(UNDIRECTED.iter().map(listed));
        named.extend(
            GRAPHLETS
                .iter()
                .map(|graphlet| (graphlet.name.into(), graphlet.shape())),
        );
    }
    // Of two names for one shape, the later stands.
    let mut names = BTreeMap::new();
    for (name, shape) in named.into_iter().filter(|(_, shape)| shape.len() == k) {
        names.insert(shape.canonical(), (name, shape));
    }
    names
}
