//! Theorems 4, 5 and 6 and Lemma 2 of 2007, and Theorem 6.3 of 2009.

use evenhue::papers::{Expander, SmallBias, Split};
use evenhue::parts::{Construction, Residue, Subsets};
use evenhue::{ConstructionName as Name, Error, Family, Request};

use crate::support::{assert_reopens, check_family, check_part, open, plan, ratio, sealed, shape};

#[test]
fn greedy_states_its_exact_hits() {
    for (n, k, colors) in [
        (1, 1, 1),
        (9, 1, 3),
        (2, 2, 2),
        (20, 2, 2),
        (14, 3, 3),
        (12, 3, 5),
        (11, 4, 4),
        (9, 5, 5),
        (12, 11, 64),
    ] {
        for epsilon in [1.0, 0.4, 0.1] {
            let family = plan(
                Request::balanced(n, k, epsilon).colors(colors),
                Name::Greedy,
            )
            .unwrap();
            assert_eq!(Ok(check_family(&family)), family.hits());
            assert!(family.hits().unwrap().epsilon() <= epsilon);
            assert_reopens(&family);
        }
    }
}

#[test]
fn greedy_run_to_the_end_meets_theorem_4() {
    // δ = 2, so λ = 1/4 and M = ⌈16(k ln n + 1)/p⌉.
    let p = 6.0 / 27.0;
    let rounds = (16.0 * (3.0 * 17f64.ln() + 1.0) / p).ceil();
    let body =
        format!("eh1,n=17,k=3,colors=3/greedy,inverse-lambda=4,rounds={rounds},size={rounds}");
    let hits = check_family(&open(&sealed(&body)).unwrap());
    let mean = p * rounds;
    assert!(mean / 2.0 <= hits.low as f64 && hits.high as f64 <= 1.5 * mean);
}

#[test]
fn greedy_is_smaller_than_random() {
    let request = Request::balanced(30, 3, 0.25);
    let seeded = Family::plan(&request.universal().failure_probability(0.5)).unwrap();
    assert!(plan(request, Name::Greedy).unwrap().size().unwrap() < seeded.size().unwrap() / 2);
}

#[test]
fn greedy_asks_for_storage_and_leaves_a_short_one_alone() {
    let request = Request::balanced(10, 3, 0.5).construction(Name::Greedy);
    let needed = Family::storage_to_plan(&request).unwrap();
    let short = |needed: usize, given: usize| {
        Err(Error::ShortStorage {
            needed: needed as u64,
            given: given as u64,
        })
    };
    let mut storage = vec![7; needed - 1];
    assert_eq!(Family::plan(&request), short(needed, 0));
    assert_eq!(
        Family::plan_in(&request, &mut storage),
        short(needed, needed - 1)
    );

    let descriptor = plan(request, Name::Greedy).unwrap().to_string();
    let needed = Family::storage_to_open(&descriptor).unwrap();
    assert_eq!(Family::open(&descriptor), short(needed, 0));
    assert_eq!(
        Family::open_in(&descriptor, &mut storage[..needed - 1]),
        short(needed, needed - 1)
    );
    assert!(storage.iter().all(|&byte| byte == 7));

    let endless = Request::balanced(1000, 5, 0.25).construction(Name::Greedy);
    assert!(matches!(
        Family::storage_to_plan(&endless),
        Err(Error::Unsupported { .. })
    ));
}

#[test]
fn code_has_the_papers_alphabet() {
    let cases = [
        (Request::balanced(40, 2, 0.5), 16),
        (Request::perfect(30, 3), 18),
        (Request::delta_balanced(45, 2, 1.2), 40),
        (Request::delta_balanced(35, 4, 2.0), 32),
    ];
    for (request, colors) in cases {
        let family = plan(request, Name::Code).unwrap();
        assert_eq!(family.shape().colors(), colors);
        check_family(&family);
        assert_reopens(&family);
    }
}

#[test]
fn code_is_within_theorem_5s_length_for_every_n() {
    for k in [1, 2, 3, 4, 5, 8, 16, 64] {
        for delta in [2.0, 1.5, 1.1] {
            for bits in 7..=32 {
                let n = u32::MAX >> (32 - bits);
                let family = plan(Request::delta_balanced(n, k, delta), Name::Code).unwrap();
                let q = u64::from(family.shape().colors());
                assert!(family.size().unwrap() <= q * q * bits / 4, "{family}");
            }
        }
    }
    let size = |n| {
        plan(Request::balanced(n, 4, 0.25), Name::Code)
            .unwrap()
            .size()
            .unwrap()
    };
    assert!(size(1 << 30) <= 4 * size(1 << 10));
}

#[test]
fn small_bias_holds_on_every_set() {
    let cases = [
        (6, 1, 1),
        (8, 3, 1),
        (130, 2, 2),
        (20, 3, 2),
        (16, 4, 2),
        (10, 5, 2),
        (8, 3, 3),
        (6, 4, 3),
    ];
    for (n, k, colors) in cases {
        let family = plan(Request::balanced(n, k, 0.5).colors(colors), Name::SmallBias).unwrap();
        check_family(&family);
        assert!(family.hits().unwrap().epsilon() <= 0.5);
        assert_reopens(&family);
    }
    for inverse_bias in [1, 2, 5, 17] {
        check_part(&SmallBias::new(shape(12, 5, 3), inverse_bias).unwrap());
        check_part(&SmallBias::new(shape(6, 4, 4), inverse_bias).unwrap());
        check_part(&SmallBias::new(shape(9, 6, 5), inverse_bias).unwrap());
    }
}

#[test]
fn corollary_1_is_exponential_in_k_alone() {
    for k in 2..=12 {
        let request = Request::delta_balanced(1_000_000, k, 1.0 + 0.5f64.powi(k as i32)).colors(2);
        assert!(plan(request, Name::SmallBias).unwrap().size().unwrap() < 1 << (4 * k + 4));
    }
}

#[test]
fn expander_holds_on_every_set() {
    for (n, k, colors, field_bits, base_bits) in [
        (2, 2, 2, 6, 1),
        (2, 2, 1, 4, 1),
        (4, 3, 2, 3, 2),
        (3, 3, 3, 3, 4),
        (7, 4, 2, 2, 1),
    ] {
        check_part(&Expander::new(shape(n, k, colors), field_bits, base_bits).unwrap());
    }
    let family = plan(Request::balanced(2, 2, 0.1).expander(6, 2), Name::Expander).unwrap();
    assert!(check_family(&family).low > 0);
}

#[test]
fn expander_takes_the_papers_parameters_or_the_callers() {
    let request = Request::balanced(384, 4, 1.0 / 12.0).colors(2);
    let papers = plan(request, Name::Expander).unwrap();
    assert!(papers.to_string().contains("field-bits=70,"), "D is 2^140");
    assert!((ratio(papers.wide_hits().low, papers.wide_size()) - 6.0 / 16.0).abs() < 1e-9);
    assert_reopens(&papers);

    let own = Family::plan(&request.expander(15, 1)).unwrap();
    assert_eq!(own.wide_size().bits(), 1 + 9 * 30 + 1);
    // Three merges, each off by at most 241/2^15.
    assert!((own.wide_hits().epsilon() - 3.0 * 241.0 / 32768.0 / (6.0 / 16.0)).abs() < 1e-12);
    for (field_bits, base_bits) in [(14, 1), (0, 1), (129, 1), (15, 0), (15, 4000)] {
        let refused = Family::plan(&request.expander(field_bits, base_bits));
        assert!(matches!(refused, Err(Error::Unsupported { .. })));
    }
    assert!(plan(request.expander(15, 1), Name::Residue).is_err());
}

#[test]
fn lemma_2_multiplies_sizes_and_hits() {
    let part = |k| Subsets::new(shape(6, k, k)).unwrap();
    for (k, parts, larger, smaller) in [
        (4, 2, None, 2),
        (5, 2, Some(3), 2),
        (4, 3, Some(2), 1),
        (5, 3, Some(2), 1),
        (3, 3, None, 1),
    ] {
        let splitter = Residue::new(shape(6, k, parts), 127).unwrap();
        let split = Split::new(splitter, larger.map(part), part(smaller)).unwrap();
        let (splits, hits) = (check_part(&splitter), check_part(&split));
        // A subsets family hits every set k times, so the product is exact.
        let factor: u64 = (0..parts)
            .map(|j| u64::from(splitter.shape().part_size(j)))
            .product();
        assert!(splits.high > 0);
        assert_eq!(
            (hits.low, hits.high),
            (splits.low * factor, splits.high * factor)
        );
    }
    let splitter = Residue::new(shape(6, 5, 2), 127).unwrap();
    assert!(Split::new(splitter, None, part(2)).is_err());
    assert!(Split::new(splitter, Some(part(2)), part(3)).is_err());
}

#[test]
fn a_code_takes_the_expander_to_any_n() {
    for (n, k, colors) in [
        (1_000_000, 4, 2),
        (u32::MAX, 4, 2),
        (1_000_000, 6, 3),
        (1_000_000, 8, 2),
        (1_000_000, 3, 3),
    ] {
        let family = plan(Request::balanced(n, k, 0.25).colors(colors), Name::Expander).unwrap();
        assert!(
            family.to_string().contains("/expander/reed-solomon"),
            "{family}"
        );
        assert!(family.wide_hits().epsilon() <= 0.25);
        assert_eq!(Family::open(family.to_string()), Ok(family));
    }
}

#[test]
fn a_coded_expander_is_its_code_and_then_its_expander() {
    let body = "eh1,n=25,k=3,colors=2/expander/reed-solomon,q=5,points=6/expander,field-bits=1,base-bits=1";
    let coded = open(&sealed(body)).unwrap();
    let code = evenhue::parts::ReedSolomon::new(shape(25, 3, 5), 6).unwrap();
    let whole =
        evenhue::parts::Compose::new(code, Expander::new(shape(5, 3, 2), 1, 1).unwrap()).unwrap();
    check_part(&whole);
    assert_eq!(
        (coded.wide_size(), coded.wide_hits()),
        (whole.size(), whole.hits())
    );
    for (member, x) in (0..coded.size().unwrap()).zip((0..25).cycle()) {
        assert_eq!(
            coded.color(member, x),
            Ok(whole.color(&whole.member(member.into()), x))
        );
    }
}
