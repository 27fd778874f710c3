//! The files in zip and tar archives. Nothing is written to disk.

use std::fmt::Display;
use std::io::Read;

use bzip2::read::BzDecoder;
use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, ZipArchive, ZipArchiveEntryWayfinder, ZipSliceArchive};

use super::bounded::Bounds;
use super::parts::Chooser;
use crate::error::{Error, Parsed, quoted};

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
            names.push(String::from_utf8_lossy(&entry.path_bytes()).into_owned());
        }
    }
    Ok(contents[chooser.choose(&names, "files of the archive")?].into())
}

fn damaged<E: Display>(kind: &str) -> impl Fn(E) -> Error {
    move |error| {
        let cause: String = error.to_string().escape_debug().take(200).collect();
        Error::new(format!(
            "the {kind} archive is damaged or cut short: {cause}"
        ))
    }
}
