use alloc::collections::BTreeSet;
use alloc::{vec, vec::Vec};
use core::ops::ControlFlow;

use super::Kernel;
use crate::Direction::{Directed, Undirected};
use crate::math::random::scramble;
use crate::methods::search::exact::{ExactCount, Parts};
use crate::methods::search::tests::{brute_force, edge_set, random_case, random_filter};
use crate::model::filter::Filter;
use crate::request::policy::Pacing;
use crate::testing::{Random, complete_graph};
use crate::{Direction, Graph, OwnedGraph, Pattern};

/// Lends `work` a search with matrices of at most `capacity` vertices, and dirty scratch words.
fn with_search<T>(
    (graph, pattern, filter): (Graph<'_>, &Pattern, Filter),
    (kernel, capacity): (Kernel, usize),
    work: impl FnOnce(&ExactCount<'_>, &mut [u64]) -> T,
) -> T {
    let workspace = &mut vec![!0; ExactCount::words(&graph)];
    let search = ExactCount::new(graph, pattern, filter, workspace).unwrap();
    let mut search = search.paced(Pacing {
        matrix_vertices: capacity,
        ..Pacing::SHORT
    });
    search.set_kernel(kernel);
    work(
        &search,
        &mut vec![!0; ExactCount::scratch_words(&graph, Kernel::Matrix)],
    )
}

fn count(graph: &OwnedGraph, pattern: &Pattern, induced: bool, kernel: (Kernel, usize)) -> u128 {
    let filter = Filter {
        induced,
        through: None,
    };
    with_search(
        (graph.graph(), pattern, filter),
        kernel,
        |search, scratch| {
            search
                .count(0..search.starts(), scratch, u64::MAX)
                .unwrap()
                .0
        },
    )
}

fn pattern_where(k: u32, direction: Direction, is_edge: impl Fn(u32, u32) -> bool) -> Pattern {
    let pairs = (0..k).flat_map(|u| (0..u).map(move |v| (v, u)));
    let edges: Vec<_> = pairs.filter(|&(u, v)| is_edge(u, v)).collect();
    Pattern::from_edges(k as usize, &edges, direction).unwrap()
}

fn clique(k: u32) -> Pattern {
    pattern_where(k, Undirected, |_, _| true)
}

#[test]
fn counts_and_lists_equal_brute_force_whatever_fits_a_matrix() {
    let (mut random, mut with_copies) = (Random(5), 0);
    for round in 0..2500 {
        let (owned, pattern) = random_case(&mut random, 6);
        if pattern.vertex_count() < 4
            || pattern.component(0).count_ones() < pattern.vertex_count() as u32
        {
            continue;
        }
        let (graph, k) = (owned.graph(), pattern.vertex_count());
        let filter = [Filter::default(), random_filter(&mut random, graph)][round % 2];
        let truth: BTreeSet<_> = brute_force(graph, &pattern, filter).into_keys().collect();
        with_copies += u32::from(!truth.is_empty());
        let capacity = [4, 6, graph.vertex_count().max(1) - 1, 64][random.below(4)];
        with_search(
            (graph, &pattern, filter),
            (Kernel::Matrix, capacity),
            |search, scratch| {
                let (starts, context) = (0..search.starts(), (pattern, graph, filter, capacity));
                let copies = search.count(starts.clone(), scratch, u64::MAX).unwrap().0;
                assert_eq!(copies, truth.len() as u128, "{context:?}");
                let mut listed = Vec::new();
                for plan in search.listing_plans() {
                    let Some(mut counter) = search.counter(&plan, scratch).unwrap() else {
                        continue;
                    };
                    for root in starts.clone() {
                        let mut visit = |image: &[u32; 16]| {
                            listed.push(edge_set(&pattern, &image[..k]));
                            ControlFlow::Continue(())
                        };
                        counter.list(root, &mut visit).unwrap();
                    }
                }
                listed.sort();
                assert!(listed.iter().eq(&truth), "{context:?}");
                let vertices = graph.vertices().map(|v| (v, v)).collect();
                let all: [(_, Vec<_>); 2] = [
                    (Parts::Vertices, vertices),
                    (Parts::Edges, graph.all_arcs().collect()),
                ];
                for (kind, parts) in all {
                    let mut counts = vec![0; parts.len()];
                    search
                        .count_parts(kind, starts.clone(), scratch, &mut counts)
                        .unwrap();
                    let containing =
                        |part| truth.iter().filter(|copy| copy.contains(part)).count() as u128;
                    assert!(parts.iter().map(containing).eq(counts), "{context:?}");
                }
            },
        );
    }
    assert!(with_copies > 150, "{with_copies}");
}

/// Rows of several words need graphs too large for brute force, so the other kernel is the oracle.
#[test]
fn wide_matrices_agree_with_rows() {
    let mut random = Random(6);
    for round in 0..24 {
        let (direction, n) = (random.direction(), random.between(150, 330) as u32);
        let mut edges = random.edges(n as usize, 0.02, direction);
        let spot = random.edges(13, 0.7, direction).into_iter();
        edges.extend(spot.map(|(u, v)| (u * 11, v * 11)));
        edges.extend((1..n).filter(|v| v % 5 > 0).map(|v| (0, v)));
        let graph = OwnedGraph::from_edges(n as usize, &edges, direction).unwrap();
        let (k, density) = (4 + round % 2, if direction == Directed { 0.5 } else { 0.8 });
        let (pattern, induced) = (random.pattern(k, density, direction), round % 3 == 0);
        if pattern.component(0).count_ones() == k as u32 {
            let by = |kernel| count(&graph, &pattern, induced, kernel);
            assert_eq!(
                [140, 4096].map(|capacity| by((Kernel::Matrix, capacity))),
                [by((Kernel::Rows, 0)); 2]
            );
        }
    }
}

#[test]
fn cliques_and_sets_without_edges_are_counted_by_pivots() {
    let by_matrix = (Kernel::Matrix, 4096);
    let mut random = Random(7);
    for (n, density) in [(26, 0.8), (70, 0.35), (200, 0.12)] {
        let edges = random.edges(n, density, Undirected);
        let hub = (0..n as u32).map(|v| (v, n as u32));
        let other = (0..n as u32).flat_map(|u| (0..u).map(move |v| (v, u)));
        let other = other.filter(|edge| edges.binary_search(edge).is_err());
        let graph = |edges: Vec<_>| OwnedGraph::from_edges(n + 1, &edges, Undirected).unwrap();
        let (plain, inverse) = (
            graph(edges.clone()),
            graph(other.chain(hub.clone()).collect()),
        );
        let cone = graph(edges.iter().copied().chain(hub).collect());
        for k in 4..=8 {
            let [fewer, same] =
                [k - 1, k].map(|k| count(&plain, &clique(k), false, (Kernel::Rows, 0)));
            assert_eq!(
                count(&cone, &clique(k), false, by_matrix),
                fewer + same,
                "{n} {k}"
            );
            // The induced stars at the hub of the inverse graph are the cliques of this one.
            let star = pattern_where(k, Undirected, |u, _| u == 0);
            let through = Some(crate::Through::Vertex(n as u32));
            let at_hub = (
                inverse.graph(),
                &star,
                Filter {
                    induced: true,
                    through,
                },
            );
            let stars = with_search(at_hub, by_matrix, |search, scratch| {
                search
                    .count(0..search.starts(), scratch, u64::MAX)
                    .unwrap()
                    .0
            });
            assert_eq!(stars, fewer, "{n} {k}");
        }
    }

    let choose = |n: u128, k: u128| (0..k).fold(1, |ways, i| ways * (n - i) / (i + 1));
    let complete = complete_graph(150, Undirected);
    assert_eq!(
        count(&complete, &clique(16), false, by_matrix),
        choose(150, 16)
    );
    // A clique takes one of the two ends of any missing edge.
    let mut edges = Random(0).edges(140, 2.0, Undirected);
    edges.retain(|&(u, v)| v >= 8 || u / 2 != v / 2);
    let graph = OwnedGraph::from_edges(140, &edges, Undirected).unwrap();
    let cliques = (0..=4).map(|ends| (choose(4, ends) << ends) * choose(132, 12 - ends));
    assert_eq!(count(&graph, &clique(12), false, by_matrix), cliques.sum());
}

#[test]
fn the_forecast_is_near_the_steps_and_the_copies() {
    let graph = Random(8).graph(300, 0.2, Undirected);
    for pattern in [
        clique(5),
        pattern_where(5, Undirected, |u, v| (u, v) != (0, 1)),
    ] {
        let wanted = (graph.graph(), &pattern, Filter::default());
        with_search(wanted, (Kernel::Matrix, 4096), |search, scratch| {
            let forecast = search.forecast(None, scratch).unwrap();
            let (copies, steps) = search.count(0..search.starts(), scratch, u64::MAX).unwrap();
            for ratio in [
                forecast.copies / copies as f64,
                forecast.steps / steps as f64,
            ] {
                assert!((0.6..1.6).contains(&ratio), "{ratio}");
            }
        });
    }
}

/// Checkpoints name ranges of starts, so these digests of the copies at each start must not change.
#[test]
fn stored_roots_keep_their_copies() {
    let digests = [Kernel::Rows, Kernel::Matrix].map(|kernel| {
        let (mut random, mut digest) = (Random(9), 0);
        for _ in 0..300 {
            let (owned, pattern) = random_case(&mut random, 7);
            let filter = random_filter(&mut random, owned.graph());
            with_search(
                (owned.graph(), &pattern, filter),
                (kernel, 0),
                |search, scratch| {
                    for start in 0..search.starts() {
                        let copies = search.count(start..start + 1, scratch, u64::MAX).unwrap().0;
                        digest = scramble(digest ^ copies as u64);
                    }
                    digest ^= search.fingerprint(&Vec::from_iter(search.listing_plans()));
                },
            );
        }
        digest
    });
    assert_eq!(
        digests,
        [12_820_204_857_279_578_584, 1_230_401_612_916_342_797]
    );
}
