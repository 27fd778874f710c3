//! Color coding, with each member of the family as a task of its own.

use alloc::{boxed::Box, vec, vec::Vec};

use evenhue::Family;

use super::hashed::Hashed;
use super::tasks::{Outcome, Task, Worker};
use crate::Error;
use crate::engines::circuit::{Circuit, Tables, Tracer};
use crate::find::layers::Layers;
use crate::find::low_memory::{Input, LowMemory};
use crate::find::walk::Members;
use crate::methods::search::instance::Instance;
use crate::prepare::collector::Collector;

/// The dynamic program that lists the colorful copies of one coloring.
pub(super) enum Program {
    Layers,
    /// The same, with room for so many states.
    Hashed {
        room: usize,
    },
    LowMemory,
    Circuit(Circuit),
}

/// What all threads share of a walk.
pub(super) struct Route {
    pub(super) family: Family<'static>,
    pub(super) program: Program,
    /// The nanoseconds of one coloring.
    pub(super) cost: u64,
}

/// Hands a collector the colorful copies that it wants, and returns the nanoseconds taken.
type Examine<'a> =
    Box<dyn FnMut(&Instance<'_>, &[u8], &mut dyn Collector) -> Result<u64, Error> + Send + 'a>;

/// One thread's tables and colorings.
pub(super) struct Colorer<'a> {
    members: Members<'a>,
    /// The family's element for each vertex.
    elements: &'a [u32],
    element_colors: Vec<u8>,
    coloring: Vec<u8>,
    examine: Examine<'a>,
}

impl Route {
    fn colors(&self) -> usize {
        self.family.shape().colors() as usize
    }

    /// The words that each thread's [`Colorer`] borrows.
    pub(super) fn words(&self, vertices: usize) -> usize {
        match self.program {
            Program::Layers => Layers::words(vertices, self.colors()),
            Program::Hashed { room } => Hashed::words(room),
            Program::LowMemory => LowMemory::words(vertices),
            Program::Circuit(_) => 0,
        }
    }

    /// The bytes that all threads share, and those of each.
    pub(super) fn bytes(&self, vertices: usize) -> (usize, usize) {
        match &self.program {
            Program::Circuit(circuit) => (circuit.bytes(), circuit.demand(self.colors()).bytes),
            _ => (0, self.words(vertices).saturating_mul(size_of::<u64>())),
        }
    }

    /// With `breaks_symmetry`, tracing a circuit passes over all but one embedding of each copy.
    pub(super) fn colorer<'a>(
        &'a self,
        elements: &'a [u32],
        breaks_symmetry: bool,
        words: &'a mut [u64],
    ) -> Result<Colorer<'a>, Error> {
        let (n, colors) = (elements.len(), self.colors());
        let examine: Examine<'a> = match &self.program {
            Program::Layers => {
                let mut layers = Layers::new(n, colors, words)?;
                Box::new(move |instance, coloring, collector| {
                    Ok(layers.examine(instance, coloring, collector))
                })
            }
            &Program::Hashed { room } => {
                let limit = size_of_val(words);
                let mut layers = Hashed::layers(room, colors, words)?;
                Box::new(move |instance, coloring, collector| {
                    let nanoseconds = layers.examine(instance, coloring, collector);
                    match layers.states.take_overflow() {
                        true => Err(Error::TablesTooLarge { limit }),
                        false => Ok(nanoseconds),
                    }
                })
            }
            Program::LowMemory => {
                let mut orders = LowMemory::new(n, colors, words)?;
                Box::new(move |instance, coloring, collector| {
                    Ok(orders.examine(&input(instance), coloring, collector))
                })
            }
            Program::Circuit(circuit) => {
                let mut tables = Tables::default();
                Box::new(move |instance, coloring, collector| {
                    tables.fill(circuit, coloring, colors);
                    let mut tracer = Tracer {
                        circuit,
                        tables: &tables,
                        coloring,
                        names: instance.subgraph.names(),
                        symmetry: breaks_symmetry.then_some(&instance.order),
                        collector,
                    };
                    tracer.trace_all();
                    Ok(self.cost)
                })
            }
        };
        Ok(Colorer {
            members: Members::new(&self.family)?,
            elements,
            element_colors: vec![0; self.family.shape().n() as usize],
            coloring: vec![0; n],
            examine,
        })
    }
}

impl Worker for Colorer<'_> {
    fn run(
        &mut self,
        instance: &Instance<'_>,
        task: Task,
        collector: &mut dyn Collector,
    ) -> Result<Outcome, Error> {
        self.members.fill(task.index, &mut self.element_colors)?;
        for (color, &element) in self.coloring.iter_mut().zip(self.elements) {
            *color = self.element_colors[element as usize];
        }
        Ok(Outcome {
            nanoseconds: (self.examine)(instance, &self.coloring, collector)?,
            ..Outcome::default()
        })
    }
}

fn input<'a>(instance: &'a Instance<'_>) -> Input<'a> {
    let graph = instance.subgraph.as_graph();
    Input {
        graph,
        pattern: &instance.pattern,
        order: &instance.order,
        sign: graph.weights.is_some().into(),
        roles: instance.subgraph.roles,
        names: Some(instance.subgraph.names()),
    }
}
