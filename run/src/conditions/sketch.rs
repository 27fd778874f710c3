//! One pattern with its conditions, in the user's own terms. Equal conditions are equal values, so
//! that the pattern's symmetries can be read from them.

use std::collections::BTreeSet;

use evenhue_graph::{Direction, Pattern};

use super::constant::{Constant, Operator};

/// One condition on a vertex, or on a row of the file's edges.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Test {
    /// It has one of these labels or kinds.
    Label(BTreeSet<String>),
    /// Its attribute compares so with a constant.
    Attribute(String, Operator, Constant),
    /// It is one of these vertices, which ascend.
    Among(Vec<u32>),
}

/// Conditions that must all hold. With none, anything will do.
pub type Tests = BTreeSet<Test>;

/// An edge that must be there, or must not.
#[derive(Clone, Debug)]
pub struct Link {
    pub ends: [u32; 2],
    /// Whether an arc either way will do.
    pub is_either: bool,
    pub is_wanted: bool,
    pub tests: Tests,
}

#[derive(Clone, Debug, Default)]
pub struct Sketch {
    pub vertices: Vec<Tests>,
    pub links: Vec<Link>,
    /// The variable of each vertex that has one.
    pub variables: Vec<Option<String>>,
    /// The number of edges in each gap.
    pub gaps: Vec<usize>,
    /// The first and the last vertex, if it is a path.
    pub ends: Option<[u32; 2]>,
}

impl Sketch {
    /// The pattern's edges, with no conditions.
    pub fn of(pattern: &Pattern) -> Self {
        let k = pattern.vertex_count();
        let is_either = pattern.direction() == Direction::Undirected;
        let link = |(from, to)| Link {
            ends: [from, to],
            is_either,
            is_wanted: true,
            tests: Tests::new(),
        };
        let mut sketch = Self {
            vertices: vec![Tests::new(); k],
            links: pattern.edges().map(link).collect(),
            variables: vec![None; k],
            ..Self::default()
        };
        if pattern.kind() == evenhue_graph::PatternKind::Path {
            sketch.ends = sketch.ends_of_path();
        }
        sketch
    }

    /// An undirected path starts at its lesser end.
    fn ends_of_path(&self) -> Option<[u32; 2]> {
        let links_at = |p: u32| self.links.iter().filter(move |link| link.ends.contains(&p));
        let mut outer = (0..self.vertices.len() as u32).filter(|&p| links_at(p).count() < 2);
        let first = outer.next()?;
        let last = outer.next().unwrap_or(first);
        let is_head = links_at(first).any(|link| !link.is_either && link.ends[1] == first);
        Some(if is_head {
            [last, first]
        } else {
            [first, last]
        })
    }

    /// The edges that must be there, as they were written.
    pub fn shape(&self, direction: Direction) -> Result<Pattern, evenhue_graph::Error> {
        let wanted = self.links.iter().filter(|link| link.is_wanted);
        let edges = Vec::from_iter(wanted.map(|link| link.ends.into()));
        Pattern::from_edges(self.vertices.len(), &edges, direction)
    }
}
