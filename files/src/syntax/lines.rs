//! Numbered lines, and the whole numbers on them.

use crate::error::{Error, Parsed, quoted};
use crate::hint::Message;

/// The number, from 1, of the line that holds the byte at `offset`.
pub fn line_at(bytes: &[u8], offset: usize) -> usize {
    1 + memchr::memchr_iter(b'\n', &bytes[..offset.min(bytes.len())]).count()
}

/// A line without the space around it.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    pub text: &'a str,
}

/// Every line, blank ones included.
pub fn all_lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    text.lines().zip(1..).map(|(text, number)| Line {
        number,
        text: text.trim(),
    })
}

/// The lines that are neither blank nor comments.
pub fn content_lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    all_lines(text).filter(|line| !line.text.is_empty() && !line.is_comment())
}

/// The fault of a file that stops before `expected`.
pub fn ends_early(text: &str, expected: impl std::fmt::Display) -> Error {
    let line = text.lines().count().max(1);
    Error::at(
        line,
        format!("the file ends before {expected}; it may be cut short"),
    )
}

/// Holds a file to the number of `things` that its header declares.
pub fn check_count(
    text: &str,
    header: Line,
    declared: usize,
    found: usize,
    things: &str,
) -> Parsed<()> {
    if found < declared {
        let line = header.number;
        Err(ends_early(
            text,
            format!(
                "all {declared} {things} that line {line} declares are listed (it has {found})"
            ),
        ))
    } else if found > declared {
        Err(header.error(format!(
            "the header declares {declared} {things}, but the file lists {found}"
        )))
    } else {
        Ok(())
    }
}

impl<'a> Line<'a> {
    pub fn is_comment(self) -> bool {
        self.text.starts_with(['#', '%'])
    }

    pub fn words(self) -> std::str::SplitWhitespace<'a> {
        self.text.split_whitespace()
    }

    pub fn error(self, cause: impl Into<Message>) -> Error {
        Error::at(self.number, cause)
    }

    pub fn expected(self, what: &str) -> Error {
        self.error(format!("expected {what}, found {}", quoted(self.text)))
    }

    /// The line as exactly `N` whole numbers.
    pub fn numbers<const N: usize>(self, what: &str) -> Parsed<[usize; N]> {
        let mut words = self.words();
        let mut numbers = [0; N];
        for number in &mut numbers {
            *number = words
                .next()
                .and_then(|word| word.parse().ok())
                .ok_or_else(|| self.expected(what))?;
        }
        match words.next() {
            None => Ok(numbers),
            Some(_) => Err(self.expected(what)),
        }
    }

    /// Reads a vertex that is numbered from 1 to `count`, and numbers it from 0.
    pub fn vertex(self, word: Option<&str>, count: usize) -> Parsed<u32> {
        let word = word.ok_or_else(|| self.expected("two vertices"))?;
        match word.parse::<u32>() {
            Ok(number) if (1..=count).contains(&(number as usize)) => Ok(number - 1),
            _ => Err(self.error(format!(
                "expected a vertex from 1 to {count}, found {}",
                quoted(word)
            ))),
        }
    }
}
