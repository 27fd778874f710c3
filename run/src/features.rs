//! Exact counts for each graph of a collection.

use evenhue::Guarantee;
use evenhue_files::hint::Hint;
use evenhue_files::{Collection, message};
use evenhue_graph::running::{Columns, FeatureJob};
use evenhue_graph::{GraphRequest, Pattern, PatternCount};
use serde::{Deserialize, Serialize};

use crate::error::{Error, ErrorKind, Result};
use crate::identity::Identity;
use crate::job::Outline;
use crate::keyed::{Keyed, KeyedTotals, explainer, only_job};
use crate::option::Request;
use crate::request::{CensusRequest, CountRequest};
use crate::runner::{Outcome, Runner};
use crate::stored::Words;
use crate::subject::Subject;

/// Exact counts for each graph of a collection.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Features {
    /// The counts in a row: one for each pattern, or for each orbit.
    pub width: usize,
    /// For each graph, its rows one after another. It has one, or one for each vertex, or one for
    /// each edge in ascending order.
    pub counts: Vec<Vec<u128>>,
    /// For a census of whole graphs, the pattern of each column, as if it had no copy.
    pub patterns: Vec<PatternCount>,
}

impl Runner<'_> {
    /// Counts the patterns of all `subjects` in each graph. They are made for the collection's
    /// [`stand_in`](Collection::stand_in), and are all induced or all not.
    pub fn count_each(
        &mut self,
        graphs: &Collection,
        subjects: &[&Subject],
        request: &CountRequest,
    ) -> Result<Outcome<Features>> {
        request.check()?;
        let mut patterns = Vec::new();
        for subject in subjects {
            let searched = subject.searched(&subject.ends, false)?;
            if searched.digest.is_some() {
                return Err(Error::usage(
                    "many graphs take patterns with plain labels, and no other conditions; count in each graph alone",
                ));
            }
            let conditions = subject.conditions(&searched);
            refuse_others(conditions.into_iter().map(|(name, _)| name), "induced")?;
            for pattern in subject.patterns() {
                patterns.push(with_own_labels(pattern, subject)?);
            }
        }
        let induced = subjects.iter().any(|subject| subject.induced);
        if subjects.iter().any(|subject| subject.induced != induced) {
            return Err(Error::usage(
                "some of the patterns are induced and some are not; count them apart",
            ));
        }
        refuse_others(request.given().into_iter(), "per-vertex per-edge")?;
        check_guarantee(request.guarantee)?;
        let wanted = request.applied_to(GraphRequest::new()).induced(induced);
        let spelled = request.spelled_out(vec![("induced", induced.to_string())]);
        self.features(graphs, Columns::Patterns(&patterns), wanted, &spelled)
    }

    /// Takes a census of each graph, or of each of its vertices or edges.
    pub fn census_each(
        &mut self,
        graphs: &Collection,
        request: &CensusRequest,
    ) -> Result<Outcome<Features>> {
        refuse_others(
            request.given().into_iter(),
            "k trees induced per-vertex per-edge",
        )?;
        check_guarantee(request.guarantee)?;
        let (vertices, trees) = (request.k, request.trees);
        let wanted = request
            .applied_to(GraphRequest::new())
            .per_edge(request.per_edge);
        self.features(
            graphs,
            Columns::Census { vertices, trees },
            wanted,
            &request.spelled_out(Vec::new()),
        )
    }

    fn features(
        &mut self,
        collection: &Collection,
        columns: Columns<'_>,
        wanted: GraphRequest,
        spelled: &str,
    ) -> Result<Outcome<Features>> {
        if self.settings.shard.is_some() {
            let advice = message![
                "many graphs take no ",
                Hint::option("shard"),
                "; split their file"
            ];
            return Err(Error::usage(advice));
        }
        let (interrupt, held) = (self.interrupt(), collection.bytes());
        let graphs = Vec::from_iter(
            collection
                .graphs()
                .iter()
                .map(|it| it.graph().with_interrupt(&interrupt)),
        );
        let wanted = (wanted.threads(self.threads())).memory_limit(self.memory().left_after(held));
        let explain = explainer("counting", held, self.memory());
        let job = FeatureJob::plan(&graphs, columns, &wanted).map_err(&explain)?;
        let with_place = |error| match (explain(error), job.failed_at()) {
            (error, Some(place)) if error.kind() != ErrorKind::Interrupted => {
                let place = format!("graph {} (at index {place}): ", place + 1);
                Error::new(error.kind(), message![place, error.message().clone()])
            }
            (error, _) => error,
        };
        let keyed = Keyed {
            job: &job,
            plan: Words(vec![0]),
            description: (
                format!("count in {} graphs", graphs.len()),
                "fewer graphs take less".into(),
            ),
            explain: &with_place,
        };
        let patterns = match columns {
            Columns::Patterns(patterns) => patterns,
            Columns::Census { .. } => &[],
        };
        let identity = {
            // Hashing takes about as long as counting, and only a stored or shared run needs it.
            let is_alone = self.settings.checkpoint.is_none() && self.ranks() == 1;
            Identity::of_graphs(if is_alone { &[] } else { &graphs }, patterns, spelled)
        };
        Ok(
            match self.run_keyed(identity, FeatureOutline(graphs.len() as u64), keyed)? {
                Outcome::Whole(counts) => Outcome::Whole(Features {
                    width: job.width(),
                    counts,
                    patterns: job.census_patterns()?,
                }),
                _ => Outcome::Followed,
            },
        )
    }
}

/// Refuses a given option that is not among the `served` ones, nor one that every run takes.
fn refuse_others(mut given: impl Iterator<Item = &'static str>, served: &str) -> Result<()> {
    let is_served = |name: &str| {
        served
            .split(' ')
            .chain(["seed", "guarantee"])
            .any(|it| it == name)
    };
    given.find(|name| !is_served(name)).map_or(Ok(()), |name| {
        let cause = "the counts in each of many graphs are exact and plain, and take no ";
        Err(Error::usage(message![
            cause,
            Hint::option(name),
            "; drop it"
        ]))
    })
}

/// An exact count is as good as any that is certain.
fn check_guarantee(guarantee: Option<Guarantee>) -> Result<()> {
    if guarantee != Some(Guarantee::Sampled) {
        return Ok(());
    }
    let cause = "the counts in each of many graphs are exact; drop ";
    Err(Error::usage(message![cause, Hint::option("guarantee")]))
}

/// The pattern with the collection's numbers for its labels, which are the stand-in's vertices.
fn with_own_labels(pattern: &Pattern, subject: &Subject) -> Result<Pattern> {
    let Some(wanted) = pattern.labels() else {
        return Ok(*pattern);
    };
    let known = (subject.graph().graph().labels()).ok_or_else(|| {
        Error::usage(
            "in many graphs, each vertex of a pattern has one plain label, or none has any",
        )
    })?;
    let number = |label| {
        known
            .iter()
            .position(|own| own == label)
            .unwrap_or(known.len()) as u32
    };
    Ok(pattern.with_labels(&Vec::from_iter(wanted.iter().map(number)))?)
}

/// The number of graphs.
#[derive(PartialEq, Serialize, Deserialize)]
struct FeatureOutline(u64);

impl Outline for FeatureOutline {
    const KIND: &str = "evenhue features";

    type Plan = Words;
    type Totals = KeyedTotals;
    type Answer = Vec<Vec<u128>>;

    fn jobs(&self) -> usize {
        1
    }

    fn finish(self, plans: Vec<Words>, totals: Vec<KeyedTotals>) -> Result<Self::Answer> {
        Ok(only_job(plans, totals)?
            .1
            .into_rows(self.0)?
            .into_values()
            .collect())
    }
}
