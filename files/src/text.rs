//! From bytes to text: byte-order marks, encodings and line ends.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::{Error, Parsed, quoted};
use crate::foreign;
use crate::hint;
use crate::message;
use crate::notes::Notes;
use crate::room;
use crate::syntax::lines::line_at;

/// Decodes `bytes` into text whose lines end in LF or CRLF.
pub fn decode(
    bytes: Vec<u8>,
    given: Option<&'static Encoding>,
    notes: &mut Notes,
) -> Parsed<String> {
    foreign::refuse_binary(&bytes)?;
    let marked = Encoding::for_bom(&bytes).map(|(encoding, _)| encoding);
    let known = match marked.or(given).or_else(|| unmarked_utf16(&bytes)) {
        None => declared_in_xml(&bytes)?,
        known => known,
    };
    let text = match known {
        Some(encoding) => decode_as(&bytes, encoding)?,
        None => String::from_utf8(bytes).or_else(|error| {
room::ensure(3 * error.as_bytes().len())?;
// Windows-1252 gives every byte its own character, so different names stay different
            // whatever the true code page is.
            let line = line_at(error.as_bytes(), error.utf8_error().valid_up_to());
            notes.push(message![format!("line {line} is not UTF-8, so the file is read as windows-1252; if names look wrong, pass "), hint::ENCODING]);
            Parsed::Ok(WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()) })?,
    };
    let text = without_fence(text)?;
    if is_plain(text.as_bytes()) {
        return Ok(text);
    }
    let text = tidy(text)?;
    match memchr::memchr(0, text.as_bytes()) {
        Some(at) if at < 64 && !text[..at].contains('\n') => Err(Error::new(
            "the file holds NUL bytes, so it is no text, and it is in none of the binary formats that are known; export an edge list, CSV or GraphML",
        )),
        Some(at) => Err(Error::at(
            line_at(text.as_bytes(), at),
            "a NUL byte, which no text has; if the file is in a binary format, export an edge list, CSV or GraphML",
        )),
        None => Ok(text),
    }
}

fn decode_as(bytes: &[u8], encoding: &'static Encoding) -> Parsed<String> {
    room::ensure(bytes.len() * if encoding == UTF_8 { 1 } else { 3 })?;
    let (text, malformed) = encoding.decode_with_bom_removal(bytes);
    if malformed {
        let at = text.find(char::REPLACEMENT_CHARACTER).unwrap_or(0);
        let cause = message![
            format!(
                "the text is not valid {}; it is damaged, or needs another ",
                encoding.name()
            ),
            hint::ENCODING
        ];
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
            message![
                format!("the encoding {} is unknown; pass ", quoted(label)),
                hint::ENCODING
            ],
        )),
    }
}

/// Text that is copied from a page or a chat may still be between Markdown's lines of backticks.
fn without_fence(text: String) -> Parsed<String> {
    let inside = text
        .strip_prefix("```")
        .and_then(|rest| rest.trim_end().strip_suffix("\n```"));
    match inside.and_then(|inside| inside.split_once('\n')) {
        Some((_, lines)) => room::ensure(3 * lines.len()).map(|()| format!("\n{lines}\n")),
        None => Ok(text),
    }
}

/// Whether the text is ASCII that needs no tidying. The loop has no branches, so it runs in vectors.
fn is_plain(bytes: &[u8]) -> bool {
    let Some((&last, _)) = bytes.split_last() else {
        return true;
    };
    let is_odd = |byte: u8, next: u8| (byte as i8 <= 0) | ((byte == b'\r') & (next != b'\n'));
    let pairs = bytes.iter().zip(&bytes[1..]);
    !pairs.fold(is_odd(last, 0) || last == 0x1a, |found, (&byte, &next)| {
        found | is_odd(byte, next)
    })
}

/// Turns lone CRs into line ends, and drops the marks that joining files or DOS leave behind.
fn tidy(mut text: String) -> Parsed<String> {
    let bytes = text.as_bytes();
    if memchr::memchr_iter(b'\r', bytes).any(|at| bytes.get(at + 1) != Some(&b'\n')) {
        room::ensure(5 * text.len())?;
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n");
    }
    if memchr::memmem::find(text.as_bytes(), "\u{feff}".as_bytes()).is_some() {
        text.retain(|character| character != '\u{feff}');
    }
    if text.ends_with('\x1a') {
        text.pop();
    }
    Ok(text)
}
