//! The spanning forest of a pattern whose homomorphisms are drawn.

use crate::Pattern;
use crate::model::pattern::bits;

const MAX: usize = Pattern::MAX_VERTICES;

/// For each vertex of the pattern, the set of its neighbors in the forest.
pub(crate) type Forest = [u16; MAX];

/// Of all trees with as many vertices, a path has the fewest homomorphisms into any graph, and a
/// star the most. So this takes the depth-first forest that is most like a path. It holds the
/// edge `through`, if one is given.
pub(super) fn spanning_forest(pattern: &Pattern, through: Option<(usize, usize)>) -> Forest {
    if let Some((first, second)) = through {
        return depth_first(pattern, first, Some(second));
    }
    let branching = |forest: &Forest| {
        forest
            .iter()
            .map(|set| set.count_ones().pow(2))
            .sum::<u32>()
    };
    let forests = (0..pattern.vertex_count()).map(|first| depth_first(pattern, first, None));
    forests.min_by_key(branching).unwrap_or_default()
}

/// The forest that takes the edges by ascending `key`, as Kruskal does.
pub(super) fn least_forest(pattern: &Pattern, key: impl Fn(usize, usize) -> u64) -> Forest {
    let mut keys = [[0; MAX]; MAX];
    let edges = || pattern.edges().map(|(p, q)| (p as usize, q as usize));
    edges().for_each(|(p, q)| keys[p][q] = key(p, q));
    let (mut forest, mut trees): (Forest, Forest) = ([0; MAX], core::array::from_fn(|p| 1 << p));
    while let Some((p, q)) =
        (edges().filter(|&(p, q)| trees[p] != trees[q])).min_by_key(|&(p, q)| keys[p][q])
    {
        let joined = trees[p] | trees[q];
        bits(joined).for_each(|member| trees[member] = joined);
        forest[p] |= 1 << q;
        forest[q] |= 1 << p;
    }
    forest
}

/// The vertex of a `component` that is nearest to all the others. Branches that leave it are the
/// most often alike, and those share their tables.
pub(super) fn center(forest: &Forest, component: u16) -> usize {
    let grow = |&set: &u16| Some(bits(set).fold(set, |set, p| set | forest[p]));
    let radius =
        |&p: &usize| core::iter::successors(Some(1 << p), grow).position(|set| set == component);
    bits(component).min_by_key(radius).unwrap_or(0)
}

fn depth_first(pattern: &Pattern, first: usize, second: Option<usize>) -> Forest {
    let (mut forest, mut seen) = ([0; MAX], 0);
    visit(pattern, first, second, &mut seen, &mut forest);
    for root in 0..pattern.vertex_count() {
        if seen >> root & 1 == 0 {
            visit(pattern, root, None, &mut seen, &mut forest);
        }
    }
    forest
}

/// Goes on to the neighbor with the fewest ways left, which tends to leave none stranded.
fn visit(
    pattern: &Pattern,
    p: usize,
    mut next: Option<usize>,
    seen: &mut u16,
    forest: &mut Forest,
) {
    *seen |= 1 << p;
    loop {
        let unseen = |q: usize| pattern.neighbors(q) & !*seen;
        let most_confined = bits(unseen(p)).min_by_key(|&q| unseen(q).count_ones());
        let Some(q) = next.take().or(most_confined) else {
            return;
        };
        forest[p] |= 1 << q;
        forest[q] |= 1 << p;
        visit(pattern, q, None, seen, forest);
    }
}
