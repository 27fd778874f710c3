//! The readers, on files small enough to read here.

mod faults;
mod formats;
mod fuzz;
mod tables;

use clap::Parser;

use super::*;

#[derive(Parser)]
struct Arguments {
    #[command(flatten)]
    options: ReadOptions,
    #[arg(long)]
    lightest: bool,
    #[arg(long)]
    heaviest: bool,
}

fn parse(bytes: impl AsRef<[u8]>, arguments: &str) -> Parsed<GraphFile> {
    let Arguments {
        options,
        lightest,
        heaviest,
    } = Arguments::parse_from(["evenhue"].into_iter().chain(arguments.split_whitespace()));
    let extreme = lightest
        .then_some(Extreme::Lightest)
        .or(heaviest.then_some(Extreme::Heaviest));
    GraphFile::parse(
        bytes.as_ref(),
        &options,
        extreme.map_or(Weighing::Unused, Weighing::Needed),
        Bytes(1 << 30),
    )
}

/// The edges in order, as `a-b` or `a>b`, with `:weight` if there are weights.
fn edges(file: &GraphFile) -> String {
    let graph = file.graph.graph();
    let directed = graph.direction() == Direction::Directed;
    let arcs = (0..file.names.len() as u32)
        .flat_map(|from| graph.neighbors(from).iter().map(move |&to| (from, to)));
    let mut edges = Vec::new();
    for (arc, (from, to)) in arcs.enumerate() {
        let (from, to) = (file.names.get(from), file.names.get(to));
        let weight = graph.weights().map_or(String::new(), |weights| {
            format!(":{}", file.weight(weights[arc]))
        });
        if directed || from < to {
            edges.push(format!(
                "{from}{}{to}{weight}",
                if directed { '>' } else { '-' }
            ));
        }
    }
    edges.sort();
    edges.join(" ")
}

#[track_caller]
fn check(bytes: impl AsRef<[u8]>, arguments: &str, expected: &str) -> GraphFile {
    let text = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let file = parse(bytes, arguments).unwrap_or_else(|fault| panic!("{text:?}: {fault:?}"));
    assert_eq!(edges(&file), expected, "{text:?}");
    file
}

#[track_caller]
fn check_note(bytes: impl AsRef<[u8]>, arguments: &str, expected: &str, note: &str) {
    let report = check(bytes, arguments, expected).report(Path::new("file"));
    assert!(report.contains(note), "{report}");
}

#[track_caller]
fn check_fault(bytes: impl AsRef<[u8]>, arguments: &str, line: Option<usize>, cause: &str) {
    match parse(bytes, arguments) {
        Ok(file) => panic!("read as {}: {}", file.format, edges(&file)),
        Err(fault) => assert!(
            fault.line == line && fault.cause.contains(cause),
            "{fault:?}"
        ),
    }
}
