//! Censuses, cliques and counts by formula, beside the peers that `peers` finds:
//! `EVENHUE_GRAPHS=FOLDER cargo bench -p evenhue-cli --bench census [-- WORD]`.
//!
//! Times are CPU seconds of whole processes on one thread, reading included. `WORD` keeps the cells
//! whose names hold it. A peer is stopped after `PEER_SECONDS`, by default 300.

mod peers;

use std::path::{Path, PathBuf};

use cpu_time::ProcessTime;
use evenhue_graph::{CensusJob, CensusOptions, Direction, OwnedGraph};
use serde_json::Value;

use self::peers::{Edges, Folder, Run};

const GRAPHS: [&str; 3] = ["yeast-ppi", "facebook", "email-enron"];

struct Input {
    path: PathBuf,
    edges: Edges,
}

impl Input {
    fn new(name: &str) -> Self {
        let folder = std::env::var_os("EVENHUE_GRAPHS").expect("set EVENHUE_GRAPHS");
        let path = Path::new(&folder)
            .join(format!("plain/{name}.edges"))
            .canonicalize()
            .expect(name);
        let text = std::fs::read_to_string(&path).expect(name);
        let ends: Vec<u32> = text
            .split_whitespace()
            .map(|end| end.parse().expect(end))
            .collect();
        let edges = ends.chunks(2).map(|ends| (ends[0], ends[1])).collect();
        Self { path, edges }
    }

    fn evenhue(&self, command: &str, options: &str) -> Run {
        let start = [
            command,
            self.path.to_str().expect("a path in UTF-8"),
            "--threads",
            "1",
        ];
        let arguments: Vec<_> = start.into_iter().chain(options.split(' ')).collect();
        Folder::new().run(Path::new(env!("CARGO_BIN_EXE_evenhue")), &arguments)
    }
}

fn json(run: &Run) -> Value {
    serde_json::from_str(&run.output).expect("JSON")
}

fn number(value: &Value) -> u128 {
    value
        .as_str()
        .and_then(|text| text.parse().ok())
        .expect("a count")
}

fn rows(run: &Run) -> Vec<Value> {
    json(run)["patterns"].as_array().expect("patterns").clone()
}

fn patterns(run: &Run) -> Vec<Edges> {
    let edges = |row: Value| serde_json::from_value(row["edges"].clone()).expect("edges");
    rows(run).into_iter().map(edges).collect()
}

fn report(cell: &str, ours: &Run, peers: &[(&str, Option<Run>)]) {
    print!("{cell:32} evenhue {:8.3}", ours.seconds);
    for (name, run) in peers {
        if let Some(Run {
            seconds,
            is_cut_short,
            ..
        }) = run
        {
            let over = if *is_cut_short { "over " } else { "" };
            print!(
                "   {name} {over}{seconds:.3} ({:.1}x)",
                seconds / ours.seconds
            );
        }
    }
    println!();
}

fn finished(run: &Option<Run>) -> Option<&str> {
    run.as_ref()
        .filter(|run| !run.is_cut_short)
        .map(|run| &*run.output)
}

fn exact_census(cell: &str, input: &Input, k: usize) {
    let ours = input.evenhue(
        "census",
        &format!("-k {k} --induced --guarantee exact --json"),
    );
    let scope = peers::scope(&input.edges, &patterns(&ours));
    report(
        cell,
        &ours,
        &[("ESCAPE", peers::escape(&input.edges, k)), ("SCOPE", scope)],
    );
}

fn orbits(cell: &str, input: &Input, k: usize) {
    let ours = input.evenhue("census", &format!("-k {k} --induced --per-vertex"));
    let orca = peers::orca(&input.edges, k);
    assert!(
        finished(&orca).is_none_or(|table| table == ours.output),
        "{cell}"
    );
    report(cell, &ours, &[("ORCA", orca)]);
}

/// Python takes longer to start than either census does, so the calls alone are compared too.
fn directed_census(cell: &str, input: &Input, k: usize) {
    let ours = input.evenhue("census", &format!("-k {k} --directed --induced --json"));
    let igraph = peers::igraph(&input.path, k);
    let printed = finished(&igraph).map(|text| -> Vec<f64> {
        text.split_whitespace()
            .map(|word| word.parse().expect(word))
            .collect()
    });
    let sets: u128 = rows(&ours).iter().map(|row| number(&row["estimate"])).sum();
    assert!(
        printed
            .as_ref()
            .is_none_or(|printed| printed[1] == sets as f64),
        "{cell}"
    );
    report(cell, &ours, &[("igraph", igraph)]);

    let vertices = number(&json(&ours)["vertices"]) as usize;
    let graph = OwnedGraph::from_edges(vertices, &input.edges, Direction::Directed).expect(cell);
    let time = |_| {
        let start = ProcessTime::now();
        let job = CensusJob::plan(graph.graph(), &CensusOptions::new(k).induced(true));
        job.and_then(|job| job.count()).expect(cell);
        start.elapsed().as_secs_f64()
    };
    let call = |seconds: f64| Run {
        seconds,
        output: String::new(),
        is_cut_short: false,
    };
    let least = (0..20).map(time).fold(f64::INFINITY, f64::min);
    let name = format!("  the call alone, {:.2} ms", least * 1e3);
    report(
        &name,
        &call(least),
        &[("igraph", printed.map(|printed| call(printed[0])))],
    );
}

fn trees(cell: &str, input: &Input, k: usize) {
    let ours = input.evenhue(
        "census",
        &format!("-k {k} --trees --guarantee sampled --json"),
    );
    assert!(
        rows(&ours).iter().all(|row| row["narrow"] == true),
        "{cell}"
    );
    report(
        cell,
        &ours,
        &[("FaSTest", peers::fastest(&input.edges, &patterns(&ours)))],
    );
}

fn path_or_cycle(cell: &str, input: &Input, k: usize, is_cycle: bool) {
    let kind = if is_cycle { "cycle" } else { "path" };
    let ours = input.evenhue("count", &format!("--{kind} {k} --guarantee exact --json"));
    let closing = is_cycle.then_some((0, k as u32 - 1));
    let scope = peers::scope(
        &input.edges,
        &[(1..k as u32).map(|v| (v - 1, v)).chain(closing).collect()],
    );
    if let Some(counts) = finished(&scope) {
        let total: u128 = counts
            .split_whitespace()
            .map(|count| number(&count.into()))
            .sum();
        let orbit = if is_cycle { k as u128 } else { 2 };
        assert_eq!(total, orbit * number(&json(&ours)["estimate"]), "{cell}");
    }
    report(cell, &ours, &[("SCOPE", scope)]);
}

/// Reports peers that print one total, which must be ours.
fn report_total(cell: &str, ours: &Run, total: u128, peers: &[(&str, Option<Run>)]) {
    for output in peers.iter().filter_map(|(_, run)| finished(run)) {
        let mut words = output.split_whitespace();
        assert!(words.any(|word| word == total.to_string()), "{cell}");
    }
    report(cell, ours, peers);
}

fn cliques(cell: &str, input: &Input, k: usize) {
    let edges = (0..k).flat_map(|u| (0..u).map(move |v| format!("{v} {u}\n")));
    let file = tempfile::NamedTempFile::new().expect("a temporary file");
    std::fs::write(&file, edges.collect::<String>()).expect(cell);
    let pattern = file.path().display();
    let ours = input.evenhue("count", &format!("--pattern {pattern} --json"));
    let peers = [
        ("kClist", peers::kclist(&input.path, k)),
        ("PivotScale", peers::pivotscale(&input.path, k)),
    ];
    report_total(cell, &ours, number(&json(&ours)["estimate"]), &peers);
}

fn listed_census(cell: &str, input: &Input, k: usize, is_directed: bool) {
    let direction = if is_directed { " --directed" } else { "" };
    let ours = input.evenhue("census", &format!("-k {k} --induced --json{direction}"));
    let sets = rows(&ours).iter().map(|row| number(&row["estimate"])).sum();
    let fase = peers::fase(&input.path, k, is_directed);
    report_total(cell, &ours, sets, &[("FaSE", fase)]);
}

type Measure = fn(&str, &Input, usize);

fn main() {
    let word = std::env::args()
        .skip(1)
        .find(|word| !word.starts_with("--"));
    let groups: [(&str, &[&str], &[usize], Measure); 10] = [
        ("cliques", &["email-enron"], &[5, 6, 8, 12, 16], cliques),
        ("cliques", &["facebook"], &[5, 6], cliques),
        ("listed", &["power"], &[7, 8], |cell, input, k| {
            listed_census(cell, input, k, false)
        }),
        ("listed", &["celegans-neural"], &[5], |cell, input, k| {
            listed_census(cell, input, k, true)
        }),
        ("census", &GRAPHS, &[4, 5], exact_census),
        ("orbits", &GRAPHS, &[4, 5], orbits),
        ("directed", &["celegans-neural"], &[3, 4], directed_census),
        ("trees", &["facebook"], &[7, 8, 9, 10], trees),
        ("path", &GRAPHS, &[6, 7], |cell, input, k| {
            path_or_cycle(cell, input, k, false)
        }),
        ("cycle", &GRAPHS, &[6, 7], |cell, input, k| {
            path_or_cycle(cell, input, k, true)
        }),
    ];
    for (group, graphs, sizes, measure) in groups {
        for (k, graph) in sizes
            .iter()
            .flat_map(|&k| graphs.iter().map(move |graph| (k, graph)))
        {
            let cell = format!("{group} {k} {graph}");
            if word.as_ref().is_none_or(|word| cell.contains(word)) {
                measure(&cell, &Input::new(graph), k);
            }
        }
    }
}
