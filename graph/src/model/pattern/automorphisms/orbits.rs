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
            if let (Some(labels), Some(label)) = (&mut sorted.labels, self.label(vertex(from))) {
                labels[from] = label;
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
