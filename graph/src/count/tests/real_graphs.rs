//! Known counts of the real graphs in the folder that `EVENHUE_GRAPHS` names.

use super::*;
use crate::methods::search::real_graphs::{graph, pattern, table, weight};
use crate::{CountMethod, Extreme};

/// The most that the model may expect one proven count to take.
const MOST_SECONDS: f64 = 0.5;

fn for_plain_rows(mut check: impl FnMut(Graph<'_>, &Pattern, u128, &str)) {
    for row in table("counts.tsv")
        .iter()
        .filter(|row| row[0].starts_with("plain/"))
    {
        let direction = if row[1] == "directed" {
            Direction::Directed
        } else {
            UNDIRECTED
        };
        let (graph, pattern) = (graph(&row[0], direction), pattern(&row[2], direction));
        check(
            graph.graph(),
            &pattern,
            row[3].parse().unwrap(),
            &row[..3].join(" "),
        );
    }
}

fn report(name: &str, job: &CountJob<'_>) -> Answer {
    let start = std::time::Instant::now();
    let answer = job.count(&mut workspace(job)).unwrap();
    std::println!(
        "{name}: {} colors, {} of {} members, {:.3} s for {:.3} s foreseen, asymptotic: {}",
        job.colors(),
        answer.colorings,
        job.members(),
        start.elapsed().as_secs_f64(),
        job.seconds().unwrap(),
        answer.asymptotic,
    );
    answer
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn sampled_intervals_hold_the_known_counts() {
    let (mut rows, options) = (0, asking(Guarantee::Sampled).epsilon(0.25).shrink(true));
    for_plain_rows(|graph, pattern, copies, name| {
        let answer = report(name, &CountJob::plan(graph, pattern, &options).unwrap());
        assert!(
            holds(&answer, copies) && width(&answer) <= 0.25,
            "{name}: {answer:?}"
        );
        rows += 1;
    });
    assert!(rows > 50);
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn proven_intervals_hold_the_known_counts() {
    let (mut rows, options) = (0, asking(Guarantee::Proven).shrink(true));
    for_plain_rows(|graph, pattern, copies, name| {
        let job = CountJob::plan(graph, pattern, &options).ok();
        if let Some(job) = job.filter(|job| job.seconds().unwrap() <= MOST_SECONDS) {
            let answer = report(name, &job);
            assert!(
                holds(&answer, copies) && width(&answer) <= 0.25,
                "{name}: {answer:?}"
            );
            rows += 1;
        }
    });
    assert!(rows > 20);
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn lightest_intervals_hold_the_known_counts() {
    let rows = table("lightest.tsv");
    assert!(!rows.is_empty());
    for row in rows {
        let (graph, pattern) = (graph(&row[0], UNDIRECTED), pattern(&row[1], UNDIRECTED));
        for guarantee in [Guarantee::Proven, Guarantee::Sampled] {
            let options = asking(guarantee)
                .epsilon(0.25)
                .extreme(Extreme::Lightest)
                .method(CountMethod::ColorCoding)
                .shrink(true);
            let job = CountJob::plan(graph.graph(), &pattern, &options);
            let is_quick = |job: &CountJob<'_>| job.seconds().unwrap() <= MOST_SECONDS;
            if guarantee == Guarantee::Sampled || job.as_ref().is_ok_and(is_quick) {
                let job = job.unwrap();
                let answer = report(&row[..2].join(" "), &job);
                assert_eq!(answer.weight, Some(weight(&row[2])), "{row:?}");
                assert!(
                    holds(&answer, row[3].parse().unwrap()),
                    "{row:?}: {answer:?}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn both_bounds_and_samples_hold_the_large_counts() {
    let rows = table("large-counts.tsv");
    assert!(!rows.is_empty());
    for row in rows {
        let (graph, pattern) = (graph(&row[0], UNDIRECTED), pattern(&row[2], UNDIRECTED));
        for method in [CountMethod::TreeSampling, CountMethod::WalkBounds] {
            // The closed walks of the larger graph take half a minute.
            if method == CountMethod::WalkBounds
                && row[0].contains("enron")
                && row[2].contains("cycle")
            {
                continue;
            }
            let options = CountOptions::new().method(method).epsilon(0.05).threads(2);
            let answer = count(graph.graph(), &pattern, options.confidence(1.0 - 1e-6));
            assert!(
                holds(&answer, row[3].parse().unwrap()) && width(&answer) <= 0.05,
                "{row:?}: {answer:?}"
            );
        }
    }
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn bounded_terms_hold_the_large_counts() {
    let options = asking(Guarantee::Proven)
        .method(CountMethod::Formula)
        .epsilon(0.01);
    let mut bounded = 0;
    // The cycles of the larger graph take ten seconds.
    let rows = table("large-counts.tsv").into_iter();
    for row in rows.filter(|row| !(row[0].contains("enron") && row[2].contains("cycle"))) {
        let (graph, pattern) = (graph(&row[0], UNDIRECTED), pattern(&row[2], UNDIRECTED));
        let answer = count(graph.graph(), &pattern, options);
        assert!(
            holds(&answer, row[3].parse().unwrap()) && width(&answer) <= 0.01,
            "{row:?}: {answer:?}"
        );
        bounded += u32::from(answer.low < answer.high);
    }
    assert!(bounded >= 1, "{bounded}");
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn walk_bounds_hold_the_known_counts() {
    let (mut rows, options) = (
        0,
        CountOptions::new()
            .method(CountMethod::WalkBounds)
            .epsilon(1.0),
    );
    for_plain_rows(|graph, pattern, copies, name| {
        let job = CountJob::plan(graph, pattern, &options).ok();
        if let Some(job) = job.filter(|job| job.seconds().unwrap() <= 0.1) {
            let answer = job.count(&mut workspace(&job)).unwrap();
            assert!(holds(&answer, copies), "{name}: {answer:?}");
            rows += 1;
        }
    });
    assert!(rows > 30);
}
