//! Real ranks, under MPICH's launcher on this machine. `.ci/mpi` runs these.

use super::*;

/// Starts a rank for each list of arguments.
fn launch(desk: &Desk, ranks: &[&str]) -> Outcome {
    let mut launcher = Command::new("mpiexec.mpich");
    launcher
        .args(["-hosts", "localhost"])
        .env("MPIEXEC_TIMEOUT", "120");
    for (rank, arguments) in ranks.iter().enumerate() {
        launcher
            .args((rank > 0).then_some(":"))
            .args(["-n", "1", EVENHUE])
            .args(arguments.split_whitespace());
    }
    launcher
        .current_dir(&desk.0)
        .stdin(Stdio::null())
        .output()
        .expect("mpiexec.mpich comes with MPICH")
        .into()
}

#[test]
fn ranks_give_the_answer_of_one_process() {
    let desk = Desk::new();
    for (ranks, job) in [
        (2, "--path 5 --guarantee proven"),
        (2, "--path 5..8 --guarantee sampled"),
        (2, "--cycle 4 --guarantee proven --per-vertex"),
        (2, "--path 4 --lightest"),
        (2, "--path 6 --colorings 99 --shard 1/2"),
        (3, "--cycle 7"),
    ] {
        let job = format!("count karate {job} --json");
        let outcome = launch(&desk, &vec![&*job; ranks]);
        assert_eq!(
            (outcome.status, &outcome.out),
            (Some(0), &desk.succeed(&job).out),
            "{}",
            outcome.err
        );
        assert_eq!(
            outcome.err.matches("34 vertices").count(),
            1,
            "{}",
            outcome.err
        );
    }
}

#[test]
fn a_checkpoint_does_not_depend_on_the_ranks() {
    let desk = Desk::new();
    let job = "count karate --path 5 --guarantee proven --checkpoint saved";
    let together = launch(&desk, &[job; 2]);
    let alone = desk.succeed(job);
    assert!(alone.err.contains("resuming"), "{}", alone.err);
    assert_eq!(together.out, alone.out);
}

#[test]
fn a_failure_on_any_rank_ends_them_all() {
    let desk = Desk::new();
    let (good, absent, other) = (
        "count karate --path 4",
        "count absent --path 4",
        "count karate --path 5",
    );
    for (ranks, cause) in [
        ([good, absent], "rank 1: absent"),
        ([absent, good], "error: absent"),
        ([good, other], "other arguments"),
    ] {
        let outcome = launch(&desk, &ranks);
        assert_eq!(
            (outcome.status, &*outcome.out),
            (Some(1), ""),
            "{}",
            outcome.err
        );
        assert!(outcome.err.contains(cause), "{}", outcome.err);
    }
}

/// Each rank's reply holds a number for every vertex, so it takes several pieces.
#[test]
fn a_long_reply_arrives_whole() {
    let desk = Desk::new();
    let line: String = (0..300_000).map(|v| format!("{v} {}\n", v + 1)).collect();
    desk.write("line", line);
    let job = "count line --path 2 --guarantee exact --per-vertex";
    assert!(launch(&desk, &[job; 2]).out == desk.succeed(job).out);
}

/// The refusal of a count that cannot fit states the limit.
#[test]
fn each_rank_has_its_own_address_space() {
    let desk = Desk::new();
    let line: String = (0..50_000)
        .map(|v| format!("{v} {}\n{v} {}\n", v + 1, v + 2))
        .collect();
    desk.write("band", line);
    desk.write(
        "spider",
        (1..16)
            .map(|v| format!("{} {v}\n", v / 2))
            .collect::<String>(),
    );
    let job = "count band --pattern spider --colorings 9 --colors 16";
    let script = format!("ulimit -v 524288; exec \"$0\" {job}");
    let outcome: Outcome = Command::new("mpiexec.mpich")
        .args([
            "-hosts",
            "localhost",
            "-n",
            "2",
            "sh",
            "-c",
            &script,
            EVENHUE,
        ])
        .current_dir(&desk.0)
        .stdin(Stdio::null())
        .output()
        .unwrap()
        .into();
    assert!(
        outcome.err.contains("the limit is 384 MiB"),
        "{}",
        outcome.err
    );
}
