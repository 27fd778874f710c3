//! Every question, under every condition and by every method, is right or is refused.

use alloc::{format, vec, vec::Vec};
use core::ops::ControlFlow;

use super::condition_tests::Case;
use crate::Direction::{Directed, Undirected};
use crate::methods::search::tests::brute_force;
use crate::testing::{DIRECTIONS, Random, complete_graph};
use crate::*;

/// The answer, unless the request was refused for what it asks.
pub(super) fn unless_refused<T>(result: Result<T, Error>) -> Option<T> {
    match result {
        Err(Error::Unsupported(_) | Error::TooWide { .. }) => None,
        result => Some(result.unwrap()),
    }
}

#[test]
fn every_question_keeps_every_condition_or_refuses_it() {
    let mut served = vec![0; CountMethod::ALL.len()];
    for seed in (0..13).chain([19, 26]) {
        let (random, direction) = (&mut Random(seed), DIRECTIONS[seed as usize % 2]);
        let owned = random.graph(10, 0.6, direction);
        let plain = match seed / 2 % 3 {
            0 => Pattern::path(4, direction),
            1 => Pattern::cycle(4, direction),
            _ => Pattern::from_edges(4, &[(0, 1), (1, 2), (2, 0), (2, 3)], direction),
        };
        let case = match seed / 6 {
            1 => Case::labeled(random, owned, &plain.unwrap(), &[0, 1, 0, 0]),
            // Plain, and then with classes of vertices, of edges too, and with absent edges too.
            round => Case::new(
                random,
                owned,
                &plain.unwrap(),
                [0, 0, 1, 3, 7][round as usize],
            ),
        };
        let (graph, pattern, all) = (case.graph(), &case.pattern(), GraphRequest::new());
        let from = (0..).find(|&v| !graph.neighbors(v).is_empty()).unwrap();
        for request in [
            all,
            all.induced(true),
            all.through(Through::Vertex(3)),
            all.through(Through::Edge(from, graph.neighbors(from)[0])),
            all.extreme(Extreme::Lightest),
            all.extreme(Extreme::Heaviest).induced(true),
        ] {
            let place = format!("{seed} {request:?}");
            let copies = case.copies(request.filter);
            let sign = request.extreme.map_or(0, Extreme::sign);
            let mut ranks = Vec::from_iter(copies.values().map(|weight| sign * weight));
            ranks.sort_unstable();
            let wanted =
                Count::from(ranks.iter().filter(|&rank| *rank == ranks[0]).count() as u128);

            assert_eq!(
                request.count(graph, pattern).unwrap().estimate,
                wanted,
                "{place}"
            );
            for (&method, served) in CountMethod::ALL.iter().zip(&mut served) {
                let sure = request.method(method).confidence(1.0 - 1e-6).epsilon(0.9);
                if let Some(answer) = unless_refused(sure.count(graph, pattern)) {
                    assert!(
                        (answer.low..=answer.high).contains(&wanted),
                        "{method} {place}"
                    );
                    *served += 1;
                }
                assert!(unless_refused(request.method(method).find(graph, pattern, 1)).is_none());
            }

            let weight_of = |copy: &Match| copies[&case.least(copy.vertices())];
            for guarantee in [Guarantee::Exact, Guarantee::Proven, Guarantee::Universal] {
                let found = unless_refused(request.guarantee(guarantee).find(graph, pattern, 3));
                assert!(found.is_some() || guarantee != Guarantee::Exact, "{place}");
                for found in found.iter() {
                    let found = Vec::from_iter(found.matches.iter().map(|it| sign * weight_of(it)));
                    assert_eq!(found, ranks[..ranks.len().min(3)], "{guarantee} {place}");
                }
            }

            let visit = |copy: &Match| {
                assert_eq!(copy.weight(), Some(weight_of(copy)));
                ControlFlow::Continue(())
            };
            let listed = unless_refused(request.list(graph, pattern, visit));
            assert_eq!(
                listed,
                (sign == 0).then_some(copies.len() as u64),
                "{place}"
            );
            let sample = unless_refused(request.sample(graph, pattern, 5));
            let drawn = sample.map(|it| {
                it.iter()
                    .map(visit)
                    .filter(ControlFlow::is_continue)
                    .count()
            });
            assert_eq!(
                drawn,
                listed.map(|listed| listed.min(1) as usize * 5),
                "{place}"
            );

            let census = unless_refused(request.census(graph, 3));
            assert_eq!(
                census.is_some(),
                sign == 0 && request.filter.through.is_none()
            );
            for row in census.iter().flat_map(|census| &census.patterns) {
                let copies = brute_force(graph, &row.pattern, request.filter).len();
                assert_eq!(row.estimate, Count::from(copies as u128), "{place}");
            }
        }
    }
    assert!(served.iter().all(|&requests| requests >= 2), "{served:?}");
}

fn two_sides(few: u32, many: u32) -> OwnedGraph {
    let edges = Vec::from_iter((0..few).flat_map(|u| (few..few + many).map(move |v| (u, v))));
    OwnedGraph::from_edges((few + many) as usize, &edges, Undirected).unwrap()
}

/// Each of these would take days, or be refused, by its own question's means alone.
#[test]
fn what_one_question_knows_the_others_know() {
    let (all, path) = (GraphRequest::new(), |k| {
        Pattern::path(k, Undirected).unwrap()
    });
    let odd_cycle = Pattern::cycle(9, Undirected).unwrap();
    for (graph, pattern) in [
        (two_sides(7, 100), path(16)),
        (two_sides(10, 500), odd_cycle),
    ] {
        let (graph, pattern) = (graph.graph(), &pattern);
        let found = all.find(graph, pattern, 1).unwrap();
        assert_eq!((found.matches.len(), found.colorings), (0, 0));
        assert_eq!(
            all.list(graph, pattern, |_| ControlFlow::Continue(())),
            Ok(0)
        );
        assert_eq!(all.sample(graph, pattern, 1), Ok(vec![]));
    }
    let found = all.find(two_sides(5, 100).graph(), &path(11), 9).unwrap();
    assert_eq!((found.matches.len(), found.colorings), (9, 0));

    let leaves = Vec::from_iter((1..16).map(|leaf| (0, leaf)));
    let star = Pattern::from_edges(16, &leaves, Undirected).unwrap();
    assert_eq!(
        all.sample(two_sides(1, 10_000).graph(), &star, 3)
            .unwrap()
            .len(),
        3
    );
}

#[test]
fn a_find_beyond_color_coding_is_left_to_exact_search() {
    let edges = Vec::from_iter((0..6).flat_map(|v| (0..v).map(move |u| (u, v))));
    let clique = Pattern::from_edges(6, &edges, Directed).unwrap();
    let found = testing::hurried_query(&clique).find(&complete_graph(7, Directed).graph(), 9999);
    assert_eq!(found.unwrap().matches.len(), 5040);
}
