//! Everything that can go wrong, with the value at fault.

use core::{fmt, str::FromStr};

use crate::{ConstructionName, Property};

/// The largest k.
pub(crate) const MAX_K: u32 = 64;

/// Why a call was refused. Outputs are untouched when one is returned.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
#[non_exhaustive]
#[allow(
    missing_docs,
    reason = "each field is the value that its variant describes"
)]
pub enum Error {
    /// k is 0 or above [`Shape::MAX_K`](crate::Shape::MAX_K).
    SetSize { k: u32 },
    /// There are fewer elements than k, so there is no k-set.
    TooFewElements { n: u32, k: u32 },
    /// The number of colors is 0.
    NoColors,
    /// ε is not in (0, 1].
    Epsilon { epsilon: f64 },
    /// δ is not a finite number above 1.
    Delta { delta: f64 },
    /// A failure probability is not in (0, 1).
    FailureProbability { probability: f64 },
    /// A construction cannot work with these parameters.
    Unsupported {
        construction: ConstructionName,
        reason: &'static str,
    },
    /// No construction has this name.
    UnknownConstruction,
    /// Every proven family that the planner can make is too large to walk. `universal_size` is the
    /// size of the universal one, if that fits 64 bits.
    NothingWalkable { k: u32, universal_size: Option<u64> },
    /// The family's size does not fit the integer type of the call.
    TooLarge,
    /// The member is past the end of the family.
    Member { member: u64, size: u64 },
    /// The elements asked for end at `end`, past the end of the domain.
    Element { end: u64, n: u32 },
    /// A buffer holds `given` items where `needed` are needed.
    ShortBuffer { needed: u64, given: u64 },
    /// The buffer's items are too narrow for this many colors.
    NarrowColors { colors: u32 },
    /// A table holds a color that is not below its number of colors.
    Color { color: u32, colors: u32 },
    /// The family promises no hits, so a total bounds nothing.
    NotPerfect,
    /// No number of copies gives this total over the whole family.
    ImpossibleTotal { total: u128 },
    /// The family's size has `size_bits` bits, more than the 64 of a walk.
    Unwalkable { size_bits: u32 },
    /// The member is past the end of the family, and one of the two passes 64 bits.
    WideMember { member_bits: u32, size_bits: u32 },
    /// The text is not a decimal number below 2^4096.
    WideNumber,
    /// The family's tables need `needed` bytes of the caller's storage.
    ShortStorage { needed: u64, given: u64 },
    /// A dictionary was given this key twice.
    RepeatedKey { key: u64 },
    /// The text is not an intact descriptor.
    Descriptor { reason: &'static str },
    /// A batch has no lanes, or fewer lanes than members.
    Lanes { members: u64, lanes: u64 },
    /// A confidence is not above 0 and below `most`, which is 1 less the family's chance to fail.
    Confidence { confidence: f64, most: f64 },
    /// An accumulator was given a count when each of its `members` had one.
    SpareCount { members: u64 },
    /// An accumulator's total would reach 2^128.
    TotalOverflow,
    /// The prefix of C source is not an identifier.
    Prefix,
    /// The normal approximation was asked of an accumulator that draws no random members.
    NotSampled,
    /// A separating family was asked for with an empty side, or with other than two colors.
    Separating { a: u32, b: u32, colors: u32 },
    /// Every covering or separating family that the planner can make has 2^64 members or more. The
    /// fields describe the nearest request that it can meet, at the same n and colors.
    TooManyMembers { property: Property, k: u32 },
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::SetSize { k } => write!(f, "k is {k}; it must be from 1 to {MAX_K}"),
            Self::TooFewElements { n, k } => {
                write!(
                    f,
                    "n = {n} elements hold no set of k = {k}; n must be at least k"
                )
            }
            Self::NoColors => write!(f, "the number of colors is 0; it must be at least 1"),
            Self::Epsilon { epsilon } => {
                write!(f, "epsilon is {epsilon}; it must be above 0 and at most 1")
            }
            Self::Delta { delta } => write!(f, "delta is {delta}; it must be finite and above 1"),
            Self::FailureProbability { probability } => {
                write!(
                    f,
                    "the failure probability is {probability}; it must be between 0 and 1"
                )
            }
            Self::Unsupported {
                construction,
                reason,
            } => write!(f, "{construction}: {reason}"),
            Self::UnknownConstruction => {
                write!(f, "unknown construction; the names are")?;
                ConstructionName::ALL
                    .iter()
                    .try_for_each(|name| write!(f, " {name}"))
            }
            Self::NothingWalkable { k, universal_size } => {
                write!(
                    f,
                    "the planner has no proven family for k = {k} that meets this request and is small enough to walk"
                )?;
                match universal_size {
                    Some(size) => write!(f, "; the universal family has {size} members"),
                    None => write!(f, "; loosen the request or allow more colors"),
                }
            }
            Self::Separating { a, b, colors: 2 } => write!(
                f,
                "a family cannot separate {a} elements from {b}; each side needs at least 1"
            ),
            Self::Separating { colors, .. } => {
                write!(f, "a separating family has 2 colors, not {colors}")
            }
            Self::TooManyMembers { property, k } => {
                write!(
                    f,
                    "the planner's family would have 2^64 members or more; the nearest that it can make "
                )?;
                match property {
                    Property::Separating { a } => {
                        write!(f, "separates {a} from {}", k.saturating_sub(a))
                    }
                    _ => write!(f, "has k = {k}"),
                }
            }
            Self::TooLarge => write!(
                f,
                "the family has too many members to number; loosen the request"
            ),
            Self::Member { member, size } => {
                write!(
                    f,
                    "member {member} is past the end of a family of {size}, counted from 0"
                )
            }
            Self::Element { end, n } => {
                write!(
                    f,
                    "elements up to {end} were asked for, but the family has n = {n}"
                )
            }
            Self::ShortBuffer { needed, given } => {
                write!(f, "the buffer holds {given} items, and {needed} are needed")
            }
            Self::NarrowColors { colors } => {
                write!(
                    f,
                    "{colors} colors do not fit the buffer's items; use wider ones"
                )
            }
            Self::Color { color, colors } => write!(
                f,
                "the table holds color {color}, but has {colors} colors, counted from 0"
            ),
            Self::NotPerfect => write!(
                f,
                "the family promises no hits, so its total bounds nothing"
            ),
            Self::ImpossibleTotal { total } => write!(
                f,
                "no number of copies gives a total of {total}; sum over every member, once"
            ),
            Self::Unwalkable { size_bits } => write!(
                f,
                "the family has at least 2^{} members, too many to walk; take members by index or \
                 by sampling, or name no construction and get a small family",
                size_bits.saturating_sub(1)
            ),
            Self::WideMember {
                member_bits,
                size_bits,
            } => write!(
                f,
                "a member of {member_bits} bits is past the end of a family whose size has \
                 {size_bits} bits"
            ),
            Self::WideNumber => write!(f, "expected decimal digits for a number below 2^4096"),
            Self::ShortStorage { needed, given } => write!(
                f,
                "the family's tables need {needed} bytes of storage, and {given} were lent"
            ),
            Self::RepeatedKey { key } => {
                write!(f, "the key {key} is repeated; keys must be distinct")
            }
            Self::Descriptor { reason } => write!(f, "bad descriptor: {reason}"),
            Self::Lanes { members, lanes } => write!(
                f,
                "{lanes} lanes cannot hold {members} members; give at least one lane, and one for each member"
            ),
            Self::Confidence { confidence, most } => write!(
                f,
                "the confidence is {confidence}; it must be above 0 and below {most}"
            ),
            Self::SpareCount { members } => write!(
                f,
                "all {members} members so far have their counts; add one count for each member, after taking it"
            ),
            Self::TotalOverflow => write!(
                f,
                "the total of the counts passes 128 bits; count in a smaller part of the input"
            ),
            Self::NotSampled => write!(
                f,
                "the normal approximation needs random members; use a shuffled or a drawing accumulator"
            ),
            Self::Prefix => write!(
                f,
                "the name must be a C identifier: a letter, then letters, digits and underscores"
            ),
        }
    }
}

impl core::error::Error for Error {}

impl ConstructionName {
    pub(crate) const fn unsupported(self, reason: &'static str) -> Error {
        Error::Unsupported {
            construction: self,
            reason,
        }
    }
}

impl FromStr for ConstructionName {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::from_bytes(text.as_bytes()).ok_or(Error::UnknownConstruction)
    }
}
