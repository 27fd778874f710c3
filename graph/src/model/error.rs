//! Everything that can go wrong in this crate.

use core::fmt;

use evenhue::Guarantee;

use super::method_name::CountMethod;

/// Why a graph, a pattern or a job was refused.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the variants describe their fields")]
pub enum Error {
    /// The offsets do not rise from 0 to the number of targets; entry `index` is the first at fault.
    Offsets { index: usize },
    /// An edge names `vertex`, but there are only `vertices`.
    VertexOutOfRange { vertex: u32, vertices: usize },
    /// The neighbors of `vertex` are out of order or repeated.
    UnsortedNeighbors { vertex: u32 },
    /// An edge joins `vertex` to itself.
    Loop { vertex: u32 },
    /// An undirected graph has an arc without its reverse.
    MissingReverse { from: u32, to: u32 },
    /// One edge has two different weights.
    ConflictingWeights { from: u32, to: u32 },
    /// A weight is beyond [`Graph::MAX_WEIGHT`](crate::Graph::MAX_WEIGHT).
    WeightOutOfRange { weight: i64 },
    /// The vertices or the arcs cannot be numbered in 32 bits.
    GraphTooLarge,
    /// The slice called `what` has the wrong length.
    Length {
        what: &'static str,
        expected: usize,
        found: usize,
    },
    /// A pattern has fewer vertices than the `least` its kind needs, or more than 16.
    PatternSize { vertices: usize, least: usize },
    /// The pattern's `treewidth` is above 3, the most that color coding takes.
    Treewidth { treewidth: usize },
    /// The tables of the pattern's tree decomposition take more than `limit` bytes.
    TablesTooLarge { limit: usize },
    /// An observer asked the work to stop, or the graph's interrupt was raised.
    Interrupted,
    /// One of the graph and the pattern is directed, and the other is not.
    DirectionMismatch,
    /// The pattern has labels and the graph has none.
    MissingLabels,
    /// Lightest or heaviest copies were asked of a graph without weights.
    MissingWeights,
    /// A pattern with a cycle was given where only a forest will do.
    NotAForest,
    /// The number of colors is below the pattern's `vertices` or above 16.
    Colors { colors: usize, vertices: usize },
    /// A coloring has `color`, but there are only `colors`.
    ColorOutOfRange { color: u8, colors: usize },
    /// The workspace has `found` 64-bit words and the job takes `needed`.
    Workspace { needed: usize, found: usize },
    /// Even one thread takes `needed` bytes, and the memory limit is `limit`.
    MemoryLimit { needed: u64, limit: u64 },
    /// The kind of census called `what` takes patterns of 2 to `most` vertices.
    CensusSize {
        what: &'static str,
        is_directed: bool,
        vertices: usize,
        most: usize,
    },
    /// Even one thread of a census takes `needed` bytes, and the memory limit is `limit`.
    CensusMemory { needed: u64, limit: u64 },
    /// A confidence is not between 0 and 1.
    Confidence { confidence: f64 },
    /// A sample of this many `colorings` supports no answer; it takes the `least`.
    TooFewColorings { colorings: u64, least: u64 },
    /// A family for `k`-sets of `n` elements does not suit the graph and the pattern.
    FamilyShape {
        n: u32,
        k: u32,
        vertices: usize,
        pattern_vertices: usize,
    },
    /// The `method` that was forced cannot give the `guarantee` that was asked for.
    MethodGuarantee {
        method: CountMethod,
        guarantee: Guarantee,
    },
    /// On this graph, the `method` cannot make an interval as narrow as `epsilon`.
    TooWide { method: CountMethod, epsilon: f64 },
    /// The options do not go together, for this reason.
    Unsupported(&'static str),
    /// The tally's `found` members are not the first `needed`, each once.
    Incomplete { found: u64, needed: u64 },
    /// The words are not a tally of this version.
    DamagedTally,
    /// The words are not a job summary of this version.
    DamagedSummary,
    /// The summary is of a job with another graph, pattern, options or family.
    ForeignSummary,
    /// The text is not a whole number below 2^384.
    NotACount,
    /// No family meets the request, or the family refused a call.
    Family(evenhue::Error),
    /// A count is too large for the integers that hold it.
    Overflow,
    /// Copies were asked for through an edge that the graph does not have.
    MissingEdge { from: u32, to: u32 },
    /// There is no memory for a sample of this many `copies`.
    SampleTooLarge { copies: usize },
    /// No proven family for patterns of this many `vertices` is small enough for a search to walk.
    NoProvenFamily { vertices: usize },
    /// The system refused to allocate this many `bytes`.
    OutOfMemory { bytes: u64 },
    /// The pattern has classes and the graph has no masks for them.
    #[non_exhaustive]
    MissingMasks {
        /// "vertex" or "arc".
        what: &'static str,
    },
    /// The two arcs of an undirected edge have different masks.
    #[non_exhaustive]
    ConflictingMasks {
        /// One end.
        from: u32,
        /// The other end.
        to: u32,
    },
    /// A class has no bit in a mask.
    #[non_exhaustive]
    ClassOutOfRange {
        /// The class that was given.
        class: u32,
        /// The number of classes.
        classes: u32,
    },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Offsets { index } => write!(
                f,
                "offset {index} is missing or out of order; offsets must rise from 0 to the number of targets"
            ),
            Self::VertexOutOfRange { vertex, vertices } => write!(
                f,
                "vertex {vertex} does not exist; there are {vertices} vertices, numbered from 0"
            ),
            Self::UnsortedNeighbors { vertex } => write!(
                f,
                "the neighbors of vertex {vertex} do not ascend; sort them and drop repeats"
            ),
            Self::Loop { vertex } => {
                write!(f, "vertex {vertex} is joined to itself; drop the loop")
            }
            Self::MissingReverse { from, to } => write!(
                f,
                "vertex {from} lists {to} but {to} does not list {from}; add the reverse arc or make the graph directed"
            ),
            Self::ConflictingWeights { from, to } => write!(
                f,
                "the edge from {from} to {to} has two different weights; give it one"
            ),
            Self::WeightOutOfRange { weight } => write!(
                f,
                "the weight {weight} is beyond ±2^55, where sums could overflow; use fewer digits"
            ),
            Self::GraphTooLarge => write!(
                f,
                "the graph has 2^32 or more vertices or arcs; split it into parts"
            ),
            Self::Length {
                what,
                expected,
                found,
            } => write!(f, "there are {found} {what}; give exactly {expected}"),
            Self::PatternSize { vertices, least } => write!(
                f,
                "this pattern cannot have {vertices} vertices; use {least} to 16"
            ),
            Self::Treewidth { treewidth } => write!(
                f,
                "the pattern has treewidth {treewidth}, and color coding takes at most 3; ask for an exact answer"
            ),
            Self::TablesTooLarge { limit } => write!(
                f,
                "the tables for this pattern take more than {limit} bytes; raise the memory limit or ask for an exact answer"
            ),
            Self::Interrupted => write!(f, "the work was stopped before it had an answer"),
            Self::DirectionMismatch => write!(
                f,
                "only one of the graph and the pattern is directed; give both the same direction"
            ),
            Self::MissingMasks { what } => write!(
                f,
                "the pattern has classes and the graph has no {what} masks; add them or drop the classes"
            ),
            Self::ConflictingMasks { from, to } => write!(
                f,
                "the two arcs between {from} and {to} have different masks; give both the same, or make the graph directed"
            ),
            Self::ClassOutOfRange { class, classes } => {
                write!(f, "there is no class {class}; number them below {classes}")
            }
            Self::MissingLabels => write!(
                f,
                "the pattern has labels and the graph has none; label the graph or drop the pattern's labels"
            ),
            Self::NotAForest => write!(f, "the pattern has a cycle; give a path, tree or forest"),
            Self::MissingWeights => write!(
                f,
                "the graph has no weights, so no copy is lightest or heaviest; give every edge a weight"
            ),
            Self::Colors { colors, vertices } => write!(
                f,
                "{colors} colors do not suit a pattern of {vertices} vertices; use {vertices} to 16"
            ),
            Self::ColorOutOfRange { color, colors } => write!(
                f,
                "color {color} does not exist; there are {colors} colors, numbered from 0"
            ),
            Self::Workspace { needed, found } => write!(
                f,
                "the workspace has {found} 64-bit words; lend one of at least {needed}"
            ),
            Self::MemoryLimit { needed, limit } => write!(
                f,
                "the job needs {needed} bytes and the memory limit is {limit}; raise the limit, use fewer colors, or for a path or a cycle take the low-memory route"
            ),
            Self::CensusSize {
                what,
                is_directed,
                vertices,
                most,
            } => write!(
                f,
                "{what} takes 2 to {most} vertices{}, not {vertices}; use such a size, or count single patterns",
                if is_directed {
                    " in a directed graph"
                } else {
                    ""
                }
            ),
            Self::CensusMemory { needed, limit } => write!(
                f,
                "the census needs {needed} bytes and the memory limit is {limit}; raise the limit or use smaller patterns"
            ),
            Self::Confidence { confidence } => write!(
                f,
                "the confidence is {confidence}; it must be above 0 and below 1, such as 0.99"
            ),
            Self::TooFewColorings { colorings, least } => write!(
                f,
                "{colorings} colorings are too few to support this answer; use at least {least}"
            ),
            Self::FamilyShape {
                n,
                k,
                vertices,
                pattern_vertices,
            } => write!(
                f,
                "the family has n = {n} and k = {k}; use one with n ≥ {vertices} and k = {pattern_vertices}"
            ),
            Self::MethodGuarantee { method, guarantee } => write!(
                f,
                "the method {method} cannot give the guarantee {guarantee}; ask for a weaker one, or drop the method"
            ),
            Self::TooWide { method, epsilon } => write!(
                f,
                "on this graph the method {method} cannot make an interval as narrow as {epsilon}; ask for a wider one, or use another method"
            ),
            Self::Unsupported(reason) => f.write_str(reason),
            Self::Incomplete { found, needed } => write!(
                f,
                "the tally's {found} members are not the first {needed}, each once; run those that are missing, and merge none twice"
            ),
            Self::DamagedTally => write!(
                f,
                "the stored tally is damaged or from another version; count its members again"
            ),
            Self::DamagedSummary => write!(
                f,
                "the stored summary of the job is damaged or from another version; run the job again"
            ),
            Self::ForeignSummary => write!(
                f,
                "the summary is of another job; resume with the graph, pattern, options and family that it began with"
            ),
            Self::NotACount => write!(f, "a count must be a whole decimal number below 2^384"),
            Self::Family(error) => error.fmt(f),
            Self::Overflow => write!(
                f,
                "the count is too large to hold exactly; try a smaller pattern"
            ),
            Self::SampleTooLarge { copies } => write!(
                f,
                "there is no memory for a sample of {copies} copies; draw several smaller ones with different seeds"
            ),
            Self::NoProvenFamily { vertices } => write!(
                f,
                "no proven family for {vertices} vertices is small enough to walk; ask for the guarantee universal"
            ),
            Self::OutOfMemory { bytes } => write!(
                f,
                "the system has no {bytes} bytes of memory to give; free some, or set a lower memory limit"
            ),
            Self::MissingEdge { from, to } => write!(
                f,
                "the graph has no edge from vertex {from} to vertex {to}; name one that it has"
            ),
        }
    }
}

impl From<evenhue::Error> for Error {
    fn from(error: evenhue::Error) -> Self {
        Self::Family(error)
    }
}

impl core::error::Error for Error {}
