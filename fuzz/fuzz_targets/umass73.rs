//! Any bytes as a program of `umass73`.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    vdl_basic_fuzz::program(bytes, vdl_basic::Dialect::Umass73);
});
