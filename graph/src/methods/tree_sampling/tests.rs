//! The sampler against brute force, and its intervals on graphs built to fool them.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

use super::*;
use crate::model::filter::Filter;
use crate::testing::{self, complete_graph, for_each_embedding};
use crate::{CountJob, CountOptions, Direction, Graph, OwnedGraph, Pattern, Through};

/// A copy is its vertices and its edges.
type Copy = (Vec<u32>, Vec<(u32, u32)>);

fn copy_of(pattern: &Pattern, image: &[u32]) -> Copy {
    let place = |(p, q): (u32, u32)| match (image[p as usize], image[q as usize]) {
        (u, v) if u > v && !pattern.is_directed() => (v, u),
        arc => arc,
    };
    let mut vertices = image[..pattern.vertex_count()].to_vec();
    let mut edges: Vec<_> = pattern.edges().map(place).collect();
    vertices.sort_unstable();
    edges.sort_unstable();
    (vertices, edges)
}

fn wanted_copies(graph: Graph<'_>, pattern: &Pattern, filter: Filter) -> BTreeMap<Copy, u64> {
    let mut copies = BTreeMap::new();
    for_each_embedding(graph, pattern, None, &mut |image, _| {
        let (vertices, edges) = copy_of(pattern, image);
        let among = |&(u, v): &(u32, u32)| vertices.contains(&u) && vertices.contains(&v);
        let arcs = edges.len() * if graph.is_directed() { 1 } else { 2 };
        let is_through = match filter.through {
            None => true,
            Some(Through::Vertex(v)) => vertices.contains(&v),
            Some(Through::Edge(u, v)) => {
                edges.contains(&(u, v)) || !graph.is_directed() && edges.contains(&(v, u))
            }
        };
        if is_through && (!filter.induced || graph.all_arcs().filter(among).count() == arcs) {
            copies.insert((vertices, edges), 0);
        }
    });
    copies
}

fn random_case(random: &mut testing::Random) -> (OwnedGraph, Pattern, Filter) {
    let (direction, k) = (random.direction(), random.between(1, 5));
    let pattern = match random.below(2) {
        0 => random.forest(k, 0.9, direction),
        _ => random.pattern(k, 0.5, direction),
    };
    let n = random.between(k, 7);
    let graph = random.graph(n, 0.55, direction);
    let arc = graph.graph().all_arcs().nth(random.below(4));
    let through = match random.below(3) {
        0 => Some(Through::Vertex(random.below(n) as u32)),
        1 => arc.map(|(u, v)| Through::Edge(u, v)),
        _ => None,
    };
    let filter = Filter {
        induced: random.chance(0.3),
        through,
    };
    (graph, random.disguise(pattern), filter)
}

/// Every wanted copy is drawn with chance automorphisms / total, and nothing else is accepted.
#[test]
fn each_copy_is_drawn_as_often_as_the_total_says() {
    const DRAWS: u32 = 4000;
    let (mut statistic, mut cells) = (0.0, 0.0);
    for seed in 0..400 {
        let (graph, pattern, filter) = random_case(&mut testing::Random(seed));
        let (graph, prunes) = (graph.graph(), seed % 2 == 0);
        let mut copies = wanted_copies(graph, &pattern, filter);
        let mut workspace = vec![u64::MAX; TreeSampler::words(&graph, &pattern, filter).unwrap()];
        let sampler = TreeSampler::new(graph, &pattern, filter, prunes, &mut workspace).unwrap();
        let chance = pattern.automorphisms() as f64 / sampler.total().to_f64();
        if sampler.total() == Count::ZERO {
            assert!(copies.is_empty(), "{seed}");
            continue;
        }
        let (random, mut image) = (&mut Random::new(seed, 0), Image::default());
        for _ in 0..DRAWS {
            if sampler.draw_until_accepted(1, random, &mut image).is_some() {
                *copies.get_mut(&copy_of(&pattern, &image)).expect("no copy") += 1;
            }
        }
        let mean = f64::from(DRAWS) * chance;
        for &seen in copies.values().filter(|_| mean > 5.0 && chance < 1.0) {
            let square = (seen as f64 - mean).powi(2) / (mean * (1.0 - chance));
            assert!(square < 40.0, "{seed}: {seen} for {mean}");
            (statistic, cells) = (statistic + square, cells + 1.0);
        }
    }
    assert!(
        cells > 1000.0 && (statistic / cells - 1.0f64).abs() < 0.1,
        "{statistic} / {cells}"
    );
}

/// Each embedding is an outcome of the fitted draws, and is drawn as often as their total says.
#[test]
fn fitted_draws_lose_no_copy() {
    const DRAWS: u64 = 3000;
    let (mut narrowed, mut compared) = (0, 0);
    for seed in 0..250 {
        let random = &mut testing::Random(seed);
        let (direction, k) = (random.direction(), random.between(4, 5));
        let density = if direction == Direction::Directed {
            0.35
        } else {
            0.75
        };
        let (graph, pattern) = (
            random.graph(9, 0.5, direction),
            random.pattern(k, density, direction),
        );
        let (graph, pattern) = (graph.graph(), random.disguise(pattern));
        let task = Task::new(graph, &pattern, &options().induced(seed % 4 == 0)).unwrap();
        let (filter, workspace) = (task.options.filter, &mut vec![!0; Fitted::words(&task)]);
        let usual = TreeSampler::new(graph, &pattern, filter, true, workspace)
            .unwrap()
            .total();
        let mut fitted = Fitted::new(&task, u64::MAX, workspace).unwrap().unwrap();
        let forest = fitted.best_forest().unwrap();
        assert!(spans(forest, &pattern));
        let (sampler, mut copies) = (
            fitted.sampler(forest).unwrap(),
            wanted_copies(graph, &pattern, filter),
        );
        assert!(sampler.total() <= usual && (copies.is_empty() || sampler.total() > Count::ZERO));
        narrowed += u32::from(sampler.total() < usual);
        let (random, mut image) = (&mut Random::new(seed, 0), Image::default());
        for _ in 0..DRAWS {
            if sampler.draw_until_accepted(1, random, &mut image).is_some() {
                *copies.get_mut(&copy_of(&pattern, &image)).expect("no copy") += 1;
            }
        }
        let mean = (DRAWS * pattern.automorphisms()) as f64 / sampler.total().to_f64();
        for &seen in copies.values().filter(|_| mean > 30.0) {
            assert!(
                (seen as f64 - mean).powi(2) < 25.0 * mean,
                "{seed}: {seen} for {mean}"
            );
            compared += 1;
        }
    }
    assert!(narrowed > 50 && compared > 100, "{narrowed} {compared}");
}

/// The only clique hides beside a bipartite graph, whose walks are nearly all the usual outcomes.
#[test]
fn a_fitted_count_resumes_with_its_forest() {
    let bipartite = (0..60).flat_map(|u| (60..120).map(move |v| (u, v)));
    let graph = undirected(
        128,
        bipartite.chain(clique(120, 8)).chain([(0, 120), (60, 121)]),
    );
    let pattern =
        Pattern::from_edges(6, &Vec::from_iter(clique(0, 6)), Direction::Undirected).unwrap();
    let job = CountJob::plan(graph.graph(), &pattern, &options()).unwrap();
    let answer = job.count(&mut vec![0; job.workspace_words()]).unwrap();
    assert!((answer.low..=answer.high).contains(&Count::from(28)) && answer.samples < 100_000);
    let stored = crate::JobSummary::from_words(&job.summary().to_words()).unwrap();
    let resumed = CountJob::resume(graph.graph(), &pattern, &options(), &stored, None).unwrap();
    assert_eq!(
        resumed.count(&mut vec![!0; resumed.workspace_words()]),
        Ok(answer)
    );
}

fn options() -> CountOptions {
    CountOptions::new().method(CountMethod::TreeSampling)
}

fn count(graph: &OwnedGraph, pattern: &Pattern, options: CountOptions) -> crate::Answer {
    let job = CountJob::plan(graph.graph(), pattern, &options).unwrap();
    job.count(&mut vec![u64::MAX; job.workspace_words()])
        .unwrap()
}

fn falling(n: u32, k: u32) -> f64 {
    (n + 1 - k..=n).map(f64::from).product()
}

fn undirected(n: u32, edges: impl Iterator<Item = (u32, u32)>) -> OwnedGraph {
    OwnedGraph::from_edges(
        n as usize,
        &edges.collect::<Vec<_>>(),
        Direction::Undirected,
    )
    .unwrap()
}

fn clique(first: u32, size: u32) -> impl Iterator<Item = (u32, u32)> {
    (first..first + size).flat_map(move |u| (first..u).map(move |v| (u, v)))
}

#[test]
fn counts_beyond_64_bits_are_scaled_without_bias() {
    let path = Pattern::path(16, Direction::Undirected).unwrap();
    let answer = count(
        &complete_graph(300, Direction::Undirected),
        &path,
        options().epsilon(0.02),
    );
    assert!((answer.low.to_f64()..=answer.high.to_f64()).contains(&(falling(300, 16) / 2.0)));

    // Beside the weights of the large star, those of the small one are rounded far up. Only
    // the small one has a ray of two edges.
    let star: Vec<_> = (1..14)
        .map(|leaf| (0, leaf))
        .chain([(0, 14), (14, 15)])
        .collect();
    let pattern = Pattern::from_edges(16, &star, Direction::Undirected).unwrap();
    let large = (1..=3000).map(|leaf| (0, leaf));
    let small = (3002..3202).map(|leaf| (3001, leaf)).chain([(3002, 3202)]);
    let graph = undirected(3203, large.chain(small));
    let answer = count(&graph, &pattern, options().epsilon(0.1));
    let copies = falling(199, 13) / falling(13, 13);
    assert!(
        (answer.low.to_f64()..=answer.high.to_f64()).contains(&copies),
        "{answer:?}"
    );
}

/// Every draw is accepted, and the totals lie on both sides of the nearest float.
#[test]
fn totals_that_no_float_holds_are_within_the_interval() {
    for (width, k) in [(11, 16), (13, 16), (15, 15), (17, 14), (19, 16), (23, 13)] {
        let graph = testing::layered_graph(k, width);
        let path = Pattern::path(k as usize, Direction::Directed).unwrap();
        let answer = count(&graph, &path, options());
        let copies = Count::from(u128::from(width).pow(k));
        assert!(answer.low < copies && copies <= answer.high, "{answer:?}");
        // Beyond 2^56 or so, the tables round the total up.
        assert!(width > 11 || answer.estimate == copies, "{answer:?}");
    }
}

/// An even bulk beside a small dense spot fools every interval that rests on a variance.
#[test]
fn intervals_cover_beside_a_dense_spot() {
    const RING: u32 = 2520;
    const SEEDS: u64 = 300;
    let ring = (0..RING).map(|v| (v, (v + 1) % RING));
    let graph = undirected(RING + 7, ring.chain(clique(RING, 7)));
    let path = Pattern::path(7, Direction::Undirected).unwrap();
    let (at_ring, at_clique) = (Count::from(7), Count::from(2520));
    let (mut misses, mut vertex_misses) = (0, 0);
    for seed in 0..SEEDS {
        let options = options().epsilon(0.3).confidence(0.8).seed(seed);
        let answer = count(&graph, &path, options);
        assert!(answer.width() <= 0.3 && !answer.asymptotic && answer.samples > 0);
        misses += u64::from(!(answer.low..=answer.high).contains(&Count::from(5040)));
        if seed % 30 == 0 {
            let job = CountJob::plan(graph.graph(), &path, &options.per_vertex(true)).unwrap();
            let (workspace, mut sums) =
                (&mut vec![0; job.workspace_words()], vec![Count::ZERO; 2527]);
            let tally = job
                .run_per_vertex(0..job.members(), workspace, &mut sums)
                .unwrap();
            vertex_misses += u64::from((0..).zip(sums).any(|(v, sum)| {
                let (low, high) = job.finish_vertex(&tally, sum).unwrap().interval.unwrap();
                assert!(v < RING || low > Count::from(2000));
                !(low..=high).contains(if v < RING { &at_ring } else { &at_clique })
            }));
        }
    }
    assert!(
        (SEEDS / 10..=SEEDS * 23 / 100).contains(&misses) && vertex_misses == 0,
        "{misses}"
    );
}

#[test]
fn members_that_give_up_leave_a_true_interval() {
    let graph = complete_graph(7, Direction::Undirected);
    let path = Pattern::path(7, Direction::Undirected).unwrap();
    let task = Task::new(graph.graph(), &path, &options()).unwrap();
    for most_draws in [1, 5, 40] {
        let mut plan = TreeSampling::blind(&task).unwrap();
        plan.rule.most_draws = most_draws;
        let tally = crate::methods::common::run_in_own_memory(&mut plan, &task)
            .unwrap()
            .unwrap();
        let answer = crate::methods::common::Rule::answer(&plan.rule, &tally, 2).unwrap();
        assert!(tally.sum.to_f64() < plan.rule.members as f64);
        assert!((answer.low..=answer.high).contains(&Count::from(2520)) && answer.width() < 0.6);
    }
}

#[test]
fn each_edge_has_its_own_interval() {
    for seed in 0..40 {
        let (graph, pattern, filter) = random_case(&mut testing::Random(seed));
        let graph = graph.graph();
        let mut options = options()
            .per_edge(true)
            .confidence(1.0 - 1e-6)
            .epsilon(0.3)
            .threads(2);
        options.filter = filter;
        let copies = wanted_copies(graph, &pattern, filter);
        if copies.is_empty() {
            continue;
        }
        let job = CountJob::plan(graph, &pattern, &options).unwrap();
        let mut sums = vec![Count::ZERO; graph.targets().len()];
        let tally = job
            .run_per_edge(
                0..job.members(),
                &mut vec![0; job.workspace_words()],
                &mut sums,
            )
            .unwrap();
        for (arc, sum) in graph.all_arcs().zip(sums) {
            let truth =
                Count::from(copies.keys().filter(|copy| copy.1.contains(&arc)).count() as u128);
            let (low, high) = job.finish_vertex(&tally, sum).unwrap().interval.unwrap();
            assert!(low <= truth && truth <= high, "{seed}");
        }
    }
}
