//! Malformed files get a line and a cause, and limits hold.

use super::formats::SAMPLES;
use super::*;

#[test]
fn malformed_files_get_a_line_and_a_cause() {
    for (text, line, cause) in [
        ("1 2\n2 3\n3\n3 4\n", 3, "two vertices"),
        ("7\n1 2\n2 3\n", 1, "two vertices"),
        ("a b\nb c d e\nc d\n", 2, "--columns"),
        ("from,to\na,b\nSmith, J,b\n", 3, "quote names"),
        ("a,b\nb,\nb,c\n", 2, "two vertices"),
        ("a,b\nb,c\n\"c,d\nd,e\n", 3, "never closed"),
        ("a,b\nb,c\n\"c\"x,d\n", 3, "closing quote"),
        ("#N/A,2\n2,3\n", 1, "spreadsheet"),
        ("a b\nb\0c\n", 2, "NUL"),
        ("5 4\n2 3 4 5\n1\n1\n1\n2\n", 2, "disagree"),
        ("3 2 1\n2 5\n1 5 3 6\n2 7\n", 3, "disagree"),
        ("5 5\n2 3 4 5\n1\n1\n1\n1\n", 6, "all 5 edges"),
        ("3\n2\n0 1\n1 3\n", 4, "below 3"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", 1, "lists 2"),
        ("*Vertices 2\n*Edges\n1 3\n", 3, "from 1 to 2"),
        (
            "graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]",
            3,
            "no node",
        ),
        ("graph [\nnode [ id 1 ]\nnode [ id 1 ]\n]", 3, "two nodes"),
        (
            "<graphml>\n<graph>\n<node id='a'>\n</graph>",
            4,
            "malformed XML",
        ),
        ("<graphml>\n<graph>\n<edge source='a'/>", 3, "no target"),
        ("<!DOCTYPE html>\n<html></html>", 1, "a web page"),
        (
            "<!DOCTYPE g [<!ENTITY e 'x'>]><graphml><graph><node id='&e;'/>",
            1,
            "malformed attributes",
        ),
        (
            "3 2\n2 2\n1 2 1\n2 2\n1\n1 2\n2\n1 2\n1 3\n",
            5,
            "only one lists",
        ),
        ("digraph {\na -- b\n}", 2, "expected ->"),
        ("{\"nodes\": [],\n\"links\": [,]}", 2, "malformed JSON"),
        ("// 2021\n// x\n{\"links\": []}", 1, "JSON has no comments"),
        (
            "{\"é\": [], /* x */\n\"links\": []}",
            1,
            "JSON has no comments",
        ),
        (
            "{\"nodes\": [],\n // x\n\"links\": []}",
            2,
            "JSON has no comments",
        ),
    ] {
        check_fault(text, "", Some(line), cause);
    }
    check_fault(b"PK\x03\x04\0\0", "", None, "zip archive is damaged");
}

#[test]
fn formats_with_a_size_or_an_end_notice_a_cut() {
    let may_end_anywhere = [
        "edges",
        "csv",
        "tsv",
        "pajek",
        "sif",
        "gdf",
        "adjacency-list",
        "multiline-adjacency-list",
        "counted",
        "edge-index",
    ];
    for (format, text, ..) in SAMPLES {
        if format.ends_with('6') {
            check_fault(">>graph6<<DQ", "", Some(1), "cut short");
        } else if !may_end_anywhere.contains(&format) {
            let lines: Vec<_> = text.lines().collect();
            let kept = lines.len() - 2;
            check_fault(lines[..kept].join("\n"), "", Some(kept), "cut short");
        }
    }
}

#[test]
fn a_header_alone_allocates_nothing() {
    for header in [
        "p edge 4000000000 0",
        "dl n=4000000000 format=el1 data:",
        ":~~B~~~~~",
        "4000000000\n0",
        "*Vertices 4000000000\n*Edges",
        "%%MatrixMarket matrix coordinate pattern general\n4000000000 4000000000 0",
    ] {
        assert!(
            parse(header, "").is_err_and(|fault| fault.cause().contains("the limit")),
            "{header}"
        );
    }
    check_fault(
        "4000000000 1\n",
        "--input-format metis",
        Some(1),
        "the limit",
    );
    check_fault("p edge 2 99999999999999\ne 1 2\n", "", Some(2), "cut short");
}

#[test]
fn limits_hold() {
    check_fault(
        format!("graph [ {}", "x [ ".repeat(100)),
        "",
        Some(1),
        "nest deeper",
    );
    check_fault(
        format!("<graphml>{}", "<x>".repeat(100)),
        "",
        Some(1),
        "nest deeper",
    );
    check_fault(
        format!("a b\nb {}\n", "x".repeat(5000)),
        "",
        Some(2),
        "4096 bytes",
    );
    check_fault(
        format!("a,b\nb,c{}\n", ",".repeat(1 << 20)),
        "",
        Some(2),
        "1048576 columns",
    );
    check_fault(
        format!("digraph {{ {}", "{".repeat(100)),
        "",
        Some(1),
        "nest deeper",
    );
    check_fault("1,".repeat(1 << 20) + "1", "", Some(1), "1048576 columns");
    let deep = "[".repeat(3000) + &"]".repeat(3000);
    for text in [
        format!("{{\"nodes\": [{deep}]}}"),
        format!("[{{\"source\": {deep}, \"target\": 1}}]"),
    ] {
        check_fault(text, "", Some(1), "nest deeper");
    }
    check_fault("[".repeat(100), "", Some(1), "nest deeper");
    let side = (0..2200)
        .map(|vertex| format!("{vertex} "))
        .collect::<String>();
    check_fault(
        format!("graph {{ {{{side}}} -- {{{side}}} }}"),
        "",
        Some(1),
        "subgraphs multiply",
    );
    let endless = |byte, most| {
        let options = ReadOptions {
            memory: Some(Bytes(most)),
            ..ReadOptions::default()
        };
        LoadedGraph::from_reader(std::io::repeat(byte), &options)
            .unwrap_err()
            .to_string()
    };
    assert!(endless(b'x', u64::MAX).contains("64 MiB"));
    assert!(endless(b'\n', 1 << 20).contains("--memory"));
}

#[test]
fn an_interrupt_ends_the_reading_of_any_format() {
    let options = ReadOptions::default();
    options.interrupt.raise();
    let stopped = "the reading was stopped";
    let error = LoadedGraph::from_reader(&b"a b\n"[..], &options).unwrap_err();
    assert_eq!(error.cause(), stopped);
    for text in ["1 2\n2 3\n", "graph { a -- b }", "[(1, 2), (2, 3)]"] {
        let input = crate::input::Input::new(text, &options, crate::input::Origin::File);
        let error = crate::detect::read(&input).err().unwrap();
        assert!(error.cause().starts_with(stopped), "{error}");
    }
}
