//! Exact search against color coding, on one thread: where each wins, and by how much.
//!
//! `cargo bench -p evenhue-graph --bench methods [-- WORD]` runs the rows whose name has `WORD`.
//! Every interval is checked against the exact count, where there is time to get it.

#[allow(dead_code, reason = "the other benchmark uses the rest")]
#[path = "trees/inputs.rs"]
mod inputs;

use cpu_time::ThreadTime;
use evenhue_graph::{Answer, CountJob, CountOptions, Direction, Error, Graph, Guarantee, Pattern};

/// A job that would take longer is timed on a part of its members.
const MOST_SECONDS: f64 = 2.0;

const ROWS: [(&str, &str, usize); 16] = [
    ("power", "path", 10),
    ("power", "cycle", 8),
    ("yeast", "path", 5),
    ("yeast", "path", 7),
    ("yeast", "path", 10),
    ("yeast", "cycle", 4),
    ("yeast", "cycle", 6),
    ("yeast", "cycle", 8),
    ("yeast", "cycle", 10),
    ("facebook", "path", 4),
    ("facebook", "path", 7),
    ("facebook", "cycle", 3),
    ("facebook", "cycle", 4),
    ("facebook", "cycle", 6),
    ("enron", "cycle", 3),
    ("enron", "cycle", 4),
];

/// How long a job takes, with its answer unless the time is scaled up from a part.
struct Timing {
    seconds: f64,
    answer: Option<Answer>,
    note: String,
}

fn time(graph: Graph<'_>, pattern: &Pattern, guarantee: Guarantee) -> Result<Timing, Error> {
    let start = ThreadTime::now();
    let seconds = || start.elapsed().as_secs_f64();
    let job = CountJob::plan(
        graph,
        pattern,
        &CountOptions::new().guarantee(guarantee).shrink(true),
    )?;
    let (workspace, planned) = (&mut vec![0; job.workspace_words()], seconds());
    let foreseen = job.seconds().unwrap_or(0.0);
    let note = |members| {
        format!(
            "{members} members, {} colors, model {foreseen:.2e} s",
            job.colors()
        )
    };
    if foreseen <= MOST_SECONDS || job.is_adaptive() {
        let answer = job.count(workspace)?;
        let seconds = seconds();
        return Ok(Timing {
            seconds,
            answer: Some(answer),
            note: note(answer.colorings),
        });
    }
    let part = (job.members() as f64 * MOST_SECONDS / foreseen) as u64;
    if part < 16 {
        return Ok(Timing {
            seconds: foreseen,
            answer: None,
            note: "by the model alone".into(),
        });
    }
    let tally = job.run(
        0..part.next_multiple_of(job.batch() as u64).min(job.members()),
        workspace,
    )?;
    let scale = job.members() as f64 / tally.members() as f64;
    let seconds = planned + (seconds() - planned) * scale;
    Ok(Timing {
        seconds,
        answer: None,
        note: note(job.members()),
    })
}

fn cell(timing: Option<&Timing>) -> String {
    match timing {
        Some(Timing {
            seconds,
            answer: Some(_),
            ..
        }) => format!("{seconds:.3}"),
        Some(Timing { seconds, .. }) if *seconds < 1e3 => format!("≈ {seconds:.1}"),
        Some(Timing { seconds, .. }) => format!("≈ {seconds:.0e}"),
        None => "no family".into(),
    }
}

fn main() -> Result<(), Error> {
    let word = std::env::args()
        .skip(1)
        .find(|argument| !argument.starts_with('-'));
    let graphs = inputs::graphs();
    println!(
        "CPU seconds, planning included; ≈ is scaled up from a part of the job or from the cost model.\n"
    );
    println!(
        "| Graph | Pattern | Exact | Proven ±25% | Sampled ±5% | Exact / sampled |\n|---|---|---|---|---|---|"
    );
    for (graph, shape, k) in ROWS {
        let (name, graph) = graphs
            .iter()
            .find(|(name, _)| name.contains(graph))
            .expect("a known graph");
        if word
            .as_ref()
            .is_some_and(|word| !format!("{name} {shape} {k}").contains(word))
        {
            continue;
        }
        let pattern = match shape {
            "path" => Pattern::path(k, Direction::Undirected)?,
            _ => Pattern::cycle(k, Direction::Undirected)?,
        };
        let exact = time(graph.graph(), &pattern, Guarantee::Exact)?;
        let proven = time(graph.graph(), &pattern, Guarantee::Proven).ok();
        let sampled = time(graph.graph(), &pattern, Guarantee::Sampled)?;
        let answers = [Some(&exact), proven.as_ref(), Some(&sampled)].map(|timing| timing?.answer);
        let (lows, highs): (Vec<_>, Vec<_>) = answers
            .iter()
            .flatten()
            .map(|answer| (answer.low, answer.high))
            .unzip();
        assert!(
            lows.iter().max() <= highs.iter().min(),
            "the methods disagree: {answers:?}"
        );
        let normal = sampled.answer.is_some_and(|answer| answer.asymptotic);
        println!(
            "| {name} | {shape} {k} | {} | {} | {}{} | {:.2} |",
            cell(Some(&exact)),
            cell(proven.as_ref()),
            cell(Some(&sampled)),
            if normal { ", asymptotic" } else { "" },
            exact.seconds / sampled.seconds,
        );
        if word.is_some() {
            [Some(exact), proven, Some(sampled)]
                .iter()
                .flatten()
                .for_each(|timing| eprintln!("    {}", timing.note));
        }
    }
    Ok(())
}
