//! From bytes to the zones of OpenAir. A centre stands before the bytes, so they are always read as that format.

#![no_main]

mod zones;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| zones::check(&[b"V X=50:00 N 10:00 E\n", bytes].concat()));
