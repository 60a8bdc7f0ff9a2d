//! Any bytes as a trace.

#![no_main]

use vdl_basic::trace::Reader;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(reader) = Reader::new(bytes) {
        reader.map_while(Result::ok).for_each(drop);
    }
});
