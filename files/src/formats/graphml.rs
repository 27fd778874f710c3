//! GraphML. Nested graphs are flattened.

use std::collections::HashMap;

use crate::attribute_table::set_entry;
use crate::attributes::Attributes;
use crate::error::{Parsed, quoted};
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, Way};
use crate::nodes::Nodes;
use crate::options::Format;
use crate::syntax::xml::{self, Tag, Xml};

pub const READER: Reader = Reader {
    format: Format::new("GraphML", &["graphml"]),
    fit: |input| {
        (xml::root_name(input.text)? == "graphml")
            .then(|| Fit::marked("its root element is <graphml>"))
    },
    read,
    fields: Fields::Attributes,
};

struct Document<'a> {
    xml: Xml<'a>,
    listing: Listing,
    nodes: Nodes,
    attributes: Attributes,
    /// The name of each key's attribute. networkx declares one name twice if its values have two types.
    /// The keys for nodes come first, and those for edges second.
    keys: [HashMap<String, String>; 2],
    weight_name: &'a str,
    /// The name that a weight has, and its value on an edge that gives none.
    default_weight: Option<(String, String)>,
    /// The defaults of attributes that are kept, for nodes and for edges.
    defaults: [Vec<(String, String)>; 2],
    is_nested: bool,
}

fn read(input: &Input) -> Parsed<Listing> {
    let mut document = Document {
        xml: Xml::new(input.text),
        listing: input.listing(),
        nodes: Nodes::new(input),
        attributes: Attributes::new(input.options, &["weight"]),
        keys: Default::default(),
        weight_name: input.options.weight.as_deref().unwrap_or("weight"),
        default_weight: None,
        defaults: Default::default(),
        is_nested: false,
    };
    document.xml.root("graphml")?;
    while let Some(tag) = document.xml.child_of_root()? {
        match tag.name() {
            "key" => document.key(&tag)?,
            "graph" => document.graph(&tag)?,
            _ => document.xml.skip()?,
        }
    }
    let mut listing = document.listing;
    if document.is_nested {
        listing
            .notes
            .push("graphs inside nodes are flattened, and those nodes stay as vertices");
    }
    document.attributes.finish(&mut listing);
    document.nodes.finish(&mut listing)?;
    Ok(listing)
}

impl Document<'_> {
    fn key(&mut self, tag: &Tag) -> Parsed<()> {
        let id = tag.required("id")?;
        let name = tag
            .optional("attr.name")?
            .or(tag.optional("yfiles.type")?)
            .unwrap_or(id.clone());
        let is_for_nodes = matches!(tag.optional("for")?.as_deref(), None | Some("node" | "all"));
        let is_for_edges = matches!(tag.optional("for")?.as_deref(), None | Some("edge" | "all"));
        while let Some(child) = self.xml.child()? {
            if child.name() != "default" {
                self.xml.skip()?;
                continue;
            }
            let default = (name.to_string(), self.xml.text()?);
            if is_for_nodes && self.listing.vertex_attributes.wants(&name) {
                set_entry(&mut self.defaults[0], &default.0, &default.1);
            }
            if is_for_edges && self.listing.edge_attributes.wants(&name) {
                set_entry(&mut self.defaults[1], &default.0, &default.1);
            }
            if is_for_edges && name.eq_ignore_ascii_case(self.weight_name) {
                self.default_weight = Some(default);
            }
        }
        self.keys[usize::from(is_for_edges)].insert(id.into_owned(), name.into_owned());
        Ok(())
    }

    fn graph(&mut self, tag: &Tag) -> Parsed<()> {
        let usual = way(tag, "edgedefault", Way::Unstated)?;
        while let Some(child) = self.xml.child()? {
            match child.name() {
                "node" => self.node(&child)?,
                "edge" => self.edge(&child, usual)?,
                "hyperedge" => {
                    return Err(child.error("a hyperedge cannot be read; replace it by edges"));
                }
                "graph" => self.graph(&child)?,
                _ => self.xml.skip()?,
            }
        }
        Ok(())
    }

    /// Opens the next `<data>` of a node or an edge, and gives the name of its attribute. Cytoscape has
    /// used keys on edges that it declared for nodes.
    fn data(&mut self, is_edge: bool) -> Parsed<Option<String>> {
        while let Some(child) = self.xml.child()? {
            match child.name() {
                "data" => {
                    let key = child.required("key")?;
                    return Ok(Some(
                        [is_edge, !is_edge]
                            .iter()
                            .find_map(|&side| self.keys[usize::from(side)].get(&*key))
                            .cloned()
                            .unwrap_or_else(|| key.into_owned()),
                    ));
                }
                "graph" => {
                    self.is_nested = true;
                    self.graph(&child)?;
                }
                name @ ("node" | "edge") => {
                    return Err(
                        child.error(format!("this <{name}> is not directly inside a <graph>"))
                    );
                }
                _ => self.xml.skip()?,
            }
        }
        Ok(None)
    }

    fn node(&mut self, tag: &Tag) -> Parsed<()> {
        let vertex = self.nodes.declare(&tag.required("id")?, tag.line)?;
        let mut entries = Vec::new();
        while let Some(name) = self.data(false)? {
            let is_caption = matches!(&*name, "label" | "Label" | "Name" | "shared name");
            let mut value = String::new();
            if name == "name" || is_caption || self.listing.vertex_attributes.wants(&name) {
                value = self.xml.text()?;
            } else if let Some(label) = yed_label(&mut self.xml)? {
                self.nodes.set_caption(vertex, &label)?;
            }
            if name == "name" {
                self.nodes.set_name(vertex, value.trim())?;
            } else if is_caption {
                self.nodes.set_caption(vertex, value.trim())?;
            }
            if self.listing.vertex_attributes.is_wanted() {
                tag.check_attributes(entries.len())?;
                entries.push((name, value));
            }
        }
        (self.listing.vertex_attributes).offer_with_defaults(
            vertex as usize,
            &entries,
            &self.defaults[0],
        )
    }

    fn edge(&mut self, tag: &Tag, usual: Way) -> Parsed<()> {
        let mut end = |key| self.nodes.vertex(&tag.required(key)?, tag.line);
        let ends = [end("source")?, end("target")?];
        let mut entries = Vec::new();
        while let Some(name) = self.data(true)? {
            tag.check_attributes(entries.len())?;
            let value = if name.eq_ignore_ascii_case(self.weight_name)
                || self.listing.edge_attributes.wants(&name)
            {
                self.xml.text()?
            } else {
                self.xml.skip().map(|()| String::new())?
            };
            entries.push((name, value));
        }
        let row = self.listing.edges.len();
        (self.listing.edge_attributes).offer_with_defaults(row, &entries, &self.defaults[1])?;
        if !entries
            .iter()
            .any(|(name, _)| name.eq_ignore_ascii_case(self.weight_name))
        {
            entries.extend(self.default_weight.clone());
        }
        self.listing.add(
            ends,
            way(tag, "directed", usual)?,
            self.attributes.sole_weight(&entries, tag.line),
            tag.line,
        )?;
        Ok(())
    }
}

/// Closes the open element, and gives the first of yEd's labels in it that is not blank.
fn yed_label(xml: &mut Xml) -> Parsed<Option<String>> {
    let mut first = None;
    while let Some(child) = xml.child()? {
        let label = match child.name() {
            "NodeLabel" | "Label.Text" => Some(xml.text()?.trim().to_owned()),
            "Label" => child
                .optional("Text")?
                .map(String::from)
                .or(yed_label(xml)?),
            _ => yed_label(xml)?,
        };
        first = first.or(label.filter(|label| !label.is_empty()));
    }
    Ok(first)
}

fn way(tag: &Tag, key: &str, usual: Way) -> Parsed<Way> {
    match tag.optional(key)?.as_deref() {
        None => Ok(usual),
        Some("directed" | "true" | "1") => Ok(Way::One),
        Some("undirected" | "false" | "0") => Ok(Way::Both),
        Some(other) => Err(tag.error(format!("{key} cannot be {}", quoted(other)))),
    }
}
