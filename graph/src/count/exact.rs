//! A job's members as pieces of an exact search.
//!
//! A plain search has a member for each vertex. A search for the lightest copies has just one,
//! since no piece can begin before the least weight is known.

use core::ops::Range;

use super::room::Room;
use super::threads::Shares;
use super::{Count, Subject, Tally};
use crate::methods::search::{ExactCount, ExtremeCount};
use crate::model::workspace::{total_words, words};
use crate::{Error, Extreme};

/// Each piece takes time linear in the graph to set up, so a thread takes only so many.
const PIECES_PER_THREAD: u64 = 32;

pub(super) fn members(subject: &Subject<'_>) -> u64 {
    match subject.options.extreme {
        Some(_) => 1,
        None => subject.whole.vertex_count() as u64,
    }
}

fn shared_words(subject: &Subject<'_>) -> usize {
    match subject.options.extreme {
        Some(_) => ExtremeCount::words(&subject.whole, &subject.pattern),
        None => ExactCount::words(&subject.whole),
    }
}

fn scratch_words(subject: &Subject<'_>) -> usize {
    match subject.options.extreme {
        Some(_) => ExtremeCount::scratch_words(&subject.whole),
        None => ExactCount::scratch_words(&subject.whole),
    }
}

fn counted_vertices(subject: &Subject<'_>) -> usize {
    subject.whole.vertex_count() * usize::from(subject.options.per_vertex)
}

pub(super) fn room(subject: &Subject<'_>) -> Result<Room, Error> {
    let own = total_words([
        words::<u128>(counted_vertices(subject)),
        scratch_words(subject),
    ]);
    Room::fit(shared_words(subject), own, &subject.options)
}

pub(super) fn run(
    subject: &Subject<'_>,
    shares: Shares,
    workspace: &mut [u64],
    sums: Option<&mut [Count]>,
) -> Result<Tally, Error> {
    let (shared, own) = workspace.split_at_mut(shared_words(subject));
    let pieces = Pieces {
        shares,
        vertices: sums.as_ref().map_or(0, |sums| sums.len()),
    };
    match subject.options.extreme {
        None => pieces.run_plain(subject, shared, own, sums),
        Some(extreme) => pieces.run_extreme(subject, extreme, shared, own, sums),
    }
}

struct Pieces {
    shares: Shares,
    /// The number of per-vertex counts to keep.
    vertices: usize,
}

impl Pieces {
    fn run_plain(
        self,
        subject: &Subject<'_>,
        shared: &mut [u64],
        own: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let search = ExactCount::new(subject.whole, &subject.pattern, shared)?;
        // Shrinking leaves fewer starts than members, so they are spread evenly.
        let start = |member| (member * u64::from(search.starts()) / members(subject)) as u32;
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
        subject: &Subject<'_>,
        extreme: Extreme,
        shared: &mut [u64],
        own: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let mut search = ExtremeCount::new(subject.whole, &subject.pattern, extreme, shared)?;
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
        let tally = self
            .shares
            .run(own, self.vertices, |claim, counts, scratch| {
                let mut tally = Tally::default();
                while let Some(members) = claim() {
                    tally.merge(&count(members, scratch, counts)?)?;
                }
                Ok(tally)
            })?;
        let sums = sums.unwrap_or_default();
        self.shares.gather(own, self.vertices, |v, count: u128| {
            sums[v].checked_add(count.into()).map(|sum| sums[v] = sum)
        })?;
        Ok(tally)
    }
}

/// What planning can learn about an exact search, in memory of its own.
#[cfg(all(feature = "alloc", feature = "planner"))]
pub(super) mod foresight {
    use alloc::vec;

    use super::{scratch_words, shared_words};
    use crate::count::{Method, Subject};
    use crate::methods::search::{ExactCount, ExtremeCount};
    use crate::{Error, Extreme};

    pub(in crate::count) fn nanoseconds(subject: &Subject<'_>) -> Result<f64, Error> {
        let (shared, scratch) = (
            &mut vec![0; shared_words(subject)],
            &mut vec![0; scratch_words(subject)],
        );
        let search = ExactCount::new(subject.whole, &subject.pattern, shared)?;
        let per_vertex = subject
            .options
            .per_vertex
            .then(|| search.cost_per_vertex(scratch));
        Ok(search.cost(scratch)? + per_vertex.unwrap_or(Ok(0.0))?)
    }

    /// The answer, if branch and bound gets there within a budget of steps.
    pub(in crate::count) fn attempt(
        subject: &Subject<'_>,
        extreme: Extreme,
        nanoseconds: u64,
    ) -> Result<Option<Method<'static>>, Error> {
        let (shared, scratch) = (
            &mut vec![0; shared_words(subject)],
            &mut vec![0; scratch_words(subject)],
        );
        let mut search = ExtremeCount::new(subject.whole, &subject.pattern, extreme, shared)?;
        if !search.settle(nanoseconds / 2) {
            return Ok(None);
        }
        let copies = search.count(0..search.starts(), scratch, nanoseconds / 2, &mut |_| ())?;
        let weight = extreme.sign() * search.weight().unwrap_or(0);
        Ok(copies.map(|copies| Method::Known { weight, copies }))
    }
}
