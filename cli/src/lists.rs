//! Lists of vertices, by their names on the command line or in a file.

use std::collections::HashSet;
use std::path::Path;

use evenhue_files::{NameIndex, Names, quoted, read_text};

use crate::failure::{Failure, Result};
use crate::output;

/// The vertices that `option` lists. The graph must have them all.
pub fn vertices(option: &str, lists: &[String], names: &Names) -> Result<Vec<u32>> {
    match find(lists, names, false)? {
        (found, lacking) if lacking.is_empty() => Ok(found),
        (_, lacking) => Err(refusal(option, &lacking)),
    }
}

/// The same, where a list may be `@FILE`. Names that the graph lacks are reported and passed over,
/// unless no other is left.
pub fn some_vertices(option: &str, lists: &[String], names: &Names) -> Result<Vec<u32>> {
    let (found, lacking) = find(lists, names, true)?;
    match (found.len(), lacking.len()) {
        (0, 0) if !lists.is_empty() => {
            return Err(Failure::usage(format!(
                "the list of {option} is empty; name a vertex"
            )));
        }
        (_, 0) => {}
        (0, _) => return Err(refusal(option, &lacking)),
        (left, count) => output::notice(format_args!(
            "note: the graph lacks {count} of the names in {option}, which leaves {left}: {}",
            lacking.join(", ")
        )),
    }
    Ok(found)
}

fn refusal(option: &str, lacking: &[String]) -> Failure {
    let lacking = lacking.join(", ");
    Failure::usage(format!(
        "the graph has no vertex {lacking}; give {option} the file's own names"
    ))
}

/// The vertices, and the names that are none, in quotes.
fn find(lists: &[String], names: &Names, takes_files: bool) -> Result<(Vec<u32>, Vec<String>)> {
    let (mut found, mut lacking, mut seen) = (Vec::new(), Vec::new(), HashSet::new());
    if lists.is_empty() {
        return Ok((found, lacking));
    }
    let index = names.index();
    let mut add = |name: &str| match index.get(name) {
        Some(vertex) => found.push(vertex),
        None => lacking.extend(seen.insert(name.to_owned()).then(|| quoted(name))),
    };
    for name in lists.iter().flat_map(|list| split(list, &index)) {
        match name
            .strip_prefix('@')
            .filter(|_| takes_files && index.get(name).is_none())
        {
            Some(path) => {
                let text = read_text(Path::new(path))?;
                text.lines()
                    .flat_map(|line| on_line(line, &index))
                    .for_each(&mut add);
            }
            None => add(name),
        }
    }
    Ok((found, lacking))
}

/// Commas separate names, unless a list is one name, or two names that hold commas of their own.
fn split<'a>(list: &'a str, index: &NameIndex<'_>) -> Vec<&'a str> {
    let pairs = list
        .match_indices(',')
        .map(|(comma, _)| vec![&list[..comma], &list[comma + 1..]]);
    let pieces = Vec::from_iter(list.split(','));
    let mut readings = [vec![list], pieces.clone()].into_iter().chain(pairs);
    readings
        .find(|names| names.iter().all(|name| index.get(name).is_some()))
        .unwrap_or(pieces)
}

/// A line is one name, or a comment, or names with commas, tabs or spaces between them.
fn on_line<'a>(line: &'a str, index: &NameIndex<'_>) -> Vec<&'a str> {
    let (line, is_vertex) = (line.trim(), |name: &str| index.get(name).is_some());
    if is_vertex(line) {
        return vec![line];
    } else if line.starts_with('#') {
        return Vec::new();
    }
    let cells = line
        .split([',', ';', '\t'])
        .map(|cell| cell.trim().trim_matches('"'));
    let words = |cell: &'a str| match !is_vertex(cell) && cell.split(' ').any(is_vertex) {
        true => cell.split(' ').collect(),
        false => vec![cell],
    };
    cells
        .flat_map(words)
        .filter(|name| !name.is_empty())
        .collect()
}
