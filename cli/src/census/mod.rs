//! `evenhue census`.

mod json;
mod orbits;
mod table;

use evenhue_files::Weighing;
use evenhue_run::{CensusReport, CensusRequest};

use crate::failure::Result;
use crate::options::{Common, Form, FormatOption};
use crate::output;
use crate::progress::Terminal;
use crate::request::Asked;
use crate::runner::{self, LongRun};
use crate::source::Source;

const EXAMPLES: &str = "Examples:
  evenhue census data/karate.edges -k 4 --induced
  evenhue census data/karate.edges -k 5 --induced --per-vertex --format tsv > orbits.tsv
  evenhue census network.csv --directed -k 3 --induced
  evenhue census big.txt.gz -k 10 --trees --epsilon 0.01 --checkpoint trees.checkpoint";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    request: Asked<CensusRequest>,

    #[command(flatten)]
    long_run: LongRun,

    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    format: FormatOption,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<()> {
    let (source, request) = (&arguments.source, &arguments.request.0);
    arguments
        .long_run
        .start(source, common, Terminal::default(), |runner| {
            request.check()?;
            let form = arguments.format.form(common)?;
            let file = source.read(Weighing::Unused, runner.memory())?;
            output::notice(file.report(&source.name()));
            runner::print(runner.census(&file, request)?, |report| {
                print(&report, form)
            })
        })
}

/// Prints the answer, for `census` and for `merge`.
pub fn print(report: &CensusReport, form: Form) -> Result<()> {
    let wide = report
        .census
        .patterns
        .iter()
        .filter(|row| !row.is_narrow)
        .count();
    if wide > 0 {
        let way_out = match report.census.samples {
            0 => "--guarantee exact gives their counts".into(),
            samples => format!("more than {samples} --samples narrows them"),
        };
        output::notice(format_args!(
            "note: {wide} of {} intervals hold, but are wider than --epsilon {}; {way_out}",
            report.census.patterns.len(),
            report.census.epsilon
        ));
    }
    match (form, &report.census.orbits) {
        (Form::Json, _) => output::json(&json::Report::new(report)),
        (Form::Text, None) => output::print(|out| table::text(report, out)),
        (Form::Tsv, None) => output::print(|out| table::tsv(report, out)),
        (Form::Text, Some(orbits)) => orbits::print_text(&report.names, orbits),
        (Form::Tsv, Some(orbits)) => output::print(|out| orbits::tsv(&report.names, orbits, out)),
    }
}
