//! The known-answer vectors, on the device.

use defmt::unwrap;
use evenhue::{Error, Family};
use heapless::Vec;

/// Each line is a comment, or a descriptor, a member, a first element and its colors.
const VECTORS: &str = include_str!("../../../tests/data/known-answers.txt");

type Colors = Vec<u32, 32>;

/// Checks the vectors whose constructions are in this build, and returns how many there are.
pub fn check() -> usize {
    let vectors = VECTORS.lines().filter(|line| line.starts_with("eh"));
    vectors.filter(|line| is_checked(line)).count()
}

fn is_checked(line: &str) -> bool {
    let (descriptor, numbers) = unwrap!(line.split_once(' '));
    let family = match Family::open(descriptor) {
        Err(Error::Unsupported { .. }) => return false,
        family => unwrap!(family),
    };
    let mut numbers = numbers.split(' ').map(|word| unwrap!(word.parse::<u64>().ok()));
    let (member, first) = (unwrap!(numbers.next()), unwrap!(numbers.next()));
    let wanted: Colors = numbers.map(|color| color as u32).collect();
    let mut found: Colors = wanted.iter().map(|_| u32::MAX).collect();
    unwrap!(family.fill(member, first as u32, &mut found));
    defmt::assert!(found == wanted, "wrong colors from {}", descriptor);
    true
}
