//! Published graphs with known counts, from the folder that `EVENHUE_GRAPHS` names.

use super::*;

fn folder() -> PathBuf {
    std::env::var_os("EVENHUE_GRAPHS")
        .expect("set EVENHUE_GRAPHS to the folder with counts.tsv")
        .into()
}

fn table(name: &str) -> Vec<Vec<String>> {
    let text = fs::read_to_string(folder().join(name)).unwrap();
    let rows: Vec<Vec<String>> = text
        .lines()
        .skip(1)
        .map(|line| line.split('\t').map(String::from).collect())
        .collect();
    assert!(!rows.is_empty());
    rows
}

fn run(arguments: &str) -> Value {
    let output = Command::new(EVENHUE)
        .args(arguments.split_whitespace())
        .arg("--json")
        .current_dir(folder())
        .output();
    let outcome = Outcome::from(output.unwrap());
    assert_eq!(outcome.status, Some(0), "{arguments}: {}", outcome.err);
    serde_json::from_str(&outcome.out).unwrap()
}

struct Known {
    graph: String,
    pattern: String,
    arguments: String,
    copies: u128,
}

impl Known {
    fn all() -> impl Iterator<Item = Self> {
        table("counts.tsv").into_iter().map(|row| {
            // Only a plain list cannot state its own direction.
            let direction = if row[0].starts_with("plain/") && row[1] == "directed" {
                "--directed"
            } else {
                ""
            };
            let arguments = format!("count {} --{} {direction}", row[0], row[2]);
            Self {
                graph: row[0].clone(),
                pattern: row[2].clone(),
                arguments,
                copies: row[3].parse().unwrap(),
            }
        })
    }

    /// The paths in plain lists that are `wanted`, of which there must be several.
    fn plain_paths(wanted: impl Fn(&Self) -> bool) -> Vec<Self> {
        let is_path = |it: &Self| it.graph.starts_with("plain/") && it.pattern.starts_with("path");
        let paths: Vec<_> = Self::all().filter(is_path).filter(wanted).collect();
        assert!(paths.len() >= 5, "only {} rows are checked", paths.len());
        paths
    }

    fn check(&self, options: &str, guarantee: &str) {
        let started = std::time::Instant::now();
        let answer = run(&format!(
            "{} {options} --guarantee {guarantee}",
            self.arguments
        ));
        println!("{:7.2?} {} {guarantee}", started.elapsed(), self.arguments);
        assert_eq!(answer["guarantee"], guarantee);
        assert_holds(&answer, self.copies);
    }
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn every_known_count_holds() {
    for known in Known::all() {
        // Listing these takes minutes.
        let is_huge = known.copies > 10_000_000_000;
        known.check("", if is_huge { "sampled" } else { "exact" });
    }
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn proven_intervals_hold_the_path_counts() {
    let is_short = |known: &Known| {
        let is_small = known.graph.contains("karate") || known.graph.contains("dolphins");
        ["path 3", "path 4"].contains(&&*known.pattern) || (is_small && known.pattern == "path 5")
    };
    (Known::plain_paths(is_short).iter()).for_each(|known| known.check("", "proven"));
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn sampled_intervals_hold_the_path_counts() {
    (Known::plain_paths(|_| true).iter()).for_each(|known| known.check("", "sampled"));
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn the_lightest_copies_are_counted_and_found() {
    for row in table("lightest.tsv") {
        let job = format!("{} --{} --lightest", row[0], row[1]);
        let count = run(&format!("count {job}"));
        assert_eq!(
            [&count["weight"], &count["low"], &count["high"]],
            [&*row[2], &*row[3], &*row[3]],
            "{job}"
        );
        assert_eq!(
            run(&format!("find {job}"))["matches"][0]["weight"],
            *row[2],
            "{job}"
        );
    }
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn every_published_file_is_read_with_no_options() {
    let entries: Vec<_> = fs::read_dir(folder().join("published")).unwrap().collect();
    assert!(entries.len() >= 5);
    for entry in entries {
        let name = entry.unwrap().file_name().into_string().unwrap();
        let edges = run(&format!("count published/{name} --path 2"));
        assert!(
            number(&edges["edges"]) > 0 && edges["estimate"] == edges["edges"],
            "{name}"
        );
    }
}
