#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| igusa::internals::numbers(input));
