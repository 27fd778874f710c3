//! What earlier releases stored. The files in `tests/stored` are never changed, only added to.

use xxhash_rust::xxh3::xxh3_128;

use super::*;

fn stored(name: &str) -> String {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");
    fs::read_to_string(format!("{folder}/{name}")).unwrap()
}

/// Later releases may add fields.
#[track_caller]
fn assert_keeps(answer: &Value, name: &str) {
    let pinned: Value = serde_json::from_str(&stored(name)).unwrap();
    for (field, value) in pinned.as_object().unwrap() {
        assert_eq!(answer[field], *value, "{name}: {field}");
    }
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
        assert_keeps(&answer, &format!("1/{name}.json"));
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
    assert_keeps(&desk.json("merge part-0.json part-1.json"), "1/merged.json");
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
