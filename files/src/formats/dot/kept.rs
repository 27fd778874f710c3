//! The attributes that are kept. Defaults apply to what is made after them, within their braces, and
//! a later statement changes a vertex or an edge of a strict graph.

use crate::attribute_table::{AttributeTable, set_entry};
use crate::error::Parsed;
use crate::room;

pub type Values = Vec<(String, String)>;

/// The attributes of all vertices, or of all edges.
#[derive(Default)]
pub struct Kept {
    pub defaults: Values,
    by_owner: Vec<Values>,
}

impl Kept {
    pub fn set_defaults(
        &mut self,
        table: &mut AttributeTable,
        entries: &super::Entries,
    ) -> Parsed<()> {
        set(&mut self.defaults, table, entries)
    }

    /// Gives `owner` some attributes. If it is the next one, it starts with the defaults.
    pub fn set(
        &mut self,
        table: &mut AttributeTable,
        owner: usize,
        entries: &super::Entries,
    ) -> Parsed<()> {
        if !table.is_wanted() {
            return Ok(());
        } else if owner == self.by_owner.len() {
            room::take(
                24 + self
                    .defaults
                    .iter()
                    .map(|it| 96 + it.1.len())
                    .sum::<usize>(),
            )?;
            self.by_owner.push(self.defaults.clone());
        }
        (self.by_owner.get_mut(owner)).map_or(Ok(()), |values| set(values, table, entries))
    }

    pub fn finish(self, table: &mut AttributeTable) -> Parsed<()> {
        (self.by_owner.iter().enumerate())
            .try_for_each(|(owner, values)| table.offer_all(owner, values))
    }
}

fn set(values: &mut Values, table: &mut AttributeTable, entries: &super::Entries) -> Parsed<()> {
    for (name, value) in entries {
        table.offer(0, name, "")?;
        if table.wants(name) {
            room::take(96 + value.len())?;
            set_entry(values, name, value);
        }
    }
    Ok(())
}
