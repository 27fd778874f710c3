//! `evenhue list` and `evenhue sample`, and the table of copies that `find` shares with them.

pub mod list;
pub mod sample;
pub mod table;
