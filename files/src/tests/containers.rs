//! Compressed files, archives and workbooks.

use std::io::{Read, Write};

use super::*;

const EDGES: &[u8] = b"a b\nb c\n";

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    bzip2::read::BzEncoder::new(bytes, bzip2::Compression::fast())
        .read_to_end(&mut packed)
        .unwrap();
    packed
}

pub fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut encoder =
        lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn zip(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = rawzip::ZipArchiveWriter::new(Vec::new());
    for &(name, content) in files {
        let (mut entry, config) = archive.new_file(name).start().unwrap();
        let mut writer = config.wrap(&mut entry);
        writer.write_all(content).unwrap();
        let (_, descriptor) = writer.finish().unwrap();
        entry.finish(descriptor).unwrap();
    }
    archive.finish().unwrap()
}

pub fn tar(files: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for &(name, content) in files {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        archive.append_data(&mut header, name, content).unwrap();
    }
    archive.into_inner().unwrap()
}

/// A workbook with these sheets' names and rows, and the shared strings "from", "to" and "a&b".
pub fn workbook(sheets: &[(&str, &str)]) -> Vec<u8> {
    let (mut list, mut relations, mut files) = (String::new(), String::new(), Vec::new());
    for (index, (name, rows)) in sheets.iter().enumerate() {
        list += &format!("<sheet name='{name}' sheetId='9' r:id='r{index}'/>");
        relations +=
            &format!("<Relationship Id='r{index}' Type='x/worksheet' Target='/xl/{index}.xml'/>");
        files.push((
            format!("xl/{index}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    relations += "<Relationship Id='s' Type='x/sharedStrings' Target='strings.xml'/>";
    let strings = "<si><t>from</t></si><si><t>to</t></si><si><r><t>a</t></r><r><t>&amp;b</t></r><rPh><t>x</t></rPh></si>";
    files.push(("xl/strings.xml".into(), format!("<sst>{strings}</sst>")));
    files.push((
        "xl/workbook.xml".into(),
        format!("<workbook><sheets>{list}</sheets></workbook>"),
    ));
    files.push((
        "xl/_rels/workbook.xml.rels".into(),
        format!("<Relationships>{relations}</Relationships>"),
    ));
    zip(&files
        .iter()
        .map(|(name, content)| (&**name, content.as_bytes()))
        .collect::<Vec<_>>())
}

pub const SHEET: &str = "<row r='2'><c r='B2' t='s'><v>0</v></c><c t='s'><v>1</v></c><c t='str'><f>x</f><v>km</v></c></row>\
    <row r='3'><c r='B3' t='s'><v>2</v></c><c r='C3'><v>12345678901</v></c><c r='D3'><v>2.8100000000000001</v></c></row>\
    <row r='5'><c r='A5' s='1'/><c t='inlineStr'><is><t>#c \"d\"</t></is></c><c t='s'><v>2</v></c><c><v>1E-3</v></c></row>";

#[test]
fn containers_nest_and_streams_join() {
    check(
        gzip(&tar(&[("g.xz", &xz(&zip(&[("g", EDGES)])))])),
        "",
        "a-b b-c",
    );
    for pack in [gzip, bzip2, xz] {
        check(
            [pack(&EDGES[..5]), pack(&EDGES[5..])].concat(),
            "",
            "a-b b-c",
        );
    }
    let deep = (0..5).fold(EDGES.to_vec(), |bytes, _| gzip(&bytes));
    check_fault(deep, "", None, "nest deeper");
}

#[test]
fn a_cut_or_a_changed_byte_is_noticed() {
    for (name, whole) in [
        ("gzip", gzip(EDGES)),
        ("bzip2", bzip2(EDGES)),
        ("xz", xz(EDGES)),
        ("zip", zip(&[("g", EDGES)])),
    ] {
        for length in 7..whole.len() {
            check_fault(&whole[..length], "", None, name);
            let mut changed = whole.clone();
            changed[length] ^= 1;
            assert!(
                parse(changed, "").map_or(true, |file| edges(&file) == "a-b b-c"),
                "{name}, byte {length}"
            );
        }
    }
    check_fault(&tar(&[("g", EDGES)])[..515], "", None, "cut short");
}

#[test]
fn an_archive_gives_its_evident_file_or_asks() {
    let other: &[u8] = b"x y\n";
    for names in [
        ["g.txt", "readme.html", "__MACOSX/._g.txt"],
        ["k/out.k", "k/meta.k", "k/README.k"],
        ["Edges.csv", "nodes.csv", "features.csv"],
        ["m/m.mtx", "m/m_coord.mtx", "m/m_b.mtx"],
    ] {
        let files = [(names[1], other), (names[0], EDGES), (names[2], other)];
        check_note(zip(&files), "", "a-b b-c", "--part");
        check(tar(&files), &format!("--part {}", names[1]), "x-y");
    }
    let two = zip(&[("2023.txt", other), ("2024.txt", EDGES)]);
    check_fault(&two, "", None, "--part one of \"2023.txt\", \"2024.txt\"");
    check(&two, "--part 2", "a-b b-c");
    check_fault(EDGES, "--part 2", None, "no part");
    check_fault(zip(&[]), "", None, "holds anything");
}

#[test]
fn a_workbook_gives_its_values() {
    let expected = "#c \"d\"-a&b:0.001 12345678901-a&b:2.81";
    let file = check(
        workbook(&[("Empty", ""), ("Data", SHEET)]),
        "--lightest",
        expected,
    );
    assert_eq!(file.format.unwrap().name(), "xlsx");
    let two = workbook(&[("2023", SHEET), ("2024", &SHEET.replace("1E-3", "7"))]);
    check_fault(&two, "", None, "--part");
    check(&two, "--lightest --part 2023", expected);
    let failed = SHEET.replace("<c t='s'><v>2</v></c>", "<c t='e'><v>#REF!</v></c>");
    check_fault(
        workbook(&[("Data", &failed)]),
        "",
        Some(5),
        "spreadsheet's error",
    );
    check_fault(
        zip(&[("mimetype", b""), ("content.xml", b"")]),
        "",
        None,
        "OpenDocument",
    );
}
