//! Attributes from each format, lists of ends, ranges of sizes, and diverse and probable paths.

use std::collections::BTreeSet;

use serde_json::json;

use super::*;

fn paths(answer: &Value) -> Vec<Vec<String>> {
    let copies = answer["matches"].as_array().unwrap().iter();
    copies
        .map(|copy| serde_json::from_value(copy["vertices"].clone()).unwrap())
        .collect()
}

/// Each has a → b of kind x, b → c and c → a of the default kind y, and a size of 2 at b, else 1.
const FORMATS: [&str; 8] = [
    r#"<graphml><key id="k" for="edge" attr.name="label"><default>y</default></key>
    <key id="s" for="node" attr.name="size"><default>1</default></key><graph edgedefault="directed">
    <node id="a"/><node id="b"><data key="s">2</data></node><node id="c"/>
    <edge source="a" target="b"><data key="k">x</data></edge><edge source="b" target="c"/>
    <edge source="c" target="a"/></graph></graphml>"#,
    r#"<gexf><graph defaultedgetype="directed"><attributes class="node"><attribute id="0" title="size">
    <default>1</default></attribute></attributes><attributes class="edge"><attribute id="0" title="label">
    <default>y</default></attribute></attributes><nodes><node id="a"/><node id="b"><attvalues>
    <attvalue for="0" value="2"/></attvalues></node><node id="c"/></nodes><edges>
    <edge source="a" target="b" label="x"/><edge source="b" target="c"/><edge source="c" target="a"/>
    </edges></graph></gexf>"#,
    r#"graph [ directed 1 node [ id 0 label "a" size 1 ] node [ id 1 label "b" size 2 ]
    node [ id 2 label "c" size 1 ] edge [ source 0 target 1 label "x" ]
    edge [ source 1 target 2 label "y" ] edge [ source 2 target 0 label "y" ] ]"#,
    "strict digraph { node [size=1]; edge [label=y]; { edge [label=z]; a -> b } b -> c -> a; b [size=2]; a -> b [label=x] }",
    "nodedef>name VARCHAR,size DOUBLE\na,1\nb,2\nc,1\nedgedef>node1 VARCHAR,node2 VARCHAR,label VARCHAR\na,b,x\nb,c,y\nc,a,y\n",
    r#"{"directed":true,"nodes":[{"id":"a","size":1},{"id":"b","size":2},{"id":"c","size":null}],"links":[
    {"source":"a","target":"b","label":["x","z"]},{"source":"b","target":"c","label":"y"},{"source":"c","target":"a","label":"y"}]}"#,
    r#"[{"CXVersion":"2.0"},{"attributeDeclarations":[{"nodes":{"size":{"v":1}},"edges":{"interaction":{"v":"y"}}}]},
    {"nodes":[{"id":0,"v":{"name":"a"}},{"id":1,"v":{"name":"b","size":2}},{"id":2,"v":{"name":"c"}}]},
    {"edges":[{"id":0,"s":0,"t":1,"v":{"interaction":"x"}},{"id":1,"s":1,"t":2},{"id":2,"s":2,"t":0}]}]"#,
    r#"{"type":"node","id":"0","labels":["L"],"properties":{"name":"a","size":1}}
{"type":"node","id":"1","labels":["L"],"properties":{"name":"b","size":2}}
{"type":"node","id":"2","labels":["L"],"properties":{"name":"c","size":1}}
{"type":"relationship","id":"0","label":"x","start":{"id":"0"},"end":{"id":"1"}}
{"type":"relationship","id":"1","label":"y","start":{"id":"1"},"end":{"id":"2"}}
{"type":"relationship","id":"2","label":"y","start":{"id":"2"},"end":{"id":"0"}}"#,
];

#[test]
fn attributes_come_from_every_format_that_has_them() {
    let desk = Desk::new();
    let list = |arguments: &str| {
        paths(&desk.json(&format!("list graph {arguments}")))
            .concat()
            .concat()
    };
    for text in FORMATS {
        desk.write("graph", text);
        assert_eq!(list("--match ()-[:x]->()-[:y]->()"), "abc", "{text}");
        assert_eq!(list("--match (p)-[:y]->()WHERE(p.size>1)"), "bc", "{text}");
        assert_eq!(
            list("--match (p)-[:y]->()WHERE(p.name='b')"),
            "bc",
            "{text}"
        );
        assert_eq!(list("--match ()-[:y]->(p)-[:y]->()"), "bca", "{text}");
        assert_eq!(list("--match (p)-[:x]->(q)WHERE(q.size=1)"), "", "{text}");
    }
    for (text, options) in [
        ("a x b\nb y c\nc y a\n", "--input-format sif"),
        (
            "t 3 3\nv a 0\nv b 0\nv c 0\ne a b x\ne b c y\ne c a y\n",
            "--input-format tve",
        ),
        ("a b x\nb c y\nc a y\n", "--edge-labels 3 --columns 1,2"),
        (
            "a b {'label': 'x'}\nb c {'label': 'y'}\nc a {'label': 'y'}\n",
            "",
        ),
        (
            "Target,Source,Kind\nb,a,x\nc,b,y\na,c,y\n",
            "--edge-labels kind",
        ),
    ] {
        desk.write("graph", text);
        assert_eq!(
            list(&format!("--match ()-[:x]->()-[:y]->() {options}")),
            "abc",
            "{text}"
        );
    }
    // Half of a symmetric matrix is dropped, and so is a row that has no weight.
    desk.write("graph", ",a,b,c\na,0,5,1\nb,5,0,2\nc,1,2,0\n");
    assert_eq!(
        list("--match ()-[e]-()-[f]-()WHERE(e.weight=5)AND(f.weight=2)"),
        "abc"
    );
    desk.write(
        "graph",
        "from,to,label,weight\na,c,x,NA\nb,c,y,1\na,b,x,2\n",
    );
    let found = desk.json("find graph --match ()-[:x]->() --lightest --missing skip --top 9");
    assert_eq!(paths(&found), [["a", "b"]]);
}

#[test]
fn what_the_graph_lacks_is_named_with_the_nearest() {
    let desk = Desk::new();
    desk.write(
        "graph",
        "from,to,effect,score\na,b,activates,1\nb,c,represses,high\n",
    );
    desk.write("labels", "a kinase\nb receptor\nb kinase\n");
    let ask =
        |text: &str| format!("count graph --labels labels --edge-labels effect --match {text}");
    let notes = desk.succeed(&ask("(:kinaze)-[:represes]->()")).err;
    assert!(
        notes.contains(r#"label "kinaze"; the nearest is "kinase""#),
        "{notes}"
    );
    assert!(
        notes.contains(r#"kind "represes"; the nearest is "represses""#),
        "{notes}"
    );
    desk.refuse(
        &ask("()-[e]->()WHERE(e.scor>1)"),
        2,
        r#""scor"; the nearest is "score""#,
    );
    desk.refuse(
        &ask("()-[e]->()WHERE(e.score>1)"),
        2,
        r#""high", which is not a number"#,
    );
    desk.refuse(
        "count graph --match ()-[:activates]->()",
        2,
        "--edge-labels",
    );
    desk.refuse("count graph --match (:kinase)", 2, "--labels");
    desk.refuse(
        "count graph --match ()-->() --undirected",
        2,
        "the graph is undirected",
    );
    desk.refuse(
        "count karate --match ()-->()--() --per-edge",
        2,
        "give it a direction",
    );
    for (labels, copies) in [
        ("receptor,*", 2),
        ("kinase,kinase", 1),
        ("receptor|kinase,*", 3),
    ] {
        let answer = desk.json(&format!(
            "count graph --labels labels --path 2 --pattern-labels {labels}"
        ));
        assert_eq!(number(&answer["estimate"]), copies, "{labels}");
    }
}

#[test]
fn every_question_takes_ends_from_lists_and_ranges_of_sizes() {
    let desk = Desk::new();
    desk.write("starts", "# receptors\r\n0\r\nnobody\r\n\r\n1, no one\r\n");
    let ask = "karate --path 3..=5 --from @starts --to 33,32";
    let is_wanted = |path: &Vec<String>| {
        let fits = |first: &String, last: &String| {
            ["0", "1"].contains(&&**first) && ["32", "33"].contains(&&**last)
        };
        fits(&path[0], &path[path.len() - 1]) || fits(&path[path.len() - 1], &path[0])
    };
    let wanted = paths(&desk.json("list karate --path 3..=5"))
        .into_iter()
        .filter(is_wanted)
        .count();
    let listed = BTreeSet::from_iter(paths(&desk.json(&format!("list {ask}"))));
    assert_eq!((listed.len(), listed.iter().all(is_wanted)), (wanted, true));
    assert_eq!(
        BTreeSet::from_iter(paths(&desk.json(&format!("find {ask} --top 9999")))),
        listed
    );
    let counts = desk.json(&format!("count {ask}"));
    let counts = Vec::from_iter(
        counts["counts"]
            .as_array()
            .unwrap()
            .iter()
            .map(|row| number(&row["estimate"])),
    );
    assert_eq!(counts.iter().sum::<u128>(), wanted as u128);

    // The second sample has patterns that are too large to count in the time of its draws.
    desk.write_clique(30);
    for (ask, counts) in [
        (ask, counts),
        ("clique --cycle 7..=8 --through 0,1", vec![1, 23]),
    ] {
        let ask = format!("sample {ask} --copies 4000");
        let drawn = paths(&desk.json(&ask));
        let largest = drawn.iter().map(Vec::len).max().unwrap();
        let share = counts[counts.len() - 1] as f64 / counts.iter().sum::<u128>() as f64;
        let seen = drawn.iter().filter(|path| path.len() == largest).count() as f64;
        assert!(
            (seen - 4000.0 * share).abs() < 5.0 * (4000.0 * share * (1.0 - share)).sqrt(),
            "{seen}"
        );
        let parts = [0, 1].map(|part| paths(&desk.json(&format!("{ask} --shard {part}/2"))));
        assert_eq!(parts.concat(), drawn);
    }

    let notes = desk.succeed(&format!("find {ask}")).err;
    assert!(
        notes.contains(r#"which leaves 2: "nobody", "no one""#),
        "{notes}"
    );
    desk.refuse("list karate --path 3 --to x,y", 2, r#"no vertex "x", "y""#);
    desk.refuse("count karate --cycle 3 --to 0", 2, "only a path");
    let table = desk
        .succeed("list karate --path 2..=3 --from 11 --to 0,1 --format tsv")
        .out;
    assert_eq!(
        table,
        "vertex_1\tvertex_2\tvertex_3\tweight\n11\t0\t\t3\n11\t0\t1\t7\n"
    );
}

#[test]
fn conditions_belong_to_a_stored_run() {
    let desk = Desk::new();
    let count = |ends: &str| format!("count karate --path 4 --checkpoint saved {ends}");
    assert_eq!(desk.json(&count("--from 0")), desk.json(&count("--from 0")));
    for other in ["", "--from 1", "--to 0"] {
        desk.refuse(&count(other), 1, "other arguments");
    }
    let gaps = "karate --match (a)-[*2..3]-(b)WHERE(NOT(a)--(b))";
    for part in 0..2 {
        desk.write(
            &part.to_string(),
            desk.succeed(&format!("count {gaps} --shard {part}/2 --json"))
                .out,
        );
    }
    assert_eq!(desk.json("merge 0 1"), desk.json(&format!("count {gaps}")));
    for _ in 0..2 {
        desk.succeed(&format!("list {gaps} --output list --checkpoint listed"));
        assert_eq!(desk.read("list"), desk.succeed(&format!("list {gaps}")).out);
    }
}

#[test]
fn each_diverse_copy_is_a_best_one_that_keeps_away_from_those_before() {
    let desk = Desk::new();
    let karate = desk.read("karate");
    let edges = (1..).zip(karate.lines().filter(|line| !line.starts_with('#')));
    desk.write(
        "graph",
        String::from_iter(edges.map(|(index, edge)| {
            format!(
                "{} 0.{}\n",
                edge.rsplit_once(' ').unwrap().0,
                10 + index * 37 % 89
            )
        })),
    );
    let weights = |answer: &Value| {
        let copies = answer["matches"].as_array().unwrap().iter();
        Vec::from_iter(copies.map(|copy| copy["weight"].as_str().unwrap().parse::<f64>().unwrap()))
    };
    for (order, sign, percent) in [
        ("--lightest", 1.0, 60),
        ("--heaviest", -1.0, 0),
        ("--most-probable", -1.0, 50),
    ] {
        let ask = format!("find graph --path 4..=5 --from 0,1,2,4,5 --to 32,33,23,24,29 {order}");
        let all = desk.json(&format!("{ask} --top 99999"));
        assert!(weights(&all).is_sorted_by(|a, b| sign * a <= sign * b));
        let mut left = Vec::from_iter(paths(&all).into_iter().zip(weights(&all)));
        let diverse = desk.json(&format!(
            "{ask} --top 300 --diverse {}",
            percent as f64 / 100.0
        ));
        for (path, weight) in paths(&diverse).into_iter().zip(weights(&diverse)) {
            assert!(
                weight == left[0].1 && left.contains(&(path.clone(), weight)),
                "{order} {path:?}"
            );
            left.retain(|(other, _)| {
                100 * other.iter().filter(|v| path.contains(v)).count()
                    <= percent * path.len().min(other.len())
            });
        }
        assert!(left.is_empty(), "{order}");
    }
    desk.write("graph", "a b 0.9\nb d 0.1\na c 0.35\nc d 0.3\na d 0\n");
    let found = desk.json("find graph --path 2..=3 --from a --to d --most-probable --top 3");
    let products = found["matches"]
        .as_array()
        .unwrap()
        .iter()
        .map(|copy| &copy["weight"]);
    assert_eq!(
        json!(Vec::from_iter(products)),
        json!(["0.105", "0.09", "0"])
    );
    desk.write("graph", "a b 0.9\nb c 1.5\n");
    desk.refuse(
        "find graph --path 2 --most-probable",
        2,
        "1.5, which is no probability",
    );
    desk.refuse("find graph --path 2 --diverse 70", 2, "from 0 to 1");
    desk.refuse(
        "find graph --path 2 --diverse 0.5 --guarantee proven",
        2,
        "only exact search",
    );
}
