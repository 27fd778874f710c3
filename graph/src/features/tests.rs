//! The plain searches against the planned counts that take over from them.

use super::*;
use crate::Direction;
use crate::testing::{DIRECTIONS, Random, census, complete_graph};

fn rows(
    graphs: &[Graph<'_>],
    columns: Columns<'_>,
    request: &GraphRequest,
    budget: u64,
) -> Vec<Vec<u128>> {
    let mut job = FeatureJob::plan(graphs, columns, request).unwrap();
    job.budget = budget;
    job.run(0..job.members())
        .unwrap()
        .rows
        .into_values()
        .collect()
}

#[test]
fn plain_searches_and_planned_counts_agree() {
    let mut random = Random(1);
    for (direction, induced) in DIRECTIONS
        .into_iter()
        .flat_map(|it| [(it, false), (it, true)])
    {
        let owned = Vec::from_iter([0, 1, 5, 7, 8].map(|n| random.graph(n, 0.45, direction)));
        let graphs = Vec::from_iter(owned.iter().map(|it| it.graph()));
        let pattern = |index: usize| {
            let pattern = random.pattern(1 + index % 5, 0.55, direction);
            random.disguise(pattern)
        };
        let patterns = Vec::from_iter((0..15).map(pattern));
        let whole = GraphRequest::new().induced(induced).threads(2);
        let (listed, sized) = (Columns::Patterns(&patterns), |vertices, trees| {
            Columns::Census { vertices, trees }
        });
        for request in [whole, whole.per_vertex(true), whole.per_edge(true)] {
            for columns in [
                listed,
                sized(3, false),
                sized(4, direction == Direction::Directed),
            ] {
                let plain = rows(&graphs, columns, &request, u64::MAX);
                assert_eq!(
                    plain,
                    rows(&graphs, columns, &request, 0),
                    "{columns:?} {request:?}"
                );
                assert_eq!(
                    plain,
                    rows(&graphs, columns, &request, 60),
                    "{columns:?} {request:?}"
                );
            }
        }
        if !induced {
            let copies = |it: &Pattern| {
                census(graphs[4], it, None).embeddings / u128::from(it.automorphisms())
            };
            assert_eq!(
                rows(&graphs, listed, &whole, u64::MAX)[4],
                Vec::from_iter(patterns.iter().map(copies))
            );
        }
    }
}

#[test]
fn a_count_past_64_bits_is_kept_and_a_bad_graph_is_named() {
    let spokes = Vec::from_iter((1..=200).map(|leaf| (0, leaf)));
    let star = crate::OwnedGraph::from_edges(201, &spokes, Direction::Undirected).unwrap();
    let patterns = [Pattern::from_edges(14, &spokes[..13], Direction::Undirected).unwrap()];
    let (columns, request) = (Columns::Patterns(&patterns), GraphRequest::new());
    let choices = (0..13).fold(1, |choices, taken| choices * (200 - taken) / (taken + 1));
    assert!(choices > u128::from(u64::MAX));
    assert_eq!(
        rows(&[star.graph()], columns, &request, PLAIN_STEPS),
        [[choices]]
    );

    let directed = complete_graph(3, Direction::Directed);
    let graphs = [star.graph(), directed.graph()];
    let job = FeatureJob::plan(&graphs, columns, &request).unwrap();
    assert_eq!(
        (job.run(0..2), job.failed_at()),
        (Err(Error::DirectionMismatch), Some(1))
    );
}
