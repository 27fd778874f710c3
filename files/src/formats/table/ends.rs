//! Chooses the two columns that hold the ends of the edges, by their headings and their contents.

use super::columns::{self, Column, counts_rows, describes, loops_and_repeats};
use super::headings::{self, Pair};
use crate::error::{Error, Parsed, quoted, quoted_list};
use crate::hint;
use crate::message;
use crate::notes::Notes;
use crate::syntax::rows::Row;

/// Two columns that overlap this much hold the same kind of thing.
const ALIKE: f64 = 0.5;
/// Names that are text do not overlap even this much by chance.
const RELATED: f64 = 0.1;

pub struct Ends {
    pub columns: [usize; 2],
    pub suggests_direction: bool,
}

pub fn find(header: Option<&Row>, body: &[Row], notes: &mut Notes) -> Parsed<Ends> {
    let filled = columns::filled(body);
    let mut pairs = header.map_or(Vec::new(), |header| headings::pairs(header, body));
    if let Some(header) = header.filter(|header| {
        pairs.is_empty()
            && [0, 1].map(|column| headings::plain(header.cell(column))) == ["id", "label"]
    }) {
        return Err(Error::at(
            header.line,
            message![
                "these are the headings of a table of nodes; give the table of edges, or pass ",
                hint::COLUMNS
            ],
        ));
    }
    if filled.len() <= 2 {
        let columns = pairs
            .first()
            .map_or_else(|| columns::first_two(body), |pair| pair.columns);
        return Ok(Ends {
            columns,
            suggests_direction: pairs.first().is_some_and(|pair| pair.suggests_direction()),
        });
    }
    let table = Table {
        header,
        body,
        contents: filled
            .iter()
            .map(|&column| (column, Column::new(body, column)))
            .collect(),
    };
    pairs.retain(|pair| {
        !pair.is_measure
            && (filled.len() < 4
                || !pair
                    .columns
                    .iter()
                    .all(|&column| Column::new(body, column).is_measure))
    });
    match pairs.split_first() {
        Some((&best, rivals)) => {
            table.check_rivals(best, rivals)?;
            Ok(Ends {
                columns: best.columns,
                suggests_direction: best.suggests_direction(),
            })
        }
        None => Ok(Ends {
            columns: table.by_contents(notes)?,
            suggests_direction: false,
        }),
    }
}

/// A column's number, and its values.
type Numbered<'a> = (usize, Column<'a>);

struct Table<'a> {
    header: Option<&'a Row<'a>>,
    body: &'a [Row<'a>],
    /// The columns that hold anything. There are at least three.
    contents: Vec<Numbered<'a>>,
}

impl Table<'_> {
    fn heading(&self, column: usize) -> &str {
        self.header.map_or("", |header| header.cell(column))
    }

    /// Another pair of columns is no rival if it only describes the `best`, as names describe ids.
    fn check_rivals(&self, best: Pair, rivals: &[Pair]) -> Parsed<()> {
        let ends = best.columns.map(|column| Column::new(self.body, column));
        let is_standard = best.is_bare && best.words == ["source", "target"];
        for rival in rivals
            .iter()
            .filter(|rival| rival.columns != best.columns)
            .take(32)
        {
            let [first, second] = rival.columns.map(|column| Column::new(self.body, column));
            let is_candidate = match (
                best.is_bare && rival.is_bare,
                first.is_numeric && second.is_numeric,
            ) {
                _ if rival.columns[0] != best.columns[0]
                    && rival
                        .columns
                        .iter()
                        .any(|column| best.columns.contains(column)) =>
                {
                    false
                }
                (true, is_numeric) => !(is_numeric && is_standard),
                (false, is_numeric) => {
                    !is_numeric
                        && !is_standard
                        && (rival.words != best.words || !best.suggests_direction())
                }
            };
            if is_candidate
                && first.union(&second) > 2
                && !describes(self.body, rival.columns, best.columns)
            {
                return Err(self.unclear(best.columns, rival.columns));
            }
        }
        // The first two columns may hold the ends under headings that are not known.
        let [(one, first), (two, second), ..] = &self.contents[..] else {
            return Ok(());
        };
        let first_two = [*one, *two];
        let are_names = !first.is_numeric && !first.is_measure && first.overlap(second) >= RELATED;
        let is_apart = !first_two.iter().any(|column| best.columns.contains(column));
        // A column called "source" may say where a record comes from.
        let is_provenance = !ends[0].meets(&ends[1])
            && 2 * ends[0].distinct() <= first.distinct()
            && best.columns[1] == *two;
        if are_names
            && (is_provenance || (is_apart && !is_standard))
            && !describes(self.body, first_two, best.columns)
        {
            return Err(self.unclear(best.columns, first_two));
        }
        Ok(())
    }

    /// The first two columns after any index, unless the contents speak against them.
    fn by_contents(&self, notes: &mut Notes) -> Parsed<[usize; 2]> {
        let mut contents = &self.contents[..];
        while let [index, next, after, ..] = contents
            && self.is_index(index, next, after, contents.len())
        {
            contents = &contents[1..];
        }
        let [(one, first), (two, second), rest @ ..] = contents else {
            unreachable!("two columns are always left")
        };
        let usual = [*one, *two];
        let Some((three, third)) = rest.first() else {
            return Ok(usual);
        };

        if self.body.len() > 3
            && first.union(second) <= 2
            && rest
                .iter()
                .any(|(_, other)| other.is_key() && !other.is_numeric)
        {
            return Err(self.unclear(usual, usual));
        }
        let are_joined = first.meets(second);
        let is_measure = |(column, values): &Numbered| {
            headings::is_measure(self.heading(*column))
                || (values.is_measure && !(are_joined && usual.contains(column)))
        };
        let names: Vec<&Numbered> = contents
            .iter()
            .filter(|column| !is_measure(column))
            .collect();
        let mut alike = alike_pairs(&names);
        alike.retain(|(columns, _)| *columns != usual);
        if contents[..2].iter().any(is_measure) {
            return match (&names[..], &alike[..]) {
                (&[from, to], _) if self.header.is_some() || from.1.meets(&to.1) => {
                    Ok([from.0, to.0])
                }
                (_, &[(columns, _)]) | (_, &[(columns, true), (_, false), ..]) => Ok(columns),
                ([from, to, ..], _) => Err(self.unclear(usual, [from.0, to.0])),
                _ => Ok(usual),
            };
        }

        let are_ids = self.header.is_some()
            && usual
                .iter()
                .all(|&column| headings::is_id(self.heading(column)));
        let rivals_by_text = |&&(columns, is_text): &&([usize; 2], bool)| {
            let distinct: usize = names
                .iter()
                .filter(|name| columns.contains(&name.0))
                .map(|name| name.1.distinct())
                .sum();
            let is_rich = distinct > 4 && distinct >= first.distinct().min(second.distinct());
            is_text
                && is_rich
                && !are_ids
                && (!are_joined
                    || first.is_numeric
                    || (columns == [*one, *three]
                        && first.overlap(third) > 2.0 * first.overlap(second)))
                && !describes(self.body, columns, usual)
        };
        if let Some(&(columns, _)) = alike.iter().find(rivals_by_text) {
            return Err(self.unclear(usual, columns));
        }
        if is_measure(&rest[0]) {
            return Ok(usual);
        }
        let shifted = [*two, *three];
        if self.first_is_no_end(&contents[..3]) {
            return Err(self.unclear(usual, shifted));
        }
        // The ends may stand on both sides of a kind of relation.
        let has_kinds =
            !second.is_numeric && 3 * second.distinct() <= self.body.len() && first.meets(third);
        let is_triple = (has_kinds && (self.header.is_some() || second.distinct() < 4))
            || (self.header.is_some() && first.overlap(third) >= ALIKE);
        if is_triple && !are_joined && !are_ids {
            return Err(self.unclear(usual, [*one, *three]));
        }
        if counts_rows(self.body, *one) && !(are_joined && second.is_key()) {
            notes.push(message![
                format!(
                    "column {} counts the rows; if it is no end of the edges, pass ",
                    one + 1
                ),
                hint::COLUMNS.with(format!("{},{}", two + 1, three + 1))
            ]);
        }
        Ok(usual)
    }

    fn is_index(
        &self,
        (column, index): &Numbered,
        (_, next): &Numbered,
        (last, after): &Numbered,
        width: usize,
    ) -> bool {
        let heading = self.heading(*column);
        let has_weight_third = after.is_measure || headings::is_measure(self.heading(*last));
        if self.header.is_none() || (has_weight_third && (width == 3 || headings::is_id(heading))) {
            false
        } else if headings::is_index(heading) {
            index.is_numeric || !index.meets(next)
        } else {
            headings::plain(heading) == "id"
                && index.is_key()
                && next.overlap(after) > index.overlap(next).max(index.overlap(after))
        }
    }

    /// Whether the first of three columns looks like a number, a time or a layer beside the ends.
    fn first_is_no_end(&self, contents: &[Numbered]) -> bool {
        let [(one, first), (two, second), (three, third)] = contents else {
            return false;
        };
        let (rows, are_joined) = (self.body.len(), first.meets(second));
        let is_counter = counts_rows(self.body, *one);
        if (is_counter && !second.is_numeric && !third.is_numeric)
            || (headings::plain(self.heading(*one)) == "id" && first.is_key() && !are_joined)
        {
            return true;
        }
        if !second.meets(third) || 20 * loops_and_repeats(self.body, [*two, *three]) > rows {
            return false;
        }
        let has_cycles = rows >= second.union(third);
        // In a tree that is listed by parents, each vertex has a row too.
        let is_tree = || {
            self.body
                .iter()
                .all(|row| row.cell(*two).parse::<u64>().ok() < row.cell(*one).parse().ok())
        };
        let is_repetitive = || 4 * loops_and_repeats(self.body, [*one, *two]) >= rows;
        match are_joined {
            true => {
                is_counter
                    && has_cycles
                    && rows > 5
                    && !second.is_key()
                    && second.overlap(third) >= 2.0 * RELATED
                    && !is_tree()
            }
            false => {
                second.overlap(third) >= ALIKE
                    && ((first.is_key() && rows > 2) || (has_cycles && is_repetitive()))
            }
        }
    }

    fn unclear(&self, first: [usize; 2], second: [usize; 2]) -> Error {
        let describe = |columns: [usize; 2]| {
            let option =
                message![hint::COLUMNS.with(format!("{},{}", columns[0] + 1, columns[1] + 1))];
            match self.header {
                Some(_) => message![
                    option,
                    format!(
                        " for {} and {}",
                        quoted(self.heading(columns[0])),
                        quoted(self.heading(columns[1]))
                    )
                ],
                None => option,
            }
        };
        let columns = self.header.map_or(String::new(), |header| {
            format!(" of {}", quoted_list(header.filled()))
        });
        let choice = match first == second {
            true => message!["name the two with ", hint::COLUMNS],
            false => message!["pass ", describe(first), " or ", describe(second)],
        };
        Error::at(
            self.header.unwrap_or(&self.body[0]).line,
            message![
                format!("it is unclear which columns{columns} hold the ends of the edges; "),
                choice
            ],
        )
    }
}

/// The pairs of columns that draw on one set of names, and whether those are text. Text comes first.
fn alike_pairs(names: &[&Numbered]) -> Vec<([usize; 2], bool)> {
    let mut pairs = Vec::new();
    for (index, (one, first)) in names.iter().map(|name| (name.0, &name.1)).enumerate() {
        for (two, second) in names[index + 1..].iter().map(|name| (name.0, &name.1)) {
            let is_text = !first.is_numeric && !second.is_numeric;
            if first.distinct() > 1
                && first.overlap(second) >= if is_text { RELATED } else { ALIKE }
            {
                pairs.push(([one, two], is_text));
            }
        }
    }
    pairs.sort_by_key(|&(_, is_text)| !is_text);
    pairs
}
