//! Choosing how a census is taken.

use evenhue::Guarantee;

use super::listed::Listed;
use super::sampled::Sampled;
use super::separate::Separate;
use super::summary::Layout;
use super::{CensusOptions, CensusSummary, patterns};
use crate::methods::formula::{Formula, Patience, SmallGraph, Target};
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
    Listed(Listed<'a>),
}

/// The listing of connected sets, if that is the way. It needs no list of the patterns.
pub(super) fn listing<'a>(
    graph: Graph<'a>,
    options: &CensusOptions,
) -> Result<Option<Route<'a>>, Error> {
    let must_sample =
        options.request.guarantee == Some(Guarantee::Sampled) || options.samples.is_some();
    if must_sample || !options.is_listed(graph.direction()) {
        return Ok(None);
    }
    let listed = Listed::plan(graph, options.vertices)?;
    let (shared, each) = listed.bytes();
    let suits = listed.nanoseconds <= QUICK && options.request.fit_threads(shared, each).is_ok();
    Ok((suits || !options.may_sample(graph.direction())).then_some(Route::Listed(listed)))
}

/// The route that a stored summary names, whatever the costs now say.
pub(super) fn repeat<'a>(
    graph: Graph<'a>,
    shapes: &[SmallGraph],
    options: &CensusOptions,
    summary: &CensusSummary,
) -> Result<Route<'a>, Error> {
    Ok(match summary.layout {
        Layout::Empty if graph.vertex_count() < options.vertices => Route::Empty,
        Layout::Empty => return Err(Error::ForeignSummary),
        Layout::Embeddings => {
            let orbits = (summary.per_vertex)
                .then(|| patterns::orbits(options.vertices, graph.direction(), options.trees));
            let target = Target {
                shapes: orbits.as_deref().unwrap_or(shapes),
                induced: summary.induced,
                labels: None,
            };
            Route::Formula(Formula::resume(graph, target, summary.fingerprint)?)
        }
        Layout::Separate => Route::Separate(
            Separate::plan(graph, shapes, options, summary.guarantee)?,
            summary.guarantee,
        ),
        Layout::Sampled => Route::Sampled(
            Sampled::plan(graph, shapes, options)?.with_draws_of(summary.fingerprint),
        ),
        Layout::Listed => Route::Listed(Listed::plan(graph, options.vertices)?),
    })
}

pub(super) fn choose<'a>(
    graph: Graph<'a>,
    shapes: &[SmallGraph],
    options: &CensusOptions,
) -> Result<Route<'a>, Error> {
    let (direction, induced) = (graph.direction(), options.request.filter.induced);
    let plan = |shapes: &[SmallGraph], patience: f64| {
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
