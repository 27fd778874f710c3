use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};
use core::cell::RefCell;
use core::ops::ControlFlow;

use super::sample::{Observer, Sampling};
use super::{Bookmark, Copies, PartialSample};
use crate::Direction::{Directed, Undirected};
use crate::methods::search::tests::{EdgeSet, brute_force, edge_set, random_case, random_filter};
use crate::model::filter::Filter;
use crate::testing::hurried_copies;
use crate::testing::{Random, complete_graph};
use crate::{Error, Graph, Match, OwnedGraph, Pattern, Through};

fn copies<'a>(graph: Graph<'a>, pattern: &'a Pattern, filter: Filter) -> Copies<'a> {
    let copies = hurried_copies(graph, pattern).induced(filter.induced);
    filter
        .through
        .map_or(copies, |through| copies.through(through))
}

fn list(copies: Copies<'_>) -> Vec<Match> {
    let mut all = Vec::new();
    let listed = copies.list(|&copy| {
        all.push(copy);
        ControlFlow::Continue(())
    });
    assert_eq!(listed, Ok(all.len() as u64));
    all
}

/// A sample whose tree sampling may take this long.
fn sample_within(
    copies: Copies<'_>,
    size: usize,
    nanoseconds: f64,
    observer: Observer<'_>,
) -> Result<Vec<Match>, Error> {
    let mut partial = PartialSample::default();
    let sampling = Sampling {
        copies: &copies,
        size,
        part: 0..size,
        partial: RefCell::new(&mut partial),
        observer: RefCell::new(observer),
    };
    assert!(sampling.draw_by_trees(nanoseconds)?);
    sampling.draw_by_counts(&copies.search(&mut copies.workspace().unwrap())?)?;
    Ok(partial.into_copies())
}

/// Pearson's statistic for equal chances, in standard deviations above its mean.
fn excess(times: &BTreeMap<EdgeSet, usize>) -> f64 {
    let expected = times.values().sum::<usize>() as f64 / times.len() as f64;
    let squares = times.values().map(|&n| (n as f64 - expected).powi(2));
    let freedom = times.len() as f64 - 1.0;
    // Wilson and Hilferty: the cube root of a chi-square variable is nearly normal.
    let variance = 2.0 / (9.0 * freedom);
    ((squares.sum::<f64>() / expected / freedom).cbrt() - 1.0 + variance) / variance.sqrt()
}

#[test]
fn a_list_has_each_copy_once_however_it_is_divided() {
    let mut random = Random(1);
    for round in 0..1500 {
        let (owned, pattern) = random_case(&mut random, 6);
        let (graph, n) = (owned.graph(), owned.graph().vertex_count() as u32);
        let filter = random_filter(&mut random, graph);
        let (truth, copies) = (
            brute_force(graph, &pattern, filter),
            copies(graph, &pattern, filter),
        );
        let sorted = |all: &[Match]| {
            let weighed = |m: &Match| (edge_set(&pattern, m.vertices()), m.weight().unwrap());
            let mut all: Vec<_> = all.iter().map(weighed).collect();
            all.sort();
            all
        };
        let (all, middle) = (list(copies), random.between(0, n as usize) as u32);
        assert_eq!(sorted(&all), Vec::from_iter(truth), "{copies:?}");
        let halves = [0..middle, middle..n].map(|range| list(copies.range(range)));
        assert_eq!(sorted(&halves.concat()), sorted(&all));
        if round % 8 == 0 {
            assert_eq!(list(copies.threads(3)), all);
            let forecast = copies.forecast().unwrap();
            assert_eq!(
                (forecast.copies, forecast.is_exact),
                (all.len() as f64, true)
            );
        }
    }
}

#[test]
fn a_list_goes_on_from_wherever_it_can_resume() {
    let mut random = Random(4);
    for round in 0..300 {
        let (owned, pattern) = random_case(&mut random, 6);
        let filter = random_filter(&mut random, owned.graph());
        let copies = copies(owned.graph(), &pattern, filter).range(round % 2..9);
        let (all, mut stops) = (list(copies), Vec::new());
        let listed = copies.threads(1 + round as usize % 3).list_observed(
            |_| ControlFlow::Continue(()),
            |progress| {
                stops.extend(progress.bookmark.map(|_| *progress));
                ControlFlow::Continue(())
            },
        );
        let last = stops[stops.len() - 1];
        assert_eq!((Ok(last.copies), last.done), (listed, last.total));
        for stop in [last, stops[random.below(stops.len())]] {
            let bookmark = Bookmark::from_words(&stop.bookmark.unwrap().to_words()).unwrap();
            assert_eq!(list(copies.after(bookmark)), all[stop.copies as usize..]);
        }
        if last.total > 0 {
            let other = copies.range(0..0).after(last.bookmark.unwrap());
            assert_eq!(other.list(|_| unreachable!()), Err(Error::ForeignSummary));
        }
    }
}

#[test]
fn a_sample_is_the_same_in_parts_and_after_restarts() {
    let (mut random, mut resumed_counts) = (Random(5), 0);
    for round in 0..300 {
        let (owned, pattern) = match round % 3 {
            0 => (
                complete_graph(13, Directed),
                Pattern::cycle(6, Directed).unwrap(),
            ),
            _ => random_case(&mut random, 6),
        };
        let filter = random_filter(&mut random, owned.graph());
        let copies = copies(owned.graph(), &pattern, filter).seed(round);
        let (middle, mut sample) = (random.between(0, 20), Vec::new());
        for part in [0..middle, middle..20] {
            let mut partial = PartialSample::default();
            for patience in (1..).map(|run| run + random.below(6) as u64) {
                let mut reports = 0..patience * patience;
                let copies = copies.threads(1 + patience as usize % 2);
                let result = copies.sample_part(20, part.clone(), &mut partial, |_, _| {
                    reports
                        .next()
                        .map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
                });
                if result != Err(Error::Interrupted) {
                    result.unwrap();
                    break;
                }
                partial = PartialSample::from_words(&partial.to_words()).unwrap();
                resumed_counts += u32::from(!partial.counts.is_empty());
            }
            sample.extend(partial.into_copies());
        }
        assert_eq!(Ok(sample), copies.sample(20), "{copies:?}");
    }
    assert!(resumed_counts > 50, "{resumed_counts}");
}

#[test]
fn a_partial_sample_drops_foreign_counts_and_never_panics() {
    let (mut random, mut refusals) = (Random(6), 0);
    let (owned, path) = (
        random.graph(7, 0.5, Directed),
        Pattern::path(3, Directed).unwrap(),
    );
    let (copies, mut partial) = (
        hurried_copies(owned.graph(), &path),
        PartialSample::default(),
    );
    let go_on =
        |partial: &mut _| copies.sample_part(50, 0..50, partial, |_, _| ControlFlow::Continue(()));
    go_on(&mut partial).unwrap();
    partial.copies[40..].fill(Match::default());
    assert!(!partial.counts.is_empty());
    let mut foreign = partial.clone();
    foreign.fingerprint ^= 1;
    foreign.counts.fill(1);
    go_on(&mut foreign).unwrap();
    assert_eq!(Ok(foreign.into_copies()), copies.sample(50));
    for _ in 0..500 {
        let mut words = partial.to_words();
        let index = random.below(words.len());
        words[index] ^= 1 << [0, 1, 5, 31, 63][random.below(5)];
        let result = PartialSample::from_words(&words).and_then(|mut partial| go_on(&mut partial));
        refusals += u32::from(result.is_err());
    }
    assert!(refusals > 300, "{refusals}");
}

#[test]
fn samples_are_uniform_over_the_list() {
    let (mut random, mut excesses) = (Random(2), Vec::new());
    while excesses.len() < 240 {
        let (owned, pattern) = random_case(&mut random, 6);
        let filter = random_filter(&mut random, owned.graph());
        let copies = copies(owned.graph(), &pattern, filter).seed(random.word());
        let all = list(copies);
        if all.is_empty() {
            assert_eq!(copies.sample(5), Ok(Vec::new()));
        }
        if !(2..60).contains(&all.len()) {
            continue;
        }
        let wanted = 30 * all.len();
        let [by_counts, by_trees] = [0.0, f64::INFINITY].map(|nanoseconds| {
            sample_within(copies, wanted, nanoseconds, &mut |_, _| {
                ControlFlow::Continue(())
            })
            .unwrap()
        });
        for sample in [by_counts, by_trees, copies.sample(wanted).unwrap()] {
            assert_eq!(sample.len(), wanted);
            let unseen = |copy: &Match| (edge_set(&pattern, copy.vertices()), 0);
            let mut times: BTreeMap<_, _> = all.iter().map(unseen).collect();
            // Half of a sample is uniform only if its order is random too.
            for copy in &sample[..wanted / 2] {
                *times.get_mut(&edge_set(&pattern, copy.vertices())).unwrap() += 1;
            }
            excesses.push(excess(&times));
            assert!(excess(&times) < 4.5, "{copies:?} {times:?}");
        }
        assert_eq!(copies.threads(2).sample(9), copies.sample(9));
    }
    let mean = excesses.iter().sum::<f64>() / excesses.len() as f64;
    assert!(mean.abs() < 0.3, "{mean}");
}

#[test]
fn a_sample_reaches_copies_too_many_to_list() {
    let edges: Vec<_> = (1..=300).map(|leaf| (0, leaf)).collect();
    let hub = OwnedGraph::from_edges(301, &edges, Undirected).unwrap();
    let star = Pattern::from_edges(16, &edges[..15], Undirected).unwrap();
    let sample = hurried_copies(hub.graph(), &star).sample(400).unwrap();
    let leaves: BTreeSet<_> = sample
        .iter()
        .flat_map(|copy| &copy.vertices()[1..])
        .collect();
    assert_eq!(leaves.len(), 300);
    assert!(
        sample
            .iter()
            .all(|copy| BTreeSet::from_iter(copy.vertices()).len() == 16)
    );
}

#[test]
fn a_sample_turns_to_counts_where_few_draws_are_accepted() {
    // Nearly all walks stay in the bipartite part, whose longest path has five vertices.
    let bipartite = (0..2).flat_map(|u| (2..40).map(move |v| (u, v)));
    let edges: Vec<_> = bipartite.chain((40..48).map(|v| (v, v + 1))).collect();
    let owned = OwnedGraph::from_edges(49, &edges, Undirected).unwrap();
    let path = Pattern::path(8, Undirected).unwrap();
    let sample = hurried_copies(owned.graph(), &path).sample(2000).unwrap();
    let first = sample.iter().filter(|copy| copy.vertices().contains(&40));
    assert!(sample.len() == 2000 && (900..1100).contains(&first.count()));
}

#[test]
fn an_endless_list_is_foreseen_and_can_be_stopped() {
    let (owned, path) = (
        complete_graph(60, Directed),
        Pattern::path(12, Directed).unwrap(),
    );
    let truth: f64 = (49..=60).map(f64::from).product();
    let forecast = hurried_copies(owned.graph(), &path).forecast().unwrap();
    assert!(!forecast.is_exact && (forecast.copies / truth - 1.0).abs() < 0.1);
    for threads in [1, 2] {
        let (copies, mut seen) = (hurried_copies(owned.graph(), &path).threads(threads), 0..9);
        let take_ten = |_: &Match| {
            seen.next()
                .map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
        };
        assert_eq!(copies.list(take_ten), Ok(10));
    }
}

#[test]
fn the_first_copies_in_a_dense_graph_come_at_once() {
    let mut random = Random(3);
    for (round, k) in (6..=16).cycle().take(88).enumerate() {
        let direction = random.direction();
        let owned = random.graph(40, [2.0, 0.8][round % 2], direction);
        let pattern = match round / 2 % 4 {
            0 => Pattern::path(k, direction).unwrap(),
            1 => Pattern::cycle(k, direction).unwrap(),
            2 => random.forest(k, 0.9, direction),
            _ => random.pattern(k, 0.2, direction),
        };
        let (mut seen, mut patience) = (0, 0..1_000_000);
        let listed = hurried_copies(owned.graph(), &pattern).list_observed(
            |_| {
                seen += 1;
                if seen < 100 {
                    ControlFlow::Continue(())
                } else {
                    ControlFlow::Break(())
                }
            },
            |_| {
                patience
                    .next()
                    .map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
            },
        );
        assert_eq!(listed, Ok(100), "{pattern:?}");
    }
}

#[test]
fn a_long_search_without_copies_can_be_cancelled_or_cut_short() {
    let edges: Vec<_> = (0..5).flat_map(|u| (5..200).map(move |v| (u, v))).collect();
    let owned = OwnedGraph::from_edges(200, &edges, Undirected).unwrap();
    let path = Pattern::path(12, Undirected).unwrap();
    for threads in [1, 2] {
        let (unclear, longer) = crate::testing::without_a_path(5, 200);
        let copies = hurried_copies(unclear.graph(), &longer).threads(threads);
        let impatient = || {
            let mut patience = 0..2;
            move |_: &_| {
                patience
                    .next()
                    .map_or(ControlFlow::Break(()), |_| ControlFlow::Continue(()))
            }
        };
        assert_eq!(
            copies.list_observed(|_| unreachable!(), impatient()),
            Err(Error::Interrupted)
        );
        let mut report = impatient();
        let drawn = sample_within(copies, 1, 0.0, &mut |progress, _| report(progress));
        assert_eq!(drawn, Err(Error::Interrupted));
        let copies = hurried_copies(owned.graph(), &path).threads(threads);
        assert_eq!((list(copies), copies.sample(1)), (vec![], Ok(vec![])));
    }
}

#[test]
fn bad_requests_are_refused() {
    let owned = OwnedGraph::from_edges(3, &[(0, 1), (1, 2)], Directed).unwrap();
    let arc = Pattern::path(2, Directed).unwrap();
    let copies = hurried_copies(owned.graph(), &arc);
    let refusal = |through| copies.through(through).sample(1).unwrap_err();
    let (vertex, vertices) = (3, 3);
    assert_eq!(
        refusal(Through::Vertex(3)),
        Error::VertexOutOfRange { vertex, vertices }
    );
    assert_eq!(
        refusal(Through::Edge(1, 0)),
        Error::MissingEdge { from: 1, to: 0 }
    );
    assert_eq!(
        copies.sample(usize::MAX),
        Err(Error::SampleTooLarge { copies: usize::MAX })
    );
    assert!(matches!(
        copies.range(0..1).sample(1),
        Err(Error::Unsupported(_))
    ));
    assert_eq!(copies.sample(0), Ok(vec![]));
}

fn bipartite(left: u32, right: u32) -> crate::OwnedGraph {
    let edges: Vec<_> = (0..left)
        .flat_map(|u| (left..left + right).map(move |v| (u, v)))
        .collect();
    crate::OwnedGraph::from_edges(
        (left + right) as usize,
        &edges,
        crate::Direction::Undirected,
    )
    .unwrap()
}

/// Half the roots have no copy, and endless partial ones.
#[test]
fn a_list_does_not_wait_behind_roles_that_no_copy_gives() {
    let (graph, path) = (
        bipartite(5, 100),
        Pattern::path(11, crate::Direction::Undirected).unwrap(),
    );
    let listed = hurried_copies(graph.graph(), &path).list(|_| ControlFlow::Break(()));
    assert_eq!(listed, Ok(1));
}

/// A new list of these fans would search in a matrix, from other roots.
#[test]
fn a_bookmark_of_the_first_version_goes_on_along_rows() {
    let graph = Random(3).graph(14, 0.6, crate::Direction::Undirected);
    let edges = [(0, 1), (0, 4), (1, 2), (1, 4), (2, 3), (2, 4), (3, 4)];
    let fan = Pattern::from_edges(5, &edges, crate::Direction::Undirected).unwrap();
    let (copies, workspace) = (
        hurried_copies(graph.graph(), &fan),
        &mut alloc::vec![0; 1 << 12],
    );
    let search = copies.search(workspace).unwrap();
    let fingerprint =
        search.fingerprint(&Vec::from_iter(search.listing_plans())) ^ u64::from(search.starts());
    let after = |done| {
        let bookmark = crate::Bookmark::from_words(&[1, done, fingerprint]).unwrap();
        copies
            .after(bookmark)
            .list(|_| ControlFlow::Continue(()))
            .unwrap()
    };
    let all = copies.list(|_| ControlFlow::Continue(())).unwrap();
    assert!(after(0) == all && (1..all).contains(&after(7)));
}
