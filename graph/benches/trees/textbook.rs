//! The baseline: Theorem 8's dynamic program as a textbook gives it. It counts in `f64`, takes
//! one coloring at a time, and tries every arc against every color set of each size.

use evenhue_graph::Graph;

pub struct Textbook<'a> {
    graph: Graph<'a>,
    /// The sets of each size, from 0 to k.
    sets: Vec<Vec<u16>>,
    /// Each set's position among those of its size.
    ranks: Vec<u16>,
    /// For each vertex and set, the paths that start there and have just those colors.
    paths: Vec<f64>,
    longer: Vec<f64>,
}

impl<'a> Textbook<'a> {
    pub fn new(graph: Graph<'a>, k: usize) -> Self {
        let (mut sets, mut ranks) = (vec![Vec::new(); k + 1], Vec::new());
        for set in 0..1u16 << k {
            let of_its_size = &mut sets[set.count_ones() as usize];
            ranks.push(of_its_size.len() as u16);
            of_its_size.push(set);
        }
        let table = vec![0.0; graph.vertex_count() * sets[k / 2].len()];
        Self {
            graph,
            sets,
            ranks,
            paths: table.clone(),
            longer: table,
        }
    }

    /// The colorful embeddings of the path on k vertices.
    pub fn count(&mut self, coloring: &[u8]) -> f64 {
        let k = self.sets.len() - 1;
        self.paths[..coloring.len() * k].fill(0.0);
        for (row, &color) in self.paths.chunks_mut(k).zip(coloring) {
            row[usize::from(color)] = 1.0;
        }
        for size in 1..k {
            let (sets, width) = (&self.sets[size], self.sets[size + 1].len());
            for (v, (row, &color)) in (0..).zip(self.longer.chunks_mut(width).zip(coloring)) {
                row.fill(0.0);
                let own = 1 << color;
                for &u in self.graph.neighbors(v) {
                    for (&set, paths) in sets.iter().zip(&self.paths[u as usize * sets.len()..]) {
                        if set & own == 0 {
                            row[usize::from(self.ranks[usize::from(set | own)])] += paths;
                        }
                    }
                }
            }
            std::mem::swap(&mut self.paths, &mut self.longer);
        }
        self.paths[..coloring.len()].iter().sum()
    }
}
