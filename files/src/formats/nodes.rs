//! The vertices of formats that declare each one, before or after the edges that use it.

use std::borrow::Cow;

use crate::error::{Error, Parsed, quoted};
use crate::listing::Listing;
use crate::names::Numbering;

pub struct Nodes<'a> {
    numbering: Numbering<'a>,
    /// For each vertex that no node declares yet, the line that first used it.
    undeclared: Vec<Option<usize>>,
    titles: Vec<Option<Cow<'a, str>>>,
}

impl<'a> Nodes<'a> {
    pub fn new(text: &str) -> Self {
        Self {
            numbering: Numbering::new(text),
            undeclared: Vec::new(),
            titles: Vec::new(),
        }
    }

    pub fn vertex(&mut self, id: Cow<'a, str>, line: usize) -> Parsed<u32> {
        let vertex = self.numbering.vertex(id, line)?;
        self.undeclared.resize(self.numbering.len(), Some(line));
        self.titles.resize(self.numbering.len(), None);
        Ok(vertex)
    }

    pub fn declare(&mut self, id: Cow<'a, str>, line: usize) -> Parsed<u32> {
        let vertex = self.vertex(id.clone(), line)?;
        match self.undeclared[vertex as usize].take() {
            Some(_) => Ok(vertex),
            None => Err(Error::at(
                line,
                format!("two nodes have the id {}", quoted(&id)),
            )),
        }
    }

    pub fn set_title(&mut self, vertex: u32, title: Option<Cow<'a, str>>) {
        self.titles[vertex as usize] = title;
    }

    pub fn finish(self, listing: &mut Listing) -> Parsed<()> {
        listing.names = self.numbering.finish(&mut Vec::new());
        if let Some((line, id)) = self
            .undeclared
            .iter()
            .zip(listing.names.iter())
            .find_map(|(line, id)| Some(((*line)?, id)))
        {
            return Err(Error::at(
                line,
                format!("an edge ends at {}, but no node has that id", quoted(id)),
            ));
        }
        listing.names.prefer(&self.titles, &mut listing.notes);
        Ok(())
    }
}
