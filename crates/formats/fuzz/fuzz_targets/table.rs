//! Tables, with their encodings, delimiters and numbers.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| formats_fuzz::read("in.csv", data, "2*cut"));
