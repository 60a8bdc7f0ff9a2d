//! A program to be tried, as text.

use std::cell::RefCell;
use std::fmt;

use crate::analyser::Language;
use crate::syntax::Program;
use crate::translator::Rejection;

thread_local! {
    /// The program that was last loaded. Whoever makes a sample checks it, the judge reads it, and
    /// the reference runs it, one after another; and parsing is half of all that work.
    static LAST: RefCell<Option<Program>> = const { RefCell::new(None) };
}

/// The text of a program, with the replies that it needs.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Sample {
    /// The program.
    pub program: String,
    /// The replies to its INPUT statements.
    pub replies: Vec<String>,
}

impl Sample {
    /// A program and its replies.
    pub fn new(program: impl Into<String>, replies: &[impl AsRef<str>]) -> Self {
        let replies = replies.iter().map(|reply| reply.as_ref().to_owned()).collect();
        Self { program: program.into(), replies }
    }

    /// [`Program::load`], on its text.
    pub(crate) fn load(&self, language: impl Into<Language>) -> Result<Program, Rejection> {
        let language = language.into();
        let is_it = |Program(last): &Program| {
            (last.dialect, last.lenient) == (language.dialect, language.lenient)
                && last.source.text() == self.program
        };
        if let Some(program) = LAST.with_borrow(|last| last.clone().filter(is_it)) {
            return Ok(program);
        }
        Program::load(&self.program, language).inspect(|program| LAST.set(Some(program.clone())))
    }

    /// What stands between quotation marks in the program, and the replies.
    pub(crate) fn quoted(&self) -> Vec<String> {
        let quoted = self.program.lines().flat_map(|row| row.split('"').skip(1).step_by(2));
        quoted.map(str::to_owned).chain(self.replies.iter().cloned()).collect()
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.program)
    }
}
