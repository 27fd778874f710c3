//! Numbers vertices in the order in which their names first appear.

use std::collections::HashMap;

use foldhash::fast::RandomState;
use unicode_normalization::UnicodeNormalization;

use crate::error::{Error, Parsed, quoted};
use crate::limits::{self, MEMORY_PER_NAME, MEMORY_PER_VERTEX, NAME_BYTES, VERTICES};
use crate::listing::Listing;
use crate::memory::Bytes;
use crate::names::{Names, composed, whole_number};
use crate::room;
use crate::syntax::rows::SPREADSHEET_ERRORS;

const UNSEEN: u32 = u32::MAX;
/// A hash table doubles by making a second one.
const BYTES_PER_KEY: usize = 64;

/// So many names are searched for two that are nearly equal.
const MOST_COMPARED: usize = 100_000;

pub struct Numbering {
    names: Names,
    /// Most files name vertices by small numbers, which skip the hash tables.
    by_small_number: Vec<u32>,
    small_limit: u64,
    by_large_number: HashMap<u64, u32, RandomState>,
    /// A short name is its own key, which saves a cache miss.
    by_short_text: HashMap<[u64; 2], u32, RandomState>,
    by_long_text: HashMap<Box<str>, u32, RandomState>,
    most_vertices: usize,
    most_hashed: usize,
}

impl Numbering {
    /// The tables stay in proportion to the text's `length`, whatever numbers it holds.
    pub fn new(length: usize, memory: Option<Bytes>) -> Self {
        Self {
            names: Names::default(),
            by_small_number: Vec::new(),
            small_limit: length as u64 / 4 + (1 << 16),
            by_large_number: HashMap::default(),
            by_short_text: HashMap::default(),
            by_long_text: HashMap::default(),
            most_vertices: limits::count_within(memory, MEMORY_PER_VERTEX),
            most_hashed: limits::count_within(memory, MEMORY_PER_NAME),
        }
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn has(&self, name: &str) -> bool {
        plain_number(name).map_or_else(
            || self.find_text(&composed(name)).is_some(),
            |number| self.find_number(number).is_some(),
        )
    }

    #[inline]
    pub fn vertex(&mut self, name: &str, line: usize) -> Parsed<u32> {
        if let Some(number) = plain_number(name) {
            return self.vertex_numbered(number, line);
        }
        let key = composed(name);
        if let Some(vertex) = self.find_text(&key) {
            return Ok(vertex);
        }
        check_name(name).map_err(|cause| Error::at(line, cause))?;
        room::take(BYTES_PER_KEY + name.len())?;
        let vertex = self.add(name, line)?;
        match short_key(&key) {
            Some(key) => self.by_short_text.insert(key, vertex),
            None => self.by_long_text.insert(key.into(), vertex),
        };
        Ok(vertex)
    }

    /// The vertex whose name is `number` in decimal.
    #[inline]
    pub fn vertex_numbered(&mut self, number: u64, line: usize) -> Parsed<u32> {
        self.find_number(number)
            .map_or_else(|| self.add_number(number, line), Ok)
    }

    /// Gives the names as they are.
    pub fn into_names(self) -> Names {
        self.names
    }

    /// Gives `listing` the names, with a note on those that look like slips.
    pub fn finish(self, listing: &mut Listing) -> Parsed<()> {
        room::settle();
        if self.texts() > 0 {
            if self.join_spellings(listing)? {
                return Ok(());
            }
            room::ensure(
                self.names.bytes().min(MOST_COMPARED * 128) + self.len().min(MOST_COMPARED) * 200,
            )?;
            listing.notes.extend(self.slip());
        }
        listing.names = self.names;
        Ok(())
    }

    fn texts(&self) -> usize {
        self.by_short_text.len() + self.by_long_text.len()
    }

    #[inline]
    fn find_text(&self, text: &str) -> Option<u32> {
        short_key(text)
            .map_or_else(
                || self.by_long_text.get(text),
                |key| self.by_short_text.get(&key),
            )
            .copied()
    }

    #[inline]
    fn find_number(&self, number: u64) -> Option<u32> {
        if number < self.small_limit {
            self.by_small_number
                .get(number as usize)
                .copied()
                .filter(|&vertex| vertex != UNSEEN)
        } else {
            self.by_large_number.get(&number).copied()
        }
    }

    #[inline(never)]
    fn add_number(&mut self, number: u64, line: usize) -> Parsed<u32> {
        let vertex = self.add(itoa::Buffer::new().format(number), line)?;
        if number < self.small_limit {
            let length = self.by_small_number.len().max(number as usize + 1);
            room::take(8 * (length - self.by_small_number.len()))?;
            self.by_small_number.resize(length, UNSEEN);
            self.by_small_number[number as usize] = vertex;
        } else {
            room::take(BYTES_PER_KEY)?;
            self.by_large_number.insert(number, vertex);
        }
        Ok(vertex)
    }

    #[inline]
    fn add(&mut self, name: &str, line: usize) -> Parsed<u32> {
        if self.names.len() == VERTICES {
            return Err(Error::at(
                line,
                format!("the graph has more than the limit of {VERTICES} vertices"),
            ));
        }
        if self.names.len() == self.most_vertices {
            return Err(Error::at(
                line,
                limits::beyond_memory(self.most_vertices, "vertices"),
            ));
        }
        if self.texts() + self.by_large_number.len() > self.most_hashed {
            return Err(Error::at(
                line,
                limits::beyond_memory(self.most_hashed, "names"),
            ));
        }
        room::take(name.len() + 16)?;
        self.names.push(name);
        Ok(self.names.len() as u32 - 1)
    }

    /// R writes the id 100000 as 1e+05, and pandas writes 7 as 7.0 in a column that has a gap. If
    /// every name is a whole number and some number has two spellings, the numbers are the vertices.
    fn join_spellings(&self, listing: &mut Listing) -> Parsed<bool> {
        if !self.names.iter().all(|name| whole_number(name).is_some()) {
            return Ok(false);
        }
        room::ensure(self.len() * 160)?;
        let mut vertices = HashMap::<u64, u32, RandomState>::default();
        let (mut names, mut first_spellings, mut example) = (Names::default(), Vec::new(), None);
        let mut joined = Vec::new();
        for (number, name) in self
            .names
            .iter()
            .filter_map(whole_number)
            .zip(self.names.iter())
        {
            let vertex = *vertices.entry(number).or_insert(names.len() as u32);
            match first_spellings.get(vertex as usize) {
                Some(&first) => example = example.or(Some([first, name])),
                None => {
                    names.push(itoa::Buffer::new().format(number));
                    first_spellings.push(name);
                }
            }
            joined.push(vertex);
        }
        let Some([first, second]) = example else {
            return Ok(false);
        };
        listing.renumber(&joined, names);
        listing.notes.push(format!(
            "every name is a whole number, so {} and {} are one vertex",
            quoted(first),
            quoted(second)
        ));
        Ok(true)
    }

    fn slip(&self) -> Option<String> {
        let odd = || {
            self.names
                .iter()
                .filter(|name| !name.bytes().all(|byte| byte.is_ascii_digit()))
        };
        if let Some((name, twin)) = self
            .names
            .iter()
            .find_map(|name| Some((name, self.twin(name)?)))
        {
            Some(format!(
                "names are text, so {} and \"{twin}\" are two vertices",
                quoted(name)
            ))
        } else if let Some([first, second]) = self.nearly_equal() {
            Some(format!(
                "case and spelling matter, so {} and {} are two vertices",
                quoted(first),
                quoted(second)
            ))
        } else if (1..=(self.len() / 5).min(4)).contains(&odd().take(5).count()) {
            let list: Vec<_> = odd().map(quoted).collect();
            Some(format!(
                "every vertex is a number except {}",
                list.join(", ")
            ))
        } else {
            None
        }
    }

    /// Two of the first names that differ only in case, in the width of letters, in spaces or in a final period.
    fn nearly_equal(&self) -> Option<[&str; 2]> {
        let key = |name: &str| {
            let name = name.strip_suffix('.').unwrap_or(name);
            let mut key = if name.is_ascii() {
                name.to_ascii_lowercase()
            } else {
                name.nfkc().flat_map(char::to_lowercase).collect()
            };
            key.retain(|character| !character.is_whitespace() && character != '\u{200b}');
            key
        };
        let mut seen = HashMap::<_, _, RandomState>::default();
        let mut names = self.names.iter().take(MOST_COMPARED);
        names.find_map(|name| Some([seen.insert(key(name), name)?, name]))
    }

    /// The number, also a vertex, that `name` spells in another way, as "07" and "7.0" spell 7.
    fn twin(&self, name: &str) -> Option<u64> {
        let value = name
            .parse::<f64>()
            .ok()
            .filter(|value| value.fract() == 0.0 && (0.0..1e15).contains(value))?;
        self.find_number(value as u64)
            .filter(|_| plain_number(name).is_none())
            .map(|_| value as u64)
    }
}

/// Up to 15 bytes, and their number.
#[inline]
fn short_key(text: &str) -> Option<[u64; 2]> {
    let key = (text.len() < 16).then(|| {
        text.bytes()
            .fold(0, |key, byte| key << 8 | u128::from(byte))
            << 8
            | text.len() as u128
    })?;
    Some([key as u64, (key >> 64) as u64])
}

fn check_name(name: &str) -> Result<(), String> {
    // Spreadsheets save 123456789012 as 1.23457E+11, which many ids then share.
    let is_rounded_id = matches!(
        name.as_bytes(),
        [b'1'..=b'9', b'.' | b',', .., b'E', b'+', _, _]
    ) && name.replace(',', ".").parse::<f64>().is_ok();
    let is_inexact_float = (name.contains("e+") || name.ends_with(".0"))
        && name
            .parse()
            .is_ok_and(|value: f64| value.is_finite() && value.abs() >= (1_u64 << 53) as f64);
    Err(if name.is_empty() {
        "a vertex has an empty name".into()
    } else if name.len() > NAME_BYTES {
        format!(
            "the name {} is longer than the limit of {NAME_BYTES} bytes",
            quoted(name)
        )
    } else if SPREADSHEET_ERRORS.contains(&name) {
        format!("{name} is a spreadsheet's error, not a vertex; repair the cell")
    } else if is_rounded_id || is_inexact_float {
        format!(
            "{} is a long id that a float or a spreadsheet has rounded; export the column as text or as whole numbers",
            quoted(name)
        )
    } else {
        return Ok(());
    })
}

/// The value of up to 19 digits with no leading zero.
#[inline]
pub fn plain_number(name: &str) -> Option<u64> {
    let digits = name.as_bytes();
    if !matches!(digits, [_] | [b'1'..=b'9', ..]) || digits.len() > 19 {
        return None;
    }
    digits.iter().try_fold(0, |value, digit| {
        digit
            .is_ascii_digit()
            .then(|| value * 10 + u64::from(digit - b'0'))
    })
}
