//! Seeded mutations of the samples. `EVENHUE_FUZZ_ROUNDS` makes the run longer.

use std::panic::catch_unwind;

use evenhue_graph::Graph;

use super::formats::SAMPLES;
use super::*;

const PIECES: [&str; 52] = [
    "(",
    ")",
    "}",
    ":",
    "'",
    "\\",
    "->",
    "=",
    "NA",
    "~",
    "!",
    "null",
    "\n",
    "\r",
    "\t",
    " ",
    "\"",
    "\"\"",
    ",",
    ";",
    "#",
    "%",
    "*",
    "[",
    "]",
    "<",
    ">",
    "/>",
    "&",
    "{",
    "0",
    "1",
    "-",
    ".",
    "e",
    "é",
    "\u{a0}",
    "\u{feff}",
    "\u{1b}",
    "\u{b}",
    "4294967295",
    "4294967296",
    "18446744073709551615",
    "1e-32768",
    "1e32767",
    "99999999999999999999999999999999999999",
    "sep=;\n",
    "*Matrix\n",
    "array",
    "source",
    " 111 ",
    "\u{2212}",
];

pub fn mutate(bytes: &mut Vec<u8>, random: &mut fastrand::Rng) {
    let start = random.usize(..=bytes.len());
    let end = (start + random.usize(..6)).min(bytes.len());
    let other = SAMPLES[random.usize(..SAMPLES.len())].1.as_bytes();
    match random.u8(..8) {
        0 => bytes.truncate(start),
        1 => drop(bytes.drain(start..end)),
        2 => bytes.insert(start, random.u8(..)),
        3 => drop(
            bytes.splice(
                start..start,
                other[random.usize(..other.len())..]
                    .iter()
                    .copied()
                    .take(20),
            ),
        ),
        4 => drop(bytes.splice(start..end.min(start + 1), [random.u8(b'0'..=b'9')])),
        5 => drop(bytes.splice(start..end, PIECES[random.usize(..PIECES.len())].bytes())),
        _ => drop(bytes.splice(start..start, PIECES[random.usize(..PIECES.len())].bytes())),
    }
}

/// Whatever the bytes, the result is a valid graph or a short, printable fault on a real line.
pub fn check_any(bytes: &[u8], options: &ReadOptions, weighing: Weighing) {
    let options = ReadOptions {
        weighing,
        memory: Some(Bytes(1 << 30)),
        ..options.clone()
    };
    let message = match LoadedGraph::from_reader(bytes, &options) {
        Ok(file) => {
            let graph = file.graph.graph();
            assert_eq!(
                Graph::new(graph.offsets(), graph.targets(), graph.direction())
                    .unwrap()
                    .vertex_count(),
                file.names.len()
            );
            assert_eq!(file.names.index().len(), file.names.len());
            file.notes.concat()
        }
        Err(fault) => {
            let lines = 1 + bytes.iter().filter(|byte| b"\r\n".contains(byte)).count();
            assert!(
                fault.line.is_none_or(|line| (1..=lines).contains(&line)),
                "{fault:?}"
            );
            fault.cause().into()
        }
    };
    assert!(
        message.len() < 2000 && !message.contains(char::is_control),
        "{message:?}"
    );
}

pub fn rounds() -> u64 {
    std::env::var("EVENHUE_FUZZ_ROUNDS").map_or(3_000, |rounds| rounds.parse().unwrap())
}

#[test]
fn mutated_files_never_panic() {
    for seed in 0..rounds() {
        let mut random = fastrand::Rng::with_seed(seed);
        let (format, text, ..) = SAMPLES[random.usize(..SAMPLES.len())];
        let mut bytes = Vec::from(text);
        for _ in 0..random.u8(1..5) {
            mutate(&mut bytes, &mut random);
        }
        let any_format = random.choice(Format::all().collect::<Vec<_>>()).unwrap();
        let options = ReadOptions {
            format: random
                .choice([None, None, format.parse().ok(), Some(any_format)])
                .unwrap(),
            direction: random.bool().then_some(Direction::Directed),
            header: (random.u8(..8) == 0).then(|| random.bool()),
            columns: (random.u8(..8) == 0).then(|| ["3".into(), "1".into()]),
            decimal_mark: random
                .choice([None, None, Some(options::DecimalMark::Comma)])
                .unwrap(),
            round_weights: random.bool().then(|| random.u8(..)),
            two_mode: random
                .choice([None, None, None, Some(false), Some(true)])
                .unwrap(),
            comments: (random.u8(..8) == 0).then_some(false),
            repeats: random.bool().then_some(Repeats::Sum),
            ..ReadOptions::default()
        };
        let weighing = random
            .choice([
                Weighing::Unused,
                Weighing::IfAny,
                Weighing::Needed(Extreme::Lightest),
            ])
            .unwrap();
        let outcome = catch_unwind(|| check_any(&bytes, &options, weighing));
        assert!(outcome.is_ok(), "seed {seed}: {}", bytes.escape_ascii());
    }
}
