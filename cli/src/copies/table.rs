//! Writes copies one by one, so that a list of any length takes no memory.

use std::io::{self, Write};

use evenhue_files::{Names, Weighing};
use evenhue_graph::{Match, Pattern};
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
    subject: &'a Subject,
    /// The most vertices of a copy.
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
            subject,
            k: subject
                .patterns()
                .iter()
                .map(Pattern::vertex_count)
                .max()
                .unwrap_or(0),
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

    fn has_weights(&self) -> bool {
        self.subject.graph().graph().weights().is_some()
    }

    fn weight(&self, copy: &Match) -> Option<String> {
        let probability = self.subject.probability(copy).map(|[exact, _]| exact);
        probability.or_else(|| Some(self.subject.graph().weight(copy.weight()?).to_string()))
    }

    fn begin(&self, out: &mut dyn Write) -> io::Result<()> {
        match self.form {
            Form::Text => Ok(()),
            Form::Json => write!(out, "{{{}\"matches\":[", self.fields),
            Form::Tsv => {
                let places = (1..=self.k).map(|place| format!("vertex_{place}"));
                let weight = self.has_weights().then(|| "weight".into());
                let gaps = (!self.subject.gaps(0).is_empty()).then(|| "gaps".into());
                output::tsv_row(out, places.chain(weight).chain(gaps))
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
        if self.form == Form::Text {
            return out.write_all(b"\n");
        }
        let gaps = self.subject.gaps(copy.pattern_index());
        let gaps = (!gaps.is_empty()).then(|| output::with_commas(gaps));
        if is_json {
            match self.weight(copy) {
                Some(weight) => write!(out, "],\"weight\":\"{weight}\"")?,
                None => out.write_all(b"],\"weight\":null")?,
            }
            gaps.map_or(Ok(()), |gaps| write!(out, ",\"gaps\":[{gaps}]"))?;
            return out.write_all(b"}");
        }
        (copy.vertices().len()..self.k).try_for_each(|_| out.write_all(b"\t"))?;
        let weight = self
            .has_weights()
            .then(|| self.weight(copy).unwrap_or_default());
        (weight.iter().chain(&gaps)).try_for_each(|cell| write!(out, "\t{cell}"))?;
        out.write_all(b"\n")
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
