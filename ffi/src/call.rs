//! The boundary: every call's outcome becomes a status, and no panic crosses.

use evenhue::Error as FamilyError;
#[cfg(feature = "graph")]
use evenhue_graph::Error as GraphError;

use crate::status::*;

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
}

#[cfg(feature = "std")]
std::thread_local! {
    pub(crate) static LAST_REFUSAL: core::cell::Cell<Option<Refusal>> =
        const { core::cell::Cell::new(None) };
}

/// Runs the body of a C function.
pub(crate) fn call(body: impl FnOnce() -> Result) -> evenhue_status {
    #[cfg(not(target_os = "none"))]
    let body = || {
        std::panic::catch_unwind(core::panic::AssertUnwindSafe(body))
            .unwrap_or_else(|_| Err(EVENHUE_ERROR_INTERNAL.into()))
    };
    let Err(refusal) = body() else {
        return EVENHUE_OK;
    };
    #[cfg(feature = "std")]
    if refusal.status < EVENHUE_OK {
        LAST_REFUSAL.set(Some(refusal));
    }
    refusal.status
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
        SetSize { .. } => EVENHUE_ERROR_SET_SIZE,
        TooFewElements { .. } => EVENHUE_ERROR_TOO_FEW_ELEMENTS,
        NoColors | Color { .. } => EVENHUE_ERROR_COLORS,
        Epsilon { .. } | Delta { .. } => EVENHUE_ERROR_TOLERANCE,
        FailureProbability { .. } => EVENHUE_ERROR_PROBABILITY,
        UnknownConstruction => EVENHUE_ERROR_CONSTRUCTION,
        NothingWalkable { .. } => EVENHUE_ERROR_NOTHING_WALKABLE,
        TooLarge | Unwalkable { .. } => EVENHUE_ERROR_TOO_LARGE,
        Member { .. } | WideMember { .. } => EVENHUE_ERROR_MEMBER,
        Element { .. } => EVENHUE_ERROR_ELEMENT,
        WideNumber => EVENHUE_ERROR_NUMBER,
        RepeatedKey { .. } => EVENHUE_ERROR_REPEATED_KEY,
        ShortBuffer { .. } | ShortStorage { .. } => EVENHUE_ERROR_SHORT_BUFFER,
        NarrowColors { .. } => EVENHUE_ERROR_NARROW_COLORS,
        ImpossibleTotal { .. } => EVENHUE_ERROR_TOTAL,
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
        Offsets { .. } | UnsortedNeighbors { .. } | MissingReverse { .. } => EVENHUE_ERROR_GRAPH,
        VertexOutOfRange { .. } | Loop { .. } => EVENHUE_ERROR_VERTEX,
        ConflictingWeights { .. } | WeightOutOfRange { .. } | MissingWeights => {
            EVENHUE_ERROR_WEIGHTS
        }
        GraphTooLarge => EVENHUE_ERROR_RANGE,
        Length { .. } => EVENHUE_ERROR_LENGTH,
        PatternSize { .. } | Treewidth { .. } => EVENHUE_ERROR_PATTERN,
        DirectionMismatch | MissingLabels | FamilyShape { .. } => EVENHUE_ERROR_MISMATCH,
        MemoryLimit { .. } | TablesTooLarge { .. } => EVENHUE_ERROR_MEMORY_LIMIT,
        Confidence { .. } => EVENHUE_ERROR_PROBABILITY,
        TooFewColorings { .. } => EVENHUE_ERROR_COLORINGS,
        Interrupted => EVENHUE_ERROR_INTERRUPTED,
        Colors { .. } => EVENHUE_ERROR_COLORS,
        Workspace { .. } => EVENHUE_ERROR_SHORT_BUFFER,
        Overflow => EVENHUE_ERROR_TOO_LARGE,
        _ => EVENHUE_ERROR_UNSUPPORTED,
    }
}
