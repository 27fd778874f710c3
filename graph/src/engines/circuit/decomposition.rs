//! A tree decomposition of a pattern, as steps that each make one table from at most two.
//!
//! Eliminating a vertex joins its remaining neighbors to each other; the vertex and those
//! neighbors are a bag. The treewidth is the least, over all orders of elimination, of the most
//! neighbors at any one. A program over the sets of eliminated vertices tries every order.

use alloc::{vec, vec::Vec};

use crate::model::pattern::bits;
use crate::{Error, Pattern};

/// The greatest treewidth that can be counted.
pub(super) const WIDEST: usize = 3;

/// One node of the decomposition. Sets are sets of pattern vertices.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    /// The vertices whose images index the table.
    pub(super) scope: u16,
    /// The vertex that is summed out here, with its edges into the scope.
    pub(super) eliminated: Option<usize>,
    /// The earlier steps whose tables are joined.
    pub(super) inputs: [Option<usize>; 2],
    /// The vertices summed out here or below.
    pub(super) covered: u16,
}

impl Step {
    pub(super) fn bag(&self) -> u16 {
        self.scope | self.eliminated.map_or(0, |p| 1 << p)
    }
}

/// The steps, each after its inputs. The last has an empty scope, and eliminates `root` if given.
pub(super) fn decompose(pattern: &Pattern, root: Option<usize>) -> Result<Vec<Step>, Error> {
    let k = pattern.vertex_count();
    let neighbors: Vec<u16> = (0..k).map(|p| pattern.neighbors(p)).collect();
    let (treewidth, sequence) = (0..)
        .find_map(|width| Some((width, cheapest_sequence(&neighbors, width, root)?)))
        .unwrap_or_default();
    if treewidth > WIDEST {
        return Err(Error::Treewidth { treewidth });
    }

    let (mut steps, mut open, mut gone) = (Vec::<Step>::new(), Vec::<usize>::new(), 0u16);
    for (position, &p) in sequence.iter().enumerate() {
        // The last vertex also takes in the finished components.
        let is_input = |&step: &usize| steps[step].scope >> p & 1 == 1 || position + 1 == k;
        let mut inputs: Vec<usize>;
        (inputs, open) = open.into_iter().partition(is_input);
        let scope = surroundings(&neighbors, gone, p).1;
        merge_narrow_inputs(&mut steps, &mut inputs, scope | 1 << p);
        open.push(push_step(&mut steps, scope, Some(p), &inputs));
        gone |= 1 << p;
    }
    Ok(steps)
}

/// Leaves at most two inputs. Two that fit a smaller bag are merged there, on fewer rows.
fn merge_narrow_inputs(steps: &mut Vec<Step>, inputs: &mut Vec<usize>, bag: u16) {
    loop {
        let union = |&(a, b): &(usize, usize)| steps[a].scope | steps[b].scope;
        let pairs = (0..inputs.len()).flat_map(|i| (0..i).map(move |j| (i, j)));
        let pairs = pairs.map(|(i, j)| (inputs[i], inputs[j]));
        let narrowest = pairs.min_by_key(|pair| union(pair).count_ones());
        let Some((a, b)) = narrowest.filter(|pair| inputs.len() > 2 || union(pair) != bag) else {
            return;
        };
        let scope = union(&(a, b));
        inputs.retain(|&input| input != a && input != b);
        inputs.push(push_step(steps, scope, None, &[a, b]));
    }
}

fn push_step(
    steps: &mut Vec<Step>,
    scope: u16,
    eliminated: Option<usize>,
    inputs: &[usize],
) -> usize {
    let own = eliminated.map_or(0, |p| 1 << p);
    steps.push(Step {
        scope,
        eliminated,
        inputs: [0, 1].map(|slot| inputs.get(slot).copied()),
        covered: (inputs.iter()).fold(own, |set, &input| set | steps[input].covered),
    });
    steps.len() - 1
}

/// Of the orders of elimination within `width`, the one that promises the smallest tables.
fn cheapest_sequence(neighbors: &[u16], width: usize, root: Option<usize>) -> Option<Vec<usize>> {
    let all = (1usize << neighbors.len()) - 1;
    // By the set of vertices gone: the least effort, and the last of them to go.
    let mut best: Vec<Option<(u64, usize)>> = vec![None; all + 1];
    best[0] = Some((0, 0));
    for gone in 0..all {
        let Some((so_far, _)) = best[gone] else {
            continue;
        };
        for p in bits((all ^ gone) as u16) {
            let next = gone | 1 << p;
            let (inside, scope) = surroundings(neighbors, gone as u16, p);
            if scope.count_ones() as usize <= width && (root != Some(p) || next == all) {
                let total = so_far + effort(neighbors, inside, scope | 1 << p);
                if best[next].is_none_or(|(least, _)| total < least) {
                    best[next] = Some((total, p));
                }
            }
        }
    }
    let (mut sequence, mut gone) = (Vec::new(), all);
    while gone != 0 {
        let (_, p) = best[gone]?;
        sequence.insert(0, p);
        gone ^= 1 << p;
    }
    Some(sequence)
}

/// The part of `gone` and `p` that is connected to `p`, and the vertices that border on it.
fn surroundings(neighbors: &[u16], gone: u16, p: usize) -> (u16, u16) {
    let (mut inside, mut touched) = (1 << p, neighbors[p]);
    while let fresh @ 1.. = touched & gone & !inside {
        inside |= fresh;
        touched = bits(fresh).fold(touched, |set, q| set | neighbors[q]);
    }
    (inside, touched & !inside)
}

/// A rough size for a bag's join: each vertex multiplies its rows, each edge thins them, and the
/// vertices summed out widen them.
fn effort(neighbors: &[u16], inside: u16, bag: u16) -> u64 {
    let size = bag.count_ones().min(WIDEST as u32 + 1);
    let ends: u32 = bits(bag).map(|p| (neighbors[p] & bag).count_ones()).sum();
    u64::from(inside.count_ones()).pow(2) << (7 * size).saturating_sub(3 * (ends / 2))
}
