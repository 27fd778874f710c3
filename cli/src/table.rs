//! `evenhue table`: the sizes of proven families over ranges of n and k, beside the known bounds.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use evenhue::{Error, Family};
use serde::Serialize;

use crate::failure::{Failure, Result};
use crate::family::request::{Balance, Claim};
use crate::options::{Common, Form, FormatOption};
use crate::output;

/// A few minutes of planning at the worst.
const MOST_CELLS: u64 = 100_000;
/// The values of n that the text sets side by side.
const MOST_COLUMNS: usize = 12;

#[derive(clap::Args)]
#[command(
    after_help = "The families are perfect unless another kind is asked for.
Each size stands above the union bound, the size at which random colorings are
shown to have a chance, and above a lower bound for every family. \"none\" means
that no proven family has at most 2^40 members (to cover or separate, below 2^64),
or that the union bound is silent.

Examples:
  evenhue table
  evenhue table -n 100,1000,10000 -k 3..8 --epsilon 0.25
  evenhue table -n 6..500 -k 6 --format tsv
  evenhue table -k 2..6 --covering --colors 3"
)]
pub struct Options {
    /// The numbers of elements, such as 8..12,100; a range includes its ends
    #[arg(short, value_name = "LIST", value_delimiter = ',', value_parser = range)]
    #[arg(default_value = "10,100,1000,10000,1000000")]
    n: Vec<RangeInclusive<u32>>,

    /// The sizes of the sets to hit [default: 3..8]
    #[arg(short, value_name = "LIST", value_delimiter = ',', value_parser = range)]
    k: Vec<RangeInclusive<u32>>,

    /// The number of colors; fewer than K ask for a splitter [default: K, or 2 with --covering]
    #[arg(long, value_name = "L")]
    colors: Option<u32>,

    #[command(flatten)]
    balance: Balance,

    #[command(flatten)]
    format: FormatOption,
}

#[derive(Serialize)]
struct Table {
    cells: Vec<Cell>,
}

/// Sizes are text, as in `plan`, since they may pass what a JSON number holds.
#[derive(Serialize)]
struct Cell {
    n: u32,
    k: u32,
    colors: u32,
    size: Option<String>,
    union_bound: Option<String>,
    lower_bound: String,
    descriptor: Option<String>,
}

impl Cell {
    fn sizes(&self) -> [Option<&str>; 3] {
        [
            self.size.as_deref(),
            self.union_bound.as_deref(),
            Some(&self.lower_bound),
        ]
    }
}

pub fn run(options: &Options, common: &Common) -> Result<()> {
    let form = options.format.form(common)?;
    let sizes = options.set_sizes()?;
    let count = length(&options.n).saturating_mul(length(&sizes));
    if count > MOST_CELLS {
        return Err(Failure::usage(format!(
            "the table would have {count} cells, and the most is {MOST_CELLS}; shorten -n or -k"
        )));
    }
    let (ns, ks) = (values(&options.n), values(&sizes));
    let pairs = ks.iter().flat_map(|&k| ns.iter().map(move |&n| (n, k)));
    let cells = pairs.filter(|(n, k)| n >= k).map(|(n, k)| {
        let refusal = |error| Failure::usage(format!("at n = {n} and k = {k}: {error}"));
        options.cell(n, k).map_err(refusal)
    });
    let cells = cells.collect::<Result<Vec<Cell>>>()?;
    if cells.is_empty() {
        return Err(Failure::usage(format!(
            "every n is below k = {}, so there is no set to hit; raise -n or lower -k",
            ks[0]
        )));
    }
    match form {
        Form::Json => output::json(&Table { cells }),
        Form::Tsv => output::print(|out| write_tsv(out, &cells)),
        Form::Text => output::print(|out| {
            ns.chunks(MOST_COLUMNS)
                .enumerate()
                .try_for_each(|(index, ns)| {
                    write!(out, "{}", if index == 0 { "" } else { "\n" })?;
                    write_aligned(out, &grid(ns, &ks, &cells))
                })
        }),
    }
}

impl Options {
    fn set_sizes(&self) -> Result<Vec<RangeInclusive<u32>>> {
        for &end in self.k.iter().flat_map(|range| [range.start(), range.end()]) {
            self.balance.set_size(Some(end))?;
        }
        Ok(match self.balance.set_size(None)? {
            Some(k) => vec![k..=k],
            None if self.k.is_empty() => vec![3..=8],
            None => self.k.clone(),
        })
    }

    fn cell(&self, n: u32, k: u32) -> std::result::Result<Cell, Error> {
        let claim = self.balance.claim().unwrap_or(Claim::Perfect);
        let colors = self.colors.unwrap_or(claim.colors(k));
        let request = claim.request(n, k).colors(colors);
        let family = match Family::plan(&request) {
            Err(Error::NothingWalkable { .. } | Error::TooManyMembers { .. }) => None,
            planned => Some(planned?),
        };
        let size = family.as_ref().map(Family::size).transpose()?;
        Ok(Cell {
            n,
            k,
            colors,
            size: size.map(|size| size.to_string()),
            union_bound: request.union_bound()?.map(|size| size.to_string()),
            lower_bound: request.lower_bound()?.to_string(),
            descriptor: family.map(|family| family.to_string()),
        })
    }
}

fn range(text: &str) -> std::result::Result<RangeInclusive<u32>, String> {
    let ends = ["..=", "..", "-"]
        .into_iter()
        .find_map(|mark| text.split_once(mark));
    let (first, last) = ends.unwrap_or((text, text));
    match (first.trim().parse::<u32>(), last.trim().parse::<u32>()) {
        (Ok(first @ 1..), Ok(last)) if first <= last => Ok(first..=last),
        (Ok(first), Ok(last @ 1..)) if first > last => {
            Err(format!("the range runs backward; write {last}..{first}"))
        }
        _ => Err(format!(
            "give whole numbers from 1 to {}, or ranges such as 3..6",
            u32::MAX
        )),
    }
}

fn length(ranges: &[RangeInclusive<u32>]) -> u64 {
    let lengths = ranges
        .iter()
        .map(|range| u64::from(range.end() - range.start()) + 1);
    lengths.sum()
}

/// Each value once, in ascending order.
fn values(ranges: &[RangeInclusive<u32>]) -> Vec<u32> {
    let mut values: Vec<u32> = ranges.iter().cloned().flatten().collect();
    values.sort_unstable();
    values.dedup();
    values
}

fn write_tsv(out: &mut dyn Write, cells: &[Cell]) -> io::Result<()> {
    let headings = [
        "n",
        "k",
        "colors",
        "size",
        "union_bound",
        "lower_bound",
        "descriptor",
    ];
    output::tsv_row(out, headings)?;
    cells.iter().try_for_each(|cell| {
        let shape = [cell.n, cell.k, cell.colors].map(|number| number.to_string());
        let rest = cell.sizes().into_iter().chain([cell.descriptor.as_deref()]);
        let rest = rest.map(Option::unwrap_or_default);
        output::tsv_row(out, shape.iter().map(String::as_str).chain(rest))
    })
}

/// A heading, and three rows for each k. `cells` ascend by k and then by n.
fn grid(ns: &[u32], ks: &[u32], cells: &[Cell]) -> Vec<Vec<String>> {
    let heading = ns.iter().map(|n| grouped(&n.to_string()));
    let mut rows = vec![std::iter::once("n".to_owned()).chain(heading).collect()];
    for &k in ks {
        let labels = [&format!("k = {k}"), "  union bound", "  lower bound"];
        for (index, label) in labels.into_iter().enumerate() {
            let text = |&n: &u32| match cells.binary_search_by_key(&(k, n), |cell| (cell.k, cell.n))
            {
                Ok(at) => cells[at].sizes()[index].map_or("none".to_owned(), grouped),
                Err(_) => String::new(),
            };
            rows.push(
                std::iter::once(label.to_owned())
                    .chain(ns.iter().map(text))
                    .collect(),
            );
        }
    }
    rows
}

fn write_aligned(out: &mut dyn Write, rows: &[Vec<String>]) -> io::Result<()> {
    let width = |column: usize| rows.iter().map(|row| row[column].len()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
    rows.iter().try_for_each(|row| {
        let mut line = format!("{:1$}", row[0], widths[0]);
        for (text, width) in row.iter().zip(&widths).skip(1) {
            line += &format!("  {text:>width$}");
        }
        writeln!(out, "{}", line.trim_end())
    })
}

fn grouped(digits: &str) -> String {
    let groups = digits
        .as_bytes()
        .rchunks(3)
        .rev()
        .map(String::from_utf8_lossy);
    groups.collect::<Vec<_>>().join(",")
}
