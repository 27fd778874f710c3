//! The papers' constructions, against brute force wherever they can be walked.

#![cfg(all(feature = "wide", feature = "planner"))]

mod bounds;
mod classical;
mod known_answers;
mod layered;
mod spaces;
mod splitters;
mod support;
mod wide;
