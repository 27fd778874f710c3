//! Lists of copies. A unit of work is one start of one plan.

use alloc::vec::Vec;
use core::cell::Cell;
use core::ops::ControlFlow;

use super::{Copies, CopiesProgress};
use crate::methods::search::exact::ExactCount;
use crate::methods::search::matrix::Kernel;
use crate::prepare::roles::Prepared;
use crate::{Error, Match};

/// The first version had no kernel, and went along rows.
const VERSION: u64 = 2;

/// A list that is still empty tries the proofs that there is no copy after one long wait, and one
/// more for each so many arcs. So they cost a fraction of what has been spent.
const ARCS_PER_WAIT: usize = 1 << 17;

/// A place between two copies of a list, from which it can go on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bookmark {
    /// The units of work before it.
    done: u64,
    /// How the list is divided into units.
    fingerprint: u64,
    kernel: Kernel,
}

impl Bookmark {
    /// The form to store.
    pub fn to_words(self) -> Vec<u64> {
        Vec::from([VERSION, self.done, self.fingerprint, self.kernel as u64])
    }

    /// Reads what [`to_words`](Self::to_words) wrote.
    pub fn from_words(words: &[u64]) -> Result<Self, Error> {
        let (done, fingerprint, kernel) = match *words {
            [1, done, fingerprint] => (done, fingerprint, Some(Kernel::Rows)),
            [VERSION, done, fingerprint, kernel] => (done, fingerprint, Kernel::from_word(kernel)),
            _ => return Err(Error::DamagedSummary),
        };
        let kernel = kernel.ok_or(Error::DamagedSummary)?;
        Ok(Self {
            done,
            fingerprint,
            kernel,
        })
    }
}

impl Copies<'_> {
    pub(super) fn list_to(
        &self,
        visit: &mut dyn FnMut(&Match) -> ControlFlow<()>,
        observer: &mut dyn FnMut(&CopiesProgress) -> ControlFlow<()>,
    ) -> Result<u64, Error> {
        let mut workspace = self.workspace()?;
        let mut search = self.search(&mut workspace)?;
        if let Some(bookmark) = self.bookmark {
            search.set_kernel(bookmark.kernel);
        } else if self.widest_kernel() != Kernel::Rows {
            search.choose_kernel(None, &mut self.scratch()?)?;
        }
        // A list that stays empty for long starts again, with the roles that the dearer rules leave.
        let mut prepared = None;
        let listed = self.list_starts(&search, Some(&mut prepared), visit, observer);
        let Some(Prepared { roles }) = prepared else {
            return listed;
        };
        search.keep_roles(&roles);
        self.list_starts(&search, None, visit, observer)
    }

    /// It ends early, with no copy listed, if it fills `prepared`.
    fn list_starts(
        &self,
        search: &ExactCount<'_>,
        mut prepared: Option<&mut Option<Prepared>>,
        visit: &mut dyn FnMut(&Match) -> ControlFlow<()>,
        observer: &mut dyn FnMut(&CopiesProgress) -> ControlFlow<()>,
    ) -> Result<u64, Error> {
        let (plans, starts) = (Vec::from_iter(search.listing_plans()), self.starts(search));
        let (per_plan, listed, is_over) = (starts.len() as u64, Cell::new(0), Cell::new(false));
        let mut progress = CopiesProgress::new(0, plans.len() as u64 * per_plan, 0);
        let range = u64::from(starts.start) << 32 | u64::from(starts.end);
        let (fingerprint, mut waits) = (search.fingerprint(&plans) ^ range, 0);
        let first = self.bookmark.unwrap_or(Bookmark {
            done: 0,
            fingerprint,
            kernel: search.kernel(),
        });
        if first.fingerprint != fingerprint {
            return Err(Error::ForeignSummary);
        }
        let result = (0..).zip(&plans).try_for_each(|(index, plan)| {
            let skipped = first.done.saturating_sub(index * per_plan).min(per_plan);
            let left = starts.start as usize + skipped as usize..starts.end as usize;
            self.pass(left).run(
                &|starts, emit, watch| {
                    self.for_each_root(search, plan, starts, watch, &mut |counter, _, root| {
                        counter.list(root, &mut |copy| emit(self.copy(copy)))
                    })
                },
                &mut |copy| {
                    listed.set(listed.get() + 1);
                    let flow = visit(&copy);
                    is_over.set(flow.is_break());
                    flow
                },
                &mut |position| {
                    let is_fruitless = !position.is_between_units && listed.get() == 0;
                    waits += usize::from(is_fruitless);
                    if is_fruitless
                        && waits == 1 + self.graph.targets.len() / ARCS_PER_WAIT
                        && let Some(prepared) = &mut prepared
                        && let Ok(Some(roles)) = Prepared::new(self.graph, self.pattern)
                    {
                        **prepared = Some(roles);
                        return ControlFlow::Break(());
                    }
                    progress.done =
                        index * per_plan + (position.unit - starts.start as usize) as u64;
                    progress.copies = listed.get();
                    let done = progress.done;
                    progress.bookmark = position
                        .is_between_units
                        .then_some(Bookmark { done, ..first });
                    observer(&progress)
                },
            )
        });
        match result {
            Ok(()) => {
                self.graph.stop.check()?;
                (progress.done, progress.copies) = (progress.total, listed.get());
                progress.bookmark = Some(Bookmark {
                    done: progress.total,
                    ..first
                });
                // The list is whole, so there is nothing left to stop.
                let _ = observer(&progress);
                Ok(listed.get())
            }
            Err(_) if is_over.get() => Ok(listed.get()),
            Err(error) => Err(error),
        }
    }
}
