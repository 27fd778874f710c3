//! FASCIA: a line with n, a line with m, perhaps n labels, then m edges numbered from 0.
//! The same layout often has a weight after each edge.

use crate::error::Parsed;
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, THIRD_NUMBER, Way};
use crate::names::Names;
use crate::options::Format;
use crate::room;
use crate::syntax::lines::{check_count, content_lines, ends_early};

pub const READER: Reader = Reader {
    format: Format::new("FASCIA", &["fascia"]),
    fit: |input| {
        recognizes(input.text).then(|| Fit::likely("it opens with two lines of one number each"))
    },
    read,
    fields: Fields::Fixed,
};

fn recognizes(text: &str) -> bool {
    content_lines(text)
        .take(2)
        .filter(|line| line.numbers::<1>("").is_ok())
        .count()
        == 2
}

fn read(input: &Input) -> Parsed<Listing> {
    let text = input.text;
    let mut lines = content_lines(text).peekable();
    let mut next = || {
        lines
            .next()
            .ok_or_else(|| ends_early(text, "the numbers of vertices and edges"))
    };
    let (first, second) = (next()?, next()?);
    let [vertices] = first.numbers("the number of vertices")?;
    let [edges] = second.numbers("the number of edges")?;
    input.declared_vertices(vertices, first.number)?;

    let mut listing = input.listing();
    room::ensure(32 * vertices)?;
    let labels: Names = std::iter::from_fn(|| lines.next_if(|line| line.words().count() == 1))
        .take(vertices + 1)
        .map(|line| line.text)
        .collect();
    if !labels.is_empty() {
        check_count(text, first, vertices, labels.len(), "vertices with labels")?;
        listing.labels = Some(labels);
    }
    for line in lines {
        let mut words = line.words();
        let mut end = || {
            words
                .next()?
                .parse::<u32>()
                .ok()
                .filter(|&end| (end as usize) < vertices)
        };
        match (end(), end(), words.next(), words.next()) {
            (Some(from), Some(to), weight, None) => {
                listing.add([from, to], Way::Unstated, weight, line.number)?
            }
            _ => return Err(line.expected(&format!("two vertices below {vertices}"))),
        }
    }
    listing.weight_source = Some(THIRD_NUMBER.into());
    check_count(text, second, edges, listing.edges.len(), "edges")?;
    listing.names = Names::numbered(0..vertices)?;
    Ok(listing)
}
