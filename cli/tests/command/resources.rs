//! Memory limits, advice and launchers: what keeps a long run honest.

use std::io::{BufRead, BufReader};

use super::*;

fn desk_with_grid(side: u32) -> Desk {
    let (desk, all) = (Desk::new(), 0..side * side);
    let ends = all.flat_map(|v| [(v, v + 1), (v, v + side)]);
    let ends = ends.filter(|&(v, next)| next < side * side && (next > v + 1 || next % side > 0));
    let lines = ends.map(|(v, next)| format!("{v} {next} {}\n", (v * 7 + next * 13) % 100));
    desk.write("grid", lines.collect::<String>());
    desk
}

const COMMANDS: [&str; 9] = [
    "info grid",
    "cut grid",
    "count grid --path 4",
    "count grid --cycle 4 --per-edge",
    "census grid -k 4 --per-vertex",
    "find grid --path 5 --lightest",
    "find grid --path 5 --top 60000",
    "list grid --cycle 4",
    "sample grid --path 6 --copies 30000",
];

#[cfg(target_os = "linux")]
#[test]
fn no_command_aborts_under_any_cap() {
    let (desk, mut statuses) = (desk_with_grid(60), Vec::new());
    let capped = |kibibytes: u32, arguments: &str| {
        let script = format!("ulimit -v {kibibytes} && exec {EVENHUE} {arguments}");
        let output = Command::new("sh")
            .args(["-c", &script])
            .current_dir(&desk.0)
            .output();
        Outcome::from(output.unwrap())
    };
    let mut caps = (4..).map(|mebibytes| mebibytes << 10);
    let least = caps
        .find(|&cap| capped(cap, "--version").status == Some(0))
        .unwrap();
    for arguments in COMMANDS {
        for more in [512, 1536, 4096, 10_240] {
            let Outcome { status, err, .. } = capped(least + more, arguments);
            let is_refused = status == Some(1) && err.contains("memory");
            assert!(
                status == Some(0) || is_refused,
                "{arguments}, {more}: {status:?} {err}"
            );
            statuses.push(status);
        }
    }
    assert!(statuses.contains(&Some(0)) && statuses.contains(&Some(1)));
}

#[test]
fn each_way_out_of_a_memory_limit_works() {
    let (desk, mut followed) = (desk_with_grid(60), 0);
    let others = [
        "count grid --path 6 --colorings 2 --colors 12",
        "count grid --path 5 --per-edge --induced",
    ];
    for arguments in COMMANDS[2..].iter().chain(&others) {
        let err = desk.run(&format!("{arguments} --memory 1M")).err;
        let Some((_, advice)) = err.lines().find_map(|line| line.split_once("; pass ")) else {
            continue;
        };
        for way in advice.split(", or ").filter(|way| way.starts_with("--")) {
            let (flag, limited) = (
                way.split(' ').next().unwrap(),
                format!("{arguments} --memory 1M"),
            );
            let words: Vec<_> = limited.split(' ').collect();
            let replaced = |at: usize| words[at] == flag || words[at.max(1) - 1] == flag;
            let kept = (0..words.len())
                .filter(|&at| !replaced(at))
                .map(|at| words[at]);
            desk.succeed(&format!("{} {way}", kept.collect::<Vec<_>>().join(" ")));
            followed += 1;
        }
    }
    assert!(followed >= 6, "{followed}");
}

#[test]
fn a_range_prints_each_row_when_it_is_done() {
    let desk = Desk::new();
    desk.write_clique(40);
    let mut command =
        desk.command("count clique --cycle 3..=12 --method search --force --format tsv");
    let mut child = command
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let row = BufReader::new(child.stdout.as_mut().unwrap())
        .lines()
        .nth(1);
    let is_running = child.try_wait().unwrap().is_none();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(row.unwrap().unwrap().starts_with("3\t9880\t") && is_running);
}

#[test]
fn processes_of_one_launch_that_cannot_join_say_so() {
    let desk = Desk::new();
    for (tasks, shard, is_noted) in [
        ("2", "", true),
        ("1", "", false),
        ("2", "--shard 0/2", false),
    ] {
        let mut command = desk.command(&format!("count karate --path 3 {shard}"));
        let outcome = Outcome::from(command.env("SLURM_STEP_NUM_TASKS", tasks).output().unwrap());
        assert_eq!(
            outcome.err.contains("every rank does all the work"),
            is_noted
        );
    }
}

#[cfg(unix)]
#[test]
fn a_checkpoint_keeps_its_mode_and_a_link_to_it() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let (desk, job) = (Desk::new(), "count karate --path 4 --checkpoint link");
    symlink("saved", desk.path("link")).unwrap();
    desk.succeed(job);
    fs::set_permissions(desk.path("saved"), PermissionsExt::from_mode(0o600)).unwrap();
    assert!(desk.succeed(job).err.contains("resuming"));
    assert!(desk.path("link").is_symlink());
    assert_eq!(
        desk.path("saved").metadata().unwrap().permissions().mode() & 0o777,
        0o600
    );
}
