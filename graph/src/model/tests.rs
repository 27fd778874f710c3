//! Graphs and patterns are checked when they are made, and describe themselves truly.

use alloc::vec::Vec;

use crate::Direction::{Directed, Undirected};
use crate::testing::{Random, census};
use crate::{Error, Graph, OwnedGraph, Pattern, PatternKind};

#[test]
fn bad_arrays_are_refused() {
    let refusal = |offsets, targets| Graph::new(offsets, targets, Undirected).unwrap_err();
    assert_eq!(refusal(&[], &[]), Error::Offsets { index: 0 });
    assert_eq!(refusal(&[1, 1], &[0]), Error::Offsets { index: 0 });
    assert_eq!(refusal(&[0, 2, 1, 2], &[1, 2]), Error::Offsets { index: 2 });
    assert_eq!(refusal(&[0, 1, 3], &[1, 0]), Error::Offsets { index: 2 });
    assert_eq!(
        refusal(&[0, 1], &[1]),
        Error::VertexOutOfRange {
            vertex: 1,
            vertices: 1
        }
    );
    assert_eq!(refusal(&[0, 1], &[0]), Error::Loop { vertex: 0 });
    assert_eq!(
        refusal(&[0, 2, 2], &[1, 1]),
        Error::UnsortedNeighbors { vertex: 0 }
    );
    assert_eq!(
        refusal(&[0, 1, 1], &[1]),
        Error::MissingReverse { from: 0, to: 1 }
    );

    let edge = Graph::new(&[0, 1, 2], &[1, 0], Undirected).unwrap();
    let refusal = |weights| edge.with_weights(weights).unwrap_err();
    assert_eq!(
        refusal(&[1, 2]),
        Error::ConflictingWeights { from: 0, to: 1 }
    );
    assert_eq!(
        refusal(&[i64::MIN; 2]),
        Error::WeightOutOfRange { weight: i64::MIN }
    );
    assert!(matches!(refusal(&[1]), Error::Length { .. }));
    assert!(matches!(edge.with_labels(&[1]), Err(Error::Length { .. })));
    assert!(edge.neighbors(2).is_empty() && edge.neighbors(u32::MAX).is_empty());
}

#[test]
fn edge_lists_become_simple_graphs() {
    let random = &mut Random(0);
    for direction in [Undirected, Directed] {
        let edges: Vec<_> = (0..90)
            .map(|_| (random.below(12) as u32, random.below(12) as u32))
            .collect();
        let owned = OwnedGraph::from_edges(13, &edges, direction).unwrap();
        let graph =
            Graph::new(owned.graph().offsets(), owned.graph().targets(), direction).unwrap();
        for (u, v) in (0..13).flat_map(|u| (0..13).map(move |v| (u, v))) {
            let is_listed =
                edges.contains(&(u, v)) || direction == Undirected && edges.contains(&(v, u));
            assert_eq!(graph.neighbors(u).contains(&v), is_listed && u != v);
        }
    }
    let conflict = OwnedGraph::from_weighted_edges(2, &[(0, 1, 5), (1, 0, 6)], Undirected);
    assert_eq!(conflict, Err(Error::ConflictingWeights { from: 0, to: 1 }));
    assert!(matches!(
        OwnedGraph::from_edges(2, &[(0, 2)], Directed),
        Err(Error::VertexOutOfRange { .. })
    ));
}

#[test]
fn patterns_know_their_kind() {
    let kind = |k, edges: &[_], direction| Pattern::from_edges(k, edges, direction).unwrap().kind();
    assert_eq!(kind(1, &[], Directed), PatternKind::Path);
    assert_eq!(kind(2, &[], Undirected), PatternKind::Forest);
    assert_eq!(kind(3, &[(1, 0), (2, 0)], Undirected), PatternKind::Path);
    assert_eq!(kind(3, &[(1, 0), (2, 0)], Directed), PatternKind::Forest);
    assert_eq!(kind(2, &[(1, 0), (0, 1)], Directed), PatternKind::Cycle);
    assert_eq!(kind(3, &[(1, 0), (0, 1)], Directed), PatternKind::Other);
    assert_eq!(
        kind(3, &[(0, 1), (1, 2), (0, 2)], Directed),
        PatternKind::Other
    );
    for (k, least) in [(0, 1), (17, 1)] {
        assert_eq!(
            Pattern::path(k, Directed),
            Err(Error::PatternSize { vertices: k, least })
        );
    }
    assert_eq!(
        Pattern::cycle(2, Undirected),
        Err(Error::PatternSize {
            vertices: 2,
            least: 3
        })
    );
}

#[test]
fn automorphisms_are_a_patterns_embeddings_in_itself() {
    for seed in 0..200 {
        let random = &mut Random(seed);
        let (k, direction) = (random.between(1, 7), random.direction());
        let pattern = random.pattern(k, [0.15, 0.5, 0.85][seed as usize % 3], direction);
        let pattern = random.disguise(pattern);
        let mut itself =
            OwnedGraph::from_edges(k, &pattern.edges().collect::<Vec<_>>(), direction).unwrap();
        itself.labels = pattern.labels().map(Vec::from);
        assert_eq!(
            census(itself.graph(), &pattern, None).embeddings,
            pattern.automorphisms().into()
        );
    }
}

#[test]
fn large_symmetric_patterns_have_their_known_groups() {
    let order = |joined: fn(u32, u32) -> bool| {
        let pairs = (0..16).flat_map(|v| (0..v).map(move |u| (u, v)));
        let edges: Vec<_> = pairs.filter(|&(u, v)| joined(u, v)).collect();
        Pattern::from_edges(16, &edges, Undirected)
            .unwrap()
            .automorphisms()
    };
    let factorial = |n: u64| (1..=n).product::<u64>();
    assert_eq!(order(|_, _| false), factorial(16));
    assert_eq!(order(|u, _| u == 0), factorial(15));
    assert_eq!(order(|u, v| u / 2 == v / 2), factorial(8) << 8);
    assert_eq!(order(|u, v| (u ^ v).is_power_of_two()), factorial(4) << 4);
    // The rook's graph and Shrikhande's, which color refinement alone cannot tell apart.
    assert_eq!(order(|u, v| u / 4 == v / 4 || u % 4 == v % 4), 1152);
    assert_eq!(
        order(|u, v| matches!(
            (v / 4 - u / 4, (v - u) % 4),
            (0, 1 | 3) | (1 | 3, 0) | (1, 1) | (3, 3)
        )),
        192
    );
}
