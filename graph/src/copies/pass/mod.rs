//! One pass over some units of work, whose results arrive in order however many threads share it.

#[cfg(feature = "std")]
mod threads;

use core::cell::{Cell, RefCell};
use core::ops::{ControlFlow, Range};

use crate::Error;
use crate::methods::search::counter::Watch;

/// The units are taken in this many pieces at most.
const MOST_PIECES: usize = 4096;

/// Takes one result, and tells whether more are wanted.
pub(super) type Emit<'a, T> = &'a mut dyn FnMut(T) -> ControlFlow<()>;

/// One thread's work. It does each unit that it is given, and asks the watch now and then whether
/// to go on. If no unit can have a result, it may do none.
pub(super) type Work<'a, T> =
    &'a (dyn Fn(Units<'_>, Emit<'_, T>, Watch<'_>) -> Result<(), Error> + Sync);

pub(super) type Units<'a> = &'a mut dyn Iterator<Item = usize>;

/// Where a pass is.
#[derive(Clone, Copy)]
pub(super) struct Position {
    /// All units before this one are done.
    pub(super) unit: usize,
    /// Whether no result of a later unit has been handed on.
    pub(super) is_between_units: bool,
}

pub(super) struct Pass {
    pub(super) units: Range<usize>,
    #[cfg(feature = "std")]
    pub(super) threads: usize,
    /// The results that a thread hands over at once.
    #[cfg(feature = "std")]
    pub(super) batch: usize,
}

impl Pass {
    /// Hands `take` the results of `work` in the order of the units. If it or `report` breaks, the
    /// result is [`Error::Interrupted`].
    pub(super) fn run<T: Send>(
        &self,
        work: Work<'_, T>,
        take: Emit<'_, T>,
        report: Emit<'_, Position>,
    ) -> Result<(), Error> {
        #[cfg(feature = "std")]
        if self.threads > 1
            && let Some(result) = threads::run(self, work, take, report)
        {
            return result;
        }
        let (unit, report) = (Cell::new(self.units.start), RefCell::new(report));
        let report = |is_between_units| {
            report.borrow_mut()(Position {
                unit: unit.get(),
                is_between_units,
            })
        };
        let mut flow = ControlFlow::Continue(());
        let pieces = self.pieces().take_while(|piece| {
            unit.set(piece.start);
            flow = report(true);
            flow.is_continue()
        });
        work(&mut pieces.flatten(), take, &|| report(false))?;
        go_on(flow)
    }

    fn pieces(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let (len, end) = (
            self.units.len().div_ceil(MOST_PIECES).max(1),
            self.units.end,
        );
        let firsts = self.units.clone().step_by(len);
        firsts.map(move |first| first..end.min(first.saturating_add(len)))
    }
}

pub(super) fn go_on(flow: ControlFlow<()>) -> Result<(), Error> {
    flow.continue_value().ok_or(Error::Interrupted)
}
