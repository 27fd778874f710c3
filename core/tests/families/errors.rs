//! Bad input gets its own error, and changes nothing.

use evenhue::{ConstructionName as Name, Error, Family, Hits, Request};

use crate::brute_force::{Random, open};

#[test]
fn bad_requests_name_their_cause() {
    let refusal = |request: Request| Family::plan(&request).unwrap_err();
    assert_eq!(refusal(Request::perfect(9, 0)), Error::SetSize { k: 0 });
    assert_eq!(refusal(Request::perfect(99, 65)), Error::SetSize { k: 65 });
    assert_eq!(
        refusal(Request::perfect(2, 3)),
        Error::TooFewElements { n: 2, k: 3 }
    );
    assert_eq!(refusal(Request::perfect(9, 3).colors(0)), Error::NoColors);
    for value in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(
            refusal(Request::balanced(9, 3, value)),
            Error::Epsilon { .. }
        ));
        assert!(matches!(
            refusal(Request::delta_balanced(9, 3, value + 1.0)),
            Error::Delta { .. }
        ));
        assert!(matches!(
            refusal(Request::perfect(9, 3).failure_probability(value)),
            Error::FailureProbability { .. }
        ));
    }
    assert!(matches!(
        refusal(Request::exact(9, 3).construction(Name::Hadamard)),
        Error::Unsupported { .. }
    ));
    assert!(matches!(
        refusal(Request::exact(9, 3).universal()),
        Error::Unsupported { .. }
    ));
    let universal = Family::plan(&Request::balanced(1000, 12, 0.25).universal())
        .unwrap()
        .size()
        .ok();
    assert_eq!(
        refusal(Request::balanced(1000, 12, 0.25)),
        Error::NothingWalkable {
            k: 12,
            universal_size: universal
        }
    );
}

#[test]
fn bad_calls_leave_the_buffer_alone() {
    let family = Family::plan(&Request::exact(10, 2)).unwrap();
    let mut buffer = [9u8; 9];
    assert_eq!(
        family.fill(10, 0, &mut buffer),
        Err(Error::Member {
            member: 10,
            size: 10
        })
    );
    assert_eq!(
        family.advance(10, 0, &mut buffer),
        Err(Error::Member {
            member: 10,
            size: 10
        })
    );
    assert_eq!(
        family.fill(0, 2, &mut buffer),
        Err(Error::Element { end: 11, n: 10 })
    );
    assert_eq!(
        family.color(0, u32::MAX),
        Err(Error::Element {
            end: 1 << 32,
            n: 10
        })
    );
    assert_eq!(
        family.stream(&mut buffer).unwrap_err(),
        Error::ShortBuffer {
            needed: 10,
            given: 9
        }
    );
    assert!(
        family
            .stream_elements(0, &mut buffer)
            .unwrap()
            .seek(11)
            .is_err()
    );
    let wide = Family::plan(&Request::perfect(10, 2).colors(257).universal()).unwrap();
    assert_eq!(
        wide.fill(0, 0, &mut buffer),
        Err(Error::NarrowColors { colors: 257 })
    );
    assert_eq!(buffer, [9; 9]);
    assert_eq!(
        Hits { low: 5, high: 6 }.interval(7),
        Err(Error::ImpossibleTotal { total: 7 })
    );
    assert_eq!(Hits { low: 0, high: 4 }.interval(8), Err(Error::NotPerfect));
}

#[test]
fn every_cut_or_changed_descriptor_is_refused() {
    let good = Family::plan(&Request::perfect(1_000_000, 5))
        .unwrap()
        .to_string()
        .into_bytes();
    for at in 0..good.len() {
        assert!(matches!(
            Family::open(&good[..at]),
            Err(Error::Descriptor { .. })
        ));
        for byte in (0..=u8::MAX).filter(|&byte| byte != good[at]) {
            let changed = [&good[..at], &[byte], &good[at + 1..]].concat();
            assert!(matches!(
                Family::open(changed),
                Err(Error::Descriptor { .. })
            ));
        }
    }
}

/// Descriptors with a good check and hostile fields are refused or work, and never panic.
#[test]
fn fuzzed_descriptors_never_panic() {
    let values = [
        0u64,
        1,
        2,
        3,
        4,
        5,
        7,
        8,
        9,
        13,
        31,
        64,
        65,
        256,
        257,
        65_521,
        65_536,
        1 << 31,
        4_294_967_291,
        4_294_967_295,
        1 << 32,
        u64::MAX,
    ];
    let code = "/reed-solomon,q=#,points=#";
    let bases = [
        "/residue,q=#,colors=%",
        "/catalog,entry=#",
        "/subsets",
        "/hadamard",
        "/modulo",
        "/seeded,seed=#,size=#,low=#,high=#",
    ];
    let (mut random, mut opened) = (Random(4), 0);
    for _ in 0..80_000 {
        let codes = code.repeat([0, 0, 1, 1, 2, 3][random.below(6) as usize]);
        let template = format!(
            "eh1,n=#,k=#,colors=%{codes}{}",
            bases[random.below(6) as usize]
        );
        let mut value = || values[random.below(values.len() as u64) as usize].to_string();
        let template = template.replace('%', &value());
        let body: String = template
            .chars()
            .map(|c| if c == '#' { value() } else { c.to_string() })
            .collect();
        let Ok(family) = open(&body) else { continue };
        opened += 1;
        let (size, hits, shape) = (
            family.size().unwrap(),
            family.hits().unwrap(),
            family.shape(),
        );
        assert!(hits.low <= hits.high && hits.high <= size, "{body}");
        assert!(
            (0.0..=1.0).contains(&family.failure_probability()),
            "{body}"
        );
        if family.construction() != Name::Residue || shape.colors() < 1 << 16 {
            let mut colors = vec![0u32; shape.n().min(20) as usize];
            family
                .advance(size - 1, shape.n() - colors.len() as u32, &mut colors)
                .unwrap();
            assert!(colors.iter().all(|&color| color < shape.colors()), "{body}");
        }
    }
    assert!(opened > 2000, "{opened}");
}

#[test]
fn hits_on_the_boundary_meet_a_request() {
    let [on, past] = [4, 5].map(|high| evenhue::Hits { low: 1, high });
    for request in [
        Request::balanced(3, 2, 0.6),
        Request::delta_balanced(3, 2, 2.0),
    ] {
        assert_eq!(request.is_met_by(on), Ok(true));
        assert_eq!(request.is_met_by(past), Ok(false));
    }
}

#[test]
fn a_family_whose_members_hit_everything_cannot_fail() {
    for request in [
        Request::perfect(1_000_000, 1),
        Request::perfect(1000, 5).colors(1),
    ] {
        let family = Family::plan(&request.universal()).unwrap();
        assert_eq!(family.failure_probability(), 0.0);
    }
}

#[test]
fn a_sampled_family_claims_no_hits() {
    let (shape, hits) = (
        evenhue::Shape::new(20, 4, 4).unwrap(),
        evenhue::Hits { low: 0, high: 9 },
    );
    assert!(evenhue::parts::Seeded::new(shape, 0, 100, hits).is_err());
}
