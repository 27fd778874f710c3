//! Classes and absent edges, against a brute force that knows only their definition.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{format, vec, vec::Vec};
use core::ops::ControlFlow;

use super::tests::unless_refused;
use crate::methods::search::tests::{edge_set, passes, random_case, random_filter};
use crate::model::filter::Filter;
use crate::request::Pacing;
use crate::testing::{Random, complete_graph, for_each_embedding};
use crate::*;

/// A shape with conditions, and a graph whose two classes of each kind overlap.
pub(super) struct Case {
    owned: OwnedGraph,
    vertex_masks: Vec<u32>,
    arc_masks: Vec<u16>,
    shape: Pattern,
    classes: Vec<Option<u32>>,
    /// For a pair, whether an edge is wanted or forbidden, and its class.
    pairs: BTreeMap<(u32, u32), (bool, Option<u32>)>,
    /// Every permutation that keeps the conditions.
    symmetries: Vec<Vec<u32>>,
}

impl Case {
    /// `kinds` has a bit for classes of vertices, for classes of edges, and for absent edges.
    pub(super) fn new(random: &mut Random, owned: OwnedGraph, shape: &Pattern, kinds: u64) -> Self {
        let (graph, k, direction) = (owned.graph(), shape.vertex_count(), shape.direction());
        let shape = Pattern::from_edges(k, &Vec::from_iter(shape.edges()), direction).unwrap();
        let mask = |random: &mut Random| [0, 1, 1, 2, 2, 3, 3, 3][random.below(8)];
        let vertex_masks = graph.vertices().map(|_| mask(random).into()).collect();
        let drawn: Vec<u16> = graph.all_arcs().map(|_| mask(random)).collect();
        let arc_masks = graph
            .all_arcs()
            .map(|(u, v)| drawn[graph.edge(u, v).unwrap()])
            .collect();
        // Few choices leave many symmetries.
        let choices = [None, Some(0), Some(1)];
        let (first, variety) = (random.below(3), [1, 2, 2, 3][random.below(4)]);
        let class = |random: &mut Random, kind: u64| {
            choices[(first + random.below(variety)) % 3].filter(|_| kinds & kind != 0)
        };
        let classes = (0..k).map(|_| class(random, 1)).collect();
        let (mut pairs, absence) = (BTreeMap::new(), [0.2, 0.5, 2.0][random.below(3)]);
        for (p, q) in random.edges(k, 2.0, direction) {
            let condition = if shape.has_arc(p as usize, q as usize) {
                (true, class(random, 2))
            } else if kinds & 4 != 0 && random.chance(absence) {
                (false, class(random, 4))
            } else {
                continue;
            };
            pairs.insert((p, q), condition);
            pairs.extend((!shape.is_directed()).then_some(((q, p), condition)));
        }
        let mut case = Self {
            owned,
            vertex_masks,
            arc_masks,
            shape,
            classes,
            pairs,
            symmetries: vec![],
        };
        case.symmetries = case.permutations_that_keep_conditions();
        case
    }

    /// Plain labels, which are those of the graph.
    pub(super) fn labeled(
        random: &mut Random,
        owned: OwnedGraph,
        shape: &Pattern,
        labels: &[u32],
    ) -> Self {
        let mut case = Self::new(random, owned, shape, 0);
        let keeps = |by: &Vec<u32>| (0..labels.len()).all(|p| labels[by[p] as usize] == labels[p]);
        case.symmetries.retain(keeps);
        case.shape = case.shape.with_labels(labels).unwrap();
        case
    }

    fn random(seed: u64) -> (Self, Filter) {
        let random = &mut Random(seed);
        let (owned, shape) = random_case(random, 5);
        let filter = random_filter(random, owned.graph());
        let filter = if random.chance(0.4) {
            filter
        } else {
            Filter::default()
        };
        (Self::new(random, owned, &shape, 1 + seed % 7), filter)
    }

    fn permutations_that_keep_conditions(&self) -> Vec<Vec<u32>> {
        let (k, direction) = (self.shape.vertex_count(), self.shape.direction());
        let (all, mut kept) = (complete_graph(k, direction), Vec::new());
        for_each_embedding(all.graph(), &self.shape, None, &mut |image, _| {
            let to = |p: u32| image[p as usize];
            let keeps = |(&(p, q), condition)| self.pairs.get(&(to(p), to(q))) == Some(condition);
            if (0..k).all(|p| self.classes[p] == self.classes[image[p] as usize])
                && self.pairs.iter().all(keeps)
            {
                kept.push(image.to_vec());
            }
        });
        kept
    }

    pub(super) fn graph(&self) -> Graph<'_> {
        if self.shape.labels().is_some() {
            return self.owned.graph();
        }
        let graph = self.owned.graph().with_vertex_masks(&self.vertex_masks);
        graph.unwrap().with_arc_masks(&self.arc_masks).unwrap()
    }

    pub(super) fn pattern(&self) -> Pattern {
        let mut pattern = self.shape;
        for (p, class) in (0..).zip(&self.classes) {
            pattern = class.map_or(pattern, |class| {
                pattern.with_vertex_class(p, class).unwrap()
            });
        }
        self.pairs
            .iter()
            .fold(pattern, |pattern, (&(p, q), &condition)| match condition {
                (true, None) => pattern,
                (true, Some(class)) => pattern.with_edge_class(p, q, class).unwrap(),
                (false, class) => pattern.with_absent_edge(p, q, class).unwrap(),
            })
    }

    /// What all mappings of one copy share.
    pub(super) fn least(&self, image: &[u32]) -> Vec<u32> {
        let moved = |by: &Vec<u32>| by.iter().map(|&p| image[p as usize]).collect();
        self.symmetries.iter().map(moved).min().unwrap()
    }

    /// Each copy, with its weight.
    pub(super) fn copies(&self, filter: Filter) -> BTreeMap<Vec<u32>, i64> {
        let (graph, mut copies) = (self.owned.graph(), BTreeMap::new());
        for_each_embedding(graph, &self.shape, None, &mut |image, weight| {
            let fits = |(&v, class): (&u32, &Option<u32>)| {
                class.is_none_or(|class| self.vertex_masks[v as usize] >> class & 1 == 1)
            };
            let holds = |(&(p, q), &(is_wanted, class)): (&(u32, u32), &(bool, Option<u32>))| {
                let mask = graph
                    .arc(image[p as usize], image[q as usize])
                    .map(|arc| self.arc_masks[arc]);
                is_wanted
                    == mask.is_some_and(|mask| class.is_none_or(|class| mask >> class & 1 == 1))
            };
            if image.iter().zip(&self.classes).all(fits)
                && self.pairs.iter().all(holds)
                && (filter == Filter::default()
                    || passes(graph, filter, &edge_set(&self.shape, image)))
            {
                copies.insert(self.least(image), weight);
            }
        });
        copies
    }
}

fn hurried(filter: Filter) -> GraphRequest {
    let mut request = GraphRequest::new();
    (request.filter, request.pacing) = (filter, Pacing::SHORT);
    request
}

#[test]
fn exact_answers_are_those_of_brute_force() {
    let (mut symmetric, mut ambiguous) = (0, 0);
    for seed in 0..700 {
        let (case, filter) = Case::random(seed);
        let (graph, pattern, copies) = (case.graph(), &case.pattern(), case.copies(filter));
        let request = hurried(filter);
        assert_eq!(
            pattern.automorphisms(),
            case.symmetries.len() as u64,
            "{seed}"
        );
        let subgraphs = BTreeSet::from_iter(copies.keys().map(|image| edge_set(pattern, image)));
        symmetric += usize::from(case.symmetries.len() > 1 && !copies.is_empty());
        ambiguous += usize::from(subgraphs.len() < copies.len());

        let per_edge = seed % 2 == 0;
        let exact = request
            .guarantee(Guarantee::Exact)
            .per_edge(per_edge)
            .per_vertex(!per_edge);
        let job = CountJob::plan(graph, pattern, &exact).unwrap();
        let parts = if per_edge {
            graph.targets.len()
        } else {
            graph.vertex_count()
        };
        let (mut sums, mut wanted) = (vec![Count::ZERO; parts], vec![0u128; parts]);
        let (members, workspace) = (0..job.members(), &mut vec![0; job.workspace_words()]);
        let tally = match per_edge {
            true => job.run_per_edge(members, workspace, &mut sums),
            false => job.run_per_vertex(members, workspace, &mut sums),
        };
        let total = job.finish(&tally.unwrap()).unwrap().estimate;
        assert_eq!(total, Count::from(copies.len() as u128), "{seed}");
        for (u, v) in copies.keys().flat_map(|image| edge_set(pattern, image)) {
            let part = if per_edge {
                graph.arc(u, v)
            } else {
                (u == v).then_some(u as usize)
            };
            part.into_iter().for_each(|part| wanted[part] += 1);
        }
        assert!(
            sums.into_iter().eq(wanted.into_iter().map(Count::from)),
            "{seed}"
        );

        let sorted = |found: &[Match]| {
            let mut found = Vec::from_iter(
                found
                    .iter()
                    .map(|it| (case.least(it.vertices()), it.weight().unwrap())),
            );
            found.sort();
            found
        };
        let (all, mut listed) = (Vec::from_iter(copies.clone()), Vec::new());
        let keep = |copy: &Match| {
            listed.push(*copy);
            ControlFlow::Continue(())
        };
        request.list(graph, pattern, keep).unwrap();
        assert_eq!(sorted(&listed), all, "{seed}");
        if copies.len() < 300 {
            let found = request
                .extreme(Extreme::Lightest)
                .find(graph, pattern, 300)
                .unwrap();
            assert_eq!(sorted(&found.matches), all, "{seed}");
        }
        if copies.len() < 8 {
            let mut drawn = sorted(&request.sample(graph, pattern, 150).unwrap());
            drawn.dedup();
            assert_eq!(drawn, all, "{seed}");
        }
    }
    assert!(symmetric > 40 && ambiguous > 40, "{symmetric} {ambiguous}");
}

#[test]
fn bounds_and_colorings_hold_under_classes() {
    let mut served = vec![0; CountMethod::ALL.len()];
    for seed in 0..84 {
        let (case, _) = Case::random(seed);
        let (graph, pattern, request) = (case.graph(), &case.pattern(), hurried(Filter::default()));
        let copies = case.copies(Filter::default());
        let wanted = Count::from(copies.len() as u128);
        for (&method, served) in CountMethod::ALL.iter().zip(&mut served) {
            let sure = match method {
                CountMethod::TreeSampling => request.confidence(1.0 - 1e-7).epsilon(0.15),
                _ => request.guarantee(Guarantee::Proven).shrink(seed % 2 == 0),
            };
            let job = match CountJob::plan(graph, pattern, &sure.method(method)) {
                Err(Error::Treewidth { .. }) => None,
                job => unless_refused(job),
            };
            if let Some(job) = job {
                let answer = job.count(&mut vec![0; job.workspace_words()]).unwrap();
                assert!(
                    (answer.low..=answer.high).contains(&wanted),
                    "{method} {seed}"
                );
                *served += usize::from(pattern.has_edge_classes() && !copies.is_empty());
            }
        }
        let mut weights = Vec::from_iter(copies.values().copied());
        weights.sort_unstable();
        let proven = request
            .guarantee(Guarantee::Proven)
            .extreme(Extreme::Lightest);
        match proven.find(graph, pattern, 7) {
            Ok(found) => {
                let found =
                    BTreeSet::from_iter(found.matches.iter().map(|it| case.least(it.vertices())));
                let mut found = Vec::from_iter(found.iter().map(|image| copies[image]));
                found.sort_unstable();
                assert_eq!(found, weights[..weights.len().min(7)], "{seed}");
            }
            Err(Error::Treewidth { .. }) => {}
            Err(error) => assert!(pattern.has_absent_edges(), "{seed} {error}"),
        }
    }
    let serving = served.iter().filter(|&&cases| cases >= 2).count();
    assert!(serving >= 4, "{served:?}");
}

#[test]
fn a_search_keeps_apart_from_earlier_copies_and_within_a_weight() {
    for seed in 0..300 {
        let ((case, filter), random) = (Case::random(seed), &mut Random(!seed));
        let (graph, pattern, n) = (case.graph(), &case.pattern(), case.vertex_masks.len());
        let earlier = (0..[1, 3, 70][random.below(3)]).filter_map(|_| {
            let size = random.between(n.min(4), n);
            Match::of(&random.permutation(n)[..size.min(5)])
        });
        let (earlier, percent) = (
            Vec::from_iter(earlier),
            [0, 40, 60, 80, 99][random.below(5)],
        );
        let is_apart = |image: &[u32], other: &Match| {
            let shared = image
                .iter()
                .filter(|v| other.vertices().contains(v))
                .count();
            100 * shared <= percent * image.len().min(other.vertices().len())
        };
        let mut wanted = case.copies(filter);
        wanted.retain(|image, &mut weight| {
            weight >= -1 && earlier.iter().all(|it| is_apart(image, it))
        });
        let query = Query::of(pattern, &hurried(filter).extreme(Extreme::Heaviest)).unwrap();
        let query = query
            .within(-1)
            .apart_from(&earlier, percent as f64 / 100.0);
        let found = query.find(&graph, usize::MAX).unwrap().matches;
        let mut found = Vec::from_iter(found.iter().map(|it| case.least(it.vertices())));
        found.sort();
        assert!(found.iter().eq(wanted.keys()), "{seed}");
    }
}

#[test]
fn conditions_that_cannot_be_met_as_given_are_refused() {
    let (owned, path) = (
        complete_graph(3, Direction::Undirected),
        Pattern::path(3, Direction::Undirected).unwrap(),
    );
    let count = |graph, pattern: Result<Pattern, Error>| {
        format!(
            "{}",
            pattern
                .and_then(|it| GraphRequest::new().count(graph, &it))
                .unwrap_err()
        )
    };
    let (graph, labeled) = (owned.graph(), path.with_labels(&[1; 3]));
    for (message, cause) in [
        (
            count(
                graph.with_labels(&[1; 3]).unwrap(),
                path.with_vertex_class(0, 0),
            ),
            "no vertex masks",
        ),
        (
            count(graph.with_vertex_masks(&[1; 3]).unwrap(), labeled),
            "the graph has none",
        ),
        (count(graph, path.with_edge_class(0, 1, 0)), "no arc masks"),
        (
            count(graph, path.with_absent_edge(0, 2, Some(0))),
            "no arc masks",
        ),
        (count(graph, path.with_edge_class(0, 2, 0)), "only an edge"),
        (
            count(graph, path.with_absent_edge(0, 1, None)),
            "cannot be absent",
        ),
        (count(graph, path.with_edge_class(0, 1, 14)), "no class 14"),
        (count(graph, path.with_vertex_class(0, 32)), "no class 32"),
        (
            count(graph, labeled.unwrap().with_vertex_class(0, 0)),
            "has labels",
        ),
    ] {
        assert!(message.contains(cause), "{message}");
    }
    let lopsided = graph.with_arc_masks(&[1, 0, 0, 0, 0, 0]);
    assert!(matches!(
        lopsided,
        Err(Error::ConflictingMasks { from: 0, to: 1 })
    ));
}
