//! Recognizes a format by content, and hands the text to its reader.

use crate::error::{Error, Parsed};
use crate::formats::{
    alist, dimacs, fascia, gml, graphml, konect, matrix_market, metis, pajek, sif,
};
use crate::lines::content_lines;
use crate::listing::Listing;
use crate::options::{Format, ReadOptions};
use crate::table;

type Recognizer = fn(&str) -> bool;

/// The formats that their first lines give away.
const MARKED: [(Format, Recognizer); 8] = [
    (Format::Graphml, graphml::recognizes),
    (Format::MatrixMarket, matrix_market::recognizes),
    (Format::Konect, konect::recognizes),
    (Format::Pajek, pajek::recognizes),
    (Format::Dimacs, dimacs::recognizes),
    (Format::Gml, gml::recognizes),
    (Format::Fascia, fascia::recognizes),
    (Format::Alist, alist::recognizes),
];

pub fn parse(text: &str, options: &ReadOptions) -> Parsed<(Format, Listing)> {
    let marked = || {
        MARKED
            .iter()
            .find(|(_, recognizes)| recognizes(text))
            .map(|&(format, _)| format)
    };
    if let Some(format) = options.format.or_else(marked) {
        return parse_as(format, text, options);
    }
    refuse_unsupported(text)?;
    if options.columns.is_some() || options.header.is_some() {
        return table::read(text, options);
    }
    if metis::has_header(text) {
        return metis_or_table(text, options);
    }
    if !table::is_evident(text) && sif::recognizes(text)? {
        return parse_as(Format::Sif, text, options);
    }
    table::read(text, options)
}

fn parse_as(format: Format, text: &str, options: &ReadOptions) -> Parsed<(Format, Listing)> {
    let read = match format {
        Format::Edges | Format::Snap | Format::Csv | Format::Tsv => {
            return table::read(text, options);
        }
        Format::Metis => metis::read,
        Format::Fascia => fascia::read,
        Format::MatrixMarket => matrix_market::read,
        Format::Dimacs => dimacs::read,
        Format::Pajek => pajek::read,
        Format::Gml => gml::read,
        Format::Graphml => graphml::read,
        Format::Sif => sif::read,
        Format::Konect => konect::read,
        Format::Alist => alist::read,
    };
    let has_attributes = matches!(format, Format::Gml | Format::Graphml);
    if options.columns.is_some() || (options.weight.is_some() && !has_attributes) {
        return Err(Error::new(format!(
            "{format} has no columns to choose; drop --columns and --weight, or pass --input-format edges"
        )));
    }
    let listing = read(text, options).map_err(|fault| read_as(format, fault))?;
    Ok((format, listing))
}

fn read_as(format: Format, mut fault: Error) -> Error {
    fault.cause += &format!(" (read as {format})");
    fault
}

/// A METIS file is one whose every line agrees with its header. If it does not, the lengths of the
/// lines say whether to speak of a damaged METIS file or of an edge list.
fn metis_or_table(text: &str, options: &ReadOptions) -> Parsed<(Format, Listing)> {
    let widths: Vec<_> = content_lines(text)
        .take(1000)
        .map(|line| {
            line.words()
                .take_while(|word| !word.starts_with('#'))
                .count()
        })
        .collect();
    let regular = widths.iter().filter(|&&width| width == widths[0]).count();
    let first_line = content_lines(text).next().map_or(1, |line| line.number);
    match metis::read(text, options) {
        Ok(listing) if listing.edges.is_empty() && widths.len() == 1 => table::read(text, options),
        Ok(_) if regular == widths.len() => Err(Error::at(
            first_line,
            "the file is valid both as METIS and as an edge list; pass --input-format metis or --input-format edges",
        )),
        Ok(listing) => Ok((Format::Metis, listing)),
        Err(fault) if widths.len() - regular > 1 && 4 * regular < 3 * widths.len() => {
            Err(read_as(Format::Metis, fault))
        }
        Err(_) => table::read(text, options),
    }
}

/// Graph formats that could otherwise pass for a table.
fn refuse_unsupported(text: &str) -> Parsed<()> {
    let Some(line) = content_lines(text).next() else {
        return Ok(());
    };
    let is_json = ["{\"", "[{", "[[", "[\"", "{ \""]
        .iter()
        .any(|start| line.text.starts_with(start))
        || ["{", "["].contains(&line.text);
    let is_dot = matches!(
        line.text.split([' ', '{']).next(),
        Some("graph" | "digraph" | "strict")
    ) && line.text.contains('{');
    let format = if is_json {
        "JSON"
    } else if is_dot {
        "Graphviz"
    } else if line.text.starts_with("version https://git-lfs") {
        return Err(
            line.fault("this is a Git LFS pointer; fetch the file itself with git lfs pull")
        );
    } else {
        return Ok(());
    };
    Err(line.fault(format!(
        "this looks like {format}, which cannot be read; export an edge list, GML or GraphML"
    )))
}
