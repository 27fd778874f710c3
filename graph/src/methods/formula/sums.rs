//! Where a kernel adds up what it counts.

/// One sum for each term, either for the whole graph or for each vertex.
///
/// Planning has checked that no sum can reach 2^127.
pub(super) struct Sums<'a> {
    values: &'a mut [u128],
    /// The distance between the sums of consecutive vertices; 0 if all share theirs.
    stride: usize,
}

impl<'a> Sums<'a> {
    pub(super) fn new(values: &'a mut [u128], stride: usize) -> Self {
        Self { values, stride }
    }

    /// The sums of `vertex`, by term.
    #[inline]
    pub(super) fn of(&mut self, vertex: u32) -> &mut [u128] {
        &mut self.values[vertex as usize * self.stride..]
    }

    #[inline]
    pub(super) fn add(&mut self, vertex: u32, term: usize, amount: impl Into<u128>) {
        self.values[vertex as usize * self.stride + term] += amount.into();
    }

    /// Adds pairs of a term and an amount.
    #[inline]
    pub(super) fn add_all<const N: usize>(&mut self, vertex: u32, amounts: [(usize, u128); N]) {
        let sums = self.of(vertex);
        for (term, amount) in amounts {
            sums[term] += amount;
        }
    }
}
