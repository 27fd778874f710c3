//! One member's stream of draws from one tree.

use crate::math::random::Random;
use crate::methods::formula::SmallGraph;
use crate::methods::tree_sampling::{Image, TreeSampler, Trial};
use crate::model::filter::Filter;
use crate::{Error, Graph};

/// If fewer than `FEWEST_ACCEPTED` of this many draws are embeddings, ruling out vertices pays.
const TRIAL_DRAWS: u64 = 256;
const FEWEST_ACCEPTED: u64 = 16;

/// Each embedding of the tree is drawn with a chance of one in [`outcomes`](Self::outcomes).
pub(super) struct Draws<'a> {
    sampler: &'a TreeSampler<'a>,
    random: Random,
}

/// A tree, and whether only its induced embeddings are wanted.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub(super) graph: Graph<'a>,
    pub(super) tree: &'a SmallGraph,
    pub(super) induced: bool,
}

impl Source<'_> {
    fn filter(&self) -> Filter {
        Filter {
            induced: self.induced,
            through: None,
        }
    }

    pub(super) fn words(&self) -> Result<usize, Error> {
        TreeSampler::words(&self.graph, &self.tree.to_pattern()?, self.filter())
    }

    /// Builds the tables, and lends `work` the draws that come of `random`.
    pub(super) fn with_draws<T>(
        &self,
        random: Random,
        workspace: &mut [u64],
        work: impl FnOnce(&mut Draws<'_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let pattern = self.tree.to_pattern()?;
        let sampler = &TreeSampler::new(self.graph, &pattern, self.filter(), false, workspace)?;
        let mut trial = Trial::new();
        trial.extend(sampler, TRIAL_DRAWS);
        if trial.accepted >= FEWEST_ACCEPTED {
            return work(&mut Draws { sampler, random });
        }
        let sampler = &TreeSampler::new(self.graph, &pattern, self.filter(), true, workspace)?;
        work(&mut Draws { sampler, random })
    }
}

impl Draws<'_> {
    pub(super) fn outcomes(&self) -> f64 {
        self.sampler.total().to_f64()
    }

    /// Makes `count` draws. Where there is nothing to draw, all count as made in vain.
    pub(super) fn for_each_embedding(&mut self, mut count: u64, mut visit: impl FnMut(&[u32])) {
        let mut image = Image::default();
        while let Some(draws) =
            (self.sampler).draw_until_accepted(count, &mut self.random, &mut image)
        {
            visit(&image);
            count -= draws;
        }
    }
}
