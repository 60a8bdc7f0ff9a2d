//! One whole run that would pass, to show beside one that does not.

use std::cmp::Reverse;
use std::ops::ControlFlow;

use super::{Judge, Observation, Verdict};
use crate::interpreter::{Script, observe};
use crate::machine::{Ending, Request, State, Status};
use crate::standard::Diagnostic;

/// No run is shown that takes more steps than this.
const MOST_STEPS: u64 = 200_000;

#[derive(Clone, Debug)]
pub(crate) struct Expected {
    pub output: String,
    /// The exceptions, in order.
    pub exceptions: Vec<Diagnostic>,
    /// The value of d under which it was printed.
    pub significance_width: u8,
}

impl Judge<'_> {
    /// The definition's own run under the implementation's profile, if that would pass. A reply may
    /// be echoed or not, so of the ways to show one it takes that which is most like `seen`.
    pub fn expected(&self, seen: &str) -> Option<Expected> {
        let echoes: [fn(&str) -> String; 3] =
            [|_| String::new(), |_| "\n".to_owned(), |reply| format!("{reply}\n")];
        let count = if self.sample.replies.is_empty() { 1 } else { echoes.len() };
        let rows = |text: &str| text.trim_end().lines().count();
        let unlikeness = |it: &Expected| {
            let same = it.output.chars().zip(seen.chars()).take_while(|(a, b)| a == b);
            (rows(&it.output).abs_diff(rows(seen)), Reverse(same.count()))
        };
        echoes[..count].iter().filter_map(|echo| self.own_run(*echo)).min_by_key(unlikeness)
    }

    fn own_run(&self, echo: fn(&str) -> String) -> Option<Expected> {
        let (program, profile) =
            (self.sample.load(self.latitude.language).ok()?, &self.latitude.profile);
        let start = State::with_profile(&program, profile).unwrap_or_else(|_| State::new(&program));
        let (mut state, mut script) =
            (start.with_max_steps(MOST_STEPS), Script::new(&self.sample.replies));
        let (mut replies, mut output, mut exceptions) =
            (self.sample.replies.iter(), String::new(), Vec::new());
        while !matches!(state.status(), Status::Ended(_)) {
            if state.status() == Status::Waiting(Request::Reply) {
                output += &echo(replies.next()?);
            }
            state = observe(state.answered_by(&mut script), |step, _| {
                output += step.output();
                exceptions.extend(step.exception().cloned());
                ControlFlow::Continue(())
            });
        }
        let messages: String = exceptions.iter().map(|it| format!("{it}\n")).collect();
        let passes = state.status() != Status::Ended(Ending::Limit)
            && self.judge(&Observation::new(&output, messages)).verdict == Verdict::Conforms;
        passes.then_some(Expected {
            output,
            exceptions,
            significance_width: profile.significance_width,
        })
    }
}
