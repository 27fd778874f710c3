//! Picks the weight among the named attributes of edges, and keeps the names of the others for a note.

use crate::error::{Error, quoted, quoted_list};
use crate::hint;
use crate::listing::Listing;
use crate::message;
use crate::options::ReadOptions;

/// A note lists no more names than this.
const MOST_LISTED: usize = 13;

pub struct Attributes {
    /// The names that a weight may have, the likeliest first. One is left once an edge has it.
    wanted: Vec<String>,
    is_given: bool,
    is_found: bool,
    /// Those that the options keep are in use too.
    kept: Vec<String>,
    others: Vec<String>,
    /// The line of the first edge that has two different weights.
    first_twice: Option<usize>,
}

impl Attributes {
    /// The `usual` names apply unless the options give one.
    pub fn new(options: &ReadOptions, usual: &[&str]) -> Self {
        let usual = || usual.iter().map(|&name| name.into()).collect();
        Self {
            wanted: options.weight.clone().map_or_else(usual, |name| vec![name]),
            is_given: options.weight.is_some(),
            is_found: false,
            kept: options.edge_attributes.clone(),
            others: Vec::new(),
            first_twice: None,
        }
    }

    /// The weight among one edge's attributes. If a name comes twice, the later value counts.
    pub fn weight<'v>(
        &mut self,
        attributes: &'v [(impl AsRef<str>, impl AsRef<str>)],
    ) -> Option<&'v str> {
        let position = |wanted: &str| {
            let exact = attributes
                .iter()
                .rposition(|(name, _)| name.as_ref() == wanted);
            exact.or_else(|| {
                attributes
                    .iter()
                    .rposition(|(name, _)| name.as_ref().eq_ignore_ascii_case(wanted))
            })
        };
        let found = self.wanted.iter().find_map(|wanted| position(wanted));
        if let Some(index) = found.filter(|_| !self.is_found) {
            (self.wanted, self.is_found) = (vec![attributes[index].0.as_ref().into()], true);
        }
        for name in attributes.iter().map(|(name, _)| name.as_ref()) {
            let is_weight = self.is_found && name.eq_ignore_ascii_case(&self.wanted[0]);
            if !is_weight
                && !self.kept.iter().any(|kept| kept.eq_ignore_ascii_case(name))
                && self.others.len() < MOST_LISTED
                && !self.others.iter().any(|other| other == name)
            {
                self.others.push(name.into());
            }
        }
        found.map(|index| attributes[index].1.as_ref().trim())
    }

    /// The same, for formats that give no meaning to a name that comes twice.
    pub fn sole_weight<'v>(
        &mut self,
        attributes: &'v [(impl AsRef<str>, impl AsRef<str>)],
        line: usize,
    ) -> Option<&'v str> {
        let weight = self.weight(attributes)?;
        let mut namesakes = attributes
            .iter()
            .filter(|(name, _)| name.as_ref() == self.wanted[0]);
        if namesakes.any(|(_, value)| value.as_ref().trim() != weight) {
            self.first_twice.get_or_insert(line);
        }
        Some(weight)
    }

    /// For formats whose edges weigh 1 unless they say otherwise.
    pub fn weight_or_one<'v>(
        &mut self,
        attributes: &'v [(impl AsRef<str>, impl AsRef<str>)],
    ) -> Option<&'v str> {
        let is_usual = self.wanted[0].eq_ignore_ascii_case("weight");
        self.weight(attributes).or(is_usual.then_some("1"))
    }

    pub fn finish(self, listing: &mut Listing) {
        let others = quoted_list(self.others.iter().map(String::as_str));
        if let Some(line) = self.first_twice {
            let cause = format!(
                "this edge has {} twice, with different values, so its weight is ambiguous; remove one",
                quoted(&self.wanted[0])
            );
            listing.weights.refuse(Error::at(line, cause));
        }
        if self.is_found {
            listing.weight_source = Some(format!("the attribute {}", quoted(&self.wanted[0])));
        } else if !listing.edges.is_empty() {
            let wanted = quoted(&self.wanted[0]);
            listing
                .weights
                .refuse(Error::new(match (self.others.is_empty(), self.is_given) {
                    (true, false) => {
                        format!("the edges have no weights; give them an attribute {wanted}").into()
                    }
                    (true, true) => {
                        format!("the edges have no attribute {wanted}, nor any other").into()
                    }
                    (false, _) => message![
                        format!("the edges have no weights called {wanted}; give "),
                        hint::WEIGHT,
                        format!(" one of {others}")
                    ],
                }));
        }
        if !self.others.is_empty() {
            listing
                .notes
                .push(format!("attributes of edges that are not used: {others}"));
        }
    }
}
