//! Exports of databases and programs whose columns are known.

use super::cells;
use super::headings::{is_called, plain};
use crate::syntax::rows::Row;

pub struct Export {
    pub name: &'static str,
    /// Both are the same column if one cell names the whole edge.
    pub ends: [usize; 2],
    /// Columns with readable names for the ids in `ends`.
    pub names: Option<[usize; 2]>,
    /// The columns of a vertex's id and name, where rows with no ends list the vertices.
    pub nodes: Option<[usize; 2]>,
    /// The column of weights, where no header names it.
    pub weight: Option<usize>,
    /// The column that marks rows which report that there is no edge.
    pub negative: Option<usize>,
}

pub fn recognize(header: Option<&Row>, body: &[Row]) -> Option<Export> {
    let column = |name: &str| {
        header?
            .cells
            .iter()
            .take(64)
            .position(|heading| plain(heading) == name)
    };
    let export = |name, ends| Export {
        name,
        ends,
        names: None,
        nodes: None,
        weight: None,
        negative: None,
    };
    // One symbol may belong to genes of several organisms, and an Entrez id may be missing.
    if let Some(ends) = column("biogrididinteractora").zip(column("biogrididinteractorb")) {
        let symbols = column("officialsymbolinteractora").zip(column("officialsymbolinteractorb"));
        return Some(Export {
            names: symbols.map(Into::into),
            ..export("BioGRID", ends.into())
        });
    }

    let own = |name| {
        header?
            .cells
            .iter()
            .position(|heading| is_called(heading, name))
    };
    if let (Some(id), Some(start), Some(end)) = (own("_id"), own("_start"), own("_end")) {
        return Some(Export {
            nodes: Some([id, own("name").unwrap_or(id)]),
            ..export("Neo4j", [start, end])
        });
    }
    if is_mitab(body) {
        return Some(Export {
            weight: Some(14),
            negative: Some(35),
            ..export("PSI-MITAB", [0, 1])
        });
    }
    let name = column("name").or(column("sharedname"))?;
    let has_ends = column("source").is_some() && column("target").is_some();
    let are_edges = !body.is_empty()
        && body
            .iter()
            .all(|row| cells::cytoscape_ends(row.cell(name)).is_some());
    (are_edges && !has_ends).then(|| export("Cytoscape", [name; 2]))
}

/// It has at least 15 columns, with or without a header, and terms of the PSI-MI vocabulary.
pub fn is_mitab(body: &[Row]) -> bool {
    body.last().is_some_and(|row| {
        row.cells.len() >= 15
            && [6, 11, 12]
                .iter()
                .any(|&column| row.cell(column).contains("MI:"))
    })
}
