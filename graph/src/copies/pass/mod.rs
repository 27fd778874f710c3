//! One pass of exact search over a range of starts, whose results arrive in order.

#[cfg(feature = "std")]
mod threads;

use alloc::vec;
use core::cell::{Cell, RefCell};
use core::ops::{ControlFlow, Range};

use crate::Error;
use crate::methods::search::counter::{Counter, Plan, Watch};
use crate::methods::search::exact::ExactCount;

/// The steps between two reports of progress: some milliseconds. Tests report at every chance.
const STEPS_PER_REPORT: u64 = if cfg!(test) { 16 } else { 1 << 21 };

/// Takes one result, and tells whether more are wanted.
pub(super) type Emit<'a, T> = &'a mut dyn FnMut(T) -> ControlFlow<()>;

/// Does the work of one start, given that start and its root.
pub(super) type Work<'a, T> =
    &'a (dyn Fn(&mut Counter<'_>, u32, u32, Emit<'_, T>) -> Result<(), Error> + Sync);

pub(super) struct Pass<'a> {
    pub(super) search: &'a ExactCount<'a>,
    pub(super) plan: &'a Plan,
    pub(super) starts: Range<u32>,
    pub(super) scratch_words: usize,
    #[cfg(feature = "std")]
    pub(super) threads: usize,
}

impl Pass<'_> {
    /// Hands `take` the results of `work` in the order of the starts, and `report` the number of
    /// starts that are done. If either breaks, the result is [`Error::Interrupted`].
    pub(super) fn run<T: Send>(
        &self,
        work: Work<'_, T>,
        take: Emit<'_, T>,
        report: Emit<'_, u64>,
    ) -> Result<(), Error> {
        go_on(report(0))?;
        #[cfg(feature = "std")]
        if self.threads > 1
            && let Some(result) = threads::run(self, work, take, report)
        {
            return result;
        }
        let (done, report) = (Cell::new(0), RefCell::new(report));
        self.with_counter(&|| report.borrow_mut()(done.get()), &mut |counter| {
            for (start, root) in self.roots(self.starts.clone()) {
                work(counter, start, root, take)?;
                done.set(done.get() + 1);
            }
            Ok(())
        })
    }

    /// Each start with its root. The first is the busiest vertex, which symmetry never rules out.
    fn roots(&self, starts: Range<u32>) -> impl Iterator<Item = (u32, u32)> {
        let last = self.search.starts().saturating_sub(1);
        let roots = self.search.roots().of(starts.clone());
        starts.zip(roots.map(move |root| last - root))
    }

    /// Lends `search` a counter of its own, unless the plan has no copies.
    fn with_counter(
        &self,
        watch: Watch<'_>,
        search: &mut dyn FnMut(&mut Counter<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut scratch = vec![0; self.scratch_words];
        let Some(mut counter) = self.search.counter(self.plan, &mut scratch)? else {
            return Ok(());
        };
        counter.watch(watch, STEPS_PER_REPORT);
        search(&mut counter)
    }
}

pub(super) fn go_on(flow: ControlFlow<()>) -> Result<(), Error> {
    flow.continue_value().ok_or(Error::Interrupted)
}
