//! The options of `evenhue count`.

use std::num::NonZeroU64;
use std::path::PathBuf;

use clap::ValueHint;
use evenhue::Guarantee;
use evenhue_graph::{CountOptions, Extreme};

use super::shard::Shard;
use crate::failure::{Failure, Result};
use crate::source::Source;
use crate::subject::PatternOptions;

const EXAMPLES: &str = "Examples:
  evenhue count data/karate.edges --path 5 --guarantee proven
  evenhue count data/karate.edges --cycle 3..=8
  evenhue count network.csv --directed --pattern motif.edges --per-vertex > counts.csv
  evenhue count big.txt.gz --path 10 --epsilon 0.01 --checkpoint paths.checkpoint
  evenhue count big.txt.gz --path 6 --guarantee proven --shard 0/100 --json > part-0.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// How the answer is known
    #[arg(long, default_value = "auto")]
    guarantee: Wanted,

    /// The widest interval, as (high - low) / (high + low) [default: 0.25, or 0.05 if sampled]
    #[arg(long, value_name = "E", value_parser = epsilon, allow_negative_numbers = true)]
    epsilon: Option<f64>,

    /// The chance that the interval holds [default: 0.99 if sampled, 1 - 1e-9 if universal]
    #[arg(long, value_name = "C", value_parser = confidence, allow_negative_numbers = true)]
    confidence: Option<f64>,

    /// Sample exactly N colorings
    #[arg(long, value_name = "N")]
    colorings: Option<NonZeroU64>,

    /// Use L colors [default: the number that makes the run cheapest]
    #[arg(long, value_name = "L")]
    colors: Option<usize>,

    /// When sampling, never rely on the normal approximation, whatever that costs
    #[arg(long)]
    finite_sample: bool,

    /// Count the copies at each vertex, and print them as CSV
    #[arg(long)]
    pub per_vertex: bool,

    /// Count paths or cycles in a few words for each vertex, far more slowly
    #[arg(long)]
    low_memory: bool,

    /// Save progress in FILE, and resume from it
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    pub checkpoint: Option<PathBuf>,

    /// Do part I of N, from 0, and print it for `evenhue merge`
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Shard>,

    /// Start even if the count takes more than a day
    #[arg(long)]
    pub force: bool,

    #[command(flatten)]
    pub source: Source,

    #[command(flatten)]
    pub pattern: PatternOptions,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Wanted {
    /// The strongest guarantee that is quick
    Auto,
    /// No error
    Exact,
    /// An interval that holds for certain
    Proven,
    /// An interval that holds for every graph at once, except with a tiny chance
    Universal,
    /// A confidence interval
    Sampled,
}

impl Arguments {
    /// Refuses combinations that make no sense, before any file is read.
    pub fn check(&self) -> Result<()> {
        if self.colorings.is_some() && !matches!(self.guarantee, Wanted::Auto | Wanted::Sampled) {
            return Err(Failure::usage(
                "--colorings makes a sampled count; drop it, or pass --guarantee sampled",
            ));
        }
        if self.per_vertex && self.pattern.is_range() {
            return Err(Failure::usage(
                "--per-vertex takes one size, not a range; run it once for each",
            ));
        }
        Ok(())
    }

    fn guarantee(&self) -> Option<Guarantee> {
        match self.guarantee {
            Wanted::Auto => None,
            Wanted::Exact => Some(Guarantee::Exact),
            Wanted::Proven => Some(Guarantee::Proven),
            Wanted::Universal => Some(Guarantee::Universal),
            Wanted::Sampled => Some(Guarantee::Sampled),
        }
    }

    /// The options that decide the answer, as text that stored runs are tied to.
    pub fn spelled_out(&self, seed: u64) -> String {
        let flag = |is_given: bool| is_given.then(String::new);
        let extreme = self.pattern.extreme();
        let options = [
            ("seed", Some(seed.to_string())),
            ("guarantee", self.guarantee().map(|word| word.to_string())),
            ("epsilon", self.epsilon.map(|number| number.to_string())),
            (
                "confidence",
                self.confidence.map(|number| number.to_string()),
            ),
            ("colorings", self.colorings.map(|number| number.to_string())),
            ("colors", self.colors.map(|number| number.to_string())),
            ("lightest", flag(extreme == Some(Extreme::Lightest))),
            ("heaviest", flag(extreme == Some(Extreme::Heaviest))),
            ("per-vertex", flag(self.per_vertex)),
            ("finite-sample", flag(self.finite_sample)),
            ("low-memory", flag(self.low_memory)),
        ];
        (options.into_iter())
            .filter_map(|(name, value)| Some(format!("{name}={},", value?)))
            .collect()
    }

    /// The options that decide the answer.
    pub fn options(&self, seed: u64) -> CountOptions {
        let options = CountOptions::new()
            .seed(seed)
            .shrink(true)
            .per_vertex(self.per_vertex)
            .finite_sample(self.finite_sample)
            .low_memory(self.low_memory);
        let options = with(options, self.guarantee(), CountOptions::guarantee);
        let options = with(options, self.epsilon, CountOptions::epsilon);
        let options = with(options, self.confidence, CountOptions::confidence);
        let options = with(
            options,
            self.colorings.map(NonZeroU64::get),
            CountOptions::colorings,
        );
        let options = with(options, self.colors, CountOptions::colors);
        with(options, self.pattern.extreme(), CountOptions::extreme)
    }
}

fn with<T>(
    options: CountOptions,
    value: Option<T>,
    set: fn(CountOptions, T) -> CountOptions,
) -> CountOptions {
    value.map_or(options, |value| set(options, value))
}

fn epsilon(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&epsilon| 0.0 < epsilon && epsilon <= 1.0)
        .ok_or("expected a number above 0 and at most 1")
}

fn confidence(text: &str) -> std::result::Result<f64, &'static str> {
    text.parse()
        .ok()
        .filter(|&chance| 0.0 < chance && chance < 1.0)
        .ok_or("expected a number between 0 and 1, such as 0.99")
}
