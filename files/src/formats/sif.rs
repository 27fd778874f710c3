//! Cytoscape's SIF: a vertex, a kind of interaction, and any number of targets. A vertex may also
//! stand alone. Tabs separate the words if the file has any, and spaces otherwise.

use std::collections::HashSet;

use crate::decimal::is_number;
use crate::error::{Error, Parsed, quoted};
use crate::lines::{Line, all_lines, content_lines};
use crate::listing::{Listing, Way};
use crate::names::Numbering;
use crate::options::ReadOptions;

const USUAL_KINDS: [&str; 11] = [
    "pp",
    "pd",
    "pr",
    "rc",
    "cr",
    "gl",
    "pm",
    "mp",
    "interacts",
    "interacts with",
    "interacts-with",
];

fn words(line: Line<'_>, tabs: bool) -> impl Iterator<Item = &str> {
    let separates = move |character| character == '\t' || (character == ' ' && !tabs);
    line.text
        .split(separates)
        .map(str::trim)
        .filter(|word| !word.is_empty())
        .map(unquoted)
}

fn unquoted(word: &str) -> &str {
    word.strip_prefix('"')
        .and_then(|word| word.strip_suffix('"'))
        .unwrap_or(word)
}

fn uses_tabs(text: &str) -> bool {
    content_lines(text)
        .take(1000)
        .any(|line| line.text.contains('\t'))
}

/// Tells SIF from a table with three columns by which of them share names.
pub fn recognizes(text: &str) -> Parsed<bool> {
    let tabs = uses_tabs(text);
    let rows: Vec<(Line, Vec<&str>)> = content_lines(text)
        .take(1000)
        .map(|line| (line, words(line, tabs).take(100).collect::<Vec<_>>()))
        .filter(|(_, words)| words.len() > 1)
        .collect();
    if rows.is_empty()
        || rows.iter().any(|(_, words)| {
            words.len() == 2 || is_number(words[1]) || words[2].starts_with(['{', '#'])
        })
    {
        return Ok(false);
    }
    let column = |index: usize| {
        rows.iter()
            .map(|(_, words)| words[index])
            .collect::<HashSet<_>>()
    };
    let (sources, kinds, targets) = (column(0), column(1), column(2));
    let are_numbers = |index: usize| {
        rows.iter()
            .filter(|(_, words)| is_number(words[index]))
            .count()
            * 2
            >= rows.len()
    };
    if !kinds.is_disjoint(&sources) || (are_numbers(2) && !are_numbers(0)) {
        return Ok(false);
    }
    if kinds.iter().all(|kind| USUAL_KINDS.contains(kind))
        || (!are_numbers(2) && !sources.is_disjoint(&targets))
    {
        return Ok(true);
    }
    let (line, words) = &rows[0];
    Err(Error::at(
        line.number,
        format!(
            "{} may be a vertex or a kind of interaction; pass --input-format sif, or --columns 1,2",
            quoted(words[1])
        ),
    ))
}

pub fn read(text: &str, options: &ReadOptions) -> Parsed<Listing> {
    let tabs = uses_tabs(text);
    let mut listing = Listing::new(options);
    let mut numbering = Numbering::new(text);
    let mut unusual_kind = None;
    for line in content_lines(text) {
        let mut words = words(line, tabs).peekable();
        let source = numbering.vertex(words.next().unwrap_or("").into(), line.number)?;
        let kind = words.next();
        unusual_kind = unusual_kind.or(kind.filter(|kind| !USUAL_KINDS.contains(kind)));
        if kind.is_some() && words.peek().is_none() {
            return Err(line.expected("a vertex, an interaction and a target"));
        }
        for word in words {
            let target = numbering.vertex(word.into(), line.number)?;
            listing.add([source, target], Way::Unstated, None, line.number);
        }
    }
    if let Some(kind) = unusual_kind.filter(|_| options.format.is_none()) {
        listing.notes.push(format!(
            "the second column, as in {}, is read as a kind of interaction and not as a vertex; --columns chooses the ends",
            quoted(kind)
        ));
    }
    let body = all_lines(text).skip_while(|line| line.text.is_empty() || line.is_comment());
    match body.filter(|line| line.is_comment()).count() {
        0 => {}
        comments => listing.note_comments(comments),
    }
    listing.names = numbering.finish(&mut listing.notes);
    Ok(listing)
}
