//! The C tests pass, and the C examples print the truth.

use std::process::Command;

/// Runs a program that `build.rs` compiled, and returns what it printed.
fn run(name: &str) -> String {
    let output = Command::new(env!("CARGO_BIN_EXE_c-programs"))
        .arg(name)
        .output()
        .unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{}: {complaint}", output.status);
    String::from_utf8(output.stdout).unwrap()
}

fn numbers<const N: usize>(text: &str) -> [u64; N] {
    let words = text.split(|c: char| !c.is_ascii_digit());
    let numbers: Vec<_> = words.filter_map(|word| word.parse().ok()).collect();
    numbers.try_into().expect(text)
}

/// Every sequence of `k` distinct vertices below `n`, each adjacent to the next.
fn walks(n: u32, k: usize, adjacent: impl Fn(u32, u32) -> bool) -> Vec<Vec<u32>> {
    let extend = |walk: &Vec<u32>| {
        let fits = |&v: &u32| !walk.contains(&v) && walk.last().is_none_or(|&u| adjacent(u, v));
        let longer = (0..n).filter(fits).map(|v| [walk, &[v][..]].concat());
        longer.collect::<Vec<_>>()
    };
    (0..k).fold(vec![vec![]], |walks, _| {
        walks.iter().flat_map(extend).collect()
    })
}

#[test]
fn the_c_tests_pass() {
    assert!(run("checks").ends_with("all checks passed\n"));
}

#[test]
fn count_paths_brackets_the_paths_of_its_grid() {
    let adjacent = |u: u32, v: u32| (u / 8).abs_diff(v / 8) + (u % 8).abs_diff(v % 8) == 1;
    let truth = walks(64, 4, adjacent).len() as u64 / 2;
    let [estimate, low, high] = numbers(&run("count_paths"));
    assert!(low <= truth && truth <= high && 3 * high <= 5 * low);
    assert!(4 * estimate.abs_diff(truth) <= truth);
}

#[test]
fn large_domain_sees_the_stated_hits() {
    let [size, low, high, hits, first_class] = numbers(&run("large_domain"));
    assert!(1 <= low && low <= hits && hits <= high && high <= size);
    assert!((100_000_000..400_000_000).contains(&first_class));
}

#[test]
fn the_firmware_survey_is_true_of_its_mesh() {
    let place = |s: u32| [s % 6 * 16 + s * 7 % 9, s / 6 * 16 + s * 5 % 11];
    let energy = |u: u32, v: u32| -> u64 {
        let sides = place(u).into_iter().zip(place(v));
        sides.map(|(a, b)| u64::from(a.abs_diff(b)).pow(2)).sum()
    };
    let linked = |u, v| energy(u, v) <= 25 * 25;
    let [
        path_low,
        path_high,
        cycle_low,
        cycle_high,
        route @ ..,
        least,
    ] = numbers::<10>(&run("survey"));

    let paths = walks(24, 4, linked);
    let cycles = paths.iter().filter(|path| linked(path[0], path[3]));
    assert!((path_low..=path_high).contains(&(paths.len() as u64 / 2)));
    assert!((cycle_low..=cycle_high).contains(&(cycles.count() as u64 / 8)));

    let cost = |walk: &Vec<u32>| {
        walk.windows(2)
            .map(|hop| energy(hop[0], hop[1]))
            .sum::<u64>()
    };
    let mut routes = walks(24, 5, linked);
    routes.retain(|walk| (walk[0], walk[4]) == (0, 14));
    let route = route.map(|sensor| sensor as u32).to_vec();
    assert!(routes.contains(&route) && cost(&route) == least);
    assert_eq!(routes.iter().map(cost).min(), Some(least));
}

#[test]
fn the_readme_brackets_its_98_runs() {
    let [low, high] = numbers(&run("readme"));
    assert!(low <= 98 && 98 <= high && 3 * high <= 5 * low);
}

#[test]
fn the_manual_prints_what_it_says() {
    let page = include_str!("../../../docs/c.md");
    assert!(page.contains(&format!("```text\n{}```", run("manual"))));
}

#[test]
fn the_guides_program_brackets_its_paths() {
    let adjacent = |u: u32, v: u32| matches!(u.abs_diff(v), 1 | 7 | 53 | 59);
    let truth = walks(60, 5, adjacent).len() as u64 / 2;
    let [low, high] = numbers(&run("guide"));
    assert!(low <= truth && truth <= high && 3 * high <= 5 * low);
}
