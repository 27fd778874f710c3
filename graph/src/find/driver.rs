//! Shares the time between exact search and color coding. Time is counted in steps, never by a
//! clock, so the same query always takes the same course.

use core::ops::ControlFlow;

use evenhue::Guarantee;

use super::matches::{Best, Shelf};
use super::walk::{Examiner, Walk};
use super::{FindMethod, FindProgress, Query};
use crate::search::lister::Collector;
use crate::search::site::Site;
use crate::workspace::Workspace;
use crate::{Error, Graph};

/// The nanoseconds between reports, and for exact search before color coding is considered.
pub(super) const TURN: u64 = if cfg!(test) { 1 << 10 } else { 1 << 27 };

pub(super) type Observer<'a> = &'a mut dyn FnMut(&FindProgress) -> ControlFlow<()>;

pub(super) fn tell(observer: Observer<'_>, progress: &FindProgress) -> Result<(), Error> {
    observer(progress)
        .continue_value()
        .ok_or(Error::Interrupted)
}

pub(super) struct Driver<'a> {
    pub(super) site: Site<'a>,
    method: FindMethod,
    is_weighted: bool,
    /// The length of a turn. It doubles whenever exact search cannot finish one root in it.
    turn: u64,
}

impl<'a> Driver<'a> {
    pub(super) fn new(
        query: &Query<'_>,
        graph: Graph<'a>,
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        let (pattern, order) = (query.pattern, query.order());
        let roles = |roles: &mut [u16]| query.assign_roles(&graph, roles);
        Ok(Self {
            site: Site::new(graph, pattern, order, query.extreme, roles, space)?,
            method: query.method,
            is_weighted: query.extreme.is_some(),
            turn: TURN,
        })
    }

    /// Searches and shrinks as far as is quick, and tells whether that settled the query.
    pub(super) fn open(&mut self, best: &mut Best<'_, impl Shelf>) -> bool {
        let may_search = matches!(self.method, FindMethod::Auto | FindMethod::Exact);
        if may_search || self.is_weighted {
            let is_settled = self.site.search(best, TURN).is_ok();
            if is_settled && may_search {
                return true;
            } else if !is_settled && self.is_weighted {
                self.site.find_witnesses(best, TURN);
            }
            if !may_search {
                best.keep_only_bound();
            }
        }
        self.tighten(best)
    }

    /// Shrinks to what can improve on `best`, and tells whether nothing is left.
    pub(super) fn tighten(&mut self, best: &dyn Collector) -> bool {
        self.site.tighten(best.limit());
        self.site.host.len() == 0
    }

    /// Searches to the end.
    pub(super) fn search(
        &mut self,
        best: &mut dyn Collector,
        observer: Observer<'_>,
    ) -> Result<(), Error> {
        let progress = FindProgress {
            guarantee: Guarantee::Exact,
            vertices: self.site.host.len(),
            colorings: 0,
            family_size: 0,
            nanoseconds_left: None,
        };
        loop {
            tell(observer, &progress)?;
            if self.search_for(best, self.turn) {
                return Ok(());
            }
        }
    }

    /// Gives color coding a turn, and then exact search if it may have one.
    pub(super) fn take_turns(
        &mut self,
        walk: &mut Walk<'_>,
        examiner: &mut dyn Examiner<Site<'a>>,
        best: &mut dyn Collector,
        observer: Observer<'_>,
    ) -> Result<Option<Guarantee>, Error> {
        let floor = self.site.bounds.floor;
        let before = walk.spent;
        while walk.spent - before < self.turn {
            tell(observer, &walk.progress())?;
            if let Some(guarantee) = walk.advance(examiner, &self.site, floor, best, TURN)? {
                return Ok(Some(guarantee));
            }
        }
        // One member can outlast a turn, and the search is owed as much.
        let owed = walk.spent - before;
        let is_settled = self.method == FindMethod::Auto && self.search_for(best, owed);
        Ok(is_settled.then_some(Guarantee::Exact))
    }

    fn search_for(&mut self, best: &mut dyn Collector, nanoseconds: u64) -> bool {
        let before = self.site.position();
        let is_settled = self.site.search(best, nanoseconds).is_ok();
        if self.site.position() == before {
            self.turn = self.turn.saturating_mul(2);
        }
        is_settled
    }
}
