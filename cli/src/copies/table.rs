//! Writes copies one by one, so that a list of any length takes no memory.

use std::io::{self, Write};

use evenhue_files::{LoadedGraph, Names, Weighing};
use evenhue_graph::Match;
use evenhue_run::{ListForm, Subject};
use serde_json::{Value, json};

use crate::options::Form;
use crate::{escape, output};

/// Text has no column for weights, so they need not be read.
pub fn weighing(form: Form) -> Weighing {
    match form {
        Form::Text => Weighing::Unused,
        Form::Tsv | Form::Json => Weighing::IfAny,
    }
}

/// Nothing is written before the first copy or the end, so refused work leaves no output.
pub struct CopyTable<'a> {
    file: &'a LoadedGraph,
    k: usize,
    form: Form,
    /// Each vertex's name, as this form writes it.
    cells: Names,
    /// What JSON has before the copies.
    fields: String,
}

impl<'a> CopyTable<'a> {
    pub fn new(subject: &'a Subject, form: Form) -> Self {
        let names = subject.graph().names().iter();
        Self {
            file: subject.graph(),
            k: subject.patterns()[0].vertex_count(),
            form,
            fields: String::new(),
            cells: match form {
                Form::Text => names.map(escape::between_tabs).collect(),
                Form::Tsv => names.map(escape::tsv).collect(),
                Form::Json => names.map(|name| json!(name)).collect(),
            },
        }
    }

    /// Puts the fields of a JSON object before the copies.
    pub fn after_fields(mut self, object: &Value) -> Self {
        let fields = object.as_object().into_iter().flatten();
        self.fields = fields
            .map(|(name, value)| format!("{}:{value},", json!(name)))
            .collect();
        self
    }

    /// Writes a whole table.
    pub fn write(&self, copies: &[Match], out: &mut dyn Write) -> io::Result<()> {
        (0..)
            .zip(copies)
            .try_for_each(|(earlier, copy)| self.row(earlier, copy, out))?;
        self.end(copies.len() as u64, out)
    }

    fn begin(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.form {
            Form::Text => Ok(()),
            Form::Json => write!(out, "{{{}\"matches\":[", self.fields),
            Form::Tsv => {
                let places = (1..=self.k).map(|place| format!("vertex_{place}"));
                let weight = self.file.graph().weights().map(|_| "weight".into());
                output::tsv_row(out, places.chain(weight))
            }
        }
    }
}

impl ListForm for CopyTable<'_> {
    fn name(&self) -> &str {
        match self.form {
            Form::Text => "text",
            Form::Tsv => "tsv",
            Form::Json => "json",
        }
    }

    fn row(&self, earlier: u64, copy: &Match, out: &mut dyn Write) -> io::Result<()> {
        let is_json = self.form == Form::Json;
        if earlier == 0 {
            self.begin(out)?;
        } else if is_json {
            out.write_all(b",")?;
        }
        let (mut before, between) = if is_json {
            ("{\"vertices\":[", ",")
        } else {
            ("", "\t")
        };
        for &vertex in copy.vertices() {
            out.write_all(before.as_bytes())?;
            out.write_all(self.cells.get(vertex).as_bytes())?;
            before = between;
        }
        match (
            self.form,
            copy.weight().map(|weight| self.file.weight(weight)),
        ) {
            (Form::Json, Some(weight)) => write!(out, "],\"weight\":\"{weight}\"}}"),
            (Form::Json, None) => out.write_all(b"],\"weight\":null}"),
            (Form::Tsv, Some(weight)) => writeln!(out, "\t{weight}"),
            _ => out.write_all(b"\n"),
        }
    }

    fn end(&self, copies: u64, out: &mut dyn Write) -> io::Result<()> {
        if copies == 0 {
            self.begin(out)?;
        }
        match self.form {
            Form::Json => out.write_all(b"]}\n"),
            Form::Text | Form::Tsv => Ok(()),
        }
    }
}
