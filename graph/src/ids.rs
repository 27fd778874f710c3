//! The ids by which papers and other programs know a pattern.

use alloc::string::String;
use alloc::{vec, vec::Vec};
use std::sync::OnceLock;

use crate::model::pattern::bits;
use crate::{Direction, Pattern};

/// A larger adjacency matrix passes 64 bits.
const MOST_FOR_MATRIX: usize = 8;

/// The connected triads, by their mfinder ids.
#[rustfmt::skip]
const TRIADS: [(u64, &str); 13] = [
    (6, "021D"), (12, "021C"), (14, "111U"), (36, "021U"), (38, "030T"), (46, "120U"), (74, "111D"),
    (78, "201"), (98, "030C"), (102, "120C"), (108, "120D"), (110, "210"), (238, "300"),
];

/// The ids of a pattern's shape. Labels play no part.
///
/// ```
/// use evenhue_graph::{Direction, Pattern, PatternIds};
///
/// let feed_forward = Pattern::from_edges(3, &[(0, 1), (1, 2), (0, 2)], Direction::Directed)?;
/// let ids = PatternIds::of(&feed_forward);
/// assert_eq!((ids.mfinder, ids.igraph, ids.triad), (Some(38), Some(7), Some("030T")));
/// # Ok::<(), evenhue_graph::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PatternIds {
    /// The adjacency matrix as a binary number, under the numbering that makes it least. FANMOD's
    /// ids are such numbers too, but not always the least. Patterns of up to 8 vertices have one.
    pub mfinder: Option<u64>,
    /// igraph's isomorphism class, for 3 to 6 vertices, or 3 and 4 with direction.
    pub igraph: Option<u32>,
    /// An undirected pattern in nauty's graph6, with its vertices numbered as they are.
    pub graph6: Option<String>,
    /// Holland and Leinhardt's code of a connected triad.
    pub triad: Option<&'static str>,
}

impl PatternIds {
    /// Every id that the pattern has.
    pub fn of(pattern: &Pattern) -> Self {
        let (k, is_directed) = (pattern.vertex_count(), pattern.is_directed());
        let all = [((1u32 << k) - 1) as u16; MOST_FOR_MATRIX];
        let mfinder = (k <= MOST_FOR_MATRIX).then(|| least_rows(pattern, all, 0));
        let is_own = |triad: &&(u64, _)| is_directed && k == 3 && Some(triad.0) == mfinder;
        Self {
            mfinder,
            igraph: isomorphism_class(pattern),
            graph6: (!is_directed).then(|| graph6(pattern)),
            triad: TRIADS.iter().find(is_own).map(|triad| triad.1),
        }
    }
}

/// For each position of a numbering, the set of vertices that may stand there.
type Cells = [u16; MOST_FOR_MATRIX];

/// The least that the rows from `position` on can be, read as one number.
fn least_rows(pattern: &Pattern, cells: Cells, position: usize) -> u64 {
    let k = pattern.vertex_count();
    if position == k {
        return 0;
    }
    let are_twins = |u: usize, v: usize| {
        let differences = (pattern.successors(u) ^ pattern.successors(v))
            | (pattern.predecessors(u) ^ pattern.predecessors(v));
        differences & !(1 << u | 1 << v) == 0 && pattern.has_arc(u, v) == pattern.has_arc(v, u)
    };
    let cell = cells[position];
    let choices = bits(cell).filter(|&v| !bits(cell % (1 << v)).any(|u| are_twins(u, v)));
    let rows = Vec::from_iter(choices.map(|v| place(pattern, cells, position, v)));
    let least = rows.iter().map(|&(row, _)| row).min().unwrap_or(0);
    let ties = rows.iter().filter(|&&(row, _)| row == least);
    let rest = ties.map(|&(_, cells)| least_rows(pattern, cells, position + 1));
    least << (k * (k - 1 - position)) | rest.min().unwrap_or(0)
}

/// Puts `v` at a position, and its successors last in each later cell. Gives its row too.
fn place(pattern: &Pattern, mut cells: Cells, position: usize, v: usize) -> (u64, Cells) {
    let (k, successors) = (pattern.vertex_count(), pattern.successors(v));
    cells[position] = 1 << v;
    let mut at = position + 1;
    while at < k {
        let cell = cells[at] & !(1 << v);
        for part in [cell & !successors, cell & successors] {
            cells[at..][..part.count_ones() as usize].fill(part);
            at += part.count_ones() as usize;
        }
    }
    let row = (cells[..k].iter()).fold(0, |row, cell| row << 1 | u64::from(cell & successors != 0));
    (row, cells)
}

/// Where an edge could be, in the order of graph6's bits and of igraph's.
fn pairs(k: usize, direction: Direction) -> impl Iterator<Item = (usize, usize)> {
    let is_pair =
        move |&(u, v): &(usize, usize)| u < v || u > v && direction == Direction::Directed;
    (0..k)
        .flat_map(move |v| (0..k).map(move |u| (u, v)))
        .filter(is_pair)
}

fn graph6(pattern: &Pattern) -> String {
    let k = pattern.vertex_count();
    let edges = Vec::from_iter(pairs(k, Direction::Undirected).map(|(u, v)| pattern.has_arc(u, v)));
    let sixes = edges.chunks(6).map(|six| {
        let bits = six.iter().zip((0..6).rev());
        bits.map(|(&edge, bit)| u8::from(edge) << bit).sum()
    });
    (core::iter::once(k as u8).chain(sixes))
        .map(|six| char::from(63 + six))
        .collect()
}

/// igraph numbers the classes in the order of their least sets of pairs.
fn isomorphism_class(pattern: &Pattern) -> Option<u32> {
    static CLASSES: [OnceLock<Vec<u8>>; 6] = [const { OnceLock::new() }; 6];
    let (k, direction) = (pattern.vertex_count(), pattern.direction());
    let table = match (k, direction) {
        (3..=6, Direction::Undirected) => &CLASSES[k - 3],
        (3..=4, Direction::Directed) => &CLASSES[k + 1],
        _ => return None,
    };
    let edges = (pairs(k, direction).enumerate()).filter(|&(_, (u, v))| pattern.has_arc(u, v));
    let code: usize = edges.map(|(bit, _)| 1 << bit).sum();
    Some(table.get_or_init(|| classes(k, direction))[code].into())
}

/// The class of each set of pairs. Exchanging consecutive vertices leads through a whole class.
fn classes(k: usize, direction: Direction) -> Vec<u8> {
    let pairs = Vec::from_iter(pairs(k, direction));
    let exchange = |first: usize| {
        let image = |v: usize| v + usize::from(v == first) - usize::from(v == first + 1);
        let bit = |pair| pairs.iter().position(|&other| other == pair);
        let moved =
            |&(u, v): &(usize, usize)| bit((image(u), image(v))).or(bit((image(v), image(u))));
        Vec::from_iter(pairs.iter().filter_map(moved))
    };
    let exchanges = Vec::from_iter((0..k - 1).map(exchange));
    let (mut classes, mut next) = (vec![u8::MAX; 1 << pairs.len()], 0);
    for least in 0..classes.len() {
        if classes[least] != u8::MAX {
            continue;
        }
        let mut pending = vec![least as u16];
        while let Some(code) = pending.pop() {
            if core::mem::replace(&mut classes[usize::from(code)], next) == u8::MAX {
                let image = |moved: &Vec<usize>| bits(code).map(|bit| 1 << moved[bit]).sum::<u16>();
                pending.extend(exchanges.iter().map(image));
            }
        }
        next += 1;
    }
    classes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::Random;

    /// The least matrix, by trying every order of the vertices.
    fn least_of_all(pattern: &Pattern, order: &[usize]) -> u64 {
        let free = Vec::from_iter((0..pattern.vertex_count()).filter(|v| !order.contains(v)));
        let entries = order
            .iter()
            .flat_map(|&u| order.iter().map(move |&v| (u, v)));
        let own = entries.fold(0, |id, (u, v)| id << 1 | u64::from(pattern.has_arc(u, v)));
        let with = |v| least_of_all(pattern, &[order, &[v]].concat());
        free.into_iter().map(with).min().unwrap_or(own)
    }

    #[test]
    fn the_mfinder_id_is_the_least_matrix() {
        let mut random = Random(1);
        for round in 0..120 {
            let (direction, density) = (random.direction(), [0.2, 0.5, 0.8][round % 3]);
            let pattern = random.pattern(1 + round % 7, density, direction);
            let least = least_of_all(&pattern, &[]);
            assert_eq!(PatternIds::of(&pattern).mfinder, Some(least), "{pattern:?}");
        }
    }

    #[test]
    fn ids_are_those_of_the_papers() {
        let ids = |k, edges: &[_], direction| {
            PatternIds::of(&Pattern::from_edges(k, edges, direction).unwrap())
        };
        let bi_fan = ids(4, &[(0, 2), (0, 3), (1, 2), (1, 3)], Direction::Directed);
        assert_eq!((bi_fan.mfinder, bi_fan.igraph), (Some(204), Some(19)));
        let square = ids(4, &[(0, 1), (1, 2), (2, 3), (0, 3)], Direction::Undirected);
        assert_eq!(
            (square.igraph, square.graph6.as_deref()),
            (Some(8), Some("Cl"))
        );
    }
}
