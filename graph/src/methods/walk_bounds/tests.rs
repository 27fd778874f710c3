//! Walk bounds against brute force on many small dense graphs, and against closed forms.

use alloc::{vec, vec::Vec};

use super::WalkBounds;
use super::counter::Kind;
use crate::methods::common::{Method, Rule, Task, run_in_own_memory};
use crate::testing::{Random, complete_graph, for_each_embedding};
use crate::{
    Answer, Count, CountJob, CountMethod, CountOptions, Direction, Error, Graph, Guarantee,
    OwnedGraph, Pattern,
};

const UNDIRECTED: Direction = Direction::Undirected;

fn bounds(graph: Graph<'_>, pattern: &Pattern, starts: usize, is_second_order: bool) -> Answer {
    let task = Task::new(graph, pattern, &CountOptions::new()).unwrap();
    let mut plan = WalkBounds::new(&task, Kind::of(&task).unwrap(), starts, is_second_order);
    let tally = run_in_own_memory(&mut plan, &task).unwrap().unwrap();
    plan.rule().answer(&tally, task.automorphisms).unwrap()
}

fn brute_force(graph: Graph<'_>, pattern: &Pattern) -> Count {
    let mut embeddings = 0;
    for_each_embedding(graph, pattern, None, &mut |_, _| embeddings += 1);
    Count::from(embeddings / u128::from(pattern.automorphisms()))
}

fn searched(graph: Graph<'_>, pattern: &Pattern) -> Count {
    let job = CountJob::plan(
        graph,
        pattern,
        &CountOptions::new().method(CountMethod::Search),
    )
    .unwrap();
    job.count(&mut vec![0; job.workspace_words()]).unwrap().low
}

fn holds(answer: &Answer, copies: Count) -> bool {
    let is_near = |end: Count| {
        (answer.estimate.to_f64() - end.to_f64()).abs()
            <= (answer.width() + 1e-15) * end.to_f64() + 0.5
    };
    assert!(
        answer.low == Count::ZERO || is_near(answer.low) && is_near(answer.high),
        "{answer:?}"
    );
    (answer.low..=answer.high).contains(&copies)
        && (answer.low..=answer.high).contains(&answer.estimate)
}

/// A cycle whose arcs point any way, or both ways.
fn any_cycle(random: &mut Random, k: u32, direction: Direction) -> Pattern {
    let arcs = (0..k).flat_map(|v| {
        let (forward, backward) = ((v, (v + 1) % k), ((v + 1) % k, v));
        [
            [forward, forward],
            [backward, backward],
            [forward, backward],
        ][random.below(3)]
    });
    Pattern::from_edges(k as usize, &arcs.collect::<Vec<_>>(), direction).unwrap()
}

#[test]
fn bounds_hold_for_paths_cycles_and_trees() {
    let mut with_a_lower_bound = 0;
    for seed in 0..1200 {
        let random = &mut Random(seed);
        let (direction, k) = (random.direction(), random.between(1, 6));
        let pattern = match random.below(4) {
            0 => Pattern::path(k, direction).unwrap(),
            1 => Pattern::cycle(k.max(3), direction).unwrap(),
            2 => any_cycle(random, k.max(3) as u32, direction),
            _ => random.forest(k, 2.0, direction),
        };
        let (n, density) = (
            random.between(k.max(3), 13 - k),
            [0.3, 0.6, 0.9][random.below(3)],
        );
        let (graph, pattern) = (
            random.graph(n, density, direction),
            random.disguise(pattern),
        );
        let answer = bounds(graph.graph(), &pattern, n, false);
        assert!(
            holds(&answer, brute_force(graph.graph(), &pattern)),
            "{seed}: {answer:?}"
        );
        with_a_lower_bound += u32::from(answer.low > Count::ZERO);
    }
    assert!(with_a_lower_bound > 500, "{with_a_lower_bound}");
}

#[test]
fn the_second_order_and_buckets_hold_against_brute_force() {
    let (mut narrowed, mut widened) = (0, 0);
    for seed in 0..60 {
        let random = &mut Random(seed);
        let (k, n) = (random.between(4, 7), random.between(60, 80));
        let graph = random.graph(n, 15.0 / (k * n) as f64, UNDIRECTED);
        let path = Pattern::path(k, UNDIRECTED).unwrap();
        let [first, second, bucketed] = [(n, false), (n, true), (32, false)]
            .map(|(starts, order)| bounds(graph.graph(), &path, starts, order));
        let copies = brute_force(graph.graph(), &path);
        assert!(holds(&second, copies) && holds(&bucketed, copies), "{seed}");
        narrowed += u32::from(second.high < first.high);
        widened += u32::from(bucketed.low < first.low);
    }
    assert!(narrowed > 20 && widened > 20, "{narrowed} {widened}");
}

#[test]
fn short_cycles_are_counted_exactly() {
    for seed in 0..60 {
        let random = &mut Random(seed);
        let graph = random.graph(20, [0.1, 0.4][seed as usize % 2], UNDIRECTED);
        let cycle = Pattern::cycle(random.between(3, 5), UNDIRECTED).unwrap();
        let (answer, copies) = (
            bounds(graph.graph(), &cycle, 20, false),
            searched(graph.graph(), &cycle),
        );
        assert_eq!((answer.low, answer.high), (copies, copies), "{seed}");
    }
}

#[test]
fn long_paths_and_cycles_hold_in_both_orders() {
    let mut narrowed = 0;
    for seed in 0..300 {
        let random = &mut Random(seed);
        let (k, n) = (random.between(4, 12), random.between(12, 36));
        let degree = [2.0, 3.0, 36.0 / k as f64][random.below(3)];
        let graph = random.graph(n, degree / n as f64, UNDIRECTED);
        let (path, cycle) = (
            Pattern::path(k, UNDIRECTED).unwrap(),
            Pattern::cycle(k, UNDIRECTED).unwrap(),
        );
        assert!(
            holds(
                &bounds(graph.graph(), &cycle, n, false),
                searched(graph.graph(), &cycle)
            ),
            "{seed}"
        );
        let [first, second] = [false, true].map(|order| bounds(graph.graph(), &path, n, order));
        assert!(
            holds(&second, searched(graph.graph(), &path)),
            "{seed}: {second:?}"
        );
        assert!(first.low == second.low && second.high <= first.high);
        narrowed += u32::from(second.high < first.high);
    }
    assert!(narrowed > 100, "{narrowed}");
}

#[test]
fn buckets_only_lower_the_lower_bound() {
    for seed in 0..40 {
        let random = &mut Random(seed);
        let (direction, k) = (random.direction(), random.between(3, 5));
        let pattern = match seed % 2 {
            0 => Pattern::path(k, direction).unwrap(),
            _ => random.forest(k, 2.0, direction),
        };
        let (graph, pattern) = (random.graph(90, 0.15, direction), random.disguise(pattern));
        let [bucketed, single] =
            [32, 90].map(|starts| bounds(graph.graph(), &pattern, starts, false));
        assert!(holds(&single, searched(graph.graph(), &pattern)), "{seed}");
        assert!(
            bucketed.low <= single.low && bucketed.high == single.high,
            "{seed}"
        );
    }
}

fn falling(n: u64, k: u64) -> Count {
    Count(
        (n + 1 - k..=n)
            .map(|factor| Count::from(u128::from(factor)).0)
            .product(),
    )
}

/// These pass 2^53, 2^64 and 2^128 in turn.
#[test]
fn large_counts_hold_their_closed_forms() {
    const N: usize = 380;
    let graph = complete_graph(N, UNDIRECTED);
    let copies = |pattern: &Pattern| {
        let automorphisms = Count::from(u128::from(pattern.automorphisms()));
        Count(falling(N as u64, pattern.vertex_count() as u64).0 / automorphisms.0)
    };
    for (k, is_second_order, width) in [
        (12, true, 0.01),
        (7, true, 0.001),
        (10, true, 0.004),
        (16, false, 1.0),
    ] {
        let path = Pattern::path(k, UNDIRECTED).unwrap();
        let answer = bounds(
            graph.graph(),
            &path,
            if is_second_order { N } else { 32 },
            is_second_order,
        );
        assert!(
            holds(&answer, copies(&path)) && answer.width() <= width,
            "{k}: {answer:?}"
        );
    }
    let cycle = Pattern::cycle(9, UNDIRECTED).unwrap();
    let answer = bounds(graph.graph(), &cycle, N, false);
    assert!(
        holds(&answer, copies(&cycle)) && answer.width() < 0.03,
        "{answer:?}"
    );
}

#[test]
fn a_width_that_was_set_is_met_or_refused() {
    let sides = (0..6).flat_map(|u| (6..60).map(move |v| (u, v)));
    let graph = OwnedGraph::from_edges(60, &sides.collect::<Vec<_>>(), UNDIRECTED).unwrap();
    let (path, method) = (
        Pattern::path(9, UNDIRECTED).unwrap(),
        CountMethod::WalkBounds,
    );
    let options = CountOptions::new().method(method);
    let refusal = |options| CountJob::plan(graph.graph(), &path, &options).err();
    assert_eq!(refusal(options), None);
    assert_eq!(
        refusal(options.epsilon(0.01)),
        Some(Error::TooWide {
            method,
            epsilon: 0.01
        })
    );
    let guarantee = Guarantee::Exact;
    assert_eq!(
        refusal(options.guarantee(guarantee)),
        Some(Error::MethodGuarantee { method, guarantee })
    );
    assert!(matches!(
        refusal(options.per_vertex(true)),
        Some(Error::Unsupported(_))
    ));
}
