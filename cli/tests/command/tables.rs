//! `--format tsv`.

use super::*;

const GENES: &str = "from,to,weight\nSEPT2,007,1.5\n007,=A1,2\n=A1,SEPT2,3\n=A1,\"TP 53\",4\n";

#[test]
fn every_table_has_a_heading_and_names_that_stay_text() {
    let desk = Desk::new();
    desk.write("genes", GENES);
    for (job, table) in [
        (
            "count genes --cycle 3 --per-vertex",
            "vertex|estimate|low|high\n'SEPT2|1|1|1\n'007|1|1|1\n'=A1|1|1|1\nTP 53|0|0|0\n",
        ),
        (
            "find genes --path 2 --heaviest --from =A1",
            "vertex_1|vertex_2|weight\n'=A1|TP 53|4\n",
        ),
        (
            "count genes --cycle 3 --per-edge",
            "from|to|estimate|low|high\n'SEPT2|'007|1|1|1\n'SEPT2|'=A1|1|1|1\n'007|'=A1|1|1|1\n'=A1|TP 53|0|0|0\n",
        ),
        (
            "list genes --directed --path 2 --through SEPT2,007",
            "vertex_1|vertex_2|weight\n'SEPT2|'007|1.5\n",
        ),
        (
            "sample genes --directed --cycle 4 --copies 2",
            "vertex_1|vertex_2|vertex_3|vertex_4|weight\n",
        ),
    ] {
        let out = desk.succeed(&format!("{job} --format tsv")).out;
        assert_eq!(out, table.replace('|', "\t"), "{job}");
    }
}

#[test]
fn a_table_of_counts_holds_the_fields_of_the_json() {
    let desk = Desk::new();
    for job in [
        "--cycle 3..=5",
        "--path 4..=5 --colorings 50",
        "--path 3..=3 --lightest",
    ] {
        let job = format!("count karate {job}");
        let (answer, table) = (
            desk.json(&job),
            desk.succeed(&format!("{job} --format tsv")).out,
        );
        let rows: Vec<Vec<_>> = table
            .lines()
            .map(|line| line.split('\t').collect())
            .collect();
        assert_eq!(rows[0][..4], ["k", "estimate", "low", "high"]);
        assert_eq!(rows.len() - 1, answer["counts"].as_array().unwrap().len());
        for (index, row) in rows[1..].iter().enumerate() {
            assert_eq!(row.len(), rows[0].len());
            for (column, cell) in rows[0].iter().zip(row) {
                let field = answer["counts"][index].get(column).unwrap().to_string();
                assert_eq!(*cell, field.replace("null", "").replace('"', ""));
            }
        }
    }
}

#[test]
fn a_cut_gives_each_vertex_its_side() {
    let desk = Desk::new();
    let table = desk.succeed("cut karate --format tsv").out;
    let side = table.lines().filter_map(|line| line.strip_suffix("\t1"));
    assert_eq!(side.collect::<Value>(), desk.json("cut karate")["side"]);
    assert_eq!(table.lines().count(), 1 + 34);
}

#[test]
fn two_forms_of_output_are_refused() {
    let desk = Desk::new();
    for job in [
        "--json count karate --path 3 --format tsv",
        "cut karate --format tsv --json",
        "find karate --path 3 --format tsv --graphviz",
    ] {
        desk.refuse(job, 2, "choose one");
    }
}
