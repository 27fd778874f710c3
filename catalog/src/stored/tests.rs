//! Each symmetry argument is tested against the library's plain verifier, which knows no group.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use evenhue::Shape;
use evenhue::catalog::{STORED, Stored};
use evenhue::verify::Verifier;

use super::batch::Batch;
use super::candidate::Candidate;
use super::check::{Checker, count};
use super::field::PrimeField;
use super::recipe::{Kind, Recipe};
use super::symmetry::{Point, Symmetry};
use super::{holds, recipes, search, twists};

fn propose(recipe: &str) -> Candidate {
    let parsed: Recipe = recipe.parse().unwrap();
    parsed.propose(STORED).expect(recipe)
}

fn by_every_set(entry: &Stored) -> (u32, u32) {
    let mut table = vec![0u8; (entry.size() * entry.points) as usize];
    for (member, row) in (0..).zip(table.chunks_mut(entry.points as usize)) {
        entry.fill(member, 0, row);
    }
    let shape = Shape::new(entry.points, entry.k.into(), entry.colors.into()).unwrap();
    let verifier = Verifier::of_table(shape, &table).unwrap();
    let mut workspace = vec![0; verifier.workspace_words().unwrap()];
    let report = verifier.run(&mut workspace).unwrap();
    assert!(report.exhaustive);
    (report.least as u32, report.most as u32)
}

fn plain_hits(candidate: &Candidate) -> (u32, u32) {
    by_every_set(&candidate.entry(&candidate.digits(), 0, 0))
}

/// Every number of hits that the listing meets.
fn values(candidate: &Candidate, symmetry: &Symmetry, thrifty: bool) -> BTreeSet<u32> {
    let mut batch = Batch::default();
    let _ = symmetry.list(candidate.k, thrifty, |prefix: &[Point], lasts: &[Point]| {
        batch.push(prefix, lasts);
        ControlFlow::Continue(())
    });
    let (planes, mut unpacked) = (candidate.planes::<4>(), vec![0; batch.len()]);
    planes.count(&mut batch, &mut unpacked);
    assert!(count(&planes, &batch) == unpacked);
    BTreeSet::from_iter(unpacked)
}

const SMALL: [&str; 18] = [
    "linear k=3 points=27 bases=9",
    "linear k=3 points=81 period=10 bases=3",
    "linear k=3 points=81 period=13 bases=2",
    "linear k=4 points=32 period=5 bases=12",
    "linear k=4 points=32 period=31 bases=3",
    "affine k=4 points=29 period=14 bases=9",
    "affine k=5 points=23 period=11 bases=9",
    "affine k=4 points=61 period=60 bases=4",
    "affine k=7 points=13 period=12 bases=20",
    "rotating k=4 points=37 period=3 bases=9",
    "rotating k=6 points=19 period=3 bases=20",
    "rotating k=8 points=17 period=2 bases=30",
    "projective k=5 points=19 period=4 bases=3",
    "projective k=5 points=29 period=2 bases=2",
    "projective k=6 points=23",
    "projective k=7 points=13 period=2 bases=9",
    "projective k=9 points=17 period=2 bases=9",
    "projective k=10 points=19 period=2 bases=3",
];

#[test]
fn the_orbits_meet_every_number_of_hits_that_the_sets_have() {
    for (recipe, seed) in SMALL.iter().flat_map(|recipe| [(recipe, 1), (recipe, 2)]) {
        let candidate = propose(&format!("{recipe} seed={seed}"));
        let all = values(
            &candidate,
            &Symmetry::Trivial(candidate.symmetry.points()),
            true,
        );
        for thrifty in [false, true] {
            assert_eq!(
                values(&candidate, &candidate.symmetry, thrifty),
                all,
                "{recipe}"
            );
        }
        let (low, high) = (*all.first().unwrap(), *all.last().unwrap());
        let (least, most) = plain_hits(&candidate);
        if recipe.starts_with("rotating") {
            assert!(
                low <= least && most <= high + candidate.uncounted_hits(),
                "{recipe}"
            );
        } else {
            assert_eq!((low, high), (least, most), "{recipe}");
        }
        let mut checker = Checker::default();
        assert_eq!(checker.is_perfect(&candidate), low > 0, "{recipe}");
        let hits = checker.hits(&candidate, f64::INFINITY);
        assert_eq!(hits, (low > 0).then_some((low, high)), "{recipe}");
    }
}

/// Closes the listed sets under the group's generators, which must give every set.
#[test]
fn the_listed_sets_of_a_line_reach_every_set() {
    use super::line::Line;
    for (q, k) in [
        (11, 5),
        (13, 6),
        (13, 7),
        (17, 5),
        (17, 8),
        (19, 6),
        (23, 5),
        (31, 5),
    ] {
        for is_projective in [false, true] {
            let field = PrimeField::new(q).unwrap();
            let map = |image: &dyn Fn(usize) -> usize, of_infinity: usize| {
                Vec::from_iter((0..q).map(image).chain([of_infinity]))
            };
            let mut maps = vec![
                map(&|x| (x + 1) % q, q),
                map(&|x| x * field.generator() % q, q),
            ];
            if is_projective {
                maps.push(map(&|x| if x == 0 { q } else { field.divide(1, x) }, 0));
            }
            let (symmetry, mut fresh) = (Symmetry::Line(Line::new(field, is_projective)), vec![]);
            let _ = symmetry.list(k, true, |prefix: &[Point], lasts: &[Point]| {
                let shared = prefix.iter().fold(0u64, |set, x| set | 1 << x);
                fresh.extend(lasts.iter().map(|z| shared | 1 << z));
                ControlFlow::Continue(())
            });
            let (n, mut seen) = (symmetry.points(), BTreeSet::new());
            while let Some(set) = fresh.pop() {
                if seen.insert(set) {
                    let image =
                        |map: &Vec<usize>| (0..n).map(|x| (set >> x & 1) << map[x]).sum::<u64>();
                    fresh.extend(maps.iter().map(image));
                }
            }
            assert_eq!(
                seen.len(),
                (0..k).fold(1, |sets, i| sets * (n - i) / (i + 1))
            );
        }
    }
}

#[test]
fn twists_bound_the_hits_of_the_residues() {
    for q in [31, 41, 61] {
        let (low, high) = twists::hits(PrimeField::new(q).unwrap());
        let (least, most) = plain_hits(&propose(&format!("residues k=5 points={q}")));
        assert!(low <= least && most <= high + 5, "q = {q}");
    }
    // With this many points, some set has nearly the best twist, and some the worst.
    for q in [401, 541, 701] {
        let candidate = propose(&format!("residues k=5 points={q}"));
        let (least, most) = Checker::default().hits(&candidate, f64::INFINITY).unwrap();
        let (low, high) = twists::hits(PrimeField::new(q).unwrap());
        assert!(
            (low..=low + 2).contains(&least) && (high - 2..=high).contains(&most),
            "q = {q}"
        );
    }
}

fn sets(entry: &Stored) -> f64 {
    let factor = |i: u32| f64::from(entry.points - i) / f64::from(i + 1);
    (0..entry.k.into()).map(factor).product()
}

#[test]
fn small_entries_hold_by_the_plain_verifier() {
    let is_small = |entry: &&Stored| sets(entry) * f64::from(entry.size() / 512 + 1) < 1.5e6;
    assert!(STORED.iter().filter(is_small).count() > STORED.len() / 3);
    for entry in STORED.iter().filter(is_small) {
        let (least, most) = by_every_set(entry);
        assert!(
            1 <= entry.low && entry.low <= least && most <= entry.high,
            "{entry:?}"
        );
    }
}

#[test]
fn quick_recipes_give_their_entries() {
    let (recipes, mut kinds) = (recipes(), Vec::new());
    assert_eq!(recipes.len(), STORED.len());
    for (index, (recipe, entry)) in recipes.iter().zip(STORED).enumerate() {
        assert_eq!(
            (recipe.k, recipe.points),
            (entry.k.into(), entry.points as usize)
        );
        assert_eq!(recipe.to_string().parse(), Ok(*recipe));
        let is_quick = recipe.points <= 10 || !kinds.contains(&recipe.kind);
        if is_quick && recipe.kind != Kind::Residues {
            assert!(holds(index, entry), "{recipe}");
            let mut overstated = *entry;
            overstated.low += 1;
            assert!(index > 0 || !holds(index, &overstated));
            kinds.push(recipe.kind);
        }
    }
}

#[test]
fn a_search_reports_ever_better_recipes() {
    let mut found = Vec::new();
    let start = "rows k=4 points=8 size=12 effort=20000".parse().unwrap();
    search::search(start, 200, &[], |_, certified| {
        found.push(certified.candidate.size())
    });
    assert!(
        found.is_sorted_by(|a, b| a > b) && found.last() == Some(&6),
        "{found:?}"
    );
}

#[test]
fn bad_recipes_are_refused() {
    let bad = [
        "",
        "cubes k=3",
        "rows k=3 points=99 size=3",
        "affine k=3 points=7",
        "rows k=x",
    ];
    for recipe in bad {
        assert!(recipe.parse::<Recipe>().unwrap_err().contains(recipe));
    }
    for recipe in [
        "affine k=4 points=15 period=7",
        "projective k=5 points=23",
        "linear k=3 points=30",
    ] {
        assert!(recipe.parse::<Recipe>().unwrap().propose(&[]).is_none());
    }
}
