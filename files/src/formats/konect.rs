//! KONECT: `% sym`, `% asym` or `% bip`, perhaps `% EDGES ROWS COLUMNS`, then edges numbered from 1.

use crate::error::Parsed;
use crate::lines::{Line, all_lines, check_count, content_lines, ends_early};
use crate::listing::{Listing, Way};
use crate::names::Numbering;
use crate::options::ReadOptions;

pub fn recognizes(text: &str) -> bool {
    header(text)
        .next()
        .is_some_and(|line| matches!(line.words().next(), Some("sym" | "asym" | "bip")))
}

/// The opening comments, without their mark.
fn header(text: &str) -> impl Iterator<Item = Line<'_>> {
    let lines = all_lines(text).filter(|line| !line.text.is_empty());
    lines.map_while(|line| {
        Some(Line {
            text: line.text.strip_prefix('%')?,
            ..line
        })
    })
}

pub fn read(text: &str, options: &ReadOptions) -> Parsed<Listing> {
    let mut header = header(text);
    let first = header
        .next()
        .or_else(|| all_lines(text).next())
        .ok_or_else(|| ends_early(text, "the header"))?;
    let (way, two_sided) = match first.words().next() {
        Some("sym") => (Way::Both, false),
        Some("asym") => (Way::One, false),
        Some("bip") => (Way::Unstated, true),
        _ => return Err(first.expected("\"% sym\", \"% asym\" or \"% bip\"")),
    };
    let mut listing = Listing::new(options);
    let mut numbering = Numbering::new(text);
    for line in content_lines(text) {
        let mut words = line.words();
        let mut end = |side: &str| {
            let word = words
                .next()
                .filter(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
            let word = word.ok_or_else(|| line.expected("the numbers of two vertices"))?;
            numbering.vertex(
                if two_sided {
                    format!("{side}{word}").into()
                } else {
                    word.into()
                },
                line.number,
            )
        };
        let ends = [end("left")?, end("right")?];
        listing.add(ends, way, words.next(), line.number);
    }
    if let Some((line, [edges, _, _])) = header
        .next()
        .and_then(|line| Some((line, line.numbers("").ok()?)))
    {
        // With repeats, some files count the distinct edges, so only a shortfall is a fault.
        check_count(text, line, edges, listing.edges.len().min(edges), "edges")?;
    }
    listing.names = numbering.finish(&mut listing.notes);
    Ok(listing)
}
