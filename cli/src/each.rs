//! `--each`: a table of counts, with rows for each graph of a file.

use evenhue_files::{Collection, Weighing};
use evenhue_graph::running::edges_of;
use evenhue_run::{Features, Runner};
use serde_json::{Value, json};

use crate::failure::Result;
use crate::options::Form;
use crate::source::Source;
use crate::{escape, output};

#[derive(clap::Args)]
pub struct EachOption {
    /// Count exactly in each graph of a graph6, t/v/e or TU file, and print a row for each
    #[arg(long)]
    pub each: bool,
}

/// Reads the graphs, and says what was read.
pub fn load(source: &Source, runner: &Runner) -> Result<Collection> {
    let options = source.options(Weighing::Unused, runner.memory());
    let graphs = Collection::read(&source.path, &options)?;
    output::notice(graphs.report(&source.name()));
    Ok(graphs)
}

/// Counts, and what their rows and columns stand for.
pub struct Table<'a> {
    pub graphs: &'a Collection,
    pub features: Features,
    /// Each column's heading, and its description in JSON. Orbits have none, and go by numbers.
    pub columns: Vec<(String, Value)>,
    pub per_vertex: bool,
    pub per_edge: bool,
}

impl Table<'_> {
    /// The headings of the cells that tell the rows of one graph apart.
    fn keys(&self) -> &'static [&'static str] {
        match (self.per_vertex, self.per_edge) {
            (true, _) => &["vertex"],
            (_, true) => &["from", "to"],
            _ => &[],
        }
    }

    /// Each row: its graph's number from 1, the names of its vertex or edge, and its counts.
    fn rows(&self) -> impl Iterator<Item = (usize, Vec<&str>, &[u128])> {
        let graphs = self.graphs.graphs().iter().zip(self.graphs.names());
        (1..).zip(graphs.zip(&self.features.counts)).flat_map(
            |(number, ((graph, names), counts))| {
                let keys: Vec<Vec<&str>> = match (self.per_vertex, self.per_edge) {
                    (true, _) => names.iter().map(|name| vec![name]).collect(),
                    (_, true) => (edges_of(graph.graph())
                        .map(|(u, v)| vec![names.get(u), names.get(v)]))
                    .collect(),
                    _ => vec![Vec::new()],
                };
                let rows = keys.into_iter().zip(counts.chunks(self.features.width));
                rows.map(move |(keys, counts)| (number, keys, counts))
            },
        )
    }

    pub fn print(&self, form: Form) -> Result<()> {
        output::print(|out| {
            if form == Form::Json {
                // The rows are written one by one, since there can be millions.
                let patterns = Value::from_iter(self.columns.iter().map(|column| column.1.clone()));
                write!(
                    out,
                    r#"{{"guarantee":"exact","patterns":{patterns},"graphs":["#
                )?;
                for (index, (number, keys, counts)) in self.rows().enumerate() {
                    let counts = Vec::from_iter(counts.iter().map(u128::to_string));
                    let mut row = json!({ "graph": number, "counts": counts });
                    (self.keys().iter().zip(keys)).for_each(|(&key, name)| row[key] = name.into());
                    write!(out, "{}{row}", if index == 0 { "" } else { "," })?;
                }
                return writeln!(out, "]}}");
            }
            let heading = |column: usize| {
                self.columns
                    .get(column)
                    .map_or(column.to_string(), |it| it.0.clone())
            };
            let keys = ["graph"]
                .iter()
                .chain(self.keys())
                .map(|&key| key.to_owned());
            output::tsv_row(out, keys.chain((0..self.features.width).map(heading)))?;
            self.rows().try_for_each(|(number, keys, counts)| {
                let keys = keys.iter().map(|name| format!("{}\t", escape::tsv(name)));
                let start = format!("{number}\t{}", String::from_iter(keys));
                crate::census::orbits::write_row(out, start.into_bytes(), b'\t', counts)
            })
        })
    }
}
