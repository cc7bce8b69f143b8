#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| igusa::internals::experiment(input));
