//! Formulas, over a table with awkward names and values.
#![no_main]

const TABLE: &str =
    "from,to,cut,free-flow time,2,é,v (m/h),kind\nA,B,0.1,1e300,0,-3,4,rock\nB,C,7,1e-300,3,123456789012345,0,\n";

libfuzzer_sys::fuzz_target!(|formula: &str| formats_fuzz::read(
    "in.csv",
    TABLE.as_bytes(),
    formula
));
