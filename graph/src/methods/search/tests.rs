use alloc::{vec, vec::Vec};

use super::exact::{ExactCount, ExtremeCount};
use crate::Direction::{Directed, Undirected};
use crate::prepare::shrunk::Shrunk;
use crate::testing::{Random, census, complete_graph};
use crate::{Error, Extreme, Graph, OwnedGraph, Pattern};

/// A small graph, and a path, cycle, forest or other pattern of up to `largest` vertices.
pub(crate) fn random_case(random: &mut Random, largest: usize) -> (OwnedGraph, Pattern) {
    let direction = random.direction();
    let k = random.between(1, largest);
    let pattern = match random.below(6) {
        0 => Pattern::path(k, direction).unwrap(),
        1 => Pattern::cycle(k.max(if direction == Directed { 2 } else { 3 }), direction).unwrap(),
        2 => random.forest(k, 0.85, direction),
        3 => random.pattern(k, 0.25, direction),
        4 => random.pattern(k, 0.55, direction),
        _ => twinned(random, k, direction),
    };
    let (n, density) = (
        random.between(k - 1, 9),
        [0.15, 0.3, 0.5, 0.8][random.below(4)],
    );
    (
        random.graph(n, density, direction),
        random.disguise(pattern),
    )
}

/// A pattern rich in symmetry: several vertices stand for each vertex of a smaller one.
fn twinned(random: &mut Random, k: usize, direction: crate::Direction) -> Pattern {
    let base = random.pattern(4, 0.5, direction);
    let class: Vec<_> = (0..k).map(|_| random.below(4)).collect();
    let pairs = (0..k as u32).flat_map(|u| (0..k as u32).map(move |v| (u, v)));
    let edges = pairs.filter(|&(u, v)| base.has_arc(class[u as usize], class[v as usize]));
    Pattern::from_edges(k, &edges.collect::<Vec<_>>(), direction).unwrap()
}

/// Counts in two pieces, in workspaces that start dirty.
fn count(graph: Graph<'_>, pattern: &Pattern) -> Result<u128, Error> {
    let mut workspace = vec![!0; ExactCount::words(&graph)];
    let scratch = &mut vec![!0; ExactCount::scratch_words(&graph)];
    let exact = ExactCount::new(graph, pattern, &mut workspace)?;
    let (middle, end) = (exact.starts() / 3, exact.starts());
    Ok(exact.count(0..middle, scratch)? + exact.count(middle..end, scratch)?)
}

fn star(leaves: u32) -> Vec<(u32, u32)> {
    (1..=leaves).map(|leaf| (0, leaf)).collect()
}

#[test]
fn counts_equal_brute_force_however_vertices_are_numbered() {
    let mut random = Random(1);
    for _ in 0..3000 {
        let (owned, pattern) = random_case(&mut random, 6);
        let graph = owned.graph();
        let truth = census(graph, &pattern, None);
        let copies = |embeddings: u128| embeddings / u128::from(pattern.automorphisms());
        let expected = Ok(copies(truth.embeddings));
        assert_eq!(count(graph, &pattern), expected, "{pattern:?} {graph:?}");
        assert_eq!(count(random.renumber(graph).graph(), &pattern), expected);

        let mut workspace = vec![!0; ExactCount::words(&graph)];
        let scratch = &mut vec![!0; ExactCount::scratch_words(&graph)];
        let exact = ExactCount::new(graph, &pattern, &mut workspace).unwrap();
        let mut counts = vec![0; graph.vertex_count()];
        for starts in [0..2, 2..u32::MAX] {
            exact
                .count_per_vertex(starts, scratch, &mut counts)
                .unwrap();
        }
        let expected: Vec<_> = truth.per_vertex.into_iter().map(copies).collect();
        assert_eq!(counts, expected, "{pattern:?} {graph:?}");
    }
}

#[test]
fn long_paths_and_cycles_equal_brute_force() {
    let mut random = Random(2);
    for k in (7..=16).chain(7..=12) {
        let direction = random.direction();
        let owned = random.graph(17, 0.18, direction);
        for pattern in [Pattern::path(k, direction), Pattern::cycle(k, direction)] {
            let pattern = pattern.unwrap();
            let embeddings = census(owned.graph(), &pattern, None).embeddings;
            let copies = embeddings / u128::from(pattern.automorphisms());
            assert_eq!(count(owned.graph(), &pattern), Ok(copies));
        }
    }
}

#[test]
fn extreme_counts_equal_brute_force_and_survive_shrinking() {
    let mut random = Random(3);
    for round in 0..2000 {
        let (owned, pattern) = random_case(&mut random, 6);
        let graph = owned.graph();
        let extreme = [Extreme::Lightest, Extreme::Heaviest][round % 2];
        let truth = census(graph, &pattern, None);

        let mut workspace = vec![!0; ExtremeCount::words(&graph, &pattern)];
        let scratch = &mut vec![!0; ExtremeCount::scratch_words(&graph)];
        let mut search = ExtremeCount::new(graph, &pattern, extreme, &mut workspace).unwrap();
        assert!((4..63).any(|doublings| search.settle(1 << doublings)));
        let mut piece = |starts| search.count(starts, scratch, u64::MAX, &mut |_| ());
        let copies = piece(0..2).unwrap().unwrap() + piece(2..9).unwrap().unwrap();
        let embeddings = copies * u128::from(pattern.automorphisms());
        let found = search.weight().map(|weight| (weight, embeddings));
        assert_eq!(found, truth.extreme(extreme), "{pattern:?} {graph:?}");

        let shrunk = Shrunk::new(graph, &pattern, Some(extreme)).unwrap();
        assert_eq!(
            census(shrunk.graph.graph(), &pattern, None).extreme(extreme),
            found
        );
        let shrunk = Shrunk::new(graph, &pattern, None).unwrap();
        let kept: Vec<_> = (shrunk.names.iter().map(|&v| truth.per_vertex[v as usize])).collect();
        assert_eq!(
            census(shrunk.graph.graph(), &pattern, None).per_vertex,
            kept
        );
    }
}

#[test]
fn shrinking_drops_tails_small_components_and_one_way_bridges() {
    let kept = |edges: &[(u32, u32)], pattern: Pattern| {
        let owned = OwnedGraph::from_edges(10, edges, pattern.direction()).unwrap();
        let mut names = Shrunk::new(owned.graph(), &pattern, None).unwrap().names;
        names.sort_unstable();
        names
    };
    let square = [(0, 1), (1, 2), (2, 3), (3, 0), (3, 4), (4, 5)];
    let triangle = [(6, 7), (7, 8), (8, 6)];
    let apart = [&square[..], &triangle].concat();
    assert_eq!(
        kept(&apart, Pattern::cycle(4, Undirected).unwrap()),
        [0, 1, 2, 3]
    );
    let bridged = [&apart[..], &[(5, 6)]].concat();
    assert_eq!(
        kept(&bridged, Pattern::cycle(4, Directed).unwrap()),
        [0, 1, 2, 3]
    );
    assert_eq!(kept(&bridged, Pattern::cycle(5, Directed).unwrap()), [0; 0]);
}

#[test]
fn counts_pass_64_bits_and_never_wrap() {
    let pattern = Pattern::from_edges(16, &star(15), Undirected).unwrap();
    let choose_15_of_199 = (0..15).fold(1u128, |ways, i| ways * (199 - i) / (i + 1));
    assert!(choose_15_of_199 > u64::MAX.into());
    let complete = complete_graph(200, Undirected);
    assert_eq!(
        count(complete.graph(), &pattern),
        Ok(200 * choose_15_of_199)
    );
    let hub = OwnedGraph::from_edges(5001, &star(5000), Undirected).unwrap();
    assert_eq!(count(hub.graph(), &pattern), Err(Error::Overflow));
}

#[test]
fn the_cost_estimate_follows_the_size_of_the_search() {
    let cost = |n, k| {
        let owned = complete_graph(n, Undirected);
        let (graph, pattern) = (owned.graph(), Pattern::path(k, Undirected).unwrap());
        let mut workspace = vec![0; ExactCount::words(&graph)];
        let exact = ExactCount::new(graph, &pattern, &mut workspace).unwrap();
        exact
            .cost(&mut vec![0; ExactCount::scratch_words(&graph)])
            .unwrap()
    };
    assert_eq!(cost(3, 4), cost(0, 4));
    assert!((30.0..60.0).contains(&(cost(50, 9) / cost(50, 8))));
}
