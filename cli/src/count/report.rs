//! The answer to a count, as `count` and `merge` print it.

use std::io::{self, Write};

use evenhue_graph::{Answer, CountMethod, Guarantee, VertexAnswer};
use evenhue_run::{CountRow, Counts};
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::failure::Result;
use crate::options::Form;
use crate::{escape, output};

pub fn print(counts: &Counts, form: Form) -> Result<()> {
    match (form, &counts.rows[..]) {
        (Form::Json, _) => output::json(&json(counts)),
        (_, [row]) if row.per_vertex.is_some() || row.per_edge.is_some() => {
            output::notice(text(counts, row));
            output::print(|out| part_table(counts, row, form, out))
        }
        (Form::Text, [row]) if !counts.is_range => {
            output::print(|out| writeln!(out, "{}", text(counts, row)))
        }
        _ => RangeTable::new(form).print(counts),
    }
}

/// The lists are written entry by entry, since they are as long as the graph.
#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    total: Value,
    #[serde(skip_serializing_if = "Option::is_none")]
    per_vertex: Option<Entries<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    per_edge: Option<Entries<'a>>,
}

#[derive(Clone, Copy)]
struct Entries<'a>(&'a Counts, &'a CountRow);

impl Serialize for Entries<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_seq(parts(self.0, self.1).map(|(names, answer)| {
            let [estimate, low, high] = numbers(answer);
            let mut entry = json!({ "estimate": estimate, "low": low, "high": high });
            for (&field, name) in name_fields(self.1).iter().zip(names) {
                entry[field] = name.into();
            }
            entry
        }))
    }
}

fn json(counts: &Counts) -> Json<'_> {
    let mut rows = counts.rows.iter().map(|row| row_json(counts, row));
    let mut total = if counts.is_range {
        json!({ "counts": rows.collect::<Value>() })
    } else {
        rows.next().unwrap_or_default()
    };
    total["vertices"] = counts.vertices.to_string().into();
    total["edges"] = counts.edges.to_string().into();
    let entries = counts.rows.first().map(|row| Entries(counts, row));
    Json {
        total,
        per_vertex: entries.filter(|entries| entries.1.per_vertex.is_some()),
        per_edge: entries.filter(|entries| entries.1.per_edge.is_some()),
    }
}

fn row_json(counts: &Counts, row: &CountRow) -> Value {
    let mut object = output::object(row);
    object["k"] = row.k.into();
    if !row.gaps.is_empty() {
        object["gaps"] = json!(row.gaps);
    }
    if counts.is_weighted {
        object["weight"] = json!(weight(row));
    }
    object
}

fn text(counts: &Counts, row: &CountRow) -> String {
    let (answer, k) = (&row.answer, row.k);
    let Counts {
        noun, condition, ..
    } = counts;
    let vertices = if k == 1 { "vertex" } else { "vertices" };
    let about = if answer.low == answer.high {
        ""
    } else {
        "about "
    };
    let span = |(low, high)| format!("{low} to {high}");
    let unless_zero = |number: u64| (number > 0).then(|| number.to_string());
    let interval = (answer.low, answer.high);
    let details = [
        ("weight", weight(row)),
        (
            "interval",
            (answer.guarantee != Guarantee::Exact).then(|| span(interval)),
        ),
        (
            "certain",
            answer
                .certain
                .filter(|&certain| certain != interval)
                .map(span),
        ),
        ("method", method(answer)),
        ("colorings", unless_zero(answer.colorings)),
        ("samples", unless_zero(answer.samples)),
        ("guarantee", Some(guarantee(answer))),
    ];
    let details: String = (details.into_iter())
        .filter_map(|(name, value)| Some(format!("\n{name:11}{}", value?)))
        .collect();
    format!(
        "{noun} of {k} {vertices}{condition}: {about}{}{details}",
        answer.estimate
    )
}

/// The method, unless the answer is exact or its colorings tell.
fn method(answer: &Answer) -> Option<String> {
    let is_told = answer.guarantee == Guarantee::Exact || answer.method == CountMethod::ColorCoding;
    (!is_told).then(|| answer.method.as_str().replace('-', " "))
}

/// A table with a row for each size. Rows are printed as they come, so columns have fixed widths.
pub struct RangeTable {
    form: Form,
    has_heading: bool,
}

impl RangeTable {
    pub fn new(form: Form) -> Self {
        let has_heading = false;
        Self { form, has_heading }
    }

    /// Prints more rows, unless the form is JSON, which is one object.
    pub fn print(&mut self, counts: &Counts) -> Result<()> {
        let is_first = !std::mem::replace(&mut self.has_heading, true);
        match self.form {
            Form::Text => output::print(|out| aligned_rows(counts, is_first, out)),
            Form::Tsv => output::print(|out| tsv_rows(counts, is_first, out)),
            Form::Json => Ok(()),
        }
    }
}

fn gap_count(counts: &Counts) -> usize {
    counts.rows.first().map_or(0, |row| row.gaps.len())
}

fn aligned_rows(counts: &Counts, with_heading: bool, out: &mut dyn Write) -> io::Result<()> {
    let heading = [
        "k",
        &counts.noun,
        "low",
        "high",
        "colorings",
        "weight",
        "guarantee",
    ];
    let widths = [2, counts.noun.len().max(13), 13, 13, 9, 10];
    let rows = counts.rows.iter().map(|row| {
        [
            row.k.to_string(),
            row.answer.estimate.to_string(),
            row.answer.low.to_string(),
            row.answer.high.to_string(),
            row.answer.colorings.to_string(),
            weight(row).unwrap_or_else(|| "-".into()),
            match method(&row.answer) {
                Some(method) => format!("{}, by {method}", guarantee(&row.answer)),
                None => guarantee(&row.answer),
            },
        ]
    });
    let numbers = if counts.is_weighted { 6 } else { 5 };
    let heading = with_heading.then(|| (heading.map(String::from), "gaps".into()));
    let gaps = counts.rows.iter().map(|row| output::with_commas(&row.gaps));
    for (line, gaps) in heading.into_iter().chain(rows.zip(gaps)) {
        if let count @ 1.. = gap_count(counts) {
            write!(out, "{gaps:>0$}  ", (2 * count).max(4))?;
        }
        for (cell, width) in line[..numbers].iter().zip(widths) {
            write!(out, "{cell:>width$}  ")?;
        }
        writeln!(out, "{}", line[6])?;
    }
    Ok(())
}

/// The columns are fields of the JSON, and a `null` is an empty cell. A new one goes last.
fn tsv_rows(counts: &Counts, with_heading: bool, out: &mut dyn Write) -> io::Result<()> {
    let columns = "k estimate low high guarantee confidence asymptotic method colorings samples";
    let columns = columns
        .split(' ')
        .chain(counts.is_weighted.then_some("weight"))
        .chain((gap_count(counts) > 0).then_some("gaps"));
    if with_heading {
        output::tsv_row(out, columns.clone())?;
    }
    counts.rows.iter().try_for_each(|row| {
        let object = row_json(counts, row);
        let cells = columns.clone().map(|column| match &object[column] {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            Value::Array(_) => output::with_commas(&row.gaps),
            value => value.to_string(),
        });
        output::tsv_row(out, cells)
    })
}

/// The count of each vertex or each edge. As text, this table is CSV.
fn part_table(counts: &Counts, row: &CountRow, form: Form, out: &mut dyn Write) -> io::Result<()> {
    let separator = if form == Form::Tsv { "\t" } else { "," };
    let heading = [name_fields(row), &["estimate", "low", "high"]].concat();
    writeln!(out, "{}", heading.join(separator))?;
    for (names, answer) in parts(counts, row) {
        for name in names {
            match form {
                Form::Tsv => write!(out, "{}\t", escape::tsv(name))?,
                _ => write!(out, "{},", escape::csv(name))?,
            }
        }
        writeln!(
            out,
            "{}",
            numbers(answer)
                .map(Option::unwrap_or_default)
                .join(separator)
        )?;
    }
    Ok(())
}

/// Each vertex or each edge, by its names, with its count.
fn parts<'a>(
    counts: &'a Counts,
    row: &'a CountRow,
) -> impl Iterator<Item = (Vec<&'a str>, &'a VertexAnswer)> {
    let name = |vertex: u32| &*counts.names[vertex as usize];
    let vertices = (0..).zip(row.per_vertex.iter().flatten());
    let edges = row.per_edge.iter().flatten();
    vertices
        .map(move |(vertex, answer)| (vec![name(vertex)], answer))
        .chain(edges.map(move |edge| (vec![name(edge.from), name(edge.to)], &edge.answer)))
}

fn name_fields(row: &CountRow) -> &'static [&'static str] {
    match row.per_edge {
        Some(_) => &["from", "to"],
        None => &["vertex"],
    }
}

fn weight(row: &CountRow) -> Option<String> {
    row.weight.map(|weight| weight.to_string())
}

/// The estimate and its bounds, which a sampled count may lack.
fn numbers(answer: &VertexAnswer) -> [Option<String>; 3] {
    let (low, high) = answer.interval.unzip();
    [Some(answer.estimate), low, high].map(|count| count.map(|count| count.to_string()))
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
