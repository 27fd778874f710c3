//! `evenhue find`.

mod report;

use std::num::NonZeroUsize;
use std::ops::ControlFlow;

use evenhue::Guarantee;
use evenhue_files::{Names, Weighing, quoted};
use evenhue_graph::{FindMethod, FindProgress, Found, Graph, Query};

use self::report::Report;
use crate::failure::{Failure, Result};
use crate::options::Common;
use crate::source::Source;
use crate::subject::{PatternOptions, Subject};
use crate::{output, progress};

const EXAMPLES: &str = "Examples:
  evenhue find data/karate.edges --cycle 12
  evenhue find data/karate.edges --path 6 --from 0 --to 32,33 --top 3
  evenhue find proteins.csv --path 7 --lightest --top 10 --graphviz | dot -Tsvg > paths.svg";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// List the best N copies
    #[arg(long, value_name = "N", default_value = "1")]
    top: NonZeroUsize,

    /// Only paths that start at one of these vertices
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    from: Vec<String>,

    /// Only paths that end at one of these vertices
    #[arg(long, value_name = "V,...", allow_negative_numbers = true)]
    to: Vec<String>,

    /// How to be sure that nothing is missed
    #[arg(long, default_value = "auto")]
    guarantee: Method,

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
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Method {
    /// Exact search and color coding take turns
    Auto,
    /// Exact search alone
    Exact,
    /// Color coding over a proven perfect family
    Proven,
    /// Color coding over a seeded family, with a stated chance of a miss
    Universal,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<()> {
    if arguments.pattern.is_range() {
        return Err(Failure::usage(
            "find takes one size, not a range; run it once for each",
        ));
    }
    if arguments.graphviz && common.json {
        return Err(Failure::usage(
            "--graphviz and --json are two forms of output; choose one",
        ));
    }
    let memory = arguments.source.memory(1);
    let Subject { file, patterns } =
        arguments
            .pattern
            .load(&arguments.source, Weighing::IfAny, memory)?;
    let (from, to) = (
        vertices("--from", &arguments.from, file.names())?,
        vertices("--to", &arguments.to, file.names())?,
    );
    let method = match arguments.guarantee {
        Method::Auto => FindMethod::Auto,
        Method::Exact => FindMethod::Exact,
        Method::Proven => FindMethod::ColorCoding,
        Method::Universal => FindMethod::Universal,
    };
    let mut query = Query::new(&patterns[0])
        .method(method)
        .seed(common.seed)
        .memory_limit(memory.left_after(file.bytes()));
    if let Some(extreme) = arguments.pattern.extreme() {
        query = query.extreme(extreme);
    }
    if !from.is_empty() {
        query = query.from(&from);
    }
    if !to.is_empty() {
        query = query.to(&to);
    }
    let found = search(&query, &file.graph(), arguments)?;

    let report = Report {
        file: &file,
        pattern: &patterns[0],
        found: &found,
    };
    if common.json {
        output::json(&report.json())
    } else if arguments.graphviz {
        output::notice(report.verdict(&arguments.pattern.noun(), arguments.top.get()));
        output::print(|out| report.graphviz(out))
    } else {
        output::print(|out| report.text(&arguments.pattern.noun(), arguments.top.get(), out))
    }
}

fn search(query: &Query, graph: &Graph, arguments: &Arguments) -> Result<Found> {
    let bar = progress::bar();
    let (mut announced, mut failure) = (false, None);
    let found = query.find_observed(graph, arguments.top.get(), |ahead| {
        if ahead.family_size > 0 {
            bar.update(|state| {
                state.set_len(ahead.family_size);
                state.set_pos(ahead.colorings);
            });
        }
        if !announced {
            match bar.suspend(|| announce(ahead, arguments)) {
                Ok(was_long) => announced = was_long,
                Err(refusal) => failure = Some(refusal),
            }
        }
        if failure.is_some() {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    });
    failure.map_or_else(|| Ok(found?), Err)
}

fn announce(ahead: &FindProgress, arguments: &Arguments) -> Result<bool> {
    if arguments.guarantee == Method::Proven && ahead.guarantee == Guarantee::Universal {
        return Err(Failure::failed(
            "no proven family for this pattern is small enough to walk; try --guarantee universal",
        ));
    }
    let Some(nanoseconds) = ahead.nanoseconds_left else {
        return Ok(false);
    };
    let work = format!(
        "unless it ends early, examining {} colorings of {} vertices",
        ahead.family_size, ahead.vertices
    );
    let ways_out = [
        "--from, --to, labels or a smaller pattern narrow the search",
        "--guarantee universal takes fewer colorings than proven",
    ];
    // Under auto, exact search may still end the work at any moment.
    progress::announce(
        &work,
        nanoseconds as f64 / 1e9,
        &ways_out,
        arguments.force || arguments.guarantee == Method::Auto,
    )
}

/// Commas separate names, unless the whole argument is one name.
fn vertices(option: &str, lists: &[String], names: &Names) -> Result<Vec<u32>> {
    if lists.is_empty() {
        return Ok(Vec::new());
    }
    let index = names.index();
    let listed = lists.iter().flat_map(|list| {
        if index.get(list).is_some() {
            vec![&**list]
        } else {
            list.split(',').collect()
        }
    });
    listed
        .map(|name| {
            let unknown = || {
                Failure::usage(format!(
                    "the graph has no vertex {}; give {option} the file's own names",
                    quoted(name)
                ))
            };
            index.get(name).ok_or_else(unknown)
        })
        .collect()
}
