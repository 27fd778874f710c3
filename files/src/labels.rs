//! Vertex labels: a table with a vertex and its label on each row.

use crate::error::{Error, Parsed, quoted};
use crate::names::Names;
use crate::notes::Notes;
use crate::room;
use crate::syntax::rows::{Row, Rows};

/// A label for each of `vertices`. It is empty for those that the table leaves out.
pub fn read(mut rows: Rows, vertices: &Names, notes: &mut Notes) -> Parsed<Names> {
    room::ensure(vertices.len() * 192)?;
    let index = vertices.index();
    let mut labels = vec![String::new(); vertices.len()];
    let mut row = Row::default();
    let mut strangers = Vec::new();
    while rows.read(&mut row)? {
        let Some(vertex) = index.get(row.cell(0)) else {
            room::take(8)?;
            strangers.push(row.line);
            continue;
        };
        let (known, label) = (&mut labels[vertex as usize], row.cell(1));
        if !known.is_empty() && known != label {
            let cause = format!(
                "{} has the labels {} and {}; give it one",
                quoted(row.cell(0)),
                quoted(known),
                quoted(label)
            );
            return Err(Error::at(row.line, cause));
        }
        room::take(2 * label.len())?;
        label.clone_into(known);
    }
    let unlabeled = labels.iter().filter(|label| label.is_empty()).count();
    if unlabeled == labels.len() && !labels.is_empty() {
        return Err(Error::new(
            "no row has a vertex of the graph in its first column and a label in its second",
        ));
    }
    if let Some(first) = strangers.first() {
        notes.push(format!(
            "rows of labels that name no vertex: {}, the first on line {first}",
            strangers.len()
        ));
    }
    if unlabeled > 0 {
        notes.push(format!(
            "vertices with no label, which match nothing: {unlabeled}"
        ));
    }
    Ok(labels.iter().collect())
}
