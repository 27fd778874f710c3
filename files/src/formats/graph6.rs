//! nauty's graph6, digraph6 and sparse6: a graph on each line, with six bits in each character.

use crate::error::{Error, Parsed};
use crate::input::{Fields, Fit, Input, Reader, SAMPLE};
use crate::listing::{Listing, Way};
use crate::names::Names;
use crate::options::Format;
use crate::syntax::lines::{Line, content_lines};

pub const GRAPH6: Reader = Reader {
    format: Format::new("graph6", &["graph6", "g6", "digraph6", "d6"]),
    fit: |input| fit(input, false),
    read,
    fields: Fields::Fixed,
};

pub const SPARSE6: Reader = Reader {
    format: Format::new("sparse6", &["sparse6", "s6"]),
    fit: |input| fit(input, true),
    ..GRAPH6
};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Dense,
    Directed,
    Sparse,
}

struct Encoded<'a> {
    kind: Kind,
    vertices: usize,
    /// The characters after the number of vertices.
    data: &'a [u8],
}

impl<'a> Encoded<'a> {
    fn parse(line: Line<'a>) -> Option<Self> {
        let headers = [">>graph6<<", ">>digraph6<<", ">>sparse6<<"];
        let text = headers
            .iter()
            .find_map(|header| line.text.strip_prefix(header))
            .unwrap_or(line.text);
        let (kind, bytes) = match text.as_bytes() {
            [b':', rest @ ..] => (Kind::Sparse, rest),
            [b'&', rest @ ..] => (Kind::Directed, rest),
            bytes => (Kind::Dense, bytes),
        };
        if !bytes.iter().all(|byte| (63..=126).contains(byte)) {
            return None;
        }
        let (size, data) = match bytes {
            [126, 126, rest @ ..] => rest.split_at_checked(6)?,
            [126, rest @ ..] => rest.split_at_checked(3)?,
            _ => bytes.split_at_checked(1)?,
        };
        let vertices = size
            .iter()
            .fold(0_u64, |number, byte| number << 6 | u64::from(byte - 63));
        Some(Self {
            kind,
            vertices: vertices.try_into().ok()?,
            data,
        })
    }

    /// How many characters the matrix takes. Sparse data has no fixed length.
    fn expected_length(&self) -> u128 {
        let vertices = self.vertices as u128;
        match self.kind {
            Kind::Dense => (vertices * vertices.saturating_sub(1) / 2).div_ceil(6),
            Kind::Directed => (vertices * vertices).div_ceil(6),
            Kind::Sparse => self.data.len() as u128,
        }
    }

    fn bits(&self) -> impl Iterator<Item = bool> {
        self.data
            .iter()
            .flat_map(|byte| (0..6).rev().map(move |bit| (byte - 63) >> bit & 1 == 1))
    }
}

fn fit(input: &Input, is_sparse: bool) -> Option<Fit> {
    let first = content_lines(input.text).next()?;
    let encoded =
        Encoded::parse(first).filter(|encoded| (encoded.kind == Kind::Sparse) == is_sparse)?;
    let is_whole = |line| {
        Encoded::parse(line)
            .is_some_and(|encoded| encoded.expected_length() == encoded.data.len() as u128)
    };
    if first.text.starts_with(">>") {
        Some(Fit::marked("it opens with that header"))
    } else if content_lines(input.text).take(SAMPLE).all(is_whole) {
        Some(Fit::likely("each line is one word that encodes a graph"))
    } else {
        (encoded.vertices > 0 && content_lines(input.text).nth(1).is_none())
            .then(|| Fit::likely("it is one word in that format's alphabet"))
    }
}

fn read(input: &Input) -> Parsed<Listing> {
    let mut listing = input.listing();
    let index = input.choose(
        content_lines(input.text).count(),
        "graphs",
        &mut listing.notes,
    )?;
    let line = content_lines(input.text)
        .nth(index)
        .ok_or_else(|| Error::new("the file holds no graph"))?;
    let encoded = Encoded::parse(line)
        .ok_or_else(|| line.expected("a word of the characters from ? to ~"))?;
    let vertices = input.declared_vertices(encoded.vertices, line.number)? as u32;
    let (expected, found) = (encoded.expected_length(), encoded.data.len());
    if expected != found as u128 {
        return Err(line.error(format!("{vertices} vertices take {expected} characters, and the line has {found}; it may be cut short")));
    }
    let way = if encoded.kind == Kind::Directed {
        Way::One
    } else {
        Way::Both
    };
    let mut add = |ends| listing.add(ends, way, None, line.number);
    let mut bits = encoded.bits();
    match encoded.kind {
        Kind::Sparse => sparse_edges(&mut bits, vertices, &mut add)?,
        Kind::Dense | Kind::Directed => {
            for row in 0..vertices {
                let columns = if way == Way::One { vertices } else { row };
                (0..columns)
                    .filter(|_| bits.next() == Some(true))
                    .try_for_each(|column| add([row, column]))?;
            }
            if bits.any(|bit| bit) {
                return Err(
                    line.error("the bits after the matrix are not zero, so the line is damaged")
                );
            }
        }
    }
    listing.names = Names::numbered(0..vertices as usize)?;
    listing.way_if_empty = way;
    Ok(listing)
}

/// Each step may move to the next vertex, and then jumps ahead or names a neighbor. The padding at
/// the end is an unfinished step, or leads past the last vertex.
fn sparse_edges(
    bits: &mut impl Iterator<Item = bool>,
    vertices: u32,
    add: &mut impl FnMut([u32; 2]) -> Parsed<()>,
) -> Parsed<()> {
    let width = vertices
        .saturating_sub(1)
        .checked_ilog2()
        .map_or(0, |log| log + 1);
    let mut current = 0;
    while let Some(moves) = bits.next()
        && let Some(other) =
            (0..width).try_fold(0, |number, _| Some(number << 1 | u32::from(bits.next()?)))
    {
        current += u32::from(moves);
        if current.max(other) >= vertices {
            break;
        } else if other > current {
            current = other;
        } else {
            add([other, current])?;
        }
    }
    Ok(())
}
