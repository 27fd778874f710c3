//! What a caller wants of a count.

use evenhue::Guarantee;

use crate::{Error, Extreme, Graph, Pattern};

/// The options of a [`CountJob`](super::CountJob), which checks them.
///
/// The answer never depends on [`threads`](Self::threads) or
/// [`memory_limit`](Self::memory_limit).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct CountOptions {
    pub(super) guarantee: Option<Guarantee>,
    epsilon: Option<f64>,
    pub(super) confidence: Option<f64>,
    pub(super) colorings: Option<u64>,
    pub(super) colors: Option<usize>,
    pub(crate) extreme: Option<Extreme>,
    pub(crate) per_vertex: bool,
    pub(super) seed: u64,
    memory_limit: Option<usize>,
    pub(super) threads: usize,
    pub(crate) low_memory: bool,
    pub(super) finite_sample: bool,
    pub(super) shrink: bool,
}

impl CountOptions {
    /// All copies, on one thread, under the strongest guarantee that is quick.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for one guarantee. Otherwise the job is exact if the cost model finds that quick, else
    /// proven if that is quick, else sampled. Judging exact search takes the `alloc` feature.
    pub fn guarantee(mut self, guarantee: Guarantee) -> Self {
        self.guarantee = Some(guarantee);
        self
    }

    /// The widest interval wanted: (high − low) / (high + low) ≤ `epsilon`. The default is 0.25,
    /// or 0.05 for a sampled count.
    pub fn epsilon(mut self, epsilon: f64) -> Self {
        self.epsilon = Some(epsilon);
        self
    }

    /// The chance that the interval holds the count. The default is 0.99 for a sampled count, and
    /// 1 − 10⁻⁹ for a universal one.
    pub fn confidence(mut self, confidence: f64) -> Self {
        self.confidence = Some(confidence);
        self
    }

    /// Samples exactly this many colorings, however wide the interval then is.
    pub fn colorings(mut self, colorings: u64) -> Self {
        self.colorings = Some(colorings);
        self
    }

    /// Uses this many colors, in place of the number that makes the run cheapest. The pattern's
    /// own number of vertices takes the least memory.
    pub fn colors(mut self, colors: usize) -> Self {
        self.colors = Some(colors);
        self
    }

    /// Counts only the lightest or the heaviest copies, and reports their weight.
    pub fn extreme(mut self, extreme: Extreme) -> Self {
        self.extreme = Some(extreme);
        self
    }

    /// Makes room to count the copies at each vertex, with
    /// [`run_per_vertex`](super::CountJob::run_per_vertex).
    pub fn per_vertex(mut self, per_vertex: bool) -> Self {
        self.per_vertex = per_vertex;
        self
    }

    /// The seed of universal and sampled colorings. The default is 0.
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Keeps the tables within this many bytes, by narrower tables, fewer threads or the
    /// low-memory route. A job that cannot fit is refused, with the size that it needs.
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.memory_limit = Some(bytes);
        self
    }

    /// The most threads to use. Without the `std` feature there is one.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Counts a path or a cycle in a few words per vertex, far more slowly.
    pub fn low_memory(mut self, low_memory: bool) -> Self {
        self.low_memory = low_memory;
        self
    }

    /// Keeps a sampled count to the interval that holds for every graph, whatever it costs. See
    /// [`Answer::asymptotic`](super::Answer::asymptotic).
    pub fn finite_sample(mut self, finite_sample: bool) -> Self {
        self.finite_sample = finite_sample;
        self
    }

    /// Lets planning copy the graph without the vertices that lie in no wanted copy. That makes
    /// the family smaller too, and lightest copies far cheaper.
    #[cfg(feature = "alloc")]
    pub fn shrink(mut self, shrink: bool) -> Self {
        self.shrink = shrink;
        self
    }

    pub(super) fn epsilon_for(&self, guarantee: Guarantee) -> f64 {
        let default = if guarantee == Guarantee::Sampled {
            0.05
        } else {
            0.25
        };
        self.epsilon.unwrap_or(default)
    }

    pub(super) fn limit_bytes(&self) -> usize {
        self.memory_limit.unwrap_or(isize::MAX as usize)
    }

    pub(super) fn limit_words(&self) -> usize {
        self.limit_bytes() / size_of::<u64>()
    }

    pub(super) fn check(&self, graph: &Graph<'_>, pattern: &Pattern) -> Result<(), Error> {
        pattern.check_against(graph)?;
        self.colors
            .map_or(Ok(()), |colors| pattern.check_colors(colors))?;
        if let Some(epsilon) = self.epsilon.filter(|&e| !(e > 0.0 && e <= 1.0)) {
            return Err(evenhue::Error::Epsilon { epsilon }.into());
        }
        if let Some(confidence) = self.confidence.filter(|&c| !(c > 0.0 && c < 1.0)) {
            return Err(Error::Confidence { confidence });
        }
        if self.extreme.is_some() && graph.weights.is_none() {
            return Err(Error::MissingWeights);
        }
        match (self.colorings, self.guarantee) {
            (Some(0), _) => Err(Error::TooFewColorings {
                colorings: 0,
                least: 1,
            }),
            (None, _) | (_, None | Some(Guarantee::Sampled)) => Ok(()),
            _ => Err(Error::Unsupported(
                "only a sampled count has a chosen number of colorings; drop the number or the guarantee",
            )),
        }
    }
}
