//! The smallest tower for a request.

use super::bases::offer_all;
use super::search::Search;
use crate::request::Tolerance;
use crate::tower::Tower;
use crate::{ConstructionName, Shape};

/// The smallest tower of at most `most` members that meets the tolerance.
pub(super) fn plan(
    shape: Shape,
    tolerance: Tolerance,
    only: Option<ConstructionName>,
    most: u64,
) -> Option<Tower> {
    let mut search = Search::new(shape, tolerance, most);
    offer_all(&mut search, only);
    search.build_best()
}
