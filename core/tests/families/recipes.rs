//! Recipes, against the definitions of their properties.

#![cfg(feature = "recipes")]

use std::collections::BTreeMap;

use evenhue::verify::Verifier;
use evenhue::{ConstructionName, Error, Family, Property, Request, Shape};

use crate::brute_force::{Random, hits_of, open, sets, table};

fn size(request: Request) -> u64 {
    Family::plan(&request).map_or(u64::MAX, |family| family.size().unwrap())
}

/// How often the set takes each tuple that it must take, leaving out those that it never takes.
fn tuples(property: Property, table: &[Vec<u32>], set: &[u32]) -> BTreeMap<Vec<u32>, u64> {
    let mut counts = BTreeMap::new();
    for row in table {
        let tuple = Vec::from_iter(set.iter().map(|&x| row[x as usize]));
        if !matches!(property, Property::Separating { a } if tuple.iter().sum::<u32>() != a) {
            *counts.entry(tuple).or_default() += 1;
        }
    }
    counts
}

fn hits(shape: Shape, property: Property, table: &[Vec<u32>], set: &[u32]) -> u64 {
    let needed = match property {
        Property::Hashing => return hits_of(shape, table, set),
        Property::Separating { a } => sets(shape.k(), a).len(),
        _ => shape.colors().pow(shape.k()) as usize,
    };
    let counts = tuples(property, table, set);
    let fewest = counts.values().min().filter(|_| counts.len() == needed);
    fewest.map_or(0, |&fewest| fewest)
}

/// The members by whole fills, which must agree with runs that start anywhere.
fn members(family: &Family) -> Vec<Vec<u32>> {
    let (shape, mut random) = (family.shape(), Random(1));
    let member = |member: u64| {
        let mut colors = vec![0u32; shape.n() as usize];
        family.fill(member, 0, &mut colors).unwrap();
        assert!(
            colors.iter().all(|&color| color < shape.colors()),
            "{family}"
        );
        let first = random.below(shape.n().into()) as usize;
        let mut run = vec![0u8; 1 + random.below((colors.len() - first) as u64) as usize];
        family.fill(member, first as u32, &mut run).unwrap();
        let is_same = |(&narrow, &color): (&u8, &u32)| u32::from(narrow) == color;
        assert!(run.iter().zip(&colors[first..]).all(is_same), "{family}");
        assert_eq!(family.color(member, first as u32), Ok(colors[first]));
        colors
    };
    (0..family.size().unwrap()).map(member).collect()
}

/// The fewest hits by the verifier, which another test compares with the definitions.
fn assert_holds(family: &Family) {
    let cells = members(family).concat();
    let verifier = Verifier::of_table(family.shape(), &cells).unwrap();
    let verifier = verifier.property(family.property()).unwrap();
    let mut workspace = vec![0; verifier.workspace_words().unwrap()];
    let report = verifier.run(&mut workspace).unwrap();
    assert!(report.exhaustive && report.least >= 1, "{family}");
    assert_eq!(Family::open(family.to_string()).as_ref(), Ok(family));
}

/// Each step at the most elements that it serves, where it is tightest.
const AT_THEIR_LIMITS: [(u32, &str); 21] = [
    (
        9,
        "k=3,colors=3/recipe/perfect/code,q=3,points=4,to=3/modulo",
    ),
    (
        11,
        "k=4,colors=6/recipe/perfect/code,q=5,points=5,to=6/modulo",
    ),
    (
        16,
        "k=3,colors=4/recipe/perfect/code,q=4,points=4,to=4/modulo",
    ),
    (
        21,
        "k=4,colors=7/recipe/perfect/code,q=7,points=6,to=7/modulo",
    ),
    (
        50,
        "k=3,colors=5/recipe/perfect/code,q=7,points=4,to=8/blocks,to=5/modulo",
    ),
    (
        10,
        "k=3,colors=4/recipe/perfect/catalog,entry=0,to=4/modulo",
    ),
    (13, "k=5,colors=10/recipe/perfect/blocks,to=10/modulo"),
    (
        12,
        "k=4,colors=8/recipe/perfect/product,copies=2,colors=4/modulo/blocks,to=4/modulo/modulo",
    ),
    (
        12,
        "k=3,colors=4/recipe/perfect/product,copies=3,colors=2/modulo/digits/blocks,to=4/modulo",
    ),
    (
        15,
        "k=4,colors=5/recipe/perfect/clones,from=5,copies=3/modulo/digits",
    ),
    (
        12,
        "k=7,colors=9/recipe/perfect/halves,colors=5/blocks,to=5/modulo/blocks,to=4/modulo",
    ),
    (
        12,
        "k=6,colors=8/recipe/perfect/halves,colors=4/blocks,to=4/modulo",
    ),
    (5, "k=4,colors=3/recipe/covering/sum"),
    (5, "k=3,colors=3/recipe/covering/polynomials,q=4"),
    (9, "k=3,colors=8/recipe/covering/polynomials,q=8"),
    (
        16,
        "k=3,colors=2/recipe/covering/code,q=4,points=3,to=4/sum",
    ),
    (8, "k=3,colors=3/recipe/covering/doubling/sum/lines,q=3"),
    (
        8,
        "k=5,colors=2/recipe/covering/halves,colors=2/sum/antichain",
    ),
    (8, "k=6,colors=3/recipe/covering/halves,colors=3/sum"),
    (
        64,
        "k=3,colors=2/recipe/separating,a=1/code,q=4,points=5,to=4/choices",
    ),
    (5, "k=4,colors=2/recipe/separating,a=2/covering/sum"),
];

#[test]
fn each_step_holds_up_to_its_limit_and_is_refused_past_it() {
    for (n, rest) in AT_THEIR_LIMITS {
        let at = |n: u32| open(&format!("eh1,n={n},{rest}"));
        let family = at(n).expect(rest);
        let (shape, table) = (family.shape(), members(&family));
        let is_hit = |set: &Vec<u32>| hits(shape, family.property(), &table, set) > 0;
        assert!(n > 21 || sets(n, shape.k()).iter().all(is_hit), "{family}");
        assert_holds(&family);
        assert!(at(n + 1).is_err(), "{family}");
    }
}

#[test]
fn every_small_request_gets_a_family_that_holds() {
    let mut requests = Vec::new();
    for (k, most) in [
        (1, 9),
        (2, 70),
        (3, 40),
        (4, 22),
        (5, 15),
        (6, 13),
        (7, 13),
        (9, 12),
    ] {
        for n in (k..=most).filter(|n| n % 3 != 0 || n < &12) {
            let hashing = Request::perfect(n, k).construction(ConstructionName::Recipe);
            requests.extend((1..n.min(13)).map(|colors| hashing.colors(colors)));
            let colors = (1..=9).filter(|colors: &u32| colors.pow(k) <= 130);
            requests.extend(colors.map(|colors| Request::covering(n, k).colors(colors)));
            requests.extend((1..k).map(|a| Request::separating(n, a, k - a)));
        }
    }
    for request in requests {
        let family = Family::plan(&request).unwrap_or_else(|error| panic!("{request:?}: {error}"));
        assert_holds(&family);
        #[cfg(feature = "wide")]
        assert!(
            request.lower_bound().unwrap() <= family.size().unwrap(),
            "{family}"
        );
    }
}

/// Whatever opens is proven, however the steps were put together.
#[test]
fn random_descriptors_hold_or_are_refused() {
    let (mut random, mut opened) = (Random(7), 0);
    for _ in 0..60_000 {
        let mut below = |bound: u64| random.below(bound);
        let (k, a) = (1 + below(5), below(4));
        let properties = ["perfect", "covering", &format!("separating,a={a}")];
        let (property, colors) = (properties[below(3) as usize], 1 + below(6));
        let mut text = format!(
            "eh1,n={},k={k},colors={colors}/recipe/{property}",
            k + below(9)
        );
        for _ in 0..1 + below(3) {
            let (x, y, z) = (below(6), below(7), below(8));
            let steps = [
                format!("code,q={x},points={y},to={z}"),
                format!(
                    "catalog,entry={},to={z}",
                    [0, 4, 146, 60_000][x as usize % 4]
                ),
                format!("array,entry={x},to={z}"),
                format!("blocks,to={z}"),
                format!("product,copies={},colors={y}/modulo/digits", x % 4),
                format!("clones,from={z},copies={}/modulo", x % 4),
                format!("halves,colors={y}"),
                format!("polynomials,q={x}"),
                format!("lines,q={x}"),
            ];
            let plain = [
                "modulo",
                "digits",
                "intervals",
                "sum",
                "doubling",
                "antichain",
                "choices",
                "covering",
            ];
            let all = Vec::from_iter(steps.iter().map(String::as_str).chain(plain));
            text += &format!("/{}", all[below(all.len() as u64) as usize]);
        }
        if let Some(family) = open(&text)
            .ok()
            .filter(|family| family.size().unwrap() < 300)
        {
            assert_holds(&family);
            opened += 1;
        }
    }
    assert!(opened > 500, "{opened}");
}

#[test]
fn the_verifier_counts_tuples_as_the_definitions_do() {
    let cases = [
        (Property::Covering, 1, 3, 5),
        (Property::Covering, 3, 2, 70),
        (Property::Covering, 3, 2, 5),
        (Property::Covering, 2, 5, 150),
        (Property::Covering, 8, 2, 2_000),
        (Property::Covering, 6, 7, 20),
        (Property::Separating { a: 1 }, 4, 2, 130),
        (Property::Separating { a: 2 }, 3, 2, 9),
        (Property::Separating { a: 3 }, 6, 2, 11),
        (Property::Separating { a: 2 }, 5, 2, 8),
    ];
    for (property, k, colors, members) in cases {
        let shape = Shape::new(9, k, colors).unwrap();
        let mut random = Random(members);
        let mut row = |_| Vec::from_iter((0..9).map(|_| random.below(colors.into()) as u32));
        let table = Vec::from_iter((0..members).map(&mut row));
        let cells = table.concat();
        let verifier = Verifier::of_table(shape, &cells)
            .unwrap()
            .property(property)
            .unwrap();
        let report = verifier
            .run(&mut vec![!0; verifier.workspace_words().unwrap()])
            .unwrap();

        let all = Vec::from_iter(
            sets(9, k)
                .iter()
                .map(|set| hits(shape, property, &table, set)),
        );
        assert_eq!(report.sets, all.len() as u64);
        assert_eq!(Some(&report.least), all.iter().min());
        assert_eq!(Some(&report.most), all.iter().max());
        let (counts, rarest) = (
            tuples(property, &table, report.least_set()),
            report.least_colors().unwrap(),
        );
        assert_eq!(counts.get(rarest).map_or(0, |&count| count), report.least);
        assert!(!matches!(property, Property::Separating { a } if rarest.iter().sum::<u32>() != a));
    }
}

#[test]
fn a_search_finds_a_repeated_column() {
    let family = Family::plan(&Request::covering(200, 4)).unwrap();
    let mut table = table(&family);
    table.iter_mut().for_each(|row| row[150] = row[7]);
    let cells = table.concat();
    let verifier = Verifier::of_table(family.shape(), &cells)
        .unwrap()
        .effort(400_000_000);
    let verifier = verifier.property(Property::Covering).unwrap();
    let report = verifier
        .run(&mut vec![0; verifier.workspace_words().unwrap()])
        .unwrap();
    assert_eq!((report.exhaustive, report.least), (false, 0));
}

/// Too large to check whole, so this looks for each of a few random sets among all members.
#[test]
fn large_families_hit_random_sets() {
    let requests = [
        Request::perfect(4_389, 10).colors(32),
        Request::perfect(4_389, 12).colors(63),
        Request::perfect(u32::MAX, 6).colors(16),
        Request::perfect(u32::MAX, 4).colors(2),
        Request::perfect(40, 16).colors(30),
        Request::covering(u32::MAX, 2),
        Request::covering(u32::MAX, 2).colors(9),
        Request::covering(u32::MAX, 3).colors(3),
        Request::separating(u32::MAX, 1, 4),
    ];
    for request in requests {
        let (family, mut random) = (Family::plan(&request).unwrap(), Random(3));
        let (n, k) = (family.shape().n(), family.shape().k());
        let mut set = vec![0, n - 1];
        while set.len() < k as usize {
            let next = random.below(n.into()) as u32;
            set.extend(Some(next).filter(|next| !set.contains(next)));
        }
        let row = |member| Vec::from_iter(set.iter().map(|&x| family.color(member, x).unwrap()));
        let table = Vec::from_iter((0..family.size().unwrap()).map(row));
        let places = Vec::from_iter(0..k);
        assert!(
            hits(family.shape(), family.property(), &table, &places) > 0,
            "{family}"
        );
    }
}

#[test]
fn sizes_are_as_small_as_the_manual_says() {
    for (request, most) in [
        (Request::covering(1_000, 8), 100_000),
        (Request::separating(1_000, 1, 2), 49),
        (Request::separating(1_000, 1, 3), 77),
        (Request::separating(10_000, 1, 5), 253),
        (Request::perfect(4_389, 10).colors(32), 20_000),
        (Request::perfect(4_389, 12).colors(63), 1_000),
        (Request::perfect(24, 8).colors(2), 17),
        (Request::perfect(30, 16).colors(2), 15),
    ] {
        assert!(size(request) <= most, "{request:?}: {}", size(request));
    }
    for (n, colors) in [3, 37, 1_000, 1_297, u32::MAX]
        .into_iter()
        .flat_map(|n| (2..=12).map(move |colors| (n, colors)))
    {
        let digits = u64::from((n - 1).ilog(colors)) + 1;
        assert_eq!(size(Request::perfect(n, 2).colors(colors)), digits);
    }
    // Kleitman and Spencer's optimum, on both sides of its steps.
    for (n, members) in [(3, 4), (4, 5), (10, 6), (11, 7), (1_716, 14), (1_717, 15)] {
        assert_eq!(size(Request::covering(n, 2)), members);
    }
}

#[test]
fn a_looser_request_never_gets_a_larger_recipe() {
    let domains = [
        16,
        17,
        23,
        50,
        122,
        123,
        260,
        1_000,
        4_100,
        1_000_000,
        u32::MAX,
    ];
    for k in [2, 3, 4, 6, 9, 16] {
        let covering = domains.map(|n| size(Request::covering(n, k)));
        assert!(covering.is_sorted() && covering[10] < u64::MAX, "k = {k}");
        let separating = domains.map(|n| size(Request::separating(n, k / 2, k - k / 2)));
        assert!(
            separating.is_sorted()
                && separating
                    .iter()
                    .zip(covering)
                    .all(|(&one, all)| one <= all)
        );
        let mut before = domains.map(|_| u64::MAX);
        for colors in [k + 1, k + 2, k + 5, 2 * k + 4, 63] {
            let sizes = domains.map(|n| size(Request::perfect(n, k).colors(colors)));
            assert!(sizes.is_sorted(), "k = {k}, {colors} colors: {sizes:?}");
            assert!(
                sizes.iter().zip(before).all(|(&more, fewer)| more <= fewer),
                "k = {k}, {colors} colors"
            );
            before = sizes;
        }
    }
}

#[test]
fn a_refusal_names_a_request_that_is_met() {
    let Err(Error::TooManyMembers { k, .. }) =
        Family::plan(&Request::covering(1_000, 30).colors(9))
    else {
        panic!("9^30 members cannot be numbered");
    };
    assert!(size(Request::covering(1_000, k).colors(9)) < u64::MAX);
    assert_eq!(size(Request::covering(1_000, k + 1).colors(9)), u64::MAX);
    let Err(Error::TooManyMembers {
        property: Property::Separating { a },
        k,
    }) = Family::plan(&Request::separating(1_000, 44, 20))
    else {
        panic!("no such family is known");
    };
    assert!(size(Request::separating(1_000, a, k - a)) < u64::MAX);

    for (request, words) in [
        (Request::separating(9, 0, 2), "each side needs at least 1"),
        (Request::separating(9, 2, 0), "each side needs at least 1"),
        (Request::separating(9, 1, 2).colors(3), "2 colors, not 3"),
        (Request::covering(9, 2).universal(), "always proven"),
        (
            Request::covering(9, 2).construction(ConstructionName::Residue),
            "neither covers",
        ),
        (
            Request::balanced(9, 2, 0.5).construction(ConstructionName::Recipe),
            "no balance",
        ),
    ] {
        let refusal = Family::plan(&request).unwrap_err().to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
}
