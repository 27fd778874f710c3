//! Null graphs against the list of all that they may be, and p-values against their promise.

use alloc::{vec, vec::Vec};

use super::*;
use crate::Direction::{self, Directed, Undirected};
use crate::census::edges_of;
use crate::testing;

type Edges = Vec<(u32, u32)>;

struct Case {
    edges: &'static str,
    direction: Direction,
    keeps_mutual: bool,
    labels: &'static [u32],
    sides: &'static [bool],
}

const PLAIN: Case = Case {
    edges: "",
    direction: Directed,
    keeps_mutual: true,
    labels: &[],
    sides: &[],
};

impl Case {
    fn graph(&self) -> OwnedGraph {
        let shape = SmallGraph::parse(self.edges, self.direction);
        let edges: Edges = shape.edges().map(|(u, v)| (u as u32, v as u32)).collect();
        let graph = OwnedGraph::from_edges(shape.len(), &edges, self.direction).unwrap();
        match self.labels {
            [] => graph,
            labels => graph.with_labels(labels.to_vec()).unwrap(),
        }
    }

    fn model(&self, swaps: u64) -> NullModel<'static> {
        NullModel {
            keeps_mutual: self.keeps_mutual,
            sides: self.sides,
            swaps,
        }
    }

    /// Each end of each edge: its vertex, its way, whether it is mutual, and the other end's kind.
    fn kept(&self, edges: &[(u32, u32)]) -> Vec<impl Ord + use<>> {
        let kind = |v: u32| {
            (
                self.labels.get(v as usize).copied(),
                self.sides.get(v as usize).copied(),
            )
        };
        let mut ends = Vec::new();
        for &(u, v) in edges {
            let is_mutual = self.keeps_mutual && edges.contains(&(v, u));
            ends.extend([
                (u, false, is_mutual, kind(v)),
                (v, self.direction == Directed, is_mutual, kind(u)),
            ]);
        }
        ends.sort();
        ends
    }

    /// Every graph that keeps all that, by trying the sets of as many pairs.
    fn all_nulls(&self) -> Vec<Edges> {
        let own: Edges = edges_of(self.graph().graph()).collect();
        let complete = testing::complete_graph(self.graph().graph().vertex_count(), self.direction);
        let (pairs, kept) = (Vec::from_iter(edges_of(complete.graph())), self.kept(&own));
        let sets = (0u32..1 << pairs.len()).filter(|set| set.count_ones() as usize == own.len());
        let edges = |set: u32| {
            (0..pairs.len())
                .filter(|bit| set >> bit & 1 == 1)
                .map(|bit| pairs[bit])
                .collect()
        };
        sets.map(edges)
            .filter(|edges: &Edges| self.kept(edges) == kept)
            .collect()
    }
}

#[test]
fn all_graphs_with_the_same_degrees_are_equally_likely() {
    let undirected = |edges| Case {
        edges,
        direction: Undirected,
        ..PLAIN
    };
    let cases = [
        undirected("01 12 23 34 45 05"),
        undirected("01 02 03 12 24 35 45"),
        Case {
            labels: &[0, 1, 0, 1, 0, 0],
            ..undirected("01 02 23 24 45 15")
        },
        Case {
            sides: &[false, true, false, true, false, true],
            ..undirected("01 03 23 25 41")
        },
        // No single swap changes a directed triangle or 4-cycle, or the graph after them.
        Case {
            edges: "01 12 20",
            keeps_mutual: false,
            ..PLAIN
        },
        Case {
            edges: "01 12 23 30",
            ..PLAIN
        },
        Case {
            edges: "01 12 23 30 02 20 13 31",
            ..PLAIN
        },
        Case {
            edges: "01 10 12 23 34 40 02",
            ..PLAIN
        },
        Case {
            edges: "01 10 12 23 34 41",
            keeps_mutual: false,
            ..PLAIN
        },
        Case {
            edges: "01 10 02 13 23 34 42",
            labels: &[0, 0, 1, 1, 1],
            ..PLAIN
        },
    ];
    for case in cases {
        let (graph, all) = (case.graph(), case.all_nulls());
        assert!(all.len() > 1, "{}", case.edges);
        // The graph whose pairs are all joined is left only by rare steps.
        let swaps = if case.edges.len() > 20 { 200 } else { 2 };
        let (mut seen, each) = (vec![0.0; all.len()], 40);
        for seed in 0..each * all.len() {
            let request = GraphRequest::new().seed(seed as u64);
            let (null, _) = shuffle(graph.graph(), &case.model(swaps), &request).unwrap();
            let edges: Edges = edges_of(null.graph()).collect();
            seen[all
                .iter()
                .position(|known| *known == edges)
                .expect(case.edges)] += 1.0;
        }
        let chi_square: f64 = seen
            .iter()
            .map(|seen| (seen - each as f64).powi(2) / each as f64)
            .sum();
        // Laurent and Massart's bound, which a uniform draw passes with a chance below e^-7.
        let freedom = (all.len() - 1) as f64;
        let most = freedom + 2.0 * (7.0 * freedom).sqrt() + 14.0;
        assert!(
            chi_square < most,
            "{}: {chi_square} for {seen:?}",
            case.edges
        );
    }
}

#[test]
fn a_graph_too_large_for_a_matrix_keeps_its_degrees() {
    let (n, mut random) = (pairs::MOST_FOR_MATRIX + 1, testing::Random(3));
    let mut end = |most| random.below(most) as u32;
    let edges: Edges = (0..3000)
        .map(|index| (end(40), end(if index % 2 == 0 { 40 } else { n })))
        .collect();
    let graph = OwnedGraph::from_edges(n, &edges, Directed).unwrap();
    let (null, mixing) = shuffle(graph.graph(), &PLAIN.model(5), &GraphRequest::new()).unwrap();
    let kept = |graph: &OwnedGraph| PLAIN.kept(&Vec::from_iter(edges_of(graph.graph())));
    assert!(kept(&null) == kept(&graph) && mixing.moved > 1000);
}

fn options(vertices: usize, nulls: u64, swaps: u64, seed: u64) -> MotifOptions<'static> {
    let (model, request) = (PLAIN.model(swaps), GraphRequest::new().seed(seed));
    MotifOptions {
        vertices,
        nulls,
        model,
        samples: None,
        request,
    }
}

fn motifs(graph: Graph<'_>, options: &MotifOptions<'_>) -> Motifs {
    let job = MotifJob::plan(graph, options, None).unwrap();
    job.summary()
        .finish(job.run(0..options.nulls).unwrap())
        .unwrap()
}

/// The walks here are a few steps long, so that they are far from mixed. Walks that all began at the
/// graph itself would give it middling ranks too often.
#[test]
fn null_graphs_have_uniform_p_values_however_short_the_walks_are() {
    const ROUNDS: u64 = 600;
    const NULLS: u64 = 4;
    let mut random = testing::Random(4);
    let start = OwnedGraph::from_edges(24, &random.edges(24, 0.3, Undirected), Undirected).unwrap();
    let (mut ranks, mut alarms) = ([0.0; NULLS as usize + 1], 0);
    for seed in 0..ROUNDS {
        let options = options(3, NULLS, 4, seed);
        let (null, _) = shuffle(start.graph(), &options.model, &options.request).unwrap();
        let mut job =
            MotifJob::plan(null.graph(), &self::options(3, NULLS, 0, seed), None).unwrap();
        job.shuffler.steps = 12;
        (job.shuffler.walk(&mut job.hub, &mut Random::new(seed, HUB))).unwrap();
        let found = job.summary().finish(job.run(0..NULLS).unwrap()).unwrap();
        // A graph that ties with some nulls takes any of their ranks.
        let graphs = |p: f64| (p * (NULLS + 1) as f64).round() as usize;
        let (over, under) = (
            graphs(found.patterns[1].p_over),
            graphs(found.patterns[1].p_under),
        );
        ranks[random.between(ranks.len() - under, over - 1)] += 1.0;
        alarms += u64::from(found.patterns.iter().any(|it| it.p_over_adjusted <= 0.4));
    }
    let each = ROUNDS as f64 / ranks.len() as f64;
    let chi_square: f64 = ranks.iter().map(|seen| (seen - each).powi(2) / each).sum();
    assert!(chi_square < 18.5, "{ranks:?}");
    assert!((1..=ROUNDS * 4 / 10).contains(&alarms), "{alarms}");
}

#[test]
fn the_statistics_are_those_of_the_null_graphs_own_censuses() {
    let mut random = testing::Random(5);
    for (direction, is_labeled) in [(Directed, false), (Undirected, true)] {
        let labeled = random.graph(12, 0.25, direction);
        let graph = Graph {
            labels: labeled.graph().labels.filter(|_| is_labeled),
            ..labeled.graph()
        };
        let mut options = options(3, 7, 1, 9);
        let (job, found) = (
            MotifJob::plan(graph, &options, None).unwrap(),
            motifs(graph, &options),
        );
        let null = |member| {
            let random = &mut Random::new(9, member);
            job.shuffler
                .shuffle(&mut job.hub.clone(), random)
                .unwrap()
                .0
        };
        let nulls = Vec::from_iter((0..7).map(null));
        for row in &found.patterns {
            let count = |graph| {
                let answer = GraphRequest::new().induced(true).count(graph, &row.pattern);
                answer.unwrap().estimate.to_f64()
            };
            let (own, counts) = (
                count(graph),
                Vec::from_iter(nulls.iter().map(|it| count(it.graph()))),
            );
            let mean = counts.iter().sum::<f64>() / 7.0;
            let deviation = (counts.iter().map(|it| (it - mean).powi(2)).sum::<f64>() / 6.0).sqrt();
            let p = |is_extreme: &dyn Fn(&&f64) -> bool| {
                (1 + counts.iter().filter(is_extreme).count()) as f64 / 8.0
            };
            assert_eq!((row.count.to_f64(), row.mean), (own, mean));
            assert_eq!(
                (row.p_over, row.p_under),
                (p(&|&&it| it >= own), p(&|&&it| it <= own))
            );
            assert!((row.deviation.unwrap() - deviation).abs() < 1e-9);
            assert!(
                (row.z.unwrap_or(0.0) * deviation - (own - mean)).abs() < 1e-9 || deviation == 0.0
            );
            assert!(row.p_over <= row.p_over_adjusted && row.p_over_adjusted <= 1.0);
        }

        options.request = options.request.threads(3);
        let summary = MotifSummary::from_words(&job.summary().to_words()).unwrap();
        let job = MotifJob::plan(graph, &options, Some(summary)).unwrap();
        let mut tally = job.run(2..7).unwrap();
        assert!(job.summary().finish(tally.clone()).is_err());
        tally.merge(&job.run(0..2).unwrap()).unwrap();
        assert_eq!(job.summary().finish(tally), Ok(found));
    }
}
