//! What a caller wants of a census.

use evenhue::Guarantee;

use crate::request::Needs;
use crate::{Direction, Error, GraphRequest};

/// The options of a [`CensusJob`](super::CensusJob), which checks them.
///
/// The answer never depends on [`threads`](Self::threads). It depends on the
/// [`memory_limit`](Self::memory_limit) only where a listing does not fit, and a sample does.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct CensusOptions {
    pub(super) vertices: usize,
    pub(super) trees: bool,
    pub(super) samples: Option<u64>,
    pub(super) request: GraphRequest,
}

impl CensusOptions {
    /// The copies of every connected pattern of this many vertices, on one thread. In a directed
    /// graph, connected means weakly connected.
    pub fn new(vertices: usize) -> Self {
        Self::of(vertices, &GraphRequest::new())
    }

    /// The same, for what `request` wants.
    pub fn of(vertices: usize, request: &GraphRequest) -> Self {
        Self {
            vertices,
            trees: false,
            samples: None,
            request: *request,
        }
    }

    /// Counts only the trees.
    pub fn trees(mut self, trees: bool) -> Self {
        self.trees = trees;
        self
    }

    /// Counts only the copies whose vertices have no further edge among them.
    pub fn induced(mut self, induced: bool) -> Self {
        self.request = self.request.induced(induced);
        self
    }

    /// Also counts each vertex's [`Orbits`](super::Orbits), which is done exactly or not at all.
    pub fn per_vertex(mut self, per_vertex: bool) -> Self {
        self.request = self.request.per_vertex(per_vertex);
        self
    }

    /// Asks for one guarantee. A proven or universal census is exact where that is quicker.
    /// Otherwise a census is exact if the cost model finds that quick, and else sampled.
    pub fn guarantee(mut self, guarantee: Guarantee) -> Self {
        self.request = self.request.guarantee(guarantee);
        self
    }

    /// The widest interval wanted: (high − low) / (high + low) ≤ `epsilon`. The default is 0.25,
    /// or 0.05 for a sampled census. Rare patterns can miss it; see
    /// [`PatternCount::is_narrow`](super::PatternCount::is_narrow).
    pub fn epsilon(mut self, epsilon: f64) -> Self {
        self.request = self.request.epsilon(epsilon);
        self
    }

    /// The chance that all intervals hold together. The default is 0.99 for a sampled census, and
    /// 1 − 10⁻⁹ for a universal one.
    pub fn confidence(mut self, confidence: f64) -> Self {
        self.request = self.request.confidence(confidence);
        self
    }

    /// Samples, and stops after this many draws however wide the intervals then are. Each tree is
    /// drawn at least once. The default is some millions, and grows as `epsilon` shrinks.
    pub fn samples(mut self, samples: u64) -> Self {
        self.samples = Some(samples);
        self
    }

    /// The seed of the draws and of universal colorings. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.request = self.request.seed(seed);
        self
    }

    /// The most threads to use. Without the `std` feature there is one.
    pub fn threads(mut self, threads: usize) -> Self {
        self.request = self.request.threads(threads);
        self
    }

    /// Keeps the tables within this many bytes, by fewer threads. A job that cannot fit is refused,
    /// with the size that it needs.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.request = self.request.memory_limit(bytes);
        self
    }

    /// Whether all connected patterns of this size can be counted exactly.
    pub(super) fn is_small(&self, direction: Direction) -> bool {
        self.vertices
            <= if direction == Direction::Directed {
                4
            } else {
                6
            }
    }

    /// Whether only listing the connected sets can count these patterns exactly.
    pub(super) fn is_listed(&self, direction: Direction) -> bool {
        self.request.filter.induced && !self.trees && !self.is_small(direction)
    }

    /// Whether a sampled census would do.
    pub(super) fn may_sample(&self, direction: Direction) -> bool {
        self.request
            .guarantee
            .is_none_or(|asked| asked == Guarantee::Sampled)
            && self.guarantee(Guarantee::Sampled).check(direction).is_ok()
    }

    /// Refuses options that no graph of this direction can meet. Planning does so too; this call
    /// spares reading a graph first.
    pub fn check(&self, direction: Direction) -> Result<(), Error> {
        self.request.needs().check_question(Needs::of(&[
            Needs::INDUCED,
            Needs::PER_VERTEX,
            Needs::ACCURACY,
            Needs::GUARANTEE,
        ]))?;
        let is_directed = direction == Direction::Directed;
        let is_sampled =
            self.request.guarantee == Some(Guarantee::Sampled) || self.samples.is_some();
        let is_certain = self
            .request
            .guarantee
            .is_some_and(|asked| asked != Guarantee::Sampled);
        let (what, most) = match (self.request.per_vertex, self.trees, is_certain) {
            (true, ..) => ("a census per vertex", [6, 4]),
            (_, true, _) => ("a census of trees", [12, 12]),
            _ if self.request.filter.induced && !is_sampled => ("an induced census", [8, 6]),
            (.., true) => (
                "a census of connected patterns that is not induced and not sampled",
                [6, 4],
            ),
            _ => ("a census of connected patterns", [8, 5]),
        };
        let (vertices, most) = (self.vertices, most[usize::from(is_directed)]);
        if !(2..=most).contains(&vertices) {
            return Err(Error::CensusSize {
                what,
                is_directed,
                vertices,
                most,
            });
        }
        self.request.accuracy.check()?;
        Err(Error::Unsupported(if self.samples == Some(0) {
            "0 samples support no answer; use at least 1"
        } else if is_sampled && is_certain {
            "only a sampled census has a number of samples; drop the number or the guarantee"
        } else if is_sampled && self.request.per_vertex {
            "orbits are counted exactly and cannot be sampled; drop the guarantee and the number of samples"
        } else {
            return Ok(());
        }))
    }
}
