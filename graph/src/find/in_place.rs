//! Finding in the caller's memory, over the caller's family.

use core::ops::ControlFlow;

use evenhue::{Family, Guarantee};

use super::driver::{Driver, TURN, tell};
use super::layers::Layers;
use super::low_memory::{ColorOrders, Scene};
use super::matches::Best;
use super::walk::{Walk, check_family};
use super::{FindMethod, FindOutcome, FindProgress, Match, Query};
use crate::methods::search::site::Site;
use crate::model::workspace::{Workspace, total_words, words};
use crate::{Error, Extreme, Graph, Pattern};

impl Query<'_> {
    /// The 64-bit words of workspace that [`find_in`](Self::find_in) takes: O(m + n·k) without a
    /// family, and about 1.25·n·2^ℓ more with one.
    pub fn workspace_words(&self, graph: &Graph<'_>, family: Option<&Family<'_>>) -> usize {
        let n = graph.vertex_count();
        let site = Site::words(graph, self.pattern, self.extreme.is_some());
        match family.filter(|_| self.method != FindMethod::Exact) {
            Some(family) => {
                let colors = (family.shape().colors() as usize).min(Pattern::MAX_VERTICES);
                total_words([site, words::<u8>(n), Layers::words(n, colors)])
            }
            None => site,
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
        if family.is_none() && !matches!(self.method, FindMethod::Auto | FindMethod::Exact) {
            return Err(Error::Unsupported(
                "color coding in the caller's workspace needs a family; give one, or allow exact search",
            ));
        }
        let family = family.filter(|_| self.method != FindMethod::Exact);
        let colors = family.map_or(Ok(0), |family| self.check_walk(graph, family))?;
        let method = family.map_or(FindMethod::Exact, |_| self.method);
        let mut space = Workspace::with_room(workspace, self.workspace_words(graph, family))?;
        let mut driver = Driver::new(&self.method(method), *graph, &mut space)?;
        let mut best = Best::in_slots(self.pattern, matches);

        let (guarantee, colorings) = match (driver.open(&mut best), family) {
            (true, _) => (Guarantee::Exact, 0),
            (false, None) => {
                (driver.search(&mut best, &mut observer)).map(|()| (Guarantee::Exact, 0))?
            }
            (false, Some(family)) => {
                let n = driver.site.host.len();
                let mut walk =
                    Walk::new(family, space.take(n)?, Layers::cost(&driver.site, colors))?;
                let mut layers = Layers::new(n, colors, space.rest())?;
                loop {
                    let end =
                        driver.take_turns(&mut walk, &mut layers, &mut best, &mut observer)?;
                    if let Some(guarantee) = end {
                        break (guarantee, walk.done);
                    }
                }
            }
        };
        Ok(FindOutcome {
            copies: best.finish(graph),
            guarantee,
            colorings,
        })
    }

    /// The 64-bit words of workspace that [`find_in_low_memory`](Self::find_in_low_memory) takes:
    /// 15 bytes for each vertex, and a little padding.
    pub fn low_memory_words(&self, graph: &Graph<'_>) -> usize {
        let n = graph.vertex_count();
        total_words([words::<u16>(n), words::<u8>(n), ColorOrders::words(n)])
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
        let (n, colors) = (graph.vertex_count(), self.check_walk(graph, family)?);
        let mut space = Workspace::with_room(workspace, self.low_memory_words(graph))?;
        let roles = space.take(n)?;
        self.assign_roles(graph, roles);
        let scene = Scene {
            graph: *graph,
            pattern: self.pattern,
            sign: self.extreme.map_or(0, Extreme::sign),
            roles,
            names: None,
        };
        let cost = ColorOrders::cost(graph, self.pattern, colors);
        let mut walk = Walk::new(family, space.take(n)?, cost)?;
        let mut orders = ColorOrders::new(n, colors, space.rest())?;
        let mut best = Best::in_slots(self.pattern, matches);
        let floor = self.extreme.map_or(0, |_| i64::MIN + 1);
        loop {
            tell(&mut observer, &walk.progress())?;
            if let Some(guarantee) = walk.advance(&mut orders, &scene, floor, &mut best, TURN)? {
                return Ok(FindOutcome {
                    copies: best.finish(graph),
                    guarantee,
                    colorings: walk.done,
                });
            }
        }
    }

    fn check_walk(&self, graph: &Graph<'_>, family: &Family<'_>) -> Result<usize, Error> {
        if !self.is_chain() {
            return Err(Error::Unsupported(
                "only paths and cycles are color coded without allocation; give no family, for exact search",
            ));
        }
        check_family(family, graph.vertex_count(), self.pattern.vertex_count())
    }
}
