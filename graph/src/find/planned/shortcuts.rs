//! What a find borrows from the other questions once a glance has not settled it: the rules that
//! show copies to be absent, and the draws that come upon common ones.

use alloc::vec;

use crate::find::case::Case;
use crate::math::random::Random;
use crate::methods::common::with_own_memory;
use crate::methods::search::bounds::UNLIMITED;
use crate::methods::search::instance::Instance;
use crate::methods::tree_sampling::{Image, TreeSampler};
use crate::prepare::collector::Collector;
use crate::prepare::roles::Prepared;
use crate::request::policy::find::GLANCE;
use crate::{Error, Graph, Match, Query};

/// Drawing takes this part of a glance.
const PART_FOR_DRAWS: u64 = 4;
const FEWEST_DRAWS: u64 = 8;

impl Query<'_> {
    /// Draws know nothing of earlier copies.
    fn may_draw(&self) -> bool {
        self.may_search() && self.earlier.copies.is_empty()
    }

    /// The nanoseconds of the first search. One for the lightest copies takes a whole turn, since
    /// it seldom ends sooner.
    pub(super) fn glance(&self, graph: &Graph<'_>) -> u64 {
        let (turn, (least, each)) = (self.request.pacing.turn, GLANCE);
        let size = graph.vertex_count() as u64 + graph.targets.len() as u64;
        match self.request.extreme {
            Some(_) => turn,
            None => (size * each).max(least).min(turn),
        }
    }
}

impl Case<'_> {
    /// Takes from `instance` the roles that no copy gives, and offers `best` some drawn copies.
    /// A step whose tables pass the memory limit is left out.
    pub(super) fn take_shortcuts(
        &self,
        graph: Graph<'_>,
        instance: &mut Instance<'_>,
        best: &mut dyn Collector,
    ) -> Result<(), Error> {
        let Query {
            pattern, request, ..
        } = self.query;
        let fits = |&words: &usize| words <= request.limit_words();
        if fits(&Prepared::words(&graph))
            && let Some(Prepared { roles }) = Prepared::new(graph, pattern)?
        {
            let subgraph = &mut instance.subgraph;
            for v in 0..subgraph.len() {
                subgraph.roles[v] &= roles[subgraph.names()[v] as usize];
            }
            if subgraph.roles.iter().all(|&roles| roles == 0) {
                return Ok(());
            }
        }
        if self.query.may_search()
            && !pattern.has_pair_tests()
            && fits(&(2 * Instance::words(&graph, pattern, false)))
            && super::twins::is_empty(graph, instance, request.pacing.turn)?
        {
            instance.subgraph.roles.fill(0);
            return Ok(());
        }
        let words = TreeSampler::words(&graph, pattern, request.filter).ok();
        let words = words.filter(|words| fits(words) && self.query.may_draw());
        words.and_then(|words| with_own_memory(words, |memory| self.draw(graph, memory, best)));
        graph.stop.check()
    }

    /// Draws only speed a search up, so it does no harm if they cannot be made.
    fn draw(&self, graph: Graph<'_>, memory: &mut [u64], best: &mut dyn Collector) {
        let Query {
            pattern, request, ..
        } = self.query;
        let each = TreeSampler::nanoseconds_per_draw(pattern, memory.len()) as u64;
        let mut left = (self.query.glance(&graph) / PART_FOR_DRAWS / each).max(FEWEST_DRAWS);
        let Ok(sampler) = TreeSampler::new(graph, pattern, request.filter, true, memory) else {
            return;
        };
        let mut roles = vec![0; graph.vertex_count()];
        self.assign_roles(graph, &mut roles);
        let (random, image) = (&mut Random::new(0, 0), &mut Image::default());
        while best.limit() == UNLIMITED
            && let Some(draws) = sampler.draw_until_accepted(left, random, image)
        {
            left -= draws;
            let copy = Match::new(pattern, image, None).weighed(&graph, pattern);
            let mut images = (0..).zip(copy.vertices());
            if images.all(|(p, &v)| roles[v as usize] >> p & 1 == 1) {
                let signed = request.extreme.zip(copy.weight());
                best.accept(
                    image,
                    signed.map_or(0, |(extreme, weight)| extreme.sign() * weight),
                );
            }
        }
    }
}
