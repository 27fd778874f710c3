//! A formula whose ways are chosen, ready to run.

use core::ops::Range;

use super::program::{Machine, Program, Ready};
use super::refinement::Refinement;
use super::rule::{BoundedRule, SUMS};
use super::tables::LANES;
use super::terms::{sum_at, weighted_sum};
use super::tiers::Tiers;
use crate::math::cost::bounded_formula as cost;
use crate::math::random::scramble;
use crate::math::simd::Level;
use crate::methods::common::{Footprint, Shares, Tally};
use crate::methods::formula::ranked::Ranked;
use crate::methods::formula::small_graph::SmallGraph;
use crate::{Count, Error, GraphRequest};

/// More multiplications than one homomorphism meets, with the additions over a block's lanes.
const OTHER_ROUNDINGS: u64 = 1024;

pub(crate) struct BoundedPlan {
    tiers: Tiers,
    program: Program,
    pub(crate) rule: BoundedRule,
    pub(crate) nanoseconds: f64,
    pub(super) level: Level,
}

impl BoundedPlan {
    pub(super) fn new(refinement: &Refinement, allowed_slack: f64) -> Self {
        let (outputs, vertices) = (refinement.outputs(), refinement.nodes.vertices);
        let tiers = Tiers::new(vertices);
        let choices = outputs
            .iter()
            .map(|output| u64::from(output.node) << 2 | output.sum as u64);
        let additions = SmallGraph::MAX_VERTICES as u64 * vertices as u64 + outputs.len() as u64;
        Self {
            rule: BoundedRule {
                members: 1 + tiers.all_blocks() as u64,
                allowed_slack,
                rounds: refinement.stage.rounds,
                fingerprint: choices.fold(0, |digest, choice| scramble(digest ^ choice)),
                roundings: additions + OTHER_ROUNDINGS,
            },
            program: Program::new(&refinement.nodes, &outputs, tiers.len()),
            nanoseconds: cost::of_steps(refinement.steps(), vertices),
            level: Level::detect(),
            tiers,
        }
    }

    /// The copy of the graph counts toward the limit, but is no part of the workspace.
    pub(super) fn fit(
        &self,
        graph: &Ranked<'_>,
        options: &GraphRequest,
    ) -> Result<Footprint, Error> {
        let (shared, own) = (self.program.shared_words(), self.program.own_words());
        let fitted = Footprint::fit(shared.saturating_add(graph.bytes() / 8), own, options)?;
        Ok(Footprint { shared, ..fitted })
    }

    pub(super) fn run(
        &self,
        graph: &Ranked<'_>,
        shares: Shares,
        workspace: &mut [u64],
    ) -> Result<Tally, Error> {
        let (shared, own) = workspace.split_at_mut(self.program.shared_words());
        let ready = self.program.set_up(graph, self.level, shared, own)?;
        shares.run(own, 0, |claim, _: &mut [u64], own| {
            let (mut tally, mut machine) = (Tally::default(), ready.machine(own)?);
            while let Some(members) = claim() {
                self.count(&ready, &mut machine, members, &mut tally)?;
            }
            Ok(tally)
        })
    }

    fn count(
        &self,
        ready: &Ready<'_>,
        machine: &mut Machine<'_>,
        members: Range<u64>,
        tally: &mut Tally,
    ) -> Result<(), Error> {
        for member in members.clone() {
            let mut sums = [0.0; SUMS];
            match member.checked_sub(1).map(|place| self.tiers.block(place)) {
                None => ready.run_fixed(machine, &mut |output, table| {
                    sums[output.sum] +=
                        output.factor * sum_at(table, self.tiers.roots(output.tier));
                })?,
                Some((tier, roots)) => {
                    ready.run_block(tier, &roots, machine, &mut |output, table| {
                        sums[output.sum] += output.factor * weighted_sum(table, &[1.0; LANES]);
                    })?
                }
            }
            for (slot, sum) in sums.into_iter().enumerate().filter(|&(_, sum)| sum > 0.0) {
                tally.add_to(slot, Count::from_f64(sum)?)?;
            }
        }
        tally.cover(members);
        Ok(())
    }
}
