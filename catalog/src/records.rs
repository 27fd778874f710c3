//! The planner's covering and perfect families beside a table of published sizes.

use std::collections::BTreeMap;
use std::fmt::Write;

use evenhue::Request;

use crate::sizes::reached;

pub const COVERING: &str = include_str!("../covering.tsv");
pub const PERFECT: &str = include_str!("../perfect.tsv");

/// A published size, and ours.
pub struct Cell<'a> {
    /// k, colors and n.
    pub shape: [u32; 3],
    pub theirs: u64,
    pub ours: u64,
    pub source: &'a str,
}

impl Cell<'_> {
    pub fn ratio(&self) -> f64 {
        self.ours as f64 / self.theirs as f64
    }
}

/// Each line has k, colors, n, the size and its source.
pub fn cells(table: &str, request: fn(u32, u32) -> Request) -> Result<Vec<Cell<'_>>, String> {
    let cell = |line| {
        let [k, colors, n, size, source] = Vec::from_iter(str::split(line, '\t'))[..] else {
            return None;
        };
        let shape @ [k, colors, n] = [k.parse().ok()?, colors.parse().ok()?, n.parse().ok()?];
        let ours = reached(request(n, k).colors(colors))?;
        Some(Cell {
            shape,
            theirs: size.parse().ok()?,
            ours,
            source,
        })
    };
    let lines = table.lines().filter(|line| !line.starts_with(['#', 'k']));
    let refusal = |line| {
        format!("`{line}` is not k, colors, n, size and source of a family, with tabs between")
    };
    lines
        .map(|line| cell(line).ok_or_else(|| refusal(line)))
        .collect()
}

pub fn geometric_mean<'a>(cells: impl Iterator<Item = &'a Cell<'a>>) -> f64 {
    let logarithms = Vec::from_iter(cells.map(|cell| cell.ratio().ln()));
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}

/// A row of a Markdown table for each source.
pub fn summary(cells: &[Cell<'_>]) -> String {
    let mut by_source = BTreeMap::<&str, Vec<&Cell<'_>>>::new();
    cells
        .iter()
        .for_each(|cell| by_source.entry(cell.source).or_default().push(cell));
    let row = |(source, cells): (&str, Vec<&Cell<'_>>)| {
        let count = |order| {
            cells
                .iter()
                .filter(|cell| cell.ours.cmp(&cell.theirs) == order)
                .count()
        };
        let [smaller, equal, larger] = [0.cmp(&1), 0.cmp(&0), 1.cmp(&0)].map(count);
        let worst = cells.iter().map(|cell| cell.ratio()).fold(0.0, f64::max);
        let mean = geometric_mean(cells.iter().copied());
        format!("| {source} | {smaller} | {equal} | {larger} | {mean:.2} | {worst:.2} |\n")
    };
    by_source.into_iter().map(row).collect()
}

/// Every cell, and then the summary.
pub fn listing(cells: &[Cell<'_>]) -> String {
    let mut text = String::from("k\tcolors\tn\tpublished\tours\tratio\tsource\n");
    for cell @ Cell {
        shape: [k, colors, n],
        theirs,
        ours,
        source,
    } in cells
    {
        _ = writeln!(
            text,
            "{k}\t{colors}\t{n}\t{theirs}\t{ours}\t{:.2}\t{source}",
            cell.ratio()
        );
    }
    text + "\n| Source | Smaller | Equal | Larger | Geometric mean | Worst |\n" + &summary(cells)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sizes_are_near_the_records_and_the_manual_shows_how_near() {
        let covering = cells(COVERING, Request::covering).unwrap();
        assert!(geometric_mean(covering.iter()) <= 1.3);
        assert!(covering.iter().all(|cell| cell.ratio() <= 3.0));
        let perfect = cells(PERFECT, Request::perfect).unwrap();
        let is_walker = |cell: &&Cell<'_>| cell.source == "Walker";
        assert!(
            perfect
                .iter()
                .filter(is_walker)
                .all(|cell| cell.ours <= cell.theirs)
        );
        assert!(geometric_mean(perfect.iter().filter(|cell| !is_walker(cell))) <= 1.15);
        let rows = summary(&covering) + &summary(&perfect);
        assert!(
            include_str!("../../docs/sizes.md").contains(&rows),
            "{rows}"
        );
    }
}
