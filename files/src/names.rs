//! The file's own names for its vertices.

use std::borrow::Cow;
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::fmt::{Display, Write};

use foldhash::fast::RandomState;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::error::{Error, Parsed, quoted};
use crate::limits::{NAME_BYTES, VERTICES};

/// A name for each vertex, stored end to end.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Names {
    text: String,
    ends: Vec<usize>,
}

/// Finds vertices by their names.
#[derive(Debug)]
pub struct NameIndex<'a>(HashMap<Cow<'a, str>, u32, RandomState>);

impl NameIndex<'_> {
    /// The vertex called `name`. Names are compared as a file's are: without the space around
    /// them, and in Unicode's composed form.
    pub fn get(&self, name: &str) -> Option<u32> {
        let find = |name| self.0.get(&*composed(name)).copied();
        find(name).or_else(|| find(name.trim()))
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }
}

/// An accent is part of its letter to some programs, and a character of its own to others.
pub fn composed(name: &str) -> Cow<'_, str> {
    if name.is_ascii() || is_nfc(name) {
        name.into()
    } else {
        name.nfc().collect()
    }
}

impl Names {
    /// The number of names.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Names that are these numbers.
    pub(crate) fn numbered(numbers: impl Iterator<Item = usize>) -> Self {
        let mut names = Self::default();
        numbers.for_each(|number| names.push_str(itoa::Buffer::new().format(number)));
        names
    }

    fn push_str(&mut self, name: &str) {
        self.text.push_str(name);
        self.ends.push(self.text.len());
    }

    pub(crate) fn bytes(&self) -> usize {
        self.text.len() + size_of_val(&self.ends[..])
    }

    /// The name of `vertex`. Like indexing a slice, this panics if there is no such vertex.
    pub fn get(&self, vertex: u32) -> &str {
        let vertex = vertex as usize;
        let start = vertex
            .checked_sub(1)
            .map_or(0, |previous| self.ends[previous]);
        &self.text[start..self.ends[vertex]]
    }

    /// The names, in the order of their vertices.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        (0..self.len() as u32).map(|vertex| self.get(vertex))
    }

    /// Builds an index from names to vertices.
    pub fn index(&self) -> NameIndex<'_> {
        NameIndex(self.iter().map(composed).zip(0..).collect())
    }

    /// Takes the display names that a file gives beside its ids, if they tell all vertices apart.
    pub(crate) fn prefer(&mut self, titles: &[Option<Cow<str>>], notes: &mut Vec<String>) {
        if titles.iter().all(Option::is_none) {
            return;
        }
        let titled: Self = titles
            .iter()
            .flatten()
            .filter(|title| !title.is_empty())
            .collect();
        if titled.index().len() == self.len() {
            *self = titled;
        } else {
            notes
                .push("vertices go by their ids, since their names are missing or repeated".into());
        }
    }

    fn push(&mut self, name: impl Display) {
        // Writing to a string cannot fail.
        let _ = write!(self.text, "{name}");
        self.ends.push(self.text.len());
    }
}

impl<T: Display> FromIterator<T> for Names {
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        let mut names = Self::default();
        iter.into_iter().for_each(|name| names.push(name));
        names
    }
}

/// What a spreadsheet saves for a formula that failed.
pub const SPREADSHEET_ERRORS: [&str; 6] =
    ["#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"];

const UNSEEN: u32 = u32::MAX;

/// Numbers names in the order in which they first appear.
pub struct Numbering<'a> {
    names: Names,
    /// Most files name vertices by small numbers, which skip the hash table.
    by_number: Vec<u32>,
    number_limit: usize,
    by_text: HashMap<Cow<'a, str>, u32, RandomState>,
}

impl<'a> Numbering<'a> {
    /// The tables stay in proportion to `text`, whatever numbers it holds.
    pub fn new(text: &str) -> Self {
        Self {
            names: Names::default(),
            by_number: Vec::new(),
            number_limit: text.len() / 4 + (1 << 16),
            by_text: HashMap::default(),
        }
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    #[inline]
    pub fn vertex(&mut self, name: Cow<'a, str>, line: usize) -> Parsed<u32> {
        if let Some(number) = plain_number(&name).filter(|&number| number < self.number_limit) {
            if number >= self.by_number.len() {
                self.by_number.resize(number + 1, UNSEEN);
            }
            if self.by_number[number] == UNSEEN {
                self.by_number[number] = add(&mut self.names, &name, line)?;
            }
            return Ok(self.by_number[number]);
        }
        // An accent is one character to some programs, and a character of its own to others.
        let key = if name.is_ascii() || is_nfc(&name) {
            name.clone()
        } else {
            name.nfc().collect()
        };
        Ok(match self.by_text.entry(key) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => *entry.insert(add(&mut self.names, &name, line)?),
        })
    }

    /// The vertex whose name is `number` in decimal.
    #[inline]
    pub fn vertex_numbered(&mut self, number: u32, line: usize) -> Parsed<u32> {
        match self.by_number.get(number as usize) {
            Some(&vertex) if vertex != UNSEEN => Ok(vertex),
            _ => self.vertex(number.to_string().into(), line),
        }
    }

    /// Gives the names, with a note on those that look like slips.
    pub fn finish(self, notes: &mut Vec<String>) -> Names {
        let odd = || {
            self.names
                .iter()
                .filter(|name| !name.bytes().all(|byte| byte.is_ascii_digit()))
        };
        if !self.by_text.is_empty() {
            if let Some((name, twin)) = self
                .names
                .iter()
                .find_map(|name| Some((name, self.twin(name)?)))
            {
                notes.push(format!(
                    "names are text, so {} and \"{twin}\" are two vertices",
                    quoted(name)
                ));
            } else if let Some([first, second]) = self.differing_in_case() {
                notes.push(format!(
                    "case matters, so {} and {} are two vertices",
                    quoted(first),
                    quoted(second)
                ));
            } else if (1..=self.len() / 5).contains(&odd().count()) && odd().count() <= 4 {
                let list: Vec<_> = odd().map(quoted).collect();
                notes.push(format!(
                    "every vertex is a number except {}",
                    list.join(", ")
                ));
            }
        }
        self.names
    }

    /// Two of the first names that are the same but for their case.
    fn differing_in_case(&self) -> Option<[&str; 2]> {
        const MOST_COMPARED: usize = 100_000;
        let mut seen = HashMap::new();
        let mut names = self.names.iter().take(MOST_COMPARED);
        names.find_map(|name| Some([seen.insert(name.to_lowercase(), name)?, name]))
    }

    /// The number, also a vertex, that `name` spells in another way, as "07" and "7.0" spell 7.
    fn twin(&self, name: &str) -> Option<usize> {
        let value = name
            .parse::<f64>()
            .ok()
            .filter(|value| value.fract() == 0.0 && *value >= 0.0)?;
        let seen = self
            .by_number
            .get(value as usize)
            .is_some_and(|&vertex| vertex != UNSEEN);
        (seen && plain_number(name).is_none()).then_some(value as usize)
    }
}

/// Spreadsheets save 123456789012 as 1.23457E+11, which many ids then share.
fn is_rounded_id(name: &str) -> bool {
    matches!(
        name.as_bytes(),
        [b'1'..=b'9', b'.' | b',', .., b'E', b'+', _, _]
    ) && name.replace(',', ".").parse::<f64>().is_ok()
}

fn add(names: &mut Names, name: &str, line: usize) -> Parsed<u32> {
    if name.is_empty() {
        return Err(Error::at(line, "a vertex has an empty name"));
    }
    if SPREADSHEET_ERRORS.contains(&name) {
        return Err(Error::at(
            line,
            format!("{name} is a spreadsheet's error, not a vertex; repair the cell"),
        ));
    }
    if is_rounded_id(name) {
        return Err(Error::at(
            line,
            format!(
                "{name} is a long id that a spreadsheet has rounded; export the column as text"
            ),
        ));
    }
    if name.len() > NAME_BYTES {
        return Err(Error::at(
            line,
            format!(
                "the name {} is longer than the limit of {NAME_BYTES} bytes",
                quoted(name)
            ),
        ));
    }
    if names.len() == VERTICES {
        return Err(Error::at(
            line,
            format!("the graph has more than the limit of {VERTICES} vertices"),
        ));
    }
    names.push(name);
    Ok(names.len() as u32 - 1)
}

/// The value of up to nine digits with no leading zero.
#[inline]
fn plain_number(name: &str) -> Option<usize> {
    let digits = name.as_bytes();
    if !matches!(digits, [_] | [b'1'..=b'9', ..]) || digits.len() > 9 {
        return None;
    }
    digits.iter().try_fold(0, |value, digit| {
        digit
            .is_ascii_digit()
            .then(|| value * 10 + usize::from(digit - b'0'))
    })
}
