//! Collects the weights of a file's edges, as people and programs write them.

use crate::decimal::Decimal;
use crate::error::{Error, Parsed, quoted};
use crate::hint::{self, Message};
use crate::message;
use crate::options::{DecimalMark, ReadOptions};
use crate::scale::Weights;

/// Every double lies within this many powers of ten of 1.
const MOST_PLACES: i32 = 400;

/// An error in the weights waits until someone asks for them, since most jobs need none.
pub struct WeightColumn {
    weights: Weights,
    error: Option<Error>,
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
        self.error.get_or_insert(error);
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

    pub fn finish(self) -> Parsed<Weights> {
        if let Some(error) = self.error {
            return Err(error);
        }
        match (self.first_missing, self.first_marked) {
            (Some(_), _) if self.weights.is_empty() => Err(Error::new(message![
                "the edges have no weights; give them in a third column, or name their column with ",
                hint::WEIGHT
            ])),
            (Some(line), _) => Err(Error::at(
                line,
                "this edge has no weight, though others have",
            )),
            (None, Some((text, line, mark)))
                if mark != self.usual_mark && !self.mark_is_decimal =>
            {
                Err(Error::at(
                    line,
                    message![
                        format!(
                            "the weight {} may have a decimal mark or a thousands separator; pass ",
                            quoted(&text)
                        ),
                        hint::DECIMAL_MARK.with("point"),
                        " or ",
                        hint::DECIMAL_MARK.with("comma")
                    ],
                ))
            }
            _ => Ok(self.weights),
        }
    }

    fn push_any(&mut self, text: &str, line: usize) {
        if self.error.is_none() {
            self.error = self
                .try_push(text, line)
                .err()
                .map(|cause| Error::at(line, cause));
        }
    }

    fn try_push(&mut self, text: &str, line: usize) -> Result<(), Message> {
        let text = unwrapped(text);
        let parsed = match self.mark {
            Some(mark) => ungrouped(text, mark).and_then(|text| Decimal::parse(&text)),
            None => Decimal::parse(text),
        };
        let Some(mut weight) = parsed else {
            return Err(message![
                format!(
                    "the weight {} is not a decimal number of up to 38 digits; ",
                    quoted(text)
                ),
                hint::WEIGHT,
                " chooses another column, and ",
                hint::DECIMAL_MARK,
                " allows thousands separators"
            ]);
        };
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
