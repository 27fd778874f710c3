//! What the releases stored and printed, as `tests/stored/record.py` recorded it.

use super::*;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored");

/// The records of one kind, of every release that has them.
fn records(name: &str) -> Vec<Value> {
    let read = |release| fs::read_to_string(format!("{FOLDER}/{release}/{name}.jsonl"));
    parse_records(
        &["8af137d", "2c46f43"]
            .into_iter()
            .flat_map(read)
            .collect::<String>(),
    )
}

pub fn parse_records(text: &str) -> Vec<Value> {
    let records = text.lines().map(|line| serde_json::from_str(line).unwrap());
    let records: Vec<Value> = records.collect();
    assert!(!records.is_empty());
    records
}

fn desk() -> Desk {
    let desk = Desk::new();
    for input in fs::read_dir(format!("{FOLDER}/8af137d/inputs")).unwrap() {
        let input = input.unwrap();
        fs::copy(input.path(), desk.0.path().join(input.file_name())).unwrap();
    }
    desk
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap()
}

/// What today asks for the recorded answer, which the release gave unasked.
fn flag(record: &Value) -> &str {
    if record["answer"]["asymptotic"] == true {
        "--asymptotic"
    } else {
        ""
    }
}

fn count(record: &Value) -> String {
    format!("count {} {}", text(&record["job"]), flag(record))
}

/// Later releases may add fields, at any depth.
#[track_caller]
pub fn assert_keeps(now: &Value, then: &Value, place: &str) {
    match then {
        Value::Object(fields) => {
            for (field, value) in fields {
                assert!(now.get(field).is_some(), "{place}: {field} is gone");
                assert_keeps(&now[field], value, &format!("{place}: {field}"));
            }
        }
        Value::Array(items) => {
            assert_eq!(now.as_array().map(Vec::len), Some(items.len()), "{place}");
            for (index, item) in items.iter().enumerate() {
                assert_keeps(&now[index], item, &format!("{place}: {index}"));
            }
        }
        _ => assert_eq!(now, then, "{place}"),
    }
}

/// Values may improve, so only fields and types are compared.
#[track_caller]
fn assert_same_shape(now: &Value, then: &Value, place: &str) {
    match (now, then) {
        (Value::Object(now), Value::Object(then)) => {
            for (field, value) in then {
                assert!(now.contains_key(field), "{place}: {field} is gone");
                assert_same_shape(&now[field], value, &format!("{place}: {field}"));
            }
        }
        (Value::Array(now), Value::Array(then)) => {
            assert_eq!(now.is_empty(), then.is_empty(), "{place}");
            for (now, then) in now.iter().zip(then) {
                assert_same_shape(now, then, place);
            }
        }
        _ => assert_eq!(
            std::mem::discriminant(now),
            std::mem::discriminant(then),
            "{place}"
        ),
    }
}

#[test]
fn unfinished_checkpoints_finish_with_their_answers() {
    let desk = desk();
    for record in records("counts") {
        desk.write("saved", text(&record["checkpoint"]));
        let job = format!("{} --checkpoint saved", count(&record));
        // The second run opens the finished checkpoint that the first one wrote.
        for _ in 0..2 {
            assert_keeps(&desk.json(&job), &record["answer"], &job);
            assert_ne!(desk.read("saved"), text(&record["checkpoint"]));
        }
    }
}

#[test]
fn asymptotic_runs_finish_with_a_true_interval_unless_asked() {
    let desk = desk();
    let mut asymptotic = records("counts");
    asymptotic.retain(|record| record["answer"]["asymptotic"] == true);
    assert!(asymptotic.len() >= 2);
    for record in asymptotic {
        desk.write("saved", text(&record["checkpoint"]));
        let mut jobs = vec![format!("count {} --checkpoint saved", text(&record["job"]))];
        if let Some(parts) = record["parts"].as_array() {
            desk.write("first", text(&parts[0]));
            desk.write("second", text(&parts[1]));
            jobs.push("merge first second".into());
        }
        for job in jobs {
            let answer = desk.json(&job);
            assert_eq!(answer["asymptotic"], false, "{job}");
            assert_holds(&answer, number(&record["truth"]));
        }
    }
}

#[test]
fn parts_merge_with_each_other_and_with_a_resumed_shard() {
    let desk = desk();
    for record in records("counts") {
        let Some(parts) = record["parts"].as_array() else {
            continue;
        };
        let job = count(&record);
        let merge = format!("merge second first {}", flag(&record));
        desk.write("first", text(&parts[0]));
        desk.write("second", text(&parts[1]));
        assert_keeps(&desk.json(&merge), &record["answer"], &job);

        if let Some(checkpoint) = record["shard_checkpoint"].as_str() {
            desk.write("saved", checkpoint);
            let resumed = desk.succeed(&format!("{job} --shard 1/2 --checkpoint saved"));
            desk.write("second", resumed.out);
            assert_keeps(&desk.json(&merge), &record["answer"], &job);
        }
    }
}

#[test]
fn descriptors_give_the_same_members_and_hits_no_looser() {
    let desk = desk();
    for record in records("families") {
        let family = format!("--family {}", text(&record["descriptor"]));
        let members = desk.succeed(&format!("emit {family} --members 1..3")).out;
        assert_eq!(members, text(&record["members"]), "{family}");

        let plan = desk.json(&format!("plan {family}"));
        for field in ["descriptor", "size", "guarantee"] {
            assert_eq!(plan[field], record[field], "{family}");
        }
        let magnitude = |value: &Value| (text(value).len(), text(value).to_owned());
        assert!(magnitude(&plan["low"]) >= magnitude(&record["low"]));
        assert!(magnitude(&plan["high"]) <= magnitude(&record["high"]));
    }
}

#[test]
fn json_fields_keep_their_names_and_types() {
    let desk = desk();
    for record in records("commands") {
        let job = text(&record["job"]);
        assert_same_shape(&desk.json(job), &record["output"], job);
    }
}

#[test]
fn flags_and_their_values_are_still_offered() {
    let desk = desk();
    for record in records("flags") {
        let command = text(&record["command"]);
        let help = desk.succeed(&format!("{command} -h")).out;
        for (flag, values) in record["flags"].as_object().unwrap() {
            let is_its_line = |line: &&str| {
                let mut words = line.split([' ', ',']).filter(|word| !word.is_empty());
                words.next() == Some(flag) || words.next() == Some(flag)
            };
            let line = help.lines().find(is_its_line);
            let line = line.unwrap_or_else(|| panic!("{command} {flag} is gone"));
            for value in values.as_array().unwrap() {
                let mut words = line.split([' ', ',', ']']);
                assert!(words.any(|word| word == value), "{command} {flag} {value}");
            }
        }
    }
}
