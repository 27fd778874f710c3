//! Directed cycles of 3 to 6 vertices in a generated skewed graph, counted and listed.
//!
//! If `EVENHUE_IGRAPH` names a Python that has igraph, its `simple_cycles` runs on the small graph.

use std::io::Write;
use std::ops::ControlFlow;
use std::process::{Command, Stdio};

use evenhue_graph::Direction::Directed;
use evenhue_graph::{Copies, CountJob, CountMethod, CountOptions, OwnedGraph, Pattern};

use crate::inputs::skewed_arcs;
use crate::milliseconds;

const SMALL: usize = 40_000;
const LARGE: usize = 4_000_000;

const IGRAPH: &str = "
import sys, time, igraph
graph = igraph.Graph([tuple(map(int, line.split())) for line in sys.stdin], directed=True)
start = time.process_time()
cycles = graph.simple_cycles(min=3, max=6)
print(len(cycles), time.process_time() - start)";

pub fn print() {
    println!("| Arcs | Cycles | Count, s | List, s | igraph, s |");
    println!("|--:|--:|--:|--:|--:|");
    for size in [SMALL, LARGE] {
        let arcs = skewed_arcs(size / 4, size);
        let owned = OwnedGraph::from_edges(size / 4, &arcs, Directed).unwrap();
        let (graph, options) = (
            owned.graph(),
            CountOptions::new().method(CountMethod::Search),
        );
        let (mut cycles, mut counting, mut listing) = (0, 0.0, 0.0);
        for k in 3..=6 {
            let cycle = Pattern::cycle(k, Directed).unwrap();
            let (answer, count_time) = milliseconds(|| {
                let job = CountJob::plan(graph, &cycle, &options).unwrap();
                job.count(&mut vec![0; job.workspace_words()]).unwrap()
            });
            let (listed, list_time) = milliseconds(|| {
                let copies = Copies::new(graph, &cycle);
                copies.list(|_| ControlFlow::Continue(())).unwrap()
            });
            assert_eq!(answer.estimate.to_u128(), Some(listed.into()));
            cycles += listed;
            counting += count_time / 1e3;
            listing += list_time / 1e3;
        }
        let peer = (size == SMALL).then(|| igraph(&arcs, cycles)).flatten();
        let peer = peer.map_or(String::new(), |seconds| format!("{seconds:.2}"));
        println!("| {size} | {cycles} | {counting:.2} | {listing:.2} | {peer} |");
    }
}

/// The CPU seconds of igraph's search alone, which must find as many `cycles`.
fn igraph(arcs: &[(u32, u32)], cycles: u64) -> Option<f64> {
    let mut python = Command::new(std::env::var_os("EVENHUE_IGRAPH")?);
    python.args(["-c", IGRAPH]);
    let child = python.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut child = child.expect("EVENHUE_IGRAPH should name a Python");
    let lines: String = arcs.iter().map(|(u, v)| format!("{u} {v}\n")).collect();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(lines.as_bytes())
        .unwrap();
    let output = String::from_utf8(child.wait_with_output().unwrap().stdout).unwrap();
    let (found, seconds) = output.trim().split_once(' ').expect("igraph failed");
    assert_eq!(found.parse(), Ok(cycles));
    seconds.parse().ok()
}
