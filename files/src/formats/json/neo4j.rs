//! Neo4j's nodes and relationships in JSON, as APOC, the browser and the HTTP API give them.
//!
//! They may stand anywhere in the results of a query, and more than once.

use std::borrow::Cow;
use std::collections::HashSet;

use memchr::memmem;

use super::attributes::{offer, offer_fields};
use super::{first_key, with_values};
use crate::attribute_table::LABEL;
use crate::attributes::Attributes;
use crate::error::Parsed;
use crate::input::{Fields, Fit, Input, Reader};
use crate::limits::NESTING;
use crate::listing::{Listing, Way};
use crate::nodes::Nodes;
use crate::options::Format;
use crate::room;
use crate::syntax::json::{Document, Json, Object};

pub const READER: Reader = Reader {
    format: Format::new("Neo4j JSON", &["neo4j", "apoc"]),
    fit,
    read: |input| with_values(input, read),
    fields: Fields::Attributes,
};

const IDS: [&str; 3] = ["identity", "id", "elementId"];
const STARTS: [&str; 3] = ["start", "startNode", "startNodeElementId"];
const ENDS: [&str; 3] = ["end", "endNode", "endNodeElementId"];

/// The words that show each kind of export.
const MARKS: [[&str; 3]; 4] = [
    ["relationship", "start", "label"],
    ["identity", "start", "properties"],
    ["startNode", "endNode", "properties"],
    ["startNodeElementId", "elementId", "properties"],
];

fn fit(input: &Input) -> Option<Fit> {
    first_key(input.text).filter(|_| input.options.columns.is_none())?;
    let has = |word: &&str| {
        memmem::find(input.text.as_bytes(), format!("\"{word}\"").as_bytes()).is_some()
    };
    // Node-link data may have attributes with the same names.
    let is_found = || with_values(input, read).map_or(true, |listing| !listing.edges.is_empty());
    (MARKS.iter().any(|words| words.iter().all(has)) && (!has(&"target") || is_found()))
        .then(|| Fit::marked("it has Neo4j's relationships"))
}

struct Walk<'a, 'd> {
    document: &'d Document<'a>,
    listing: Listing,
    nodes: Nodes,
    attributes: Attributes,
    relationships: HashSet<Cow<'a, str>>,
}

fn read<'a>(input: &Input, document: &Document<'a>, values: &[Json<'a>]) -> Parsed<Listing> {
    let mut walk = Walk {
        document,
        listing: input.listing(),
        nodes: Nodes::new(input),
        attributes: Attributes::new(input.options, &["weight"]),
        relationships: HashSet::new(),
    };
    values.iter().try_for_each(|&value| walk.visit(value, 0))?;
    let mut listing = walk.listing;
    listing.note_no_direction(input.options);
    walk.attributes.finish(&mut listing);
    walk.nodes.finish_leniently(&mut listing)?;
    Ok(listing)
}

impl<'a> Walk<'a, '_> {
    fn visit(&mut self, value: Json<'a>, depth: usize) -> Parsed<()> {
        if depth > NESTING {
            return Err(self.document.too_deep(value));
        }
        let Some(object) = value.object()? else {
            return (value.array()?.into_iter().flatten())
                .try_for_each(|item| self.visit(item, depth + 1));
        };
        let line = self.document.line(value);
        let kind = object.exactly("type").map(Json::text);
        let is_relationship = kind.is_some() && !object.has(&["source", "target"]);
        match (object.get(&IDS), object.get(&STARTS).zip(object.get(&ENDS))) {
            (Some(id), Some((start, end))) if is_relationship => {
                let ends = [self.node(start, line)?, self.node(end, line)?];
                room::take(64)?;
                if !self.relationships.insert(id.text()) {
                    return Ok(());
                }
                let (row, kept) = (self.listing.edges.len(), &mut self.listing.edge_attributes);
                offer_fields(kept, row, &properties(&object)?)?;
                // APOC's export has the kind in `label`, and the drivers have it in `type`.
                (object.get(&[LABEL, "type"]))
                    .map_or(Ok(()), |kind| offer(kept, row, LABEL, kind))?;
                let entries: Vec<_> = properties(&object)?
                    .0
                    .into_iter()
                    .map(|(key, value)| (key, value.text()))
                    .collect();
                self.listing.add(
                    ends,
                    Way::Unstated,
                    self.attributes.sole_weight(&entries, line),
                    line,
                )
            }
            (Some(_), _) if object.has(&["labels"]) || kind.as_deref() == Some("node") => {
                self.node(value, line).map(drop)
            }
            _ => (object.0.into_iter()).try_for_each(|(_, value)| self.visit(value, depth + 1)),
        }
    }

    /// The vertex for a node, or for its id alone.
    fn node(&mut self, value: Json<'a>, line: usize) -> Parsed<u32> {
        let node = value.object()?.unwrap_or_default();
        let id = node.get(&IDS).unwrap_or(value);
        // The driver for JavaScript splits a whole number in two.
        let halves = id
            .object()?
            .filter(|it| it.exactly("high").is_some_and(|high| high.source() == "0"));
        let id = halves
            .and_then(|halves| halves.exactly("low"))
            .unwrap_or(id);
        let vertex = self.nodes.vertex(&self.document.name(id)?, line)?;
        let kept = &mut self.listing.vertex_attributes;
        offer_fields(kept, vertex as usize, &properties(&node)?)?;
        (node.exactly("labels"))
            .map_or(Ok(()), |labels| offer(kept, vertex as usize, LABEL, labels))?;
        if let Some(name) = properties(&node)?.get(&["name", "title"]) {
            self.nodes.set_name(vertex, &name.text())?;
        }
        Ok(vertex)
    }
}

fn properties<'a>(element: &Object<'a>) -> Parsed<Object<'a>> {
    Ok(element
        .exactly("properties")
        .map_or(Ok(None), Json::object)?
        .unwrap_or_default())
}
