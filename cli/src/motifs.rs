//! `evenhue motifs`.

use std::io::{self, Write};

use evenhue_graph::{Direction, Motif, PatternIds};
use evenhue_run::tables::{Field, Labeled, Report};
use evenhue_run::{MotifsReport, MotifsRequest};
use serde_json::json;

use crate::census::table::{edges, labels};
use crate::failure::Result;
use crate::labels::LabelsOption;
use crate::options::{Common, Form, FormatOption};
use crate::progress::Terminal;
use crate::request::Asked;
use crate::runner::{self, LongRun};
use crate::source::Source;
use crate::{escape, output};

const EXAMPLES: &str = "Examples:
  evenhue motifs data/karate.edges -k 4
  evenhue motifs network.csv --directed -k 3 --labels kinds.tsv --format tsv > motifs.tsv
  evenhue motifs big.txt.gz -k 5 --nulls 10000 --shard 0/10 > part-0.json";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    #[command(flatten)]
    request: Asked<MotifsRequest>,

    #[command(flatten)]
    labels: LabelsOption,

    #[command(flatten)]
    long_run: LongRun,

    #[command(flatten)]
    source: Source,

    #[command(flatten)]
    format: FormatOption,
}

pub fn run(arguments: &Arguments, common: &Common) -> Result<()> {
    let (source, mut request) = (&arguments.source, arguments.request.0.clone());
    request.shuffle.labeled |= arguments.labels.is_given();
    (arguments.long_run).start(source, common, Terminal::default(), |runner| {
        request.check()?;
        let form = arguments.format.form(common)?;
        let file = arguments.labels.load(source, runner)?;
        runner::print(runner.motifs(&file, &request)?, |report| {
            print(&report, form)
        })
    })
}

/// Prints the answer, for `motifs` and for `merge`.
pub fn print(report: &MotifsReport, form: Form) -> Result<()> {
    (report.notes.iter()).for_each(|note| output::notice(format_args!("note: {note}")));
    match form {
        Form::Text => output::print(|out| text(report, out)),
        Form::Tsv => output::print(|out| tsv(report, out)),
        Form::Json => {
            let rows = report.motifs.patterns.iter();
            let rows = rows.map(|row| output::object(&Labeled(row, &row.pattern, &report.labels)));
            let mut object = output::object(report);
            object["k"] = json!(report.k);
            object["directed"] = json!(report.direction == Direction::Directed);
            object["vertices"] = json!(report.vertices.to_string());
            object["edges"] = json!(report.edges.to_string());
            object["patterns"] = rows.collect();
            output::json(&object)
        }
    }
}

fn mfinder(row: &Motif) -> Option<String> {
    PatternIds::of(&row.pattern)
        .mfinder
        .map(|id| id.to_string())
}

/// A row for each pattern that some graph has. Of its two p-values, the row shows the lesser.
fn text(report: &MotifsReport, out: &mut dyn Write) -> io::Result<()> {
    let motifs = &report.motifs;
    writeln!(
        out,
        "induced copies of the connected patterns of {} vertices ({}), beside {} null graphs that keep {}",
        report.k,
        motifs.guarantee,
        motifs.nulls,
        report.kept.join(", ")
    )?;
    let heading = [
        "name",
        "id",
        "copies",
        "mean",
        "deviation",
        "z",
        "side",
        "p",
        "adjusted",
        "edges",
    ];
    let mut lines = vec![heading.map(String::from)];
    let or_dash = |text: Option<String>| text.unwrap_or_else(|| "-".into());
    let places = motifs.nulls.ilog10() as usize + 1;
    // Rounding up never states more than is known.
    let chance = |p: f64| {
        format!(
            "{:.places$}",
            (p * 10f64.powi(places as i32) - 1e-9).ceil() / 10f64.powi(places as i32)
        )
    };
    for row in (motifs.patterns.iter()).filter(|row| row.mean + row.count.to_f64() > 0.0) {
        let (side, p, adjusted) = match row.p_over <= row.p_under {
            true => ("over", row.p_over, row.p_over_adjusted),
            false => ("under", row.p_under, row.p_under_adjusted),
        };
        lines.push([
            or_dash(row.name.clone()),
            or_dash(mfinder(row)),
            row.count.to_string(),
            format!("{:.1}", row.mean),
            or_dash(row.deviation.map(|it| format!("{it:.1}"))),
            or_dash(row.z.map(|it| format!("{it:.2}"))),
            side.into(),
            chance(p),
            chance(adjusted),
            edges(&row.pattern) + &labels(&row.pattern, &report.labels),
        ]);
    }
    let width = |column: usize| {
        lines
            .iter()
            .map(|line| line[column].len())
            .max()
            .unwrap_or(0)
    };
    let widths = Vec::from_iter((0..heading.len()).map(width));
    for [name, numbers @ .., edges] in &lines {
        write!(out, "{name:0$}", widths[0])?;
        (numbers.iter().zip(&widths[1..]))
            .try_for_each(|(cell, width)| write!(out, "  {cell:>width$}"))?;
        writeln!(out, "  {edges}")?;
    }
    Ok(())
}

/// The fields of each row, with a column for each id and each label.
fn tsv(report: &MotifsReport, out: &mut dyn Write) -> io::Result<()> {
    for (index, row) in report.motifs.patterns.iter().enumerate() {
        let mut cells: Vec<(String, String)> = Vec::new();
        for (name, field) in Labeled(row, &row.pattern, &report.labels).fields() {
            match field {
                Field::Edges(_) => cells.push((name.into(), edges(&row.pattern))),
                Field::Named(ids) => {
                    cells.extend(ids.into_iter().map(|(name, id)| (name.into(), id)))
                }
                Field::Texts(labels) => cells.extend((0..).zip(labels).map(|(vertex, label)| {
                    (format!("label_{vertex}"), escape::tsv(&label).into())
                })),
                Field::Absent => cells.push((name.into(), String::new())),
                Field::Text(text) => cells.push((name.into(), text)),
                field => cells.push((name.into(), json!(field).to_string().replace('"', ""))),
            }
        }
        if index == 0 {
            output::tsv_row(out, cells.iter().map(|cell| &cell.0))?;
        }
        output::tsv_row(out, cells.iter().map(|cell| &cell.1))?;
    }
    Ok(())
}
