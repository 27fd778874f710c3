//! `evenhue cut`.

use evenhue_files::Weighing;
use evenhue_graph::Cut;

use crate::failure::Result;
use crate::options::{Common, Form, FormatOption};
use crate::source::Source;
use crate::{escape, output};

#[derive(clap::Args)]
#[command(after_help = "Example:\n  evenhue cut data/karate.edges")]
pub struct Arguments {
    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    format: FormatOption,
}

#[derive(serde::Serialize)]
struct Report<'a> {
    edges: String,
    crossing: String,
    side: Vec<&'a str>,
}

pub fn run(Arguments { source, format }: &Arguments, common: &Common) -> Result<()> {
    let form = format.form(common)?;
    let file = source.read(Weighing::Unused, source.memory())?;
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
    if form == Form::Json {
        return output::json(&report);
    } else if form == Form::Tsv {
        output::notice(format_args!(
            "{} of {} edges cross the cut",
            report.crossing, report.edges
        ));
        return output::print(|out| {
            output::tsv_row(out, ["vertex", "side"])?;
            (0..)
                .zip(file.names().iter())
                .try_for_each(|(vertex, name)| {
                    output::tsv_row(
                        out,
                        [
                            &*escape::tsv(name),
                            if cut.side(vertex) { "1" } else { "0" },
                        ],
                    )
                })
        });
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
