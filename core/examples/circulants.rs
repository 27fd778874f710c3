//! Finds the sequences behind the Hadamard matrices that Paley's constructions miss.
//!
//! `cargo run --release -p evenhue --example circulants > core/src/parts/hadamard/sequences.rs`
//!
//! Four ±1 sequences are wanted whose autocorrelations sum to 0. A linear hash of the
//! autocorrelations lets the search meet in the middle. Their power spectra sum to a constant, which
//! rules out most sequences and most pairs.

use std::collections::HashMap;
use std::f64::consts::TAU;

use rand_philox::philox4x32_10;

const FREQUENCIES: usize = 32;

/// How the sequences of a length are looked for.
#[derive(Clone, Copy)]
enum Form {
    /// Each sequence is unchanged when its places are multiplied by this number.
    Multiplier(u32),
    /// They are joined from Turyn-type sequences of lengths n, n, n and n − 1, for a length of 3n − 1.
    Turyn,
}

const WANTED: &[(u32, Form)] = &[
    (23, Form::Turyn),
    (29, Form::Turyn),
    (39, Form::Multiplier(16)),
    (43, Form::Multiplier(6)),
    (47, Form::Turyn),
    (73, Form::Multiplier(2)),
    (93, Form::Multiplier(2)),
    (113, Form::Multiplier(16)),
    (127, Form::Multiplier(2)),
];

/// A sequence with a bit set for each −1, and what it adds to the sums.
#[derive(Clone, Copy)]
struct Candidate {
    bits: u128,
    hash: u64,
    spectrum: [f32; FREQUENCIES],
}

fn random(stream: u32, place: u64) -> u64 {
    let [a, b, ..] = philox4x32_10([place as u32, (place >> 32) as u32, stream, 0], [0, 0]);
    u64::from(a) << 32 | u64::from(b)
}

/// The unions of `orbits` whose spectrum, times `weight`, stays within `bound`. Correlations wrap
/// around at `period`, so a period of twice the length makes them aperiodic.
fn candidates(orbits: &[u128], period: u32, weight: u64, bound: f32) -> Vec<Candidate> {
    let all: u128 = orbits.iter().sum();
    let length = all.count_ones();
    let waves: Vec<Vec<(f64, f64)>> = (0..FREQUENCIES as u32)
        .map(|j| {
            (0..length)
                .map(|i| libm::sincos(TAU * f64::from(i * j) / f64::from(period)))
                .collect()
        })
        .collect();
    let candidate = |choice: u64| {
        let bits: u128 = (0..orbits.len())
            .map(|i| orbits[i] * u128::from(choice >> i & 1))
            .sum();
        let mut spectrum = [0.0; FREQUENCIES];
        for (power, wave) in spectrum.iter_mut().zip(&waves) {
            let (sin, cos) = wave
                .iter()
                .enumerate()
                .fold((0.0, 0.0), |(x, y), (i, (sin, cos))| {
                    let sign = 1.0 - 2.0 * f64::from((bits >> i) as u8 & 1);
                    (x + sign * sin, y + sign * cos)
                });
            *power = Some((weight as f64 * (sin * sin + cos * cos)) as f32)
                .filter(|&power| power <= bound)?;
        }
        let hash = (1..length).fold(0u64, |hash, shift| {
            let agreement = i64::from(length - shift)
                - 2 * i64::from(((bits ^ bits >> shift) & all >> shift).count_ones());
            hash.wrapping_add(
                random(0, shift.min(period - shift).into())
                    .wrapping_mul(agreement as u64)
                    .wrapping_mul(weight),
            )
        });
        Some(Candidate {
            bits,
            hash,
            spectrum,
        })
    };
    // Negating a sequence changes nothing, so the last orbit stays +1.
    let choices = 1 << (orbits.len() - 1);
    (0..choices).filter_map(candidate).collect()
}

/// One sequence from each list, with hashes that sum to 0.
fn meet(lists: [&[Candidate]; 4], bound: f32) -> [u128; 4] {
    let mut seen: [HashMap<u64, [u128; 2]>; 2] = Default::default();
    for attempt in 0.. {
        // The side with fewer pairs so far draws the next.
        let side = usize::from(seen[1].len() < seen[0].len()) ^ usize::from(attempt % 16 == 0);
        let draw = random(1, attempt);
        let [a, b] = [0, 1].map(|i| {
            &lists[2 * side + i][(draw >> (32 * i)) as u32 as usize % lists[2 * side + i].len()]
        });
        if a.spectrum
            .iter()
            .zip(&b.spectrum)
            .any(|(a, b)| a + b > bound)
        {
            continue;
        }
        let hash = a.hash.wrapping_add(b.hash);
        if let Some(&[c, d]) = seen[1 - side].get(&hash.wrapping_neg()) {
            return if side == 0 {
                [a.bits, b.bits, c, d]
            } else {
                [c, d, a.bits, b.bits]
            };
        }
        seen[side].insert(hash, [a.bits, b.bits]);
    }
    unreachable!("the attempts have no end")
}

fn with_multiplier(length: u32, multiplier: u32) -> [u128; 4] {
    let orbit = |start: u32| {
        (0..length)
            .fold((0u128, start), |(set, x), _| {
                (set | 1 << x, x * multiplier % length)
            })
            .0
    };
    let mut orbits: Vec<u128> = (0..length).map(orbit).collect();
    orbits.sort_unstable();
    orbits.dedup();
    let bound = 4.0 * length as f32 + 0.01;
    meet(
        [&candidates(&orbits, length, 1, bound); 4].map(Vec::as_slice),
        bound,
    )
}

fn from_turyn(length: u32) -> [u128; 4] {
    let (n, bound) = ((length + 1) / 3, 2.0 * length as f32 + 0.01);
    let list = |length: u32, weight: u64| {
        let places: Vec<u128> = (0..length).map(|place| 1 << place).collect();
        candidates(&places, 2 * FREQUENCIES as u32, weight, bound)
    };
    let (single, double, short) = (list(n, 1), list(n, 2), list(n - 1, 2));
    let [x, z, y, w] = meet([&single, &double, &single, &short], bound);
    let negated = |bits: u128, length: u32| bits ^ ((1 << length) - 1);
    let join = |middle: u128, last: u128| z | middle << n | last << (2 * n - 1);
    [
        join(w, x),
        join(w, negated(x, n)),
        join(negated(w, n - 1), y),
        join(negated(w, n - 1), negated(y, n)),
    ]
}

fn main() {
    println!(
        "//! Written by `cargo run --release -p evenhue --example circulants`. Do not edit.\n"
    );
    println!("/// A length, and four sequences with a bit set for each −1.\n#[rustfmt::skip]");
    println!(
        "pub(super) static SEQUENCES: [(u32, [u128; 4]); {}] = [",
        WANTED.len()
    );
    for &(length, form) in WANTED {
        let [a, b, c, d] = match form {
            Form::Multiplier(multiplier) => with_multiplier(length, multiplier),
            Form::Turyn => from_turyn(length),
        };
        println!("    ({length}, [{a:#x}, {b:#x}, {c:#x}, {d:#x}]),");
    }
    println!("];");
}
