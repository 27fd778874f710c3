//! What is wanted, how surely, and with what resources. Every question takes this one request.

mod accuracy;
mod needs;
pub(crate) mod policy;

use evenhue::Guarantee;

pub(crate) use self::accuracy::Accuracy;
pub(crate) use self::needs::{Needs, Serves};
pub(crate) use self::policy::Pacing;
use crate::model::filter::Filter;
use crate::model::method_name::CountMethod;
use crate::{Error, Extreme, Graph, Pattern, Through};

/// More threads than this would only share the same memory bus.
const MOST_THREADS: usize = if cfg!(feature = "std") { 4096 } else { 1 };

/// The options of a [`CountJob`](crate::CountJob), which checks them.
pub type CountOptions = GraphRequest;

/// Which copies are wanted, how surely, and with what resources. It has a call for each question,
/// and an option that the question does not take is refused.
///
/// The answer never depends on [`threads`](Self::threads). It depends on the
/// [`memory_limit`](Self::memory_limit) only where the best method does not fit, and another does.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
pub struct GraphRequest {
    pub(crate) guarantee: Option<Guarantee>,
    pub(crate) method: Option<CountMethod>,
    pub(crate) accuracy: Accuracy,
    pub(crate) colorings: Option<u64>,
    pub(crate) colors: Option<usize>,
    pub(crate) extreme: Option<Extreme>,
    pub(crate) per_vertex: bool,
    pub(crate) seed: u64,
    pub(crate) memory_limit: Option<usize>,
    pub(crate) threads: usize,
    pub(crate) low_memory: bool,
    finite_sample: bool,
    asymptotic: bool,
    pub(crate) shrink: bool,
    pub(crate) filter: Filter,
    pub(crate) per_edge: bool,
    pub(crate) change_course: bool,
    /// The set of methods that fell short on this task before.
    pub(crate) tried: u16,
    pub(crate) pacing: Pacing,
}

needs::needs! {
    0 DIRECTION "directed patterns",
    1 LABELS "labels",
    2 INDUCED "induced copies",
    3 THROUGH "copies through a vertex or an edge",
    4 EXTREME "lightest or heaviest copies",
    5 PER_VERTEX "counts per vertex",
    6 PER_EDGE "counts per edge",
    7 COLORINGS "colors, colorings or the low-memory route",
    8 ACCURACY "an epsilon or a confidence",
    9 GUARANTEE "a guarantee",
    10 METHOD "a method",
    11 ASYMPTOTIC "the normal approximation",
    12 VERTEX_CLASSES "wildcards, sets of labels or other conditions on vertices",
    13 EDGE_CLASSES "conditions on edges",
    14 ABSENT_EDGES "edges that must be absent",
}

impl GraphRequest {
    /// Every field is named here, so that a new one cannot be left out.
    pub(crate) fn needs(&self) -> Needs {
        let Self {
            filter: Filter { induced, through },
            extreme,
            per_vertex,
            per_edge,
            guarantee,
            method,
            accuracy,
            colorings,
            colors,
            low_memory,
            asymptotic,
            // These allow or forbid something, or say how to run. None of them asks for anything.
            finite_sample: _,
            shrink: _,
            change_course: _,
            tried: _,
            seed: _,
            threads: _,
            memory_limit: _,
            pacing: _,
        } = *self;
        Needs::of(&[
            Needs::INDUCED.when(induced),
            Needs::THROUGH.when(through.is_some()),
            Needs::EXTREME.when(extreme.is_some()),
            Needs::PER_VERTEX.when(per_vertex),
            Needs::PER_EDGE.when(per_edge),
            Needs::COLORINGS.when(colorings.is_some() || colors.is_some() || low_memory),
            Needs::ACCURACY.when(accuracy != Default::default()),
            Needs::ASYMPTOTIC.when(asymptotic),
            Needs::GUARANTEE.when(guarantee.is_some()),
            Needs::METHOD.when(method.is_some()),
        ])
    }

    /// Whether there is an option that only color coding has.
    pub(crate) fn implies_color_coding(&self) -> bool {
        self.needs().has(Needs::COLORINGS)
    }
}

impl GraphRequest {
    /// All copies, on one thread, under the strongest guarantee that is quick.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks for one guarantee; a stronger one may be given where it comes sooner. Otherwise the job
    /// is exact if that is quick, else proven if that is quick, else sampled.
    pub fn guarantee(mut self, guarantee: Guarantee) -> Self {
        self.guarantee = Some(guarantee);
        self
    }

    /// Forces one method. It is refused if it cannot give the guarantee, or an
    /// [`epsilon`](Self::epsilon) that was set. With none set, its interval is true but may be
    /// wider than the default.
    pub fn method(mut self, method: CountMethod) -> Self {
        self.method = Some(method);
        self
    }

    /// The widest interval wanted: (high − low) / (high + low) ≤ `epsilon`. The default is 0.25,
    /// or 0.05 for a sampled count.
    pub fn epsilon(mut self, epsilon: f64) -> Self {
        self.accuracy.epsilon = Some(epsilon);
        self
    }

    /// The chance that the interval holds the count. The default is 0.99 for a sampled count, and
    /// 1 − 10⁻⁹ for a universal one.
    pub fn confidence(mut self, confidence: f64) -> Self {
        self.accuracy.confidence = Some(confidence);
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
    /// [`run_per_vertex`](crate::CountJob::run_per_vertex).
    pub fn per_vertex(mut self, per_vertex: bool) -> Self {
        self.per_vertex = per_vertex;
        self
    }

    /// Makes room to count the copies at each edge, with
    /// [`run_per_edge`](crate::CountJob::run_per_edge).
    pub fn per_edge(mut self, per_edge: bool) -> Self {
        self.per_edge = per_edge;
        self
    }

    /// Counts only copies whose vertices have no other edge among them.
    pub fn induced(mut self, induced: bool) -> Self {
        self.filter.induced = induced;
        self
    }

    /// Counts only copies that contain one vertex or one edge.
    pub fn through(mut self, through: Through) -> Self {
        self.filter.through = Some(through);
        self
    }

    /// Lets a job give up where its forecast proves wrong, for another method to take over.
    /// [`count`](crate::CountJob::count) then allocates what that method needs, and a caller who
    /// runs ranges must ask for the [`changed_course`](crate::CountJob::changed_course).
    #[cfg(feature = "alloc")]
    pub fn change_course(mut self, change_course: bool) -> Self {
        self.change_course = change_course;
        self
    }

    /// The seed of universal and sampled counts. The default is 0.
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

    /// Lets sampled color coding use the normal approximation, whose confidence is no theorem. See
    /// [`Answer::asymptotic`](crate::Answer::asymptotic).
    pub fn asymptotic(mut self, asymptotic: bool) -> Self {
        self.asymptotic = asymptotic;
        self
    }

    /// Keeps a sampled count to an interval that holds for every graph. That is the default, so
    /// this only overrides [`asymptotic`](Self::asymptotic).
    pub fn finite_sample(mut self, finite_sample: bool) -> Self {
        self.finite_sample = finite_sample;
        self
    }

    /// Lets planning copy the graph without the vertices that lie in no wanted copy. That makes
    /// the family smaller too, and lightest copies far cheaper. It also lets planning narrow a
    /// family's interval by walk bounds, where those take next to no time.
    #[cfg(feature = "alloc")]
    pub fn shrink(mut self, shrink: bool) -> Self {
        self.shrink = shrink;
        self
    }

    /// One unseen copy can change what is lightest, so weights rule the approximation out.
    pub(crate) fn allows_asymptotic(&self) -> bool {
        self.asymptotic && !self.finite_sample && self.extreme.is_none()
    }

    /// The most threads, of those wanted, that fit the memory limit if they share some bytes and
    /// each has its `own`.
    pub(crate) fn fit_threads(&self, shared: usize, own: usize) -> Result<usize, Error> {
        match self.limit_bytes().saturating_sub(shared) / own.max(1) {
            0 => Err(Error::MemoryLimit {
                needed: shared.saturating_add(own) as u64,
                limit: self.limit_bytes() as u64,
            }),
            fitting => Ok(self.threads.clamp(1, MOST_THREADS).min(fitting)),
        }
    }

    pub(crate) fn limit_bytes(&self) -> usize {
        self.memory_limit.unwrap_or(isize::MAX as usize)
    }

    pub(crate) fn limit_words(&self) -> usize {
        self.limit_bytes() / size_of::<u64>()
    }

    pub(crate) fn check(&self, graph: &Graph<'_>, pattern: &Pattern) -> Result<(), Error> {
        pattern.check_against(graph)?;
        self.colors
            .map_or(Ok(()), |colors| pattern.check_colors(colors))?;
        self.accuracy.check()?;
        if self.extreme.is_some() && graph.weights.is_none() {
            return Err(Error::MissingWeights);
        }
        self.filter.check(graph)?;
        if self.per_vertex && self.per_edge {
            return Err(Error::Unsupported(
                "a job counts per vertex or per edge, not both; run it once for each",
            ));
        }
        let is_another = |method| method != CountMethod::ColorCoding;
        if self.implies_color_coding() && self.method.is_some_and(is_another) {
            return Err(Error::Unsupported(
                "colorings, colors and the low-memory route belong to color coding; drop them or the method",
            ));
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
