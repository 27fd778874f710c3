//! Decides on a format by the evidence for each.
//!
//! A mark decides at once. Otherwise the formats that fit best all read the text, and they must
//! agree on the graph.

use crate::error::{Error, Parsed, quoted};
use crate::foreign;
use crate::formats::{READERS, matrix};
use crate::hint;
use crate::input::{Fields, Fit, Input, Reader, Strength};
use crate::listing::{Listing, Way};
use crate::message;
use crate::options::{Format, ReadOptions};

pub struct Reading {
    pub format: Format,
    /// Why it is that format.
    pub reason: &'static str,
    pub listing: Listing,
}

impl Reading {
    /// Applies the options that mean the same in every format.
    pub fn new(
        reader: &Reader,
        reason: &'static str,
        mut listing: Listing,
        options: &ReadOptions,
    ) -> Parsed<Self> {
        listing.fields = Some(reader.fields);
        if options.two_mode == Some(true) && !listing.is_two_mode {
            if listing.ways.contains(&Way::Both) {
                return Err(Error::new(message![
                    "the file's edges are undirected, so their ends belong to no sides; drop ",
                    hint::TWO_MODE
                ]));
            }
            listing.ways.fill(Way::Unstated);
            listing.split_sides(["left", "right"])?;
        }
        Ok(Self {
            format: reader.format,
            reason,
            listing,
        })
    }
}

pub fn read(input: &Input) -> Parsed<Reading> {
    let reading = match (READERS.iter()).find(|reader| Some(reader.format) == input.options.format)
    {
        Some(reader) => read_as_given(reader, input),
        None => read_by_evidence(input),
    }?;
    refuse_part(input.unused_part()).map(|()| reading)
}

/// Refuses a part that was asked for where there is none to choose.
pub fn refuse_part(part: Option<&str>) -> Parsed<()> {
    part.map_or(Ok(()), |part| {
        Err(Error::new(message![
            format!("the file has no part {}; drop ", quoted(part)),
            hint::PART
        ]))
    })
}

fn read_as_given(reader: &Reader, input: &Input) -> Parsed<Reading> {
    // These formats name a separator, and do not say that each row is an edge.
    let is_matrix =
        || (matrix::READER.fit)(input).is_some_and(|fit| fit.strength > Strength::Possible);
    if matches!(reader.format.name(), "csv" | "tsv" | "xlsx") && is_matrix() {
        return read_as(&matrix::READER, "its cells form a matrix", input);
    }
    read_as(reader, "it was asked for", input)
}

fn read_by_evidence(input: &Input) -> Parsed<Reading> {
    let has_columns = input.options.columns.is_some();
    let mut fits = Vec::new();
    for reader in READERS {
        match (reader.fit)(input) {
            Some(fit) if fit.strength == Strength::Marked => {
                return read_as(reader, fit.reason, input);
            }
            Some(fit) if !has_columns || reader.fields == Fields::Columns => {
                fits.push((reader, fit))
            }
            _ => {}
        }
    }
    if !has_columns {
        foreign::refuse_text(input.text)?;
    }
    // A suffix such as .sif or .lad decides among the formats that fit. Tables go by any name.
    let is_named =
        |reader: &Reader| reader.fields != Fields::Columns && reader.has_suffix(input.suffix);
    if let Some((reader, _)) = fits.iter().find(|(reader, _)| is_named(reader)) {
        return read_as(reader, "it fits that format and has its suffix", input);
    }
    let best = fits.iter().map(|(_, fit)| fit.strength).max();
    fits.retain(|(_, fit)| Some(fit.strength) == best);
    if best == Some(Strength::Possible) {
        // With no evidence for anything else, only the plain list may be the answer.
        fits.sort_by_key(|(reader, _)| reader.fields != Fields::Columns);
    }
    agree(&fits, input)
}

/// The one graph that the `fits`, all equally strong, give.
fn agree(fits: &[(&Reader, Fit)], input: &Input) -> Parsed<Reading> {
    let mut readings = fits
        .iter()
        .map(|(reader, fit)| (read_as(reader, fit.reason, input), fit.strength));
    let (mut first, strength) = readings
        .next()
        .ok_or_else(|| Error::new("the file is in no known format"))?;
    for rival in readings.filter_map(|(reading, _)| reading.ok()) {
        match &mut first {
            Ok(reading) if reading.listing.is_same_graph(&rival.listing)? => {}
            Ok(reading) => return Err(ambiguity(reading, &rival, input)),
            Err(error) if strength == Strength::Possible => {
                let (format, name, reason) = (rival.format, rival.format.name(), rival.reason);
                *error = error.clone().and(message![
                    format!("; or, since {reason}, pass "),
                    hint::INPUT_FORMAT.with(name),
                    format!(" to read it as {format}")
                ]);
            }
            Err(_) => first = Ok(rival),
        }
    }
    first
}

fn ambiguity(first: &Reading, second: &Reading, input: &Input) -> Error {
    let flag = |reading: &Reading| match reading.format.name() {
        "csv" | "tsv" | "xlsx" => "edges",
        name => name,
    };
    let cause = message![
        format!(
            "the file is ambiguous: it is one graph as {} ({}) and another as {} ({}); pass ",
            first.format, first.reason, second.format, second.reason
        ),
        hint::INPUT_FORMAT.with(flag(first)),
        " or ",
        hint::INPUT_FORMAT.with(flag(second))
    ];
    Error::at(input.content().1, cause)
}

fn read_as(reader: &Reader, reason: &'static str, input: &Input) -> Parsed<Reading> {
    let (format, options) = (reader.format, input.options);
    reader.check_options(options)?;
    let listing = (reader.read)(input).map_err(|error| match reader.fields {
        Fields::Columns => error,
        _ if input.is_guessed() => error.and(message![
            format!(" (read as {format}, since {reason}; "),
            hint::INPUT_FORMAT,
            " chooses another)"
        ]),
        _ => error.and(format!(" (read as {format})")),
    })?;
    Reading::new(reader, reason, listing, options)
}
