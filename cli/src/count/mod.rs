//! `evenhue count`.

pub mod report;

use evenhue_files::Weighing;
use evenhue_run::tables::Field;
use evenhue_run::{CountRequest, Runner};
use serde_json::json;

use crate::each::{self, EachOption};
use crate::failure::Result;
use crate::options::{Common, Form, FormatOption};
use crate::progress::Terminal;
use crate::request::Asked;
use crate::runner::{self, LongRun};
use crate::source::Source;
use crate::subject::{PatternOptions, WeightOptions};

const EXAMPLES: &str = "Examples:
  evenhue count data/karate.edges --path 5 --guarantee proven
  evenhue count data/karate.edges --cycle 3..=8
  evenhue count data/karate.edges --cycle 5 --induced --through 0,1
  evenhue count genes.sif --match '(a)-[:activates]->(b)-->(c) WHERE NOT (a)-->(c)'
  evenhue count network.csv --directed --pattern motif.edges --per-vertex > counts.csv
  evenhue count molecules.g6 --each --cycle 3..=8 --per-vertex > features.tsv
  evenhue count big.txt.gz --path 10 --epsilon 0.01 --checkpoint paths.checkpoint
  evenhue count big.txt.gz --path 6 --guarantee proven --shard 0/100 --json > part-0.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    request: Asked<CountRequest>,

    #[command(flatten)]
    each: EachOption,

    #[command(flatten)]
    long_run: LongRun,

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
    let (source, request) = (&arguments.source, &arguments.request.0);
    let form = arguments.format.form(common)?;
    let mut table = report::RangeTable::new(form);
    let terminal = Terminal::with_rows(Box::new(move |row| table.print(row)));
    arguments
        .long_run
        .start(source, common, terminal, |runner| {
            // Options that do not go together are refused before any file is read.
            request.check()?;
            if arguments.each.each {
                return run_each(arguments, form, runner);
            }
            if request.per_vertex || request.per_edge {
                let parts = if request.per_edge {
                    "--per-edge"
                } else {
                    "--per-vertex"
                };
                arguments.pattern.check_one_size(parts)?;
            }
            let weighing = arguments.weights.weighing(Weighing::Unused);
            let subject = arguments.pattern.load(source, weighing, runner)?;
            runner::print(runner.count(&subject, request)?, |counts| {
                match counts.is_range && form != Form::Json {
                    // Its rows have been printed as they came.
                    true => Ok(()),
                    false => report::print(&counts, form),
                }
            })
        })
}

fn run_each(arguments: &Arguments, form: Form, runner: &mut Runner) -> Result<()> {
    let (source, request) = (&arguments.source, &arguments.request.0);
    let (graphs, weighing) = (
        &each::load(source, runner)?,
        arguments.weights.weighing(Weighing::Unused),
    );
    let subject =
        (arguments.pattern).for_each_of(graphs, &source.options(weighing, runner.memory()))?;
    runner::print(
        runner.count_each(graphs, &[&subject], request)?,
        |features| {
            let columns = subject.patterns().iter().map(|pattern| {
                let (k, edges) = (pattern.vertex_count(), Field::from(pattern));
                (
                    format!("{}_{k}", subject.noun().replace(' ', "_")),
                    json!({ "k": k, "edges": edges }),
                )
            });
            let table = each::Table {
                graphs,
                features,
                columns: columns.collect(),
                per_vertex: request.per_vertex,
                per_edge: request.per_edge,
            };
            table.print(form)
        },
    )
}
