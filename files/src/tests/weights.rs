//! Weights at full precision, from files and from memory.

use super::*;

fn weights_of_a_star(weights: &[f64]) -> LoadedGraph {
    let ends = (1..=weights.len() as u32).map(|leaf| [0, leaf]).collect();
    let options = ReadOptions {
        weighing: Weighing::IfAny,
        ..ReadOptions::default()
    };
    let edges = EdgeList::new(weights.len() + 1, ends, Direction::Directed);
    edges
        .with_float_weights(weights.into())
        .load(&options)
        .unwrap()
}

#[test]
fn doubles_are_read_as_their_programs_meant_them() {
    let saved = "a b 1.000000000000000056e-01\nb c 2.000000000000000000e+00\n";
    assert!(
        !check(saved, "--lightest", "a-b:0.1 b-c:2")
            .notes
            .concat()
            .contains("rounded")
    );
    check(
        "a b np.float64(1.5)\nb c Decimal('2.25')\n",
        "--lightest",
        "a-b:1.5 b-c:2.25",
    );
    check(
        "a b 1e+20\nb c 3e+22\n",
        "--lightest",
        "a-b:100000000000000000000 b-c:30000000000000000000000",
    );
    check_fault(
        "a b 0.12345678901234567890123\n",
        "--lightest",
        Some(1),
        "--round-weights",
    );
}

#[test]
fn rounding_is_announced_and_makes_no_tie() {
    check_note(
        "a b 0.30000000000000004\na c 0.3\na d 0.29999999999999993\na e 5\n",
        "--lightest",
        "a-b:0.300000000000001 a-c:0.3 a-d:0.299999999999999 a-e:5",
        "rounded to fit 16 digits: 2",
    );
    check_note(
        "a b 1e-40\nb c 1\n",
        "--lightest",
        "a-b:0.0000000000000001 b-c:1",
        "only the order is left: 1",
    );
}

#[test]
fn any_doubles_keep_their_order_and_fifteen_digits_of_the_largest() {
    let mut random = fastrand::Rng::with_seed(15);
    for _ in 0..300 {
        let (center, spread) = (random.i32(-280..280), random.i32(1..20));
        let mut weights = vec![0.0];
        for _ in 0..30 {
            let weight = (random.f64() - 0.3) * 10_f64.powi(center + random.i32(0..spread));
            weights.extend([weight, weight.next_up(), weight][..random.usize(1..=3)].iter());
        }
        let loaded = weights_of_a_star(&weights);
        let values = loaded.graph().weights().unwrap();
        let largest = weights
            .iter()
            .fold(0.0, |largest, weight| weight.abs().max(largest));
        for (&weight, &value) in weights.iter().zip(values) {
            let read: f64 = loaded.weight(value).to_string().parse().unwrap();
            assert!((read - weight).abs() <= largest * 3e-16 * weights.len() as f64);
            for (other, other_value) in weights.iter().zip(values) {
                assert_eq!(weight.partial_cmp(other), value.partial_cmp(other_value));
            }
        }
    }
}

#[test]
fn sums_of_full_precision_repeats_fit() {
    let text = "a b 3.3333333333333335\n".repeat(30);
    let loaded = parse(text, "--lightest --repeats sum").unwrap();
    assert!(
        edges(&loaded).starts_with("a-b:99.99999999"),
        "{}",
        edges(&loaded)
    );
}

#[test]
fn edges_in_memory_are_loaded_as_a_file_of_them_is() {
    let options = ReadOptions {
        weighing: Weighing::Needed(Extreme::Heaviest),
        ..ReadOptions::default()
    };
    let list = EdgeList::new(
        3,
        vec![[0, 1], [1, 0], [2, 2], [1, 2]],
        Direction::Undirected,
    );
    let loaded = list
        .clone()
        .with_integer_weights(vec![4, 7, 1, -2])
        .load(&options)
        .unwrap();
    let file = parse("0 1 4\n1 0 7\n2 2 1\n1 2 -2\n", "--heaviest").unwrap();
    assert!(loaded.graph == file.graph && loaded.names == file.names);
    assert_eq!((loaded.loops(), loaded.repeats()), (1, 1));
    assert!(loaded.notes.concat().contains("keeps its greatest"));

    let cause = |list: EdgeList| list.load(&options).unwrap_err().to_string();
    assert!(cause(list.clone()).contains("no weights"));
    assert!(cause(list.clone().with_integer_weights(vec![1])).contains("1 weights for 4 edges"));
    assert!(
        cause(list.with_float_weights(vec![1.0, f64::NAN, 1.0, 1.0]))
            .starts_with("the edge at index 1")
    );
    assert!(cause(EdgeList::new(1, vec![[0, 1]], Direction::Directed)).contains("below 1"));
    let empty = EdgeList::new(2, Vec::new(), Direction::Directed)
        .load(&ReadOptions::default())
        .unwrap();
    assert_eq!(empty.graph().direction(), Direction::Directed);
}
