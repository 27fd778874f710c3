//! Results go to standard output, and notices to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use evenhue_run::tables::Report;
use serde_json::{Value, json};

use crate::failure::{Failure, Result};
use crate::progress;

static IS_MUTED: AtomicBool = AtomicBool::new(false);

/// Runs `write` on buffered standard output, and flushes it.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    if io::stdout().is_terminal() {
        progress::end();
    }
    let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
    write(&mut out)
        .and_then(|()| out.flush())
        .map_err(|error| match error.kind() {
            ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::failed(format!("cannot write the output: {error}")),
        })
}

/// Prints `value` as one line of JSON.
pub fn json(value: &impl serde::Serialize) -> Result<()> {
    print(|out| {
        serde_json::to_writer(&mut *out, value)?;
        writeln!(out)
    })
}

/// The fields of a report as a JSON object.
pub fn object(report: &impl Report) -> Value {
    let fields = report.fields().into_iter();
    fields.map(|(name, field)| (name, json!(field))).collect()
}

/// Writes a row of a table, with tabs between the cells. Names go through `escape::tsv` first.
pub fn tsv_row(
    out: &mut dyn Write,
    cells: impl IntoIterator<Item = impl Display>,
) -> io::Result<()> {
    for (column, cell) in cells.into_iter().enumerate() {
        write!(out, "{}{cell}", if column == 0 { "" } else { "\t" })?;
    }
    writeln!(out)
}

/// Writes a line to standard error. A notice that cannot be written is no reason to stop.
pub fn notice(message: impl Display) {
    if !IS_MUTED.load(Ordering::Relaxed) {
        progress::beneath_bar(|| _ = writeln!(io::stderr(), "{message}"));
    }
}

/// Of the ranks of a cluster, only one speaks.
pub fn mute_notices() {
    IS_MUTED.store(true, Ordering::Relaxed);
    progress::end();
}

/// Numbers with commas between them.
pub fn with_commas(numbers: &[usize]) -> String {
    Vec::from_iter(numbers.iter().map(usize::to_string)).join(",")
}
