//! TNTP.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| formats_fuzz::read("in.tntp", data, "length"));
