//! Every array is checked, and each check is compared with the verifier, which knows no group.

use evenhue::catalog::{ARRAYS, Array, Layout};

use super::check::{by_every_set, holds};
use super::{Found, follow, recipes, residues, source};

const ENTRIES: &str = include_str!("../../../core/src/catalog/array_entries.rs");

/// About the nanoseconds of an array's check.
fn cost(array: &Array<'_>) -> f64 {
    let (n, v, k) = (f64::from(array.points), f64::from(array.colors), array.k);
    let sets = |k: u8| {
        (0..k)
            .map(|i| (n - f64::from(i)) / f64::from(i + 1))
            .product::<f64>()
    };
    match array.layout {
        Layout::Rows => 5.0 * sets(k),
        Layout::Linear => sets(k) / n / v / if k == 3 { 4.0 } else { 1.0 },
        Layout::Vectors => 5.0 * sets(k - 1) * (1.0 + n / 300.0) + 3e7,
        Layout::Orbits { turns: 0, .. } => 100.0 * sets(k) / n / n,
        Layout::Orbits { .. } => 100.0 * sets(k),
        Layout::Residues { fixed, .. } => {
            sets(k + fixed) / n / n / n * v.powi((k + fixed).into()) / 50.0
        }
    }
}

fn assert_hold(costs: std::ops::Range<f64>) {
    for (index, array) in ARRAYS
        .iter()
        .enumerate()
        .filter(|(_, array)| costs.contains(&cost(array)))
    {
        assert!(holds(array), "array {index}");
    }
}

const QUICK: f64 = 3e6;
const MODERATE: f64 = 4e8;

#[test]
fn the_quick_arrays_hold() {
    assert_hold(0.0..QUICK);
}

/// With `EVENHUE_LONG_CHECKS` set, this takes in the arrays that need minutes between them.
#[test]
#[ignore = "takes many seconds"]
fn the_other_arrays_hold() {
    let is_long = std::env::var_os("EVENHUE_LONG_CHECKS").is_some();
    assert_hold(QUICK..if is_long { f64::INFINITY } else { MODERATE });
}

#[test]
fn the_arrays_stand_under_their_recipes_and_quick_ones_come_out_again() {
    let comments = ENTRIES
        .lines()
        .filter_map(|line| line.strip_prefix("    // "));
    assert!(comments.eq(recipes()));
    let quick = [
        "rows k=3 colors=12 points=57 ",
        "squares k=3 colors=15 ",
        "linear k=4 colors=11 points=121 ",
        "rotating k=7 colors=9 points=37 ",
        "orbits k=3 colors=3 points=14 ",
        "vectors k=4 colors=3 points=10 ",
        "residues k=5 points=67",
    ];
    for start in quick {
        let recipe = recipes()
            .find(|recipe| recipe.starts_with(start))
            .expect(start);
        assert!(ENTRIES.contains(&source(recipe).unwrap()), "{recipe}");
    }
}

/// The same without its last row, which leaves the group intact.
fn shortened(found: &Found) -> Found {
    let (array, mut found) = (found.array(), found.clone());
    let row = match array.layout {
        Layout::Linear => array.points.ilog(array.colors.into()),
        Layout::Vectors => array.points * u32::from(array.k),
        _ => array.points,
    };
    found.digits.truncate(found.digits.len() - row as usize);
    found
}

#[test]
fn each_check_agrees_with_the_verifier_as_rows_are_taken_away() {
    for recipe in [
        "linear k=3 colors=4 points=64 size=10 effort=1",
        "linear k=4 colors=9 points=81 size=8 effort=1",
        "linear k=5 colors=11 points=121 size=12 effort=1",
        "rotating k=5 colors=6 points=37 period=2 size=4",
        "orbits k=4 points=15 cycle=7 size=6 effort=1",
        "orbits k=3 colors=3 points=14 cycle=13 multipliers=3 turns=1 size=4 effort=1",
        "vectors k=4 colors=3 points=12 effort=1",
        "vectors k=3 colors=4 points=72 cycle=3 effort=1",
        "vectors k=5 colors=2 points=16 cycle=4 effort=1",
    ] {
        let mut found = follow(recipe).unwrap().remove(0);
        let Some(mut is_sound) =
            by_every_set(&found.array(), u64::MAX).filter(|&is_sound| is_sound)
        else {
            panic!("{recipe} finds no family");
        };
        while is_sound {
            // The check of rotating rows leaves out some hits, so it may refuse a sound family.
            assert!(
                holds(&found.array()) || recipe.starts_with("rotating"),
                "{recipe}"
            );
            found = shortened(&found);
            is_sound = by_every_set(&found.array(), u64::MAX) == Some(true);
        }
        assert!(
            found.digits.is_empty() || !holds(&found.array()),
            "{recipe}"
        );
    }
}

/// The rows with no zero in a set must give it every tuple, up to a turn.
fn residues_cover(q: usize, v: usize, k: usize) -> bool {
    fn extend(rows: &[Vec<u8>], set: &mut Vec<usize>, v: usize, k: usize) -> bool {
        let q = rows.len();
        if set.len() + 1 == k {
            let rows = rows
                .iter()
                .enumerate()
                .filter(|(b, _)| set.iter().all(|x| (x + b) % q != 0));
            let mut is_seen = vec![false; v.pow(k as u32 - 1)];
            rows.for_each(|(_, row)| {
                is_seen[set
                    .iter()
                    .fold(0, |tuple, &x| tuple * v + usize::from(row[x]))] = true
            });
            return !is_seen.contains(&false);
        }
        (set[set.len() - 1] + 1..q).all(|x| {
            set.push(x);
            let covers = extend(rows, set, v, k);
            set.pop();
            covers
        })
    }
    let layout = Layout::Residues {
        prime: q as u32,
        fixed: 1,
    };
    let rows = super::members(&Array::new(1, v as u8, q as u32, layout, &[]));
    extend(&rows[1..], &mut vec![0, 1], v, k)
}

#[test]
fn the_orbits_of_the_residues_stand_for_all_sets() {
    let cases = [
        (2, 5, vec![59, 61, 67, 73]),
        (2, 6, vec![199, 211]),
        (3, 4, vec![211, 223, 229, 241]),
    ];
    for (v, k, primes) in cases {
        for q in primes {
            assert_eq!(
                residues::covers(q, v, k),
                residues_cover(q, v, k),
                "q = {q}, v = {v}, k = {k}"
            );
        }
    }
    for found in ["residues k=4 points=19", "residues k=3 colors=4 points=37"]
        .map(follow)
        .into_iter()
        .flatten()
        .flatten()
    {
        assert_eq!(by_every_set(&found.array(), u64::MAX), Some(true));
    }
}
