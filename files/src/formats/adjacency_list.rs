//! Adjacency lists: a vertex and then its neighbors on each line.
//!
//! What shows one is that no vertex has two lines, and that the neighbors have lines of their own.

use std::collections::HashSet;

use foldhash::fast::RandomState;

use super::{fascia, lad, metis, table};
use crate::decimal::is_number;
use crate::error::{Error, Parsed, quoted};
use crate::hint;
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, Way};
use crate::message;
use crate::options::{Format, Weighing};
use crate::room;
use crate::syntax::lines::{all_lines, content_lines};
use crate::syntax::rows::Row;

pub const READER: Reader = Reader {
    format: Format::new("adjacency list", &["adjacency-list", "adjlist"]),
    fit,
    read,
    fields: Fields::Fixed,
};

/// Takes the number of a line, its vertex and the neighbors, and says whether to go on.
type Visit<'a> = &'a mut dyn FnMut(usize, &str, &[&str]) -> Parsed<bool>;

#[derive(Clone, Copy, PartialEq)]
enum Syntax {
    /// Each name is a cell.
    Cells,
    /// All the neighbors share the second cell: `a<tab>b,c`.
    Packed,
    /// `a: b c`, `a: [b, c]` or `a -> b, c`.
    Headed,
}

impl Syntax {
    fn of(input: &Input) -> Self {
        let mut lines = content_lines(input.text).take(100).peekable();
        let sample = input.sample().unwrap_or_default();
        if lines.peek().is_some() && lines.all(|line| split_head(line.text).is_some()) {
            Self::Headed
        } else if input.rows().is_delimited()
            && sample.iter().all(|row| row.width() <= 2)
            && sample
                .iter()
                .any(|row| names_in(row.cell(1)).nth(1).is_some())
        {
            Self::Packed
        } else {
            Self::Cells
        }
    }

    /// Says whether `visit` took every list.
    fn for_each(self, input: &Input, visit: Visit) -> Parsed<bool> {
        if self == Self::Headed {
            for line in content_lines(input.text) {
                let (head, rest) = split_head(line.text)
                    .ok_or_else(|| line.expected("a vertex, a colon and its neighbors"))?;
                if !visit(line.number, head, &names_in(rest).collect::<Vec<_>>())? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        let (mut rows, mut row) = (input.rows(), Row::default());
        if input.options.header == Some(true) {
            rows.read(&mut row)?;
        }
        while rows.read(&mut row)? {
            let neighbors: Vec<_> = match self {
                Self::Packed => row.filled().skip(1).flat_map(names_in).collect(),
                _ => row.filled().skip(1).collect(),
            };
            if !visit(row.line, row.cell(0), &neighbors)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn split_head(line: &str) -> Option<(&str, &str)> {
    let (head, rest) = line.split_once(" ->").or_else(|| line.split_once(':'))?;
    let is_set_off = rest.is_empty()
        || rest.starts_with([' ', '\t', '['])
        || head.bytes().all(|byte| byte.is_ascii_digit());
    (is_set_off && !rest.contains(':') && !rest.contains("->") && !head.contains([',', '\t', '{']))
        .then(|| (unquoted(head), rest))
}

fn names_in(list: &str) -> impl Iterator<Item = &str> {
    let list = list
        .trim()
        .trim_start_matches(['[', '{'])
        .trim_end_matches([']', '}', ',', ';']);
    let marks: &[char] = if list.contains([',', ';', '|', '\'', '"']) {
        &[',', ';', '|']
    } else {
        &[' ', '\t']
    };
    list.split(marks)
        .map(unquoted)
        .filter(|name| !name.is_empty())
}

fn unquoted(name: &str) -> &str {
    let name = name.trim();
    ['\'', '"']
        .into_iter()
        .find_map(|quote| name.strip_prefix(quote)?.strip_suffix(quote))
        .unwrap_or(name)
}

/// What the whole file says about its lists, provided that no vertex has two.
#[derive(Default)]
struct Survey {
    lists: usize,
    lengths: HashSet<usize>,
    /// The share of the different neighbors that have a list.
    closed: f64,
    /// Whether some list holds its own vertex, or a neighbor twice.
    has_slips: bool,
}

impl Survey {
    fn new(input: &Input, syntax: Syntax) -> Option<Self> {
        let mut survey = Self::default();
        let (mut numbering, mut last_list) = (input.numbering(), Vec::<(bool, usize)>::new());
        let mut visit = |line: usize, head: &str, neighbors: &[&str]| {
            let known = numbering.len();
            let head = numbering.vertex(head, line)? as usize;
            last_list.resize(numbering.len(), (false, 0));
            for neighbor in neighbors {
                let neighbor = numbering.vertex(neighbor, line)? as usize;
                last_list.resize(numbering.len(), (false, 0));
                survey.has_slips |=
                    neighbor == head || std::mem::replace(&mut last_list[neighbor].1, line) == line;
            }
            room::take(16 * (numbering.len() - known))?;
            survey.lists += 1;
            survey.lengths.insert(neighbors.len());
            Ok(!std::mem::replace(&mut last_list[head].0, true))
        };
        syntax
            .for_each(input, &mut visit)
            .ok()
            .filter(|&is_whole| is_whole)?;
        let neighbors = || last_list.iter().filter(|&&(_, line)| line > 0);
        survey.closed = neighbors().filter(|(has_list, _)| *has_list).count() as f64
            / neighbors().count().max(1) as f64;
        Some(survey)
    }
}

/// networkx writes the command, the time and the graph's name in three comments.
pub fn is_from_networkx(text: &str) -> bool {
    all_lines(text)
        .nth(1)
        .is_some_and(|line| line.text.starts_with("# GMT "))
}

fn fit(input: &Input) -> Option<Fit> {
    let (syntax, sample) = (Syntax::of(input), input.sample().unwrap_or_default());
    let is_even = sample
        .iter()
        .all(|row| row.filled().count() == sample[0].filled().count());
    let has_dictionaries = sample
        .iter()
        .any(|row| row.filled().any(|cell| cell.starts_with('{')));
    let has_arrows = sample.first()?.filled().any(|cell| cell.contains("->"));
    if syntax == Syntax::Cells
        && (has_dictionaries
            || (is_even && !may_hold_neighbors(sample))
            || table::has_known_headings(input))
    {
        return None;
    }
    // A damaged file of a format that declares its sizes must not pass for a list that declares nothing.
    let declares_sizes = || {
        [fascia::READER, metis::READER, lad::READER]
            .iter()
            .any(|reader| (reader.fit)(input).is_some())
    };
    if !is_from_networkx(input.text) && declares_sizes() {
        return None;
    }
    let Some(Survey {
        lists,
        lengths,
        closed,
        has_slips,
    }) = Survey::new(input, syntax)
    else {
        let has_colons =
            syntax == Syntax::Headed && sample.iter().all(|row| row.cell(0).ends_with(':'));
        return has_colons.then(|| Fit::possible("each line has a colon after its first name"));
    };
    let likely = Some(Fit::likely(
        "each line starts with a vertex of its own, and names others",
    ));
    let possible = Some(Fit::possible(
        "the words after the first could all be neighbors",
    ));
    let longest = lengths.iter().max().copied()?;
    // A third number may be a weight, and a third name hardly.
    let has_third_name = sample
        .iter()
        .skip(is_even.into())
        .any(|row| !row.cell(2).is_empty() && !is_number(row.cell(2)));
    let is_clean = closed == 1.0 && !has_slips && lists > 2;
    // Rows that are even but for the last may be edges in a file that is cut short.
    let is_cut = lists > 3
        && sample
            .windows(2)
            .rev()
            .skip(1)
            .all(|pair| pair[0].width() == pair[1].width());
    let is_varied = !is_cut && (longest > 2 || lengths.contains(&0));
    match syntax {
        Syntax::Headed if has_arrows && longest < 2 => None,
        Syntax::Headed => likely.filter(|_| {
            lists > 1
                && (closed >= 0.5
                    || sample
                        .iter()
                        .all(|row| row.cell(0).ends_with(':') || row.cell(0).contains(": ")))
        }),
        Syntax::Packed => likely.filter(|_| {
            closed >= 0.6
                && lists > 2
                && !sample
                    .iter()
                    .any(|row| names_in(row.cell(0)).nth(1).is_some())
        }),
        _ if (is_from_networkx(input.text) && closed == 1.0) || (is_clean && has_third_name) => {
            likely
        }
        _ if is_even => {
            let needs_weights = matches!(input.options.weighing, Weighing::Needed(_));
            possible.filter(|_| {
                !has_slips
                    && lists > 3
                    && !needs_weights
                    && closed >= if has_third_name { 0.7 } else { 1.0 }
            })
        }
        _ if longest < 2 => None,
        _ if is_varied && lists > 2 && (closed == 1.0 || (lengths.len() > 2 && closed >= 0.5)) => {
            likely
        }
        _ => possible.filter(|_| closed >= 0.7),
    }
}

/// Whether the third cells of equally long rows are as varied as neighbors would be, and of the
/// same kind as the first. It spares an ordinary list of weighted edges a survey.
fn may_hold_neighbors(sample: &[Row]) -> bool {
    let column = |index| {
        sample
            .iter()
            .map(|row| row.cell(index))
            .collect::<HashSet<_, RandomState>>()
    };
    let is_whole = |cell: &str| cell.bytes().all(|byte| byte.is_ascii_digit());
    sample.last().is_some_and(|row| {
        row.filled().count() > 2 && is_whole(row.cell(0)) == is_whole(row.cell(2))
    }) && column(0).len() == sample.len()
        && 3 * column(2).len() >= sample.len().max(4)
}

fn read(input: &Input) -> Parsed<Listing> {
    let (mut listing, mut numbering) = (input.listing(), input.numbering());
    let syntax = Syntax::of(input);
    let sample = input.sample().unwrap_or_default();
    let names_neighbors = sample
        .first()
        .is_some_and(|row| row.cell(1).to_lowercase().starts_with("neighb"));
    let mut is_first =
        (syntax == Syntax::Packed || names_neighbors) && input.options.header.is_none();
    syntax.for_each(input, &mut |line, head, neighbors| {
        let is_elsewhere = |name: &str| name == head || neighbors.contains(&name);
        let is_header = || !neighbors.is_empty() && !sample.iter().skip(1).flat_map(Row::filled).flat_map(names_in).any(is_elsewhere);
        if std::mem::take(&mut is_first) && is_header() {
            listing.notes.push(message![format!("line {line} is the header; "), hint::NO_HEADER, " makes it a list"]);
            return Ok(true);
        }
        let from = numbering.vertex(head, line)?;
        for neighbor in neighbors {
            if syntax != Syntax::Cells && neighbor.contains(['(', ')']) && neighbor.contains(|character: char| character.is_ascii_digit()) {
                return Err(Error::at(line, format!("{} may hold a weight, which a list of neighbors cannot; export an edge list", quoted(neighbor))));
            }
            listing.add([from, numbering.vertex(neighbor, line)?], Way::Unstated, None, line)?;
        }
        Ok(true)
    })?;
    if input.options.direction.is_none() && !listing.is_symmetric()? {
        listing.note_one_way_lists();
    }
    numbering.finish(&mut listing)?;
    Ok(listing)
}
