//! Watches our own run, step by step, and writes down what any conforming run must show.
//!
//! It keeps a [`Bounded`] beside each number of the machine. Wherever the shadows leave a decision
//! open, other implementations may go another way, and the cues stop.

use std::collections::HashMap;
use std::sync::Arc;

use super::bounded::Bounded;
use super::bounds::Bounds;
use super::coverage::{applied_by, declared};
use super::expected::{Close, Due, Duty, Event, Expected};
use super::{Latitude, Verdict};
use crate::interpreter::{Script, step};
use crate::machine::{Answer, Ending, Instruction, Location, Place, Returned, State, Status, Step};
use crate::standard::{Force, Requirement, Requirements, Severity};
use crate::syntax::{AbstractProgram, Datum, LoopId, Statement, StringExpression};

/// Beyond these the rest of a run is not followed.
const MOST_CUES: usize = 500_000;
const MOST_SHADOWS: usize = 1_000_000;

/// Why the rest of a run is not settled.
pub(super) type Unsettled = String;
pub(super) type Watched<T = ()> = Result<T, Unsettled>;

pub(super) struct Watcher<'a> {
    pub latitude: &'a Latitude,
    pub text: &'a AbstractProgram,
    cues: Vec<Due>,
    /// One for each number that waits on the machine's stack.
    numbers: Vec<Bounded>,
    stored: HashMap<Location, Bounded>,
    /// The rules that went into each string variable.
    pub strings: HashMap<Place, Requirements>,
    /// The limit and the increment of each loop that has been entered.
    pub own: HashMap<LoopId, (Bounded, Bounded)>,
    pub steered_by: Requirements,
    /// The rules that the current statement has applied so far.
    pub in_statement: Requirements,
    line: u32,
    /// The number of cues when the current statement began.
    statement_start: usize,
    /// Whether the current INPUT has prompted yet.
    pub prompted: bool,
    /// Whether the order of evaluation could have made a difference so far.
    order_matters: bool,
    /// The data of the reply that is being assigned.
    pub reply: Arc<[Datum]>,
    /// The element that the last `map` found.
    pub fetched: Option<Location>,
}

/// Runs from this state, which has the latitude's reference profile.
pub(super) fn watch(mut state: State, replies: &[String], latitude: &Latitude) -> Expected {
    let program = state.program();
    let (mut script, mut touched) = (Script::new(replies), declared(&program.0));
    let mut watcher = Watcher::new(latitude, &program.0);
    let (mut unsettled, mut rule) = (None, Requirement::AcceptsPrograms);
    watcher.before_the_run();
    while unsettled.is_none() {
        state = state.answered_by(&mut script);
        let reply = state.components.answer.clone();
        let (next, taken) = step(state);
        state = next;
        let Some(taken) = taken else { break };
        let applied = applied_by(&taken, &program.0);
        touched |= applied;
        rule = taken.requirement();
        unsettled = watcher.see(&taken, applied, reply, &state).err();
    }
    let close = match (unsettled, state.status()) {
        (Some(reason), _) => Close::Open(reason),
        (None, Status::Ended(Ending::Fatal)) => Close::Fatal,
        (None, Status::Ended(Ending::Stop)) => Close::Stop,
        (None, _) => Close::End,
    };
    watcher.finish(close, rule, touched, state.components.steps)
}

impl<'a> Watcher<'a> {
    fn new(latitude: &'a Latitude, text: &'a AbstractProgram) -> Self {
        Self {
            latitude,
            text,
            cues: Vec::new(),
            numbers: Vec::new(),
            stored: HashMap::new(),
            strings: HashMap::new(),
            own: HashMap::new(),
            steered_by: declared(text),
            in_statement: Requirements::default(),
            line: text.lines[text.first_line()].number,
            statement_start: 0,
            prompted: false,
            order_matters: false,
            reply: Arc::default(),
            fetched: None,
        }
    }

    /// What a translator may say or do before the program starts.
    fn before_the_run(&mut self) {
        for note in self.text.notes.iter().filter(|note| note.severity == Severity::Nonfatal) {
            note.requirement.into_iter().for_each(|rule| self.cue(Event::Report(Duty::Must), rule));
        }
        let is_long = |string: &StringExpression| matches!(string, StringExpression::Constant(id) if self.text.strings[*id].len() > self.latitude.max_string.least as usize);
        // ECMA-55 6.6: only a print list may hold a string that is too long to keep.
        let has_long_string = self.text.lines.iter().any(|line| match &line.statement {
            Statement::LetString(_, value) => is_long(value),
            Statement::IfStrings(left, _, right, _) => is_long(left) || is_long(right),
            _ => false,
        });
        if has_long_string {
            self.cue(Event::MayEnd(Verdict::Conforms), Requirement::LetStringOverflow);
        }
        let is_extreme = |text: &Arc<str>| {
            text.parse()
                .is_ok_and(|value: f64| !(1e-37..1e37).contains(&value) && text.contains('E'))
        };
        if self.text.numerals.iter().any(is_extreme) {
            self.cue(Event::Report(Duty::May), Requirement::ConstantOverflow);
        }
    }

    fn finish(
        mut self,
        close: Close,
        rule: Requirement,
        touched: Requirements,
        steps: u64,
    ) -> Expected {
        let last =
            Due { event: Event::EndLine, line: self.line, rule, steered_by: self.steered_by };
        if let Close::Fatal | Close::Open(_) = close {
            // No order is laid down for exceptions, so this one may come first in its statement.
            for cue in &mut self.cues[self.statement_start..] {
                if matches!((&cue.event, &close), (Event::Report(_), Close::Open(_))) {
                    cue.event = Event::Report(Duty::May);
                }
            }
            let verdict =
                if close == Close::Fatal { Verdict::Conforms } else { Verdict::Inconclusive };
            self.cues.insert(
                self.statement_start,
                Due { event: Event::MayEnd(verdict), ..last.clone() },
            );
        }
        Expected { cues: self.cues, close, last, touched, steps }
    }

    pub fn cue(&mut self, event: Event, rule: Requirement) {
        let mut steered_by = self.steered_by;
        if let Event::Text(_) | Event::Number(..) = event {
            steered_by |= self.in_statement;
            self.steered_by = Requirements::default();
        }
        self.cues.push(Due { event, line: self.line, rule, steered_by });
    }

    /// A nonfatal exception. If its recovery is only advice, the run may end there instead.
    pub fn exception(&mut self, duty: Duty, rule: Requirement, recovery: Requirement) {
        if self.is_advice(recovery) {
            self.cue(Event::MayEnd(Verdict::Departs), recovery);
        }
        self.cue(Event::Report(duty), rule);
    }

    pub fn is_advice(&self, rule: Requirement) -> bool {
        let dialect = self.latitude.dialect();
        rule.force(dialect) == Force::Recommended || rule.is_borrowed(dialect)
    }

    pub fn pop(&mut self) -> Bounded {
        self.numbers.pop().unwrap_or(Bounded::new(Bounds::point(0.0)))
    }

    /// The value of a function is a unit: nothing outside can regroup its operations.
    pub fn unchain(&mut self) {
        self.numbers.last_mut().into_iter().for_each(|value| value.chain = None);
    }

    pub fn stored_at(&self, location: Location) -> Bounded {
        let mut shadow =
            self.stored.get(&location).copied().unwrap_or(Bounded::new(Bounds::point(0.0)));
        shadow.chain = None;
        shadow
    }

    fn see(
        &mut self,
        taken: &Step,
        applied: Requirements,
        reply: Option<Answer>,
        state: &State,
    ) -> Watched {
        self.line = taken.line();
        if let Instruction::ExecuteStatement(_) = taken.instruction {
            (self.in_statement, self.statement_start, self.prompted) =
                (Requirements::default(), self.cues.len(), false);
            self.mind_the_order(state);
        }
        self.in_statement |= applied;
        if applied.contains(Requirement::InitialValue) {
            return Err(
                "a variable is used before it is assigned, and its value is left open".to_owned()
            );
        }
        if state.status() == Status::Ended(Ending::Limit)
            || self.cues.len() > MOST_CUES
            || self.stored.len() > MOST_SHADOWS
        {
            return Err("the run is too long to follow further".to_owned());
        }
        let value = self.follow(taken, state)?;
        self.follow_text(taken, reply, state)?;
        if let Some(mut value) = value {
            value.from |= applied;
            value.from |= self.text.lines[taken.line].applied;
            self.keep(value, taken);
        }
        if !matches!(
            self.text.lines[taken.line].statement,
            Statement::Let(..) | Statement::LetString(..) | Statement::Print(_)
        ) || taken.exception().is_some()
        {
            self.steered_by |= applied;
        }
        if state.status() == Status::Ended(Ending::Fatal) {
            self.cue(Event::Report(Duty::Must), taken.requirement());
        }
        Ok(())
    }

    /// A statement that runs inside an operand, in a DEF block, can change the other operand.
    fn mind_the_order(&mut self, state: &State) {
        const NEAR: usize = 16;
        let has_two_operands = |pending: Instruction| {
            matches!(pending, Instruction::IntInfixExpression(_) | Instruction::Map(_))
        };
        if self.latitude.dialect().has(Requirement::DefBlock)
            && !self.order_matters
            && state.components.control.iter().take(NEAR).any(has_two_operands)
        {
            self.order_matters = true;
            let why = "the result may depend on the order of evaluation, which is left open";
            self.cue(Event::Doubt(Verdict::Inconclusive, why), Requirement::DefBlock);
        }
    }

    /// Puts a step's value where the machine has put its own.
    fn keep(&mut self, mut value: Bounded, taken: &Step) {
        if let Some(Place::Number(location)) = taken.assignment().map(|assignment| assignment.place)
        {
            value.from |= self.in_statement;
            self.stored.insert(location, value);
        }
        if let Some(Returned::Number(own)) = taken.returned {
            self.numbers.push(Bounded { bounds: value.bounds.including(own), ..value });
        }
    }
}
