//! Why a call failed: its status, and the values at fault.

use evenhue::Error as FamilyError;
#[cfg(feature = "graph")]
use evenhue_graph::Error as GraphError;

use crate::codes::*;
use crate::value::Value;

pub(crate) type Result<T = ()> = core::result::Result<T, Refusal>;

/// A status other than `EVENHUE_OK`.
#[derive(Clone, Copy)]
pub(crate) struct Refusal {
    pub(crate) status: evenhue_status,
    #[cfg(feature = "std")]
    pub(crate) cause: Option<Cause>,
}

/// The error behind a status, with the values at fault.
#[derive(Clone, Copy)]
pub(crate) enum Cause {
    Family(FamilyError),
    #[cfg(feature = "graph")]
    Graph(GraphError),
    /// A field or an argument that Rust's types would have ruled out.
    #[cfg(feature = "std")]
    Range {
        name: &'static str,
        value: Value,
        advice: &'static str,
    },
}

/// The status RANGE, which reads "`name` is `value`; `advice`".
pub(crate) fn out_of_range(name: &'static str, value: Value, advice: &'static str) -> Refusal {
    #[cfg(feature = "std")]
    return Cause::Range {
        name,
        value,
        advice,
    }
    .into();
    #[cfg(not(feature = "std"))]
    {
        let _ = (name, value, advice);
        EVENHUE_ERROR_RANGE.into()
    }
}

/// The refusal of a value that is none of the header's constants for it.
pub(crate) fn unknown_constant(name: &'static str, value: i32) -> Refusal {
    out_of_range(
        name,
        value.into(),
        "use one of the constants that the header gives for it",
    )
}

#[cfg(feature = "std")]
impl core::fmt::Display for Refusal {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        match self.cause {
            Some(Cause::Family(error)) => error.fmt(f),
            #[cfg(feature = "graph")]
            Some(Cause::Graph(error)) => error.fmt(f),
            Some(Cause::Range {
                name,
                value,
                advice,
            }) => write!(f, "{name} is {value}; {advice}"),
            None => f.write_str(message(self.status).to_str().unwrap_or_default()),
        }
    }
}

impl From<evenhue_status> for Refusal {
    fn from(status: evenhue_status) -> Self {
        Self {
            status,
            #[cfg(feature = "std")]
            cause: None,
        }
    }
}

impl From<Cause> for Refusal {
    fn from(cause: Cause) -> Self {
        Self {
            status: match cause {
                Cause::Family(error) => family_status(error),
                #[cfg(feature = "graph")]
                Cause::Graph(error) => graph_status(error),
                #[cfg(feature = "std")]
                Cause::Range { .. } => EVENHUE_ERROR_RANGE,
            },
            #[cfg(feature = "std")]
            cause: Some(cause),
        }
    }
}

impl From<FamilyError> for Refusal {
    fn from(error: FamilyError) -> Self {
        Cause::Family(error).into()
    }
}

#[cfg(feature = "graph")]
impl From<GraphError> for Refusal {
    fn from(error: GraphError) -> Self {
        Cause::Graph(error).into()
    }
}

fn family_status(error: FamilyError) -> evenhue_status {
    use FamilyError::*;
    match error {
        SetSize { .. } | Separating { colors: 2, .. } => EVENHUE_ERROR_SET_SIZE,
        TooFewElements { .. } => EVENHUE_ERROR_TOO_FEW_ELEMENTS,
        NoColors | Color { .. } | Separating { .. } => EVENHUE_ERROR_COLORS,
        Epsilon { .. } | Delta { .. } => EVENHUE_ERROR_TOLERANCE,
        FailureProbability { .. } | Confidence { .. } => EVENHUE_ERROR_PROBABILITY,
        UnknownConstruction => EVENHUE_ERROR_CONSTRUCTION,
        NothingWalkable { .. } => EVENHUE_ERROR_NOTHING_WALKABLE,
        TooLarge | TooManyMembers { .. } | Unwalkable { .. } | TotalOverflow => {
            EVENHUE_ERROR_TOO_LARGE
        }
        Member { .. } | WideMember { .. } => EVENHUE_ERROR_MEMBER,
        Element { .. } => EVENHUE_ERROR_ELEMENT,
        WideNumber => EVENHUE_ERROR_NUMBER,
        RepeatedKey { .. } => EVENHUE_ERROR_REPEATED_KEY,
        ShortBuffer { .. } | ShortStorage { .. } => EVENHUE_ERROR_SHORT_BUFFER,
        NarrowColors { .. } => EVENHUE_ERROR_NARROW_COLORS,
        ImpossibleTotal { .. } => EVENHUE_ERROR_TOTAL,
        Lanes { .. } => EVENHUE_ERROR_RANGE,
        SpareCount { .. } => EVENHUE_ERROR_SPARE_COUNT,
        NotPerfect => EVENHUE_ERROR_NOT_PERFECT,
        Descriptor { .. } => EVENHUE_ERROR_DESCRIPTOR,
        _ => EVENHUE_ERROR_UNSUPPORTED,
    }
}

#[cfg(feature = "graph")]
fn graph_status(error: GraphError) -> evenhue_status {
    use GraphError::*;
    match error {
        Family(error) => family_status(error),
        Offsets { .. }
        | UnsortedNeighbors { .. }
        | MissingReverse { .. }
        | ConflictingMasks { .. } => EVENHUE_ERROR_GRAPH,
        VertexOutOfRange { .. } | Loop { .. } | MissingEdge { .. } => EVENHUE_ERROR_VERTEX,
        ConflictingWeights { .. } | WeightOutOfRange { .. } | MissingWeights => {
            EVENHUE_ERROR_WEIGHTS
        }
        GraphTooLarge => EVENHUE_ERROR_RANGE,
        Length { .. } => EVENHUE_ERROR_LENGTH,
        CensusSize { .. } | PatternSize { .. } | Treewidth { .. } | ClassOutOfRange { .. } => {
            EVENHUE_ERROR_PATTERN
        }
        DirectionMismatch | MissingLabels | MissingMasks { .. } | FamilyShape { .. } => {
            EVENHUE_ERROR_MISMATCH
        }
        CensusMemory { .. }
        | MemoryLimit { .. }
        | TablesTooLarge { .. }
        | OutOfMemory { .. }
        | SampleTooLarge { .. } => EVENHUE_ERROR_MEMORY_LIMIT,
        Confidence { .. } => EVENHUE_ERROR_PROBABILITY,
        TooFewColorings { .. } => EVENHUE_ERROR_COLORINGS,
        Interrupted => EVENHUE_ERROR_INTERRUPTED,
        Colors { .. } => EVENHUE_ERROR_COLORS,
        Workspace { .. } => EVENHUE_ERROR_SHORT_BUFFER,
        Incomplete { .. } | DamagedTally | DamagedSummary | ForeignSummary => EVENHUE_ERROR_TALLY,
        Overflow => EVENHUE_ERROR_TOO_LARGE,
        _ => EVENHUE_ERROR_UNSUPPORTED,
    }
}
