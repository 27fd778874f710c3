//! Reads graphs from files as people have them.
//!
//! The format is recognized by content. A reader that has to choose says so in a note, or stops
//! with an error that names the option which settles it.
//!
//! Bytes are taken out of their containers (`unpack`) and decoded (`text`). Each of the `formats`
//! says how well the text fits it, `detect` decides, and the chosen reader lists the edges. That
//! listing becomes a simple graph (`simple`).
//!
//! ```
//! use evenhue_files::{LoadedGraph, ReadOptions};
//!
//! let text = "from,to\nAda,Bob\nBob,Cy\nCy,Cy\n";
//! let loaded = LoadedGraph::from_reader(text.as_bytes(), &ReadOptions::default())?;
//! assert_eq!(loaded.graph().edge_count(), 2);
//! assert_eq!(loaded.loops(), 1);
//! assert_eq!(loaded.names().get(0), "Ada");
//! # Ok::<(), evenhue_files::Error>(())
//! ```

mod attribute_table;
mod attributes;
mod collection;
mod decimal;
mod detect;
mod edge_list;
mod error;
mod foreign;
mod formats;
pub mod hint;
mod input;
mod labels;
mod limits;
mod listing;
mod loaded;
mod memory;
mod misread;
mod names;
mod nodes;
mod notes;
mod numbering;
mod options;
mod recent;
mod room;
mod scale;
mod simple;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod unpack;
mod weights;

pub use self::attribute_table::AttributeTable;
pub use self::collection::Collection;
pub use self::decimal::Decimal;
pub use self::edge_list::EdgeList;
pub use self::error::{Error, quoted};
pub use self::formats::table::Roles;
pub use self::loaded::{LoadedGraph, file_name, read_text};
pub use self::memory::Bytes;
pub use self::names::{NameIndex, Names};
pub use self::options::{DecimalMark, Encoding, Format, Missing, ReadOptions, Repeats, Weighing};
#[doc(hidden)]
pub use self::recent::Recent;
