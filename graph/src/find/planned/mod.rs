//! Finding with allocation: plans the family for the shrunken graph, and takes any pattern.

mod colorings;
mod hashed;
mod islands;
mod restarts;
mod roots;
mod route;
mod shortcuts;
mod tasks;
#[cfg(feature = "std")]
mod team;
mod trials;
mod twins;

use alloc::vec::Vec;
use core::ops::ControlFlow;

use evenhue::{Guarantee, Request};

use self::restarts::Restarts;
use self::roots::RootByRoot;
use self::route::Attempt;
use self::tasks::{Sequence, Task, Worker};
use super::case::Case;
use super::driver::{Driver, ExamineIn, Observer};
use super::matches::Best;
use super::walk::Walk;
use super::{FindMethod, FindOutcome, FindProgress, Query};
use crate::methods::search::bounds::UNLIMITED;
use crate::methods::search::matrix::{MatrixSearch, may_gain, surely_gains};
use crate::methods::search::reach::Reach;
use crate::model::workspace::{Workspace, allocate};
use crate::prepare::collector::Collector;
use crate::request::policy::find::{GLANCE, MATRIX_TURNS};
use crate::{Error, Graph, Match};

/// A better bound shrinks the graph and starts a new family, but only this often, and only within
/// this first part of the old one.
const MOST_RESTARTS: u32 = 3;
const EARLY_PART: u64 = 64;

/// The copies that [`Query::find`] found, and how surely nothing better was missed.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// Distinct copies, best first. If there are fewer than were asked for, there are no others.
    pub matches: Vec<Match>,
    /// How it is known that no wanted copy is missing. The copies listed are always real.
    pub guarantee: Guarantee,
    /// The chance, over the seed, that a universal answer misses one; otherwise 0.
    pub failure_probability: f64,
    /// The colorings that were examined.
    pub colorings: u64,
}

impl Query<'_> {
    /// Finds the best `top` copies, or all if there are fewer.
    pub fn find(&self, graph: &Graph<'_>, top: usize) -> Result<Found, Error> {
        self.find_observed(graph, top, |_| ControlFlow::Continue(()))
    }

    /// Like [`find`](Self::find). `observer` hears of the work ahead before any that is long, and
    /// often after. If it breaks, the result is [`Error::Interrupted`].
    pub fn find_observed(
        &self,
        graph: &Graph<'_>,
        top: usize,
        mut observer: impl FnMut(&FindProgress) -> ControlFlow<()>,
    ) -> Result<Found, Error> {
        graph.stop.guard(self.find_with(graph, top, &mut observer))
    }

    fn find_with(
        &self,
        graph: &Graph<'_>,
        top: usize,
        observer: Observer<'_>,
    ) -> Result<Found, Error> {
        self.check(graph)?;
        let n = graph.vertex_count();
        let mut workspace = allocate(self.workspace_words(graph, None))?;
        let (mut best, cases) = (Best::growing(self, top), Case::each(self).count());
        let mut run = Run {
            query: self,
            top,
            attempt: Attempt {
                index: 0,
                most: cases as u32 * (MOST_RESTARTS + 1),
            },
            may_try_out: true,
            outcome: FindOutcome::NOTHING,
            observer,
        };
        let pacing = self.request.pacing;
        let mut tables =
            self.tables((0, Reach::words(n) * size_of::<u64>()), Reach::words(n), n)?;
        let mut matrix_words =
            self.matrix_words(graph, workspace.len() + tables.len() * Reach::words(n));
        for case in Case::each(self) {
            let reach = |words| Reach::new(n, &mut Workspace::new(words));
            let reaches = tables.iter_mut().map(Vec::as_mut_slice).map(reach);
            let reaches = team(reaches.collect::<Result<_, _>>()?, pacing.turn);
            let matrix = |words| {
                MatrixSearch::new(
                    n,
                    graph.is_directed(),
                    pacing.matrix_vertices,
                    &mut Workspace::new(words),
                )
            };
            let matrix = matrix_words.as_deref_mut().map(matrix).transpose()?;
            let has_matrix = matrix.is_some();
            let searcher = &mut Restarts::new(RootByRoot::new(reaches, pacing.first_roots), matrix);
            let space = &mut Workspace::new(&mut workspace);
            let mut driver = Driver::new(&case, *graph, Some(searcher), space)?;
            let fits_whole = driver.instance.subgraph.len() <= pacing.matrix_vertices;
            let mut is_settled = match has_matrix && surely_gains(self.pattern, fits_whole) {
                // A dense pattern seldom yields to rows or draws, so the matrix has a turn first.
                true => {
                    driver.open(&mut best, GLANCE.0.min(pacing.turn))
                        || driver.search_until(0, &mut best, run.observer)?
                }
                false => driver.open(&mut best, self.glance(graph)),
            };
            let mut restarts = 0;
            if !is_settled && best.limit() == UNLIMITED {
                case.take_shortcuts(*graph, &mut driver.instance, &mut best)?;
                is_settled = driver.tighten(&best)
                    || match has_matrix {
                        true => driver.search_until(
                            MATRIX_TURNS * pacing.turn,
                            &mut best,
                            run.observer,
                        )?,
                        false => driver.open(&mut best, pacing.turn),
                    };
            }
            while !is_settled {
                let may_restart = restarts < MOST_RESTARTS;
                is_settled =
                    run.go_on(&mut driver, &mut best, may_restart)? || driver.tighten(&best);
                restarts += 1;
                run.attempt.index += 1;
            }
        }
        let FindOutcome {
            guarantee,
            colorings,
            ..
        } = run.outcome;
        Ok(Found {
            matches: best.finish(graph),
            guarantee,
            failure_probability: match guarantee {
                Guarantee::Universal => Request::DEFAULT_FAILURE_PROBABILITY,
                _ => 0.0,
            },
            colorings,
        })
    }

    /// The memory of a search in a bit matrix, if that may gain and fits beside the `used` words. It
    /// knows no weights, so it serves only where any copies will do.
    fn matrix_words(&self, graph: &Graph<'_>, used: usize) -> Option<Vec<u64>> {
        let (request, n) = (&self.request, graph.vertex_count());
        let words = MatrixSearch::words(n, graph.is_directed(), request.pacing.matrix_vertices);
        let is_wanted = self.may_search()
            && request.extreme.is_none()
            && self.earlier.copies.is_empty()
            && may_gain(self.pattern, request.filter.induced)
            && used.saturating_add(words) <= request.limit_words();
        is_wanted.then(|| allocate(words).ok())?
    }

    /// A table of `words` for each thread, of at most `most`, that fits if they share some `bytes`
    /// and each has its own. There is always one.
    fn tables(
        &self,
        bytes: (usize, usize),
        words: usize,
        most: usize,
    ) -> Result<Vec<Vec<u64>>, Error> {
        let threads = self.request.fit_threads(bytes.0, bytes.1).unwrap_or(1);
        (0..threads.min(most).max(1))
            .map(|_| allocate(words))
            .collect()
    }
}

/// A query that is being answered.
struct Run<'a> {
    query: &'a Query<'a>,
    top: usize,
    attempt: Attempt,
    /// Whether to choose colors by trials. A walk that outgrows its trial ends that.
    may_try_out: bool,
    outcome: FindOutcome,
    observer: Observer<'a>,
}

impl Run<'_> {
    /// Settles a case, unless an early, better bound makes it worth shrinking again first.
    fn go_on(
        &mut self,
        driver: &mut Driver<'_, '_>,
        best: &mut dyn Collector,
        may_restart: bool,
    ) -> Result<bool, Error> {
        let (query, elements) = (self.query, self.assign_elements(driver, best));
        driver.instance.subgraph.stop().check()?;
        let width = elements.iter().max().map_or(0, |&last| last as usize + 1);
        if width < query.pattern.vertex_count() {
            return Ok(true);
        }
        let trial_limit = self.may_try_out.then(|| best.limit());
        let route = (query.may_color()).then(|| {
            query.route(
                &driver.instance,
                &elements,
                width,
                trial_limit,
                self.attempt,
            )
        });
        let route = match route {
            Some(Err(Error::TablesTooLarge { .. } | Error::Treewidth { .. }))
                if query.method == FindMethod::Auto =>
            {
                None
            }
            route => route.transpose()?,
        };
        let Some(route) = route else {
            return driver.search(best, self.observer).map(|()| true);
        };

        let (n, size, limit) = (elements.len(), route.family.size()?, best.limit());
        let mut walk = Walk::new(&route.family, width, route.cost)?;
        let early = if may_restart { size / EARLY_PART } else { 0 };
        // The tables are not allocated if the search needs no more than its head start.
        let is_settled = driver.catch_up(&walk, best, self.observer)?;
        if is_settled || (early > 0 && best.limit() < limit) {
            return Ok(is_settled);
        }
        let turn = driver.usual_turn;
        let mut tables = query.tables(route.bytes(n), route.words(n), usize::MAX)?;
        let colorer = |words| route.colorer(&elements, self.top > 1, words);
        let colorers = tables.iter_mut().map(Vec::as_mut_slice).map(colorer);
        let mut colorers = team(colorers.collect::<Result<_, _>>()?, turn);
        let sequence = Sequence {
            end: size,
            turn,
            ..Sequence::default()
        };
        let examine: ExamineIn<'_> = &mut |instance, index, best| {
            let task = Task {
                sequence,
                index,
                budget: turn,
            };
            Ok(colorers.run(instance, task, best)?.nanoseconds)
        };
        let end = loop {
            let end = match driver.take_turns(&mut walk, examine, best, self.observer) {
                Err(Error::TablesTooLarge { .. }) if self.may_try_out => {
                    self.may_try_out = false;
                    break None;
                }
                end => end?,
            };
            if end.is_some() || (walk.done < early && best.limit() < limit) {
                break end;
            }
        };
        self.outcome.add(end.unwrap_or(Guarantee::Exact), walk.done);
        Ok(end.is_some())
    }

    /// Each vertex's element of the family. Finding the islands shrinks the graph once more.
    fn assign_elements(&self, driver: &mut Driver<'_, '_>, best: &dyn Collector) -> Vec<u32> {
        if !self.query.may_color()
            || islands::bytes(&driver.instance) > self.query.request.limit_bytes()
        {
            return driver.instance.subgraph.vertices().collect();
        }
        islands::survey(&mut driver.instance, best.limit());
        driver.tighten(best);
        islands::survey(&mut driver.instance, best.limit())
    }
}

/// Joins one worker for each thread into one.
fn team<W: Worker + Send>(workers: Vec<W>, _turn: u64) -> impl Worker {
    #[cfg(feature = "std")]
    return team::Team::new(workers, _turn);
    #[cfg(not(feature = "std"))]
    return { workers }.swap_remove(0);
}
