//! Vertex labels: a table with a vertex and its label on each row, and perhaps more attributes.

use crate::attribute_table::{AttributeTable, LABEL};
use crate::error::{Error, Parsed, quoted};
use crate::names::Names;
use crate::notes::Notes;
use crate::room;
use crate::syntax::rows::{Row, Rows};

/// A label for each of `vertices`. It is empty for those that the table leaves out. If `attributes`
/// keeps labels, a vertex may have several, of which this gives the first.
pub fn read(
    mut rows: Rows,
    vertices: &Names,
    attributes: &mut AttributeTable,
    notes: &mut Notes,
) -> Parsed<Names> {
    room::ensure(vertices.len() * 192)?;
    let index = vertices.index();
    let mut labels = vec![String::new(); vertices.len()];
    let mut row = Row::default();
    let mut strangers = Vec::new();
    let (mut kept, mut has_rows) = (None, false);
    let takes_several = attributes.is_wanted();
    while rows.read(&mut row)? {
        let vertex = index.get(row.cell(0));
        if kept.is_none() && attributes.is_wanted() {
            kept = Some(kept_columns(&row, vertex.is_none(), attributes)?);
            if vertex.is_none() && kept.iter().flatten().any(|(_, name)| name != LABEL) {
                continue;
            }
        }
        let Some(vertex) = vertex else {
            room::take(8)?;
            strangers.push(row.line);
            continue;
        };
        for (column, name) in kept.iter().flatten() {
            attributes.offer(vertex as usize, name, row.cell(*column))?;
            has_rows |= !row.cell(*column).is_empty();
        }
        let (known, label) = (&mut labels[vertex as usize], row.cell(1));
        if !known.is_empty() && takes_several {
            continue;
        } else if !known.is_empty() && known != label {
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
    if unlabeled == labels.len() && !labels.is_empty() && !has_rows {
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
            "vertices with no label, which match no label: {unlabeled}"
        ));
    }
    Ok(labels.iter().collect())
}

/// Each column to keep, with its name. The second is `label` too, whatever its heading.
fn kept_columns(
    first: &Row,
    is_header: bool,
    attributes: &mut AttributeTable,
) -> Parsed<Vec<(usize, String)>> {
    let name = |column: usize| match first.cell(column) {
        heading if is_header && !heading.is_empty() => heading.to_owned(),
        _ => (column + 1).to_string(),
    };
    let mut columns = Vec::from_iter((0..first.width()).map(|column| (column, name(column))));
    for (_, name) in columns
        .iter_mut()
        .filter(|it| it.1.eq_ignore_ascii_case(LABEL))
    {
        *name = LABEL.into();
    }
    columns.push((1, LABEL.into()));
    (columns.iter()).try_for_each(|(_, name)| attributes.offer(0, name, ""))?;
    columns.retain(|(_, name)| attributes.wants(name));
    Ok(columns)
}
