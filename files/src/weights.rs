//! Collects the weights of a file's edges, as people and programs write them.

use crate::decimal::{Decimal, is_number};
use crate::error::{Error, Parsed, quoted};
use crate::hint::{self, Hint, Message};
use crate::input::Fields;
use crate::message;
use crate::options::{DecimalMark, ReadOptions};
use crate::scale::Weights;

/// Every double lies within this many powers of ten of 1.
const MOST_PLACES: i32 = 400;

/// An error in the weights waits until someone asks for them, since most jobs need none.
pub struct WeightColumn {
    weights: Weights,
    /// The first error, and the option that may settle it.
    error: Option<(Error, Option<Hint>)>,
    /// Says where an error is, in formats that have no lines.
    pub place: fn(Error) -> Error,
    first_missing: Option<usize>,
    mark: Option<DecimalMark>,
    round_to: Option<u8>,
    /// The mark that goes without saying in this file.
    pub usual_mark: DecimalMark,
    /// The first weight with a mark, its line, and that mark.
    first_marked: Option<(String, usize, DecimalMark)>,
    /// Whether some weight shows that the mark is no thousands separator.
    mark_is_decimal: bool,
    /// Whether a point has been seen, and later ones need no watching.
    point_is_settled: bool,
}

impl WeightColumn {
    pub fn new(options: &ReadOptions) -> Self {
        Self {
            weights: Weights::default(),
            error: None,
            place: |error| error,
            first_missing: None,
            mark: options.decimal_mark,
            round_to: options.round_weights,
            usual_mark: DecimalMark::Point,
            first_marked: None,
            mark_is_decimal: false,
            point_is_settled: options.decimal_mark == Some(DecimalMark::Point),
        }
    }

    #[inline]
    pub fn push(&mut self, weight: Option<&str>, line: usize) {
        match weight {
            None | Some("") => _ = self.first_missing.get_or_insert(line),
            Some(text) => match plain(text, self.point_is_settled) {
                Some((digits, places)) if self.round_to.is_none() => {
                    self.weights.push(digits, places)
                }
                _ => self.push_any(text, line),
            },
        }
    }

    pub fn push_integer(&mut self, weight: i64) {
        self.weights.push(weight, 0);
    }

    pub fn push_float(&mut self, weight: f64, line: usize) {
        match Decimal::from_double(weight) {
            Some(weight) => {
                let weight = self
                    .round_to
                    .map_or(weight, |places| weight.rounded(places.into()));
                self.weights
                    .push(weight.digits as i64, weight.places as i16);
            }
            None if weight.is_nan() => self.push(None, line),
            None => self.refuse(Error::at(
                line,
                format!("the weight {weight} is not a finite number"),
            )),
        }
    }

    /// Records why this file's weights cannot be used.
    pub fn refuse(&mut self, error: Error) {
        self.error.get_or_insert((error, None));
    }

    /// The weights so far, if each of this many `edges` has one.
    pub fn complete(&mut self, edges: usize) -> Option<&mut Weights> {
        (self.weights.len() == edges).then_some(&mut self.weights)
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.weights.len()
    }

    /// Whether no edge has had anything for a weight.
    pub fn is_empty(&self) -> bool {
        self.weights.is_empty() && self.error.is_none()
    }

    /// Advice names only options that a format with these `fields` takes.
    pub fn finish(mut self, fields: Option<Fields>) -> Parsed<Weights> {
        let (error, remedy) = match (self.error.take(), self.first_missing) {
            (Some(error), _) => error,
            (None, Some(_)) if self.weights.is_empty() => {
                (Error::new("the edges have no weights"), Some(hint::WEIGHT))
            }
            (None, Some(line)) => (
                Error::at(line, "this edge has no weight, though others have"),
                Some(hint::MISSING),
            ),
            (None, None) => return self.check_mark().map_err(self.place).map(|()| self.weights),
        };
        Err((self.place)(match (remedy, fields) {
            (Some(remedy), Some(Fields::Columns | Fields::Attributes))
                if remedy == hint::WEIGHT =>
            {
                error.and(message!["; ", remedy, " chooses their column or attribute"])
            }
            (Some(remedy), Some(_)) if remedy == hint::MISSING => error.and(message![
                "; ",
                remedy.with("skip"),
                " leaves out such edges"
            ]),
            _ => error,
        }))
    }

    fn check_mark(&self) -> Parsed<()> {
        match self.first_marked {
            Some((ref text, line, mark)) if mark != self.usual_mark && !self.mark_is_decimal => {
                Err(Error::at(
                    line,
                    message![
                        format!(
                            "the weight {} may have a decimal mark or a thousands separator; pass ",
                            quoted(text)
                        ),
                        hint::DECIMAL_MARK.with("point"),
                        " or ",
                        hint::DECIMAL_MARK.with("comma")
                    ],
                ))
            }
            _ => Ok(()),
        }
    }

    fn push_any(&mut self, text: &str, line: usize) {
        if self.error.is_some() {
            return;
        }
        let text = unwrapped(text);
        let parsed = match self.mark {
            Some(mark) => ungrouped(text, mark).and_then(|text| Decimal::parse(&text)),
            None => Decimal::parse(text),
        };
        let Some(weight) = parsed else {
            let cause = format!(
                "the weight {} is not a decimal number of up to 38 digits",
                quoted(text)
            );
            let is_grouped = |mark| ungrouped(text, mark).is_some_and(|text| is_number(&text));
            let mark = [(DecimalMark::Point, "point"), (DecimalMark::Comma, "comma")]
                .into_iter()
                .find(|it| is_grouped(it.0));
            self.error = Some(match mark {
                Some((_, mark)) => {
                    let advice = message![
                        "; ",
                        hint::DECIMAL_MARK.with(mark),
                        " allows its thousands separators"
                    ];
                    (Error::at(line, message![cause, advice]), None)
                }
                None if is_absent(text) => (Error::at(line, cause), Some(hint::MISSING)),
                None => (Error::at(line, cause), Some(hint::WEIGHT)),
            });
            return;
        };
        if let Err(cause) = self.try_push(weight, text, line) {
            self.refuse(Error::at(line, cause));
        }
    }

    fn try_push(&mut self, mut weight: Decimal, text: &str, line: usize) -> Result<(), Message> {
        if self.mark.is_none() {
            self.watch_mark(text, line)?;
        }
        if let Some(places) = self.round_to {
            weight = weight.rounded(places.into());
        }
        let weight = weight.as_shortest_double().unwrap_or(weight);
        match i64::try_from(weight.digits) {
            Ok(digits) if weight.places.abs() <= MOST_PLACES => {
                self.weights.push(digits, weight.places as i16)
            }
            _ => {
                return Err(message![
                    format!(
                        "the weight {} is beyond the range or the precision of a double; pass ",
                        quoted(text)
                    ),
                    hint::ROUND_WEIGHTS,
                    ", or rescale the weights"
                ]);
            }
        }
        Ok(())
    }

    fn watch_mark(&mut self, text: &str, line: usize) -> Result<(), Message> {
        let Some((whole, fraction)) = text.split_once(['.', ',']) else {
            return Ok(());
        };
        let mark = if text.as_bytes()[whole.len()] == b'.' {
            DecimalMark::Point
        } else {
            DecimalMark::Comma
        };
        let (first, first_line, first_mark) = self
            .first_marked
            .get_or_insert_with(|| (text.to_owned(), line, mark));
        if mark != *first_mark {
            return Err(message![
                format!(
                    "the weight {} and {} on line {first_line} have different marks; pass ",
                    quoted(text),
                    quoted(first)
                ),
                hint::DECIMAL_MARK
            ]);
        }
        let whole = whole.trim_start_matches(['-', '+', '\u{2212}']);
        self.mark_is_decimal |=
            fraction.len() != 3 || !(1..=3).contains(&whole.len()) || whole.starts_with('0');
        self.point_is_settled =
            mark == DecimalMark::Point && (self.mark_is_decimal || mark == self.usual_mark);
        Ok(())
    }
}

/// Whether the text stands for no number, or for an infinite one.
pub fn is_absent(text: &str) -> bool {
    const MARKS: [&str; 11] = [
        "", "?", ".", "na", "n/a", "<na>", "nan", "null", "none", "inf", "infinity",
    ];
    let word = unwrapped(text).trim_start_matches(['+', '-']);
    MARKS.iter().any(|mark| word.eq_ignore_ascii_case(mark))
}

/// The digits and places of a short number without a sign or an exponent.
#[inline]
fn plain(text: &str, allows_point: bool) -> Option<(i64, i16)> {
    if text.len() > 17 || text == "." {
        return None;
    }
    let (mut digits, mut point) = (0, None);
    for (index, byte) in text.bytes().enumerate() {
        match byte {
            b'0'..=b'9' => digits = digits * 10 + i64::from(byte - b'0'),
            b'.' if allows_point && point.is_none() => point = Some(index),
            _ => return None,
        }
    }
    let mut places = point.map_or(0, |point| (text.len() - 1 - point) as i16);
    while places > 0 && digits % 10 == 0 {
        (digits, places) = (digits / 10, places - 1);
    }
    Some((digits, places))
}

/// Python prints some numbers inside their types, as in `np.float64(1.5)` and `Decimal('1.5')`.
fn unwrapped(text: &str) -> &str {
    let call = text.strip_suffix(')').and_then(|text| text.split_once('('));
    let is_type = |name: &str| {
        ["np.", "numpy.", "Decimal", "tensor"]
            .iter()
            .any(|start| name.starts_with(start))
    };
    match call {
        Some((name, inside)) if is_type(name) => inside.trim_matches('\''),
        _ => text,
    }
}

/// Removes thousands separators, provided that each stands before three digits.
fn ungrouped(text: &str, mark: DecimalMark) -> Option<String> {
    let (mark, other) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let separators = [other, ' ', '\'', '\u{a0}', '\u{202f}'];
    let (whole, fraction) = text.split_once(mark).unwrap_or((text, ""));
    let grouped = whole
        .split(separators)
        .skip(1)
        .all(|group| group.len() == 3);
    (grouped && !fraction.contains(other)).then(|| text.replace(separators, ""))
}
