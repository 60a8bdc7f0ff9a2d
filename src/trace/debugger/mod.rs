//! The debugger's model: where to stop, and what each movement means.

mod question;
mod recap;
mod sources;
mod traps;

use std::sync::atomic::{AtomicBool, Ordering};

pub(crate) use question::Question;
pub use recap::{Event, Recap};
pub use sources::{Source, Sources};
pub(crate) use traps::{Trap, Watched};

use super::Timeline;
use super::timeline::Search;
use crate::engine::Skipper;
use crate::interpreter::{Environment, Script};
use crate::machine::{State, Step};
use crate::standard::{Diagnostic, Severity};
use crate::syntax::LineId;

static NO_INTERRUPT: AtomicBool = AtomicBool::new(false);

/// Why a movement stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// It went as far as it was asked to.
    Arrived,
    /// The breakpoint or the watch with this number, from 1.
    Trap(usize),
    /// That breakpoint's condition could not be evaluated.
    BadCondition(usize, String),
    /// The last step raised an exception.
    Exception,
    /// The flag was set, or the host wanted a pause.
    Interrupted,
    /// INPUT needs a reply, and the host has none yet.
    NoReply,
    /// It came to the start of the run.
    Start,
    /// The run has ended.
    End,
}

/// What a forward movement needs from outside: answers, and someone to show the effects to.
pub trait Host: Environment {
    /// The run has come to this position, by one step or by many, and printed this on the way.
    fn printed(&mut self, output: &str, position: u64);
    /// The step that led to this position raised this exception.
    fn raised(&mut self, exception: &Diagnostic, position: u64);
    /// Whether it can be asked for a reply now.
    fn can_reply(&self) -> bool {
        true
    }
    /// Whether the movement should end here, unfinished.
    fn wants_pause(&self) -> bool {
        false
    }
}

/// A script shows nothing, and has the run wait when it has no more replies.
impl Host for Script {
    fn printed(&mut self, _: &str, _: u64) {}

    fn raised(&mut self, _: &Diagnostic, _: u64) {}

    fn can_reply(&self) -> bool {
        !self.replies.is_empty()
    }
}

/// One run, to be moved through in both directions. `debug`, `dap` and the playground all use it.
///
/// ```
/// use vdl_basic::trace::{Debugger, Stop};
/// use vdl_basic::{Dialect, Program, Script, State};
///
/// let program = Program::load("10 INPUT A\n20 LET B=2*A\n30 PRINT B\n40 END", Dialect::Ecma55)?;
/// let mut debugger = Debugger::new(State::new(&program));
/// debugger.add_breakpoint(40, None)?;
/// assert_eq!(debugger.resume(&mut Script::new(&["21"])), Stop::Trap(1));
///
/// let why = debugger.why("B")?.unwrap();
/// assert_eq!(why.sources[0].to_string(), "A = 21, stored in line 10");
/// debugger.origin("A", false)?;
/// assert_eq!(debugger.timeline().state().variable("B"), None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Debugger<'a> {
    pub(crate) timeline: Timeline,
    /// Each trap with the words that set it. A deleted one keeps its number.
    pub(crate) traps: Vec<Option<(Trap, String)>>,
    /// The kinds of exception that stop a movement.
    pub(crate) exceptions: Vec<Severity>,
    pub(crate) interrupt: &'a AtomicBool,
    /// It goes no further back than this position.
    earliest: u64,
}

impl<'a> Debugger<'a> {
    /// At position 0, in this state. Every exception stops a run.
    pub fn new(start: State) -> Self {
        Self {
            timeline: Timeline::new(start),
            traps: Vec::new(),
            exceptions: vec![Severity::Fatal, Severity::Nonfatal],
            interrupt: &NO_INTERRUPT,
            earliest: 0,
        }
    }

    /// The same, but past the first step, which only finds the first statement. It never goes back over that.
    pub fn at_first_statement(start: State) -> Self {
        let mut debugger = Self { earliest: 1, ..Self::new(start) };
        debugger.go_to_start();
        debugger
    }

    /// Any movement ends once this flag is set.
    #[must_use]
    pub fn with_interrupt(self, interrupt: &'a AtomicBool) -> Self {
        Self { interrupt, ..self }
    }

    /// Only exceptions of these kinds stop a run.
    #[must_use]
    pub fn stopping_at(self, exceptions: &[Severity]) -> Self {
        Self { exceptions: exceptions.to_vec(), ..self }
    }

    /// The run, with its state and its position.
    pub fn timeline(&self) -> &Timeline {
        &self.timeline
    }

    /// Has a run stop before this line, if the comparison holds there. Gives the breakpoint's number.
    ///
    /// # Errors
    /// If there is no such line, or the comparison cannot be read.
    pub fn add_breakpoint(&mut self, line: u32, comparison: Option<&str>) -> Result<usize, String> {
        let state = self.timeline.state();
        let lines = &state.text().lines;
        let id =
            lines.position(|it| it.number == line).ok_or(format!("there is no line {line}"))?;
        let condition = comparison.map(|it| Question::condition(state, it, lines[id].function));
        let trap = Trap::Break(id, condition.transpose()?);
        let condition = comparison.map(|it| format!(" if {it}")).unwrap_or_default();
        Ok(self.add(trap, format!("break {line}{condition}")))
    }

    /// Has a run stop after a variable is set. `A()` is any element of A. Gives the watch's number.
    ///
    /// # Errors
    /// If the program has no such variable.
    pub fn add_watch(&mut self, variable: &str) -> Result<usize, String> {
        let trap = Trap::Watch(Watched::named(variable, self.timeline.state().text())?);
        Ok(self.add(trap, format!("watch {variable}")))
    }

    fn add(&mut self, trap: Trap, words: String) -> usize {
        self.traps.push(Some((trap, words)));
        self.traps.len()
    }

    /// Removes every breakpoint and every watch.
    pub fn clear_traps(&mut self) {
        self.traps.clear();
    }

    /// Has the host asked again for each reply and seed from here on. Otherwise they are remembered.
    pub fn forget_answers(&mut self) {
        self.timeline.forget_answers();
    }

    /// The value of an expression here, or the truth of a comparison. The run is not disturbed.
    ///
    /// # Errors
    /// If it cannot be read, or has a fatal exception.
    pub fn evaluate(&self, text: &str) -> Result<String, String> {
        Question::answer(self.timeline.state(), text)
    }

    fn go_to_start(&mut self) {
        self.timeline.rewind(self.earliest);
        if self.timeline.position() < self.earliest {
            self.timeline.again();
        }
    }

    /// The lines at which some trap can spring, if those are known.
    fn trapped_lines(&self) -> Option<Vec<LineId>> {
        let each =
            self.traps.iter().flatten().map(|(it, _)| it.lines(self.timeline.state().text()));
        each.collect::<Option<Vec<_>>>().map(|all| all.concat())
    }

    /// Steps until the state and the position say so, or, if `trapped`, something else stops it.
    /// `skip` may pass over steps that would not stop it, and gives what they printed.
    fn forward(
        &mut self,
        host: &mut dyn Host,
        trapped: bool,
        mut skip: impl FnMut(&mut Timeline) -> Option<String>,
        arrived: impl Fn(&State, u64) -> bool,
    ) -> Stop {
        loop {
            if let Some(output) = skip(&mut self.timeline) {
                host.printed(&output, self.timeline.position());
            } else if self.timeline.needs_reply() && !host.can_reply() {
                return Stop::NoReply;
            } else {
                let position = self.timeline.position() + 1;
                let Some(taken) = self.timeline.forward(host) else { return Stop::End };
                host.printed(taken.output(), position);
                taken.exception().into_iter().for_each(|it| host.raised(it, position));
            }
            if let Some(stop) = trapped.then(|| self.caught_here()).flatten() {
                return stop;
            }
            if arrived(self.timeline.state(), self.timeline.position()) {
                return Stop::Arrived;
            }
            if self.interrupt.load(Ordering::Relaxed) || host.wants_pause() {
                return Stop::Interrupted;
            }
        }
    }

    /// To the next trap or exception, or the end.
    pub fn resume(&mut self, host: &mut dyn Host) -> Stop {
        let mut skipper = self.trapped_lines().map(|it| Skipper::new(self.timeline.state(), it));
        self.forward(
            host,
            true,
            |timeline| timeline.skip(skipper.as_mut()?, u64::MAX),
            |_, _| false,
        )
    }

    /// To the next statement.
    pub fn step(&mut self, host: &mut dyn Host) -> Stop {
        self.forward(
            host,
            false,
            |_| None,
            |state, position| position > 1 && state.is_between_statements(),
        )
    }

    /// To the next statement that is in no deeper subroutine or function.
    pub fn next(&mut self, host: &mut dyn Host) -> Stop {
        self.until_depth(host, self.depth())
    }

    /// How many GOSUBs and calls are pending.
    pub fn depth(&self) -> usize {
        depth(self.timeline.state())
    }

    /// To the next statement that has at most this depth.
    pub fn until_depth(&mut self, host: &mut dyn Host, most: usize) -> Stop {
        let arrived = |state: &State, _| state.next_statement().is_some() && depth(state) <= most;
        self.forward(host, true, |_| None, arrived)
    }

    /// One instruction on, saying what that meets.
    pub fn instruction(&mut self, host: &mut dyn Host) -> Stop {
        self.forward(host, true, |_| None, |_, _| true)
    }

    /// What stops a movement that has come here, if anything does.
    pub fn caught_here(&self) -> Option<Stop> {
        self.caught(self.timeline.state(), self.timeline.last_step()?)
    }

    fn caught(&self, state: &State, last: &Step) -> Option<Stop> {
        if last.exception().is_some_and(|exception| self.exceptions.contains(&exception.severity)) {
            return Some(Stop::Exception);
        }
        self.traps.iter().zip(1..).find_map(|(trap, number)| match &trap.as_ref()?.0 {
            Trap::Watch(watched) => watched.is_set_by(last).then_some(Stop::Trap(number)),
            Trap::Break(line, _) if state.next_statement() != Some(*line) => None,
            Trap::Break(_, None) => Some(Stop::Trap(number)),
            Trap::Break(_, Some(condition)) => match condition.holds(state) {
                Ok(holds) => holds.then_some(Stop::Trap(number)),
                Err(cause) => Some(Stop::BadCondition(number, cause)),
            },
        })
    }

    /// To the start of this statement, or of the one before if it is there already.
    pub fn back(&mut self, statements: u64) -> Stop {
        for _ in 0..statements {
            if self.timeline.position() <= self.earliest {
                return Stop::Start;
            } else if self.interrupt.load(Ordering::Relaxed) {
                return Stop::Interrupted;
            }
            self.timeline.rewind_until(|state, _| state.is_between_statements());
            if self.timeline.position() <= 1 {
                self.go_to_start();
            }
        }
        Stop::Arrived
    }

    /// Back to the latest trap or exception, or the start. It stays put if it is interrupted.
    pub fn reverse_continue(&mut self) -> Stop {
        let is_caught = |state: &State, last: &Step| self.caught(state, last).is_some();
        let mut trial = self.timeline.clone();
        if trial.search_back(is_caught, self.trapped_lines(), self.interrupt) == Search::Interrupted
        {
            return Stop::Interrupted;
        }
        self.timeline = trial;
        let stop = self.caught_here();
        if stop.is_none() {
            self.go_to_start();
        }
        stop.unwrap_or(Stop::Start)
    }

    /// To the moment when this many steps have been taken.
    pub fn go_to(&mut self, position: u64, host: &mut dyn Host) -> Stop {
        if position > self.timeline.position() {
            let mut skipper = None;
            let skip = |timeline: &mut Timeline| timeline.skip_towards(position, &mut skipper);
            return self.forward(host, false, skip, |_, now| now == position);
        }
        self.timeline.rewind(position.max(self.earliest));
        if position == 0 { Stop::Start } else { Stop::Arrived }
    }

    /// To just after the latest step that set the variable. If the debugger has just come here by
    /// the same question, it looks further back. It stays put if it is interrupted. If there is no
    /// such step, it stays put too, and gives `None`.
    ///
    /// # Errors
    /// If the program has no such variable.
    pub fn origin(&mut self, variable: &str, again: bool) -> Result<Option<Stop>, String> {
        let watched = Watched::named(variable, self.timeline.state().text())?;
        let mut trial = self.timeline.clone();
        Ok(match self.seek_store(&mut trial, &watched, again) {
            Search::Interrupted => Some(Stop::Interrupted),
            Search::NotFound => None,
            Search::Found => {
                self.timeline = trial;
                Some(Stop::Arrived)
            }
        })
    }

    /// Takes a timeline back to just after the latest step that set the variable. With `again`, the
    /// step that led to its present position does not count.
    fn seek_store(&self, timeline: &mut Timeline, watched: &Watched, again: bool) -> Search {
        if !again && timeline.last_step().is_some_and(|last| watched.is_set_by(last)) {
            return Search::Found;
        }
        let lines = watched.lines(timeline.state().text());
        timeline.search_back(|_, last| watched.is_set_by(last), lines, self.interrupt)
    }
}

fn depth(state: &State) -> usize {
    state.components.returns.len() + state.components.frames.len()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::standard::Dialect;
    use crate::syntax::Program;

    #[test]
    fn a_search_backwards_that_is_interrupted_stays_where_it_was() {
        let text = "10 LET A=1\n20 FOR I=1 TO 9\n30 NEXT I\n40 END";
        let start = State::new(&Program::load(text, Dialect::Ecma55).unwrap());
        let interrupt = AtomicBool::new(true);
        let mut debugger = Debugger::at_first_statement(start).with_interrupt(&interrupt);
        while debugger.timeline.forward(&mut Script::default()).is_some() {}
        let end = debugger.timeline.position();

        assert_eq!(debugger.reverse_continue(), Stop::Interrupted);
        assert_eq!(debugger.origin("A", false), Ok(Some(Stop::Interrupted)));
        assert!(debugger.why("A").is_err());
        assert_eq!(debugger.timeline.position(), end);

        interrupt.store(false, Ordering::Relaxed);
        assert_eq!(debugger.origin("A", false), Ok(Some(Stop::Arrived)));
        assert_eq!(debugger.timeline.last_step().map(Step::line), Some(10));
        assert_eq!(debugger.reverse_continue(), Stop::Start);
    }
}
