//! Walks XML element by element. No entity that a file defines is ever expanded.

use std::borrow::Cow;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::lines::{ends_early, line_at};
use crate::error::{Error, Parsed, quoted};
use crate::hint::Message;
use crate::limits::{ATTRIBUTES, NESTING};

/// The name of the root element, if the text opens as XML does.
pub fn root_name(text: &str) -> Option<String> {
    let start = text.trim_start();
    let root = start
        .starts_with('<')
        .then(|| Xml::new(start).child().ok()?)??;
    Some(root.name().into())
}

pub struct Xml<'a> {
    text: &'a str,
    reader: Reader<&'a [u8]>,
    offset: usize,
    line: usize,
    depth: usize,
    has_graph: bool,
}

/// An element that has been opened. Its reader must take all its children, or its text, or skip it.
pub struct Tag<'a> {
    start: BytesStart<'a>,
    pub line: usize,
}

impl<'a> Xml<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut reader = Reader::from_str(text);
        reader.config_mut().expand_empty_elements = true;
        Self {
            text,
            reader,
            offset: 0,
            line: 1,
            depth: 0,
            has_graph: false,
        }
    }

    /// Opens the root's next child, or checks at the end that there was one `<graph>` among them.
    pub fn child_of_root(&mut self) -> Parsed<Option<Tag<'a>>> {
        let Some(tag) = self.child()? else {
            self.end()?;
            return (self.has_graph.then_some(None))
                .ok_or_else(|| Error::new("the file has no <graph>"));
        };
        if tag.name() == "graph" && std::mem::replace(&mut self.has_graph, true) {
            return Err(tag.second_graph());
        }
        Ok(Some(tag))
    }

    /// Opens the root element, which must be called `name`.
    pub fn root(&mut self, name: &str) -> Parsed<()> {
        match self.child()? {
            Some(root) if root.name() == name => Ok(()),
            Some(root) => Err(root.error(format!(
                "the root element is {}, not <{name}>",
                quoted(root.name())
            ))),
            None => Err(ends_early(self.text, format!("a <{name}> element"))),
        }
    }

    /// Opens the next child of the open element, or closes that element if it has no more.
    pub fn child(&mut self) -> Parsed<Option<Tag<'a>>> {
        self.advance(None)
    }

    /// Like [`child`](Self::child), and adds the text on the way to `content`.
    pub fn child_after_text(&mut self, content: &mut String) -> Parsed<Option<Tag<'a>>> {
        self.advance(Some(content))
    }

    /// Closes the open element, and gives the text that is directly in it.
    pub fn text(&mut self) -> Parsed<String> {
        let mut content = String::new();
        while self.child_after_text(&mut content)?.is_some() {
            self.skip()?;
        }
        Ok(content)
    }

    /// Closes the open element.
    pub fn skip(&mut self) -> Parsed<()> {
        while self.child()?.is_some() {
            self.skip()?;
        }
        Ok(())
    }

    /// Follows the root element, after which files that were joined would have another.
    fn end(&mut self) -> Parsed<()> {
        self.child()?.map_or(Ok(()), |tag| Err(tag.second_graph()))
    }

    fn advance(&mut self, mut content: Option<&mut String>) -> Parsed<Option<Tag<'a>>> {
        loop {
            let event = self.reader.read_event().map_err(|error| {
                let line = line_at(self.text.as_bytes(), self.reader.error_position() as usize);
                let cause: String = error.to_string().escape_debug().take(200).collect();
                Error::at(line, format!("malformed XML: {cause}"))
            })?;
            let end = (self.reader.buffer_position() as usize).clamp(self.offset, self.text.len());
            let (source, line) = (self.text.get(self.offset..end).unwrap_or(""), self.line);
            self.line += source.bytes().filter(|&byte| byte == b'\n').count();
            self.offset = end;
            match (event, &mut content) {
                (Event::Start(_), _) if self.depth == NESTING => {
                    return Err(Error::at(
                        line,
                        format!("elements nest deeper than the limit of {NESTING}"),
                    ));
                }
                (Event::Start(start), _) => {
                    self.depth += 1;
                    return Ok(Some(Tag { start, line }));
                }
                (Event::Eof, _) if self.depth > 0 => {
                    return Err(ends_early(self.text, "every element is closed"));
                }
                (Event::End(_) | Event::Eof, _) => {
                    self.depth = self.depth.saturating_sub(1);
                    return Ok(None);
                }
                (Event::Text(_) | Event::GeneralRef(_), Some(content)) => {
                    let unknown =
                        |_| Error::at(line, format!("the entity {} is unknown", quoted(source)));
                    content.push_str(&unescape(source).map_err(unknown)?);
                }
                (Event::CData(data), Some(content)) => content.push_str(&data),
                _ => {}
            }
        }
    }
}

impl Tag<'_> {
    /// The name without its namespace.
    pub fn name(&self) -> &str {
        self.start.local_name().into_inner()
    }

    /// The attribute called `key`, in any namespace.
    pub fn optional(&self, key: &str) -> Parsed<Option<Cow<'_, str>>> {
        let malformed = || self.error(format!("malformed attributes in {}", quoted(&self.start)));
        let (mut own, mut in_namespace) = (None, None);
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|_| malformed())?;
            if attribute.key.local_name().into_inner() != key {
                continue;
            }
            let value = match attribute.value {
                Cow::Borrowed(value) => unescape(value).map_err(|_| malformed())?,
                Cow::Owned(value) => unescape(&value)
                    .map_err(|_| malformed())?
                    .into_owned()
                    .into(),
            };
            if attribute.key.prefix().is_some() {
                in_namespace = Some(value);
            } else if own.replace(value).is_some() {
                return Err(self.error(format!(
                    "this <{}> has {key} twice; remove one",
                    self.name()
                )));
            }
        }
        Ok(own.or(in_namespace))
    }

    pub fn required(&self, key: &str) -> Parsed<Cow<'_, str>> {
        self.optional(key)?
            .ok_or_else(|| self.error(format!("this <{}> has no {key}", self.name())))
    }

    pub fn error(&self, cause: impl Into<Message>) -> Error {
        Error::at(self.line, cause)
    }

    /// Checks that the edge which this tag opens has room for another attribute.
    pub fn check_attributes(&self, count: usize) -> Parsed<()> {
        if count == ATTRIBUTES {
            return Err(self.error(format!(
                "an edge has more than the limit of {ATTRIBUTES} attributes"
            )));
        }
        Ok(())
    }

    fn second_graph(&self) -> Error {
        self.error("a second graph; keep one graph in a file")
    }
}
