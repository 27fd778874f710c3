//! What ties a checkpoint, a shard or a rank to one run.
//!
//! The hashes are stored, so what goes into them never changes. A new option joins in only when
//! it is given.

use evenhue_files::LoadedGraph;
use evenhue_graph::{Direction, Graph, Pattern};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::Xxh3;

/// Threads, memory and file names are no part of it, since they never change an answer.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Identity {
    graph: String,
    job: String,
}

impl Identity {
    /// `options` spells out the arguments that decide the answer.
    pub fn new(file: &LoadedGraph, patterns: &[Pattern], options: &str) -> Self {
        Self::with_weights(file, file.graph().weights(), patterns, options)
    }

    /// For a run that stores nothing that depends on weights, and may resume with or without them.
    pub fn without_weights(file: &LoadedGraph, patterns: &[Pattern], options: &str) -> Self {
        Self::with_weights(file, None, patterns, options)
    }

    /// For a run on many graphs, whose names play no part.
    pub fn of_graphs(graphs: &[Graph<'_>], patterns: &[Pattern], options: &str) -> Self {
        let mut hasher = Xxh3::new();
        for graph in graphs {
            hasher.update(&[u8::from(graph.direction() == Direction::Directed)]);
            for numbers in [
                graph.offsets(),
                graph.targets(),
                graph.labels().unwrap_or_default(),
            ] {
                add_numbers(&mut hasher, numbers, u32::to_le_bytes);
            }
        }
        let graph = format!("{:032x}", hasher.digest128());
        add_text(&mut hasher, options);
        (patterns.iter()).for_each(|pattern| add_pattern(&mut hasher, pattern));
        let job = format!("{:032x}", hasher.digest128());
        Self { graph, job }
    }

    fn with_weights(
        file: &LoadedGraph,
        weights: Option<&[i64]>,
        patterns: &[Pattern],
        options: &str,
    ) -> Self {
        let graph = file.graph();
        let mut hasher = Xxh3::new();
        hasher.update(&[u8::from(graph.direction() == Direction::Directed)]);
        for numbers in [graph.offsets(), graph.targets()] {
            add_numbers(&mut hasher, numbers, u32::to_le_bytes);
        }
        file.ids()
            .iter()
            .for_each(|name| add_text(&mut hasher, name));
        let graph_hash = format!("{:032x}", hasher.digest128());

        // Weights and labels are in the graph only as far as the arguments ask for them.
        add_labels(&mut hasher, graph.labels());
        if let Some(weights) = weights {
            add_numbers(&mut hasher, weights, i64::to_le_bytes);
            hasher.update(&file.places().to_le_bytes());
        }
        add_text(&mut hasher, options);
        for pattern in patterns {
            add_pattern(&mut hasher, pattern);
        }
        Self {
            graph: graph_hash,
            job: format!("{:032x}", hasher.digest128()),
        }
    }

    /// How `other` differs, as in "it was made ...".
    pub fn difference(&self, other: &Self) -> Option<&'static str> {
        if self.graph != other.graph {
            Some("for another graph")
        } else {
            (self.job != other.job).then_some("with other arguments, weights or labels")
        }
    }
}

fn add_pattern(hasher: &mut Xxh3, pattern: &Pattern) {
    let ends = pattern.edges().flat_map(<[u32; 2]>::from);
    let numbers: Vec<u32> = ends.chain([pattern.vertex_count() as u32]).collect();
    add_numbers(hasher, &numbers, u32::to_le_bytes);
    add_labels(hasher, pattern.labels());
}

fn add_labels(hasher: &mut Xxh3, labels: Option<&[u32]>) {
    add_numbers(hasher, labels.unwrap_or_default(), u32::to_le_bytes);
}

fn add_text(hasher: &mut Xxh3, text: &str) {
    hasher.update(text.as_bytes());
    // No text holds this byte.
    hasher.update(&[0xff]);
}

fn add_numbers<T: Copy, const N: usize>(
    hasher: &mut Xxh3,
    numbers: &[T],
    to_bytes: impl Fn(T) -> [u8; N],
) {
    hasher.update(&(numbers.len() as u64).to_le_bytes());
    for chunk in numbers.chunks(4096) {
        hasher.update(
            chunk
                .iter()
                .map(|&number| to_bytes(number))
                .collect::<Vec<_>>()
                .as_flattened(),
        );
    }
}

#[cfg(test)]
mod tests {
    use evenhue_files::ReadOptions;

    use super::*;

    /// Runs were stored on such files before their labels were read.
    #[test]
    fn labels_that_replace_serial_ids_change_no_identity() {
        let [bare, labeled] = [["", ""], ["oak", "ash"]].map(|labels| {
            let [first, second] = labels.map(|label| match label {
                "" => String::new(),
                _ => format!("<data key='l'>{label}</data>"),
            });
            let text = format!(
                "<graphml><key id='l' for='node' attr.name='label'/><graph edgedefault='undirected'>
                <node id='n0'>{first}</node><node id='n1'>{second}</node>
                <edge source='n0' target='n1'/></graph></graphml>"
            );
            LoadedGraph::from_reader(text.as_bytes(), &ReadOptions::default()).unwrap()
        });
        assert_eq!([bare.names().get(0), labeled.names().get(0)], ["n0", "oak"]);
        assert!(Identity::new(&bare, &[], "") == Identity::new(&labeled, &[], ""));
    }
}
