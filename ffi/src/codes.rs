//! Status codes and their messages.

use core::ffi::CStr;

/// The outcome of a call. Errors are negative, and later releases may add more.
pub type evenhue_status = i32;

/// The call did its work.
pub const EVENHUE_OK: evenhue_status = 0;
/// A stream has no more members. This is no error.
pub const EVENHUE_END: evenhue_status = 1;
/// A required pointer is null, or an array is misaligned.
pub const EVENHUE_ERROR_NULL: evenhue_status = -1;
/// A struct was not set up by this library in this process, or its reserved words are not 0.
pub const EVENHUE_ERROR_UNINITIALIZED: evenhue_status = -2;
/// n, an element or a length is too large, a value is none of the constants that it may be, or a
/// tolerance is set without a balance that uses it.
pub const EVENHUE_ERROR_RANGE: evenhue_status = -3;
/// k is not from 1 to 64.
pub const EVENHUE_ERROR_SET_SIZE: evenhue_status = -4;
/// n is below k.
pub const EVENHUE_ERROR_TOO_FEW_ELEMENTS: evenhue_status = -5;
/// The number of colors is 0, or does not suit the pattern or the table.
pub const EVENHUE_ERROR_COLORS: evenhue_status = -6;
/// Epsilon or delta is out of range, or NaN.
pub const EVENHUE_ERROR_TOLERANCE: evenhue_status = -7;
/// A failure probability or a confidence is not between 0 and 1.
pub const EVENHUE_ERROR_PROBABILITY: evenhue_status = -8;
/// No construction has this name.
pub const EVENHUE_ERROR_CONSTRUCTION: evenhue_status = -9;
/// The construction, or this build of the library, cannot work with these parameters.
pub const EVENHUE_ERROR_UNSUPPORTED: evenhue_status = -10;
/// Every proven family that meets the request is too large to walk.
pub const EVENHUE_ERROR_NOTHING_WALKABLE: evenhue_status = -11;
/// The result does not fit the integer type of the call.
pub const EVENHUE_ERROR_TOO_LARGE: evenhue_status = -12;
/// The member is past the end of the family.
pub const EVENHUE_ERROR_MEMBER: evenhue_status = -13;
/// The elements run past n.
pub const EVENHUE_ERROR_ELEMENT: evenhue_status = -14;
/// A buffer, a workspace or storage is too short.
pub const EVENHUE_ERROR_SHORT_BUFFER: evenhue_status = -15;
/// The family's colors do not fit the buffer's items.
pub const EVENHUE_ERROR_NARROW_COLORS: evenhue_status = -16;
/// The family promises no hits.
pub const EVENHUE_ERROR_NOT_PERFECT: evenhue_status = -17;
/// The text is not an intact descriptor.
pub const EVENHUE_ERROR_DESCRIPTOR: evenhue_status = -18;
/// The library broke one of its own invariants. Outputs are unspecified.
pub const EVENHUE_ERROR_INTERNAL: evenhue_status = -19;
/// The text is not a decimal number that fits.
pub const EVENHUE_ERROR_NUMBER: evenhue_status = -20;
/// A dictionary was given a key twice.
pub const EVENHUE_ERROR_REPEATED_KEY: evenhue_status = -21;
/// The arrays are not a simple graph in compressed sparse rows.
pub const EVENHUE_ERROR_GRAPH: evenhue_status = -22;
/// A vertex or an edge does not exist, or a vertex is joined to itself.
pub const EVENHUE_ERROR_VERTEX: evenhue_status = -23;
/// Weights are missing, beyond 2^55 in magnitude, or differ between the two arcs of an edge.
pub const EVENHUE_ERROR_WEIGHTS: evenhue_status = -24;
/// An array that needs an item for each vertex or arc has another length.
pub const EVENHUE_ERROR_LENGTH: evenhue_status = -25;
/// A pattern has too few vertices, or more than 16, or a treewidth above 3.
pub const EVENHUE_ERROR_PATTERN: evenhue_status = -26;
/// The graph, the pattern and the family disagree on direction, labels, n or k.
pub const EVENHUE_ERROR_MISMATCH: evenhue_status = -27;
/// The work does not fit the memory limit.
pub const EVENHUE_ERROR_MEMORY_LIMIT: evenhue_status = -28;
/// There are too few colorings to support an answer.
pub const EVENHUE_ERROR_COLORINGS: evenhue_status = -29;
/// The caller's function asked the work to stop.
pub const EVENHUE_ERROR_INTERRUPTED: evenhue_status = -30;
/// No whole number of copies gives this total.
pub const EVENHUE_ERROR_TOTAL: evenhue_status = -31;
/// An accumulator was given more counts than it has, or handed out, members.
pub const EVENHUE_ERROR_SPARE_COUNT: evenhue_status = -32;
/// A tally is damaged, belongs to another count, or does not hold every member once.
pub const EVENHUE_ERROR_TALLY: evenhue_status = -33;

pub(crate) fn message(status: evenhue_status) -> &'static CStr {
    match status {
        EVENHUE_OK => c"success",
        EVENHUE_END => c"the stream has no more members",
        EVENHUE_ERROR_NULL => c"a required pointer is null or misaligned",
        EVENHUE_ERROR_UNINITIALIZED => {
            c"a struct was not set up by this library in this process; initialize it first"
        }
        EVENHUE_ERROR_RANGE => {
            c"a value is out of range, or a tolerance is set without a balance that uses it; evenhue_last_error says which"
        }
        EVENHUE_ERROR_SET_SIZE => c"k must be from 1 to 64",
        EVENHUE_ERROR_TOO_FEW_ELEMENTS => c"n must be at least k",
        EVENHUE_ERROR_COLORS => c"colors must number at least 1, from k to 16 for a pattern, and above every color of a table",
        EVENHUE_ERROR_TOLERANCE => {
            c"epsilon must be above 0 and at most 1, and delta finite and above 1"
        }
        EVENHUE_ERROR_PROBABILITY => c"a probability must be between 0 and 1",
        EVENHUE_ERROR_CONSTRUCTION => c"no construction has this name",
        EVENHUE_ERROR_UNSUPPORTED => {
            c"the construction, or this build, cannot work with these parameters"
        }
        EVENHUE_ERROR_NOTHING_WALKABLE => {
            c"no proven family for this request is small enough to walk; ask for a universal one"
        }
        EVENHUE_ERROR_TOO_LARGE => {
            c"the result does not fit this call's integers; use a wide call or ask for less"
        }
        EVENHUE_ERROR_MEMBER => c"the member is past the end of the family; members count from 0",
        EVENHUE_ERROR_ELEMENT => c"the elements run past n; elements count from 0",
        EVENHUE_ERROR_SHORT_BUFFER => c"a buffer or workspace is too short; ask for its size first",
        EVENHUE_ERROR_NARROW_COLORS => {
            c"the colors do not fit the buffer's items; use the 16-bit or 32-bit call"
        }
        EVENHUE_ERROR_NOT_PERFECT => c"the family promises no hits, so it bounds nothing",
        EVENHUE_ERROR_DESCRIPTOR => c"the descriptor is cut short, altered or from a later release",
        EVENHUE_ERROR_INTERNAL => c"evenhue broke one of its own invariants; please report this",
        EVENHUE_ERROR_NUMBER => c"the text must be decimal digits for a number below 2^4096",
        EVENHUE_ERROR_REPEATED_KEY => c"a key is repeated; a dictionary's keys must be distinct",
        EVENHUE_ERROR_GRAPH => c"offsets must rise from 0, and each row ascend, with no loop or missing reverse arc",
        EVENHUE_ERROR_VERTEX => c"a vertex or an edge does not exist, or a vertex is joined to itself; vertices count from 0",
        EVENHUE_ERROR_WEIGHTS => c"every edge needs one weight, of magnitude at most 2^55",
        EVENHUE_ERROR_LENGTH => c"the array must have exactly one item for each vertex or arc",
        EVENHUE_ERROR_PATTERN => c"a pattern needs 1 to 16 vertices, a cycle 3 (2 if directed), and color coding treewidth 3 at most",
        EVENHUE_ERROR_MISMATCH => c"the graph, the pattern and the family must agree on direction, labels, n and k",
        EVENHUE_ERROR_MEMORY_LIMIT => c"the work does not fit the memory limit; raise it or take the low-memory route",
        EVENHUE_ERROR_COLORINGS => c"the colorings are too few to support an answer; sample more",
        EVENHUE_ERROR_INTERRUPTED => c"the work was stopped before it had an answer",
        EVENHUE_ERROR_TOTAL => c"no number of copies gives this total; sum over every member, each once",
        EVENHUE_ERROR_SPARE_COUNT => c"each member has its count already; add one count for each member, after taking it",
        EVENHUE_ERROR_TALLY => c"the tally is damaged, of another count, or does not hold every member once",
        _ => c"unknown status",
    }
}
