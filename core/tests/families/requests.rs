//! No combination of options gets less than it asks for.

use evenhue::{ConstructionName, Family, Guarantee, Request};

#[test]
fn every_combination_is_met_or_refused() {
    let balances = [
        Request::perfect(12, 2),
        Request::exact(12, 2),
        Request::balanced(12, 3, 0.5),
        Request::balanced(12, 3, 0.999).colors(2),
        Request::delta_balanced(12, 2, 1.5).colors(9),
    ];
    let mut met = 0;
    for balance in balances {
        let named = ConstructionName::ALL
            .iter()
            .map(|&name| balance.construction(name));
        for request in named.chain([balance]) {
            let request = request.failure_probability(1e-4);
            for (request, must_be_proven) in [
                (request.proven(), true),
                (request.universal(), false),
                (request, false),
            ] {
                let mut storage = vec![0; Family::storage_to_plan(&request).unwrap_or(0)];
                let Ok(family) = Family::plan_in(&request, &mut storage) else {
                    continue;
                };
                let allowed = if must_be_proven {
                    Guarantee::Proven
                } else {
                    Guarantee::Universal
                };
                assert!(
                    [Guarantee::Proven, allowed].contains(&family.guarantee()),
                    "{request:?}"
                );
                assert!(family.failure_probability() <= 1e-4, "{request:?}");
                if let Ok(hits) = family.hits() {
                    assert_eq!(request.is_met_by(hits), Ok(true), "{request:?}");
                    met += 1;
                }
            }
        }
    }
    assert!(met > 100, "{met}");
}

#[test]
fn only_an_explicit_request_gets_a_universal_family() {
    let (request, seeded) = (Request::perfect(100, 4), ConstructionName::Seeded);
    let guarantee = |request| Family::plan(&request).map(|family| family.guarantee());
    assert_eq!(guarantee(request), Ok(Guarantee::Proven));
    assert_eq!(
        guarantee(request.construction(seeded)),
        Ok(Guarantee::Universal)
    );
    let refusal = guarantee(request.proven().construction(seeded)).unwrap_err();
    assert!(refusal.to_string().contains("universal, not proven"));
}
