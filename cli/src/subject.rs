//! What `count` and `find` look for, and where: the PATTERN options, and the graph with its labels.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, ValueHint};
use evenhue_files::{Bytes, Format, LoadedGraph, Names, ReadOptions, Weighing, quoted};
use evenhue_graph::{Direction, Extreme, Pattern};

use crate::failure::{Failure, Result};
use crate::output;
use crate::source::{self, Source};

#[derive(clap::Args)]
#[command(next_help_heading = "Pattern", group = ArgGroup::new("shape").required(true).args(["path_sizes", "cycle_sizes", "pattern"]))]
pub struct PatternOptions {
    /// Paths of K vertices; count also takes a range, 4..=7 or 4..8
    #[arg(long = "path", value_name = "K", value_parser = sizes)]
    path_sizes: Option<Sizes>,

    /// Cycles of K vertices; count also takes a range
    #[arg(long = "cycle", value_name = "K", value_parser = sizes)]
    cycle_sizes: Option<Sizes>,

    /// The small graph in this file, in any format that a graph may have
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pattern: Option<PathBuf>,

    /// The pattern file's format [default: recognized by content]
    #[arg(
        long,
        value_name = "NAME",
        value_parser = source::formats(),
        conflicts_with_all = ["path_sizes", "cycle_sizes"],
        ignore_case = true,
        hide_possible_values = true
    )]
    pattern_format: Option<Format>,

    /// A table of the graph's vertices and their labels
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    labels: Option<PathBuf>,

    /// The labels that a copy must have: in order along a path or cycle, or VERTEX=LABEL for a file
    #[arg(long, value_name = "L,...", value_delimiter = ',')]
    pattern_labels: Vec<String>,

    /// Only the copies of least total weight
    #[arg(long, conflicts_with = "heaviest")]
    lightest: bool,

    /// Only the copies of greatest total weight
    #[arg(long)]
    heaviest: bool,
}

#[derive(Clone)]
struct Sizes {
    all: RangeInclusive<usize>,
    /// A range of one size is still reported as a range.
    is_range: bool,
}

pub struct Subject {
    pub file: LoadedGraph,
    /// One pattern, or one for each size of a range.
    pub patterns: Vec<Pattern>,
}

impl PatternOptions {
    pub fn extreme(&self) -> Option<Extreme> {
        self.lightest
            .then_some(Extreme::Lightest)
            .or(self.heaviest.then_some(Extreme::Heaviest))
    }

    pub fn is_range(&self) -> bool {
        self.sizes().is_some_and(|sizes| sizes.is_range)
    }

    /// What the copies are called, as in "lightest paths".
    pub fn noun(&self) -> String {
        let extreme = if self.lightest {
            "lightest "
        } else if self.heaviest {
            "heaviest "
        } else {
            ""
        };
        let noun = if self.path_sizes.is_some() {
            "paths"
        } else if self.cycle_sizes.is_some() {
            "cycles"
        } else {
            "copies"
        };
        format!("{extreme}{noun}")
    }

    fn sizes(&self) -> Option<Sizes> {
        self.path_sizes.clone().or(self.cycle_sizes.clone())
    }

    /// Reads the graph and the pattern, and says what was read. `weighing` applies unless the
    /// lightest or heaviest copies are wanted.
    pub fn load(&self, source: &Source, weighing: Weighing, memory: Bytes) -> Result<Subject> {
        let paths = [
            Some(&source.path),
            self.pattern.as_ref(),
            self.labels.as_ref(),
        ];
        if paths
            .into_iter()
            .flatten()
            .filter(|path| *path == Path::new("-"))
            .count()
            > 1
        {
            return Err(Failure::usage(
                "only one file can be standard input; name the others",
            ));
        }
        let options = source.options(self.extreme().map_or(weighing, Weighing::Needed), memory);
        let mut file = LoadedGraph::read(&source.path, &options)?;
        if let Some(path) = &self.labels {
            file.read_labels(path, &options)?;
        }
        output::notice(file.report(&source.name()));

        let direction = file.graph().direction();
        let (mut patterns, labels) = match &self.pattern {
            Some(path) => self.read_pattern(path, &options, direction)?,
            None => self.chains(direction)?,
        };
        match labels {
            Some(labels) => file = apply_labels(file, &mut patterns, &labels)?,
            None if self.labels.is_some() => output::notice(
                "note: the pattern has no labels, so the graph's play no part; see --pattern-labels",
            ),
            None => {}
        }
        Ok(Subject { file, patterns })
    }

    fn chains(&self, direction: Direction) -> Result<(Vec<Pattern>, Option<Names>)> {
        let build = if self.cycle_sizes.is_some() {
            Pattern::cycle
        } else {
            Pattern::path
        };
        let sizes = self.sizes().into_iter().flat_map(|sizes| sizes.all);
        let patterns = sizes
            .map(|size| build(size, direction))
            .collect::<std::result::Result<_, _>>();
        let patterns = patterns
            .map_err(|_| Failure::usage("a cycle has at least 3 vertices, or 2 with --directed"))?;
        Ok((
            patterns,
            (!self.pattern_labels.is_empty()).then(|| self.pattern_labels.iter().collect()),
        ))
    }

    fn read_pattern(
        &self,
        path: &Path,
        graph_options: &ReadOptions,
        direction: Direction,
    ) -> Result<(Vec<Pattern>, Option<Names>)> {
        let mut options = ReadOptions::default();
        options.direction = graph_options
            .direction
            .or((direction == Direction::Directed).then_some(direction));
        options.format = self.pattern_format;
        options.encoding = graph_options.encoding;
        options.memory = graph_options.memory;
        let file = LoadedGraph::read(path, &options)
            .map_err(|failure| Failure::Failed(for_patterns(&failure.to_string())))?;
        output::notice(for_patterns(&file.report(&evenhue_files::file_name(path))));
        let graph = file.graph();
        let refuse = |cause: &dyn std::fmt::Display| {
            Failure::failed(format!("{}: {cause}", evenhue_files::file_name(path)))
        };
        if file.loops() > 0 {
            return Err(refuse(
                &"the pattern has a loop, which nothing in a simple graph can match; remove it",
            ));
        }
        if graph.direction() != direction {
            return Err(refuse(
                &"the pattern is directed and the graph is not; pass --directed or --undirected",
            ));
        }
        let vertices = 0..graph.vertex_count() as u32;
        let edges: Vec<_> = vertices
            .flat_map(|from| graph.neighbors(from).iter().map(move |&to| (from, to)))
            .collect();
        let pattern = Pattern::from_edges(graph.vertex_count(), &edges, direction)
            .map_err(|error| refuse(&error))?;
        let labels = if self.pattern_labels.is_empty() {
            file.labels().cloned()
        } else {
            Some(self.labels_by_name(file.names())?)
        };
        Ok((vec![pattern], labels))
    }

    fn labels_by_name(&self, names: &Names) -> Result<Names> {
        if self.pattern_labels.len() > names.len() {
            return Err(Failure::usage(format!(
                "the pattern has {} vertices; give --pattern-labels one label for each",
                names.len()
            )));
        }
        let label = |name: &str| {
            let label = self
                .pattern_labels
                .iter()
                .find_map(|entry| entry.strip_prefix(name)?.strip_prefix('='));
            label.ok_or_else(|| Failure::usage(format!("the pattern's vertex {} has no label; give --pattern-labels as VERTEX=LABEL,...", quoted(name))))
        };
        names.iter().map(label).collect()
    }
}

/// A reader's advice names the graph's options, of which a pattern has only the format.
fn for_patterns(message: &str) -> String {
    let reword = |line: &str| match line.split_once("; ") {
        Some((cause, advice))
            if ["header", "--columns"]
                .iter()
                .any(|word| advice.contains(word)) =>
        {
            format!("{cause}; a pattern's file is best two names on each line, and nothing else")
        }
        _ => line.replace("--input-format", "--pattern-format"),
    };
    message.lines().map(reword).collect::<Vec<_>>().join("\n")
}

/// Numbers the labels that the patterns ask for from 1, and gives every other label 0.
fn apply_labels(
    file: LoadedGraph,
    patterns: &mut [Pattern],
    wanted: &Names,
) -> Result<LoadedGraph> {
    let Some(labels) = file.labels() else {
        return Err(Failure::usage(
            "the pattern has labels and the graph has none; give them with --labels FILE",
        ));
    };
    for label in wanted.iter() {
        if label.is_empty() {
            return Err(Failure::usage(
                "a label in --pattern-labels is empty; name it",
            ));
        } else if !labels.iter().any(|other| other == label) {
            output::notice(format_args!(
                "note: no vertex has the label {}",
                quoted(label)
            ));
        }
    }
    let (file, numbers) = file.select_labels(wanted)?;
    for pattern in patterns {
        *pattern = pattern.with_labels(&numbers).map_err(Failure::usage)?;
    }
    Ok(file)
}

fn sizes(text: &str) -> std::result::Result<Sizes, String> {
    let number = |text: &str| text.parse::<usize>().ok();
    let ends = if let Some((first, last)) = text.split_once("..=").or(text.split_once('-')) {
        number(first).zip(number(last))
    } else if let Some((first, end)) = text.split_once("..") {
        number(first).zip(number(end).and_then(|end| end.checked_sub(1)))
    } else {
        number(text).zip(number(text))
    };
    let most = Pattern::MAX_VERTICES;
    let sizes = ends.filter(|&(first, last)| 1 <= first && first <= last && last <= most);
    sizes
        .map(|(first, last)| Sizes {
            all: first..=last,
            is_range: number(text).is_none(),
        })
        .ok_or(format!(
            "expected a number of vertices from 1 to {most}, or a range such as 4..=7"
        ))
}
