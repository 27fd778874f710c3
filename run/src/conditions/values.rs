//! Tries tests on the labels and attributes of a graph's vertices, or of the rows of its edges.

use std::collections::BTreeSet;

use evenhue_files::hint::{Hint, Message};
use evenhue_files::{AttributeTable, LoadedGraph, Names, message, quoted};

use super::constant::{Constant, Operator};
use super::sketch::{Test, Tests};
use crate::error::{Error, Result};

/// The attribute that holds labels, and kinds of edges unless another is named.
pub const LABEL: &str = "label";
/// Attributes that stand for a vertex's name, unless the graph has them.
const NAMES: [&str; 2] = ["name", "id"];
const MOST_LISTED: usize = 12;

/// Each value, with the vertex or the row that has it.
type Column<'a> = Box<dyn Iterator<Item = (u32, &'a str)> + 'a>;

#[derive(Clone, Copy)]
pub struct Values<'a> {
    graph: &'a LoadedGraph,
    /// For edges, the attribute that holds their kinds.
    kinds: Option<&'a str>,
}

impl<'a> Values<'a> {
    pub fn of_vertices(graph: &'a LoadedGraph) -> Self {
        Self { graph, kinds: None }
    }

    pub fn of_edges(graph: &'a LoadedGraph, kinds: &'a str) -> Self {
        let kinds = Some(kinds);
        Self { graph, kinds }
    }

    fn table(self) -> &'a AttributeTable {
        match self.kinds {
            Some(_) => self.graph.edge_attributes(),
            None => self.graph.vertex_attributes(),
        }
    }

    fn noun(self) -> &'static str {
        self.kinds.map_or("vertex", |_| "edge")
    }

    fn column(self, name: &str) -> Option<Column<'a>> {
        if let Some(values) = self.table().values(name) {
            return Some(Box::new(values));
        }
        let own = match name {
            _ if self.kinds.is_some() => None,
            LABEL => self.graph.labels(),
            _ => NAMES.contains(&name).then(|| self.graph.names()),
        };
        Some(Box::new(
            (0..).zip(own?.iter()).filter(|it| !it.1.is_empty()),
        ))
    }

    /// The labels of the vertices, or the kinds of the edges, if there are any.
    pub fn labels(self) -> Option<Column<'a>> {
        self.column(self.kinds.unwrap_or(LABEL))
    }

    fn needed_labels(self) -> Result<Column<'a>> {
        self.labels().ok_or_else(|| match self.kinds {
            None => Error::usage(message![
                "the pattern has labels and the graph has none; give them with ",
                Hint::set("labels", "FILE")
            ]),
            Some(LABEL) => Error::usage(message![
                "the pattern's edges have kinds and the graph's have none; give ",
                Hint::option("edge-labels"),
                " the column or attribute that holds them",
                self.listing()
            ]),
            Some(name) => self.lacking(name),
        })
    }

    /// Each label that occurs. It fails if the graph has no labels.
    pub fn distinct_labels(self) -> Result<Names> {
        self.needed_labels().map(distinct)
    }

    fn needed(self, name: &str) -> Result<Column<'a>> {
        self.column(name).ok_or_else(|| self.lacking(name))
    }

    fn lacking(self, name: &str) -> Error {
        let names = self.table().names().iter().map(String::as_str);
        let cause = format!("no {} has the attribute {}", self.noun(), quoted(name));
        let table = message![
            "; a table of the vertices' attributes, with a header, goes in ",
            Hint::set("labels", "FILE")
        ];
        Error::usage(match nearest(name, names) {
            Some(nearest) => message![
                cause,
                format!("; the nearest is {}", quoted(nearest)),
                self.listing()
            ],
            None if self.kinds.is_none() => message![cause, ", nor any other", table],
            None => message![cause, ", nor any other"],
        })
    }

    fn listing(self) -> Message {
        let names = self.table().names();
        let listed = Vec::from_iter(names.iter().take(MOST_LISTED).map(|name| quoted(name)));
        let more = if names.len() > MOST_LISTED {
            ", ..."
        } else {
            ""
        };
        match names {
            [] => Message::default(),
            _ => format!(" (the graph has {}{more})", listed.join(", ")).into(),
        }
    }

    /// Fails if the graph lacks an attribute that `test` names, and adds a note for each label or
    /// text that nothing has.
    pub fn check(self, test: &Test, notes: &mut Vec<String>) -> Result<()> {
        let mut note = |note: String| notes.extend((!notes.contains(&note)).then_some(note));
        match test {
            Test::Label(labels) => {
                let present = self.distinct_labels()?;
                let (index, what) = (present.index(), self.kinds.map_or("label", |_| "kind"));
                let what = format!("{} has the {what}", self.noun());
                for label in labels.iter().filter(|label| index.get(label).is_none()) {
                    note(lacking_value(&what, label, &present));
                }
            }
            Test::Attribute(name, Operator::Equal | Operator::Unequal, Constant::Text(text)) => {
                if !self.needed(name)?.any(|(_, value)| value == text) {
                    let what = format!("{} has the {name}", self.noun());
                    note(lacking_value(&what, text, &distinct(self.needed(name)?)));
                }
            }
            _ => self.for_each_passing(test, &mut |_| ())?,
        }
        Ok(())
    }

    /// For each of so many vertices or rows, whether it passes all `tests`.
    pub fn passing(self, tests: &Tests, len: usize) -> Result<Vec<bool>> {
        let mut all = vec![true; len];
        for test in tests {
            let mut these = vec![false; len];
            self.for_each_passing(test, &mut |owner| {
                these[owner as usize] = all[owner as usize]
            })?;
            all = these;
        }
        Ok(all)
    }

    /// What has several values passes if one of them does, and what has none never passes.
    fn for_each_passing(self, test: &Test, pass: &mut dyn FnMut(u32)) -> Result<()> {
        match test {
            Test::Among(vertices) => vertices.iter().copied().for_each(pass),
            Test::Label(labels) => {
                let labels = Names::from_iter(labels);
                let index = labels.index();
                let fitting = self
                    .needed_labels()?
                    .filter(|(_, label)| index.get(label).is_some());
                fitting.for_each(|(owner, _)| pass(owner));
            }
            Test::Attribute(name, operator, constant) => {
                for (owner, value) in self.needed(name)? {
                    let order = constant.order_of(value).map_err(|expected| {
                        Error::usage(format!(
                            "the attribute {} has the value {}, which is not {expected}; mend it, or compare with a text in quotes",
                            quoted(name),
                            quoted(value)
                        ))
                    })?;
                    if order.is_some_and(|order| operator.holds(order)) {
                        pass(owner);
                    }
                }
            }
        }
        Ok(())
    }
}

fn distinct(column: Column<'_>) -> Names {
    let mut values = BTreeSet::new();
    values.extend(column.map(|(_, value)| value));
    values.into_iter().collect()
}

fn lacking_value(what: &str, value: &str, present: &Names) -> String {
    let nearest = nearest(value, present.iter().filter(|it| !it.is_empty()));
    let nearest = nearest.map(|nearest| format!("; the nearest is {}", quoted(nearest)));
    format!("no {what} {}{}", quoted(value), nearest.unwrap_or_default())
}

/// The name that the fewest edits of one character turn into `wanted`, in any case.
fn nearest<'a>(wanted: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 64;
    let lowered =
        |name: &str| Vec::from_iter(name.chars().flat_map(char::to_lowercase).take(LONGEST));
    let wanted = lowered(wanted);
    names.min_by_key(|name| {
        let mut edits = Vec::from_iter(0..=wanted.len());
        for character in lowered(name) {
            let mut diagonal = edits[0];
            edits[0] += 1;
            for (at, &other) in wanted.iter().enumerate() {
                let replacing = diagonal + usize::from(character != other);
                diagonal = edits[at + 1];
                edits[at + 1] = replacing.min(edits[at].min(diagonal) + 1);
            }
        }
        edits[wanted.len()]
    })
}
