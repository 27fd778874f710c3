//! The tuned dynamic program for paths and trees, beside the textbook one.
//!
//! ```text
//! cargo bench -p evenhue-bench-trees --features internals              criterion
//! cargo bench -p evenhue-bench-trees --features internals -- table     the figures in docs/figures.md
//! ```
//!
//! The graphs are generated, unless `EVENHUE_GRAPHS` names a folder with the real ones. Every
//! count is checked before it is timed.

mod inputs;
mod table;
mod textbook;
mod tuned;

use std::time::Duration;

use criterion::{Criterion, Throughput};
use evenhue_graph::tree::Options;

use crate::textbook::Textbook;
use crate::tuned::{Tuned, count_by_vertex};

const PATHS: [usize; 3] = [5, 7, 10];
const TREES: [usize; 2] = [7, 12];

fn main() {
    if std::env::args().any(|argument| argument == "table") {
        return table::print();
    }
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(300))
        .measurement_time(Duration::from_secs(1))
        .configure_from_args();
    for (name, graph) in inputs::graphs() {
        let graph = graph.graph();
        let mut group = criterion.benchmark_group(name);
        for k in PATHS {
            let mut tuned = Tuned::new(graph, &inputs::path(k), Options::default());
            let (mut textbook, coloring) =
                (Textbook::new(graph, k), tuned.first_coloring().to_vec());
            tuned.check(textbook.count(&coloring));
            group.throughput(Throughput::Elements(1));
            group.bench_function(format!("path-{k}/textbook"), |b| {
                b.iter(|| textbook.count(&coloring))
            });
            group.throughput(Throughput::Elements(tuned.engine.batch() as u64));
            group.bench_function(format!("path-{k}/tuned"), |b| b.iter(|| tuned.run()));
        }
        for k in TREES {
            let tree = inputs::binary_tree(k);
            let mut tuned = Tuned::new(graph, &tree, Options::default());
            tuned.check(count_by_vertex(graph, &tree));
            group.throughput(Throughput::Elements(tuned.engine.batch() as u64));
            group.bench_function(format!("tree-{k}/tuned"), |b| b.iter(|| tuned.run()));
        }
        group.finish();
    }
    criterion.final_summary();
}
