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
    let mut sum = Accumulator::new(&family).unwrap();
    sum.add(u128::MAX).unwrap();
    assert_eq!((sum.add(1), sum.members()), (Err(Error::TotalOverflow), 1));
}
