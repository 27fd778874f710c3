mod choice;
mod coverage;
mod division;
mod guarantees;
mod real_graphs;
mod refusals;

use alloc::{vec, vec::Vec};

use crate::{
    Answer, Count, CountJob, CountOptions, Direction, Graph, Guarantee, OwnedGraph, Pattern,
};

const UNDIRECTED: Direction = Direction::Undirected;

fn asking(guarantee: Guarantee) -> CountOptions {
    CountOptions::new().guarantee(guarantee)
}

/// A workspace whose contents no job may rely on.
fn workspace(job: &CountJob<'_>) -> Vec<u64> {
    vec![0xdead_beef_dead_beef; job.workspace_words()]
}

fn count(graph: Graph<'_>, pattern: &Pattern, options: CountOptions) -> Answer {
    let job = CountJob::plan(graph, pattern, &options).unwrap();
    job.count(&mut workspace(&job)).unwrap()
}

fn holds(answer: &Answer, copies: u128) -> bool {
    assert!(
        (answer.low..=answer.high).contains(&answer.estimate),
        "{answer:?}"
    );
    (answer.low..=answer.high).contains(&Count::from(copies))
}

fn width(answer: &Answer) -> f64 {
    let (low, high) = (answer.low.to_f64(), answer.high.to_f64());
    (high - low) / (high + low).max(1.0)
}

fn undirected(edges: &[(u32, u32)]) -> OwnedGraph {
    let vertices = edges.iter().map(|&(u, v)| u.max(v) as usize + 1).max();
    OwnedGraph::from_edges(vertices.unwrap_or(0), edges, UNDIRECTED).unwrap()
}

fn path(k: usize) -> Pattern {
    Pattern::path(k, UNDIRECTED).unwrap()
}

fn cycle(k: usize) -> Pattern {
    Pattern::cycle(k, UNDIRECTED).unwrap()
}
