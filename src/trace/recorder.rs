//! From steps to the records of a trace.

use super::{Level, Record};
#[cfg(feature = "cli")]
use crate::engine::Skipper;
use crate::interpreter::{Environment, step};
use crate::machine::{Answer, Instruction, Lee, State, Status, Step};

/// A statement is cut into several records rather than gather more exceptions than this.
const MOST_EXCEPTIONS: usize = 100;

/// Runs a program and gives one record after another, in constant memory.
///
/// ```
/// use vdl_basic::trace::{Level, Recorder};
/// use vdl_basic::{Dialect, Program, Script, State};
///
/// let program = Program::load("10 GOTO 30\n20 STOP\n30 END", Dialect::Ecma55)?;
/// let recorder = Recorder::new(State::new(&program), Level::Statement, Script::default());
/// assert_eq!(recorder.map(|record| record.line).collect::<Vec<_>>(), [10, 30]);
/// # Ok::<(), vdl_basic::Rejection>(())
/// ```
#[derive(Debug)]
pub struct Recorder<E> {
    /// `None` only while a step is being taken.
    state: Option<State>,
    level: Level,
    pub(crate) environment: E,
    records: u64,
    instructions: u64,
    /// The depth of each instruction on the control stack, when instructions are recorded.
    depths: Vec<usize>,
}

impl<E: Environment> Recorder<E> {
    /// Starts from this state.
    pub fn new(state: State, level: Level, environment: E) -> Self {
        Self {
            state: Some(state),
            level,
            environment,
            records: 0,
            instructions: 0,
            depths: Vec::new(),
        }
    }

    /// The state after the last record.
    pub fn state(&self) -> Option<&State> {
        self.state.as_ref()
    }

    /// Passes over records before the one with this number, for as long as the skipper can.
    #[cfg(feature = "cli")]
    pub(crate) fn skip_towards(&mut self, first: u64, skipper: &mut Skipper) {
        while let Some(skipped) = (self.state.as_ref())
            .and_then(|state| skipper.skip(state, first.checked_sub(self.records + 1)?))
        {
            self.instructions += skipped.steps;
            self.records += self.level.count(&skipped);
            self.state = Some(skipped.state);
        }
    }

    /// Takes one step, and adds its effects to the record.
    fn take(&mut self, record: &mut Record) -> Option<Step> {
        let state = self.state.take()?.answered_by(&mut self.environment);
        if let Some(Answer::Reply(reply)) = &state.components.answer {
            record.replies.push(reply.to_string());
        }
        let (state, taken) = step(state);
        let state = self.state.insert(state);
        let taken = taken?;
        self.instructions += 1;
        record.add_effects(&taken, state);
        Some(taken)
    }

    fn instruction(&mut self) -> Option<Record> {
        let below = self.state()?.components.control.len().saturating_sub(1);
        let depth = self.depths.pop().unwrap_or(0);
        let mut record = Record { depth: Some(depth), ..Record::default() };
        let taken = self.take(&mut record)?;
        let state = self.state.as_ref()?;
        let control = &state.components.control;
        let expansion: Vec<Instruction> =
            control.iter().take(control.len().saturating_sub(below)).collect();
        self.depths.extend(expansion.iter().rev().map(|each| match each {
            Instruction::ExecuteStatement(_) | Instruction::Lee(Lee::ExecuteChosenLine) => 0,
            // The rest of a list is no part of the element before it.
            Instruction::Print(1..)
            | Instruction::Read(1..)
            | Instruction::Assign(1..)
            | Instruction::Lee(Lee::EvaluateArgs(_, 1..)) => depth,
            _ => depth + 1,
        }));
        record.instruction = taken.instruction().to_owned();
        record.rule = taken.rule(state);
        record.detail = Some(taken.instruction.show(state.text()));
        record.expands = expansion.iter().map(|each| each.show(state.text())).collect();
        record.returns = taken.returned.map(|value| value.show(state.text()));
        record.requirement = Some(taken.requirement());
        record.also = taken.requirements().to_vec();
        Some(record)
    }

    fn statement(&mut self) -> Option<Record> {
        let mut record = Record { at: Some(self.instructions + 1), ..Record::default() };
        loop {
            let taken = self.take(&mut record)?;
            record.add_rules(&taken);
            if record.is_whole(self.state()?) {
                return Some(record.closed());
            }
        }
    }
}

impl Record {
    /// Adds what a step did. `state` is the one that it led to.
    pub(crate) fn add_effects(&mut self, taken: &Step, state: &State) {
        self.line = taken.line();
        self.output += taken.output();
        if let Some(change) = taken.change(state) {
            match self.changes.iter_mut().find(|earlier| earlier.variable == change.variable) {
                Some(earlier) => earlier.new = change.new,
                None => self.changes.push(change),
            }
        }
        if let Some(exception) = taken.exception() {
            self.earlier_exceptions.extend(self.exception.replace(exception.clone()));
        }
        if let Status::Ended(ending) = state.status() {
            self.ending = Some(ending);
        }
    }

    /// Adds a step's rules to those of its statement.
    pub(crate) fn add_rules(&mut self, taken: &Step) {
        if taken.instruction == Instruction::ExecuteProgram && self.ending.is_none() {
            return;
        }
        if self.requirement.is_none() {
            self.instruction = taken.instruction().to_owned();
            self.resumed = !matches!(taken.instruction, Instruction::ExecuteStatement(_));
        }
        if self.requirement.is_none() || decides(taken.instruction) {
            self.requirement = Some(taken.requirement());
        }
        for each in taken.requirements() {
            if !self.also.contains(each) {
                self.also.push(*each);
            }
        }
    }

    /// Whether the record of a statement takes no more steps after the one that led to this state.
    pub(crate) fn is_whole(&self, state: &State) -> bool {
        let is_full = self.earlier_exceptions.len() >= MOST_EXCEPTIONS;
        !self.instruction.is_empty() && (is_full || state.is_between_statements())
    }

    /// The record of a whole statement, whose chief rule is that of its last exception if it has one.
    pub(crate) fn closed(self) -> Self {
        let raised = self.exception.as_ref().and_then(|last| last.requirement);
        Self { requirement: raised.or(self.requirement), ..self }
    }
}

/// Whether the instruction chooses where control goes, which is then what its statement is about.
fn decides(instruction: Instruction) -> bool {
    use Instruction::{Compare, CompareRelation, CompareStrings, IntOnSt};
    matches!(instruction, Compare(_) | CompareRelation(_) | CompareStrings(_) | IntOnSt)
}

impl<E: Environment> Iterator for Recorder<E> {
    type Item = Record;

    fn next(&mut self) -> Option<Record> {
        let mut record = match self.level {
            Level::Statement => self.statement()?,
            Level::Instruction => self.instruction()?,
        };
        self.records += 1;
        record.step = self.records;
        record.also.retain(|each| Some(*each) != record.requirement);
        record.clause = record.requirement?.clause(self.state()?.text().dialect);
        Some(record)
    }
}
