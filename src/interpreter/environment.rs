//! The world outside the machine, which answers its requests.

use std::collections::VecDeque;

use crate::machine::{Request, State, Status};

/// A source of replies for INPUT and of seeds for RANDOMIZE.
pub trait Environment {
    /// The next line of input, or `None` if there is no more.
    fn reply(&mut self) -> Option<String>;
    /// A starting point for RND.
    fn seed(&mut self) -> u64;
}

/// Answers given in advance.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Script {
    /// The replies that are left.
    pub replies: VecDeque<String>,
    /// The seed for the next RANDOMIZE. Each one after gets the next number.
    pub seed: u64,
}

impl Script {
    /// These replies, and the seeds 0, 1, 2 and so on.
    pub fn new(replies: &[impl AsRef<str>]) -> Self {
        Self { replies: replies.iter().map(|reply| reply.as_ref().to_owned()).collect(), seed: 0 }
    }
}

impl Environment for Script {
    fn reply(&mut self) -> Option<String> {
        self.replies.pop_front()
    }

    fn seed(&mut self) -> u64 {
        let seed = self.seed;
        self.seed = seed.wrapping_add(1);
        seed
    }
}

impl State {
    /// Answers the machine's request, if it is waiting.
    #[must_use]
    pub fn answered_by(self, environment: &mut (impl Environment + ?Sized)) -> Self {
        match self.status() {
            Status::Waiting(Request::Reply) => self.reply(environment.reply().as_deref()),
            Status::Waiting(Request::Seed) => self.seed(environment.seed()),
            Status::Running | Status::Ended(_) => self,
        }
    }
}
