//! The short mode: every figure from one run, as Markdown tables.

use std::hint::black_box;
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use evenhue_graph::tree::{Level, Options};
use evenhue_graph::{Graph, Pattern};

use crate::textbook::Textbook;
use crate::tuned::{Tuned, count_by_vertex};
use crate::{PATHS, TREES, inputs};

const PER_FIGURE: Duration = Duration::from_millis(150);

/// One graph and pattern. Times are CPU milliseconds per coloring.
struct Cell {
    textbook: Option<f64>,
    best: f64,
    avx2: Option<f64>,
    portable: f64,
    two_threads: f64,
}

pub fn print() {
    let graphs = inputs::graphs();
    println!(
        "CPU ms per coloring; tuned is {:?}, and the lower levels are its speed's share.\n",
        Level::detect()
    );
    println!(
        "| Graph | Pattern | Textbook | Tuned | Ratio | AVX2 | Portable | Two threads | Model | MB |"
    );
    println!("|---|---|---|---|---|---|---|---|---|---|");
    let (mut paths, mut trees) = (Vec::new(), Vec::new());
    for (name, graph) in &graphs {
        for k in PATHS {
            let (graph, path) = (graph.graph(), inputs::path(k));
            let coloring = inputs::colors(graph.vertex_count(), k);
            let mut textbook = Textbook::new(graph, k);
            let expected = textbook.count(&coloring);
            let time = milliseconds(|| textbook.count(&coloring));
            paths.push(measure(
                &format!("{name} | path-{k}"),
                graph,
                &path,
                expected,
                Some(time),
            ));
        }
    }
    for (name, graph) in &graphs {
        for k in TREES {
            let (graph, tree) = (graph.graph(), inputs::binary_tree(k));
            let expected = count_by_vertex(graph, &tree);
            trees.push(measure(
                &format!("{name} | tree-{k}"),
                graph,
                &tree,
                expected,
                None,
            ));
        }
    }

    println!("\n| Speed | Geometric mean | Least |\n|---|---|---|");
    let all = || paths.iter().chain(&trees);
    summarize(
        "paths over textbook",
        paths
            .iter()
            .filter_map(|cell| Some(cell.textbook? / cell.best)),
    );
    summarize(
        "AVX2 over AVX-512",
        all().filter_map(|cell| Some(cell.best / cell.avx2?)),
    );
    summarize(
        "portable over tuned",
        all().map(|cell| cell.best / cell.portable),
    );
    summarize("two threads over one", all().map(|cell| cell.two_threads));

    println!("\n| Graph | Pattern | Tuned | MB | Rounding |\n|---|---|---|---|---|");
    let large = (
        "10^7 edges".to_owned(),
        inputs::generate(2_000_000, 10_000_000, 1.5),
    );
    for ((name, graph), k) in [(&graphs[3], 10), (&graphs[3], 12), (&large, 7)] {
        let mut tuned = Tuned::new(graph.graph(), &inputs::path(k), Options::default());
        let narrowest = Options {
            memory_words: 0,
            level: Level::Avx2,
            ..Options::default()
        };
        assert_eq!(
            tuned.run(),
            Tuned::new(graph.graph(), &inputs::path(k), narrowest).run()
        );
        let (time, rounding) = (per_coloring(&mut tuned), tuned.engine.rounding());
        println!(
            "| {name} | path-{k} | {time:.1} | {:.0} | {rounding:.0e} |",
            megabytes(&tuned)
        );
    }
}

/// Checks and times each level, and prints the row.
fn measure(
    name: &str,
    graph: Graph<'_>,
    pattern: &Pattern,
    expected: f64,
    textbook: Option<f64>,
) -> Cell {
    let mut tuned = Tuned::new(graph, pattern, Options::default());
    let count = tuned.check(expected);
    let at = |level| {
        let mut lower = Tuned::new(
            graph,
            pattern,
            Options {
                level,
                ..Options::default()
            },
        );
        assert_eq!(lower.run(), count, "{level:?} disagrees");
        per_coloring(&mut lower)
    };
    let cell = Cell {
        textbook,
        best: per_coloring(&mut tuned),
        avx2: (Level::detect() > Level::Avx2).then(|| at(Level::Avx2)),
        portable: at(Level::Portable),
        two_threads: two_threads(
            &mut tuned,
            &mut Tuned::new(graph, pattern, Options::default()),
        ),
    };
    let show =
        |figure: Option<f64>, digits: usize| figure.map_or("".into(), |x| format!("{x:.digits$}"));
    println!(
        "| {name} | {} | {:.4} | {} | {} | {:.2} | {:.2} | {:.4} | {:.1} |",
        show(textbook, 2),
        cell.best,
        show(textbook.map(|time| time / cell.best), 0),
        show(cell.avx2.map(|time| cell.best / time), 2),
        cell.best / cell.portable,
        cell.two_threads,
        tuned.engine.nanoseconds() / 1e6,
        megabytes(&tuned),
    );
    cell
}

fn summarize(name: &str, ratios: impl Iterator<Item = f64>) {
    let ratios: Vec<_> = ratios.collect();
    if let Some(least) = ratios.iter().copied().reduce(f64::min) {
        let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
        println!("| {name} | {:.2} | {least:.2} |", mean.exp());
    }
}

fn megabytes(tuned: &Tuned<'_>) -> f64 {
    (tuned.engine.workspace_words() * size_of::<u64>()) as f64 / 1e6
}

fn per_coloring(tuned: &mut Tuned<'_>) -> f64 {
    milliseconds(|| tuned.run()) / tuned.engine.batch() as f64
}

/// The median CPU time of a call.
fn milliseconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let (start, mut times) = (ThreadTime::now(), Vec::new());
    while start.elapsed() < PER_FIGURE {
        let call = ThreadTime::now();
        black_box(work());
        times.push(call.elapsed());
    }
    times.sort();
    times[times.len() / 2].as_secs_f64() * 1e3
}

/// The work that two threads do by the clock, over that of one. It needs two idle cores.
fn two_threads(first: &mut Tuned<'_>, second: &mut Tuned<'_>) -> f64 {
    let rate = |tuned: &mut Tuned<'_>| {
        tuned.run();
        let (start, mut runs) = (Instant::now(), 0.0);
        while start.elapsed() < PER_FIGURE {
            tuned.run();
            runs += 1.0;
        }
        runs / start.elapsed().as_secs_f64()
    };
    second.run();
    let alone = rate(first);
    std::thread::scope(|scope| {
        let other = scope.spawn(|| rate(second));
        (rate(first) + other.join().expect("no panic")) / alone
    })
}
