//! Lists, tuples and dictionaries as Python, NumPy and their like print them.

use std::borrow::Cow;

use crate::error::{Error, Parsed, quoted};
use crate::limits::{self, ATTRIBUTES, NESTING};
use crate::room;

pub enum Value<'a> {
    Atom(Cow<'a, str>),
    List(Vec<Value<'a>>),
    Dictionary(Vec<(Value<'a>, Value<'a>)>),
}

impl Value<'_> {
    /// The value as a name. A tuple is spelled as Python prints one of numbers.
    pub fn text(&self) -> Cow<'_, str> {
        match self {
            Self::Atom(text) => Cow::Borrowed(text),
            Self::List(items) => format!(
                "({})",
                items.iter().map(Self::text).collect::<Vec<_>>().join(", ")
            )
            .into(),
            Self::Dictionary(_) => "{...}".into(),
        }
    }
}

#[derive(Clone)]
pub struct Literals<'a> {
    pub rest: &'a str,
    pub line: usize,
    /// How many values one value may hold.
    most_values: usize,
    values: usize,
}

impl<'a> Literals<'a> {
    pub fn new((rest, line): (&'a str, usize), most_values: usize) -> Self {
        Self {
            rest: rest.trim_end(),
            line,
            most_values,
            values: 0,
        }
    }

    /// Passes spaces and commas, and gives the next character.
    pub fn peek(&mut self) -> Option<char> {
        self.cut(
            self.rest.len()
                - self
                    .rest
                    .trim_start_matches(|next: char| next.is_whitespace() || next == ',')
                    .len(),
        );
        self.rest.chars().next()
    }

    /// Takes the next character if it is one of `marks`.
    pub fn take(&mut self, marks: &str) -> bool {
        self.peek().is_some_and(|next| marks.contains(next)) && !self.cut(1).is_empty()
    }

    /// Takes the name of a type, such as `EdgeView(` or `np.int64(`, with its parenthesis.
    pub fn take_call(&mut self) -> Option<&'a str> {
        self.peek().filter(char::is_ascii_alphabetic)?;
        let length = self
            .rest
            .find(|next: char| !next.is_ascii_alphanumeric() && next != '.' && next != '_')?;
        self.rest[length..]
            .starts_with('(')
            .then(|| &self.cut(length + 1)[..length])
    }

    pub fn value(&mut self) -> Parsed<Value<'a>> {
        self.values = 0;
        self.nested_value(0)
    }

    pub fn expected(&self, what: &str) -> Error {
        Error::at(
            self.line,
            match self.rest.lines().next() {
                Some(found) => format!("expected {what}, found {}", quoted(found)),
                None => format!("the file ends before {what}; it may be cut short"),
            },
        )
    }

    fn nested_value(&mut self, depth: usize) -> Parsed<Value<'a>> {
        self.values += 1;
        room::ensure_doubling(self.values, 128)?;
        if depth > NESTING {
            return Err(Error::at(
                self.line,
                format!("brackets nest deeper than the limit of {NESTING}"),
            ));
        } else if self.values > self.most_values {
            return Err(Error::at(
                self.line,
                limits::beyond_memory(self.most_values, "values in one list"),
            ));
        }
        if self.take_call().is_some() {
            let mut arguments = self.items(depth)?.into_iter();
            return Ok(arguments
                .next()
                .map_or(Value::List(Vec::new()), |(first, _)| first));
        }
        match self.peek() {
            Some(open @ ('(' | '[' | '{')) => {
                self.cut(1);
                let items = self.items(depth)?;
                Ok(
                    match open == '{' && items.iter().all(|(_, value)| value.is_some()) {
                        true => Value::Dictionary(
                            items
                                .into_iter()
                                .filter_map(|(key, value)| Some((key, value?)))
                                .collect(),
                        ),
                        false => Value::List(items.into_iter().map(|(item, _)| item).collect()),
                    },
                )
            }
            Some(quote @ ('\'' | '"')) => self.string(quote).map(Value::Atom),
            _ => match self
                .rest
                .find(|next: char| next.is_whitespace() || ",:()[]{}".contains(next))
                .unwrap_or(self.rest.len())
            {
                0 => Err(self.expected("a value or a closing bracket")),
                _ if self.rest.starts_with("...") => Err(Error::at(
                    self.line,
                    "the printout leaves something out at \"...\"; save the data with a writer",
                )),
                length => Ok(Value::Atom(self.cut(length).into())),
            },
        }
    }

    /// The items up to a closing bracket, each with the value after its colon if it has one.
    fn items(&mut self, depth: usize) -> Parsed<Vec<(Value<'a>, Option<Value<'a>>)>> {
        let mut items = Vec::new();
        while !self.take(")]}") {
            let item = self.nested_value(depth + 1)?;
            items.push((
                item,
                self.take(":")
                    .then(|| self.nested_value(depth + 1))
                    .transpose()?,
            ));
        }
        Ok(items)
    }

    fn string(&mut self, quote: char) -> Parsed<Cow<'a, str>> {
        let mut is_escaped = true;
        let end = self.rest.find(|next| {
            let closes = next == quote && !is_escaped;
            is_escaped = next == '\\' && !is_escaped;
            closes
        });
        let end = end.ok_or_else(|| Error::at(self.line, "a quote is never closed"))?;
        let whole = self.cut(end + 1);
        let inside = &whole[1..end];
        Ok(match inside.contains('\\') {
            true => serde_json::from_str::<String>(whole)
                .unwrap_or_else(|_| inside.replace("\\'", "'").replace("\\\\", "\\"))
                .into(),
            false => inside.into(),
        })
    }

    fn cut(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.line += taken.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
        taken
    }
}

/// The keys and values of a dictionary from networkx, such as `{'weight': 3}`, if the cell is one. Nothing is
/// allocated for a value, so this is the quick way through the rows of a table.
pub fn dictionary(cell: &str) -> Option<Vec<(&str, &str)>> {
    let inside = cell.strip_prefix('{')?.strip_suffix('}')?.trim();
    if !inside.is_empty() && !inside.starts_with(['\'', '"']) {
        return None;
    }
    let (mut depth, mut quote) = (0, None);
    let entries = inside.split(|character| {
        match (character, quote) {
            (_, Some(open)) => quote = quote.filter(|_| character != open),
            ('\'' | '"', _) => quote = Some(character),
            ('(' | '[' | '{', _) => depth += 1,
            (')' | ']' | '}', _) => depth -= 1,
            _ => return character == ',' && depth == 0,
        }
        false
    });
    let entry = |entry| {
        let entry = str::trim(entry);
        let quote = entry
            .chars()
            .next()
            .filter(|quote| ['\'', '"'].contains(quote))?;
        let (key, value) = entry[1..].split_once(quote)?;
        Some((
            key,
            value
                .trim_start_matches([':', ' '])
                .trim_matches(['\'', '"']),
        ))
    };
    Some(entries.filter_map(entry).take(ATTRIBUTES).collect())
}
