use alloc::{vec, vec::Vec};

use super::decomposition::decompose;
use super::{Circuits, Scratch};
use crate::Direction::Undirected;
use crate::methods::search::tests::random_case;
use crate::testing::{Random, census, complete_graph, for_each_embedding};
use crate::{Error, Extreme, OwnedGraph, Pattern};

const MEMORY: usize = 1 << 28;

fn treewidth(k: usize, edges: &[(u32, u32)]) -> usize {
    match decompose(&Pattern::from_edges(k, edges, Undirected).unwrap(), None) {
        Ok(steps) => (steps
            .iter()
            .map(|step| step.bag().count_ones() as usize - 1))
        .max()
        .unwrap(),
        Err(Error::Treewidth { treewidth }) => treewidth,
        Err(other) => panic!("{other}"),
    }
}

fn grid(rows: u32, columns: u32) -> Vec<(u32, u32)> {
    let across = (0..rows * columns)
        .filter(|v| v % columns > 0)
        .map(|v| (v - 1, v));
    across
        .chain((columns..rows * columns).map(|v| (v - columns, v)))
        .collect()
}

#[test]
fn treewidths_are_the_known_ones() {
    for (rows, columns) in [(1, 16), (2, 6), (3, 4), (4, 4)] {
        assert_eq!(
            treewidth((rows * columns) as usize, &grid(rows, columns)),
            rows as usize
        );
    }
    for k in 1..=12 {
        assert_eq!(treewidth(k, &Random(0).edges(k, 2.0, Undirected)), k - 1);
    }
    let spokes = |v| [(v, (v + 1) % 5), (v, v + 5), (v + 5, (v + 2) % 5 + 5)];
    let petersen: Vec<_> = (0..5).flat_map(spokes).collect();
    assert_eq!(treewidth(10, &petersen), 4);
}

#[test]
fn colorful_counts_equal_brute_force() {
    let (mut random, mut scratch, mut nonzero) = (Random(1), Scratch::default(), 0);
    for round in 0..3000 {
        let (owned, pattern) = random_case(&mut random, 7);
        let (graph, k) = (owned.graph(), pattern.vertex_count());
        let extreme = [None, Some(Extreme::Lightest), Some(Extreme::Heaviest)][round % 3];
        let engine = match Circuits::new(graph, &pattern, extreme, round % 2 == 0, MEMORY) {
            Err(Error::Treewidth { treewidth: 4.. }) => continue,
            engine => engine.unwrap(),
        };
        let colors = random.between(k, k + 3);
        let shuffled = random.permutation(graph.vertex_count());
        let coloring: Vec<_> = shuffled.iter().map(|&v| v as u8 % colors as u8).collect();
        let truth = census(graph, &pattern, Some(&coloring));
        let expected = extreme.map_or(Some((0, truth.embeddings)), |e| truth.extreme(e));
        let expected = expected.unwrap_or((0, 0));
        assert_eq!(
            engine.count(&coloring, colors, &mut scratch),
            Ok(expected),
            "{pattern:?}"
        );
        nonzero += usize::from(expected.1 > 0);

        if round % 2 == 0 {
            let mut left = vec![0i128; graph.vertex_count()];
            for_each_embedding(graph, &pattern, Some(&coloring), &mut |image, weight| {
                let is_counted = extreme.is_none() || weight == expected.0;
                image
                    .iter()
                    .for_each(|&v| left[v as usize] += i128::from(is_counted));
            });
            let mut visit = |v: u32, count| left[v as usize] -= count as i128;
            let total = engine.count_per_vertex(&coloring, colors, &mut scratch, &mut visit);
            assert_eq!(total, Ok(expected));
            assert!(left.iter().all(|&count| count == 0), "{pattern:?}");
        }
    }
    assert!(nonzero > 1000);
}

#[test]
fn large_patterns_in_complete_graphs_have_the_closed_form() {
    let binary_tree: Vec<_> = (1..15).map(|v| ((v - 1) / 2, v)).collect();
    for (k, edges) in [(12, grid(3, 4)), (15, binary_tree)] {
        let pattern = Pattern::from_edges(k, &edges, Undirected).unwrap();
        let owned = complete_graph(k + 1, Undirected);
        let engine = Circuits::new(owned.graph(), &pattern, None, false, MEMORY).unwrap();
        let coloring: Vec<_> = (0..=k).map(|v| (v % k) as u8).collect();
        let embeddings = 2 * (1..=k as u128).product::<u128>();
        assert_eq!(
            engine.count(&coloring, k, &mut Scratch::default()),
            Ok((0, embeddings))
        );
    }
}

#[test]
fn overflow_and_lack_of_memory_are_errors() {
    let star = |leaves| (1..=leaves).map(|leaf| (0, leaf)).collect::<Vec<_>>();
    let pattern = Pattern::from_edges(16, &star(15), Undirected).unwrap();
    let owned = OwnedGraph::from_edges(1501, &star(1500), Undirected).unwrap();
    let build = |memory| Circuits::new(owned.graph(), &pattern, None, false, memory);
    let coloring: Vec<_> = (0..1501)
        .map(|v| if v == 0 { 15 } else { (v % 15) as u8 })
        .collect();
    let count = build(MEMORY)
        .unwrap()
        .count(&coloring, 16, &mut Scratch::default());
    assert_eq!(count, Err(Error::Overflow));
    assert_eq!(
        build(9999).err(),
        Some(Error::TablesTooLarge { limit: 9999 })
    );
}
