//! `evenhue find`.

mod report;

use evenhue_files::Weighing;
use evenhue_run::{FindRequest, Runner};

use self::report::Report;
use crate::copies::table::CopyTable;
use crate::failure::{Failure, Result};
use crate::options::{Common, Form, FormatOption};
use crate::progress::Terminal;
use crate::request::Asked;
use crate::source::Source;
use crate::subject::{self, PatternOptions, WeightOptions};
use crate::{output, runner};

const EXAMPLES: &str = "Examples:
  evenhue find data/karate.edges --cycle 12
  evenhue find data/karate.edges --path 6 --from 0 --to 32,33 --top 3
  evenhue find proteins.csv --path 7 --lightest --top 10 --graphviz | dot -Tsvg > paths.svg";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    request: Asked<FindRequest>,

    /// Only paths that start at one of these vertices
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    from: Vec<String>,

    /// Only paths that end at one of these vertices
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    to: Vec<String>,

    /// Print the copies as one Graphviz graph
    #[arg(long, alias = "dot")]
    graphviz: bool,

    /// Start even if the search may take more than a day
    #[arg(long)]
    force: bool,

    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    pattern: PatternOptions,

    #[command(flatten)]
    weights: WeightOptions,

    #[command(flatten)]
    format: FormatOption,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<()> {
    arguments.pattern.check_one_size("find")?;
    let form = arguments.format.form(common)?;
    if arguments.graphviz && form != Form::Text {
        return Err(Failure::usage(
            "--graphviz is a form of output, as --json and --format are; choose one",
        ));
    }
    let mut settings = runner::settings(&arguments.source, common);
    settings.force = arguments.force;
    let mut terminal = Terminal::default();
    let mut runner = Runner::new(settings, &mut terminal);
    let weighing = arguments.weights.weighing(Weighing::IfAny);
    let subject = arguments
        .pattern
        .load(&arguments.source, weighing, &runner)?;

    let names = subject.graph().names();
    let mut request = arguments.request.0.clone();
    request.from = subject::vertices("--from", &arguments.from, names)?;
    request.to = subject::vertices("--to", &arguments.to, names)?;
    let found = runner.find(&subject, &request)?;

    let report = Report {
        file: subject.graph(),
        pattern: &subject.patterns()[0],
        found: &found,
    };
    let verdict = report.verdict(&subject, request.top.map_or(1, usize::from));
    match form {
        Form::Json => output::print(|out| report.json(&subject, out)),
        Form::Text if !arguments.graphviz => output::print(|out| report.text(&verdict, out)),
        Form::Text => {
            output::notice(verdict);
            output::print(|out| report.graphviz(out))
        }
        Form::Tsv => {
            output::notice(verdict);
            output::print(|out| CopyTable::new(&subject, form).write(&found.matches, out))
        }
    }
}
