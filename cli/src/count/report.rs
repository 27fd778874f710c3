//! From totals to the printed answer. `count` and `merge` share it, so they cannot disagree.

use std::io::{self, Write};

use evenhue_graph::{Answer, JobSummary, VertexAnswer};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::plan::Plan;
use super::stored::Words;
use super::totals::Totals;
use crate::failure::Result;
use crate::input::Decimal;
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
    jobs: Vec<JobOutline>,
}

#[derive(PartialEq, Serialize, Deserialize)]
struct JobOutline {
    k: usize,
    descriptor: Option<String>,
    summary: Words,
}

struct Row<'a> {
    job: &'a JobOutline,
    answer: Answer,
    weight: Option<String>,
    per_vertex: Vec<(&'a str, VertexAnswer)>,
}

impl Outline {
    pub fn new(
        Subject { file, patterns }: &Subject,
        plan: &Plan,
        noun: String,
        per_vertex: bool,
    ) -> Self {
        let graph = file.graph.graph();
        let jobs = plan
            .jobs
            .iter()
            .zip(patterns)
            .map(|(job, pattern)| JobOutline {
                k: pattern.vertex_count(),
                descriptor: job.family().map(ToString::to_string),
                summary: Words(job.summary().to_words().into()),
            });
        Self {
            noun,
            vertices: graph.vertex_count(),
            edges: graph.edge_count(),
            places: graph.weights().map(|_| file.places as u16),
            names: per_vertex.then(|| file.names.iter().map(String::from).collect()),
            jobs: jobs.collect(),
        }
    }

    pub fn jobs(&self) -> usize {
        self.jobs.len()
    }

    /// Fails unless `totals` hold every member of every job, each once.
    pub fn print(&self, totals: &[Totals], as_json: bool) -> Result<()> {
        let rows = self
            .jobs
            .iter()
            .zip(totals)
            .map(|(job, totals)| self.row(job, totals))
            .collect::<Result<Vec<_>>>()?;
        match &rows[..] {
            [row] if as_json => output::json(&self.with_sizes(self.json(row))),
            rows if as_json => output::json(&self.with_sizes(
                json!({ "counts": rows.iter().map(|row| self.json(row)).collect::<Vec<_>>() }),
            )),
            [row] if self.names.is_some() => {
                output::notice(self.text(row));
                output::print(|out| csv(row, out))
            }
            [row] => output::print(|out| writeln!(out, "{}", self.text(row))),
            rows => output::print(|out| self.table(rows, out)),
        }
    }

    fn row<'a>(&'a self, job: &'a JobOutline, Totals { tally, sums }: &Totals) -> Result<Row<'a>> {
        let summary = JobSummary::from_words(&job.summary.0)?;
        let answer = summary.finish(tally)?;
        let weight = answer.weight.zip(self.places).map(|(weight, places)| {
            Decimal {
                digits: weight.into(),
                places: places.into(),
            }
            .to_string()
        });
        let per_vertex = self
            .names
            .iter()
            .flatten()
            .zip(sums)
            .map(|(name, &sum)| Ok((&**name, summary.finish_vertex(tally, sum)?)));
        Ok(Row {
            job,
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
            job,
            answer,
            weight,
            per_vertex,
        }: &Row,
    ) -> Value {
        let mut object = json!({
            "k": job.k.to_string(),
            "estimate": answer.estimate.to_string(),
            "low": answer.low.to_string(),
            "high": answer.high.to_string(),
            "guarantee": answer.guarantee.as_str(),
            "colorings": answer.colorings.to_string(),
            "confidence": answer.confidence,
            "asymptotic": answer.asymptotic,
            "descriptor": job.descriptor,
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
            job,
            answer,
            weight,
            ..
        }: &Row,
    ) -> String {
        let Answer {
            estimate,
            low,
            high,
            colorings,
            ..
        } = answer;
        let vertices = if job.k == 1 { "vertex" } else { "vertices" };
        let mut lines = vec![format!(
            "{} of {} {vertices}: {}{estimate}",
            self.noun,
            job.k,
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
                 job,
                 answer,
                 weight,
                 ..
             }| {
                let [estimate, low, high] =
                    [answer.estimate, answer.low, answer.high].map(|count| count.to_string());
                let weight = weight.clone().unwrap_or_else(|| "-".into());
                [
                    job.k.to_string(),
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
