//! Induced copies by their shape and the labels of their vertices.

use alloc::vec;
use std::collections::HashMap;

use super::classes::key_of;
use super::sets::{Seed, Sets, shape_of};
use crate::job::keyed::KeyedTally;
use crate::math::hashing::Quick;
use crate::methods::formula::Ranked;
use crate::{Direction, Error};

/// So many numberings are counted apart before they are made canonical.
const MOST_NUMBERINGS: usize = 1 << 17;
/// The most that their table takes.
pub(super) const THREAD_BYTES: usize = 128 * MOST_NUMBERINGS;

/// The sets, by their code and by their labels, a byte each with the last vertex's lowest.
type Numberings = HashMap<(u64, u64), u64, Quick>;

/// Adds the sets whose least vertex is one of `roots`, in a tally of at most `bytes`.
pub(super) fn count(
    graph: &Ranked<'_>,
    (vertices, direction): (usize, Direction),
    roots: impl Iterator<Item = u32>,
    (tally, bytes): (&mut KeyedTally, usize),
) -> Result<(), Error> {
    let (mut sets, mut counts) = (Sets::new(graph, vertices, direction), Numberings::default());
    let mut settle = |counts: &mut Numberings| {
        for ((code, labels), copies) in counts.drain() {
            let (shape, labels) = (
                shape_of(code as u32, vertices, direction),
                labels.to_le_bytes(),
            );
            let shape =
                (0..vertices).fold(shape, |it, v| it.with_label(v, labels[vertices - 1 - v]));
            tally.add(key_of(&shape.canonical()), vec![copies.into()])?;
        }
        // How many more patterns would come is unknown, so it asks for four times the room.
        let (held, limit) = (
            (tally.rows.len() * super::PATTERN_BYTES) as u64,
            bytes as u64,
        );
        let needed = 4 * held + THREAD_BYTES as u64;
        (held <= limit)
            .then_some(())
            .ok_or(Error::CensusMemory { needed, limit })
    };
    let with_label = |labels: u64, v: u32| labels << 8 | u64::from(graph.labels[v as usize]);
    for root in roots {
        let mut outcome = Ok(());
        sets.visit(Seed::Least(root), &mut |siblings| {
            if siblings.stem.len() + 1 < vertices || outcome.is_err() {
                return;
            }
            let labels = siblings.stem.iter().copied().fold(0, with_label);
            for (last, code) in siblings.each() {
                *counts
                    .entry((code.into(), with_label(labels, last)))
                    .or_default() += 1;
            }
            if counts.len() > MOST_NUMBERINGS {
                outcome = settle(&mut counts);
            }
        });
        graph.stop.guard(outcome)?;
    }
    graph.stop.guard(settle(&mut counts))
}
