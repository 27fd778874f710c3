//! Takes a file out of its containers: gzip, bzip2, xz, zip, tar and xlsx, in any order.

mod archive;
mod bounded;
mod parts;
mod workbook;

use std::io::Read;

use bzip2::read::MultiBzDecoder;
use flate2::read::MultiGzDecoder;
use lzma_rust2::XzReader;

use self::archive::Zip;
use self::bounded::Bounds;
use self::parts::Chooser;
use crate::error::{Error, Parsed};
use crate::hint;
use crate::limits::CONTAINERS;
use crate::memory::Bytes;
use crate::message;
use crate::notes::Notes;
use crate::options::ReadOptions;

pub struct Unpacked {
    pub bytes: Vec<u8>,
    /// Whether the bytes are a workbook's sheet, as UTF-8 with tabs between its cells.
    pub is_sheet: bool,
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
    let mut chooser = Chooser { part, notes };
    for _ in 0..=CONTAINERS {
        let Some(container) = Container::of(&bytes) else {
            return Ok(Unpacked {
                bytes,
                is_sheet: false,
            });
        };
        let packed = &bytes[..];
        bytes = match container {
            Container::Gzip => bounds.read(
                &mut MultiGzDecoder::new(packed),
                "the gzip data is damaged or cut short",
            )?,
            Container::Bzip2 => bounds.read(
                &mut MultiBzDecoder::new(packed),
                "the bzip2 data is damaged or cut short",
            )?,
            Container::Xz => {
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
            Container::Tar => archive::file_of_tar(packed, &mut chooser)?,
            Container::Zip => {
                let zip = Zip::open(packed, bounds)?;
                if workbook::is_workbook(&zip)? {
                    let bytes = workbook::sheet(&zip, bounds, &mut chooser)?.into_bytes();
                    return Ok(Unpacked {
                        bytes,
                        is_sheet: true,
                    });
                }
                zip.file(chooser.choose(&zip.names, "files of the archive")?)?
            }
        };
    }
    Err(Error::new(format!(
        "containers nest deeper than the limit of {CONTAINERS}; unpack the file"
    )))
}
