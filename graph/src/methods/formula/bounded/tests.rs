//! Expressions against all maps, intervals against brute force, and large counts against closed forms.

use alloc::{vec, vec::Vec};

use evenhue::Guarantee;

use super::expression::{Expressions, Node};
use super::plan::BoundedPlan;
use super::planning::{BoundedFormula, shapes, survey, try_out};
use super::program::{Output, Program};
use super::reduction::Reducer;
use super::rule::BoundedRule;
use super::tables::LANES;
use super::terms::{sum_at, weighted_sum};
use crate::math::simd::Level;
use crate::methods::common::{Goal, Rule, Task};
use crate::methods::formula::ranked::Ranked;
use crate::methods::formula::small_graph::SmallGraph;
use crate::methods::formula::tests::{brute_force, connected_pattern};
use crate::testing::{Random, complete_graph, levels};
use crate::{
    Answer, Count, CountJob, CountMethod, CountOptions, Direction, Error, Graph, JobSummary,
    OwnedGraph, Pattern, Tally,
};

const UNDIRECTED: Direction = Direction::Undirected;

fn proven(epsilon: f64) -> CountOptions {
    let options = CountOptions::new().method(CountMethod::Formula);
    options.guarantee(Guarantee::Proven).epsilon(epsilon)
}

fn count(graph: Graph<'_>, pattern: &Pattern, options: CountOptions) -> Answer {
    let job = CountJob::plan(graph, pattern, &options).unwrap();
    job.count(&mut vec![u64::MAX; job.workspace_words()])
        .unwrap()
}

fn holds(answer: &Answer, copies: Count) -> bool {
    (answer.low..=answer.high).contains(&copies)
}

/// The homomorphisms that extend `image`, by trying every vertex in every place.
fn homomorphisms(graph: Graph<'_>, pattern: &Pattern, image: &mut Vec<u32>) -> u64 {
    let last = image.len() as u32 - 1;
    let mut edges = pattern.edges().filter(|&(u, v)| u.max(v) == last);
    if !pattern.admits(last as usize, &graph, image[last as usize])
        || edges.any(|(u, v)| graph.arc(image[u as usize], image[v as usize]).is_none())
    {
        return 0;
    } else if image.len() == pattern.vertex_count() {
        return 1;
    }
    let extend = |v: u32| {
        image.push(v);
        let count = homomorphisms(graph, pattern, image);
        image.pop();
        count
    };
    graph.vertices().map(extend).sum()
}

/// A tree with a few more edges, in which every vertex has an earlier neighbor.
fn sparse_pattern(random: &mut Random, k: usize, more: usize, direction: Direction) -> Pattern {
    let earlier = |random: &mut Random, v: usize| (v - 1 - random.below(v.min(2)), v);
    let mut pairs: Vec<_> = (1..k).map(|v| earlier(random, v)).collect();
    pairs.extend((0..more).map(|_| (random.below(k), random.below(k))));
    let orient = |(u, v): (usize, usize)| match random.chance(0.5) {
        true => (u as u32, v as u32),
        false => (v as u32, u as u32),
    };
    let edges: Vec<_> = pairs
        .into_iter()
        .filter(|(u, v)| u != v)
        .map(orient)
        .collect();
    Pattern::from_edges(k, &edges, direction).unwrap()
}

#[test]
fn an_expression_counts_the_homomorphisms_at_each_root() {
    // The detours that were met with a count above 0, by whether they are rooted, and long.
    let mut detours = [[0; 2]; 2];
    for seed in 0..500 {
        let random = &mut Random(seed);
        let (k, more, direction) = (random.between(1, 9), random.below(5), random.direction());
        let mut pattern = sparse_pattern(random, k, more, direction);
        if seed % 4 == 0 {
            pattern = pattern.with_labels(&random.labels(k)).unwrap();
        }
        let graph = random.graph(6, if seed % 4 == 0 { 0.8 } else { 0.5 }, direction);
        let ranked = Ranked::new(graph.graph()).unwrap();
        let nodes = Expressions::new(&ranked.rows);
        let mut reducer = Reducer::new(nodes, pattern.labels(), pattern.is_directed(), 1);
        let Some(node) = reducer.homomorphisms(&SmallGraph::of(&pattern), 0) else {
            continue;
        };
        let output = Output {
            node,
            tier: 0,
            sum: 0,
            factor: 1.0,
        };
        let program = Program::new(&reducer.nodes, &[output], 1);
        let [shared, own] =
            &mut [program.shared_words(), program.own_words()].map(|words| vec![u64::MAX; words]);
        let ready = program
            .set_up(&ranked, Level::detect(), shared, own)
            .unwrap();
        let (machine, mut counted) = (&mut ready.machine(own).unwrap(), Vec::new());
        let roots = Vec::from_iter(0..6);
        let fixed = ready.run_fixed(machine, &mut |_, table| {
            counted.extend((0..6).map(|root| sum_at(table, root..root + 1)));
        });
        let rooted = ready.run_block(0, &roots, machine, &mut |_, table| {
            let only =
                |lane| core::array::from_fn::<_, LANES, _>(|at| f64::from(u8::from(at == lane)));
            counted.extend((0..6).map(|lane| weighted_sum(table, &only(lane))));
        });
        let expected = |&root: &u32| homomorphisms(graph.graph(), &pattern, &mut vec![root]) as f64;
        assert_eq!((fixed, rooted), (Ok(()), Ok(())));
        assert_eq!(
            counted,
            Vec::from_iter(ranked.names.iter().map(expected)),
            "{seed}"
        );

        let mut pending = Vec::from_iter(counted.iter().any(|&count| count > 0.0).then_some(node));
        while let Some(id) = pending.pop() {
            if let Node::Detour(path) = reducer.nodes.node(id) {
                detours[usize::from(reducer.nodes.facts(id).is_rooted)]
                    [usize::from(path.len() > 3)] += 1;
            }
            pending.extend(reducer.nodes.node(id).operands());
        }
    }
    assert!(
        detours.as_flattened().iter().all(|&met| met >= 5),
        "{detours:?}"
    );
}

/// The answer after every round that changes a way.
fn answers(graph: Graph<'_>, pattern: &Pattern, induced: bool) -> Vec<Answer> {
    let task = Task::new(graph, pattern, &CountOptions::new().induced(induced)).unwrap();
    let (shapes, graph) = (
        shapes(&task, f64::INFINITY).unwrap(),
        Ranked::new(graph).unwrap(),
    );
    let mut refinement = survey(&task, &graph, &shapes, 1e6, f64::INFINITY).unwrap();
    let mut answers = Vec::new();
    loop {
        let plan = BoundedPlan::new(&refinement, 1e6);
        let tally = try_out(&plan, &graph, &task).unwrap().unwrap();
        answers.push(plan.rule.answer(&tally, task.automorphisms).unwrap());
        if !refinement.advance() {
            return answers;
        }
    }
}

#[test]
fn every_round_holds_against_brute_force() {
    let (mut in_between, mut exact) = (0, 0);
    for seed in 0..500 {
        let random = &mut Random(seed);
        let (k, direction) = (random.between(1, 6), random.direction());
        let pattern = connected_pattern(
            random,
            k,
            [0.0, 0.15, 0.3, 0.7][seed as usize % 4],
            direction,
        );
        let pattern = random.disguise(pattern);
        let induced = SmallGraph::of(&pattern).missing_edges().count() <= 6 && random.chance(0.5);
        let n = random.between(9, 26 - 2 * k);
        let graph = random.graph(n, 0.4, direction);
        let embeddings: u128 = brute_force(graph.graph(), &pattern, induced, 0)
            .iter()
            .sum();
        let copies = Count::from(embeddings / u128::from(pattern.automorphisms()));
        for answer in answers(graph.graph(), &pattern, induced) {
            assert!(holds(&answer, copies), "{seed}: {copies} {answer:?}");
            in_between += u32::from(Count::ZERO < answer.low && answer.low < answer.high);
            exact += u32::from(Count::ZERO < answer.low && answer.low == answer.high);
        }
    }
    assert!(in_between > 100 && exact > 100, "{in_between} {exact}");
}

#[test]
fn large_patterns_hold_against_exact_search() {
    let mut with_a_lower_bound = 0;
    for (seed, k) in (0..).zip([7, 7, 7, 7, 8, 8, 8, 8, 9, 9, 9, 10, 11, 12]) {
        let random = &mut Random(seed);
        let (direction, more) = (
            if k < 9 {
                random.direction()
            } else {
                UNDIRECTED
            },
            random.below(3),
        );
        let mut pattern = sparse_pattern(random, k, more, direction);
        if k > 10 {
            pattern = pattern.with_labels(&random.labels(k)).unwrap();
        }
        let graph = random.graph(18, if k > 10 { 0.4 } else { 0.3 }, direction);
        let copies = count(
            graph.graph(),
            &pattern,
            CountOptions::new().method(CountMethod::Search),
        )
        .low;
        let answers = answers(graph.graph(), &pattern, false);
        assert!(
            answers.iter().all(|answer| holds(answer, copies)),
            "{seed}: {copies} {answers:?}"
        );
        with_a_lower_bound += u32::from(answers.iter().any(|answer| answer.low > Count::ZERO));
    }
    assert!(with_a_lower_bound >= 10, "{with_a_lower_bound}");
}

fn falling(n: u32, k: u32) -> Count {
    Count(
        (n + 1 - k..=n)
            .map(|factor| Count::from(u128::from(factor)).0)
            .product(),
    )
}

fn bipartite(left: u32, right: u32) -> OwnedGraph {
    let edges: Vec<_> = (0..left)
        .flat_map(|u| (left..left + right).map(move |v| (u, v)))
        .collect();
    OwnedGraph::from_edges((left + right) as usize, &edges, UNDIRECTED).unwrap()
}

/// The counts pass 2^64, and the last 2^128, where the exact formula is refused.
#[test]
fn large_counts_hold_their_closed_forms() {
    let [path, cycle] = [Pattern::path, Pattern::cycle].map(|kind| kind(10, UNDIRECTED).unwrap());
    let leaves = Vec::from_iter((1..12).map(|leaf| (0, leaf)));
    let star = Pattern::from_edges(12, &leaves, UNDIRECTED).unwrap();
    let sides = Count((falling(100, 5).0 * falling(120, 5).0) << 1u32);
    for (graph, pattern, embeddings, epsilon) in [
        (
            complete_graph(130, UNDIRECTED),
            path,
            falling(130, 10),
            1e-3,
        ),
        (
            complete_graph(130, UNDIRECTED),
            cycle,
            falling(130, 10),
            1e-3,
        ),
        (bipartite(100, 120), path, sides, 1e-3),
        (bipartite(1, 20_000), star, falling(20_000, 11), 1e-9),
    ] {
        let answer = count(graph.graph(), &pattern, proven(epsilon));
        let copies = Count(embeddings.0 / Count::from(u128::from(pattern.automorphisms())).0);
        assert!(copies > Count::from(1 << 64) && answer.guarantee == Guarantee::Proven);
        assert!(
            holds(&answer, copies) && answer.width() <= epsilon,
            "{copies} {answer:?}"
        );
    }
}

/// A graph with hubs whose counts are rounded, and a summary of its paths that must resume for ever.
fn stored_job() -> (OwnedGraph, Pattern, JobSummary) {
    let random = &mut Random(7);
    let mut end = || (random.below(300) * random.below(300) / 300) as u32;
    let edges: Vec<_> = (0..9000)
        .map(|_| (end(), end()))
        .filter(|(u, v)| u != v)
        .collect();
    let graph = OwnedGraph::from_edges(300, &edges, UNDIRECTED).unwrap();
    let mut words = [0; JobSummary::WORDS];
    words[..9].copy_from_slice(&[
        1,
        0x10001,
        0x27,
        2,
        0,
        0x430e_1535_edd4_acb1,
        0x22,
        0x4c02_b547_d9cd_08cd,
        0x1464,
    ]);
    words[JobSummary::WORDS - 1] = 0x5a66_a4f7_968e_0141;
    let summary = JobSummary::from_words(&words).unwrap();
    (graph, Pattern::path(9, UNDIRECTED).unwrap(), summary)
}

#[test]
fn a_stored_job_gives_one_answer_however_it_is_run() {
    let (graph, path, summary) = stored_job();
    let options = proven(0.01).threads(3);
    let job = CountJob::resume(graph.graph(), &path, &options, &summary, None).unwrap();
    let (workspace, mut whole) = (&mut vec![u64::MAX; job.workspace_words()], Tally::default());
    for members in [20..job.members(), 0..1, 1..20] {
        whole.merge(&job.run(members, workspace).unwrap()).unwrap();
    }
    let answer = summary.finish(&whole).unwrap();
    assert!(
        answer.low > Count::from(1 << 53) && answer.width() <= 0.01,
        "{answer:?}"
    );

    let task = Task::new(graph.graph(), &path, &proven(0.01)).unwrap();
    let words = summary.to_words();
    let rule = BoundedRule::from_words(
        Guarantee::Proven,
        words[2],
        *words[5..].first_chunk().unwrap(),
    )
    .unwrap();
    let mut formula = BoundedFormula::resume(&task, &rule).unwrap();
    for level in levels("bounded terms") {
        formula.plan.level = level;
        assert_eq!(
            try_out(&formula.plan, &formula.graph, &task),
            Ok(Some(whole))
        );
    }
}

#[test]
fn a_width_out_of_reach_is_refused() {
    let graph = Random(1).graph(40, 0.5, UNDIRECTED);
    let clique = Random(0).pattern(6, 2.0, UNDIRECTED);
    let task = Task::new(graph.graph(), &clique, &proven(0.01)).unwrap();
    let refusal = BoundedFormula::plan(&task, Goal::forced(Guarantee::Proven), f64::INFINITY);
    assert!(matches!(refusal, Err(Error::TooWide { epsilon: 0.01, .. })));
    // The method then takes the exact formula.
    assert_eq!(
        count(graph.graph(), &clique, proven(0.01)).guarantee,
        Guarantee::Exact
    );
}
