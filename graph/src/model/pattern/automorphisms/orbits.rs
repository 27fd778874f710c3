//! Which vertices of a pattern its automorphisms can exchange.

use super::{MAX, Pattern, bits, extends, refine};

impl Pattern {
    /// For each position in `sequence`, the positions that its vertex can go to while the vertices
    /// before it stay fixed.
    pub(crate) fn orbits_along(&self, sequence: &[u8; MAX]) -> [u16; MAX] {
        let k = self.vertex_count();
        let vertex = |position: usize| usize::from(sequence[position]);
        let mut sorted = *self;
        for from in 0..k {
            let heads = (0..k).filter(|&to| self.has_arc(vertex(from), vertex(to)));
            sorted.successors[from] = heads.fold(0, |set, to| set | 1 << to);
            if let (Some(sorted), Some(labels)) = (&mut sorted.labels, &self.labels) {
                sorted[from] = labels[vertex(from)];
            }
            if self.pair_codes[from] | self.pair_codes[vertex(from)] != 0 {
                (0..k)
                    .for_each(|to| sorted.set_code(from, to, self.code(vertex(from), vertex(to))));
            }
        }
        let (mut orbits, mut image) = ([0; MAX], [0; MAX]);
        let marks = refine(&sorted, 0..0);
        for v in 0..k {
            for place in (v..k).filter(|&place| marks[place] == marks[v]) {
                image[v] = place as u8;
                orbits[v] |= u16::from(extends(&sorted, &mut image, v)) << place;
            }
            image[v] = v as u8;
        }
        orbits
    }

    /// Tells apart the copies on one subgraph. Of all embeddings of the copy that gives each vertex
    /// these distinct `ranks`, below 16, it packs the one whose ranks come first.
    pub(crate) fn least_embedding(&self, ranks: &[u8; MAX]) -> u64 {
        if !self.has_vertex_classes && !self.has_pair_tests() {
            return 0;
        }
        let (k, marks) = (self.vertex_count(), refine(self, 0..0));
        let (mut by_rank, mut image) = ([0; MAX], [0; MAX]);
        (0..k).for_each(|p| by_rank[usize::from(ranks[p]) % MAX] = p as u8);
        (0..k).fold(0, |packed, v| {
            let least = by_rank[..k].iter().position(|&place| {
                image[v] = place;
                marks[usize::from(place)] == marks[v] && extends(self, &mut image, v)
            });
            packed << 4 | least.unwrap_or(0) as u64
        })
    }

    /// The first vertex and the size of each orbit.
    pub(crate) fn orbits(&self) -> impl Iterator<Item = (usize, u32)> + use<> {
        let (pattern, mut seen) = (*self, 0u16);
        (0..self.vertex_count()).filter_map(move |first| {
            if seen >> first & 1 == 1 {
                return None;
            }
            let orbit = pattern.orbit(first);
            seen |= orbit;
            Some((first, orbit.count_ones()))
        })
    }

    /// The set of vertices that `v` can go to.
    pub(crate) fn orbit(&self, v: usize) -> u16 {
        let k = self.vertex_count();
        let sequence = core::array::from_fn(|position| ((v + position) % k) as u8);
        let positions = bits(self.orbits_along(&sequence)[0]);
        positions.fold(0, |set, position| set | 1 << sequence[position])
    }

    /// The pattern with a label on `v` that no other vertex has, so that automorphisms fix `v`.
    pub(crate) fn distinguishing(mut self, v: usize) -> Self {
        let labels = self.labels.get_or_insert_default();
        labels[v] = (0..).find(|label| !labels.contains(label)).unwrap_or(0);
        self
    }
}
