//! Edges that are already in memory.

use evenhue_graph::Direction;

use crate::error::{Error, Parsed};
use crate::input::Fields;
use crate::limits::VERTICES;
use crate::listing::{Listing, Way};
use crate::loaded::LoadedGraph;
use crate::names::Names;
use crate::options::ReadOptions;
use crate::room;

/// Edges between vertices that are numbered from 0. They are loaded as a file's would be: loops
/// are dropped, repeats are merged, weights become exact decimals, and notes say so.
///
/// ```
/// use evenhue_files::{EdgeList, ReadOptions, Weighing};
/// use evenhue_graph::Direction;
///
/// let mut options = ReadOptions::default();
/// options.weighing = Weighing::IfAny;
/// let loaded = EdgeList::new(3, vec![[0, 1], [1, 0], [1, 2]], Direction::Undirected)
///     .with_float_weights(vec![0.5, 0.25, 2.0])
///     .load(&options)?;
/// assert_eq!(loaded.repeats(), 1);
/// assert_eq!(loaded.graph().weights(), Some(&[25, 25, 200, 200][..]));
/// # Ok::<(), evenhue_files::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EdgeList {
    vertices: usize,
    ends: Vec<[u32; 2]>,
    direction: Direction,
    weights: Option<Numbers>,
    names: Option<Names>,
    labels: Option<Names>,
    /// Those of vertices, and those of edges.
    attributes: [Vec<Attribute>; 2],
    are_ends_guessed: bool,
}

/// A name, and values with their owners.
type Attribute = (String, Vec<u32>, Names);

#[derive(Clone, Debug)]
enum Numbers {
    Floats(Vec<f64>),
    Integers(Vec<i64>),
}

impl EdgeList {
    /// Edges with these `ends`, in a graph of this many `vertices`.
    pub fn new(vertices: usize, ends: Vec<[u32; 2]>, direction: Direction) -> Self {
        Self {
            vertices,
            ends,
            direction,
            weights: None,
            names: None,
            labels: None,
            attributes: Default::default(),
            are_ends_guessed: false,
        }
    }

    /// Adds a weight for each edge. A float stands for the shortest decimal that rounds to it,
    /// so 0.1 is one tenth. A NaN is a missing weight.
    pub fn with_float_weights(mut self, weights: Vec<f64>) -> Self {
        self.weights = Some(Numbers::Floats(weights));
        self
    }

    /// Adds a whole weight for each edge.
    pub fn with_integer_weights(mut self, weights: Vec<i64>) -> Self {
        self.weights = Some(Numbers::Integers(weights));
        self
    }

    /// Adds a name for each vertex. Without names, vertices go by their numbers.
    pub fn with_names(mut self, names: Names) -> Self {
        self.names = Some(names);
        self
    }

    /// Adds a label for each vertex. An empty label matches nothing.
    pub fn with_labels(mut self, labels: Names) -> Self {
        self.labels = Some(labels);
        self
    }

    /// Adds an attribute of vertices, with the vertex that has each of its `values`. It is kept if the
    /// options name it.
    pub fn with_vertex_attribute(mut self, name: &str, vertices: Vec<u32>, values: Names) -> Self {
        self.attributes[0].push((name.into(), vertices, values));
        self
    }

    /// The same for edges, which go by their places in the list.
    pub fn with_edge_attribute(mut self, name: &str, edges: Vec<u32>, values: Names) -> Self {
        self.attributes[1].push((name.into(), edges, values));
        self
    }

    /// Says that the ends come from columns that [`Roles`](crate::Roles) chose. A graph that looks
    /// like a misread then gets a note, as a file's does.
    pub fn with_guessed_ends(mut self) -> Self {
        self.are_ends_guessed = true;
        self
    }

    /// Builds the graph. Of the options, `direction`, `weighing`, `missing`, `repeats`
    /// and `round_weights` apply.
    pub fn load(self, options: &ReadOptions) -> Result<LoadedGraph, Error> {
        let loaded =
            room::watch(|| LoadedGraph::from_listing(self.listing(options)?, None, options));
        loaded.map_err(Error::at_edge_index)
    }

    fn listing(self, options: &ReadOptions) -> Parsed<Listing> {
        let vertices = self.vertices;
        if vertices > VERTICES {
            return Err(Error::new(format!(
                "{vertices} vertices are more than the limit of {VERTICES}"
            )));
        }
        let is_outside = |&[from, to]: &[u32; 2]| from.max(to) as usize >= vertices;
        if let Some(index) = self.ends.iter().position(is_outside) {
            let [from, to] = self.ends[index];
            return Err(Error::at(
                index,
                format!("its ends are {from} and {to}, and both must be below {vertices}"),
            ));
        }
        for (things, given) in [("names", &self.names), ("labels", &self.labels)] {
            check_length(
                given.as_ref().map_or(vertices, Names::len),
                things,
                vertices,
                "vertices",
            )?;
        }

        let mut listing = Listing::new(options);
        let tables = [
            (&mut listing.vertex_attributes, vertices),
            (&mut listing.edge_attributes, self.ends.len()),
        ];
        for ((table, owners), attributes) in tables.into_iter().zip(&self.attributes) {
            for (name, numbers, values) in attributes {
                check_length(values.len(), "values", numbers.len(), "owners")?;
                if let Some(owner) = numbers.iter().find(|&&owner| owner as usize >= owners) {
                    return Err(Error::new(format!(
                        "an attribute has the owner {owner}, which must be below {owners}"
                    )));
                }
                table.offer(0, name, "")?;
                (numbers.iter().zip(values.iter()))
                    .try_for_each(|(&owner, value)| table.offer(owner as usize, name, value))?;
            }
        }
        listing.fields = self.are_ends_guessed.then_some(Fields::Columns);
        room::ensure(self.ends.len() * if self.weights.is_some() { 21 } else { 1 })?;
        match &self.weights {
            None => listing
                .weights
                .refuse(Error::new("the edges have no weights")),
            Some(Numbers::Floats(weights)) => {
                check_length(weights.len(), "weights", self.ends.len(), "edges")?;
                for (index, &weight) in weights.iter().enumerate() {
                    if weight.is_finite() || !listing.skip_weight(index) {
                        listing.weights.push_float(weight, index);
                    }
                }
            }
            Some(Numbers::Integers(weights)) => {
                check_length(weights.len(), "weights", self.ends.len(), "edges")?;
                weights
                    .iter()
                    .for_each(|&weight| listing.weights.push_integer(weight));
            }
        }
        let way = if self.direction == Direction::Directed {
            Way::One
        } else {
            Way::Both
        };
        listing.way_if_empty = way;
        listing.ways = vec![way; self.ends.len()];
        listing.edges = self.ends;
        listing.names = self
            .names
            .map_or_else(|| Names::numbered(0..vertices), Ok)?;
        listing.labels = self.labels;
        Ok(listing)
    }
}

fn check_length(given: usize, things: &str, wanted: usize, owners: &str) -> Parsed<()> {
    if given != wanted {
        return Err(Error::new(format!(
            "there are {given} {things} for {wanted} {owners}; give one for each"
        )));
    }
    Ok(())
}
