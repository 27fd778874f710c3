//! The speed of searches, and the calibration of costs. See docs/figures.md.
//!
//! ```text
//! cargo bench -p evenhue-graph --bench search              exact counts, and finding by each method
//! cargo bench -p evenhue-graph --bench search -- cycles    directed cycles, counted and listed
//! cargo bench -p evenhue-graph --bench search -- costs     the cost constants against the clock
//! ```
//!
//! Times are CPU time on one thread, planning included. Each row checks that its methods agree.

mod costs;
mod cycles;
mod inputs;
mod plain;

use std::ops::ControlFlow;

use cpu_time::ThreadTime;
use evenhue_graph::Direction::Undirected;
use evenhue_graph::{
    CountJob, CountMethod, CountOptions, Extreme, FindMethod, Guarantee, OwnedGraph, Pattern, Query,
};

use crate::inputs::Input;

fn main() {
    let is_asked = |name: &str| std::env::args().any(|argument| argument == name);
    if is_asked("cycles") {
        return cycles::print();
    } else if is_asked("costs") {
        return costs::print(&inputs::graphs());
    }
    let [hubs, sparse] = inputs::graphs();
    println!("| Exact count | Copies | Plain search, ms | Exact search, ms | Ratio |");
    println!("|---|---|---|---|---|");
    count(&hubs, "path", 6);
    count(&hubs, "cycle", 6);
    count(&sparse, "path", 10);
    count(&sparse, "cycle", 10);

    println!("\n| Find | Auto, ms | Color coding alone, ms | Vertices colored | Colorings |");
    println!("|---|---|---|---|---|");
    for (shape, k) in [("path", 5), ("path", 7), ("path", 10), ("cycle", 5)] {
        let (title, pattern) = (
            format!("lightest {k}-{shape} in {}", hubs.name),
            pattern(shape, k),
        );
        find(
            &title,
            &hubs.graph,
            Query::new(&pattern).extreme(Extreme::Lightest),
            1,
        );
    }
    let path = pattern("path", 7);
    let query = Query::new(&path).extreme(Extreme::Lightest);
    find(
        &format!("100 lightest 7-paths in {}", hubs.name),
        &hubs.graph,
        query,
        100,
    );

    // Three hubs leave room for a path of seven vertices, in very many ways, but not of eight.
    let edges: Vec<_> = (3..300).flat_map(|v| [(0, v), (1, v), (2, v)]).collect();
    let bipartite = OwnedGraph::from_edges(300, &edges, Undirected).unwrap();
    find(
        "no 8-path in K(3, 297)",
        &bipartite,
        Query::new(&pattern("path", 8)),
        1,
    );
}

fn pattern(shape: &str, k: usize) -> Pattern {
    let make = if shape == "path" {
        Pattern::path
    } else {
        Pattern::cycle
    };
    make(k, Undirected).unwrap()
}

fn milliseconds<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ThreadTime::now();
    (work(), start.elapsed().as_secs_f64() * 1e3)
}

fn count(input: &Input, shape: &str, k: usize) {
    let graph = input.graph.graph();
    let (copies, plain) = milliseconds(|| plain::count(graph, k, shape == "cycle"));
    let (answer, exact) = milliseconds(|| {
        let options = CountOptions::new().method(CountMethod::Search);
        let job = CountJob::plan(graph, &pattern(shape, k), &options).unwrap();
        job.count(&mut vec![0; job.workspace_words()]).unwrap()
    });
    assert_eq!(answer.estimate.to_string(), copies.to_string());
    let (name, ratio) = (input.name, plain / exact);
    println!("| {k}-{shape}s in {name} | {copies} | {plain:.0} | {exact:.0} | {ratio:.1} |");
}

fn find(title: &str, graph: &OwnedGraph, query: Query<'_>, top: usize) {
    let mut vertices = 0;
    let [(auto, auto_time), (colored, colored_time)] = [FindMethod::Auto, FindMethod::ColorCoding]
        .map(|method| {
            milliseconds(|| {
                let found = query
                    .method(method)
                    .find_observed(&graph.graph(), top, |progress| {
                        vertices = progress.vertices;
                        ControlFlow::Continue(())
                    });
                found.unwrap()
            })
        });
    assert_eq!(colored.guarantee, Guarantee::Proven);
    let [first, second] = [&auto, &colored].map(|found| found.matches.iter().map(|m| m.weight()));
    assert!(first.eq(second), "{title}");
    let colorings = colored.colorings;
    println!("| {title} | {auto_time:.0} | {colored_time:.0} | {vertices} | {colorings} |");
}
