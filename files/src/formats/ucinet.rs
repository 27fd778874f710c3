//! UCINET's DL: keywords that describe the data, and after `DATA:` a matrix or lists.

use std::collections::HashMap;
use std::iter::Peekable;

use crate::decimal::Decimal;
use crate::error::{Error, Parsed, quoted};
use crate::hint;
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, Way};
use crate::message;
use crate::names::Names;
use crate::options::Format;
use crate::room;
use crate::syntax::lines::{Line, all_lines, ends_early};
use crate::weights::is_absent;

pub const READER: Reader = Reader {
    format: Format::new("UCINET DL", &["dl", "ucinet"]),
    fit,
    read,
    fields: Fields::Fixed,
};

/// A word, on its line.
type Word<'a> = Line<'a>;

/// Spaces, commas and equal signs separate words, and quotes hold one together.
fn words(text: &str) -> impl Iterator<Item = Word<'_>> {
    let separates =
        |character: char| character.is_whitespace() || character == ',' || character == '=';
    all_lines(text)
        .skip_while(|line| line.text.is_empty() || line.is_comment())
        .flat_map(move |line| {
            let mut rest = line.text;
            std::iter::from_fn(move || {
                rest = rest.trim_start_matches(separates);
                let quote = rest
                    .chars()
                    .next()
                    .map(|first| Some(first).filter(|first| ['"', '\''].contains(first)))?;
                let unquoted = || {
                    // `LABELS:a,b` needs no space after its colon.
                    let keyword = ["labels:", "data:", "embedded:"]
                        .into_iter()
                        .find(|keyword| {
                            rest.get(..keyword.len())
                                .is_some_and(|start| start.eq_ignore_ascii_case(keyword))
                        });
                    rest.split_at(
                        keyword
                            .map_or_else(|| rest.find(separates).unwrap_or(rest.len()), str::len),
                    )
                };
                let text;
                (text, rest) = quote
                    .and_then(|quote| rest[1..].split_once(quote))
                    .unwrap_or_else(unquoted);
                Some(Line { text, ..line })
            })
        })
}

fn keyword(word: Word) -> String {
    word.text
        .trim_end_matches(':')
        .chars()
        .take(20)
        .collect::<String>()
        .to_ascii_lowercase()
}

fn fit(input: &Input) -> Option<Fit> {
    let mut words = words(input.text).map(keyword);
    (words.next()? == "dl"
        && ["n", "nr", "nc", "nm", "format", "labels"].contains(&&*words.next()?))
    .then(|| Fit::marked("it opens with DL"))
}

#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Full,
    LowerHalf,
    UpperHalf,
    EdgeList,
    NodeList,
    /// Each row has a line, which starts with the number of its entries.
    CountedList,
}

/// The rows or the columns.
#[derive(Default)]
struct Side {
    count: usize,
    labels: Vec<String>,
    /// Labels are compared without case.
    by_label: HashMap<String, u32>,
    is_embedded: bool,
}

impl Side {
    /// The vertex that has this label, which is the next one if the label is new.
    fn labeled(&mut self, word: Word) -> Parsed<u32> {
        let next = self.labels.len() as u32;
        let vertex = *self
            .by_label
            .entry(word.text.to_lowercase())
            .or_insert(next);
        if vertex == next {
            if self.labels.len() == self.count {
                return Err(word.error(format!(
                    "{} is one label more than the {} that the header declares",
                    quoted(word.text),
                    self.count
                )));
            }
            room::take(160 + 2 * word.text.len())?;
            self.labels.push(word.text.into());
        }
        Ok(vertex)
    }

    fn vertex(&mut self, word: Word) -> Parsed<u32> {
        if self.is_embedded {
            self.labeled(word)
        } else {
            word.vertex(Some(word.text), self.count)
        }
    }
}

struct Header {
    layout: Layout,
    sides: [Side; 2],
    is_two_mode: bool,
    /// Whether the format's name says that it has two modes, or that it has one.
    stated_two_mode: Option<bool>,
    has_diagonal: bool,
    matrices: usize,
}

impl Header {
    fn read<'a>(
        words: &mut Peekable<impl Iterator<Item = Word<'a>>>,
        input: &Input,
    ) -> Parsed<Self> {
        let mut header = Self {
            layout: Layout::Full,
            sides: Default::default(),
            is_two_mode: false,
            stated_two_mode: None,
            has_diagonal: true,
            matrices: 1,
        };
        // Which sides the next LABELS is about.
        let mut subject = 0..2;
        loop {
            let mut next = || words.next().ok_or_else(|| ends_early(input.text, "DATA:"));
            let word = next()?;
            let mut count = || {
                next().and_then(|word| {
                    input.declared_vertices(word.numbers::<1>("a count")?[0], word.number)
                })
            };
            match &*keyword(word) {
                "dl" | "" => {}
                "data" if header.sides.iter().any(|side| side.count == 0) => {
                    return Err(word.error("N, or NR and NC, must stand before DATA:"));
                }
                "data" => return Ok(header),
                "n" => [header.sides[0].count, header.sides[1].count] = [count()?; 2],
                "nr" => (header.sides[0].count, header.is_two_mode) = (count()?, true),
                "nc" => (header.sides[1].count, header.is_two_mode) = (count()?, true),
                "nm" => header.matrices = count()?,
                "format" => header.set_format(next()?)?,
                "diagonal" => header.has_diagonal = keyword(next()?) != "absent",
                "row" => subject = 0..1,
                "col" | "column" => subject = 1..2,
                "matrix" | "level" => subject = 0..0,
                "labels" => header.read_labels(words, std::mem::replace(&mut subject, 0..2))?,
                _ => return Err(word.expected("a keyword such as N, FORMAT, LABELS: or DATA:")),
            }
        }
    }

    fn set_format(&mut self, word: Word) -> Parsed<()> {
        let name = keyword(word);
        self.layout = match &*name {
            "fullmatrix" | "fm" => Layout::Full,
            "lowerhalf" | "lh" => Layout::LowerHalf,
            "upperhalf" | "uh" => Layout::UpperHalf,
            "edgelist" | "edgelist1" | "el1" | "edgelist2" | "el2" => Layout::EdgeList,
            "nodelist" | "nodelist1" | "nl1" | "nodelist2" | "nl2" => Layout::NodeList,
"nodelist1b" | "nl1b" => Layout::CountedList,
            _ => return Err(word.expected(
                "fullmatrix, lowerhalf, upperhalf, edgelist1, edgelist2, nodelist1, nodelist1b or nodelist2",
            )),
        };
        self.stated_two_mode = name.contains(['1', '2']).then(|| name.contains('2'));
        Ok(())
    }

    fn read_labels<'a>(
        &mut self,
        words: &mut Peekable<impl Iterator<Item = Word<'a>>>,
        subject: std::ops::Range<usize>,
    ) -> Parsed<()> {
        if words.next_if(|&word| keyword(word) == "embedded").is_some() {
            self.sides[subject]
                .iter_mut()
                .for_each(|side| side.is_embedded = true);
            return Ok(());
        }
        words.next_if(|word| word.text == ":");
        let count = self.sides[subject.clone()]
            .first()
            .map_or(self.matrices, |side| side.count);
        for index in 0..count {
            let Some(word) = words.next_if(|word| !word.text.eq_ignore_ascii_case("data:")) else {
                break;
            };
            for side in &mut self.sides[subject.clone()] {
                if side.labeled(word)? as usize != index {
                    return Err(
                        word.error(format!("two vertices have the label {}", quoted(word.text)))
                    );
                }
            }
        }
        Ok(())
    }

    fn has_same_labels(&self) -> bool {
        let [rows, columns] = &self.sides;
        !rows.labels.is_empty()
            && rows.labels.len() == columns.labels.len()
            && rows
                .by_label
                .keys()
                .all(|label| columns.by_label.contains_key(label))
    }

    /// One-mode lists have one set of vertices for both ends.
    fn vertex(&mut self, side: usize, word: Word) -> Parsed<u32> {
        self.sides[if self.is_two_mode { side } else { 0 }].vertex(word)
    }
}

type Add<'a> = &'a mut dyn FnMut([u32; 2], Word) -> Parsed<()>;

fn read(input: &Input) -> Parsed<Listing> {
    let (text, mut listing) = (input.text, input.listing());
    let mut words = words(text).peekable();
    let mut header = Header::read(&mut words, input)?;
    let chosen = input.choose(header.matrices, "matrices", &mut listing.notes)?;
    let [rows, columns] = [0, 1].map(|side| header.sides[side].count);
    // UCINET exports every matrix with NR and NC, so a square one may still turn out to have one mode.
    let is_half = matches!(header.layout, Layout::LowerHalf | Layout::UpperHalf);
    let stated = is_half
        .then_some(false)
        .or(input.options.two_mode)
        .or(header.stated_two_mode);
    header.is_two_mode = rows != columns || stated.unwrap_or(header.is_two_mode);
    let offset = if header.is_two_mode { rows as u32 } else { 0 };
    for matrix in 0..header.matrices {
        let mut add = |[row, column]: [u32; 2], value: Word| {
            let number =
                Decimal::parse(value.text).or(is_absent(value.text).then_some(Decimal::new(0, 0)));
            if number.ok_or_else(|| value.expected("a number"))?.digits != 0 && matrix == chosen {
                listing.add(
                    [row, offset + column],
                    Way::Unstated,
                    Some(value.text),
                    value.number,
                )?;
            }
            Ok(())
        };
        match header.layout {
            Layout::EdgeList | Layout::NodeList | Layout::CountedList => {
                read_lists(&mut header, &mut words, &mut add)?
            }
            _ => read_matrix(
                &mut header,
                &mut || {
                    words
                        .next()
                        .ok_or_else(|| ends_early(text, "the matrix is full"))
                },
                &mut add,
            )?,
        }
    }
    if let Some(word) = words.next() {
        return Err(word.expected("the end of the file"));
    }
    if header.is_two_mode
        && rows == columns
        && (stated.is_none() || header.has_same_labels())
        && input.options.two_mode.is_none()
    {
        join_modes(&mut header, &mut listing)?;
    }
    room::ensure((rows + columns) * 96)?;
    let sides = &header.sides[..1 + usize::from(header.is_two_mode)];
    listing.names = if header.is_two_mode {
        Names::two_sides([("r", rows), ("c", columns)])?
    } else {
        Names::numbered(1..=rows)?
    };
    if sides.iter().any(|side| !side.labels.is_empty()) {
        // A vertex with no edge gets no embedded label, and keeps its number.
        let labels = sides
            .iter()
            .flat_map(|side| (0..side.count).map(|vertex| side.labels.get(vertex)));
        let titles: Vec<_> = labels
            .zip(listing.names.iter())
            .map(|(label, id)| Some(label.map_or(id, |label| label).into()))
            .collect();
        listing.names.prefer(&titles, &mut listing.notes)?;
    }
    listing.is_two_mode = header.is_two_mode;
    match header.layout {
        _ if header.is_two_mode => {}
        Layout::LowerHalf | Layout::UpperHalf => listing.ways.fill(Way::Both),
        _ => listing.direct_unless_symmetric(input.options)?,
    }
    Ok(listing)
}

/// Makes a square matrix's columns the same vertices as its rows, if their labels say so. Without
/// labels on both sides, that takes an empty diagonal or a symmetric matrix.
fn join_modes(header: &mut Header, listing: &mut Listing) -> Parsed<()> {
    let [rows, columns] = &header.sides;
    let offset = rows.count as u32;
    if header.has_same_labels() {
        let row_of = |column: u32| {
            columns
                .labels
                .get(column as usize)
                .map_or(column, |label| rows.by_label[&label.to_lowercase()])
        };
        listing
            .edges
            .iter_mut()
            .for_each(|ends| ends[1] = row_of(ends[1] - offset));
        header.is_two_mode = false;
    } else if rows.labels.is_empty() || columns.labels.is_empty() {
        listing.edges.iter_mut().for_each(|ends| ends[1] -= offset);
        header.is_two_mode =
            listing.edges.iter().any(|[from, to]| from == to) && !listing.is_symmetric()?;
        let (reading, other) = if header.is_two_mode {
            ("two kinds", hint::ONE_MODE)
        } else {
            ("one kind", hint::TWO_MODE)
        };
        listing.notes.push(message![
            format!("NR equals NC, and the rows and columns are read as {reading} of vertices; "),
            other,
            " overrules that"
        ]);
        (listing.edges.iter_mut())
            .for_each(|ends| ends[1] += offset * u32::from(header.is_two_mode));
    } else if rows
        .by_label
        .keys()
        .any(|label| columns.by_label.contains_key(label))
    {
        return Err(Error::new(message![
            "only some labels of the rows are labels of columns; correct them, or pass ",
            hint::TWO_MODE
        ]));
    }
    Ok(())
}

fn read_matrix<'a>(
    header: &mut Header,
    next: &mut dyn FnMut() -> Parsed<Word<'a>>,
    add: Add,
) -> Parsed<()> {
    let [rows, columns] = [0, 1].map(|side| header.sides[side].count as u32);
    if header.layout != Layout::Full && rows != columns {
        return Err(Error::new(
            "half a matrix must be square, with N in its header",
        ));
    }
    let mut column_vertices = Vec::new();
    if header.sides[1].is_embedded {
        let side = usize::from(header.is_two_mode);
        column_vertices = (0..columns)
            .map(|_| header.sides[side].labeled(next()?))
            .collect::<Parsed<_>>()?;
    }
    for row in 0..rows {
        let from = if header.sides[0].is_embedded {
            header.sides[0].labeled(next()?)?
        } else {
            row
        };
        let range = match header.layout {
            Layout::LowerHalf => 0..row + 1,
            Layout::UpperHalf => row..columns,
            _ => 0..columns,
        };
        for column in range.filter(|&column| header.has_diagonal || column != row) {
            add(
                [
                    from,
                    column_vertices
                        .get(column as usize)
                        .copied()
                        .unwrap_or(column),
                ],
                next()?,
            )?;
        }
    }
    Ok(())
}

/// Reads lines up to the `!` that ends one matrix.
fn read_lists<'a>(
    header: &mut Header,
    words: &mut Peekable<impl Iterator<Item = Word<'a>>>,
    add: Add,
) -> Parsed<()> {
    for row in 1_usize.. {
        let Some(first) = words.next().filter(|word| word.text != "!") else {
            break;
        };
        let from = match header.layout {
            Layout::CountedList => first.vertex(Some(&row.to_string()), header.sides[0].count)?,
            _ => header.vertex(0, first)?,
        };
        let one = Line { text: "1", ..first };
        let mut next = || words.next_if(|word| word.number == first.number);
        while let Some(word) = next() {
            let ends = [from, header.vertex(1, word)?];
            if header.layout != Layout::EdgeList {
                add(ends, one)?;
                continue;
            }
            add(ends, next().unwrap_or(one))?;
            if let Some(extra) = next() {
                return Err(extra.expected("the end of the line after two vertices and a value"));
            }
        }
    }
    Ok(())
}
