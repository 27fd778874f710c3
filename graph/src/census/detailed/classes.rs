//! Shapes with labels, up to the renumberings that keep the labels.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use super::sets::MOST;
use crate::census::names::names;
use crate::census::patterns::embed;
use crate::methods::formula::{GRAPHLETS, SmallGraph};
use crate::{Direction, Error, Pattern};

/// What tells a canonical shape from the others of its size: a byte for each row and each label.
pub(crate) fn key_of(shape: &SmallGraph) -> u128 {
    let row = |u| (0..shape.len()).fold(0, |row, v| row | u8::from(shape.has_arc(u, v)) << v);
    u128::from_le_bytes(core::array::from_fn(|byte| match byte.checked_sub(MOST) {
        None => row(byte),
        Some(v) => shape.label(v) as u8,
    }))
}

/// The patterns that keys stand for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Classes {
    pub(crate) vertices: usize,
    pub(crate) direction: Direction,
    pub(crate) is_labeled: bool,
}

impl Classes {
    pub(super) fn shape(self, key: u128) -> Result<SmallGraph, Error> {
        let (bytes, empty) = (
            key.to_le_bytes(),
            SmallGraph::empty(self.vertices, self.direction),
        );
        let edges = (empty.missing_edges()).filter(|&(u, v)| bytes[u] >> v & 1 == 1);
        let shape = edges.fold(empty, |shape, (u, v)| shape.with_edge(u, v));
        let shape = (0..self.vertices).fold(shape, |shape, v| shape.with_label(v, bytes[MOST + v]));
        (is_connected(&shape) && key_of(&shape) == key)
            .then_some(shape)
            .ok_or(Error::DamagedTally)
    }

    /// Gives each row its pattern and name as a census would, and puts the rows in a census's order.
    pub(crate) fn describe<T>(
        self,
        rows: impl IntoIterator<Item = (u128, T)>,
    ) -> Result<Vec<(Pattern, Option<String>, T)>, Error> {
        let names = names(self.vertices, self.direction);
        let graphlets = Vec::from_iter(GRAPHLETS.iter().map(|it| it.shape().canonical()));
        let mut described = Vec::new();
        for (key, row) in rows {
            let shape = self.shape(key)?;
            let plain = without_labels(&shape).canonical();
            let (name, usual) = names.get(&plain).cloned().unzip();
            let (usual, mut images) = (usual.unwrap_or(plain), [0; SmallGraph::MAX_VERTICES]);
            embed(&usual, &shape, 0, &mut images);
            let labels: [u32; MOST] = core::array::from_fn(|v| shape.label(images[v]) as u32);
            let pattern = match self.is_labeled {
                true => usual.to_pattern()?.with_labels(&labels[..self.vertices])?,
                false => usual.to_pattern()?,
            };
            let number = graphlets.iter().position(|graphlet| *graphlet == plain);
            let degree = plain.neighbors(0).count_ones();
            let place = (number, plain.edge_count(), degree, plain, labels);
            described.push((place, (pattern, name, row)));
        }
        described.sort_by_key(|&(place, _)| place);
        Ok(described.into_iter().map(|(_, row)| row).collect())
    }
}

pub(super) fn without_labels(shape: &SmallGraph) -> SmallGraph {
    (0..shape.len()).fold(*shape, |shape, v| shape.with_label(v, 0))
}

fn is_connected(shape: &SmallGraph) -> bool {
    shape.component(0, shape.all()) == shape.all()
}

/// From the induced copies of canonical shapes to all their copies that keep the `is_fixed` edges.
///
/// Each round takes one more edge away. A copy that lacks j edges of its set is reached in j ways.
pub(super) fn with_subgraphs(
    induced: BTreeMap<SmallGraph, u128>,
    is_fixed: impl Fn(&SmallGraph, (usize, usize)) -> bool,
) -> BTreeMap<SmallGraph, u128> {
    let (mut copies, mut round, mut missing) = (BTreeMap::new(), induced, 0);
    while !round.is_empty() {
        for (shape, count) in core::mem::take(&mut round) {
            let count = count / missing.max(1);
            *copies.entry(shape).or_default() += count;
            let loose = shape.edges().filter(|&edge| !is_fixed(&shape, edge));
            for less in (loose.map(|(u, v)| shape.without_edge(u, v))).filter(is_connected) {
                *round.entry(less.canonical()).or_default() += count;
            }
        }
        missing += 1;
    }
    copies
}
