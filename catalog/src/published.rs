//! The published sizes of perfect families, and the planner's beside them.

use std::cmp::Ordering;

use evenhue::{Family, Request};

/// The largest n that is compared.
const LAST_N: u32 = 10_000;

/// Each largest n for its size, ascending.
fn records(k: u32) -> Vec<(u32, u64)> {
    let lines = include_str!("../published.txt").lines();
    let lines = lines.filter_map(|line| line.strip_prefix(&format!("{k} ")));
    let record = |pair: &str| {
        let (n, size) = pair.split_once(':')?;
        Some((n.parse().ok()?, size.parse().ok()?))
    };
    let pairs = lines.flat_map(str::split_whitespace);
    pairs
        .map(|pair| record(pair).expect("a record is n:size"))
        .collect()
}

fn size_at(records: &[(u32, u64)], n: u32) -> Option<u64> {
    records
        .iter()
        .find(|record| record.0 >= n)
        .map(|record| record.1)
}

pub fn published(n: u32, k: u32) -> Option<u64> {
    size_at(&records(k), n)
}

/// The n from k to 10,000 at which the planner's family is smaller, as large, and larger.
pub fn compare(k: u32) -> [Vec<u32>; 3] {
    let size = |n: u32| {
        let size = Family::plan(&Request::perfect(n, k)).and_then(|family| family.size());
        size.expect("there is a perfect family")
    };
    let (records, mut sorted, mut first) = (records(k), [vec![], vec![], vec![]], k);
    for &(last, theirs) in &records {
        // The planner is monotone, so bisection finds where its size reaches and passes theirs.
        let ns: Vec<u32> = (first..=last.min(LAST_N)).collect();
        let end_of = |most: Ordering| match ns.last() {
            Some(&n) if size(n).cmp(&theirs) <= most => ns.len(),
            _ => ns.partition_point(|&n| size(n).cmp(&theirs) <= most),
        };
        let (smaller, equal) = (end_of(Ordering::Less), end_of(Ordering::Equal));
        sorted[0].extend(&ns[..smaller]);
        sorted[1].extend(&ns[smaller..equal]);
        sorted[2].extend(&ns[equal..]);
        first = last + 1;
    }
    sorted
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_published_family_is_smaller() {
        for k in 3..=6 {
            let [smaller, equal, larger] = compare(k);
            assert_eq!(larger, [], "k = {k}");
            assert_eq!(smaller.len() + equal.len(), (k..=LAST_N).count());
        }
    }
}
