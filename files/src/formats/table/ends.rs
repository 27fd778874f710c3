//! Chooses the two columns that hold the ends of the edges.
//!
//! Every pair of columns gets points from the tests in `evidence`. A clear winner is read.
//! Otherwise the error shows the best readings, each with the option that chooses it.

use evenhue_graph::Direction;

use super::columns::{self, Column};
use super::evidence::{self, Table, is_headed};
use super::headings::{self, Paired};
use super::pair::{Pair, Sharing};
use crate::error::{Error, Parsed, quoted};
use crate::hint::{self, Message};
use crate::message;
use crate::options::ReadOptions;
use crate::room;
use crate::syntax::rows::Row;

/// The points by which a winner must lead.
const LEAD: i32 = 3;
/// The same, to overrule the usual layout of a list of edges.
const LEAD_OVER_USUAL: i32 = 6;
/// So many of the best pairs are compared with the winner.
const MOST_RIVALS: usize = 200;
const MOST_SHOWN: usize = 3;

#[derive(Default)]
pub struct Ends {
    /// In the order in which a row's new vertices are numbered.
    pub columns: [usize; 2],
    /// Whether the headings say that the first of them is the head of an arc.
    pub is_reversed: bool,
    pub suggests_direction: bool,
    /// Why these columns were chosen, if neither headings nor the usual layout say so.
    pub reason: Option<&'static str>,
    /// Another graph that the table holds.
    pub other: Option<Message>,
}

impl Ends {
    pub fn new(columns: [usize; 2]) -> Self {
        Self {
            columns,
            ..Self::default()
        }
    }

    fn headed(columns: [usize; 2], paired: Option<Paired>, header: Option<&Row>) -> Self {
        match (paired, header) {
            (Some(paired), _) => Self {
                is_reversed: paired.is_reversed,
                suggests_direction: paired.suggests_direction(),
                ..Self::new(paired.columns)
            },
            (None, Some(header)) => Self {
                is_reversed: headings::has_head_first(columns.map(|column| header.cell(column))),
                ..Self::new(columns)
            },
            (None, None) => Self::new(columns),
        }
    }

    /// The columns of the tails and of the heads.
    pub fn arc(&self) -> [usize; 2] {
        let [first, second] = self.columns;
        if self.is_reversed {
            [second, first]
        } else {
            [first, second]
        }
    }
}

/// The rows by which a table is judged.
pub struct Judged<'a> {
    pub header: Option<&'a Row<'a>>,
    pub rows: &'a [Row<'a>],
    /// Whether the table has no others.
    pub is_whole: bool,
    pub options: &'a ReadOptions,
}

struct Weighed<'a> {
    pair: &'a Pair<'a>,
    points: i32,
    /// What speaks for it most.
    reason: Option<&'static str>,
}

impl Judged<'_> {
    pub fn ends(&self) -> Parsed<Ends> {
        let mut paired =
            (self.header).map_or(Vec::new(), |header| headings::pairs(header, self.rows));
        if paired.is_empty() && self.header.is_some_and(headings::are_of_nodes) {
            return Err(self.error(message![
                "these are the headings of a table of nodes; give the table of edges, or pass ",
                hint::COLUMNS
            ]));
        }
        let mut numbers = columns::filled(self.rows);
        if numbers.len() <= 2 {
            let first_two = columns::first_two(self.rows);
            return Ok(Ends::headed(
                first_two,
                paired.first().copied(),
                self.header,
            ));
        }
        paired.retain(|headings| !headings.is_measure);
        paired.truncate(columns::MOST_JUDGED);
        numbers.extend(paired.iter().flat_map(|headings| headings.columns));
        numbers.sort_unstable();
        numbers.dedup();

        room::ensure(48 * numbers.len() * self.rows.len())?;
        let columns = Column::all(self.header, self.rows, &numbers);
        let mut pairs = Vec::new();
        for (index, first) in columns.iter().enumerate() {
            for second in &columns[index + 1..] {
                let is_theirs = |headings: &Paired| headings.joins(first.number, second.number);
                let place = paired.iter().position(is_theirs);
                pairs.push(Pair::new(
                    [first, second],
                    place.map(|place| (place, paired[place])),
                ));
            }
        }
        self.choose(&pairs, &Table::new(&columns, &pairs))
    }

    fn choose(&self, pairs: &[Pair], table: &Table) -> Parsed<Ends> {
        let mut weighed: Vec<_> = pairs.iter().map(|pair| weigh(pair, table)).collect();
        weighed.sort_by_key(|weighed| -weighed.points);
        weighed.truncate(MOST_RIVALS);
        let (best, others) = (&weighed[0], &weighed[1..]);
        // Names and ids give one graph twice, and groups of vertices give no better one.
        let (descriptions, others): (Vec<_>, Vec<_>) = others
            .iter()
            .partition(|other| other.pair.describes(best.pair));
        // But groups that come first under the headings of ends may be what is meant.
        let is_meant = |other: &&&Weighed| {
            other.pair.headings.is_some()
                && other.points > 0
                && other.pair.columns() < best.pair.columns()
                && other.pair.groups(best.pair)
        };
        let rivals = others.iter().filter(|other| is_rival(other, best, table));
        let mut rivals = rivals
            .chain(descriptions.iter().filter(is_meant))
            .peekable();
        if best.points < 0 || rivals.peek().is_some() {
            return Err(self.unclear([best].into_iter().chain(rivals.copied())));
        }

        let is_same_graph = |other: &&&Weighed| {
            other.points >= 0
                && !other.pair.either(|side, _| side.is_measure)
                && best.pair.describes(other.pair)
        };
        let twins = descriptions
            .iter()
            .filter(is_same_graph)
            .map(|twin| twin.pair);
        let likeliest =
            |pair: &&Pair| (pair.headings.map_or(usize::MAX, |it| it.0), pair.columns());
        let pair = twins
            .chain([best.pair])
            .min_by_key(likeliest)
            .unwrap_or(best.pair);
        let is_expected = pair.headings.is_some() || table.usual == Some(pair.columns());
        let other = others.iter().find(|other| {
            (other.pair.headings.is_some() && other.points >= LEAD)
                || (other.points > 2 * LEAD && is_apart_graph(other.pair, pair))
        });
        Ok(Ends {
            reason: (!is_expected).then(|| best.reason.unwrap_or("the others are less like ends")),
            other: other.map(|other| self.reading(other.pair)),
            ..self.ends_of(pair)
        })
    }

    fn ends_of(&self, pair: &Pair) -> Ends {
        Ends::headed(pair.columns(), pair.headings.map(|it| it.1), self.header)
    }

    /// The option that chooses `pair`, and the graph that it gives.
    fn reading(&self, pair: &Pair) -> Message {
        let [from, to] = self.ends_of(pair).arc();
        let headings = self.header.map_or(String::new(), |header| {
            format!(
                " for {} and {}",
                quoted(header.cell(from)),
                quoted(header.cell(to))
            )
        });
        let edges = pair.edges(self.options.direction == Some(Direction::Directed));
        let sample = match self.is_whole {
            true => String::new(),
            false => format!(" in a sample of {} rows", self.rows.len()),
        };
        message![
            hint::COLUMNS.with(format!("{},{}", from + 1, to + 1)),
            format!(
                "{headings} ({} vertices and {edges} edges{sample})",
                pair.vertices()
            )
        ]
    }

    fn unclear<'w>(&self, best: impl Iterator<Item = &'w Weighed<'w>>) -> Error {
        let mut cause = message!["it is unclear which columns hold the ends of the edges; pass "];
        for (index, weighed) in best.take(MOST_SHOWN + 1).enumerate() {
            cause = match index {
                0 => cause.and(self.reading(weighed.pair)),
                MOST_SHOWN => cause.and(", or two others"),
                _ => message![cause, " or ", self.reading(weighed.pair)],
            };
        }
        let is_long = self.rows.len() < 3 && self.rows.iter().all(|row| row.width() >= 16);
        if is_long && self.options.header.is_none() {
            cause = message![
                cause,
                "; if each column is an edge, pass ",
                hint::INPUT_FORMAT.with("edge-index")
            ];
        }
        self.error(cause)
    }

    fn error(&self, cause: Message) -> Error {
        let first = self.header.or(self.rows.first());
        Error::at(first.map_or(1, |row| row.line), cause)
    }
}

fn weigh<'a>(pair: &'a Pair<'a>, table: &Table) -> Weighed<'a> {
    let passed = evidence::passed(pair, table);
    let strongest = passed.iter().max_by_key(|test| test.points);
    Weighed {
        pair,
        points: passed.iter().map(|test| test.points).sum(),
        reason: strongest
            .filter(|test| test.points >= LEAD)
            .map(|test| test.finding),
    }
}

/// Whether `other` keeps `best` from being a clear winner.
fn is_rival(other: &Weighed, best: &Weighed, table: &Table) -> bool {
    let (pair, winner) = (other.pair, best.pair);
    let lead = if table.usual == Some(pair.columns()) {
        LEAD_OVER_USUAL
    } else {
        LEAD
    };
    let has_same_headings = winner.headings.is_some()
        && [0, 1].iter().all(|&side| {
            winner
                .sides
                .iter()
                .any(|own| own.heading == pair.sides[side].heading)
                && pair.sides[side].heading != pair.sides[1 - side].heading
        });
    // Headings that are known do not overrule an earlier graph under headings that are not.
    let is_graph = other.points > 2 * LEAD
        && is_apart_graph(pair, winner)
        && !is_headed(winner, Paired::is_standard);
    // Nor do numbers overrule earlier names only by having one range.
    let has_names = other.points >= 0
        && !pair.either(|side, _| side.is_numeric)
        && winner.sides[0].is_numeric
        && winner.headings.is_none()
        && !winner.is_one_graph();
    let is_earlier = pair.columns()[1] < winner.columns()[0];
    best.points - other.points < lead
        || has_same_headings
        || (is_earlier && (is_graph || has_names))
        || (pair.headings.is_some()
            && !is_headed(winner, Paired::is_standard)
            && winner.groups(pair))
}

/// Whether `pair` is a graph of names that has nothing to do with `chosen`.
fn is_apart_graph(pair: &Pair, chosen: &Pair) -> bool {
    pair.sharing == Sharing::Values
        && !pair.sides[0].is_numeric
        && pair.common_columns(chosen) == 0
        && !pair.describes(chosen)
}
