//! The attributes of vertices or of listed edges that the options ask to keep.

use crate::error::Parsed;
use crate::names::Names;
use crate::room;

/// The attribute that holds a vertex's label, or an edge's kind in formats that give it no name.
pub const LABEL: &str = "label";
const WEIGHT: &str = "weight";
/// No more names than this are remembered, beyond those that are kept.
const MOST_NAMES: usize = 256;

/// Attributes as their source spells them. An owner may have several values of one, or none.
#[derive(Clone, Debug, Default)]
pub struct AttributeTable {
    wanted: Vec<String>,
    names: Vec<String>,
    columns: Vec<Column>,
    /// The weights as they were read, which serve as `weight` where nothing else has that name.
    weights: Option<Column>,
}

#[derive(Clone, Debug, Default)]
struct Column {
    name: String,
    owners: Vec<u32>,
    values: Names,
}

impl AttributeTable {
    /// The names of the source's attributes, kept or not, if any was asked for.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Each value of an attribute that was kept, with the vertex or the
    /// [row](crate::LoadedGraph::listed_arcs) that has it. The name's case matters only if two differ
    /// in nothing else.
    pub fn values(&self, name: &str) -> Option<impl Iterator<Item = (u32, &str)> + use<'_>> {
        let all = || {
            self.columns
                .iter()
                .chain(self.weights.iter().filter(|it| !it.owners.is_empty()))
        };
        let exact = self.columns.iter().find(|column| column.name == name);
        let column =
            exact.or_else(|| all().find(|column| column.name.eq_ignore_ascii_case(name)))?;
        Some(column.owners.iter().copied().zip(column.values.iter()))
    }

    pub(crate) fn new(wanted: &[String]) -> Self {
        let mut table = Self {
            wanted: wanted.to_vec(),
            ..Self::default()
        };
        table.weights = table.wants(WEIGHT).then(|| Column::new(WEIGHT));
        table
    }

    #[inline]
    pub(crate) fn is_wanted(&self) -> bool {
        !self.wanted.is_empty()
    }

    pub(crate) fn wants(&self, name: &str) -> bool {
        self.wanted
            .iter()
            .any(|wanted| wanted.eq_ignore_ascii_case(name))
    }

    /// Keeps a value if its attribute is wanted. An empty one only shows that the attribute exists.
    pub(crate) fn offer(&mut self, owner: usize, name: &str, value: &str) -> Parsed<()> {
        if !self.is_wanted() {
            return Ok(());
        }
        if self.names.len() < MOST_NAMES && !self.names.iter().any(|known| known == name) {
            room::take(name.len())?;
            self.names.push(name.into());
        }
        if !self.wants(name) {
            return Ok(());
        }
        let known = self.columns.iter().position(|column| column.name == name);
        // A file can spell one name in very many cases.
        let index = known.unwrap_or(self.columns.len().min(MOST_NAMES));
        if index == self.columns.len() {
            self.columns.push(Column::new(name));
        }
        self.columns[index].push(owner, value)
    }

    pub(crate) fn offer_all(
        &mut self,
        owner: usize,
        entries: &[(impl AsRef<str>, impl AsRef<str>)],
    ) -> Parsed<()> {
        (entries.iter())
            .try_for_each(|(name, value)| self.offer(owner, name.as_ref(), value.as_ref()))
    }

    /// Offers the `defaults` that `entries` do not overrule, and the entries.
    pub(crate) fn offer_with_defaults(
        &mut self,
        owner: usize,
        entries: &[(String, String)],
        defaults: &[(String, String)],
    ) -> Parsed<()> {
        let mut left = defaults
            .iter()
            .filter(|default| entries.iter().all(|entry| entry.0 != default.0));
        left.try_for_each(|(name, value)| self.offer(owner, name, value))?;
        self.offer_all(owner, entries)
    }

    #[inline]
    pub(crate) fn offer_weight(&mut self, owner: usize, weight: Option<&str>) -> Parsed<()> {
        (self.weights.as_mut().zip(weight))
            .map_or(Ok(()), |(column, weight)| column.push(owner, weight))
    }

    /// Gives each value a new owner, or drops it.
    pub(crate) fn renumber(&mut self, number: impl Fn(u32) -> Option<u32>) {
        for column in self.columns.iter_mut().chain(&mut self.weights) {
            let kept = || {
                (column.owners.iter().zip(column.values.iter()))
                    .filter_map(|(&owner, value)| Some((number(owner)?, value)))
            };
            (column.owners, column.values) = (
                kept().map(|it| it.0).collect(),
                kept().map(|it| it.1).collect(),
            );
        }
    }

    /// Takes in a second source, whose attributes replace those of the same names.
    pub(crate) fn overlay(&mut self, mut other: Self) {
        self.columns
            .retain(|column| other.values(&column.name).is_none());
        self.names.retain(|name| !other.names.contains(name));
        self.columns.append(&mut other.columns);
        self.names.append(&mut other.names);
    }

    pub(crate) fn bytes(&self) -> usize {
        let columns = self.columns.iter().chain(&self.weights);
        columns
            .map(|column| size_of_val(&column.owners[..]) + column.values.bytes())
            .sum()
    }
}

impl Column {
    fn new(name: &str) -> Self {
        Self {
            name: name.into(),
            ..Self::default()
        }
    }

    fn push(&mut self, owner: usize, value: &str) -> Parsed<()> {
        let value = value.trim();
        if !value.is_empty() {
            room::take(12 + value.len())?;
            self.owners.push(owner as u32);
            self.values.push(value);
        }
        Ok(())
    }
}

/// Gives `name` this value among `entries`, in place of any that it has.
pub fn set_entry(entries: &mut Vec<(String, String)>, name: &str, value: &str) {
    entries.retain(|entry| entry.0 != name);
    entries.push((name.into(), value.into()));
}
