//! The weights of a file's edges, as whole multiples of one power of ten.

use evenhue_graph::Graph;

use crate::decimal::Decimal;
use crate::error::{Error, Parsed, quoted};
use crate::options::{DecimalMark, ReadOptions};

/// Each weight is its value × 10^−`places`.
pub struct Weights {
    pub values: Vec<i64>,
    pub places: i32,
}

/// Collects weights. A fault in them waits until someone asks for the weights, since most jobs
/// need none.
pub struct WeightColumn {
    weights: Weights,
    fault: Option<Error>,
    first_missing: Option<usize>,
    mark: Option<DecimalMark>,
    round_to: Option<u8>,
    /// The mark that goes without saying in this file.
    pub usual_mark: DecimalMark,
    /// The first weight with a mark, its line, and that mark.
    first_marked: Option<(String, usize, DecimalMark)>,
    /// Whether some weight shows that the mark is no thousands separator.
    mark_is_decimal: bool,
}

impl WeightColumn {
    pub fn new(options: &ReadOptions) -> Self {
        Self {
            weights: Weights {
                values: Vec::new(),
                places: 0,
            },
            fault: None,
            first_missing: None,
            mark: options.decimal_mark,
            round_to: options.round_weights,
            usual_mark: DecimalMark::Point,
            first_marked: None,
            mark_is_decimal: false,
        }
    }

    #[inline]
    pub fn push(&mut self, weight: Option<&str>, line: usize) {
        match weight {
            None | Some("") => _ = self.first_missing.get_or_insert(line),
            Some(text) if self.fault.is_none() => {
                self.fault = self
                    .try_push(text, line)
                    .err()
                    .map(|cause| Error::at(line, cause));
            }
            Some(_) => {}
        }
    }

    /// Records why this file's weights cannot be used.
    pub fn refuse(&mut self, fault: Error) {
        self.fault.get_or_insert(fault);
    }

    pub fn finish(self) -> Parsed<Weights> {
        if let Some(fault) = self.fault {
            return Err(fault);
        }
        match (self.first_missing, self.first_marked) {
            (Some(_), _) if self.weights.values.is_empty() => Err(Error::new(
                "the edges have no weights; give them in a third column, or name their column with --weight",
            )),
            (Some(line), _) => Err(Error::at(
                line,
                "this edge has no weight, though others have",
            )),
            (None, Some((text, line, mark)))
                if mark != self.usual_mark && !self.mark_is_decimal =>
            {
                Err(Error::at(
                    line,
                    format!(
                        "the weight {} may have a decimal mark or a thousands separator; pass --decimal-mark point or --decimal-mark comma",
                        quoted(&text)
                    ),
                ))
            }
            _ => Ok(self.weights),
        }
    }

    fn try_push(&mut self, text: &str, line: usize) -> Result<(), String> {
        let parsed = match self.mark {
            Some(mark) => ungrouped(text, mark).and_then(|text| Decimal::parse(&text)),
            None => Decimal::parse(text),
        };
        let Some(mut weight) = parsed else {
            return Err(format!(
                "the weight {} is not a decimal number of up to 38 digits; --weight chooses another column, and --decimal-mark allows thousands separators",
                quoted(text)
            ));
        };
        if self.mark.is_none() {
            self.watch_mark(text, line)?;
        }
        if let Some(places) = self.round_to {
            weight = weight.rounded(places.into());
        }
        self.weights.push(weight).ok_or_else(|| format!(
            "the weight {} and those before it span more than the 16 digits that are held exactly; pass --round-weights with fewer decimal places",
            quoted(text)
        ))
    }

    fn watch_mark(&mut self, text: &str, line: usize) -> Result<(), String> {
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
            return Err(format!(
                "the weight {} and {} on line {first_line} have different marks; pass --decimal-mark",
                quoted(text),
                quoted(first)
            ));
        }
        let whole = whole.trim_start_matches(['-', '+', '\u{2212}']);
        self.mark_is_decimal |=
            fraction.len() != 3 || !(1..=3).contains(&whole.len()) || whole.starts_with('0');
        Ok(())
    }
}

impl Weights {
    fn push(&mut self, weight: Decimal) -> Option<()> {
        let fits = |value: &i64| (-Graph::MAX_WEIGHT..=Graph::MAX_WEIGHT).contains(value);
        if weight.places > self.places {
            for value in &mut self.values {
                let old = Decimal {
                    digits: (*value).into(),
                    places: self.places,
                };
                *value = old.scaled(weight.places).filter(fits)?;
            }
            self.places = weight.places;
        }
        self.values.push(weight.scaled(self.places).filter(fits)?);
        Some(())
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
