//! The syntaxes that several formats share.

pub mod json;
pub mod lines;
pub mod literal;
pub mod rows;
pub mod separator;
pub mod sheet;
pub mod xml;
