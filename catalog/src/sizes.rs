//! The tables of `docs/sizes.md`: what the planner reaches, beside the alternatives.

use std::time::{Duration, Instant};

use evenhue::{ConstructionName, Family, Request};

/// Robert Walker's tables of perfect hash families (2011), for k = 3 to 6, at n = 1,000 and 10,000.
const PUBLISHED: [[u64; 4]; 2] = [[40, 252, 1_386, 11_488], [60, 520, 2_178, 20_956]];

pub fn reached(request: Request) -> Option<u64> {
    Family::plan(&request).and_then(|family| family.size()).ok()
}

/// The fewest random colorings that have any chance, by the union bound, of meeting the request.
pub fn union_bound(request: Request) -> Option<u64> {
    reached(request.universal().failure_probability(1.0 - 1e-9))
}

pub fn published(n: u32, k: u32) -> Option<u64> {
    let row = [1_000, 10_000].iter().position(|&known| known == n)?;
    PUBLISHED[row].get(k as usize - 3).copied()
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

fn table(headings: &[&str], last_k: u32, row: impl Fn(u32) -> Vec<String>) -> String {
    let mut text = format!(
        "| k | {} |\n|---|{}\n",
        headings.join(" | "),
        "--:|".repeat(headings.len())
    );
    (3..=last_k).for_each(|k| text += &format!("| {k} | {} |\n", row(k).join(" | ")));
    text
}

pub fn tables() -> [String; 4] {
    let sizes = |requests: &[Request]| {
        requests
            .iter()
            .map(|&request| grouped(reached(request)))
            .collect::<Vec<String>>()
    };
    let by_n = table(&["n = 30", "100", "1,000", "10,000", "1,000,000"], 8, |k| {
        sizes(&[30, 100, 1_000, 10_000, 1_000_000].map(|n| Request::balanced(n, k, 0.25)))
    });
    let by_epsilon = table(
        &[
            "n = 30, ε = 0.1",
            "n = 30, ε = 0.5",
            "n = 1,000, ε = 0.1",
            "n = 1,000, ε = 0.5",
        ],
        8,
        |k| {
            sizes(
                &[(30, 0.1), (30, 0.5), (1_000, 0.1), (1_000, 0.5)]
                    .map(|(n, epsilon)| Request::balanced(n, k, epsilon)),
            )
        },
    );
    let beside = table(
        &["Proven", "Union bound", "Universal", "`ag07`", "`ag09`"],
        8,
        |k| {
            let request = Request::balanced(1_000, k, 0.25);
            let walkable = [
                reached(request),
                union_bound(request),
                reached(request.universal()),
            ]
            .map(grouped);
            let papers = [ConstructionName::Ag07, ConstructionName::Ag09]
                .map(|name| of_paper(request, name));
            [walkable.as_slice(), papers.as_slice()].concat()
        },
    );
    let headings = [
        "n = 1,000",
        "Published",
        "Union bound",
        "n = 10,000",
        "Published",
        "Union bound",
        "n = 2^32 − 1",
    ];
    let perfect = table(&headings, 10, |k| {
        let trio = |n: u32| {
            [
                reached(Request::perfect(n, k)),
                published(n, k),
                union_bound(Request::perfect(n, k)),
            ]
        };
        let all = [1_000, 10_000]
            .into_iter()
            .flat_map(trio)
            .chain([reached(Request::perfect(u32::MAX, k))]);
        all.map(grouped).collect()
    });
    [by_n, by_epsilon, beside, perfect]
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
