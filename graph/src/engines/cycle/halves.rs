//! The colorful cycles through one root, as pairs of half cycles that meet.
//!
//! ```text
//! layer[1]     = the neighbors of the root
//! layer[j + 1] = each path of layer[j], extended by a vertex of a new color
//! cycles       = Σ forward[⌈k/2⌉][w, A] · backward[⌊k/2⌋][w, B]  over w and disjoint A, B
//! ```

use super::layer::{Layer, Paths, Root, Size, Way};
use crate::Error;
use crate::math::semiring::{Lightest, Semiring};
use crate::model::workspace::{Workspace, total_words};
use crate::prepare::rows::Rows;

const MAX_STEPS: usize = crate::Pattern::MAX_VERTICES / 2;

/// The layers for paths of 1 to `steps` arcs.
pub(super) struct Half<'w, S> {
    layers: [Layer<'w, S>; MAX_STEPS],
    steps: usize,
}

/// The sizes of a half's layers, given that of the last. Only the last is searched for partners.
fn sizes(last: Size) -> impl Iterator<Item = Size> {
    (1..=last.steps).map(move |steps| {
        let partners = if steps == last.steps {
            last.partners
        } else {
            0
        };
        Size {
            steps,
            partners,
            ..last
        }
    })
}

impl<'w, S: Semiring> Half<'w, S> {
    pub(super) fn words(last: Size) -> usize {
        total_words(sizes(last).map(Layer::<S>::words))
    }

    pub(super) fn new(last: Size, workspace: &mut Workspace<'w>) -> Result<Self, Error> {
        let mut layers: [Layer<'w, S>; MAX_STEPS] = Default::default();
        for (layer, size) in layers.iter_mut().zip(sizes(last)) {
            *layer = Layer::new(size, workspace)?;
        }
        Ok(Self {
            layers,
            steps: last.steps,
        })
    }

    /// Fills the last layer, leaving the others zero again.
    fn grow(&mut self, root: &Root<'_>, way: Way<'_>) -> &mut Layer<'w, S> {
        self.layers[0].extend(root, way.rows, root.barrier(way, 1), root.alone());
        for step in 2..=self.steps {
            let barrier = root.barrier(way, step);
            let (done, rest) = self.layers.split_at_mut(step - 1);
            let next = &mut rest[0];
            done[step - 2].scan(root, true, |_, paths| {
                next.extend(root, way.rows, barrier, paths);
            });
        }
        let last = &mut self.layers[self.steps - 1];
        last.chain();
        last
    }

    /// The embeddings at `root` when both ways around look alike, so that one half serves for both.
    pub(super) fn meet_itself(&mut self, root: &Root<'_>, way: Way<'_>) -> Lightest {
        let (steps, mut total) = (self.steps, Lightest::ZERO);
        let layer = self.grow(root, way);
        if root.k.is_multiple_of(2) {
            // Zeroing entries on the way meets each pair of halves once.
            layer.scan(root, true, |layer, paths| {
                let others = layer.avoiding(root, paths.last, paths.colors, steps - 1);
                total = total.plus(paths.value.times(others));
            });
        } else {
            // The halves are joined by an edge, which is crossed from its higher end.
            let barrier = root.barrier(way, steps + 1);
            layer.scan(root, false, |layer, paths| {
                let limit = paths.last;
                let root = Root { limit, ..*root };
                total = total.plus(close(&root, way.rows, barrier, paths, layer));
            });
            layer.scan(root, true, |_, _| {});
        }
        total.repeated(2)
    }

    /// The embeddings at `root`, with this half going `back` and another going `ahead`.
    pub(super) fn meet(
        &mut self,
        root: &Root<'_>,
        back: Way<'_>,
        (other, ahead): (&mut Self, Way<'_>),
    ) -> Lightest {
        let behind = self.grow(root, back);
        let (barrier, mut total) = (root.barrier(ahead, other.steps + 1), Lightest::ZERO);
        let mut join = |paths| total = total.plus(close(root, ahead.rows, barrier, paths, behind));
        if other.steps == 0 {
            join(root.alone());
        } else if !behind.is_empty() {
            let layer = other.grow(root, ahead);
            layer.scan(root, true, |_, paths| join(paths));
        }
        behind.scan(root, true, |_, _| {});
        total
    }
}

/// The ways to close `paths` into cycles by one arc and then a path of `behind`.
#[inline]
fn close<S: Semiring>(
    root: &Root<'_>,
    rows: Rows<'_>,
    barrier: u32,
    paths: Paths<S>,
    behind: &Layer<'_, S>,
) -> Lightest {
    let (barrier, mut sum) = (barrier | paths.colors, S::ZERO);
    for (next, weight) in rows.arcs(paths.last) {
        if next >= root.limit {
            break;
        }
        if root.marks[next as usize] & barrier == 0 {
            let used = paths.colors | root.color(next);
            let others = behind.avoiding(root, next, used, root.k / 2 - 1);
            sum = sum.plus(others.weighted(weight));
        }
    }
    paths.value.times(sum)
}
