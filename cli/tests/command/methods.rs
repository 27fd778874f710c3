//! `--method` and `--asymptotic`, and the fields that say how an answer is known.

use super::*;

/// The karate club's paths of five vertices.
const TRUTH: u128 = 11032;

const METHODS: [(&str, &str); 5] = [
    ("search", "exact"),
    ("formula", "exact"),
    ("color-coding", "proven"),
    ("walk-bounds", "proven"),
    ("tree-sampling", "sampled"),
];

#[test]
fn each_method_holds_the_truth_and_says_how() {
    let desk = Desk::new();
    for (method, guarantee) in METHODS {
        let job = format!("count karate --path 5 --method {method} --guarantee {guarantee}");
        let answer = desk.json(&job);
        assert_holds(&answer, TRUTH);
        assert_eq!(
            [&answer["method"], &answer["guarantee"]],
            [method, guarantee]
        );
        assert_eq!(number(&answer["samples"]) > 0, method == "tree-sampling");
        assert_eq!(number(&answer["colorings"]) > 0, method == "color-coding");
        if guarantee != "sampled" || !answer["certain"].is_null() {
            assert_holds(&answer["certain"], TRUTH);
        }
        let interval = format!(
            "interval   {} to {}\n",
            number(&answer["low"]),
            number(&answer["high"])
        );
        assert_eq!(
            desk.succeed(&job).out.contains(&interval),
            guarantee != "exact"
        );
    }
}

#[test]
fn each_method_gives_one_answer_however_the_work_is_divided() {
    let desk = Desk::new();
    for (method, guarantee) in METHODS {
        let job = format!("count karate --path 5 --method {method} --guarantee {guarantee}");
        let whole = desk.json(&format!("{job} --threads 1"));
        for index in 0..3 {
            let shard = format!("{job} --shard {index}/3 --checkpoint {method}-{index}");
            desk.succeed(&shard);
            desk.write(&format!("part-{index}"), desk.succeed(&shard).out);
        }
        assert_eq!(desk.json("merge part-1 part-0 part-2"), whole);
        for _ in 0..2 {
            assert_eq!(
                desk.json(&format!("{job} --threads 3 --checkpoint {method}")),
                whole
            );
        }
    }
}

#[test]
fn a_method_is_refused_where_it_cannot_serve() {
    let desk = Desk::new();
    for (options, cause) in [
        ("--method tree-sampling --guarantee proven", "sampl"),
        ("--method color-coding --guarantee exact", "exact"),
        ("--method walk-bounds --colorings 9", "--colorings"),
        ("--method search --low-memory", "--low-memory"),
        ("--method guess", "tree-sampling"),
        ("--asymptotic --finite-sample", "choose one"),
    ] {
        desk.refuse(&format!("count karate --path 5 {options}"), 2, cause);
    }
}

#[test]
fn options_of_color_coding_imply_it() {
    for option in ["--colorings 20", "--colors 5", "--low-memory"] {
        let answer = Desk::new().json(&format!("count karate --path 4 {option}"));
        assert_eq!(answer["method"], "color-coding", "{option}");
    }
}

#[test]
fn an_interval_that_is_wider_than_asked_gets_a_note_or_a_refusal() {
    let desk = Desk::new();
    let job = "count karate --path 9 --method walk-bounds";
    let outcome = desk.succeed(job);
    assert!(outcome.err.contains("not the 0.25"), "{}", outcome.err);
    desk.refuse(&format!("{job} --epsilon 0.001"), 1, "the nearest request");
    assert!(
        !desk
            .succeed("count karate --path 5 --guarantee sampled")
            .err
            .contains("width")
    );
}

#[test]
fn only_the_flag_allows_the_normal_approximation() {
    let desk = Desk::new();
    let ring: String = (0..500)
        .map(|v| format!("{v} {}\n", (v + 1) % 500))
        .collect();
    desk.write("ring", ring);
    let job = "count ring --path 4 --colorings 500";
    let (plain, allowed) = (desk.json(job), desk.json(&format!("{job} --asymptotic")));
    assert_eq!(
        [&plain["asymptotic"], &allowed["asymptotic"]],
        [false, true]
    );
    assert_holds(&plain, 500);
    assert!(
        desk.succeed(&format!("{job} --asymptotic"))
            .out
            .contains("normal approximation")
    );
}

#[test]
fn bounded_terms_give_one_answer_however_the_work_is_divided() {
    let desk = Desk::new();
    let clique = (0..70).flat_map(|u| (0..u).map(move |v| format!("{u} {v}\n")));
    desk.write("clique", clique.collect::<String>());
    let job = "count clique --cycle 10 --guarantee proven --epsilon 0.01";
    let whole = desk.json(&format!("{job} --threads 1"));
    assert_eq!(
        [&whole["method"], &whole["guarantee"]],
        ["formula", "proven"]
    );
    assert_holds(&whole, (61..=70).product::<u128>() / 20);
    for index in 0..2 {
        let shard = format!("{job} --shard {index}/2 --checkpoint saved-{index}");
        desk.succeed(&shard);
        desk.write(&format!("part-{index}"), desk.succeed(&shard).out);
    }
    assert_eq!(desk.json("merge part-1 part-0"), whole);
}
