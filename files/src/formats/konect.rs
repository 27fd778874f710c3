//! KONECT: `% sym`, `% asym` or `% bip`, perhaps `% EDGES ROWS COLUMNS`, then edges numbered from 1.

use crate::error::Parsed;
use crate::input::{Fields, Fit, Input, Reader};
use crate::limits::{self, MEMORY_PER_EDGE};
use crate::listing::{Listing, THIRD_NUMBER, Way};
use crate::options::Format;
use crate::room;
use crate::syntax::lines::{Line, all_lines, check_count, content_lines, ends_early};

pub const READER: Reader = Reader {
    format: Format::new("KONECT", &["konect"]),
    fit: |input| {
        recognizes(input.text).then(|| Fit::marked("its first comment says sym, asym or bip"))
    },
    read,
    fields: Fields::Fixed,
};

fn recognizes(text: &str) -> bool {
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

fn read(input: &Input) -> Parsed<Listing> {
    let text = input.text;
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
    let is_dynamic = first.words().nth(1) == Some("dynamic");
    let (mut listing, mut numbering) = (input.listing(), input.numbering());
    let (mut events, mut has_times) = (Vec::new(), false);
    for line in content_lines(text) {
        let mut words = line.words();
        let mut end = |side: &str| {
            let word = words
                .next()
                .filter(|word| word.bytes().all(|byte| byte.is_ascii_digit()));
            let word = word.ok_or_else(|| line.expected("the numbers of two vertices"))?;
            match two_sided {
                true => numbering.vertex(&format!("{side}{word}"), line.number),
                false => numbering.vertex(word, line.number),
            }
        };
        let ends = [end("left")?, end("right")?];
        let (weight, time) = (words.next(), words.next());
        if is_dynamic {
            limits::check_count(
                events.len(),
                input.options.memory,
                3 * MEMORY_PER_EDGE,
                "events",
            )?;
            room::take(48)?;
            events.push(Event::new(line, weight, time)?);
        }
        has_times |= time.is_some();
        listing.add(ends, way, weight.filter(|_| !is_dynamic), line.number)?;
    }
    if let Some((line, [edges, _, _])) = header
        .next()
        .and_then(|line| Some((line, line.numbers("").ok()?)))
    {
        // With repeats, some files count the distinct edges, so only a shortfall is an error.
        check_count(text, line, edges, listing.edges.len().min(edges), "edges")?;
    }
    if is_dynamic {
        keep_final_edges(&mut listing, &events, way);
    } else if has_times {
        listing.notes.push("the times of the edges are not used");
    }
    (listing.is_two_mode, listing.weight_source) = (two_sided, Some(THIRD_NUMBER.into()));
    numbering.finish(&mut listing)?;
    Ok(listing)
}

/// A line of a dynamic network, which adds its edge or removes it.
struct Event {
    time: f64,
    adds: bool,
}

impl Event {
    fn new(line: Line, sign: Option<&str>, time: Option<&str>) -> Parsed<Self> {
        match (
            sign.map_or(Ok(1), str::parse),
            time.map_or(Ok(0.0), str::parse),
        ) {
            (Ok(sign @ (1 | -1)), Ok(time)) => Ok(Self {
                time,
                adds: sign == 1,
            }),
            _ => Err(line.expected("two vertices, +1 or -1, and a time")),
        }
    }
}

/// Keeps the edges whose latest event adds them.
fn keep_final_edges(listing: &mut Listing, events: &[Event], way: Way) {
    let pair = |index: usize| match listing.edges[index] {
        [from, to] if way == Way::Both && to < from => [to, from],
        ends => ends,
    };
    let mut order: Vec<usize> = (0..events.len()).collect();
    order.sort_unstable_by(|&left, &right| {
        pair(left)
            .cmp(&pair(right))
            .then(events[left].time.total_cmp(&events[right].time))
            .then(left.cmp(&right))
    });
    let latest: Vec<usize> = order
        .chunk_by(|&left, &right| pair(left) == pair(right))
        .map(|same| same[same.len() - 1])
        .collect();
    let kept: Vec<_> = latest
        .iter()
        .filter(|&&index| events[index].adds)
        .map(|&index| pair(index))
        .collect();
    listing.notes.push(format!("the network is dynamic, and is read as it is at the end; edges that are removed by then: {}", latest.len() - kept.len()));
    listing.ways.truncate(kept.len());
    listing.edges = kept;
}
