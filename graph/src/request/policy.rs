//! Every threshold of time by which a way to an answer is chosen.
//!
//! Times are nanoseconds of the cost model, on one thread. They say what is worth waiting for, and
//! `math::cost` says what work takes.

/// Choosing among the methods of a count.
pub(crate) mod count {
    /// An exact count, or a walk over a proven or universal family, is worth this long.
    pub(crate) const QUICK: f64 = 10e9;
    /// Asking one more method costs about as much as a run this short.
    pub(crate) const NEGLIGIBLE: f64 = 30e6;
    /// A stronger guarantee than was asked for is taken only if it also comes this much sooner.
    pub(crate) const NOTICEABLE: f64 = 0.5e9;
    /// A stronger guarantee wins as long as it takes at most this many times as long.
    pub(crate) const WORTH_OF_STRENGTH: f64 = 3.0;
    /// A method that fell short, or whose time cannot be foreseen, is taken to need an hour.
    pub(crate) const UNFORESEEN: f64 = 3600e9;
    /// Rather than wait longer than this day, a sampled count ends wider than was asked.
    pub(crate) const OUT_OF_REACH: f64 = 24.0 * UNFORESEEN;
    /// A true interval that is too wide is given up only for a job that takes less than this.
    pub(crate) const MOST_TO_START_OVER: f64 = 600e9;
}

/// Exact search.
pub(crate) mod search {
    /// A graph of at most so many vertices and arcs is searched for so many steps before any forecast.
    pub(crate) const TINY_GRAPH: usize = 512;
    pub(crate) const TINY_STEPS: u64 = 50_000;
    /// Forecasting a search with another kernel costs more than it could save a search this short.
    pub(crate) const NEGLIGIBLE: f64 = 100e6;
    /// A search in a matrix that is this short is done while planning. No other method is then
    /// asked, and those are slow to plan a dense pattern.
    pub(crate) const DENSE_AT_ONCE: f64 = 0.2e9;
    /// A search that may give up does so after this many times its forecast.
    pub(crate) const OVERRUN: f64 = 4.0;
    /// Branch and bound is tried during planning for at most this long.
    pub(crate) const MOST_TO_TRY: f64 = 10e9;
}

/// Tree sampling.
pub(crate) mod tree_sampling {
    /// The longest trial of what share of the draws is accepted.
    pub(crate) const MOST_TO_TRY: f64 = 1e9;
    /// Draws that would take longer are fitted to the graph, if that takes no longer.
    pub(crate) const MOST_TO_FIT: f64 = 0.3e9;
    /// The further time that is spent to give each vertex or edge more acceptances.
    pub(crate) const FOR_PARTS: f64 = 3e9;
}

/// Choosing how a census is taken.
#[cfg(feature = "alloc")]
pub(crate) mod census {
    /// Without a guarantee, a census is exact if that takes no longer than this.
    pub(crate) const QUICK: f64 = 60e9;
    /// The same for copies of trees, which sampling serves far better than rare patterns with cycles.
    pub(crate) const QUICK_FOR_TREES: f64 = 2e9;
    /// Subtracting widens intervals, so an exact induced census is worth this many times as long.
    pub(crate) const WORTH_OF_EXACT_INDUCED: f64 = 10.0;
    /// Where each of hundreds of patterns is counted alone, a search this short replaces a family.
    pub(crate) const QUICK_SEARCH: f64 = 1e9;
}

/// Choosing how the censuses of null graphs are taken.
#[cfg(feature = "std")]
pub(crate) mod motifs {
    /// They are exact if one takes no longer than this.
    pub(crate) const QUICK: f64 = 1e9;
    /// Estimates blur the statistics, so exact counts are worth this many times as long.
    pub(crate) const WORTH_OF_EXACT: f64 = 5.0;
}

/// Counts for many small graphs.
#[cfg(feature = "std")]
pub(crate) mod features {
    /// A plain search gives way after this many steps, which take about as long as planning does.
    pub(crate) const PLAIN_STEPS: u64 = 200_000;
}

/// Counting by color coding.
pub(crate) mod color_coding {
    /// A finite-sample interval that costs more gives way to the normal one, if that is allowed.
    pub(crate) const AFFORDABLE_SAMPLE: f64 = 3e9;
    /// Planning with another number of colors costs about as much as a run this short.
    pub(crate) const NEGLIGIBLE: f64 = 10e6;
}

/// Finding copies.
pub(crate) mod find {
    /// Color coding joins in once exact search has had this share of its time, or this many turns.
    pub(crate) const HEAD_START: u64 = 16;
    /// Exact search runs this long before the proofs of absence and tree sampling are tried: at
    /// least, and for each vertex and arc, so that their setup is a fraction of what is spent.
    #[cfg(all(feature = "alloc", feature = "planner"))]
    pub(crate) const GLANCE: (u64, u64) = (1_000_000, 400);
    /// A search in a bit matrix has this many turns before color coding is planned.
    #[cfg(all(feature = "alloc", feature = "planner"))]
    pub(crate) const MATRIX_TURNS: u64 = 4;
    /// The default gives up a proof only to save both this factor and this much time.
    #[cfg(all(feature = "alloc", feature = "planner"))]
    pub(crate) const WORTHWHILE_SAVING: (u64, u64) = (100, 60_000_000_000);
    /// Colorings are tried out, with many colors too, if a walk is forecast to take longer than this.
    #[cfg(all(feature = "alloc", feature = "planner"))]
    pub(crate) const WORTH_TRYING_OUT: u64 = 2_000_000_000;
    /// No such trial goes on for longer.
    #[cfg(all(feature = "alloc", feature = "planner"))]
    pub(crate) const LONGEST_TRIAL: u64 = 200_000_000;
}

/// Lists and samples.
#[cfg(feature = "alloc")]
pub(crate) mod copies {
    /// A forecast counts exactly if that takes less.
    pub(crate) const QUICK_COUNT: f64 = 100e6;
}

/// Planning a formula.
#[cfg(feature = "alloc")]
pub(crate) mod formula {
    /// Where other methods can serve, the exact formula of a large pattern must not hold them up.
    pub(crate) const BRIEF_PLANNING: f64 = 20e6;
    /// An exact formula that takes no longer is taken without a look at bounded terms.
    pub(crate) const QUICK_EXACT: f64 = 0.25e9;
    /// Planning it may take this long where bounded terms are slow or wide.
    pub(crate) const PLANNING_UNBOUNDED: f64 = 0.5e9;
    /// Unless the method is forced, planning bounded terms may take this long, and this much more
    /// for each vertex and arc.
    pub(crate) const PLANNING_BOUNDS: f64 = 2e9;
    pub(crate) const PLANNING_BOUNDS_PER_ARC: f64 = 1000.0;
    /// The shares of the time to beat that planning may take, without and with bounded terms.
    pub(crate) const PLANNING_SHARE: f64 = 0.1;
    pub(crate) const PLANNING_SHARE_OF_BOUNDS: f64 = 0.7;
    /// Where sampling can serve, no exact formula that takes longer would be chosen.
    pub(crate) const LONGEST_UNASKED: f64 = 60e9;
}

/// Methods whose width is known only at the end: walk bounds, and bounded terms.
pub(crate) mod bounds {
    /// Up to this time, the closest bounds are taken even if looser ones would do.
    pub(crate) const NEGLIGIBLE: f64 = 50e6;
    /// So are bounded terms that take this share longer.
    #[cfg(feature = "alloc")]
    pub(crate) const SPARE: f64 = 0.15;
    /// Planning runs a choice that takes up to this long, to see its width.
    pub(crate) const MOST_TO_TRY: f64 = 0.25e9;
    /// Planning draws for up to this long, to guess the count.
    #[cfg(feature = "alloc")]
    pub(crate) const MOST_TO_GUESS: f64 = 100e6;
    /// Where nothing is narrow enough, the closest bounds within this time are taken.
    pub(crate) const MOST_WITHOUT_AIM: f64 = 3e9;
}

/// How often long work stops to report, to look up or to try another way. Tests take short
/// intervals, so that small graphs reach every branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Pacing {
    /// The time between the reports of a find, and for exact search before color coding joins in.
    pub(crate) turn: u64,
    /// The roots that the threads of a find share first. Each later share doubles the total.
    pub(crate) first_roots: u64,
    /// The results that a thread of a list hands over at once.
    pub(crate) batch: usize,
    /// The draws of a sample between two reports.
    pub(crate) draws_per_look: u64,
    /// The most draws that show what share of a sample's draws is accepted.
    pub(crate) trial_draws: u64,
    /// The steps of exact search between two looks at whether to go on: some milliseconds.
    pub(crate) steps_per_look: u64,
    /// A search that may give up runs for at least this long.
    pub(crate) least_patience: u64,
    /// The most vertices that exact search holds in a bit matrix.
    pub(crate) matrix_vertices: usize,
}

impl Default for Pacing {
    fn default() -> Self {
        Self {
            turn: 1 << 27,
            first_roots: 64,
            batch: 1024,
            draws_per_look: 1 << 14,
            trial_draws: 1 << 18,
            steps_per_look: 1 << 21,
            least_patience: 10_000_000_000,
            matrix_vertices: 4096,
        }
    }
}

#[cfg(test)]
impl Pacing {
    pub(crate) const SHORT: Self = Self {
        turn: 1 << 10,
        first_roots: 4,
        batch: 3,
        draws_per_look: 16,
        trial_draws: 64,
        steps_per_look: 16,
        least_patience: 100_000,
        matrix_vertices: 6,
    };
}
