//! Where the verifier's colors come from.

use core::num::NonZeroU32;

use crate::arithmetic::divisor;
#[cfg(feature = "papers")]
use crate::family::Kind;
use crate::{Color, ConstructionName, Error, Family, Interrupt, Shape};

/// The most consecutive elements that are streamed together.
const LONGEST_RUN: usize = 256;

#[derive(Clone, Copy, Debug)]
pub(super) enum Subject<'a, C> {
    Family(&'a Family<'a>),
    Table(&'a [C]),
}

impl<C: Color> Subject<'_, C> {
    /// How many consecutive elements a search should draw at once. A family gives a run for about
    /// the price of one element.
    pub(super) fn run_length(&self, elements: u32) -> NonZeroU32 {
        divisor(if matches!(self, Self::Family(_)) {
            elements / 2
        } else {
            1
        })
    }

    pub(super) fn steps_per_member(&self, shape: Shape, elements: u32) -> u64 {
        let runs = match self {
            Self::Family(_) if elements == shape.n => elements / LONGEST_RUN as u32 + 1,
            Self::Family(_) => shape.k + 2,
            Self::Table(_) => 0,
        };
        let per_color = match self {
            #[cfg(feature = "papers")]
            Self::Family(family) if matches!(family.kind, Kind::Paper(_)) => 300,
            Self::Family(family) if family.construction() == ConstructionName::Recipe => 20,
            _ => 4,
        };
        u64::from(runs) * 300 + u64::from(elements) * per_color
    }

    /// Calls `set` with the place of each of these elements, each member, and its color there.
    pub(super) fn load(
        &self,
        shape: Shape,
        size: u64,
        elements: &[u64],
        mut set: impl FnMut(usize, u64, u32),
        interrupt: &Interrupt,
    ) -> Result<(), Error> {
        match self {
            Self::Family(family) => load_family(family, size, elements, set, interrupt)?,
            Self::Table(table) => {
                for (member, row) in (0..).zip(table.chunks((shape.n as usize).max(1))) {
                    let colors = elements
                        .iter()
                        .filter_map(|&element| row.get(element as usize));
                    colors
                        .enumerate()
                        .for_each(|(slot, &color)| set(slot, member, color.into()));
                }
            }
        }
        Ok(())
    }
}

#[inline(never)]
fn load_family(
    family: &Family<'_>,
    size: u64,
    elements: &[u64],
    mut set: impl FnMut(usize, u64, u32),
    interrupt: &Interrupt,
) -> Result<(), Error> {
    let runs = elements
        .chunk_by(|&a, &b| a + 1 == b)
        .flat_map(|run| run.chunks(LONGEST_RUN));
    let (mut buffer, mut first_slot) = ([0u32; LONGEST_RUN], 0);
    for run in runs {
        let first = run.first().map_or(0, |&element| element as u32);
        let mut stream =
            family.stream_elements(first, buffer.get_mut(..run.len()).unwrap_or_default())?;
        for member in (0..size).take_while(|_| !interrupt.is_raised()) {
            let colors = stream.next_member().unwrap_or_default();
            (first_slot..)
                .zip(colors)
                .for_each(|(slot, &color)| set(slot, member, color));
        }
        first_slot += run.len();
    }
    Ok(())
}
