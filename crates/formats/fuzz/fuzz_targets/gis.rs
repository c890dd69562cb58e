//! Shapefiles, GeoPackages and the names of coordinate systems.
#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| formats_fuzz::gis(data));
