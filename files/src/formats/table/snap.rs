//! What the comments at the top of a SNAP edge list declare.

use crate::error::Parsed;
use crate::hint;
use crate::listing::{Listing, Way};
use crate::message;
use crate::options::ReadOptions;
use crate::syntax::lines::{Line, all_lines, check_count};

#[derive(Default)]
pub struct Comments<'a> {
    way: Option<Way>,
    vertices: Option<usize>,
    edges: Option<(Line<'a>, usize)>,
}

impl<'a> Comments<'a> {
    pub fn read(text: &'a str) -> Option<Self> {
        let mut comments = Self::default();
        for line in all_lines(text).take_while(|line| line.text.is_empty() || line.is_comment()) {
            match line.words().take(6).collect::<Vec<_>>()[..] {
                ["#", "Directed", "graph" | "graph:", ..] => comments.way = Some(Way::One),
                ["#", "Undirected", "graph" | "graph:", ..] => comments.way = Some(Way::Both),
                ["#", "Nodes:", vertices, "Edges:", edges] => {
                    comments.vertices = vertices.parse().ok();
                    comments.edges = edges.parse().ok().map(|edges| (line, edges))
                }
                _ => {}
            }
        }
        (comments.way.is_some() || comments.edges.is_some()).then_some(comments)
    }

    pub fn apply(&self, text: &str, options: &ReadOptions, listing: &mut Listing) -> Parsed<()> {
        if let Some((line, edges)) = self.edges {
            // Some files count an edge once and list it twice, so only a shortfall is an error.
            check_count(text, line, edges, listing.edges.len().min(edges), "edges").map_err(
                |error| {
                    error.and(message![
                        " (",
                        hint::INPUT_FORMAT.with("edges"),
                        " reads what is there)"
                    ])
                },
            )?;
        }
        if let Some(vertices) = self.vertices {
            listing.note_declared_vertices(vertices);
        }
        let overruled = options.direction.is_some();
        match self.way {
            // SNAP stores undirected graphs under the same header, with each edge listed both ways.
            Some(Way::One) if !overruled && listing.is_symmetric()? => listing.notes.push(message!["the header says directed, but every arc has its reverse, so the graph is read as undirected; ", hint::DIRECTED, " keeps the arcs"]),
            Some(Way::One) if !overruled && self.edges.is_none() => {
                listing.ways.fill(Way::One);
                listing.notes.push("some arcs have no reverse, so the graph is directed; if it should not be, the file may be cut short");
            }
            Some(way) => listing.ways.fill(way),
            None => {}
        }
        Ok(())
    }
}
