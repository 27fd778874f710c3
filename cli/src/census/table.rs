//! A census as a table with a row for each pattern.

use std::io::{self, Write};

use evenhue::Guarantee;
use evenhue_graph::{Direction, Pattern};
use evenhue_run::CensusReport;
use evenhue_run::tables::Labeled;

use crate::{escape, output};

/// `u-v` is an edge, and `u>v` an arc.
pub fn edges(pattern: &Pattern) -> String {
    let mark = if pattern.direction() == Direction::Directed {
        '>'
    } else {
        '-'
    };
    let edges: Vec<_> = pattern
        .edges()
        .map(|(u, v)| format!("{u}{mark}{v}"))
        .collect();
    edges.join(" ")
}

/// What follows a pattern's edges if it has labels: each vertex with its label.
pub fn labels(pattern: &Pattern, names: &[String]) -> String {
    let labels = Labeled(&(), pattern, names).labels().unwrap_or_default();
    let spelled =
        |(vertex, label): (usize, &String)| format!("  {vertex}={}", escape::terminal(label));
    labels.iter().enumerate().map(spelled).collect()
}

pub fn text(report: &CensusReport, out: &mut dyn Write) -> io::Result<()> {
    let census = &report.census;
    let mut lines = vec![["name", "copies", "low", "high", "guarantee", "edges"].map(String::from)];
    lines.extend(census.patterns.iter().map(|row| {
        [
            row.name.clone().unwrap_or_else(|| "-".into()),
            row.estimate.to_string(),
            row.low.to_string(),
            row.high.to_string(),
            row.guarantee.to_string(),
            edges(&row.pattern) + &labels(&row.pattern, &report.labels),
        ]
    }));
    let widest = |column: usize| {
        lines
            .iter()
            .map(|line| line[column].len())
            .max()
            .unwrap_or(0)
    };
    let widths = [0, 1, 2, 3, 4].map(widest);
    let is_mixed = census
        .patterns
        .iter()
        .any(|row| row.guarantee != census.guarantee);
    let numbers = if census.guarantee == Guarantee::Exact {
        1..2
    } else {
        1..4
    };

    let kind = if report.trees {
        "trees"
    } else {
        "connected patterns"
    };
    let copies = if report.induced {
        "induced copies"
    } else {
        "copies"
    };
    writeln!(
        out,
        "{copies} of the {kind} of {} vertices: {}",
        report.k,
        guarantee(report)
    )?;
    for line in &lines {
        write!(out, "{:1$}", line[0], widths[0])?;
        for column in numbers.clone() {
            write!(out, "  {:>1$}", line[column], widths[column])?;
        }
        if is_mixed {
            write!(out, "  {:1$}", line[4], widths[4])?;
        }
        writeln!(out, "  {}", line[5])?;
    }
    Ok(())
}

fn guarantee(report: &CensusReport) -> String {
    let word = report.census.guarantee;
    match report.census.confidence {
        None => word.to_string(),
        Some(confidence) if confidence > 0.9999 => {
            format!(
                "{word}, failure probability {:.1e} for all intervals together",
                1.0 - confidence
            )
        }
        Some(confidence) => {
            let percent = (confidence * 1e6 + 1e-6).floor() / 1e4;
            format!("{word}, {percent}% confidence for all intervals together")
        }
    }
}

pub fn tsv(report: &CensusReport, out: &mut dyn Write) -> io::Result<()> {
    let heading = [
        "edges",
        "name",
        "estimate",
        "low",
        "high",
        "guarantee",
        "confidence",
    ];
    let labeled = (0..report.k).filter(|_| !report.labels.is_empty());
    let labeled = labeled.map(|vertex| format!("label_{vertex}"));
    output::tsv_row(out, heading.map(String::from).into_iter().chain(labeled))?;
    let confidence = report.census.confidence.map(|chance| chance.to_string());
    report.census.patterns.iter().try_for_each(|row| {
        let cells = [
            edges(&row.pattern),
            row.name.clone().unwrap_or_default(),
            row.estimate.to_string(),
            row.low.to_string(),
            row.high.to_string(),
            row.guarantee.to_string(),
            confidence.clone().unwrap_or_default(),
        ];
        let labels = Labeled(row, &row.pattern, &report.labels).labels();
        let labels = labels
            .iter()
            .flatten()
            .map(|label| escape::tsv(label).into());
        output::tsv_row(out, cells.into_iter().chain(labels))
    })
}
