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
    assert!((200_000_000..500_000_000).contains(&first_class));
}
