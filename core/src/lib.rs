//! Balanced families of hash functions.

#![no_std]
