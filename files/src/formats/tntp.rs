//! TNTP road networks: `<KEY> VALUE` lines, headings after a `~`, and a link on each line.

use super::sheet;
use crate::error::{Error, Parsed};
use crate::input::{Fields, Fit, Input, Reader};
use crate::listing::Listing;
use crate::options::{Format, ReadOptions};
use crate::syntax::lines::{Line, check_count, content_lines};
use crate::syntax::sheet::Sheet;

pub const READER: Reader = Reader {
    format: Format::new("TNTP", &["tntp"]),
    fit: |input| {
        (metadata(input.text).any(|line| line.text.starts_with("<NUMBER OF ")))
            .then(|| Fit::marked("it opens with TNTP's metadata"))
    },
    read,
    fields: Fields::Columns,
};

const USUAL_HEADINGS: &str =
    "init_node term_node capacity length free_flow_time b power speed toll link_type";

fn metadata(text: &str) -> impl Iterator<Item = Line<'_>> {
    content_lines(text)
        .take(64)
        .take_while(|line| line.text.starts_with(['<', '~']))
}

fn declared<'a>(text: &'a str, key: &str) -> Option<(Line<'a>, usize)> {
    metadata(text).find_map(|line| Some((line, line.text.strip_prefix(key)?.trim().parse().ok()?)))
}

fn read(input: &Input) -> Parsed<Listing> {
    let text = input.text;
    let (header, links) = declared(text, "<NUMBER OF LINKS>").ok_or_else(|| {
        Error::new("the file declares no links; give the network, whose name ends in _net.tntp")
    })?;
    let (mut cells, mut rows, mut width) = (Sheet::new(input.options), 0, 0);
    for line in content_lines(text).filter(|line| !line.text.starts_with(['<', '~'])) {
        let words = line.text.trim_end_matches(';').split_whitespace();
        if words.clone().nth(1).is_none() {
            return Err(line.expected("two vertices"));
        }
        (rows, width) = (rows + 1, width.max(words.clone().count()));
        words.into_iter().try_for_each(|word| cells.quoted(word))?;
        cells.end_row()?;
    }
    check_count(text, header, links, rows, "links")?;
    cells.set_header(&headings(text, width))?;
    let options = ReadOptions {
        columns: (input.options.columns.clone()).or(Some(["1".into(), "2".into()])),
        two_mode: input.options.two_mode.or(Some(false)),
        ..input.options.clone()
    };
    let mut listing = sheet::read(&cells, &options)?;
    if let Some((_, vertices)) = declared(text, "<NUMBER OF NODES>") {
        listing.note_declared_vertices(vertices);
    }
    listing.note_no_direction(input.options);
    Ok(listing)
}

/// The headings of the last comment, which may hold spaces if tabs separate them.
fn headings(text: &str, width: usize) -> Vec<&str> {
    let comment = metadata(text)
        .filter_map(|line| line.text.strip_prefix('~'))
        .last()
        .unwrap_or("");
    let own = ['\t', ' '].into_iter().find_map(|separator| {
        let cells = comment
            .trim_end_matches(';')
            .split(separator)
            .map(str::trim);
        let cells: Vec<_> = cells
            .filter(|cell| !cell.is_empty())
            .take(width + 1)
            .collect();
        (cells.len() == width && width > 0).then_some(cells)
    });
    own.unwrap_or_else(|| USUAL_HEADINGS.split(' ').collect())
}
