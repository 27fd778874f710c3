//! Works out, from a table's first rows, which columns hold what.

use evenhue_graph::Direction;

use super::cells::stated_way;
use super::columns::{self, Column};
use super::ends::{Ends, Judged};
use super::exports::{self, Export};
use super::missing::MissingEnds;
use super::pair::Pair;
use super::top::{self, Top};
use super::{edges, headings};
use crate::decimal::is_number;
use crate::error::{Error, Parsed, quoted, quoted_list};
use crate::formats::counted;
use crate::hint::{self, Hint};
use crate::input::{Input, Origin};
use crate::message;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::room;
use crate::syntax::literal::dictionary;
use crate::syntax::rows::Row;

pub struct Layout<'a> {
    /// How many rows stand above the edges.
    pub skipped: usize,
    pub header: Option<Row<'a>>,
    pub shape: Shape,
    pub ends: [usize; 2],
    /// Whether the first of the ends is the head of an arc.
    pub is_reversed: bool,
    /// Whether the headings speak of arcs, though nothing states a direction.
    pub suggests_direction: bool,
    pub missing: MissingEnds,
    /// A choice between columns is an error only to those who need weights.
    pub weight: Parsed<Option<usize>>,
    /// Whether the weight's column holds dictionaries of attributes.
    pub has_dictionaries: bool,
    /// Gephi's column of `Directed` and `Undirected`.
    pub way: Option<usize>,
    pub export: Option<Export>,
    /// Whether the headings say that the two ends are different kinds of things.
    pub is_two_mode: bool,
    /// The choices that neither the user nor the headings made.
    pub guesses: Notes,
}

/// How many cells a row may have. Uneven rows can be an adjacency list, or hold a split name.
#[derive(Clone, Copy)]
pub enum Shape {
    Any,
    AtMost(usize),
    /// As many as the first row has, with or without the empty ones at the end.
    Like(usize, usize),
}

impl<'a> Layout<'a> {
    /// `sample` is the first of the input's rows.
    pub fn new(sample: &[Row<'a>], input: &Input<'a>, notes: &mut Notes) -> Parsed<Self> {
        let options = input.options;
        if sample.is_empty() {
            return Self::plain(0, sample, input);
        }
        let Top {
            skipped,
            header,
            is_comment,
        } = top::find(sample, input, notes);
        let body = &sample[skipped..];
        let export =
            exports::recognize(header.as_ref(), body).filter(|_| options.columns.is_none());
        let shape = match (&header, body.first()) {
            _ if options.columns.is_some() => Shape::Any,
            (Some(header), _) if input.rows().is_delimited() && !is_comment => {
                Shape::AtMost(header.cells.len())
            }
            (Some(header), Some(first))
                if options.header != Some(true) && first.width() > header.width() =>
            {
                Shape::AtMost(header.width())
            }
            _ => Shape::like_first(body),
        };
        if let Some(first) = body.first().filter(|first| counted::count(first).is_some())
            && header.is_none()
            && options.columns.is_none()
            && input.origin != Origin::Cells
        {
            return Err(Error::at(
                first.line,
                "an edge needs two vertices, and this lone number counts neither the vertices nor the edges below it; the file may be cut short, or in a format that is not known",
            ));
        }
        let ends = match (&options.columns, &export) {
            (Some([first, second]), _) => Ends::new([
                column(first, header.as_ref(), hint::COLUMNS)?,
                column(second, header.as_ref(), hint::COLUMNS)?,
            ]),
            (None, Some(export)) => Ends {
                suggests_direction: export.nodes.is_some(),
                ..Ends::new(export.ends)
            },
            // Uneven rows are the deeper cause of any doubt about their columns.
            (None, None) => choose_ends(header.as_ref(), sample, body, input).or_else(|error| {
                body.iter()
                    .try_for_each(|row| edges::check_shape(row, shape))
                    .and(Err(error))
            })?,
        };
        let mut layout = Self {
            header,
            shape,
            export,
            is_reversed: ends.is_reversed,
            ..Self::with_ends(skipped, body, ends.columns, options)
        };
        layout.choose_weight(body, options, is_comment)?;
        layout.way = layout.type_column(body);
        layout.suggests_direction = ends.suggests_direction && !is_comment && layout.way.is_none();
        layout.explain(body, input, ends.reason.is_some(), notes);
        layout.record_guesses(ends, options);
        layout.is_two_mode = layout.has_two_kinds(body, options)?;
        Ok(layout)
    }

    /// Edges between the first two columns, with no header.
    pub fn plain(skipped: usize, body: &[Row], input: &Input) -> Parsed<Self> {
        let mut layout = Self::with_ends(skipped, body, [0, 1], input.options);
        layout.choose_weight(body, input.options, false)?;
        Ok(layout)
    }

    fn with_ends(skipped: usize, body: &[Row], ends: [usize; 2], options: &ReadOptions) -> Self {
        Self {
            skipped,
            header: None,
            shape: Shape::like_first(body),
            ends,
            missing: MissingEnds::new(body, ends, options.missing),
            weight: Ok(None),
            has_dictionaries: false,
            way: None,
            export: None,
            is_two_mode: false,
            is_reversed: false,
            suggests_direction: false,
            guesses: Notes::default(),
        }
    }

    /// How messages refer to a column.
    pub fn describe(&self, column: usize) -> String {
        match self.heading(column) {
            "" => (column + 1).to_string(),
            heading => quoted(heading),
        }
    }

    pub fn heading(&self, column: usize) -> &str {
        self.header
            .as_ref()
            .map_or("", |header| header.cell(column))
    }

    /// A header in a comment may be loose, so the usual column is taken where it is unclear.
    fn choose_weight(&mut self, body: &[Row], options: &ReadOptions, is_loose: bool) -> Parsed<()> {
        let next = self.ends[0].max(self.ends[1]) + 1;
        let names_column = |name: &str| column(name, self.header.as_ref(), hint::WEIGHT).is_ok();
        self.has_dictionaries = body.iter().any(|row| dictionary(row.cell(next)).is_some())
            && !options.weight.as_deref().is_some_and(names_column);
        self.weight = match (
            &options.weight,
            &self.header,
            self.export.as_ref().and_then(|export| export.weight),
        ) {
            _ if self.has_dictionaries => Ok(Some(next)),
            (Some(name), ..) => Ok(Some(self.named_weight(name, body)?)),
            (None, _, Some(column)) => Ok(Some(column)),
            (None, Some(header), _) => match self.weight_by_header(header, body, next) {
                Err(_)
                    if is_loose
                        && headings::weights(header).is_empty()
                        && !headings::is_id(header.cell(next)) =>
                {
                    Ok(Some(next))
                }
                weight => weight,
            },
            (None, None, _) => Ok(Some(next)),
        };
        Ok(())
    }

    fn named_weight(&self, name: &str, body: &[Row]) -> Parsed<usize> {
        let column = column(name, self.header.as_ref(), hint::WEIGHT)?;
        let trouble = if self.ends.contains(&column) {
            "holds an end of the edges"
        } else if !body.is_empty() && body.iter().all(|row| row.cells.len() <= column) {
            "does not exist"
        } else {
            return Ok(column);
        };
        Err(Error::new(message![
            format!("column {} {trouble}; give ", column + 1),
            hint::WEIGHT,
            " another"
        ]))
    }

    fn weight_by_header(&self, header: &Row, body: &[Row], next: usize) -> Parsed<Option<usize>> {
        let mut columns = headings::weights(header);
        columns.retain(|column| !self.ends.contains(column));
        if let [first, second, ..] = columns[..] {
            let (heading, first, second) = (quoted(header.cell(first)), first + 1, second + 1);
            return Err(Error::at(
                header.line,
                message![
                    format!("two columns are called {heading}; pass "),
                    hint::WEIGHT.with(first),
                    " or ",
                    hint::WEIGHT.with(second)
                ],
            ));
        }
        if columns.is_empty() {
            columns = columns::columns_of(body, is_number);
            let numbers_things =
                |heading| headings::is_index(heading) || headings::is_numbering(heading);
            columns.retain(|&column| {
                !self.ends.contains(&column) && !numbers_things(header.cell(column))
            });
        }
        match columns[..] {
            [] => Ok(
                (header.width() > next && !headings::is_numbering(header.cell(next)))
                    .then_some(next),
            ),
            [column] => Ok(Some(column)),
            _ => Err(Error::at(
                header.line,
                message![
                    format!(
                        "several of the columns {} could hold the weights; name one with ",
                        quoted_list(columns.iter().map(|&column| header.cell(column)))
                    ),
                    hint::WEIGHT
                ],
            )),
        }
    }

    fn type_column(&self, body: &[Row]) -> Option<usize> {
        let column = headings::named(self.header.as_ref()?, "type")?;
        let states_way =
            |row: &Row| !row.cell(column).is_empty() && stated_way(row.cell(column)).is_some();
        // One such word makes it Gephi's column, and any other word in it is then an error.
        (2 * body.iter().filter(|row| states_way(row)).count()
            > body
                .iter()
                .filter(|row| !row.cell(column).is_empty())
                .count())
        .then_some(column)
    }

    /// User 1 is not movie 1.
    fn has_two_kinds(&mut self, body: &[Row], options: &ReadOptions) -> Parsed<bool> {
        let Some(header) = self.header.as_ref().filter(|_| options.two_mode.is_none()) else {
            return Ok(options.two_mode == Some(true));
        };
        let [from, to] = self.ends.map(|column| header.cell(column));
        if let (Some(first), Some(second)) = (headings::id_space(from), headings::id_space(to)) {
            return Ok(first != second);
        }
        let [first, second] = self.ends.map(|column| Column::new(body, column));
        if !first.is_numeric || !second.is_numeric {
            return Ok(false);
        } else if let (Some(first), Some(second)) = (headings::kind(from), headings::kind(to)) {
            return Ok(first != second);
        }
        let is_paired =
            (headings::pairs(header, body).iter()).any(|pair| pair.columns.contains(&self.ends[0]));
        let share_a_word = |a: &str, b: &str| headings::plain(a).contains(&headings::plain(b));
        let are_words = [from, to]
            .iter()
            .all(|heading| heading.matches(char::is_alphabetic).count() > 2);
        if is_paired
            || share_a_word(from, to)
            || share_a_word(to, from)
            || !first.meets(&second)
            || !are_words
        {
            return Ok(false);
        }
        // Ids of one kind seldom make a loop, and ids of two kinds meet by chance.
        let (pair, are_ids) = (
            Pair::new([&first, &second], None),
            headings::is_id(from) && headings::is_id(to),
        );
        let doubt = format!(
            "{} and {} may number different kinds of things",
            quoted(from),
            quoted(to)
        );
        if are_ids && pair.loops > 0 {
            let advice = message![
                ", and some rows have one number in both; pass ",
                hint::TWO_MODE,
                " or ",
                hint::ONE_MODE
            ];
            return Err(Error::at(header.line, message![doubt, advice]));
        } else if pair.loops > 0 || (are_ids && !pair.avoids_loops()) {
            self.guesses.push(message![
                doubt,
                ", and are read as one kind; ",
                hint::TWO_MODE,
                " keeps them apart"
            ]);
        }
        Ok(false)
    }

    fn record_guesses(&mut self, ends: Ends, options: &ReadOptions) {
        let [from, to] = ends.arc().map(|column| self.describe(column));
        if let Some(reason) = ends.reason {
            let guess = format!("edges join the columns {from} and {to}, since {reason}; ");
            self.guesses
                .push(message![guess, hint::COLUMNS, " chooses others"]);
        }
        let is_weight = |column: &usize| {
            self.header.as_ref().is_some_and(|header| {
                headings::weights(header) == [*column] && header.cell(*column).len() > 1
            })
        };
        if let Some(column) = self
            .ends
            .into_iter()
            .find(is_weight)
            .filter(|_| options.columns.is_none())
        {
            let guess = format!(
                "column {} is read as an end, though its heading speaks of weights; ",
                self.describe(column)
            );
            self.guesses
                .push(message![guess, hint::COLUMNS, " chooses others"]);
        }
        if ends.is_reversed
            && (options.direction == Some(Direction::Directed) || self.way.is_some())
        {
            let reverse = hint::COLUMNS.with(format!("{},{}", self.ends[0] + 1, self.ends[1] + 1));
            let guess = format!("by their headings, arcs lead from column {from} to column {to}; ");
            self.guesses
                .push(message![guess, reverse, " reverses them"]);
        }
        (self.guesses).extend(
            ends.other
                .map(|other| message!["the table holds another graph; to read it, pass ", other]),
        );
    }

    /// A guess of the ends has a note of its own.
    fn explain(&self, body: &[Row], input: &Input, is_guess: bool, notes: &mut Notes) {
        let [from, to] = self.ends.map(|column| self.describe(column));
        let mut used = Vec::from(self.ends);
        used.extend(self.weight.iter().flatten().chain(&self.way));
        used.extend(
            self.export
                .iter()
                .flat_map(|export| export.names.into_iter().chain(export.nodes))
                .flatten(),
        );
        let mut unused = columns::filled(body);
        unused.retain(|column| !used.contains(column));
        let ends = match self.ends[0] == self.ends[1] {
            true => format!("column {from} names the edges"),
            false => format!("edges join the columns {from} and {to}"),
        };
        let header = self
            .header
            .as_ref()
            .filter(|_| input.origin != Origin::Cells);
        match (header, &self.export) {
            (_, Some(export)) => notes.push(format!(
                "the table is laid out as {} exports it, so {ends}",
                export.name
            )),
            (Some(header), _) if is_guess => {
                notes.push(format!("line {} is the header", header.line))
            }
            (Some(header), _) => {
                notes.push(format!("line {} is the header, and {ends}", header.line))
            }
            _ if is_guess => {}
            _ if self.header.is_some() => notes.push(ends),
            _ if input.options.columns.is_none() && !unused.is_empty() => notes.push(message![
                format!("{ends}; "),
                hint::COLUMNS,
                " chooses others"
            ]),
            _ => {}
        }
        if !unused.is_empty() {
            let list: Vec<_> = unused
                .iter()
                .take(12)
                .map(|&column| self.describe(column))
                .collect();
            let more = if unused.len() > list.len() {
                ", ..."
            } else {
                ""
            };
            notes.push(format!(
                "columns that are not used: {}{more}",
                list.join(", ")
            ));
        }
    }
}

/// The first rows of a sorted table may all have one end, so rows from all over it are judged too.
fn choose_ends<'a>(
    header: Option<&Row<'a>>,
    sample: &[Row<'a>],
    body: &[Row<'a>],
    input: &Input<'a>,
) -> Parsed<Ends> {
    const SPREAD_ROWS: usize = 2000;
    const SPREAD_CELLS: usize = 1 << 18;
    let judged = Judged {
        header,
        rows: body,
        is_whole: true,
        options: input.options,
    };
    let Some(last) = body.last().filter(|_| columns::filled(body).len() > 2) else {
        return judged.ends();
    };
    let (mut rows, mut row) = (input.rows(), Row::default());
    sample
        .iter()
        .try_for_each(|_| rows.read(&mut row).map(drop))?;
    let cells = last.cells.len();
    let (mut rest, is_whole) = rows.spread(SPREAD_ROWS.min(SPREAD_CELLS / cells + 1), cells)?;
    if rest.is_empty() {
        return judged.ends();
    }
    room::ensure(body.iter().map(|row| 32 * row.cells.len()).sum())?;
    rest.splice(..0, body.iter().cloned());
    Judged {
        rows: &rest,
        is_whole,
        ..judged
    }
    .ends()
}

impl Shape {
    fn like_first(body: &[Row]) -> Self {
        body.iter()
            .find(|row| row.width() > 1)
            .map_or(Self::Any, |first| {
                Self::Like(first.width(), first.cells.len())
            })
    }
}

/// The column that the user names, or numbers from 1.
fn column(name: &str, header: Option<&Row>, option: Hint) -> Parsed<usize> {
    if let Some(column) = name
        .parse::<u16>()
        .ok()
        .and_then(|number| usize::from(number).checked_sub(1))
    {
        return Ok(column);
    }
    let Some((header, column)) =
        header.and_then(|header| Some((header, headings::named(header, name)?)))
    else {
        let choice = header.map_or(String::new(), |header| {
            format!("one of {}, or ", quoted_list(header.filled()))
        });
        return Err(Error::new(message![
            format!("no column is called {}; give ", quoted(name)),
            option,
            format!(" {choice}a number from 1")
        ]));
    };
    if header.cells[column + 1..].contains(&header.cells[column]) {
        return Err(Error::at(
            header.line,
            message![
                format!("two columns are called {}; give ", quoted(name)),
                option,
                " a number from 1"
            ],
        ));
    }
    Ok(column)
}
