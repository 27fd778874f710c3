//! `evenhue find`.

mod report;

use evenhue_files::Weighing;
use evenhue_graph::Extreme;
use evenhue_run::{FindRequest, Runner};

use self::report::Report;
use crate::copies::table::CopyTable;
use crate::failure::{Failure, Result};
use crate::options::{Common, Form, FormatOption};
use crate::progress::Terminal;
use crate::request::Asked;
use crate::source::Source;
use crate::subject::{PatternOptions, WeightOptions};
use crate::{output, runner};

const EXAMPLES: &str = "Examples:
  evenhue find data/karate.edges --cycle 12
  evenhue find data/karate.edges --path 6 --from 0 --to 32,33 --top 3
  evenhue find proteins.csv --path 5..=8 --from @receptors --to @factors --most-probable --top 20 --diverse 0.7
  evenhue find proteins.csv --path 7 --lightest --top 10 --graphviz | dot -Tsvg > paths.svg";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    request: Asked<FindRequest>,

    /// Weights are probabilities, and the copies with the greatest product are wanted
    #[arg(long, conflicts_with_all = ["lightest", "heaviest"])]
    most_probable: bool,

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
    let weighing = match arguments.most_probable {
        true => Weighing::Needed(Extreme::Heaviest),
        false => arguments.weights.weighing(Weighing::IfAny),
    };
    let mut subject = (arguments.pattern).load(&arguments.source, weighing, &runner)?;
    if arguments.most_probable {
        subject = subject.most_probable()?;
    }
    let request = &arguments.request.0;
    let found = runner.find(&subject, request)?;

    let report = Report {
        subject: &subject,
        found: &found,
    };
    let verdict = report.verdict(request);
    match form {
        Form::Json => output::print(|out| report.json(out)),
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
