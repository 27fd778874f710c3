//! No way of dividing the work changes the answer.

use alloc::string::ToString;

use super::guarantees::random_case;
use super::*;
use crate::testing::{Random, complete_graph};
use crate::{Error, Extreme, JobSummary, Tally};

/// Runs random slices, stores each, and merges those up to each stop backward.
pub(super) fn count_in_slices(job: &CountJob<'_>, random: &mut Random) -> Answer {
    let (mut tally, workspace) = (Tally::default(), &mut workspace(job));
    while let Some(mut left) = job.next_range(&tally) {
        while !left.is_empty() {
            assert!(matches!(job.finish(&tally), Err(Error::Incomplete { .. })));
            let start = left.start + random.word() % (left.end - left.start);
            let words = job.run(start..left.end, workspace).unwrap().to_words();
            tally.merge(&Tally::from_words(&words).unwrap()).unwrap();
            left.end = start;
        }
    }
    let summary = JobSummary::from_words(&job.summary().to_words()).unwrap();
    assert_eq!(summary, job.summary());
    summary.finish(&tally).unwrap()
}

#[test]
fn threads_and_slices_change_nothing() {
    for seed in 0..40 {
        let random = &mut Random(seed);
        let (graph, pattern) = random_case(random);
        for guarantee in [Guarantee::Exact, Guarantee::Proven, Guarantee::Sampled] {
            let mut options = asking(guarantee).epsilon(0.3);
            if random.chance(0.3) {
                options = options.extreme(Extreme::Heaviest);
            }
            let alone = count(graph.graph(), &pattern, options);
            let job = CountJob::plan(
                graph.graph(),
                &pattern,
                &options.threads(random.between(2, 5)),
            )
            .unwrap();
            assert_eq!(count_in_slices(&job, random), alone, "{seed}");
        }
    }
}

#[test]
fn rounded_counts_are_alike_on_any_number_of_threads() {
    let (graph, options) = (
        complete_graph(200, UNDIRECTED),
        CountOptions::new().colorings(40),
    );
    let alone = count(graph.graph(), &path(9), options);
    assert_eq!(count(graph.graph(), &path(9), options.threads(3)), alone);
}

#[test]
fn a_memory_limit_changes_the_route_and_not_the_answer() {
    let graph = Random(5).graph(40, 0.15, UNDIRECTED);
    let plain = CountOptions::new().colorings(300).threads(4);
    for pattern in [path(4), cycle(4), cycle(5)] {
        for options in [plain, plain.extreme(Extreme::Lightest)] {
            let unlimited = count(graph.graph(), &pattern, options);
            let (mut limit, mut routes) = (usize::MAX, 0);
            let refusal = loop {
                match CountJob::plan(graph.graph(), &pattern, &options.memory_limit(limit)) {
                    Ok(job) => {
                        assert!(8 * job.workspace_words() <= limit);
                        assert_eq!(job.count(&mut workspace(&job)), Ok(unlimited));
                        (limit, routes) = (8 * (job.workspace_words() - 1), routes + 1);
                    }
                    Err(refusal) => break refusal,
                }
            };
            let (needed, limit) = (limit as u64 + 8, limit as u64);
            assert_eq!(refusal, Error::MemoryLimit { needed, limit });
            assert!(
                routes >= 4 && needed <= 25 * 40,
                "{routes} routes, {needed} bytes"
            );
        }
    }
}

#[test]
fn a_member_counted_twice_does_not_stand_for_a_missing_one() {
    let graph = complete_graph(6, UNDIRECTED);
    let job = CountJob::plan(graph.graph(), &path(3), &asking(Guarantee::Proven)).unwrap();
    let mut tally = job.run(0..job.members() - 1, &mut workspace(&job)).unwrap();
    tally
        .merge(&job.run(0..1, &mut workspace(&job)).unwrap())
        .unwrap();
    assert!(matches!(job.finish(&tally), Err(Error::Incomplete { .. })));
    assert!(job.finish_vertex(&tally, Count::ZERO).is_err());
}

#[test]
fn damaged_tallies_are_refused() {
    let words = Tally::of_search(0..3, 0, 7).unwrap().to_words();
    assert_eq!(Tally::from_words(&words[1..]), Err(Error::DamagedTally));
    for (index, value) in [(0, 2), (1, 0), (4, 0), (5, 8), (11, 8)] {
        let mut damaged = words;
        damaged[index] = value;
        assert_eq!(
            Tally::from_words(&damaged),
            Err(Error::DamagedTally),
            "{index}"
        );
    }
}

#[test]
fn damaged_summaries_are_refused() {
    let graph = complete_graph(6, UNDIRECTED);
    for options in [
        CountOptions::new(),
        asking(Guarantee::Universal),
        CountOptions::new().colorings(9),
    ] {
        let summary = CountJob::plan(graph.graph(), &path(3), &options)
            .unwrap()
            .summary();
        assert_eq!(JobSummary::from_words(&summary.to_words()), Ok(summary));
        for index in 0..JobSummary::WORDS {
            let mut words = summary.to_words();
            assert_eq!(
                JobSummary::from_words(&words[..index]),
                Err(Error::DamagedSummary)
            );
            words[index] ^= 2;
            assert_eq!(JobSummary::from_words(&words), Err(Error::DamagedSummary));
        }
    }
}

#[test]
fn counts_print_and_parse() {
    let two_to_the_192 = "6277101735386680763835789423207666416102355444464034512896";
    let count = Count::from_words([0, 0, 0, 1, 0, 0]);
    assert_eq!(
        (count.to_string().as_str(), count.to_u128()),
        (two_to_the_192, None)
    );
    let most = Count::from_words([u64::MAX; Count::WORDS]);
    for count in [Count::ZERO, count, most] {
        assert_eq!(count.to_string().parse(), Ok(count));
    }
    assert_eq!(Count::from_f64(count.to_f64() + 0.5), Ok(count));
    assert_eq!(Count::from_f64(most.to_f64()), Err(Error::Overflow));
    assert_eq!(most.checked_add(1.into()), Err(Error::Overflow));
    for text in ["", "-1", "1.5", "1e3", "1_0", "0x1", &"9".repeat(116)] {
        assert_eq!(text.parse::<Count>(), Err(Error::NotACount));
    }
}
