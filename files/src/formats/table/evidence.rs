//! What speaks for two columns as the ends of the edges, and what against.

use super::columns::Column;
use super::headings::Paired;
use super::pair::{Pair, Sharing};

pub struct Test {
    pub points: i32,
    /// What is true of a pair that passes.
    pub finding: &'static str,
    holds: fn(&Pair, &Table) -> bool,
}

const fn test(points: i32, finding: &'static str, holds: fn(&Pair, &Table) -> bool) -> Test {
    Test {
        points,
        finding,
        holds,
    }
}

#[rustfmt::skip]
const TESTS: [Test; 26] = [
    // Headings
    test(6, "their headings belong together", |pair, _| is_headed(pair, |_| true)),
    test(2, "their headings are the ends of an arc", |pair, _| is_headed(pair, Paired::is_plain_arc)),
    test(2, "they are called source and target", |pair, _| is_headed(pair, Paired::is_standard)),
    test(3, "their headings name two things", |pair, _| pair.headings.is_none() && name_things(pair)),
    test(-4, "a heading names a property", |pair, _| pair.either(|side, _| side.is_called_property)),
    test(-8, "a heading names a measure", |pair, _| pair.either(|side, _| side.is_called_measure)),
    test(-12, "one is the table's index", |pair, table| pair.either(|side, _| table.is_index(side))),
    // Places
    test(6, "only numbers follow them, as in a list of edges", |pair, table| table.usual == Some(pair.columns())),
    test(1, "they stand side by side", |pair, table| table.are_neighbors(pair)),
    // Each column's values
    test(2, "both hold text, or both numbers", |pair, _| pair.sides[0].is_numeric == pair.sides[1].is_numeric),
    test(-12, "one holds fractions or dates", |pair, _| pair.either(|side, _| side.is_measure)),
    test(-6, "one holds timestamps", |pair, _| pair.either(|side, _| side.may_be_timestamps())),
    test(-2, "one holds years", |pair, _| pair.either(|side, _| side.may_be_years())),
    test(-4, "one counts the rows", |pair, _| counts_rows(pair)),
    test(-4, "one has few values, as kinds have", has_few_values),
    test(-3, "one is mostly empty", |pair, _| pair.either(|side, _| side.is_mostly_empty())),
    // The graph that they give
    test(7, "they share their values", |pair, _| pair.sharing == Sharing::Values),
    test(4, "their numbers have one range", |pair, _| pair.sharing == Sharing::Range && !counts_rows(pair)),
    test(2, "their ranges overlap", |pair, _| pair.sharing == Sharing::SomeRange && !counts_rows(pair)),
    test(3, "they share values and make no loops", |pair, _| pair.sharing >= Sharing::Range && pair.avoids_loops()),
    test(-8, "they make mostly loops", |pair, _| pair.is_mostly_loops()),
    test(-8, "they give two vertices, beside a column of names", gives_one_edge),
    test(-3, "they give only stars", gives_stars),
    test(-8, "one describes the other, as a name does an id", is_a_description),
    test(-4, "one shares its values with a third column instead", belongs_elsewhere),
    test(-8, "they are groups of another pair's vertices", is_coarser),
];

/// The tests that `pair` passes.
pub fn passed(pair: &Pair, table: &Table) -> Vec<&'static Test> {
    (TESTS.iter().filter(|test| (test.holds)(pair, table))).collect()
}

/// What the tests know of the other columns.
pub struct Table<'a> {
    columns: &'a [Column],
    /// The pairs that may be graphs, by their headings, their contents or their places.
    graphs: Vec<&'a Pair<'a>>,
    /// The ends, if the table is laid out as a list of edges: two names, and up to two numbers.
    pub usual: Option<[usize; 2]>,
    /// The number of values in the second richest column that may hold vertices.
    second_richest: usize,
}

impl<'a> Table<'a> {
    pub fn new(columns: &'a [Column], pairs: &'a [Pair<'a>]) -> Self {
        const MOST_GRAPHS: usize = 64;
        let is_graph = |pair: &&Pair| {
            let [first, second] = pair.sides;
            let are_alike =
                first.number + 1 == second.number && first.is_numeric == second.is_numeric;
            (pair.is_one_graph() || pair.headings.is_some() || name_things(pair) || are_alike)
                && !pair.either(|side, _| is_any_measure(side))
        };
        let mut table = Self {
            columns,
            graphs: pairs.iter().filter(is_graph).take(MOST_GRAPHS).collect(),
            usual: None,
            second_richest: 0,
        };
        let may_be_end = |column: &Column| !is_any_measure(column) && !table.is_index(column);
        let start = columns.iter().position(may_be_end).unwrap_or(0);
        let usual = match &columns[start..] {
            [from, to, rest @ ..] if rest.len() <= 2 => (rest.iter())
                .all(|column| column.is_numeric || column.is_measure)
                .then_some([from.number, to.number]),
            _ => None,
        };
        let recurring = columns
            .iter()
            .filter(|column| may_be_end(column) && !column.is_key());
        let mut richness: Vec<_> = recurring.map(Column::distinct).collect();
        richness.sort_unstable();
        table.second_richest = richness.iter().nth_back(1).copied().unwrap_or(0);
        table.usual = usual;
        table
    }

    /// An index may be an end after all, if the table has no two others.
    fn is_index(&self, column: &Column) -> bool {
        let others = self.columns.iter().filter(|other| !is_any_measure(other));
        column.is_called_index && others.count() > 2
    }

    fn are_neighbors(&self, pair: &Pair) -> bool {
        (self.columns.windows(2)).any(|two| [two[0].number, two[1].number] == pair.columns())
    }
}

fn is_any_measure(column: &Column) -> bool {
    column.is_measure || column.is_called_measure
}

pub fn is_headed(pair: &Pair, test: fn(Paired) -> bool) -> bool {
    pair.headings.is_some_and(|(_, headings)| test(headings))
}

/// Such as `user` and `movie`, `bee_id` and `flower_id`, `TF` and `target gene`, or `Account` twice.
fn name_things(pair: &Pair) -> bool {
    let [first, second] = pair.sides.map(|side| &*side.heading);
    !first.is_empty()
        && (pair.sides.iter().all(|side| side.is_called_thing)
            || second.strip_suffix(".1").unwrap_or(second) == first)
}

/// A path, a cycle or a tree may also be listed with one row for each vertex, in order.
fn counts_rows(pair: &Pair) -> bool {
    pair.either(|side, other| {
        let is_like_it = pair.sharing >= Sharing::Range && (other.is_key() || pair.rows <= 5);
        let is_parent = pair.sharing >= Sharing::SomeRange && other.is_unsorted_and_below(side);
        side.is_counter() && !is_like_it && !is_parent
    })
}

fn has_few_values(pair: &Pair, table: &Table) -> bool {
    pair.either(|side, other| {
        let most = if side.is_numeric {
            2
        } else {
            table.second_richest.clamp(3, 6) - 1
        };
        let is_few = side.distinct() <= most || 3 * side.distinct() <= table.second_richest;
        is_few && 3 * side.distinct() <= pair.rows && !other.is_counter()
    })
}

fn gives_one_edge(pair: &Pair, table: &Table) -> bool {
    let holds_names = |column: &Column| column.is_key() && !column.is_numeric;
    pair.rows > 3 && pair.vertices() <= 2 && table.columns.iter().any(holds_names)
}

fn gives_stars(pair: &Pair, _: &Table) -> bool {
    pair.sharing < Sharing::Range
        && pair.rows > 3
        && pair.either(|side, _| side.is_key())
        && !counts_rows(pair)
}

fn is_a_description(pair: &Pair, _: &Table) -> bool {
    pair.sharing < Sharing::Values
        && pair.either(|side, other| pair.is_settled_by(side) && other.distinct() > 1)
}

fn belongs_elsewhere(pair: &Pair, table: &Table) -> bool {
    let takes_one = |other: &&Pair| other.is_one_graph() && other.common_columns(pair) == 1;
    (pair.sharing < Sharing::Range || counts_rows(pair)) && table.graphs.iter().any(takes_one)
}

fn is_coarser(pair: &Pair, table: &Table) -> bool {
    (pair.sharing >= Sharing::Range || pair.headings.is_some())
        && !is_headed(pair, Paired::is_standard)
        && table.graphs.iter().any(|other| pair.groups(other))
}
