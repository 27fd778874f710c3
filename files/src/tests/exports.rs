//! Tables as databases and programs export them.

use super::*;

#[test]
fn headers_in_comments_and_row_names() {
    for text in [
        "# t,src,dst\n0,a,b\n5,b,c\n",
        "# time source target\n0\ta\tb\n5\tb\tc\n",
        "#,source,target\n1,a,b\n2,b,c\n",
        "% made today\n% id u v\n7 a b\n8 b c\n",
        "from to\n\"1\" a b\n\"2\" b c\n",
        "\"who\" \"whom\"\n\"x\" \"a\" \"b\"\n\"y\" \"b\" \"c\"\n",
        ",Unnamed: 0,who,whom\n0,0,a,b\n1,1,b,c\n",
        "0,1\na,b\nb,c\n",
        "when,who,whom\n2024-01-05,a,b\n2024-01-06,b,c\n",
        "score1,score2,team1,team2\n1,2,a,b\n2,1,b,c\n",
        "who,whom,from,to\na,b,2020-01-01,2021-01-01\nb,c,2021-01-01,2022-01-01\n",
        "My graph\n#id\tsource\ttarget\n7\ta\tb\n8\tb\tc\n",
        "My graph,,,\n,0,1,\n0,a,b,\n1,b,c,\n",
        "```csv\nfrom,to\na,b\nb,c\n```\n",
        ",A,B,C\na,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "0.5 a b\n0.25 b c\n",
        ":TYPE,:START_ID,:END_ID\nKNOWS,a,b\nKNOWS,b,c\n",
        "SUID,interaction,name,selected\n61,pp,a (pp) b,false\n62,pd,b (pd) c,false\n",
    ] {
        check(text, "", "a-b b-c");
    }
    check(
        "0,1,2\n5,6,0.5\n6,7,1.0\n0,1,3.5\n",
        "--lightest",
        "0-1:3.5 5-6:0.5 6-7:1",
    );
    check_fault(
        ",a,b,c,d\na,0,1,0,0\nb,1,0,x,0\nc,0,1,0,0\nd,0,0,0,0\n",
        "",
        Some(3),
        "expected a number",
    );
    check_fault(
        "0,1,a,0\n1,0,b,1\n0,1,c,0\n0,0,d,0\n",
        "",
        Some(1),
        "--columns",
    );
    check_note("0,1\n1,2\n", "", "0-1 1-2", "pandas");
    check_fault("Id,Label,x\n1,a,0\n2,b,0\n", "", Some(1), "table of nodes");
}

#[test]
fn biogrid_goes_by_ids_and_shows_symbols() {
    let header = "#BioGRID Interaction ID\tBioGRID ID Interactor A\tBioGRID ID Interactor B\tOfficial Symbol Interactor A\tOfficial Symbol Interactor B\n";
    check(
        format!("{header}1\t10\t11\tA\tB\n2\t11\t12\tB\tC\n"),
        "",
        "A-B B-C",
    );
    check_note(
        format!("{header}1\t10\t11\tA\tB\n2\t11\t12\tB\tA\n"),
        "",
        "10-11 11-12",
        "go by their ids",
    );
}

#[test]
fn mitab_with_and_without_its_header() {
    let row = |from, to, negative| {
        let method = "psi-mi:\"MI:0018\"(two hybrid)";
        format!(
            "u:{from}\t{to}\t-\t-\t-\t-\t{method}\t\"Ng\" et al.\t-\t-\t-\t-\t-\t-\tauthor:high|intact-miscore:0.5{}\t{negative}\n",
            "\t-".repeat(20)
        )
    };
    let rows = [
        row("a", "u:b", "false"),
        row("b", "u:c", "-"),
        row("c", "-", "-"),
        row("a", "u:c", "true"),
    ]
    .concat();
    let header = format!(
        "#ID(s) interactor A\tID(s) interactor B{}\n",
        "\tx".repeat(34)
    );
    for text in [rows.clone(), header + &rows] {
        check_note(
            text,
            "--lightest",
            "u:a-u:b:0.5 u:b-u:c:0.5",
            "report no interaction: 1",
        );
    }
}

#[test]
fn a_second_pair_of_columns_describes_the_first_or_is_a_rival() {
    let rows = "a,b,p,q\nb,c,q,r\na,c,p,r\n";
    check(
        format!("gene1,gene2,protein1,protein2\n{rows}"),
        "",
        "a-b a-c b-c",
    );
    let rows = "a,b,p,q\nb,c,r,p\na,c,q,s\n";
    for header in [
        "gene1,gene2,drug1,drug2",
        "from,to,source,target",
        "giver,taker,origin,destination",
    ] {
        check_fault(format!("{header}\n{rows}"), "", Some(1), "--columns 3,4");
    }
    check(
        "source,target,from,to\na,b,1990,1995\nb,c,1995,2001\na,c,1991,1992\n",
        "",
        "a-b a-c b-c",
    );
    check_fault(
        "gene,target,source\na,b,X\nb,c,X\nc,a,Y\nd,a,Y\n",
        "",
        Some(1),
        "--columns 1,2",
    );
}

#[test]
fn missing_ends_are_told_from_names() {
    for mark in ["NA", "nan", "NULL", "-", "\\N"] {
        check_note(
            format!("1,2\n2,3\n4,{mark}\n"),
            "",
            "1-2 2-3",
            "an end is missing: 1",
        );
    }
    check("\"a\",\"b\"\n\"b\",\"NA\"\n\"a\",NA\n", "", "NA-b a-b");
    check("ZA,BW\nBW,NA\n", "", "BW-NA BW-ZA");
    check("a +\n+ -\n", "", "+-- +-a");
    check_fault("a b\nb None\n", "", Some(2), "--missing keep");
    check("a b\nb None\n", "--missing keep", "None-b a-b");
    check("a,b\nb,c\nb,\n", "--missing skip", "a-b b-c");
}

#[test]
fn one_number_in_two_spellings_is_one_vertex() {
    check_note(
        "1e+05 7\n100000 8.0\n8 7\n",
        "",
        "100000-7 100000-8 7-8",
        "one vertex",
    );
    check("1.0 2.0\n2.0 3.0\n", "", "1.0-2.0 2.0-3.0");
    check("1 1.0\n1.0 1.1\n", "", "1-1.0 1.0-1.1");
    check("1;1.000\n1.000;2\n", "", "1-1.000 1.000-2");
    let file = parse("7.0 e\u{301}\n", "").unwrap();
    assert_eq!(
        [" 7", "\u{e9} ", "8"].map(|name| file.names.index().get(name)),
        [Some(0), Some(1), None]
    );
}

#[test]
fn hashtags_are_names_where_the_file_shows_it() {
    check("# tags\n#a #b\n#b #c\n", "", "#a-#b #b-#c");
    check("#a,x\n#b,x\n#b,y\n", "", "#a-x #b-x #b-y");
    check_note("a b\n#c b\n", "", "a-b", "--no-comments");
    check("a b\n#c b\n", "--no-comments", "#c-b a-b");
}

#[test]
fn two_kinds_of_ids_are_kept_apart() {
    let rows = "1,1\n1,2\n2,1\n";
    check_note(
        format!("user,movie\n{rows}"),
        "",
        "movie:1-user:1 movie:1-user:2 movie:2-user:1",
        "--one-mode",
    );
    check(format!("user,movie\n{rows}"), "--one-mode", "1-2");
    check(
        rows,
        "--two-mode",
        "left:1-right:1 left:1-right:2 left:2-right:1",
    );
    check_fault(
        format!("bee_id,flower_id\n{rows}"),
        "",
        Some(1),
        "--two-mode",
    );
    check("user_id,friend_id\n1,2\n2,3\n", "", "1-2 2-3");
    check("user,movie\n1,7\n2,7\n", "", "1-7 2-7");
    check(
        ",E5,E6,E7\n1,0,0,2\n2,3,0,0\n3,0,0,1\n4,0,2,0\n",
        "",
        "1-E7 2-E5 3-E7 4-E6",
    );
    check(",x,y,z\na,1,0,0\nb,1,1,0\n", "", "a-x b-x b-y");
    check_fault("1 0 0\n1 1 0\n0 0 1\n0 1 0\n", "", Some(4), "--two-mode");
    check(
        "1 0 0\n1 1 0\n",
        "--two-mode --input-format matrix",
        "c1-r1 c1-r2 c2-r2",
    );
    check(
        "dl nr=2 nc=2 format=el2 labels embedded data:\na x\nb x\nb y\n",
        "",
        "a-x b-x b-y",
    );
}

#[test]
fn what_is_left_unused_is_named() {
    for (text, note) in [
        ("a b 1\nb c 2\n", "column 3 is not used"),
        (
            "from,to,color\na,b,red\nb,c,blue\n",
            "\"color\" is not used",
        ),
        (
            "a b 0\nb c 2\n",
            "weight 0, which are edges all the same: 1",
        ),
        ("a b {'km': 1}\nb c {}\n", "not used: \"km\""),
        ("from,to\na,b\nb,c\n", "--directed"),
        (
            "*Vertices 3\n1 a\n2 b\n3 c\n*Edges :1 \"x\"\n1 2\n*Edges :2\n2 3\n",
            "2 relations",
        ),
        ("a pp b\nb pd c\n", "several kinds"),
    ] {
        check_note(text, "", "a-b b-c", note);
    }
    check(
        "a b {'km': 1}\nb c {'km': 2}\n",
        "--lightest --weight km",
        "a-b:1 b-c:2",
    );
    check_fault(
        "graph { a -- b [len=2] }",
        "--lightest",
        None,
        "--weight one of \"len\"",
    );
}
