//! The methods of counting beside each other and beside peers, on one thread, loading included.
//!
//! `cargo bench -p evenhue-cli --bench methods [-- sampled|proven|bounded|auto|growth]`
//!
//! `EVENHUE_GRAPHS` names the folder of real graphs and patterns. `EVENHUE_SAMPLING_PEER`,
//! `EVENHUE_EXACT_PEER` and `EVENHUE_BOUNDED_PEER` may name programs that take a file and a pattern
//! such as `path:7` or `pattern:theta-8`, and print the CPU seconds of a peer. `EVENHUE_COMMAND` may
//! name another build of the command.

mod graphs;

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;
use wait4::Wait4;

const REAL: [&str; 3] = ["yeast-ppi", "facebook", "email-enron"];

/// Each has the job whose exact count the peer is timed on.
const PROVEN: [(&str, &str, &str, (&str, &str)); 9] = [
    ("facebook", "path:7", "0.05", ("facebook", "path:7")),
    ("facebook", "cycle:6", "0.05", ("facebook", "cycle:6")),
    ("email-enron", "path:6", "0.05", ("email-enron", "path:6")),
    ("facebook", "path:12", "0.25", ("facebook", "path:7")),
    ("facebook", "cycle:10", "0.25", ("facebook", "path:7")),
    ("yeast-ppi", "path:10", "0.25", ("facebook", "path:7")),
    ("clique-400", "path:11", "0.25", ("facebook", "path:7")),
    (
        "bipartite-200-300",
        "cycle:10",
        "0.25",
        ("facebook", "path:7"),
    ),
    ("facebook", "path:10", "0.01", ("facebook", "path:7")),
];

const TEN_VERTICES: &[&str] = &[
    "path:10",
    "cycle:10",
    "pattern:binary-tree-10",
    "pattern:tadpole-9",
];

/// Jobs for the formula with bounded terms: a graph, a width and patterns.
const BOUNDED: [(&str, &str, &[&str]); 12] = [
    ("celegans-neural", "0.01", TEN_VERTICES),
    ("yeast-ppi", "0.01", TEN_VERTICES),
    ("facebook", "0.01", TEN_VERTICES),
    ("celegans-neural", "0.01", &["path:12"]),
    ("yeast-ppi", "0.01", &["path:12"]),
    ("facebook", "0.01", &["path:12", "pattern:theta-8"]),
    ("celegans-neural", "0.05", &["cycle:12"]),
    ("facebook", "0.05", &["pattern:ladder-8"]),
    ("email-enron", "0.05", &["path:10", "cycle:10"]),
    (
        "celegans-neural",
        "0.001",
        &["cycle:12", "pattern:theta-8", "pattern:ladder-8"],
    ),
    (
        "yeast-ppi",
        "0.01",
        &["pattern:theta-8", "pattern:ladder-8"],
    ),
    ("facebook", "0.0001", &["path:10", "cycle:10"]),
];

/// Thin, dense, bipartite and lopsided graphs.
const GRID: [(&str, [&str; 2]); 6] = [
    ("random-5000-7000", ["path:12", "cycle:10"]),
    ("torus-13-14", ["path:12", "cycle:9"]),
    ("random-300-15000", ["path:9", "cycle:8"]),
    ("bipartite-60-80", ["path:10", "cycle:11"]),
    ("bipartite-6-200", ["path:9", "path:14"]),
    ("skewed-20000-100000", ["path:8", "cycle:5"]),
];
const METHODS: [&str; 5] = [
    "tree-sampling",
    "walk-bounds",
    "formula",
    "search",
    "color-coding",
];

struct Run {
    seconds: f64,
    mebibytes: f64,
    answer: Value,
}

impl Run {
    fn text(&self, field: &str) -> &str {
        self.answer[field].as_str().unwrap_or_default()
    }

    fn ends(&self) -> [f64; 2] {
        ["low", "high"].map(|field| self.text(field).parse().expect("a count"))
    }

    /// Bounds that are safe to assert. One sampled interval in a hundred misses, so it is tripled.
    fn safe_ends(&self) -> [f64; 2] {
        let [low, high] = self.ends();
        match self.text("guarantee") {
            "sampled" => [2.0 * low - high, 2.0 * high - low],
            _ => [low, high],
        }
    }

    fn width(&self) -> f64 {
        let [low, high] = self.ends();
        (high - low) / (high + low).max(1.0)
    }
}

/// One count; nothing if it is refused, or passes `limit` CPU seconds.
fn count(graph: &Path, pattern: &str, options: &[&str], limit: f64) -> Option<Run> {
    let (kind, name) = pattern.split_once(':')?;
    let value = match kind {
        "pattern" => format!(
            "{}/patterns/{name}.edges",
            std::env::var("EVENHUE_GRAPHS").ok()?
        ),
        _ => name.into(),
    };
    let words = [
        "count",
        graph.to_str()?,
        &format!("--{kind}"),
        &value,
        "--threads",
        "1",
    ];
    run(&[&words, options].concat(), limit)
}

fn run(words: &[&str], limit: f64) -> Option<Run> {
    let command = std::env::var("EVENHUE_COMMAND").unwrap_or(env!("CARGO_BIN_EXE_evenhue").into());
    let limited = format!("ulimit -t {}; exec \"$@\"", limit.ceil());
    let mut child = Command::new("sh")
        .args(["-c", &limited, "sh", &command])
        .args(words)
        .arg("--json")
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .ok()?;
    let answer = serde_json::from_reader(child.stdout.take()?);
    let usage = child.wait4().ok()?.rusage;
    Some(Run {
        seconds: (usage.utime + usage.stime).as_secs_f64(),
        mebibytes: usage.maxrss as f64 / f64::from(1 << 20),
        answer: answer.ok()?,
    })
}

fn peer(variable: &str, graph: &Path, pattern: &str) -> f64 {
    let output = std::env::var_os(variable)
        .and_then(|peer| Command::new(peer).arg(graph).arg(pattern).output().ok());
    let seconds =
        output.and_then(|output| String::from_utf8_lossy(&output.stdout).trim().parse().ok());
    seconds.unwrap_or(f64::NAN)
}

fn sampled(folder: &Path) {
    println!("| Graph | Pattern | evenhue | Peer | Ratio |");
    let mut logs = Vec::new();
    for (name, graph) in REAL
        .iter()
        .filter_map(|name| Some((name, graphs::file(name, folder)?)))
    {
        for pattern in ["path:10", "cycle:8", "cycle:10"] {
            let run = count(&graph, pattern, &["--guarantee", "sampled"], 60.0).expect("an answer");
            assert!(run.width() <= 0.05 && run.answer["asymptotic"] == false);
            let theirs = peer("EVENHUE_SAMPLING_PEER", &graph, pattern);
            logs.push((theirs / run.seconds).ln());
            println!(
                "| {name} | {pattern} | {:.3} | {theirs:.2} | {:.1} |",
                run.seconds,
                theirs / run.seconds
            );
        }
    }
    println!(
        "geometric mean {:.1}",
        (logs.iter().sum::<f64>() / logs.len() as f64).exp()
    );
}

fn proven(folder: &Path) {
    println!("| Graph | Pattern | Asked | Width | Method | evenhue | Peer | Ratio |");
    let mut known = std::collections::BTreeMap::new();
    for (name, pattern, epsilon, exact) in PROVEN {
        let Some(graph) = graphs::file(name, folder) else {
            continue;
        };
        let run = count(
            &graph,
            pattern,
            &["--guarantee", "proven", "--epsilon", epsilon],
            300.0,
        )
        .expect("an answer");
        assert!(run.width() <= epsilon.parse().expect("a number"));
        let time_peer = || {
            graphs::file(exact.0, folder).map_or(f64::NAN, |graph| {
                peer("EVENHUE_EXACT_PEER", &graph, exact.1)
            })
        };
        let theirs = *known.entry(exact).or_insert_with(time_peer);
        let (method, ours) = (run.text("method"), run.seconds);
        println!(
            "| {name} | {pattern} | {epsilon} | {:.4} | {method} | {ours:.2} | {theirs:.1} | {:.0} |",
            run.width(),
            theirs / ours
        );
    }
}

/// Each interval is checked against a sampled one.
fn bounded(folder: &Path) {
    println!("| Graph | Pattern | Asked | Width | Method | evenhue | MiB | Peer | Ratio |");
    for (name, epsilon, patterns) in BOUNDED {
        let Some(graph) = graphs::file(name, folder) else {
            continue;
        };
        for pattern in patterns {
            let options = ["--guarantee", "proven", "--epsilon", epsilon];
            let Some(run) = count(&graph, pattern, &options, 30.0) else {
                println!("| {name} | {pattern} | {epsilon} | no answer in 30 s |");
                continue;
            };
            let sampled = count(&graph, pattern, &["--method", "tree-sampling"], 30.0);
            let ([low, high], [least, most]) =
                (run.ends(), sampled.expect("an answer").safe_ends());
            assert!(
                low <= most && least <= high && run.width() <= epsilon.parse().expect("a number")
            );
            let theirs = peer("EVENHUE_BOUNDED_PEER", &graph, pattern);
            println!(
                "| {name} | {pattern} | {epsilon} | {:.5} | {} | {:.2} | {:.0} | {theirs:.1} | {:.0} |",
                run.width(),
                run.text("method"),
                run.seconds,
                run.mebibytes,
                theirs / run.seconds
            );
        }
    }
}

/// A forced method competes if it meets the same request: the guarantee and the width that the
/// automatic choice was asked for, or chose.
fn auto(folder: &Path) {
    println!(
        "| Graph | Pattern | Asked | Chosen | Time | Best forced | Time | Within 3x + 0.5 s |"
    );
    for (name, patterns) in GRID {
        let graph = graphs::file(name, folder).expect("a generated graph");
        for (pattern, asked) in patterns
            .iter()
            .flat_map(|pattern| [(pattern, "auto"), (pattern, "sampled")])
        {
            let chosen = count(&graph, pattern, &["--guarantee", asked], 120.0).expect("an answer");
            let guarantee = if asked == "auto" {
                chosen.text("guarantee")
            } else {
                asked
            };
            let epsilon = if guarantee == "sampled" {
                "0.05"
            } else {
                "0.25"
            };
            let mut best = ("none", f64::INFINITY);
            for method in METHODS {
                let options = [
                    "--guarantee",
                    guarantee,
                    "--epsilon",
                    epsilon,
                    "--method",
                    method,
                ];
                if let Some(run) = count(&graph, pattern, &options, best.1.min(chosen.seconds)) {
                    let ([low, high], [other_low, other_high]) =
                        (chosen.safe_ends(), run.safe_ends());
                    assert!(
                        low <= other_high && other_low <= high,
                        "{name} {pattern} {method}"
                    );
                    best = if run.seconds < best.1 {
                        (method, run.seconds)
                    } else {
                        best
                    };
                }
            }
            let (method, is_near) = (chosen.text("method"), chosen.seconds <= 3.0 * best.1 + 0.5);
            println!(
                "| {name} | {pattern} | {asked} | {method}, {} | {:.2} | {} | {:.2} | {is_near} |",
                chosen.text("guarantee"),
                chosen.seconds,
                best.0,
                best.1
            );
        }
    }
}

fn growth(folder: &Path) {
    println!("| Guarantee | Edges | Method | Seconds | Times reading | MiB |");
    for edges in [1_000_000, 10_000_000] {
        let graph = graphs::file(&format!("skewed-{}-{edges}", edges / 10), folder);
        let graph = graph.expect("a generated graph");
        let reading = run(&["info", graph.to_str().expect("a name")], 600.0).expect("a graph");
        for guarantee in ["sampled", "proven"] {
            let run =
                count(&graph, "path:8", &["--guarantee", guarantee], 600.0).expect("an answer");
            println!(
                "| {guarantee} | {edges} | {} | {:.2} | {:.0} | {:.0} |",
                run.text("method"),
                run.seconds,
                run.seconds / reading.seconds,
                run.mebibytes
            );
        }
    }
}

fn main() -> std::io::Result<()> {
    let (folder, wanted) = (
        tempfile::tempdir()?,
        std::env::args().skip(1).find(|word| !word.starts_with('-')),
    );
    for (name, part) in [
        ("sampled", sampled as fn(&Path)),
        ("proven", proven),
        ("bounded", bounded),
        ("auto", auto),
        ("growth", growth),
    ] {
        if wanted.as_deref().is_none_or(|wanted| wanted == name) {
            println!("\n{name}");
            part(folder.path());
        }
    }
    Ok(())
}
