use std::thread::sleep;
use std::time::Duration;

use super::*;

/// Kills `job` at random moments after it saves, until a run ends by itself or `kills` are used.
fn kill_repeatedly(desk: &Desk, job: &str, kills: usize, random: &mut fastrand::Rng) {
    for _ in 0..kills {
        let saved = || fs::read(desk.path("saved")).ok();
        let before = saved();
        let mut run = desk
            .command(job)
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        while saved() == before && run.try_wait().unwrap().is_none() {
            sleep(Duration::from_millis(1));
        }
        sleep(Duration::from_micros(random.u64(..20_000)));
        run.kill().unwrap();
        if run.wait().unwrap().success() {
            return;
        }
    }
}

#[test]
fn a_run_that_is_killed_resumes_to_the_same_answer() {
    let mut random = fastrand::Rng::with_seed(7);
    for job in [
        "--path 5 --guarantee proven --epsilon 0.1",
        "--path 7..9 --guarantee sampled --epsilon 0.01",
        "--cycle 5 --per-vertex --colorings 30000",
        "--path 11 --guarantee exact",
    ] {
        let desk = Desk::new();
        let job = format!("count karate {job} --json");
        let checkpointed = format!("{job} --checkpoint saved");
        kill_repeatedly(
            &desk,
            &format!("{checkpointed} --threads 1"),
            6,
            &mut random,
        );
        let resumed = desk.succeed(&format!("{checkpointed} --threads 2"));
        assert!(
            resumed.err.contains("resuming after") && !resumed.err.contains("after 0 "),
            "{}",
            resumed.err
        );
        assert_eq!(resumed.out, desk.succeed(&job).out);
    }
}

#[test]
fn a_list_or_a_sample_that_is_killed_resumes_to_the_same_copies() {
    let mut random = fastrand::Rng::with_seed(8);
    for (job, output) in [
        ("list karate --path 7", "--output copies"),
        (
            "list karate --path 7 --through 33 --json",
            "--output copies",
        ),
        (
            "list karate --cycle 11 --format tsv --shard 0/2 --limit 20000",
            "--output copies",
        ),
        ("sample karate --path 12 --copies 3000", ""),
        (
            "sample karate --cycle 16 --copies 50 --json --shard 1/2",
            "",
        ),
    ] {
        let desk = Desk::new();
        let checkpointed = format!("{job} {output} --checkpoint saved");
        kill_repeatedly(
            &desk,
            &format!("{checkpointed} --threads 1"),
            6,
            &mut random,
        );
        let whole = desk.succeed(job).out;
        // The second run starts from a finished checkpoint.
        for _ in 0..2 {
            let resumed = desk.succeed(&format!("{checkpointed} --threads 2"));
            assert!(resumed.err.contains("resuming after"), "{}", resumed.err);
            let copies = fs::read_to_string(desk.path("copies")).unwrap_or(resumed.out);
            assert!(copies == whole && whole.len() > 1000, "{job}");
        }
    }
}

#[test]
fn a_list_replaces_no_file_that_its_run_needs_or_does_not_know() {
    let desk = Desk::new();
    let job = "list karate --cycle 5 --checkpoint saved";
    desk.refuse(job, 2, "needs --output");
    desk.refuse(
        &format!("{job} --output ./karate"),
        2,
        "would replace karate",
    );
    desk.refuse(&format!("{job} --output -"), 2, "needs --output");
    if cfg!(unix) {
        fs::hard_link(desk.path("karate"), desk.path("link")).unwrap();
        desk.refuse(&format!("{job} --output link"), 2, "would replace karate");
        let mut piped = desk.command("list - --cycle 5 --output karate");
        let piped = piped.stdin(fs::File::open(desk.path("karate")).unwrap());
        assert_eq!(piped.output().unwrap().status.code(), Some(2));
    }
    desk.refuse(&format!("{job} --output ./saved"), 2, "would replace saved");
    desk.refuse(&format!("{job} --output ."), 2, "no regular file");
    desk.refuse(
        "list karate --cycle 5 --output absent/copies",
        1,
        "cannot write",
    );

    let job = format!("{job} --output copies");
    desk.succeed(&job);
    let (copies, saved) = (desk.read("copies"), desk.read("saved"));
    for other in ["--induced", "--through 0", "--json", "--limit 9"] {
        desk.refuse(&format!("{job} {other}"), 1, "other arguments");
    }
    desk.refuse(
        "sample karate --cycle 5 --copies 9 --checkpoint saved",
        1,
        "no evenhue sample checkpoint",
    );
    assert_eq!(desk.read("copies"), copies);
    for other in [&copies[..copies.len() - 1], &copies.replace('1', "2")] {
        desk.write("copies", other);
        desk.refuse(&job, 1, "does not hold the 374 copies");
        assert_eq!([desk.read("copies"), desk.read("saved")], [other, &saved]);
    }
}

#[test]
fn a_foreign_or_damaged_checkpoint_is_left_untouched() {
    let desk = Desk::new();
    let job = "count karate --path 4 --guarantee proven --checkpoint saved";
    desk.succeed(job);
    let saved = desk.read("saved");
    desk.write("other", desk.read("karate") + "5 33 1\n");
    for (text, job, cause) in [
        (
            saved.clone(),
            job.replace("karate", "other"),
            "another graph",
        ),
        (
            saved.clone(),
            job.replace("path", "cycle"),
            "other arguments",
        ),
        (
            saved.clone(),
            format!("{job} --epsilon 0.2"),
            "other arguments",
        ),
        (saved.clone(), format!("{job} --shard 1/2"), "shard 0/1"),
        (saved[..saved.len() - 9].into(), job.into(), "damaged"),
        (
            saved.replace("\"tally\":\"1 ", "\"tally\":\"1 1"),
            job.into(),
            "checksum",
        ),
        (
            saved.replace("\"version\":1", "\"version\":2"),
            job.into(),
            "version 2",
        ),
        (desk.read("karate"), job.into(), "no evenhue checkpoint"),
        (String::new(), job.into(), "damaged"),
    ] {
        desk.write("saved", &text);
        desk.refuse(&job, 1, cause);
        assert_eq!(desk.read("saved"), text);
    }
}

#[test]
fn a_checkpoint_that_cannot_be_written_stops_the_run_at_once() {
    let desk = Desk::new();
    desk.refuse(
        "count karate --path 4 --checkpoint absent/saved",
        1,
        "cannot write the checkpoint",
    );
    desk.refuse("count karate --path 4 --checkpoint .", 1, "no regular file");
}

/// A limit on the size of files stands in for a full disk.
#[test]
#[cfg(unix)]
fn a_full_disk_keeps_the_last_checkpoint() {
    let desk = Desk::new();
    let job = "count karate --path 5 --guarantee proven --checkpoint saved";
    kill_repeatedly(&desk, job, 1, &mut fastrand::Rng::with_seed(1));
    let (saved, files) = (desk.read("saved"), fs::read_dir(&desk.0).unwrap().count());
    let script = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {job}");
    let full = Outcome::from(
        Command::new("sh")
            .args(["-c", &script, EVENHUE])
            .current_dir(&desk.0)
            .output()
            .unwrap(),
    );
    assert!(
        full.err.contains("cannot write the checkpoint"),
        "{}",
        full.err
    );
    assert_eq!(
        (desk.read("saved"), fs::read_dir(&desk.0).unwrap().count()),
        (saved, files)
    );
    assert_eq!(full.out, desk.succeed(job).out);
}

/// Some forms read the weights, and text does not.
#[test]
fn the_form_of_the_answer_may_change_when_a_run_resumes() {
    for job in [
        "count karate --cycle 5 --per-edge",
        "census karate -k 4 --per-vertex",
        "sample karate --path 5 --copies 20",
    ] {
        let desk = Desk::new();
        for form in ["text", "json", "tsv", "text"] {
            let job = format!("{job} --format {form}");
            let resumed = desk.succeed(&format!("{job} --checkpoint saved"));
            assert_eq!(resumed.out, desk.succeed(&job).out, "{job}");
        }
    }
}
