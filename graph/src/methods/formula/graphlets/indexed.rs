//! A graph with the triangles at each edge and vertex counted.

use alloc::vec::Vec;
use core::ops::Range;

use crate::methods::formula::ranked::Rows;
use crate::model::stop::Stop;

/// The tables are right for any numbering, and quick to fill if busy vertices come last.
#[derive(Default)]
pub(super) struct Indexed {
    pub(super) rows: Rows,
    /// The position of each vertex's first arc to a higher vertex.
    upward: Vec<u32>,
    /// For each arc, the triangles that hold it.
    pub(super) arc_triangles: Vec<u32>,
    /// For each vertex, twice the triangles that hold it.
    pub(super) closed_walks: Vec<u64>,
    /// For each vertex, the walks of two edges that start there.
    pub(super) two_walks: Vec<u64>,
    /// For each vertex, whether the current one has an arc up to it, and the paths that do.
    marks: Vec<[u32; 2]>,
}

impl Indexed {
    pub(super) fn new(rows: Rows, stop: Stop<'_>) -> Self {
        let mut indexed = Self {
            rows,
            ..Self::default()
        };
        indexed.refill(stop);
        indexed
    }

    #[inline]
    pub(super) fn upward_arcs(&self, v: u32) -> Range<usize> {
        self.upward[v as usize] as usize..self.rows.offsets[v as usize + 1] as usize
    }

    #[inline]
    pub(super) fn higher(&self, v: u32) -> &[u32] {
        &self.rows.targets[self.upward_arcs(v)]
    }

    #[inline]
    pub(super) fn lower(&self, v: u32) -> &[u32] {
        &self.rows.targets[self.rows.offsets[v as usize] as usize..self.upward[v as usize] as usize]
    }

    /// Fills the tables anew from the rows.
    pub(super) fn refill(&mut self, stop: Stop<'_>) {
        let (rows, n) = (&self.rows, self.rows.len());
        refill(&mut self.arc_triangles, rows.targets.len());
        refill(&mut self.marks, n);
        // Once all lower vertices have passed, a vertex's cursor stands at its first upward arc.
        self.upward.clear();
        self.upward.extend(&rows.offsets[..n]);
        for v in rows.vertices() {
            for &u in &rows.targets[self.upward[v as usize] as usize..rows.arcs(v).end] {
                self.upward[u as usize] += 1;
            }
        }
        (stop.cut(rows.vertices())).for_each(|v| self.count_triangles_above(v));
        self.copy_triangles_downward();

        let rows = &self.rows;
        let closed = |v: u32| -> u64 {
            self.arc_triangles[rows.arcs(v)]
                .iter()
                .map(|&t| u64::from(t))
                .sum()
        };
        self.closed_walks.clear();
        self.closed_walks.extend(rows.vertices().map(closed));
        self.two_walks.clear();
        (self.two_walks).extend(rows.vertices().map(|v| rows.volume(rows.row(v)) as u64));
    }

    /// Adds the triangles whose lowest vertex is `v` to their upward arcs.
    fn count_triangles_above(&mut self, v: u32) {
        let arcs = self.upward_arcs(v);
        if arcs.len() < 2 {
            return;
        }
        let (targets, marks) = (&self.rows.targets, &mut self.marks[..]);
        targets[arcs.clone()]
            .iter()
            .for_each(|&u| marks[u as usize] = [1, 0]);
        for arc in arcs {
            let middle = targets[arc] as usize;
            let onward = self.upward[middle] as usize..self.rows.offsets[middle + 1] as usize;
            let mut triangles = core::mem::take(&mut marks[middle])[1];
            for (&top, count) in targets[onward.clone()]
                .iter()
                .zip(&mut self.arc_triangles[onward])
            {
                let [is_neighbor, paths] = &mut marks[top as usize];
                *paths += *is_neighbor;
                *count += *is_neighbor;
                triangles += *is_neighbor;
            }
            self.arc_triangles[arc] += triangles;
        }
    }

    fn copy_triangles_downward(&mut self) {
        for v in self.rows.vertices() {
            for arc in self.upward_arcs(v) {
                let higher = self.rows.targets[arc] as usize;
                let copied = &mut self.marks[higher][1];
                self.arc_triangles[(self.rows.offsets[higher] + *copied) as usize] =
                    self.arc_triangles[arc];
                *copied += 1;
            }
        }
    }
}

/// Makes a table `len` zeros, in the memory that it has.
pub(super) fn refill<T: Clone + Default>(table: &mut Vec<T>, len: usize) {
    table.clear();
    table.resize(len, T::default());
}
