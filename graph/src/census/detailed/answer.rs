//! From a tally to a census with labels, or with the orbits of edges.

use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::vec::Vec;

use evenhue::Guarantee;

use super::classes::{Classes, key_of, with_subgraphs, without_labels};
use super::places::is_marked;
use super::{Detail, Per};
use crate::census::answer::{Census, PatternCount};
use crate::census::names::names;
use crate::census::patterns::is_tree;
use crate::job::keyed::KeyedTally;
use crate::methods::formula::SmallGraph;
use crate::{Error, Pattern};

/// The place of an edge in a pattern, up to the pattern's symmetries.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct EdgeOrbit {
    /// The pattern.
    pub pattern: Pattern,
    /// The pattern's common name, if it has one.
    pub name: Option<String>,
    /// One of the pattern's edges in this place.
    pub edge: (u32, u32),
}

/// For each edge and orbit, the copies in which the edge has that place.
///
/// The orbits are those of the patterns of 3 to k vertices. For connected undirected patterns the
/// first 68 are numbered as ORCA numbers them, and induced counts are ORCA's.
#[derive(Clone, Debug, PartialEq)]
pub struct EdgeOrbits {
    orbits: Vec<EdgeOrbit>,
    rows: BTreeMap<u128, Vec<u128>>,
}

impl EdgeOrbits {
    /// What each position of an edge's counts stands for.
    pub fn orbits(&self) -> &[EdgeOrbit] {
        &self.orbits
    }

    /// Each edge with its counts, in ascending order. An undirected edge has its lesser end first.
    pub fn rows(&self) -> impl Iterator<Item = ((u32, u32), &[u128])> {
        (self.rows.iter()).map(|(&key, row)| (((key >> 32) as u32, key as u32), &row[..]))
    }
}

impl Detail {
    /// The patterns with labels that occur, from the tally of a graph of so many `vertices`.
    pub fn finish_with_labels(self, tally: KeyedTally, vertices: usize) -> Result<Census, Error> {
        self.check_with_labels()?;
        let (classes, mut copies) = (self.classes(true), BTreeMap::new());
        for (key, row) in tally.into_rows(vertices as u64)? {
            let &[count @ 0..0x1_0000_0000_0000_0000_0000] = &row[..] else {
                return Err(Error::DamagedTally);
            };
            copies.insert(classes.shape(key)?, count);
        }
        if !self.induced {
            copies = with_subgraphs(copies, |_, _| false);
        }
        copies.retain(|shape, _| !self.trees || is_tree(shape));
        exact_census(classes, copies)
    }

    /// The census and the orbits, from the tally of a graph of this many vertices and edges.
    pub fn finish_per_edge(
        self,
        tally: KeyedTally,
        (vertices, edges): (usize, usize),
    ) -> Result<(Census, EdgeOrbits), Error> {
        let (shapes, rows) = (
            self.places(Per::Edge)?.shapes,
            tally.into_rows(edges as u64)?,
        );
        let is_sound = |(key, row): (&u128, &Vec<u128>)| {
            row.len() == shapes.len() && (key >> 32).max(key % (1 << 32)) < vertices as u128
        };
        if rows.len() != edges || !rows.iter().all(is_sound) {
            return Err(Error::DamagedTally);
        }
        let names = (3..=self.vertices).flat_map(|size| names(size, self.direction));
        let (names, mut copies) = (BTreeMap::from_iter(names), BTreeMap::new());
        let mut orbits = Vec::new();
        for (column, shape) in shapes.iter().enumerate() {
            let plain = without_labels(shape);
            let (from, to) =
                (shape.edges().find(|&edge| is_marked(shape, edge))).unwrap_or_default();
            orbits.push(EdgeOrbit {
                pattern: plain.to_pattern()?,
                name: names.get(&plain.canonical()).map(|(name, _)| name.clone()),
                edge: (from as u32, to as u32),
            });
            if shape.len() == self.vertices {
                let sum: &mut u128 = copies.entry(plain.canonical()).or_default();
                let added = (rows.values()).try_fold(*sum, |sum, row| sum.checked_add(row[column]));
                *sum = added.ok_or(Error::DamagedTally)?;
            }
        }
        // A copy was counted at each of its edges.
        (copies.iter_mut()).for_each(|(shape, sum)| *sum /= shape.edge_count() as u128);
        Ok((
            exact_census(self.classes(false), copies)?,
            EdgeOrbits { orbits, rows },
        ))
    }

    /// The patterns of a census without labels, as one without copies.
    pub(crate) fn empty_census(self) -> Result<Census, Error> {
        let shapes = self.places(Per::Graph)?.shapes.into_iter();
        exact_census(
            self.classes(false),
            shapes.map(|it| (it.canonical(), 0)).collect(),
        )
    }

    fn classes(self, is_labeled: bool) -> Classes {
        Classes {
            vertices: self.vertices,
            direction: self.direction,
            is_labeled,
        }
    }
}

fn exact_census(classes: Classes, copies: BTreeMap<SmallGraph, u128>) -> Result<Census, Error> {
    let rows = classes.describe(
        copies
            .iter()
            .map(|(shape, &copies)| (key_of(shape), copies)),
    )?;
    let row = |(pattern, name, copies): (_, _, u128)| PatternCount {
        pattern,
        name,
        estimate: copies.into(),
        low: copies.into(),
        high: copies.into(),
        guarantee: Guarantee::Exact,
        is_narrow: true,
    };
    Ok(Census {
        patterns: rows.into_iter().map(row).collect(),
        guarantee: Guarantee::Exact,
        confidence: None,
        epsilon: 0.0,
        samples: 0,
        orbits: None,
    })
}
