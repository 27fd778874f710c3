//! Checks against known answers on the real graphs in the folder that `EVENHUE_GRAPHS` names.

use std::collections::BTreeMap;
use std::path::Path;
use std::string::String;
use std::{env, fs, vec, vec::Vec};

use super::exact::ExactCount;
use super::extreme::ExtremeCount;
use super::matrix::Kernel;
use crate::model::filter::Filter;
use crate::prepare::anchors::Anchors;
use crate::{Direction, Extreme, OwnedGraph, Pattern};

fn read(file: &str) -> String {
    let folder = env::var("EVENHUE_GRAPHS").expect("set EVENHUE_GRAPHS to the folder of graphs");
    fs::read_to_string(Path::new(&folder).join(file)).unwrap()
}

/// The fields of each line under the header.
pub(crate) fn table(file: &str) -> Vec<Vec<String>> {
    let fields = |line: &str| line.split('\t').map(String::from).collect();
    read(file).lines().skip(1).map(fields).collect()
}

/// A decimal in billionths.
pub(crate) fn weight(text: &str) -> i64 {
    (text.parse::<f64>().unwrap() * 1e9).round() as i64
}

pub(crate) fn graph(file: &str, direction: Direction) -> OwnedGraph {
    let (text, mut numbers, mut edges) = (read(file), BTreeMap::new(), Vec::new());
    for line in text.lines() {
        let fields: Vec<_> = line.split_whitespace().collect();
        let [u, v] = [fields[0], fields[1]].map(|name| {
            let next = numbers.len() as u32;
            *numbers.entry(name).or_insert(next)
        });
        edges.push((u, v, fields.get(2).map_or(0, |text| weight(text))));
    }
    OwnedGraph::from_weighted_edges(numbers.len(), &edges, direction).unwrap()
}

pub(crate) fn pattern(description: &str, direction: Direction) -> Pattern {
    let pattern = match description.split_once(' ').unwrap() {
        ("path", k) => Pattern::path(k.parse().unwrap(), direction),
        ("cycle", k) => Pattern::cycle(k.parse().unwrap(), direction),
        (_, file) => {
            let owned = graph(file, direction);
            let edges: Vec<_> = owned.graph().all_arcs().collect();
            Pattern::from_edges(owned.graph().vertex_count(), &edges, direction)
        }
    };
    pattern.unwrap()
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn exact_counts_are_the_known_ones() {
    let mut rows = table("counts.tsv");
    rows.retain(|row| row[0].starts_with("plain/"));
    assert!(!rows.is_empty());
    for row in rows {
        let direction = match row[1].as_str() {
            "directed" => Direction::Directed,
            _ => Direction::Undirected,
        };
        let owned = graph(&row[0], direction);
        let (graph, pattern) = (owned.graph(), pattern(&row[2], direction));
        let mut workspace = vec![0; ExactCount::words(&graph)];
        let scratch = &mut vec![0; ExactCount::scratch_words(&graph, Kernel::Rows)];
        let exact = ExactCount::new(graph, &pattern, Filter::default(), &mut workspace).unwrap();
        let copies = exact.count(0..exact.starts(), scratch, u64::MAX).unwrap().0;
        assert_eq!(copies, row[3].parse().unwrap(), "{row:?}");
    }
}

#[test]
#[ignore = "needs EVENHUE_GRAPHS"]
fn lightest_counts_are_the_known_ones() {
    let rows = table("lightest.tsv");
    assert!(!rows.is_empty());
    for row in rows {
        let owned = graph(&row[0], Direction::Undirected);
        let (graph, pattern) = (owned.graph(), pattern(&row[1], Direction::Undirected));
        let mut workspace = vec![0; ExtremeCount::words(&graph, &pattern)];
        let scratch = &mut vec![0; ExtremeCount::scratch_words(&graph)];
        let mut search = ExtremeCount::new(
            graph,
            &pattern,
            Extreme::Lightest,
            (Filter::default(), &Anchors::none(&pattern)),
            &mut workspace,
        )
        .unwrap();
        assert!(search.settle(1_000_000_000), "{row:?}");
        let copies = search.count(0..search.starts(), scratch, u64::MAX, &mut |_| ());
        assert_eq!(search.weight(), Some(weight(&row[2])), "{row:?}");
        assert_eq!(copies, Ok(row[3].parse().ok()), "{row:?}");
    }
}
