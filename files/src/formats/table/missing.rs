//! Tells a missing end of an edge, such as R's `NA`, from a vertex of that name.

use crate::decimal::is_number;
use crate::error::{Error, Parsed, quoted};
use crate::hint;
use crate::message;
use crate::options::Missing;
use crate::syntax::rows::Row;

/// Marks that are also names: of Namibia, of a gene, of a word.
const WORDS: [&str; 7] = ["NA", "NaN", "nan", "NULL", "null", "None", "undefined"];
const SYMBOLS: [&str; 8] = ["-", "--", "?", ".", "N/A", "n/a", "<NA>", "\\N"];

/// What the other names of the table are like.
pub struct MissingEnds {
    rule: Option<Missing>,
    are_quoted: bool,
    are_numbers: bool,
    are_country_codes: bool,
    include_punctuation: bool,
}

impl MissingEnds {
    pub fn new(body: &[Row], ends: [usize; 2], rule: Option<Missing>) -> Self {
        let cells = body
            .iter()
            .flat_map(|row| ends.map(|column| (row.cell(column), row.is_quoted(column))));
        let others: Vec<_> = cells.filter(|(cell, _)| !is_mark(cell)).collect();
        let most = |test: fn(&(&str, bool)) -> bool| {
            !others.is_empty()
                && 10 * others.iter().filter(|other| test(other)).count() >= 9 * others.len()
        };
        Self {
            rule,
            are_quoted: most(|&(_, is_quoted)| is_quoted),
            are_numbers: most(|(cell, _)| is_number(cell)),
            are_country_codes: most(|(cell, _)| {
                cell.len() == 2 && cell.bytes().all(|byte| byte.is_ascii_uppercase())
            }),
            include_punctuation: others
                .iter()
                .any(|(cell, _)| cell.bytes().all(|byte| byte.is_ascii_punctuation())),
        }
    }

    /// Whether the cell stands for no vertex. An empty one does only if the user says so.
    #[inline]
    pub fn is_missing(&self, cell: &str, is_quoted: bool, line: usize) -> Parsed<bool> {
        if !is_mark(cell) {
            return Ok(false);
        }
        match self.rule {
            Some(rule) => Ok(rule == Missing::Skip),
            None if cell.is_empty() => Ok(false),
            None if SYMBOLS.contains(&cell) => Ok(!self.include_punctuation),
            None if self.are_numbers => Ok(true),
            // R puts every name in quotes, and never NA.
            None if self.are_quoted => Ok(!is_quoted),
            None if self.are_country_codes && cell == "NA" => Ok(false),
            None => Err(Error::at(
                line,
                message![
                    format!(
                        "{} may be a missing value or the name of a vertex; pass ",
                        quoted(cell)
                    ),
                    hint::MISSING.with("skip"),
                    " to leave out such rows, or ",
                    hint::MISSING.with("keep")
                ],
            )),
        }
    }
}

#[inline]
pub fn is_mark(cell: &str) -> bool {
    (cell.len() <= 4 || cell.len() == 9)
        && (cell.is_empty() || WORDS.contains(&cell) || SYMBOLS.contains(&cell))
}
