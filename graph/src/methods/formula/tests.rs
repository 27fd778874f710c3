//! Each kernel against brute force.

use alloc::{vec, vec::Vec};

use evenhue::Guarantee;

use super::choice::{self, Choice};
use super::ranked::Ranked;
use super::small_graph::SmallGraph;
use super::{Formula, Patience, Target, graphlet_orbits};
use crate::testing::{DIRECTIONS, Random, complete_graph, for_each_embedding};
use crate::{
    Count, CountJob, CountMethod, CountOptions, Direction, Error, Graph, JobSummary, OwnedGraph,
    Pattern, Tally,
};

/// The embeddings that map each vertex of the graph from `root`.
pub(super) fn brute_force(
    graph: Graph<'_>,
    pattern: &Pattern,
    induced: bool,
    root: usize,
) -> Vec<u128> {
    let mut counts = vec![0; graph.vertex_count()];
    let missing: Vec<_> = SmallGraph::of(pattern).missing_edges().collect();
    for_each_embedding(graph, pattern, None, &mut |image, _| {
        let has_more = || {
            missing
                .iter()
                .any(|&(u, v)| graph.arc(image[u], image[v]).is_some())
        };
        counts[image[root] as usize] += u128::from(!(induced && has_more()));
    });
    counts
}

/// Runs one kernel in three uneven ranges.
fn run(
    graph: Graph<'_>,
    target: Target<'_>,
    kernel: fn(&Ranked, Target<'_>) -> Option<Choice>,
) -> Vec<u128> {
    let graph = Ranked::new(graph).unwrap();
    let mut formula = Formula::new(kernel(&graph, target).unwrap(), graph, target);
    formula.prepare();
    let n = formula.members();
    let [a, b, c] =
        [0..n / 4, n / 4..n / 2, n / 2..n].map(|members| formula.shares(members).unwrap());
    (0..a.len())
        .map(|i| a[i].wrapping_add(b[i]).wrapping_add(c[i]))
        .collect()
}

fn general(graph: &Ranked, target: Target<'_>) -> Option<Choice> {
    choice::general(graph, target, Patience::ENDLESS)
}

fn graphlets(graph: &Ranked, target: Target<'_>) -> Option<Choice> {
    choice::graphlets(graph, target, Patience::ENDLESS)
}

pub(super) fn connected_pattern(
    random: &mut Random,
    k: usize,
    density: f64,
    direction: Direction,
) -> Pattern {
    let mut edges: Vec<_> = random.forest(k, 1.0, direction).edges().collect();
    edges.extend(random.edges(k, density, direction));
    Pattern::from_edges(k, &edges, direction).unwrap()
}

#[test]
fn canonical_forms_ignore_numbering() {
    let mut random = Random(1);
    for round in 0..400 {
        let (k, direction) = (random.between(1, 12), random.direction());
        let pattern = match round % 4 {
            0 => random.forest(k, 0.9, direction),
            1 => Pattern::cycle(k.max(3), direction).unwrap(),
            _ => random.pattern(k, 0.5, direction),
        };
        let shape = SmallGraph::of(&pattern).with_root((round % 3 == 0).then_some(0));
        let mut images = [0; SmallGraph::MAX_VERTICES];
        (images.iter_mut().zip(random.permutation(shape.len())))
            .for_each(|(slot, v)| *slot = v as u8);
        assert_eq!(
            shape.canonical(),
            shape.mapped(&images, shape.len()).canonical()
        );
        assert_eq!(shape.canonical().edge_count(), shape.edge_count());
    }
}

#[test]
fn the_general_kernel_counts_any_connected_pattern() {
    let mut random = Random(2);
    for round in 0..250 {
        let (k, direction) = (random.between(1, 7), random.direction());
        let pattern =
            connected_pattern(&mut random, k, [0.0, 0.1, 0.25, 0.7][round % 4], direction);
        let pattern = random.disguise(pattern);
        let induced = SmallGraph::of(&pattern).missing_edges().count() <= 7 && random.chance(0.5);
        let n = random.between(k, 9);
        let graph = random.graph(n, [0.4, 0.6, 0.8][round % 3], direction);
        let root = random.chance(0.3).then(|| random.below(k));

        let shapes = &[SmallGraph::of(&pattern).with_root(root)];
        let counted = run(
            graph.graph(),
            Target {
                shapes,
                induced,
                labels: pattern.labels(),
            },
            general,
        );
        let mut expected = brute_force(graph.graph(), &pattern, induced, root.unwrap_or(0));
        if root.is_none() {
            expected = vec![expected.iter().sum()];
        }
        assert_eq!(
            counted, expected,
            "{pattern:?}, induced: {induced}, root: {root:?}"
        );
    }
}

#[test]
fn cycles_far_from_the_root_are_counted() {
    let mut random = Random(3);
    for edges in ["01 12 02 23 34 45 56 46", "01 12 23 03 34 45 56 67 47"] {
        let (shape, graph) = (
            SmallGraph::parse(edges, Direction::Undirected),
            random.graph(10, 0.5, Direction::Undirected),
        );
        let shapes = &[shape.with_root(Some(0))];
        let expected = brute_force(graph.graph(), &shape.to_pattern().unwrap(), false, 0);
        assert!(expected.iter().any(|&count| count > 0));
        assert_eq!(
            run(
                graph.graph(),
                Target {
                    shapes,
                    induced: false,
                    labels: None
                },
                general
            ),
            expected
        );
    }
}

#[test]
fn the_graphlet_kernel_counts_every_orbit() {
    let mut random = Random(4);
    for (vertices, density, induced) in [
        (3, 0.5, true),
        (4, 0.5, true),
        (5, 0.3, true),
        (5, 0.6, true),
        (5, 0.8, false),
    ] {
        let (shapes, graph) = (
            &graphlet_orbits(vertices),
            random.graph(10, density, Direction::Undirected),
        );
        let counted = run(
            graph.graph(),
            Target {
                shapes,
                induced,
                labels: None,
            },
            graphlets,
        );
        for (orbit, shape) in shapes.iter().enumerate() {
            let pattern = shape.with_root(None).to_pattern().unwrap();
            let column: Vec<_> = counted[orbit..]
                .iter()
                .copied()
                .step_by(shapes.len())
                .collect();
            assert_eq!(
                column,
                brute_force(graph.graph(), &pattern, induced, shape.root().unwrap()),
                "orbit {orbit}"
            );
        }
    }
}

#[test]
fn the_graphlet_kernel_handles_rows_of_several_words() {
    let graph = complete_graph(70, Direction::Undirected);
    let shapes = &graphlet_orbits(5);
    let counted = run(
        graph.graph(),
        Target {
            shapes,
            induced: false,
            labels: None,
        },
        graphlets,
    );
    for (shape, &count) in shapes.iter().cycle().zip(&counted) {
        assert_eq!(
            count,
            (1..shape.len()).map(|placed| 70 - placed as u128).product()
        );
    }
}

#[test]
fn the_subset_kernel_counts_any_connected_pattern() {
    let mut random = Random(5);
    for round in 0..60 {
        let direction = DIRECTIONS[round % 2];
        let k = random.between(3, [6, 4][round % 2]);
        let (pattern, graph) = (
            connected_pattern(&mut random, k, 0.3, direction),
            random.graph(10, 0.5, direction),
        );
        let (shapes, induced) = (&[SmallGraph::of(&pattern)], random.chance(0.5));
        let counted = run(
            graph.graph(),
            Target {
                shapes,
                induced,
                labels: None,
            },
            choice::subsets,
        );
        assert_eq!(
            counted,
            [brute_force(graph.graph(), &pattern, induced, 0)
                .iter()
                .sum()]
        );
    }
}

#[test]
fn large_counts_are_exact_or_refused() {
    let star = |leaves: u32| {
        let edges: Vec<_> = (1..=leaves).map(|leaf| (0, leaf)).collect();
        OwnedGraph::from_edges(leaves as usize + 1, &edges, Direction::Undirected).unwrap()
    };
    let shapes = &[SmallGraph::parse(
        "01 02 03 04 05 06 07 08",
        Direction::Undirected,
    )];
    let target = Target {
        shapes,
        induced: false,
        labels: None,
    };
    assert_eq!(
        run(star(5000).graph(), target, general),
        [(4993..=5000).product::<u128>()]
    );
    let refusal = Formula::plan(star(70_000).graph(), target, Patience::ENDLESS).err();
    assert_eq!(refusal, Some(Error::Overflow));
}

#[test]
fn a_count_by_formula_is_exact_however_it_is_divided() {
    let mut random = Random(6);
    for round in 0..60 {
        let (k, direction) = (random.between(2, 6), random.direction());
        let pattern = connected_pattern(&mut random, k, 0.3, direction);
        let (pattern, graph) = (random.disguise(pattern), random.graph(9, 0.6, direction));
        let (graph, per_vertex) = (graph.graph(), round % 2 == 0);
        let induced = SmallGraph::of(&pattern).missing_edges().count() <= 7 && random.chance(0.5);
        let options = CountOptions::new()
            .method(CountMethod::Formula)
            .induced(induced)
            .per_vertex(per_vertex);
        let first = CountJob::plan(graph, &pattern, &options).unwrap();
        let summary = JobSummary::from_words(&first.summary().to_words()).unwrap();
        let second =
            CountJob::resume(graph, &pattern, &options.threads(2), &summary, None).unwrap();

        let (mut tally, mut sums) = (Tally::default(), [Count::ZERO; 9]);
        for (job, members) in [(&first, 0..4), (&second, 4..9)] {
            let workspace = &mut vec![0; job.workspace_words()];
            let more = match per_vertex {
                true => job.run_per_vertex(members, workspace, &mut sums),
                false => job.run(members, workspace),
            };
            tally.merge(&more.unwrap()).unwrap();
        }
        let rooted: Vec<_> = (0..k)
            .map(|root| brute_force(graph, &pattern, induced, root))
            .collect();
        let copies =
            |embeddings: u128| Count::from(embeddings / u128::from(pattern.automorphisms()));
        let answer = summary.finish(&tally).unwrap();
        assert_eq!(
            (answer.method, answer.low),
            (CountMethod::Formula, copies(rooted[0].iter().sum()))
        );
        for (vertex, &sum) in sums.iter().enumerate().filter(|_| per_vertex) {
            let expected = copies(rooted.iter().map(|counts| counts[vertex]).sum());
            assert_eq!(
                summary.finish_vertex(&tally, sum).unwrap().estimate,
                expected
            );
        }
    }
}

#[test]
fn a_long_exact_formula_is_planned_only_when_it_is_asked_for() {
    let graph = complete_graph(30, Direction::Undirected);
    let is_exact_formula = |k: usize, options: CountOptions| {
        let path = Pattern::path(k, Direction::Undirected).unwrap();
        let job = CountJob::plan(graph.graph(), &path, &options).unwrap();
        (job.method(), job.guarantee()) == (CountMethod::Formula, Guarantee::Exact)
    };
    assert!(is_exact_formula(7, CountOptions::new()));
    assert!(!is_exact_formula(10, CountOptions::new()));
    assert!(is_exact_formula(
        10,
        CountOptions::new().guarantee(Guarantee::Exact)
    ));
}

/// A summary names its kernel, so it resumes even where the costs now favor another.
#[test]
fn every_kernel_resumes_by_its_fingerprint() {
    let graph = Random(8).graph(12, 0.5, Direction::Undirected);
    let subsets: fn(&Ranked, Target<'_>) -> Option<Choice> = choice::subsets;
    for (edges, kernel) in [
        ("01 12 23 30", general as _),
        ("01 12 23 30", graphlets as _),
        ("01 12 23 34 45", subsets),
    ] {
        let shapes = &[SmallGraph::parse(edges, Direction::Undirected)];
        let target = Target {
            shapes,
            induced: false,
            labels: None,
        };
        let ranked = Ranked::new(graph.graph()).unwrap();
        let mut first = Formula::new(kernel(&ranked, target).unwrap(), ranked, target);
        let mut second = Formula::resume(graph.graph(), target, first.fingerprint()).unwrap();
        first.prepare();
        second.prepare();
        assert_eq!(first.shares(0..5), second.shares(0..5));
        assert_eq!(
            Formula::resume(graph.graph(), target, 3).err(),
            Some(Error::ForeignSummary)
        );
    }
}
