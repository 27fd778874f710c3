//! The copies that were found, as text, JSON or Graphviz.

use std::collections::BTreeSet;
use std::io::{self, Write};

use evenhue::Guarantee;
use evenhue_files::{Decimal, LoadedGraph};
use evenhue_graph::{Direction, Found, Match, Pattern};
use evenhue_run::Subject;

use crate::copies::table::CopyTable;
use crate::options::Form;
use crate::{escape, output};

pub struct Report<'a> {
    pub file: &'a LoadedGraph,
    pub pattern: &'a Pattern,
    pub found: &'a Found,
}

impl Report<'_> {
    /// The copies are written one by one, since there may be millions.
    pub fn json(&self, subject: &Subject, out: &mut dyn Write) -> io::Result<()> {
        let mut fields = output::object(self.found);
        fields["found"] = (!self.found.matches.is_empty()).into();
        let table = CopyTable::new(subject, Form::Json).after_fields(&fields);
        table.write(&self.found.matches, out)
    }

    /// One line on what was found of the `top` copies asked for, and how surely.
    pub fn verdict(&self, subject: &Subject, top: usize) -> String {
        let outcome = match self.found.matches.len() {
            0 => "none".into(),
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
            "{} of {} vertices{}: {outcome} ({guarantee})",
            subject.noun(),
            self.pattern.vertex_count(),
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
        let directed = self.pattern.direction() == Direction::Directed;
        let edges = |copies: &[Match]| -> BTreeSet<_> {
            let images = copies.iter().map(Match::vertices);
            let arcs = images.flat_map(|image| {
                self.pattern
                    .edges()
                    .map(|(from, to)| (image[from as usize], image[to as usize]))
            });
            arcs.map(|(from, to)| {
                if directed || from < to {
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
                escape::graphviz(self.file.names().get(vertex))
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
            .map(|&vertex| self.file.names().get(vertex))
    }

    fn weight(&self, copy: &Match) -> Option<Decimal> {
        copy.weight().map(|weight| self.file.weight(weight))
    }

    fn edge_weight(&self, from: u32, to: u32) -> Option<Decimal> {
        let graph = self.file.graph();
        let arc = graph.offsets()[from as usize] as usize
            + graph.neighbors(from).binary_search(&to).ok()?;
        Some(self.file.weight(graph.weights()?[arc]))
    }
}
