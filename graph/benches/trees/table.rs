//! The short mode: every figure from one run, as Markdown tables.

use std::hint::black_box;
use std::time::{Duration, Instant};

use cpu_time::ThreadTime;
use evenhue_graph::tree::{Level, Options};
use evenhue_graph::{CountJob, CountOptions, Graph, OwnedGraph, Pattern};

use crate::textbook::Textbook;
use crate::tuned::{Tuned, count_by_vertex};
use crate::{PATHS, TREES, inputs};

const PER_FIGURE: Duration = Duration::from_millis(400);

/// The columns of the first table. Times are per coloring, and the others are ratios of speeds.
const COLUMNS: [(&str, usize); 10] = [
    ("Textbook ms", 2),
    ("Tuned ms", 4),
    ("Over textbook", 1),
    ("AVX2 over tuned", 2),
    ("Portable over tuned", 2),
    ("Whole job ms", 4),
    ("Two threads over one", 2),
    ("MB", 1),
    ("Tables GB/s", 0),
    ("memcpy GB/s", 0),
];
const RATIOS: [usize; 4] = [2, 3, 4, 6];

type Row = [Option<f64>; COLUMNS.len()];

pub fn print() {
    let graphs = inputs::graphs();
    println!("The widest level here is {:?}.\n", Level::detect());
    print_header(
        ["Graph", "Pattern"]
            .into_iter()
            .chain(COLUMNS.map(|(name, _)| name)),
    );
    let mut rows = Vec::new();
    for (name, graph) in &graphs {
        for k in PATHS {
            let coloring = inputs::colors(graph.graph().vertex_count(), k);
            let mut textbook = Textbook::new(graph.graph(), k);
            let expected = textbook.count(&coloring);
            let time = milliseconds(|| textbook.count(&coloring));
            let row = measure(graph.graph(), &inputs::path(k), expected, Some(time));
            print_row(name, &format!("path-{k}"), &row);
            rows.push(row);
        }
    }
    for (name, graph) in &graphs {
        for k in TREES {
            let tree = inputs::binary_tree(k);
            let row = measure(
                graph.graph(),
                &tree,
                count_by_vertex(graph.graph(), &tree),
                None,
            );
            print_row(name, &format!("tree-{k}"), &row);
            rows.push(row);
        }
    }

    println!();
    print_header(["Ratio", "Geometric mean", "Least"]);
    for column in RATIOS {
        let ratios: Vec<_> = rows.iter().filter_map(|row| row[column]).collect();
        if let Some(least) = ratios.iter().copied().reduce(f64::min) {
            let mean = ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64;
            println!("| {} | {:.2} | {least:.2} |", COLUMNS[column].0, mean.exp());
        }
    }

    println!();
    print_header(["Graph", "Pattern", "Tuned ms", "MB", "Rounding"]);
    let (name, largest) = &graphs[graphs.len() - 1];
    print_memory(name, largest, 10);
    print_memory(name, largest, 12);
    print_memory(
        "10^7 edges",
        &inputs::generate(2_000_000, 10_000_000, 1.5),
        7,
    );
}

fn print_header<'a>(names: impl IntoIterator<Item = &'a str>) {
    let names: Vec<_> = names.into_iter().collect();
    println!("| {} |\n|{}", names.join(" | "), "---|".repeat(names.len()));
}

fn print_row(graph: &str, pattern: &str, row: &Row) {
    print!("| {graph} | {pattern} |");
    for (figure, (_, digits)) in row.iter().zip(COLUMNS) {
        print!(
            " {} |",
            figure.map_or(String::new(), |figure| format!("{figure:.digits$}"))
        );
    }
    println!();
}

/// The textbook program is too slow here, so the check is against a lower level.
fn print_memory(name: &str, graph: &OwnedGraph, k: usize) {
    let path = inputs::path(k);
    let count = Tuned::new(graph.graph(), &path, at_level(Level::Portable)).run();
    let mut tuned = Tuned::new(graph.graph(), &path, Options::default());
    assert_eq!(tuned.run(), count);
    let (time, rounding) = (per_coloring(&mut tuned), tuned.engine.rounding());
    let megabytes = tuned.workspace_bytes() as f64 / 1e6;
    println!("| {name} | path-{k} | {time:.1} | {megabytes:.0} | {rounding:.0e} |");
}

fn at_level(level: Level) -> Options {
    Options {
        level,
        ..Options::default()
    }
}

/// Checks and times every level.
fn measure(graph: Graph<'_>, pattern: &Pattern, expected: f64, textbook: Option<f64>) -> Row {
    let mut tuned = Tuned::new(graph, pattern, Options::default());
    let count = tuned.check(expected);
    let time = per_coloring(&mut tuned);
    let share = |level| {
        let mut lower = Tuned::new(graph, pattern, at_level(level));
        assert_eq!(lower.run(), count, "{level:?} disagrees");
        (level < Level::detect()).then(|| time / per_coloring(&mut lower))
    };
    let batches = (PER_FIGURE.as_secs_f64() * 1e3 / time) as usize / tuned.engine.batch();
    let colorings = batches.max(4).next_multiple_of(2) * tuned.engine.batch();
    let [one, two] = whole_job(graph, pattern, colorings as u64);
    [
        textbook,
        Some(time),
        textbook.map(|textbook| textbook / time),
        share(Level::Avx2),
        share(Level::Portable),
        Some(one),
        Some(one / two),
        Some(tuned.workspace_bytes() as f64 / 1e6),
        Some(tuned.engine.traffic_bytes() / time / 1e6),
        Some(memcpy_speed(tuned.workspace_bytes())),
    ]
}

/// Milliseconds by the clock for each coloring of a sampled count, making the colorings included,
/// on one thread and on two. The two take turns, and each keeps its best time.
fn whole_job(graph: Graph<'_>, pattern: &Pattern, colorings: u64) -> [f64; 2] {
    const TURNS: usize = 5;
    let options = CountOptions::new()
        .colorings(colorings)
        .colors(pattern.vertex_count());
    let jobs = [1, 2].map(|threads| {
        CountJob::plan(graph, pattern, &options.threads(threads)).expect("a forest")
    });
    // Ones, so that the pages are there before the clock starts.
    let mut workspace = vec![1; jobs[1].workspace_words()];
    let (mut best, mut first_tally) = ([f64::INFINITY; 2], None);
    for index in (0..TURNS).flat_map(|_| 0..2) {
        let start = Instant::now();
        let tally = jobs[index]
            .run(0..colorings, &mut workspace)
            .expect("enough room");
        best[index] = best[index].min(start.elapsed().as_secs_f64() * 1e3 / colorings as f64);
        assert_eq!(tally, *first_tally.get_or_insert(tally), "threads disagree");
    }
    best
}

/// The gigabytes read and written per second in copying one half of `bytes` to the other.
fn memcpy_speed(bytes: usize) -> f64 {
    let mut buffer = vec![1u8; bytes];
    bytes as f64 / milliseconds(|| black_box(&mut buffer).copy_within(..bytes / 2, bytes / 2)) / 1e6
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
