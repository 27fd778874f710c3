use std::collections::BTreeMap;

use super::*;

/// A square with one diagonal, a tail at `d`, and a name that a spreadsheet would take for a date.
const KITE: &str = "a b\nb d\nd c\nc a\nb c\nd SEPT2\n";

fn counts_by_name(census: &Value) -> BTreeMap<&str, u128> {
    let rows = census["patterns"].as_array().unwrap().iter();
    rows.map(|row| (row["name"].as_str().unwrap(), number(&row["estimate"])))
        .collect()
}

#[test]
fn every_form_gives_the_counts() {
    let desk = Desk::new();
    desk.write("kite", KITE);
    let census = desk.json("census kite -k 4 --induced");
    let expected = [
        ("4-path", 2),
        ("claw", 0),
        ("4-cycle", 0),
        ("paw", 1),
        ("diamond", 1),
        ("4-clique", 0),
    ];
    assert_eq!(counts_by_name(&census), expected.into());
    assert_eq!(
        census["patterns"][0]["edges"].to_string(),
        "[[0,1],[1,2],[2,3]]"
    );
    assert_eq!(census["patterns"][0]["guarantee"], "exact");

    assert_eq!(
        desk.succeed("census kite -k 3").out,
        "copies of the connected patterns of 3 vertices: exact\n\
         name      copies  edges\n\
         3-path        10  0-1 1-2\n\
         triangle       2  0-1 0-2 1-2\n"
    );
    let table = desk
        .succeed("census kite --directed -k 3 --trees --format tsv")
        .out;
    assert!(table.starts_with("edges\tname\testimate\tlow\thigh\tguarantee\tconfidence\n"));
    assert!(
        table.contains("0>1 0>2\tfan-out\t2\t2\t2\texact\t\n"),
        "{table}"
    );
}

#[test]
fn a_census_agrees_with_single_counts() {
    let desk = Desk::new();
    let census = desk.json("census karate -k 5");
    for (name, pattern) in [("5-path", "--path 5"), ("5-cycle", "--cycle 5")] {
        let count = desk.json(&format!("count karate {pattern} --guarantee exact"));
        assert_eq!(counts_by_name(&census)[name], number(&count["estimate"]));
    }
}

#[test]
fn orbits_come_as_orca_writes_them_or_with_names() {
    let desk = Desk::new();
    desk.write("numbers", "4 0\n0 1\n");
    let text = desk
        .succeed("census numbers -k 3 --induced --per-vertex")
        .out;
    assert_eq!(text, "2 0 1 0\n1 1 0 0\n0 0 0 0\n0 0 0 0\n1 1 0 0\n");

    desk.write("kite", KITE);
    let table = desk
        .succeed("census kite -k 3 --induced --per-vertex --format tsv")
        .out;
    assert!(
        table.starts_with("vertex\t0\t1\t2\t3\na\t2\t2\t0\t1\n"),
        "{table}"
    );
    assert!(table.ends_with("'SEPT2\t1\t2\t0\t0\n"), "{table}");

    let census = desk.json("census kite -k 5 --induced --per-vertex");
    let tail = &census["orbits"][4];
    assert_eq!(
        (&tail["vertex"], &tail["counts"][45]),
        (&"SEPT2".into(), &"1".into())
    );
    assert_eq!(tail["counts"].as_array().unwrap().len(), 73);
    assert_eq!(census["orbit_patterns"][45]["name"], "kite");
}

#[test]
fn a_sampled_census_states_one_confidence_and_owns_up_to_wide_intervals() {
    let desk = Desk::new();
    let job = "census karate -k 5 --induced --samples 20000";
    let (sampled, exact) = (desk.json(job), desk.json("census karate -k 5 --induced"));
    assert_eq!(
        (&sampled["guarantee"], &sampled["confidence"]),
        (&"sampled".into(), &0.99.into())
    );
    for pattern in 0..21 {
        assert_holds(
            &sampled["patterns"][pattern],
            number(&exact["patterns"][pattern]["low"]),
        );
    }
    let outcome = desk.succeed(job);
    assert!(
        outcome
            .out
            .contains("99% confidence for all intervals together")
    );
    assert!(
        outcome.err.contains("wider than --epsilon 0.05"),
        "{}",
        outcome.err
    );
}

#[test]
fn shards_threads_and_checkpoints_change_nothing() {
    let desk = Desk::new();
    for job in [
        "-k 5 --induced",
        "-k 4 --per-vertex",
        "-k 7 --trees --samples 9000",
    ] {
        let job = format!("census karate {job}");
        let whole = desk.json(&format!("{job} --threads 1"));
        for index in 0..3 {
            let part = desk.succeed(&format!("{job} --shard {index}/3")).out;
            desk.write(&format!("part-{index}"), part);
        }
        assert_eq!(desk.json("merge part-1 part-2 part-0"), whole);
        desk.refuse("merge part-0 part-2", 1, "--shard 1/3");

        let saved = format!("{job} --threads 2 --checkpoint saved");
        assert_eq!(desk.json(&saved), whole);
        assert!(desk.succeed(&saved).err.contains("resuming after"));
        assert_eq!(desk.json(&saved), whole);
        desk.refuse(&format!("{saved} --seed 1"), 1, "other arguments");
        fs::remove_file(desk.path("saved")).unwrap();
    }
}

#[test]
fn a_large_induced_census_is_exact_and_has_the_patterns_that_occur() {
    let desk = Desk::new();
    let ring: String = (0..9).map(|v| format!("{v} {}\n", (v + 1) % 9)).collect();
    desk.write("ring", &ring);
    for (options, name) in [
        ("-k 7", "7-path"),
        ("-k 8 --guarantee exact", "8-path"),
        ("-k 6 --directed", "6-path"),
    ] {
        let census = desk.json(&format!("census ring --induced {options}"));
        assert_eq!(counts_by_name(&census), [(name, 9)].into());
        assert_eq!(census["guarantee"], "exact");
    }
}

#[test]
fn bad_requests_are_refused_before_the_graph_is_read() {
    let desk = Desk::new();
    for (options, cause) in [
        ("-k 1", "2 to 8 vertices, not 1"),
        ("-k 13 --trees", "2 to 12 vertices"),
        ("-k 7 --guarantee exact", "not sampled takes 2 to 6"),
        ("-k 7 --per-vertex", "per vertex takes 2 to 6"),
        ("-k 4 --per-vertex --guarantee sampled", "counted exactly"),
        (
            "-k 4 --samples 10 --guarantee proven",
            "only a sampled census",
        ),
    ] {
        desk.refuse(&format!("census missing {options}"), 2, cause);
    }
    desk.refuse(
        "census karate --directed -k 6",
        2,
        "2 to 5 vertices in a directed graph",
    );
}

fn published(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("EVENHUE_GRAPHS").expect("set EVENHUE_GRAPHS")).join(name)
}

fn published_table(name: &str) -> Vec<Vec<String>> {
    let text = fs::read_to_string(published(name)).unwrap();
    text.lines()
        .skip(1)
        .map(|line| line.split('\t').map(String::from).collect())
        .collect()
}

/// The least matrix of bits over all numberings of the vertices.
fn least_form(arcs: &[(usize, usize)], k: usize, order: &[usize]) -> u64 {
    if order.len() == k {
        return arcs
            .iter()
            .fold(0, |bits, &(u, v)| bits | 1 << (k * order[u] + order[v]));
    }
    let unused: Vec<_> = (0..k).filter(|v| !order.contains(v)).collect();
    let with = |v| least_form(arcs, k, &[order, &[v]].concat());
    unused.into_iter().map(with).min().unwrap()
}

/// The vertices and the form of edges such as `0-1 1-2`, or arcs such as `0>1`.
fn form(edges: &str) -> (usize, u64) {
    let mut arcs = Vec::new();
    for edge in edges.split(' ').map(str::as_bytes) {
        let [u, v] = [edge[0], edge[2]].map(|digit| usize::from(digit - b'0'));
        arcs.push((u, v));
        arcs.extend((edge[1] == b'-').then_some((v, u)));
    }
    let k = arcs.iter().map(|&(u, v)| u.max(v) + 1).max().unwrap();
    (k, least_form(&arcs, k, &[]))
}

#[test]
#[ignore = "needs the folder that EVENHUE_GRAPHS names"]
fn published_censuses_agree() {
    let (desk, mut censuses) = (Desk::new(), BTreeMap::new());
    let rows = published_table("census.tsv");
    assert!(rows.len() > 100);
    for row in rows {
        let (k, pattern) = form(&row[1]);
        let direction = if row[1].contains('>') {
            "--directed"
        } else {
            ""
        };
        let path = published(&format!("plain/{}.edges", row[0]));
        for (kind, expected) in [("", &row[2]), ("--induced", &row[3])] {
            let job = format!(
                "census {} -k {k} {direction} {kind} --format tsv",
                path.display()
            );
            let census = censuses.entry(job).or_insert_with_key(|job| {
                let table = desk.succeed(job).out;
                let cells = table
                    .lines()
                    .skip(1)
                    .map(|line| line.split('\t').collect::<Vec<_>>());
                cells
                    .map(|cells| (form(cells[0]).1, cells[2].to_owned()))
                    .collect::<BTreeMap<_, _>>()
            });
            assert_eq!(&census[&pattern], expected, "{row:?} {kind}");
        }
    }
}

#[test]
#[ignore = "needs the folder that EVENHUE_GRAPHS names"]
fn orbits_are_orcas() {
    let path = published("plain/karate.edges");
    let text = Desk::new()
        .succeed(&format!(
            "census {} -k 5 --induced --per-vertex",
            path.display()
        ))
        .out;
    let expected = published_table("orbits-karate.tsv")
        .into_iter()
        .map(|row| row[1..].join(" ") + "\n");
    assert_eq!(text, expected.collect::<String>());
}
