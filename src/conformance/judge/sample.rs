//! A program to be tried, as text.

use std::fmt;

/// The text of a program, with the replies that it needs.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
