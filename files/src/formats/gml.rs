//! GML: nested lists of keys and values, with a `graph` that holds `node`s and `edge`s.

use std::borrow::Cow;

use super::nodes::Nodes;
use crate::error::{Error, Parsed, quoted};
use crate::limits::NESTING;
use crate::lines::ends_early;
use crate::listing::{Listing, Way};
use crate::options::ReadOptions;

pub fn recognizes(text: &str) -> bool {
    let mut parser = Parser::new(text);
    let mut entries = std::iter::from_fn(|| parser.entry().ok().flatten()).take(16);
    entries
        .find(|(_, value)| value.is_none())
        .is_some_and(|(key, _)| key.eq_ignore_ascii_case("graph"))
}

pub fn read(text: &str, options: &ReadOptions) -> Parsed<Listing> {
    let mut parser = Parser::new(text);
    let mut listing = None;
    while let Some((key, value)) = parser.entry()? {
        match value {
            None if !key.eq_ignore_ascii_case("graph") => parser.skip_list()?,
            None if listing.is_none() => listing = Some(graph(&mut parser, options)?),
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

fn graph(parser: &mut Parser, options: &ReadOptions) -> Parsed<Listing> {
    let mut listing = Listing::new(options);
    let mut nodes = Nodes::new(parser.text);
    let mut way = Way::Unstated;
    let mut weight_key = options.weight.as_deref();
    while let Some((key, value)) = parser.entry()? {
        let line = parser.line;
        let lacks = |what| Error::at(line, format!("this {key} has no {what}"));
        match value {
            Some(value) if key.eq_ignore_ascii_case("directed") => {
                way = match value {
                    "0" => Way::Both,
                    "1" => Way::One,
                    _ => {
                        return Err(Error::at(
                            line,
                            format!("directed is 0 or 1, not {}", quoted(value)),
                        ));
                    }
                };
            }
            Some(_) => {}
            None if key.eq_ignore_ascii_case("node") => {
                let [id, label, name] = parser.values(["id", "label", "name"])?;
                let vertex = nodes.declare(id.ok_or_else(|| lacks("id"))?.into(), line)?;
                nodes.set_title(vertex, label.or(name).map(unescaped));
            }
            None if key.eq_ignore_ascii_case("edge") => {
                let [source, target, mut weight, value] =
                    parser.values(["source", "target", weight_key.unwrap_or("weight"), "value"])?;
                if weight_key.is_none() {
                    weight_key = weight.map(|_| "weight").or(value.map(|_| "value"));
                    weight = weight.or(value);
                }
                let source = nodes.vertex(source.ok_or_else(|| lacks("source"))?.into(), line)?;
                let target = nodes.vertex(target.ok_or_else(|| lacks("target"))?.into(), line)?;
                listing.add([source, target], Way::Unstated, weight, line);
            }
            None => parser.skip_list()?,
        }
    }
    listing.ways.fill(way);
    listing.weight_source = weight_key.map(|key| format!("the attribute {}", quoted(key)));
    nodes.finish(&mut listing)?;
    Ok(listing)
}

/// GML writes special characters as XML does, but many files hold a bare `&`.
fn unescaped(text: &str) -> Cow<'_, str> {
    quick_xml::escape::unescape(text).unwrap_or(text.into())
}

struct Parser<'a> {
    text: &'a str,
    rest: &'a str,
    line: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn new(text: &'a str) -> Self {
        Self {
            text,
            rest: text,
            line: 1,
            depth: 0,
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
            Some(value) => Ok(Some((key, Some(value.trim_matches('"'))))),
        }
    }

    /// Reads the rest of the current list, and gives the values of `keys`.
    fn values<const N: usize>(&mut self, keys: [&str; N]) -> Parsed<[Option<&'a str>; N]> {
        let mut values = [None; N];
        while let Some((key, value)) = self.entry()? {
            if value.is_none() {
                self.skip_list()?;
            } else if let Some(index) = keys
                .iter()
                .position(|wanted| wanted.eq_ignore_ascii_case(key))
            {
                values[index] = value;
            }
        }
        Ok(values)
    }

    fn skip_list(&mut self) -> Parsed<()> {
        self.values([]).map(|[]| ())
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
