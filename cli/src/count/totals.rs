//! What some members of a job add up to.

use evenhue_graph::{Count, Error, Tally};
use serde::{Deserialize, Serialize};

use super::stored::Words;

#[derive(Clone, Default, Serialize, Deserialize)]
#[serde(into = "Stored", try_from = "Stored")]
pub struct Totals {
    pub tally: Tally,
    /// A sum for each vertex, if they are counted.
    pub sums: Vec<Count>,
}

impl Totals {
    pub fn merge(&mut self, other: &Self) -> Result<(), Error> {
        self.tally.merge(&other.tally)?;
        self.sums
            .resize(self.sums.len().max(other.sums.len()), Count::ZERO);
        for (sum, &more) in self.sums.iter_mut().zip(&other.sums) {
            *sum = sum.checked_add(more)?;
        }
        Ok(())
    }
}

#[derive(Serialize, Deserialize)]
struct Stored {
    tally: Words,
    sums: Vec<String>,
}

impl From<Totals> for Stored {
    fn from(totals: Totals) -> Self {
        Self {
            tally: Words(totals.tally.to_words().into()),
            sums: totals.sums.iter().map(Count::to_string).collect(),
        }
    }
}

impl TryFrom<Stored> for Totals {
    type Error = Error;

    fn try_from(stored: Stored) -> Result<Self, Error> {
        let sums = stored
            .sums
            .iter()
            .map(|sum| sum.parse().map_err(|_| Error::DamagedTally));
        Ok(Self {
            tally: Tally::from_words(&stored.tally.0)?,
            sums: sums.collect::<Result<_, _>>()?,
        })
    }
}
