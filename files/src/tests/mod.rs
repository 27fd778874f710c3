//! The readers, on files small enough to read here.

mod advice;
mod binary;
mod columns;
mod containers;
mod evidence;
mod exports;
mod faults;
mod formats;
mod fuzz;
mod round_trip;
mod specifications;
mod tables;
mod weights;

use evenhue_graph::{Direction, Extreme};

use crate::error::Parsed;
use crate::*;

/// Takes options as the command spells them.
fn parse(bytes: impl AsRef<[u8]>, arguments: &str) -> Parsed<LoadedGraph> {
    let mut options = ReadOptions {
        memory: Some(Bytes(1 << 30)),
        ..ReadOptions::default()
    };
    let mut words = arguments.split_whitespace();
    while let Some(flag) = words.next() {
        let mut value = || words.next().unwrap();
        match flag {
            "--directed" => options.direction = Some(Direction::Directed),
            "--undirected" => options.direction = Some(Direction::Undirected),
            "--header" | "--no-header" => options.header = Some(flag == "--header"),
            "--lightest" => options.weighing = Weighing::Needed(Extreme::Lightest),
            "--heaviest" => options.weighing = Weighing::Needed(Extreme::Heaviest),
            "--input-format" => options.format = Some(value().parse().unwrap()),
            "--encoding" => options.encoding = Some(value().parse().unwrap()),
            "--round-weights" => options.round_weights = Some(value().parse().unwrap()),
            "--part" => options.part = Some(value().into()),
            "--no-comments" => options.comments = Some(false),
            "--two-mode" | "--one-mode" => options.two_mode = Some(flag == "--two-mode"),
            "--missing" => {
                options.missing = Some(if value() == "skip" {
                    Missing::Skip
                } else {
                    Missing::Keep
                })
            }
            "--weight" => options.weight = Some(value().into()),
            "--columns" => {
                options.columns = value().split_once(',').map(|(a, b)| [a.into(), b.into()])
            }
            "--decimal-mark" => {
                options.decimal_mark = Some(match value() {
                    "point" => DecimalMark::Point,
                    _ => DecimalMark::Comma,
                })
            }
            "--repeats" => {
                options.repeats = Some(match value() {
                    "least" => Repeats::Least,
                    "sum" => Repeats::Sum,
                    _ => Repeats::Greatest,
                })
            }
            _ => panic!("unknown option {flag}"),
        }
    }
    let loaded = LoadedGraph::from_reader(bytes.as_ref(), &options);
    let messages = match &loaded {
        Ok(file) => file.note_messages().to_vec(),
        Err(error) => vec![error.message()],
    };
    for words in messages.iter().map(|it| it.spelled(&|_| String::new())) {
        let is_flag = |word: &str| word.starts_with("--") && word.contains(char::is_alphabetic);
        assert!(
            !words.split(' ').any(is_flag),
            "a flag is spelled in {words}"
        );
    }
    loaded
}

/// The edges in order, as `a-b` or `a>b`, with `:weight` if there are weights.
fn edges(file: &LoadedGraph) -> String {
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
fn check(bytes: impl AsRef<[u8]>, arguments: &str, expected: &str) -> LoadedGraph {
    let text = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let file = parse(bytes, arguments).unwrap_or_else(|fault| panic!("{text:?}: {fault:?}"));
    assert_eq!(edges(&file), expected, "{text:?}");
    file
}

#[track_caller]
fn check_note(bytes: impl AsRef<[u8]>, arguments: &str, expected: &str, note: &str) {
    let report = check(bytes, arguments, expected).report("file");
    assert!(report.contains(note), "{report}");
}

#[track_caller]
fn check_fault(bytes: impl AsRef<[u8]>, arguments: &str, line: Option<usize>, cause: &str) {
    match parse(&bytes, arguments) {
        Ok(file) => panic!("read as {:?}: {}", file.format, edges(&file)),
        Err(fault) => assert!(
            fault.line == line && fault.cause().contains(cause),
            "{:?}: {fault:?}",
            String::from_utf8_lossy(bytes.as_ref())
        ),
    }
}
