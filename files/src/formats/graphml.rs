//! GraphML. Nested graphs are flattened, and no entity that a file defines is ever expanded.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

use super::nodes::Nodes;
use crate::error::{Error, Parsed, quoted};
use crate::limits::NESTING;
use crate::lines::{ends_early, line_at};
use crate::listing::{Listing, Way};
use crate::options::ReadOptions;

pub fn recognizes(text: &str) -> bool {
    ["<?xml", "<!", "<graphml", "<html"]
        .iter()
        .any(|start| text.trim_start().starts_with(start))
}

/// An element that is open.
enum Element {
    Graph(Way),
    Node(u32),
    Edge {
        ends: [u32; 2],
        way: Way,
        weight: Option<String>,
        line: usize,
    },
    WeightKey,
    /// The text of these three is collected.
    DefaultWeight,
    Weight,
    Title,
    Other,
}

struct Document<'a> {
    options: &'a ReadOptions,
    listing: Listing,
    nodes: Nodes<'a>,
    open: Vec<Element>,
    graphs: usize,
    weight_key: Option<String>,
    default_weight: Option<String>,
    title_key: Option<String>,
    content: String,
}

pub fn read(text: &str, options: &ReadOptions) -> Parsed<Listing> {
    let mut document = Document {
        options,
        listing: Listing::new(options),
        nodes: Nodes::new(text),
        open: Vec::new(),
        graphs: 0,
        weight_key: None,
        default_weight: None,
        title_key: None,
        content: String::new(),
    };
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let (mut line, mut offset) = (1, 0);
    loop {
        let event = reader.read_event().map_err(|error| {
            let line = line_at(text.as_bytes(), reader.error_position() as usize);
            Error::at(
                line,
                format!(
                    "malformed XML: {}",
                    error
                        .to_string()
                        .escape_debug()
                        .take(200)
                        .collect::<String>()
                ),
            )
        })?;
        let end = (reader.buffer_position() as usize).clamp(offset, text.len());
        let source = text.get(offset..end).unwrap_or("");
        match event {
            Event::Start(tag) => document.start(&tag, line)?,
            Event::End(_) => document.end(),
            Event::Text(_) | Event::GeneralRef(_) if document.collects_text() => {
                document.content += &unescape(source).map_err(|_| {
                    Error::at(line, format!("the entity {} is unknown", quoted(source)))
                })?;
            }
            Event::CData(data) if document.collects_text() => document.content += &data,
            Event::Eof => break,
            _ => {}
        }
        line += source.bytes().filter(|&byte| byte == b'\n').count();
        offset = end;
    }
    if !document.open.is_empty() || document.graphs == 0 {
        return Err(ends_early(text, "a whole <graphml> element with a <graph>"));
    }
    document.nodes.finish(&mut document.listing)?;
    Ok(document.listing)
}

impl Document<'_> {
    fn collects_text(&self) -> bool {
        matches!(
            self.open.last(),
            Some(Element::DefaultWeight | Element::Weight | Element::Title)
        )
    }

    fn start(&mut self, tag: &BytesStart, line: usize) -> Parsed<()> {
        if self.open.len() == NESTING {
            return Err(Error::at(
                line,
                format!("elements nest deeper than the limit of {NESTING}"),
            ));
        }
        let name = tag.local_name().into_inner();
        let optional = |key| attribute(tag, key, line);
        let required = |key| {
            optional(key)?.ok_or_else(|| Error::at(line, format!("this <{name}> has no {key}")))
        };
        let way = |key, inherited| match optional(key)?.as_deref() {
            None => Ok(inherited),
            Some("directed" | "true" | "1") => Ok(Way::One),
            Some("undirected" | "false" | "0") => Ok(Way::Both),
            Some(other) => Err(Error::at(
                line,
                format!("{key} cannot be {}", quoted(other)),
            )),
        };
        let element = match (name, self.open.last()) {
            ("graphml", None) => Element::Other,
            (_, None) => {
                return Err(Error::at(
                    line,
                    format!("this is not GraphML: its root element is {}", quoted(name)),
                ));
            }
            ("hyperedge", _) => {
                return Err(Error::at(
                    line,
                    "a hyperedge cannot be read; replace it by edges",
                ));
            }
            ("graph", _) => {
                self.graphs += usize::from(self.open.len() == 1);
                if self.graphs > 1 {
                    return Err(Error::at(line, "a second graph; keep one graph in a file"));
                }
                Element::Graph(way("edgedefault", Way::Unstated)?)
            }
            ("node", Some(Element::Graph(_))) => {
                Element::Node(self.nodes.declare(required("id")?.into(), line)?)
            }
            ("edge", Some(&Element::Graph(inherited))) => Element::Edge {
                ends: [
                    self.nodes.vertex(required("source")?.into(), line)?,
                    self.nodes.vertex(required("target")?.into(), line)?,
                ],
                way: way("directed", inherited)?,
                weight: self.default_weight.clone(),
                line,
            },
            ("node" | "edge", Some(Element::Node(_) | Element::Edge { .. })) => {
                return Err(Error::at(
                    line,
                    format!("this <{name}> is not directly inside a <graph>"),
                ));
            }
            ("key", _) if self.open.len() == 1 => {
                self.key(required("id")?, optional("attr.name")?, optional("for")?)
            }
            ("default", Some(Element::WeightKey)) => Element::DefaultWeight,
            ("data", Some(Element::Edge { .. })) if Some(required("key")?) == self.weight_key => {
                Element::Weight
            }
            ("data", Some(Element::Node(_))) if Some(required("key")?) == self.title_key => {
                Element::Title
            }
            _ => Element::Other,
        };
        self.open.push(element);
        Ok(())
    }

    fn key(&mut self, id: String, name: Option<String>, domain: Option<String>) -> Element {
        let name = name.unwrap_or_else(|| id.clone());
        let applies_to = |element| {
            domain
                .as_deref()
                .is_none_or(|domain| domain == element || domain == "all")
        };
        if applies_to("edge")
            && name.eq_ignore_ascii_case(self.options.weight.as_deref().unwrap_or("weight"))
        {
            self.listing.weight_source = Some(format!("the attribute {}", quoted(&name)));
            self.weight_key = Some(id);
            return Element::WeightKey;
        }
        if applies_to("node") && name == "name" {
            self.title_key = Some(id);
        }
        Element::Other
    }

    fn end(&mut self) {
        let mut content = || Some(std::mem::take(&mut self.content).trim().to_owned());
        match (self.open.pop(), self.open.last_mut()) {
            (
                Some(Element::Edge {
                    ends,
                    way,
                    weight,
                    line,
                }),
                _,
            ) => self.listing.add(ends, way, weight.as_deref(), line),
            (Some(Element::DefaultWeight), _) => self.default_weight = content(),
            (Some(Element::Weight), Some(Element::Edge { weight, .. })) => *weight = content(),
            (Some(Element::Title), Some(Element::Node(vertex))) => {
                self.nodes.set_title(*vertex, content().map(Into::into))
            }
            _ => {}
        }
    }
}

fn attribute(tag: &BytesStart, key: &str, line: usize) -> Parsed<Option<String>> {
    let malformed = || Error::at(line, format!("malformed attributes in {}", quoted(tag)));
    let Some(attribute) = tag.try_get_attribute(key).map_err(|_| malformed())? else {
        return Ok(None);
    };
    Ok(Some(
        unescape(&attribute.value)
            .map_err(|_| malformed())?
            .into_owned(),
    ))
}
