//! `evenhue info`: what is read from a file, and why it is read that way.

use std::io::{self, Write};

use evenhue_files::{Format, LoadedGraph, Weighing};
use evenhue_graph::Direction;

use crate::failure::Result;
use crate::options::{Common, Form, FormatOption};
use crate::source::Source;
use crate::{escape, output};

/// How many names are shown, for the user to recognize.
const SHOWN_NAMES: usize = 5;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evenhue info data/karate.edges
  evenhue info trade.xlsx --part 2024 --columns exporter,importer")]
pub struct Arguments {
    #[command(flatten)]
    format: FormatOption,

    #[command(flatten)]
    source: Source,
}

#[derive(serde::Serialize)]
struct Report<'a> {
    format: &'a str,
    directed: bool,
    vertices: String,
    edges: String,
    isolated: String,
    loops: String,
    repeats: String,
    weights: Option<Range>,
    labeled: bool,
    first_names: Vec<&'a str>,
    /// The reasons for the format and the direction come first.
    notes: Vec<&'a str>,
}

#[derive(serde::Serialize)]
struct Range {
    least: String,
    greatest: String,
}

pub fn run(Arguments { format, source }: &Arguments, common: &Common) -> Result<()> {
    let form = format.form(common)?;
    let file = source.read(Weighing::IfAny, source.memory())?;
    let report = Report::new(&file);
    match form {
        Form::Json => output::json(&report),
        Form::Tsv => output::print(|out| {
            output::tsv_row(out, ["field", "value"])?;
            report
                .rows()
                .iter()
                .try_for_each(|(field, value)| output::tsv_row(out, [field, &*escape::tsv(value)]))
        }),
        Form::Text => output::print(|out| report.write(out)),
    }
}

impl<'a> Report<'a> {
    fn new(file: &'a LoadedGraph) -> Self {
        let graph = file.graph();
        let mut is_isolated: Vec<bool> = graph
            .offsets()
            .windows(2)
            .map(|row| row[0] == row[1])
            .collect();
        if graph.direction() == Direction::Directed {
            graph
                .targets()
                .iter()
                .for_each(|&head| is_isolated[head as usize] = false);
        }
        let weights = graph.weights().unwrap_or_default();
        Self {
            format: file.format().map_or("", Format::name),
            directed: graph.direction() == Direction::Directed,
            vertices: graph.vertex_count().to_string(),
            edges: graph.edge_count().to_string(),
            isolated: is_isolated
                .iter()
                .filter(|&&is_isolated| is_isolated)
                .count()
                .to_string(),
            loops: file.loops().to_string(),
            repeats: file.repeats().to_string(),
            weights: weights
                .iter()
                .min()
                .zip(weights.iter().max())
                .map(|(&least, &greatest)| Range {
                    least: file.weight(least).to_string(),
                    greatest: file.weight(greatest).to_string(),
                }),
            labeled: file.labels().is_some(),
            first_names: file.names().iter().take(SHOWN_NAMES).collect(),
            notes: file
                .reasons()
                .iter()
                .chain(file.notes())
                .map(String::as_str)
                .collect(),
        }
    }

    fn rows(&self) -> Vec<(&'static str, String)> {
        let yes_or_no = |answer| if answer { "yes" } else { "no" }.into();
        let names: Vec<_> = self
            .first_names
            .iter()
            .map(|name| escape::terminal(name))
            .collect();
        let weights = self.weights.as_ref().map_or("none".into(), |range| {
            format!("{} to {}", range.least, range.greatest)
        });
        let mut rows = vec![
            ("format", self.format.into()),
            ("directed", yes_or_no(self.directed)),
            ("vertices", self.vertices.clone()),
            ("edges", self.edges.clone()),
            ("isolated", self.isolated.clone()),
            ("loops dropped", self.loops.clone()),
            ("repeats merged", self.repeats.clone()),
            ("weights", weights),
            ("labeled", yes_or_no(self.labeled)),
            ("first names", names.join(" ")),
        ];
        rows.extend(self.notes.iter().map(|&note| ("note", note.into())));
        rows
    }

    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.rows()
            .iter()
            .try_for_each(|(field, value)| writeln!(out, "{field:<16}{value}"))
    }
}
