//! Formulas, over a table with awkward names and values.
#![no_main]

const TABLE: &str =
    "from,to,cut,free-flow time,2,é\nA,B,0.1,1e300,0,-3\nB,C,7,1e-300,3,123456789012345\n";

libfuzzer_sys::fuzz_target!(|formula: &str| formats_fuzz::read(
    "in.csv",
    TABLE.as_bytes(),
    formula
));
