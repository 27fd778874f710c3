//! Choosing how a census is taken.

use evenhue::Guarantee;

use super::sampled::Sampled;
use super::separate::Separate;
use super::{CensusOptions, patterns};
use crate::methods::formula::{Formula, Patience, Shape, Target};
use crate::request::policy::census::{QUICK, QUICK_FOR_TREES, WORTH_OF_EXACT_INDUCED};
use crate::{Error, Graph};

/// The most vertices of trees whose copies are counted by one formula, without and with direction.
const FORMULA_TREES: [usize; 2] = [8, 6];

pub(super) enum Route<'a> {
    /// The graph has fewer vertices than the patterns.
    Empty,
    Formula(Formula<'a>),
    Separate(Separate<'a>, Guarantee),
    Sampled(Sampled<'a>),
}

pub(super) fn choose<'a>(
    graph: Graph<'a>,
    shapes: &[Shape],
    options: &CensusOptions,
) -> Result<Route<'a>, Error> {
    let (direction, induced) = (graph.direction(), options.request.filter.induced);
    let plan = |shapes: &[Shape], patience: f64| {
        Formula::plan(
            graph,
            Target {
                shapes,
                induced,
                labels: None,
            },
            Patience::ENDLESS.to_beat(patience),
        )
    };
    if options.request.per_vertex {
        let orbits = patterns::orbits(options.vertices, direction, options.trees);
        return plan(&orbits, f64::INFINITY)?
            .map(Route::Formula)
            .ok_or(Error::Overflow);
    } else if graph.vertex_count() < options.vertices {
        return Ok(Route::Empty);
    }

    let has_formula = options.is_small(direction)
        || options.trees
            && !induced
            && options.vertices <= FORMULA_TREES[usize::from(graph.is_directed())];
    // Counts too large for a formula's integers are left to the other routes.
    let formula_within = |patience: f64| {
        let formula = has_formula
            .then(|| plan(shapes, patience).ok())
            .flatten()
            .flatten();
        formula
            .filter(|formula| formula.nanoseconds() <= patience)
            .map(Route::Formula)
    };
    let quick = if options.trees && !induced {
        QUICK_FOR_TREES
    } else {
        QUICK
    };
    let sampled = || Sampled::plan(graph, shapes, options).map(Route::Sampled);
    match options.request.guarantee {
        Some(Guarantee::Sampled) => sampled(),
        None if options.samples.is_some() => sampled(),
        None => formula_within(quick).map_or_else(sampled, Ok),
        Some(guarantee) => {
            let patience = if guarantee == Guarantee::Exact {
                f64::INFINITY
            } else {
                quick
            };
            if let Some(route) = formula_within(patience) {
                return Ok(route);
            }
            let separate = Separate::plan(graph, shapes, options, guarantee)?;
            let patience =
                separate.nanoseconds * if induced { WORTH_OF_EXACT_INDUCED } else { 1.0 };
            Ok(formula_within(patience).unwrap_or(Route::Separate(separate, guarantee)))
        }
    }
}
