//! The roles of a table's columns, for callers who hold the table in memory.

use super::layout::Layout;
use crate::error::{Error, Parsed};
use crate::formats::sheet::with_input;
use crate::hint::Message;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::syntax::sheet::Sheet;

/// What each column of a table of edges holds, judged as it would be in a file. Columns count from 0.
///
/// ```
/// use evenhue_files::{ReadOptions, Roles};
///
/// let rows = [["1", "b", "a"], ["2", "c", "b"]].map(|row| row.map(String::from).to_vec());
/// let headings = ["day", "post", "pre"].map(String::from);
/// let roles = Roles::of(Some(&headings), &rows, &ReadOptions::default())?;
/// assert_eq!((roles.ends, roles.is_reversed), ([1, 2], true));
/// # Ok::<(), evenhue_files::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Roles {
    /// The columns of the ends, in the order in which a row's new vertices are numbered.
    pub ends: [usize; 2],
    /// Whether the first of the ends is the head of an arc.
    pub is_reversed: bool,
    /// The column of the weights. That several could hold them matters only if weights are needed.
    pub weight: Result<Option<usize>, Error>,
    /// Gephi's column of `Directed` and `Undirected`.
    pub direction: Option<usize>,
    /// Whether the two ends are different kinds of vertices.
    pub is_two_mode: bool,
    /// The guesses that the user may want to overrule.
    pub guesses: Vec<Message>,
}

impl Roles {
    /// Judges a table by the text of some `rows`, best its first thousand and then two thousand
    /// from all over it. An empty cell is a missing value. Of the options, `columns`, `weight`,
    /// `direction` and `two_mode` apply.
    pub fn of(
        headings: Option<&[String]>,
        rows: &[Vec<String>],
        options: &ReadOptions,
    ) -> Result<Self, Error> {
        let mut sheet = Sheet::new(options);
        for row in rows {
            row.iter().try_for_each(|cell| sheet.quoted(cell))?;
            sheet.end_row()?;
        }
        headings.map_or(Ok(()), |headings| sheet.set_header(headings))?;
        Self::of_sheet(&sheet, options)
    }

    pub(crate) fn of_sheet(sheet: &Sheet, options: &ReadOptions) -> Parsed<Self> {
        with_input(sheet, options, |input| {
            let layout = Layout::new(input.sample()?, input, &mut Notes::default())?;
            if layout.ends[0] == layout.ends[1] {
                return Err(Error::new(
                    "one column names both ends of each edge; split it in two",
                ));
            }
            Ok(Self {
                ends: layout.ends,
                is_reversed: layout.is_reversed,
                weight: layout.weight.map_err(|error| error.within("")),
                direction: layout.way,
                is_two_mode: layout.is_two_mode,
                guesses: layout.guesses.0,
            })
        })
    }
}
