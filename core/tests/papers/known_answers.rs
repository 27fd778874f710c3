//! What a descriptor generates never changes.

use evenhue::ConstructionName;

use crate::support::open;

/// The vectors are at the top of the repository, where the C tests read them too.
fn vectors() -> String {
    let path = concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../tests/data/known-answers.txt"
    );
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn every_vector_holds() {
    for line in vectors().lines().filter(|line| !line.starts_with('#')) {
        let fields: Vec<&str> = line.split(' ').collect();
        let family = open(fields[0]).unwrap();
        assert_eq!(family.to_string(), fields[0]);
        let expected: Vec<u32> = fields[3..]
            .iter()
            .map(|color| color.parse().unwrap())
            .collect();
        let mut colors = vec![0u32; expected.len()];
        family
            .wide_fill(
                &fields[1].parse().unwrap(),
                fields[2].parse().unwrap(),
                &mut colors,
            )
            .unwrap();
        assert_eq!(colors, expected, "{line}");
    }
}

#[test]
fn every_construction_has_vectors() {
    let vectors = vectors();
    // A `code` family is written as Reed–Solomon levels over `modulo`.
    for name in ConstructionName::ALL
        .iter()
        .filter(|&&name| name != ConstructionName::Code)
    {
        assert!(vectors.contains(&format!("/{name}")), "{name}");
    }
}
