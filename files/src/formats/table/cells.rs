//! Cells that hold more than one value.

use crate::listing::Way;

/// The ends in Cytoscape's name for an edge, `A (interacts with) B`.
pub fn cytoscape_ends(cell: &str) -> Option<[&str; 2]> {
    let (from, rest) = cell.split_once(" (")?;
    let (_, to) = rest.split_once(") ")?;
    // With more parentheses, it is unclear which of them hold the interaction.
    (!rest.contains(" (")).then_some([from, to])
}

/// The first number in a PSI-MITAB cell such as `author score:high|intact-miscore:0.56`.
pub fn mitab_score(cell: &str) -> Option<&str> {
    let scores = || cell.split('|').filter_map(|score| score.rsplit_once(':'));
    let score = scores()
        .find(|(name, _)| name.ends_with("miscore"))
        .or_else(|| scores().next());
    score.map(|(_, value)| value)
}

/// Gephi's `Type` of an edge. It may be blank.
pub fn stated_way(cell: &str) -> Option<Way> {
    let ways = [
        ("directed", Way::One),
        ("undirected", Way::Both),
        ("mutual", Way::Both),
        ("", Way::Unstated),
    ];
    ways.into_iter()
        .find(|(word, _)| cell.eq_ignore_ascii_case(word))
        .map(|(_, way)| way)
}
