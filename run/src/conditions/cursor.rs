//! A place in the text of a match, with the small pieces that can be read there.

use super::constant::{Constant, Number};
use crate::error::{Error, Result};

/// An error shows this many characters on each side of its place.
const SHOWN: usize = 50;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    text: &'a str,
    /// A byte at which something other than space starts, or the end.
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut cursor = Self { text, at: 0 };
        cursor.pass(0);
        cursor
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn pass(&mut self, bytes: usize) {
        self.at = self.text.len() - self.rest()[bytes..].trim_start().len();
    }

    /// Passes `mark` if it comes next.
    pub fn take(&mut self, mark: &str) -> bool {
        let is_next = self.rest().starts_with(mark);
        self.pass(if is_next { mark.len() } else { 0 });
        is_next
    }

    pub fn expect(&mut self, mark: &str, expected: &str) -> Result<()> {
        match self.take(mark) {
            true => Ok(()),
            false => Err(self.expected(expected)),
        }
    }

    fn run_of(&self, is_part: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        &rest[..rest.find(|it| !is_part(it)).unwrap_or(rest.len())]
    }

    fn word(&self) -> &'a str {
        self.run_of(|it| it.is_alphanumeric() || it == '_')
    }

    /// Passes a keyword, in any case, if it comes next and is no variable.
    pub fn take_keyword(&mut self, keyword: &str) -> bool {
        let word = self.word();
        let is_next =
            word.eq_ignore_ascii_case(keyword) && !self.rest()[word.len()..].starts_with('.');
        self.pass(if is_next { word.len() } else { 0 });
        is_next
    }

    /// A word, or any text between backticks.
    pub fn name(&mut self) -> Result<Option<String>> {
        if self.rest().starts_with('`') {
            return self.quoted('`').map(Some);
        }
        let word = self.word();
        self.pass(word.len());
        Ok((!word.is_empty()).then(|| word.into()))
    }

    pub fn whole_number(&mut self) -> Option<usize> {
        let digits = self.run_of(|it| it.is_ascii_digit());
        self.pass(digits.len());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    }

    pub fn constant(&mut self) -> Result<Option<Constant>> {
        if let Some(quote @ ('\'' | '"')) = self.rest().chars().next() {
            return Ok(Some(Constant::Text(self.quoted(quote)?)));
        }
        if let Some(truth) = [false, true]
            .into_iter()
            .find(|it| self.take_keyword(&it.to_string()))
        {
            return Ok(Some(Constant::Truth(truth)));
        }
        let text = self.run_of(|it| it.is_ascii_alphanumeric() || "+-._".contains(it));
        let number = Number::parse(text).inspect(|_| self.pass(text.len()));
        Ok(number.map(Constant::Number))
    }

    /// A doubled quote stands for itself, and so does any mark after a backslash in a string.
    fn quoted(&mut self, quote: char) -> Result<String> {
        let (mut text, mut characters) =
            (String::new(), self.rest().char_indices().skip(1).peekable());
        while let Some((at, character)) = characters.next() {
            if character == quote && characters.next_if(|next| next.1 == quote).is_none() {
                self.pass(at + 1);
                return Ok(text);
            } else if character != '\\' || quote == '`' {
                text.push(character);
            } else if let Some((_, mark)) = characters.next_if(|next| next.1.is_ascii_punctuation())
            {
                text.push(mark);
            } else {
                self.pass(at);
                return Err(self.unsupported("an escape", "write the character itself"));
            }
        }
        Err(self.error(&format!("this {quote} is never closed")))
    }

    /// That something else was `expected`, unless what stands here is Cypher that is not taken.
    pub fn expected(&self, expected: &str) -> Error {
        let (word, rest) = (self.word().to_ascii_uppercase(), self.rest());
        let (what, way_out) = match &*word {
            "OR" | "XOR" => (
                &*word,
                "give labels as X|Y, or ask once for each alternative",
            ),
            "RETURN" | "WITH" | "ORDER" | "SKIP" | "LIMIT" | "UNION" | "UNWIND" | "CALL"
            | "CREATE" | "MERGE" | "SET" | "DELETE" | "OPTIONAL" => {
                (&*word, "give only the pattern and its WHERE")
            }
            "MATCH" => ("a second MATCH", "join the patterns with a comma"),
            "WHERE" => (
                "a WHERE in this place",
                "give one WHERE, after the whole pattern",
            ),
            "IN" | "IS" | "STARTS" | "ENDS" | "CONTAINS" | "NULL" | "EXISTS" | "CASE" => (
                &*word,
                "compare an attribute with a constant by =, <>, <, <=, > or >=",
            ),
            _ if rest.starts_with('{') => (
                "a map or a quantifier in braces",
                "write WHERE a.name = 'X', or a gap as -[*1..3]->",
            ),
            _ if rest.starts_with('$') => ("a parameter", "write its value"),
            _ if rest.starts_with("//") || rest.starts_with("/*") => ("a comment", "remove it"),
            _ if rest.is_empty() => {
                return self.error(&format!("expected {expected}, but the text ends"));
            }
            _ => return self.error(&format!("expected {expected}")),
        };
        self.unsupported(what, way_out)
    }

    pub fn unsupported(&self, what: &str, way_out: &str) -> Error {
        self.error(&format!(
            "{what} is valid Cypher that evenhue does not take; {way_out}"
        ))
    }

    /// An error that shows this place.
    pub fn error(&self, cause: &str) -> Error {
        let printable = |it: char| if it.is_control() { ' ' } else { it };
        let place = self.text[..self.at].chars().count();
        let skipped = place.saturating_sub(SHOWN);
        let shown = self
            .text
            .chars()
            .take(place + SHOWN)
            .skip(skipped)
            .map(printable);
        Error::usage(format!(
            "the pattern, at character {}: {cause}\n  {}\n  {}^",
            place + 1,
            String::from_iter(shown),
            " ".repeat(place - skipped)
        ))
    }
}
