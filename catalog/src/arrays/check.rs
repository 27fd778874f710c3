//! The exhaustive check of an array, over one k-set or more from each orbit of its group.

use evenhue::catalog::{Array, Layout};
use evenhue::verify::Verifier;
use evenhue::{Property, Shape};

use super::{linear, members, orbits, residues, rotating, vectors};

pub fn holds(array: &Array<'_>) -> bool {
    match array.layout {
        Layout::Rows => by_every_set(array, u64::MAX) == Some(true),
        Layout::Linear => linear::holds(array),
        Layout::Vectors => vectors::holds(array),
        Layout::Orbits { turns: 0, .. } => rotating::holds(array),
        Layout::Orbits { .. } => orbits::holds(array),
        Layout::Residues { .. } => residues::holds(array),
    }
}

/// By the library's verifier, which knows no group, unless it would take more steps than these.
pub fn by_every_set(array: &Array<'_>, steps: u64) -> Option<bool> {
    let shape = Shape::new(array.points, array.k.into(), array.colors.into()).ok()?;
    if u64::from(array.size) * u64::from(array.points) > steps / 16 {
        return None;
    }
    let cells = members(array).concat();
    let property = if array.is_covering() {
        Property::Covering
    } else {
        Property::Hashing
    };
    let verifier = Verifier::of_table(shape, &cells)
        .ok()?
        .property(property)
        .ok()?
        .effort(steps);
    let verifier = Some(verifier).filter(Verifier::is_exhaustive)?;
    let report = verifier
        .run(&mut vec![0; verifier.workspace_words().ok()?])
        .ok()?;
    Some(report.least > 0)
}
