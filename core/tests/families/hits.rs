//! Every construction holds the hits that it states.

use evenhue::verify::Verifier;
use evenhue::{ConstructionName as Name, Family, Guarantee, Hits, Request};

use crate::brute_force::{Random, assert_holds, open};

fn assert_verifies(family: &Family) {
    let verifier = Verifier::of_family(family).unwrap();
    let report = verifier
        .run(&mut vec![0; verifier.workspace_words().unwrap()])
        .unwrap();
    assert!(
        report.exhaustive && report.is_within(family.hits().unwrap()),
        "{family}: {report:?}"
    );
}

fn is_prime(q: u32) -> bool {
    (2..q)
        .take_while(|d| d * d <= q)
        .all(|d| !q.is_multiple_of(d))
}

#[test]
fn residues_hold_their_hits_on_the_whole_field() {
    let mut with_a_lower_bound = 0;
    for (k, most) in [(1, 20), (2, 80), (3, 200)] {
        for colors in [1, 2, 3, 4, 5, 6, 13, 16] {
            for q in (k.max(2)..most).filter(|&q| is_prime(q) && (q - 1) % colors == 0) {
                let family = open(&format!(
                    "eh1,n={q},k={k},colors={colors}/residue,q={q},colors={colors}"
                ))
                .unwrap();
                assert_verifies(&family);
                with_a_lower_bound += u32::from(k == 3 && family.hits().unwrap().low > 0);
            }
        }
    }
    assert!(with_a_lower_bound > 80);
}

#[test]
fn planned_residues_hold_their_hits() {
    for (n, k, colors, epsilon) in [
        (9, 3, 3, 0.1),
        (8, 4, 4, 0.25),
        (8, 4, 7, 0.3),
        (7, 4, 40, 0.5),
        (6, 5, 5, 0.9),
        (8, 4, 2, 0.3),
        (7, 5, 2, 0.5),
        (6, 4, 3, 0.5),
    ] {
        let request = Request::balanced(n, k, epsilon)
            .colors(colors)
            .construction(Name::Residue);
        let family = Family::plan(&request).unwrap();
        assert!(family.hits().unwrap().epsilon() <= epsilon);
        assert_holds(&family);
    }
}

#[test]
fn residue_sizes_are_those_of_the_bound() {
    let plan =
        |k| Family::plan(&Request::balanced(1000, k, 0.25).construction(Name::Residue)).unwrap();
    assert_eq!(
        (plan(4).size(), plan(4).hits()),
        (
            Ok(11_257),
            Ok(Hits {
                low: 793,
                high: 1_321
            })
        )
    );
    assert!(plan(5).size().unwrap() <= 790_651);
}

#[test]
fn seeded_families_hold_their_hits() {
    for (n, k, colors) in [
        (9, 1, 1),
        (12, 2, 2),
        (10, 3, 3),
        (9, 4, 4),
        (8, 3, 20),
        (8, 3, 70_000),
        (9, 5, 2),
        (8, 5, 3),
    ] {
        for epsilon in [0.3, 1.0] {
            let family = Family::plan(
                &Request::balanced(n, k, epsilon)
                    .colors(colors)
                    .universal()
                    .seed(n.into()),
            )
            .unwrap();
            assert_eq!(family.guarantee(), Guarantee::Universal);
            assert!(family.failure_probability() <= 1e-9, "{family}");
            assert!(family.hits().unwrap().epsilon() <= epsilon);
            assert_holds(&family);
        }
    }
    assert_eq!(
        Family::plan(&Request::balanced(1000, 5, 0.25).universal())
            .unwrap()
            .size(),
        Ok(43_543)
    );
}

#[test]
fn seeded_families_fail_no_more_often_than_they_say() {
    let fails = |seed: u64| {
        let request = Request::balanced(6, 3, 0.5)
            .universal()
            .failure_probability(0.2)
            .seed(seed);
        let family = Family::plan(&request).unwrap();
        let (stated, found) = (
            family.hits().unwrap(),
            crate::brute_force::extremes(family.shape(), &crate::brute_force::table(&family)),
        );
        found.low < stated.low || found.high > stated.high
    };
    let failures = (0..1000).filter(|&seed| fails(seed)).count();
    assert!((1..200).contains(&failures), "{failures}");
}

#[test]
fn perfectly_balanced_families_are_so() {
    for (n, k) in (1..=5).flat_map(|k| (k..=9).map(move |n| (n, k))) {
        let family = Family::plan(&Request::exact(n, k).construction(Name::Subsets)).unwrap();
        assert_eq!(
            family.hits(),
            Ok(Hits {
                low: k.into(),
                high: k.into()
            })
        );
        assert_holds(&family);
    }
    for n in 2..=100 {
        let family = Family::plan(&Request::exact(n, 2).construction(Name::Hadamard)).unwrap();
        let has_matrix = n == 2 || n % 4 == 0;
        assert_eq!(
            family.size(),
            Ok(u64::from(n - u32::from(has_matrix))),
            "{n}"
        );
        assert_eq!(family.hits().unwrap().epsilon(), 0.0);
        assert_verifies(&family);
    }
}

#[test]
fn codes_hold_their_hits_over_every_kind_of_field() {
    for q in [2, 3, 4, 5, 7, 8, 9, 16, 25, 27] {
        for (n, k) in [(q * q * q, 2), (q * q, 3), (q * q + 1, 2)] {
            for points in [q, q + 1].into_iter().filter(|_| k <= q && n <= 800) {
                assert_verifies(
                    &open(&format!(
                        "eh1,n={n},k={k},colors={q}/reed-solomon,q={q},points={points}/modulo"
                    ))
                    .unwrap(),
                );
            }
        }
    }
}

#[test]
fn towers_hold_their_hits() {
    for body in [
        "eh1,n=49,k=3,colors=3/reed-solomon,q=7,points=8/subsets",
        "eh1,n=64,k=4,colors=4/reed-solomon,q=8,points=9/subsets",
        "eh1,n=150,k=3,colors=3/reed-solomon,q=13,points=9/residue,q=97,colors=3",
        "eh1,n=200,k=3,colors=3/reed-solomon,q=16,points=5/reed-solomon,q=4,points=5/subsets",
        "eh1,n=600,k=2,colors=2/reed-solomon,q=25,points=4/reed-solomon,q=4,points=5/hadamard",
        // A splitter can hit a set that the code has collapsed.
        "eh1,n=49,k=4,colors=2/reed-solomon,q=7,points=8/residue,q=1009,colors=2",
        "eh1,n=16,k=4,colors=2/reed-solomon,q=4,points=5/modulo",
    ] {
        assert_verifies(&open(body).unwrap());
    }
    for (n, k) in [
        (300, 3),
        (100, 4),
        (50, 5),
        (36, 6),
        (24, 7),
        (18, 8),
        (14, 9),
        (13, 10),
    ] {
        for epsilon in [0.5, 1.0] {
            assert_verifies(&Family::plan(&Request::balanced(n, k, epsilon)).unwrap());
        }
    }
}

/// Elements that meet 0 at as many different points of the code as the degree allows.
fn colliding_set(family: &Family, random: &mut Random) -> Vec<u32> {
    let code = family.levels().next().unwrap();
    let (n, q) = (
        u64::from(family.shape().n()),
        u64::from(code.shape.colors()),
    );
    let degree = (n - 1).ilog(q);
    let mut set = vec![0];
    while set.len() < family.shape().k() as usize {
        let mut digits = vec![1];
        for _ in 0..degree {
            let minus_root = q - random.below(code.size.min(q));
            let at = |i: Option<usize>| i.and_then(|i| digits.get(i)).copied().unwrap_or(0);
            digits = (0..=digits.len())
                .map(|i| (at(Some(i)) * minus_root + at(i.checked_sub(1))) % q)
                .collect();
        }
        let element = digits
            .iter()
            .rev()
            .fold(0, |element, digit| element * q + digit);
        if element < n && !set.contains(&(element as u32)) {
            set.push(element as u32);
        }
    }
    set
}

#[test]
fn large_towers_hold_on_sets_built_to_collide() {
    let mut random = Random(1);
    for request in [
        Request::balanced(1_000_000, 3, 0.25),
        Request::perfect(10_000, 5),
        Request::perfect(1_000_000, 4),
        Request::perfect(u32::MAX, 3),
        Request::perfect(70_000, 7),
    ] {
        let family = Family::plan(&request).unwrap();
        let (hits, code) = (family.hits().unwrap(), family.levels().next().unwrap());
        assert_eq!(code.construction, Name::ReedSolomon);
        for _ in 0..4 {
            let set = colliding_set(&family, &mut random);
            let hit = |&member: &u64| {
                family.shape().is_hit(
                    &set.iter()
                        .map(|&x| family.color(member, x).unwrap())
                        .collect::<Vec<_>>(),
                )
            };
            let found = (0..family.size().unwrap()).filter(hit).count() as u64;
            assert!(
                (hits.low..=hits.high).contains(&found),
                "{family}: {set:?} has {found}"
            );
        }
    }
}

#[test]
fn intervals_hold_every_count_that_could_give_the_total() {
    for (low, high) in [(1, 1), (3, 5), (793, 1321), (u64::MAX - 1, u64::MAX)] {
        for copies in [0, 1, 2, 1000, u128::from(u64::MAX)] {
            for total in [copies * u128::from(low), copies * u128::from(high)] {
                let interval = Hits { low, high }.interval(total).unwrap();
                assert!((interval.low..=interval.high).contains(&copies));
                assert!((interval.low..=interval.high).contains(&interval.estimate));
            }
        }
    }
    assert_eq!(
        Hits { low: 1, high: 1 }
            .interval(u128::MAX)
            .unwrap()
            .estimate,
        u128::MAX
    );
    assert_eq!(
        Hits { low: 3, high: 5 }.interval(400).unwrap().estimate,
        100
    );
}
