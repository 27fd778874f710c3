//! The vertices of formats that declare each one, before or after the edges that use it.

use crate::error::{Error, Parsed, quoted};
use crate::input::Input;
use crate::listing::Listing;
use crate::notes::Notes;
use crate::numbering::Numbering;
use crate::room;

pub struct Nodes {
    numbering: Numbering,
    /// For each vertex that no node declares yet, the line that first used it.
    undeclared: Vec<Option<usize>>,
    /// What the file calls each vertex beside its id.
    names: Vec<Option<String>>,
    /// What a drawing shows for each vertex. It may be a name, or just as well a class or a remark.
    captions: Vec<Option<String>>,
}

impl Nodes {
    pub fn new(input: &Input) -> Self {
        Self {
            numbering: input.numbering(),
            undeclared: Vec::new(),
            names: Vec::new(),
            captions: Vec::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.numbering.len()
    }

    pub fn has(&self, id: &str) -> bool {
        self.numbering.has(id)
    }

    pub fn vertex(&mut self, id: &str, line: usize) -> Parsed<u32> {
        let vertex = self.numbering.vertex(id, line)?;
        room::take(16 * (self.numbering.len() - self.undeclared.len()))?;
        self.undeclared.resize(self.numbering.len(), Some(line));
        Ok(vertex)
    }

    pub fn declare(&mut self, id: &str, line: usize) -> Parsed<u32> {
        let vertex = self.vertex(id, line)?;
        match self.undeclared[vertex as usize].take() {
            Some(_) => Ok(vertex),
            None => Err(Error::at(
                line,
                format!("two nodes have the id {}", quoted(id)),
            )),
        }
    }

    pub fn set_name(&mut self, vertex: u32, name: &str) -> Parsed<()> {
        set_title(&mut self.names, vertex, name)
    }

    pub fn set_caption(&mut self, vertex: u32, caption: &str) -> Parsed<()> {
        set_title(&mut self.captions, vertex, caption)
    }

    /// Gives `listing` the names, provided that a node declares each vertex.
    pub fn finish(self, listing: &mut Listing) -> Parsed<()> {
        let first = self
            .undeclared
            .iter()
            .zip(0..)
            .find_map(|(line, vertex)| Some(((*line)?, vertex)));
        if let Some((line, vertex)) = first {
            let id = quoted(self.numbering.into_names().get(vertex));
            return Err(Error::at(
                line,
                format!("an edge ends at {id}, but no node has that id"),
            ));
        }
        self.finish_leniently(listing)
    }

    /// Gives `listing` the names, in formats where an edge may bring its own ends.
    pub fn finish_leniently(self, listing: &mut Listing) -> Parsed<()> {
        room::settle();
        listing.names = self.numbering.into_names();
        if !self.names.is_empty() {
            listing.names.prefer(&self.names, &mut listing.notes)?;
        } else if listing.names.iter().all(is_serial) {
            room::ensure(listing.names.bytes())?;
            listing.ids = (!self.captions.is_empty()).then(|| listing.names.clone());
            listing.names.prefer(&self.captions, &mut listing.notes)?;
        } else if (self.captions.iter().zip(listing.names.iter()))
            .any(|(caption, id)| caption.as_deref().is_some_and(|caption| caption != id))
        {
            listing
                .notes
                .push("vertices go by their ids, and their labels are not used");
        }
        Ok(())
    }

    /// Notes the vertices that only edges name, in a file that lists others.
    pub fn note_undeclared(&self, notes: &mut Notes) {
        let count = self.undeclared.iter().flatten().count();
        if (1..self.len()).contains(&count) {
            notes.push(format!(
                "vertices that are ends of edges, but are not among the nodes: {count}"
            ));
        }
    }
}

/// Records what `vertex` is called.
pub fn set_title(titles: &mut Vec<Option<String>>, vertex: u32, title: &str) -> Parsed<()> {
    let length = titles.len().max(vertex as usize + 1);
    room::take(48 * (length - titles.len()) + title.len())?;
    titles.resize(length, None);
    titles[vertex as usize] = Some(title.into());
    Ok(())
}

/// Whether an id is one that a program counted out, such as `7`, `n7` or yEd's `n1::n7`.
fn is_serial(id: &str) -> bool {
    id.split("::").all(|part| {
        let prefix = part.trim_end_matches(|character: char| character.is_ascii_digit());
        prefix.len() < part.len()
            && ["", "n", "v", "node"]
                .iter()
                .any(|known| prefix.trim_end_matches('_').eq_ignore_ascii_case(known))
    })
}
