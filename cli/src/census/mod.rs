//! `evenhue census`.

mod edges;
mod json;
pub mod orbits;
pub mod table;

use evenhue_run::tables::Report;
use evenhue_run::{CensusReport, CensusRequest, Runner};

use crate::each::{self, EachOption};
use crate::failure::Result;
use crate::labels::LabelsOption;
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
  evenhue census molecules.g6 -k 5 --induced --each > features.tsv
  evenhue census big.txt.gz -k 10 --trees --epsilon 0.01 --checkpoint trees.checkpoint";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    request: Asked<CensusRequest>,

    #[command(flatten)]
    labels: LabelsOption,

    #[command(flatten)]
    each: EachOption,

    #[command(flatten)]
    long_run: LongRun,

    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    format: FormatOption,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<()> {
    let (source, request) = (&arguments.source, &mut arguments.request.0.clone());
    request.labeled |= arguments.labels.is_given();
    arguments
        .long_run
        .start(source, common, Terminal::default(), |runner| {
            request.check()?;
            let form = arguments.format.form(common)?;
            if arguments.each.each {
                return run_each(source, request, form, runner);
            }
            let file = arguments.labels.load(source, runner)?;
            runner::print(runner.census(&file, request)?, |report| {
                print(&report, form)
            })
        })
}

fn run_each(
    source: &Source,
    request: &CensusRequest,
    form: Form,
    runner: &mut Runner,
) -> Result<()> {
    let graphs = &each::load(source, runner)?;
    runner::print(runner.census_each(graphs, request)?, |features| {
        let columns = features.patterns.iter().map(|row| {
            let heading = (row.name.clone()).unwrap_or_else(|| table::edges(&row.pattern));
            let fields = row.fields().into_iter();
            let fields = fields.filter(|(name, _)| ["edges", "name", "ids"].contains(name));
            (
                heading,
                fields
                    .map(|(name, field)| (name, serde_json::json!(field)))
                    .collect(),
            )
        });
        let table = each::Table {
            graphs,
            columns: columns.collect(),
            features,
            per_vertex: request.per_vertex,
            per_edge: request.per_edge,
        };
        table.print(form)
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
    if let Some(orbits) = report.edge_orbits.as_ref().filter(|_| form != Form::Json) {
        return edges::print(&report.names, orbits);
    }
    match (form, &report.census.orbits) {
        (Form::Json, _) => output::json(&json::Report::new(report)),
        (Form::Text, None) => output::print(|out| table::text(report, out)),
        (Form::Tsv, None) => output::print(|out| table::tsv(report, out)),
        (Form::Text, Some(orbits)) => orbits::print_text(&report.names, orbits),
        (Form::Tsv, Some(orbits)) => output::print(|out| orbits::tsv(&report.names, orbits, out)),
    }
}
