//! Every format is recognized and read.

use std::io::Write;

use super::*;

/// A triangle with a tail in each format, with the arguments that show all of it.
pub const SAMPLES: [(Format, &str, &str, &str); 14] = [
    (
        Format::Edges,
        "a b 1\nb c 2.5\nc a -3\nc d 4e1\n",
        "--lightest",
        "a-b:1 a-c:-3 b-c:2.5 c-d:40",
    ),
    (
        Format::Snap,
        "# Directed graph: x\n# Nodes: 4 Edges: 4\n0\t1\n1\t2\n2\t0\n2\t3\n",
        "",
        "0>1 1>2 2>0 2>3",
    ),
    (
        Format::Csv,
        "id,Target,Source,Weight\n1,b,a,1\n2,c,b,2\n3,a,c,3\n4,\"d,\"\"e\"\"\",c,4\n",
        "--lightest --directed",
        "a>b:1 b>c:2 c>a:3 c>d,\"e\":4",
    ),
    (
        Format::Tsv,
        "Who\tWhom\na a\tb\nb\tc\nc\ta a\nc\td\n",
        "",
        "a a-b a a-c b-c c-d",
    ),
    (
        Format::Metis,
        "% c\n5 4 11\n9 2 1 3 3\n9 1 1 3 2\n9 1 3 2 2 4 4\n9 3 4\n9\n",
        "--lightest",
        "1-2:1 1-3:3 2-3:2 3-4:4",
    ),
    (
        Format::Fascia,
        "4\n4\n7\n7\n8\n9\n0 1\n1 2\n2 0\n2 3\n",
        "",
        "0-1 0-2 1-2 2-3",
    ),
    (
        Format::MatrixMarket,
        "%%MatrixMarket matrix coordinate real symmetric\n%\n4 4 4\n2 1 1\n3 2 2\n3 1 3\n4 3 .5\n",
        "--lightest",
        "1-2:1 1-3:3 2-3:2 3-4:0.5",
    ),
    (
        Format::Dimacs,
        "c x\np sp 4 4\na 1 2 1\na 2 3 2\na 3 1 3\na 3 4 4\n",
        "--lightest",
        "1-2:1 1-3:3 2-3:2 3-4:4",
    ),
    (
        Format::Pajek,
        "*Vertices 4\n1 \"a a\" 0.1\n2 b\n3 c\n4 d\n*Arcs\n1 2 5\n*Arcslist\n3 1 4\n*Edges\n2 3 c Blue\n",
        "--lightest",
        "a a>b:5 b>c:1 c>a a:1 c>b:1 c>d:1",
    ),
    (
        Format::Gml,
        "Creator \"x\"\ngraph [\n# c\nnode [ id 1 label \"a&amp;\" graphics [ x 1 ] ]\nnode [ id 2 label \"b\" ]\nedge [ source 1 target 2 value 1 ]\nedge [ source 3 target 2 value 2 ]\nnode [ id 3 label \"c\" ]\ndirected 1 ]\n",
        "--lightest",
        "a&>b:1 c>b:2",
    ),
    (
        Format::Graphml,
        "<?xml version='1.0'?>\n<graphml><key id='w' for='edge' attr.name='weight'><default>7</default></key>\n<graph edgedefault='undirected'><node id='a&lt;'/><node id='b'/>\n<node id='c'/><edge source='a&lt;' target='b'><data key='w'> 1&#46;5 </data></edge>\n<edge source='b' target='c'/></graph></graphml>\n",
        "--lightest",
        "a<-b:1.5 b-c:7",
    ),
    (
        Format::Sif,
        "a binds b c\nb pp c\nlonely\nc pd d\n",
        "",
        "a-b a-c b-c c-d",
    ),
    (
        Format::Konect,
        "% asym posweighted\n% 4 4 4\n1 2  1\n2 3\t2\n3 1 3\n3 4 4\n",
        "--lightest",
        "1>2:1 2>3:2 3>1:3 3>4:4",
    ),
    (
        Format::Alist,
        "3 2\n2 2\n1 2 1\n2 2\n1\t0\n1\t2\n2\t0\n1\t2\n2\t3\n",
        "",
        "c1-v1 c1-v2 c2-v2 c2-v3",
    ),
];

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_format_is_recognized_however_it_is_saved() {
    assert!(Format::all().all(|format| SAMPLES.iter().any(|sample| sample.0 == format)));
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
            assert_eq!(check(bytes, arguments, expected).format, Some(format));
        }
        check(
            text,
            &format!("{arguments} --input-format {}", format.name()),
            expected,
        );
    }
}

#[test]
fn a_damaged_gzip_file_is_refused() {
    let whole = gzip(b"1 2\n2 3\n");
    for length in 2..whole.len() {
        assert!(parse(&whole[..length], "").is_err_and(|fault| fault.cause.contains("gzip")));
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
