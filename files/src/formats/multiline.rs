//! networkx's multiline adjacency list: a line with a vertex and its degree, and then a line for each
//! neighbor, with the edge's attributes.

use super::adjacency_list::is_from_networkx;
use crate::attributes::Attributes;
use crate::error::Parsed;
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, Way};
use crate::options::Format;
use crate::syntax::lines::{Line, content_lines, ends_early};
use crate::syntax::literal::dictionary;

pub const READER: Reader = Reader {
    format: Format::new(
        "multiline adjacency list",
        &["multiline-adjacency-list", "multiline-adjlist"],
    ),
    fit,
    read,
    fields: Fields::Attributes,
};

const SEPARATORS: [char; 4] = [' ', '\t', ',', ';'];

fn vertex_and_degree(line: Line<'_>) -> Option<(&str, usize)> {
    let (name, degree) = line.text.rsplit_once(SEPARATORS)?;
    Some((name, degree.parse().ok()?))
}

fn neighbor_and_attributes(line: Line<'_>) -> Option<(&str, Vec<(&str, &str)>)> {
    let (name, attributes) = line.text.split_at(line.text.find('{')?);
    Some((name.strip_suffix(SEPARATORS)?, dictionary(attributes)?))
}

fn fit(input: &Input) -> Option<Fit> {
    let mut lines = content_lines(input.text)
        .skip_while(|&line| vertex_and_degree(line).is_some_and(|(_, degree)| degree == 0));
    vertex_and_degree(lines.next()?)?;
    let (name, _) = neighbor_and_attributes(lines.next()?)?;
    (is_from_networkx(input.text) || !name.contains(SEPARATORS))
        .then(|| Fit::likely("a vertex and its degree are followed by a neighbor with attributes"))
}

fn read(input: &Input) -> Parsed<Listing> {
    let (mut listing, mut numbering) = (input.listing(), input.numbering());
    let mut attributes = Attributes::new(input.options, &["weight"]);
    let mut lines = content_lines(input.text);
    while let Some(line) = lines.next() {
        let (name, degree) =
            vertex_and_degree(line).ok_or_else(|| line.expected("a vertex and its degree"))?;
        let from = numbering.vertex(name, line.number)?;
        for _ in 0..degree {
            let line = lines
                .next()
                .ok_or_else(|| ends_early(input.text, "the last vertex has all its neighbors"))?;
            let (name, entries) = neighbor_and_attributes(line)
                .ok_or_else(|| line.expected("a neighbor and a dictionary"))?;
            listing.describe_next(&entries)?;
            listing.add(
                [from, numbering.vertex(name, line.number)?],
                Way::Unstated,
                attributes.weight(&entries),
                line.number,
            )?;
        }
    }
    attributes.finish(&mut listing);
    numbering.finish(&mut listing)?;
    Ok(listing)
}
