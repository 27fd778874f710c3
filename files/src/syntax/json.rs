//! JSON that is taken apart one level at a time, so that numbers keep their digits and no tree is built.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt;

use serde::de::{Deserializer, Error as _, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::lines::{ends_early, line_at};
use crate::error::{Error, Parsed};
use crate::hint::Message;
use crate::limits::NESTING;
use crate::room;

/// The text of one valid value, as a slice of its document.
#[derive(Clone, Copy)]
pub struct Json<'a>(&'a str);

#[derive(Default)]
pub struct Object<'a>(pub Vec<(Cow<'a, str>, Json<'a>)>);

pub struct Document<'a> {
    text: &'a str,
    /// The last offset whose line was asked for, and that line.
    position: Cell<(usize, usize)>,
}

/// Python writes `NaN` and `Infinity`, which JSON lacks. They become `null`.
pub fn without_non_numbers(text: &str) -> Parsed<Cow<'_, str>> {
    if !text.contains("NaN") && !text.contains("Infinity") {
        return Ok(text.into());
    }
    room::ensure(3 * text.len())?;
    let (mut mended, mut is_in_string, mut is_escaped) = (String::new(), false, false);
    let mut rest = text;
    while let Some(next) = rest.chars().next() {
        let word = ["NaN", "Infinity", "-Infinity"]
            .into_iter()
            .find(|word| !is_in_string && rest.starts_with(word));
        let (taken, after) = rest.split_at(word.map_or(next.len_utf8(), str::len));
        mended += if word.is_some() { "null" } else { taken };
        is_in_string ^= next == '"' && !is_escaped;
        is_escaped = next == '\\' && !is_escaped;
        rest = after;
    }
    Ok(mended.into())
}

impl<'a> Document<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            position: Cell::new((0, 1)),
        }
    }

    /// The values at the top. There are several in JSON Lines.
    pub fn values(&self) -> Parsed<Vec<Json<'a>>> {
        let values = serde_json::Deserializer::from_str(self.text).into_iter::<&RawValue>();
        // What is no object or array is refused by its reader, so nothing after it is needed.
        let mut is_record = true;
        let is_needed = |value: &serde_json::Result<&RawValue>| {
            std::mem::replace(
                &mut is_record,
                value
                    .as_ref()
                    .is_ok_and(|raw| raw.get().starts_with(['{', '['])),
            )
        };
        let mut all = Vec::new();
        for value in values.take_while(is_needed) {
            room::ensure_doubling(all.len(), size_of::<Json>())?;
            all.push(
                value
                    .map(|raw| Json(raw.get()))
                    .map_err(|error| match error.is_eof() {
                        true => ends_early(self.text, "every bracket is closed"),
                        false => self.malformed(&error),
                    })?,
            );
        }
        Ok(all)
    }

    pub fn error(&self, value: Json, cause: impl Into<Message>) -> Error {
        Error::at(self.line(value), cause)
    }

    pub fn too_deep(&self, value: Json) -> Error {
        self.error(
            value,
            format!("brackets nest deeper than the limit of {NESTING}"),
        )
    }

    /// The text of a value that names a vertex.
    pub fn name(&self, value: Json<'a>) -> Parsed<Cow<'a, str>> {
        let mut depth = 0_usize;
        let is_too_deep = |byte| {
            depth = (depth + usize::from(b"[{".contains(&byte)))
                .saturating_sub(b"]}".contains(&byte).into());
            depth > NESTING
        };
        match value.is_nested() && value.0.bytes().any(is_too_deep) {
            true => Err(self.too_deep(value)),
            false => Ok(value.text()),
        }
    }

    fn malformed(&self, error: &serde_json::Error) -> Error {
        let line = error.line().min(line_at(self.text.as_bytes(), usize::MAX));
        let rest = self.text.split('\n').nth(line.saturating_sub(1));
        let rest = rest.and_then(|text| text.get(error.column().saturating_sub(1)..));
        if rest.is_some_and(|rest| rest.starts_with("//") || rest.starts_with("/*")) {
            return Error::at(line, "JSON has no comments; remove this one");
        }
        let cause = error.to_string();
        Error::at(line, format!("malformed JSON: {}", cause.escape_debug()))
    }

    /// The line on which `value` starts. This is quick if values are asked about in order.
    pub fn line(&self, value: Json) -> usize {
        let offset = value.0.as_ptr().addr() - self.text.as_ptr().addr();
        let (start, line) = Some(self.position.get())
            .filter(|&(start, _)| start <= offset)
            .unwrap_or((0, 1));
        let line = line + line_at(&self.text.as_bytes()[start..], offset - start) - 1;
        self.position.set((offset, line));
        line
    }
}

impl<'a> Json<'a> {
    /// The items, if this is an array. Since the text is valid, only memory can fail.
    pub fn array(self) -> Parsed<Option<Vec<Self>>> {
        let items = || serde_json::Deserializer::from_str(self.0).deserialize_seq(Items);
        self.0
            .starts_with('[')
            .then(items)
            .transpose()
            .map_err(|error| Error::new(error.to_string()))
    }

    pub fn object(self) -> Parsed<Option<Object<'a>>> {
        let entries =
            || serde_json::Deserializer::from_str(self.0).deserialize_map(Object::default());
        self.is_object()
            .then(entries)
            .transpose()
            .map_err(|error| Error::new(error.to_string()))
    }

    pub fn source(self) -> &'a str {
        self.0
    }

    pub fn is_null(self) -> bool {
        self.0 == "null"
    }

    pub fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    pub fn is_nested(self) -> bool {
        self.0.starts_with(['{', '['])
    }

    pub fn is_list_of_objects(self) -> bool {
        self.0
            .strip_prefix('[')
            .is_some_and(|rest| rest.trim_start().starts_with('{'))
    }

    pub fn is_string(self) -> bool {
        self.0.starts_with('"')
    }

    /// A string's content, or any other value as it is written. networkx writes a tuple as an array.
    pub fn text(self) -> Cow<'a, str> {
        match self.0.as_bytes()[0] {
            b'"' if self.0.contains('\\') => {
                serde_json::from_str::<String>(self.0).map_or(self.0.into(), Cow::from)
            }
            b'"' => self.0[1..self.0.len() - 1].into(),
            b'[' if self.0.len() < 1 << 16 => self.0.split_whitespace().collect::<String>().into(),
            _ => self.0.into(),
        }
    }
}

impl<'a> Object<'a> {
    /// The place of the first of `keys` that is there. One in another case counts only if the key itself is not.
    pub fn position(&self, keys: &[&str]) -> Option<usize> {
        keys.iter().find_map(|wanted| {
            let exact = self.0.iter().position(|(key, _)| key == wanted);
            exact.or_else(|| {
                self.0
                    .iter()
                    .position(|(key, _)| key.eq_ignore_ascii_case(wanted))
            })
        })
    }

    /// The value at that place, unless it is `null`.
    pub fn get(&self, keys: &[&str]) -> Option<Json<'a>> {
        Some(self.0[self.position(keys)?].1).filter(|value| !value.is_null())
    }

    /// The same, but the key is removed.
    pub fn take(&mut self, keys: &[&str]) -> Option<Json<'a>> {
        Some(self.0.remove(self.position(keys)?).1).filter(|value| !value.is_null())
    }

    /// The value of this very key, unless it is `null`.
    pub fn exactly(&self, wanted: &str) -> Option<Json<'a>> {
        let (_, value) = self.0.iter().find(|(key, _)| key == wanted)?;
        Some(*value).filter(|value| !value.is_null())
    }

    pub fn has(&self, keys: &[&str]) -> bool {
        self.0
            .iter()
            .any(|(key, _)| keys.iter().any(|wanted| key.eq_ignore_ascii_case(wanted)))
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<&RawValue, &RawValue>()? {
            room::ensure_doubling(self.0.len(), 64).map_err(A::Error::custom)?;
            self.0.push((Json(key.get()).text(), Json(value.get())));
        }
        Ok(self)
    }
}

struct Items;

impl<'a> Visitor<'a> for Items {
    type Value = Vec<Json<'a>>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an array")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut array: A) -> Result<Self::Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = array.next_element::<&RawValue>()? {
            room::ensure_doubling(items.len(), size_of::<Json>()).map_err(A::Error::custom)?;
            items.push(Json(item.get()));
        }
        Ok(items)
    }
}
