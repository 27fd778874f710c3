//! Chooses the family, the colors and the dynamic program for a shrunken graph.

use alloc::vec::Vec;

use evenhue::{Family, Guarantee, Request};

use super::colorings::{Program, Route};
use super::trials;
use crate::engines::circuit::Circuit;
use crate::find::layers::Layers;
use crate::find::low_memory::LowMemory;
use crate::methods::search::instance::Instance;
use crate::request::policy::find::{WORTH_TRYING_OUT, WORTHWHILE_SAVING};
use crate::{Error, FindMethod, Pattern, Query};

/// Which of the families that a query may walk is being planned.
#[derive(Clone, Copy)]
pub(super) struct Attempt {
    pub(super) index: u32,
    pub(super) most: u32,
}

impl Query<'_> {
    /// A later attempt's request depends on what the last family found, so each takes a seed of its own
    /// and an equal share of the failure probability.
    fn universal(&self, request: Request, attempt: Attempt) -> Request {
        let seed = self.request.seed;
        let share = Request::DEFAULT_FAILURE_PROBABILITY / f64::from(attempt.most);
        let request = request.seed(seed.wrapping_add(attempt.index.into()));
        request.failure_probability(share).universal()
    }

    /// The cheapest way to color the instance through `width` elements, over the numbers of colors
    /// worth trying. With a `trial_limit` on the weight, a long walk is planned by trials.
    pub(super) fn route(
        &self,
        instance: &Instance<'_>,
        elements: &[u32],
        width: usize,
        trial_limit: Option<i64>,
        attempt: Attempt,
    ) -> Result<Route, Error> {
        const MOST_EXTRA_COLORS: usize = 4;
        let (n, k) = (instance.subgraph.len(), self.pattern.vertex_count());
        let circuit = (!self.is_chain())
            .then(|| {
                Circuit::new(
                    &instance.subgraph,
                    self.pattern,
                    None,
                    self.request.limit_bytes(),
                )
            })
            .transpose()?;
        let fits =
            |colors| Layers::words(n, colors) <= self.request.limit_bytes() / size_of::<u64>();
        let cost = |colors| match &circuit {
            Some(circuit) => {
                let demand = circuit.demand(colors);
                let bytes = demand.bytes.saturating_add(circuit.bytes());
                (bytes <= self.request.limit_bytes()).then_some(demand.nanoseconds)
            }
            None if fits(k) => fits(colors).then(|| Layers::cost(instance, colors)),
            // The low-memory route reads no masks of arcs.
            None if self.pattern.has_pair_tests() => None,
            None => Some(LowMemory::cost(
                &instance.subgraph.as_graph(),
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
        let universal = cheapest(self.universal(request, attempt));
        let proven = (self.method != FindMethod::Universal).then(|| cheapest(request));
        let is_worthwhile = |total: u64| {
            let (factor, nanoseconds) = WORTHWHILE_SAVING;
            let is_outdone = universal.is_some_and(|other| total / factor > other.0);
            !(self.method == FindMethod::Auto && total > nanoseconds && is_outdone)
        };
        let forecast = proven.map(|plan| plan.map_or(u64::MAX, |plan| plan.0));
        if let Some((limit, forecast)) = trial_limit.zip(forecast)
            && self.is_chain()
            && forecast > WORTH_TRYING_OUT
            && let Some(route) =
                trials::best_route(instance, elements, width, limit, self.request.limit_bytes())
            && let total = route.family.size()?.saturating_mul(route.cost)
            && total < forecast
            && is_worthwhile(total)
        {
            return Ok(route);
        }
        let proven = proven.flatten().filter(|&(total, ..)| is_worthwhile(total));
        if proven.is_none()
            && universal.is_some()
            && self.request.guarantee == Some(Guarantee::Proven)
        {
            return Err(Error::NoProvenFamily { vertices: k });
        }
        let limit = self.request.limit_bytes();
        let (_, family, cost) = proven
            .or(universal)
            .ok_or(Error::TablesTooLarge { limit })?;
        let program = match circuit {
            Some(circuit) => Program::Circuit(circuit),
            None if fits(k) => Program::Layers,
            None => Program::LowMemory,
        };
        Ok(Route {
            family,
            program,
            cost,
        })
    }
}

#[test]
fn attempts_share_the_failure_probability_and_no_seed() {
    let path = Pattern::path(5, crate::Direction::Undirected).unwrap();
    let plan =
        |index| Query::new(&path).universal(Request::perfect(40, 5), Attempt { index, most: 8 });
    let families: Vec<_> = (0..8)
        .map(|index| Family::plan(&plan(index)).unwrap())
        .collect();
    let failure: f64 = families.iter().map(Family::failure_probability).sum();
    assert!(failure <= 1e-9);
    for (index, family) in families.iter().enumerate() {
        assert!(!families[..index].contains(family));
    }
}
