//! Finds what separates a table's cells.

use super::lines::{Line, content_lines};
use super::rows::{CommentLines, Row, Rows, Separator, is_hashtag};
use crate::decimal::is_number;
use crate::limits::COLUMNS;

const SAMPLE: usize = 200;

/// What the format says about the separator.
#[derive(Clone, Copy)]
pub enum Expected {
    Any,
    /// Anything but spaces.
    Delimiter,
    Tab,
}

/// The rows of `text`, split in the way that fits the most of them. `comments` says whether every
/// line that starts with `#` or `%` is a comment, or none is.
pub fn rows(text: &str, expected: Expected, comments: Option<bool>) -> Rows<'_> {
    let announced = announced(text);
    // A file whose every row starts with a hashtag shows its separator only in those.
    let lines = match comments {
        Some(false) => CommentLines::None,
        None if content_lines(text).nth(1).is_none() && text.contains("\n#") => {
            CommentLines::MarkedButHashtags
        }
        _ => CommentLines::Marked,
    };
    let separator = match (announced, expected) {
        (Some(separator), _) => Separator::Byte(separator),
        (_, Expected::Tab) => Separator::Byte(b'\t'),
        (_, Expected::Delimiter) => Separator::Byte(best_of(text, b";,|\t", lines).unwrap_or(b',')),
        (_, Expected::Any) => best_of(text, b"\t;,|", lines)
            .filter(|&byte| !is_spaced(text, byte))
            .map_or(Separator::Space, Separator::Byte),
    };
    let mut rows = Rows::new(text, separator);
    if announced.is_some() {
        // The announcement is one short row, with no quotes to go wrong.
        let _ = rows.read(&mut Row::default());
    }
    rows.comment_lines = match comments {
        Some(false) => CommentLines::None,
        None if has_hashtag_rows(&rows) => CommentLines::MarkedButHashtags,
        _ => CommentLines::Marked,
    };
    rows
}

/// Whether lines such as `#rust,#python` are rows. They are if hashtags stand in the second column
/// too, or if the file has hardly any other rows.
fn has_hashtag_rows(rows: &Rows) -> bool {
    let text = rows.rest();
    let lines = text.as_bytes();
    let (mut first, mut second, mut end) = (0, 0, 0);
    while let Some(at) = memchr::memchr(b'#', &lines[end..]) {
        let start = memchr::memrchr(b'\n', &lines[..end + at]).map_or(0, |newline| newline + 1);
        end = memchr::memchr(b'\n', &lines[start..]).map_or(lines.len(), |length| start + length);
        let line = &text[start..end];
        if let Some([from, to]) = rows.first_two_cells(line) {
            // Words after a # are a comment if they go on and on.
            let is_short = rows.is_delimited() || line.split_whitespace().nth(3).is_none();
            first += usize::from(is_hashtag(from) && is_short);
            second +=
                usize::from(is_hashtag(to) && (is_hashtag(from) || !from.starts_with(['#', '%'])));
        }
    }
    first > 0 && (second > 0 || (first > 2 && content_lines(text).nth(1).is_none()))
}

/// Excel's `sep=;` line.
fn announced(text: &str) -> Option<u8> {
    match text.lines().next()?.as_bytes() {
        &[b's', b'e', b'p', b'=', separator] if b"\t;,|:".contains(&separator) => Some(separator),
        _ => None,
    }
}

/// The candidate that splits the most rows, if it splits half of them; the earliest wins a tie.
fn best_of(text: &str, candidates: &[u8], comment_lines: CommentLines) -> Option<u8> {
    let score = |byte: u8| {
        let (mut rows, mut row) = (Rows::new(text, Separator::Byte(byte)), Row::default());
        rows.comment_lines = comment_lines;
        let (mut read, mut split) = (0, 0);
        // A row with too many cells is an error that only this separator can explain.
        while read < SAMPLE && rows.read(&mut row).unwrap_or(row.cells.len() == COLUMNS) {
            read += 1;
            split += usize::from(row.filled().count() > 1 || row.cells.len() == COLUMNS);
            if row.cells.len() == COLUMNS {
                break;
            }
        }
        (split > 0 && 2 * split >= read).then_some((split, byte))
    };
    candidates
        .iter()
        .rev()
        .copied()
        .filter_map(score)
        .max_by_key(|&(split, _)| split)
        .map(|(_, byte)| byte)
}

/// Whether spaces separate the ends of the edges, though `byte` is on most lines as well: in a
/// decimal comma, say, or before the weight alone.
fn is_spaced(text: &str, byte: u8) -> bool {
    let separator = char::from(byte);
    let lines: Vec<_> = content_lines(text).take(SAMPLE).collect();
    let spaced = lines.iter().filter(|line| {
        let words_before = line
            .text
            .split(separator)
            .next()
            .unwrap_or("")
            .split_whitespace()
            .take(4)
            .count();
        match line.words().take(3).collect::<Vec<_>>()[..] {
            [first, second, third]
                if words_before > 1 && !second.contains(separator) && !first.starts_with('"') =>
            {
                // A row of many numbers after a name with a space is a matrix's.
                let is_narrow = line.text.matches(separator).nth(2).is_none();
                third.starts_with(['{', '#'])
                    || ((is_number(third)
                        || (third.contains('.') && is_number(&third.replace(',', ""))))
                        && ((words_before <= 3 && is_narrow) || is_number(first)))
            }
            _ => false,
        }
    });
    !lines.is_empty()
        && (10 * spaced.count() >= 9 * lines.len()
            || (byte == b'\t' && mixes_tabs_and_spaces(&lines)))
}

/// Whether the lines have equally many words, but tabs in different places among them.
fn mixes_tabs_and_spaces(lines: &[Line]) -> bool {
    let shape = |line: &Line| {
        let text = line.text.split(" #").next().unwrap_or("");
        let cells = text.split('\t').map(|cell| cell.split_whitespace().count());
        cells.filter(|&words| words > 0).collect::<Vec<_>>()
    };
    let shapes: Vec<_> = lines.iter().map(shape).collect();
    let words = |shape: &[usize]| shape.iter().sum::<usize>();
    let is_weighted = lines
        .iter()
        .all(|line| line.words().nth(2).is_some_and(is_number));
    shapes.iter().all(|shape| words(shape) == words(&shapes[0]))
        && shapes.iter().any(|shape| *shape != shapes[0])
        && (is_weighted || shapes.iter().any(|shape| shape.len() == 1))
}
