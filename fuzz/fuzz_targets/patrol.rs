//! From bytes to a patrol or to docks, with every option, rule and layer. Nothing may panic or hang,
//! and the judge must pass every answer, and find the cause of every refusal.

#![no_main]

use minstation_judge::patrol::Case;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Some(case) = Case::from_bytes(bytes) {
        case.assert_sound();
    }
});
