//! Hits by the definition, sharing no code with the verifier.

use evenhue::{Family, Hits, Shape};

pub struct Random(pub u64);

impl Random {
    pub fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        rand_philox::splitmix64(self.0) % bound
    }
}

/// Adds the check to the body of a descriptor, and opens it.
pub fn open(body: &str) -> Result<Family<'static>, evenhue::Error> {
    let hash = body.bytes().fold(0x811c_9dc5u32, |hash, byte| {
        (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    });
    Family::open(format!("{body}/check={hash}"))
}

pub fn table(family: &Family) -> Vec<Vec<u32>> {
    let row = |member| {
        (0..family.shape().n())
            .map(|element| family.color(member, element).unwrap())
            .collect()
    };
    (0..family.size().unwrap()).map(row).collect()
}

pub fn sets(n: u32, k: u32) -> Vec<Vec<u32>> {
    if k == 0 {
        return vec![vec![]];
    }
    (k - 1..n)
        .flat_map(|last| {
            sets(last, k - 1)
                .into_iter()
                .map(move |set| [set, vec![last]].concat())
        })
        .collect()
}

pub fn hits_of(shape: Shape, table: &[Vec<u32>], set: &[u32]) -> u64 {
    let (k, colors) = (shape.k(), shape.colors());
    let hit = |row: &&Vec<u32>| {
        set.iter().all(|&x| {
            let color = row[x as usize];
            let uses = set.iter().filter(|&&y| row[y as usize] == color).count() as u32;
            assert!(color < colors);
            uses == if colors >= k {
                1
            } else {
                k / colors + u32::from(color < k % colors)
            }
        })
    };
    table.iter().filter(hit).count() as u64
}

pub fn extremes(shape: Shape, table: &[Vec<u32>]) -> Hits {
    let hits: Vec<u64> = sets(shape.n(), shape.k())
        .iter()
        .map(|set| hits_of(shape, table, set))
        .collect();
    Hits {
        low: *hits.iter().min().unwrap(),
        high: *hits.iter().max().unwrap(),
    }
}

pub fn assert_holds(family: &Family) {
    let (stated, found) = (
        family.hits().unwrap(),
        extremes(family.shape(), &table(family)),
    );
    assert!(
        stated.low <= found.low && found.high <= stated.high,
        "{family}: {found:?} against {stated:?}"
    );
}
