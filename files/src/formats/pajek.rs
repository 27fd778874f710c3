//! Pajek: `*Vertices N` with their names, then sections of edges, arcs, lists or a matrix.

use std::collections::BTreeSet;

use crate::decimal::Decimal;
use crate::error::{Parsed, quoted};
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, Way};
use crate::names::Names;
use crate::nodes::set_title;
use crate::options::Format;
use crate::syntax::lines::{Line, content_lines, ends_early};
use crate::weights::is_absent;

pub const READER: Reader = Reader {
    format: Format::new("Pajek", &["pajek"]),
    fit: |input| recognizes(input.text).then(|| Fit::marked("it opens with *Vertices or *Network")),
    read,
    fields: Fields::Fixed,
};

/// Sections that may stand above the vertices.
const PREAMBLE: [&str; 2] = ["network", "description"];

fn recognizes(text: &str) -> bool {
    content_lines(text)
        .next()
        .and_then(keyword)
        .is_some_and(|word| word == "vertices" || PREAMBLE.contains(&&*word))
}

fn keyword(line: Line) -> Option<String> {
    Some(
        line.text
            .strip_prefix('*')?
            .split_whitespace()
            .next()
            .unwrap_or("")
            .to_ascii_lowercase(),
    )
}

#[derive(Clone, Copy, PartialEq)]
enum Section {
    Vertices,
    Pairs(Way),
    Lists(Way),
    /// With the number of entries read so far.
    Matrix(u64),
}

fn read(input: &Input) -> Parsed<Listing> {
    let text = input.text;
    let mut lines = content_lines(text)
        .skip_while(|&line| keyword(line).is_none_or(|word| PREAMBLE.contains(&&*word)));
    let header = lines.next().ok_or_else(|| ends_early(text, "*Vertices"))?;
    let count = header.words().nth(1).and_then(|word| word.parse().ok());
    let count = count.filter(|_| keyword(header).is_some_and(|word| word == "vertices"));
    let count = count.ok_or_else(|| header.expected("*Vertices and their number"))?;
    let vertices = input.declared_vertices(count, header.number)?;
    // A two-mode network says how many of its vertices are rows.
    let rows = header
        .words()
        .nth(2)
        .and_then(|word| word.parse::<usize>().ok())
        .filter(|rows| (1..vertices).contains(rows));
    let (first_column, columns) = rows.map_or((0, vertices), |rows| (rows, vertices - rows));
    let entries = rows.unwrap_or(vertices) as u64 * columns as u64;
    let is_unfinished = |section| matches!(section, Section::Matrix(read) if read < entries);

    let mut listing = input.listing();
    let mut titles: Vec<Option<String>> = Vec::new();
    let (mut section, mut relations) = (Section::Vertices, BTreeSet::new());
    for line in lines {
        if let Some(word) = keyword(line) {
            if is_unfinished(section) {
                return Err(line.expected("the rest of the matrix"));
            }
            relations.extend(line.words().nth(1).and_then(relation));
            section = match word.as_str() {
                "description" => section,
                "edges" => Section::Pairs(Way::Both),
                "arcs" => Section::Pairs(Way::One),
                "edgeslist" => Section::Lists(Way::Both),
                "arcslist" => Section::Lists(Way::One),
                "matrix" => Section::Matrix(0),
                "network" | "partition" | "vector" | "permutation" | "cluster" | "hierarchy" => {
                    listing.notes.push(format!(
                        "only the project's first network is read, up to line {}",
                        line.number
                    ));
                    break;
                }
                _ => return Err(line.expected("*Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix")),
            };
            continue;
        }
        let mut words = line.words().peekable();
        if section != Section::Vertices {
            relations.extend(words.next_if(|word| word.ends_with(':')).and_then(relation));
        }
        match &mut section {
            Section::Vertices => {
                let vertex = line.vertex(words.next(), vertices)? as usize;
                match (title(line)?, titles.get(vertex).unwrap_or(&None)) {
                    (Some(new), Some(old)) if new.replace("&#34;", "\"") != *old => {
                        let (number, old, new) = (vertex + 1, quoted(old), quoted(new));
                        return Err(line.error(format!("vertex {number} is named twice, {old} and {new}; correct the number, or remove a line")));
                    }
                    (Some(new), _) => {
                        set_title(&mut titles, vertex as u32, &new.replace("&#34;", "\""))?
                    }
                    (None, _) => {}
                }
            }
            Section::Pairs(way) => {
                let ends = [
                    line.vertex(words.next(), vertices)?,
                    line.vertex(words.next(), vertices)?,
                ];
                // Pajek's weight is 1 unless a number follows; anything else there styles the line.
                listing.add(
                    ends,
                    *way,
                    words.next().filter(|word| is_weight(word)).or(Some("1")),
                    line.number,
                )?;
            }
            Section::Lists(way) => {
                let from = line.vertex(words.next(), vertices)?;
                for word in words {
                    listing.add(
                        [from, line.vertex(Some(word), vertices)?],
                        *way,
                        Some("1"),
                        line.number,
                    )?;
                }
            }
            Section::Matrix(read) => {
                for word in words {
                    let value = Decimal::parse(word).filter(|_| *read < entries);
                    if value
                        .ok_or_else(|| line.expected(&format!("a matrix of {entries} numbers")))?
                        .digits
                        != 0
                    {
                        let ends = [
                            *read / columns as u64,
                            first_column as u64 + *read % columns as u64,
                        ];
                        let way = if rows.is_some() { Way::Both } else { Way::One };
                        listing.add(ends.map(|end| end as u32), way, Some(word), line.number)?;
                    }
                    *read += 1;
                }
            }
        }
    }
    if section == Section::Vertices || is_unfinished(section) {
        return Err(ends_early(text, "its edges are listed"));
    }
    if relations.len() > 1 {
        listing.notes.push(format!(
            "the network has {} relations, and the edges of all are read as one graph",
            relations.len()
        ));
    }
    (listing.is_two_mode, listing.first_mode) = (rows.is_some(), rows);
    listing.names = Names::numbered(1..=vertices)?;
    listing.names.prefer(&titles, &mut listing.notes)?;
    Ok(listing)
}

/// The options that style a line are words, and its times are in brackets.
fn is_weight(word: &str) -> bool {
    is_absent(word)
        || word.starts_with("np.")
        || !word.starts_with(|first: char| first.is_alphabetic() || "[\"".contains(first))
}

/// The number of a relation, which is `:2` after a keyword and `2:` before an edge.
fn relation(word: &str) -> Option<u32> {
    word.strip_prefix(':')
        .or(word.strip_suffix(':'))?
        .parse()
        .ok()
}

/// The name that follows a vertex's number.
fn title(line: Line<'_>) -> Parsed<Option<&str>> {
    let rest = line
        .text
        .split_once(char::is_whitespace)
        .map_or("", |(_, rest)| rest.trim_start());
    match rest.strip_prefix('"').map(|quoted| quoted.split_once('"')) {
        Some(Some((title, _))) => Ok(Some(title)),
        Some(None) => Err(line.error("a quote is never closed")),
        None => Ok(rest.split_whitespace().next()),
    }
}
