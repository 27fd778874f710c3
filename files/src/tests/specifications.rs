//! What the formats' own documents say, and what their main writers do.

use super::containers::{bzip2, gzip, zip};
use super::*;

#[test]
fn json() {
    for (text, expected) in [
        (
            r#"{"edges": [{"source": "atlas", "from": 1, "to": 2}]}"#,
            "1-2",
        ),
        (
            r#"{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1.0, "target": 2}]}"#,
            "1-2",
        ),
        (
            r#"{"directed": false, "multigraph": false, "edges": [{"source": 1, "target": 2, "directed": "maybe"}]}"#,
            "1-2",
        ),
        (
            r#"{"directed": false, "edges": [{"source": 1, "target": 2, "type": "directed"}]}"#,
            "1-2",
        ),
        (
            r#"{"options": {"type": "mixed"}, "edges": [{"source": 1, "target": 2}, {"source": 2, "target": 3, "undirected": true}]}"#,
            "1>2 2>3 3>2",
        ),
        (
            r#"{"graphs": [{"edges": [{"source": 2, "target": 1}]}]}"#,
            "2>1",
        ),
        (
            r#"{"graph": {"directed": false, "edges": [{"source": 2, "target": 1}]}}"#,
            "1-2",
        ),
        (
            r#"{"nodes": {"a": {}, "b": {}}, "edges": {"e1": {"source": "a", "target": "b"}}}"#,
            "a-b",
        ),
    ] {
        check(text, "", expected);
    }
    check_fault(
        r#"{"edges": [{"source": 1, "target": 2, "target": 3}]}"#,
        "",
        Some(1),
        "twice",
    );
    let twice = r#"{"edges": [{"source": 1, "target": 2, "weight": 3, "weight": 4}]}"#;
    check(twice, "", "1-2");
    check_fault(twice, "--lightest", Some(1), "twice");
    check_fault(
        r#"[{"metaData": []}, {"status": [{"success": false}]}]"#,
        "",
        Some(1),
        "failed",
    );
}

#[test]
fn ucinet() {
    for (text, expected) in [
        (
            "dl nr=2 nc=2 row labels: a b col labels: b a data: 1 0 0 0",
            "a>b",
        ),
        (
            "dl nr=2 nc=2 row labels: a b col labels: x y data: 1 0 0 1",
            "a-x b-y",
        ),
        (
            "dl nr=2 nc=2 format=nl1 labels embedded data:\na b\nb a",
            "a-b",
        ),
        ("dl nr=2 nc=2 format=el2 data:\n1 2\n2 1", "c1-r2 c2-r1"),
        ("dl nr=3 nc=3 format=lowerhalf data: 0 1 0 0 1 0", "1-2 2-3"),
        (
            "dl n=3 format=nodelist1b data:\n2 2 3\n0\n1 2",
            "1>2 1>3 3>2",
        ),
        ("dl n=2 data: . 1 1 .", "1-2"),
    ] {
        check(text, "", expected);
    }
    check_note("dl nr=2 nc=2 data: 0 1 1 0", "", "1-2", "--two-mode");
    check("dl nr=2 nc=2 data: 0 1 1 0", "--two-mode", "c1-r2 c2-r1");
    check_note(
        "dl nr=2 nc=2 data: 1 1 0 1",
        "",
        "c1-r1 c2-r1 c2-r2",
        "--one-mode",
    );
}

#[test]
fn gml_gdf_gexf_and_graphml() {
    let nodes = "node [ id 1 ] node [ id 2 ] node [ id 3 ]";
    check(
        format!("graph [ {nodes} edge [ source 1 target 2 directed 1 ] ]"),
        "",
        "1-2",
    );
    check_fault(
        format!("graph [ {nodes} edge [ source 1 target 2 target 3 ] ]"),
        "",
        Some(1),
        "twice",
    );
    let gdf = "edgedef>node1,node2,start date VARCHAR,edge cost DOUBLE default 2\na,b,x\n";
    let options = ReadOptions {
        weight: Some("edge cost".into()),
        weighing: Weighing::IfAny,
        ..ReadOptions::default()
    };
    assert_eq!(
        edges(&LoadedGraph::from_reader(gdf.as_bytes(), &options).unwrap()),
        "a-b:2"
    );
    let gexf = |mode| {
        format!(
            "<gexf><graph><attributes class='edge' mode='{mode}'><attribute id='0' title='weight'/></attributes><nodes><node id='a'/><node id='b'/></nodes><edges><edge source='a' target='b' weight='1'><attvalues><attvalue for='0' value='5'/></attvalues></edge></edges></graph></gexf>"
        )
    };
    check(gexf("static"), "--lightest", "a-b:1");
    check(gexf("dynamic"), "--lightest", "a-b:5");
    let graphml = |edge| {
        format!(
            "<graphml><key id='w' attr.name='weight'/><graph><node id='a'/><node id='b'/><edge source='a' target='b'{edge}</edge></graph></graphml>"
        )
    };
    check_fault(graphml(" target='a'>"), "", Some(1), "twice");
    check_fault(
        graphml("><data key='w'>1</data><data key='w'>2</data>"),
        "--lightest",
        Some(1),
        "twice",
    );
}

#[test]
fn dot() {
    for (text, expected) in [
        (
            "strict graph { a -- b [weight=5]; b -- a [weight=7] }",
            "a-b:7",
        ),
        (
            "strict graph { a -- b [weight=5]; edge [weight=2]; a -- b }",
            "a-b:5",
        ),
        (
            "strict digraph { a -> b [weight=5]; b -> a }",
            "a>b:5 b>a:1",
        ),
        (
            "graph { subgraph s { a -- b } edge [weight=3] subgraph s { b -- c } }",
            "a-b:1 b-c:3",
        ),
        (
            "graph { subgraph s { edge [weight=4] } edge [weight=3] subgraph s { a -- b } b -- c }",
            "a-b:4 b-c:3",
        ),
    ] {
        check(text, "--lightest", expected);
    }
}

#[test]
fn archives() {
    let (listed, other): (&[u8], &[u8]) = (b"a b\nb c\n", b"x y\n");
    for [wanted, beside] in [
        ["edge.csv", "num-edge-list.csv"],
        ["myEdges.txt", "edge_features.txt"],
        ["edge_weights.csv", "nodes.csv"],
    ] {
        check(zip(&[(beside, other), (wanted, listed)]), "", "a-b b-c");
    }
    for beside in ["pledges.txt", "edge_attributes.txt"] {
        check_fault(
            zip(&[(beside, other), ("graph.txt", listed)]),
            "",
            None,
            "--part",
        );
    }
    for pack in [gzip, bzip2] {
        check([pack(listed), vec![0; 3]].concat(), "", "a-b b-c");
        check_fault([pack(listed), vec![0, 0, 7]].concat(), "", None, "damaged");
    }
    // A member's suffix is evidence, as a file's is.
    check(
        zip(&[("g.SIF.gz", &gzip(b"a likes b\nc likes d\n"))]),
        "",
        "a-b c-d",
    );
}
