//! The exact least and most hits of a family, or of anyone's table.
//!
//! ```
//! use evenhue::verify::Verifier;
//! use evenhue::{Family, Request};
//!
//! let family = Family::plan(&Request::balanced(20, 3, 0.25))?;
//! let verifier = Verifier::of_family(&family)?;
//! let report = verifier.run(&mut vec![0; verifier.workspace_words()?])?;
//! assert!(report.exhaustive && report.is_within(family.hits()?));
//! # Ok::<(), evenhue::Error>(())
//! ```

mod planes;
mod report;
mod step;
mod subject;
mod threads;
#[cfg(feature = "recipes")]
mod tuples;
pub mod walk;

pub use report::{Bin, Report};

use crate::arithmetic::binomial;
use crate::parts::{Construction, Seeded};
use crate::{Color, Error, Family, Interrupt, Property, Shape};
use subject::Subject;
#[cfg(feature = "recipes")]
use tuples::Tuples;
use walk::{Block, Layout, Planes, Selection};

/// An exhaustive check may take 1 GiB.
const MOST_WORDS: u64 = 1 << 27;
/// A search looks at about this many sets in each round. Many small rounds meet more pairs of
/// elements than a few large ones.
const SETS_IN_A_ROUND: u64 = 50_000;
/// Counting tuples is dearer, so a round of that is also limited in time.
const TUPLE_STEPS_IN_A_ROUND: u64 = 100_000_000;

/// A planned check. It counts the hits of every k-set if that is within its effort; otherwise it
/// searches for bad sets, and its report says so.
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Verifier<'a, C = u8> {
    subject: Subject<'a, C>,
    shape: Shape,
    property: Property,
    size: u64,
    effort: u64,
    threads: u32,
    seed: u64,
}

impl<'a> Verifier<'a> {
    /// A check of a family's members, whose number must fit 64 bits.
    pub fn of_family(family: &'a Family<'a>) -> Result<Self, Error> {
        Ok(Self {
            property: family.property(),
            ..Self::new(Subject::Family(family), family.shape(), family.size()?)
        })
    }
}

impl<'a, C: Color> Verifier<'a, C> {
    /// The effort unless another is given: some seconds.
    pub const DEFAULT_EFFORT: u64 = 10_000_000_000;

    const fn new(subject: Subject<'a, C>, shape: Shape, size: u64) -> Self {
        Self {
            subject,
            shape,
            property: Property::Hashing,
            size,
            effort: Self::DEFAULT_EFFORT,
            threads: 1,
            seed: 0,
        }
    }

    /// A check of a table that holds its members one after another, n colors each.
    pub fn of_table(shape: Shape, table: &'a [C]) -> Result<Self, Error> {
        let (given, n) = (table.len() as u64, u64::from(shape.n).max(1));
        if given == 0 || given % n != 0 {
            return Err(Error::ShortBuffer {
                needed: (given / n + 1) * n,
                given,
            });
        }
        if let Some(&color) = table.iter().find(|&&color| color.into() >= shape.colors()) {
            return Err(Error::Color {
                color: color.into(),
                colors: shape.colors(),
            });
        }
        Ok(Self::new(Subject::Table(table), shape, given / n))
    }

    /// The property to check. Unless this is called, it is a family's own, and hashing for a table.
    #[cfg(feature = "recipes")]
    pub fn property(self, property: Property) -> Result<Self, Error> {
        property.check(self.shape)?;
        Ok(Self { property, ..self })
    }

    /// The work that an exhaustive check may take, in steps of about a nanosecond. A search takes a
    /// quarter of it, or one round if that is more.
    pub const fn effort(self, effort: u64) -> Self {
        Self { effort, ..self }
    }

    /// The most threads to use, with the `std` feature. The report does not depend on them.
    pub fn threads(self, threads: u32) -> Self {
        Self {
            threads: if cfg!(feature = "std") {
                threads.max(1)
            } else {
                1
            },
            ..self
        }
    }

    /// The seed of a search.
    pub const fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Whether every k-set will be checked.
    pub fn is_exhaustive(&self) -> bool {
        self.elements_at_once() == self.shape.n
    }

    /// The steps that the check will take, each of about a nanosecond.
    pub fn steps(&self) -> u64 {
        self.round_steps(self.elements_at_once())
            .saturating_mul(self.rounds())
    }

    /// The length of the workspace that [`run`](Self::run) needs.
    pub fn workspace_words(&self) -> Result<usize, Error> {
        let elements = self.elements_at_once();
        let words =
            (self.words(elements, self.usable_threads(elements))).saturating_add(elements.into());
        usize::try_from(words)
            .ok()
            .filter(|&words| words <= isize::MAX as usize / 8)
            .ok_or(Error::TooLarge)
    }

    /// Runs the check.
    pub fn run(&self, workspace: &mut [u64]) -> Result<Report, Error> {
        self.run_some(workspace, &Interrupt::new())
    }

    /// The same, but it gives nothing once `interrupt` is raised.
    pub fn run_until(
        &self,
        workspace: &mut [u64],
        interrupt: &Interrupt,
    ) -> Result<Option<Report>, Error> {
        let report = self.run_some(workspace, interrupt)?;
        Ok((!interrupt.is_raised()).then_some(report))
    }

    /// The report on the sets that come before the interrupt.
    fn run_some(&self, workspace: &mut [u64], interrupt: &Interrupt) -> Result<Report, Error> {
        let needed = self.workspace_words()?;
        let short = Error::ShortBuffer {
            needed: needed as u64,
            given: workspace.len() as u64,
        };
        let workspace = workspace.get_mut(..needed).ok_or(short)?;
        let (elements, workspace) = workspace
            .split_at_mut_checked(self.elements_at_once() as usize)
            .ok_or(short)?;

        let mut report = Report::new(self.shape.k, self.is_exhaustive());
        (0..)
            .zip(elements.iter_mut())
            .for_each(|(element, slot)| *slot = element);
        for round in (0..self.rounds()).take_while(|_| !interrupt.is_raised()) {
            if round > 0 {
                // Climb from the worst set so far, on each side in turn.
                let kept = if round % 2 == 1 {
                    report.least_set()
                } else {
                    report.most_set()
                };
                self.redraw(round, kept, elements);
            }
            let mut found = self.check(elements, workspace, interrupt)?;
            found.rename(|slot| {
                elements
                    .get(slot as usize)
                    .map_or(0, |&element| element as u32)
            });
            report.merge(&found);
        }
        #[cfg(feature = "recipes")]
        if let Some(tuples) = self.tuples(self.shape.k).filter(|_| report.sets > 0) {
            let set = &mut elements[..self.shape.k as usize];
            (set.iter_mut().zip(report.least_set())).for_each(|(slot, &x)| *slot = x.into());
            let (table, scratch) = self.load_tuples(tuples, set, workspace, interrupt)?;
            let colors = report.least_colors.insert([0; Shape::MAX_K as usize]);
            tuples.rarest(table, scratch, &mut colors[..set.len()]);
        }
        Ok(report)
    }

    /// The report on every set of these elements, each named by its place among them.
    fn check(
        &self,
        elements: &[u64],
        workspace: &mut [u64],
        interrupt: &Interrupt,
    ) -> Result<Report, Error> {
        let count = elements.len() as u32;
        let threads = self.usable_threads(count);
        #[cfg(feature = "recipes")]
        if let Some(tuples) = self.tuples(count) {
            let (table, scratch) = self.load_tuples(tuples, elements, workspace, interrupt)?;
            return Ok(tuples.report(table, threads, scratch, interrupt));
        }
        let layout = Layout::new(self.shape, self.size, count);
        let (mut planes, scratch) = layout.carve(workspace).ok_or(Error::TooLarge)?;
        planes.clear();
        let set = |element, member, color| planes.set(element, member, color);
        (self.subject).load(self.shape, self.size, elements, set, interrupt)?;
        Ok(report_every_set(&planes, threads, scratch, interrupt))
    }

    /// The walk for a covering or separating family.
    #[cfg(feature = "recipes")]
    fn tuples(&self, elements: u32) -> Option<Tuples> {
        (self.property != Property::Hashing)
            .then(|| Tuples::new(self.shape, self.property, self.size, elements))
    }

    /// Splits the workspace into the table of these elements' colors and the scratch.
    #[cfg(feature = "recipes")]
    fn load_tuples<'w>(
        &self,
        tuples: Tuples,
        elements: &[u64],
        workspace: &'w mut [u64],
        interrupt: &Interrupt,
    ) -> Result<(&'w [u64], &'w mut [u64]), Error> {
        let (table, scratch) = workspace.split_at_mut(tuples.table_words() as usize);
        table.fill(0);
        let set = |element, member, color| tuples.set(table, element, member, color);
        (self.subject).load(self.shape, self.size, elements, set, interrupt)?;
        Ok((table, scratch))
    }

    fn words(&self, elements: u32, threads: u32) -> u64 {
        #[cfg(feature = "recipes")]
        if let Some(tuples) = self.tuples(elements) {
            return tuples.words(threads);
        }
        Layout::new(self.shape, self.size, elements).words(threads)
    }

    fn steps_per_set(&self) -> u64 {
        #[cfg(feature = "recipes")]
        if let Some(tuples) = self.tuples(self.shape.k) {
            return tuples.steps_per_set();
        }
        self.size / 512 + 4
    }

    fn usable_threads(&self, elements: u32) -> u32 {
        let worthwhile =
            (self.round_steps(elements) / 1_000_000).clamp(1, self.threads.max(1).into());
        (2..=worthwhile as u32)
            .take_while(|&threads| self.words(elements, threads) <= 2 * MOST_WORDS)
            .last()
            .unwrap_or(1)
    }

    fn round_steps(&self, elements: u32) -> u64 {
        // Sets and their prefixes, of which there are more when k is near the number of elements.
        let nodes = binomial(elements.saturating_add(1), self.shape.k).unwrap_or(u64::MAX);
        let loading = self
            .size
            .saturating_mul(self.subject.steps_per_member(self.shape, elements));
        nodes
            .saturating_mul(self.steps_per_set())
            .saturating_add(loading)
    }

    fn elements_at_once(&self) -> u32 {
        let Shape { n, k, .. } = self.shape;
        let fits = |elements: u32| self.words(elements, 1) <= MOST_WORDS;
        if fits(n) && self.round_steps(n) <= self.effort {
            return n;
        }
        let most_sets = match self.property {
            Property::Hashing => SETS_IN_A_ROUND,
            _ => SETS_IN_A_ROUND.min(TUPLE_STEPS_IN_A_ROUND / self.steps_per_set()),
        };
        let is_small = |&elements: &u32| {
            fits(elements) && binomial(elements, k).is_some_and(|sets| sets <= most_sets)
        };
        (k + 1..n.min(256))
            .take_while(is_small)
            .last()
            .unwrap_or(n.min(k + 1))
    }

    fn rounds(&self) -> u64 {
        if self.is_exhaustive() {
            return 1;
        }
        (self.effort / 4 / self.round_steps(self.elements_at_once()).max(1)).max(1)
    }

    /// Chooses the elements of a round of the search: the kept ones, and others at random.
    fn redraw(&self, round: u64, kept: &[u32], elements: &mut [u64]) {
        let random = Seeded::endless(
            Shape {
                colors: crate::arithmetic::divisor(self.shape.n),
                ..self.shape
            },
            self.seed,
        );
        let run = self.subject.run_length(elements.len() as u32);
        let mut next = 0;
        for slot in 0..elements.len() {
            let (chosen, rest) = elements.split_at_mut_checked(slot).unwrap_or_default();
            match kept.get(slot) {
                Some(&element) => next = element,
                None if (slot - kept.len()) as u32 % run == 0 => {
                    next = random.color(&round, slot as u32)
                }
                None => {}
            }
            while chosen.contains(&next.into()) {
                next = if next + 1 == self.shape.n {
                    0
                } else {
                    next + 1
                };
            }
            rest.iter_mut()
                .take(1)
                .for_each(|element| *element = next.into());
        }
    }
}

/// Not generic, so that the walk is compiled once, here, and not in each caller's crate.
#[inline(never)]
fn report_every_set(
    planes: &Planes<'_>,
    threads: u32,
    scratch: &mut [Block],
    interrupt: &Interrupt,
) -> Report {
    planes.report(&EverySetUntil(interrupt), threads, scratch)
}

struct EverySetUntil<'a>(&'a Interrupt);

impl Selection for EverySetUntil<'_> {
    fn is_over(&self) -> bool {
        self.0.is_raised()
    }
}
