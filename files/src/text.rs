//! From bytes to text: gzip, byte-order marks, encodings and line ends.

use std::io::{self, Cursor, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use crate::error::{Error, Parsed, quoted};
use crate::limits::LINE_BYTES;
use crate::lines::line_at;
use crate::memory::Bytes;

/// What reading holds at once for each byte of text, on all but contrived files.
const MEMORY_PER_BYTE: u64 = 4;
const CHUNK: u64 = 1 << 20;
const TAR_MARK_AT: usize = 257;
const GZIP: &[u8] = b"\x1f\x8b";

/// Files that people mistake for text, by their first bytes.
const FOREIGN: [(&[u8], &str); 7] = [
    (
        b"PK\x03\x04",
        "a zip archive or a spreadsheet; unpack it, or save it as CSV",
    ),
    (b"\xd0\xcf\x11\xe0", "a spreadsheet; save it as CSV"),
    (b"BZh91AY", "compressed with bzip2; pipe it through bzcat"),
    (b"\xfd7zXZ", "compressed with xz; pipe it through xzcat"),
    (
        b"\x28\xb5\x2f\xfd",
        "compressed with zstd; pipe it through zstdcat",
    ),
    (b"\xff\xfe\0\0", "UTF-32; save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32; save it as UTF-8"),
];

/// Reads all of `source`, unpacking gzip. Text that could not be read within `memory` is refused.
pub fn read_bytes(mut source: impl Read, memory: Bytes) -> Parsed<Vec<u8>> {
    let mut head = Vec::new();
    (&mut source)
        .take(2)
        .read_to_end(&mut head)
        .map_err(|error| Error::new(format!("reading failed: {error}")))?;
    let packed = head == GZIP;
    let whole = Cursor::new(head).chain(source);
    if packed {
        read_within_limits(
            MultiGzDecoder::new(whole),
            memory,
            "the gzip data is damaged or cut short",
        )
    } else {
        read_within_limits(whole, memory, "reading failed")
    }
}

fn read_within_limits(mut source: impl Read, memory: Bytes, trouble: &str) -> Parsed<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut line_start = 0;
    loop {
        let start = bytes.len();
        match (&mut source).take(CHUNK).read_to_end(&mut bytes) {
            Ok(0) => return Ok(bytes),
            Ok(_) => {}
            Err(error) => {
                return Err(Error::at(
                    line_at(&bytes, bytes.len()),
                    format!("{trouble}: {error}"),
                ));
            }
        }
        let chunk = &bytes[start..];
        let line_end = memchr::memchr2(b'\n', b'\r', chunk).map_or(bytes.len(), |at| start + at);
        if line_end - line_start > LINE_BYTES {
            let cause = format!(
                "the line is longer than the limit of {}",
                Bytes(LINE_BYTES as u64)
            );
            return Err(Error::at(line_at(&bytes, line_start), cause));
        }
        if let Some(at) = memchr::memrchr2(b'\n', b'\r', chunk) {
            line_start = start + at + 1;
        }
        if bytes.len() as u64 > memory.0 / MEMORY_PER_BYTE {
            return Err(too_long(bytes.len() as u64, source, memory));
        }
    }
}

/// Measures a little of the `rest`, to tell how much memory would do.
fn too_long(length: u64, rest: impl Read, memory: Bytes) -> Error {
    const MOST: u64 = 1 << 30;
    let more = io::copy(&mut rest.take(MOST), &mut io::sink()).ok();
    let qualifier = if more.is_some_and(|more| more < MOST) {
        ""
    } else {
        "more than "
    };
    let needed = Bytes((length + more.unwrap_or(0)) * MEMORY_PER_BYTE);
    Error::new(format!(
        "reading the file needs {qualifier}{needed}, and the memory limit is {memory}; raise --memory"
    ))
}

/// Decodes `bytes` into text whose lines end in LF or CRLF.
pub fn decode(
    bytes: Vec<u8>,
    given: Option<&'static Encoding>,
    notes: &mut Vec<String>,
) -> Parsed<String> {
    if let Some((_, what)) = FOREIGN.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(Error::new(format!("the file is {what}")));
    }
    if bytes
        .get(TAR_MARK_AT..)
        .is_some_and(|rest| rest.starts_with(b"ustar"))
        && bytes.contains(&0)
    {
        return Err(Error::new("the file is a tar archive; unpack it"));
    }
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let known = match marked.or(given).or_else(|| unmarked_utf16(&bytes)) {
        None => declared_in_xml(&bytes)?,
        known => known,
    };
    let text = match known {
        Some(encoding) => decode_as(&bytes, encoding)?,
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            // Windows-1252 gives every byte its own character, so different names stay different
            // whatever the true code page is.
            let line = line_at(error.as_bytes(), error.utf8_error().valid_up_to());
            notes.push(format!(
                "line {line} is not UTF-8, so the file is read as windows-1252; if names look wrong, pass --encoding"
            ));
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        }),
    };
    let text = tidy(text);
    match memchr::memchr(0, text.as_bytes()) {
        Some(at) => Err(Error::at(
            line_at(text.as_bytes(), at),
            "a NUL byte: the file is damaged, or is not text",
        )),
        None => Ok(text),
    }
}

fn decode_as(bytes: &[u8], encoding: &'static Encoding) -> Parsed<String> {
    let (text, malformed) = encoding.decode_with_bom_removal(bytes);
    if malformed {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let cause = format!(
            "the text is not valid {}; it is damaged, or needs another --encoding",
            encoding.name()
        );
        return Err(Error::at(line_at(text.as_bytes(), at), cause));
    }
    Ok(text.into_owned())
}

/// UTF-16 that is mostly ASCII has a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let head = &bytes[..bytes.len().min(256)];
    let zeros = |parity| {
        head.iter()
            .skip(parity)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (zeros(0), zeros(1)) {
        (0, odd) if odd > head.len() / 4 => Some(UTF_16LE),
        (even, 0) if even > head.len() / 4 => Some(UTF_16BE),
        _ => None,
    }
}

fn declared_in_xml(bytes: &[u8]) -> Parsed<Option<&'static Encoding>> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(256)]);
    let label = head
        .strip_prefix("<?xml")
        .and_then(|rest| rest.split("?>").next()?.split_once("encoding"))
        .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    let Some(label) = label else { return Ok(None) };
    match Encoding::for_label_no_replacement(label.as_bytes()) {
        // A declaration that reads as ASCII is not in UTF-16, whatever it says.
        Some(encoding) if encoding == UTF_16LE || encoding == UTF_16BE => Ok(Some(UTF_8)),
        Some(encoding) => Ok(Some(encoding)),
        None => Err(Error::at(
            1,
            format!("the encoding {} is unknown; pass --encoding", quoted(label)),
        )),
    }
}

/// Turns lone CRs into line ends, and drops the marks that joining files or DOS leave behind.
fn tidy(mut text: String) -> String {
    let bytes = text.as_bytes();
    if memchr::memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) != Some(&b'\n')) {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    if memchr::memmem::find(text.as_bytes(), "\u{feff}".as_bytes()).is_some() {
        text = text.replace('\u{feff}', "");
    }
    if text.ends_with('\x1a') {
        text.pop();
    }
    text
}
