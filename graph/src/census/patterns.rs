//! The patterns of a census, in the order in which they are reported.

use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crate::Direction;
use crate::methods::formula::{GRAPHLETS, SmallGraph, graphlet_orbits};
use crate::model::pattern::bits;
use crate::model::stop::Stop;

/// The most vertices of a graphlet that has a customary number.
const NUMBERED_VERTICES: usize = 5;

/// Every connected shape of this many vertices, or every tree. Graphlets come in their customary
/// order, and other shapes by their number of edges.
pub(super) fn shapes(vertices: usize, direction: Direction, trees: bool) -> Vec<SmallGraph> {
    shapes_until(vertices, direction, trees, Stop::default())
}

/// The same, or only some of them after an interrupt.
pub(super) fn shapes_until(
    vertices: usize,
    direction: Direction,
    trees: bool,
    stop: Stop<'_>,
) -> Vec<SmallGraph> {
    if direction == Direction::Undirected && vertices <= NUMBERED_VERTICES {
        let graphlets = GRAPHLETS.iter().map(|graphlet| graphlet.shape());
        return graphlets
            .filter(|shape| shape.len() == vertices && (!trees || is_tree(shape)))
            .collect();
    }
    // Each connected shape has a vertex without which it stays connected, and each tree a leaf.
    let mut shapes = BTreeSet::from([SmallGraph::empty(1, direction)]);
    for _ in 1..vertices {
        for shape in stop.cut(core::mem::take(&mut shapes).iter()) {
            shapes.extend(with_new_vertex(shape, trees).map(|shape| shape.canonical()));
        }
    }
    let mut shapes: Vec<_> = shapes.into_iter().collect();
    sort_for_report(&mut shapes, |&shape| shape);
    shapes
}

/// Puts items whose canonical shapes ascend in the order of a report.
pub(super) fn sort_for_report<T>(items: &mut [T], shape: impl Fn(&T) -> SmallGraph) {
    items.sort_by_cached_key(|item| {
        (
            shape(item).edge_count(),
            shape(item).neighbors(0).count_ones(),
        )
    });
}

/// One rooted shape for each orbit of the shapes of 2 to `vertices` vertices.
pub(super) fn orbits(vertices: usize, direction: Direction, trees: bool) -> Vec<SmallGraph> {
    let numbered = match direction {
        Direction::Undirected => vertices.min(NUMBERED_VERTICES),
        Direction::Directed => 1,
    };
    let mut orbits = graphlet_orbits(numbered);
    orbits.retain(|shape| !trees || is_tree(shape));
    let mut seen = BTreeSet::new();
    for shape in (numbered + 1..=vertices).flat_map(|size| shapes(size, direction, trees)) {
        let rooted = (0..shape.len()).map(|root| shape.with_root(Some(root)));
        orbits.extend(rooted.filter(|shape| seen.insert(shape.canonical())));
    }
    orbits
}

/// Whether a connected shape is a tree. Two opposite arcs are a cycle.
pub(super) fn is_tree(shape: &SmallGraph) -> bool {
    shape.edge_count() < shape.len()
}

/// Extends an embedding of the set `placed` of the vertices of a connected `part` to all of them.
pub(super) fn embed(
    part: &SmallGraph,
    shape: &SmallGraph,
    placed: u16,
    images: &mut [usize],
) -> bool {
    let is_next = |v: usize| placed == 0 || part.neighbors(v) & placed != 0;
    let Some(v) = bits(part.all() & !placed).find(|&v| is_next(v)) else {
        return true;
    };
    (0..shape.len()).any(|image| {
        images[v] = image;
        let fits =
            |u: usize| images[u] != image && part.link(u, v) & !shape.link(images[u], image) == 0;
        bits(placed).all(fits) && embed(part, shape, placed | 1 << v, images)
    })
}

/// The ways to join one more vertex to a shape, by one edge if it is to stay a tree.
fn with_new_vertex(shape: &SmallGraph, trees: bool) -> impl Iterator<Item = SmallGraph> {
    let (new, width) = (
        shape.len(),
        1 + usize::from(shape.direction() == Direction::Directed),
    );
    let bits = width * new;
    let choices = if trees { 0..bits } else { 1..1 << bits };
    choices.map(move |choice| {
        let links = if trees { 1 << choice } else { choice };
        let link = |v: usize| (links >> (width * v)) % (1 << width);
        (0..new).fold(shape.with_vertex(), |shape, v| {
            shape.with_link(v, new, link(v))
        })
    })
}
