//! The copies that were found, as text, JSON or Graphviz.

use std::collections::BTreeSet;
use std::io::{self, Write};

use evenhue::Guarantee;
use evenhue_files::{Decimal, LoadedGraph};
use evenhue_graph::{Direction, Found, Match};
use evenhue_run::{FindRequest, Subject};

use crate::copies::table::CopyTable;
use crate::options::Form;
use crate::{escape, output};

pub struct Report<'a> {
    pub subject: &'a Subject,
    pub found: &'a Found,
}

impl Report<'_> {
    /// The copies are written one by one, since there may be millions.
    pub fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut fields = output::object(self.found);
        fields["found"] = (!self.found.matches.is_empty()).into();
        let table = CopyTable::new(self.subject, Form::Json).after_fields(&fields);
        table.write(&self.found.matches, out)
    }

    /// One line on what was found of the copies asked for, and how surely.
    pub fn verdict(&self, request: &FindRequest) -> String {
        let (subject, top) = (self.subject, request.top.map_or(1, usize::from));
        let outcome = match self.found.matches.len() {
            0 => "none".into(),
            copies if copies < top && request.diverse.is_some() => {
                format!("{copies} found, and any other is too like one of them")
            }
            copies if copies < top => format!("{copies} found, and there are no others"),
            copies => format!("{copies} found"),
        };
        let guarantee = match self.found.guarantee {
            Guarantee::Universal => format!(
                "universal, failure probability {:.1e}",
                self.found.failure_probability
            ),
            guarantee => guarantee.to_string(),
        };
        format!(
            "{} of {}{}: {outcome} ({guarantee})",
            subject.noun(),
            subject.sizes(),
            subject.condition()
        )
    }

    pub fn text(&self, verdict: &str, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{verdict}")?;
        for copy in &self.found.matches {
            let names: Vec<_> = self.names(copy).map(escape::terminal).collect();
            let weight = self
                .weight(copy)
                .map_or(String::new(), |weight| format!("\tweight {weight}"));
            writeln!(out, "{}{weight}", names.join(" "))?;
        }
        Ok(())
    }

    /// The union of the copies, with the first in bold.
    pub fn graphviz(&self, out: &mut dyn Write) -> io::Result<()> {
        let directed = self.subject.patterns()[0].direction() == Direction::Directed;
        let edges = |copies: &[Match]| -> BTreeSet<_> {
            let arcs = copies.iter().flat_map(|copy| {
                let (pattern, image) = (
                    &self.subject.patterns()[copy.pattern_index()],
                    copy.vertices(),
                );
                (pattern.edges()).map(|(from, to)| (image[from as usize], image[to as usize]))
            });
            arcs.map(|(from, to)| {
                // An edge that was written with no direction is drawn as the graph has it.
                if self.has_arc(from, to) && (directed || from < to || !self.has_arc(to, from)) {
                    (from, to)
                } else {
                    (to, from)
                }
            })
            .collect()
        };
        let copies = &self.found.matches;
        let first = edges(&copies[..copies.len().min(1)]);
        let (keyword, link) = if directed {
            ("digraph", "->")
        } else {
            ("graph", "--")
        };
        writeln!(out, "{keyword} found {{")?;
        for &vertex in copies
            .iter()
            .flat_map(Match::vertices)
            .collect::<BTreeSet<_>>()
        {
            writeln!(
                out,
                "  v{vertex} [label={}];",
                escape::graphviz(self.file().names().get(vertex))
            )?;
        }
        for (from, to) in edges(copies) {
            let style = if first.contains(&(from, to)) {
                "bold"
            } else {
                "solid"
            };
            let label = self
                .edge_weight(from, to)
                .map_or(String::new(), |weight| format!(", label=\"{weight}\""));
            writeln!(out, "  v{from} {link} v{to} [style={style}{label}];")?;
        }
        writeln!(out, "}}")
    }

    fn names(&self, copy: &Match) -> impl Iterator<Item = &str> {
        copy.vertices()
            .iter()
            .map(|&vertex| self.file().names().get(vertex))
    }

    fn weight(&self, copy: &Match) -> Option<String> {
        let probability = self.subject.probability(copy).map(|[_, brief]| brief);
        probability.or_else(|| Some(self.file().weight(copy.weight()?).to_string()))
    }

    fn file(&self) -> &LoadedGraph {
        self.subject.graph()
    }

    fn has_arc(&self, from: u32, to: u32) -> bool {
        self.file()
            .graph()
            .neighbors(from)
            .binary_search(&to)
            .is_ok()
    }

    fn edge_weight(&self, from: u32, to: u32) -> Option<Decimal> {
        let graph = self.file().graph();
        let arc = graph.offsets()[from as usize] as usize
            + graph.neighbors(from).binary_search(&to).ok()?;
        Some(self.file().weight(graph.weights()?[arc]))
    }
}
