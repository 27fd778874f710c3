//! The choice of a table's ends, on seeded random tables with all kinds of other columns.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::*;

/// A header, if any, and a letter for each column. `u` and `v` are the ends, `U` and `V` their
/// other names, and `g` and `h` their groups. Then come `#` for the row's number, `k` for a key that
/// skips, `t` for a time in order, `e` for a timestamp, `d` for a date, `w` for a whole weight, `f` for
/// a fraction and `c` for a category.
const LAYOUTS: [(&str, &str); 24] = [
    ("", "uvw"),
    ("", "uvfe"),
    ("", "uvc"),
    ("", "uvfff"),
    ("", "tuv"),
    ("", "euv"),
    ("", "tuvgh"),
    ("", "#uv"),
    ("", "kuvcf"),
    ("", "duvw"),
    ("", "fuv"),
    ("", "ucv"),
    ("wer,wen,wie,oft", "uvcw"),
    ("nr,wer,wen", "#uv"),
    ("ref,konto,gegenkonto,art,betrag", "kuvcf"),
    ("zeit,p,q", "tuv"),
    ("who,who_name,whom,whom_name", "uUvV"),
    ("gene1,gene2,id1,id2,score", "uvUVf"),
    ("From Bank,Account,To Bank,Account,Amount Paid", "guhvf"),
    ("from_city,to_city,from_station,to_station", "ghuv"),
    ("from_station,to_station,from_city,to_city", "uvgh"),
    ("TF,target,source", "uvc"),
    ("rel,h,t", "cuv"),
    ("date,home_team,away_team,home_score,away_score", "duvww"),
];

/// The text of a table, and its edges as [`edges`] spells them.
fn table(
    random: &mut fastrand::Rng,
    (header, layout): (&str, &str),
    vertices: usize,
) -> (String, String) {
    let name: fn(usize) -> String = [
        |vertex: usize| vertex.to_string(),
        |vertex: usize| (300 + vertex * 37).to_string(),
        |vertex: usize| format!("oak{vertex}"),
    ][random.usize(..3)];
    let mut pairs = BTreeSet::new();
    while pairs.len() < 3 * vertices {
        let [from, to] = [(); 2].map(|()| random.usize(..vertices));
        if from != to && !pairs.contains(&[to, from]) {
            pairs.insert([from, to]);
        }
    }
    let mut pairs = Vec::from_iter(pairs);
    if random.bool() {
        random.shuffle(&mut pairs);
    }
    let (mut text, mut expected) = (format!("{header}\n"), Vec::new());
    for (row, [from, to]) in pairs.into_iter().enumerate() {
        for letter in layout.chars() {
            let cell = match letter {
                'u' => name(from),
                'v' => name(to),
                'U' => format!("N{from}"),
                'V' => format!("N{to}"),
                'g' => format!("G{}", from % 4),
                'h' => format!("G{}", to % 4),
                '#' => (row + 1).to_string(),
                'k' => (5 * row + random.usize(..5)).to_string(),
                't' => (2_880_000 + row / 2 * 20).to_string(),
                'e' => random.u32(1_500_000_000..1_600_000_000).to_string(),
                'd' => format!("2024-05-{:02}", random.u8(1..29)),
                'w' => random.u8(1..6).to_string(),
                'f' => format!("{:.3}", 9.0 * random.f64()),
                _ => ["wire", "check", "cash"][random.usize(..3)].into(),
            };
            write!(text, "{cell},").unwrap();
        }
        text.pop();
        text.push('\n');
        let [from, to] = [from, to].map(name);
        expected.push(format!("{}-{}", (&from).min(&to), (&from).max(&to)));
    }
    expected.sort();
    (text, expected.join(" "))
}

/// Says whether the table was read with no option. If it was not, one of the readings shown is right.
fn is_read_or_settled(text: &str, expected: &str) -> bool {
    let error = match parse(text, "") {
        Ok(file) => {
            assert!(
                edges(&file) == expected,
                "{}\n{}",
                &text[..200],
                file.report("")
            );
            return true;
        }
        Err(error) => error,
    };
    let gives_it =
        |hint: &hint::Hint| parse(text, &hint.to_string()).is_ok_and(|it| edges(&it) == expected);
    assert!(
        error.message().hints().any(gives_it),
        "{}\n{error}",
        &text[..200]
    );
    false
}

#[test]
fn a_table_is_read_rightly_or_the_right_reading_is_offered() {
    let (mut tables, mut read) = (0, 0);
    for seed in 0..round_trip::rounds() {
        let mut random = fastrand::Rng::with_seed(seed);
        for layout in LAYOUTS {
            let vertices = random.usize(12..40);
            let (text, expected) = table(&mut random, layout, vertices);
            (tables, read) = (
                tables + 1,
                read + usize::from(is_read_or_settled(&text, &expected)),
            );
        }
    }
    assert!(4 * read >= 3 * tables, "{read} of {tables}");
}

#[test]
fn a_long_table_is_judged_by_rows_from_all_over_it() {
    // The first thousand rows alone would be a star with a constant beside it.
    let star = (1..1200).map(|leaf| format!("7 0 {leaf}\n"));
    let ring =
        (1..2600).map(|vertex| format!("{} {vertex} {}\n", 7 + vertex % 2, vertex * 31 % 2600));
    let text: String = star
        .chain(ring)
        .map(|row| format!("160000000{row}"))
        .collect();
    let report = parse(text, "").unwrap().report("");
    assert!(report.contains("join the columns 2 and 3"), "{report}");
}

#[test]
fn headings_say_which_end_is_the_head() {
    for header in [
        "post,pre",
        "target,regulator",
        "Target gene,TF",
        "node_to,node_from",
        ":END_ID,:START_ID",
        "postsynaptic_id,presynaptic_id",
        "recipient,who",
    ] {
        let text = format!("{header},weight\nb,a,1\nc,b,2\n");
        check_note(&text, "--directed", "a>b b>c", "--columns 1,2 reverses");
        check(&text, "--directed --columns 1,2", "b>a c>b");
        // The vertices keep the order in which the file names them.
        assert!(check(&text, "", "a-b b-c").names.iter().eq(["b", "a", "c"]));
    }
    check("head,tail\na,b\nb,c\n", "--directed", "a>b b>c");
}

#[test]
fn a_refusal_shows_what_each_reading_gives() {
    let text = "source,target,target\na,b,x\nb,c,y\nc,a,x\n";
    check_fault(
        text,
        "",
        Some(1),
        "1,2 for \"source\" and \"target\" (3 vertices and 3 edges) or --columns 1,3 for \"source\" and \"target\" (5 vertices and 3 edges)",
    );
}

#[test]
fn a_result_that_looks_like_a_misread_gets_a_warning() {
    let rows = |row: fn(usize) -> String| (0..40).map(row).collect::<String>();
    for (text, sign) in [
        (
            rows(|it| format!("{} {}\n", it % 2, it % 2 + 1)),
            "38 of the 40 edges as listed are repeats",
        ),
        (
            rows(|it| format!("{it} {}\n", it + usize::from(it < 5))),
            "35 of the 40 edges as listed are loops",
        ),
        (
            rows(|it| format!("tx{it} {}\n", it % 7)),
            "40 of the 47 vertices",
        ),
        (
            format!("digraph {{ {} }}", rows(|it| format!("a{it} -> b{it}\n"))),
            "80 of the 80 vertices",
        ),
        (
            rows(|it| format!("a{it} ")) + "\n" + &rows(|it| format!("b{it} ")),
            "--input-format edge-index",
        ),
    ] {
        let report = parse(&text, "");
        let report = report.map_or_else(|error| error.to_string(), |file| file.report(""));
        assert!(report.contains(sign), "{report}");
    }
    let ring = parse(rows(|it| format!("{it} {}\n", (it + 1) % 40)), "").unwrap();
    assert!(ring.notes.is_empty());
}

#[test]
fn records_are_read_as_their_table_is() {
    for text in [
        r#"[{"t": 0.5, "who": "a", "whom": "b"}, {"whom": "c", "who": "b", "t": 0.7}]"#,
        r#"[{"user": {"login": "a"}, "tags": [1], "follows": {"login": "b"}}, {"user": {"login": "b"}, "follows": {"login": "c"}}]"#,
        r#"{"count": 2, "results": [{"subject": "a", "object": "b"}, {"subject": "b", "object": "c"}]}"#,
        r#"{"0": {"u": "a", "v": "b"}, "1": {"u": "b", "v": "c"}}"#,
        r#"{"e1": {"source": "a", "target": "b"}, "e2": {"source": "b", "target": "c"}}"#,
        r#"{"pre": {"0": "a", "1": "b"}, "post": {"0": "b", "1": "c"}}"#,
        r#"{"who": ["a", "b", "b"], "whom": ["b", "c", "a"]}"#,
        r#"{"schema": {"fields": []}, "data": [{"index": 0, "x": "a", "y": "b"}, {"index": 1, "x": "b", "y": "c"}]}"#,
        r#"{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "edges": [{"id": 7, "sourceId": "a", "targetId": "b"}, {"id": 8, "sourceId": "b", "targetId": "c"}]}"#,
        r#"{"a": {"b": 1}, "b": {"c": 2}}"#,
        r#"{"a": {"a": 0, "b": 1, "c": 0}, "b": {"a": 1, "b": 0, "c": 2}, "c": {"a": 0, "b": 2, "c": null}}"#,
        "[('a', 'likes', 'b'), ('b', 'likes', 'c')]",
    ] {
        check(text, "", "a-b b-c");
    }
    let text = r#"[{"p": "a", "q": "b", "r": "x", "s": "y"}, {"p": "b", "q": "c", "r": "y", "s": "x"}, {"p": "c", "q": "d", "r": "x", "s": "z"}, {"p": "d", "q": "a", "r": "y", "s": null}]"#;
    check_fault(text, "", None, "--columns 3,4 for \"r\" and \"s\"");
    check(text, "--columns p,q", "a-b a-d b-c c-d");
    check_fault(text, "--columns r,s", None, "row 4: ");
    check(text, "--columns r,s --missing skip", "x-y x-z");
    check(
        r#"{"node1": ["node2"], "node2": ["node3"]}"#,
        "",
        "node1-node2 node2-node3",
    );
    check(
        "0,1,2,3,4\n0,1,2,2,3\n1,2,0,3,4\n",
        "",
        "0-1 0-2 1-2 2-3 3-4",
    );
    check(
        ",0,1,2,3\nfrom,a,b,c,c\nto,b,c,a,d\n",
        "",
        "a-b a-c b-c c-d",
    );
    check(r#"[{"userId": 1, "movieId": 1}]"#, "", "movieId:1-userId:1");
    check(
        r#"{"edge_index": [[0, 1, 2, 2], [1, 2, 0, 3]]}"#,
        "",
        "0-1 0-2 1-2 2-3",
    );
    check_fault(
        r#"[{"source": 9.007199254740994e+15, "target": 1}]"#,
        "",
        None,
        "rounded",
    );
}
