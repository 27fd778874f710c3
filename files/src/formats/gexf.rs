//! Gephi's GEXF. Nested nodes are flattened, and a dynamic graph is read with all its edges.

use std::collections::HashMap;
use std::mem::{replace, take};

use crate::attribute_table::{LABEL, set_entry};
use crate::attributes::Attributes;
use crate::error::{Parsed, quoted};
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, Way};
use crate::nodes::Nodes;
use crate::options::Format;
use crate::syntax::xml::{self, Tag, Xml};

pub const READER: Reader = Reader {
    format: Format::new("GEXF", &["gexf"]),
    fit: |input| {
        (xml::root_name(input.text)? == "gexf").then(|| Fit::marked("its root element is <gexf>"))
    },
    read,
    fields: Fields::Attributes,
};

struct Document<'a> {
    xml: Xml<'a>,
    listing: Listing,
    nodes: Nodes,
    attributes: Attributes,
    weight_name: &'a str,
    /// The title of each attribute of nodes, and of edges.
    titles: [HashMap<String, String>; 2],
    /// Likewise the defaults of those that are kept.
    defaults: [Vec<(String, String)>; 2],
    default_weight: Option<(String, String)>,
    /// The attributes of the node that is open.
    of_node: Vec<(String, String)>,
    usual_way: Way,
    /// Whether a dynamic attribute is called weight.
    is_weight_dynamic: bool,
}

fn read(input: &Input) -> Parsed<Listing> {
    let mut document = Document {
        xml: Xml::new(input.text),
        listing: input.listing(),
        nodes: Nodes::new(input),
        attributes: Attributes::new(input.options, &["weight"]),
        weight_name: input.options.weight.as_deref().unwrap_or("weight"),
        titles: Default::default(),
        defaults: Default::default(),
        default_weight: None,
        of_node: Vec::new(),
        usual_way: Way::Both,
        is_weight_dynamic: false,
    };
    document.xml.root("gexf")?;
    while let Some(tag) = document.xml.child_of_root()? {
        match tag.name() {
            "graph" => document.graph(&tag)?,
            _ => document.xml.skip()?,
        }
    }
    let mut listing = document.listing;
    listing.way_if_empty = document.usual_way;
    document.attributes.finish(&mut listing);
    document.nodes.finish(&mut listing)?;
    Ok(listing)
}

impl Document<'_> {
    fn graph(&mut self, tag: &Tag) -> Parsed<()> {
        self.usual_way = way(tag, "defaultedgetype", Way::Both)?;
        if tag.optional("mode")?.is_some_and(|mode| mode == "dynamic") {
            self.listing
                .notes
                .push("the graph is dynamic, and is read with the edges of all times");
        }
        self.children()
    }

    fn children(&mut self) -> Parsed<()> {
        while let Some(tag) = self.xml.child()? {
            match tag.name() {
                "nodes" | "edges" => self.children()?,
                "attributes" => {
                    let is_edge = tag.optional("class")?.is_some_and(|class| class == "edge");
                    self.declarations(&tag, is_edge)?
                }
                "node" => {
                    let id = tag.required("id")?;
                    let vertex = self.nodes.declare(&id, tag.line)?;
                    self.nodes.set_name(
                        vertex,
                        tag.optional("label")?
                            .filter(|label| !label.is_empty())
                            .unwrap_or(id)
                            .trim(),
                    )?;
                    let label = tag
                        .optional(LABEL)?
                        .map(|label| (LABEL.into(), label.into_owned()));
                    let outer = replace(&mut self.of_node, Vec::from_iter(label));
                    self.children()?;
                    let entries = replace(&mut self.of_node, outer);
                    let attributes = &mut self.listing.vertex_attributes;
                    attributes.offer_with_defaults(vertex as usize, &entries, &self.defaults[0])?;
                }
                "attvalues" if self.listing.vertex_attributes.is_wanted() => {
                    let mut entries = take(&mut self.of_node);
                    self.values(&mut entries, false)?;
                    self.of_node = entries;
                }
                "edge" => self.edge(&tag)?,
                _ => self.xml.skip()?,
            }
        }
        Ok(())
    }

    fn declarations(&mut self, list: &Tag, is_edge: bool) -> Parsed<()> {
        let is_dynamic = list.optional("mode")?.is_some_and(|mode| mode == "dynamic");
        while let Some(tag) = self.xml.child()? {
            match tag.name() {
                "attribute" => self.attribute(&tag, is_dynamic, is_edge)?,
                _ => self.xml.skip()?,
            }
        }
        Ok(())
    }

    fn attribute(&mut self, tag: &Tag, is_dynamic: bool, is_edge: bool) -> Parsed<()> {
        let id = tag.required("id")?;
        let title = tag.optional("title")?.unwrap_or(id.clone());
        while let Some(child) = self.xml.child()? {
            let value = self.xml.text()?;
            let kept = [
                &self.listing.vertex_attributes,
                &self.listing.edge_attributes,
            ];
            if child.name() == "default" && kept[usize::from(is_edge)].wants(&title) {
                set_entry(&mut self.defaults[usize::from(is_edge)], &title, &value);
            }
            if child.name() == "default" && is_edge && title.eq_ignore_ascii_case(self.weight_name)
            {
                self.default_weight = Some((title.to_string(), value));
            }
        }
        self.is_weight_dynamic |= is_edge && is_dynamic && title.eq_ignore_ascii_case("weight");
        self.titles[usize::from(is_edge)].insert(id.into_owned(), title.into_owned());
        Ok(())
    }

    fn edge(&mut self, tag: &Tag) -> Parsed<()> {
        let mut end = |key| self.nodes.vertex(&tag.required(key)?, tag.line);
        let ends = [end("source")?, end("target")?];
        let mut entries = Vec::new();
        let has_dynamic_weight = self.values(&mut entries, true)?;
        let mut weights = entries
            .iter()
            .filter(|(title, _)| title.eq_ignore_ascii_case(self.weight_name));
        match weights.next() {
            Some(first) if weights.any(|other| other != first) => {
                self.listing.weights.refuse(
                    tag.error(
                        "this edge's weight changes over time; export one moment of the graph",
                    ),
                );
            }
            Some(_) => {}
            None => entries.extend(self.default_weight.clone()),
        }
        // A dynamic weight overrules the static one.
        for key in ["weight", "kind", "label"]
            .into_iter()
            .skip(has_dynamic_weight.into())
        {
            entries.extend(
                tag.optional(key)?
                    .map(|value| (key.into(), value.into_owned())),
            );
        }
        let row = self.listing.edges.len();
        (self.listing.edge_attributes).offer_with_defaults(row, &entries, &self.defaults[1])?;
        self.listing.add(
            ends,
            way(tag, "type", self.usual_way)?,
            self.attributes.weight_or_one(&entries),
            tag.line,
        )?;
        Ok(())
    }

    /// Says whether a weight with a time is among them.
    fn values(&mut self, entries: &mut Vec<(String, String)>, is_edge: bool) -> Parsed<bool> {
        let mut has_dynamic_weight = false;
        while let Some(tag) = self.xml.child()? {
            if tag.name() == "attvalue" {
                tag.check_attributes(entries.len())?;
                // The first version of the format says `id` where later ones say `for`.
                let id = tag
                    .optional("for")?
                    .map_or_else(|| tag.required("id"), Ok)?;
                let title = self.titles[usize::from(is_edge)]
                    .get(&*id)
                    .cloned()
                    .unwrap_or_else(|| id.into_owned());
                if title.eq_ignore_ascii_case("weight") {
                    for time in ["start", "end", "startopen", "endopen", "timestamp"] {
                        has_dynamic_weight |= tag.optional(time)?.is_some();
                    }
                    has_dynamic_weight |= self.is_weight_dynamic;
                }
                entries.push((
                    title,
                    tag.optional("value")?.unwrap_or_default().into_owned(),
                ));
            }
            has_dynamic_weight |= self.values(entries, is_edge)?;
        }
        Ok(has_dynamic_weight)
    }
}

fn way(tag: &Tag, key: &str, usual: Way) -> Parsed<Way> {
    match tag.optional(key)?.as_deref() {
        None => Ok(usual),
        Some("directed" | "dir") => Ok(Way::One),
        Some("undirected" | "mutual" | "sim" | "dou") => Ok(Way::Both),
        Some(other) => Err(tag.error(format!("{key} cannot be {}", quoted(other)))),
    }
}
