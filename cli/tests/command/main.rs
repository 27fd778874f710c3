//! The command, as users run it.

mod arguments;
mod census;
mod checkpoints;
mod conditions;
mod copies;
mod counting;
mod families;
mod files;
mod finding;
#[cfg(unix)]
mod manual;
mod methods;
mod motifs;
#[cfg(feature = "mpi")]
mod mpi;
mod random_matches;
mod real_graphs;
mod release;
mod resources;
mod shards;
mod sizes;
mod stored;
mod tables;

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

use serde_json::Value;

const EVENHUE: &str = env!("CARGO_BIN_EXE_evenhue");

/// A folder to run the command in. It starts with the karate club, in the file `karate`.
struct Desk(tempfile::TempDir);

struct Outcome {
    status: Option<i32>,
    out: String,
    err: String,
}

impl From<Output> for Outcome {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            out: text(output.stdout),
            err: text(output.stderr),
        }
    }
}

impl Desk {
    fn new() -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        desk.write(
            "karate",
            fs::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../data/karate.edges")).unwrap(),
        );
        desk
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Writes a complete graph to the file `clique`.
    fn write_clique(&self, vertices: u32) {
        let edges =
            (0..vertices).flat_map(|high| (0..high).map(move |low| format!("{low} {high}\n")));
        self.write("clique", edges.collect::<String>());
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(EVENHUE);
        command
            .args(arguments.split_whitespace())
            .current_dir(&self.0)
            .stdin(Stdio::null());
        command
    }

    fn run(&self, arguments: &str) -> Outcome {
        self.command(arguments).output().unwrap().into()
    }

    #[track_caller]
    fn succeed(&self, arguments: &str) -> Outcome {
        let outcome = self.run(arguments);
        assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.err);
        outcome
    }

    #[track_caller]
    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.succeed(&format!("{arguments} --json")).out).unwrap()
    }

    /// Expects `status`, a message that holds `cause`, and no result.
    #[track_caller]
    fn refuse(&self, arguments: &str, status: i32, cause: &str) -> String {
        let outcome = self.run(arguments);
        assert_eq!(
            (outcome.status, &*outcome.out),
            (Some(status), ""),
            "{arguments}: {}",
            outcome.err
        );
        assert!(outcome.err.contains(cause), "{arguments}: {}", outcome.err);
        outcome.err
    }
}

#[track_caller]
fn number(value: &Value) -> u128 {
    value.as_str().unwrap().parse().unwrap()
}

#[track_caller]
fn assert_holds(answer: &Value, truth: u128) {
    assert!(
        (number(&answer["low"])..=number(&answer["high"])).contains(&truth),
        "{truth} is outside {answer}"
    );
}
