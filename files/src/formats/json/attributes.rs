//! JSON's values as the attributes that are kept.

use crate::attribute_table::AttributeTable;
use crate::error::Parsed;
use crate::syntax::json::{Json, Object};

pub fn offer_fields(table: &mut AttributeTable, owner: usize, fields: &Object) -> Parsed<()> {
    match table.is_wanted() {
        true => (fields.0.iter()).try_for_each(|(name, value)| offer(table, owner, name, *value)),
        false => Ok(()),
    }
}

/// A list is several values, and a null is none.
pub fn offer(table: &mut AttributeTable, owner: usize, name: &str, value: Json) -> Parsed<()> {
    table.offer(owner, name, "")?;
    if !table.wants(name) {
        return Ok(());
    }
    let mut items = value
        .array()?
        .unwrap_or(vec![value])
        .into_iter()
        .filter(|item| !item.is_null());
    items.try_for_each(|item| table.offer(owner, name, &item.text()))
}
