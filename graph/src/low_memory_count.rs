//! Counting paths and cycles on a device with little flash.

use evenhue::{Family, Interval};

use crate::engines::low_memory::LowMemoryEngine;
use crate::model::workspace::{Workspace, total_words, words};
use crate::request::Needs;
use crate::{Error, Graph, Pattern, PatternKind};

/// The low-memory route of a [`CountJob`](crate::CountJob) alone. A job can pick any engine, so it
/// links them all, which is more code than a small device holds.
pub struct LowMemoryCount<'a> {
    engine: LowMemoryEngine<'a>,
    family: &'a Family<'a>,
    vertices: usize,
    automorphisms: u64,
}

impl<'a> LowMemoryCount<'a> {
    /// A count of a path or a cycle over every member of a family. The family's k must be the
    /// pattern's number of vertices, and its n at least the graph's.
    pub fn new(
        graph: Graph<'a>,
        pattern: &'a Pattern,
        family: &'a Family<'a>,
    ) -> Result<Self, Error> {
        pattern.check_against(&graph)?;
        let served = Needs::of(&[Needs::DIRECTION, Needs::LABELS, Needs::VERTEX_CLASSES]);
        Needs::of_pattern(pattern).check_method(served)?;
        if !matches!(pattern.kind(), PatternKind::Path | PatternKind::Cycle) {
            return Err(Error::Unsupported(
                "only paths and cycles have a low-memory route; count this pattern without it",
            ));
        }
        let vertices = graph.vertex_count();
        let colors = crate::find::check_family(family, vertices, pattern.vertex_count())?;
        Ok(Self {
            engine: LowMemoryEngine::new(graph, pattern, colors, None)?,
            family,
            vertices,
            automorphisms: pattern.automorphisms(),
        })
    }

    /// The 64-bit words of workspace that it needs: 17 bytes for each vertex and a little padding,
    /// or 33 if one coloring's count may pass 64 bits.
    pub fn workspace_words(&self) -> usize {
        total_words([words::<u8>(self.vertices), self.engine.workspace_words()])
    }

    /// Bounds the number of copies, under the family's guarantee. It uses no floating point.
    pub fn count(&self, workspace: &mut [u64]) -> Result<Interval, Error> {
        let mut workspace = Workspace::with_room(workspace, self.workspace_words())?;
        let mut stream = self
            .family
            .stream_elements(0, workspace.take(self.vertices)?)?;
        let (tables, mut embeddings) = (workspace.rest(), 0u128);
        while let Some(coloring) = stream.next_member() {
            let (_, more) = self.engine.count(coloring, tables)?.checked()?;
            embeddings = embeddings.checked_add(more).ok_or(Error::Overflow)?;
        }
        let copies = embeddings / u128::from(self.automorphisms);
        Ok(self.family.hits()?.interval(copies)?)
    }
}
