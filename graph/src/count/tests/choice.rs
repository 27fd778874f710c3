//! Which method a job gets, and what it does when that was the wrong one.

use super::*;
use crate::methods::AnyRule;
use crate::testing::{Random, complete_graph};
use crate::{CountMethod, Error, JobSummary, Tally};

fn bipartite(first: u32, left: u32, right: u32) -> Vec<(u32, u32)> {
    let others = first + left..first + left + right;
    (first..first + left)
        .flat_map(|u| others.clone().map(move |v| (u, v)))
        .collect()
}

fn plan<'a>(graph: &'a OwnedGraph, pattern: &Pattern, options: CountOptions) -> CountJob<'a> {
    CountJob::plan(graph.graph(), pattern, &options).unwrap()
}

#[test]
fn cheap_proofs_of_zero_come_first() {
    let with_a_triangle = [bipartite(0, 40, 40), vec![(0, 80), (80, 81), (81, 0)]].concat();
    let lopsided_twice = [bipartite(0, 5, 200), bipartite(205, 4, 300)].concat();
    let layers = (0..60).flat_map(|u| (0..15).map(move |v| (u, (u / 15 + 1) % 4 * 15 + v)));
    let layers =
        OwnedGraph::from_edges(60, &layers.collect::<Vec<_>>(), Direction::Directed).unwrap();
    for (graph, pattern) in [
        (undirected(&with_a_triangle), cycle(13)),
        (undirected(&lopsided_twice), path(12)),
        (undirected(&lopsided_twice), cycle(12)),
        (layers, Pattern::cycle(14, Direction::Directed).unwrap()),
    ] {
        let asked = [Guarantee::Exact, Guarantee::Proven, Guarantee::Sampled].map(asking);
        for options in asked.into_iter().chain([CountOptions::new()]) {
            let job = plan(&graph, &pattern, options);
            assert_eq!((job.guarantee(), job.members()), (Guarantee::Exact, 1));
            assert_eq!(job.count(&mut workspace(&job)).unwrap().high, Count::ZERO);
            let resumed = CountJob::resume(graph.graph(), &pattern, &options, &job.summary(), None);
            assert_eq!(resumed.unwrap().summary(), job.summary());
        }
    }
}

#[test]
fn a_quick_family_is_walked_and_narrowed_by_walk_bounds() {
    let graph = Random(1).graph(30, 0.3, UNDIRECTED);
    let proven = asking(Guarantee::Proven).shrink(true);
    let [both, family, walks] = [
        proven,
        proven.method(CountMethod::ColorCoding),
        proven.method(CountMethod::WalkBounds),
    ]
    .map(|options| count(graph.graph(), &path(5), options));
    assert_eq!(
        (both.method, both.colorings),
        (CountMethod::ColorCoding, family.colorings)
    );
    assert_eq!(
        (both.low, both.high),
        (family.low.max(walks.low), family.high.min(walks.high))
    );
    assert!(both.certain == Some((both.low, both.high)) && width(&both) < width(&family));

    let job = plan(&graph, &path(5), proven);
    let stored = JobSummary::from_words(&job.summary().to_words()).unwrap();
    let resumed = CountJob::resume(
        graph.graph(),
        &path(5),
        &proven,
        &stored,
        job.family().copied(),
    )
    .unwrap();
    assert_eq!(resumed.count(&mut workspace(&resumed)), Ok(both));
}

/// All paths run down the tail, so they are colorful together or not at all.
#[test]
fn copies_that_share_a_core_are_not_left_to_random_colorings() {
    let star = undirected(&super::coverage::star_with_tail(0, 1024, 8));
    let narrower = (0..20).map(|step| asking(Guarantee::Sampled).epsilon(0.05 * 0.7f64.powi(step)));
    let mut slow =
        narrower.filter(|&options| plan(&star, &path(8), options).seconds().unwrap() > 0.5);
    let sampled = slow.next().unwrap();
    let method = |options| plan(&star, &path(8), options).method();
    assert_eq!(method(sampled), CountMethod::ColorCoding);
    assert_ne!(method(sampled.shrink(true)), CountMethod::ColorCoding);
}

/// A clique beside a torus holds a third of the paths, and is seldom colorful.
#[test]
fn no_interval_is_asymptotic_unless_that_is_asked_for() {
    const COPIES: u128 = 67_859_236_575;
    let next = |v: u32, stride: u32| v - v / stride % 13 * stride + (v / stride + 1) % 13 * stride;
    let torus = (0..2197).flat_map(|v| [1, 13, 169].map(|stride| (v, next(v, stride))));
    let clique = (2197..2211).flat_map(|u| (2197..u).map(move |v| (u, v)));
    let graph = undirected(&torus.chain(clique).collect::<Vec<_>>());
    let few = CountOptions::new().colorings(64).threads(2);
    for options in [
        few.asymptotic(true).finite_sample(true).shrink(true),
        CountOptions::new(),
    ] {
        let answer = count(graph.graph(), &path(12), options);
        assert!(!answer.asymptotic && holds(&answer, COPIES), "{answer:?}");
    }
    let job = plan(&graph, &path(12), few.asymptotic(true));
    let tally = job.run(0..64, &mut workspace(&job)).unwrap();
    let asked = job.finish(&tally).unwrap();
    assert!(asked.asymptotic && !holds(&asked, COPIES));
    let unasked = job.summary().asymptotic(false).finish(&tally).unwrap();
    assert!(!unasked.asymptotic && holds(&unasked, COPIES));
    assert_eq!(
        plan(&graph, &path(12), few).summary(),
        plan(&graph, &path(12), few.finite_sample(true)).summary()
    );
}

#[test]
fn new_methods_give_one_answer_however_the_work_is_divided() {
    for (seed, method) in
        (0..24).zip([CountMethod::WalkBounds, CountMethod::TreeSampling].repeat(12))
    {
        let random = &mut Random(seed);
        let direction = random.direction();
        let pattern = match seed % 3 {
            0 => Pattern::path(6, direction).unwrap(),
            1 => Pattern::cycle(6, direction).unwrap(),
            _ => random.forest(5, 2.0, direction),
        };
        let (graph, pattern) = (random.graph(70, 0.3, direction), random.disguise(pattern));
        let options = CountOptions::new().method(method).seed(seed);
        let (job, alone) = (
            plan(&graph, &pattern, options),
            count(graph.graph(), &pattern, options),
        );
        assert!(!job.is_adaptive() && alone.method == method);
        let stored = JobSummary::from_words(&job.summary().to_words()).unwrap();
        let resumed =
            CountJob::resume(graph.graph(), &pattern, &options.threads(3), &stored, None).unwrap();
        assert_eq!(
            super::division::count_in_slices(&resumed, random),
            alone,
            "{seed}"
        );
    }
}

#[test]
fn bounds_that_end_too_wide_give_way_to_another_method() {
    let graph = Random(2).graph(30, 0.2, UNDIRECTED);
    let wide = plan(
        &graph,
        &path(9),
        CountOptions::new().method(CountMethod::WalkBounds),
    );
    let options = asking(Guarantee::Proven).epsilon(0.01);
    let resume = |options| {
        CountJob::resume(graph.graph(), &path(9), &options, &wide.summary(), None).unwrap()
    };
    let (kept, changed) = (resume(options), resume(options.change_course(true)));
    assert!(width(&kept.count(&mut workspace(&kept)).unwrap()) > 0.01);
    assert!(changed.changed_course(&Tally::default()).unwrap().is_none());
    let exact = count(graph.graph(), &path(9), asking(Guarantee::Exact));
    assert_eq!(changed.count(&mut workspace(&changed)), Ok(exact));
}

#[test]
fn a_search_that_overruns_its_forecast_gives_way_to_another_method() {
    let (graph, options) = (
        complete_graph(12, UNDIRECTED),
        CountOptions::new().change_course(true),
    );
    let search = plan(&graph, &path(10), options.method(CountMethod::Search));
    let mut summary = search.summary();
    let AnyRule::Search(rule) = &mut summary.rule else {
        unreachable!();
    };
    rule.budget = 1000;
    let job = CountJob::resume(graph.graph(), &path(10), &options, &summary, None).unwrap();
    let tally = job.run(0..job.members(), &mut workspace(&job)).unwrap();
    assert!(matches!(job.finish(&tally), Err(Error::Unsupported(_))));
    let answer = job.count(&mut workspace(&job)).unwrap();
    assert_ne!(answer.method, CountMethod::Search);
    assert!(holds(&answer, (3..=12).product::<u128>() / 2));
}

#[test]
fn a_request_out_of_reach_has_a_nearest_one() {
    let graph = complete_graph(120, UNDIRECTED);
    let nearest = |k, options: CountOptions| {
        let nearest = CountJob::nearest_request(graph.graph(), &path(k), &options, 60.0).unwrap();
        (nearest.guarantee, nearest.epsilon, nearest.method)
    };
    let narrow = asking(Guarantee::Proven).epsilon(0.001);
    assert_eq!(
        nearest(11, narrow),
        (Guarantee::Proven, 0.001, CountMethod::Formula)
    );
    assert_eq!(
        nearest(13, narrow),
        (Guarantee::Proven, 0.25, CountMethod::WalkBounds)
    );
    let tight = complete_graph(30, UNDIRECTED);
    let nearest =
        CountJob::nearest_request(tight.graph(), &path(14), &asking(Guarantee::Exact), 60.0)
            .unwrap();
    assert_eq!(
        (nearest.guarantee, nearest.method),
        (Guarantee::Sampled, CountMethod::TreeSampling)
    );
    let forced = asking(Guarantee::Proven).method(CountMethod::TreeSampling);
    let refusal = CountJob::plan(tight.graph(), &path(14), &forced).err();
    assert!(matches!(refusal, Some(Error::MethodGuarantee { .. })));
}

#[test]
fn a_count_too_large_for_one_method_is_left_to_another() {
    let star = |leaves: u32| Vec::from_iter((1..=leaves).map(|leaf| (0, leaf)));
    let (graph, pattern) = (
        undirected(&star(10_000)),
        Pattern::from_edges(16, &star(15), UNDIRECTED).unwrap(),
    );
    let copies = (1..=15).fold(Count::from(1).0, |ways, leaves| {
        ways * Count::from(10_001 - leaves).0 / Count::from(leaves).0
    });
    for options in [CountOptions::new(), asking(Guarantee::Sampled)] {
        let answer = count(graph.graph(), &pattern, options);
        assert!(
            (answer.low.0..=answer.high.0).contains(&copies) && width(&answer) < 0.25,
            "{answer:?}"
        );
    }
}

#[test]
fn the_default_prefers_bounded_terms_to_sampling_where_they_are_quick() {
    let graph = Random(3).graph(400, 0.2, UNDIRECTED);
    let ring_with_chord = Vec::from_iter((0..9).map(|v| (v, (v + 1) % 9)).chain([(0, 4)]));
    let pattern = Pattern::from_edges(9, &ring_with_chord, UNDIRECTED).unwrap();
    let job = plan(&graph, &pattern, CountOptions::new());
    assert_eq!(
        (job.method(), job.guarantee()),
        (CountMethod::Formula, Guarantee::Proven)
    );
}

/// Almost no long cycle of a dense graph is induced, and search would take years.
#[test]
#[ignore = "takes seconds"]
fn a_sampled_count_out_of_reach_is_planned_wide() {
    let graph = Random(4).graph(500, 0.35, UNDIRECTED);
    let sampled = asking(Guarantee::Sampled).induced(true);
    for options in [sampled, sampled.epsilon(0.1)] {
        let job = plan(&graph, &cycle(14), options);
        assert_eq!(job.guarantee(), Guarantee::Sampled);
        assert!(job.seconds().unwrap() < 600.0);
    }
}
