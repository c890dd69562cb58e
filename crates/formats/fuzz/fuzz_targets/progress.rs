//! Files of progress, for a small shop with a calendar.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| formats_fuzz::progress(data));
