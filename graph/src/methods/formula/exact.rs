//! The exact formula for one pattern.

use alloc::vec::Vec;

use super::choice::Target;
use super::patience::Patience;
use super::plan::Formula;
use super::rule::{ExactRule, pack};
use super::small_graph::SmallGraph;
use crate::methods::common::{Footprint, Shares, Tally, Task};
use crate::model::workspace::words;
use crate::{Count, Error};

/// A planned count by formula. It allocates its tables, and takes from the workspace only the sums
/// for vertices.
pub(crate) struct ExactFormula<'a> {
    formula: Formula<'a>,
    pub(super) rule: ExactRule,
}

impl<'a> ExactFormula<'a> {
    fn new(
        task: &Task<'a>,
        plan: impl FnOnce(Target<'_>) -> Result<Option<Formula<'a>>, Error>,
    ) -> Result<Self, Error> {
        let (pattern, options) = (&task.pattern, &task.options);
        let k = pattern.vertex_count();
        let too_long = Error::Unsupported(
            "the formula for this pattern has too many terms; choose another method",
        );
        let shape = SmallGraph::of(pattern);
        let shapes: Vec<_> = match options.per_vertex {
            true => (0..k).map(|root| shape.with_root(Some(root))).collect(),
            false => Vec::from([shape]),
        };
        let target = Target {
            shapes: &shapes,
            induced: options.filter.induced,
            labels: pattern.labels(),
        };
        let formula = plan(target)?.ok_or(too_long)?;
        let rule = ExactRule {
            members: formula.members(),
            shapes: shapes.len() as u64,
            unused: 0,
            fingerprint: formula.fingerprint(),
        };
        Ok(Self { formula, rule })
    }

    pub(super) fn plan(task: &Task<'a>, patience: Patience) -> Result<Self, Error> {
        Self::new(task, |target| Formula::plan(task.graph, target, patience))
    }

    pub(super) fn resume(task: &Task<'a>, rule: &ExactRule) -> Result<Self, Error> {
        let resume = |target: Target<'_>| Formula::resume(task.graph, target, rule.fingerprint);
        let mut count = Self::new(task, |target| resume(target).map(Some))?;
        count.rule.unused = rule.unused;
        Ok(count)
    }

    pub(super) fn nanoseconds(&self) -> f64 {
        self.formula.nanoseconds()
    }

    pub(super) fn fit(&mut self, task: &Task<'a>) -> Result<Footprint, Error> {
        let (formula, own) = (
            &mut self.formula,
            words::<[u64; Count::WORDS]>(task.parts()),
        );
        let allocated = formula.thread_bytes().div_ceil(8);
        let fitted = Footprint::fit(
            formula.shared_bytes().div_ceil(8),
            own.saturating_add(allocated),
            &task.options,
        )?;
        formula.prepare();
        Ok(Footprint {
            threads: fitted.threads,
            shared: 0,
            own,
            batch: formula.batch() as usize,
        })
    }

    pub(super) fn run(
        &self,
        shares: Shares,
        workspace: &mut [u64],
        sums: Option<&mut [Count]>,
    ) -> Result<Tally, Error> {
        let sums = sums.unwrap_or_default();
        let tally = shares.run(
            workspace,
            sums.len(),
            |claim, own: &mut [[u64; Count::WORDS]], _| {
                let mut tally = Tally::default();
                while let Some(members) = claim() {
                    self.formula.signed_shares(
                        members.clone(),
                        |vertex, [added, subtracted]| {
                            if let Some(sum) = own.get_mut(vertex) {
                                *sum = Count::from_words(*sum)
                                    .checked_add(pack(added, subtracted))?
                                    .to_words();
                            }
                            tally.add_to(0, added)?;
                            tally.add_to(1, subtracted)
                        },
                    )?;
                    tally.cover(members);
                }
                Ok(tally)
            },
        )?;
        shares.gather(workspace, sums.len(), |vertex, words| {
            sums[vertex] = sums[vertex].checked_add(Count::from_words(words))?;
            Ok(())
        })?;
        Ok(tally)
    }
}
