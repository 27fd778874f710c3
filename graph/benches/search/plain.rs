//! The baseline: a depth-first search that visits every path.

use evenhue_graph::Graph;

/// The paths, or the cycles, of `k` vertices in an undirected graph.
pub fn count(graph: Graph<'_>, k: usize, cycles: bool) -> u64 {
    let n = graph.vertex_count();
    let mut search = Search {
        graph,
        least: 0,
        used: vec![false; n],
        is_end: vec![!cycles; n],
    };
    let mut total = 0;
    for start in 0..n as u32 {
        // A cycle starts at its least vertex and ends beside it.
        let ends = if cycles { graph.neighbors(start) } else { &[] };
        search.least = if cycles { start } else { 0 };
        ends.iter().for_each(|&v| search.is_end[v as usize] = true);
        total += search.extend(start, k - 1);
        ends.iter().for_each(|&v| search.is_end[v as usize] = false);
    }
    total / 2
}

struct Search<'a> {
    graph: Graph<'a>,
    least: u32,
    used: Vec<bool>,
    is_end: Vec<bool>,
}

impl Search<'_> {
    fn extend(&mut self, from: u32, left: usize) -> u64 {
        let mut total = 0;
        self.used[from as usize] = true;
        for &v in self.graph.neighbors(from) {
            if v >= self.least && !self.used[v as usize] {
                total += match left {
                    1 => self.is_end[v as usize].into(),
                    _ => self.extend(v, left - 1),
                };
            }
        }
        self.used[from as usize] = false;
        total
    }
}
