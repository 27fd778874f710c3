//! From totals to the printed answer. `count` and `merge` share it, so they cannot disagree.

use std::io::{self, Write};

use evenhue_files::Decimal;
use evenhue_graph::{Answer, JobSummary, Pattern, VertexAnswer};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Arguments;
use super::state::{Method, State};
use super::totals::Totals;
use crate::failure::Result;
use crate::subject::Subject;
use crate::{escape, output};

/// All that a report needs besides the totals.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct Outline {
    noun: String,
    vertices: usize,
    edges: usize,
    /// Weights are in units of 10^−`places`, if the lightest or heaviest copies are counted.
    places: Option<u16>,
    /// The vertices, if each gets its own count.
    names: Option<Vec<String>>,
    /// The vertices of each job's pattern.
    sizes: Vec<usize>,
    is_range: bool,
}

struct Row<'a> {
    k: usize,
    descriptor: Option<&'a str>,
    answer: Answer,
    weight: Option<String>,
    per_vertex: Vec<(&'a str, VertexAnswer)>,
}

impl Outline {
    pub fn new(Subject { file, patterns }: &Subject, arguments: &Arguments) -> Self {
        let graph = file.graph();
        Self {
            noun: arguments.pattern.noun(),
            is_range: arguments.pattern.is_range(),
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            places: graph.weights().map(|_| file.places() as u16),
            names: arguments
                .per_vertex
                .then(|| file.names().iter().map(String::from).collect()),
            sizes: patterns.iter().map(Pattern::vertex_count).collect(),
        }
    }

    pub fn jobs(&self) -> usize {
        self.sizes.len()
    }

    /// Fails unless the totals hold every member of every job, each once.
    pub fn print(&self, state: &State, as_json: bool) -> Result<()> {
        let rows = (self.sizes.iter().zip(&state.methods).zip(&state.totals))
            .map(|((&k, method), totals)| self.row(k, method, totals))
            .collect::<Result<Vec<_>>>()?;
        match rows.first().filter(|_| !self.is_range) {
            Some(row) if as_json => output::json(&self.with_sizes(self.json(row))),
            Some(row) if self.names.is_some() => {
                output::notice(self.text(row));
                output::print(|out| csv(row, out))
            }
            Some(row) => output::print(|out| writeln!(out, "{}", self.text(row))),
            None if as_json => {
                let counts: Vec<_> = rows.iter().map(|row| self.json(row)).collect();
                output::json(&self.with_sizes(json!({ "counts": counts })))
            }
            None => output::print(|out| self.table(&rows, out)),
        }
    }

    fn row<'a>(
        &'a self,
        k: usize,
        method: &'a Method,
        Totals { tally, sums }: &Totals,
    ) -> Result<Row<'a>> {
        let summary = JobSummary::from_words(&method.summary.0)?;
        let answer = summary.finish(tally)?;
        let weight = answer
            .weight
            .zip(self.places)
            .map(|(weight, places)| Decimal::new(weight.into(), places.into()).to_string());
        let per_vertex = self
            .names
            .iter()
            .flatten()
            .zip(sums)
            .map(|(name, &sum)| Ok((&**name, summary.finish_vertex(tally, sum)?)));
        Ok(Row {
            k,
            descriptor: method.descriptor.as_deref(),
            answer,
            weight,
            per_vertex: per_vertex.collect::<Result<_>>()?,
        })
    }

    fn with_sizes(&self, mut object: Value) -> Value {
        object["vertices"] = self.vertices.to_string().into();
        object["edges"] = self.edges.to_string().into();
        object
    }

    fn json(
        &self,
        Row {
            k,
            descriptor,
            answer,
            weight,
            per_vertex,
        }: &Row,
    ) -> Value {
        let mut object = json!({
            "k": k,
            "estimate": answer.estimate.to_string(),
            "low": answer.low.to_string(),
            "high": answer.high.to_string(),
            "guarantee": answer.guarantee.as_str(),
            "colorings": answer.colorings.to_string(),
            "confidence": answer.confidence,
            "asymptotic": answer.asymptotic,
            "descriptor": descriptor,
        });
        if self.places.is_some() {
            object["weight"] = json!(weight);
        }
        if self.names.is_some() {
            let entries = per_vertex.iter().map(|(name, answer)| {
                let (low, high) = bounds(answer);
                json!({ "vertex": name, "estimate": answer.estimate.to_string(), "low": low, "high": high })
            });
            object["per_vertex"] = entries.collect();
        }
        object
    }

    fn text(
        &self,
        Row {
            k, answer, weight, ..
        }: &Row,
    ) -> String {
        let Answer {
            estimate,
            low,
            high,
            colorings,
            ..
        } = answer;
        let vertices = if *k == 1 { "vertex" } else { "vertices" };
        let mut lines = vec![format!(
            "{} of {} {vertices}: {}{estimate}",
            self.noun,
            k,
            if low == high { "" } else { "about " }
        )];
        lines.extend(weight.iter().map(|weight| format!("weight     {weight}")));
        if *colorings > 0 {
            lines.push(format!("interval   {low} to {high}"));
            lines.push(format!("colorings  {colorings}"));
        }
        lines.push(format!("guarantee  {}", guarantee(answer)));
        lines.join("\n")
    }

    fn table(&self, rows: &[Row], out: &mut dyn Write) -> io::Result<()> {
        let mut lines = vec![
            [
                "k",
                &self.noun,
                "low",
                "high",
                "colorings",
                "weight",
                "guarantee",
            ]
            .map(String::from),
        ];
        lines.extend(rows.iter().map(
            |Row {
                 k, answer, weight, ..
             }| {
                let [estimate, low, high] =
                    [answer.estimate, answer.low, answer.high].map(|count| count.to_string());
                let weight = weight.clone().unwrap_or_else(|| "-".into());
                [
                    k.to_string(),
                    estimate,
                    low,
                    high,
                    answer.colorings.to_string(),
                    weight,
                    guarantee(answer),
                ]
            },
        ));
        let numbers = if self.places.is_some() { 6 } else { 5 };
        for line in &lines {
            for (column, cell) in line[..numbers].iter().enumerate() {
                let width = lines
                    .iter()
                    .map(|line| line[column].len())
                    .max()
                    .unwrap_or(0);
                write!(out, "{cell:>width$}  ")?;
            }
            writeln!(out, "{}", line[6])?;
        }
        Ok(())
    }
}

fn guarantee(answer: &Answer) -> String {
    let word = answer.guarantee;
    let basis = if answer.asymptotic {
        " by the normal approximation"
    } else {
        ""
    };
    match answer.confidence {
        None => word.to_string(),
        Some(confidence) if confidence > 0.9999 => format!(
            "{word}, failure probability {:.1e}{basis}",
            1.0 - confidence
        ),
        Some(confidence) => format!(
            "{word}, {}% confidence{basis}",
            (confidence * 1e6 + 1e-6).floor() / 1e4
        ),
    }
}

/// A sampled count bounds only the total.
fn bounds(answer: &VertexAnswer) -> (Option<String>, Option<String>) {
    answer
        .interval
        .map(|(low, high)| (low.to_string(), high.to_string()))
        .unzip()
}

fn csv(row: &Row, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "vertex,estimate,low,high")?;
    row.per_vertex.iter().try_for_each(|(name, answer)| {
        let (low, high) = bounds(answer);
        writeln!(
            out,
            "{},{},{},{}",
            escape::csv(name),
            answer.estimate,
            low.unwrap_or_default(),
            high.unwrap_or_default()
        )
    })
}
