//! The `evenhue` command.

fn main() {}
