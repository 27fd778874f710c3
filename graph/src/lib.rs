//! Count and find small patterns in graphs by color coding.

#![no_std]
