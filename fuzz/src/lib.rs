//! What the targets share.

use vdl_basic::{Dialect, Ending, Language, Profile, Program, Script, State, Status, step};

const REPLIES: &[&str] = &["1", "2,A"];

/// Any bytes as a program, strict and lenient. What is accepted never gets stuck.
pub fn program(bytes: &[u8], dialect: Dialect) {
    for language in [Language::from(dialect), Language::lenient(dialect)] {
        let Ok(program) = Program::load(bytes, language) else { continue };
        assert_ne!(State::new(&program).with_max_steps(2_000).run(REPLIES).ending, Ending::Stuck);
    }
}

/// The first byte chooses a dialect and a profile, the second a stopping point, and the rest are a
/// program. The engine must give the state, the output and the exceptions that stepping gives.
pub fn engine(bytes: &[u8]) {
    const PROFILES: [&str; 8] = [
        "",
        "evaluation_order = 'right-to-left'\ninitial_values = 'zero'",
        "initial_values = 'undefined'\nmargin = 20\nmax_string = 3",
        "numbers = 'binary32'\ninitial_values = 'zero'",
        "numbers = 'decimal'\ninitial_values = 'zero'\nreport_underflow = true",
        "machine_infinity = 1e38\nmachine_infinitesimal = 1e-38\ninitial_values = 'zero'",
        "significance_width = 12\ntrailing_zeros = true\ninitial_values = 'zero'",
        "evaluation_order = 'right-to-left'\ninitial_values = 'undefined'\necho_input = true",
    ];
    let [choice, stop, text @ ..] = bytes else { return };
    let (dialect, profile) = (usize::from(*choice) % 4, usize::from(*choice) / 4 % 8);
    let Ok(program) = Program::load(text, Language::lenient(Dialect::ALL[dialect])) else { return };
    let profile = Profile::from_toml(PROFILES[profile]).expect("the profiles are valid");
    let start = State::with_profile(&program, &profile).expect("the profiles are valid");
    let start = start.with_max_steps(u64::from(*stop) * 13);

    let (mut state, mut script) = (start.clone(), Script::new(REPLIES));
    let (mut output, mut exceptions) = (String::new(), Vec::new());
    while !matches!(state.status(), Status::Ended(_)) {
        let (next, record) = step(state.answered_by(&mut script));
        state = next;
        output.extend(record.iter().map(|it| it.output()));
        exceptions.extend(record.and_then(|it| it.exception().cloned()));
    }
    let quick = start.run(REPLIES);
    assert_eq!((quick.output, quick.exceptions), (output, exceptions));
    assert!(quick.state == state, "the states differ");
}
