//! `evenhue verify`: check a family's hits, or a table's, against its k-sets.

use std::io::{self, Write};
use std::path::PathBuf;

use evenhue::verify::{Report, Verifier};
use evenhue::{Color, Hits, Property, Shape};
use serde::Serialize;

use super::request::{Claim, FamilyOptions, refusal, zeroed};
use crate::color_table::ColorTable;
use crate::failure::{Failure, Result};
use crate::options::Common;
use crate::output;

const BAR_WIDTH: u128 = 50;
/// A check is refused if even one round of a search is this many times its effort.
const MOST_OVERRUN: u64 = 30;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evenhue verify -n 100 -k 4 --epsilon 0.25
  evenhue emit -n 30 -k 4 --perfect | evenhue verify --table - -k 4
  evenhue verify --table mine.txt -k 3 --epsilon 0.1
  evenhue verify --table tests.csv -k 2 --covering")]
pub struct Options {
    /// Check this table, a member on each line, or - for standard input; it must be perfect unless
    /// --epsilon, --delta, --exact, --covering or --separating makes another claim
    #[arg(
        long,
        value_name = "FILE",
        conflicts_with_all = ["family", "n", "guarantee", "failure_probability", "construction", "expander"]
    )]
    table: Option<PathBuf>,

    /// Check every set if that takes at most about this many seconds of one core, by a cost model
    #[arg(long, value_name = "SECONDS", default_value_t = 10)]
    effort: u32,

    #[command(flatten)]
    options: FamilyOptions,
}

#[derive(Serialize)]
struct Verdict<'a> {
    holds: bool,
    exhaustive: bool,
    least: String,
    most: String,
    sets: String,
    least_set: &'a [u32],
    most_set: &'a [u32],
    /// The tuple that `least_set` takes least often, for a covering or separating family.
    least_colors: Option<&'a [u32]>,
}

pub fn run(
    Options {
        table,
        effort,
        options,
    }: Options,
    common: &Common,
) -> Result<()> {
    let (report, holds, claim) = if let Some(path) = table {
        let claim = options.balance.claim().unwrap_or(Claim::Perfect);
        let k = options.balance.set_size(options.k)?;
        let k = k.ok_or_else(|| Failure::usage("--table needs the size of the sets: -k K"))?;
        let binary = matches!(claim, Claim::Separating(..)).then_some(2);
        let table = ColorTable::read(&path, options.colors.or(binary))?;
        if claim.property() != Property::Hashing && !table.cells.contains(&0) {
            output::notice("the table never uses color 0, and colors count from 0");
        }
        if table.n < k {
            return Err(Failure::failed(format!(
                "{}: a set has {k} elements, and each line colors only {}; put spaces between the colors",
                evenhue_files::file_name(&path),
                table.n
            )));
        }
        let shape = Shape::new(
            table.n,
            k,
            options.colors.unwrap_or(table.colors.max(claim.colors(k))),
        )
        .map_err(refusal)?;
        let request = claim.request(shape.n(), shape.k());
        request
            .is_met_by(Hits { low: 1, high: 1 })
            .map_err(refusal)?;
        let (members, n) = (table.cells.len() / table.n as usize, table.n);
        output::notice(format_args!(
            "read {members} members on {n} elements, with {} colors",
            shape.colors()
        ));
        let report = check(
            (Verifier::of_table(shape, &table.cells)
                .and_then(|verifier| verifier.property(claim.property())))
            .map_err(refusal)?,
            effort,
            common,
        )?;
        let holds = request
            .is_met_by(Hits {
                low: report.least,
                high: report.most,
            })
            .map_err(refusal)?;
        (report, holds, words_for(claim))
    } else {
        let mut storage = Vec::new();
        let family = options.family(common.seed, &mut storage)?;
        let report = check(
            Verifier::of_family(&family).map_err(refusal)?,
            effort,
            common,
        )?;
        let hits = family.hits().map_err(refusal)?;
        let holds = report.is_within(hits);
        let claim = match family.property() {
            Property::Covering => words_for(Claim::Covering),
            Property::Separating { a } => words_for(Claim::Separating(a, family.shape().k() - a)),
            _ => format!("every set has {} to {} hits", hits.low, hits.high),
        };
        (report, holds, claim)
    };

    let printed = if common.json {
        output::json(&Verdict {
            holds,
            exhaustive: report.exhaustive,
            least: report.least.to_string(),
            most: report.most.to_string(),
            sets: report.sets.to_string(),
            least_set: report.least_set(),
            most_set: report.most_set(),
            least_colors: report.least_colors(),
        })
    } else {
        output::print(|out| describe(&report, holds, &claim, out))
    };
    if holds {
        printed
    } else {
        Err(Failure::failed(format!("the claim that {claim} is false")))
    }
}

fn check<C: Color>(verifier: Verifier<'_, C>, seconds: u32, common: &Common) -> Result<Report> {
    const STEPS_IN_A_SECOND: u64 = 1_000_000_000;
    let effort = u64::from(seconds.max(1)) * STEPS_IN_A_SECOND;
    let verifier = verifier
        .effort(effort)
        .seed(common.seed)
        .threads(common.threads().try_into().unwrap_or(u32::MAX));
    if verifier.steps() / MOST_OVERRUN > effort {
        return Err(Failure::failed(format!(
            "the family is so large that checking even a few sets takes about {} seconds; raise --effort, or verify a smaller one",
            verifier.steps() / STEPS_IN_A_SECOND
        )));
    }
    if !verifier.is_exhaustive() {
        output::notice(
            "there are too many sets to check them all, so this searches for bad ones; see --effort",
        );
    }
    if verifier.steps() > effort {
        output::notice(format_args!(
            "the family is large, so one round of that takes about {} seconds",
            verifier.steps() / STEPS_IN_A_SECOND
        ));
    }
    verifier
        .run(&mut zeroed(verifier.workspace_words().map_err(refusal)?)?)
        .map_err(refusal)
}

fn words_for(claim: Claim) -> String {
    match claim {
        Claim::Perfect => "every set is hit".to_owned(),
        Claim::Exact => "every set is hit equally often".to_owned(),
        Claim::Epsilon(epsilon) => format!("the table is balanced to epsilon {epsilon}"),
        Claim::Delta(delta) => format!("the table is balanced to delta {delta}"),
        Claim::Covering => "every set takes every tuple of colors".to_owned(),
        Claim::Separating(a, b) => format!("any {a} elements are separated from any {b} others"),
    }
}

fn describe(report: &Report, holds: bool, claim: &str, out: &mut dyn Write) -> io::Result<()> {
    let verdict = match (holds, report.exhaustive) {
        (false, _) => "false",
        (true, true) => "holds",
        (true, false) => "no set against it was found",
    };
    writeln!(out, "claim    {claim}: {verdict}")?;
    if report.exhaustive {
        writeln!(out, "checked  all {} sets", report.sets)?;
    } else {
        writeln!(
            out,
            "checked  {} sets in a search for bad ones; not exhaustive",
            report.sets
        )?;
    }
    let tuple = (report.least_colors()).map(|colors| format!(" with colors {colors:?}"));
    writeln!(
        out,
        "least    {} hits, on {:?}{}",
        report.least,
        report.least_set(),
        tuple.unwrap_or_default()
    )?;
    writeln!(
        out,
        "most     {} hits, on {:?}\n",
        report.most,
        report.most_set()
    )?;

    let tallest = report
        .histogram()
        .map(|bin| bin.sets)
        .max()
        .unwrap_or(0)
        .max(1);
    let label = |Hits { low, high }: Hits| {
        if low == high {
            low.to_string()
        } else {
            format!("{low}-{high}")
        }
    };
    let hits_width = report
        .histogram()
        .map(|bin| label(bin.hits).len())
        .max()
        .unwrap_or(0)
        .max(4);
    let sets_width = tallest.to_string().len().max(4);
    writeln!(out, "{:>hits_width$}  {:>sets_width$}", "hits", "sets")?;
    for bin in report.histogram() {
        let bar = "#".repeat((u128::from(bin.sets) * BAR_WIDTH).div_ceil(tallest.into()) as usize);
        let line = format!(
            "{:>hits_width$}  {:>sets_width$}  {bar}",
            label(bin.hits),
            bin.sets
        );
        writeln!(out, "{}", line.trim_end())?;
    }
    Ok(())
}
