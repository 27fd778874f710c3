//! Graphs in JSON: node-link data from networkx, D3 and their like, Cytoscape's elements, and plain
//! records of edges.

use super::python;
use crate::attributes::Attributes;
use crate::error::{Error, Parsed, quoted, quoted_list};
use crate::hint::Message;
use crate::input::{Fields, Fit, Input, Reader};
use crate::limits::{self, MEMORY_PER_JSON_ITEM};
use crate::listing::{Listing, Way};
use crate::nodes::Nodes;
use crate::options::Format;
use crate::syntax::json::{Document, Json, Object, without_non_numbers};

pub const READER: Reader = Reader {
    format: Format::new("JSON", &["json", "node-link", "cytoscape", "cyjs"]),
    fit,
    read,
    fields: Fields::Attributes,
};

const NODES: [&str; 2] = ["nodes", "vertices"];
const EDGES: [&str; 2] = ["edges", "links"];
const TAILS: [&str; 5] = ["source", "from", "src", "_source", "node1"];
const HEADS: [&str; 5] = ["target", "to", "dst", "_target", "node2"];

fn fit(input: &Input) -> Option<Fit> {
    // JSON has no comments, but only this reader can say that they are the fault.
    let mut start = input.text.trim_start();
    while start.starts_with("//") {
        start = start.split_once('\n')?.1.trim_start();
    }
    let object = start
        .strip_prefix('[')
        .unwrap_or(start)
        .trim_start()
        .strip_prefix('{')?;
    object
        .trim_start()
        .starts_with('"')
        .then(|| Fit::marked("it opens with a JSON object"))
}

struct Graph<'a> {
    document: Document<'a>,
    listing: Listing,
    nodes: Nodes,
    attributes: Attributes,
    way: Way,
}

fn read(input: &Input) -> Parsed<Listing> {
    let separators = input.text.bytes().filter(|&byte| byte == b',').count();
    limits::check_count(
        separators,
        input.options.memory,
        MEMORY_PER_JSON_ITEM,
        "values",
    )?;
    let text = without_non_numbers(input.text);
    let mut graph = Graph {
        document: Document::new(&text),
        listing: input.listing(),
        nodes: Nodes::new(input),
        attributes: Attributes::new(input.options, &["weight", "value"]),
        way: Way::Unstated,
    };
    match &graph.document.values()?[..] {
        &[value] => match (value.array(), value.object()) {
            (Some(items), _) => graph.elements(&items)?,
            (_, Some(object)) if object.has(&TAILS) && object.has(&HEADS) => {
                graph.columns(value, object)?
            }
            (_, Some(object)) if is_adjacency(&object) => return python::read(input),
            (_, object) => graph.whole(object.unwrap_or_default())?,
        },
        lines => graph.elements(lines)?,
    }
    let mut listing = graph.listing;
    listing.way_if_empty = graph.way;
    graph.attributes.finish(&mut listing);
    graph.nodes.note_undeclared(&mut listing.notes);
    graph.nodes.finish_leniently(&mut listing);
    Ok(listing)
}

/// Whether every key may be a vertex, with its neighbors for a value.
fn is_adjacency(object: &Object) -> bool {
    let has_known_key =
        object.has(&NODES) || object.has(&EDGES) || object.has(&["elements", "graph", "graphs"]);
    !has_known_key
        && object
            .0
            .iter()
            .all(|(_, value)| value.array().is_some() || value.object().is_some())
}

impl<'a> Graph<'a> {
    fn error(&self, value: Json, cause: impl Into<Message>) -> Error {
        Error::at(self.document.line(value), cause)
    }

    fn whole(&mut self, mut object: Object<'a>) -> Parsed<()> {
        // Cytoscape and the JSON Graph Format wrap the lists.
        for _ in 0..3 {
            self.way = self.stated_way(&mut object, self.way)?;
            if let Some(mut options) = object.take(&["options"]).and_then(Json::object) {
                self.way = self.stated_way(&mut options, self.way)?;
            }
            if object.has(&NODES) || object.has(&EDGES) {
                return self.lists(object);
            }
            let is_list_of_graphs = object.has(&["graphs"]);
            let Some(inner) = object.take(&["elements", "graphs", "graph"]) else {
                break;
            };
            object = match inner.array().as_deref() {
                Some(&[only]) if is_list_of_graphs => only.object().unwrap_or_default(),
                Some(_) if is_list_of_graphs => {
                    return Err(
                        self.error(inner, "a second graph, or none; keep one graph in a file")
                    );
                }
                Some(items) => return self.elements(items),
                None => inner.object().unwrap_or_default(),
            };
        }
        let keys = quoted_list(object.0.iter().map(|(key, _)| key.as_str()));
        Err(Error::new(format!(
            "expected the keys \"nodes\" and \"edges\" or \"links\", found {keys}; export node-link data or an edge list"
        )))
    }

    fn lists(&mut self, mut object: Object<'a>) -> Parsed<()> {
        let mut has_ids = true;
        if let Some(nodes) = object.take(&NODES) {
            match (nodes.array(), nodes.object()) {
                (Some(items), _) => {
                    for (index, &node) in items.iter().enumerate() {
                        has_ids &= self.node(node, None, index)?;
                    }
                }
                (_, Some(by_id)) => by_id
                    .0
                    .iter()
                    .try_for_each(|(id, node)| self.node(*node, Some(id), 0).map(drop))?,
                _ => return Err(self.error(nodes, "expected a list of nodes")),
            }
        }
        let declared = self.nodes.len();
        if let Some(rows) = object.take(&["adjacency"]).and_then(Json::array) {
            return self.adjacency(&rows);
        }
        let edges = object.take(&EDGES).ok_or_else(|| {
            Error::new("the graph has no list \"edges\" or \"links\"; rename its list of edges")
        })?;
        if object.has(&EDGES) {
            return Err(self.error(
                edges,
                "the graph has both \"edges\" and \"links\"; remove one",
            ));
        }
        let edges = edges
            .array()
            .ok_or_else(|| self.error(edges, "expected a list of edges"))?;
        // D3 and old versions of networkx give an end as its place in the list of nodes.
        let ends = |edge: &Json<'a>| self.parts(*edge).ok().map(|(ends, _)| ends);
        let is_place = |end: &Json| {
            !end.is_string()
                && end
                    .text()
                    .parse::<usize>()
                    .is_ok_and(|place| place < declared)
        };
        let is_by_place = declared > 0
            && edges
                .iter()
                .all(|edge| ends(edge).is_some_and(|ends| ends.iter().all(is_place)))
            && (!has_ids
                || edges
                    .iter()
                    .filter_map(ends)
                    .flatten()
                    .any(|end| !self.nodes.has(&end.text())));
        if is_by_place && has_ids {
            self.listing.notes.push("the ends of the edges are no ids, so they are read as places in the list of nodes, from 0");
        }
        edges
            .into_iter()
            .try_for_each(|edge| self.edge(edge, is_by_place))
    }

    /// networkx's `adjacency_data` has a list of neighbors for each node.
    fn adjacency(&mut self, rows: &[Json<'a>]) -> Parsed<()> {
        if rows.len() != self.nodes.len() {
            return Err(Error::new(format!(
                "there are {} nodes and {} lists of neighbors",
                self.nodes.len(),
                rows.len()
            )));
        }
        for (from, &row) in (0..).zip(rows) {
            for neighbor in row
                .array()
                .ok_or_else(|| self.error(row, "expected a list of neighbors"))?
            {
                let (mut fields, line) = (fields(neighbor), self.document.line(neighbor));
                let id = fields
                    .take(&["id"])
                    .ok_or_else(|| Error::at(line, "this neighbor has no id"))?;
                let to = self.nodes.vertex(&id.text(), line)?;
                if self.way != Way::Both || from <= to {
                    self.add([from, to], fields, line)?;
                }
            }
        }
        Ok(())
    }

    /// pandas writes a table column by column.
    fn columns(&mut self, whole: Json<'a>, object: Object<'a>) -> Parsed<()> {
        let cells = |column: Json<'a>| {
            column.array().or_else(|| {
                Some(
                    column
                        .object()?
                        .0
                        .into_iter()
                        .map(|(_, cell)| cell)
                        .collect(),
                )
            })
        };
        let Some(columns) = object
            .0
            .iter()
            .map(|(_, column)| cells(*column))
            .collect::<Option<Vec<_>>>()
        else {
            return self.edge(whole, false);
        };
        if columns
            .iter()
            .any(|column| column.len() != columns[0].len())
        {
            return Err(self.error(whole, "the columns differ in length"));
        }
        let line = self.document.line(whole);
        for row in 0..columns[0].len() {
            let mut fields = Object(
                object
                    .0
                    .iter()
                    .zip(&columns)
                    .map(|((key, _), column)| (key.clone(), column[row]))
                    .collect(),
            );
            let mut end = |keys| {
                self.nodes.vertex(
                    &fields
                        .take(keys)
                        .ok_or_else(|| Error::at(line, format!("edge {row} lacks an end")))?
                        .text(),
                    line,
                )
            };
            let ends = [end(&TAILS)?, end(&HEADS)?];
            self.add(ends, fields, line)?;
        }
        Ok(())
    }

    /// Nodes and edges in one list, where an edge is what has ends.
    fn elements(&mut self, items: &[Json<'a>]) -> Parsed<()> {
        for (index, &item) in items.iter().enumerate() {
            let fields = fields(item);
            if fields.has(&NODES) || fields.has(&EDGES) {
                return Err(self.error(
                    item,
                    "a list of graphs or of CX aspects; keep one node-link graph in a file",
                ));
            } else if fields.has(&["id"]) && !(fields.has(&TAILS) && fields.has(&HEADS)) {
                self.node(item, None, index)?;
            } else {
                self.edge(item, false)?;
            }
        }
        if self.listing.edges.is_empty() && !items.is_empty() {
            return Err(self.error(
                items[0],
                "no record has a source and a target; rename the two ends so",
            ));
        }
        Ok(())
    }

    /// Says whether the node has an id. One that has none goes by its name, or by its `index`.
    fn node(&mut self, node: Json<'a>, id: Option<&str>, index: usize) -> Parsed<bool> {
        let (mut fields, line) = (fields(node), self.document.line(node));
        let own = if node.object().is_some() {
            fields.take(&["id", "key", "_id"])
        } else {
            Some(node)
        };
        let caption = fields
            .take(&["name", "label", "shared_name"])
            .map(Json::text);
        let id = id.map(Into::into).or(own.map(Json::text));
        let has_id = id.is_some();
        let fallback = || {
            caption
                .clone()
                .filter(|name| !self.nodes.has(name))
                .unwrap_or(index.to_string().into())
        };
        let vertex = self.nodes.declare(&id.unwrap_or_else(fallback), line)?;
        caption
            .into_iter()
            .for_each(|caption| self.nodes.set_caption(vertex, &caption));
        Ok(has_id)
    }

    /// An edge's ends and its other fields. It may be an array of two ends and a weight.
    fn parts(&self, edge: Json<'a>) -> Parsed<([Json<'a>; 2], Object<'a>)> {
        let mut fields = fields(edge);
        let ends = match edge.array().as_deref() {
            Some(&[from, to]) => Some((from, to)),
            Some(&[from, to, data]) => {
                fields = data
                    .object()
                    .unwrap_or_else(|| Object(vec![("weight".into(), data)]));
                Some((from, to))
            }
            _ => fields.take(&TAILS).zip(fields.take(&HEADS)),
        };
        // After a simulation, D3 has the nodes themselves at the ends.
        let id = |end: Json<'a>| {
            end.object()
                .map_or(Some(end), |mut node| node.take(&["id", "name"]))
        };
        let ends = ends.and_then(|(from, to)| Some([id(from)?, id(to)?]));
        Ok((
            ends.ok_or_else(|| {
                self.error(
                    edge,
                    format!(
                        "expected an edge with a source and a target, found {}",
                        quoted(&edge.text())
                    ),
                )
            })?,
            fields,
        ))
    }

    fn edge(&mut self, edge: Json<'a>, is_by_place: bool) -> Parsed<()> {
        let ((ends, fields), line) = (self.parts(edge)?, self.document.line(edge));
        let mut vertex = |end: Json| match end.text().parse() {
            Ok(place) if is_by_place => Ok(place),
            _ => self.nodes.vertex(&end.text(), line),
        };
        let ends = [vertex(ends[0])?, vertex(ends[1])?];
        self.add(ends, fields, line)
    }

    fn add(&mut self, ends: [u32; 2], mut fields: Object<'a>, line: usize) -> Parsed<()> {
        let way = self.stated_way(&mut fields, self.way)?;
        fields
            .0
            .retain(|(key, value)| key != "id" && key != "key" && value.text() != "null");
        let entries: Vec<_> = fields
            .0
            .iter()
            .map(|(key, value)| (key, value.text()))
            .collect();
        self.listing
            .add(ends, way, self.attributes.weight(&entries), line)?;
        Ok(())
    }

    fn stated_way(&self, object: &mut Object, usual: Way) -> Parsed<Way> {
        for (key, ways) in [
            ("directed", [Way::One, Way::Both]),
            ("undirected", [Way::Both, Way::One]),
        ] {
            let Some(value) = object.take(&[key]) else {
                continue;
            };
            return match &*value.text().to_ascii_lowercase() {
                "true" | "1" => Ok(ways[0]),
                "false" | "0" => Ok(ways[1]),
                other => Err(self.error(
                    value,
                    format!("{key} is true or false, not {}", quoted(other)),
                )),
            };
        }
        let kind = object
            .0
            .iter()
            .find(|(key, _)| key.eq_ignore_ascii_case("type"))
            .map(|(_, kind)| kind.text().to_ascii_lowercase());
        Ok(match kind.as_deref() {
            Some("directed" | "mixed") => Way::One,
            Some("undirected") => Way::Both,
            _ => usual,
        })
    }
}

/// An object's fields, with those that it keeps under `data` or `attributes`.
fn fields(value: Json<'_>) -> Object<'_> {
    let mut fields = value.object().unwrap_or_default();
    for key in ["data", "attributes", "metadata", "properties"] {
        let inner = fields
            .0
            .iter()
            .position(|(other, value)| other == key && value.object().is_some());
        let inner = inner.and_then(|index| fields.0.remove(index).1.object());
        fields.0.extend(inner.into_iter().flat_map(|inner| inner.0));
    }
    fields
}
