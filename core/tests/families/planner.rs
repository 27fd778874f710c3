//! The planner meets its requests, with small families.

use evenhue::{Family, Request};

fn size(request: Request) -> u64 {
    Family::plan(&request).map_or(u64::MAX, |family| family.size().unwrap())
}

#[test]
fn a_looser_request_never_gets_a_larger_family() {
    let domains = [10, 30, 38, 102, 1000, 1022, 10_000, 1_000_000, u32::MAX];
    let epsilons = [1.0, 0.9, 0.5, 0.3, 0.25, 0.1, 0.01];
    for k in [1, 2, 3, 4, 5, 6, 8, 10] {
        let sizes = |colors: u32| {
            domains.map(|n| {
                epsilons.map(|epsilon| {
                    let Ok(family) = Family::plan(&Request::balanced(n, k, epsilon).colors(colors))
                    else {
                        return u64::MAX;
                    };
                    let hits = family.hits().unwrap();
                    assert!(hits.low >= 1 && hits.epsilon() <= epsilon, "{family}");
                    family.size().unwrap()
                })
            })
        };
        let (few, more) = (sizes(k), sizes(k + 3));
        for sizes in [few, more] {
            assert!(
                sizes.iter().all(|row| row.is_sorted()),
                "k = {k}: {sizes:?}"
            );
            assert!(
                (0..epsilons.len()).all(|column| sizes.map(|row| row[column]).is_sorted()),
                "k = {k}: {sizes:?}"
            );
        }
        assert!(
            more.as_flattened()
                .iter()
                .zip(few.as_flattened())
                .all(|(more, few)| more <= few)
        );
    }
}

#[test]
fn delta_bounds_the_ratio_of_the_hits() {
    for delta in [1.05, 1.5, 2.0, 1e200] {
        let hits = Family::plan(&Request::delta_balanced(500, 4, delta))
            .unwrap()
            .hits()
            .unwrap();
        assert!(hits.low >= 1 && hits.high as f64 / hits.low as f64 <= delta * delta);
    }
}

#[test]
fn balanced_families_are_small() {
    let limits: [&[u64]; 5] = [
        &[1_009, 5_600, 10_100],
        &[11_257, 11_257, 1_000_033],
        &[630_000, 790_651, 1_000_081],
        &[3_200_000, 4_200_000, 36_700_000],
        &[21_000_000, 21_000_000],
    ];
    for (k, limits) in (3..).zip(limits) {
        for (n, &limit) in [1_000, 10_000, 1_000_000].into_iter().zip(limits) {
            assert!(
                size(Request::balanced(n, k, 0.25)) <= limit,
                "n = {n}, k = {k}"
            );
        }
    }
    assert!(size(Request::balanced(1_000, 8, 0.5)) <= 7_300_000);
    assert!((3..=6).all(|k| size(Request::balanced(30, k, 0.25)) < 10_000));
}

#[test]
fn perfect_families_are_small_and_reach_every_n() {
    for (k, limit) in (3..).zip([80, 500, 1_450, 5_500, 15_500, 44_000, 400_000, 800_000]) {
        assert!(size(Request::perfect(1_000, k)) <= limit, "k = {k}");
    }
    for (k, limit) in (3..).zip([120, 1_040, 3_400, 13_500]) {
        assert!(size(Request::perfect(10_000, k)) <= limit, "k = {k}");
    }
    assert!((1..=10).all(|k| size(Request::perfect(u32::MAX, k)) < 1 << 28));
}

#[test]
fn no_request_gets_a_larger_family_than_the_release_gave_it() {
    let lines = include_str!("released-sizes.txt").lines();
    let mut lines = lines
        .filter(|line| !line.starts_with('#'))
        .map(|line| Vec::from_iter(line.split(' ').map(|word| word.parse::<f64>().unwrap())));
    let domains = lines.next().unwrap();
    for line in lines {
        assert_eq!(line.len(), 3 + domains.len());
        for (&n, &released) in domains.iter().zip(&line[3..]) {
            let request =
                Request::balanced(n as u32, line[0] as u32, line[2]).colors(line[1] as u32);
            assert!(
                released == 0.0 || size(request) <= released as u64,
                "{request:?}"
            );
        }
    }
}

#[test]
fn one_more_element_never_gets_a_smaller_family() {
    for k in 3..=10 {
        let entries = evenhue::catalog::STORED
            .iter()
            .filter(|entry| u32::from(entry.k) == k);
        let mut domains =
            Vec::from_iter(entries.flat_map(|entry| [entry.points, entry.points + 1]));
        domains.extend(k..k + 4);
        domains.sort_unstable();
        domains.dedup();
        for epsilon in [1.0, 0.25] {
            let sizes = domains
                .iter()
                .map(|&n| size(Request::balanced(n, k, epsilon)));
            assert!(sizes.is_sorted(), "k = {k}, ε = {epsilon}");
        }
    }
}

#[test]
fn smaller_sets_never_need_a_larger_perfect_family() {
    for n in [11, 12, 14, 20, 100, 10_000] {
        for colors in [4, 6, 8, 10] {
            let sizes = (1..=colors).map(|k| size(Request::perfect(n, k).colors(colors)));
            assert!(sizes.is_sorted(), "n = {n}, {colors} colors");
        }
    }
}

#[cfg(feature = "large-catalog")]
#[test]
fn sizes_stay_small_beyond_the_seeded_entries() {
    for (n, k, epsilon, limit) in [
        (100, 8, 0.25, 400_000),
        (250, 7, 0.25, 250_000),
        (10_000, 5, 0.25, 45_000),
        (10_000, 8, 0.25, 300_000_000),
        (1_000, 4, 0.1, 25_000),
        (1_000, 5, 0.1, 100_000),
        (10_000, 9, 1.0, 1_500_000),
        (10_000, 10, 1.0, 4_000_000),
    ] {
        assert!(
            size(Request::balanced(n, k, epsilon)) <= limit,
            "n = {n}, k = {k}"
        );
    }
}

#[cfg(feature = "wide")]
#[test]
fn the_lower_bound_is_below_every_family() {
    let bound = |request: Request| request.lower_bound().unwrap();
    for (k, spare) in (1..=10).flat_map(|k| [(k, 0), (k, 2)]) {
        for n in [k, k + 1, k + 2, k + 3, 16, 27, 1_000] {
            for request in [
                Request::perfect(n, k),
                Request::balanced(n, k, 0.2),
                Request::exact(n, k),
            ] {
                let request = request.colors(k + spare);
                assert!((1..=size(request)).contains(&bound(request)), "{request:?}");
            }
        }
    }
    // It is tight for pairs, which need as many members as n has bits, and for one spare element.
    for (n, bits) in [(3, 2), (1_024, 10), (1_025, 11), (u32::MAX, 32)] {
        assert_eq!(bound(Request::perfect(n, 2)), bits);
    }
    assert_eq!(bound(Request::perfect(8, 7)), 4);
    // A coloring of 12 elements hits at most 2⁶ of the 924 sets.
    assert_eq!(bound(Request::perfect(12, 6)), 15);
    assert!(Request::balanced(10, 3, 2.0).lower_bound().is_err());
}

/// A member's colors are the same by the run, by the element, and by sliding from the member before.
#[test]
fn stored_entries_color_alike_however_they_are_asked() {
    for (k, n) in [
        (3, 27),
        (3, 243),
        (3, 19_000),
        (4, 250),
        (5, 300),
        (5, 10_000),
        (8, 150),
    ] {
        let family = Family::plan(&Request::perfect(n, k)).unwrap();
        assert_eq!(Family::open(family.to_string()), Ok(family));
        let (first, count) = (n / 3, (n - n / 3).min(200) as usize);
        let mut slid = vec![0u8; count];
        family.fill(0, first, &mut slid).unwrap();
        for member in 1..family.size().unwrap().min(400) {
            family.advance(member, first, &mut slid).unwrap();
            let mut filled = vec![0u32; count];
            family.fill(member, first, &mut filled).unwrap();
            for (element, (&slid, filled)) in (first..).zip(slid.iter().zip(filled)) {
                assert_eq!(
                    [slid.into(), filled],
                    [family.color(member, element).unwrap(); 2]
                );
            }
        }
    }
}
