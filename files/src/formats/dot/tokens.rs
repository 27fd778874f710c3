//! The tokens of the DOT language.

use std::borrow::Cow;

use crate::error::{Error, Parsed, quoted};

#[derive(Clone, PartialEq)]
pub enum Token<'a> {
    /// A word or a number, which may be a keyword.
    Word(&'a str),
    /// A string in quotes or in angle brackets.
    Text(Cow<'a, str>),
    /// Punctuation, or the operator of an edge.
    Mark(&'a str),
    End,
}

impl Token<'_> {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }
}

/// Looks one token ahead.
pub struct Tokens<'a> {
    rest: &'a str,
    pub next: Token<'a>,
    /// The line of the next token.
    pub line: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Parsed<Self> {
        let mut tokens = Self {
            rest: text,
            next: Token::End,
            line: 1,
        };
        tokens.advance().map(|_| tokens)
    }

    pub fn advance(&mut self) -> Parsed<Token<'a>> {
        let token = self.scan()?;
        Ok(std::mem::replace(&mut self.next, token))
    }

    /// Takes `mark` if it is next.
    pub fn take(&mut self, mark: &str) -> Parsed<bool> {
        let is_next = self.next == Token::Mark(mark);
        if is_next {
            self.advance()?;
        }
        Ok(is_next)
    }

    /// Takes a name or a value, if one is next. A plus sign joins strings.
    pub fn id(&mut self) -> Parsed<Option<Cow<'a, str>>> {
        if matches!(self.next, Token::Mark(_) | Token::End) {
            return Ok(None);
        }
        Ok(match self.advance()? {
            Token::Text(mut text) => {
                while self.take("+")? {
                    let Token::Text(more) = self.advance()? else {
                        return Err(self.expected("a string after +"));
                    };
                    text.to_mut().push_str(&more);
                }
                Some(text)
            }
            Token::Word(word) => Some(word.into()),
            _ => None,
        })
    }

    pub fn expected(&self, what: &str) -> Error {
        Error::at(
            self.line,
            match &self.next {
                Token::Word(text) | Token::Mark(text) => {
                    format!("expected {what}, found {}", quoted(text))
                }
                Token::Text(text) => format!("expected {what}, found {}", quoted(text)),
                Token::End => format!("the file ends before {what}; it may be cut short"),
            },
        )
    }

    fn scan(&mut self) -> Parsed<Token<'a>> {
        self.skip_space()?;
        let is_letter = |character: char| {
            character.is_ascii_alphanumeric() || character == '_' || !character.is_ascii()
        };
        Ok(match self.rest.as_bytes() {
            [] => Token::End,
            [b'"', ..] => Token::Text(self.string()?),
            [b'<', ..] => {
                let mut depth = 0;
                let end = self.rest.bytes().position(|byte| {
                    depth += i64::from(byte == b'<') - i64::from(byte == b'>');
                    depth == 0
                });
                let end = end.ok_or_else(|| Error::at(self.line, "a < is never closed"))?;
                Token::Text(self.cut(end + 1)[1..end].into())
            }
            [b'-', b'-' | b'>', ..] => Token::Mark(self.cut(2)),
            [b'-' | b'.' | b'0'..=b'9', ..] => {
                // Programs write weights such as 1e-05 without the quotes that DOT asks for.
                let bytes = self.rest.as_bytes();
                let continues = |&at: &usize| match bytes[at] {
                    b'-' | b'+' => {
                        bytes[at - 1].eq_ignore_ascii_case(&b'e')
                            && bytes.get(at + 1).is_some_and(u8::is_ascii_digit)
                    }
                    byte => byte == b'.' || is_letter(byte.into()),
                };
                Token::Word(
                    self.cut(
                        (1..bytes.len())
                            .find(|at| !continues(at))
                            .unwrap_or(bytes.len()),
                    ),
                )
            }
            _ => match self
                .rest
                .find(|character| !is_letter(character))
                .unwrap_or(self.rest.len())
            {
                0 => Token::Mark(self.cut(1)),
                length => Token::Word(self.cut(length)),
            },
        })
    }

    fn skip_space(&mut self) -> Parsed<()> {
        loop {
            // The last line end belongs to the last line.
            self.rest = if self.rest.trim_start().is_empty() {
                ""
            } else {
                self.rest
            };
            self.cut(self.rest.len() - self.rest.trim_start().len());
            if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.cut(self.rest.find('\n').unwrap_or(self.rest.len()));
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                self.cut(
                    4 + comment
                        .find("*/")
                        .ok_or_else(|| Error::at(self.line, "a comment is never closed"))?,
                );
            } else {
                return Ok(());
            }
        }
    }

    /// A backslash escapes only a quote or a line end.
    fn string(&mut self) -> Parsed<Cow<'a, str>> {
        let mut is_escaped = true;
        let end = self.rest.bytes().position(|byte| {
            let closes = byte == b'"' && !is_escaped;
            is_escaped = byte == b'\\' && !is_escaped;
            closes
        });
        let end = end.ok_or_else(|| Error::at(self.line, "a quote is never closed"))?;
        let inside = &self.cut(end + 1)[1..end];
        Ok(match inside.contains('\\') {
            true => inside
                .replace("\\\"", "\"")
                .replace("\\\r\n", "")
                .replace("\\\n", "")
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
