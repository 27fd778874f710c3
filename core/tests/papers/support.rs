//! Brute force that shares no code with the verifier, and other tools of these tests.

use std::convert::Infallible;

use evenhue::parts::{Construction, Count};
use evenhue::rand_core::{Rng, TryRng, utils};
use evenhue::{ConstructionName, Error, Family, Hits, Request, Shape, Wide};

/// SplitMix64.
pub struct Random(pub u64);

impl TryRng for Random {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.next_u64() as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        Ok(z ^ z >> 31)
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        utils::fill_bytes_via_next_word(bytes, || self.try_next_u64())
    }
}

impl Random {
    /// k distinct elements below n.
    pub fn set(&mut self, n: u32, k: u32) -> Vec<u32> {
        let mut set = Vec::new();
        while set.len() < k as usize {
            let element = self.next_u32() % n;
            if !set.contains(&element) {
                set.push(element);
            }
        }
        set
    }
}

pub fn shape(n: u32, k: u32, colors: u32) -> Shape {
    Shape::new(n, k, colors).unwrap()
}

/// Every k-set of the elements below n.
pub fn sets(n: u32, k: u32) -> Vec<Vec<u32>> {
    if k == 0 {
        return vec![vec![]];
    }
    let with_last = |last| {
        sets(last, k - 1)
            .into_iter()
            .map(move |set| [set, vec![last]].concat())
    };
    (0..n).flat_map(with_last).collect()
}

/// The least and the most hits of any k-set.
fn count_hits(shape: Shape, size: u64, fill: impl Fn(u64, &mut [u32])) -> Hits {
    // Large families on few elements repeat their colorings, so each is judged once.
    let mut colorings = std::collections::BTreeMap::<Vec<u32>, u64>::new();
    let mut colors = vec![0; shape.n() as usize];
    for member in 0..size {
        fill(member, &mut colors);
        match colorings.get_mut(&colors) {
            Some(times) => *times += 1,
            None => drop(colorings.insert(colors.clone(), 1)),
        }
    }
    assert!(
        colorings
            .keys()
            .flatten()
            .all(|&color| color < shape.colors())
    );
    let hits = sets(shape.n(), shape.k()).into_iter().map(|set| {
        let mut seen = Vec::new();
        let hitting = colorings.iter().filter(|(colors, _)| {
            seen.clear();
            seen.extend(set.iter().map(|&x| colors[x as usize]));
            shape.is_hit(&seen)
        });
        hitting.map(|(_, times)| times).sum::<u64>()
    });
    let (low, high) = hits.fold((u64::MAX, 0), |(low, high), hits| {
        (low.min(hits), high.max(hits))
    });
    Hits { low, high }
}

fn assert_within(found: Hits, stated: Hits) {
    assert!(
        stated.low <= found.low && found.high <= stated.high,
        "{found:?} is not within {stated:?}"
    );
}

/// Checks a family's stated hits on every k-set, and returns the true ones.
pub fn check_family(family: &Family) -> Hits {
    let found = count_hits(family.shape(), family.size().unwrap(), |member, out| {
        family.fill(member, 0, out).unwrap()
    });
    assert_within(found, family.hits().unwrap());
    found
}

/// The same for a construction alone.
pub fn check_part(part: &impl Construction) -> Hits {
    let found = count_hits(part.shape(), part.size().low_u64(), |member, out| {
        part.fill(&part.member(member.into()), 0, out)
    });
    let stated = part.hits();
    assert_within(
        found,
        Hits {
            low: stated.low.low_u64(),
            high: stated.high.low_u64(),
        },
    );
    found
}

fn storage(bytes: usize) -> &'static mut [u8] {
    // Neither aligned nor cleared, as a caller's may not be.
    &mut vec![0xa5; bytes + 1].leak()[1..]
}

pub fn plan(request: Request, name: ConstructionName) -> Result<Family<'static>, Error> {
    let request = request.construction(name);
    Family::plan_in(&request, storage(Family::storage_to_plan(&request)?))
}

pub fn open(descriptor: &str) -> Result<Family<'static>, Error> {
    Family::open_in(descriptor, storage(Family::storage_to_open(descriptor)?))
}

/// The descriptor with this body and a good check.
pub fn sealed(body: &str) -> String {
    let hash = body.bytes().fold(0x811c_9dc5u32, |hash, byte| {
        (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    });
    format!("{body}/check={hash}")
}

pub fn assert_reopens(family: &Family) {
    assert_eq!(open(&family.to_string()).as_ref(), Ok(family));
}

/// a/b to about nine digits, for a ≤ b.
pub fn ratio(a: Wide, b: Wide) -> f64 {
    a.checked_mul((1 << 32).into())
        .unwrap()
        .div_rem(b)
        .0
        .low_u64() as f64
        / (1u64 << 32) as f64
}
