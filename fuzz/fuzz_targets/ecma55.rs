//! Any bytes as a program of `ecma55`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    vdl_basic_fuzz::program(bytes, vdl_basic::Dialect::Ecma55);
});
