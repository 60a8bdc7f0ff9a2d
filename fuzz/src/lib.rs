//! What the targets for the four dialects share.

use vdl_basic::{Dialect, Ending, Language, Program, State};

const REPLIES: &[&str] = &["1", "2,A"];

/// Any bytes as a program, strict and lenient. What is accepted never gets stuck, and if it ends,
/// an unobserved run equals a counted one.
pub fn program(bytes: &[u8], dialect: Dialect) {
    for language in [Language::from(dialect), Language::lenient(dialect)] {
        let Ok(program) = Program::load(bytes, language) else { continue };
        let counted = State::new(&program).with_max_steps(2_000).run(REPLIES);
        assert_ne!(counted.ending, Ending::Stuck);
        if counted.ending != Ending::Limit {
            let quick = State::new(&program).run(REPLIES);
            assert_eq!(quick.ending, counted.ending);
            assert_eq!(quick.output, counted.output);
            assert_eq!(quick.exceptions, counted.exceptions);
            assert!(quick.state.variables().eq(counted.state.variables()));
        }
    }
}
