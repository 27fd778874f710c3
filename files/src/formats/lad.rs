//! LAD, from subgraph solvers: the number of vertices, and then a line for each, from 0, with its
//! degree and its neighbors. A label may stand before the degree, and then after each neighbor too.

use evenhue_graph::Direction;

use crate::error::Parsed;
use crate::input::{Fields, Fit, Input, Reader, SAMPLE};
use crate::listing::{Listing, Way};
use crate::names::Names;
use crate::options::Format;
use crate::room;
use crate::syntax::lines::{Line, check_count, content_lines, ends_early};

pub const READER: Reader = Reader {
    format: Format::new("LAD", &["lad"]),
    fit: |input| {
        Variant::of(input.text)
            .map(|_| Fit::likely("a count is followed by lines of a degree and as many neighbors"))
    },
    read,
    fields: Fields::Fixed,
};

#[derive(Clone, Copy, PartialEq)]
enum Variant {
    Plain,
    VertexLabels,
    AllLabels,
}

impl Variant {
    /// The first that the lines agree with. The last line may be cut short, and so may the file.
    fn of(text: &str) -> Option<Self> {
        let mut lines = content_lines(text);
        let [vertices] = lines.next()?.numbers("").ok()?;
        let lines: Vec<_> = lines.take(SAMPLE).collect();
        let is_whole = lines.len() == vertices.min(SAMPLE);
        let width = |line: &Line| line.words().count();
        let is_uneven = lines
            .windows(2)
            .rev()
            .skip(1)
            .any(|two| width(&two[0]) != width(&two[1]));
        let judged = &lines[..lines.len() - usize::from(is_uneven)];
        let agrees = |variant: &Self| {
            let is_vertex = |word: &str| word.parse().is_ok_and(|it: usize| it < vertices);
            (judged.iter()).all(|&line| {
                variant
                    .neighbors(line)
                    .is_some_and(|mut all| all.all(is_vertex))
            })
        };
        let is_cut = |variant| {
            lines.len() < vertices
                && (is_uneven || (variant == Self::Plain && width(&lines[0]) > 2))
        };
        let has_edges = judged.iter().any(|line| width(line) > 1);
        [Self::Plain, Self::VertexLabels, Self::AllLabels]
            .into_iter()
            .find(agrees)
            .filter(|&variant| has_edges && (is_whole || is_cut(variant)))
    }

    /// The neighbors on a line, if there are as many as its degree says.
    fn neighbors(self, line: Line<'_>) -> Option<impl Iterator<Item = &str>> {
        let mut words = line.words();
        let degree: usize = words.nth(usize::from(self != Self::Plain))?.parse().ok()?;
        let step = 1 + usize::from(self == Self::AllLabels);
        (degree.checked_mul(step) == Some(words.clone().count())).then(|| words.step_by(step))
    }
}

fn read(input: &Input) -> Parsed<Listing> {
    let (text, mut listing) = (input.text, input.listing());
    let variant = Variant::of(text).unwrap_or(Variant::Plain);
    let mut lines = content_lines(text);
    let header = lines
        .next()
        .ok_or_else(|| ends_early(text, "the number of vertices"))?;
    let [vertices] = header.numbers("the number of vertices")?;
    input.declared_vertices(vertices, header.number)?;
    check_count(text, header, vertices, lines.clone().count(), "vertices")?;
    for (from, line) in (0..).zip(lines.clone()) {
        let neighbors = variant.neighbors(line);
        for word in neighbors.ok_or_else(|| line.expected("a degree and as many neighbors"))? {
            let to = word
                .parse()
                .ok()
                .filter(|&to: &u32| (to as usize) < vertices);
            let to = to.ok_or_else(|| line.expected(&format!("neighbors below {vertices}")))?;
            listing.add([from, to], Way::Unstated, None, line.number)?;
        }
    }
    if input.options.direction != Some(Direction::Directed) && listing.is_symmetric()? {
        listing.edges.retain(|[from, to]| from <= to);
        listing.ways.truncate(listing.edges.len());
    } else if input.options.direction.is_none() {
        listing.note_one_way_lists();
    }
    if variant != Variant::Plain {
        room::ensure(32 * vertices)?;
        listing.labels = Some(lines.filter_map(|line| line.words().next()).collect());
    }
    if variant == Variant::AllLabels {
        listing.notes.push("the labels of edges are not used");
    }
    listing.names = Names::numbered(0..vertices)?;
    Ok(listing)
}
