//! A census with labels, or with the orbits of edges.

use evenhue_files::LoadedGraph;
use evenhue_graph::Direction;
use evenhue_graph::running::{Detail, DetailedJob};
use serde::{Deserialize, Serialize};

use super::outline::CensusReport;
use crate::error::Result;
use crate::identity::Identity;
use crate::job::Outline;
use crate::keyed::{Keyed, KeyedTotals, explainer, only_job};
use crate::labeling::Labeling;
use crate::option::Request;
use crate::request::CensusRequest;
use crate::runner::{Outcome, Runner};
use crate::stored::Words;

impl Runner<'_> {
    pub(super) fn detailed_census(
        &mut self,
        file: &LoadedGraph,
        request: &CensusRequest,
    ) -> Result<Outcome<CensusReport>> {
        request.check()?;
        let (interrupt, labeling) = (self.interrupt(), Labeling::of(file, request.labeled)?);
        let graph = labeling.graph(file)?.with_interrupt(&interrupt);
        let names = file.names().iter().filter(|_| request.per_edge);
        let outline = DetailedOutline {
            k: request.k,
            trees: request.trees,
            induced: request.induced,
            per_edge: request.per_edge,
            is_directed: graph.direction() == Direction::Directed,
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            names: names.map(String::from).collect(),
            labels: labeling.names.clone(),
        };
        let explain = &explainer("the census", file.bytes(), self.memory());
        let (plan, work): (fn(_, _, &_) -> _, _) = match request.per_edge {
            true => (DetailedJob::per_edge, "census per edge"),
            false => (DetailedJob::with_labels, "census with labels"),
        };
        let job = plan(graph, outline.detail(), &self.resources(file.bytes())).map_err(explain)?;
        let keyed = Keyed {
            job: &job,
            // It decides nothing.
            plan: Words(vec![0]),
            description: (work.into(), "a smaller k is far quicker".into()),
            explain,
        };
        let options = request.spelled_out(vec![labeling.spelled_out()]);
        self.run_keyed(Identity::new(file, &[], &options), outline, keyed)
    }
}

#[derive(PartialEq, Serialize, Deserialize)]
pub struct DetailedOutline {
    k: usize,
    trees: bool,
    induced: bool,
    per_edge: bool,
    is_directed: bool,
    vertices: usize,
    edges: usize,
    names: Vec<String>,
    labels: Vec<String>,
}

impl DetailedOutline {
    fn detail(&self) -> Detail {
        Detail {
            vertices: self.k,
            direction: [Direction::Undirected, Direction::Directed][usize::from(self.is_directed)],
            trees: self.trees,
            induced: self.induced,
        }
    }
}

impl Outline for DetailedOutline {
    const KIND: &str = "evenhue detailed census";

    type Plan = Words;
    type Totals = KeyedTotals;
    type Answer = CensusReport;

    fn jobs(&self) -> usize {
        1
    }

    fn finish(self, plans: Vec<Words>, totals: Vec<KeyedTotals>) -> Result<CensusReport> {
        let ((_, tally), detail) = (only_job(plans, totals)?, self.detail());
        let (census, edge_orbits) = if self.per_edge {
            let (census, orbits) = detail.finish_per_edge(tally, (self.names.len(), self.edges))?;
            (census, Some(orbits))
        } else {
            (detail.finish_with_labels(tally, self.vertices)?, None)
        };
        Ok(CensusReport {
            census,
            k: self.k,
            trees: self.trees,
            induced: self.induced,
            direction: detail.direction,
            vertices: self.vertices,
            edges: self.edges,
            names: self.names,
            labels: self.labels,
            edge_orbits,
        })
    }
}
