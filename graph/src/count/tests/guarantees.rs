//! Every guarantee against brute force and closed forms.

use super::*;
use crate::testing::{Random, census, complete_graph};
use crate::{CountMethod, Extreme, Tally};

const GUARANTEES: [Guarantee; 4] = [
    Guarantee::Exact,
    Guarantee::Proven,
    Guarantee::Universal,
    Guarantee::Sampled,
];

pub(super) fn random_case(random: &mut Random) -> (OwnedGraph, Pattern) {
    let (direction, k) = (random.direction(), random.between(1, 4));
    let pattern = match random.below(4) {
        0 => Pattern::path(k, direction).unwrap(),
        1 => Pattern::cycle(
            k.max(3) - usize::from(direction == Direction::Directed),
            direction,
        )
        .unwrap(),
        2 => random.forest(k, 0.8, direction),
        _ => random.pattern(k.max(3), 0.7, direction),
    };
    let n = random.between(0, 12);
    (random.graph(n, 0.45, direction), random.disguise(pattern))
}

/// Loose enough to be quick, and sure enough that a miss is a fault.
fn loose(guarantee: Guarantee, random: &mut Random) -> CountOptions {
    let options = asking(guarantee).epsilon(0.4).confidence(1.0 - 1e-6);
    options.shrink(random.chance(0.5)).seed(random.word())
}

#[test]
fn intervals_hold_the_count_however_vertices_are_numbered() {
    for seed in 0..60 {
        let random = &mut Random(seed);
        let (graph, pattern) = random_case(random);
        let copies =
            census(graph.graph(), &pattern, None).embeddings / u128::from(pattern.automorphisms());
        for graph in [random.renumber(graph.graph()), graph] {
            for guarantee in GUARANTEES {
                let answer = count(graph.graph(), &pattern, loose(guarantee, random));
                assert!(
                    holds(&answer, copies) && width(&answer) <= 0.4,
                    "{seed}: {answer:?}"
                );
                let is_exact = answer.guarantee == Guarantee::Exact && answer.low == answer.high;
                assert!(is_exact || answer.guarantee == guarantee && guarantee != Guarantee::Exact);
            }
        }
    }
}

#[test]
fn extreme_copies_have_their_weight_and_count() {
    for seed in 100..150 {
        let random = &mut Random(seed);
        let (graph, pattern) = random_case(random);
        let extreme = [Extreme::Lightest, Extreme::Heaviest][random.below(2)];
        let truth = census(graph.graph(), &pattern, None).extreme(extreme);
        let copies = truth.map_or(0, |truth| truth.1) / u128::from(pattern.automorphisms());
        let asked = GUARANTEES.map(|guarantee| loose(guarantee, random));
        for options in asked.into_iter().chain([CountOptions::new()]) {
            let answer = count(graph.graph(), &pattern, options.extreme(extreme));
            assert_eq!(answer.weight, truth.map(|truth| truth.0), "{seed}");
            assert!(
                holds(&answer, copies) && !answer.asymptotic,
                "{seed}: {answer:?}"
            );
        }
    }
}

#[test]
fn each_vertex_has_its_own_interval() {
    for seed in 200..240 {
        let random = &mut Random(seed);
        let (graph, pattern) = random_case(random);
        let truth = census(graph.graph(), &pattern, None).per_vertex;
        for guarantee in [Guarantee::Exact, Guarantee::Proven, Guarantee::Sampled] {
            let mut options = loose(guarantee, random).per_vertex(true).threads(2);
            if guarantee == Guarantee::Sampled {
                options = options.colorings(2000).colors(8);
            }
            let job = CountJob::plan(graph.graph(), &pattern, &options).unwrap();
            let (mut sums, mut tally) = (vec![Count::ZERO; truth.len()], Tally::default());
            for members in [0..job.members() / 2, job.members() / 2..job.members()] {
                let part = job.run_per_vertex(members, &mut workspace(&job), &mut sums);
                tally.merge(&part.unwrap()).unwrap();
            }
            for (&sum, embeddings) in sums.iter().zip(&truth) {
                let copies = Count::from(embeddings / u128::from(pattern.automorphisms()));
                let answer = job.finish_vertex(&tally, sum).unwrap();
                match answer.interval {
                    Some((low, high)) => assert!(low <= copies && copies <= high, "{seed}"),
                    None => {
                        let error = (answer.estimate.to_f64() - copies.to_f64()).abs();
                        assert!(guarantee == Guarantee::Sampled && error <= 0.2 * copies.to_f64());
                    }
                }
            }
        }
    }
}

#[test]
fn complete_graphs_have_their_closed_forms() {
    let falling = |n: u128, k: u128| (n - k + 1..=n).product::<u128>();
    let small = complete_graph(12, UNDIRECTED);
    for guarantee in GUARANTEES {
        assert!(holds(
            &count(small.graph(), &path(4), asking(guarantee)),
            falling(12, 4) / 2
        ));
        assert!(holds(
            &count(small.graph(), &cycle(4), asking(guarantee)),
            falling(12, 4) / 8
        ));
    }
    let answer = count(
        small.graph(),
        &cycle(7),
        asking(Guarantee::Sampled).colors(7).epsilon(0.2),
    );
    assert!(holds(&answer, falling(12, 7) / 14));
    let large = complete_graph(150, UNDIRECTED);
    let colored = CountOptions::new()
        .method(CountMethod::ColorCoding)
        .asymptotic(true);
    for (options, guarantee, most_width) in [
        (CountOptions::new(), Guarantee::Proven, 0.25),
        (asking(Guarantee::Sampled), Guarantee::Sampled, 0.05),
        (colored, Guarantee::Sampled, 0.05),
    ] {
        let answer = count(large.graph(), &path(10), options);
        assert!(
            answer.low > Count::from(1 << 64) && holds(&answer, falling(150, 10) / 2),
            "{answer:?}"
        );
        assert!(answer.guarantee == guarantee && width(&answer) <= most_width);
    }
}

#[test]
fn counts_pass_128_bits_or_say_so() {
    let star = |leaves: u32| (1..=leaves).map(|leaf| (0, leaf)).collect::<Vec<_>>();
    let (graph, pattern) = (
        undirected(&star(700)),
        Pattern::from_edges(16, &star(15), UNDIRECTED).unwrap(),
    );
    // The embeddings pass 2^128, and the copies, C(700, 15), do not.
    let copies = (1..=15).fold(1, |choices: u128, i| choices * (701 - i) / i);
    assert!(copies.checked_mul(pattern.automorphisms().into()).is_none());
    let options = CountOptions::new().colorings(32);
    let job = CountJob::plan(graph.graph(), &pattern, &options).unwrap();
    let tally = job.run(0..2, &mut workspace(&job)).unwrap();
    let ratio = job.running_estimate(&tally).unwrap().to_f64() / copies as f64;
    assert!((0.5..2.0).contains(&ratio), "{ratio}");

    let huge = undirected(&star(5000));
    let job = CountJob::plan(huge.graph(), &pattern, &asking(Guarantee::Exact));
    assert_eq!(
        job.and_then(|job| job.count(&mut workspace(&job))),
        Err(crate::Error::Overflow)
    );
}

#[test]
fn the_default_is_the_strongest_quick_guarantee() {
    let choice = |n, pattern: Pattern, options: CountOptions| {
        let graph = complete_graph(n, UNDIRECTED);
        CountJob::plan(graph.graph(), &pattern, &options)
            .unwrap()
            .guarantee()
    };
    assert_eq!(choice(20, path(5), CountOptions::new()), Guarantee::Exact);
    assert_eq!(
        choice(20, path(3), CountOptions::new().low_memory(true)),
        Guarantee::Proven
    );
    assert_eq!(
        choice(60, path(12), CountOptions::new()),
        Guarantee::Sampled
    );
}

#[test]
fn a_family_from_a_descriptor_gives_the_planned_answer() {
    let graph = Random(1).graph(30, 0.2, UNDIRECTED);
    for guarantee in [Guarantee::Proven, Guarantee::Universal, Guarantee::Sampled] {
        let planned = CountJob::plan(graph.graph(), &cycle(4), &asking(guarantee)).unwrap();
        let descriptor = alloc::format!("{}", planned.family().unwrap());
        let family = evenhue::Family::open(&descriptor).unwrap();
        let job =
            CountJob::with_family(graph.graph(), &cycle(4), family, &CountOptions::new()).unwrap();
        assert_eq!(
            job.count(&mut workspace(&job)),
            planned.count(&mut workspace(&planned))
        );
    }
}

/// Every draw is accepted, and the count has more bits than an `f64`.
#[test]
fn a_sampled_interval_holds_where_every_draw_is_a_copy() {
    for width in [11, 13, 15] {
        let arcs =
            (0..15 * width).flat_map(|u| (0..width).map(move |v| (u, (u / width + 1) * width + v)));
        let arcs: Vec<_> = arcs.collect();
        let layers =
            OwnedGraph::from_edges(16 * width as usize, &arcs, Direction::Directed).unwrap();
        let path = Pattern::path(16, Direction::Directed).unwrap();
        let options = CountOptions::new().method(crate::CountMethod::TreeSampling);
        let answer = count(layers.graph(), &path, options);
        assert!(holds(&answer, u128::from(width).pow(16)), "{answer:?}");
    }
}
