//! Files that have the shape of more than one format.

use super::*;

#[test]
fn the_evidence_decides() {
    for (text, format, expected) in [
        ("0 1 2\n1 2 3\n2 3 4\n", "edges", "0-1 1-2 2-3"),
        ("0 1 1\n1 0 1\n1 1 0\n", "matrix", "0-1 0-2 1-2"),
        ("1,2,3\n0,5,0\n0,0,5\n0,0,0\n", "matrix", "1>2 2>3"),
        ("a b c\na 0 1 0\nb 1 0 1\nc 0 1 0\n", "matrix", "a-b b-c"),
        (",c,b,a\na,0,1,0\nb,1,0,1\nc,0,1,0\n", "matrix", "a-b b-c"),
        (",a,b,c\na,,1,0\nb,,,1\nc,,,\n", "matrix", "a-b b-c"),
        ("0 2 Inf\n2 0 3\nInf 3 0\n", "matrix", "0-1 1-2"),
        ("[[0, 1, 0], [1, 0, 1], [0, 1, 0]]", "python", "0-1 1-2"),
        ("[[0, 1, 5], [1, 2, 6], [2, 3, 7]]", "python", "0-1 1-2 2-3"),
        ("(0, 1): 0.5\n(1, 2): 2\n", "python", "0-1 1-2"),
        (
            "((0, 0), (0, 1))\n((0, 1), (1, 1))\n",
            "python",
            "(0, 0)-(0, 1) (0, 1)-(1, 1)",
        ),
        (
            "(0, 0),(0, 1)\n(0, 1),(1, 1)\n",
            "csv",
            "(0, 0)-(0, 1) (0, 1)-(1, 1)",
        ),
        ("[a] [b]\n[b] (c\n", "edges", "(c-[b] [a]-[b]"),
        ("1: 2 3\n2: 1 3\n3: 1 2\n", "adjacency-list", "1-2 1-3 2-3"),
        (
            "node\tfriends\na\tb,c\nb\tc\nc\n",
            "adjacency-list",
            "a-b a-c b-c",
        ),
        ("GO:1 GO:2\nGO:2 GO:3\n", "edges", "GO:1-GO:2 GO:2-GO:3"),
        (
            "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n",
            "metis",
            "1-2 1-3 1-4 2-3 2-4 3-4",
        ),
        ("4 3\n0 1\n0 2\n0 3\n", "sizes", "0-1 0-2 0-3"),
        ("3 2\na b\nb c\n", "sizes", "a-b b-c"),
        ("3 3 2\n2 1\n3 2\n", "sizes", "1-2 2-3"),
        ("t 1\nv 1\ne 2\n", "edges", "1-t 1-v 2-e"),
        ("4 3\n3 2\n2 1\n1 0\n", "edges", "0-1 1-2 2-3 3-4"),
        ("t # 0\nv 0 C\nv 1 N\ne 0 1 2\nt # -1\n", "tve", "0-1"),
        ("&DI?AO?\n", "graph6", "0>2 0>4 3>1 3>4"),
        (
            "{\"source\": \"a\", \"target\": \"b\"}\n{\"source\": \"b\", \"target\": \"c\"}\n",
            "json",
            "a-b b-c",
        ),
        (
            "{\"graph\": {\"directed\": true, \"nodes\": {\"a\": {}, \"b\": {}}, \"edges\": [{\"source\": \"a\", \"target\": \"b\"}]}}",
            "json",
            "a>b",
        ),
    ] {
        assert_eq!(
            check(text, "", expected).format.unwrap().name(),
            format,
            "{text:?}"
        );
    }
}

#[test]
fn a_doubt_names_the_option_that_settles_it() {
    for (text, option, expected) in [
        (
            "0 1 3\n1 2 0\n2 3 1\n3 0 2\n",
            "--input-format adjacency-list",
            "0-1 0-3 1-2 2-3",
        ),
        (
            "4 3\n1 2\n2 3\n2 4\n",
            "--input-format sizes",
            "1-2 2-3 2-4",
        ),
        (
            "1 1 2\n2 -1 3\n3 1 1\n",
            "--input-format sif",
            "1-2 1-3 2-3",
        ),
        (
            "a pp b high\nb pp c low\na pp c low\n",
            "--columns 1,3",
            "a-b a-c b-c",
        ),
        (
            "Who Effect Whom\na up b\nb up c\nc down a\n",
            "--header --columns 1,3",
            "a-b a-c b-c",
        ),
        (
            "1 2 0 4\n3 3 1 1\n0 0 2 5\n0 1 1 7\n",
            "--input-format matrix",
            "0>1 0>3 1>0 1>2 1>3 2>3 3>1 3>2",
        ),
    ] {
        check_fault(text, "", Some(1), option);
        check(text, option, expected);
    }
    for text in [
        "Bw\nBg\n",
        "t # 0\nv 0 a\nt # 1\nv 0 a\nv 1 a\nv 2 a\ne 0 1\ne 1 2\n",
    ] {
        check_fault(text, "", None, "--part");
        check(text, "--part 2", "0-1 1-2");
    }
    let layers = "dl n=2 nm=2 data:\n0 0\n0 0\n0 1\n1 0\n";
    check_fault(layers, "", None, "2 matrices");
    check(layers, "--part 2", "1-2");
}

#[test]
fn other_formats_are_named() {
    for (text, name) in [
        ("<a:x> <a:p> \"some text\" .\n", "N-Triples"),
        ("@prefix a: <b> .\n", "Turtle"),
        ("c x\np wcnf 3 1 9\n9 1 2 0\n", "WCNF"),
        ("1 Ada\n2 Bob\n#\n1 2\n", "Trivial Graph Format"),
        ("# a\nb 1\nc 2\n# b\nc 3\n", "LGL"),
        ("LEDA.GRAPH\nstring\nint\n", "LEDA"),
        ("<?xml version='1.0'?>\n<graph label='x'/>", "XGMML"),
        ("NAME : a\nTYPE : TSP\nDIMENSION : 3\n", "TSPLIB"),
    ] {
        assert!(
            parse(text, "").is_err_and(|error| error.cause().contains(name)),
            "{text:?}"
        );
    }
    check_fault(b"\x93NUMPY\x01\0", "", None, "NumPy");
    check_fault("{\"name\": \"x\", \"version\": 1}", "", None, "node-link");
}

#[test]
fn a_dynamic_network_is_read_as_it_ends() {
    check(
        "% sym dynamic\n1 2 -1 30\n2 1 +1 10\n2 3 1 10\n2 3 -1 20\n3 2 1 40\n",
        "",
        "2-3",
    );
    check("% sym signed\n1 2 -1\n", "", "1-2");
}
