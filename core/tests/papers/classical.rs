//! The constructions of the lecture notes.

use evenhue::papers::Dictionary;
use evenhue::rand_core::Rng;
use evenhue::{ConstructionName as Name, Error, Family, Request};

use crate::support::{Random, assert_reopens, check_family, plan, sets};

#[test]
fn pairwise_bits_are_pairwise_independent() {
    for (n, size) in [(2, 4), (3, 4), (4, 8), (15, 16), (16, 32), (40, 64)] {
        let family = plan(Request::exact(n, 2), Name::PairwiseBits).unwrap();
        assert_eq!(
            (family.size(), family.hits()),
            (Ok(size), Ok(check_family(&family)))
        );
        assert_reopens(&family);
        for pair in sets(n, 2) {
            let mut seen = [0; 4];
            for member in 0..size {
                let bit = |i: usize| family.color(member, pair[i]).unwrap() as usize;
                seen[2 * bit(0) + bit(1)] += 1;
            }
            assert_eq!(seen, [size / 4; 4]);
        }
    }
    assert_eq!(
        plan(Request::exact(u32::MAX, 2), Name::PairwiseBits)
            .unwrap()
            .size(),
        Ok(1 << 32)
    );
    assert!(plan(Request::perfect(9, 3), Name::PairwiseBits).is_err());
}

#[test]
fn carter_wegman_is_two_universal() {
    for n in [2, 3, 10, 13, 24] {
        for colors in [2, 3, 7, 30] {
            let family = plan(Request::exact(n, 2).colors(colors), Name::CarterWegman).unwrap();
            let (size, hits) = (family.size().unwrap(), check_family(&family));
            assert_eq!(family.hits(), Ok(hits));
            assert!((size - hits.low) * u64::from(colors) <= size);
        }
    }
}

#[test]
fn carter_wegman_picks_enough_colors() {
    for (k, epsilon) in [(1, 1.0), (3, 1.0), (3, 0.1), (4, 1.0), (4, 0.3)] {
        let family = plan(Request::balanced(21, k, epsilon), Name::CarterWegman).unwrap();
        assert!(2 * check_family(&family).low >= family.size().unwrap());
        assert_reopens(&family);
        assert!(
            plan(
                Request::balanced(4_294_967_291, k, epsilon),
                Name::CarterWegman
            )
            .is_ok()
        );
    }
    assert!(plan(Request::perfect(100, 5).colors(5), Name::CarterWegman).is_err());
    assert!(plan(Request::perfect(u32::MAX, 2), Name::CarterWegman).is_err());
}

#[test]
fn the_dictionary_finds_its_keys_and_no_others() {
    let mut random = Random(1984);
    for count in (0..60).chain([1000, 20_000]) {
        let scattered: Vec<u64> = (0..count).map(|_| random.next_u64()).collect();
        let top: Vec<u64> = (0..count).map(|i| u64::MAX - i).collect();
        let strided: Vec<u64> = (0..count).map(|i| i << 44).collect();
        for keys in [scattered, top, strided] {
            let mut slots = vec![u64::MAX; 4 * keys.len()];
            let dictionary = Dictionary::build(&keys, &mut slots).unwrap();
            assert!(dictionary.slots_used() <= 4 * keys.len());
            for (position, &key) in keys.iter().enumerate() {
                assert_eq!(dictionary.position(key), Some(position));
                assert_eq!(dictionary.position(key ^ 1 << 40), None);
            }
            assert_eq!(dictionary.position(12_345), None);
        }
    }
}

#[test]
fn the_dictionary_refuses_repeats_and_short_storage() {
    assert_eq!(
        Dictionary::build(&[5, 9, 5], &mut [0; 12]).unwrap_err(),
        Error::RepeatedKey { key: 5 }
    );
    assert_eq!(
        Dictionary::build(&[8; 100], &mut [0; 400]).unwrap_err(),
        Error::RepeatedKey { key: 8 }
    );
    let mut slots = [7; 11];
    assert_eq!(
        Dictionary::build(&[1, 2, 3], &mut slots).unwrap_err(),
        Error::ShortBuffer {
            needed: 12,
            given: 11
        }
    );
    assert_eq!(slots, [7; 11]);
}

fn assert_found(family: &Family, set: &[u32]) {
    let member = family.member_for(set).unwrap();
    let colors: Vec<u32> = set
        .iter()
        .map(|&x| family.wide_color(&member, x).unwrap())
        .collect();
    assert!(family.shape().is_hit(&colors), "{family} {set:?}");
}

#[test]
fn fks_has_a_member_for_every_set() {
    for (n, k) in [(5, 1), (60, 2), (25, 3), (18, 4), (14, 5), (13, 6), (13, 9)] {
        let family = plan(Request::perfect(n, k), Name::Fks).unwrap();
        sets(n, k).iter().for_each(|set| assert_found(&family, set));
        assert_reopens(&family);
    }
    check_family(&plan(Request::perfect(30, 2), Name::Fks).unwrap());
}

#[test]
fn fks_finds_members_on_large_domains() {
    let mut random = Random(1990);
    for k in 1..=32 {
        for n in [1000, u32::MAX] {
            let family = plan(Request::perfect(n, k), Name::Fks).unwrap();
            (0..20).for_each(|_| assert_found(&family, &random.set(n, k)));
            // Progressions put many elements in one bucket.
            for stride in [1, k, k + 1]
                .into_iter()
                .filter(|stride| stride * (k - 1) < n)
            {
                assert_found(&family, &(0..k).map(|i| i * stride).collect::<Vec<_>>());
            }
            let any = family.wide_sample(&mut random);
            assert!(family.wide_color(&any, n - 1).unwrap() < k);
            // O(k) + 2 log log n bits.
            assert!(family.wide_size().bits() <= 11 * k + 2 * 5);
        }
    }
}

#[test]
fn fks_refuses_bad_sets_and_claims_no_balance() {
    let family = plan(Request::perfect(10, 3), Name::Fks).unwrap();
    assert_eq!(
        family.member_for(&[1, 2, 10]),
        Err(Error::Element { end: 11, n: 10 })
    );
    for set in [&[1, 2][..], &[1, 2, 2], &[1, 2, 3, 4]] {
        assert!(matches!(
            family.member_for(set),
            Err(Error::Unsupported { .. })
        ));
    }
    assert!(
        Family::plan(&Request::perfect(10, 3))
            .unwrap()
            .member_for(&[1, 2, 3])
            .is_err()
    );
    assert!(plan(Request::balanced(10, 3, 0.5), Name::Fks).is_err());
    assert!(plan(Request::perfect(100, 33), Name::Fks).is_err());
}
