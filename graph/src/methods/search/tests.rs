use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};

use super::SearchRule;
use super::exact::ExactCount;
use super::extreme::ExtremeCount;
use super::matrix::Kernel;
use crate::Direction::{Directed, Undirected};
use crate::methods::common::{Method, Rule, Task, run_in_own_memory};
use crate::model::filter::Filter;
use crate::prepare::anchors::Anchors;
use crate::testing::{Random, census, complete_graph, for_each_embedding};
use crate::{
    Count, CountJob, CountMethod, CountOptions, Error, Extreme, Graph, OwnedGraph, Pattern, Tally,
    Through,
};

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

/// Often induced, and through a vertex or an edge two times in three.
pub(crate) fn random_filter(random: &mut Random, graph: Graph<'_>) -> Filter {
    let vertices = graph.vertices().map(Through::Vertex).collect();
    let edges = graph.all_arcs().map(|(u, v)| Through::Edge(u, v)).collect();
    let choices: &Vec<_> = &[Vec::new(), vertices, edges][random.below(3)];
    Filter {
        induced: random.chance(0.35),
        through: choices.get(random.below(choices.len().max(1))).copied(),
    }
}

/// The arcs of a copy, lesser end first if undirected, and a loop at each vertex.
pub(crate) type EdgeSet = BTreeSet<(u32, u32)>;

pub(crate) fn edge_set(pattern: &Pattern, image: &[u32]) -> EdgeSet {
    let arcs = (pattern.edges()).map(|(p, q)| (image[p as usize], image[q as usize]));
    let arcs = arcs.map(|(u, v)| {
        if pattern.is_directed() || u < v {
            (u, v)
        } else {
            (v, u)
        }
    });
    arcs.chain(image.iter().map(|&v| (v, v))).collect()
}

pub(crate) fn passes(graph: Graph<'_>, filter: Filter, copy: &EdgeSet) -> bool {
    let has =
        |u: u32, v: u32| copy.contains(&(u, v)) || (!graph.is_directed() && copy.contains(&(v, u)));
    let is_induced = || {
        graph
            .all_arcs()
            .all(|(u, v)| has(u, v) || !has(u, u) || !has(v, v))
    };
    (!filter.induced || is_induced())
        && match filter.through {
            None => true,
            Some(Through::Vertex(v)) => has(v, v),
            Some(Through::Edge(u, v)) => has(u, v),
        }
}

/// Each copy that passes the filter, with its weight.
pub(crate) fn brute_force(
    graph: Graph<'_>,
    pattern: &Pattern,
    filter: Filter,
) -> BTreeMap<EdgeSet, i64> {
    let mut copies = BTreeMap::new();
    for_each_embedding(graph, pattern, None, &mut |image, weight| {
        copies.insert(edge_set(pattern, image), weight);
    });
    copies.retain(|copy, _| passes(graph, filter, copy));
    copies
}

/// Counts in two pieces, in workspaces that start dirty.
fn count(graph: Graph<'_>, pattern: &Pattern) -> Result<u128, Error> {
    let mut workspace = vec![!0; ExactCount::words(&graph)];
    let scratch = &mut vec![!0; ExactCount::scratch_words(&graph, Kernel::Rows)];
    let exact = ExactCount::new(graph, pattern, Filter::default(), &mut workspace)?;
    let (middle, end) = (exact.starts() / 3, exact.starts());
    Ok(exact.count(0..middle, scratch, u64::MAX)?.0
        + exact.count(middle..end, scratch, u64::MAX)?.0)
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
        let scratch = &mut vec![!0; ExactCount::scratch_words(&graph, Kernel::Rows)];
        let exact = ExactCount::new(graph, &pattern, Filter::default(), &mut workspace).unwrap();
        let mut counts = vec![0; graph.vertex_count()];
        for starts in [0..2, 2..u32::MAX] {
            exact
                .count_parts(super::exact::Parts::Vertices, starts, scratch, &mut counts)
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
        let mut search = ExtremeCount::new(
            graph,
            &pattern,
            extreme,
            (Filter::default(), &Anchors::none(&pattern)),
            &mut workspace,
        )
        .unwrap();
        assert!((4..63).any(|doublings| search.settle(1 << doublings)));
        let mut piece = |starts| search.count(starts, scratch, u64::MAX, &mut |_| ());
        let copies = piece(0..2).unwrap().unwrap() + piece(2..9).unwrap().unwrap();
        let embeddings = copies * u128::from(pattern.automorphisms());
        let found = search.weight().map(|weight| (weight, embeddings));
        assert_eq!(found, truth.extreme(extreme), "{pattern:?} {graph:?}");

        let shrunk = super::shrink(graph, &pattern, Some(extreme)).unwrap();
        assert_eq!(
            census(shrunk.graph.graph(), &pattern, None).extreme(extreme),
            found
        );
        let shrunk = super::shrink(graph, &pattern, None).unwrap();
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
        let mut names = super::shrink(owned.graph(), &pattern, None).unwrap().names;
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
fn counts_beyond_128_bits_are_left_to_other_methods() {
    let pattern = Pattern::from_edges(16, &star(15), Undirected).unwrap();
    let hub = OwnedGraph::from_edges(10_001, &star(10_000), Undirected).unwrap();
    let copies: f64 = (0..15)
        .map(|i| f64::from(10_000 - i) / f64::from(i + 1))
        .product();
    let check = |job: CountJob<'_>| {
        let answer = job.count(&mut vec![0; job.workspace_words()]).unwrap();
        let (low, high) = (answer.low.to_f64(), answer.high.to_f64());
        assert!(low <= copies * 1.000_001 && copies * 0.999_999 <= high && high < 2.0 * low);
    };
    check(CountJob::plan(hub.graph(), &pattern, &CountOptions::new()).unwrap());
    let sample = crate::Copies::new(hub.graph(), &pattern).sample(3);
    assert_eq!(sample.map(|copies| copies.len()), Ok(3));

    // A search that did not foresee the overflow gives up when it meets it.
    let options = CountOptions::new().change_course(true);
    let forced = CountJob::plan(hub.graph(), &pattern, &options.method(CountMethod::Search));
    let (forced, task) = (
        forced.unwrap(),
        Task::new(hub.graph(), &pattern, &options).unwrap(),
    );
    let refusal = forced.count(&mut vec![0; forced.workspace_words()]);
    assert_eq!(refusal, Err(Error::Overflow));
    let rule = SearchRule {
        budget: 1 << 40,
        ..SearchRule::new(10_001)
    };
    let mut search = super::Search::resume(&task, &rule, None).unwrap();
    let tally = run_in_own_memory(&mut search, &task).unwrap().unwrap();
    assert!(rule.fell_short(&tally, 1, 0.0));
}

#[test]
fn the_cost_estimate_follows_the_size_of_the_search() {
    let cost = |n, k| {
        let owned = complete_graph(n, Undirected);
        let (graph, pattern) = (owned.graph(), Pattern::path(k, Undirected).unwrap());
        let mut workspace = vec![0; ExactCount::words(&graph)];
        let exact = ExactCount::new(graph, &pattern, Filter::default(), &mut workspace).unwrap();
        exact
            .forecast(
                None,
                &mut vec![0; ExactCount::scratch_words(&graph, Kernel::Rows)],
            )
            .unwrap()
            .steps
            * crate::math::cost::search::COUNTING_STEP
    };
    assert_eq!(cost(3, 4), cost(0, 4));
    assert!((30.0..60.0).contains(&(cost(50, 9) / cost(50, 8))));
}

#[test]
fn the_cost_estimate_finds_a_dense_spot_in_a_thin_graph() {
    let (clique, path) = (
        Random(0).edges(20, 2.0, Undirected),
        Pattern::path(10, Undirected).unwrap(),
    );
    let cost = |n: u32| {
        let thin = (20..n - 1).map(|v| (v, v + 1));
        let edges: Vec<_> = thin.chain(clique.iter().copied()).collect();
        let owned = OwnedGraph::from_edges(n as usize, &edges, Undirected).unwrap();
        let options = CountOptions::new().method(CountMethod::Search);
        CountJob::plan(owned.graph(), &path, &options)
            .unwrap()
            .seconds()
            .unwrap()
    };
    assert!((0.8..1.25).contains(&(cost(300_000) / cost(21))));
}

#[test]
fn filtered_jobs_equal_brute_force_in_total_at_vertices_and_at_edges() {
    let mut random = Random(4);
    for round in 0..1800 {
        let (owned, pattern) = random_case(&mut random, 5 + round % 2 * (round % 3));
        let graph = owned.graph();
        let filter = random_filter(&mut random, graph);
        let mut truth = brute_force(graph, &pattern, filter);
        let mut options = CountOptions::new()
            .method(CountMethod::Search)
            .induced(filter.induced);
        options = filter
            .through
            .map_or(options, |through| options.through(through));
        let mut weight = None;
        if random.chance(0.25) {
            (options, weight) = (
                options.extreme(Extreme::Heaviest),
                truth.values().max().copied(),
            );
            truth.retain(|_, own| Some(*own) == weight);
        }
        let per_edge = random.chance(0.6);
        let parts: Vec<_> = match per_edge {
            true => graph.all_arcs().collect(),
            false => graph.vertices().map(|v| (v, v)).collect(),
        };
        let options = options.per_edge(per_edge).per_vertex(!per_edge);
        let job = CountJob::plan(graph, &pattern, &options).unwrap();
        let (workspace, mut tally) = (&mut vec![!0; job.workspace_words()], Tally::default());
        let mut sums = vec![Count::ZERO; parts.len()];
        for member in 0..job.members() {
            let piece = match per_edge {
                true => job.run_per_edge(member..member + 1, workspace, &mut sums),
                false => job.run_per_vertex(member..member + 1, workspace, &mut sums),
            };
            tally.merge(&piece.unwrap()).unwrap();
        }
        let (answer, context) = (job.finish(&tally).unwrap(), (pattern, graph, options));
        let expected = (Count::from(truth.len() as u128), weight);
        assert_eq!((answer.estimate, answer.weight), expected, "{context:?}");
        let containing = |part| truth.keys().filter(|copy| copy.contains(part)).count() as u128;
        let expected: Vec<Count> = parts.iter().map(containing).map(Count::from).collect();
        assert_eq!(sums, expected, "{context:?}");
    }
}

#[test]
fn only_the_neighborhood_of_a_given_vertex_is_kept() {
    for direction in [Undirected, Directed] {
        let edges: Vec<_> = (0..999).map(|v| (v, v + 1)).collect();
        let owned = OwnedGraph::from_edges(1000, &edges, direction).unwrap();
        let (graph, path) = (owned.graph(), Pattern::path(5, direction).unwrap());
        let filter = Filter {
            induced: false,
            through: Some(Through::Vertex(500)),
        };
        let mut workspace = vec![0; ExactCount::words(&graph)];
        let exact = ExactCount::new(graph, &path, filter, &mut workspace).unwrap();
        assert_eq!(exact.starts(), 9);
    }
}

#[test]
fn a_search_past_its_budget_gives_up_however_it_is_divided() {
    let (owned, path) = (
        complete_graph(9, Undirected),
        Pattern::path(6, Undirected).unwrap(),
    );
    let task = Task::new(owned.graph(), &path, &CountOptions::new()).unwrap();
    let run = |budget, cuts: &[u64]| {
        let rule = SearchRule {
            budget,
            ..SearchRule::new(9)
        };
        let mut search = super::Search::resume(&task, &rule, None).unwrap();
        let footprint = search.fit(&task).unwrap();
        let (workspace, mut tally) = (&mut vec![0; footprint.words()], Tally::default());
        for cut in cuts.windows(2) {
            let shares = footprint.share(cut[0]..cut[1]);
            tally
                .merge(&search.run(&task, shares, workspace, None).unwrap())
                .unwrap();
        }
        (
            super::rule::steps(&tally),
            rule.fell_short(&tally, 2, 0.0),
            rule.answer(&tally, 2).is_ok(),
        )
    };
    let (needed, ..) = run(1 << 40, &[0, 9]);
    for cuts in [&[0, 9][..], &[0, 1, 5, 9]] {
        assert_eq!(run(needed, cuts), (needed, false, true));
        for budget in [needed - 1, needed / 20] {
            assert!(matches!(run(budget, cuts), (_, true, false)));
        }
    }
}
