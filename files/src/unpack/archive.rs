//! The files in zip and tar archives. Nothing is written to disk.

use std::fmt::Display;
use std::io::Read;

use bzip2::read::BzDecoder;
use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

use super::Arrays;
use super::bounded::Bounds;
use super::parts::Chooser;
use crate::error::{Error, Parsed, quoted};
use crate::room;

pub struct Zip<'a> {
    archive: ZipSliceArchive<&'a [u8]>,
    bounds: Bounds<'a>,
    pub names: Vec<String>,
    entries: Vec<Entry>,
}

struct Entry {
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
    is_encrypted: bool,
}

impl<'a> Zip<'a> {
    pub fn open(bytes: &'a [u8], bounds: Bounds<'a>) -> Parsed<Self> {
        let archive = ZipArchive::from_slice(bytes).map_err(damaged("zip"))?;
        let (mut names, mut entries) = (Vec::new(), Vec::new());
        for record in archive.entries() {
            let record = record.map_err(damaged("zip"))?;
            room::take(256 + record.file_path().as_bytes().len())?;
            if !record.is_dir() {
                names.push(String::from_utf8_lossy(record.file_path().as_bytes()).into_owned());
                entries.push(Entry {
                    place: record.wayfinder(),
                    method: record.compression_method(),
                    is_encrypted: record.flags().is_encrypted(),
                });
            }
        }
        Ok(Self {
            archive,
            bounds,
            names,
            entries,
        })
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.names
            .iter()
            .position(|other| other.replace('\\', "/").eq_ignore_ascii_case(name))
    }

    /// The arrays of the sparse matrix, if this is an `.npz` file with one. Sets of graphs for
    /// learning store several, each under a prefix, which `part` may name.
    pub fn sparse_matrix(&self, part: &mut Option<String>) -> Parsed<Option<Arrays>> {
        const ARRAYS: [&str; 9] = [
            "format", "shape", "data", "indptr", "indices", "row", "col", "coords", "offsets",
        ];
        let find = |prefix: &str, array: &str| self.find(&format!("{prefix}{array}.npy"));
        let is_matrix = |prefix: &String| {
            find(prefix, "shape")
                .and(find(prefix, "data"))
                .and(find(prefix, "indptr").or(find(prefix, "format")))
                .is_some()
        };
        let prefixes = match part {
            Some(part) => vec![format!("{part}_"), format!("{part}.")],
            None => ["", "adj_", "adj_matrix."].map(String::from).into(),
        };
        let Some(prefix) = prefixes.into_iter().find(is_matrix) else {
            return Ok(None);
        };
        *part = None;
        let read = |array: &str| {
            Some(
                self.file(find(&prefix, array)?)
                    .map(|bytes| (array.into(), bytes)),
            )
        };
        ARRAYS
            .into_iter()
            .filter_map(read)
            .collect::<Parsed<_>>()
            .map(Some)
    }

    /// The file at `index`, checked against its length and its checksum.
    pub fn file(&self, index: usize) -> Parsed<Vec<u8>> {
        let Entry {
            place,
            method,
            is_encrypted,
        } = self.entries[index];
        let refuse = |how: &dyn Display| {
            Error::new(format!(
                "{} is {how}; unpack the archive yourself",
                quoted(&self.names[index])
            ))
        };
        let entry = self.archive.get_entry(place).map_err(damaged("zip"))?;
        let unpacked: Box<dyn Read> = match method {
            _ if is_encrypted => return Err(refuse(&"encrypted")),
            CompressionMethod::STORE => Box::new(entry.data()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(entry.data())),
            CompressionMethod::BZIP2 => Box::new(BzDecoder::new(entry.data())),
            _ => {
                return Err(refuse(&format!(
                    "packed by the method {method}, which cannot be read"
                )));
            }
        };
        self.bounds.read(
            &mut entry.verifying_reader(unpacked),
            "the zip archive is damaged or cut short",
        )
    }
}

pub fn file_of_tar(bytes: &[u8], chooser: &mut Chooser) -> Parsed<Vec<u8>> {
    let (mut names, mut contents) = (Vec::new(), Vec::new());
    for entry in tar::Archive::new(bytes).entries().map_err(damaged("tar"))? {
        let entry = entry.map_err(damaged("tar"))?;
        if entry.header().entry_type().is_file() {
            let content = bytes
                .get(entry.raw_file_position() as usize..)
                .and_then(|rest| rest.get(..entry.size() as usize));
            contents.push(
                content
                    .ok_or("a file runs past its end")
                    .map_err(damaged("tar"))?,
            );
            room::take(256 + entry.path_bytes().len())?;
            names.push(String::from_utf8_lossy(&entry.path_bytes()).into_owned());
        }
    }
    let content = contents[chooser.choose(&names, &[], "files of the archive")?];
    room::ensure(content.len()).map(|()| content.into())
}

fn damaged<E: Display>(kind: &str) -> impl Fn(E) -> Error {
    move |error| {
        let cause: String = error.to_string().escape_debug().take(200).collect();
        Error::new(format!(
            "the {kind} archive is damaged or cut short: {cause}"
        ))
    }
}
