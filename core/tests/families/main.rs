//! The families that can be walked, the planner and the verifier, against brute force.

#![cfg(feature = "planner")]

mod accumulator;
mod batches;
mod brute_force;
mod colors;
mod errors;
mod hadamard;
mod hits;
mod order;
mod planner;
mod recipes;
mod requests;
mod verifier;
