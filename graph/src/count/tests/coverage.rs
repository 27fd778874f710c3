//! Sampled intervals hold the count as often as they say, on graphs chosen to make that hard.

use super::*;
use crate::testing::{Random, complete_graph};

const SEEDS: u64 = 200;
const CONFIDENCE: f64 = 0.9;

/// Every path of `k` vertices runs down the tail, so nearly all colorings see none of them.
pub(super) fn star_with_tail(first: u32, leaves: u32, k: u32) -> Vec<(u32, u32)> {
    let hub = first + k - 2;
    let tail = (first..hub).map(|v| (v, v + 1));
    tail.chain((1..=leaves).map(|leaf| (hub, hub + leaf)))
        .collect()
}

fn ring(n: u32) -> Vec<(u32, u32)> {
    (0..n).map(|v| (v, (v + 1) % n)).collect()
}

/// Checks the coverage over all seeds, and returns how many intervals were asymptotic. With
/// `is_costly`, the job acts as if the finite-sample interval were out of reach.
fn check_coverage(
    graph: &OwnedGraph,
    pattern: Pattern,
    options: CountOptions,
    is_costly: bool,
) -> u64 {
    let copies = count(graph.graph(), &pattern, asking(Guarantee::Exact))
        .low
        .to_u128()
        .unwrap();
    let options = options
        .guarantee(Guarantee::Sampled)
        .confidence(CONFIDENCE)
        .method(crate::CountMethod::ColorCoding);
    let (mut misses, mut asymptotic) = (0, 0);
    for seed in 0..SEEDS {
        let mut job = CountJob::plan(graph.graph(), &pattern, &options.seed(seed)).unwrap();
        if let (crate::methods::AnyMethod::ColorCoding(plan), true) = (&mut job.method, is_costly) {
            plan.force_asymptotic(&job.task);
        }
        let answer = job.count(&mut workspace(&job)).unwrap();
        assert!(
            !job.is_adaptive()
                || width(&answer) <= options.accuracy.epsilon_for(Guarantee::Sampled)
        );
        misses += u64::from(!holds(&answer, copies));
        asymptotic += u64::from(answer.asymptotic);
    }
    std::println!("{misses} misses, {asymptotic} asymptotic");
    assert!(
        misses as f64 <= (1.0 - CONFIDENCE) * SEEDS as f64,
        "{misses} misses"
    );
    asymptotic
}

fn with_colors(colors: usize, epsilon: f64) -> CountOptions {
    CountOptions::new().colors(colors).epsilon(epsilon)
}

#[test]
fn a_usual_graph() {
    let graph = Random(3).graph(100, 0.08, UNDIRECTED);
    assert_eq!(
        check_coverage(&graph, path(5), with_colors(5, 0.15), false),
        0
    );
    assert_eq!(
        check_coverage(&graph, path(5), with_colors(5, 0.15), true),
        SEEDS
    );
}

#[test]
fn a_single_copy() {
    let graph = undirected(&ring(5));
    for is_costly in [false, true] {
        check_coverage(&graph, cycle(5), with_colors(5, 0.25), is_costly);
    }
}

#[test]
fn a_star_with_a_tail() {
    let graph = undirected(&star_with_tail(0, 30, 6));
    for is_costly in [false, true] {
        check_coverage(&graph, path(6), with_colors(6, 0.4), is_costly);
    }
}

/// The ring alone looks normal after a few colorings, and has only half of the copies.
#[test]
fn a_bulk_beside_copies_that_share_a_core() {
    let tailed = undirected(&[ring(100), star_with_tail(100, 100, 6)].concat());
    check_coverage(&tailed, path(6), with_colors(6, 0.4), false);
    check_coverage(&tailed, path(6), with_colors(6, 0.4), true);

    let clique = complete_graph(6, UNDIRECTED);
    let clique = clique.graph().all_arcs().map(|(u, v)| (360 + u, 360 + v));
    let knotted = undirected(&ring(360).into_iter().chain(clique).collect::<Vec<_>>());
    check_coverage(&knotted, path(6), with_colors(6, 0.4), true);
    assert!(
        check_coverage(
            &knotted,
            path(6),
            CountOptions::new().colorings(40).asymptotic(true),
            false
        ) > 0
    );
}

#[test]
fn a_directed_core_is_guarded_whichever_way_its_arcs_run() {
    let outward = [ring(1000), star_with_tail(1000, 1000, 8)].concat();
    let inward = outward.iter().map(|&(u, v)| (v, u)).collect();
    let path = Pattern::path(8, Direction::Directed).unwrap();
    for arcs in [outward, inward] {
        let graph = OwnedGraph::from_edges(2007, &arcs, Direction::Directed).unwrap();
        assert!(
            check_coverage(
                &graph,
                path,
                CountOptions::new().colorings(100).asymptotic(true),
                false
            ) > 0
        );
    }
}

#[test]
fn a_few_colorings_that_see_nothing_do_not_show_there_is_nothing() {
    let graph = undirected(&ring(8));
    let answer = count(graph.graph(), &cycle(8), CountOptions::new().colorings(20));
    assert!(
        answer.estimate == Count::ZERO && holds(&answer, 1),
        "{answer:?}"
    );
    check_coverage(&graph, cycle(8), CountOptions::new().colorings(200), false);
}

#[test]
fn enough_colorings_that_see_nothing_do() {
    let answer = count(
        undirected(&ring(8)).graph(),
        &cycle(6),
        asking(Guarantee::Sampled).colors(6),
    );
    assert_eq!(
        (answer.high, answer.guarantee),
        (Count::ZERO, Guarantee::Sampled)
    );
    let missed = (1.0 - 720.0 / 46656.0f64).powi(answer.colorings as i32);
    assert!(missed <= 0.01 && answer.colorings < 500, "{answer:?}");
}

#[test]
fn the_forecast_follows_what_has_been_seen() {
    let graph = undirected(&ring(8));
    let job = CountJob::plan(
        graph.graph(),
        &cycle(6),
        &asking(Guarantee::Sampled).colors(6),
    )
    .unwrap();
    assert_eq!(job.forecast(&Default::default()), job.members());
    let forecast = job.forecast(&job.run(0..32, &mut workspace(&job)).unwrap());
    let needed = job.count(&mut workspace(&job)).unwrap().colorings;
    assert!(forecast <= needed && 4 * needed <= 5 * forecast && 2 * needed < job.members());
}
