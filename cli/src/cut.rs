//! `evenhue cut`.

use evenhue_files::Weighing;
use evenhue_graph::Cut;

use crate::failure::Result;
use crate::options::Common;
use crate::source::Source;
use crate::{escape, output};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  evenhue cut data/karate.edges")]
pub struct Arguments {
    #[command(flatten)]
    source: Source,
}

#[derive(serde::Serialize)]
struct Report<'a> {
    edges: String,
    crossing: String,
    side: Vec<&'a str>,
}

pub fn run(Arguments { source }: &Arguments, common: &Common) -> Result<()> {
    let file = source.read(Weighing::Unused, source.memory(1))?;
    output::notice(file.report(&source.name()));
    let graph = file.graph();
    let cut = Cut::new(&graph, &mut vec![0; Cut::workspace_words(&graph)])?;
    let report = Report {
        edges: graph.edge_count().to_string(),
        crossing: cut.crossing().to_string(),
        side: (0..)
            .zip(file.names().iter())
            .filter(|&(vertex, _)| cut.side(vertex))
            .map(|(_, name)| name)
            .collect(),
    };
    if common.json {
        return output::json(&report);
    }
    output::print(|out| {
        writeln!(
            out,
            "{} of {} edges cross the cut; on one side are:",
            report.crossing, report.edges
        )?;
        report
            .side
            .iter()
            .try_for_each(|name| writeln!(out, "{}", escape::terminal(name)))
    })
}
