//! The order in which members take the vertices of a graph that is numbered by degree.

use core::ops::Range;

/// The vertex of each start. A stride near the golden section of their number scatters them, so
/// that every range has its share of the hubs.
///
/// Stored checkpoints and shards name ranges of starts, so this map must not change.
#[derive(Clone, Copy)]
pub(crate) struct Roots {
    vertices: u64,
    stride: u64,
}

impl Roots {
    pub(crate) fn new(vertices: usize) -> Self {
        Self::with_stride_from(vertices, (vertices as u64 * 0x9e37_79b9) >> 32)
    }

    /// The stride is the first number from `least` that reaches every vertex.
    pub(crate) fn with_stride_from(vertices: usize, least: u64) -> Self {
        let vertices = vertices as u64;
        let is_coprime = |&stride: &u64| {
            let (mut a, mut b) = (vertices, stride);
            while b != 0 {
                (a, b) = (b, a % b);
            }
            a == 1
        };
        let stride = (least..vertices).find(is_coprime).unwrap_or(1);
        Self { vertices, stride }
    }

    pub(crate) fn at(self, start: u64) -> u32 {
        (start * self.stride % self.vertices) as u32
    }

    pub(crate) fn of(self, starts: Range<u32>) -> impl Iterator<Item = u32> + Clone {
        (u64::from(starts.start)..self.vertices.min(starts.end.into()))
            .map(move |start| self.at(start))
    }
}
