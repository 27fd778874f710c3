//! `evenhue census`.

mod json;
mod orbits;
mod table;

use std::num::NonZeroU64;

use evenhue_files::Weighing;
use evenhue_run::{CensusReport, CensusRequest};

use crate::failure::Result;
use crate::guarantee::Accuracy;
use crate::options::{Common, Form, FormatOption};
use crate::output;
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
    /// The vertices of each pattern: up to 8, exactly up to 6, trees up to 12 (directed: 5, 4, 12)
    #[arg(short, value_name = "K")]
    k: usize,

    /// Count only the trees
    #[arg(long)]
    trees: bool,

    /// Count only the copies whose vertices have no further edge among them
    #[arg(long)]
    induced: bool,

    /// Count each vertex's orbits, exactly; with --induced, the text is ORCA's output
    #[arg(long)]
    per_vertex: bool,

    #[command(flatten)]
    accuracy: Accuracy,

    /// Sample, and stop after N draws [default: some millions]
    #[arg(long, value_name = "N")]
    samples: Option<NonZeroU64>,

    #[command(flatten)]
    long_run: LongRun,

    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    format: FormatOption,
}

impl Arguments {
    /// Refuses options that do not go together, before any file is read.
    fn request(&self, seed: u64) -> Result<CensusRequest> {
        let mut request = CensusRequest::new(self.k);
        request.trees = self.trees;
        request.induced = self.induced;
        request.per_vertex = self.per_vertex;
        request.guarantee = self.accuracy.guarantee();
        request.epsilon = self.accuracy.epsilon;
        request.confidence = self.accuracy.confidence;
        request.samples = self.samples.map(NonZeroU64::get);
        request.seed = seed;
        request.check()?;
        Ok(request)
    }
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<()> {
    let source = &arguments.source;
    arguments.long_run.start(source, common, |runner| {
        let (request, form) = (
            arguments.request(common.seed)?,
            arguments.format.form(common)?,
        );
        let file = source.read(Weighing::Unused, runner.memory())?;
        output::notice(file.report(&source.name()));
        runner::print(runner.census(&file, &request)?, |report| {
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
