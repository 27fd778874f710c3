//! Names the formats that are not read, so that none passes for a table of edges.

use std::collections::HashSet;

use crate::error::{Error, Parsed, quoted};
use crate::hint;
use crate::message;
use crate::syntax::lines::{Line, all_lines, content_lines};
use crate::syntax::xml;

/// How many lines are looked at.
const SAMPLE: usize = 1000;
const EXPORT: &str = "export an edge list, CSV or GraphML";

/// Files that are no text, by their first bytes.
const BINARY: [(&[u8], &str, &str); 27] = [
    (
        b"\xd0\xcf\x11\xe0",
        "an old or encrypted spreadsheet",
        "save it as xlsx or CSV",
    ),
    (
        b"\x28\xb5\x2f\xfd",
        "compressed with zstd",
        "pipe it through zstdcat",
    ),
    (
        b"\x04\x22\x4d\x18",
        "compressed with lz4",
        "pipe it through lz4cat",
    ),
    (b"7z\xbc\xaf", "a 7z archive", "unpack it"),
    (b"Rar!\x1a", "a RAR archive", "unpack it"),
    (b"\xff\xfe\0\0", "UTF-32", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32", "save it as UTF-8"),
    (b"PAR1\x15", "a Parquet table", EXPORT),
    (b"PARE\x15", "an encrypted Parquet table", EXPORT),
    (
        b"ARROW1\0",
        "an Arrow or Feather table",
        "save it as Parquet or CSV",
    ),
    (
        b"\xff\xff\xff\xff",
        "an Arrow stream",
        "save it as Parquet or CSV",
    ),
    (b"ORC\n", "an ORC table", "save it as Parquet or CSV"),
    (b"Obj\x01", "an Avro table", "save it as Parquet or CSV"),
    (b"\x93NUMPY", "a NumPy array", "save it with numpy.savetxt"),
    (b"\xe2\x9b\xbe gt", "graph-tool's binary format", EXPORT),
    (b"nkbg00", "NetworKit's binary format", EXPORT),
    (b"<stata_dta>", "a Stata table", EXPORT),
    (b"\x89PNG", "a picture", EXPORT),
    (b"\xff\xd8\xff", "a picture", EXPORT),
    (
        b"MATLAB 7.3 MAT",
        "a MATLAB file",
        "export Matrix Market or CSV",
    ),
    (b"RDX2\n", "an R workspace", EXPORT),
    (b"\x89HDF", "HDF5", EXPORT),
    (
        b"MATLAB 5.0 MAT",
        "a MATLAB file",
        "export Matrix Market or CSV",
    ),
    (b"X\n\0\0\0", "an R object", EXPORT),
    (b"RDX3\n", "an R workspace", EXPORT),
    (b"SQLite format 3", "an SQLite database", EXPORT),
    (b"%PDF-", "a PDF document", EXPORT),
];

/// Text formats, by how their first line starts, in lower case.
const OPENINGS: [(&str, &str); 20] = [
    ("@prefix ", "Turtle"),
    ("@base ", "Turtle"),
    ("p cnf ", "a DIMACS formula (CNF), which is no graph"),
    ("p wcnf ", "a DIMACS formula (WCNF), which is no graph"),
    ("leda.graph", "LEDA"),
    ("*node data", "VNA"),
    ("*node properties", "VNA"),
    ("*tie data", "VNA"),
    ("(tlp ", "Tulip"),
    ("adjacencygraph", "Ligra's format"),
    ("weightedadjacencygraph", "Ligra's format"),
    ("33d32945 stp", "SteinLib"),
    ("section graph", "SteinLib"),
    ("format-version:", "OBO"),
    ("h\tvn:z:", "GFA"),
    ("!!python/", "YAML"),
    ("flowchart td", "Mermaid"),
    ("flowchart lr", "Mermaid"),
    ("graph td", "Mermaid"),
    ("graph lr", "Mermaid"),
];

/// Documents that are zip archives, by the end of a member's name.
const ARCHIVES: [(&str, &str, &str); 8] = [
    (
        "xl/workbook.bin",
        "an xlsb spreadsheet",
        "save it as xlsx or CSV",
    ),
    (
        "content.xml",
        "an OpenDocument file",
        "save it as xlsx or CSV",
    ),
    (
        "Index/Document.iwa",
        "a Numbers spreadsheet",
        "save it as xlsx or CSV",
    ),
    ("word/document.xml", "a Word document", EXPORT),
    (
        "/data.pkl",
        "a PyTorch file",
        "save the edge_index with numpy.save",
    ),
    ("Workspace_1_xml", "a Gephi project", "export GEXF or CSV"),
    ("Project_xml", "a Gephi project", "export GEXF or CSV"),
    (
        "/cytables.xml",
        "a Cytoscape session",
        "export CX, GraphML or SIF",
    ),
];

fn unreadable(what: &str, way_out: &str) -> Parsed<()> {
    Err(Error::new(format!(
        "the file is {what}, which cannot be read; {way_out}"
    )))
}

pub fn refuse_archive(names: &[String]) -> Parsed<()> {
    let has = |end: &str| {
        names
            .iter()
            .any(|name| name == end || (end.starts_with('/') && name.ends_with(end)))
    };
    let is_shown = |end: &str| {
        has(end)
            && (end != "/data.pkl" || has("/version"))
            && (end != "content.xml" || has("mimetype"))
    };
    let found = ARCHIVES.iter().find(|(end, ..)| is_shown(end));
    found.map_or(Ok(()), |(_, what, way_out)| unreadable(what, way_out))
}

/// The first protocols have no mark, and open with a list, a dictionary or the module of a class.
fn is_pickle(bytes: &[u8]) -> bool {
    let openings: [&[u8]; 8] = [
        b"(lp0\n",
        b"(dp0\n",
        b"(lp1\n",
        b"(dp1\n",
        b"]q\0",
        b"}q\0",
        b"ccopy_reg\n",
        b"cnetworkx.",
    ];
    matches!(bytes, [0x80, 2..=5, ..]) || openings.iter().any(|opening| bytes.starts_with(opening))
}

pub fn refuse_binary(bytes: &[u8]) -> Parsed<()> {
    match BINARY.iter().find(|(magic, ..)| bytes.starts_with(magic)) {
        Some((_, what, way_out)) => unreadable(what, way_out),
        None if is_pickle(bytes) => unreadable(
            "a Python pickle",
            "load it in Python, and give the graph to the package or export it",
        ),
        None => Ok(()),
    }
}

pub fn refuse_text(text: &str) -> Parsed<()> {
    // DIMACS comments start with a c.
    let mut lines = content_lines(text)
        .take(SAMPLE)
        .filter(|line| line.words().next() != Some("c"));
    let Some(line) = lines.next() else {
        return Ok(());
    };
    let start = line
        .text
        .chars()
        .take(40)
        .collect::<String>()
        .to_lowercase();
    if start.starts_with("version https://git-lfs") {
        return Err(
            line.error("this is a Git LFS pointer; fetch the file itself with git lfs pull")
        );
    }
    let format = if let Some((_, format)) = OPENINGS
        .iter()
        .find(|(opening, _)| start.starts_with(opening))
    {
        (*format).into()
    } else if is_statement(line) {
        let advice = message![
            "export an edge list, or pass ",
            hint::COLUMNS.with("1,3"),
            " if no object holds a space"
        ];
        return Err(line.error(message![
            "this is RDF (N-Triples or N-Quads), which cannot be read; ",
            advice
        ]));
    } else if ["<?xml", "<!", "<html"]
        .iter()
        .any(|opening| start.starts_with(opening))
        || start.contains(" xmlns")
    {
        match xml::root_name(text).as_deref() {
            Some("html" | "HTML") => "a web page, perhaps saved in place of a download".into(),
            Some("graph") => "XGMML".into(),
            Some("RDF") => "RDF/XML".into(),
            Some(root) => format!("XML with the root element {}", quoted(root)),
            None => "malformed XML".into(),
        }
    } else if start.starts_with("name")
        && lines.take(8).any(|line| line.text.starts_with("DIMENSION"))
    {
        "TSPLIB".into()
    } else if let Some(line) = condition_of_motif(text) {
        return Err(line.error(
            "this is a DotMotif pattern, and this line is no edge but a condition, which cannot be read; list only the edges that must be there",
        ));
    } else if is_vf(text) {
        "the format of VF2 and VF3".into()
    } else if is_trivial_graph_format(text) {
        "the Trivial Graph Format".into()
    } else if is_large_graph_layout(text) {
        "LGL".into()
    } else {
        return Ok(());
    };
    Err(line.error(format!("this is {format}, and cannot be read; {EXPORT}")))
}

/// A subject, a predicate in angle brackets, more, and a full stop.
fn is_statement(line: Line) -> bool {
    let mut words = line.words();
    words
        .next()
        .is_some_and(|subject| subject.starts_with('<') || subject.starts_with("_:"))
        && words
            .next()
            .is_some_and(|predicate| predicate.starts_with('<') && predicate.ends_with('>'))
        && line.text.ends_with('.')
}

/// Among lines such as `A -> B`, the first that forbids an edge, tests an attribute or opens a macro.
fn condition_of_motif(text: &str) -> Option<Line<'_>> {
    let lines = || content_lines(text).take(SAMPLE);
    let is_operator = |word: &str, first| matches!(word.as_bytes(), [own, b'>' | b'-' | b'|' | b'+'] if *own == first);
    let has = |line: &Line, first| {
        line.words()
            .nth(1)
            .is_some_and(|word| is_operator(word, first))
    };
    let is_condition = |line: &Line| {
        let mut words = line.words();
        let (subject, operator) = (words.next().unwrap_or(""), words.next().unwrap_or(""));
        let compares = [
            "=",
            "==",
            "!=",
            "<>",
            "<",
            ">",
            "<=",
            ">=",
            "in",
            "!in",
            "contains",
            "!contains",
        ];
        has(line, b'!')
            || operator == "==="
            || (subject.contains(['.', '[']) && compares.contains(&operator))
            || (has(line, b'-') && line.text.ends_with(']') && line.text.contains(['=', '<']))
            || (line.text.ends_with('{') && line.text.contains('('))
    };
    lines()
        .find(is_condition)
        .filter(|_| lines().any(|line| has(&line, b'-') || has(&line, b'!')))
}

/// The number of vertices, a line for each with its number and label, and the first count of edges.
fn is_vf(text: &str) -> bool {
    let mut lines = content_lines(text);
    let Some(Ok([count @ (2..)])) = lines.next().map(|line| line.numbers("")) else {
        return false;
    };
    let is_vertex = |(number, line): (usize, Line)| {
        line.words()
            .next()
            .is_some_and(|word| word.parse() == Ok(number))
    };
    (0..count).zip(lines.by_ref()).all(is_vertex)
        && lines
            .next()
            .is_some_and(|line| line.numbers::<1>("").is_ok())
        && lines.any(|line| line.words().nth(1).is_some())
        && content_lines(text)
            .nth(1)
            .is_some_and(|line| line.words().nth(1).is_some())
}

/// A line for each vertex, a lone `#`, and edges between those vertices.
fn is_trivial_graph_format(text: &str) -> bool {
    let head = &text.as_bytes()[..text.len().min(1 << 20)];
    if memchr::memmem::find(head, b"\n#").is_none() || text.starts_with('#') {
        return false;
    }
    let mut lines = all_lines(text).filter(|line| !line.text.is_empty());
    let (mut ids, mut labels) = (HashSet::new(), Vec::new());
    for line in lines.by_ref().take_while(|line| line.text != "#") {
        if !ids.insert(line.words().next()) {
            return false;
        }
        labels.push(line.words().nth(1));
        if labels.len() > 1 << 14 {
            return false;
        }
    }
    let edges: Vec<_> = lines.take(SAMPLE).collect();
    !edges.is_empty()
        && !labels.iter().any(|label| ids.contains(label))
        && edges
            .iter()
            .all(|line| line.words().take(2).all(|end| ids.contains(&Some(end))))
}

/// `# VERTEX`, and then one of its neighbors on each line.
fn is_large_graph_layout(text: &str) -> bool {
    if !text.starts_with("# ") {
        return false;
    }
    let lines = || all_lines(text).take(SAMPLE);
    let heads: HashSet<_> = lines()
        .filter_map(|line| line.text.strip_prefix("# "))
        .collect();
    let neighbors = || {
        lines()
            .filter(|line| !line.is_comment())
            .filter_map(|line| line.words().next())
    };
    let has_head_below_neighbors = lines()
        .skip_while(|line| line.is_comment())
        .any(|line| line.is_comment());
    has_head_below_neighbors
        && !heads.iter().any(|head| head.contains(' '))
        && neighbors().any(|name| heads.contains(name))
}
