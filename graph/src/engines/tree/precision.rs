//! Which numbers a program can count in, and how far off floats can be.
//!
//! Whatever the coloring, a value summed over all its sets is at most the number of
//! homomorphisms of its subtree at that vertex, which the degrees bound.
//!
//! Everything is a sum of products of nonnegative integers, so nothing cancels. If no term of a
//! result passes through more than r roundings of relative size u, the result is within a factor
//! (1 ± u)^r, and so within ru / (1 − ru), of the truth. A step whose bound is below 1/u rounds
//! nothing. `docs/proofs-counting.md` has the full argument.

use super::program::{Link, MAX_STEPS, Op, Program};
use crate::Graph;
use crate::math::color_sets::binomial;

const U32_LIMIT: f64 = (1u64 << 32) as f64;
const F32_EXACT: f64 = (1u64 << 24) as f64;
const F64_EXACT: f64 = (1u64 << 53) as f64;
/// A quarter of the range of `f32`, which leaves room for any rounding that is accepted.
const F32_LIMIT: f64 = (1u128 << 126) as f64;
const LOOSEST_TOLERANCE: f64 = 0.25;

/// What the tables hold. Totals are twice as wide, or for `F64` the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Format {
    U32,
    F32,
    F64,
}

impl Format {
    pub(super) const fn lanes(self) -> usize {
        match self {
            Self::U32 | Self::F32 => 16,
            Self::F64 => 8,
        }
    }

    /// Rounding is monotone, so a result below this had no operation rounded on its way.
    pub(super) fn exact_below(self) -> f64 {
        match self {
            Self::U32 => f64::INFINITY,
            Self::F32 => F32_EXACT,
            Self::F64 => F64_EXACT,
        }
    }
}

/// Upper bounds on a graph's degrees, each at least 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Degrees {
    vertices: usize,
    outward: usize,
    inward: usize,
    /// The walks of two arcs out of one vertex.
    two_steps: usize,
}

impl Degrees {
    pub(super) fn of(graph: &Graph<'_>) -> Self {
        let degree = |&vertex: &u32| graph.neighbors(vertex).len();
        let (mut outward, mut two_steps) = (1, 1);
        for vertex in graph.vertices() {
            outward = outward.max(degree(&vertex));
            two_steps = two_steps.max(graph.neighbors(vertex).iter().map(degree).sum());
        }
        Self {
            vertices: graph.vertex_count().max(1),
            outward,
            inward: graph.in_degree_bound().max(1),
            two_steps: two_steps.max(outward),
        }
    }

    /// Floats add up a long list in runs of this length, and then add up the runs, so that a term
    /// is rounded about 2√length times and not once per item.
    #[inline]
    pub(super) fn run(&self, link: Link) -> usize {
        (1 << (self.longest(link).ilog2() / 2)).max(64)
    }

    #[inline]
    fn longest(&self, link: Link) -> usize {
        match link {
            Link::Out | Link::Upward => self.outward,
            Link::In => self.inward,
            Link::Anywhere => self.vertices,
        }
    }
}

/// What is known of one step's value at any vertex, under any coloring.
#[derive(Clone, Copy)]
struct Bound {
    most: f64,
    /// The value is also at most this times the vertex's out-degree.
    per_arc: f64,
    roundings: f64,
}

impl Bound {
    const ONE: Self = Self {
        most: 1.0,
        per_arc: f64::INFINITY,
        roundings: 0.0,
    };

    fn summed(self, link: Link, degrees: &Degrees) -> Self {
        let (length, run) = (degrees.longest(link), degrees.run(link));
        let mut sum = Self {
            most: self.most * length as f64,
            per_arc: f64::INFINITY,
            roundings: self.roundings + (length.min(run) + length / run) as f64,
        };
        if matches!(link, Link::Out | Link::Upward) {
            sum.most = sum.most.min(self.per_arc * degrees.two_steps as f64);
            sum.per_arc = self.most;
        }
        sum
    }

    fn times(self, other: Self, terms: usize) -> Self {
        Self {
            most: self.most * other.most,
            per_arc: (self.per_arc * other.most).min(self.most * other.per_arc),
            roundings: self.roundings + other.roundings + terms as f64,
        }
    }
}

/// The tables whose entries are all below 2^16, as a set.
pub(super) fn narrow_tables(program: &Program, degrees: &Degrees) -> u16 {
    let bounds = bounds(program, degrees, Format::U32);
    let narrow = |&table: &u8| {
        // The spare row holds the sum of all the others.
        let rows = if program.is_summed_whole(table) {
            degrees.vertices
        } else {
            1
        };
        bounds[program.store_of(table)].most * rows as f64 <= u16::MAX.into()
    };
    (0..program.tables() as u8)
        .filter(narrow)
        .map(|table| 1 << table)
        .sum()
}

/// The bound for each step. That of the last leaves out its own roundings, which are in `f64`.
fn bounds(program: &Program, degrees: &Degrees, format: Format) -> [Bound; MAX_STEPS] {
    let mut bounds = [Bound::ONE; MAX_STEPS];
    for (index, step) in program.steps.iter().enumerate() {
        let of = |step: u8| bounds[usize::from(step)];
        let mut bound = match step.op {
            Op::One => Bound::ONE,
            Op::Colors { link } => Bound::ONE.summed(link, degrees),
            Op::Sum { link, table } => bounds[program.store_of(table)].summed(link, degrees),
            Op::Recall { table } => bounds[program.store_of(table)],
            Op::Store { value, .. } => of(value),
            Op::Product { left, right } => of(left).times(of(right), program.splits(*step)),
            Op::Total { left, right } => of(left).times(of(right), 0),
        };
        if bound.most < format.exact_below() {
            bound.roundings = 0.0;
        }
        bounds[index] = bound;
    }
    bounds
}

/// A bound on the relative error of `program`'s results in `format`, if its values fit at all.
fn rounding(program: &Program, colors: usize, degrees: &Degrees, format: Format) -> Option<f64> {
    let bounds = bounds(program, degrees, format);
    let (total, values) = bounds[..program.steps.len()].split_last()?;
    let fit = |limit| values.iter().all(|value| value.most < limit);
    match format {
        Format::U32 => return fit(U32_LIMIT).then_some(0.0),
        Format::F32 if !fit(F32_LIMIT) => return None,
        // No bound passes (2^32)^16, far inside the range of `f64`.
        _ => {}
    }
    let mut error = total.roundings / format.exact_below();
    if total.most * degrees.vertices as f64 * colors as f64 >= F64_EXACT {
        // The terms at one vertex, then the vertices, or per vertex the forest's roots.
        let last = *program.steps.last()?;
        let terms = program.splits(last) * binomial(colors - 1, last.size.into());
        error += ((terms + 2 * colors) as f64 + degrees.vertices as f64) / F64_EXACT;
    }
    // The last factor outweighs the roundings of this very formula.
    (error < 0.5).then(|| error / (1.0 - error) * (1.0 + 1.0 / U32_LIMIT))
}

/// The largest bound on the relative error of any of `programs`; infinite if one does not fit.
pub(super) fn worst_rounding(
    programs: impl IntoIterator<Item = Program>,
    colors: usize,
    degrees: &Degrees,
    format: Format,
) -> f64 {
    let error = |program| rounding(&program, colors, degrees, format).unwrap_or(f64::INFINITY);
    programs.into_iter().map(error).fold(0.0, f64::max)
}

/// Picks a format by its bound on the relative error. An exact one comes first; failing that,
/// `f32` if it is within `tolerance`, for its half-sized tables.
pub(super) fn choose(tolerance: f64, error: impl Fn(Format) -> f64) -> (Format, f64) {
    match [Format::U32, Format::F32, Format::F64].map(error) {
        [0.0, _, _] => (Format::U32, 0.0),
        [_, single, double] if double > 0.0 && single <= tolerance.min(LOOSEST_TOLERANCE) => {
            (Format::F32, single)
        }
        [_, _, double] => (Format::F64, double),
    }
}
