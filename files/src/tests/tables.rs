//! Tables as spreadsheets, scripts and people write them.

use super::*;
use crate::syntax::separator::{self, Expected};

#[test]
fn every_spelling_of_a_table_gives_the_same_graph() {
    for text in [
        "a b 1.5\nb c 2\n",
        "  a   b\t1.50 # first\n\n# more\nb\tc 2.\n",
        "a b 1,5\nb c 2\n",
        "a b\t1.5\nb c\t2\n",
        "a\t\tb\t1.5\nb\t\tc\t2\n",
        "a b {'color': 'red', 'weight': 1.5}\nb c {'weight': 2}\n",
        "a, b, 15e-1\nb, c, +2\n",
        "a|b|1.5\nb|c|2\n",
        "\"a\",\"b\",\"1,5\"\n\"b\",\"c\",\"2\"\n",
        "sep=;\nVon;Nach;Gewicht\na;b;1,5\n;;\nb;c;2\n",
        "My network,,\nExported,2024,\n,,\nfrom,to,cost\na,b,1.5\nb,c,2\n",
        "My network\nx,y,z\na,b,1.5\nb,c,2\n",
        "Roads of the north\nu v w\na b 1.5\nb c 2\n",
        "My network;;\na;b;1,5\nb;c;2\n",
        ",,\n,a,b,1.5,\n,b,c,2,\n",
        "\"\",\"V1\",\"V2\",\"V3\"\n1,a,b,1.5\n2,b,c,2\n",
        "year,Protein B,Protein A,note,Weight\n1999,b,a,\"two\nlines\",1.5\n2001,c,b,,2\n",
        "source\tinteraction\ttarget\tweight\na\tpp\tb\t1.5\nb\tpp\tc\t2\n",
        "from,to,weight\na,b,1.5\nfrom,to,weight\nb\u{a0},c,2\n",
    ] {
        check(text, "--lightest", "a-b:1.5 b-c:2");
    }
}

#[test]
fn names_stay_text() {
    check("e\u{301} b\n\u{e9} c\n", "", "b-e\u{301} c-e\u{301}");
    check("a x y,b\nb,c\n", "", "a x y-b b-c");
    check(
        "1 99999999999999999999999\n4000000000 1\n",
        "",
        "1-4000000000 1-99999999999999999999999",
    );
    check(
        "New York,Los Angeles\nLos Angeles,Area 51\n",
        "",
        "Area 51-Los Angeles Los Angeles-New York",
    );
    check("\"a b\" c\nc #d\n", "", "#d-c a b-c");
    check_note("Bob c\nbob c\n", "", "Bob-c bob-c", "case and spelling");
    check_note(
        "Bob c\n\u{ff22}ob. c\n",
        "",
        "Bob-c c-\u{ff22}ob.",
        "case and spelling",
    );
    check_note("7 8\n07 8\n", "", "07-8 7-8", "two vertices");
    check_note(
        "1,2\n2,3\n3,4\n4,x\n",
        "",
        "1-2 2-3 3-4 4-x",
        "except \"x\"",
    );
    check_note("a b\n#c b\n", "", "a-b", "skipped as comments: 1");
}

#[test]
fn a_first_edge_is_not_taken_for_a_header() {
    check("source target\ntarget x\n", "", "source-target target-x");
    check("node1,node2\nnode3,node4\n", "", "node1-node2 node3-node4");
    check("x 1\n2 3\n3 4\n", "", "1-x 2-3 3-4");
    check("a b NA\nb c 1\nc d 2\n", "", "a-b b-c c-d");
    check_note("a,b\n", "", "a-b", "--header");
    check("1 0\n", "", "0-1");
    check("c d\np q\nq c\n", "", "c-d c-q p-q");
}

#[test]
fn an_unsettled_first_row_is_announced_and_can_be_overruled() {
    check_note("Person,Friend\na,b\nb,c\n", "", "a-b b-c", "--no-header");
    check(
        "Person,Friend\na,b\nb,c\n",
        "--no-header",
        "Friend-Person a-b b-c",
    );
    check_note("x y\na b\nb c\n", "", "a-b b-c x-y", "--header");
    check("x y\na b\nb c\n", "--header", "a-b b-c");
    check("3 2\n0 1\n1 2\n", "--no-header", "0-1 1-2 2-3");
    check("3 2\n0 1\n1 2\n", "--header", "0-1 1-2");
}

#[test]
fn ambiguous_files_name_the_option_that_settles_them() {
    let cases = [
        (
            "3 3\n2 3\n1 3\n1 2\n",
            "",
            "--input-format metis",
            "1-2 1-3 2-3",
        ),
        (
            "a likes b\nc likes d\n",
            "",
            "--input-format sif",
            "a-b c-d",
        ),
        ("3 2\n0 1\n1 2\n", "", "--input-format sizes", "0-1 1-2"),
        ("1,5,2\n2,6,7\n3,7,1\n", "", "--columns 1,2", "1-5 2-6 3-7"),
        ("1,5,6\n2,6,7\n3,7,5\n", "", "--columns 2,3", "5-6 5-7 6-7"),
        (
            "a b 1,234\nb c 5\n",
            "--lightest",
            "--decimal-mark comma",
            "a-b:1.234 b-c:5",
        ),
        (
            "a;b;1.234\nb;c;5\n",
            "--lightest",
            "--decimal-mark comma",
            "a-b:1234 b-c:5",
        ),
    ];
    for (text, arguments, option, expected) in cases {
        check_fault(text, arguments, Some(1), option);
        check(text, &format!("{arguments} {option}"), expected);
    }
    let text = "id,who,whom,km,hours\n1,a,b,10,1\n2,b,c,20,2\n";
    check(text, "", "a-b b-c");
    check_fault(text, "--columns who,whom --lightest", Some(1), "--weight");
    check(
        text,
        "--columns who,3 --weight Hours --lightest",
        "a-b:1 b-c:2",
    );
    check_fault(
        text,
        "--columns who,what",
        None,
        "no column is called \"what\"",
    );
}

#[test]
fn rows_that_are_not_one_edge_each_are_refused() {
    for (text, line, cause) in [
        ("1,2,3,4\n2,3\n3,4\n", 2, "--columns 1,2"),
        ("1\t2\n2\t3\t4\t5\n3\t4\n4\t5\n", 2, "--columns 1,2"),
        ("from to\nNew York Boston\n", 2, "the header has 2"),
        ("from,to\n1.23457E+11,5\n", 2, "spreadsheet has rounded"),
    ] {
        check_fault(text, "", Some(line), cause);
    }
    check_fault("a b 1\n", "--weight 9", None, "does not exist");
    check_fault("1 2 3\n", "--weight 1", None, "holds an end");
}

#[test]
fn what_may_have_been_left_out_gets_a_note() {
    for (text, edges, note) in [
        ("1,2,3,4\n2,3,,\n3,4,,\n", "1-2 2-3 3-4", "--columns"),
        (
            "1,a,b\n2,b,c\n3,c,d\n",
            "a-b b-c c-d",
            "since they share their values",
        ),
        (
            "id,from,to\n1,5,6\n2,6,7\nTotal,11,13\n",
            "5-6 6-7",
            "skipped as a total",
        ),
        (
            "from,to\nBP,Eni\nTotal,BP\n",
            "BP-Eni BP-Total",
            "--directed",
        ),
        ("pre,weight\na,1\nb,2\n", "1-a 2-b", "speaks of weights"),
        ("source,target\n#a,b\nb,c\n", "b-c", "as comments: 1"),
        ("a pp b\n#c pp d\n", "a-b", "as comments: 1"),
        ("a <- b\nb -> c\n", "a-b b-c", "kind of interaction"),
        (
            "# Directed graph\n1 2\n2 1\n2 3\n",
            "1>2 2>1 2>3",
            "cut short",
        ),
    ] {
        check_note(text, "", edges, note);
    }
    let triangle = check("1 2\n2 3\n3 1\n", "", "1-2 1-3 2-3");
    assert!(triangle.notes.is_empty());
}

/// A space at the end of each line keeps the quick way out of it.
#[test]
fn numeric_rows_are_read_like_any_others() {
    let mut random = fastrand::Rng::with_seed(1);
    for (separator, end, arguments) in [
        (" ", "\n", ""),
        ("\t", "\r\n", "--lightest"),
        (",", "\n", "--lightest"),
    ] {
        let mut row = |_| {
            let mut cells = [0, 1]
                .map(|_| match (random.u32(1..12), random.u8(..40)) {
                    (digits, 0) => format!("0{digits}"),
                    (digits, 1) => format!("{digits}:"),
                    (digits, _) => random.u64(..10u64.pow(digits)).to_string(),
                })
                .to_vec();
            cells.extend((!arguments.is_empty()).then(|| format!("{}.5", random.i8(..))));
            cells.join(separator)
        };
        let short = (0..1200).map(|v| {
            [v, v * 7 % 1201, 3][..2 + usize::from(!arguments.is_empty())]
                .iter()
                .map(u32::to_string)
                .collect::<Vec<_>>()
                .join(separator)
        });
        let rows: Vec<String> = short.chain((0..2000).map(&mut row)).collect();
        let [quick, general] = [end, " \n"].map(|end| parse(rows.join(end), arguments).unwrap());
        assert!(quick.graph == general.graph && quick.names.iter().eq(general.names.iter()));
        check_fault(
            rows.join(end) + end + "7",
            arguments,
            Some(3201),
            "two vertices",
        );
    }
    check("3 2\n0 1\n3 2\n", "--header", "0-1 2-3");
}

#[test]
fn weights_are_exact_and_matter_only_when_needed() {
    check(
        "a b 0.1\nb c \u{2212}12345678.00000001\nc d 1200\nd e -0\n",
        "--lightest",
        "a-b:0.1 b-c:-12345678.00000001 c-d:1200 d-e:0",
    );
    check(
        "a;b;1.234,5\nb;c;1 000\n",
        "--lightest --decimal-mark comma",
        "a-b:1234.5 b-c:1000",
    );
    for (weight, cause) in [
        ("NaN", "not a decimal"),
        ("", "no weight"),
        ("1e500", "--round-weights"),
        ("2,5", "different marks"),
    ] {
        let text = format!("a;b;1.5\nb;c;{weight}\nc;d;2\n");
        check(&text, "", "a-b b-c c-d");
        check_fault(&text, "--lightest", Some(2), cause);
    }
    check(
        "a b 12.5\nb c -0.30500000000000004\nc d 1e-400\n",
        "--lightest --round-weights 2",
        "a-b:12.5 b-c:-0.31 c-d:0",
    );
    check_fault("a b\n", "--lightest", None, "no weights");
}

#[test]
fn labels_follow_names() {
    let rows = |text| separator::rows(text, Expected::Any, None);
    let (names, mut notes) = (["a", "b", "c"].iter().collect(), notes::Notes::default());
    let labels = labels::read(
        rows("name,kind\nc,red\na,dark blue\n"),
        &names,
        &mut Default::default(),
        &mut notes,
    )
    .unwrap();
    assert!(labels.iter().eq(["dark blue", "", "red"]));
    assert_eq!(notes.0.len(), 2);
    assert_eq!(
        labels::read(
            rows("a 1\na 2\n"),
            &names,
            &mut Default::default(),
            &mut notes
        )
        .err()
        .unwrap()
        .line,
        Some(2)
    );
    assert!(labels::read(rows("x 1\n"), &names, &mut Default::default(), &mut notes).is_err());
}
