//! Graphs in JSON. Node-link data lists vertices and edges, and plain records are a table.

mod attributes;
mod cx;
mod neo4j;
mod node_link;
mod records;

use super::python;
use crate::error::Parsed;
use crate::input::{Fields, Fit, Input, Reader};
use crate::limits::{self, MEMORY_PER_JSON_ITEM};
use crate::listing::Listing;
use crate::options::Format;
use crate::syntax::json::{Document, Json, Object, without_non_numbers};

pub use self::cx::READER as CX;
pub use self::neo4j::READER as NEO4J;

pub const READER: Reader = Reader {
    format: Format::new("JSON", &["json", "node-link", "cytoscape", "cyjs"]),
    fit: |input| first_key(input.text).map(|_| Fit::marked("it opens with a JSON object")),
    read: |input| with_values(input, read),
    fields: Fields::Columns,
};

const NODES: [&str; 2] = ["nodes", "vertices"];
const EDGES: [&str; 2] = ["edges", "links"];
const TAILS: [&str; 5] = ["source", "from", "src", "_source", "node1"];
const HEADS: [&str; 5] = ["target", "to", "dst", "_target", "node2"];

/// The text from the first key on, if it opens as an object or a list of objects does.
fn first_key(text: &str) -> Option<&str> {
    // JSON has no comments, but only these readers can say that they are the fault.
    let mut start = text.trim_start();
    while start.starts_with("//") {
        start = start.split_once('\n')?.1.trim_start();
    }
    let object = start
        .strip_prefix('[')
        .unwrap_or(start)
        .trim_start()
        .strip_prefix('{')?;
    object.trim_start().strip_prefix('"')
}

type Read = for<'a> fn(&Input, &Document<'a>, &[Json<'a>]) -> Parsed<Listing>;

/// Gives `read` the values at the top of the text.
fn with_values(input: &Input, read: Read) -> Parsed<Listing> {
    let separators = input.text.bytes().filter(|&byte| byte == b',').count();
    limits::check_count(
        separators,
        input.options.memory,
        MEMORY_PER_JSON_ITEM,
        "values",
    )?;
    let text = without_non_numbers(input.text)?;
    let document = Document::new(&text);
    read(input, &document, &document.values()?)
}

fn read<'a>(input: &Input, document: &Document<'a>, values: &[Json<'a>]) -> Parsed<Listing> {
    let (items, object) = match values {
        &[value] => (value.array()?, value.object()?),
        _ => (None, None),
    };
    let Some(object) = object else {
        let items = items.as_deref().unwrap_or(values);
        return match records::of_list(items, document, input.options)? {
            Some(records) => records.read(),
            None => node_link::read_elements(input, document, items),
        };
    };
    let is_graph =
        object.has(&NODES) || object.has(&EDGES) || object.has(&["elements", "graph", "graphs"]);
    if is_graph && !has_ends(&object) {
        node_link::read_whole(input, document, object)
    } else if let Some(records) = records::of_object(values[0], &object, document, input.options)? {
        records.read()
    } else if let Some(rows) = object.get(&["edge_index"]) {
        python::read(&Input::new(rows.source(), input.options, input.origin))
    } else if object
        .get(&TAILS)
        .is_some_and(|end| !end.is_nested() || end.is_object())
        && has_ends(&object)
    {
        node_link::read_elements(input, document, values)
    } else if object.0.iter().all(|(_, value)| value.is_nested()) {
        // Every key may be a vertex, with its neighbors for a value.
        python::read(input)
    } else {
        node_link::read_whole(input, document, object)
    }
}

fn has_ends(object: &Object) -> bool {
    object.has(&TAILS) && object.has(&HEADS)
}

/// An object's fields, followed by those that it keeps under `data` or `attributes` and lacks itself.
fn fields(value: Json<'_>) -> Parsed<Object<'_>> {
    let mut fields = value.object()?.unwrap_or_default();
    for key in ["data", "attributes", "metadata", "properties"] {
        let is_inner = |(other, value): &(_, Json)| *other == key && value.is_object();
        if let Some(index) = fields.0.iter().position(is_inner) {
            let mut inner = fields.0.remove(index).1.object()?.unwrap_or_default().0;
            inner.retain(|(key, _)| !fields.0.iter().take(64).any(|(outer, _)| outer == key));
            fields.0.append(&mut inner);
        }
    }
    Ok(fields)
}
