//! The orbit verifier: an entry's exact hits, from at least one k-set of each orbit of its group.
//!
//! The members are closed under the group, so all sets of an orbit have the same hits. See
//! "Catalog" in `docs/proofs.md` for why no orbit is missed.

use evenhue::catalog::{Entry, Group};
use evenhue::verify::walk::{Layout, Planes, Selection};
use evenhue::{Hits, Shape};

/// Selects few sets, but one from every orbit.
pub enum Representatives {
    All,
    /// Sets that start at 0 with their smallest gap around the cycle.
    Cyclic {
        points: u32,
    },
    /// Sets that start with 0, 1, s, where no three elements have a rank below s.
    Affine(Ranks),
}

impl Representatives {
    pub fn of(entry: &Entry<'_>) -> Self {
        match entry.group {
            Group::Trivial => Self::All,
            Group::Cyclic => Self::Cyclic {
                points: entry.points.into(),
            },
            Group::Affine { generator, .. } => {
                Self::Affine(Ranks::new(entry.points.into(), generator.into()))
            }
        }
    }
}

impl Selection for Representatives {
    fn fixed(&self) -> usize {
        match self {
            Self::All => 0,
            Self::Cyclic { .. } => 1,
            Self::Affine(_) => 2,
        }
    }

    #[inline(always)]
    fn allows(&self, chosen: &[u32], z: u32) -> bool {
        match (self, chosen) {
            (Self::Cyclic { points }, &[_, .., last]) => {
                z - last >= chosen[1] && points - z >= chosen[1]
            }
            (Self::Affine(ranks), &[_, _, s, ..]) => {
                let (&last, earlier) = chosen.split_last().expect("three are chosen");
                let newly_bound = chosen.len() == 3;
                (!newly_bound || (ranks.of(0, 1, s) == s && ranks.of(0, 1, z) >= s))
                    && earlier.iter().all(|&x| ranks.of(x, last, z) >= s)
            }
            _ => true,
        }
    }
}

/// The rank of three points is the least s such that an affine map takes them to {0, 1, s}.
pub struct Ranks {
    logarithms: Vec<u32>,
    /// By the logarithm of (z − x) / (y − x), written out twice to spare a reduction.
    by_ratio: Vec<u32>,
}

impl Ranks {
    fn new(q: u32, generator: u32) -> Self {
        let powers = powers(q, generator);
        assert_eq!(
            powers.len() as u32,
            q - 1,
            "{generator} must generate the field of {q}"
        );
        let mut logarithms = vec![0; q as usize];
        (0..)
            .zip(&powers)
            .for_each(|(exponent, &y)| logarithms[y as usize] = exponent);
        let inverse = |y: u32| powers[((q - 1 - logarithms[y as usize]) % (q - 1)) as usize];
        let mirror = |y: u32| (q + 1 - y) % q;
        let rank = |&r: &u32| {
            let thirds = [r, inverse(r), inverse(mirror(r))];
            thirds
                .into_iter()
                .map(|third| third.min(mirror(third)))
                .min()
                .expect("three values")
        };
        let by_ratio = powers.iter().chain(&powers).map(rank).collect();
        Self {
            logarithms,
            by_ratio,
        }
    }

    /// For x below both y and z.
    #[inline(always)]
    fn of(&self, x: u32, y: u32, z: u32) -> u32 {
        let log = |difference: u32| self.logarithms[difference as usize] as usize;
        self.by_ratio[log(z - x) + self.by_ratio.len() / 2 - log(y - x)]
    }
}

/// 1, g, g², … modulo q, until they repeat.
pub fn powers(q: u32, g: u32) -> Vec<u32> {
    let next = |&y: &u32| Some(y * g % q).filter(|&y| y != 1);
    std::iter::successors(Some(1), next)
        .take(q as usize)
        .collect()
}

/// The exact least and most hits of the entry's members.
pub fn certify(entry: &Entry<'_>) -> Hits {
    let threads = rayon::current_num_threads().min(8) as u32;
    let report = with_planes(entry, entry.points.into(), threads, |planes, scratch| {
        planes.report(&Representatives::of(entry), threads, scratch)
    });
    Hits {
        low: report.least,
        high: report.most,
    }
}

/// Visits the selected sets among the first `elements` points, with their hits.
pub fn for_each_set(
    entry: &Entry<'_>,
    elements: u32,
    selection: &Representatives,
    visit: impl FnMut(&[u32], u64),
) {
    with_planes(entry, elements, 1, |planes, scratch| {
        planes.for_each_set(selection, scratch, visit)
    });
}

fn with_planes<T>(
    entry: &Entry<'_>,
    elements: u32,
    threads: u32,
    work: impl FnOnce(&Planes<'_>, &mut [[u64; 8]]) -> T,
) -> T {
    let shape =
        Shape::new(elements, entry.k.into(), entry.colors.into()).expect("an entry has a shape");
    let layout = Layout::new(shape, entry.size().into(), elements);
    let mut workspace = vec![0; layout.words(threads) as usize];
    let (mut planes, scratch) = layout
        .carve(&mut workspace)
        .expect("the workspace is as long as asked");
    let mut colors = vec![0u8; elements as usize];
    for member in 0..entry.size() {
        entry.fill(member, 0, &mut colors);
        colors
            .iter()
            .enumerate()
            .for_each(|(element, &color)| planes.set(element, member.into(), color.into()));
    }
    work(&planes, scratch)
}
