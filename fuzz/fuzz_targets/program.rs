//! Any bytes as a program, in every dialect, strict and lenient. What is accepted never gets stuck.

#![no_main]

use vdl_basic::{Dialect, Ending, Language, Program, State};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for language in Dialect::ALL.iter().flat_map(|it| [Language::from(*it), Language::lenient(*it)])
    {
        if let Ok(program) = Program::load(bytes, language) {
            let run = State::new(&program).with_max_steps(2_000).run(&["1", "2,A"]);
            assert_ne!(run.ending, Ending::Stuck);
        }
    }
});
