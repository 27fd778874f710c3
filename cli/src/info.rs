//! `evenhue info`: what is read from a file, and why it is read that way.

use evenhue_files::{Format, Weighing};
use evenhue_graph::Direction;

use crate::failure::Result;
use crate::options::Common;
use crate::output;
use crate::source::Source;

#[derive(clap::Args)]
#[command(after_help = "Example:\n  evenhue info data/karate.edges")]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
}

#[derive(serde::Serialize)]
struct Report<'a> {
    format: Option<&'a str>,
    directed: bool,
    vertices: String,
    edges: String,
    notes: &'a [String],
}

pub fn run(Arguments { source }: &Arguments, common: &Common) -> Result<()> {
    let file = source.read(Weighing::IfAny, source.memory())?;
    let graph = file.graph();
    if !common.json {
        return output::print(|out| writeln!(out, "{}", file.report(&source.name())));
    }
    output::json(&Report {
        format: file.format().map(Format::name),
        directed: graph.direction() == Direction::Directed,
        vertices: graph.vertex_count().to_string(),
        edges: graph.edge_count().to_string(),
        notes: file.notes(),
    })
}
