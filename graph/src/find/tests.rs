use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};
use core::ops::ControlFlow;

use evenhue::{Family, Guarantee, Request, Shape};

use super::{FindMethod, FindProgress, Query};
use crate::Direction::{Directed, Undirected};
use crate::methods::search::real_graphs;
use crate::methods::search::tests::{EdgeSet, edge_set, passes, random_case, random_filter};
use crate::model::filter::Filter;
use crate::testing::hurried_query;
use crate::testing::{Random, complete_graph, for_each_embedding};
use crate::{Error, Extreme, Graph, Match, OwnedGraph, Pattern, PatternKind};

const METHODS: [FindMethod; 4] = [
    FindMethod::Auto,
    FindMethod::Exact,
    FindMethod::ColorCoding,
    FindMethod::Universal,
];

fn carry_on(_: &FindProgress) -> ControlFlow<()> {
    ControlFlow::Continue(())
}

fn perfect(n: usize, k: usize, colors: usize) -> Family<'static> {
    Family::plan(&Request::perfect(n.max(k) as u32, k as u32).colors(colors as u32)).unwrap()
}

/// A random query, and every embedding that it allows.
struct Case {
    owned: OwnedGraph,
    pattern: Pattern,
    extreme: Option<Extreme>,
    ends: [Option<Vec<u32>>; 2],
    filter: Filter,
    top: usize,
    embeddings: BTreeMap<Vec<u32>, i64>,
}

impl Case {
    fn new(random: &mut Random) -> Self {
        let (owned, pattern) = random_case(random, 5);
        let n = owned.graph().vertex_count() as u32;
        let ends = [(); 2].map(|()| {
            let is_given = pattern.kind() == PatternKind::Path && random.chance(0.4);
            is_given.then(|| (0..n).filter(|_| random.chance(0.5)).collect::<Vec<_>>())
        });
        let walk = pattern.walk_order();
        let tips = [walk[0], walk[pattern.vertex_count() - 1]];
        let filter = match random.chance(0.5) {
            true => random_filter(random, owned.graph()),
            false => Filter::default(),
        };
        let mut embeddings = BTreeMap::new();
        for_each_embedding(owned.graph(), &pattern, None, &mut |image, weight| {
            let allows = |(set, tip): (&Option<Vec<u32>>, u8)| {
                (set.as_ref()).is_none_or(|set| set.contains(&image[usize::from(tip)]))
            };
            if ends.iter().zip(tips).all(allows)
                && passes(owned.graph(), filter, &edge_set(&pattern, image))
            {
                embeddings.insert(image.to_vec(), weight);
            }
        });
        Self {
            owned,
            pattern,
            extreme: [None, Some(Extreme::Lightest), Some(Extreme::Heaviest)][random.below(3)],
            ends,
            filter,
            top: [0, 1, 1, 1, 2, 5, 40][random.below(7)],
            embeddings,
        }
    }

    fn query(&self) -> Query<'_> {
        let query = hurried_query(&self.pattern).induced(self.filter.induced);
        let query = self
            .filter
            .through
            .map_or(query, |through| query.through(through));
        let query = self.extreme.map_or(query, |extreme| query.extreme(extreme));
        let query = self.ends[0].as_ref().map_or(query, |from| query.from(from));
        self.ends[1].as_ref().map_or(query, |to| query.to(to))
    }

    fn edge_set(&self, image: &[u32]) -> EdgeSet {
        edge_set(&self.pattern, image)
    }

    /// The matches must be real, distinct, as many as can be, and the best, in order.
    fn check(&self, matches: &[Match]) {
        let context = (self.query(), self.owned.graph(), self.top);
        let rank = |weight: i64| self.extreme.map_or(0, Extreme::sign) * weight;
        let copies = self
            .embeddings
            .iter()
            .map(|(image, &w)| (rank(w), self.edge_set(image)));
        let copies: BTreeSet<_> = copies.collect();
        let best: Vec<_> = copies.iter().take(self.top).map(|copy| copy.0).collect();
        let ranks: Vec<_> = matches.iter().map(|m| rank(m.weight().unwrap())).collect();
        assert_eq!(ranks, best, "{context:?}");
        for found in matches {
            assert_eq!(
                found.weight(),
                self.embeddings.get(found.vertices()).copied()
            );
        }
        let distinct: BTreeSet<_> = matches
            .iter()
            .map(|m| self.edge_set(m.vertices()))
            .collect();
        assert_eq!(distinct.len(), matches.len(), "{context:?}");
    }
}

#[test]
fn every_method_finds_the_best_copies() {
    let (mut random, mut colored) = (Random(1), 0);
    for round in 0..3200 {
        let case = Case::new(&mut random);
        let method = METHODS[round % 4];
        let is_cramped = case.query().is_chain() && random.chance(0.3);
        let query = case
            .query()
            .method(method)
            .memory_limit(if is_cramped { 0 } else { 1 << 26 });
        let found = match query.find(&case.owned.graph(), case.top) {
            Err(Error::Unsupported(_)) if case.filter.induced && !query.may_search() => continue,
            Err(Error::Treewidth { treewidth: 4 }) if method != FindMethod::Exact => continue,
            found => found.unwrap(),
        };
        case.check(&found.matches);
        if round % 3 == 0 {
            assert_eq!(
                query
                    .threads(3)
                    .find(&case.owned.graph(), case.top)
                    .as_ref(),
                Ok(&found)
            );
        }
        let is_universal = found.guarantee == Guarantee::Universal;
        assert_eq!(is_universal, found.failure_probability > 0.0);
        assert!(!is_universal || method == FindMethod::Universal);
        if matches!(method, FindMethod::ColorCoding | FindMethod::Universal) {
            assert!(found.matches.is_empty() || found.colorings > 0);
            colored += usize::from(found.colorings > 0);
        }
    }
    assert!(colored > 400);
}

#[test]
fn the_routes_without_allocation_find_the_best_copies() {
    let mut random = Random(2);
    for round in 0..1500 {
        let case = Case::new(&mut random);
        let (graph, k) = (case.owned.graph(), case.pattern.vertex_count());
        let query = case
            .query()
            .method(METHODS[round % if case.filter.induced { 2 } else { 3 }]);
        let family = perfect(
            graph.vertex_count() + random.below(3),
            k,
            k + random.below(3),
        );
        let family = query.is_chain().then_some(&family);
        let mut matches = vec![Match::default(); case.top];

        let workspace = &mut vec![!0; query.workspace_words(&graph, family)];
        let mut outcome = query.find_in(&graph, family, workspace, &mut matches, carry_on);
        if family.is_none() && !matches!(query.method, FindMethod::Auto | FindMethod::Exact) {
            assert!(matches!(outcome, Err(Error::Unsupported(_))));
            let query = query.method(FindMethod::Auto);
            outcome = query.find_in(&graph, family, workspace, &mut matches, carry_on);
        }
        case.check(&matches[..outcome.unwrap().copies]);
        if let Some(family) = family.filter(|_| !case.filter.induced) {
            let workspace = &mut vec![!0; query.low_memory_words(&graph)];
            let outcome =
                query.find_in_low_memory(&graph, family, workspace, &mut matches, carry_on);
            // A pattern without edges passes through no edge, and that takes no family to show.
            let is_trivial = case.embeddings.is_empty() && outcome.unwrap().colorings == 0;
            assert!(is_trivial || outcome.unwrap().guarantee == Guarantee::Proven);
            case.check(&matches[..outcome.unwrap().copies]);
        }
    }
}

#[test]
fn ranges_divide_the_copies() {
    let mut random = Random(6);
    for round in 0..800 {
        let mut case = Case::new(&mut random);
        case.top = usize::MAX;
        let (graph, query) = (case.owned.graph(), case.query().method(METHODS[round % 3]));
        let middle = random.between(0, graph.vertex_count()) as u32;
        let find = |range| query.range(range).find(&graph, usize::MAX);
        let (Ok(low), Ok(high)) = (find(0..middle), find(middle..u32::MAX)) else {
            assert!(case.filter.induced || !query.is_chain());
            continue;
        };
        let mut all = [low.matches, high.matches].concat();
        let rank = |m: &Match| case.extreme.map_or(0, Extreme::sign) * m.weight().unwrap();
        all.sort_by_key(|m| (rank(m), case.edge_set(m.vertices())));
        if case.ends != [None, None] {
            all.dedup_by_key(|m| case.edge_set(m.vertices()));
        }
        case.check(&all);
    }
}

#[test]
fn long_searches_take_the_same_course_on_any_number_of_threads() {
    let mut random = Random(7);
    for round in 0..36 {
        let direction = random.direction();
        let owned = random.graph(40, 0.2, direction);
        let pattern = [Pattern::path, Pattern::cycle][round % 2](5, direction).unwrap();
        let query = hurried_query(&pattern)
            .extreme(Extreme::Lightest)
            .method(METHODS[round % 3]);
        let course = |threads| {
            let mut heard = Vec::new();
            let found = query
                .threads(threads)
                .find_observed(&owned.graph(), 7, |&progress| {
                    heard.push(progress);
                    ControlFlow::Continue(())
                });
            (found.unwrap(), heard)
        };
        assert_eq!(course(4), course(1));
    }
}

#[test]
fn a_closed_chain_of_diamonds_has_no_short_cycle() {
    let diamond = |v| [(v, v + 1), (v, v + 2), (v + 1, v + 3), (v + 2, v + 3)];
    let arcs: Vec<_> = (0..90)
        .step_by(3)
        .flat_map(diamond)
        .chain([(90, 0)])
        .collect();
    let chain = OwnedGraph::from_edges(91, &arcs, Directed).unwrap();
    let cycle = Pattern::cycle(8, Directed).unwrap();
    for method in METHODS {
        let found = hurried_query(&cycle)
            .method(method)
            .find(&chain.graph(), 1)
            .unwrap();
        assert_eq!(found.matches, []);
        assert!(found.guarantee != Guarantee::Universal || method == FindMethod::Universal);
    }
}

#[test]
fn large_patterns_are_found_by_color_coding() {
    let star: Vec<_> = (1..12).map(|leaf| (0, leaf)).collect();
    let tree: Vec<_> = (1..16).map(|v| ((v - 1) / 2, v)).collect();
    let cubed_path: Vec<_> = (1..4)
        .flat_map(|gap| (gap..12).map(move |v| (v - gap, v)))
        .collect();
    for (k, edges) in [(12, star), (16, tree), (12, cubed_path)] {
        let pattern = Pattern::from_edges(k, &edges, Undirected).unwrap();
        let mut all = Random(3).edges(k + 1, 0.1, Undirected);
        all.extend(
            edges
                .iter()
                .chain(&[(0, k as u32), (1, k as u32), (2, k as u32)]),
        );
        let owned = OwnedGraph::from_edges(k + 1, &all, Undirected).unwrap();
        let query = hurried_query(&pattern).method(FindMethod::ColorCoding);
        let found = query.find(&owned.graph(), 2).unwrap();
        assert_eq!(
            (found.matches.len(), found.guarantee),
            (2, Guarantee::Proven)
        );
        for image in found.matches.iter().map(Match::vertices) {
            let is_there = |&(p, q): &(u32, u32)| {
                owned
                    .graph()
                    .arc(image[p as usize], image[q as usize])
                    .is_some()
            };
            assert!(edges.iter().all(is_there));
            assert_eq!(image.iter().collect::<BTreeSet<_>>().len(), k);
        }
    }
}

#[test]
fn the_cost_is_told_before_the_first_coloring_and_can_be_refused() {
    let owned = complete_graph(30, Undirected);
    let path = Pattern::path(6, Undirected).unwrap();
    let mut heard = Vec::new();
    let query = hurried_query(&path).method(FindMethod::ColorCoding);
    let result = query.find_observed(&owned.graph(), 1, |&progress| {
        heard.push(progress);
        ControlFlow::Break(())
    });
    assert_eq!(result, Err(Error::Interrupted));
    assert_eq!(
        (heard.len(), heard[0].colorings, heard[0].vertices),
        (1, 0, 30)
    );
    assert!(heard[0].family_size > 1 && heard[0].nanoseconds_left > Some(0));
}

#[test]
fn a_coloring_that_would_never_end_does_not_starve_the_search() {
    let owned = Random(5).graph(40, 0.5, Undirected);
    let path = Pattern::path(16, Undirected).unwrap();
    let query = hurried_query(&path)
        .extreme(Extreme::Lightest)
        .memory_limit(0);
    let found = query.find(&owned.graph(), 1000).unwrap();
    assert_eq!((found.guarantee, found.colorings), (Guarantee::Exact, 0));
}

#[test]
fn auto_turns_to_color_coding_where_the_search_is_long() {
    let (owned, path) = crate::testing::without_a_path(2, 300);
    let found = hurried_query(&path).find(&owned.graph(), 1).unwrap();
    assert_eq!(
        (found.matches.len(), found.guarantee),
        (0, Guarantee::Proven)
    );
}

#[test]
fn light_islands_share_their_elements() {
    // Twenty light triangles, in a ring of heavy edges.
    let island = |v| {
        [
            (v, v + 1, 1),
            (v + 1, v + 2, 1),
            (v, v + 2, 1),
            (v, (v + 4) % 60, 9),
        ]
    };
    let edges: Vec<_> = (0..60).step_by(3).flat_map(island).collect();
    let owned = OwnedGraph::from_weighted_edges(60, &edges, Undirected).unwrap();
    let path = Pattern::path(3, Undirected).unwrap();
    let query = hurried_query(&path)
        .extreme(Extreme::Lightest)
        .method(FindMethod::ColorCoding);
    let mut widest = 0;
    let found = query.find_observed(&owned.graph(), 1, |progress| {
        widest = widest.max(progress.vertices);
        ControlFlow::Continue(())
    });
    assert_eq!((found.unwrap().matches[0].weight(), widest), (Some(2), 3));
}

#[test]
fn bad_queries_are_refused_and_write_nothing() {
    let owned = complete_graph(9, Undirected);
    let graph = owned.graph();
    let refusal = |query: Query<'_>, family: Family<'_>, words| {
        let (mut matches, workspace) = ([Match::default()], &mut vec![0; words]);
        let first = query.find_in(&graph, Some(&family), workspace, &mut matches, carry_on);
        let second = query.find_in_low_memory(&graph, &family, workspace, &mut matches, carry_on);
        assert!(second.is_err() && matches == [Match::default()]);
        first.unwrap_err()
    };
    let [path, cycle] = [Pattern::path, Pattern::cycle].map(|make| make(4, Undirected).unwrap());
    let (query, family, room) = (hurried_query(&path), perfect(9, 4, 4), 9999);
    let (vertex, vertices) = (9, 9);
    assert_eq!(
        refusal(query.to(&[9]), family, room),
        Error::VertexOutOfRange { vertex, vertices }
    );
    assert_eq!(
        refusal(query.extreme(Extreme::Lightest), family, room),
        Error::MissingWeights
    );
    assert!(matches!(
        refusal(hurried_query(&cycle).from(&[0]), family, room),
        Error::Unsupported(_)
    ));
    assert!(matches!(
        refusal(query, family, 3),
        Error::Workspace { found: 3, .. }
    ));
    let random = Family::random(Shape::new(9, 4, 4).unwrap(), 1);
    assert_eq!(
        refusal(query, random, room),
        evenhue::Error::NotPerfect.into()
    );
    for unfit in [perfect(8, 4, 4), perfect(9, 3, 4)] {
        assert!(matches!(
            refusal(query, unfit, room),
            Error::FamilyShape { .. }
        ));
    }
    let clique = Pattern::from_edges(6, &Random(0).edges(6, 2.0, Undirected), Undirected).unwrap();
    assert!(matches!(
        refusal(hurried_query(&clique), family, room),
        Error::Unsupported(_)
    ));
    let wide = hurried_query(&clique)
        .method(FindMethod::ColorCoding)
        .find(&graph, 1);
    assert_eq!(wide, Err(Error::Treewidth { treewidth: 5 }));
}

#[test]
fn the_largest_weights_do_not_overflow() {
    let mut random = Random(4);
    let weigh = |(u, v)| {
        (
            u,
            v,
            Graph::MAX_WEIGHT * if (u + v) % 3 == 0 { -1 } else { 1 },
        )
    };
    for direction in [Undirected, Directed] {
        let edges = random.edges(16, 2.0, direction);
        let weighted: Vec<_> = edges.iter().copied().map(weigh).collect();
        let owned = OwnedGraph::from_weighted_edges(16, &weighted, direction).unwrap();
        let clique = Pattern::from_edges(16, &edges, direction).unwrap();
        let query = hurried_query(&clique)
            .extreme(Extreme::Heaviest)
            .method(FindMethod::Exact);
        let weight = query
            .find(&owned.graph(), 1)
            .map(|found| found.matches[0].weight());
        let expected = weighted.iter().map(|edge| edge.2).sum();
        assert_eq!(weight, Ok(Some(expected)));
    }
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn the_lightest_copies_of_real_graphs_are_the_known_ones() {
    for row in real_graphs::table("lightest.tsv") {
        let owned = real_graphs::graph(&row[0], Undirected);
        let pattern = real_graphs::pattern(&row[1], Undirected);
        for method in METHODS {
            let query = hurried_query(&pattern)
                .extreme(Extreme::Lightest)
                .method(method);
            let found = query.find(&owned.graph(), 1).unwrap();
            assert_eq!(
                found.matches[0].weight(),
                Some(real_graphs::weight(&row[2])),
                "{row:?}"
            );
        }
    }
}

#[test]
fn dense_and_induced_patterns_are_found_in_a_matrix_of_any_size() {
    use crate::methods::search::tests::{brute_force, edge_set, random_filter};

    let (mut random, mut with_copies) = (Random(21), 0);
    for round in 0..400 {
        let (direction, k) = (random.direction(), random.between(4, 6));
        let density = if direction == Directed { 0.3 } else { 0.65 };
        let (owned, pattern) = (
            random.graph(9, 0.6, direction),
            random.pattern(k, density, direction),
        );
        let (graph, pattern) = (owned.graph(), random.disguise(pattern));
        let mut query = crate::testing::hurried_query(&pattern).method(FindMethod::Exact);
        query.request.filter = random_filter(&mut random, graph);
        query.request.pacing.matrix_vertices = [5, 8, 64][round % 3];
        query.request.pacing.turn = 64;
        let (truth, top) = (
            brute_force(graph, &pattern, query.request.filter),
            [3, 10_000][round % 2],
        );
        let found = query.find(&graph, top).unwrap().matches;
        assert_eq!(found.len(), truth.len().min(top), "{pattern:?} {graph:?}");
        assert!(
            found
                .iter()
                .all(|copy| truth.contains_key(&edge_set(&pattern, copy.vertices())))
        );
        with_copies += u32::from(!found.is_empty());
    }
    assert!(with_copies > 80, "{with_copies}");
}

#[test]
fn twins_do_not_hold_up_a_proof_of_absence() {
    let edges: Vec<_> = (0..10)
        .flat_map(|u| (10..5000).map(move |v| (u, v)))
        .collect();
    let table = crate::OwnedGraph::from_edges(5000, &edges, Undirected).unwrap();
    for (k, copies) in [(6, 0), (4, 2)] {
        let cycle = Pattern::cycle(k, Undirected).unwrap();
        let found = crate::Query::new(&cycle)
            .induced(true)
            .find(&table.graph(), 2);
        assert_eq!(found.unwrap().matches.len(), copies);
    }
}
