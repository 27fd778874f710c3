//! Tests across crates and languages.

mod allocation;
mod c_programs;
mod c_source;
