//! The quick entries are re-checked and regenerated here; the `check` command does them all.

use evenhue::catalog::{ENTRIES, Entry, Group};
use evenhue::verify::Verifier;
use evenhue::{Hits, Shape};

use super::orbits::certify;
use super::recipe::{Goal, line};
use super::recipes::RECIPES;

fn sets(entry: &Entry) -> f64 {
    (0..entry.k)
        .map(|i| f64::from(entry.points - u16::from(i)) / f64::from(i + 1))
        .product()
}

fn by_every_set(entry: &Entry) -> Hits {
    let mut table = vec![0u8; entry.size() as usize * usize::from(entry.points)];
    (0..)
        .zip(table.chunks_mut(entry.points.into()))
        .for_each(|(member, row)| entry.fill(member, 0, row));
    let shape = Shape::new(entry.points.into(), entry.k.into(), entry.colors.into()).unwrap();
    let verifier = Verifier::of_table(shape, &table).unwrap();
    let report = verifier
        .run(&mut vec![0; verifier.workspace_words().unwrap()])
        .unwrap();
    assert!(report.exhaustive);
    Hits {
        low: report.least,
        high: report.most,
    }
}

#[test]
fn the_orbit_verifier_agrees_with_the_plain_one() {
    let affine = |points, classes, generator| (points, Group::Affine { classes, generator });
    let groups = [
        (12, Group::Trivial),
        (12, Group::Cyclic),
        (17, Group::Cyclic),
        affine(11, 10, 2),
        affine(13, 6, 2),
        affine(19, 18, 2),
        affine(23, 11, 5),
    ];
    for (points, group) in groups {
        for (k, seed) in (2..=7).flat_map(|k| (0..4).map(move |seed| (k, seed))) {
            let entry = Entry {
                k,
                colors: k + seed as u8 % 2,
                points,
                group,
                low: 0,
                high: 0,
                seeds: &[seed, seed + 100, seed + 200],
            };
            assert_eq!(certify(&entry), by_every_set(&entry), "{entry:?}");
        }
    }
}

#[test]
fn the_orbit_verifier_meets_every_number_of_hits() {
    use super::orbits::{Representatives, for_each_set};
    for (points, group) in [
        (20, Group::Cyclic),
        (
            29,
            Group::Affine {
                classes: 28,
                generator: 2,
            },
        ),
    ] {
        let seeds: Vec<u16> = (0..40).collect();
        let entry = Entry {
            k: 5,
            colors: 5,
            points,
            group,
            low: 0,
            high: 0,
            seeds: &seeds,
        };
        let values = |selection| {
            let mut values = std::collections::BTreeSet::new();
            for_each_set(&entry, points.into(), &selection, |_, hits| {
                _ = values.insert(hits)
            });
            values
        };
        assert_eq!(
            values(Representatives::of(&entry)),
            values(Representatives::All)
        );
    }
}

#[test]
fn quick_entries_hold() {
    let work = |entry: &Entry| {
        let q = f64::from(entry.points);
        let orbits = sets(entry)
            / match entry.group {
                Group::Trivial => 1.0,
                Group::Cyclic => q,
                Group::Affine { .. } => q * q,
            };
        orbits * f64::from(entry.size() / 512 + 30) + q * f64::from(entry.size()) * 5.0
    };
    let quick: Vec<&Entry> = ENTRIES.iter().filter(|entry| work(entry) < 1.5e7).collect();
    assert!(quick.len() > ENTRIES.len() / 2);
    quick
        .into_iter()
        .for_each(|entry| assert!(super::holds(entry), "{entry:?}"));
    assert!(!super::holds(&Entry {
        seeds: &ENTRIES[0].seeds[1..],
        ..ENTRIES[0]
    }));
}

#[test]
fn quick_recipes_give_their_entries() {
    let mut entries = ENTRIES.iter().map(line);
    for recipe in RECIPES {
        let (count, is_quick) = match recipe.goal {
            Goal::Perfect { .. } => (
                1,
                recipe.points <= 9 || (recipe.k >= 8 && recipe.points <= 19),
            ),
            Goal::Balanced { bases, .. } => (bases.len(), recipe.points <= 17),
        };
        let committed: Vec<String> = entries.by_ref().take(count).collect();
        assert_eq!(committed.len(), count);
        if is_quick {
            assert_eq!(recipe.lines(), committed);
        }
    }
    assert_eq!(entries.next(), None);
}

#[test]
fn the_seeded_entries_are_under_16_kib() {
    let bytes = size_of_val(&ENTRIES)
        + ENTRIES
            .iter()
            .map(|entry| size_of_val(entry.seeds))
            .sum::<usize>();
    assert!(bytes < 16 << 10, "{bytes}");
}
