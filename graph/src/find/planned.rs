//! Finding with allocation: plans the family for the shrunken graph, and takes any pattern.

use alloc::{vec, vec::Vec};
use core::ops::ControlFlow;

use evenhue::{Family, Guarantee, Request};

use super::driver::{Driver, Observer};
use super::examiners::{Decomposed, Spread};
use super::layers::Layers;
use super::low_memory::ColorOrders;
use super::matches::Best;
use super::walk::{Examiner, Walk};
use super::{FindMethod, FindProgress, Match, Query, islands};
use crate::engines::treewidth::{Circuit, Tables};
use crate::methods::search::lister::Collector;
use crate::methods::search::site::Site;
use crate::model::workspace::Workspace;
use crate::{Error, Graph, Pattern};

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
        self.check(graph)?;
        let mut workspace = vec![0; self.workspace_words(graph, None)];
        let mut driver = Driver::new(self, *graph, &mut Workspace::new(&mut workspace))?;
        let mut best = Best::growing(self.pattern, top);
        let mut found = Found {
            matches: Vec::new(),
            guarantee: Guarantee::Exact,
            failure_probability: 0.0,
            colorings: 0,
        };
        let (mut is_settled, mut restarts) = (driver.open(&mut best), 0);
        while !is_settled {
            let attempt = Attempt { top, restarts };
            is_settled = self.go_on(&mut driver, attempt, &mut best, &mut found, &mut observer)?
                || driver.tighten(&best);
            restarts += 1;
        }
        found.matches = best.finish(graph);
        Ok(found)
    }

    /// Settles the query, unless an early, better bound makes it worth shrinking again first.
    fn go_on<'a>(
        &self,
        driver: &mut Driver<'a>,
        Attempt { top, restarts }: Attempt,
        best: &mut dyn Collector,
        found: &mut Found,
        observer: Observer<'_>,
    ) -> Result<bool, Error> {
        let elements = self.assign_elements(driver, best);
        let width = elements.iter().max().map_or(0, |&last| last as usize + 1);
        if width < self.pattern.vertex_count() {
            return Ok(true);
        }
        let site = &driver.site;
        let route = match self.method {
            FindMethod::Exact => None,
            _ => match self.route(site, width, restarts) {
                Err(Error::TablesTooLarge { .. }) if self.method == FindMethod::Auto => None,
                route => Some(route?),
            },
        };
        let Some(Route {
            family,
            program,
            cost,
        }) = route
        else {
            return driver.search(best, observer).map(|()| true);
        };

        let (n, colors) = (site.host.len(), family.shape().colors() as usize);
        let (mut coloring, mut words) = (vec![0; width], Vec::new());
        let (mut walk, limit) = (Walk::new(&family, &mut coloring, cost)?, best.limit());
        let early = if restarts < MOST_RESTARTS {
            family.size()? / EARLY_PART
        } else {
            0
        };
        // The tables are not allocated if the search needs no more than its head start.
        let is_settled = driver.catch_up(&walk, best, observer)?;
        if is_settled || (early > 0 && best.limit() < limit) {
            return Ok(is_settled);
        }
        let examiner: &mut dyn Examiner<Site<'a>> = match program {
            Program::Layers => {
                words.resize(Layers::words(n, colors), 0);
                &mut Layers::new(n, colors, &mut words)?
            }
            Program::ColorOrders => {
                words.resize(ColorOrders::words(n), 0);
                &mut ColorOrders::new(n, colors, &mut words)?
            }
            Program::Circuit(circuit) => &mut Decomposed {
                circuit,
                tables: Tables::default(),
                colors,
                cost,
                breaks_symmetry: top > 1,
            },
        };
        let examiner = &mut Spread {
            elements,
            coloring: vec![0; n],
            examiner,
        };
        let end = loop {
            let end = driver.take_turns(&mut walk, examiner, best, observer)?;
            if end.is_some() || (walk.done < early && best.limit() < limit) {
                break end;
            }
        };
        found.colorings += walk.done;
        found.guarantee = end.unwrap_or(found.guarantee);
        if end == Some(Guarantee::Universal) {
            found.failure_probability = Request::DEFAULT_FAILURE_PROBABILITY;
        }
        Ok(end.is_some())
    }

    /// Each vertex's element of the family. Finding the islands shrinks the site once more.
    fn assign_elements(&self, driver: &mut Driver<'_>, best: &dyn Collector) -> Vec<u32> {
        if self.method == FindMethod::Exact || islands::bytes(&driver.site) > self.memory_limit {
            return driver.site.host.vertices().collect();
        }
        islands::survey(&mut driver.site, best.limit());
        driver.tighten(best);
        islands::survey(&mut driver.site, best.limit())
    }

    /// A restart's request depends on what the last family found, so each takes a seed of its own
    /// and an equal share of the failure probability.
    fn universal(&self, request: Request, restarts: u32) -> Request {
        let seed = self.seed.unwrap_or(Request::DEFAULT_SEED);
        let share = Request::DEFAULT_FAILURE_PROBABILITY / f64::from(MOST_RESTARTS + 1);
        let request = request.seed(seed.wrapping_add(restarts.into()));
        request.failure_probability(share).universal()
    }

    /// The cheapest way to color the site through `width` elements, over the numbers of colors
    /// worth trying.
    fn route(&self, site: &Site<'_>, width: usize, restarts: u32) -> Result<Route, Error> {
        const MOST_EXTRA_COLORS: usize = 4;
        /// `Auto` gives up a proof only to save both this factor and this many nanoseconds.
        const WORTHWHILE_SAVING: (u64, u64) = (100, 60_000_000_000);
        let (n, k) = (site.host.len(), self.pattern.vertex_count());
        let circuit = (!self.is_chain())
            .then(|| Circuit::new(&site.host, self.pattern, None, self.memory_limit))
            .transpose()?;
        let fits = |colors| Layers::words(n, colors) <= self.memory_limit / size_of::<u64>();
        let cost = |colors| match &circuit {
            Some(circuit) => {
                let demand = circuit.demand(colors);
                let bytes = demand.bytes.saturating_add(circuit.bytes());
                (bytes <= self.memory_limit).then_some(demand.nanoseconds)
            }
            None if fits(k) => fits(colors).then(|| Layers::cost(site, colors)),
            None => Some(ColorOrders::cost(
                &site.host.as_graph(),
                self.pattern,
                colors,
            )),
        };
        let most = (k + MOST_EXTRA_COLORS)
            .min(Pattern::MAX_VERTICES)
            .min(width);
        let costs: Vec<_> = (k..=most)
            .map_while(|colors| Some((colors, cost(colors)?)))
            .collect();
        let cheapest = |request: Request| {
            let plans = costs.iter().filter_map(|&(colors, cost)| {
                let family = Family::plan(&request.colors(colors as u32)).ok()?;
                Some((family.size().ok()?.saturating_mul(cost), family, cost))
            });
            plans.min_by_key(|plan| plan.0)
        };

        let request = Request::perfect(width as u32, k as u32);
        let universal = cheapest(self.universal(request, restarts));
        let proven = (self.method != FindMethod::Universal).then(|| cheapest(request));
        let proven = proven.flatten().filter(|&(total, ..)| {
            let (factor, nanoseconds) = WORTHWHILE_SAVING;
            let is_outdone = universal.is_some_and(|other| total / factor > other.0);
            !(self.method == FindMethod::Auto && total > nanoseconds && is_outdone)
        });
        let limit = self.memory_limit;
        let (_, family, cost) = proven
            .or(universal)
            .ok_or(Error::TablesTooLarge { limit })?;
        let program = match circuit {
            Some(circuit) => Program::Circuit(circuit),
            None if fits(k) => Program::Layers,
            None => Program::ColorOrders,
        };
        Ok(Route {
            family,
            program,
            cost,
        })
    }
}

struct Attempt {
    top: usize,
    restarts: u32,
}

struct Route {
    family: Family<'static>,
    program: Program,
    /// The nanoseconds of one coloring.
    cost: u64,
}

enum Program {
    Layers,
    ColorOrders,
    Circuit(Circuit),
}

#[test]
fn restarts_share_the_failure_probability_and_no_seed() {
    let path = Pattern::path(5, crate::Direction::Undirected).unwrap();
    let plan = |restarts| Query::new(&path).universal(Request::perfect(40, 5), restarts);
    let families = (0..=MOST_RESTARTS).map(|restarts| Family::plan(&plan(restarts)).unwrap());
    let families: Vec<_> = families.collect();
    assert!(
        families
            .iter()
            .map(Family::failure_probability)
            .sum::<f64>()
            <= 1e-9
    );
    for (index, family) in families.iter().enumerate() {
        assert!(!families[..index].contains(family));
    }
}
