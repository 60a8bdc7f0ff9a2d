//! Any bytes as a program, which the engine must run as stepping does.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| vdl_basic_fuzz::engine(bytes));
