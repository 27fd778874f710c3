//! Loads one random graph in several formats, and then one that is ten times as large.
//!
//! `cargo bench -p evenhue-files -- EDGES` sets the larger size. Each file is loaded by a process of
//! its own, so that its peak memory can be read, which takes Linux.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::{env, fs};

use cpu_time::ProcessTime;
use evenhue_files::{LoadedGraph, ReadOptions};

/// A name, the opening, a vertex, what follows the vertices, an edge and the end.
const FORMATS: [[&str; 6]; 13] = [
    ["edge list", "", "", "", "$a $b\n", ""],
    ["weighted", "", "", "", "$a $b $w\n", ""],
    ["CSV, names", "from,to\n", "", "", "v$a,v$b\n", ""],
    ["sizes", "$n $m\n", "", "", "$a $b\n", ""],
    ["SIF", "", "", "", "v$a pp v$b\n", ""],
    [
        "Matrix Market",
        "%%MatrixMarket matrix coordinate real general\n$n $n $m\n",
        "",
        "",
        "$a $b $w\n",
        "",
    ],
    [
        "GML",
        "graph [\n",
        "node [ id $a ]\n",
        "",
        "edge [ source $a target $b ]\n",
        "]",
    ],
    [
        "GraphML",
        "<graphml><graph>",
        "<node id='$a'/>",
        "",
        "<edge source='$a' target='$b'/>",
        "</graph></graphml>",
    ],
    [
        "GEXF",
        "<gexf><graph><nodes>",
        "<node id='$a'/>",
        "</nodes><edges>",
        "<edge source='$a' target='$b'/>",
        "</edges></graph></gexf>",
    ],
    [
        "JSON",
        "{\"nodes\":[",
        "{\"id\":$a},",
        "{\"id\":0}],\"links\":[",
        "{\"source\":$a,\"target\":$b},",
        "[1,2]]}",
    ],
    ["DOT", "graph {\n", "", "", "$a -- $b\n", "}"],
    [
        "GDF",
        "nodedef>name\n",
        "$a\n",
        "edgedef>node1,node2\n",
        "$a,$b\n",
        "",
    ],
    ["Python", "[", "", "", "($a, $b), ", "]"],
];

fn main() {
    let argument = env::args().skip(1).find(|argument| argument != "--bench");
    let edges = match argument
        .as_deref()
        .map(|argument| (argument.parse(), argument))
    {
        None => 2_000_000,
        Some((Ok(edges), _)) => edges,
        Some((Err(_), path)) => return load(Path::new(path)),
    };
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("graph");
    println!(
        "| Format | MB | MB/s | Peak MB | Size | Time | Memory |\n|---|--:|--:|--:|--:|--:|--:|"
    );
    for format in FORMATS {
        let [small, large] = [edges / 10, edges].map(|edges| {
            let text = write(format, edges);
            fs::write(&path, &text).unwrap();
            let runs = [(); 3].map(|()| measure(&path));
            [
                text.len() as f64 / 1e6,
                runs.iter().map(|run| run[0]).fold(f64::MAX, f64::min),
                runs[0][1],
            ]
        });
        let [size, time, memory] = [0, 1, 2].map(|index| large[index] / small[index]);
        let (name, [megabytes, seconds, peak]) = (format[0], large);
        println!(
            "| {name} | {megabytes:.0} | {:.0} | {peak:.0} | {size:.1}× | {time:.1}× | {memory:.1}× |",
            megabytes / seconds
        );
    }
}

fn write([_, opening, vertex, middle, edge, end]: [&str; 6], edges: usize) -> String {
    let (vertices, mut random) = (edges / 10, fastrand::Rng::with_seed(1));
    let mut text = opening
        .replace("$n", &vertices.to_string())
        .replace("$m", &edges.to_string());
    text.extend((1..=vertices).map(|number| vertex.replace("$a", &number.to_string())));
    text += middle;
    let mut pieces = edge.split('$');
    let first = pieces.next().unwrap();
    for _ in 0..edges {
        text += first;
        for (key, rest) in pieces.clone().map(|piece| piece.split_at(1)) {
            match key {
                "w" => write!(text, "0.{}{rest}", random.u32(1..1000)).unwrap(),
                _ => write!(text, "{}{rest}", random.usize(1..=vertices)).unwrap(),
            }
        }
    }
    text + end
}

/// CPU seconds and peak megabytes.
fn measure(path: &Path) -> Vec<f64> {
    let output = Command::new(env::current_exe().unwrap())
        .arg(path)
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let figures = String::from_utf8(output.stdout).unwrap();
    figures
        .split_whitespace()
        .map(|figure| figure.parse().unwrap())
        .collect()
}

fn load(path: &Path) {
    let start = ProcessTime::now();
    let loaded = LoadedGraph::read(path, &ReadOptions::default()).unwrap();
    let seconds = start.elapsed().as_secs_f64();
    assert!(loaded.graph().edge_count() > 0);
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let peak = status.lines().find_map(|line| {
        line.strip_prefix("VmHWM:")?
            .split_whitespace()
            .next()?
            .parse()
            .ok()
    });
    println!("{seconds} {}", peak.unwrap_or(f64::NAN) * 1024e-6);
}
