//! From bytes to the zones of ED-269 and ED-318. The bytes stand in a list, so they are always read as JSON.

#![no_main]

mod zones;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| zones::check(&[br#"{"features": ["#, bytes, b"]}"].concat()));
