//! Hadamard matrices of every order that is claimed.

#![cfg(feature = "papers")]

use evenhue::{ConstructionName, Family, Request};

use crate::brute_force::open;

fn plan(n: u32) -> Family<'static> {
    Family::plan(&Request::exact(n, 2).construction(ConstructionName::Hadamard)).unwrap()
}

#[test]
fn every_multiple_of_four_meets_the_lower_bound_but_those_that_the_manual_lists() {
    let missing: Vec<u32> = (4..=520)
        .step_by(4)
        .filter(|&n| plan(n).size() != Ok(u64::from(n) - 1))
        .collect();
    assert_eq!(
        missing,
        [236, 260, 268, 324, 356, 404, 412, 428, 436, 472, 476, 520]
    );
}

#[test]
fn matrices_from_circulants_hit_every_pair_equally() {
    let families: Vec<Family<'_>> = (2..=520)
        .map(plan)
        .filter(|family| family.to_string().contains("circulants"))
        .collect();
    assert_eq!(families[0].shape().n(), 92);
    for family in families {
        assert_eq!(Family::open(family.to_string()), Ok(family));
        let n = family.shape().n();
        let mut columns = vec![[0u64; 9]; n as usize];
        for (member, x) in (0..u64::from(n) - 1).flat_map(|member| (0..n).map(move |x| (member, x)))
        {
            columns[x as usize][member as usize / 64] |=
                u64::from(family.color(member, x).unwrap()) << (member % 64);
        }
        for (x, a) in columns.iter().enumerate() {
            for b in &columns[..x] {
                let hits: u32 = a.iter().zip(b).map(|(a, b)| (a ^ b).count_ones()).sum();
                assert_eq!(hits, n / 2, "{family}");
            }
        }
    }
}

#[test]
fn a_descriptor_without_circulants_keeps_its_members() {
    assert_eq!(
        open("eh1,n=92,k=2,colors=2/hadamard").unwrap().size(),
        Ok(92)
    );
    for wrong in [
        "n=96,k=2,colors=2/hadamard,circulants=23",
        "n=128,k=2,colors=2/hadamard,circulants=23",
        "n=92,k=2,colors=2/hadamard,circulants=0",
    ] {
        assert!(open(&format!("eh1,{wrong}")).is_err());
    }
}
