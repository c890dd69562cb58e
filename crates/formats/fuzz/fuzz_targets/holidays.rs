//! Lists of holidays, tables of working days, and iCalendar with its rules of recurrence.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| formats_fuzz::holidays(data));
