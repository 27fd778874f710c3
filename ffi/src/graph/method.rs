//! The ways to count and to find.

use evenhue_graph::{CountMethod, FindMethod};

use crate::refusal::{Result, out_of_range};

/// How copies are counted or looked for.
pub type evenhue_method = i32;

/// The library chooses.
pub const EVENHUE_METHOD_AUTO: evenhue_method = 0;
/// Exact search alone.
pub const EVENHUE_METHOD_EXACT: evenhue_method = 1;
/// The same, by the name that it has among the ways to count.
pub const EVENHUE_METHOD_SEARCH: evenhue_method = 1;
/// Color coding alone.
pub const EVENHUE_METHOD_COLOR_CODING: evenhue_method = 2;
/// For finding: color coding alone, and any family that is planned is universal.
pub const EVENHUE_METHOD_UNIVERSAL: evenhue_method = 3;
/// For counting: sums over smaller patterns, which are exact unless less is asked for.
pub const EVENHUE_METHOD_FORMULA: evenhue_method = 4;
/// For counting: proven bounds on paths, cycles and trees, from counts of walks.
pub const EVENHUE_METHOD_WALK_BOUNDS: evenhue_method = 5;
/// For counting: random maps of a spanning tree, with a confidence that is a theorem.
pub const EVENHUE_METHOD_TREE_SAMPLING: evenhue_method = 6;

const COUNT_METHODS: [(evenhue_method, CountMethod); 5] = [
    (EVENHUE_METHOD_SEARCH, CountMethod::Search),
    (EVENHUE_METHOD_COLOR_CODING, CountMethod::ColorCoding),
    (EVENHUE_METHOD_FORMULA, CountMethod::Formula),
    (EVENHUE_METHOD_WALK_BOUNDS, CountMethod::WalkBounds),
    (EVENHUE_METHOD_TREE_SAMPLING, CountMethod::TreeSampling),
];

pub(super) fn to_count_method(code: evenhue_method) -> Result<Option<CountMethod>> {
    let method = COUNT_METHODS.iter().find(|(listed, _)| *listed == code);
    if method.is_none() && code != EVENHUE_METHOD_AUTO {
        let advice =
            "a count takes AUTO, SEARCH, FORMULA, COLOR_CODING, WALK_BOUNDS or TREE_SAMPLING";
        return Err(out_of_range("method", code.into(), advice));
    }
    Ok(method.map(|&(_, method)| method))
}

pub(super) fn method_code(method: CountMethod) -> evenhue_method {
    let listed = COUNT_METHODS.iter().find(|(_, listed)| *listed == method);
    listed.map_or(EVENHUE_METHOD_AUTO, |&(code, _)| code)
}

pub(super) fn to_find_method(code: evenhue_method) -> Result<FindMethod> {
    match code {
        EVENHUE_METHOD_AUTO => Ok(FindMethod::Auto),
        EVENHUE_METHOD_EXACT => Ok(FindMethod::Exact),
        EVENHUE_METHOD_COLOR_CODING => Ok(FindMethod::ColorCoding),
        EVENHUE_METHOD_UNIVERSAL => Ok(FindMethod::Universal),
        _ => Err(out_of_range(
            "method",
            code.into(),
            "a search takes AUTO, EXACT, COLOR_CODING or UNIVERSAL",
        )),
    }
}
