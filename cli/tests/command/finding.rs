//! `find` and `cut`.

use serde_json::json;

use super::*;

const ROADS: &str = "from,to,km\nNew York,b,1.5\nb,c,2\nc,\"d\"\"\",0.25\nNew York,c,10\n";

#[test]
fn the_best_copies_come_with_the_files_names() {
    let desk = Desk::new();
    desk.write("roads", ROADS);
    for guarantee in ["auto", "exact", "proven", "universal"] {
        let found = desk.json(&format!(
            "find roads --directed --path 3 --lightest --top 2 --guarantee {guarantee}"
        ));
        let best = json!([{"vertices": ["b", "c", "d\""], "weight": "2.25"}, {"vertices": ["New York", "b", "c"], "weight": "3.5"}]);
        assert_eq!((&found["found"], &found["matches"]), (&json!(true), &best));
    }
    let text = desk
        .succeed("find roads --path 4 --heaviest --from b --to d\",c --top 5")
        .out;
    assert_eq!(
        text,
        "heaviest paths of 4 vertices: 1 found, and there are no others (exact)\nb \"New York\" c \"d\\\"\"\tweight 11.75\n"
    );
}

#[test]
fn none_is_an_answer() {
    let desk = Desk::new();
    desk.write("roads", ROADS);
    let found = desk.json("find roads --cycle 4");
    assert_eq!(
        (&found["found"], &found["matches"]),
        (&json!(false), &json!([]))
    );
}

#[test]
fn graphviz_draws_what_was_found() {
    let desk = Desk::new();
    desk.write("roads", ROADS);
    let drawing = desk
        .succeed("find roads --directed --path 2 --lightest --graphviz")
        .out;
    assert_eq!(
        drawing,
        "digraph found {\n  v2 [label=\"c\"];\n  v3 [label=\"d\\\"\"];\n  v2 -> v3 [style=bold, label=\"0.25\"];\n}\n"
    );
}

#[test]
fn a_cut_crosses_half_of_the_edges() {
    let desk = Desk::new();
    let cut = desk.json("cut karate");
    let is_inside = |name: &str| cut["side"].as_array().unwrap().contains(&json!(name));
    let karate = desk.read("karate");
    let edges = karate
        .lines()
        .filter(|line| !line.starts_with('#'))
        .map(|line| line.split(' ').collect::<Vec<_>>());
    let crossing = edges
        .filter(|edge| is_inside(edge[0]) != is_inside(edge[1]))
        .count() as u128;
    assert_eq!(
        (number(&cut["edges"]), number(&cut["crossing"])),
        (78, crossing)
    );
    assert!(crossing >= 39);
}

#[test]
fn spare_colors_prove_the_lightest_paths_and_cycles_of_up_to_sixteen_vertices() {
    let desk = Desk::new();
    let edge = |(v, step): (u32, u32)| {
        format!(
            "{v} {} {}\n",
            (v + step) % 90,
            1 + (v * v * 31 + step * 57) % 101
        )
    };
    let edges = (0..90).flat_map(|v| [(v, 1), (v, 7)]).map(edge);
    desk.write("ring", String::from_iter(edges));
    for pattern in ["--path 12", "--path 16", "--cycle 14"] {
        let [exact, proven] = ["exact", "proven"].map(|guarantee| {
            desk.json(&format!(
                "find ring {pattern} --lightest --top 3 --guarantee {guarantee}"
            ))
        });
        assert_eq!(proven["guarantee"], "proven");
        for place in 0..3 {
            let weight = &exact["matches"][place]["weight"];
            assert!(weight.is_string() && *weight == proven["matches"][place]["weight"]);
        }
    }
}
