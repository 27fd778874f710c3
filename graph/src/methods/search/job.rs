//! Exact search as a method of counting.
//!
//! A plain search has a member for each vertex. A search for the lightest copies has just one,
//! since no piece can begin before the least weight is known.

use core::ops::Range;

use evenhue::{Family, Guarantee};

use super::counter::Estimate;
use super::exact::{ExactCount, Parts};
use super::extreme::ExtremeCount;
use super::matrix::Kernel;
use super::rule::{NO_BUDGET, STEPS, SearchRule, steps};
use crate::math::cost;
use crate::math::semiring::{Lightest, Semiring};
use crate::methods::common::{Footprint, Goal, Method, Shares, Tally, Task, with_own_memory};
use crate::model::workspace::{total_words, words};
use crate::prepare::anchors::{Anchors, images};
use crate::prepare::roles::has_no_copy;
use crate::prepare::shrink::Shrinker;
use crate::request::policy::search::{DENSE_AT_ONCE, MOST_TO_TRY, OVERRUN, TINY_GRAPH, TINY_STEPS};
use crate::request::{Needs, Serves};
use crate::{Count, CountMethod, Error, Extreme};

/// Each piece takes time linear in the graph to set up, so a thread takes only so many.
const PIECES_PER_THREAD: u64 = 32;

/// A planned exact search.
pub(crate) struct Search {
    rule: SearchRule,
    nanoseconds: Option<f64>,
    /// The answer, if planning came upon it: the weight times the sign of the extreme, and the copies.
    known: Option<(i64, u128)>,
    /// The copies, if counting them took planning no longer than setting up a run would.
    counted: Option<u128>,
}

impl Search {
    /// The search that has nothing left to do, since there is no copy.
    pub(crate) fn of_nothing() -> Self {
        Self::known(0, 0)
    }

    /// That search, if it is quick to show that the graph has no copy.
    fn if_absent(task: &Task<'_>) -> Result<Option<Self>, Error> {
        Ok(has_no_copy(task.graph, &task.pattern)?.then(Self::of_nothing))
    }

    fn known(weight: i64, copies: u128) -> Self {
        Self {
            rule: SearchRule::new(1),
            nanoseconds: Some(0.0),
            known: Some((weight, copies)),
            counted: None,
        }
    }

    /// The search, and what its forecast saw. It takes the decisions of a `stored` rule if there is one.
    fn unknown(task: &Task<'_>, stored: Option<&SearchRule>) -> Result<(Self, Estimate), Error> {
        let mut search = Self {
            rule: SearchRule::new(1),
            nanoseconds: None,
            known: None,
            counted: None,
        };
        if task.options.extreme.is_some() {
            return Ok((search, Estimate::default()));
        }
        search.rule.members = task.graph.vertex_count() as u64;
        search.rule.is_brief = Shrinker::can_brief_keep_more(&task.graph);
        if let Some(stored) = stored {
            search.rule = SearchRule {
                members: search.rule.members,
                ..*stored
            };
        }
        let estimate = with_search_memory(task, |shared, scratch| {
            let mut count = exact_count(task, &search.rule, shared)?;
            let mut estimate = match stored {
                Some(_) => count.forecast(parts(task), scratch)?,
                None => match try_whole(task, &count, scratch) {
                    Some(counted) => counted,
                    None => count.choose_kernel(parts(task), scratch)?,
                },
            };
            search.rule.kernel = count.kernel();
            search.nanoseconds = Some(estimate.nanoseconds());
            let size = task.graph.vertex_count() + task.graph.targets.len();
            let mut setup = size as f64 * cost::search::SETUP;
            if search.rule.kernel == Kernel::Matrix {
                setup = setup.max(DENSE_AT_ONCE);
            }
            let setup = setup / cost::search::COUNTING_STEP;
            if stored.is_none() && task.parts() == 0 && estimate.steps <= setup {
                let counted = count.count(0..count.starts(), scratch, 2 * setup as u64);
                estimate.overflows |= counted == Err(Error::Overflow);
                search.counted = counted.ok().map(|(copies, _)| copies);
            }
            Ok(estimate)
        })?;
        Ok((search, estimate.unwrap_or_default()))
    }

    /// What branch and bound will cost cannot be foreseen, so where another method could serve, it is
    /// simply tried.
    fn for_extreme(task: &Task<'_>, extreme: Extreme, goal: Goal) -> Result<Self, Error> {
        if let Some(search) = Self::if_absent(task)? {
            return Ok(search);
        }
        if has_rival(task, goal) && task.parts() == 0 {
            let budget = goal.nanoseconds.min(MOST_TO_TRY) as u64;
            let attempt = |shared: &mut [u64], own: &mut [u64]| {
                try_branch_and_bound(task, extreme, budget, shared, own)
            };
            if let Some((weight, copies)) = with_search_memory(task, attempt)?.flatten() {
                return Ok(Self::known(weight, copies));
            }
        }
        Ok(Self::unknown(task, None)?.0)
    }
}

impl<'a> Method<'a> for Search {
    type Rule = SearchRule;

    const SERVES: Serves = Serves {
        guarantees: &[Guarantee::Exact],
        needs: Needs::of(&[
            Needs::DIRECTION,
            Needs::LABELS,
            Needs::VERTEX_CLASSES,
            Needs::EDGE_CLASSES,
            Needs::ABSENT_EDGES,
            Needs::INDUCED,
            Needs::THROUGH,
            Needs::EXTREME,
            Needs::PER_VERTEX,
            Needs::PER_EDGE,
        ]),
    };

    fn plan(task: &Task<'a>, goal: Goal) -> Result<Self, Error> {
        if let Some(extreme) = task.options.extreme {
            return Self::for_extreme(task, extreme, goal);
        }
        let (mut search, estimate) = Self::unknown(task, None)?;
        if search.counted.is_some() {
            return Ok(search);
        } else if estimate.is_too_many() && has_rival(task, goal) {
            return Err(Error::Overflow);
        } else if estimate.copies == 0.0
            && let Some(search) = Self::if_absent(task)?
        {
            return Ok(search);
        }
        let options = &task.options;
        let may_give_up = options.change_course
            && options.method.is_none()
            && options.guarantee != Some(Guarantee::Exact)
            && options.tried & CountMethod::Search.bit() == 0;
        if let Some(forecast) = search.nanoseconds.filter(|_| may_give_up) {
            let nanoseconds = (OVERRUN * forecast).max(options.pacing.least_patience as f64);
            search.rule.budget = (nanoseconds / cost::search::COUNTING_STEP) as u64;
        }
        Ok(search)
    }

    fn resume(task: &Task<'a>, rule: &SearchRule, _: Option<Family<'a>>) -> Result<Self, Error> {
        if rule.members == 1
            && let Some(search) = Self::if_absent(task)?
        {
            return Ok(search);
        }
        if ![
            Kernel::Rows,
            Kernel::widest(&task.pattern, task.options.filter.induced),
        ]
        .contains(&rule.kernel)
        {
            return Err(Error::ForeignSummary);
        }
        Ok(Self::unknown(task, Some(rule))?.0)
    }

    fn rule(&self) -> SearchRule {
        self.rule
    }

    fn nanoseconds(&self) -> Option<f64> {
        self.nanoseconds
    }

    fn fit(&mut self, task: &Task<'a>) -> Result<Footprint, Error> {
        if self.known.is_some() {
            return Ok(Footprint::NONE);
        }
        let fit = |kernel| {
            let own = total_words([words::<u128>(task.parts()), scratch_words(task, kernel)]);
            Footprint::fit(shared_words(task), own, &task.options)
        };
        fit(self.rule.kernel).or_else(|_| fit(Kernel::Rows))
    }

    fn run(
        &self,
        task: &Task<'a>,
        shares: Shares,
        workspace: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        if let Some((weight, copies)) = self.known {
            return Tally::of_search(shares.members, weight, copies);
        }
        let (shared, own) = workspace.split_at_mut(shared_words(task));
        let pieces = Pieces {
            shares,
            parts: sums.as_ref().map_or(0, |sums| sums.len()),
        };
        match task.options.extreme {
            None => pieces.run_plain(task, self.rule, shared, own, sums),
            Some(extreme) => pieces.run_extreme(task, extreme, shared, own, sums),
        }
    }

    fn finished(&self) -> Option<Tally> {
        Tally::of_search(0..self.rule.members, 0, self.counted?).ok()
    }
}

/// In a tiny graph, the whole search often takes fewer steps than its forecast would.
fn try_whole(task: &Task<'_>, count: &ExactCount<'_>, scratch: &mut [u64]) -> Option<Estimate> {
    if task.graph.vertex_count() + task.graph.targets.len() > TINY_GRAPH {
        return None;
    }
    let (copies, steps) = count.count(0..count.starts(), scratch, TINY_STEPS).ok()?;
    // Counts at each vertex or edge take about one more search for each of the pattern's vertices.
    let searches = 1 + parts(task).map_or(0, |_| task.pattern.vertex_count());
    Some(Estimate {
        steps: (steps + 1) as f64 * searches as f64,
        copies: copies as f64,
        overflows: false,
    })
}

/// Whether a method that is not exact could serve in place of the search.
fn has_rival(task: &Task<'_>, goal: Goal) -> bool {
    !goal.is_forced && task.options.guarantee != Some(Guarantee::Exact)
}

fn shared_words(task: &Task<'_>) -> usize {
    match task.options.extreme {
        Some(_) => ExtremeCount::words(&task.graph, &task.pattern),
        None => ExactCount::words(&task.graph),
    }
}

fn scratch_words(task: &Task<'_>, kernel: Kernel) -> usize {
    match task.options.extreme {
        Some(_) => ExtremeCount::scratch_words(&task.graph),
        None => ExactCount::scratch_words(&task.graph, kernel),
    }
}

/// Lends `trial` the shared words and the scratch words of a search, if there is an allocator.
fn with_search_memory<T>(
    task: &Task<'_>,
    trial: impl FnOnce(&mut [u64], &mut [u64]) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    let kernel = Kernel::widest(&task.pattern, task.options.filter.induced);
    with_own_memory(
        total_words([shared_words(task), scratch_words(task, kernel)]),
        |memory| {
            let (shared, scratch) = memory.split_at_mut(shared_words(task));
            trial(shared, scratch)
        },
    )
    .transpose()
}

fn parts(task: &Task<'_>) -> Option<Parts> {
    match (task.options.per_vertex, task.options.per_edge) {
        (true, _) => Some(Parts::Vertices),
        (_, true) => Some(Parts::Edges),
        _ => None,
    }
}

fn anchors(task: &Task<'_>) -> impl Iterator<Item = Anchors> + use<> {
    Anchors::each(&task.pattern, images(task.options.filter.through).len())
}

fn exact_count<'a>(
    task: &Task<'a>,
    rule: &SearchRule,
    shared: &'a mut [u64],
) -> Result<ExactCount<'a>, Error> {
    let (graph, options) = (task.graph, &task.options);
    let count = ExactCount::shrunk(graph, &task.pattern, options.filter, rule.is_brief, shared)?;
    let mut count = count.paced(options.pacing);
    count.set_kernel(rule.kernel);
    Ok(count)
}

fn extreme_count<'a>(
    task: &Task<'a>,
    extreme: Extreme,
    anchors: &Anchors,
    shared: &'a mut [u64],
) -> Result<ExtremeCount<'a>, Error> {
    let wanted = (task.options.filter, anchors);
    ExtremeCount::new(task.graph, &task.pattern, extreme, wanted, shared)
}

/// The signed weight and the copies, if branch and bound gets there within a budget.
fn try_branch_and_bound(
    task: &Task<'_>,
    extreme: Extreme,
    nanoseconds: u64,
    shared: &mut [u64],
    scratch: &mut [u64],
) -> Result<Option<(i64, u128)>, Error> {
    let (mut lightest, budget) = (Lightest::ZERO, nanoseconds / 2);
    for anchors in anchors(task) {
        let mut search = extreme_count(task, extreme, &anchors, shared)?;
        if !search.settle(budget) {
            return Ok(None);
        }
        let Some(copies) = search.count(0..search.starts(), scratch, budget, &mut |_| ())? else {
            return Ok(None);
        };
        let weight = extreme.sign() * search.weight().unwrap_or(0);
        lightest = lightest.plus(Lightest::new(weight, copies));
    }
    lightest.checked().map(Some)
}

/// Counts some members, given the steps that its thread has spent, scratch words, and the counts
/// of the parts.
type CountPiece<'a> =
    &'a (dyn Fn(Range<u64>, u64, &mut [u64], &mut [u128]) -> Result<Tally, Error> + Sync);

struct Pieces {
    shares: Shares,
    /// The number of vertices or arcs that get a count of their own.
    parts: usize,
}

impl Pieces {
    fn run_plain(
        mut self,
        task: &Task<'_>,
        rule: SearchRule,
        shared: &mut [u64],
        own: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let (search, budget) = (exact_count(task, &rule, shared)?, rule.budget);
        let count = |members: Range<u64>, spent: u64, scratch: &mut [u64], counts: &mut [u128]| {
            let starts = search.starts_of(members.clone());
            let (copies, steps) = match budget.checked_sub(spent) {
                None => (0, 0),
                Some(left) => match search.count(starts.clone(), scratch, left) {
                    Err(Error::Interrupted) => (0, left.saturating_add(1)),
                    // Giving up lets a method with wider integers take over.
                    Err(Error::Overflow) if budget != NO_BUDGET => (0, left.saturating_add(1)),
                    counted => counted?,
                },
            };
            let is_within_budget = spent.saturating_add(steps) <= budget;
            if let Some(parts) = parts(task).filter(|_| is_within_budget && !counts.is_empty()) {
                search.count_parts(parts, starts, scratch, counts)?;
            }
            let mut tally = Tally::of_search(members, 0, copies)?;
            if budget != NO_BUDGET {
                tally.add_to(STEPS, u128::from(steps).into())?;
            }
            Ok(tally)
        };
        self.run(own, sums.unwrap_or_default(), &count)
    }

    fn run_extreme(
        mut self,
        task: &Task<'_>,
        extreme: Extreme,
        shared: &mut [u64],
        own: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let (sums, mut least, mut copies) = (sums.unwrap_or_default(), None, 0u128);
        for anchors in anchors(task) {
            let mut search = extreme_count(task, extreme, &anchors, shared)?;
            search.settle(u64::MAX);
            let weight = search.weight().map(|weight| extreme.sign() * weight);
            match (weight, least) {
                (None, _) => continue,
                (_, Some(_)) if weight > least => continue,
                (_, Some(_)) if weight < least => {
                    sums.fill(Count::ZERO);
                    copies = 0;
                }
                _ => {}
            }
            least = weight;
            self.shares.members = 0..search.starts().into();
            let tally = self.run(own, sums, &|starts, _, scratch, counts| {
                let parts = parts(task).filter(|_| !counts.is_empty());
                let mut visit = |copy: &[u32]| {
                    if let Some(parts) = parts {
                        parts.add(&task.graph, &task.pattern, copy, counts);
                    }
                };
                let range = starts.start as u32..starts.end as u32;
                let copies = search.count(range, scratch, u64::MAX, &mut visit)?;
                Tally::of_search(starts, 0, copies.ok_or(Error::Overflow)?)
            })?;
            copies += tally.sum.to_u128().ok_or(Error::Overflow)?;
        }
        Tally::of_search(0..1, least.unwrap_or(0), copies)
    }

    fn run(
        &mut self,
        own: &mut [u64],
        sums: &mut [Count],
        count: CountPiece<'_>,
    ) -> Result<Tally, Error> {
        let Shares {
            members, threads, ..
        } = &self.shares;
        let grain = (members.end - members.start) / (PIECES_PER_THREAD * *threads as u64);
        self.shares.grain = grain.max(1) as usize;
        let tally = self.shares.run(own, self.parts, |claim, counts, scratch| {
            let mut tally = Tally::default();
            while let Some(members) = claim() {
                tally.merge(&count(members, steps(&tally), scratch, counts)?)?;
            }
            Ok(tally)
        })?;
        self.shares.gather(own, self.parts, |v, count: u128| {
            sums[v].checked_add(count.into()).map(|sum| sums[v] = sum)
        })?;
        Ok(tally)
    }
}
