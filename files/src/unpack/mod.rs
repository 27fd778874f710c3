//! Takes a file out of its containers: gzip, bzip2, xz, zip, tar and xlsx, in any order.

mod archive;
mod bounded;
mod parts;
mod streams;
mod workbook;

use std::io::Read;

use lzma_rust2::XzReader;

use self::archive::Zip;
pub use self::bounded::Bounds;
use self::parts::Chooser;
use crate::error::{Error, Parsed};
use crate::foreign;
use crate::hint;
use crate::limits::CONTAINERS;
use crate::memory::Bytes;
use crate::message;
use crate::notes::Notes;
use crate::options::ReadOptions;
use crate::room;

pub struct Unpacked {
    pub content: Content,
    /// Its name in the innermost archive, if there was one.
    pub member: Option<String>,
}

pub enum Content {
    Bytes(Vec<u8>),
    /// A workbook's sheet, as UTF-8 with tabs between its cells.
    Sheet(Vec<u8>),
    /// The arrays of a sparse matrix, under SciPy's names.
    Sparse(Arrays),
}

pub type Arrays = Vec<(String, Vec<u8>)>;

/// What follows the last point of a file's name, in lower case, but for the suffixes of compression.
pub fn suffix(name: &str) -> String {
    let suffixes = name
        .rsplit('.')
        .take(name.matches('.').count())
        .map(str::to_lowercase);
    suffixes
        .into_iter()
        .find(|suffix| !["gz", "bz2", "xz"].contains(&&**suffix))
        .unwrap_or_default()
}

#[derive(Clone, Copy)]
enum Container {
    Gzip,
    Bzip2,
    Xz,
    Zip,
    Tar,
}

impl Container {
    fn of(bytes: &[u8]) -> Option<Self> {
        const TAR_MARK_AT: usize = 257;
        Some(match bytes {
            [0x1f, 0x8b, ..] => Self::Gzip,
            [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..]
            | [b'B', b'Z', b'h', _, 0x17, 0x72, ..] => Self::Bzip2,
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Self::Xz,
            [b'P', b'K', 3, 4, ..] | [b'P', b'K', 5, 6, ..] => Self::Zip,
            _ if bytes.get(TAR_MARK_AT..)?.starts_with(b"ustar")
                && bytes[..TAR_MARK_AT].contains(&0) =>
            {
                Self::Tar
            }
            _ => return None,
        })
    }
}

/// Reads all of `source`. The options get a memory limit if they have none, and lose their part
/// if it names a file of an archive or a sheet.
pub fn read(
    source: &mut dyn Read,
    options: &mut ReadOptions,
    notes: &mut Notes,
) -> Parsed<Unpacked> {
    let memory = *options.memory.get_or_insert_with(Bytes::default_limit);
    let part = &mut options.part;
    let mut bounds = Bounds {
        interrupt: &options.interrupt,
        memory,
        packed: None,
    };
    let mut bytes = bounds.read(source, "reading failed")?;
    bounds.packed = Some(bytes.len());
    let mut chooser = Chooser {
        part,
        notes,
        member: None,
    };
    for _ in 0..=CONTAINERS {
        let packed = &bytes[..];
        let finish = |content, chooser: Chooser| {
            Ok(Unpacked {
                content,
                member: chooser.member,
            })
        };
        bytes = match Container::of(packed) {
            None => return finish(Content::Bytes(bytes), chooser),
            Some(Container::Gzip) => bounds.read(
                &mut streams::gzip(packed),
                "the gzip data is damaged or cut short",
            )?,
            Some(Container::Bzip2) => bounds.read(
                &mut streams::bzip2(packed),
                "the bzip2 data is damaged or cut short",
            )?,
            Some(Container::Xz) => {
                room::ensure(
                    xz_dictionary(packed)
                        .min(memory.0 / 2)
                        .try_into()
                        .unwrap_or(usize::MAX),
                )?;
                let kibibytes = u32::try_from(memory.0 / 2048).unwrap_or(u32::MAX);
                let trouble = message![
                    "the xz data is damaged or cut short, or needs more ",
                    hint::MEMORY
                ];
                bounds.read(
                    &mut XzReader::new_mem_limit(packed, true, kibibytes),
                    trouble,
                )?
            }
            Some(Container::Tar) => archive::file_of_tar(packed, &mut chooser)?,
            Some(Container::Zip) => {
                let zip = Zip::open(packed, bounds)?;
                foreign::refuse_archive(&zip.names)?;
                if workbook::is_workbook(&zip) {
                    let sheet = workbook::sheet(&zip, bounds, &mut chooser)?;
                    return finish(Content::Sheet(sheet.into_bytes()), chooser);
                } else if let Some(arrays) = zip.sparse_matrix(chooser.part)? {
                    return finish(Content::Sparse(arrays), chooser);
                }
                zip.file(chooser.choose(&zip.names, &[], "files of the archive")?)?
            }
        };
    }
    Err(Error::new(format!(
        "containers nest deeper than the limit of {CONTAINERS}; unpack the file"
    )))
}

/// The size of the dictionary that the header of the first block asks for.
fn xz_dictionary(packed: &[u8]) -> u64 {
    let filter = packed
        .windows(3)
        .skip(14)
        .take(32)
        .find(|filter| filter[..2] == [0x21, 1]);
    filter.map_or(0, |filter| {
        u64::from(2 | filter[2] & 1) << (filter[2].min(40) / 2 + 11)
    })
}
