//! `evenhue shuffle`.

use evenhue_graph::Direction;
use evenhue_run::{Runner, ShuffleRequest};
use serde_json::json;

use crate::failure::Result;
use crate::labels::LabelsOption;
use crate::options::Common;
use crate::progress::Terminal;
use crate::request::Asked;
use crate::source::Source;
use crate::{escape, output, runner};

const EXAMPLES: &str = "Examples:
  evenhue shuffle data/karate.edges --seed 1 > null.tsv
  evenhue shuffle network.csv --directed --labels kinds.tsv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    request: Asked<ShuffleRequest>,

    #[command(flatten)]
    labels: LabelsOption,

    #[command(flatten)]
    source: Source,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<()> {
    let (source, mut request) = (&arguments.source, arguments.request.0.clone());
    request.labeled |= arguments.labels.is_given();
    let mut terminal = Terminal::default();
    let mut runner = Runner::new(runner::settings(source, common), &mut terminal);
    let file = arguments.labels.load(source, &runner)?;
    let null = runner.shuffle(&file, &request)?;
    let is_directed = file.graph().direction() == Direction::Directed;
    let mut edges =
        (null.into_iter()).map(|(from, to)| [from, to].map(|end| file.names().get(end)));
    if common.json {
        return output::json(&json!({ "directed": is_directed, "edges": Vec::from_iter(edges) }));
    }
    output::print(|out| {
        edges.try_for_each(|ends| output::tsv_row(out, ends.map(escape::between_tabs)))
    })
}
