//! The comparisons of `docs/sizes.md`: what the planner reaches, beside the alternatives.

use std::time::{Duration, Instant};

use evenhue::{ConstructionName, Family, Request};

use crate::published::{self, published};

pub fn reached(request: Request) -> Option<u64> {
    Family::plan(&request).and_then(|family| family.size()).ok()
}

pub fn union_bound(request: Request) -> Option<u64> {
    request.union_bound().ok()?
}

fn grouped(size: Option<u64>) -> String {
    let Some(digits) = size.map(|size| size.to_string()) else {
        return "none".to_owned();
    };
    let groups = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}

fn of_paper(request: Request, name: ConstructionName) -> String {
    let family = Family::plan(&request.construction(name));
    family.map_or("none".to_owned(), |family| {
        format!("2^{}", family.wide_size().bits() - 1)
    })
}

fn table(headings: &[String], rows: impl Iterator<Item = Vec<String>>) -> String {
    let rule = format!("|---|{}\n", "--:|".repeat(headings.len() - 1));
    let line = |cells: &[String]| format!("| {} |\n", cells.join(" | "));
    line(headings) + &rule + &rows.map(|row| line(&row)).collect::<String>()
}

pub fn tables() -> [String; 3] {
    [
        beside_published(),
        against_every_published(),
        beside_papers(),
    ]
}

fn beside_published() -> String {
    let ns = [8, 10, 12, 16, 20, 30, 50, 100, 200, 500, 1_000, 10_000];
    let row = |label: String, cell: &dyn Fn(u32) -> String| {
        std::iter::once(label).chain(ns.map(cell)).collect()
    };
    let rows = (3..=6).flat_map(|k| {
        let ours = |n: u32| match reached(Request::perfect(n, k)) {
            size if size < published(n, k) => format!("**{}**", grouped(size)),
            size => grouped(size),
        };
        let theirs = |n: u32| grouped(published(n, k));
        [
            row(format!("k = {k}"), &ours),
            row("published".to_owned(), &theirs),
        ]
    });
    let headings: Vec<String> = row("n".to_owned(), &|n| grouped(Some(n.into())));
    table(&headings, rows)
}

fn against_every_published() -> String {
    let rows = (3..=6).map(|k| {
        let [smaller, equal, larger] = published::compare(k);
        vec![
            k.to_string(),
            grouped(Some(smaller.len() as u64)),
            runs(&equal),
            runs(&larger),
        ]
    });
    let headings = [
        "k",
        "Values of n that are smaller",
        "Equal at n",
        "Larger at n",
    ];
    table(&headings.map(str::to_owned), rows)
}

fn runs(values: &[u32]) -> String {
    let run = |run: &[u32]| match run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    };
    let runs: Vec<String> = values.chunk_by(|a, b| a + 1 == *b).map(run).collect();
    if runs.is_empty() {
        "none".to_owned()
    } else {
        runs.join(", ")
    }
}

fn beside_papers() -> String {
    let rows = (3..=8).map(|k| {
        let request = Request::balanced(1_000, k, 0.25);
        let walkable = [
            reached(request),
            union_bound(request),
            reached(request.universal()),
        ];
        let papers = [ConstructionName::Ag07, ConstructionName::Ag09];
        let sizes = walkable.map(grouped).into_iter();
        let sizes = sizes.chain(papers.map(|name| of_paper(request, name)));
        std::iter::once(k.to_string()).chain(sizes).collect()
    });
    let headings = [
        "k",
        "Proven",
        "Union bound",
        "Universal",
        "`ag07`",
        "`ag09`",
    ];
    table(&headings.map(str::to_owned), rows)
}

/// The request that takes the planner longest, out of a grid, and its best time of three.
pub fn slowest_request() -> (Duration, Request) {
    let mut requests = Vec::new();
    for (k, colors) in (2..=10).flat_map(|k| [(k, k), (k, 16), (k, k / 2)]) {
        for n in [30, 1_000, 1_000_000, u32::MAX] {
            requests.extend(
                [0.01, 0.1, 0.25, 0.5, 1.0]
                    .map(|epsilon| Request::balanced(n, k, epsilon).colors(colors)),
            );
        }
    }
    for (k, n) in (2..=16).flat_map(|k| [30, 1_000, 1_000_000, u32::MAX].map(|n| (k, n))) {
        requests.extend([k + 1, k + 4, 63].map(|colors| Request::perfect(n, k).colors(colors)));
        requests.extend([2, 3, 9].map(|colors| Request::covering(n, k).colors(colors)));
        requests.extend([1, k / 2].map(|a| Request::separating(n, a, k - a)));
    }
    let time = |request: Request| {
        let start = Instant::now();
        std::hint::black_box(reached(request));
        start.elapsed()
    };
    let timed = requests
        .into_iter()
        .map(|request| (time(request).min(time(request)).min(time(request)), request));
    timed
        .max_by_key(|&(time, _)| time)
        .expect("the grid is not empty")
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_manual_shows_the_sizes_that_are_reached() {
        let page = include_str!("../../docs/sizes.md");
        for table in super::tables() {
            assert!(page.contains(&table), "{table}");
        }
        assert_eq!(include_str!("../../docs/sizes.svg"), crate::chart::svg());
    }
}
