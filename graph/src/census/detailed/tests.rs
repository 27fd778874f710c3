//! Censuses with labels and per edge, against the brute force.

use alloc::collections::BTreeMap;

use super::*;
use crate::testing::{self, Random, for_each_embedding};
use crate::{CensusJob, CensusOptions, Count, Pattern};

fn details(direction: Direction) -> impl Iterator<Item = Detail> {
    let most = if direction == Direction::Directed {
        4
    } else {
        5
    };
    let kinds = [(false, false), (false, true), (true, false), (true, true)];
    (3..=most).flat_map(move |vertices| {
        kinds.map(|(trees, induced)| Detail {
            vertices,
            direction,
            trees,
            induced,
        })
    })
}

/// Visits the embeddings of the copies that a census counts.
fn embeddings(graph: Graph<'_>, pattern: &Pattern, induced: bool, mut visit: impl FnMut(&[u32])) {
    for_each_embedding(graph, pattern, None, &mut |image, _| {
        let inside = edges_of(graph).filter(|(u, v)| image.contains(u) && image.contains(v));
        if !induced || inside.count() == pattern.edges().count() {
            visit(image);
        }
    });
}

fn plain_census(graph: Graph<'_>, detail: Detail) -> crate::Census {
    let options = CensusOptions::new(detail.vertices).trees(detail.trees);
    let job = CensusJob::plan(graph, &options.induced(detail.induced));
    job.unwrap().count().unwrap()
}

/// Runs the job in two parts, of which one is stored.
fn tally(job: &DetailedJob<'_>) -> KeyedTally {
    let mut tally = KeyedTally::from_words(&job.run(3..job.members()).unwrap().to_words()).unwrap();
    tally
        .merge(&job.run(0..3).unwrap())
        .map(|()| tally)
        .unwrap()
}

#[test]
fn each_pattern_with_labels_has_its_copies_and_none_is_missing() {
    let (mut random, resources) = (Random(1), GraphRequest::new().threads(2));
    for detail in testing::DIRECTIONS.into_iter().flat_map(details) {
        let owned = random.graph(7, 0.4, detail.direction);
        let graph = owned.graph();
        let job = DetailedJob::with_labels(graph, detail, &resources).unwrap();
        let census = detail.finish_with_labels(tally(&job), 7).unwrap();
        for row in &census.patterns {
            let mut found = 0;
            embeddings(graph, &row.pattern, detail.induced, |_| found += 1);
            let copies = found / u128::from(row.pattern.automorphisms());
            assert_eq!(row.estimate, Count::from(copies), "{detail:?} {row:?}");
        }
        let total = |census: &crate::Census| -> f64 {
            census
                .patterns
                .iter()
                .map(|row| row.estimate.to_f64())
                .sum()
        };
        assert_eq!(
            total(&census),
            total(&plain_census(graph, detail)),
            "{detail:?}"
        );
    }
}

#[test]
fn each_edge_has_its_orbits() {
    let (mut random, resources) = (Random(2), GraphRequest::new().threads(2));
    for detail in testing::DIRECTIONS.into_iter().flat_map(details) {
        let owned = random.graph(7, 0.5, detail.direction);
        let graph = owned.graph();
        let job = DetailedJob::per_edge(graph, detail, &resources).unwrap();
        let (census, orbits) =
            (detail.finish_per_edge(tally(&job), (7, graph.edge_count()))).unwrap();
        assert_eq!(census, plain_census(graph, detail));
        for (column, orbit) in orbits.orbits().iter().enumerate() {
            // The copies in which each edge has this place, each as its set of edges.
            let mut copies = BTreeMap::<_, alloc::collections::BTreeSet<_>>::new();
            embeddings(graph, &orbit.pattern, detail.induced, |image| {
                let arc = |(u, v): (u32, u32)| graph.edge(image[u as usize], image[v as usize]);
                let copy: u64 = orbit
                    .pattern
                    .edges()
                    .map(|edge| 1 << arc(edge).unwrap())
                    .sum();
                copies.entry(arc(orbit.edge)).or_default().insert(copy);
            });
            for ((from, to), counts) in orbits.rows() {
                let expected = copies.get(&graph.edge(from, to)).map_or(0, |it| it.len());
                assert_eq!(counts[column], expected as u128, "{detail:?} {orbit:?}");
            }
        }
    }
}

#[test]
fn there_are_as_many_orbits_of_edges_as_orca_has() {
    let orbits = details(Direction::Undirected).step_by(4);
    let orbits = orbits.map(|detail| detail.places(Per::Edge).unwrap().shapes.len());
    assert_eq!(Vec::from_iter(orbits), [2, 12, 68]);
}
