//! Finding in the caller's memory, over the caller's family.

use core::ops::ControlFlow;

use evenhue::Family;

use super::case::Case;
use super::driver::{Driver, ExamineIn, tell};
use super::layers::Layers;
use super::low_memory::{Input, LowMemory};
use super::matches::Best;
use super::walk::{Examine, Members, Walk, check_family};
use super::{FindOutcome, FindProgress, Query};
use crate::methods::search::instance::Instance;
use crate::model::workspace::{Workspace, total_words, words};
use crate::{Error, Extreme, Graph, Match, Pattern};

impl Query<'_> {
    /// The 64-bit words of workspace that [`find_in`](Self::find_in) takes: O(m + n·k) without a
    /// family, and about 1.25·n·2^ℓ more with one.
    pub fn workspace_words(&self, graph: &Graph<'_>, family: Option<&Family<'_>>) -> usize {
        let n = graph.vertex_count();
        let instance = Instance::words(graph, self.pattern, self.request.extreme.is_some());
        let instance = total_words([instance, self.earlier.words(n)]);
        match family.filter(|_| self.may_color()) {
            Some(family) => {
                let colors = (family.shape().colors() as usize).min(Pattern::MAX_VERTICES);
                total_words([instance, words::<u8>(n), Layers::words(n, colors)])
            }
            None => instance,
        }
    }

    /// Finds as many copies as `matches` holds, best first, without allocating.
    ///
    /// With a `family`, which must be perfect for the graph's n and the pattern's k, the pattern
    /// must be a path or a cycle. Without one, the method must allow exact search, which runs
    /// alone, on any pattern.
    ///
    /// `observer` hears of the work ahead before any that is long, and often after. If it breaks,
    /// the result is [`Error::Interrupted`]. After any other error, `matches` is untouched.
    pub fn find_in(
        &self,
        graph: &Graph<'_>,
        family: Option<&Family<'_>>,
        workspace: &mut [u64],
        matches: &mut [Match],
        mut observer: impl FnMut(&FindProgress) -> ControlFlow<()>,
    ) -> Result<FindOutcome, Error> {
        self.check(graph)?;
        if family.is_none() && !self.may_search() {
            return Err(Error::Unsupported(
                "color coding in the caller's workspace needs a family; give one, or allow exact search",
            ));
        }
        let family = family.filter(|_| self.may_color());
        let colors = family.map_or(Ok(0), |family| self.check_walk(graph, family))?;
        let workspace =
            Workspace::with_room(workspace, self.workspace_words(graph, family))?.rest();
        let (mut best, mut outcome) = (Best::in_slots(self, matches), FindOutcome::NOTHING);
        for case in Case::each(self) {
            let mut space = Workspace::new(workspace);
            let mut driver = Driver::new(&case, *graph, None, &mut space)?;
            let family = match (driver.open(&mut best, driver.usual_turn), family) {
                (true, _) => continue,
                (false, Some(family)) => family,
                (false, None) => {
                    driver.search(&mut best, &mut observer)?;
                    continue;
                }
            };
            let (n, members) = (driver.instance.subgraph.len(), Members::new(family)?);
            let mut walk = Walk::new(family, n, Layers::cost(&driver.instance, colors))?;
            let coloring = space.take(n)?;
            let mut layers = Layers::new(n, colors, space.rest())?;
            let examine: ExamineIn<'_> = &mut |instance, position, best| {
                members.fill(position, coloring)?;
                Ok(layers.examine(instance, coloring, best))
            };
            let guarantee = loop {
                if let Some(end) =
                    driver.take_turns(&mut walk, examine, &mut best, &mut observer)?
                {
                    break end;
                }
            };
            outcome.add(guarantee, walk.done);
        }
        graph.stop.check()?;
        outcome.copies = best.finish(graph);
        Ok(outcome)
    }

    /// The 64-bit words of workspace that [`find_in_low_memory`](Self::find_in_low_memory) takes:
    /// 15 bytes for each vertex, and a little padding.
    pub fn low_memory_words(&self, graph: &Graph<'_>) -> usize {
        let n = graph.vertex_count();
        total_words([words::<u16>(n), words::<u8>(n), LowMemory::words(n)])
    }

    /// Like [`find_in`](Self::find_in), in O(n) words: by color coding alone, with no shrinking.
    /// A coloring takes time in step with k!, not 2^k, so this suits k up to about 8.
    pub fn find_in_low_memory(
        &self,
        graph: &Graph<'_>,
        family: &Family<'_>,
        workspace: &mut [u64],
        matches: &mut [Match],
        mut observer: impl FnMut(&FindProgress) -> ControlFlow<()>,
    ) -> Result<FindOutcome, Error> {
        self.check(graph)?;
        if self.pattern.has_pair_tests() || !self.earlier.copies.is_empty() {
            return Err(Error::Unsupported(
                "the low-memory route takes no conditions on edges and no earlier copies; use exact search",
            ));
        }
        let (n, colors) = (graph.vertex_count(), self.check_walk(graph, family)?);
        let mut space = Workspace::with_room(workspace, self.low_memory_words(graph))?;
        let (roles, coloring) = (space.take(n)?, space.take(n)?);
        let mut orders = LowMemory::new(n, colors, space.rest())?;
        let (members, cost) = (
            Members::new(family)?,
            LowMemory::cost(graph, self.pattern, colors),
        );
        let (mut best, mut outcome) = (Best::in_slots(self, matches), FindOutcome::NOTHING);
        let floor = self.request.extreme.map_or(0, |_| i64::MIN + 1);
        for case in Case::each(self) {
            case.assign_roles(*graph, roles);
            let input = Input {
                graph: *graph,
                pattern: self.pattern,
                order: &case.order,
                sign: self.request.extreme.map_or(0, Extreme::sign),
                roles,
                names: None,
            };
            let examine: Examine<'_> = &mut |position, best| {
                members.fill(position, coloring)?;
                graph.stop.guard(Ok(orders.examine(&input, coloring, best)))
            };
            let mut walk = Walk::new(family, n, cost)?;
            let guarantee = loop {
                tell(&mut observer, &walk.progress())?;
                if let Some(end) =
                    walk.advance(examine, floor, &mut best, self.request.pacing.turn)?
                {
                    break end;
                }
            };
            outcome.add(guarantee, walk.done);
        }
        graph.stop.check()?;
        outcome.copies = best.finish(graph);
        Ok(outcome)
    }

    fn check_walk(&self, graph: &Graph<'_>, family: &Family<'_>) -> Result<usize, Error> {
        if self.request.filter.induced {
            return Err(Error::Unsupported(
                "the low-memory route cannot find induced copies; use exact search",
            ));
        } else if !self.is_chain() {
            return Err(Error::Unsupported(
                "only paths and cycles are color coded without allocation; give no family, for exact search",
            ));
        }
        check_family(family, graph.vertex_count(), self.pattern.vertex_count())
    }
}
