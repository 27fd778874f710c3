//! The expander's spectrum, and both sample spaces by enumeration.

use evenhue::Wide;
use evenhue::papers::{BiasedSpace, BinaryField, CayleyGraph, PartialSpace};
use evenhue::rand_core::Rng;

use crate::support::{Random, sets};

fn field(bits: u32) -> BinaryField {
    BinaryField::new(bits).unwrap()
}

/// Replaces entry a with the sum over b of (−1)^⟨a, b⟩ times entry b.
fn walsh_hadamard(values: &mut [i64]) {
    for half in (0..values.len().ilog2()).map(|level| 1 << level) {
        for a in (0..values.len()).filter(|a| a & half == 0) {
            (values[a], values[a + half]) =
                (values[a] + values[a + half], values[a] - values[a + half]);
        }
    }
}

#[test]
fn the_whole_spectrum_obeys_theorem_4_2() {
    for (d, m) in [(3, 1), (5, 2), (7, 3), (6, 4), (9, 4), (4, 5)] {
        let graph = CayleyGraph::new(d, field(m)).unwrap();
        let mut spectrum = Vec::new();
        for vertex in 0..1usize << d {
            let mut row = vec![0; 1 << d];
            for edge in 0..1 << (2 * m) {
                let neighbor = graph.neighbor(&(vertex as u64).into(), edge >> m, edge);
                row[neighbor.to_u64().unwrap() as usize] += 1;
            }
            // Entry a is now (A·χ_a)(vertex). It is λ_a·χ_a(vertex) with one λ_a for all vertices,
            // so the characters are a full set of eigenvectors.
            walsh_hadamard(&mut row);
            let sign = |a: usize| 1 - 2 * i64::from((a & vertex).count_ones() % 2);
            let eigenvalues: Vec<i64> = row
                .iter()
                .enumerate()
                .map(|(a, value)| value * sign(a))
                .collect();
            assert!(vertex == 0 || eigenvalues == spectrum);
            spectrum = eigenvalues;
        }
        assert_eq!(spectrum[0], 1 << (2 * m));
        assert!(
            spectrum[1..]
                .iter()
                .all(|value| (0..=i64::from(d) << m).contains(value)),
            "G({d}, {m})"
        );
    }
}

#[test]
fn wide_neighbors_follow_the_definition() {
    let mut random = Random(1);
    for (d, m) in [
        (31, 7),
        (32, 64),
        (33, 65),
        (1400, 70),
        (2070, 94),
        (4096, 128),
    ] {
        let mut element = || u128::from(random.next_u64()) << 64 | u128::from(random.next_u64());
        let (x, y) = (element(), element());
        let mut bytes = [0x5a; Wide::BYTES];
        let neighbor =
            CayleyGraph::new(d, field(m))
                .unwrap()
                .neighbor(&Wide::from_le_bytes(&bytes), x, y);
        let mut power = 1;
        for bit in 0..d as usize {
            power = field(m).mul(power, x);
            bytes[bit / 8] ^= ((power & y).count_ones() as u8 & 1) << (bit % 8);
        }
        assert_eq!(neighbor, Wide::from_le_bytes(&bytes));
    }
}

/// Builds the strings of Theorem 5.3 level by level, as the paper does.
fn strings(levels: u32, values: u32, field_bits: u32, base_bits: u32) -> Vec<Vec<u32>> {
    let first = (0..1 << base_bits).map(|v| vec![v % values]).collect();
    (0..levels).fold(first, |strings: Vec<Vec<u32>>, _| {
        let graph = CayleyGraph::new(strings.len().ilog2(), field(field_bits)).unwrap();
        let mut next = Vec::new();
        for edge in 0..1 << (2 * field_bits) {
            for (u, left) in (0..).zip(&strings) {
                let v = graph.neighbor(&Wide::from(u), edge, edge >> field_bits);
                next.push([&left[..], &strings[v.to_u64().unwrap() as usize]].concat());
            }
        }
        next
    })
}

#[test]
fn a_descent_reads_the_papers_strings() {
    let space = PartialSpace::new(8, 3, field(2), 3).unwrap();
    let strings = strings(3, 3, 2, 3);
    assert_eq!(strings.len(), 1 << space.bits());
    for (point, string) in (0..).zip(strings) {
        assert!(
            (0..8)
                .map(|variable| space.value(&Wide::from(point), variable))
                .eq(string)
        );
    }
}

#[test]
fn tallies_stay_within_the_deviation() {
    for (variables, values, field_bits, base_bits) in [
        (2, 2, 7, 2),
        (2, 3, 6, 6),
        (4, 2, 4, 1),
        (4, 4, 4, 2),
        (3, 3, 4, 3),
    ] {
        let space = PartialSpace::new(variables, values, field(field_bits), base_bits).unwrap();
        let (size, words) = (1u64 << space.bits(), values.pow(variables));
        let word = |point| {
            (0..variables).rfold(0, |word, i| {
                word * values + space.value(&Wide::from(point), i)
            })
        };
        let mut points = vec![0u64; words as usize];
        (0..size).for_each(|point| points[word(point) as usize] += 1);

        for set in (1..=variables).flat_map(|p| sets(variables, p)) {
            // For each tally: the points that show it, and the words that do.
            let mut tallies = std::collections::BTreeMap::<Vec<u32>, (u64, u64)>::new();
            for word in 0..words {
                let mut tally: Vec<u32> =
                    set.iter().map(|&i| word / values.pow(i) % values).collect();
                tally.sort();
                let entry = tallies.entry(tally).or_default();
                *entry = (entry.0 + points[word as usize], entry.1 + 1);
            }
            let deviation = space.deviation(set.len() as u32).to_u64().unwrap();
            assert!(set.len() > 2 || deviation < size, "the bound says nothing");
            for (found, showing) in tallies.into_values() {
                let words = u64::from(words);
                assert!(
                    (found * words).abs_diff(size * showing) <= deviation * words,
                    "{space:?} {set:?}"
                );
            }
        }
    }
}

#[test]
fn every_sum_of_k_bits_has_small_bias() {
    for (variables, k, inverse_bias) in
        [(14, 2, 3), (15, 3, 4), (16, 4, 8), (13, 5, 16), (12, 6, 5)]
    {
        let space = BiasedSpace::new(variables, k, inverse_bias).unwrap();
        let mut sums = vec![0; 1 << variables];
        for point in 0..space.size() {
            sums[(0..variables).rfold(0, |bits, i| bits << 1 | space.value(point, i)) as usize] +=
                1;
        }
        walsh_hadamard(&mut sums);
        for (subset, sum) in sums.iter().enumerate().skip(1) {
            let small = sum.unsigned_abs() * u64::from(inverse_bias) <= space.size();
            assert!(small || subset.count_ones() > k, "{space:?} {subset:b}");
        }
    }
}

#[test]
fn the_biased_space_grows_as_log_n() {
    let size = |bits: u32| BiasedSpace::new((1 << bits) - 1, 8, 1000).unwrap().size();
    // Four columns of 7 more bits are two more symbols of 14.
    let steps = [7, 14, 21, 28].map(|bits| size(bits + 7) - size(bits));
    assert_eq!(steps, [(2 * 1000) << 14; 4]);
}

#[test]
fn impossible_spaces_are_refused() {
    assert_eq!(CayleyGraph::new(0, field(3)), None);
    assert_eq!(CayleyGraph::new(4097, field(3)), None);
    for (variables, values, base_bits) in [
        (0, 2, 1),
        (2, 0, 1),
        (2, 2, 0),
        (2, 2, u32::MAX),
        (1 << 16, 2, 1),
    ] {
        assert_eq!(
            PartialSpace::new(variables, values, field(128), base_bits),
            None
        );
    }
    for (variables, k, inverse_bias) in [
        (0, 2, 2),
        (9, 0, 2),
        (9, 2, 0),
        (1 << 36, 2, 2),
        (99, u32::MAX, u32::MAX),
    ] {
        assert_eq!(BiasedSpace::new(variables, k, inverse_bias), None);
    }
}
