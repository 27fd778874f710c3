//! Shares the time between exact search and color coding. Time is counted in steps, never by a
//! clock, so the same query always takes the same course.

use core::ops::ControlFlow;

use evenhue::Guarantee;

use super::FindProgress;
use super::case::Case;
use super::matches::{Best, Storage};
use super::walk::Walk;
use crate::methods::search::instance::Instance;
use crate::methods::search::lister::{Sweep, Unfinished};
use crate::model::workspace::Workspace;
use crate::prepare::apart::Apart;
use crate::prepare::collector::Collector;
use crate::request::policy::find::HEAD_START;
use crate::{Error, Graph};

pub(super) type Observer<'a> = &'a mut dyn FnMut(&FindProgress) -> ControlFlow<()>;

pub(super) fn tell(observer: Observer<'_>, progress: &FindProgress) -> Result<(), Error> {
    observer(progress)
        .continue_value()
        .ok_or(Error::Interrupted)
}

/// A [walk's examiner](super::walk::Examine) that is told the shrunken graph.
pub(super) type ExamineIn<'a> =
    &'a mut dyn FnMut(&Instance<'_>, u64, &mut dyn Collector) -> Result<u64, Error>;

/// Another way to do what [`Instance::search`] does.
pub(super) trait Searcher {
    fn search(
        &mut self,
        instance: &mut Instance<'_>,
        collector: &mut dyn Collector,
        nanoseconds: u64,
    ) -> Result<(), Unfinished>;

    /// How far it is, if it has a sweep of its own beside the instance's.
    fn roots_left(&self) -> Option<u32> {
        None
    }
}

pub(super) struct Driver<'a, 's> {
    pub(super) instance: Instance<'a>,
    searcher: Option<&'s mut dyn Searcher>,
    may_search: bool,
    is_weighted: bool,
    /// The nanoseconds between reports.
    pub(super) usual_turn: u64,
    /// The length of exact search's turn. It doubles whenever that cannot finish one root in it.
    turn: u64,
    /// The turns that exact search has had, in all.
    searched: u64,
}

impl<'a, 's> Driver<'a, 's> {
    pub(super) fn new(
        case: &Case<'_>,
        graph: Graph<'a>,
        searcher: Option<&'s mut dyn Searcher>,
        space: &mut Workspace<'a>,
    ) -> Result<Self, Error> {
        let (query, pattern, order) = (case.query, case.query.pattern, case.order);
        let roles = |roles: &mut [u16]| case.assign_roles(graph, roles);
        let mut instance =
            Instance::new(graph, pattern, order, query.request.extreme, roles, space)?;
        instance.apart = Apart::new(
            query.earlier,
            pattern.vertex_count(),
            graph.vertex_count(),
            space,
        )?;
        Ok(Self {
            instance,
            searcher,
            may_search: query.may_search(),
            is_weighted: query.request.extreme.is_some(),
            usual_turn: query.request.pacing.turn,
            turn: query.request.pacing.turn,
            searched: 0,
        })
    }

    /// Searches for some `nanoseconds`, shrinks, and tells whether that settled the query.
    pub(super) fn open(&mut self, best: &mut Best<'_, impl Storage>, nanoseconds: u64) -> bool {
        let may_search = self.may_search;
        // Copies from an earlier case are not found again, so they must stay.
        let may_forget = best.is_empty();
        if may_search || self.is_weighted {
            let is_settled = self.instance.search(best, nanoseconds).is_ok();
            if is_settled && may_search {
                return true;
            } else if !is_settled && self.is_weighted {
                self.instance.find_witnesses(best, nanoseconds);
            }
            if !may_search && may_forget {
                best.keep_only_bound();
            }
        }
        self.tighten(best)
    }

    /// Shrinks to what can improve on `best`, and tells whether nothing is left.
    pub(super) fn tighten(&mut self, best: &dyn Collector) -> bool {
        self.instance.tighten(best.limit());
        self.instance.subgraph.len() == 0
    }

    /// Searches to the end.
    pub(super) fn search(
        &mut self,
        best: &mut dyn Collector,
        observer: Observer<'_>,
    ) -> Result<(), Error> {
        self.search_until(u64::MAX, best, observer).map(drop)
    }

    /// Searches alone until it has had `nanoseconds` in all, and tells whether that settled the query.
    pub(super) fn search_until(
        &mut self,
        nanoseconds: u64,
        best: &mut dyn Collector,
        observer: Observer<'_>,
    ) -> Result<bool, Error> {
        let progress = FindProgress {
            guarantee: Guarantee::Exact,
            vertices: self.instance.subgraph.len(),
            colorings: 0,
            family_size: 0,
            nanoseconds_left: None,
        };
        while self.searched <= nanoseconds {
            if self.search_one_turn(best, &progress, observer)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// If exact search may run, gives it as long as the walk will have had after one more member,
    /// and a head start. Tells whether that settled the query.
    pub(super) fn catch_up(
        &mut self,
        walk: &Walk,
        best: &mut dyn Collector,
        observer: Observer<'_>,
    ) -> Result<bool, Error> {
        let progress = walk.progress();
        let head_start =
            (progress.nanoseconds_left.unwrap_or(0) / HEAD_START).min(HEAD_START * self.usual_turn);
        let owed = walk.spent.saturating_add(walk.per_member().max(head_start));
        while self.may_search && self.searched < owed {
            if self.search_one_turn(best, &progress, observer)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gives exact search its due, and then color coding a turn.
    pub(super) fn take_turns(
        &mut self,
        walk: &mut Walk,
        examine: ExamineIn<'_>,
        best: &mut dyn Collector,
        observer: Observer<'_>,
    ) -> Result<Option<Guarantee>, Error> {
        if self.catch_up(walk, best, observer)? {
            return Ok(Some(Guarantee::Exact));
        }
        tell(observer, &walk.progress())?;
        let (instance, floor) = (&self.instance, self.instance.bounds.floor);
        walk.advance(
            &mut |position, best| {
                (instance.subgraph.stop()).guard(examine(instance, position, best))
            },
            floor,
            best,
            self.usual_turn,
        )
    }

    fn search_one_turn(
        &mut self,
        best: &mut dyn Collector,
        progress: &FindProgress,
        observer: Observer<'_>,
    ) -> Result<bool, Error> {
        self.instance.subgraph.stop().check()?;
        tell(observer, progress)?;
        let before = self.position();
        let is_settled = match &mut self.searcher {
            Some(searcher) => searcher.search(&mut self.instance, best, self.turn).is_ok(),
            None => self.instance.search(best, self.turn).is_ok(),
        };
        self.searched = self.searched.saturating_add(self.turn);
        if self.position() == before {
            self.turn = self.turn.saturating_mul(2);
        }
        Ok(is_settled)
    }

    fn position(&self) -> (Sweep, Option<u32>) {
        let own = self
            .searcher
            .as_ref()
            .and_then(|searcher| searcher.roots_left());
        (self.instance.sweep, own)
    }
}
