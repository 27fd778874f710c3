//! The formula for one pattern, as a method of counting.

use alloc::vec::Vec;

use evenhue::{Family, Guarantee};

use super::choice::Target;
use super::patience::Patience;
use super::plan::Formula;
use super::rule::{FormulaRule, pack};
use super::small_graph::SmallGraph;
use crate::methods::common::{Footprint, Goal, Method, Shares, Tally, Task};
use crate::model::workspace::words;
use crate::request::{Needs, Serves};
use crate::{Count, CountMethod, CountOptions, Error};

/// Where other methods can serve, the formula of a large pattern must not hold them up.
const BRIEF_PLANNING: f64 = 20e6;
/// Where sampling can serve, no formula that takes longer would be chosen.
const LONGEST_UNASKED: f64 = 60e9;

fn patience(options: &CountOptions) -> Patience {
    let brief = |running: f64| Patience {
        running,
        planning: BRIEF_PLANNING,
    };
    match (options.method, options.guarantee) {
        (Some(CountMethod::Formula), _) | (_, Some(Guarantee::Exact)) => Patience::ENDLESS,
        (_, None | Some(Guarantee::Sampled)) => brief(LONGEST_UNASKED),
        _ => brief(f64::INFINITY),
    }
}

/// A planned count by formula. It allocates its tables, and takes from the workspace only the sums
/// for vertices.
pub(crate) struct FormulaCount<'a> {
    formula: Formula<'a>,
    rule: FormulaRule,
}

impl<'a> FormulaCount<'a> {
    fn new(
        task: &Task<'a>,
        plan: impl FnOnce(Target<'_>) -> Result<Option<Formula<'a>>, Error>,
    ) -> Result<Self, Error> {
        let (pattern, options) = (&task.pattern, &task.options);
        let k = pattern.vertex_count();
        let refusal = if pattern.component(0).count_ones() as usize != k {
            Some("formulas count only connected patterns; choose another method")
        } else if k > SmallGraph::MAX_VERTICES {
            Some("formulas count patterns of at most 12 vertices; choose another method")
        } else {
            None
        };
        refusal.map_or(Ok(()), |reason| Err(Error::Unsupported(reason)))?;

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
        let rule = FormulaRule {
            members: formula.members(),
            shapes: shapes.len() as u64,
            unused: 0,
            fingerprint: formula.fingerprint(),
        };
        Ok(Self { formula, rule })
    }
}

impl<'a> Method<'a> for FormulaCount<'a> {
    type Rule = FormulaRule;

    const SERVES: Serves = Serves {
        guarantees: &[Guarantee::Exact],
        needs: Needs::of(&[
            Needs::DIRECTION,
            Needs::LABELS,
            Needs::INDUCED,
            Needs::PER_VERTEX,
        ]),
    };

    fn plan(task: &Task<'a>, goal: Goal) -> Result<Self, Error> {
        let patience = patience(&task.options).to_beat(goal.nanoseconds);
        Self::new(task, |target| Formula::plan(task.graph, target, patience))
    }

    fn resume(task: &Task<'a>, rule: &FormulaRule, _: Option<Family<'a>>) -> Result<Self, Error> {
        let resume = |target: Target<'_>| Formula::resume(task.graph, target, rule.fingerprint);
        let mut count = Self::new(task, |target| resume(target).map(Some))?;
        count.rule.unused = rule.unused;
        Ok(count)
    }

    fn rule(&self) -> FormulaRule {
        self.rule
    }

    fn nanoseconds(&self) -> Option<f64> {
        Some(self.formula.nanoseconds())
    }

    fn fit(&mut self, task: &Task<'a>) -> Result<Footprint, Error> {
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

    fn run(
        &self,
        _: &Task<'a>,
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
