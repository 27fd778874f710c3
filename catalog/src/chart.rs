//! The chart of `docs/sizes.md`, as SVG.

use evenhue::Request;

use crate::published::published;
use crate::sizes::{reached, union_bound};

const N: u32 = 1_000;
const DECADES: u32 = 8;

struct Series {
    label: &'static str,
    style: &'static str,
    size: fn(u32) -> Option<u64>,
}

const SERIES: [Series; 5] = [
    Series {
        label: "ε = 0.25, proven",
        style: r##"stroke="#b4451f""##,
        size: |k| reached(Request::balanced(N, k, 0.25)),
    },
    Series {
        label: "ε = 0.25, union bound",
        style: r##"stroke="#b4451f" stroke-dasharray="5 4""##,
        size: |k| union_bound(Request::balanced(N, k, 0.25)),
    },
    Series {
        label: "perfect, proven",
        style: r##"stroke="#1f5fb4""##,
        size: |k| reached(Request::perfect(N, k)),
    },
    Series {
        label: "perfect, union bound",
        style: r##"stroke="#1f5fb4" stroke-dasharray="5 4""##,
        size: |k| union_bound(Request::perfect(N, k)),
    },
    Series {
        label: "perfect, published table",
        style: r##"stroke="#444" stroke-dasharray="1 3""##,
        size: |k| published(N, k),
    },
];

fn x(k: u32) -> u32 {
    60 + (k - 3) * 60
}

fn y(decades: f64) -> f64 {
    370.0 - 40.0 * decades
}

fn text(x: u32, y: f64, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x}" y="{y:.0}" text-anchor="{anchor}">{words}</text>"#)
}

pub fn svg() -> String {
    let mut lines = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 410" font-family="sans-serif" font-size="13">"#.to_owned(),
        r#"<rect width="700" height="410" fill="white"/>"#.to_owned(),
        text(60, 24.0, "start", "Members of a family on 1,000 elements, with k colors"),
    ];
    for decade in 0..=DECADES {
        lines.push(format!(
            r##"<path d="M60 {:.0}H480" stroke="#ddd"/>"##,
            y(decade.into())
        ));
        lines.push(text(
            52,
            y(decade.into()) + 4.0,
            "end",
            &format!("1e{decade}"),
        ));
    }
    lines.extend((3..=10).map(|k| text(x(k), 392.0, "middle", &format!("k = {k}"))));
    for (row, Series { label, style, size }) in (0u32..).zip(SERIES) {
        let point =
            |k: u32| size(k).map(|size| format!("{},{:.0}", x(k), y((size as f64).log10())));
        let (points, legend) = (
            (3..=10).map_while(point).collect::<Vec<String>>().join(" "),
            f64::from(60 + 24 * row),
        );
        lines.push(format!(
            r#"<path d="M{points} M500,{legend} h26" fill="none" stroke-width="2" {style}/>"#
        ));
        lines.push(text(534, legend + 4.0, "start", label));
    }
    lines.join("\n") + "\n</svg>\n"
}
