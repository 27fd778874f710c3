//! Wrong usage exits 2, a bad file exits 1, and both say why.

use super::*;

#[test]
fn wrong_usage_is_named() {
    let desk = Desk::new();
    for (arguments, cause) in [
        ("count karate", "--path"),
        ("count karate --path 0", "from 1 to 16"),
        ("count karate --path 17", "from 1 to 16"),
        ("count karate --path 5..5", "range"),
        ("count karate --path 3 --cycle 3", "cannot be used with"),
        ("count karate --cycle 2", "--directed"),
        ("count karate --path 3 --epsilon 0", "above 0"),
        ("count karate --path 3 --epsilon -1", "above 0"),
        ("count karate --path 3 --epsilon NaN", "above 0"),
        ("count karate --path 3 --confidence 1", "between 0 and 1"),
        ("count karate --path 3 --colorings 0", "--colorings"),
        (
            "count karate --path 3 --colorings 9 --guarantee proven",
            "sampled",
        ),
        ("count karate --path 5 --colors 4", "4 colors"),
        ("count karate --path 3 --threads 0", "--threads"),
        ("count karate --path 3 --shard 2/2", "0 to N - 1"),
        ("count karate --path 3 --memory lots", "512M"),
        (
            "count karate --path 3 --lightest --heaviest",
            "cannot be used with",
        ),
        ("count karate --path 3..6 --per-vertex", "one size"),
        ("count karate --path 2 --pattern-labels a,b", "--labels"),
        ("count karate --path 3 --input-format xls", "matrix-market"),
        ("count - --pattern -", "standard input"),
        ("find karate --path 3 --from 99", "no vertex \"99\""),
        ("find karate --cycle 3 --from 0", "path"),
        ("find karate --path 3 --top 0", "--top"),
        ("merge", "PART"),
    ] {
        desk.refuse(arguments, 2, cause);
    }
}

#[test]
fn bad_files_are_named() {
    let desk = Desk::new();
    desk.write("short", "a b\nb c\nc\n");
    desk.write("plain", "a b\nb c\n");
    desk.write("loop", "a b\nb b\n");
    desk.write("arcs", "% asym\n1 2\n");
    for (arguments, cause) in [
        ("count absent --path 3", "absent: cannot open"),
        ("cut .", "reading failed"),
        ("count short --path 3", "short, line 3"),
        ("count karate --pattern short", "short, line 3"),
        ("find plain --path 2 --lightest", "no weights"),
        ("count karate --pattern loop", "has a loop"),
        ("count karate --pattern karate", "34 vertices"),
        ("count karate --pattern arcs", "--directed"),
    ] {
        desk.refuse(arguments, 1, cause);
    }
}

#[test]
fn every_example_on_the_sample_graph_runs() {
    let desk = Desk::new();
    for command in ["count", "find", "list", "sample", "cut", "merge"] {
        let help = desk.succeed(&format!("{command} --help")).out;
        let examples = help
            .lines()
            .filter_map(|line| line.strip_prefix("  evenhue "));
        let examples: Vec<_> = examples
            .filter(|line| line.contains("data/karate.edges") || line.starts_with("merge"))
            .collect();
        assert!(!examples.is_empty(), "{help}");
        for example in examples {
            let (arguments, output) = example.split_once(" > ").unwrap_or((example, "output"));
            desk.write(
                output,
                desk.succeed(&arguments.replace("data/karate.edges", "karate"))
                    .out,
            );
        }
    }
}

#[test]
fn shells_get_completions() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(
            Desk::new()
                .succeed(&format!("completions {shell}"))
                .out
                .contains("checkpoint")
        );
    }
}

#[test]
fn a_closed_pipe_is_quiet() {
    // The list would never end.
    for job in ["find karate --path 5 --top 9000", "list clique --path 12"] {
        let desk = Desk::new();
        desk.write_clique(40);
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let outcome = Outcome::from(desk.command(job).stdout(writer).output().unwrap());
        assert_eq!(
            (outcome.status, outcome.err.contains("error")),
            (Some(0), false),
            "{}",
            outcome.err
        );
        assert_eq!(outcome.err.contains("enormous"), job.starts_with("list"));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_fails() {
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    let outcome = Outcome::from(
        Desk::new()
            .command("cut karate")
            .stdout(full)
            .output()
            .unwrap(),
    );
    assert_eq!(
        (outcome.status, outcome.err.contains("cannot write")),
        (Some(1), true),
        "{}",
        outcome.err
    );
}
