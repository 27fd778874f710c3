//! Graphviz's DOT. Subgraphs are flattened, and ports are dropped.

mod kept;
mod tokens;

use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

use self::kept::Kept;
use self::tokens::{Token, Tokens};
use crate::attributes::Attributes;
use crate::error::{Error, Parsed};
use crate::input::{Fields, Fit, Input, Reader};
use crate::limits::{self, MEMORY_PER_VALUE, NESTING};
use crate::listing::{Listing, Way};
use crate::memory::Bytes;
use crate::nodes::Nodes;
use crate::options::Format;
use crate::room;

pub const READER: Reader = Reader {
    format: Format::new("DOT", &["dot", "graphviz", "gv"]),
    fit: |input| {
        opening(&mut Tokens::new(input.text).ok()?)
            .ok()
            .map(|_| Fit::marked("it opens with graph or digraph and a brace"))
    },
    read,
    fields: Fields::Attributes,
};

/// `{a b} -- {c d}` multiplies, so the edges have a limit in proportion to the file.
const EDGES_PER_BYTE: usize = 16;
const FREE_EDGES: usize = 1 << 22;

type Entries<'a> = Vec<(Cow<'a, str>, Cow<'a, str>)>;

/// Reads up to the first brace, and gives the direction.
fn opening(tokens: &mut Tokens) -> Parsed<Way> {
    if tokens.next.is_keyword("strict") {
        tokens.advance()?;
    }
    let way = match &tokens.next {
        token if token.is_keyword("graph") => Way::Both,
        token if token.is_keyword("digraph") => Way::One,
        _ => return Err(tokens.expected("graph or digraph")),
    };
    tokens.advance()?;
    tokens.id()?;
    if tokens.take("{")? {
        Ok(way)
    } else {
        Err(tokens.expected("{"))
    }
}

/// A subgraph that is opened again still has its nodes and its defaults.
#[derive(Default)]
struct Subgraph<'a> {
    stretches: Vec<Range<usize>>,
    weight: Option<Cow<'a, str>>,
}

/// In a strict graph, an edge that is stated again is the same edge.
#[derive(Default)]
struct StrictEdges {
    /// The ends, the weight and the line of each.
    edges: Vec<([u32; 2], Option<String>, usize)>,
    places: HashMap<[u32; 2], usize>,
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    way: Way,
    listing: Listing,
    nodes: Nodes,
    attributes: Attributes,
    of_vertices: Kept,
    of_edges: Kept,
    weight_name: &'a str,
    /// Every vertex in the order in which it is mentioned. A subgraph is a stretch of these.
    mentions: Vec<u32>,
    subgraphs: HashMap<Cow<'a, str>, Subgraph<'a>>,
    /// The edges of a strict graph wait here, since a later statement may change them.
    strict: Option<StrictEdges>,
    /// How many more edges, or mentions that are looked at again, the file may ask for.
    allowance: usize,
    memory: Option<Bytes>,
}

fn read(input: &Input) -> Parsed<Listing> {
    let mut tokens = Tokens::new(input.text)?;
    let mut parser = Parser {
        strict: tokens.next.is_keyword("strict").then(StrictEdges::default),
        way: opening(&mut tokens)?,
        tokens,
        listing: input.listing(),
        nodes: Nodes::new(input),
        attributes: Attributes::new(input.options, &["weight"]),
        weight_name: input.options.weight.as_deref().unwrap_or("weight"),
        memory: input.options.memory,
        of_vertices: Kept::default(),
        of_edges: Kept::default(),
        mentions: Vec::new(),
        subgraphs: HashMap::new(),
        allowance: FREE_EDGES.saturating_add(input.text.len().saturating_mul(EDGES_PER_BYTE)),
    };
    parser.statements(None, 0)?;
    parser.tokens.take(";")?;
    if parser.tokens.next != Token::End {
        return Err(parser
            .tokens
            .expected("the end of the file, and no second graph"));
    }
    let mut listing = parser.listing;
    for (ends, weight, line) in parser.strict.into_iter().flat_map(|strict| strict.edges) {
        listing.add(ends, parser.way, weight.as_deref(), line)?;
    }
    parser.of_vertices.finish(&mut listing.vertex_attributes)?;
    parser.of_edges.finish(&mut listing.edge_attributes)?;
    listing.way_if_empty = parser.way;
    parser.attributes.finish(&mut listing);
    parser.nodes.finish_leniently(&mut listing)?;
    Ok(listing)
}

impl<'a> Parser<'a> {
    /// Reads up to the closing brace. `weight` is what `edge [...]` has set so far. Gives the one that
    /// these statements set.
    fn statements(
        &mut self,
        mut weight: Option<Cow<'a, str>>,
        depth: usize,
    ) -> Parsed<Option<Cow<'a, str>>> {
        let mut own = None;
        if depth > NESTING {
            return Err(Error::at(
                self.tokens.line,
                format!("subgraphs nest deeper than the limit of {NESTING}"),
            ));
        }
        let outer = [&self.of_vertices, &self.of_edges].map(|kept| kept.defaults.clone());
        while !self.tokens.take("}")? {
            if ["graph", "node", "edge"]
                .iter()
                .any(|keyword| self.tokens.next.is_keyword(keyword))
            {
                let (keyword, entries) = (self.tokens.advance()?, self.entries()?);
                if keyword.is_keyword("node") {
                    (self.of_vertices)
                        .set_defaults(&mut self.listing.vertex_attributes, &entries)?;
                } else if keyword.is_keyword("edge") {
                    (self.of_edges).set_defaults(&mut self.listing.edge_attributes, &entries)?;
                    self.attributes.weight(&entries);
                    own = entries
                        .into_iter()
                        .rfind(|(name, _)| name == self.weight_name)
                        .map(|(_, value)| value)
                        .or(own);
                    weight = own.clone().or(weight);
                }
            } else if !self.tokens.take(";")? {
                self.statement(&weight, depth)?;
            }
        }
        [self.of_vertices.defaults, self.of_edges.defaults] = outer;
        Ok(own)
    }

    /// Nodes, a chain of edges, a subgraph or `name = value`.
    fn statement(&mut self, weight: &Option<Cow<'a, str>>, depth: usize) -> Parsed<()> {
        let line = self.tokens.line;
        let is_subgraph =
            self.tokens.next.is_keyword("subgraph") || self.tokens.next == Token::Mark("{");
        let Some(first) = self.operand(weight, depth)? else {
            return Ok(());
        };
        let mut chain = vec![first];
        let (operator, other) = if self.way == Way::One {
            ("->", "--")
        } else {
            ("--", "->")
        };
        while self.tokens.take(operator)? {
            self.check_memory(chain.len())?;
            chain.push(
                self.operand(weight, depth)?
                    .ok_or_else(|| self.tokens.expected("a node"))?,
            );
        }
        if self.tokens.next == Token::Mark(other) {
            return Err(self
                .tokens
                .expected(&format!("{operator}, as the first line says")));
        }
        let mut entries = self.entries()?;
        if let [nodes] = &chain[..] {
            // Attributes after a subgraph belong to no vertex.
            for mention in nodes
                .iter()
                .flat_map(Range::clone)
                .take_while(|_| !is_subgraph)
            {
                let (vertex, table) = (self.mentions[mention], &mut self.listing.vertex_attributes);
                self.of_vertices.set(table, vertex as usize, &entries)?;
            }
            if let Some((_, label)) = entries
                .iter()
                .rfind(|(name, _)| name == "label" || name == "name")
                .filter(|(_, label)| label != "\\N")
                && let [range] = &nodes[..]
                && range.len() == 1
            {
                self.nodes.set_caption(self.mentions[range.start], label)?;
            }
            return Ok(());
        }
        let states_weight = entries
            .iter()
            .any(|(name, _)| name.eq_ignore_ascii_case(self.weight_name));
        entries.splice(
            ..0,
            weight
                .clone()
                .map(|weight| (self.weight_name.into(), weight)),
        );
        let weight = self.attributes.weight_or_one(&entries);
        let mut tails = self.vertices(&chain[0])?;
        for operand in &chain[1..] {
            let heads = self.vertices(operand)?;
            self.spend(tails.len().saturating_mul(heads.len()))?;
            for &from in &tails {
                heads.iter().try_for_each(|&to| {
                    self.add([from, to], (weight, states_weight), &entries, line)
                })?;
            }
            tails = heads;
        }
        Ok(())
    }

    /// Defaults apply only when an edge is made, so a repeat changes a weight only if it `states_weight`.
    fn add(
        &mut self,
        ends: [u32; 2],
        (weight, states_weight): (Option<&str>, bool),
        entries: &Entries,
        line: usize,
    ) -> Parsed<()> {
        let Some(StrictEdges { edges, places }) = &mut self.strict else {
            let row = self.listing.edges.len();
            self.of_edges
                .set(&mut self.listing.edge_attributes, row, entries)?;
            return self.listing.add(ends, self.way, weight, line);
        };
        let [from, to] = ends;
        let key = if self.way == Way::Both && to < from {
            [to, from]
        } else {
            ends
        };
        limits::check_count(edges.len(), self.memory, MEMORY_PER_VALUE / 2, "edges")?;
        room::take(128)?;
        let edge = (ends, weight.map(String::from), line);
        let place = *places.entry(key).or_insert(edges.len());
        self.of_edges
            .set(&mut self.listing.edge_attributes, place, entries)?;
        match place {
            place if place == edges.len() => edges.push(edge),
            place if states_weight => edges[place] = edge,
            _ => {}
        }
        Ok(())
    }

    /// The mentions of a list of nodes or of a subgraph. There are none in `name = value`.
    fn operand(
        &mut self,
        weight: &Option<Cow<'a, str>>,
        depth: usize,
    ) -> Parsed<Option<Vec<Range<usize>>>> {
        let start = self.mentions.len();
        let is_subgraph = self.tokens.next.is_keyword("subgraph");
        if is_subgraph || self.tokens.next == Token::Mark("{") {
            let name = if is_subgraph {
                self.tokens.advance().and_then(|_| self.tokens.id())?
            } else {
                None
            };
            let mut own = name
                .as_ref()
                .and_then(|name| self.subgraphs.get(name)?.weight.clone());
            if self.tokens.take("{")? {
                own = self
                    .statements(own.clone().or(weight.clone()), depth + 1)?
                    .or(own);
            }
            let stretch = start..self.mentions.len();
            let Some(name) = name else {
                return Ok(Some(vec![stretch]));
            };

            self.check_memory(self.subgraphs.len())?;
            let subgraph = self.subgraphs.entry(name).or_default();
            subgraph.stretches.push(stretch);
            subgraph.weight = own;
            let stretches = subgraph.stretches.clone();
            return self.spend(stretches.len()).map(|()| Some(stretches));
        }
        loop {
            let line = self.tokens.line;
            let id = self
                .tokens
                .id()?
                .ok_or_else(|| self.tokens.expected("a node or }"))?;
            if self.tokens.take("=")? {
                return self
                    .tokens
                    .id()?
                    .map(|_| None)
                    .ok_or_else(|| self.tokens.expected("a value"));
            }
            room::take(8)?;
            let vertex = self.nodes.vertex(&id, line)?;
            self.mentions.push(vertex);
            (self.of_vertices).set(
                &mut self.listing.vertex_attributes,
                vertex as usize,
                &Vec::new(),
            )?;
            while self.tokens.take(":")? {
                self.tokens.id()?;
            }
            if !self.tokens.take(",")? {
                return Ok(Some(Vec::from_iter(Some(start..self.mentions.len()))));
            }
        }
    }

    fn vertices(&mut self, stretches: &[Range<usize>]) -> Parsed<Vec<u32>> {
        self.spend(stretches.iter().map(Range::len).sum())?;
        let mut vertices: Vec<u32> = stretches
            .iter()
            .flat_map(|stretch| &self.mentions[stretch.clone()])
            .copied()
            .collect();
        vertices.sort_unstable();
        vertices.dedup();
        Ok(vertices)
    }

    fn check_memory(&self, count: usize) -> Parsed<()> {
        limits::check_growth(
            count,
            self.memory,
            MEMORY_PER_VALUE,
            "subgraphs, or values in one statement,",
        )
    }

    fn spend(&mut self, edges: usize) -> Parsed<()> {
        self.allowance = self.allowance.checked_sub(edges).ok_or_else(|| {
            let cause = format!("subgraphs multiply to more than the limit of {FREE_EDGES} edges and {EDGES_PER_BYTE} for each byte; list the edges");
            Error::at(self.tokens.line, cause)
        })?;
        Ok(())
    }

    /// Any number of `[name = value, ...]`.
    fn entries(&mut self) -> Parsed<Entries<'a>> {
        let mut entries = Vec::new();
        while self.tokens.take("[")? {
            while !self.tokens.take("]")? {
                if self.tokens.take(",")? || self.tokens.take(";")? {
                    continue;
                }
                let name = self
                    .tokens
                    .id()?
                    .ok_or_else(|| self.tokens.expected("an attribute or ]"))?;
                let value = if self.tokens.take("=")? {
                    self.tokens.id()?
                } else {
                    Some("true".into())
                };
                self.check_memory(entries.len())?;
                entries.push((name, value.ok_or_else(|| self.tokens.expected("a value"))?));
            }
        }
        Ok(entries)
    }
}
