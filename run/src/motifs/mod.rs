//! Null graphs, and a census beside theirs.

mod request;

use evenhue::Guarantee;
use evenhue_files::hint::{Hint, Message};
use evenhue_files::{LoadedGraph, message};
use evenhue_graph::running::{self, MotifJob, MotifOptions, MotifSummary, NullModel};
use evenhue_graph::{Direction, Motifs};
use serde::{Deserialize, Serialize};

pub use self::request::{Keep, MotifsRequest, ShuffleRequest};
use crate::error::{Error, Result};
use crate::identity::Identity;
use crate::job::Outline;
use crate::keyed::{Keyed, KeyedTotals, explainer, only_job};
use crate::labeling::Labeling;
use crate::option::Request;
use crate::parts::Parts;
use crate::runner::{Outcome, Runner};
use crate::stored::Words;

/// A walk that moves a smaller share of the edges has hardly shuffled the graph.
const LEAST_MOVED: f64 = 1.0 / 3.0;
/// A walk that makes fewer swaps for each edge leaves many edges untouched.
const LEAST_SWAPS: f64 = 1.5;

/// Motifs, with what is needed to print them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MotifsReport {
    /// The counts and their statistics.
    pub motifs: Motifs,
    /// The vertices of each pattern.
    pub k: usize,
    /// Whether edges have a direction.
    pub direction: Direction,
    /// The graph's vertices.
    pub vertices: usize,
    /// The graph's edges.
    pub edges: usize,
    /// What the null graphs keep, of `degrees`, `mutual edges`, `sides` and `labels`.
    pub kept: Vec<String>,
    /// The name of each number that patterns have as a label.
    pub labels: Vec<String>,
    /// What the user should know before trusting the statistics.
    pub notes: Vec<Message>,
}

impl Runner<'_> {
    /// The edges of one null graph. In undirected two-mode data, each has its first side first.
    pub fn shuffle(
        &mut self,
        file: &LoadedGraph,
        request: &ShuffleRequest,
    ) -> Result<Vec<(u32, u32)>> {
        if self.settings.checkpoint.is_some() || self.settings.shard.is_some() {
            return Err(Error::usage(
                "one null graph is one step, so it has no checkpoint and no shards",
            ));
        }
        let (interrupt, labeling) = (self.interrupt(), Labeling::of(file, request.labeled)?);
        let graph = labeling.graph(file)?.with_interrupt(&interrupt);
        let resources = request.applied_to(self.resources(file.bytes()));
        let (null, mixing) = running::shuffle(graph, &model(file, request), &resources)
            .map_err(explainer("shuffling", file.bytes(), self.memory()))?;
        let [moved, swaps] =
            [mixing.moved, mixing.swaps].map(|it| it as f64 / mixing.edges.max(1) as f64);
        if let Some(note) = note_on_mixing(moved, swaps, request.swaps()) {
            self.advise(message!["note: ", note]);
        }
        let is_turned = |from: u32| {
            graph.direction() == Direction::Undirected
                && file.sides().get(from as usize) == Some(&true)
        };
        let by_sides = |(from, to)| {
            if is_turned(from) {
                (to, from)
            } else {
                (from, to)
            }
        };
        Ok(running::edges_of(null.graph()).map(by_sides).collect())
    }

    /// Sets the induced census of a graph beside those of null graphs.
    pub fn motifs(
        &mut self,
        file: &LoadedGraph,
        request: &MotifsRequest,
    ) -> Result<Outcome<MotifsReport>> {
        request.check()?;
        let (interrupt, labeling) = (
            self.interrupt(),
            Labeling::of(file, request.shuffle.labeled)?,
        );
        let graph = labeling.graph(file)?.with_interrupt(&interrupt);
        let options = MotifOptions {
            vertices: request.k,
            nulls: request.nulls.unwrap_or(1000),
            model: model(file, &request.shuffle),
            samples: request.samples,
            request: request.applied_to(self.resources(file.bytes())),
        };
        let sides = String::from_iter(
            file.sides()
                .iter()
                .map(|&side| if side { '1' } else { '0' }),
        );
        let spelled = request.spelled_out(vec![labeling.spelled_out(), ("sides", sides)]);
        let identity = Identity::new(file, &[], &spelled);
        let saved = self.saved_plans::<MotifsOutline>(&identity, 1)?.pop();
        let saved = saved
            .map(|plan| MotifSummary::from_words(&plan.0))
            .transpose()?;
        let explain = &explainer("counting motifs", file.bytes(), self.memory());
        let job = MotifJob::plan(graph, &options, saved).map_err(explain)?;

        let is_directed = graph.direction() == Direction::Directed;
        let kept = [
            ("degrees", true),
            ("mutual edges", is_directed && options.model.keeps_mutual),
            ("sides", !file.sides().is_empty()),
            ("labels", request.shuffle.labeled),
        ];
        let outline = MotifsOutline {
            k: request.k,
            is_directed,
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            swaps: options.model.swaps,
            kept: (kept.iter().filter(|it| it.1))
                .map(|it| it.0.into())
                .collect(),
            labels: labeling.names.clone(),
        };
        let work = format!(
            "{} census of {} null graphs",
            job.summary().guarantee(),
            options.nulls
        );
        let keyed = Keyed {
            job: &job,
            plan: Words(job.summary().to_words()),
            description: (
                work,
                message![
                    "fewer ",
                    Hint::option("nulls"),
                    ", or a smaller k, take less"
                ],
            ),
            explain,
        };
        self.run_keyed(identity, outline, keyed)
    }
}

impl Parts<'_> {
    /// Whether the parts are those of motifs.
    pub fn are_motifs(&self) -> bool {
        self.are::<MotifsOutline>()
    }

    /// The motifs among all null graphs. Fails unless every part is there, each once.
    pub fn merge_motifs(self) -> Result<MotifsReport> {
        self.merge::<MotifsOutline>()
    }
}

fn model<'a>(file: &'a LoadedGraph, request: &ShuffleRequest) -> NullModel<'a> {
    NullModel {
        keeps_mutual: request.keep != Some(Keep::Degrees),
        sides: file.sides(),
        swaps: request.swaps(),
    }
}

/// A note if a walk that `tried` so many swaps for each edge stayed near the graph.
fn note_on_mixing(moved: f64, swaps: f64, tried: u64) -> Option<Message> {
    let share = format!("a walk moved {:.0}% of its edges", 100.0 * moved);
    if swaps < LEAST_SWAPS && moved > 0.0 {
        let enough = (tried as f64 * (2.0 * LEAST_SWAPS / swaps).min(100.0)).ceil();
        let cause =
            format!("the graph is hardly shuffled: {share}, in {swaps:.2} swaps for each; ");
        return Some(message![cause, Hint::set("swaps", enough), " goes further"]);
    }
    let cause = "the graph can hardly be shuffled, since few others keep what null graphs must";
    (moved < LEAST_MOVED).then(|| format!("{cause}: {share}").into())
}

#[derive(PartialEq, Serialize, Deserialize)]
struct MotifsOutline {
    k: usize,
    is_directed: bool,
    vertices: usize,
    edges: usize,
    swaps: u64,
    kept: Vec<String>,
    labels: Vec<String>,
}

impl Outline for MotifsOutline {
    const KIND: &str = "evenhue motifs";

    /// The words of a [`MotifSummary`].
    type Plan = Words;
    type Totals = KeyedTotals;
    type Answer = MotifsReport;

    fn jobs(&self) -> usize {
        1
    }

    fn finish(self, plans: Vec<Words>, totals: Vec<KeyedTotals>) -> Result<MotifsReport> {
        let (plan, tally) = only_job(plans, totals)?;
        let motifs = MotifSummary::from_words(&plan.0)?.finish(tally)?;
        let mut notes = Vec::from_iter(note_on_mixing(motifs.moved, motifs.swaps, self.swaps));
        if motifs.guarantee == Guarantee::Sampled {
            let note = "the counts are only estimated, so the deviations are too large and z too small; the p-values stay true, and ";
            notes.push(message![
                note,
                Hint::set("guarantee", "exact"),
                " counts exactly"
            ]);
        }
        // The least adjusted p-value is the number of patterns over the number of graphs.
        let enough = 20 * motifs.tested as u64;
        if motifs.nulls < enough.saturating_sub(1) {
            let cause = format!(
                "with {} patterns and {} null graphs, no adjusted p-value can reach 0.05; that takes ",
                motifs.tested, motifs.nulls
            );
            notes.push(message![cause, Hint::set("nulls", enough)]);
        }
        Ok(MotifsReport {
            motifs,
            k: self.k,
            direction: [Direction::Undirected, Direction::Directed][usize::from(self.is_directed)],
            vertices: self.vertices,
            edges: self.edges,
            kept: self.kept,
            labels: self.labels,
            notes,
        })
    }
}
