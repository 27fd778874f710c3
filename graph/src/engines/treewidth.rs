//! The engine for patterns of treewidth at most 3, which runs their compiled circuits.

use super::circuit::{Circuits, Scratch};
use super::engine::{Colorings, Engine, Input, Setup};
use crate::Error;

pub(crate) struct TreewidthEngine<'a> {
    circuits: &'a Circuits,
    colors: usize,
    sign: i64,
}

impl<'a> Engine<'a> for TreewidthEngine<'a> {
    fn plan(input: Input<'a>, setup: Setup) -> Result<Option<Self>, Error> {
        Ok(input.circuit.map(|circuits| Self {
            circuits,
            colors: setup.colors,
            sign: setup.sign.unwrap_or(1),
        }))
    }

    fn workspace_words(&self) -> usize {
        0
    }

    fn heap_bytes(&self) -> [usize; 2] {
        [
            self.circuits.bytes(),
            self.circuits.demand(self.colors).bytes,
        ]
    }

    fn nanoseconds(&self) -> f64 {
        self.circuits.demand(self.colors).nanoseconds as f64
    }

    fn serve(&self, colorings: &mut dyn Colorings, _: &mut [u64]) -> Result<(), Error> {
        let (circuits, scratch) = (self.circuits, &mut Scratch::default());
        colorings.for_each_batch(&mut |coloring, results| {
            let mut added = Ok(());
            let (weight, count) = if results.wants_vertices() {
                let mut add =
                    |v, count: u128| added = added.and_then(|()| results.add_at(v, count.into()));
                circuits.count_per_vertex(coloring, self.colors, scratch, &mut add)?
            } else {
                circuits.count(coloring, self.colors, scratch)?
            };
            added.and_then(|()| results.add(self.sign * weight, count.into()))
        })
    }
}
