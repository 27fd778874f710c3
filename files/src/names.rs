//! The file's own names for its vertices.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::{Display, Write};

use foldhash::fast::RandomState;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::decimal::Decimal;
use crate::error::Parsed;
use crate::notes::Notes;
use crate::room;

/// The most that a number takes as a name, in tables that have just doubled.
const BYTES_PER_NUMBER: usize = 36;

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
        let find = |name: &str| self.0.get(&*composed(name)).copied();
        // A table that pandas wrote may spell the vertex 7 as 7.0.
        let respelled = || {
            let number = whole_number(name.trim())?;
            find(&number.to_string()).or_else(|| find(&format!("{number}.0")))
        };
        find(name).or_else(|| find(name.trim())).or_else(respelled)
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }
}

/// An accent is part of its letter to some programs, and a character of its own to others.
#[inline]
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

    /// Names for two sets of vertices that are each numbered from 1.
    pub(crate) fn two_sides(sides: [(&str, usize); 2]) -> Parsed<Self> {
        room::ensure((sides[0].1 + sides[1].1) * BYTES_PER_NUMBER)?;
        let side = |(prefix, count)| (1..=count).map(move |number| format!("{prefix}{number}"));
        Ok(sides.into_iter().flat_map(side).collect())
    }

    /// Names that are these numbers.
    pub(crate) fn numbered(numbers: impl Iterator<Item = usize>) -> Parsed<Self> {
        room::ensure(numbers.size_hint().0 * BYTES_PER_NUMBER)?;
        let mut names = Self::default();
        numbers.for_each(|number| names.push(itoa::Buffer::new().format(number)));
        Ok(names)
    }

    #[inline]
    pub(crate) fn push(&mut self, name: &str) {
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
    pub(crate) fn prefer(&mut self, titles: &[Option<String>], notes: &mut Notes) -> Parsed<()> {
        if titles.iter().all(Option::is_none) {
            return Ok(());
        }
        room::ensure(
            titles
                .iter()
                .flatten()
                .map(|title| 3 * title.len() + 96)
                .sum(),
        )?;
        let titled: Self = titles
            .iter()
            .flatten()
            .filter(|title| !title.is_empty())
            .collect();
        if titled.index().len() == self.len() {
            *self = titled;
        } else {
            notes.push("vertices go by their ids, since their names are missing or repeated");
        }
        Ok(())
    }
}

impl<T: Display> FromIterator<T> for Names {
    fn from_iter<I: IntoIterator<Item = T>>(iter: I) -> Self {
        let mut names = Self::default();
        for name in iter {
            // Writing to a string cannot fail.
            let _ = write!(names.text, "{name}");
            names.ends.push(names.text.len());
        }
        names
    }
}

/// The value of an id that a program may have printed as a float: `7`, `7.0` or `7e+00`. A leading
/// zero is part of a name, and the point in `7.000` may separate thousands.
pub fn whole_number(name: &str) -> Option<u64> {
    let is_plain = name.bytes().all(|byte| byte.is_ascii_digit());
    let is_float = name.contains("e+")
        || name
            .split_once('.')
            .is_some_and(|(_, zeros)| zeros.len() != 3 && zeros.bytes().all(|byte| byte == b'0'));
    if !(is_plain || is_float)
        || !matches!(
            name.as_bytes(),
            [b'1'..=b'9', ..] | [b'0'] | [b'0', b'.' | b'e', ..]
        )
    {
        return None;
    }
    let value = Decimal::parse(name)?.scaled(0)?;
    // Beyond this, a float has lost digits of the id.
    (is_plain || value < 1 << 53).then_some(value as u64)
}
