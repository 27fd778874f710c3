//! Chooses the file of an archive, or the sheet of a workbook, that holds the graph.

use crate::error::{Error, Parsed, quoted, quoted_list};
use crate::hint;
use crate::message;
use crate::notes::Notes;

/// Names of what comes with a graph: its documents, and tables of its vertices.
const ASIDE_STARTS: [&str; 15] = [
    "acknowledg",
    "changelog",
    "copying",
    "manifest",
    "readme",
    "read me",
    "license",
    "licence",
    "citation",
    "about",
    "notes",
    "legend",
    "meta.",
    "metadata",
    "ent.",
];
const ASIDE_ENDS: [&str; 10] = [
    ".html", ".htm", ".md", ".pdf", ".png", ".jpg", ".docx", ".bib", ".clu", ".vec",
];
const VERTEX_WORDS: [&str; 4] = ["node", "vertices", "vertex", "label"];
/// A name with one of these beside "edge" says that the file describes edges which another lists.
const DESCRIBING_STARTS: [&str; 11] = [
    "attr", "feat", "label", "weight", "type", "num", "time", "year", "meta", "readme", "reltype",
];
/// Words that only end as "edges" does.
const NO_EDGES: [&str; 7] = [
    "ledges",
    "pledges",
    "sledges",
    "hedges",
    "wedges",
    "knowledges",
    "acknowledges",
];

pub struct Chooser<'a> {
    pub part: &'a mut Option<String>,
    pub notes: &'a mut Notes,
    /// The name that was chosen last.
    pub member: Option<String>,
}

impl Chooser<'_> {
    /// The index of one of `names`. A message calls them `things`. Those at the indices `shunned`
    /// are read only if they are asked for, or if there are no others.
    pub fn choose(&mut self, names: &[String], shunned: &[usize], things: &str) -> Parsed<usize> {
        let is_hidden = |name: &str| name.starts_with("__MACOSX/") || base(name).starts_with('.');
        let visible: Vec<usize> = (0..names.len())
            .filter(|&index| !is_hidden(&names[index]))
            .collect();
        let list = |but: Option<usize>| {
            quoted_list(
                visible
                    .iter()
                    .filter(|&&index| Some(index) != but)
                    .map(|&index| base(&names[index])),
            )
        };
        let chosen = match self
            .part
            .as_deref()
            .map(|part| named(names, &visible, part))
        {
            _ if visible.is_empty() => {
                return Err(Error::new(format!("none of the {things} holds anything")));
            }
            Some(Some(index)) => self.part.take().map(|_| index),
            _ if visible.len() == 1 => Some(visible[0]),
            // The part may still name something inside the evident file.
            _ => {
                let shown: Vec<_> = visible
                    .iter()
                    .copied()
                    .filter(|index| !shunned.contains(index))
                    .collect();
                only(&shown, |_| true).or_else(|| evident(names, &shown))
            }
        };
        let chosen = chosen.ok_or_else(|| {
            Error::new(message![
                format!("it is unclear which of the {things} holds the graph; give "),
                hint::PART,
                format!(" one of {}", list(None))
            ])
        })?;
        if visible.len() > 1 {
            self.notes.push(message![
                format!(
                    "of the {things}, {} is read, and not {}; ",
                    quoted(base(&names[chosen])),
                    list(Some(chosen))
                ),
                hint::PART,
                " chooses"
            ]);
        }
        self.member = Some(names[chosen].clone());
        Ok(chosen)
    }
}

fn base(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

fn only(indices: &[usize], test: impl Fn(usize) -> bool) -> Option<usize> {
    let mut passing = indices.iter().copied().filter(|&index| test(index));
    passing.next().filter(|_| passing.next().is_none())
}

fn named(names: &[String], visible: &[usize], part: &str) -> Option<usize> {
    let numbered = || {
        visible
            .get(part.parse::<usize>().ok()?.checked_sub(1)?)
            .copied()
            .filter(|_| visible.len() > 1)
    };
    only(visible, |index| names[index] == part)
        .or_else(|| {
            only(visible, |index| {
                base(&names[index]).eq_ignore_ascii_case(part)
            })
        })
        .or_else(numbered)
}

fn evident(names: &[String], visible: &[usize]) -> Option<usize> {
    let lower = |index: usize| base(&names[index]).to_lowercase();
    let has_word = |index, test: fn(&str) -> bool| {
        lower(index).split(|it: char| !it.is_alphabetic()).any(test)
    };
    let names_edges =
        |index| has_word(index, is_word_for_edges) || lower(index).starts_with("out.");
    let describes = |index| {
        has_word(index, |word| {
            let word = word.trim_start_matches("edges").trim_start_matches("edge");
            DESCRIBING_STARTS
                .iter()
                .any(|start| word.starts_with(start))
                && word != "weighted"
        })
    };
    // The TU collection calls the edges A, after the adjacency matrix.
    let is_of_collection = |index: usize| {
        let stem = names[index].strip_suffix("_A.txt");
        stem.is_some_and(|stem| names.contains(&format!("{stem}_graph_indicator.txt")))
    };
    let is_aside = |index| {
        let name = lower(index);
        ASIDE_STARTS.iter().any(|start| name.starts_with(start))
            || ASIDE_ENDS.iter().any(|end| name.ends_with(end))
            || (VERTEX_WORDS.iter().any(|word| name.contains(word)) && !names_edges(index))
    };
    let data: Vec<usize> = visible
        .iter()
        .copied()
        .filter(|&index| !is_aside(index))
        .collect();
    // The SuiteSparse collection calls a matrix after its folder.
    let is_main_matrix = |index: usize| {
        let path = names[index]
            .strip_suffix(".mtx")
            .and_then(|path| path.rsplit_once('/'));
        path.is_some_and(|(folder, stem)| base(folder) == stem)
    };
    only(&data, |_| true)
        .or_else(|| only(&data, is_of_collection))
        .or_else(|| only(&data, |index| names_edges(index) && !describes(index)))
        .or_else(|| only(&data, is_main_matrix))
}

fn is_word_for_edges(word: &str) -> bool {
    let ends_so = ["edges", "edgelist", "links"]
        .iter()
        .any(|end| word.ends_with(end));
    word.starts_with("edge") || word.starts_with("links") || (ends_so && !NO_EDGES.contains(&word))
}
