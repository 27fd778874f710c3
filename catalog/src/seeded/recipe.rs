//! From a recipe to lines of the catalog's source.

use evenhue::catalog::{Entry, Group};

use super::orbits::{certify, powers};
use super::{balanced, perfect};

/// How to search for one or more entries on the same points.
#[derive(Clone, Copy, Debug)]
pub struct Recipe {
    pub k: u8,
    pub colors: u8,
    pub points: u16,
    pub goal: Goal,
}

#[derive(Clone, Copy, Debug)]
pub enum Goal {
    /// One perfect entry, with as few bases as the search finds.
    Perfect {
        symmetry: Symmetry,
        effort: u64,
        repairs: usize,
    },
    /// One affine entry for each number of bases, as even as the search finds.
    Balanced {
        classes: u8,
        bases: &'static [usize],
        effort: u64,
    },
}

#[derive(Clone, Copy, Debug)]
pub enum Symmetry {
    None,
    Shifts,
    Affine,
}

impl Recipe {
    /// Runs the search, and certifies what it finds.
    pub fn lines(&self) -> Vec<String> {
        let blank = Entry {
            k: self.k,
            colors: self.colors,
            points: self.points,
            group: self.group(),
            low: 0,
            high: 0,
            seeds: &[],
        };
        let choices: Vec<Vec<u16>> = match self.goal {
            Goal::Perfect {
                effort, repairs, ..
            } => vec![perfect::search(&blank, effort, repairs)],
            Goal::Balanced { bases, effort, .. } => {
                let pool = balanced::Pool::new(
                    &blank,
                    effort,
                    bases.iter().max().map_or(0, |most| most + 8),
                );
                bases.iter().map(|&count| pool.choose(count)).collect()
            }
        };
        let certified = |seeds: &Vec<u16>| {
            let entry = Entry { seeds, ..blank };
            let hits = certify(&entry);
            let narrow = |hits: u64| u16::try_from(hits).expect("hits fit an entry");
            line(&Entry {
                low: narrow(hits.low),
                high: narrow(hits.high),
                ..entry
            })
        };
        choices.iter().map(certified).collect()
    }

    fn group(&self) -> Group {
        let classes = match self.goal {
            Goal::Perfect {
                symmetry: Symmetry::None,
                ..
            } => return Group::Trivial,
            Goal::Perfect {
                symmetry: Symmetry::Shifts,
                ..
            } => return Group::Cyclic,
            Goal::Perfect {
                symmetry: Symmetry::Affine,
                ..
            } => (self.points - 1) as u8,
            Goal::Balanced { classes, .. } => classes,
        };
        let q = u32::from(self.points);
        assert_eq!(
            (q - 1) % u32::from(classes),
            0,
            "the classes must divide q − 1"
        );
        let generator = (2..=u8::MAX).find(|&g| powers(q, g.into()).len() as u32 == q - 1);
        Group::Affine {
            classes,
            generator: generator.expect("q is prime"),
        }
    }
}

/// An entry as Rust source.
pub fn line(entry: &Entry<'_>) -> String {
    let Entry {
        k,
        colors,
        points,
        group,
        low,
        high,
        seeds,
    } = *entry;
    format!(
        "    Entry {{ k: {k}, colors: {colors}, points: {points}, group: {group:?}, low: {low}, high: {high}, seeds: &{seeds:?} }},"
    )
}
