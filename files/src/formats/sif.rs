//! Cytoscape's SIF: a vertex, a kind of interaction, and any number of targets. A vertex may also
//! stand alone. Tabs separate the words if the file has any, and spaces otherwise.

use std::collections::HashSet;

use super::table;
use crate::attribute_table::LABEL;
use crate::decimal::is_number;
use crate::error::{Error, Parsed, quoted};
use crate::hint::{self, Message};
use crate::input::{Fields, Fit, Input, Reader, SAMPLE};
use crate::listing::{Listing, Way};
use crate::message;
use crate::options::Format;
use crate::syntax::lines::{Line, all_lines, content_lines};
use crate::syntax::rows::{Row, Separator};

pub const READER: Reader = Reader {
    format: Format::new("SIF", &["sif"]),
    fit,
    read,
    fields: Fields::Fixed,
};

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

const SIGNS: [&str; 4] = ["1", "-1", "+1", "0"];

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
        .take(SAMPLE)
        .any(|line| line.text.contains('\t'))
}

/// The lines among the first that have more than one word.
fn sample(text: &str) -> Vec<(Line<'_>, Vec<&str>)> {
    let tabs = uses_tabs(text);
    let lines = content_lines(text)
        .take(SAMPLE)
        .map(|line| (line, words(line, tabs).take(100).collect::<Vec<_>>()));
    lines.filter(|(_, words)| words.len() > 1).collect()
}

/// The words at `index` in the rows that have one.
fn column<'a>(rows: &[(Line, Vec<&'a str>)], index: usize) -> HashSet<&'a str> {
    rows.iter()
        .filter_map(|(_, words)| words.get(index).copied())
        .collect()
}

/// Tells SIF from a table with three columns by which of them share names.
fn fit(input: &Input) -> Option<Fit> {
    let is_sif_row =
        |row: &Row| row.width() != 2 && !row.cell(0).is_empty() && !row.cell(2).starts_with('{');
    let is_spaced = matches!(
        input.rows().separator,
        Separator::Space | Separator::Byte(b'\t')
    ) && !input.is_sheet();
    if !is_spaced
        || input.options.header.is_some()
        || !input.sample().unwrap_or_default().iter().all(is_sif_row)
    {
        return None;
    }
    // Most tables of three columns are numbers throughout.
    let has_negative_kind = || {
        input
            .sample()
            .unwrap_or_default()
            .iter()
            .any(|row| row.cell(1) == "-1")
    };
    if content_lines(input.text)
        .take(5)
        .all(|line| line.words().count() > 1 && line.words().take(3).all(is_number))
        && !has_negative_kind()
    {
        return None;
    }
    let rows = sample(input.text);
    if rows.is_empty()
        || rows
            .iter()
            .any(|(_, words)| words.len() == 2 || words[2].starts_with(['{', '#']))
        || table::has_known_headings(input)
    {
        return None;
    }
    let [sources, kinds, targets] = [0, 1, 2].map(|index| column(&rows, index));
    let are_numbers = |words: &HashSet<&str>| {
        2 * words.iter().filter(|word| is_number(word)).count() >= words.len()
    };
    let shared = sources.intersection(&targets).count();
    let possible = Some(Fit::possible(
        "its second column may hold kinds of interactions",
    ));
    let likely = Some(Fit::likely(
        "its first and third columns name vertices, and its second does not",
    ));
    let are_signs = kinds.iter().all(|kind| SIGNS.contains(kind));
    match [&sources, &kinds, &targets].map(are_numbers) {
        // The suffix says SIF, and only the place of a weight speaks against it.
        [_, false, _]
            if input.suffix == "sif"
                && kinds.is_disjoint(&sources)
                && kinds.is_disjoint(&targets)
                && !targets
                    .iter()
                    .any(|target| is_number(target) && target.contains('.')) =>
        {
            likely
        }
        [true, true, true] => possible.filter(|_| are_signs && shared > 0),
        _ if !kinds.is_disjoint(&sources) => None,
        [false, _, true] => None,
        _ if shared == 0 && !kinds.is_disjoint(&targets) => None,
        // A number in the middle is a sign, or a weight that SIF has no place for.
        [false, true, false] => likely.filter(|_| are_signs && shared > 0),
        [true, true, false] => None,
        _ if kinds.iter().all(|kind| USUAL_KINDS.contains(kind)) => likely,
        [_, _, false] if shared > 0 => likely,
        // Small numbers in the third column may be ratings that are also ids by chance.
        [true, _, true]
            if 2 * shared >= sources.len().max(targets.len())
                && (kinds.len() < 3 || targets.iter().any(|target| target.len() > 1)) =>
        {
            likely
        }
        _ => possible,
    }
}

/// Stops at what has the shape of SIF and may be something else.
fn check_doubts(text: &str) -> Parsed<()> {
    let rows = sample(text);
    let [sources, kinds, targets, fourths] = [0, 1, 2, 3].map(|index| column(&rows, index));
    let is_vertex = |word: &&str| sources.contains(word) || targets.contains(word);
    let has_named_vertices = !sources.iter().all(|source| is_number(source));
    let is_even = rows.iter().all(|(_, words)| words.len() == rows[0].1.len());
    for (line, words) in &rows {
        for word in words.iter().skip(3).filter(|word| !is_vertex(word)) {
            let word_is = |what| line.error(format!("{} may be a target or {what}", quoted(word)));
            let way_out = |error: Error, other: Message| {
                let sif = hint::INPUT_FORMAT.with("sif");
                Err(error.and(message!["; pass ", sif, " for a target, or ", other]))
            };
            if kinds.contains(word) && !USUAL_KINDS.contains(word) {
                return way_out(
                    word_is("part of a name with a space"),
                    "put such names in quotes or between tabs".into(),
                );
            } else if is_number(word) && (has_named_vertices || word.contains('.')) {
                return way_out(word_is("a score"), hint::COLUMNS.with("1,3").into());
            } else if is_even && rows.len() > 2 && !fourths.iter().any(is_vertex) {
                return way_out(
                    word_is("a property of the edge"),
                    hint::COLUMNS.with("1,3").into(),
                );
            }
        }
    }
    if let [(line, first), rest @ ..] = &rows[..] {
        let is_alone = |word| !rest.iter().any(|(_, words)| words.contains(word));
        let is_heading = ["interaction", "relation", "type", "predicate", "effect"]
            .iter()
            .any(|heading| first[1].to_lowercase().contains(heading));
        if rest.len() > 2
            && first.iter().all(is_alone)
            && (is_heading || 2 * kinds.len() <= rest.len())
            && !USUAL_KINDS.contains(&first[1])
        {
            return Err(line.error(message![
                "this line may be a header or an edge; pass ",
                hint::HEADER,
                " ",
                hint::COLUMNS.with("1,3"),
                " for a header, or ",
                hint::INPUT_FORMAT.with("sif")
            ]));
        }
    }
    Ok(())
}

fn read(input: &Input) -> Parsed<Listing> {
    let text = input.text;
    if input.is_guessed() {
        check_doubts(text)?;
    }
    let tabs = uses_tabs(text);
    let (mut listing, mut numbering) = (input.listing(), input.numbering());
    let (mut unusual_kind, mut first_kind, mut has_several_kinds) = (None, None, false);
    for line in content_lines(text) {
        let mut words = words(line, tabs).peekable();
        let source = numbering.vertex(words.next().unwrap_or(""), line.number)?;
        let Some(kind) = words.next() else { continue };
        unusual_kind = unusual_kind.or(Some(kind).filter(|kind| !USUAL_KINDS.contains(kind)));
        has_several_kinds |= *first_kind.get_or_insert(kind) != kind;
        if words.peek().is_none() {
            return Err(line.expected("a vertex, an interaction and a target"));
        }
        for word in words {
            let target = numbering.vertex(word, line.number)?;
            let ends = if kind == "<-" {
                [target, source]
            } else {
                [source, target]
            };
            listing.describe_next(&[(LABEL, kind)])?;
            listing.add(
                ends,
                if kind == "<->" {
                    Way::Both
                } else {
                    Way::Unstated
                },
                None,
                line.number,
            )?;
        }
    }
    if let Some(kind) = unusual_kind.filter(|_| input.is_guessed()) {
        listing.notes.push(message![format!("the second column, as in {}, is read as a kind of interaction and not as a vertex; ", quoted(kind)), hint::COLUMNS, " chooses the ends"]);
    }
    if has_several_kinds && !listing.edge_attributes.wants(LABEL) {
        listing
            .notes
            .push("interactions of several kinds are read as one graph");
    }
    if first_kind.is_some_and(|kind| ["->", "-->", "<-"].contains(&kind))
        && input.options.direction.is_none()
    {
        listing.notes.push(message![
            "the arrows are read as undirected edges; ",
            hint::DIRECTED,
            " makes them arcs"
        ]);
    }
    let body = all_lines(text).skip_while(|line| line.text.is_empty() || line.is_comment());
    match body.filter(|line| line.is_comment()).count() {
        0 => {}
        comments => listing.notes.push(format!(
            "lines among the edges that are skipped as comments: {comments}"
        )),
    }
    numbering.finish(&mut listing)?;
    Ok(listing)
}
