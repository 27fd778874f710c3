//! The answer to a count, as `count` and `merge` print it.

use std::io::{self, Write};

use evenhue_graph::{Answer, VertexAnswer};
use evenhue_run::{CountRow, Counts};
use serde_json::{Value, json};

use crate::failure::Result;
use crate::options::Form;
use crate::{escape, output};

pub fn print(counts: &Counts, form: Form) -> Result<()> {
    match (form, &counts.rows[..]) {
        (Form::Json, _) => output::json(&json(counts)),
        (_, [row]) if row.per_vertex.is_some() => {
            output::notice(text(counts, row));
            output::print(|out| vertex_table(counts, row, form, out))
        }
        (Form::Text, [row]) if !counts.is_range => {
            output::print(|out| writeln!(out, "{}", text(counts, row)))
        }
        (Form::Text, _) => output::print(|out| aligned_table(counts, out)),
        (Form::Tsv, _) => output::print(|out| tsv_table(counts, out)),
    }
}

fn json(counts: &Counts) -> Value {
    let mut rows = counts.rows.iter().map(|row| row_json(counts, row));
    let mut object = if counts.is_range {
        json!({ "counts": rows.collect::<Value>() })
    } else {
        rows.next().unwrap_or_default()
    };
    object["vertices"] = counts.vertices.to_string().into();
    object["edges"] = counts.edges.to_string().into();
    object
}

fn row_json(counts: &Counts, row: &CountRow) -> Value {
    let answer = &row.answer;
    let mut object = json!({
        "k": row.k,
        "estimate": answer.estimate.to_string(),
        "low": answer.low.to_string(),
        "high": answer.high.to_string(),
        "guarantee": answer.guarantee.as_str(),
        "colorings": answer.colorings.to_string(),
        "confidence": answer.confidence,
        "asymptotic": answer.asymptotic,
        "descriptor": row.descriptor,
    });
    if counts.is_weighted {
        object["weight"] = json!(weight(row));
    }
    if let Some(answers) = &row.per_vertex {
        let entries = counts.names.iter().zip(answers).map(|(name, answer)| {
            let [estimate, low, high] = numbers(answer);
            json!({ "vertex": name, "estimate": estimate, "low": low, "high": high })
        });
        object["per_vertex"] = entries.collect();
    }
    object
}

fn text(counts: &Counts, row: &CountRow) -> String {
    let Answer {
        estimate,
        low,
        high,
        colorings,
        ..
    } = row.answer;
    let vertices = if row.k == 1 { "vertex" } else { "vertices" };
    let about = if low == high { "" } else { "about " };
    let mut lines = vec![format!(
        "{} of {} {vertices}: {about}{estimate}",
        counts.noun, row.k
    )];
    lines.extend(weight(row).map(|weight| format!("weight     {weight}")));
    if colorings > 0 {
        lines.push(format!("interval   {low} to {high}"));
        lines.push(format!("colorings  {colorings}"));
    }
    lines.push(format!("guarantee  {}", guarantee(&row.answer)));
    lines.join("\n")
}

fn aligned_table(counts: &Counts, out: &mut dyn Write) -> io::Result<()> {
    let heading = [
        "k",
        &counts.noun,
        "low",
        "high",
        "colorings",
        "weight",
        "guarantee",
    ];
    let mut lines = vec![heading.map(String::from)];
    lines.extend(counts.rows.iter().map(|row| {
        [
            row.k.to_string(),
            row.answer.estimate.to_string(),
            row.answer.low.to_string(),
            row.answer.high.to_string(),
            row.answer.colorings.to_string(),
            weight(row).unwrap_or_else(|| "-".into()),
            guarantee(&row.answer),
        ]
    }));
    let numbers = if counts.is_weighted { 6 } else { 5 };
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

/// The columns are fields of the JSON, and a `null` is an empty cell.
fn tsv_table(counts: &Counts, out: &mut dyn Write) -> io::Result<()> {
    let columns = [
        "k",
        "estimate",
        "low",
        "high",
        "guarantee",
        "confidence",
        "asymptotic",
        "colorings",
    ];
    let columns = columns
        .into_iter()
        .chain(counts.is_weighted.then_some("weight"));
    output::tsv_row(out, columns.clone())?;
    counts.rows.iter().try_for_each(|row| {
        let object = row_json(counts, row);
        let cells = columns.clone().map(|column| match &object[column] {
            Value::Null => String::new(),
            Value::String(text) => text.clone(),
            value => value.to_string(),
        });
        output::tsv_row(out, cells)
    })
}

/// As text, this table is CSV.
fn vertex_table(
    counts: &Counts,
    row: &CountRow,
    form: Form,
    out: &mut dyn Write,
) -> io::Result<()> {
    let separator = if form == Form::Tsv { "\t" } else { "," };
    writeln!(
        out,
        "{}",
        ["vertex", "estimate", "low", "high"].join(separator)
    )?;
    for (name, answer) in counts.names.iter().zip(row.per_vertex.iter().flatten()) {
        let name = match form {
            Form::Tsv => escape::tsv(name),
            _ => escape::csv(name).into(),
        };
        let numbers = numbers(answer).map(Option::unwrap_or_default);
        writeln!(out, "{name}{separator}{}", numbers.join(separator))?;
    }
    Ok(())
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
