//! The options that say what to look for, and the reading of the files that they name.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use clap::{ArgGroup, ValueHint};
use evenhue_files::hint::{Hint, Message};
use evenhue_files::{Collection, Format, LoadedGraph, Names, ReadOptions, Weighing, quoted};
use evenhue_graph::{Direction, Extreme, Pattern, Through};
use evenhue_run::{MatchPattern, Runner, Shape, Subject};

use crate::failure::{Failure, Result};
use crate::source::{self, Source};
use crate::{lists, output};

/// The attribute that holds labels and kinds.
const LABEL: &str = "label";

#[derive(clap::Args)]
#[command(next_help_heading = "Pattern", group = ArgGroup::new("shape").required(true).args(["path_sizes", "cycle_sizes", "pattern", "text"]))]
pub struct PatternOptions {
    /// Paths of K vertices, or of a range of sizes such as 4..=7 or 4..8
    #[arg(long = "path", value_name = "K", value_parser = sizes)]
    path_sizes: Option<Sizes>,

    /// Cycles of K vertices, or of a range of sizes
    #[arg(long = "cycle", value_name = "K", value_parser = sizes)]
    cycle_sizes: Option<Sizes>,

    /// The small graph in this file, in any format that a graph may have
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pattern: Option<PathBuf>,

    /// A pattern as Cypher writes it: '(a:TF)-[e:activates]->(b)-[*1..2]->(c) WHERE e.score > 0.7'
    #[arg(long = "match", value_name = "TEXT", conflicts_with = "pattern_labels")]
    text: Option<String>,

    /// The pattern file's format [default: recognized by content]
    #[arg(
        long,
        value_name = "NAME",
        value_parser = source::formats(),
        conflicts_with_all = ["path_sizes", "cycle_sizes", "text"],
        ignore_case = true,
        hide_possible_values = true
    )]
    pattern_format: Option<Format>,

    /// A table of the graph's vertices, their labels, and any other attributes
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    labels: Option<PathBuf>,

    /// The labels that a copy must have: in order along a path or cycle, or VERTEX=LABEL for a file; * is any, and A|B either
    #[arg(long, value_name = "L,...", value_delimiter = ',')]
    pattern_labels: Vec<String>,

    /// The column or attribute that holds the kinds of edges [default: label, or SIF's kinds]
    #[arg(long, value_name = "NAME")]
    edge_labels: Option<String>,

    /// Only paths that start at one of these vertices; @FILE stands for the names in a file
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    from: Vec<String>,

    /// Only paths that end at one of these vertices
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    to: Vec<String>,

    /// Only the copies whose vertices have no other edge among them
    #[arg(long)]
    induced: bool,

    /// Only the copies that contain the vertex V, or the edge from V to W
    #[arg(long, value_name = "V[,W]", allow_hyphen_values = true)]
    through: Vec<String>,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Pattern")]
pub struct WeightOptions {
    /// Only the copies of least total weight
    #[arg(long, conflicts_with = "heaviest")]
    lightest: bool,

    /// Only the copies of greatest total weight
    #[arg(long)]
    heaviest: bool,
}

impl WeightOptions {
    /// What the weights are read for: `otherwise`, unless one of the options is given.
    pub fn weighing(&self, otherwise: Weighing) -> Weighing {
        match (self.lightest, self.heaviest) {
            (true, _) => Weighing::Needed(Extreme::Lightest),
            (_, true) => Weighing::Needed(Extreme::Heaviest),
            _ => otherwise,
        }
    }
}

#[derive(Clone)]
struct Sizes {
    all: RangeInclusive<usize>,
    /// A range of one size is still reported as a range.
    is_range: bool,
}

impl PatternOptions {
    /// The files that it names.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        let lists = self
            .from
            .iter()
            .chain(&self.to)
            .filter_map(|list| list.strip_prefix('@'));
        let files = self
            .pattern
            .iter()
            .chain(&self.labels)
            .map(PathBuf::as_path);
        files.chain(lists.map(Path::new))
    }

    /// Refuses a range of sizes for the work called `name`, before any file is read.
    pub fn check_one_size(&self, name: &str) -> Result<()> {
        let sizes = self.path_sizes.as_ref().or(self.cycle_sizes.as_ref());
        if sizes.is_some_and(|sizes| sizes.is_range) {
            return Err(Failure::usage(format!(
                "{name} takes one size, not a range; run it once for each"
            )));
        }
        Ok(())
    }

    /// Reads the graph and the pattern, and says what was read.
    pub fn load(&self, source: &Source, weighing: Weighing, runner: &Runner) -> Result<Subject> {
        let paths = self.files().chain([&*source.path]);
        match paths.filter(|path| *path == Path::new("-")).count() {
            0 => {}
            1 if runner.ranks() == 1 => {}
            1 => {
                return Err(Failure::usage(
                    "every rank reads the files, so none can be standard input; name it",
                ));
            }
            _ => {
                return Err(Failure::usage(
                    "only one file can be standard input; name the others",
                ));
            }
        }
        let text = self
            .text
            .as_deref()
            .map(str::parse::<MatchPattern>)
            .transpose()?;
        let (mut options, kinds) = (
            source.options(weighing, runner.memory()),
            self.edge_labels.as_deref(),
        );
        if let Some(text) = &text {
            text.prepare(&mut options, kinds);
        }
        if self.labels.is_some() || self.pattern.is_some() || !self.pattern_labels.is_empty() {
            options.vertex_attributes.push(LABEL.into());
        }
        if self.pattern.is_some() {
            options.edge_attributes.extend(self.edge_labels.clone());
        }
        let mut file = LoadedGraph::read(&source.path, &options)?;
        if let Some(path) = &self.labels {
            file.read_labels(path, &options)?;
        }
        output::notice(file.report(&source.name()));
        self.subject(file, text.as_ref(), &options)
    }

    /// The pattern, for a count in each of many graphs.
    pub fn for_each_of(&self, graphs: &Collection, options: &ReadOptions) -> Result<Subject> {
        if self.labels.is_some() || !self.through.is_empty() {
            return Err(Failure::usage(
                "--labels and --through name the vertices of one graph; drop them or --each",
            ));
        } else if self.text.is_some()
            || self.edge_labels.is_some()
            || self.from.len() + self.to.len() > 0
        {
            return Err(Failure::usage(
                "--match, --edge-labels, --from and --to take one graph; drop them or --each",
            ));
        }
        self.subject(graphs.stand_in()?, None, options)
    }

    fn subject(
        &self,
        file: LoadedGraph,
        text: Option<&MatchPattern>,
        options: &ReadOptions,
    ) -> Result<Subject> {
        let kinds = self.edge_labels.as_deref();
        let subject = match (&self.pattern, text) {
            (Some(path), _) => self.with_pattern_file(file, path, options)?,
            (_, Some(text)) => Subject::with_edge_labels(file, Shape::Match(text), None, kinds)?,
            _ => self.with_paths_or_cycles(file)?,
        };
        for note in subject.notes() {
            output::notice(format_args!("note: {note}"));
        }
        let has_labels =
            !self.pattern_labels.is_empty() || subject.patterns()[0].labels().is_some();
        if self.labels.is_some() && text.is_none() && !has_labels {
            output::notice(
                "note: the pattern has no labels, so the graph's play no part; see --pattern-labels",
            );
        }
        if kinds.is_some_and(|kinds| !options.edge_attributes.iter().any(|it| it == kinds)) {
            output::notice(
                "note: the pattern's edges have no kinds, so --edge-labels plays no part",
            );
        }
        let names = subject.graph().names();
        let from = lists::some_vertices("--from", &self.from, names)?;
        let to = lists::some_vertices("--to", &self.to, names)?;
        let through = match lists::vertices("--through", &self.through, names)?[..] {
            [] => None,
            [vertex] => Some(Through::Vertex(vertex)),
            [from, to] => Some(Through::Edge(from, to)),
            ref more => {
                return Err(Failure::usage(format!(
                    "--through names {} vertices; give one, or the two ends of an edge",
                    more.len()
                )));
            }
        };
        let subject = subject
            .induced(self.induced)
            .through(through)?
            .ends(&from, &to)?;
        Ok(subject.extreme(match options.weighing {
            Weighing::Needed(extreme) => Some(extreme),
            _ => None,
        }))
    }

    fn with_paths_or_cycles(&self, file: LoadedGraph) -> Result<Subject> {
        let shape = match (self.path_sizes.clone(), self.cycle_sizes.clone()) {
            (Some(sizes), _) if sizes.is_range => Shape::Paths(sizes.all),
            (Some(sizes), _) => Shape::Path(*sizes.all.start()),
            (_, Some(sizes)) if sizes.is_range => Shape::Cycles(sizes.all),
            (_, Some(sizes)) => Shape::Cycle(*sizes.all.start()),
            _ => return Err(Failure::usage("give --path, --cycle, --pattern or --match")),
        };
        let labels: Names = self.pattern_labels.iter().collect();
        Ok(Subject::new(
            file,
            shape,
            (!labels.is_empty()).then_some(&labels),
        )?)
    }

    fn with_pattern_file(
        &self,
        file: LoadedGraph,
        path: &Path,
        graph_options: &ReadOptions,
    ) -> Result<Subject> {
        let direction = file.graph().direction();
        let mut options = ReadOptions::default();
        options.direction = graph_options
            .direction
            .or((direction == Direction::Directed).then_some(direction));
        options.format = self.pattern_format;
        options.encoding = graph_options.encoding;
        options.memory = graph_options.memory;
        options.edge_attributes = self
            .edge_labels
            .iter()
            .cloned()
            .chain([LABEL.into()])
            .collect();
        let name = evenhue_files::file_name(path);
        let pattern = LoadedGraph::read(path, &options)
            .map_err(|failure| Failure::Failed(for_patterns(&failure.message())))?;
        output::notice(pattern.report(&name).lines().next().unwrap_or_default());
        for note in pattern.note_messages() {
            output::notice(format_args!("  note: {}", for_patterns(note)));
        }

        let kinds = pattern.edge_attributes().values(LABEL);
        if self.edge_labels.is_none() && kinds.is_some_and(|mut kinds| kinds.any(|it| it.1 != "0"))
        {
            output::notice(
                "  note: the kinds of its edges play no part; --edge-labels label matches them",
            );
        }
        let labels =
            (!self.pattern_labels.is_empty()).then(|| self.labels_by_name(pattern.names()));
        let (labels, kinds) = (labels.transpose()?, self.edge_labels.as_deref());
        let subject =
            Subject::with_edge_labels(file, Shape::Graph(&pattern), labels.as_ref(), kinds);
        subject.map_err(|error| match error.into() {
            Failure::Failed(cause) => Failure::Failed(format!("{name}: {cause}")),
            failure => failure,
        })
    }

    fn labels_by_name(&self, names: &Names) -> Result<Names> {
        if self.pattern_labels.len() > names.len() {
            return Err(Failure::usage(format!(
                "the pattern has {} vertices; give --pattern-labels one label for each",
                names.len()
            )));
        }
        // Names and labels may both hold an equals sign, so each is tried as the one between them.
        let index = names.index();
        let label_of = |vertex: u32, entry: &String| {
            let mut signs = entry.match_indices('=').map(|(sign, _)| sign);
            let sign = signs.find(|&sign| index.get(&entry[..sign]) == Some(vertex))?;
            Some(entry[sign + 1..].to_owned())
        };
        let label = |vertex| {
            let label = self
                .pattern_labels
                .iter()
                .find_map(|entry| label_of(vertex, entry));
            label.ok_or_else(|| {
                let name = quoted(names.get(vertex));
                Failure::usage(format!("the pattern's vertex {name} has no label; give --pattern-labels as VERTEX=LABEL,..."))
            })
        };
        (0..names.len() as u32).map(label).collect()
    }
}

/// A reader's advice names the graph's options, of which a pattern has only the format.
fn for_patterns(message: &Message) -> String {
    let text = message.spelled(&|hint| match hint.option {
        "input-format" => hint.to_string().replace("input", "pattern"),
        _ => hint.to_string(),
    });
    let is_for_tables = |hint: &Hint| ["header", "no-header", "columns"].contains(&hint.option);
    match text.split_once("; ") {
        Some((cause, _)) if message.hints().any(is_for_tables) => {
            format!("{cause}; a pattern's file is best two names on each line, and nothing else")
        }
        _ => text,
    }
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
