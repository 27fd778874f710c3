//! The commands about families: `plan`, `emit` and `verify`.

pub mod emit;
pub mod plan;
pub mod request;
pub mod verify;
