//! The steps of a recipe: what each needs of its goal and its children, and its size.

use super::{Goal, antichain_members};
use crate::Property;
use crate::arithmetic::binomial;
use crate::arithmetic::field::Field;
use crate::catalog::{ARRAYS, Listing};
use crate::parts::ReedSolomon;

/// One construction. `colors.rs` has the members of each.
///
/// A *front* maps the elements to the `to` elements of its child, which has the same goal. If the
/// front has fewer colors than that, the last elements each get a spare one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// A front: a Reed–Solomon code.
    Code { q: u16, points: u16, to: u16 },
    /// A front: a perfect entry of the catalog.
    Catalog { entry: u16, to: u16 },
    /// A front: a perfect entry of [`ARRAYS`].
    Array { entry: u16, to: u16 },
    /// A front: each of ⌊k/2⌋ + 1 members merges one block of elements.
    Blocks { to: u16 },

    /// Hashing, with the one member x mod ℓ.
    Modulo,
    /// Hashing at k = 2: each member is a digit in base ℓ.
    Digits,
    /// A splitter: every cut into ℓ intervals that can hold their parts.
    Intervals,
    /// Perfect, on so many copies of fewer elements. A child with k − 1 and these colors serves the
    /// sets that hold an element twice.
    Product { copies: u8, colors: u8 },
    /// Perfect: some of the first `from` elements stand for so many copies each.
    Clones { from: u32, copies: u8 },
    /// Hashing or covering: a family on each half of the elements, as the halves turn around a
    /// circle. The first half has these colors.
    Halves { colors: u32 },

    /// Covering: every tuple on k elements, and its sum on one more.
    Sum,
    /// Covering: the polynomials of degree below k over GF(q), on q + 1 points.
    Polynomials { q: u16 },
    /// Covering at k = 2: lines over GF(q), applied to one digit of the element at a time.
    Lines { q: u16 },
    /// Covering at k = 3, on two copies of half of the elements.
    Doubling,
    /// Covering: an entry of [`ARRAYS`].
    Cover { entry: u16 },

    /// Covering or separating at k = 2, with two colors: each element is a subset of the members.
    Antichain,
    /// Separating: a member for each choice of the smaller side.
    Choices,
    /// Separating, by a covering family.
    Covering,
}

type Goals = heapless::Vec<Goal, 3>;

impl Step {
    /// The goals of the step's children, if it can meet this goal at all.
    pub(crate) fn children(self, goal: Goal) -> Option<Goals> {
        let Goal { n, k, colors, .. } = goal;
        let given = |holds: bool, goals: &[Goal]| Goals::from_slice(goals).ok().filter(|_| holds);
        let fuses = |q: u16| goal.is_covering() && u32::from(q) >= colors && is_field(q);
        let is_separating = matches!(goal.property, Property::Separating { .. });
        match self {
            Self::Code { to, .. }
            | Self::Catalog { to, .. }
            | Self::Array { to, .. }
            | Self::Blocks { to } => {
                let holds = (k..n).contains(&to.into()) && self.keeps_apart(goal, to.into())?;
                given(holds, &[goal.on(to.into())])
            }
            Self::Modulo => {
                let is_trivial = n <= k.max(colors) || k == 1 || colors == 1;
                given(goal.property == Property::Hashing && is_trivial, &[])
            }
            Self::Digits => given(goal.is_perfect() && k == 2, &[]),
            Self::Intervals => given(goal.is_splitter() && n >= k, &[]),
            Self::Product { copies, colors } => {
                let (copies, colors) = (u32::from(copies), u32::from(colors));
                let whole = goal.on(n.div_ceil(copies.max(1)));
                let fewer = Goal {
                    k: k - 1,
                    colors,
                    ..whole
                };
                let holds = goal.is_perfect() && k >= 2 && copies >= 2 && fewer.is_perfect();
                given(holds, &[whole, fewer, goal.on(copies * colors)])
            }
            Self::Clones { from, copies } => {
                let others = Goal {
                    k: k.checked_sub(2).filter(|&k| k > 0)?,
                    colors: colors.checked_sub(copies.into())?,
                    ..goal
                };
                let holds = cloned(n, from, copies)? <= from && others.is_perfect();
                given(holds && goal.is_perfect(), &[goal.on(from), others])
            }
            Self::Halves { colors: first } => {
                let [first, second] = halves(goal, first)?;
                let count = if first == second { 1 } else { 2 };
                given(true, &[first, second][..count])
            }
            Self::Sum => given(
                goal.is_covering() && (n <= k + 1 || k == 1 || colors == 1),
                &[],
            ),
            Self::Polynomials { q } => given(fuses(q) && n <= u32::from(q) + 1, &[]),
            Self::Lines { q } => given(fuses(q) && k == 2, &[]),
            Self::Doubling => {
                let half = goal.on(n.div_ceil(2));
                given(goal.is_covering() && k == 3, &[half, Goal { k: 2, ..half }])
            }
            Self::Cover { entry } => {
                let array = ARRAYS.get(usize::from(entry))?;
                let fits =
                    k <= array.k.into() && n <= array.points && colors <= array.colors.into();
                given(goal.is_covering() && array.is_covering() && fits, &[])
            }
            Self::Antichain => {
                let is_binary = is_separating || (goal.is_covering() && colors == 2);
                given(is_binary && k == 2, &[])
            }
            Self::Choices => given(is_separating && n >= k, &[]),
            Self::Covering => {
                let property = Property::Covering;
                given(is_separating, &[Goal { property, ..goal }])
            }
        }
    }

    /// Whether some member of this front keeps apart the pairs of a k-set that the goal needs apart.
    fn keeps_apart(self, goal: Goal, to: u32) -> Option<bool> {
        let mapped = |colors: u32| Some(goal.n - to.checked_sub(colors)?);
        Some(match self {
            Self::Code { q, points, .. } if is_field(q) => {
                let (q, points) = (u32::from(q), u32::from(points));
                let n = mapped(q)?;
                let degree = ReedSolomon::degree(n, q);
                let tops = if points > q {
                    goal.k
                } else {
                    n.div_ceil(q.pow(degree))
                };
                points <= q + 1 && points > goal.misses(degree, tops)
            }
            Self::Catalog { entry, .. } => {
                let entry = Listing::of(entry.into())?;
                goal.k <= entry.k.into() && mapped(entry.colors.into())? <= entry.points
            }
            Self::Array { entry, .. } => {
                let array = ARRAYS.get(usize::from(entry))?;
                let fits = goal.k <= array.k.into() && mapped(array.colors.into())? <= array.points;
                fits && !array.is_covering()
            }
            Self::Blocks { .. } => (goal.n - to + 1).checked_mul(goal.k / 2 + 1)? <= goal.n,
            _ => false,
        })
    }

    /// The number of members, given those of the children, if it fits 64 bits.
    pub(crate) fn size(self, goal: Goal, children: &[u64]) -> Option<u64> {
        let Goal { n, k, colors, .. } = goal;
        let child = |at: usize| children.get(at).copied();
        let front = |members: u32| goal.repeated(members.into(), child(0)?);
        match self {
            Self::Code { points, .. } => front(points.into()),
            Self::Catalog { entry, .. } => front(Listing::of(entry.into())?.size),
            Self::Array { entry, .. } => front(ARRAYS.get(usize::from(entry))?.size),
            Self::Blocks { .. } => front(k / 2 + 1),
            Self::Modulo => Some(1),
            Self::Digits => Some((ReedSolomon::degree(n, colors) + 1).into()),
            Self::Intervals => binomial(n - k + colors - 1, colors - 1),
            Self::Product { .. } => child(1)?.checked_mul(child(2)?)?.checked_add(child(0)?),
            Self::Clones { from, copies } => {
                let extra = child(1)?.checked_mul(cloned(n, from, copies)?.into())?;
                extra.checked_add(child(0)?)
            }
            Self::Halves { .. } => {
                let both = child(0)?.checked_mul(*children.last()?)?;
                goal.repeated((n.div_ceil(2) + k % 2).into(), both)
            }
            Self::Sum => u64::from(colors).checked_pow(k),
            Self::Polynomials { q } => u64::from(q).checked_pow(k),
            Self::Lines { q } => {
                let (digits, q) = (line_digits(n, q.into()), u64::from(q));
                Some(q + u64::from(digits) * q * (q - 1))
            }
            Self::Doubling => child(1)?
                .checked_mul((colors - 1).into())?
                .checked_add(child(0)?),
            Self::Cover { entry } => Some(ARRAYS.get(usize::from(entry))?.size.into()),
            Self::Antichain => Some(antichain_members(n, goal.is_covering()).into()),
            Self::Choices => match goal.property {
                Property::Separating { a } => binomial(n, a.min(k - a)),
                _ => None,
            },
            Self::Covering => child(0),
        }
    }
}

fn is_field(q: u16) -> bool {
    Field::small(q.into()).is_some()
}

/// The number of elements that [`Step::Clones`] copies.
fn cloned(n: u32, from: u32, copies: u8) -> Option<u32> {
    (n > from && copies >= 2).then(|| (n - from).div_ceil(u32::from(copies) - 1))
}

/// The goals of the two halves, when the first has these colors.
fn halves(goal: Goal, colors: u32) -> Option<[Goal; 2]> {
    let other_colors = match goal.property {
        Property::Hashing => goal.colors.checked_sub(colors)?,
        Property::Covering if colors == goal.colors => colors,
        _ => return None,
    };
    let half = |k: u32, colors: u32| Goal {
        k,
        colors,
        ..goal.on(goal.n.div_ceil(2))
    };
    let halves = [
        half(goal.k.div_ceil(2), colors),
        half(goal.k / 2, other_colors),
    ];
    let fits = match goal.is_splitter() {
        true => goal.first_parts(colors) == halves[0].k,
        false => !halves.iter().any(|half| half.is_splitter()),
    };
    (fits && goal.k >= 2 && goal.n >= goal.k).then_some(halves)
}

/// The elements that [`Step::Lines`] reaches with so many digits, of which one may be infinite.
pub(crate) fn line_elements(q: u32, digits: u32) -> u64 {
    (u64::from(q).saturating_pow(digits - 1)).saturating_mul((q + digits).into())
}

pub(crate) fn line_digits(n: u32, q: u32) -> u32 {
    let digits = (1..32).find(|&digits| line_elements(q, digits) >= n.into());
    digits.unwrap_or(32)
}
