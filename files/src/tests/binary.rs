//! NumPy's arrays, SciPy's matrices and Parquet. The Python package's tests read what those libraries write.

use std::panic::catch_unwind;

use super::containers::zip;
use super::fuzz::{check_any, mutate};
use super::*;

pub fn npy(types: &str, shape: &str, is_by_columns: bool, data: &[u8]) -> Vec<u8> {
    let order = if is_by_columns { "True" } else { "False" };
    let header = format!("{{'descr': {types}, 'fortran_order': {order}, 'shape': {shape}, }}\n");
    [
        b"\x93NUMPY\x01\0",
        &(header.len() as u16).to_le_bytes()[..],
        header.as_bytes(),
        data,
    ]
    .concat()
}

fn npz(layout: &str, data_shape: &str, arrays: &[(&str, &[u8])]) -> Vec<u8> {
    let array = |&(name, bytes): &(&str, &[u8])| {
        let shape = if name == "data" {
            data_shape.into()
        } else {
            format!("({},)", bytes.len())
        };
        (format!("{name}.npy"), npy("'|i1'", &shape, false, bytes))
    };
    let mut files: Vec<_> = arrays.iter().map(array).collect();
    files.push((
        "format.npy".into(),
        npy("'|S3'", "()", false, layout.as_bytes()),
    ));
    zip(&files
        .iter()
        .map(|(name, bytes)| (&**name, &**bytes))
        .collect::<Vec<_>>())
}

/// Each with the edges that it gives for the lightest copies.
fn samples() -> Vec<(Vec<u8>, &'static str)> {
    let doubles = [1.0, 2.0, 0.5, 2.0, 3.0, 8.0_f64]
        .map(f64::to_be_bytes)
        .concat();
    let shape: (&str, &[u8]) = ("shape", &[3, 3]);
    vec![
        (npy("'>f8'", "(2, 3)", false, &doubles), "1-2:0.5 2-3:8"),
        (
            npy(
                "'|i1'",
                "(4, 3)",
                true,
                &[0, 1, 2, 2, 1, 2, 0, 3, 9, 9, 255, 9],
            ),
            "0-1:9 0-2:-1 1-2:9 2-3:9",
        ),
        (
            npy("'|b1'", "(3, 3)", false, &[0, 1, 0, 1, 0, 1, 0, 1, 0]),
            "0-1:1 1-2:1",
        ),
        (
            npy(
                "[('w', '|u1'), ('to', '|S2'), ('from', '<U1')]",
                "(2,)",
                false,
                b"\x07b\0a\0\0\0\x08cdb\0\0\0",
            ),
            "a-b:7 b-cd:8",
        ),
        (
            npz(
                "csr",
                "(2,)",
                &[
                    shape,
                    ("indptr", &[0, 1, 2, 2]),
                    ("indices", &[1, 2]),
                    ("data", &[4, 5]),
                ],
            ),
            "0>1:4 1>2:5",
        ),
        (
            npz(
                "csc",
                "(2,)",
                &[
                    shape,
                    ("indptr", &[0, 1, 2, 2]),
                    ("indices", &[1, 0]),
                    ("data", &[4, 4]),
                ],
            ),
            "0-1:4",
        ),
        (
            npz(
                "coo",
                "(2,)",
                &[
                    ("shape", &[2, 3]),
                    ("row", &[0, 0]),
                    ("col", &[2, 2]),
                    ("data", &[4, 5]),
                ],
            ),
            "c3-r1:9",
        ),
        (
            npz(
                "dia",
                "(1, 3)",
                &[shape, ("offsets", &[1]), ("data", &[7, 0, 5])],
            ),
            "1>2:5",
        ),
        (
            npz(
                "bsr",
                "(1, 1, 3)",
                &[
                    shape,
                    ("indptr", &[0, 0, 1, 1]),
                    ("indices", &[0]),
                    ("data", &[6, 0, 0]),
                ],
            ),
            "1>0:6",
        ),
    ]
}

#[test]
fn arrays_and_sparse_matrices_of_every_layout() {
    for (bytes, expected) in samples() {
        check(&bytes, "--lightest", expected);
        assert!(
            parse(&bytes[..bytes.len() - 1], "")
                .is_err_and(|error| error.cause().contains("cut short"))
        );
    }
    let edge_index = npy(
        "'<i2'",
        "(2, 4)",
        false,
        &[0, 0, 1, 0, 2, 0, 2, 0, 1, 0, 2, 0, 0, 0, 3, 1],
    );
    check(&edge_index, "--directed", "0>1 1>2 2>0 2>259");
    check(
        zip(&[("x.npy", b"-"), ("edge_index.npy", &edge_index)]),
        "",
        "0-1 0-2 1-2 2-259",
    );
}

#[test]
fn a_float_that_has_lost_digits_is_no_id_and_nan_is_no_vertex() {
    let pair = |first: f32| {
        npy(
            "'<f4'",
            "(1, 2)",
            false,
            &[first, 1.0].map(f32::to_le_bytes).concat(),
        )
    };
    check(pair(16_777_215.0), "", "1-16777215");
    check_fault(pair(2e7), "", None, "rounded");
    check_fault(pair(f32::NAN), "", None, "row 1: ");
}

#[test]
fn a_header_alone_allocates_nothing() {
    check_fault(
        npy("'<i8'", "(4000000000, 4000000000)", false, &[]),
        "",
        None,
        "cut short",
    );
    check(npy("'<i8'", "(4000000000, 0)", false, &[]), "", "");
    let sizes = npy(
        "'<i4'",
        "(2,)",
        false,
        &[9_000_000_i32; 2].map(i32::to_le_bytes).concat(),
    );
    let (format, nothing) = (
        npy("'|S3'", "()", false, b"coo"),
        npy("'|i1'", "(0,)", false, &[]),
    );
    check_fault(
        zip(&[
            ("shape.npy", &sizes),
            ("format.npy", &format),
            ("data.npy", &nothing),
        ]),
        "",
        None,
        "the limit",
    );
}

#[test]
fn mutated_arrays_never_panic() {
    let samples = samples();
    for seed in 0..fuzz::rounds() / 3 {
        let mut random = fastrand::Rng::with_seed(seed);
        // A checksum would stop nearly every change to an archive, so its arrays are drawn afresh.
        let mut draw = |length| {
            Vec::from_iter(
                (0..random.usize(length)).map(|_| random.u8(..5).wrapping_sub(random.u8(..9) / 8)),
            )
        };
        let arrays = [draw(2..3), draw(1..6), draw(0..5), draw(4..5)];
        let names = [
            ["shape", "indptr", "indices", "data"],
            ["shape", "row", "col", "data"],
            ["shape", "offsets", "col", "data"],
        ];
        let (layout, shape, names) = [
            ("csr", "(4,)", 0),
            ("csc", "(4,)", 0),
            ("bsr", "(2, 1, 2)", 0),
            ("coo", "(4,)", 1),
            ("dia", "(2, 2)", 2),
        ]
        .map(|(layout, shape, index)| (layout, shape, names[index]))[random.usize(..5)];
        let mut bytes = samples[random.usize(..4)].0.clone();
        mutate(&mut bytes, &mut random);
        for bytes in [
            bytes,
            npz(
                layout,
                shape,
                &Vec::from_iter(names.into_iter().zip(arrays.iter().map(Vec::as_slice))),
            ),
        ] {
            let outcome =
                catch_unwind(|| check_any(&bytes, &ReadOptions::default(), Weighing::IfAny));
            assert!(outcome.is_ok(), "seed {seed}: {}", bytes.escape_ascii());
        }
    }
}

#[test]
fn parquet_is_named_if_it_cannot_be_read() {
    let cause = if cfg!(feature = "parquet") {
        "cut short"
    } else {
        "the Cargo feature \"parquet\""
    };
    check_fault(b"PAR1\x15\0\x15\0", "", None, cause);
}
