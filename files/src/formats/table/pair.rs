//! The graph that two columns would give, if they held the ends of the edges.

use std::collections::HashMap;

use foldhash::fast::RandomState;

use super::columns::Column;
use super::headings::Paired;

/// How far two columns draw on one set of values.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sharing {
    Nothing,
    /// Their numbers have a quarter of their range in common.
    SomeRange,
    /// They have half of it in common, which weights may do by chance.
    Range,
    /// They have more values in common than chance explains.
    Values,
}

pub struct Pair<'a> {
    /// In the order of the table.
    pub sides: [&'a Column; 2],
    /// Their headings, if those belong together, and the place of that pair among the likeliest.
    pub headings: Option<(usize, Paired)>,
    pub sharing: Sharing,
    /// How many rows have both ends.
    pub rows: usize,
    pub loops: usize,
    /// How many loops there would be if one column were shuffled.
    pub chance_loops: f64,
    /// How many of the rows differ.
    different_rows: usize,
}

impl<'a> Pair<'a> {
    pub fn new(sides: [&'a Column; 2], headings: Option<(usize, Paired)>) -> Self {
        let arcs = arcs(sides);
        let shared: Vec<_> = sides[0].shared(sides[1]).collect();
        let meetings: usize = shared.iter().map(|[first, second]| first * second).sum();
        Self {
            sides,
            headings,
            sharing: sharing(sides, shared.len()),
            rows: arcs.len(),
            loops: arcs.iter().filter(|[from, to]| from == to).count(),
            chance_loops: meetings as f64 / arcs.len().max(1) as f64,
            different_rows: count_different(arcs),
        }
    }

    pub fn columns(&self) -> [usize; 2] {
        self.sides.map(|side| side.number)
    }

    /// Whether `test` holds for one of the columns, given the other.
    pub fn either(&self, test: impl Fn(&Column, &Column) -> bool) -> bool {
        let [first, second] = self.sides;
        test(first, second) || test(second, first)
    }

    /// How many columns it has in common with `other`.
    pub fn common_columns(&self, other: &Self) -> usize {
        let is_common = |column: &&usize| other.columns().contains(column);
        self.columns().iter().filter(is_common).count()
    }

    pub fn vertices(&self) -> usize {
        let [first, second] = self.sides;
        first.distinct() + second.distinct() - first.shared(second).count()
    }

    /// The number of edges, without loops and repeats.
    pub fn edges(&self, is_directed: bool) -> usize {
        let mut edges = arcs(self.sides);
        edges.retain(|[from, to]| from != to);
        if !is_directed {
            edges.iter_mut().for_each(|ends| ends.sort_unstable());
        }
        count_different(edges)
    }

    pub fn is_mostly_loops(&self) -> bool {
        self.loops > 2 && 5 * self.loops >= 2 * self.rows
    }

    /// Chance would give no loop in fewer than one table in fifty.
    pub fn avoids_loops(&self) -> bool {
        self.chance_loops >= 4.0 && 10.0 * self.loops as f64 <= self.chance_loops - 4.0
    }

    /// Whether the contents alone show that both columns name the vertices of one graph.
    pub fn is_one_graph(&self) -> bool {
        (self.sharing == Sharing::Values || (self.sharing == Sharing::Range && self.avoids_loops()))
            && !self.is_mostly_loops()
            && !self.either(|side, _| side.is_measure || side.distinct() < 3)
    }

    /// Whether the values of `side` recur, and nearly always beside the same value.
    pub fn is_settled_by(&self, side: &Column) -> bool {
        let recurrences = self.rows.saturating_sub(side.distinct());
        recurrences > 2 && self.different_rows <= side.distinct() + recurrences / 20
    }

    /// Whether the vertices of this pair are groups of those of `other`, as banks are of accounts.
    pub fn groups(&self, other: &Self) -> bool {
        self.common_columns(other) == 0
            && 4 * other.vertices() >= 5 * self.vertices()
            && self.describes(other)
    }

    /// Whether this pair only says something of each vertex of `other`, such as its name or its group.
    pub fn describes(&self, other: &Self) -> bool {
        let [first, second] = self.sides;
        [[first, second], [second, first]].into_iter().any(|sides| {
            let mut seen = HashMap::<u64, u64, RandomState>::default();
            let (mut agreements, mut exceptions) = (0, 0);
            for (own, theirs) in sides.into_iter().zip(other.sides) {
                for (value, vertex) in own.beside(theirs) {
                    match seen.insert(vertex, value) {
                        Some(known) if known != value => exceptions += 1,
                        Some(_) if own.number != theirs.number => agreements += 1,
                        _ => {}
                    }
                }
            }
            agreements > 0 && 8 * exceptions <= agreements
        })
    }
}

fn arcs([first, second]: [&Column; 2]) -> Vec<[u64; 2]> {
    first.beside(second).map(Into::into).collect()
}

fn count_different(mut arcs: Vec<[u64; 2]>) -> usize {
    arcs.sort_unstable();
    arcs.dedup();
    arcs.len()
}

fn sharing([first, second]: [&Column; 2], shared: usize) -> Sharing {
    let fewer = first.distinct().min(second.distinct());
    let (Some([low, high]), Some([other_low, other_high])) = (first.range(), second.range()) else {
        let is_shared = match first.is_numeric || second.is_numeric {
            true => shared > 1 && 2 * shared >= fewer,
            false => shared > 2 || (shared > 0 && 10 * shared >= fewer),
        };
        return if is_shared {
            Sharing::Values
        } else {
            Sharing::Nothing
        };
    };
    // Numbers that meet by chance miss each other by one just as often.
    if shared > 2 + 3 * first.near_misses(second) / 2 {
        return Sharing::Values;
    }
    let common = high.min(other_high) - low.max(other_low) + 1.0;
    match common / (high.max(other_high) - low.min(other_low) + 1.0) {
        0.5.. => Sharing::Range,
        0.25.. => Sharing::SomeRange,
        _ => Sharing::Nothing,
    }
}
