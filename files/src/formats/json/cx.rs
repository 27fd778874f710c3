//! CX and CX2, from NDEx and Cytoscape: a list of aspects, each of which may come in fragments.

use std::borrow::Cow;
use std::collections::HashMap;

use super::attributes::offer;
use super::{first_key, with_values};
use crate::attribute_table::LABEL;
use crate::attributes::Attributes;
use crate::error::{Error, Parsed, quoted};
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::{Listing, Way};
use crate::nodes::Nodes;
use crate::options::Format;
use crate::room;
use crate::syntax::json::{Document, Json, Object};

pub const READER: Reader = Reader {
    format: Format::new("CX", &["cx", "cx2"]),
    fit,
    read: |input| with_values(input, read),
    fields: Fields::Attributes,
};

fn fit(input: &Input) -> Option<Fit> {
    let start = first_key(input.text).filter(|_| input.text.trim_start().starts_with('['))?;
    let (key, rest) = start.split_once('"')?;
    let has_own_ids =
        || memchr::memmem::find(&rest.as_bytes()[..rest.len().min(4096)], b"\"@id\"").is_some();
    ([
        "CXVersion",
        "hasFragments",
        "numberVerification",
        "metaData",
    ]
    .contains(&key)
        || (["nodes", "edges"].contains(&key) && has_own_ids()))
    .then(|| Fit::marked("it is a list of CX aspects"))
}

type Entries<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

/// What CX2 declares of the attributes of nodes, or of edges.
#[derive(Default)]
struct Declarations<'a> {
    /// The name for which each short key stands.
    names: HashMap<Cow<'a, str>, Cow<'a, str>>,
    defaults: Entries<'a>,
}

impl<'a> Declarations<'a> {
    fn add(&mut self, declared: Option<Json<'a>>) -> Parsed<()> {
        for (name, declaration) in object(declared)?.0 {
            let declaration = object(Some(declaration))?;
            self.names.extend(
                declaration
                    .exactly("a")
                    .map(|alias| (alias.text(), name.clone())),
            );
            self.defaults
                .extend(declaration.exactly("v").map(|value| (name, value.text())));
        }
        Ok(())
    }

    /// The attributes of an element under their full names, after the defaults that they leave.
    fn entries(&self, element: &Object<'a>) -> Parsed<Entries<'a>> {
        let own = object(element.exactly("v"))?
            .0
            .into_iter()
            .filter(|(_, value)| !value.is_null());
        let own =
            own.map(|(key, value)| (self.names.get(&key).cloned().unwrap_or(key), value.text()));
        let own = Vec::from_iter(own);
        let defaults = self.defaults.iter().take(64);
        let left = defaults.filter(|(name, _)| own.iter().all(|entry| entry.0 != *name));
        Ok([left.cloned().collect(), own].concat())
    }
}

fn object(value: Option<Json<'_>>) -> Parsed<Object<'_>> {
    Ok(value.map_or(Ok(None), Json::object)?.unwrap_or_default())
}

fn read<'a>(input: &Input, document: &Document<'a>, values: &[Json<'a>]) -> Parsed<Listing> {
    let fragments = match values {
        &[value] => value.array()?,
        _ => None,
    };
    let mut aspects = Vec::new();
    for fragment in fragments.ok_or_else(|| Error::new("expected one list of aspects"))? {
        room::take(128)?;
        aspects.extend(object(Some(fragment))?.0);
    }
    let for_each = |aspect: &str, visit: &mut dyn FnMut(Object<'a>, usize) -> Parsed<()>| {
        for (_, elements) in aspects.iter().filter(|(name, _)| name == aspect) {
            for element in elements.array()?.unwrap_or_default() {
                visit(object(Some(element))?, document.line(element))?;
            }
        }
        Parsed::Ok(())
    };
    let required = |element: &Object<'a>, keys: &[&str], line| match element.get(keys) {
        Some(value) => document.name(value),
        None => Err(Error::at(
            line,
            format!("this element has no {}", quoted(keys[0])),
        )),
    };

    for_each(
        "status",
        &mut |status, line| match status.exactly("success").map(Json::source) {
            Some("false") => Err(Error::at(
                line,
                "the file's status says that writing it failed; export it again",
            )),
            _ => Ok(()),
        },
    )?;
    let [mut of_nodes, mut of_edges] = <[Declarations; 2]>::default();
    for_each("attributeDeclarations", &mut |declared, _| {
        of_nodes.add(declared.exactly("nodes"))?;
        of_edges.add(declared.exactly("edges"))
    })?;
    // The first version keeps the attributes apart from their edges.
    let mut apart = HashMap::<Cow<str>, Entries>::new();
    for_each("edgeAttributes", &mut |attribute, line| {
        let (Some(owners), Some(value)) = (attribute.exactly("po"), attribute.exactly("v")) else {
            return Ok(());
        };
        for owner in owners.array()?.unwrap_or(vec![owners]) {
            room::take(400)?;
            apart
                .entry(owner.text())
                .or_default()
                .push((required(&attribute, &["n"], line)?, value.text()));
        }
        Ok(())
    })?;

    let (mut listing, mut nodes) = (input.listing(), Nodes::new(input));
    for_each("nodes", &mut |node, line| {
        let vertex = nodes.declare(&required(&node, &["id", "@id"], line)?, line)?;
        let entries = of_nodes.entries(&node)?;
        (listing.vertex_attributes).offer_all(vertex as usize, &entries)?;
        let declared = entries.into_iter().rfind(|(key, _)| key == "name");
        let name = node
            .exactly("n")
            .map(Json::text)
            .or(declared.map(|(_, name)| name));
        name.map_or(Ok(()), |name| nodes.set_name(vertex, &name))
    })?;
    if listing.vertex_attributes.is_wanted() {
        for_each("nodeAttributes", &mut |attribute, line| {
            let (Some(owners), Some(value)) = (attribute.exactly("po"), attribute.exactly("v"))
            else {
                return Ok(());
            };
            let name = required(&attribute, &["n"], line)?;
            for owner in owners.array()?.unwrap_or(vec![owners]) {
                let vertex = nodes.vertex(&document.name(owner)?, line)?;
                offer(
                    &mut listing.vertex_attributes,
                    vertex as usize,
                    &name,
                    value,
                )?;
            }
            Ok(())
        })?;
    }
    let mut attributes = Attributes::new(input.options, &["weight"]);
    for_each("edges", &mut |edge, line| {
        let mut end = |key| nodes.vertex(&required(&edge, &[key], line)?, line);
        let ends = [end("s")?, end("t")?];
        let mut entries = of_edges.entries(&edge)?;
        entries.extend(
            edge.exactly("i")
                .map(|kind| ("interaction".into(), kind.text())),
        );
        entries.extend(
            edge.exactly("@id")
                .and_then(|id| apart.remove(&id.text()))
                .into_iter()
                .flatten(),
        );
        listing.describe_next(&entries)?;
        let kind = entries.iter().rfind(|(name, _)| name == "interaction");
        listing.describe_next(kind.map(|(_, kind)| (LABEL, kind)).as_slice())?;
        listing.add(ends, Way::Unstated, attributes.weight(&entries), line)
    })?;
    let mut networks = 0;
    for_each("cySubNetworks", &mut |_, _| {
        networks += 1;
        Ok(())
    })?;
    if networks > 1 {
        listing.notes.push(format!(
            "the {networks} networks of the collection are read as one graph"
        ));
    }
    listing.note_no_direction(input.options);
    attributes.finish(&mut listing);
    nodes.finish(&mut listing)?;
    Ok(listing)
}
