use super::*;

fn write_parts(desk: &Desk, job: &str, count: usize) {
    for index in 0..count {
        desk.write(
            &format!("part-{index}"),
            desk.succeed(&format!("{job} --shard {index}/{count} --json"))
                .out,
        );
    }
}

#[test]
fn merged_shards_give_the_whole_answer() {
    let desk = Desk::new();
    for job in [
        "--path 4 --guarantee proven",
        "--cycle 4 --guarantee universal",
        "--path 6 --colorings 100",
        "--path 3..7",
        "--path 4 --lightest",
        "--cycle 4 --heaviest --guarantee proven",
        "--cycle 3 --per-vertex --guarantee proven",
        "--cycle 5 --per-vertex",
    ] {
        let job = format!("count karate {job}");
        write_parts(&desk, &job, 3);
        assert!(!desk.read("part-0").contains("guarantee"));
        for form in ["", "--json"] {
            assert_eq!(
                desk.succeed(&format!("merge part-2 part-0 part-1 {form}"))
                    .out,
                desk.succeed(&format!("{job} {form}")).out
            );
        }
    }
}

#[test]
fn merge_refuses_what_is_not_one_whole_run() {
    let desk = Desk::new();
    let job = "count karate --path 5 --colorings 90";
    write_parts(&desk, job, 3);
    desk.refuse("merge part-0 part-2", 1, "--shard 1/3");
    desk.refuse("merge part-0 part-1 part-2 part-1", 1, "1/3 is repeated");

    let part = desk.read("part-2");
    desk.write("other", desk.read("karate") + "5 33 1\n");
    for (text, cause) in [
        (
            desk.succeed(&format!("{job} --shard 2/3 --seed 1")).out,
            "other arguments",
        ),
        (
            desk.succeed(&format!("{job} --shard 2/4")).out,
            "number of shards",
        ),
        (
            desk.succeed("count other --path 5 --colorings 90 --shard 2/3")
                .out,
            "another graph",
        ),
        (
            desk.succeed(&format!("{job} --json")).out,
            "no evenhue shard",
        ),
        (part[..part.len() / 2].into(), "damaged"),
        (part.replace("\"edges\":78", "\"edges\":79"), "checksum"),
        (part.replace("\"version\":1", "\"version\":2"), "version 2"),
        (String::new(), "damaged"),
    ] {
        desk.write("odd", text);
        desk.refuse("merge part-0 part-1 odd", 1, cause);
    }
    desk.write(
        "pretty",
        format!("{:#}", serde_json::from_str::<Value>(&part).unwrap()),
    );
    let utf16 = ('\u{feff}'.to_string() + &part)
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect::<Vec<_>>();
    desk.write("utf16", utf16);
    assert_eq!(desk.json("merge part-0 part-1 utf16"), desk.json(job));
    assert_eq!(desk.json("merge part-0 part-1 pretty"), desk.json(job));
}

#[test]
fn a_count_that_decides_when_to_stop_cannot_be_sharded() {
    Desk::new().refuse(
        "count karate --path 5 --guarantee sampled --shard 0/2",
        2,
        "--colorings",
    );
}
