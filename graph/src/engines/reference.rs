//! The dynamic program of Theorem 8 (Alon and Gutner, 2007), as plainly as it can be written.
//!
//! It is the oracle for the tuned versions, and a model for one's own. Use
//! [`CountJob`](crate::CountJob) for real work.

use crate::model::graph::check_length;
use crate::model::workspace::{Workspace, words};
use crate::{Error, Graph, Pattern};

/// The 64-bit words of workspace that [`colorful_paths`] needs.
pub fn workspace_words(vertices: usize, colors: usize) -> usize {
    words::<u128>(vertices.saturating_mul(1 << colors.min(Pattern::MAX_VERTICES)))
}

/// Counts the sequences of `k` vertices that follow the arcs and have `k` different colors. An
/// undirected path of two or more vertices is two such sequences.
///
/// Takes O(2^`colors` · (vertices + edges)) time.
pub fn colorful_paths(
    graph: Graph<'_>,
    k: usize,
    coloring: &[u8],
    colors: usize,
    workspace: &mut [u64],
) -> Result<u128, Error> {
    let n = graph.vertex_count();
    Pattern::path(k, graph.direction())?.check_colors(colors)?;
    check_length("colors in the coloring", n, coloring.len())?;
    if let Some(&color) = coloring.iter().find(|&&c| usize::from(c) >= colors) {
        return Err(Error::ColorOutOfRange { color, colors });
    }

    // paths[set · n + v] counts the paths from v that use each color of the set once.
    let paths = Workspace::new(workspace).take_filled(n.saturating_mul(1 << colors), 0u128)?;
    let mut total = 0u128;
    for set in (1..1usize << colors).filter(|set| set.count_ones() as usize <= k) {
        for (v, &color) in coloring.iter().enumerate() {
            if set >> color & 1 == 0 {
                continue;
            }
            let rest = set ^ 1 << color;
            let mut count = u128::from(rest == 0);
            for &w in graph.neighbors(v as u32) {
                let onward = paths[rest * n + w as usize];
                count = count.checked_add(onward).ok_or(Error::Overflow)?;
            }
            paths[set * n + v] = count;
            if set.count_ones() as usize == k {
                total = total.checked_add(count).ok_or(Error::Overflow)?;
            }
        }
    }
    Ok(total)
}
