//! A graph's labels, numbered for the questions that tell all of them apart.

use std::collections::BTreeSet;

use evenhue_files::hint::Hint;
use evenhue_files::{LoadedGraph, message};
use evenhue_graph::Graph;

use crate::error::{Error, Result};

/// The default is that of a question which ignores labels.
#[derive(Default)]
pub struct Labeling {
    /// The labels in ascending order. The empty one is that of the vertices without any.
    pub names: Vec<String>,
    numbers: Option<Vec<u32>>,
}

impl Labeling {
    pub fn of(file: &LoadedGraph, is_wanted: bool) -> Result<Self> {
        let labels = match file.labels() {
            _ if !is_wanted => return Ok(Self::default()),
            Some(labels) => labels,
            None => {
                let advice = Hint::set("labels", "FILE");
                return Err(Error::usage(message![
                    "the graph has no labels; give them with ",
                    advice
                ]));
            }
        };
        let names = Vec::from_iter(BTreeSet::from_iter(labels.iter()));
        let number = |label| names.partition_point(|&name| name < label) as u32;
        Ok(Self {
            numbers: Some(labels.iter().map(number).collect()),
            names: names.into_iter().map(String::from).collect(),
        })
    }

    /// The graph with these labels, or with none.
    pub fn graph<'a>(&'a self, file: &'a LoadedGraph) -> Result<Graph<'a>> {
        let own = file.graph();
        Ok(match &self.numbers {
            Some(numbers) => own.with_labels(numbers)?,
            None if own.labels().is_some() => {
                Graph::new(own.offsets(), own.targets(), own.direction())?
            }
            None => own,
        })
    }

    /// What stored runs are tied to.
    pub fn spelled_out(&self) -> (&'static str, String) {
        ("labels", format!("{:?}{:?}", self.names, self.numbers))
    }
}
