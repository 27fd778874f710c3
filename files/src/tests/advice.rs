//! Every hint that a refusal gives is followed, and must lead to the graph that the file holds.

use super::*;
use crate::hint::Hint;

/// Each graph that some chain of hints with values leads to. Every hint must lead to one.
fn follow(text: &[u8], arguments: &str, graphs: &mut Vec<String>) {
    let error = match parse(text, arguments) {
        Ok(file) => return graphs.push(edges(&file)),
        Err(error) => error,
    };
    let (message, shown) = (error.message(), String::from_utf8_lossy(text));
    let hints: Vec<_> = (message.hints())
        .filter(|hint| hint.is_switch || hint.value.is_some())
        .map(Hint::to_string)
        .collect();
    assert!(
        !hints.is_empty(),
        "{shown:?} with {arguments} leads nowhere: {error}"
    );
    for hint in hints {
        assert!(
            !arguments.contains(&hint),
            "{shown:?} with {arguments} asks for it again: {error}"
        );
        follow(text, &format!("{arguments} {hint}"), graphs);
    }
}

#[test]
fn each_hint_leads_to_a_graph_and_one_to_the_right_graph() {
    let array = binary::npy("'<i1'", "(2, 3)", false, &[0, 1, 2, 1, 2, 0]);
    let cases: [(&[u8], &str, &str); 20] = [
        (b"3 3\n2 3\n1 3\n1 2\n", "", "1-2 1-3 2-3"),
        (b"a likes b\nc likes d\n", "", "a-b c-d"),
        (b"1,5,6\n2,6,7\n3,7,5\n", "", "5-6 5-7 6-7"),
        (b"a b\nb c d\nc d\n", "", "a-b b-c c-d"),
        (b"a,b\nb,\nb,c\n", "", "a-b b-c"),
        (b"Roads\na b\nb None\nb c\n", "", "a-b b-c"),
        (b"bee_id,flower_id\n1,1\n1,2\n", "", "bee_id:1-flower_id:1 bee_id:1-flower_id:2"),
        (b"a pp b high\nb pp c low\na pp c low\n", "", "a-b a-c b-c"),
        (b"<a> <p> <b> .\n<b> <p> <c> .\n", "", "<a>-<b> <b>-<c>"),
        (b"# Nodes: 3 Edges: 3\n0 1\n1 2\n", "", "0-1 1-2"),
        (b",a,b,c,d\na,0,1,0,1\nb,1,0,1,0\nc,0,1,0,0\n", "--undirected", "a-b a-d b-c"),
        (b"a b 1,234.5\nb c 2\n", "--lightest", "a-b:1234.5 b-c:2"),
        (b"a b 1,234\nb c 5\n", "--lightest", "a-b:1234 b-c:5"),
        (b"u,v,weight\na,b,1\nb,c,\nc,d,NA\nd,e,2\n", "--lightest", "a-b:1 d-e:2"),
        (b"u,v,cost,cost\na,b,1,2\n", "--lightest", "a-b:2"),
        (b"*Vertices 3\n*Edges\n1 2 nan\n2 3 4\n", "--lightest", "2-3:4"),
        (b"graph [ node [ id 1 ] node [ id 2 ] node [ id 3 ] edge [ source 1 target 2 ] edge [ source 2 target 3 weight 2 ] ]", "--lightest", "2-3:2"),
        (b"{\"links\": [{\"source\": 1, \"target\": 2}, {\"source\": 1, \"target\": null}]}", "", "1-2"),
        (b"{\"a\": [\"p\", \"q\", \"r\", \"s\"]}", "", "a-p a-q a-r a-s"),
        (&array, "", "0-1 0-2 1-2"),
    ];
    for (text, arguments, expected) in cases {
        let (mut graphs, shown) = (Vec::new(), String::from_utf8_lossy(text));
        assert!(parse(text, arguments).is_err(), "{shown:?} needs no advice");
        follow(text, arguments, &mut graphs);
        assert!(
            graphs.iter().any(|graph| graph == expected),
            "{shown:?}: {graphs:?}"
        );
    }
}

#[test]
fn no_option_is_offered_that_would_give_a_wrong_graph() {
    for (text, arguments, cause) in [
        ("5\n2 1 2\n2 0 2\n3 0 1 3\n1 2\n", "", "cut short"),
        ("9\n1 2 3\n4\n5 6 7 8 9\n", "", "lone number"),
        (
            "<NUMBER OF ZONES> 2\n<END OF METADATA>\nOrigin 1\n2 : 5.0;\n",
            "",
            "_net.tntp",
        ),
        (
            "_id,_labels,name\n0,:T,a\n",
            "--missing skip",
            "table of nodes",
        ),
        ("3\n0 1\n1 1\n2 1\n2\n0 1\n0 2\n1\n1 2\n0\n", "", "VF3"),
        ("A -> B\nB -> C\nA.size > 3\n", "", "DotMotif"),
        ("p sp 2 1\na 1 2 far\n", "--lightest", "not a decimal"),
    ] {
        let error = parse(text, arguments).unwrap_err();
        let names_value = |hint: &Hint| hint.value.is_some() || hint.option == "weight";
        assert!(
            error.cause().contains(cause) && !error.message().hints().any(names_value),
            "{error}"
        );
    }
}

#[test]
fn a_format_that_is_not_read_is_named_and_not_called_damaged() {
    let torch = containers::zip(&[("g/data.pkl", b"x"), ("g/version", b"3")]);
    let objects = binary::npy("'|O'", "(1,)", false, b"\x80\x03");
    let cases: [(&[u8], &str); 7] = [
        (b"\x80\x02]q\0(K\0K\x01\x86q\x01e.", "pickle"),
        (b"\x80\x03cnetworkx.classes.graph\nGraph\nq\0", "pickle"),
        (b"(lp0\n(I0\nI1\ntp1\na.", "pickle"),
        (b"ARROW1\0\0", "Feather"),
        (b"\x03\0\x01\0\x02\0\x01\0\0\0\0\0\0\0", "binary formats"),
        (&torch, "PyTorch"),
        (&objects, "pickle"),
    ];
    for (bytes, name) in cases {
        let error = parse(bytes, "").unwrap_err();
        assert!(
            error.cause().contains(name) && !error.cause().contains("damaged"),
            "{error}"
        );
    }
}
