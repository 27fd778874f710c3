//! Theorem 7 of 2007 and Theorem 6.6 of 2009: walked on small parts, and sampled on the papers'.

use evenhue::papers::Expander;
use evenhue::parts::ReedSolomon;
use evenhue::{ConstructionName as Name, Error, Family, Request, Wide};

use crate::support::{
    Random, assert_reopens, check_family, check_part, open, plan, ratio, sealed, sets, shape,
};

#[test]
fn small_parts_compose_as_stated() {
    let bodies = [
        "n=9,k=2,colors=2/ag09,q=2/reed-solomon,q=3,points=4/reed-solomon,q=2,points=3/expander,field-bits=4,base-bits=1/hadamard",
        "n=9,k=3,colors=3/ag07,q=7/reed-solomon,q=7,points=8/small-bias,inverse-bias=9/greedy,inverse-lambda=4,rounds=99,size=9/modulo",
        "n=8,k=4,colors=4/ag07,q=7/reed-solomon,q=7,points=8/small-bias,inverse-bias=16/greedy,inverse-lambda=4,rounds=99,size=5",
        "n=6,k=5,colors=5/ag07,q=6/small-bias,inverse-bias=16/greedy,inverse-lambda=4,rounds=99,size=4/modulo",
    ];
    for body in bodies {
        let descriptor = sealed(&format!("eh1,{body}"));
        let family = open(&descriptor).unwrap();
        assert_eq!(family.to_string(), descriptor);
        assert!(check_family(&family).low > 0);
    }
}

/// No expander small enough to walk proves much, so here the parts' true hits take the place of
/// their stated ones.
#[test]
fn true_hits_multiply_through_both_lemmas() {
    let splits = check_part(&Expander::new(shape(4, 3, 2), 3, 1).unwrap());
    let code = check_part(&ReedSolomon::new(shape(6, 3, 4), 5).unwrap());
    let hits = |levels: &str| {
        let body = format!("eh1,{levels}/expander,field-bits=3,base-bits=1/subsets/modulo");
        check_family(&open(&sealed(&body)).unwrap())
    };
    // The subsets family hits every pair twice.
    let inner = hits("n=4,k=3,colors=3/ag09,q=4");
    assert_eq!((inner.low, inner.high), (2 * splits.low, 2 * splits.high));
    let whole = hits("n=6,k=3,colors=3/ag09,q=4/reed-solomon,q=4,points=5");
    assert!(
        whole.low > 0 && code.low * inner.low <= whole.low && whole.high <= code.high * inner.high
    );
}

#[test]
fn every_k_to_16_meets_the_request() {
    for name in [Name::Ag07, Name::Ag09] {
        for k in 1..=16 {
            let family = Family::plan(&Request::balanced(1000, k, 0.5).construction(name)).unwrap();
            let hits = family.wide_hits();
            assert!(
                Wide::ZERO < hits.low && hits.low <= hits.high && hits.high <= family.wide_size()
            );
            assert!(hits.epsilon() <= 0.5);
            assert_eq!(family.construction(), name);
            assert_reopens(&family);
        }
    }
}

#[test]
fn parameters_are_the_papers() {
    let descriptor = |request: Request, name| {
        Family::plan(&request.construction(name))
            .unwrap()
            .to_string()
    };
    assert!(descriptor(Request::delta_balanced(1000, 4, 2.0), Name::Ag07).contains("/ag07,q=124/"));
    let four = descriptor(Request::balanced(1000, 4, 0.5), Name::Ag09);
    assert!(four.contains("/ag09,q=384/") && four.contains("field-bits=70,"));
    let eight = descriptor(Request::balanced(1000, 8, 0.5), Name::Ag09);
    assert!(eight.contains("/ag09,q=1536/") && eight.contains("field-bits=94,"));
}

#[test]
fn cheap_tables_are_built_and_costly_ones_replaced() {
    let request = Request::delta_balanced(1000, 4, 2.0).construction(Name::Ag07);
    let with_table = plan(request, Name::Ag07).unwrap();
    assert!(with_table.to_string().contains("/greedy,"));
    assert!(with_table.wide_hits().epsilon() <= 0.6);
    assert_reopens(&with_table);
    assert!(
        Family::plan(&request)
            .unwrap()
            .to_string()
            .contains("/residue,")
    );

    let costly = Request::balanced(1000, 9, 0.5).construction(Name::Ag09);
    assert_eq!(Family::storage_to_plan(&costly), Ok(0));
}

#[test]
fn sampled_members_hit_at_the_stated_rate() {
    let mut random = Random(2009);
    let cases = [
        (Name::Ag07, 4, 400),
        (Name::Ag07, 5, 400),
        (Name::Ag07, 7, 400),
        (Name::Ag09, 3, 200),
        (Name::Ag09, 4, 200),
        (Name::Ag09, 5, 200),
        (Name::Ag09, 8, 600),
    ];
    for (name, k, members) in cases {
        let family = Family::plan(&Request::balanced(5000, k, 0.5).construction(name)).unwrap();
        // Every k-set among a few elements, so that each color is used many times.
        let elements = random.set(5000, 16);
        let sets = sets(16, k);
        let mut share_hit = || {
            let member = family.wide_sample(&mut random);
            let colors: Vec<u32> = elements
                .iter()
                .map(|&x| family.wide_color(&member, x).unwrap())
                .collect();
            let colorful = |set: &&Vec<u32>| {
                set.iter()
                    .fold(0u32, |used, &i| used | 1 << colors[i as usize])
                    == (1 << k) - 1
            };
            sets.iter().filter(colorful).count() as f64 / sets.len() as f64
        };
        let shares: Vec<f64> = (0..members).map(|_| share_hit()).collect();
        let mean = shares.iter().sum::<f64>() / f64::from(members);
        let error = shares
            .iter()
            .map(|share| (share - mean).powi(2))
            .sum::<f64>()
            .sqrt()
            / f64::from(members);

        let (hits, size) = (family.wide_hits(), family.wide_size());
        let (low, high) = (ratio(hits.low, size), ratio(hits.high, size));
        assert!(
            error < mean / 8.0,
            "too few samples to tell: {name} at k = {k}"
        );
        assert!(
            low - 4.0 * error <= mean && mean <= high + 4.0 * error,
            "{name} at k = {k}: {mean} for {low} to {high}"
        );
    }
}

#[test]
fn a_walk_is_refused_with_the_size() {
    let family = Family::plan(&Request::balanced(1000, 4, 0.5).construction(Name::Ag09)).unwrap();
    let size_bits = family.wide_size().bits();
    let refusal = family.stream(&mut [0u8; 1000]).unwrap_err();
    assert_eq!(refusal, Error::Unwalkable { size_bits });
    assert!(
        size_bits > 1400
            && refusal
                .to_string()
                .contains(&format!("2^{}", size_bits - 1))
    );
}
