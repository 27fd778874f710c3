//! The graphs to measure on: real ones if `EVENHUE_GRAPHS` names their folder, else generated.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;
use std::{env, fs};

use evenhue_graph::Direction::Undirected;
use evenhue_graph::OwnedGraph;

pub struct Input {
    pub name: &'static str,
    pub graph: OwnedGraph,
}

/// A protein network with hubs, and a sparse grid. Both have weights.
pub fn graphs() -> [Input; 2] {
    let input = |name, graph| Input { name, graph };
    match env::var_os("EVENHUE_GRAPHS") {
        Some(folder) => {
            let file = |name| read(&Path::new(&folder).join(name));
            [
                input("yeast", file("published/yeast-interactions.graph")),
                input("power", file("plain/power.edges")),
            ]
        }
        None => [
            input("hubs", grown(4400, 3, true)),
            input("sparse", grown(2000, 2, false)),
        ],
    }
}

/// An edge list whose weights, if any, have at most nine decimals.
fn read(file: &Path) -> OwnedGraph {
    let text = fs::read_to_string(file).unwrap_or_else(|error| panic!("{file:?}: {error}"));
    let (mut numbers, mut edges) = (HashMap::new(), Vec::new());
    for line in text.lines() {
        let fields: Vec<_> = line.split_whitespace().collect();
        let [u, v] = [fields[0], fields[1]].map(|name| {
            let next = numbers.len() as u32;
            *numbers.entry(name).or_insert(next)
        });
        let weight = fields.get(2).map_or(0.0, |text| text.parse().unwrap());
        edges.push((u, v, f64::round(weight * 1e9) as i64));
    }
    OwnedGraph::from_weighted_edges(numbers.len(), &edges, Undirected).unwrap()
}

/// Each new vertex joins `links` others: by their degree if `has_hubs`, else among the latest.
fn grown(vertices: u32, links: usize, has_hubs: bool) -> OwnedGraph {
    let mut random = generator();
    let (mut ends, mut edges) = (vec![0], BTreeMap::new());
    for v in 1..vertices {
        for _ in 0..links {
            let u = match has_hubs {
                true => ends[random(ends.len())],
                false => v.saturating_sub(1 + random(12) as u32),
            };
            edges.insert((u, v), 1 + random(1_000_000_000) as i64);
            ends.extend([u, v]);
        }
    }
    let edges: Vec<_> = edges.into_iter().map(|((u, v), w)| (u, v, w)).collect();
    OwnedGraph::from_weighted_edges(vertices as usize, &edges, Undirected).unwrap()
}

/// Distinct random arcs. Each end is n·x² for a uniform x, so in-degrees and out-degrees follow a
/// power law with the same hubs.
pub fn skewed_arcs(vertices: usize, arcs: usize) -> Vec<(u32, u32)> {
    let (mut random, mut chosen) = (generator(), BTreeSet::new());
    let mut end =
        || ((random(1 << 30) as f64 / f64::from(1 << 30)).powi(2) * vertices as f64) as u32;
    while chosen.len() < arcs {
        chosen.extend(Some((end(), end())).filter(|(tail, head)| tail != head));
    }
    chosen.into_iter().collect()
}

/// Numbers below a bound, from Knuth's linear congruential generator.
fn generator() -> impl FnMut(usize) -> usize {
    let mut state = 1u64;
    move |bound: usize| {
        state = (state.wrapping_mul(6364136223846793005)).wrapping_add(1442695040888963407);
        (state >> 33) as usize % bound
    }
}
