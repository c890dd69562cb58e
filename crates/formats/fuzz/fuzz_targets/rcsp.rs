//! OR-Library's constrained paths.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| formats_fuzz::read("in.rcsp", data, "r1"));
