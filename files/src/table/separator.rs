//! Finds what separates a table's cells.

use super::rows::{Row, Rows, Separator};
use crate::decimal::is_number;
use crate::lines::{Line, content_lines};
use crate::options::Format;

const SAMPLE: usize = 200;

/// The rows of `text`, split in the way that fits the most of them.
pub fn rows(text: &str, format: Option<Format>) -> Rows<'_> {
    if let Some(separator) = announced(text) {
        let mut rows = Rows::new(text, Separator::Byte(separator));
        // The announcement is one short row, with no quotes to go wrong.
        let _ = rows.read(&mut Row::default());
        return rows;
    }
    let separator = match format {
        Some(Format::Tsv) => Separator::Byte(b'\t'),
        Some(Format::Csv) => Separator::Byte(best_of(text, b";,|\t").unwrap_or(b',')),
        _ => best_of(text, b"\t;,|")
            .filter(|&byte| !is_spaced(text, byte))
            .map_or(Separator::Space, Separator::Byte),
    };
    Rows::new(text, separator)
}

/// Excel's `sep=;` line.
fn announced(text: &str) -> Option<u8> {
    match text.lines().next()?.as_bytes() {
        &[b's', b'e', b'p', b'=', separator] if b"\t;,|:".contains(&separator) => Some(separator),
        _ => None,
    }
}

/// The candidate that splits the most rows, if it splits half of them; the earliest wins a tie.
fn best_of(text: &str, candidates: &[u8]) -> Option<u8> {
    let score = |byte: u8| {
        let (mut rows, mut row) = (Rows::new(text, Separator::Byte(byte)), Row::default());
        let (mut read, mut split) = (0, 0);
        while read < SAMPLE && rows.read(&mut row).unwrap_or(false) {
            read += 1;
            split += usize::from(row.filled().count() > 1);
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
                third.starts_with(['{', '#'])
                    || (is_number(third) && (words_before <= 3 || is_number(first)))
            }
            _ => false,
        }
    });
    10 * spaced.count() >= 9 * lines.len() || (byte == b'\t' && mixes_tabs_and_spaces(&lines))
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
