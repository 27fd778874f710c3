//! Files as tools and people write them, `info`, and the readers' limits.
//!
//! `file-cases` holds small made-up graphs, each saved in a way that is common. A row of its
//! `cases.tsv` gives a file, the arguments, and the fields of the JSON answer or of its first match.
//! For a file that must be refused, it gives a part of the message. The values are model-labelled.

use std::collections::BTreeSet;
use std::path::Path;

use super::*;

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/file-cases");

#[test]
fn every_case_gives_its_values_or_its_refusal() {
    let (desk, folder) = (Desk::new(), Path::new(CASES));
    let table = fs::read_to_string(folder.join("cases.tsv")).unwrap();
    for row in table.lines().skip(1) {
        let [file, arguments, expected, _kind] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}")
        };
        desk.write(file, fs::read(folder.join(file)).unwrap());
        let arguments = arguments.replace("FILE", file);
        if let Some(cause) = expected.strip_prefix("refuse: ") {
            desk.refuse(&arguments, 1, cause);
            continue;
        }
        let answer = desk.json(&arguments);
        let first = &answer["matches"][0];
        for (field, value) in expected
            .split(' ')
            .map(|pair| pair.split_once('=').unwrap())
        {
            let agrees = match field {
                "names" => {
                    first["vertices"]
                        .as_array()
                        .unwrap()
                        .iter()
                        .map(|name| name.as_str().unwrap())
                        .collect::<BTreeSet<_>>()
                        == value.split(',').collect()
                }
                "weight" => {
                    (first["weight"].as_str().unwrap().parse::<f64>().unwrap()
                        / value.parse::<f64>().unwrap()
                        - 1.0)
                        .abs()
                        < 1e-9
                }
                _ => answer[field].to_string().trim_matches('"') == value,
            };
            assert!(agrees, "{arguments}: expected {field}={value} in {answer}");
        }
    }
    let listed: BTreeSet<_> = table
        .lines()
        .skip(1)
        .map(|row| row.split('\t').next())
        .collect();
    assert_eq!(listed.len() + 1, fs::read_dir(folder).unwrap().count());
}

#[test]
fn info_says_what_was_read_and_why() {
    let desk = Desk::new();
    desk.write(
        "roads",
        "from,to,km,owner\na,b,2.5,x\nb,a,3,x\nb,c,1,y\nd,d,1,y\n",
    );
    let info = desk.json("info roads");
    assert_eq!(
        (&info["format"], &info["directed"]),
        (&"csv".into(), &false.into())
    );
    assert_eq!(
        ["vertices", "edges", "isolated", "loops", "repeats"].map(|field| number(&info[field])),
        [4, 2, 1, 1, 1]
    );
    assert_eq!(info["weights"]["greatest"], "2.5");
    let text = desk.succeed("info roads").out;
    for note in [
        "since its headings name",
        "assumed to be undirected",
        "not used: \"owner\"",
        "come from column \"km\"",
    ] {
        assert!(text.contains(note), "{text}");
    }
    assert!(
        desk.succeed("info roads --directed --format tsv")
            .out
            .contains("\nedges\t3\n")
    );
}

/// Each file would take far more than the cap if it were believed.
#[cfg(target_os = "linux")]
#[test]
fn limits_hold_under_a_cap_on_memory() {
    let desk = Desk::new();
    let mut megabyte = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut megabyte, &b"1 2\n".repeat(1 << 18)).unwrap();
    let side: String = (0..50_000).map(|vertex| format!("{vertex} ")).collect();
    // A complete graph on 4,096 vertices.
    let dense = format!("~@??{}", "~".repeat(4096 * 4095 / 12));
    let cases: [(Vec<u8>, &str); 9] = [
        (megabyte.finish().unwrap().repeat(1000), "raise --memory"),
        (dense.into(), "edges that the memory limit allows"),
        (
            format!("graph {{ {{{side}}} -- {{{side}}} }}").into(),
            "subgraphs multiply",
        ),
        (":~~B~~~~~".into(), "the limit for a file"),
        ("dl n=4000000000 data:\n0".into(), "the limit for a file"),
        ("dl n=1000000 data:\n0".into(), "cut short"),
        (
            "*Vertices 4000000000\n*Edges\n".into(),
            "the limit for a file",
        ),
        (
            format!("<gexf>{}", "<a>".repeat(100_000)).into(),
            "nest deeper",
        ),
        (
            format!("{{\"nodes\": {}", "[".repeat(100_000)).into(),
            "cut short",
        ),
    ];
    for (content, cause) in cases {
        desk.write("file", content);
        let mut shell = Command::new("sh");
        shell
            .args(["-c", "ulimit -v 131072 && exec \"$0\" info file", EVENHUE])
            .current_dir(&desk.0);
        let outcome = Outcome::from(shell.output().unwrap());
        assert!(
            outcome.status == Some(1) && outcome.err.contains(cause),
            "{cause}: {}",
            outcome.err
        );
    }
}

/// Wherever the cap falls, the file is read whole or refused for lack of memory.
#[cfg(target_os = "linux")]
#[test]
#[ignore = "takes about ten seconds"]
fn no_cap_on_memory_aborts_the_reading() {
    const EDGES: usize = 150_000;
    let desk = Desk::new();
    let mut random = fastrand::Rng::with_seed(1);
    for [opening, edge, end] in [
        ["", "$a $b 0.$b\n", ""],
        ["from,to\n", "first-$a,a-name-of-some-length-$b\n", ""],
        [
            "[",
            "{\"source\":$a,\"target\":$b},",
            "{\"source\":1,\"target\":2}]",
        ],
    ] {
        let mut number = || random.usize(..EDGES).to_string();
        let edges: String = (0..EDGES)
            .map(|_| edge.replace("$a", &number()).replace("$b", &number()))
            .collect();
        desk.write("file", [opening, &edges, end].concat());
        let is_read = |mebibytes: usize| {
            let script = format!(
                "ulimit -v {} && exec \"$0\" info file --memory 1G",
                mebibytes << 10
            );
            let mut shell = Command::new("sh");
            let outcome = Outcome::from(
                shell
                    .args(["-c", &script, EVENHUE])
                    .current_dir(&desk.0)
                    .output()
                    .unwrap(),
            );
            let is_refused = outcome.status == Some(1) && outcome.err.contains("memory");
            assert!(
                is_refused || outcome.status == Some(0),
                "{edge} in {mebibytes} MiB: {}",
                outcome.err
            );
            !is_refused
        };
        // The program's own size depends on how it was built.
        let program = fs::metadata(EVENHUE).unwrap().len() as usize >> 20;
        let enough = (program + 6..400).step_by(7).position(is_read);
        assert!(enough.is_some_and(|refusals| refusals > 0), "{edge}");
    }
}
