//! Where a search or a dynamic program puts the copies that it finds.

use super::order::Image;

/// Takes the copies that a search comes upon.
pub(crate) trait Collector {
    /// The greatest weight that is still of interest. It never rises.
    fn limit(&self) -> i64;

    /// Takes the graph's vertex for each pattern vertex. A copy may come more than once.
    fn accept(&mut self, vertices: &Image, weight: i64);
}
