//! Exact search as a method of counting.
//!
//! A plain search has a member for each vertex. A search for the lightest copies has just one,
//! since no piece can begin before the least weight is known.

use core::ops::Range;

use evenhue::{Family, Guarantee};

use super::exact::{ExactCount, ExtremeCount};
use super::rule::SearchRule;
use crate::methods::common::{Footprint, Goal, Method, Shares, Tally, Task, with_own_memory};
use crate::model::filter::Filter;
use crate::model::workspace::{total_words, words};
use crate::prepare::roles::has_no_copy;
use crate::{Count, Error, Extreme};

/// Each piece takes time linear in the graph to set up, so a thread takes only so many.
const PIECES_PER_THREAD: u64 = 32;

/// A planned exact search.
pub(crate) struct Search {
    rule: SearchRule,
    nanoseconds: Option<f64>,
    /// The answer, if planning came upon it: the weight times the sign of the extreme, and the copies.
    known: Option<(i64, u128)>,
}

impl Search {
    /// The search that has nothing left to do, since there is no copy.
    pub(crate) fn of_nothing() -> Self {
        Self::known(0, 0)
    }

    /// That search, if it is quick to show that the graph has no copy.
    pub(crate) fn if_absent(task: &Task<'_>) -> Result<Option<Self>, Error> {
        let is_absent = task.has_too_few_vertices() || {
            let words = crate::prepare::roles::words_to_decide(&task.graph);
            let check = |memory: &mut [u64]| has_no_copy(task.graph, &task.pattern, memory);
            with_own_memory(words, check).transpose()? == Some(true)
        };
        Ok(is_absent.then(Self::of_nothing))
    }

    fn known(weight: i64, copies: u128) -> Self {
        Self {
            rule: SearchRule::new(1),
            nanoseconds: Some(0.0),
            known: Some((weight, copies)),
        }
    }

    fn unknown(task: &Task<'_>) -> Result<Self, Error> {
        if task.options.filter != Filter::default() || task.options.per_edge {
            return Err(Error::Unsupported("exact search cannot do this yet"));
        }
        Ok(match task.options.extreme {
            Some(_) => Self {
                rule: SearchRule::new(1),
                nanoseconds: None,
                known: None,
            },
            None => Self {
                rule: SearchRule::new(task.graph.vertex_count() as u64),
                nanoseconds: with_search_memory(task, |shared, own| forecast(task, shared, own))?,
                known: None,
            },
        })
    }
}

impl<'a> Method<'a> for Search {
    type Rule = SearchRule;

    const STRONGEST: Guarantee = Guarantee::Exact;

    /// What branch and bound will cost cannot be foreseen, so where there is a time to beat, it is
    /// simply tried for that long.
    fn plan(task: &Task<'a>, goal: Goal) -> Result<Self, Error> {
        if let Some(extreme) = task.options.extreme
            && goal.nanoseconds.is_finite()
            && task.parts() == 0
        {
            let budget = goal.nanoseconds as u64;
            let attempt = |shared: &mut [u64], own: &mut [u64]| {
                try_branch_and_bound(task, extreme, budget, shared, own)
            };
            if let Some((weight, copies)) = with_search_memory(task, attempt)?.flatten() {
                return Ok(Self::known(weight, copies));
            }
        }
        Self::unknown(task)
    }

    fn resume(task: &Task<'a>, rule: &SearchRule, _: Option<Family<'a>>) -> Result<Self, Error> {
        if rule.members == 1
            && let Some(search) = Self::if_absent(task)?
        {
            return Ok(search);
        }
        Self::unknown(task)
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
        let own = total_words([words::<u128>(task.parts()), scratch_words(task)]);
        Footprint::fit(shared_words(task), own, &task.options)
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
            None => pieces.run_plain(task, shared, own, sums),
            Some(extreme) => pieces.run_extreme(task, extreme, shared, own, sums),
        }
    }
}

fn shared_words(task: &Task<'_>) -> usize {
    match task.options.extreme {
        Some(_) => ExtremeCount::words(&task.graph, &task.pattern),
        None => ExactCount::words(&task.graph),
    }
}

fn scratch_words(task: &Task<'_>) -> usize {
    match task.options.extreme {
        Some(_) => ExtremeCount::scratch_words(&task.graph),
        None => ExactCount::scratch_words(&task.graph),
    }
}

/// Lends `trial` the shared words and the scratch words of a search, if there is an allocator.
fn with_search_memory<T>(
    task: &Task<'_>,
    trial: impl FnOnce(&mut [u64], &mut [u64]) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    with_own_memory(
        total_words([shared_words(task), scratch_words(task)]),
        |memory| {
            let (shared, scratch) = memory.split_at_mut(shared_words(task));
            trial(shared, scratch)
        },
    )
    .transpose()
}

fn forecast(task: &Task<'_>, shared: &mut [u64], scratch: &mut [u64]) -> Result<f64, Error> {
    let search = ExactCount::new(task.graph, &task.pattern, shared)?;
    let per_vertex = match task.options.per_vertex {
        true => search.cost_per_vertex(scratch)?,
        false => 0.0,
    };
    Ok(search.cost(scratch)? + per_vertex)
}

/// The signed weight and the copies, if branch and bound gets there within a budget.
fn try_branch_and_bound(
    task: &Task<'_>,
    extreme: Extreme,
    nanoseconds: u64,
    shared: &mut [u64],
    scratch: &mut [u64],
) -> Result<Option<(i64, u128)>, Error> {
    let mut search = ExtremeCount::new(task.graph, &task.pattern, extreme, shared)?;
    if !search.settle(nanoseconds / 2) {
        return Ok(None);
    }
    let copies = search.count(0..search.starts(), scratch, nanoseconds / 2, &mut |_| ())?;
    let weight = extreme.sign() * search.weight().unwrap_or(0);
    Ok(copies.map(|copies| (weight, copies)))
}

struct Pieces {
    shares: Shares,
    /// The number of vertices or arcs that get a count of their own.
    parts: usize,
}

impl Pieces {
    fn run_plain(
        self,
        task: &Task<'_>,
        shared: &mut [u64],
        own: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let search = ExactCount::new(task.graph, &task.pattern, shared)?;
        let vertices = task.graph.vertex_count() as u64;
        // Shrinking leaves fewer starts than members, so they are spread evenly.
        let start = |member| (member * u64::from(search.starts()) / vertices) as u32;
        self.run(own, sums, |members, scratch, counts| {
            let starts = start(members.start)..start(members.end);
            if !counts.is_empty() {
                search.count_per_vertex(starts.clone(), scratch, counts)?;
            }
            Tally::of_search(members, 0, search.count(starts, scratch)?)
        })
    }

    fn run_extreme(
        mut self,
        task: &Task<'_>,
        extreme: Extreme,
        shared: &mut [u64],
        own: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let mut search = ExtremeCount::new(task.graph, &task.pattern, extreme, shared)?;
        search.settle(u64::MAX);
        self.shares.members = 0..search.starts().into();
        let copies = self.run(own, sums, |starts, scratch, counts| {
            let mut visit = |copy: &[u32]| {
                for &vertex in copy {
                    if let Some(count) = counts.get_mut(vertex as usize) {
                        *count += 1;
                    }
                }
            };
            let range = starts.start as u32..starts.end as u32;
            let copies = search.count(range, scratch, u64::MAX, &mut visit)?;
            Tally::of_search(starts, 0, copies.ok_or(Error::Overflow)?)
        })?;
        let weight = extreme.sign() * search.weight().unwrap_or(0);
        Tally::of_search(0..1, weight, copies.sum.to_u128().ok_or(Error::Overflow)?)
    }

    fn run(
        mut self,
        own: &mut [u64],
        sums: Option<&mut [Count]>,
        count: impl Fn(Range<u64>, &mut [u64], &mut [u128]) -> Result<Tally, Error> + Sync,
    ) -> Result<Tally, Error> {
        let Shares {
            members, threads, ..
        } = &self.shares;
        let grain = (members.end - members.start) / (PIECES_PER_THREAD * *threads as u64);
        self.shares.grain = grain.max(1) as usize;
        let tally = self.shares.run(own, self.parts, |claim, counts, scratch| {
            let mut tally = Tally::default();
            while let Some(members) = claim() {
                tally.merge(&count(members, scratch, counts)?)?;
            }
            Ok(tally)
        })?;
        let sums = sums.unwrap_or_default();
        self.shares.gather(own, self.parts, |v, count: u128| {
            sums[v].checked_add(count.into()).map(|sum| sums[v] = sum)
        })?;
        Ok(tally)
    }
}
