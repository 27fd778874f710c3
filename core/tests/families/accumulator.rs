//! The accumulator, on the input that is hardest for it: every copy lies on one k-set.

use evenhue::{Accumulator, Error, Family, Guarantee, Request, Shape};

const COPIES: u128 = 1_000_000;

fn count(family: &Family<'_>, member: u64) -> u128 {
    let colors = [3, 11, 17].map(|x| family.color(member, x).unwrap());
    COPIES * u128::from(family.shape().is_hit(&colors))
}

fn balanced() -> Family<'static> {
    let residue = evenhue::ConstructionName::Residue;
    Family::plan(&Request::balanced(1500, 3, 0.1).construction(residue)).unwrap()
}

#[test]
fn a_shuffle_takes_every_member_once_and_ends_on_the_certain_interval() {
    let family = balanced();
    let mut workspace = vec![u64::MAX; Accumulator::workspace_words(&family).unwrap()];
    let mut sum = Accumulator::shuffled(&family, 0.99, 1, &mut workspace).unwrap();
    let (mut members, mut total) = (Vec::new(), 0);
    while let Some(member) = sum.next_member() {
        assert_eq!(sum.guarantee(), Guarantee::Sampled);
        members.push(member);
        total += count(&family, member);
        sum.add(count(&family, member)).unwrap();
        let certain = sum.certain().unwrap();
        assert!((certain.low..=certain.high).contains(&COPIES));
    }
    members.sort_unstable();
    assert!(members.into_iter().eq(0..family.size().unwrap()));
    assert_eq!(sum.guarantee(), Guarantee::Proven);
    assert_eq!(sum.interval(), family.hits().unwrap().interval(total));
    assert!(matches!(sum.add(0), Err(Error::SpareCount { .. })));
}

#[test]
fn every_order_of_a_shuffle_is_as_likely() {
    let family =
        Family::plan(&Request::exact(4, 2).construction(evenhue::ConstructionName::Subsets))
            .unwrap();
    let mut orders = std::collections::HashMap::new();
    for seed in 0..2400 {
        let mut workspace = [0];
        let mut sum = Accumulator::shuffled(&family, 0.9, seed, &mut workspace).unwrap();
        *orders
            .entry([(); 4].map(|()| sum.next_member()))
            .or_insert(0.0) += 1.0;
    }
    let chi_square: f64 = orders
        .values()
        .map(|seen: &f64| (seen - 100.0).powi(2) / 100.0)
        .sum();
    assert!(orders.len() == 24 && chi_square < 50.0, "{chi_square}");
}

#[test]
fn a_program_that_looks_at_every_moment_is_rarely_misled() {
    let (family, random) = (balanced(), |seed| {
        Family::random(Shape::new(20, 3, 3).unwrap(), seed)
    });
    let mut workspace = vec![0; Accumulator::workspace_words(&family).unwrap()];
    for kind in 0..3 {
        let mut misled = 0;
        for seed in 0..40 {
            let family = if kind == 2 { random(seed) } else { family };
            let made = match kind {
                0 => Accumulator::shuffled(&family, 0.9, seed, &mut workspace),
                _ => Accumulator::drawing(&family, 0.9, seed),
            };
            let (mut sum, mut held) = (made.unwrap(), true);
            for step in 1..=1000 {
                let member = sum.next_member().unwrap();
                sum.add(count(&family, member)).unwrap();
                if step < 100 || step % 25 == 0 {
                    let interval = sum.interval().unwrap();
                    held &= (interval.low..=interval.high).contains(&COPIES);
                }
            }
            let last = sum.interval().unwrap();
            assert!(last.high < 2 * COPIES, "{last:?}");
            misled += u32::from(!held);
        }
        assert!(misled <= 4, "{misled}");
    }
}

#[test]
fn the_worst_order_of_the_callers_gets_true_bounds() {
    let family = balanced();
    let mut counts: Vec<u128> = (0..family.size().unwrap())
        .map(|member| count(&family, member))
        .collect();
    counts.sort_unstable();
    let mut sum = Accumulator::new(&family).unwrap();
    for count in counts {
        sum.add(count).unwrap();
        let interval = sum.interval().unwrap();
        assert!((interval.low..=interval.high).contains(&COPIES));
        assert_eq!(sum.guarantee(), Guarantee::Proven);
    }
    assert!(sum.interval().unwrap().high < 2 * COPIES);
}

#[test]
fn members_that_finish_early_do_not_narrow_the_interval() {
    let family = balanced();
    let mut sum = Accumulator::drawing(&family, 0.99, 5).unwrap();
    let members: Vec<u64> = (0..1000).map(|_| sum.next_member().unwrap()).collect();
    let (quick, slow): (Vec<u64>, Vec<u64>) = members
        .iter()
        .partition(|&&member| count(&family, member) == 0);
    quick.iter().for_each(|_| sum.add(0).unwrap());
    assert_eq!(sum.interval().unwrap().high, u128::MAX);
    slow.iter().for_each(|_| sum.add(COPIES).unwrap());
    assert!((COPIES..2 * COPIES).contains(&sum.interval().unwrap().high));
}

/// With all copies on one set, only the number of hits so far matters. So this follows the exact
/// distribution of the runs that no interval has misled yet, with and without replacement.
#[test]
fn no_stopping_rule_is_misled_more_often_than_stated() {
    const RISK: f64 = 0.5;
    let exact = Request::exact(13, 3).construction(evenhue::ConstructionName::Subsets);
    let loose = Request::balanced(12, 3, 0.5);
    for family in [exact, loose].map(|request| Family::plan(&request).unwrap()) {
        let (size, hits) = (family.size().unwrap(), family.hits().unwrap());
        let mut workspace = vec![0; Accumulator::workspace_words(&family).unwrap()];
        for is_shuffled in [false, true] {
            let mut holds = |members: u64, seen: u64| {
                let made = match is_shuffled {
                    true => Accumulator::shuffled(&family, 1.0 - RISK, 0, &mut workspace),
                    false => Accumulator::drawing(&family, 1.0 - RISK, 0),
                };
                let mut sum = made.unwrap();
                for place in 0..members {
                    sum.next_member().unwrap();
                    sum.add(COPIES * u128::from(place < seen)).unwrap();
                }
                let interval = sum.interval().unwrap();
                (interval.low..=interval.high).contains(&COPIES)
            };
            for hits in [hits.low, hits.high] {
                let mut alive = vec![1.0];
                for taken in 0..if is_shuffled { size } else { 50 } {
                    let mut next = vec![0.0; alive.len() + 1];
                    for (seen, &weight) in alive.iter().enumerate() {
                        let chance = match is_shuffled {
                            true => hits.saturating_sub(seen as u64) as f64 / (size - taken) as f64,
                            false => hits as f64 / size as f64,
                        };
                        next[seen] += weight * (1.0 - chance);
                        next[seen + 1] += weight * chance;
                    }
                    for (seen, weight) in (0..).zip(&mut next) {
                        if *weight < 1e-4 || !holds(taken + 1, seen) {
                            *weight = 0.0;
                        }
                    }
                    alive = next;
                }
                assert!(alive.iter().sum::<f64>() >= 1.0 - RISK, "{family}");
            }
        }
    }
}

/// The colorings after which the runs of k consecutive elements are known to ±5%.
fn colorings_to_count_runs(family: &Family<'_>, mut sum: Accumulator<'_>) -> u64 {
    let (n, k) = (family.shape().n(), family.shape().k());
    let mut colors = vec![0u8; n as usize];
    loop {
        for _ in 0..64 {
            (family.fill(sum.next_member().unwrap(), 0, &mut colors)).unwrap();
            let used = |run: &[u8]| run.iter().fold(0u32, |set, color| set | 1 << color);
            let runs = colors.windows(k as usize).map(used);
            (sum.add(runs.filter(|set| set.count_ones() == k).count() as u128)).unwrap();
        }
        let runs = sum.interval().unwrap();
        assert!((runs.low..=runs.high).contains(&(n - k + 1).into()));
        if (runs.high - runs.estimate).max(runs.estimate - runs.low) <= runs.estimate / 20 {
            return sum.members();
        }
    }
}

#[test]
fn an_even_count_stops_near_the_least_that_any_bound_needs() {
    let family = Family::random(Shape::new(300, 5, 5).unwrap(), 1);
    let drawing = || Accumulator::drawing(&family, 0.99, 0).unwrap();
    let needed = (4.0f64 / 0.01).ln() / (family.shape().hit_probability() * 0.05);
    let finite = colorings_to_count_runs(&family, drawing());
    assert!(
        (needed..1.2 * needed).contains(&(finite as f64)),
        "{finite}"
    );
    let normal = colorings_to_count_runs(&family, drawing().asymptotic().unwrap());
    assert!(4 * normal < finite, "{normal}");
}

#[test]
fn seeing_nothing_shows_that_there_is_no_copy() {
    let family = Family::random(Shape::new(9, 5, 5).unwrap(), 0);
    let sum = Accumulator::drawing(&family, 0.99, 0).unwrap();
    let mut sum = sum.asymptotic().unwrap();
    while sum.interval().unwrap().high > 0 {
        sum.next_member().unwrap();
        sum.add(0).unwrap();
    }
    let unseen = (1.0 - family.shape().hit_probability()).powf(sum.members() as f64);
    assert!((0.001..0.01).contains(&unseen), "{unseen}");
}

#[test]
fn misuse_is_refused() {
    let (family, random) = (balanced(), Family::random(Shape::new(9, 3, 3).unwrap(), 0));
    let universal =
        Family::plan(&Request::perfect(9, 3).universal().failure_probability(0.1)).unwrap();
    for (family, confidence) in [
        (family, 0.0),
        (family, 1.0),
        (family, f64::NAN),
        (universal, 0.99),
    ] {
        assert!(matches!(
            Accumulator::drawing(&family, confidence, 0),
            Err(Error::Confidence { .. })
        ));
    }
    assert!(matches!(Accumulator::new(&random), Err(Error::NotPerfect)));
    assert!(matches!(
        Accumulator::shuffled(&family, 0.9, 0, &mut [0]),
        Err(Error::ShortBuffer { .. })
    ));
    assert_eq!(
        Accumulator::drawing(&family, 0.9, 0).unwrap().add(1),
        Err(Error::SpareCount { members: 0 })
    );
    let in_order = Accumulator::new(&family).unwrap();
    assert!(matches!(in_order.asymptotic(), Err(Error::NotSampled)));
    let mut sum = Accumulator::new(&family).unwrap();
    sum.add(u128::MAX).unwrap();
    assert_eq!((sum.add(1), sum.members()), (Err(Error::TotalOverflow), 1));
}
