//! `evenhue count`.

pub mod report;

use std::num::NonZeroU64;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use evenhue_files::Weighing;
use evenhue_graph::CountMethod;
use evenhue_run::CountRequest;

use crate::failure::Result;
use crate::guarantee::Accuracy;
use crate::options::{Common, FormatOption};
use crate::runner::{self, LongRun};
use crate::source::Source;
use crate::subject::{PatternOptions, WeightOptions};

const EXAMPLES: &str = "Examples:
  evenhue count data/karate.edges --path 5 --guarantee proven
  evenhue count data/karate.edges --cycle 3..=8
  evenhue count data/karate.edges --cycle 5 --induced --through 0,1
  evenhue count network.csv --directed --pattern motif.edges --per-vertex > counts.csv
  evenhue count big.txt.gz --path 10 --epsilon 0.01 --checkpoint paths.checkpoint
  evenhue count big.txt.gz --path 6 --guarantee proven --shard 0/100 --json > part-0.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    accuracy: Accuracy,

    /// How to count; a method that cannot give the guarantee is refused
    #[arg(long, default_value = "auto", value_parser = methods())]
    method: Method,

    /// Sample exactly N colorings
    #[arg(long, value_name = "N")]
    colorings: Option<NonZeroU64>,

    /// Use L colors [default: the number that makes the run cheapest]
    #[arg(long, value_name = "L")]
    colors: Option<usize>,

    /// Let sampled color coding use the normal approximation, which some graphs fool
    #[arg(long)]
    asymptotic: bool,

    /// Never rely on the normal approximation, as is the default
    #[arg(long)]
    finite_sample: bool,

    /// Count the copies at each vertex, and print them as CSV
    #[arg(long)]
    per_vertex: bool,

    /// Count the copies at each edge, and print them as CSV
    #[arg(long)]
    per_edge: bool,

    /// Count paths or cycles in a few words for each vertex, far more slowly
    #[arg(long)]
    low_memory: bool,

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

/// A method that is forced, if any is.
#[derive(Clone, Copy)]
struct Method(Option<CountMethod>);

fn methods() -> impl TypedValueParser<Value = Method> {
    let auto = "The quickest that gives the guarantee, and another if its forecast proves wrong";
    let all = || CountMethod::ALL.iter().copied();
    let named = all().map(|method| PossibleValue::new(method.as_str()).help(method.summary()));
    PossibleValuesParser::new(
        [PossibleValue::new("auto").help(auto)]
            .into_iter()
            .chain(named),
    )
    .map(move |name| Method(all().find(|method| method.as_str() == name)))
}

impl Arguments {
    /// Refuses options that do not go together, before any file is read.
    fn request(&self, seed: u64) -> Result<CountRequest> {
        let mut request = CountRequest::default();
        request.guarantee = self.accuracy.guarantee();
        request.method = self.method.0;
        request.epsilon = self.accuracy.epsilon;
        request.confidence = self.accuracy.confidence;
        request.colorings = self.colorings.map(NonZeroU64::get);
        request.colors = self.colors;
        request.seed = seed;
        request.per_vertex = self.per_vertex;
        request.per_edge = self.per_edge;
        request.asymptotic = self.asymptotic;
        request.finite_sample = self.finite_sample;
        request.low_memory = self.low_memory;
        request.check()?;
        if self.per_vertex {
            self.pattern.check_one_size("--per-vertex")?;
        }
        if self.per_edge {
            self.pattern.check_one_size("--per-edge")?;
        }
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
        let weighing = arguments.weights.weighing(Weighing::Unused);
        let subject = arguments.pattern.load(source, weighing, runner)?;
        runner::print(runner.count(&subject, &request)?, |counts| {
            report::print(&counts, form)
        })
    })
}
