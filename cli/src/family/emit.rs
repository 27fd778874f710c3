//! `evenhue emit`: write members, one after another.

use std::io::{self, Write};

use evenhue::parts::Count;
use evenhue::rand_core::SeedableRng;
use evenhue::{Error, Family, SpreadOrder, Wide};
use rand_philox::Philox;

use super::request::{FamilyOptions, refusal};
use crate::failure::{Failure, Result};
use crate::options::Common;
use crate::output;

/// Longer members are written in pieces, so n may exceed memory.
const PIECE: u32 = 1 << 22;
/// No disk holds the whole of a larger family.
const MOST_MEMBERS: u64 = 1 << 40;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  evenhue emit -n 30 -k 4 --perfect
  evenhue emit -n 1000 -k 5 --epsilon 0.25 --members 100..200 --format raw > colors.bin
  evenhue emit -n 30 -k 4 --perfect --format c --name mesh > mesh.h
  evenhue emit -n 1000 -k 8 --epsilon 0.5 --construction ag09 --sample 3")]
pub struct Options {
    /// Only the members from A up to, but not including, B; either may be left out
    #[arg(long, value_name = "A..B", value_parser = parse_range, conflicts_with = "sample")]
    members: Option<Box<Range>>,

    /// N members drawn at random, with replacement
    #[arg(long, value_name = "N")]
    sample: Option<u64>,

    /// The order of the members; with `spread`, --members counts places in that order
    #[arg(long, value_enum, default_value_t = Order::Index, conflicts_with = "sample")]
    order: Order,

    /// With --format c, what the names start with [default: evenhue]
    #[arg(long, value_name = "PREFIX")]
    name: Option<String>,

    /// How to write the colors
    #[arg(long, value_enum, default_value_t = Format::Text, conflicts_with = "json")]
    format: Format,

    #[command(flatten)]
    options: FamilyOptions,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// A line for each member, with spaces between the colors
    Text,
    /// A byte for each element
    Raw,
    /// A line for each member, with tabs between the colors
    Tsv,
    /// One C99 header that computes the whole family, and needs no library
    C,
    #[value(skip)]
    Json,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Order {
    /// By index, which is quickest to make
    Index,
    /// Unlike members one after another, for a search that stops at its first hit
    Spread,
}

#[derive(Clone)]
struct Range {
    start: Option<Wide>,
    end: Option<Wide>,
}

fn parse_range(text: &str) -> std::result::Result<Box<Range>, String> {
    let (start, end) = text.split_once("..").ok_or("expected A..B")?;
    let bound = |text: &str| {
        (!text.is_empty())
            .then(|| text.parse())
            .transpose()
            .map_err(|error: Error| error.to_string())
    };
    if end.starts_with('=') {
        return Err("expected A..B, which leaves B out".into());
    }
    Ok(Box::new(Range {
        start: bound(start)?,
        end: bound(end)?,
    }))
}

pub fn run(
    Options {
        members,
        sample,
        order,
        name,
        format,
        options,
    }: Options,
    common: &Common,
) -> Result<()> {
    let mut storage = Vec::new();
    let family = options.family(common.seed, &mut storage)?;
    if format == Format::C {
        if members.is_some() || sample.is_some() || order != Order::Index {
            return Err(Failure::usage(
                "--format c writes the whole family as a formula; drop --members, --sample and --order",
            ));
        }
        let source = family
            .c_source(name.as_deref().unwrap_or("evenhue"))
            .map_err(refusal)?;
        output::print(|out| write!(out, "{source}"))?;
        let bytes = source.table_bytes();
        output::notice(format_args!("the header's tables take {bytes} bytes"));
        return Ok(());
    }
    if name.is_some() {
        return Err(Failure::usage("--name needs --format c"));
    }
    let colors = family.shape().colors();
    if format == Format::Raw && colors > 256 {
        return Err(Failure::usage(format!(
            "{colors} colors do not fit a byte; use --format text"
        )));
    }
    let format = if common.json { Format::Json } else { format };
    if let Some(count) = sample {
        let mut random = Philox::seed_from_u64(common.seed);
        return output::print(|out| {
            write_members(
                &family,
                format,
                (0..count).map(|_| family.wide_sample(&mut random)),
                out,
            )
        });
    }
    let (start, end) = checked_range(&family, members.as_deref())?;
    let indices = std::iter::successors(Some(start), |index| index.checked_add(1.into()));
    let spread = match order {
        Order::Index => None,
        Order::Spread => Some(SpreadOrder::new(family.size().map_err(|_| {
            Failure::usage(
                "the spread order needs a family of fewer than 2^64 members; use --sample N",
            )
        })?)),
    };
    let member_at =
        |place: Wide| spread.map_or(place, |order| order.member(place.low_u64()).into());
    output::print(|out| {
        write_members(
            &family,
            format,
            indices.take_while(|index| *index < end).map(member_at),
            out,
        )
    })
}

fn checked_range(family: &Family<'_>, range: Option<&Range>) -> Result<(Wide, Wide)> {
    let size = family.wide_size();
    let Some(range) = range else {
        if family.size().map_err(refusal)? > MOST_MEMBERS {
            return Err(Failure::failed(format!(
                "the family has {size} members, too many to write; use --members A..B or --sample N, or name no construction and get a small family"
            )));
        }
        return Ok((Wide::ZERO, size));
    };
    let (start, end) = (range.start.unwrap_or(Wide::ZERO), range.end.unwrap_or(size));
    if end.max(start) > size {
        return Err(Failure::usage(format!(
            "--members reaches {}, past the end of a family of {size}",
            end.max(start)
        )));
    }
    if start > end {
        return Err(Failure::usage(format!(
            "--members starts at {start}, after its end at {end}"
        )));
    }
    Ok((start, end))
}

fn write_members(
    family: &Family<'_>,
    format: Format,
    indices: impl Iterator<Item = Wide>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let n = family.shape().n();
    let (mut colors, mut bytes) = (vec![0u32; n.min(PIECE) as usize], Vec::new());
    let mut following: Option<u64> = None;
    if format == Format::Json {
        write!(out, r#"{{"descriptor":"{family}","members":["#)?;
    }
    for (written, index) in indices.enumerate() {
        if format == Format::Json {
            write!(
                out,
                r#"{}{{"member":"{index}","colors":["#,
                if written == 0 { "" } else { "," }
            )?;
        }
        for first in (0..n).step_by(PIECE as usize) {
            let piece = &mut colors[..(n - first).min(PIECE) as usize];
            let filled = match index.to_u64() {
                Some(member) if n <= PIECE && following == Some(member) => {
                    family.advance(member, first, piece)
                }
                _ => family.wide_fill(&index, first, piece),
            };
            filled.map_err(io::Error::other)?;
            encode(piece, format, &mut bytes);
            // Every color but a member's first has a separator before it.
            out.write_all(&bytes[usize::from(first == 0 && format != Format::Raw)..])?;
        }
        following = index.to_u64().and_then(|member| member.checked_add(1));
        out.write_all(match format {
            Format::Json => b"]}",
            Format::Raw => b"",
            _ => b"\n",
        })?;
    }
    if format == Format::Json {
        writeln!(out, "]}}")
    } else {
        Ok(())
    }
}

fn encode(colors: &[u32], format: Format, bytes: &mut Vec<u8>) {
    bytes.clear();
    if format == Format::Raw {
        return bytes.extend(colors.iter().map(|&color| color as u8));
    }
    let separator = match format {
        Format::Json => b',',
        Format::Tsv => b'\t',
        _ => b' ',
    };
    for &color in colors {
        if color < 10 {
            bytes.extend([separator, b'0' + color as u8]);
        } else {
            bytes.push(separator);
            bytes.extend(color.to_string().bytes());
        }
    }
}
