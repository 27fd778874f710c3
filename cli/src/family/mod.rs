//! The commands about families: `plan`, `emit` and `verify`.

pub mod emit;
pub mod plan;
mod request;
pub mod verify;
