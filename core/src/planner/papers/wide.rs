//! The papers' own parameters for the constructions that count in wide integers.

use libm::{atanh, ceil, expm1, log2, tanh};

use super::parameters::{Draft, greedy, small_bias};
use crate::papers::code::Code;
use crate::papers::layered::{Layered, Part, Splitter, part_count, splitter_shape};
use crate::papers::split::part_shapes;
use crate::papers::{Expander, Fks, Paper, Split, WidePaper};
use crate::parts::{Compose, Construction, ReedSolomon};
use crate::planner::towers;
use crate::request::{Tolerance, alphabet};
use crate::{ConstructionName as Name, Error, Hits, Request, Shape, Wide};

/// An inner table is built if even the paper's full M members would take no more steps than this,
/// which is seconds, and no more bytes than that.
const CHEAP_WORK: u64 = 1 << 34;
const CHEAP_STORAGE: u64 = 1 << 26;

/// Covers the rounding of the few floating-point operations that lead to an ε.
const MARGIN: f64 = 1.0 - 1e-12;

impl Tolerance {
    pub(super) fn admits_wide(self, hits: &Hits<Wide>) -> bool {
        hits.low > Wide::ZERO && (self.epsilon == 1.0 || hits.epsilon() <= self.epsilon * MARGIN)
    }
}

pub(super) fn draft(request: &Request, name: Name, with_tables: bool) -> Result<Draft, Error> {
    let (shape, tolerance) = (request.shape()?, request.tolerance()?);
    let (paper, table_tolerance) = match name {
        Name::Expander => {
            let direct = expander(request, shape, tolerance).map(WidePaper::Expander);
            (
                direct.or_else(|error| coded_expander(request, shape, tolerance).ok_or(error))?,
                tolerance,
            )
        }
        Name::Fks => (WidePaper::Fks(Fks::new(shape)?), tolerance),
        _ => {
            let budget = Budget::new(name, shape, tolerance);
            (
                WidePaper::Layered(layered(request, name, &budget, with_tables)?),
                budget.part,
            )
        }
    };
    Ok(Draft {
        paper: Paper::Wide(paper),
        table_tolerance,
    })
}

/// The caller's parameters, or those of Theorems 5.3 and 6.3 of 2009.
fn expander(request: &Request, shape: Shape, tolerance: Tolerance) -> Result<Expander, Error> {
    if let Some((field_bits, base_bits)) = request.expander {
        return Expander::new(shape, field_bits, base_bits);
    }
    // Bad colors are named first: the smallest parameters fit every other shape.
    Expander::new(shape, 1, 1)?;

    // All as logarithms to base 2: k^ℓ, then 1/γ, then (20·q²·k^ℓ/γ)⁴.
    let (k, parts) = (f64::from(shape.k), f64::from(shape.colors()));
    let tallies = parts * log2(k);
    let precision = (parts / 2.0 * log2(15.0 * k / parts) - log2(tolerance.epsilon)).max(tallies);
    let levels = f64::from(u32::BITS - (shape.n - 1).leading_zeros());
    let degree = 4.0 * (log2(20.0) + 2.0 * levels + tallies + precision);
    Expander::new(shape, ceil(degree / 2.0) as u32, ceil(degree + 2.0) as u32).map_err(|_| {
        request.construction.unwrap_or(Name::Expander).unsupported(
            "the paper's parameters pass a field of 128 bits or a walk of 4,096; ask for less, \
             or give your own expander parameters",
        )
    })
}

/// Section 7 of 2009: the code of Proposition 6.4, and then the expander on its alphabet.
fn coded_expander(
    request: &Request,
    shape: Shape,
    tolerance: Tolerance,
) -> Option<WidePaper<'static>> {
    // A set on which the code collides may be split evenly by every member that follows. So the
    // code may miss only a share of the chance p of an even split.
    let chance = if shape.is_splitter() {
        shape.hit_probability()
    } else {
        1.0
    };
    let part = |share: f64| Tolerance {
        epsilon: tolerance.epsilon * share,
    };
    let for_code = part(chance / 4.0);
    let to_alphabet = Shape::new(shape.n, shape.k, alphabet(shape.k, for_code.epsilon)).ok()?;
    let tower = towers::plan(to_alphabet, for_code, Some(Name::Code), u64::MAX)?;
    let codes: heapless::Vec<_, 2> = tower.codes().copied().collect();
    let inner = Shape {
        n: codes.last()?.shape().colors(),
        ..shape
    };
    let splitter = expander(request, inner, part(0.5)).ok()?;
    Compose::new(Code::of(shape, &codes).ok()?, splitter)
        .ok()
        .map(WidePaper::CodedExpander)
}

/// How a paper shares the balance among the layers.
struct Budget {
    q: u32,
    /// For the code, and again for the splitter.
    layer: Tolerance,
    part: Tolerance,
}

impl Budget {
    fn new(name: Name, shape: Shape, tolerance: Tolerance) -> Self {
        let parts = f64::from(part_count(shape.k));
        if name == Name::Ag09 {
            let epsilon = tolerance.epsilon / 6.0;
            let part = Tolerance {
                epsilon: epsilon / parts,
            };
            return Self {
                q: alphabet(shape.k, epsilon),
                layer: Tolerance { epsilon },
                part,
            };
        }
        // δ′ = δ^(1/3) and δ″ = δ^(1/3ℓ), for δ ≤ 2. A δ-balanced family has ε = tanh(ln δ).
        let log_delta = atanh(tolerance.epsilon).min(core::f64::consts::LN_2) / 3.0;
        let balanced = |log_delta: f64| Tolerance {
            epsilon: tanh(log_delta) * (1.0 - 1e-9),
        };
        Self {
            q: alphabet(shape.k, expm1(log_delta)),
            layer: balanced(log_delta),
            part: balanced(log_delta / parts),
        }
    }
}

fn layered(
    request: &Request,
    name: Name,
    budget: &Budget,
    with_tables: bool,
) -> Result<Layered<'static>, Error> {
    let shape = request.shape()?;
    let inner = splitter_shape(shape, name, budget.q)?;
    let out_of_reach =
        name.unsupported("its parts are out of reach; loosen the request or lower k");
    let tower = |shape, tolerance, name| {
        towers::plan(shape, tolerance, Some(name), u64::MAX).ok_or(out_of_reach)
    };

    let splitter = match name {
        Name::Ag09 => Splitter::Expander(expander(request, inner, budget.layer)?),
        _ => Splitter::SmallBias(small_bias(inner, budget.layer).map_err(|_| out_of_reach)?),
    };
    let part = |shape: Shape| {
        let table = greedy(shape, budget.part).ok().filter(|table| {
            with_tables
                && shape.k > 1
                && table.work() <= CHEAP_WORK
                && table.storage_needed() <= CHEAP_STORAGE
        });
        let stand_in = if shape.k > 1 {
            Name::Residue
        } else {
            Name::Modulo
        };
        match table {
            Some(table) => Ok(Part::Table(table)),
            None => tower(shape, budget.part, stand_in).map(|tower| Part::TableFree(*tower.base())),
        }
    };
    let (larger, smaller) = part_shapes(inner)?;
    let split = Split::new(splitter, larger.map(part).transpose()?, part(smaller)?)?;

    if shape.k == 1 {
        // Any one map will do, and the planner's would have more than q colors.
        let code = ReedSolomon::new(Shape::new(shape.n, 1, 2)?, 1)?;
        return Layered::assemble(shape, &[code], split);
    }
    let code = tower(
        Shape::new(shape.n, shape.k, budget.q)?,
        budget.layer,
        Name::Code,
    )?;
    let codes: heapless::Vec<_, 2> = code.codes().copied().collect();
    Layered::assemble(shape, &codes, split)
}
