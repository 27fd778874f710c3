//! A census against a count of every set of vertices.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};

use evenhue::Guarantee;

use super::answer::Interval;
use super::separate::Separate;
use super::summary::Layout;
use super::{Census, CensusJob, CensusOptions, CensusSummary, CensusTally, patterns, separate};
use crate::Direction::{Directed, Undirected};
use crate::methods::formula::SmallGraph;
use crate::testing::{self, Random, complete_graph};
use crate::{Count, Error, Graph, OwnedGraph, Pattern};

fn take(graph: &OwnedGraph, options: CensusOptions) -> Census {
    CensusJob::plan(graph.graph(), &options)
        .unwrap()
        .count()
        .unwrap()
}

/// Each set of `k` vertices, with the shape that it induces.
fn sets(graph: Graph<'_>, k: usize) -> impl Iterator<Item = (Vec<u32>, SmallGraph)> {
    let sets = (0u32..1 << graph.vertex_count()).filter(move |set| set.count_ones() as usize == k);
    sets.map(move |set| {
        let vertices: Vec<_> = graph.vertices().filter(|v| set >> v & 1 == 1).collect();
        let empty = SmallGraph::empty(k, graph.direction());
        let edges = empty
            .missing_edges()
            .filter(|&(u, v)| graph.arc(vertices[u], vertices[v]).is_some());
        let shape = edges.fold(empty, |shape, (u, v)| shape.with_edge(u, v));
        (vertices, shape)
    })
}

fn truth(graph: &OwnedGraph, census: &Census, induced: bool) -> Vec<Count> {
    let mut induced_copies = BTreeMap::<SmallGraph, u128>::new();
    for (_, shape) in sets(graph.graph(), census.patterns[0].pattern.vertex_count()) {
        *induced_copies.entry(shape.canonical()).or_default() += 1;
    }
    let copies = |pattern: &Pattern| match induced {
        true => induced_copies
            .get(&SmallGraph::of(pattern).canonical())
            .copied()
            .unwrap_or(0),
        false => {
            testing::census(graph.graph(), pattern, None).embeddings
                / u128::from(pattern.automorphisms())
        }
    };
    census
        .patterns
        .iter()
        .map(|row| copies(&row.pattern).into())
        .collect()
}

fn holds(census: &Census, truth: &[Count]) -> bool {
    let mut rows = census.patterns.iter().zip(truth);
    rows.all(|(row, truth)| {
        (row.low..=row.high).contains(truth) && (row.low..=row.high).contains(&row.estimate)
    })
}

#[test]
fn there_are_as_many_patterns_as_the_literature_says() {
    let counts = |direction, trees, most| -> Vec<_> {
        (2..=most)
            .map(|k| patterns::shapes(k, direction, trees).len())
            .collect()
    };
    assert_eq!(counts(Undirected, false, 8), [1, 2, 6, 21, 112, 853, 11117]);
    assert_eq!(
        counts(Undirected, true, 12),
        [1, 1, 2, 3, 6, 11, 23, 47, 106, 235, 551]
    );
    assert_eq!(counts(Directed, false, 5), [2, 13, 199, 9364]);
    assert_eq!(
        counts(Directed, true, 9),
        [1, 3, 8, 27, 91, 350, 1376, 5743]
    );
    assert_eq!(patterns::orbits(6, Undirected, false).len(), 480);
    assert_eq!(patterns::orbits(4, Directed, false).len(), 3 + 30 + 697);
}

#[test]
fn small_patterns_have_distinct_names() {
    for (k, direction) in [
        (2, Undirected),
        (3, Undirected),
        (4, Undirected),
        (5, Undirected),
        (2, Directed),
        (3, Directed),
    ] {
        let census = take(&complete_graph(5, direction), CensusOptions::new(k));
        let names: BTreeSet<_> = census
            .patterns
            .iter()
            .map(|row| row.name.clone().unwrap())
            .collect();
        assert_eq!(names.len(), census.patterns.len());
    }
}

#[test]
fn an_exact_census_is_right() {
    let mut random = Random(1);
    for (direction, most) in [(Undirected, 6), (Directed, 4)] {
        for (k, flags) in (2..=most).flat_map(|k| (0..4).map(move |flags| (k, flags))) {
            let (graph, induced) = (random.graph(8, 0.55, direction), flags & 1 == 1);
            let census = take(
                &graph,
                CensusOptions::new(k).induced(induced).trees(flags & 2 == 2),
            );
            assert_eq!(
                (census.guarantee, census.confidence),
                (Guarantee::Exact, None)
            );
            assert!(census.patterns.iter().all(|row| row.low == row.high));
            assert!(
                holds(&census, &truth(&graph, &census, induced)),
                "k = {k}, {direction:?}, {flags}"
            );
        }
    }
}

#[test]
fn listing_gives_the_patterns_that_occur_and_their_counts() {
    let mut random = Random(8);
    for (k, direction) in [
        (7, Undirected),
        (8, Undirected),
        (5, Directed),
        (6, Directed),
    ] {
        for (n, density) in [
            (0, 0.5),
            (k - 1, 0.9),
            (k, 1.0),
            (13, 0.2),
            (12, 0.35),
            (10, 0.7),
        ] {
            let graph = random.graph(n, density, direction);
            let mut truth = BTreeMap::<SmallGraph, u128>::new();
            for (_, shape) in sets(graph.graph(), k)
                .filter(|(_, shape)| shape.component(0, shape.all()) == shape.all())
            {
                *truth.entry(shape.canonical()).or_default() += 1;
            }
            let options = CensusOptions::new(k).induced(true);
            let exact = take(&graph, options.guarantee(Guarantee::Exact));
            let found = |row: &super::PatternCount| {
                (
                    SmallGraph::of(&row.pattern).canonical(),
                    row.low.to_u128().unwrap(),
                )
            };
            assert_eq!(BTreeMap::from_iter(exact.patterns.iter().map(found)), truth);
            assert_eq!(
                (exact.patterns.len(), exact.guarantee),
                (truth.len(), Guarantee::Exact)
            );
            if n == 12 && k < 8 {
                // Without a guarantee, the rows are those that a sample would have.
                let mut all = take(&graph, options).patterns;
                assert_eq!(all.len(), [9364, truth.len(), 853][k - 5]);
                all.retain(|row| row.high > Count::ZERO);
                assert_eq!(all, exact.patterns);
            }
        }
    }
}

/// A default census of this graph would be exact, and would draw as often as its width asks.
#[test]
fn a_stored_plan_is_followed_whatever_the_planner_would_choose() {
    let graph = Random(9).graph(14, 0.3, Undirected);
    let (usual, large) = (CensusOptions::new(5), CensusOptions::new(7).induced(true));
    for (stored, options) in [
        (usual.samples(700), usual),
        (large.samples(700), large),
        (large, large),
        (usual.per_vertex(true), usual.per_vertex(true)),
    ] {
        let first = CensusJob::plan(graph.graph(), &stored).unwrap();
        let summary = CensusSummary::from_words(&first.summary().to_words()).unwrap();
        let resumed = CensusJob::resume(graph.graph(), &options, &summary).unwrap();
        let mut tally = first.run(0..1).unwrap();
        tally
            .merge(&resumed.run(1..first.members()).unwrap())
            .unwrap();
        assert_eq!(resumed.finish(&tally), first.count());
        let foreign = CensusJob::resume(graph.graph(), &CensusOptions::new(4), &summary);
        assert!(matches!(foreign, Err(Error::ForeignSummary)));
    }
    let sampled = CensusJob::plan(graph.graph(), &usual.samples(700))
        .unwrap()
        .summary();
    assert!(
        CensusJob::resume(graph.graph(), &usual.guarantee(Guarantee::Exact), &sampled).is_err()
    );
}

#[test]
fn larger_trees_are_counted_exactly_when_asked() {
    let graph = Random(2).graph(10, 0.3, Undirected);
    for (k, induced) in [(7, false), (9, false), (7, true)] {
        let census = take(
            &graph,
            CensusOptions::new(k)
                .trees(true)
                .induced(induced)
                .guarantee(Guarantee::Exact),
        );
        assert_eq!(census.guarantee, Guarantee::Exact);
        assert!(holds(&census, &truth(&graph, &census, induced)), "k = {k}");
    }
}

#[test]
fn a_certain_census_of_a_small_graph_is_searched() {
    let graph = Random(8).graph(11, 0.3, Undirected);
    let census = take(
        &graph,
        CensusOptions::new(9)
            .trees(true)
            .guarantee(Guarantee::Proven),
    );
    assert_eq!(census.guarantee, Guarantee::Exact);
    assert!(holds(&census, &truth(&graph, &census, false)));
}

/// Small graphs would be searched, so this takes the route of a large one by hand.
#[test]
fn a_census_by_families_holds_every_count() {
    let mut random = Random(9);
    for (k, direction, guarantee, induced) in [
        (3, Directed, Guarantee::Proven, false),
        (3, Directed, Guarantee::Proven, true),
        (4, Undirected, Guarantee::Proven, true),
        (4, Undirected, Guarantee::Universal, false),
        (4, Undirected, Guarantee::Universal, true),
        (5, Undirected, Guarantee::Proven, false),
    ] {
        let graph = random.graph(13, 0.4, direction);
        let options = CensusOptions::new(k).induced(induced).guarantee(guarantee);
        let shapes = patterns::shapes(k, direction, false);
        let mut separate = Separate::plan(graph.graph(), &shapes, &options, guarantee).unwrap();
        separate.quick_search_seconds = -1.0;
        let members = shapes.len() as u64;
        let summary = CensusSummary {
            layout: Layout::Separate,
            guarantee,
            members,
            ..CensusJob::plan(graph.graph(), &options).unwrap().summary()
        };
        let sums = separate.run(&shapes, 0..members).unwrap();
        let census = summary.finish(&CensusTally::new(0..members, sums)).unwrap();
        assert_eq!(census.guarantee, guarantee);
        assert!(
            census
                .patterns
                .iter()
                .any(|row| Count::ZERO < row.low && row.low < row.high)
        );
        assert!(
            holds(&census, &truth(&graph, &census, induced)),
            "{options:?}"
        );
    }
}

#[test]
fn orbits_are_right() {
    let mut random = Random(3);
    for (k, direction, trees) in [
        (2, Undirected, false),
        (5, Undirected, false),
        (6, Undirected, false),
        (4, Directed, false),
        (5, Undirected, true),
    ] {
        let graph = random.graph(10, 0.45, direction);
        let mut expected = BTreeMap::<(u32, SmallGraph), u128>::new();
        for (vertices, shape) in (2..=k).flat_map(|size| sets(graph.graph(), size)) {
            for (root, &vertex) in vertices.iter().enumerate() {
                *expected
                    .entry((vertex, shape.with_root(Some(root)).canonical()))
                    .or_default() += 1;
            }
        }
        let census = take(
            &graph,
            CensusOptions::new(k)
                .induced(true)
                .trees(trees)
                .per_vertex(true),
        );
        assert!(holds(&census, &truth(&graph, &census, true)));
        let orbits = census.orbits.unwrap();
        assert_eq!((orbits.vertex_count(), orbits.counts(10)), (10, &[][..]));
        for (position, orbit) in orbits.orbits().iter().enumerate() {
            let shape = SmallGraph::of(&orbit.pattern)
                .with_root(Some(orbit.vertex as usize))
                .canonical();
            for vertex in 0..10 {
                assert_eq!(
                    orbits.counts(vertex)[position],
                    expected.get(&(vertex, shape)).copied().unwrap_or(0)
                );
            }
        }
    }
}

#[test]
fn graphs_without_room_have_no_copies() {
    for (n, k, per_vertex) in [
        (0, 3, false),
        (0, 4, true),
        (2, 5, true),
        (6, 7, false),
        (6, 4, false),
        (6, 6, false),
    ] {
        let graph = OwnedGraph::from_edges(n, &[], Undirected).unwrap();
        let census = take(&graph, CensusOptions::new(k).per_vertex(per_vertex));
        assert_eq!(census.guarantee, Guarantee::Exact);
        assert!(census.patterns.iter().all(|row| row.high == Count::ZERO));
        assert_eq!(
            census.orbits.map(|orbits| orbits.vertex_count()),
            per_vertex.then_some(n)
        );
    }
}

#[test]
fn sampled_intervals_hold_and_are_centered() {
    let mut random = Random(4);
    for (k, direction, trees, induced) in [
        (4, Undirected, false, false),
        (5, Undirected, false, true),
        (6, Undirected, false, false),
        (7, Undirected, false, true),
        (3, Directed, false, true),
        (4, Directed, false, false),
        (5, Directed, false, true),
        (7, Undirected, true, false),
        (5, Undirected, true, true),
        (5, Directed, true, false),
    ] {
        let graph = random.graph(9, 0.5, direction);
        let options = CensusOptions::new(k).trees(trees).induced(induced);
        let census = take(&graph, options.samples(300_000).epsilon(0.1));
        assert_eq!(
            (census.guarantee, census.confidence),
            (Guarantee::Sampled, Some(0.99))
        );
        assert!((1..=300_000).contains(&census.samples));
        assert!(
            holds(&census, &truth(&graph, &census, induced)),
            "{options:?}"
        );
        assert!(
            census
                .patterns
                .iter()
                .any(|row| row.is_narrow && row.low > Count::ZERO),
            "{options:?}"
        );
    }
}

/// A clique is so small a part of the graph that most runs never draw it.
#[test]
fn all_intervals_hold_together_as_often_as_stated() {
    let mut edges: Vec<_> = (5..45)
        .flat_map(|u| (45..50).map(move |v| (u, v)))
        .collect();
    edges.extend(complete_graph(5, Undirected).graph().all_arcs());
    let graph = OwnedGraph::from_edges(50, &edges, Undirected).unwrap();
    for induced in [false, true] {
        let options = CensusOptions::new(5).induced(induced);
        let exact: Vec<_> = take(&graph, options)
            .patterns
            .iter()
            .map(|row| row.low)
            .collect();
        let runs: Vec<_> = (0..40)
            .map(|seed| take(&graph, options.samples(2000).confidence(0.9).seed(seed)))
            .collect();
        assert!(runs.iter().filter(|census| !holds(census, &exact)).count() <= 4);
        let cliques = || runs.iter().map(|census| &census.patterns[20]);
        assert!(cliques().any(|row| row.estimate == Count::ZERO && !row.is_narrow));
        assert!(cliques().all(|row| row.high > Count::ZERO));
    }
}

#[test]
fn subtracted_bounds_widen_outward() {
    let mut random = Random(5);
    for (k, direction) in [(4, Undirected), (5, Undirected), (3, Directed)] {
        let graph = random.graph(30, 0.4, direction);
        let mut blur = |copies: Count| {
            let (copies, mut slack) = (copies.to_u128().unwrap(), || random.below(3) as u128);
            let [low, estimate, high] =
                [copies.saturating_sub(slack()), copies, copies + slack()].map(Count::from);
            Interval {
                low,
                estimate,
                high,
                guarantee: Guarantee::Proven,
            }
        };
        let copies: Vec<_> = take(&graph, CensusOptions::new(k))
            .patterns
            .iter()
            .map(|row| blur(row.low))
            .collect();
        let intervals = separate::induced(&patterns::shapes(k, direction, false), &copies).unwrap();
        for (interval, row) in intervals
            .iter()
            .zip(take(&graph, CensusOptions::new(k).induced(true)).patterns)
        {
            assert!((interval.low..=interval.high).contains(&row.low));
            // Only an interval that reaches down to 0 keeps the difference of the estimates.
            let estimate = match interval.low {
                Count::ZERO => row.low,
                low => low.harmonic_mean(interval.high),
            };
            assert_eq!(
                (interval.estimate, interval.guarantee),
                (estimate, Guarantee::Proven)
            );
        }
        assert!(intervals.iter().any(|interval| interval.low > Count::ZERO));
    }
}

#[test]
fn the_division_of_the_work_changes_nothing() {
    let graph = Random(6).graph(20, 0.3, Undirected);
    for options in [
        CensusOptions::new(5),
        CensusOptions::new(6).induced(true),
        CensusOptions::new(4).per_vertex(true),
        CensusOptions::new(7).induced(true),
        CensusOptions::new(6).samples(5000),
        CensusOptions::new(5).induced(true).samples(5000),
        CensusOptions::new(7)
            .trees(true)
            .induced(true)
            .guarantee(Guarantee::Exact),
    ] {
        let job = CensusJob::plan(graph.graph(), &options.threads(3)).unwrap();
        let summary = CensusSummary::from_words(&job.summary().to_words()).unwrap();
        let (mut tally, n) = (CensusTally::default(), job.members());
        for members in [n - 1..n, 0..1, 1..n - 1] {
            assert!(matches!(
                summary.finish(&tally),
                Err(Error::Incomplete { .. })
            ));
            tally.merge(&job.run(members).unwrap()).unwrap();
            tally = CensusTally::from_words(&tally.to_words()).unwrap();
        }
        assert!(tally.merge(&job.run(0..1).unwrap()).is_err());
        assert_eq!(summary.finish(&tally).unwrap(), take(&graph, options));
    }
}

#[test]
fn damaged_words_never_panic() {
    let (mut random, graph) = (Random(7), complete_graph(7, Undirected));
    for options in [
        CensusOptions::new(4).per_vertex(true),
        CensusOptions::new(4).induced(true).samples(100),
        CensusOptions::new(7)
            .induced(true)
            .guarantee(Guarantee::Exact),
    ] {
        let job = CensusJob::plan(graph.graph(), &options).unwrap();
        let stored = [
            job.summary().to_words(),
            job.run(0..job.members()).unwrap().to_words(),
        ];
        let mut refusals = 0;
        for round in 0..300 {
            let mut words = stored.clone();
            let index = random.below(words[round % 2].len());
            words[round % 2][index] ^= 1 << [0, 1, 52, 62, 63][random.below(5)];
            let finish = || {
                CensusSummary::from_words(&words[0])?.finish(&CensusTally::from_words(&words[1])?)
            };
            refusals += usize::from(finish().is_err());
        }
        assert!(refusals > 50);
    }
}

#[test]
fn bad_requests_are_refused_before_any_work() {
    let new = CensusOptions::new;
    let sizes = vec![
        (new(1), Undirected),
        (new(9), Undirected),
        (new(6), Directed),
        (new(7).induced(true), Directed),
        (new(6).induced(true).samples(9), Directed),
        (new(13).trees(true), Undirected),
        (new(7).guarantee(Guarantee::Exact), Undirected),
        (new(5).per_vertex(true), Directed),
    ];
    for (options, direction) in sizes {
        assert!(matches!(
            options.check(direction),
            Err(Error::CensusSize { .. })
        ));
    }
    for options in [
        new(4).epsilon(0.0),
        new(4).confidence(1.0),
        new(4).samples(0),
        new(4).samples(9).guarantee(Guarantee::Exact),
        new(4).per_vertex(true).guarantee(Guarantee::Sampled),
        new(5).memory_limit(100),
    ] {
        assert!(CensusJob::plan(complete_graph(6, Undirected).graph(), &options).is_err());
    }
}

#[test]
#[ignore = "takes seconds"]
fn a_proven_census_of_large_trees_holds_the_closed_forms() {
    const N: u128 = 90;
    let graph = crate::testing::complete_graph(N as usize, crate::Direction::Undirected);
    let options = CensusOptions::new(9)
        .trees(true)
        .guarantee(Guarantee::Proven)
        .epsilon(0.01);
    let census = CensusJob::plan(graph.graph(), &options)
        .unwrap()
        .count()
        .unwrap();
    assert_eq!(census.patterns.len(), 47);
    for row in census.patterns {
        let copies = (N - 8..=N).product::<u128>() / u128::from(row.pattern.automorphisms());
        assert!(
            (row.low..=row.high).contains(&copies.into()) && row.is_narrow,
            "{row:?}"
        );
    }
}
