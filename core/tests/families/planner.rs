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
