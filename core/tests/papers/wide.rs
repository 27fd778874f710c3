//! Wide integers, the wide calls of `Family`, and requests and descriptors at their extremes.

use evenhue::parts::Count;
use evenhue::{ConstructionName as Name, Error, Family, Hits, Request, Wide};

use crate::support::{Random, open, plan, ratio, sealed};

#[test]
fn wide_integers_print_and_parse() {
    let square = Wide::from(u64::MAX).checked_mul(u64::MAX.into()).unwrap();
    assert_eq!(square.to_string(), u128::from(u64::MAX).pow(2).to_string());
    assert_eq!((square.bits(), square.to_u64()), (128, None));
    for value in [Wide::ZERO, square, Wide::MAX] {
        assert_eq!(value.to_string().parse(), Ok(value));
        assert_eq!(Wide::from_le_bytes(&value.to_le_bytes()), value);
    }
    for text in [
        "",
        "-1",
        "+1",
        "1_0",
        "0x10",
        " 1",
        "1e3",
        "١",
        &format!("{}0", Wide::MAX),
    ] {
        assert_eq!(text.parse::<Wide>(), Err(Error::WideNumber));
    }
    assert_eq!(Wide::MAX.checked_add(1.into()), None);
    assert_eq!(Wide::MAX.checked_mul(2.into()), None);
    assert_eq!(square.div_rem(Wide::ZERO), (Wide::ZERO, square));
    let third = Wide::MAX.div_rem(3.into()).0;
    assert!(
        (Hits {
            low: third,
            high: Wide::MAX
        }
        .epsilon()
            - 0.5)
            .abs()
            < 1e-15
    );
}

#[test]
fn wide_calls_agree_with_narrow_ones() {
    let request = Request::perfect(30, 2);
    for name in [
        Name::Residue,
        Name::Seeded,
        Name::Greedy,
        Name::SmallBias,
        Name::PairwiseBits,
        Name::Ag07,
        Name::Fks,
    ] {
        let family = plan(request, name).unwrap();
        let size = family.size().unwrap();
        assert_eq!(
            (family.wide_size(), family.wide_hits()),
            (size.into(), family.hits().unwrap().into())
        );
        for seed in 0..20 {
            let member = family.sample(&mut Random(seed)).unwrap();
            assert_eq!(family.wide_sample(&mut Random(seed)), member.into());
            let mut colors = [0u8; 25];
            family.wide_fill(&member.into(), 5, &mut colors).unwrap();
            assert!(
                (5..30)
                    .map(|x| family.color(member, x).unwrap() as u8)
                    .eq(colors)
            );
        }
        assert_eq!(
            family.wide_color(&size.into(), 0),
            Err(Error::Member { member: size, size })
        );
        assert!(matches!(
            family.wide_color(&Wide::MAX, 0),
            Err(Error::WideMember { .. })
        ));
    }
}

#[test]
fn wide_members_are_checked_and_sampled_evenly() {
    let family = plan(Request::balanced(100, 5, 0.5), Name::Expander).unwrap();
    let (size, mut colors) = (family.wide_size(), [9u8; 3]);
    assert!(matches!(
        family.wide_fill(&size, 0, &mut colors),
        Err(Error::WideMember { .. })
    ));
    assert_eq!(
        family.wide_fill(&Wide::ZERO, 98, &mut colors),
        Err(Error::Element { end: 101, n: 100 })
    );
    assert_eq!(colors, [9; 3]);
    assert_eq!(
        family.color(u64::MAX, 7),
        family.wide_color(&u64::MAX.into(), 7)
    );

    let family = plan(Request::perfect(1000, 12), Name::Fks).unwrap();
    let (mut random, mut quarters) = (Random(7), [0; 4]);
    for _ in 0..4000 {
        quarters[(4.0 * ratio(family.wide_sample(&mut random), family.wide_size())) as usize] += 1;
    }
    assert!(quarters.iter().all(|count| (880..1120).contains(count)));
}

#[test]
fn a_family_is_small() {
    assert!(size_of::<Family>() <= 256, "{}", size_of::<Family>());
}

/// Its last member gives its last element a color, and its hits are in order.
fn assert_sound(family: &Family) {
    let (shape, size, hits) = (family.shape(), family.wide_size(), family.wide_hits());
    assert!(hits.low <= hits.high && hits.high <= size, "{family}");
    let color = family.wide_color(&size.saturating_sub(1.into()), shape.n() - 1);
    assert!(color.unwrap() < shape.colors(), "{family}");
}

#[test]
fn extreme_requests_are_met_or_refused() {
    let names = [
        Name::Code,
        Name::Greedy,
        Name::SmallBias,
        Name::Expander,
        Name::Ag07,
        Name::Ag09,
        Name::PairwiseBits,
        Name::CarterWegman,
        Name::Fks,
    ];
    for name in names {
        for (n, k) in [
            (0, 0),
            (1, 1),
            (2, 2),
            (7, 3),
            (64, 64),
            (9, u32::MAX),
            (u32::MAX, 1),
            (u32::MAX, 2),
            (u32::MAX, 7),
            (u32::MAX, 64),
        ] {
            for epsilon in [f64::NAN, 1e-300, 1e-6, 0.3, 1.0] {
                let request = Request::balanced(n, k, epsilon).construction(name);
                for request in [
                    request,
                    request.colors(1),
                    request.colors(2),
                    request.colors(u32::MAX),
                ] {
                    if let Ok(family) = Family::plan(&request) {
                        assert_sound(&family);
                        assert!(family.wide_hits().epsilon() <= epsilon, "{family}");
                    }
                }
            }
        }
    }
}

#[test]
fn descriptors_with_any_field_changed_are_sound_or_refused() {
    let bodies = [
        "eh1,n=9,k=3,colors=3/greedy,inverse-lambda=4,rounds=99,size=9",
        "eh1,n=99,k=5,colors=3/small-bias,inverse-bias=50",
        "eh1,n=99,k=5,colors=3/expander,field-bits=20,base-bits=30",
        "eh1,n=99,k=2,colors=2/pairwise-bits",
        "eh1,n=99,k=3,colors=9/carter-wegman",
        "eh1,n=99,k=3,colors=3/fks",
        "eh1,n=99,k=3,colors=3/ag07,q=13/reed-solomon,q=13,points=9/small-bias,inverse-bias=9/greedy,inverse-lambda=4,rounds=99,size=9/modulo",
        "eh1,n=99,k=4,colors=4/ag09,q=13/reed-solomon,q=13,points=9/expander,field-bits=20,base-bits=1/residue,q=13,colors=2",
    ];
    for body in bodies {
        assert_sound(&open(&sealed(body)).unwrap());
        for (at, _) in body.match_indices('=') {
            let rest = body[at + 1..].trim_start_matches(|c: char| c.is_ascii_digit());
            for value in [
                0,
                1,
                2,
                4,
                31,
                63,
                64,
                128,
                4000,
                1 << 31,
                u32::MAX.into(),
                u64::MAX,
            ] {
                let descriptor = sealed(&format!("{}={value}{rest}", &body[..at]));
                if Family::storage_to_open(&descriptor).is_ok_and(|bytes| bytes < 1 << 20) {
                    assert_sound(&open(&descriptor).unwrap());
                }
            }
        }
    }
}
