//! Cells that hold more than one value.

use crate::decimal::is_number;
use crate::listing::Way;

/// The ends in Cytoscape's name for an edge, `A (interacts with) B`.
pub fn cytoscape_ends(cell: &str) -> Option<[&str; 2]> {
    let (from, rest) = cell.split_once(" (")?;
    let (_, to) = rest.split_once(") ")?;
    // With more parentheses, it is unclear which of them hold the interaction.
    (!rest.contains(" (")).then_some([from, to])
}

/// The MI score, or else the first number, in a PSI-MITAB cell such as
/// `author score:high|intact-miscore:0.56(a remark)`.
pub fn mitab_score(cell: &str) -> Option<&str> {
    let scores = || {
        let named = cell
            .split('|')
            .filter_map(|score| score.split('(').next()?.rsplit_once(':'));
        named
            .map(|(name, value)| (name, value.trim_matches(['"', ' '])))
            .filter(|(_, value)| is_number(value))
    };
    let score = scores().find(|(name, _)| name.ends_with("miscore"));
    score.or_else(|| scores().next()).map(|(_, value)| value)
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
