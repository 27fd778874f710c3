//! Conditions on copies beyond matching the pattern.

use crate::{Error, Graph};

/// A vertex or an edge of the graph that every wanted copy contains.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Through {
    /// This vertex is one of the copy's.
    Vertex(u32),
    /// This edge is one of the copy's. If directed, it leads from the first vertex to the second.
    Edge(u32, u32),
}

/// Which copies of a pattern are wanted. The default wants all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Filter {
    /// Whether the graph must have no edges among a copy's vertices but the copy's own.
    pub(crate) induced: bool,
    pub(crate) through: Option<Through>,
}

impl Filter {
    /// Checks that the graph has the vertex or the edge that copies must contain.
    pub(crate) fn check(&self, graph: &Graph<'_>) -> Result<(), Error> {
        match self.through {
            None => Ok(()),
            Some(Through::Vertex(vertex)) => graph.check_vertex(vertex),
            Some(Through::Edge(from, to)) => {
                graph.check_vertex(from.max(to))?;
                let arc = graph.arc(from, to);
                arc.map(drop).ok_or(Error::MissingEdge { from, to })
            }
        }
    }
}
