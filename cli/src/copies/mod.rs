//! `evenhue list` and `evenhue sample`, and the table of copies that `find` shares with them.

pub mod table;
