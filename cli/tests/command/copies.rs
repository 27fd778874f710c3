//! `--induced`, `--through` and `--per-edge`, and `list` and `sample`, against brute force.

use std::collections::{BTreeMap, BTreeSet};

use super::*;

const VERTICES: usize = 9;

/// A seeded graph in the file `graph`, whose vertices are named by letters.
struct Small {
    desk: Desk,
    arcs: BTreeSet<(char, char)>,
    is_directed: bool,
}

/// A copy, as the set of its edges.
type Edges = BTreeSet<(char, char)>;

struct Question {
    options: String,
    is_cycle: bool,
    copies: BTreeSet<Edges>,
}

impl Small {
    fn both() -> [Self; 2] {
        [false, true].map(|is_directed| {
            let mut random = fastrand::Rng::with_seed(5);
            let pairs = letters().flat_map(|from| letters().map(move |to| (from, to)));
            let arcs: BTreeSet<_> = pairs
                .filter(|&(from, to)| from != to && (is_directed || from < to))
                .filter(|&arc| {
                    random.f64() < if is_directed { 0.3 } else { 0.5 } || arc == ('a', 'b')
                })
                .collect();
            let desk = Desk::new();
            let lines = arcs.iter().map(|(from, to)| format!("{from} {to}\n"));
            desk.write("graph", lines.collect::<String>());
            Self {
                desk,
                arcs,
                is_directed,
            }
        })
    }

    fn edge(&self, from: char, to: char) -> (char, char) {
        if self.is_directed || from < to {
            (from, to)
        } else {
            (to, from)
        }
    }

    fn edges_along(&self, vertices: &[char], is_cycle: bool) -> Edges {
        let next = vertices
            .iter()
            .cycle()
            .skip(1)
            .take(vertices.len() - usize::from(!is_cycle));
        vertices
            .iter()
            .zip(next)
            .map(|(&from, &to)| self.edge(from, to))
            .collect()
    }

    /// Paths and cycles of four vertices, under every condition.
    fn questions(&self) -> Vec<Question> {
        let sequences = (0..4).fold(vec![vec![]], |sequences: Vec<Vec<char>>, _| {
            let longer = |old: &Vec<char>| {
                let unused = letters().filter(|letter| !old.contains(letter));
                unused
                    .map(|letter| [old, &[letter][..]].concat())
                    .collect::<Vec<_>>()
            };
            sequences.iter().flat_map(longer).collect()
        });
        let mut questions = Vec::new();
        for (shape, is_cycle) in [("--path 4", false), ("--cycle 4", true)] {
            for condition in [
                "",
                "--induced",
                "--through c",
                "--through a,b",
                "--induced --through a",
            ] {
                let copy = |vertices: &Vec<char>| {
                    let edges = self.edges_along(vertices, is_cycle);
                    let is_inside =
                        |(from, to): &&_| vertices.contains(from) && vertices.contains(to);
                    let is_wanted = condition.split(' ').all(|word| match word {
                        "--induced" => self.arcs.iter().filter(is_inside).eq(&edges),
                        "a,b" => edges.contains(&('a', 'b')),
                        "a" | "c" => vertices.iter().any(|&vertex| word.starts_with(vertex)),
                        _ => true,
                    });
                    (is_wanted && edges.is_subset(&self.arcs)).then_some(edges)
                };
                let direction = if self.is_directed { "--directed" } else { "" };
                questions.push(Question {
                    options: format!("graph {shape} {condition} {direction}"),
                    is_cycle,
                    copies: sequences.iter().filter_map(copy).collect(),
                });
            }
        }
        assert!(
            questions
                .iter()
                .filter(|question| question.copies.is_empty())
                .count()
                <= 2
        );
        questions
    }

    /// The copies in the `matches` of an answer.
    fn matches(&self, answer: &Value, question: &Question) -> Vec<Edges> {
        let copy = |found: &Value| {
            let vertices: Vec<_> = found["vertices"]
                .as_array()
                .unwrap()
                .iter()
                .map(letter)
                .collect();
            self.edges_along(&vertices, question.is_cycle)
        };
        answer["matches"]
            .as_array()
            .unwrap()
            .iter()
            .map(copy)
            .collect()
    }
}

fn letters() -> impl Iterator<Item = char> {
    ('a'..).take(VERTICES)
}

fn letter(name: &Value) -> char {
    name.as_str().unwrap().parse().unwrap()
}

#[test]
fn counts_keep_to_the_conditions() {
    for small in Small::both() {
        for Question {
            options, copies, ..
        } in small.questions()
        {
            let exact = small.desk.json(&format!("count {options}"));
            assert_eq!(
                number(&exact["estimate"]),
                copies.len() as u128,
                "{options}"
            );
            for guarantee in ["proven", "sampled --epsilon 0.3"] {
                let answer = small
                    .desk
                    .json(&format!("count {options} --guarantee {guarantee}"));
                assert_holds(&answer, copies.len() as u128);
            }
        }
    }
}

#[test]
fn each_edge_gets_its_count() {
    for small in Small::both() {
        for Question {
            options, copies, ..
        } in small.questions()
        {
            let answer = small.desk.json(&format!("count {options} --per-edge"));
            let entry = |entry: &Value| {
                assert_holds(entry, number(&entry["estimate"]));
                let edge = small.edge(letter(&entry["from"]), letter(&entry["to"]));
                (edge, number(&entry["estimate"]) as usize)
            };
            let mut counts: Vec<_> = answer["per_edge"]
                .as_array()
                .unwrap()
                .iter()
                .map(entry)
                .collect();
            counts.sort();
            let truth = |&edge| {
                (
                    edge,
                    copies.iter().filter(|copy| copy.contains(&edge)).count(),
                )
            };
            assert_eq!(
                counts,
                small.arcs.iter().map(truth).collect::<Vec<_>>(),
                "{options}"
            );
        }
    }
}

#[test]
fn counts_by_edge_survive_shards_and_checkpoints() {
    let desk = Desk::new();
    for options in [
        "--cycle 4 --through 0",
        "--path 4 --induced --guarantee sampled --epsilon 0.2",
    ] {
        let job = format!("count karate {options} --per-edge");
        for index in 0..2 {
            desk.write(
                &format!("part-{index}"),
                desk.succeed(&format!("{job} --shard {index}/2")).out,
            );
        }
        let (merged, whole) = (desk.succeed("merge part-0 part-1"), desk.succeed(&job));
        assert_eq!(merged.out, whole.out);
        assert!(
            whole.err.contains(&merged.err)
                && whole.out.starts_with("from,to,estimate,low,high\n0,1,")
        );
    }
    desk.succeed("count karate --path 4 --through 0,1 --checkpoint saved");
    for other in [
        "--through 0",
        "--through 0,2",
        "--through 0,1 --induced",
        "--through 0,1 --per-edge",
    ] {
        desk.refuse(
            &format!("count karate --path 4 {other} --checkpoint saved"),
            1,
            "other arguments",
        );
    }
}

#[test]
fn find_and_list_give_each_copy_once() {
    for small in Small::both() {
        for question in small.questions() {
            for command in ["find --top 9999 --threads 3", "list"] {
                let answer = small.desk.json(&format!("{command} {}", question.options));
                let mut copies = small.matches(&answer, &question);
                copies.sort();
                assert!(
                    copies.iter().eq(&question.copies),
                    "{command} {}",
                    question.options
                );
            }
        }
    }
}

#[test]
fn samples_are_uniform() {
    const EACH: usize = 30;
    for small in Small::both() {
        for question in small.questions() {
            let (options, kinds) = (&question.options, question.copies.len());
            let answer = small.desk.json(&format!(
                "sample {options} --copies {}",
                EACH * kinds.max(1)
            ));
            let mut seen = BTreeMap::new();
            for copy in small.matches(&answer, &question) {
                *seen.entry(copy).or_insert(0) += 1;
            }
            assert!(seen.keys().eq(&question.copies), "{options}");
            assert_eq!(seen.values().sum::<usize>(), EACH * kinds);
            // Chi-square passes this with a chance below e^-9 (Laurent and Massart).
            let squares: usize = seen.values().map(|count| count.abs_diff(EACH).pow(2)).sum();
            assert!(
                squares / EACH <= kinds + 6 * kinds.isqrt() + 24,
                "{options}"
            );
        }
    }
}

#[test]
fn names_are_looked_up_as_the_file_has_them() {
    let desk = Desk::new();
    desk.write(
        "people",
        "from,to\nJos\u{e9},\"Li, Wei\"\n\"Li, Wei\",-3\n-3,Ada\n",
    );
    for (through, copies) in [
        (&["Jose\u{301}"][..], "1"),
        (&["Li, Wei"], "2"),
        (&["-3,Ada"], "1"),
        (&["Ada, -3"], "1"),
        (&["Li, Wei", "-3"], "2"),
        (&["Li, Wei,-3"], "2"),
    ] {
        let mut command = desk.command("count people --path 3 --json");
        command.args(through.iter().flat_map(|names| ["--through", names]));
        let outcome = Outcome::from(command.output().unwrap());
        assert!(
            outcome.out.contains(&format!("\"estimate\":\"{copies}\"")),
            "{through:?}: {}",
            outcome.err
        );
    }
}

#[test]
fn bad_requests_are_refused_before_any_work() {
    let desk = Desk::new();
    for command in ["count", "find", "list", "sample --copies 1"] {
        for (options, cause) in [
            ("--through 99", "no vertex \"99\""),
            ("--through 0,33", "no edge from \"0\" to \"33\""),
            ("--through 0,0", "no edge"),
            ("--through 1,0 --directed", "no edge"),
            ("--through 0,1,2", "names 3 vertices"),
        ] {
            desk.refuse(&format!("{command} karate --path 3 {options}"), 2, cause);
        }
    }
    for (job, cause) in [
        (
            "count absent --path 3 --per-edge --per-vertex",
            "once for each",
        ),
        ("count absent --path 3..5 --per-edge", "one size"),
        ("sample karate --path 3", "--copies"),
        ("list karate --path 3 --lightest", "--lightest"),
    ] {
        desk.refuse(job, 2, cause);
    }
}

#[test]
fn a_list_keeps_its_order_under_threads_and_limits_and_its_copies_under_shards() {
    let desk = Desk::new();
    let list = |options: &str| {
        desk.succeed(&format!("list karate --cycle 5 {options}"))
            .out
    };
    let whole = list("--threads 1");
    let mut lines: Vec<_> = whole.lines().collect();
    assert!(lines.len() == 374 && lines.iter().all(|line| line.split('\t').count() == 5));
    assert_eq!(list("--threads 3"), whole);
    for limit in [0, 1, 100, 999] {
        let first = list(&format!("--limit {limit} --threads 2"));
        assert!(first.lines().eq(whole.lines().take(limit)));
    }
    let parts: String = (0..5)
        .map(|index| list(&format!("--shard {index}/5")))
        .collect();
    let mut in_parts: Vec<_> = parts.lines().collect();
    lines.sort();
    in_parts.sort();
    assert_eq!(in_parts, lines);
}

#[test]
fn only_the_seed_moves_a_sample() {
    let desk = Desk::new();
    let sample = |options| {
        desk.succeed(&format!("sample karate --path 8 --copies 50 {options}"))
            .out
    };
    assert_eq!(sample("--threads 1").lines().count(), 50);
    assert_eq!(sample("--threads 1"), sample("--threads 3"));
    assert_ne!(sample(""), sample("--seed 1"));
    assert_eq!(sample(""), sample("--shard 0/2") + &sample("--shard 1/2"));
    desk.refuse(
        "sample karate --path 3 --copies 999999999999",
        1,
        "--memory",
    );
}
