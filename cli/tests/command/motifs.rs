//! Null graphs, motifs, censuses with labels or per edge, and `--each`.

use super::*;

fn desk() -> Desk {
    let desk = Desk::new();
    let labels = (0..34).map(|vertex| format!("{vertex}\t{}\n", ["even", "odd"][vertex % 2]));
    desk.write("labels", labels.collect::<String>());
    desk
}

fn column(answer: &Value, field: &str) -> Vec<u128> {
    let rows = answer["patterns"].as_array().unwrap();
    rows.iter().map(|row| number(&row[field])).collect()
}

#[test]
fn shards_checkpoints_and_threads_change_no_answer() {
    let desk = desk();
    for job in [
        "motifs karate -k 4 --nulls 30",
        "motifs karate -k 3 --nulls 30 --directed --labels labels",
        "motifs karate -k 4 --nulls 6 --samples 500",
        "census karate -k 4 --labels labels",
        "census karate -k 4 --per-edge --induced",
    ] {
        let whole = desk.json(&format!("{job} --threads 1"));
        for index in 0..2 {
            desk.write(
                &format!("part-{index}"),
                desk.succeed(&format!("{job} --shard {index}/2")).out,
            );
            assert_eq!(
                desk.json(&format!("{job} --threads 3 --checkpoint saved")),
                whole,
                "{job}"
            );
        }
        assert_eq!(desk.json("merge part-1 part-0"), whole, "{job}");
        assert_eq!(
            desk.succeed("merge part-0 part-1 --format tsv").out,
            desk.succeed(&format!("{job} --format tsv")).out
        );
        desk.refuse(
            &format!("{job} --seed 1 --checkpoint saved"),
            1,
            "other arguments",
        );
        fs::remove_file(desk.path("saved")).unwrap();
    }
}

#[test]
fn motifs_have_the_counts_of_the_census_and_a_null_graph_has_the_degrees() {
    let desk = desk();
    for options in ["-k 4", "-k 3 --directed", "-k 2 --labels labels"] {
        let census = desk.json(&format!("census karate --induced {options}"));
        let motifs = desk.json(&format!("motifs karate --nulls 9 {options}"));
        assert_eq!(column(&motifs, "count"), column(&census, "estimate"));
        assert_eq!(motifs["patterns"][1]["ids"], census["patterns"][1]["ids"]);
    }
    // Paths of 3 vertices depend on the degrees alone, and triangles do not.
    desk.write("null", desk.succeed("shuffle karate --seed 2").out);
    let copies = |graph| column(&desk.json(&format!("census {graph} -k 3")), "estimate");
    let (own, null) = (copies("karate"), copies("null"));
    assert!(own[0] == null[0] && own[1] != null[1]);
}

#[test]
fn two_modes_keep_their_sides() {
    let desk = Desk::new();
    desk.write("visits", "a x\nb y\nc z\na y\nd x\ne w\n");
    desk.write("pajek", "*Vertices 6 3\n*Edges\n1 4\n5 2\n3 6\n5 1\n");
    for seed in 0..4 {
        for (graph, firsts) in [("visits --two-mode", "abcde"), ("pajek", "123")] {
            let null = desk.succeed(&format!("shuffle {graph} --seed {seed}")).out;
            let is_across =
                |line: &str| firsts.contains(&line[..1]) && !firsts.contains(&line[2..]);
            assert!(null.lines().all(is_across), "{null}");
        }
    }
}

#[test]
fn each_graph_of_a_file_gets_a_row() {
    let desk = Desk::new();
    // Each file has a triangle, and a path of 3 vertices.
    desk.write("graph6", "Bw\nBg\n");
    desk.write("tve", "t # 0\nv 0 C\nv 1 C\nv 2 N\ne 0 1\ne 1 2\ne 0 2\nt # 1\nv 0 C\nv 1 N\nv 2 C\ne 0 1\ne 1 2\nt # -1\n");
    fs::create_dir(desk.path("TU")).unwrap();
    desk.write(
        "TU/X_A.txt",
        "1, 2\n2, 1\n2, 3\n3, 2\n1, 3\n3, 1\n4, 5\n5, 4\n5, 6\n6, 5\n",
    );
    desk.write("TU/X_graph_indicator.txt", "1\n1\n1\n2\n2\n2\n");
    desk.write("TU/X_node_labels.txt", "C\nC\nN\nC\nN\nC\n");
    let out = |arguments: String| desk.succeed(&arguments).out;
    for file in ["graph6", "tve", "TU", "TU/X_A.txt"] {
        assert_eq!(
            out(format!("count {file} --each --path 2..=3")),
            "graph\tpaths_2\tpaths_3\n1\t3\t3\n2\t2\t1\n"
        );
        assert_eq!(
            out(format!("census {file} --each -k 3 --induced")),
            "graph\t3-path\ttriangle\n1\t0\t1\n2\t1\t0\n"
        );
        let rows = desk.json(&format!("count {file} --each --cycle 3 --per-edge"));
        assert_eq!(rows["graphs"].as_array().unwrap().len(), 5);
    }
    for file in ["tve", "TU"] {
        assert!(
            out(format!("count {file} --each --path 2 --pattern-labels C,C"))
                .ends_with("1\t1\n2\t0\n")
        );
    }
    desk.write("cut", "Bw\nBg\nD~\n");
    desk.refuse("count cut --each --path 2", 1, "in graph 3");
    desk.write("TU/X_A.txt", "1, 2\n3, 4\n");
    desk.refuse(
        "count TU --each --path 2",
        1,
        "line 2: this edge joins graph 1 to graph 2",
    );
}

#[test]
fn what_is_not_served_is_refused() {
    let desk = desk();
    desk.write("graph6", "Bw\n");
    for (arguments, cause) in [
        ("motifs karate -k 3 --nulls 0", "at least 1"),
        ("motifs karate -k 9", "2 to 8"),
        ("motifs karate -k 3 --labeled", "--labels"),
        (
            "motifs karate -k 3 --labels labels --samples 9",
            "--samples",
        ),
        ("census karate -k 3 --per-edge --per-vertex", "--per-vertex"),
        ("census karate -k 2 --per-edge", "3 or more"),
        ("count graph6 --each --path 2 --method search", "--method"),
        ("count graph6 --each --path 2 --lightest", "--lightest"),
        ("count graph6 --each --path 2 --shard 0/2", "--shard"),
        ("census graph6 --each -k 3 --samples 9", "--samples"),
    ] {
        desk.refuse(arguments, 2, cause);
    }
    desk.refuse("count karate --each --path 2", 1, "none of them");
}

/// Milo and others (2002) give 40 and 203 copies, with z-scores of 10 and 13. Their null graphs for 4
/// vertices keep more, so the second is only near.
#[test]
#[ignore = "reads the folder named by EVENHUE_GRAPHS"]
fn the_motifs_of_e_coli_are_those_of_the_paper() {
    let folder = std::env::var("EVENHUE_GRAPHS").expect("EVENHUE_GRAPHS");
    let graph = format!("{folder}/annotated/coliInterNoAutoRegVec.txt --directed --columns 2,1");
    for (k, id, copies, z) in [(3, "38", 40, 10.0), (4, "204", 203, 13.0)] {
        let motifs = Desk::new().json(&format!("motifs {graph} -k {k} --nulls 300"));
        let mut rows = motifs["patterns"].as_array().unwrap().iter();
        let row = rows.find(|row| row["ids"]["mfinder"] == id).unwrap();
        assert_eq!(number(&row["count"]), copies);
        assert!((row["z"].as_f64().unwrap() / z - 1.0).abs() < 0.3, "{row}");
    }
}
