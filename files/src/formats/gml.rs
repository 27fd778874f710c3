//! GML: nested lists of keys and values, with a `graph` that holds `node`s and `edge`s.

use crate::attributes::Attributes;
use crate::error::{Error, Parsed, quoted};
use crate::input::{Fields, Fit, Input, Reader};
use crate::limits::{COLUMNS, NESTING};
use crate::listing::{Listing, Way};
use crate::nodes::Nodes;
use crate::options::Format;
use crate::room;
use crate::syntax::lines::ends_early;

pub const READER: Reader = Reader {
    format: Format::new("GML", &["gml"]),
    fit: |input| recognizes(input.text).then(|| Fit::marked("it has a list called graph")),
    read,
    fields: Fields::Attributes,
};

fn recognizes(text: &str) -> bool {
    let mut parser = Parser::new(text);
    let mut entries = std::iter::from_fn(|| parser.entry().ok().flatten()).take(16);
    entries
        .find(|(_, value)| value.is_none())
        .is_some_and(|(key, _)| key.eq_ignore_ascii_case("graph"))
}

fn read(input: &Input) -> Parsed<Listing> {
    let text = input.text;
    let mut parser = Parser::new(text);
    let mut listing = None;
    while let Some((key, value)) = parser.entry()? {
        match value {
            None if !key.eq_ignore_ascii_case("graph") => parser.skip_list()?,
            None if listing.is_none() => listing = Some(graph(&mut parser, input)?),
            None => {
                return Err(Error::at(
                    parser.line,
                    "a second graph; keep one graph in a file",
                ));
            }
            Some(_) => {}
        }
    }
    listing.ok_or_else(|| ends_early(text, "\"graph [\""))
}

fn graph(parser: &mut Parser, input: &Input) -> Parsed<Listing> {
    let mut listing = input.listing();
    let mut nodes = Nodes::new(input);
    let mut way = Way::Unstated;
    let mut attributes = Attributes::new(input.options, &["weight", "value"]);
    let mut entries = Vec::new();
    while let Some((key, value)) = parser.entry()? {
        let line = parser.line;
        let lacks = |what| Error::at(line, format!("this {key} has no {what}"));
        match value {
            Some(value) if key.eq_ignore_ascii_case("directed") => {
                way = stated_way(value).ok_or_else(|| {
                    Error::at(line, format!("directed is 0 or 1, not {}", quoted(value)))
                })?;
            }
            Some(_) => {}
            None if key.eq_ignore_ascii_case("node") => {
                parser.entries(&mut entries)?;
                let vertex = nodes.declare(
                    take_once(&mut entries, "id", line)?.ok_or_else(|| lacks("id"))?,
                    line,
                )?;
                if listing.vertex_attributes.is_wanted() {
                    (listing.vertex_attributes)
                        .offer_all(vertex as usize, &as_attributes(&entries))?;
                }
                if let Some(name) =
                    take(&mut entries, "label").or_else(|| take(&mut entries, "name"))
                {
                    nodes.set_name(vertex, &unescaped(name))?;
                }
            }
            None if key.eq_ignore_ascii_case("edge") => {
                parser.entries(&mut entries)?;
                let mut end = |key| {
                    nodes.vertex(
                        take_once(&mut entries, key, line)?.ok_or_else(|| lacks(key))?,
                        line,
                    )
                };
                let ends = [end("source")?, end("target")?];
                take(&mut entries, "id");
                // Gephi states the direction of each edge of a mixed graph.
                let own = take(&mut entries, "directed").and_then(stated_way);
                if listing.edge_attributes.is_wanted() {
                    listing.describe_next(&as_attributes(&entries))?;
                }
                listing.add(
                    ends,
                    own.unwrap_or(Way::Unstated),
                    attributes.sole_weight(&entries, line),
                    line,
                )?;
            }
            None => parser.skip_list()?,
        }
    }
    // In an undirected graph from another program, the key is one of the user's attributes.
    let is_mixed = parser.is_from_gephi || way == Way::One;
    (listing.ways.iter_mut())
        .filter(|own| **own == Way::Unstated || !is_mixed)
        .for_each(|own| *own = way);
    listing.way_if_empty = way;
    attributes.finish(&mut listing);
    nodes.finish(&mut listing)?;
    Ok(listing)
}

fn as_attributes<'a>(entries: &[(&'a str, &str)]) -> Vec<(&'a str, String)> {
    entries
        .iter()
        .map(|&(key, value)| (key, unescaped(value).to_string()))
        .collect()
}

fn stated_way(value: &str) -> Option<Way> {
    match value {
        "0" => Some(Way::Both),
        "1" => Some(Way::One),
        _ => None,
    }
}

/// Like [`take`], for a key that can have only one value.
fn take_once<'a>(
    entries: &mut Vec<(&str, &'a str)>,
    wanted: &str,
    line: usize,
) -> Parsed<Option<&'a str>> {
    let Some(index) = entries.iter().position(|(key, _)| *key == wanted) else {
        return Ok(take(entries, wanted));
    };
    let (_, value) = entries.remove(index);
    match entries
        .iter()
        .any(|(key, other)| *key == wanted && *other != value)
    {
        true => Err(Error::at(
            line,
            format!("the key {wanted} stands twice, with different values; remove one"),
        )),
        false => Ok(Some(value)),
    }
}

/// Removes a key from `entries`, and gives its last value.
fn take<'a>(entries: &mut Vec<(&str, &'a str)>, wanted: &str) -> Option<&'a str> {
    entries
        .extract_if(.., |(key, _)| key.eq_ignore_ascii_case(wanted))
        .last()
        .map(|(_, value)| value)
}

/// The names of the characters of ISO 8859-1, from U+00A0 on.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn \
    sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave \
    Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc \
    Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute \
    THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml \
    igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave \
    uacute ucirc uuml yacute thorn yuml";

const OTHER_ENTITIES: [(&str, char); 12] = [
    ("amp", '&'),
    ("lt", '<'),
    ("gt", '>'),
    ("quot", '"'),
    ("apos", '\''),
    ("OElig", 'Œ'),
    ("oelig", 'œ'),
    ("Scaron", 'Š'),
    ("scaron", 'š'),
    ("ndash", '–'),
    ("mdash", '—'),
    ("rsquo", '’'),
];

/// GML writes special characters as HTML does, but many files hold a bare `&`.
fn unescaped(text: &str) -> String {
    let character = |name: &str| match name.strip_prefix('#') {
        Some(number) => match number.strip_prefix(['x', 'X']) {
            Some(digits) => char::from_u32(u32::from_str_radix(digits, 16).ok()?),
            None => char::from_u32(number.parse().ok()?),
        },
        None => match LATIN_1.split(' ').position(|known| known == name) {
            Some(index) => char::from_u32(0xa0 + index as u32),
            None => OTHER_ENTITIES
                .iter()
                .find(|(known, _)| *known == name)
                .map(|&(_, character)| character),
        },
    };
    let mut pieces = text.split('&');
    let mut plain = String::from(pieces.next().unwrap_or(""));
    for piece in pieces {
        let entity = piece
            .split_once(';')
            .and_then(|(name, rest)| Some((character(name)?, rest)));
        let (first, rest) = entity.unwrap_or(('&', piece));
        plain.push(first);
        plain += rest;
    }
    plain
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    line: usize,
    depth: usize,
    is_from_gephi: bool,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            text,
            rest: text,
            line: 1,
            depth: 0,
            is_from_gephi: false,
        }
    }

    /// The next key of the current list, with its value or with `None` if it opens a list.
    fn entry(&mut self) -> Parsed<Option<(&'a str, Option<&'a str>)>> {
        let key = match self.token()? {
            None if self.depth == 0 => return Ok(None),
            None => return Err(ends_early(self.text, "every \"[\" is closed")),
            Some("]") if self.depth > 0 => {
                self.depth -= 1;
                return Ok(None);
            }
            Some(key) if key.starts_with(|first: char| first.is_alphabetic() || first == '_') => {
                key
            }
            Some(other) => {
                return Err(Error::at(
                    self.line,
                    format!("expected a key, found {}", quoted(other)),
                ));
            }
        };
        if let Some(id) = self.bare_id(key) {
            return Ok(Some((key, Some(id))));
        }
        match self.token()? {
            None => Err(ends_early(
                self.text,
                format!("the value of {}", quoted(key)),
            )),
            Some("]") => Err(Error::at(
                self.line,
                format!("{} has no value", quoted(key)),
            )),
            Some("[") if self.depth == NESTING => Err(Error::at(
                self.line,
                format!("lists nest deeper than the limit of {NESTING}"),
            )),
            Some("[") => {
                self.depth += 1;
                Ok(Some((key, None)))
            }
            Some(value) => {
                self.is_from_gephi |= key == "Creator" && value.contains("Gephi");
                Ok(Some((key, Some(value.trim_matches('"')))))
            }
        }
    }

    /// Gephi gives an id a line of its own, and no quotes, whatever it holds.
    fn bare_id(&mut self, key: &str) -> Option<&'a str> {
        if !self.is_from_gephi || !["id", "source", "target"].contains(&key) {
            return None;
        }
        let before = &self.text[..self.text.len() - self.rest.len() - key.len()];
        before.trim_end_matches([' ', '\t']).strip_suffix('\n')?;
        let line = self.rest.lines().next()?;
        (!line.trim().is_empty() && !line.trim().starts_with('"'))
            .then(|| self.take(line.len()).trim())
    }

    /// Reads the rest of the current list, and gives its keys that have plain values.
    fn entries(&mut self, entries: &mut Vec<(&'a str, &'a str)>) -> Parsed<()> {
        entries.clear();
        while let Some((key, value)) = self.entry()? {
            match value {
                Some(_) if entries.len() == COLUMNS => {
                    return Err(Error::at(
                        self.line,
                        format!("a list has more than the limit of {COLUMNS} keys"),
                    ));
                }
                Some(value) => {
                    room::ensure_doubling(entries.len(), 32)?;
                    entries.push((key, value))
                }
                None => self.skip_list()?,
            }
        }
        Ok(())
    }

    fn skip_list(&mut self) -> Parsed<()> {
        self.entries(&mut Vec::new())
    }

    fn token(&mut self) -> Parsed<Option<&'a str>> {
        loop {
            self.take(self.rest.len() - self.rest.trim_start().len());
            let length = match self.rest.as_bytes().first() {
                None => return Ok(None),
                Some(b'#') => {
                    self.take(self.rest.find('\n').unwrap_or(self.rest.len()));
                    continue;
                }
                Some(b'[' | b']') => 1,
                Some(b'"') => {
                    2 + self.rest[1..]
                        .find('"')
                        .ok_or_else(|| Error::at(self.line, "a quote is never closed"))?
                }
                Some(_) => self
                    .rest
                    .find(|next: char| next.is_whitespace() || next == '[' || next == ']')
                    .unwrap_or(self.rest.len()),
            };
            return Ok(Some(self.take(length)));
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
        taken
    }
}
