use super::*;

#[test]
fn every_guarantee_holds_the_truth() {
    let desk = Desk::new();
    desk.write("diamond", "a b\na c\nb c\nb d\nc d\n");
    for (pattern, truth) in [
        ("--path 4", 2371),
        ("--cycle 4", 154),
        ("--pattern diamond", 151),
    ] {
        for guarantee in ["exact", "proven", "universal", "sampled"] {
            let answer = desk.json(&format!("count karate {pattern} --guarantee {guarantee}"));
            assert_holds(&answer, truth);
            assert_eq!(
                [&answer["guarantee"], &answer["vertices"], &answer["edges"]],
                [guarantee, "34", "78"]
            );
        }
    }
}

#[test]
fn results_and_notices_go_their_own_ways() {
    let desk = Desk::new();
    let karate = fs::File::open(desk.path("karate")).unwrap();
    let outcome = Outcome::from(
        desk.command("count - --path 5")
            .stdin(karate)
            .output()
            .unwrap(),
    );
    assert_eq!(
        outcome.out,
        "paths of 5 vertices: 11032\nguarantee  exact\n"
    );
    assert_eq!(
        outcome.err,
        "standard input: edge list, undirected, 34 vertices, 78 edges; 0 loops dropped, 0 repeats merged\n  note: column 3 is not used\n"
    );
}

#[test]
fn only_the_seed_moves_a_sampled_answer() {
    let desk = Desk::new();
    let sample = |options| desk.json(&format!("count karate --path 6 --colorings 300 {options}"));
    assert_eq!(sample("--threads 1")["colorings"], "300");
    assert_eq!(
        sample("--threads 1"),
        sample("--threads 3 --checkpoint saved")
    );
    assert_ne!(sample(""), sample("--seed 1"));
}

#[test]
fn a_range_gives_a_table() {
    let desk = Desk::new();
    let answer = desk.json("count karate --cycle 3..6");
    assert!(
        answer["counts"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| number(&row["estimate"]))
            .eq([45, 154, 374])
    );
    let table = desk.succeed("count karate --cycle 3..=5").out;
    assert_eq!(
        table.lines().nth(3),
        Some(" 5            374            374            374          0  exact")
    );
}

#[test]
fn too_few_vertices_hold_no_copy() {
    let desk = Desk::new();
    for text in ["", "a b\n"] {
        desk.write("small", text);
        for guarantee in ["auto", "proven", "sampled"] {
            assert_eq!(
                desk.json(&format!("count small --path 3 --guarantee {guarantee}"))["high"],
                "0"
            );
        }
        assert_eq!(desk.json("find small --path 3")["found"], false);
        assert_eq!(
            desk.json("cut small")["crossing"],
            text.lines().count().to_string()
        );
    }
}

#[test]
fn ties_between_decimal_weights_are_exact() {
    let desk = Desk::new();
    desk.write("ring", "a b 0.1\nb c 0.2\nc d 5\nd e 0.3\ne f 0\nf a 7\n");
    for guarantee in ["exact", "proven"] {
        let lightest = desk.json(&format!(
            "count ring --path 3 --lightest --guarantee {guarantee}"
        ));
        assert_holds(&lightest, 2);
        assert_eq!(lightest["weight"], "0.3");
    }
    assert_eq!(desk.json("count ring --path 3 --heaviest")["weight"], "7.1");
    assert_eq!(
        desk.json("count ring --cycle 3 --heaviest")["weight"],
        Value::Null
    );
}

#[test]
fn labels_come_from_a_table_or_the_files() {
    let desk = Desk::new();
    desk.write("star", "hub x\nhub y\nhub z\n");
    desk.write("kinds", "name,kind\nhub,H\nx,L\ny,L\nz,other\n");
    desk.write("wedge", "left middle\nright middle\n");
    desk.write("labeled-star", "4\n3\n5\n1\n1\n2\n0 1\n0 2\n0 3\n");
    desk.write("labeled-wedge", "3\n2\n1\n5\n2\n0 1\n1 2\n");
    for (arguments, copies) in [
        ("star --path 3 --labels kinds", "3"),
        ("star --path 3 --labels kinds --pattern-labels L,H,L", "1"),
        (
            "star --path 3 --labels kinds --pattern-labels L,H,unheard",
            "0",
        ),
        (
            "star --pattern wedge --labels kinds --pattern-labels right=other,left=L,middle=H",
            "2",
        ),
        ("labeled-star --pattern labeled-wedge", "2"),
    ] {
        assert_eq!(
            desk.json(&format!("count {arguments}"))["estimate"],
            copies,
            "{arguments}"
        );
    }
    desk.refuse(
        "count star --path 3 --labels kinds --pattern-labels L,H",
        2,
        "exactly 3",
    );
}

#[test]
fn each_vertex_gets_its_count() {
    let desk = Desk::new();
    desk.write("kite", "=a,b\nb,\"c,d\"\n\"c,d\",=a\nb,tail\n");
    let csv = desk.succeed("count kite --cycle 3 --per-vertex").out;
    assert_eq!(
        csv,
        "vertex,estimate,low,high\n'=a,1,1,1\nb,1,1,1\n\"c,d\",1,1,1\ntail,0,0,0\n"
    );
    let [exact, proven] = ["exact", "proven"].map(|guarantee| {
        desk.json(&format!(
            "count karate --path 4 --per-vertex --guarantee {guarantee}"
        ))
    });
    let truths: Vec<_> = exact["per_vertex"]
        .as_array()
        .unwrap()
        .iter()
        .map(|vertex| number(&vertex["estimate"]))
        .collect();
    assert_eq!(truths.iter().sum::<u128>(), 4 * 2371);
    truths
        .into_iter()
        .enumerate()
        .for_each(|(vertex, truth)| assert_holds(&proven["per_vertex"][vertex], truth));
}

#[test]
fn work_too_long_to_finish_is_refused_with_the_ways_out() {
    let desk = Desk::new();
    desk.write_clique(200);
    for guarantee in ["exact --method search", "universal --epsilon 0.001"] {
        let message = desk.refuse(
            &format!("count clique --path 13 --guarantee {guarantee}"),
            1,
            "takes about",
        );
        assert!(
            ["--guarantee sampled", "--shard", "--force"]
                .iter()
                .all(|way| message.contains(way)),
            "{message}"
        );
    }
}

#[test]
fn a_memory_limit_is_met_or_refused_with_a_figure_that_does() {
    let desk = Desk::new();
    desk.write("fork", "a b\nb c\nc d\nc e\ne f\ne g\n");
    let job = "count karate --pattern fork --colorings 50";
    let mut limit = "1K".to_owned();
    for cause in ["reading the file needs ", "the count needs "] {
        let message = desk.refuse(&format!("{job} --memory {limit}"), 1, cause);
        limit = message
            .split(cause)
            .nth(1)
            .unwrap()
            .split([' ', ','])
            .take(2)
            .collect();
    }
    assert_eq!(
        desk.json(&format!("{job} --memory {limit}")),
        desk.json(job)
    );
}

#[test]
fn a_range_of_one_size_is_still_a_range() {
    let answer = Desk::new().json("count karate --cycle 3..=3");
    assert!(answer["counts"][0]["k"] == 3 && answer["counts"][0]["estimate"] == "45");
}

#[test]
fn advice_on_a_pattern_names_no_option_of_the_graph() {
    let desk = Desk::new();
    desk.write("uneven", "1 2 7\n2 3\n");
    let message = desk.refuse("count karate --pattern uneven", 1, "a pattern's file");
    assert!(!message.contains("--columns"), "{message}");
}

#[test]
fn the_readme_shows_what_its_command_prints() {
    let outcome = Desk::new().succeed("count karate --path 5 --guarantee proven");
    assert!(include_str!("../../../README.md").contains(&outcome.out));
}
