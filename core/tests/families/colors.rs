//! Every way to get a color gives the same one.

use evenhue::rand_core::{Infallible, TryRng};
use evenhue::{ConstructionName as Name, Family, Request, Shape};

use crate::brute_force::{Random, open};

fn families() -> Vec<Family<'static>> {
    let planned = [
        Request::balanced(500, 4, 0.25).construction(Name::Residue),
        Request::balanced(1000, 5, 0.25),
        Request::balanced(30, 5, 0.25),
        Request::balanced(10_000, 6, 0.25),
        Request::balanced(1_000_000, 3, 0.25),
        Request::perfect(1000, 3),
        Request::perfect(1000, 6),
        Request::perfect(10_000, 5),
        Request::perfect(u32::MAX, 10),
        Request::exact(60, 4),
        Request::exact(52, 2),
        Request::perfect(u32::MAX, 3).universal(),
        Request::perfect(1000, 3).colors(200).universal(),
    ];
    let written = [
        "eh1,n=343,k=3,colors=3/reed-solomon,q=7,points=8/residue,q=7,colors=3",
        "eh1,n=100,k=3,colors=3/reed-solomon,q=11,points=12/residue,q=13,colors=3",
        "eh1,n=7,k=3,colors=3/reed-solomon,q=7,points=8/residue,q=7,colors=3",
        "eh1,n=4294967295,k=2,colors=2/reed-solomon,q=2,points=3/modulo",
        "eh1,n=9000,k=3,colors=3/reed-solomon,q=127,points=128/residue,q=127,colors=3",
        "eh1,n=4294967295,k=3,colors=3/reed-solomon,q=16,points=17/residue,q=19,colors=3",
        "eh1,n=9000,k=6,colors=6/reed-solomon,q=32,points=33/catalog,entry=15",
        "eh1,n=9000,k=7,colors=7/reed-solomon,q=43,points=44/catalog,entry=20",
        "eh1,n=4294967291,k=5,colors=5/residue,q=4294967291,colors=5",
        "eh1,n=56,k=2,colors=2/hadamard",
        "eh1,n=1000,k=2,colors=2/hadamard",
        "eh1,n=344,k=2,colors=2/hadamard",
        "eh1,n=9000,k=3,colors=4/reed-solomon,q=4,points=5/modulo",
        "eh1,n=9000,k=3,colors=9/reed-solomon,q=9,points=10/modulo",
        "eh1,n=9000,k=3,colors=25/reed-solomon,q=25,points=26/modulo",
        "eh1,n=9000,k=3,colors=64/reed-solomon,q=64,points=65/modulo",
        "eh1,n=4294967295,k=2,colors=2/reed-solomon,q=4294967291,points=4294967292/residue,q=4294967291,colors=2",
    ];
    planned
        .iter()
        .map(Family::plan)
        .chain(written.map(open))
        .map(Result::unwrap)
        .collect()
}

#[test]
fn fill_stream_and_color_agree_on_any_range() {
    let mut random = Random(2);
    for family in families() {
        let (n, size) = (u64::from(family.shape().n()), family.size().unwrap());
        for round in 0..12 {
            let length = if round == 0 {
                n.min(1100)
            } else {
                random.below(n.min(400) + 1)
            };
            let first = if round == 1 {
                n - length
            } else {
                random.below(n - length + 1)
            } as u32;
            let start = if round % 3 == 0 {
                size.saturating_sub(60)
            } else {
                random.below(size)
            };
            let (mut buffer, mut filled) =
                (vec![0u8; length as usize], vec![0u16; length as usize]);
            let mut stream = family.stream_elements(first, &mut buffer).unwrap();
            stream.seek(start).unwrap();
            for member in start..size.min(start + 60) {
                family.fill(member, first, &mut filled).unwrap();
                let streamed = stream
                    .next_member()
                    .unwrap()
                    .iter()
                    .map(|&color| u16::from(color));
                assert!(
                    streamed.eq(filled.iter().copied()),
                    "{family}: member {member} from {first}"
                );
                if member == start {
                    let single = (0..length as u32)
                        .map(|offset| family.color(member, first + offset).unwrap());
                    assert!(
                        single.eq(filled.iter().map(|&color| u32::from(color))),
                        "{family}"
                    );
                }
            }
            assert_eq!(stream.position() == size, stream.next_member().is_none());
        }
    }
}

#[test]
fn descriptors_open_to_the_same_family() {
    for family in families() {
        assert_eq!(family.to_string().parse(), Ok(family));
    }
}

#[test]
fn random_colors_are_uniform_and_unrelated_to_their_neighbors() {
    for colors in [2, 5, 13, 14, 40] {
        let mut row = vec![0u8; 400_000];
        Family::random(Shape::new(400_000, 2, colors).unwrap(), 7)
            .fill(3, 0, &mut row)
            .unwrap();
        let mut pairs = vec![0f64; (colors * colors) as usize];
        row.chunks(2).for_each(|pair| {
            pairs[usize::from(pair[0]) * colors as usize + usize::from(pair[1])] += 1.0
        });
        let (cells, expected) = (pairs.len() as f64, 200_000.0 / pairs.len() as f64);
        let chi_square: f64 = pairs
            .iter()
            .map(|seen| (seen - expected).powi(2) / expected)
            .sum();
        assert!(
            chi_square < cells + 6.0 * (2.0 * cells).sqrt(),
            "{colors}: {chi_square}"
        );
    }
}

impl TryRng for Random {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok(self.below(1 << 32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.below(u64::MAX))
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        bytes.fill_with(|| self.below(256) as u8);
        Ok(())
    }
}

#[test]
fn sampling_is_uniform_over_the_members() {
    let family = Family::plan(&Request::exact(5, 2)).unwrap();
    let (mut random, mut seen) = (Random(3), [0; 5]);
    (0..5000).for_each(|_| seen[family.sample(&mut random).unwrap() as usize] += 1);
    assert!(
        seen.iter().all(|count| (880..1120).contains(count)),
        "{seen:?}"
    );
    assert_eq!(
        Family::plan(&Request::exact(3, 3))
            .unwrap()
            .sample(&mut random),
        Ok(0)
    );
}
