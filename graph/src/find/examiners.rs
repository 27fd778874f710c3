//! Adapters that let a walk run each dynamic program on a shrunken graph.

use alloc::vec::Vec;

use super::low_memory::{ColorOrders, Scene};
use super::walk::Examiner;
use crate::engines::treewidth::{Circuit, Tables, Tracer};
use crate::methods::search::lister::Collector;
use crate::methods::search::site::Site;

/// Gives each vertex the color of its element, for another examiner.
pub(super) struct Spread<'a, S> {
    pub(super) elements: Vec<u32>,
    pub(super) coloring: Vec<u8>,
    pub(super) examiner: &'a mut dyn Examiner<S>,
}

impl<S> Examiner<S> for Spread<'_, S> {
    fn examine(&mut self, setting: &S, colors: &[u8], collector: &mut dyn Collector) -> u64 {
        for (color, &element) in self.coloring.iter_mut().zip(&self.elements) {
            *color = colors[element as usize];
        }
        self.examiner.examine(setting, &self.coloring, collector)
    }
}

impl Examiner<Site<'_>> for ColorOrders<'_> {
    fn examine(&mut self, site: &Site<'_>, coloring: &[u8], collector: &mut dyn Collector) -> u64 {
        let graph = site.host.as_graph();
        let scene = Scene {
            graph,
            pattern: &site.pattern,
            sign: graph.weights.is_some().into(),
            roles: site.host.roles,
            names: Some(site.host.names()),
        };
        self.examine(&scene, coloring, collector)
    }
}

/// Examines colorings over a tree decomposition.
pub(super) struct Decomposed {
    pub(super) circuit: Circuit,
    pub(super) tables: Tables,
    pub(super) colors: usize,
    pub(super) cost: u64,
    pub(super) breaks_symmetry: bool,
}

impl Examiner<Site<'_>> for Decomposed {
    fn examine(&mut self, site: &Site<'_>, coloring: &[u8], collector: &mut dyn Collector) -> u64 {
        self.tables.fill(&self.circuit, coloring, self.colors);
        let mut tracer = Tracer {
            circuit: &self.circuit,
            tables: &self.tables,
            coloring,
            names: site.host.names(),
            symmetry: self.breaks_symmetry.then_some(&site.order),
            collector,
        };
        tracer.trace_all();
        self.cost
    }
}
