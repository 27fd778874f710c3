//! A sample that is under way.

use alloc::vec::Vec;

use crate::methods::search::matrix::Kernel;
use crate::{Error, Graph, Match, Pattern};

/// The first version had no kernel and no allowance.
const VERSION: u64 = 2;

/// The work that a [sample](super::Copies::sample_part) has done so far. The default holds none.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PartialSample {
    /// The first copies. One with no vertices is waiting to be drawn by counts.
    pub(super) copies: Vec<Match>,
    /// The copies at each of the first starts of each plan in turn.
    pub(super) counts: Vec<u128>,
    /// The search that those counts belong to.
    pub(super) fingerprint: u64,
    pub(super) kernel: Kernel,
    /// The most draws of trees that each copy gets; 0 until such draws have begun.
    pub(super) allowance: u64,
}

impl PartialSample {
    /// The copies that have been drawn.
    pub fn drawn(&self) -> usize {
        self.copies.iter().filter(|copy| !is_waiting(copy)).count()
    }

    /// Those copies, in their order.
    pub fn into_copies(mut self) -> Vec<Match> {
        self.copies.retain(|copy| !is_waiting(copy));
        self.copies
    }

    /// The form to store.
    pub fn to_words(&self) -> Vec<u64> {
        let mut words = Vec::from([
            VERSION,
            self.fingerprint,
            self.kernel as u64,
            self.allowance,
            self.counts.len() as u64,
        ]);
        for &count in &self.counts {
            words.extend([count as u64, (count >> 64) as u64]);
        }
        for copy in &self.copies {
            words.push(copy.vertices().len() as u64);
            words.extend(copy.vertices().iter().map(|&v| u64::from(v)));
        }
        words
    }

    /// Reads what [`to_words`](Self::to_words) wrote.
    pub fn from_words(words: &[u64]) -> Result<Self, Error> {
        Self::parse(words).ok_or(Error::DamagedTally)
    }

    fn parse(words: &[u64]) -> Option<Self> {
        let (fingerprint, kernel, allowance, mut words) = match *words {
            [1, fingerprint, ref rest @ ..] => (fingerprint, Kernel::Rows, None, rest),
            [VERSION, fingerprint, kernel, allowance, ref rest @ ..] => (
                fingerprint,
                Kernel::from_word(kernel)?,
                Some(allowance),
                rest,
            ),
            _ => return None,
        };
        let counts = take_list(&mut words, 2)?.chunks(2);
        let counts = counts.map(|halves| u128::from(halves[0]) | u128::from(halves[1]) << 64);
        let mut copies = Vec::new();
        while !words.is_empty() {
            let vertices = take_list(&mut words, 1)?
                .iter()
                .map(|&v| u32::try_from(v).ok());
            copies.push(Match::of(&vertices.collect::<Option<Vec<_>>>()?)?);
        }
        let counts = counts.collect();
        // Once trees have given a copy, there is one, and so endless draws end.
        let has_drawn = copies.iter().any(|copy| !is_waiting(copy));
        Some(Self {
            kernel,
            allowance: allowance.unwrap_or(if has_drawn { u64::MAX } else { 0 }),
            copies,
            counts,
            fingerprint,
        })
    }

    /// Checks that it can be the start of `len` copies, and gives those their weights.
    pub(super) fn adopt(
        &mut self,
        graph: &Graph<'_>,
        pattern: &Pattern,
        len: usize,
    ) -> Result<(), Error> {
        for copy in self.copies.iter_mut().filter(|copy| !is_waiting(copy)) {
            let vertices = copy.vertices();
            let has_arc = |(p, q): (u32, u32)| {
                graph
                    .arc(vertices[p as usize], vertices[q as usize])
                    .is_some()
            };
            let is_copy = vertices.len() == pattern.vertex_count()
                && vertices.iter().all(|&v| graph.check_vertex(v).is_ok())
                && pattern.edges().all(has_arc);
            *copy = is_copy
                .then(|| copy.weighed(graph, pattern))
                .ok_or(Error::DamagedTally)?;
        }
        let more = len
            .checked_sub(self.copies.len())
            .ok_or(Error::DamagedTally)?;
        (self.copies.try_reserve_exact(more)).or(Err(Error::SampleTooLarge { copies: len }))
    }
}

pub(super) fn is_waiting(copy: &Match) -> bool {
    copy.vertices().is_empty()
}

/// Takes a number, and that many items of `width` words.
fn take_list<'w>(words: &mut &'w [u64], width: usize) -> Option<&'w [u64]> {
    let len = usize::try_from(*words.split_off_first()?).ok()?;
    words.split_off(..len.checked_mul(width)?)
}
