//! Pajek: `*Vertices N` with their names, then sections of edges, arcs, lists or a matrix.

use std::borrow::Cow;

use crate::decimal::{Decimal, is_number};
use crate::error::Parsed;
use crate::limits::declared_vertices;
use crate::lines::{Line, content_lines, ends_early};
use crate::listing::{Listing, Way};
use crate::options::ReadOptions;

pub fn recognizes(text: &str) -> bool {
    content_lines(text)
        .next()
        .and_then(keyword)
        .is_some_and(|word| word == "vertices" || word == "network")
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

pub fn read(text: &str, options: &ReadOptions) -> Parsed<Listing> {
    let mut lines =
        content_lines(text).skip_while(|&line| keyword(line).is_some_and(|word| word == "network"));
    let header = lines.next().ok_or_else(|| ends_early(text, "*Vertices"))?;
    let count = header.words().nth(1).and_then(|word| word.parse().ok());
    let count = count.filter(|_| keyword(header).is_some_and(|word| word == "vertices"));
    let count = count.ok_or_else(|| header.expected("*Vertices and their number"))?;
    let vertices = declared_vertices(count, text, header.number)?;
    // A two-mode network says how many of its vertices are rows.
    let rows = header
        .words()
        .nth(2)
        .and_then(|word| word.parse::<usize>().ok())
        .filter(|rows| (1..vertices).contains(rows));
    let (first_column, columns) = rows.map_or((0, vertices), |rows| (rows, vertices - rows));
    let entries = rows.unwrap_or(vertices) as u64 * columns as u64;
    let is_unfinished = |section| matches!(section, Section::Matrix(read) if read < entries);

    let mut listing = Listing::new(options);
    let mut titles: Vec<Option<Cow<str>>> = Vec::new();
    let mut section = Section::Vertices;
    for line in lines {
        if let Some(word) = keyword(line) {
            if is_unfinished(section) {
                return Err(line.expected("the rest of the matrix"));
            }
            section = match word.as_str() {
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
        let mut words = line.words();
        match &mut section {
            Section::Vertices => {
                let vertex = line.vertex(words.next(), vertices)? as usize;
                titles.resize(titles.len().max(vertex + 1), None);
                titles[vertex] = title(line)?.map(Cow::from);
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
                    words.next().filter(|word| is_number(word)).or(Some("1")),
                    line.number,
                );
            }
            Section::Lists(way) => {
                let from = line.vertex(words.next(), vertices)?;
                for word in words {
                    listing.add(
                        [from, line.vertex(Some(word), vertices)?],
                        *way,
                        Some("1"),
                        line.number,
                    );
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
                        listing.add(ends.map(|end| end as u32), way, Some(word), line.number);
                    }
                    *read += 1;
                }
            }
        }
    }
    if section == Section::Vertices || is_unfinished(section) {
        return Err(ends_early(text, "its edges are listed"));
    }
    listing.names = (1..=vertices).collect();
    listing.names.prefer(&titles, &mut listing.notes);
    Ok(listing)
}

/// The name that follows a vertex's number.
fn title(line: Line<'_>) -> Parsed<Option<&str>> {
    let rest = line
        .text
        .split_once(char::is_whitespace)
        .map_or("", |(_, rest)| rest.trim_start());
    match rest.strip_prefix('"').map(|quoted| quoted.split_once('"')) {
        Some(Some((title, _))) => Ok(Some(title)),
        Some(None) => Err(line.fault("a quote is never closed")),
        None => Ok(rest.split_whitespace().next()),
    }
}
