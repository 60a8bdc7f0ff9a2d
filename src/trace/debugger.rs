//! The debugger's model: where to stop, and what each movement means.

use std::sync::atomic::{AtomicBool, Ordering};

use super::Timeline;
use super::question::Question;
use super::timeline::Search;
use crate::engine::Skipper;
use crate::interpreter::{Environment, Script};
use crate::machine::{Location, Place, State, Step};
use crate::standard::{Diagnostic, Severity};
use crate::syntax::{AbstractProgram, LineId};

/// Fewer steps than this are not worth compiling the program for.
const WORTH_SKIPPING: u64 = 500;

/// Something that makes a movement stop.
#[derive(Clone, Debug)]
pub(crate) enum Trap {
    Break(LineId, Option<Question>),
    Watch(Watched),
}

/// A variable, or every element of an array.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Watched {
    One(Place),
    Elements(std::ops::Range<u32>),
}

impl Watched {
    pub fn named(name: &str, program: &AbstractProgram) -> Result<Self, String> {
        let letter = name.trim_end_matches(['(', ')', ' ']).to_ascii_uppercase();
        let array = program.arrays.iter().find(|array| letter.chars().eq([array.name]));
        let elements =
            array.map(|array| array.origin..array.origin + array.size(program.base) as u32);
        let found = Place::named(name, program).map(Self::One).or(elements.map(Self::Elements));
        found.ok_or_else(|| {
            format!("the program has no variable {name}; name one like X, A$, B(2,3) or B()")
        })
    }

    pub fn covers(&self, place: Place) -> bool {
        match (self, place) {
            (Self::One(own), _) => *own == place,
            (Self::Elements(range), Place::Number(Location::Element(element))) => {
                range.contains(&element)
            }
            (Self::Elements(_), _) => false,
        }
    }

    fn is_set_by(&self, step: &Step) -> bool {
        step.assignment.as_ref().is_some_and(|assignment| self.covers(assignment.place))
    }
}

/// Why a movement stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    /// It went as far as it was asked to.
    Arrived,
    /// The trap with this number, from 1.
    Trap(usize),
    /// That trap's condition could not be evaluated.
    BadCondition(usize, String),
    Exception,
    Interrupted,
    /// INPUT needs a reply, and the host has none yet.
    NoReply,
    Start,
    End,
}

/// What a forward movement needs from outside: answers, and someone to show the effects to.
pub(crate) trait Host: Environment {
    fn printed(&mut self, output: &str);
    fn raised(&mut self, exception: &Diagnostic);
    /// Whether it can be asked for a reply now.
    fn can_reply(&self) -> bool {
        true
    }
}

pub(crate) struct Debugger<'a> {
    pub timeline: Timeline,
    /// Each trap with the words that set it. A deleted one keeps its number.
    pub traps: Vec<Option<(Trap, String)>>,
    /// The kinds of exception that stop a movement.
    pub exceptions: Vec<Severity>,
    /// Set from outside to interrupt a movement.
    pub interrupt: &'a AtomicBool,
}

impl<'a> Debugger<'a> {
    /// Stops before the first statement.
    pub fn new(start: State, interrupt: &'a AtomicBool) -> Self {
        let (timeline, exceptions) =
            (Timeline::new(start), vec![Severity::Fatal, Severity::Nonfatal]);
        let mut debugger = Self { timeline, traps: Vec::new(), exceptions, interrupt };
        debugger.leave_position_zero();
        debugger
    }

    /// The first step only finds the first statement, so that is where the debugger's run starts.
    fn leave_position_zero(&mut self) {
        if self.timeline.position() == 0 {
            self.timeline.forward(&mut Script::default());
        }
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
                host.printed(&output);
            } else if self.timeline.needs_reply() && !host.can_reply() {
                return Stop::NoReply;
            } else {
                let Some(taken) = self.timeline.forward(host) else { return Stop::End };
                host.printed(taken.output());
                taken.exception().into_iter().for_each(|exception| host.raised(exception));
            }
            if let Some(stop) = trapped.then(|| self.caught_here()).flatten() {
                return stop;
            }
            if arrived(self.timeline.state(), self.timeline.position()) {
                return Stop::Arrived;
            }
            if self.interrupt.load(Ordering::Relaxed) {
                return Stop::Interrupted;
            }
        }
    }

    /// To the next trap or exception, or the end. A watch needs every step to be looked at.
    pub fn resume(&mut self, host: &mut dyn Host) -> Stop {
        let lines = self.traps.iter().flatten().map(|(trap, _)| match trap {
            Trap::Break(line, _) => Some(*line),
            Trap::Watch(_) => None,
        });
        let stops: Option<Vec<LineId>> = lines.collect();
        let mut skipper = stops.map(|stops| Skipper::new(self.timeline.state(), stops));
        self.forward(
            host,
            true,
            |timeline| timeline.skip(skipper.as_mut()?, u64::MAX),
            |_, _| false,
        )
    }

    /// To the next statement.
    pub fn step(&mut self, host: &mut dyn Host) -> Stop {
        self.forward(host, false, |_| None, |state, _| state.is_between_statements())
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
            if self.timeline.position() <= 1 || self.interrupt.load(Ordering::Relaxed) {
                return if self.timeline.position() <= 1 { Stop::Start } else { Stop::Interrupted };
            }
            self.timeline.rewind_until(|state, _| state.is_between_statements());
        }
        Stop::Arrived
    }

    /// Back to the latest trap or exception, or the start. It stays put if it is interrupted.
    pub fn reverse_continue(&mut self) -> Stop {
        let is_caught = |state: &State, last: &Step| self.caught(state, last).is_some();
        let mut trial = self.timeline.clone();
        if trial.search_back(is_caught, self.interrupt) == Search::Interrupted {
            return Stop::Interrupted;
        }
        self.timeline = trial;
        let stop = self.caught_here();
        self.leave_position_zero();
        stop.unwrap_or(Stop::Start)
    }

    /// To the moment when this many steps have been taken.
    pub fn go_to(&mut self, position: u64, host: &mut dyn Host) -> Stop {
        if position > self.timeline.position() {
            let mut skipper = None;
            let skip = |timeline: &mut Timeline| {
                let most =
                    Some(position - timeline.position()).filter(|it| *it > WORTH_SKIPPING)?;
                let new = || Skipper::new(timeline.state(), Vec::new());
                let skipper = skipper.get_or_insert_with(new);
                timeline.skip(skipper, most)
            };
            return self.forward(host, false, skip, |_, now| now == position);
        }
        self.timeline.rewind(position.max(1));
        if position == 0 { Stop::Start } else { Stop::Arrived }
    }

    /// To just after the latest step that set the variable. If the debugger has just come here by
    /// the same question, it looks further back. It stays put if it is interrupted. If there is no
    /// such step, it stays put too, and gives `None`.
    pub fn origin(&mut self, watched: &Watched, again: bool) -> Option<Stop> {
        if !again && self.timeline.last_step().is_some_and(|last| watched.is_set_by(last)) {
            return Some(Stop::Arrived);
        }
        let mut trial = self.timeline.clone();
        match trial.search_back(|_, last| watched.is_set_by(last), self.interrupt) {
            Search::Interrupted => Some(Stop::Interrupted),
            Search::NotFound => None,
            Search::Found => {
                self.timeline = trial;
                Some(Stop::Arrived)
            }
        }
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
        let watched = Watched::named("A", start.text()).unwrap();
        let interrupt = AtomicBool::new(true);
        let mut debugger = Debugger::new(start, &interrupt);
        while debugger.timeline.forward(&mut Script::default()).is_some() {}
        let end = debugger.timeline.position();

        assert_eq!(debugger.reverse_continue(), Stop::Interrupted);
        assert_eq!(debugger.origin(&watched, false), Some(Stop::Interrupted));
        assert_eq!(debugger.timeline.position(), end);

        interrupt.store(false, Ordering::Relaxed);
        assert_eq!(debugger.origin(&watched, false), Some(Stop::Arrived));
        assert_eq!(debugger.timeline.last_step().map(Step::line), Some(10));
        assert_eq!(debugger.reverse_continue(), Stop::Start);
    }
}
