//! Every format is recognized and read.

use super::containers::gzip;
use super::*;

/// A triangle with a tail in each format, with the arguments that show all of it.
pub const SAMPLES: [(&str, &str, &str, &str); 33] = [
    (
        "edges",
        "a b 1\nb c 2.5\nc a -3\nc d 4e1\n",
        "--lightest",
        "a-b:1 a-c:-3 b-c:2.5 c-d:40",
    ),
    (
        "snap",
        "# Directed graph: x\n# Nodes: 4 Edges: 4\n0\t1\n1\t2\n2\t0\n2\t3\n",
        "",
        "0>1 1>2 2>0 2>3",
    ),
    (
        "csv",
        "id,Target,Source,Weight\n1,b,a,1\n2,c,b,2\n3,a,c,3\n4,\"d,\"\"e\"\"\",c,4\n",
        "--lightest --directed",
        "a>b:1 b>c:2 c>a:3 c>d,\"e\":4",
    ),
    (
        "tsv",
        "Who\tWhom\na a\tb\nb\tc\nc\ta a\nc\td\n",
        "",
        "a a-b a a-c b-c c-d",
    ),
    (
        "metis",
        "% c\n5 4 11\n9 2 1 3 3\n9 1 1 3 2\n9 1 3 2 2 4 4\n9 3 4\n9\n",
        "--lightest",
        "1-2:1 1-3:3 2-3:2 3-4:4",
    ),
    (
        "fascia",
        "4\n4\n7\n7\n8\n9\n0 1\n1 2\n2 0\n2 3\n",
        "",
        "0-1 0-2 1-2 2-3",
    ),
    (
        "matrix-market",
        "%%MatrixMarket matrix coordinate real symmetric\n%\n4 4 4\n2 1 1\n3 2 2\n3 1 3\n4 3 .5\n",
        "--lightest",
        "1-2:1 1-3:3 2-3:2 3-4:0.5",
    ),
    (
        "dimacs",
        "c x\np sp 4 4\na 1 2 1\na 2 3 2\na 3 1 3\na 3 4 4\n",
        "--lightest",
        "1-2:1 1-3:3 2-3:2 3-4:4",
    ),
    (
        "pajek",
        "*Vertices 4\n1 \"a a\" 0.1\n2 b\n3 c\n4 d\n*Arcs\n1 2 5\n*Arcslist\n3 1 4\n*Edges\n2 3 c Blue\n",
        "--lightest",
        "a a>b:5 b>c:1 c>a a:1 c>b:1 c>d:1",
    ),
    (
        "gml",
        "Creator \"x\"\ngraph [\n# c\nnode [ id 1 label \"a&amp;\" graphics [ x 1 ] ]\nnode [ id 2 label \"b\" ]\nedge [ source 1 target 2 value 1 ]\nedge [ source 3 target 2 value 2 ]\nnode [ id 3 label \"c\" ]\ndirected 1 ]\n",
        "--lightest",
        "a&>b:1 c>b:2",
    ),
    (
        "graphml",
        "<?xml version='1.0'?>\n<graphml><key id='w' for='edge' attr.name='weight'><default>7</default></key>\n<graph edgedefault='undirected'><node id='a&lt;'/><node id='b'/>\n<node id='c'/><edge source='a&lt;' target='b'><data key='w'> 1&#46;5 </data></edge>\n<edge source='b' target='c'/></graph></graphml>\n",
        "--lightest",
        "a<-b:1.5 b-c:7",
    ),
    (
        "sif",
        "a binds b c\nb pp c\nlonely\nc pd d\n",
        "",
        "a-b a-c b-c c-d",
    ),
    (
        "konect",
        "% asym posweighted\n% 4 4 4\n1 2  1\n2 3\t2\n3 1 3\n3 4 4\n",
        "--lightest",
        "1>2:1 2>3:2 3>1:3 3>4:4",
    ),
    (
        "alist",
        "3 2\n2 2\n1 2 1\n2 2\n1\t0\n1\t2\n2\t0\n1\t2\n2\t3\n",
        "",
        "c1-v1 c1-v2 c2-v2 c2-v3",
    ),
    (
        "gexf",
        "<gexf><graph defaultedgetype='directed'>\n<attributes class='edge'><attribute id='0' title='kind'/></attributes>\n<nodes><node id='0' label='a'/><node id='1' label='b'/><node id='2' label='c'/></nodes>\n<edges><edge source='0' target='1' weight='2'><attvalues><attvalue for='0' value='x'/></attvalues></edge>\n<edge source='1' target='2' type='mutual'/></edges>\n</graph></gexf>\n",
        "--lightest",
        "a>b:2 b>c:1 c>b:1",
    ),
    (
        "gdf",
        "nodedef>name VARCHAR,label VARCHAR\n1,'a, b'\n2,O'Neil\n3,\"c\"\nedgedef>node1 VARCHAR,node2 VARCHAR,weight DECIMAL(9,2) default 4,directed BOOLEAN\n1,2,0.5,true\n2,3,,true\n",
        "--lightest",
        "O'Neil>c:4 a, b>O'Neil:0.5",
    ),
    (
        "json",
        "{\"directed\": false, \"graph\": {\"x\": NaN},\n\"links\": [{\"source\": 0, \"target\": 1, \"value\": 1.10},\n{\"source\": 2, \"target\": 1, \"value\": 2}],\n\"nodes\": [{\"name\": \"\\u00e9\"}, {\"name\": \"b\"}, {\"name\": \"c\"}]}\n",
        "--lightest",
        "b-c:2 b-é:1.1",
    ),
    (
        "python",
        "[('a', 'b', {'weight': np.float64(1.5)}),\n ('b', (0, 1), {'weight': 2}),\n (\"c's\", 'a', {'weight': 3})]\n",
        "--lightest",
        "(0, 1)-b:2 a-b:1.5 a-c's:3",
    ),
    (
        "dot",
        "/* x */ strict digraph \"g\" {\nrankdir=LR; node [shape=box]\nedge [weight=2] // y\na:n -> { b; \"c\" + \"d\" } -> <e> [color=red]\nsubgraph s { edge [weight=1e-01]; e -> a }\n}\n",
        "--lightest",
        "a>b:2 a>cd:2 b>e:2 cd>e:2 e>a:0.1",
    ),
    (
        "dl",
        "DL N=3 FORMAT=LOWERHALF DIAGONAL=ABSENT\nLABELS:\na,\"b b\",c\nDATA:\n2\n0 3\n",
        "--lightest",
        "a-b b:2 b b-c:3",
    ),
    ("graph6", ">>graph6<<DQc\n", "", "0-2 0-4 1-3 3-4"),
    ("sparse6", ">>sparse6<<:Fa@x^\n", "", "0-1 0-2 1-2 5-6"),
    (
        "tve",
        "t 4 4\nv 0 7 2\nv 1 7 2\nv 2 8 3\nv 3 9 1\ne 0 1\ne 1 2\ne 2 0\ne 2 3\n",
        "",
        "0-1 0-2 1-2 2-3",
    ),
    (
        "sizes",
        "5 7\n0 1\n1 2\n2 0\n2 3\n3 4\n4 0\n1 4\n",
        "",
        "0-1 0-2 0-4 1-2 1-4 2-3 3-4",
    ),
    (
        "matrix",
        ",a,b,c,d\na,0,1,3,0\nb,1,0,2,0\nc,3,2,0,.5\nd,0,0,.5,0\n",
        "--lightest",
        "a-b:1 a-c:3 b-c:2 c-d:0.5",
    ),
    (
        "adjacency-list",
        "a b c\nb c\nc d\nd\ne\n",
        "",
        "a-b a-c b-c c-d",
    ),
    (
        "multiline-adjacency-list",
        "a 2\nb {'weight': 1}\nc {'weight': 2}\nb 0\nc 1\nd {'weight': 3}\n",
        "--lightest",
        "a-b:1 a-c:2 c-d:3",
    ),
    (
        "lad",
        "4\n2 1 2\n2 0 2\n3 0 1 3\n1 2\n",
        "",
        "0-1 0-2 1-2 2-3",
    ),
    (
        "counted",
        "4\n1 2\n2 3\n3 1\n3 4\n1 4\n",
        "",
        "1-2 1-3 1-4 2-3 3-4",
    ),
    (
        "edge-index",
        "0 1 2 2 3\n1 2 0 3 4\n",
        "--directed",
        "0>1 1>2 2>0 2>3 3>4",
    ),
    (
        "tntp",
        "<NUMBER OF NODES> 4\n<NUMBER OF LINKS> 4\n<END OF METADATA>\n~ \tInit node \tTerm node \tCapacity \tLength \t;\n1 2 9 1 ;\n2 3 9 2 ;\n3 1 9 3 ;\n3 4 9 4 ;\n",
        "--lightest",
        "1-2:1 1-3:3 2-3:2 3-4:4",
    ),
    (
        "cx",
        "[{\"CXVersion\": \"2.0\"}, {\"attributeDeclarations\": [{\"nodes\": {\"name\": {\"a\": \"n\"}}, \"edges\": {\"weight\": {\"a\": \"w\", \"v\": 7}}}]},\n{\"nodes\": [{\"id\": 0, \"v\": {\"n\": \"a\"}}, {\"id\": 1, \"v\": {\"n\": \"b\"}}]},\n{\"edges\": [{\"id\": 0, \"s\": 0, \"t\": 1, \"v\": {\"w\": 2}}, {\"id\": 1, \"s\": 1, \"t\": 5}]},\n{\"nodes\": [{\"id\": 5, \"v\": {\"n\": \"c\"}}]}]\n",
        "--lightest",
        "a-b:2 b-c:7",
    ),
    (
        "neo4j",
        "[{\"r\": {\"identity\": 0, \"start\": 4, \"end\": 5, \"type\": \"T\", \"properties\": {\"weight\": 2}},\n\"n\": {\"identity\": 4, \"labels\": [], \"properties\": {\"name\": \"a\"}}},\n{\"p\": {\"segments\": [{\"relationship\": {\"identity\": 0, \"start\": 4, \"end\": 5, \"type\": \"T\", \"properties\": {\"weight\": 2}},\n\"end\": {\"identity\": 5, \"labels\": [], \"properties\": {\"name\": \"b\"}}}]}}]\n",
        "--lightest --repeats sum",
        "a-b:2",
    ),
];

#[test]
fn every_format_is_recognized_however_it_is_saved() {
    let has_sample = |name| {
        ["xlsx", "npy", "npz", "parquet"].contains(&name)
            || SAMPLES.iter().any(|sample| sample.0 == name)
    };
    assert!(Format::all().map(Format::name).all(has_sample));
    for (format, text, arguments, expected) in SAMPLES {
        let marked = format!("\u{feff}{text}");
        let (head, tail) = text.as_bytes().split_at(9);
        let variants = [
            text.into(),
            marked.clone().into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            text.replace('\n', "  \n").into_bytes(),
            format!("\n{text}\n\n\x1a").into_bytes(),
            text.trim_end().into(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            [gzip(head), gzip(tail)].concat(),
        ];
        for bytes in variants {
            assert_eq!(
                check(bytes, arguments, expected).format.map(Format::name),
                Some(format)
            );
        }
        check(
            text,
            &format!("{arguments} --input-format {format}"),
            expected,
        );
    }
}

#[test]
fn legacy_code_pages_are_announced_or_chosen() {
    check_note(b"Jos\xe9 b\nb c\n", "", "Jos\u{e9}-b b-c", "--encoding");
    check(b"\xdf b\nb c\n", "--encoding cp1251", "b-c b-\u{42f}");
    check(b"<?xml version='1.0' encoding='windows-1251'?><graphml><graph><node id='\xdf'/><node id='b'/><edge source='b' target='\xdf'/></graph></graphml>", "", "b-\u{42f}");
}

#[test]
fn isolated_vertices_and_labels_are_kept() {
    assert_eq!(check("4 1\n\n3\n2\n", "", "2-3").names.len(), 4);
    assert_eq!(check(SAMPLES[11].1, "", "a-b a-c b-c c-d").names.len(), 5);
    assert!(
        parse(SAMPLES[5].1, "")
            .unwrap()
            .labels()
            .unwrap()
            .iter()
            .eq(["7", "7", "8", "9"])
    );
}

#[test]
fn matrices_of_every_shape() {
    check(
        "%%MatrixMarket matrix coordinate pattern general\n2 2 1\n1 2\n",
        "",
        "1>2",
    );
    check(
        "%%MatrixMarket matrix coordinate pattern general\n2 3 2\n1 1\n2 3\n",
        "",
        "c1-r1 c3-r2",
    );
    check(
        "%%MatrixMarket matrix array real symmetric\n3 3\n0\n2\n0\n0\n3\n0\n",
        "--lightest",
        "1-2:2 2-3:3",
    );
    check("*Vertices 2\n*Matrix\n0 4\n0 0\n", "--lightest", "1>2:4");
    check("*Vertices 3 1\n*Matrix\n1 1\n", "", "1-2 1-3");
    check(
        "% bip unweighted\n1 1\n2 1\n",
        "",
        "left1-right1 left2-right1",
    );
}

#[test]
fn direction_is_stated_or_overruled() {
    check_note("# Directed graph\n0 1\n1 0\n", "", "0-1", "--directed");
    check("# Directed graph\n0 1\n1 0\n", "--directed", "0>1 1>0");
    check("% asym\n1 2\n", "--undirected", "1-2");
    check("% sym\n1 2\n", "--directed", "1>2 2>1");
    check_note("p sp 2 1\na 2 1 5\n", "", "1-2", "--directed");
    check("p sp 2 1\na 2 1 5\n", "--directed", "2>1");
    check(
        "Source,Target,Type\na,b,Directed\nb,c,Undirected\n",
        "",
        "a>b b>c c>b",
    );
}

#[test]
fn loops_and_repeats_are_reported() {
    let text = "a b 2\nb a 1\na b 2\nc c 1\nb c 3\n";
    check_note(
        text,
        "",
        "a-b b-c",
        "3 vertices, 2 edges; 1 loop dropped, 2 repeats merged",
    );
    check_note(text, "", "a-b b-c", "different weights: 1");
    check_note(text, "--lightest", "a-b:1 b-c:3", "keeps its least");
    check_note(text, "--heaviest", "a-b:2 b-c:3", "keeps its greatest");
    check_note(text, "--lightest --repeats sum", "a-b:5 b-c:3", "their sum");
}
