//! Node-link data from networkx, D3 and their like, the JSON Graph Format, and Cytoscape's elements.

use std::borrow::Cow;
use std::collections::HashMap;

use super::attributes::offer_fields;
use super::records::Records;
use super::{EDGES, HEADS, NODES, TAILS, fields, has_ends};
use crate::attributes::Attributes;
use crate::error::{Error, Parsed, quoted, quoted_list};
use crate::hint;
use crate::input::{Input, SAMPLE};
use crate::listing::{Listing, Way};
use crate::message;
use crate::names::whole_number;
use crate::nodes::Nodes;
use crate::options::{Missing, ReadOptions};
use crate::room;
use crate::syntax::json::{Document, Json, Object};

/// Reads an object that holds a list of nodes and one of edges.
pub fn read_whole<'a>(
    input: &Input,
    document: &Document<'a>,
    object: Object<'a>,
) -> Parsed<Listing> {
    let mut graph = Graph::new(input, document);
    graph.whole(object)?;
    graph.finish()
}

/// Reads one list of nodes and edges.
pub fn read_elements<'a>(
    input: &Input,
    document: &Document<'a>,
    items: &[Json<'a>],
) -> Parsed<Listing> {
    let mut graph = Graph::new(input, document);
    graph.elements(items)?;
    graph.finish()
}

struct Graph<'a, 'd> {
    options: &'d ReadOptions,
    document: &'d Document<'a>,
    listing: Listing,
    nodes: Nodes,
    attributes: Attributes,
    way: Way,
    /// networkx's graph states the direction of all its edges, whose attributes are the user's own.
    is_from_networkx: bool,
    /// In networkx's form of Cytoscape's elements, edges name nodes by their values.
    by_value: Option<HashMap<Cow<'a, str>, u32>>,
    /// The keys of an edge's ends, if they are none of the usual ones.
    end_keys: Option<[String; 2]>,
    incomplete: usize,
}

impl<'a, 'd> Graph<'a, 'd> {
    fn new(input: &'d Input, document: &'d Document<'a>) -> Self {
        Self {
            options: input.options,
            document,
            listing: input.listing(),
            nodes: Nodes::new(input),
            attributes: Attributes::new(input.options, &["weight", "value"]),
            way: Way::Unstated,
            is_from_networkx: false,
            by_value: None,
            end_keys: None,
            incomplete: 0,
        }
    }

    fn finish(self) -> Parsed<Listing> {
        let mut listing = self.listing;
        listing.way_if_empty = self.way;
        if self.incomplete > 0 {
            listing.notes.push(format!(
                "edges that are left out because an end is missing: {}",
                self.incomplete
            ));
        }
        self.attributes.finish(&mut listing);
        self.nodes.note_undeclared(&mut listing.notes);
        self.nodes.finish_leniently(&mut listing)?;
        Ok(listing)
    }

    fn whole(&mut self, mut object: Object<'a>) -> Parsed<()> {
        self.is_from_networkx = object.has(&["multigraph"]) && object.has(&["directed"]);
        self.by_value = (self.is_from_networkx && object.has(&["elements"])).then(HashMap::new);
        // Cytoscape and the JSON Graph Format wrap the lists.
        let mut is_graph_format = false;
        for _ in 0..3 {
            self.way = self.graph_way(&mut object)?;
            if let Some(mut options) = object.take(&["options"]).map_or(Ok(None), Json::object)? {
                self.way = self.graph_way(&mut options)?;
            }
            if object.has(&NODES) || object.has(&EDGES) {
                if is_graph_format && object.has(&["edges"]) && self.way == Way::Unstated {
                    self.direct_by_default();
                }
                return self.lists(object);
            }
            let is_list_of_graphs = object.has(&["graphs"]);
            is_graph_format = !object.has(&["elements"]);
            let Some(inner) = object.take(&["elements", "graphs", "graph"]) else {
                break;
            };
            object = match inner.array()?.as_deref() {
                Some(&[only]) if is_list_of_graphs => only.object()?.unwrap_or_default(),
                Some(_) if is_list_of_graphs => {
                    return Err(self
                        .document
                        .error(inner, "a second graph, or none; keep one graph in a file"));
                }
                Some(items) => return self.elements(items),
                None => inner.object()?.unwrap_or_default(),
            };
        }
        let keys = quoted_list(object.0.iter().map(|(key, _)| &**key));
        Err(Error::new(format!(
            "expected the keys \"nodes\" and \"edges\" or \"links\", found {keys}; export node-link data or an edge list"
        )))
    }

    fn direct_by_default(&mut self) {
        self.way = Way::One;
        if self.options.direction.is_none() {
            self.listing.notes.push(message![
                "a graph in the JSON Graph Format is directed unless it says otherwise; ",
                hint::UNDIRECTED,
                " ignores the direction"
            ]);
        }
    }

    fn lists(&mut self, mut object: Object<'a>) -> Parsed<()> {
        let mut has_ids = true;
        if let Some(nodes) = self.take_once(&mut object, &NODES)? {
            match (nodes.array()?, nodes.object()?) {
                (Some(items), _) => {
                    for (index, &node) in items.iter().enumerate() {
                        has_ids &= self.node(node, None, index)?;
                    }
                }
                (_, Some(by_id)) => (by_id.0.iter())
                    .try_for_each(|(id, node)| self.node(*node, Some(id), 0).map(drop))?,
                _ => return Err(self.document.error(nodes, "expected a list of nodes")),
            }
        }
        if let Some(rows) = object.take(&["adjacency"]).map_or(Ok(None), Json::array)? {
            return self.adjacency(&rows);
        }
        let edges = object
            .take(&EDGES)
            .or_else(|| object.take(&["relationships", "arcs", "connections"]));
        let edges = edges.ok_or_else(|| {
            Error::new("the graph has no list \"edges\" or \"links\"; rename its list of edges")
        })?;
        if object.has(&EDGES) {
            return Err(self.document.error(
                edges,
                "the graph has two lists called \"edges\" or \"links\"; remove one",
            ));
        }
        // Some programs keep each edge under its id.
        let by_id = edges.object()?.map(|by_id| {
            by_id
                .0
                .into_iter()
                .map(|(_, edge)| edge)
                .collect::<Vec<_>>()
        });
        let list = edges
            .array()?
            .or(by_id.filter(|edges| edges.iter().all(|edge| edge.is_object())));
        let edges = list.ok_or_else(|| self.document.error(edges, "expected a list of edges"))?;
        self.choose_end_keys(&edges)?;
        let is_by_place = self.are_places(&edges, has_ids);
        if is_by_place && has_ids {
            self.listing.notes.push("the ends of the edges are no ids, so they are read as places in the list of nodes, from 0");
        }
        edges
            .into_iter()
            .try_for_each(|edge| self.edge(edge, is_by_place))
    }

    /// Keys that are not the usual ones are chosen as the columns of a table are.
    fn choose_end_keys(&mut self, edges: &[Json<'a>]) -> Parsed<()> {
        let options = self.options;
        match edges.first() {
            Some(&first) if !first.is_object() && options.columns.is_some() => {
                Err(self.document.error(
                    first,
                    message!["the edges have no keys to choose; drop ", hint::COLUMNS],
                ))
            }
            Some(&first)
                if first.is_object()
                    && (options.columns.is_some() || !has_ends(&fields(first)?)) =>
            {
                let mut records = Records::new(options);
                for &edge in edges.iter().take(SAMPLE) {
                    records.add(fields(edge)?, self.document)?;
                }
                let keys = records.end_keys()?;
                let [from, to] = keys.each_ref().map(|key| quoted(key));
                self.listing
                    .notes
                    .push(format!("edges join the keys {from} and {to}"));
                self.end_keys = Some(keys);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    /// D3 and old versions of networkx give an end as its place in the list of nodes.
    fn are_places(&self, edges: &[Json<'a>], has_ids: bool) -> bool {
        let ends = |edge: &Json<'a>| self.parts(*edge).ok()?.0;
        let is_place = |end: &Json| {
            end.source()
                .parse()
                .is_ok_and(|place: usize| place < self.nodes.len())
        };
        let is_no_id = |end: Json| !self.nodes.has(&end.text());
        self.nodes.len() > 0
            && self.by_value.is_none()
            && (!has_ids || edges.iter().filter_map(ends).flatten().any(is_no_id))
            && edges
                .iter()
                .all(|edge| ends(edge).is_some_and(|ends| ends.iter().all(is_place)))
    }

    /// networkx's `adjacency_data` has a list of neighbors for each node.
    fn adjacency(&mut self, rows: &[Json<'a>]) -> Parsed<()> {
        if rows.len() != self.nodes.len() {
            return Err(Error::new(format!(
                "there are {} nodes and {} lists of neighbors",
                self.nodes.len(),
                rows.len()
            )));
        } else if self.options.columns.is_some() {
            return Err(Error::new(message![
                "lists of neighbors have no keys to choose; drop ",
                hint::COLUMNS
            ]));
        }
        for (from, &row) in (0..).zip(rows) {
            let neighbors = row.array()?;
            for neighbor in
                neighbors.ok_or_else(|| self.document.error(row, "expected a list of neighbors"))?
            {
                let (mut fields, line) = (fields(neighbor)?, self.document.line(neighbor));
                let id = fields
                    .take(&["id"])
                    .ok_or_else(|| Error::at(line, "this neighbor has no id"))?;
                let to = self.vertex(id, line)?;
                if self.way != Way::Both || from <= to {
                    self.add([from, to], fields, line)?;
                }
            }
        }
        Ok(())
    }

    /// Nodes and edges in one list, where an edge is what has ends.
    fn elements(&mut self, items: &[Json<'a>]) -> Parsed<()> {
        self.end_keys = self.options.columns.clone();
        for (index, &item) in items.iter().enumerate() {
            let fields = fields(item)?;
            let is_edge = match &self.end_keys {
                Some(keys) => keys.iter().all(|key| fields.has(&[key])),
                None => has_ends(&fields),
            };
            if !is_edge && (fields.has(&NODES) || fields.has(&EDGES)) {
                return Err(self
                    .document
                    .error(item, "a list of graphs; keep one node-link graph in a file"));
            } else if fields.has(&["id"]) && !is_edge {
                self.node(item, None, index)?;
            } else {
                self.edge(item, false)?;
            }
        }
        if self.listing.edges.is_empty() && !items.is_empty() {
            return Err(self
                .document
                .error(items[0], "no record has both ends of an edge"));
        }
        Ok(())
    }

    /// Says whether the node has an id. One that has none goes by its name, or by its `index`.
    fn node(&mut self, node: Json<'a>, id: Option<&str>, index: usize) -> Parsed<bool> {
        let (mut fields, line) = (fields(node)?, self.document.line(node));
        let own = match node.is_object() {
            true => self.take_once(&mut fields, &["id", "key", "_id"])?,
            false => Some(node),
        };
        let kept = (self.listing.vertex_attributes.is_wanted()).then(|| Object(fields.0.clone()));
        let caption = fields
            .take(&["name", "label", "shared_name"])
            .map(Json::text);
        let id = id
            .map(Into::into)
            .or(own.map(|own| self.document.name(own)).transpose()?);
        let has_id = id.is_some();
        let fallback = || {
            (caption.clone())
                .filter(|name| !self.nodes.has(name))
                .unwrap_or(index.to_string().into())
        };
        let vertex = self.nodes.declare(&id.unwrap_or_else(fallback), line)?;
        if let Some(kept) = kept {
            offer_fields(&mut self.listing.vertex_attributes, vertex as usize, &kept)?;
        }
        if let Some(caption) = caption {
            self.nodes.set_caption(vertex, &caption)?;
        }
        if let Some((by_value, value)) = self.by_value.as_mut().zip(fields.exactly("value")) {
            room::take(96 + value.source().len())?;
            by_value.insert(value.text(), vertex);
        }
        Ok(has_id)
    }

    /// Takes the first of `keys` that the object has, unless it has that key twice.
    fn take_once(&self, object: &mut Object<'a>, keys: &[&str]) -> Parsed<Option<Json<'a>>> {
        let Some(index) = object.position(keys) else {
            return Ok(None);
        };
        let (key, value) = object.0.remove(index);
        match object
            .exactly(&key)
            .filter(|other| other.source() != value.source())
        {
            Some(other) => Err(self.document.error(
                other,
                format!(
                    "the key {} stands twice, with different values; remove one",
                    quoted(&key)
                ),
            )),
            None => Ok(Some(value).filter(|value| !value.is_null())),
        }
    }

    /// An edge's ends, unless one is missing, and its other fields. It may be an array of two ends and a weight.
    fn parts(&self, edge: Json<'a>) -> Parsed<(Option<[Json<'a>; 2]>, Object<'a>)> {
        let mut fields = fields(edge)?;
        let ends = match (edge.array()?.as_deref(), &self.end_keys) {
            (Some(&[from, to]), _) => [Some(from), Some(to)],
            (Some(&[from, to, data]), _) => {
                fields = data
                    .object()?
                    .unwrap_or_else(|| Object(vec![("weight".into(), data)]));
                [Some(from), Some(to)]
            }
            (_, Some([from, to])) => [
                self.take_once(&mut fields, &[from])?,
                self.take_once(&mut fields, &[to])?,
            ],
            (_, None) => {
                // Beside "from" and "to", a "source" says where the edge comes from.
                let is_whole =
                    |&index: &usize| fields.has(&[TAILS[index]]) && fields.has(&[HEADS[index]]);
                let pairs = (0..TAILS.len())
                    .find(is_whole)
                    .map_or(0..TAILS.len(), |index| index..index + 1);
                [
                    self.take_once(&mut fields, &TAILS[pairs.clone()])?,
                    self.take_once(&mut fields, &HEADS[pairs])?,
                ]
            }
        };
        // After a simulation, D3 has the nodes themselves at the ends.
        let id = |end: Option<Json<'a>>| match end?.object() {
            Ok(Some(node)) => node.get(&["id", "name"]),
            _ => end.filter(|end| !end.is_null()),
        };
        Ok((id(ends[0]).zip(id(ends[1])).map(Into::into), fields))
    }

    fn edge(&mut self, edge: Json<'a>, is_by_place: bool) -> Parsed<()> {
        let ((ends, fields), line) = (self.parts(edge)?, self.document.line(edge));
        let Some(ends) = ends else {
            self.incomplete += 1;
            let cause = format!(
                "expected an edge with a source and a target, found {}",
                quoted(&edge.text())
            );
            return match self.options.missing {
                _ if self.listing.edges.is_empty() && !edge.source().contains("null") => {
                    Err(Error::at(line, cause))
                }
                Some(Missing::Skip) => Ok(()),
                _ => Err(Error::at(
                    line,
                    message![
                        cause,
                        "; ",
                        hint::MISSING.with("skip"),
                        " leaves out such edges"
                    ],
                )),
            };
        };
        let mut vertex = |end: Json<'a>| match end.source().parse() {
            Ok(place) if is_by_place => Ok(place),
            _ => self.vertex(end, line),
        };
        let ends = [vertex(ends[0])?, vertex(ends[1])?];
        self.add(ends, fields, line)
    }

    fn vertex(&mut self, end: Json<'a>, line: usize) -> Parsed<u32> {
        let name = self.document.name(end)?;
        if let Some(&vertex) = self
            .by_value
            .as_ref()
            .and_then(|by_value| by_value.get(&name))
        {
            return Ok(vertex);
        }
        // JSON's 2 and 2.0 are one number.
        let is_new_number = !end.is_string() && !self.nodes.has(&name);
        let number = is_new_number.then(|| whole_number(&name)).flatten();
        let mut spellings = number
            .into_iter()
            .flat_map(|it| [it.to_string(), format!("{it}.0")]);
        let known = spellings.find(|spelling| self.nodes.has(spelling));
        self.nodes.vertex(known.as_deref().unwrap_or(&name), line)
    }

    fn add(&mut self, ends: [u32; 2], mut fields: Object<'a>, line: usize) -> Parsed<()> {
        let way = match self.way {
            way if self.is_from_networkx => way,
            Way::Unstated => (self.flagged_way(&mut fields)?)
                .or(typed_way(&fields, false))
                .unwrap_or(Way::Unstated),
            way => self.flagged_way(&mut fields)?.unwrap_or(way),
        };
        fields
            .0
            .retain(|(key, value)| key != "id" && key != "key" && !value.is_null());
        offer_fields(
            &mut self.listing.edge_attributes,
            self.listing.edges.len(),
            &fields,
        )?;
        let entries: Vec<_> = fields
            .0
            .into_iter()
            .map(|(key, value)| (key, value.text()))
            .collect();
        self.listing
            .add(ends, way, self.attributes.sole_weight(&entries, line), line)
    }

    fn graph_way(&self, object: &mut Object<'a>) -> Parsed<Way> {
        Ok((self.flagged_way(object)?)
            .or(typed_way(object, true))
            .unwrap_or(self.way))
    }

    fn flagged_way(&self, object: &mut Object<'a>) -> Parsed<Option<Way>> {
        for (key, ways) in [
            ("directed", [Way::One, Way::Both]),
            ("undirected", [Way::Both, Way::One]),
        ] {
            let Some(value) = self.take_once(object, &[key])? else {
                continue;
            };
            return match &*value.text().to_ascii_lowercase() {
                "true" | "1" => Ok(Some(ways[0])),
                "false" | "0" => Ok(Some(ways[1])),
                other => Err(self.document.error(
                    value,
                    format!("{key} is true or false, not {}", quoted(other)),
                )),
            };
        }
        Ok(None)
    }
}

/// The edges of graphology's mixed graphs are arcs, unless they say otherwise.
fn typed_way(object: &Object, is_graph: bool) -> Option<Way> {
    match &*object.get(&["type"])?.text().to_ascii_lowercase() {
        "directed" => Some(Way::One),
        "mixed" if is_graph => Some(Way::One),
        "undirected" => Some(Way::Both),
        _ => None,
    }
}
