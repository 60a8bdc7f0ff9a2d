//! Any text as the replies to INPUT, in each dialect that has it.

#![no_main]

use std::sync::LazyLock;

use vdl_basic::{Dialect, Ending, Program, State};

const TEXT: &str =
    "10 INPUT I,A$,B(I)\n20 PRINT I;A$;B(I)\n30 INPUT B$\n40 INPUT X\n50 GOTO 10\n60 END";

static STARTS: LazyLock<Vec<State>> = LazyLock::new(|| {
    let programs = Dialect::ALL.iter().filter_map(|dialect| Program::load(TEXT, *dialect).ok());
    programs.map(|program| State::new(&program)).collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    for start in STARTS.iter() {
        assert_ne!(start.clone().run(&text.lines().collect::<Vec<_>>()).ending, Ending::Stuck);
    }
});
