//! What earlier releases stored. The files in `tests/stored` are never changed, only added to.

use xxhash_rust::xxh3::xxh3_128;

use super::release::{assert_keeps, parse_records, text};
use super::*;

fn stored(name: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");
    fs::read_to_string(format!("{folder}/{name}")).unwrap()
}

/// Later releases may add fields beside these.
#[track_caller]
fn assert_keeps_file(answer: &Value, name: &str) {
    let pinned: Value = serde_json::from_str(&stored(name)).unwrap();
    for (field, value) in pinned.as_object().unwrap() {
        assert_eq!(answer[field], *value, "{name}: {field}");
    }
}

/// The runs of `1/runs.txt` that have `field`, as `tests/stored/record.py` recorded them.
fn runs_with(field: &str) -> Vec<Value> {
    let mut runs = parse_records(&stored("1/runs.jsonl"));
    runs.retain(|run| !run[field].is_null());
    assert!(!runs.is_empty());
    runs
}

#[test]
fn half_done_checkpoints_of_version_1_resume() {
    for (name, job) in [
        ("proven", "--path 5 --guarantee proven --epsilon 0.1"),
        ("sampled", "--path 7 --guarantee sampled --epsilon 0.01"),
        ("exact", "--path 11 --guarantee exact"),
        ("heaviest", "--path 5 --heaviest --guarantee universal"),
    ] {
        let desk = Desk::new();
        desk.write("saved", stored(&format!("1/{name}.checkpoint")));
        let answer = desk.json(&format!("count karate {job} --checkpoint saved"));
        assert_keeps_file(&answer, &format!("1/{name}.json"));
        assert_ne!(desk.read("saved"), stored(&format!("1/{name}.checkpoint")));
    }
}

/// They are the shards of `count karate --cycle 3 --per-vertex --guarantee proven`.
#[test]
fn parts_of_version_1_merge() {
    let desk = Desk::new();
    for part in ["part-0.json", "part-1.json"] {
        desk.write(part, stored(&format!("1/{part}")));
    }
    assert_keeps_file(&desk.json("merge part-0.json part-1.json"), "1/merged.json");
}

#[test]
fn checkpoints_of_every_method_a_census_and_a_sample_resume() {
    let desk = Desk::new();
    for run in runs_with("answer") {
        desk.write("saved", text(&run["checkpoint"]));
        let job = format!("{} --checkpoint saved", text(&run["job"]));
        assert_keeps(&desk.json(&job), &run["answer"], &job);
        assert_ne!(desk.read("saved"), text(&run["checkpoint"]), "{job}");

        desk.write("saved", text(&run["finished"]));
        assert_keeps(&desk.json(&job), &run["answer"], &job);
    }
}

#[test]
fn parts_of_every_method_and_of_a_census_merge() {
    let desk = Desk::new();
    for run in runs_with("parts") {
        let job = text(&run["job"]);
        desk.write("first", text(&run["parts"][0]));
        desk.write("second", text(&run["parts"][1]));
        assert_keeps(&desk.json("merge first second"), &run["answer"], job);
    }
}

/// The list is too long to keep, so it is made anew. The checkpoint's hash ties it to the old one.
#[test]
fn lists_resume_from_their_checkpoints() {
    let desk = Desk::new();
    for run in runs_with("bytes") {
        let job = text(&run["job"]);
        desk.succeed(job);
        let list = desk.read("list");
        assert_eq!(run["bytes"], list.len(), "{job}");

        let checkpoint: Value = serde_json::from_str(text(&run["checkpoint"])).unwrap();
        let written = checkpoint["body"]["bytes"].as_u64().unwrap() as usize;
        assert!(0 < written && written < list.len(), "{job}");
        desk.write("list", &list[..written]);
        desk.write("saved", text(&run["checkpoint"]));
        desk.succeed(&format!("{job} --checkpoint saved"));
        assert!(desk.read("list") == list, "{job}");
    }
}

/// Gives the checkpoint `saved` the plan and the totals of the checkpoint `half`.
fn graft_half_onto_saved(desk: &Desk) {
    let read = |name| serde_json::from_str::<Value>(&desk.read(name)).unwrap();
    let mut saved = read("saved");
    for field in ["methods", "totals"] {
        saved["body"][field] = read("half")["body"][field].take();
    }
    let checksum = xxh3_128(saved["body"].to_string().as_bytes());
    saved["checksum"] = format!("{checksum:032x}").into();
    desk.write("saved", saved.to_string());
}

/// Walk bounds, forced on a thin graph, stand in for a forecast that was wrong.
#[test]
fn a_checkpoint_follows_a_change_of_course() {
    let desk = Desk::new();
    let job = "count karate --path 9 --guarantee proven --epsilon 0.01 --checkpoint saved";
    desk.succeed(job);
    desk.succeed("count karate --path 9 --method walk-bounds --shard 0/2 --checkpoint half");
    graft_half_onto_saved(&desk);

    let (changed, again) = (desk.succeed(job), desk.succeed(job));
    assert!(changed.err.contains("takes over"), "{}", changed.err);
    assert!(!again.err.contains("takes over"), "{}", again.err);
    assert!(changed.out.contains(": 1643409\n") && again.out == changed.out);
}

/// Other arguments stand in for the other planner.
#[test]
fn a_checkpoint_keeps_the_method_that_it_began_with() {
    let job = "count karate --path 5 --guarantee proven";
    for (then, now) in [
        (format!("{job} --colors 5"), format!("{job} --colors 7")),
        (job.into(), "count karate --path 5".into()),
        ("count karate --path 5".into(), job.into()),
    ] {
        let desk = Desk::new();
        desk.json(&format!("{then} --shard 0/2 --checkpoint half"));
        let fresh = desk.json(&format!("{now} --checkpoint saved"));
        graft_half_onto_saved(&desk);

        let resumed = desk.json(&format!("{now} --checkpoint saved"));
        assert!(resumed == desk.json(&then) && resumed != fresh, "{now}");
    }
}
