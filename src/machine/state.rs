//! The state of the machine, after Lee's ξ.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::cells::Cells;
use super::definition::Definition;
use super::instruction::Instruction;
use super::mark::Mark;
use super::place::{Location, Place, Value};
use super::stack::Stack;
use super::storage::Storage;
use crate::number::Seed;
use crate::standard::{Profile, ProfileError};
use crate::syntax::{AbstractProgram, Body, Datum, FunctionId, LineId, LoopId, Program};

/// One moment of a run. It never changes: [`step`](crate::step) consumes a state and gives the
/// next, and a clone, which is cheap, keeps the old one.
#[derive(Clone, Debug, PartialEq)]
pub struct State {
    pub(crate) definition: Arc<Definition>,
    pub(crate) components: Box<Components>,
}

/// Everything that a step can change.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Components {
    pub status: Status,
    /// The instructions still to be carried out: Lee's instruction stack.
    pub control: Stack<Instruction>,
    /// The numbers and the locations that have been returned and not yet used.
    pub numbers: Stack<f64>,
    pub locations: Stack<Location>,
    /// What has been done ahead of its turn, from the bottom of the control up. See `early.rs`.
    pub marks: im::Vector<Mark>,
    /// The line whose statement is being executed.
    pub line: LineId,
    /// s-stg.
    pub storage: Storage,
    /// The lines of the pending GOSUBs: Lee's line-no-stack.
    pub returns: im::Vector<LineId>,
    /// The pending calls of defined functions.
    pub frames: im::Vector<Frame>,
    /// Each loop's own variables.
    pub own: Cells<LoopId, Own>,
    /// s-for-stack, in the dialect that has one. A variable is on it at most once.
    pub for_stack: im::Vector<LoopId>,
    /// s-key: how many data have been read.
    pub data_pointer: usize,
    /// The columnar position of the print line, from 1.
    pub column: u32,
    pub last_printed: LastPrinted,
    /// The data accepted so far for the current INPUT.
    pub reply: Arc<[Datum]>,
    /// What the caller has answered to a request, until the next step takes it.
    pub answer: Option<Answer>,
    pub seed: Seed,
    /// The steps taken, and the most that may be.
    pub steps: u64,
    pub most_steps: u64,
}

impl Components {
    /// Keeps a clone cheap, however deep the stacks have grown.
    pub fn share_stacks(&mut self) {
        self.control.share();
        self.numbers.share();
        self.locations.share();
    }

    /// The latest pending GOSUB, unless it was already pending when the current function was called.
    pub fn gosub_to_return_from(&self) -> Option<LineId> {
        let out_of_reach = self.frames.last().map_or(0, |frame| frame.gosubs as usize);
        self.returns.last().copied().filter(|_| self.returns.len() > out_of_reach)
    }
}

/// A call of a defined function that has not ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Frame {
    pub function: FunctionId,
    pub caller: LineId,
    /// The GOSUBs that were pending at the call. The function cannot return from those.
    pub gosubs: u32,
    /// How many instructions wait for its value.
    pub height: u32,
}

/// The variables own1 and own2 of ECMA-55 13.4.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Own {
    pub limit: f64,
    pub increment: f64,
    /// Whether the loop has been entered and its test has not ended it.
    pub unfinished: bool,
}

impl Own {
    /// The test (v - limit) * SGN(increment) > 0, made without a subtraction that could overflow.
    pub fn is_passed_by(self, value: f64) -> bool {
        if self.increment > 0.0 {
            value > self.limit
        } else {
            self.increment < 0.0 && value < self.limit
        }
    }
}

/// What the print line ends in. Under UMass 7.1.3.1 that decides what a semicolon does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LastPrinted {
    Number,
    NumberAndSemicolon,
    Other,
}

impl LastPrinted {
    pub fn and_semicolon(self) -> Self {
        if self == Self::Number { Self::NumberAndSemicolon } else { Self::Other }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Answer {
    Reply(Arc<str>),
    Seed(u64),
}

/// Whether a state can take a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It can.
    Running,
    /// Not until the caller answers.
    Waiting(Request),
    /// The run is over.
    Ended(Ending),
}

/// What the machine needs from outside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Request {
    /// A reply to INPUT: answer with [`State::reply`].
    Reply,
    /// A new starting point for RANDOMIZE: answer with [`State::seed`].
    Seed,
}

/// The ways in which a run ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ending {
    /// It reached END.
    End,
    /// It reached STOP, or a reply held the escape character.
    Stop,
    /// A fatal exception.
    Fatal,
    /// One of this implementation's limits.
    Limit,
    /// No rule applied. This would be a fault in the definition; no accepted program gets here.
    Stuck,
}

impl State {
    /// The state in which a program starts, under the default profile.
    pub fn new(program: &Program) -> Self {
        Self::start(Definition::new(program, &Profile::default()))
    }

    /// The state in which a program starts, under this profile.
    ///
    /// # Errors
    /// If the profile fails [`Profile::validate`].
    pub fn with_profile(program: &Program, profile: &Profile) -> Result<Self, ProfileError> {
        profile.validate()?;
        Ok(Self::start(Definition::new(program, profile)))
    }

    fn start(definition: Definition) -> Self {
        let text = &definition.text;
        let mut control = Stack::new();
        control.push(Instruction::ExecuteProgram);
        let components = Components {
            status: Status::Running,
            control,
            numbers: Stack::new(),
            locations: Stack::new(),
            marks: im::Vector::new(),
            line: text.first_line(),
            storage: Storage::new(text),
            returns: im::Vector::new(),
            frames: im::Vector::new(),
            own: Cells::for_each(&text.loops),
            for_stack: im::Vector::new(),
            data_pointer: 0,
            column: 1,
            last_printed: LastPrinted::Other,
            reply: Arc::default(),
            answer: None,
            seed: Seed::default(),
            steps: 0,
            most_steps: u64::MAX,
        };
        Self { definition: Arc::new(definition), components: Box::new(components) }
    }

    /// The same state, but the run ends with [`Limit::Steps`](crate::Limit::Steps) rather than take more steps in all.
    #[must_use]
    pub fn with_max_steps(mut self, most: u64) -> Self {
        self.components.most_steps = most;
        self
    }

    /// Answers a [`Request::Reply`] with one line, or with `None` if there are no more. In any
    /// other state it does nothing.
    #[must_use]
    pub fn reply(self, line: Option<&str>) -> Self {
        self.answer(Request::Reply, line.map(|line| Answer::Reply(line.into())))
    }

    /// Answers a [`Request::Seed`]. In any other state it does nothing.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        self.answer(Request::Seed, Some(Answer::Seed(seed)))
    }

    pub(crate) fn answer(mut self, request: Request, answer: Option<Answer>) -> Self {
        if self.status() == Status::Waiting(request) {
            self.components.answer = answer;
            self.components.status = Status::Running;
        }
        self
    }

    /// Whether it can take a step.
    pub fn status(&self) -> Status {
        self.components.status
    }

    /// The program that is running.
    pub fn program(&self) -> Program {
        Program(self.definition.text.clone())
    }

    /// The profile that it runs under.
    pub fn profile(&self) -> &Profile {
        &self.definition.profile
    }

    /// The number of the line whose statement is being executed, or was last.
    pub fn line(&self) -> u32 {
        self.text().lines[self.components.line].number
    }

    /// The print position, counting from 1.
    pub fn column(&self) -> u32 {
        self.components.column
    }

    /// The value of a variable such as `X`, `A$` or `B(2,3)`, if it has been assigned.
    pub fn variable(&self, name: &str) -> Option<Value> {
        self.components.storage.value(Place::named(name, self.text())?)
    }

    /// Every variable that has been assigned, with its value. A parameter is named like `FNA.X`.
    pub fn variables(&self) -> impl Iterator<Item = (String, Value)> {
        self.components.storage.assigned().map(|(place, value)| (place.name(self.text()), value))
    }

    /// The control stack, starting with the instruction that the next step carries out.
    pub fn control(&self) -> impl Iterator<Item = String> {
        self.components.control.iter().map(|instruction| instruction.show(self.text()))
    }

    pub(crate) fn text(&self) -> &AbstractProgram {
        &self.definition.text
    }

    /// The line of the statement that the next step begins, if it begins one.
    pub(crate) fn next_statement(&self) -> Option<LineId> {
        match self.components.control.last() {
            Some(Instruction::ExecuteStatement(line)) if self.status() == Status::Running => {
                Some(line)
            }
            _ => None,
        }
    }

    /// The line that the next step works on.
    pub(crate) fn upcoming_line(&self) -> LineId {
        self.next_statement().unwrap_or(self.components.line)
    }

    /// The values that have been returned and not yet used: the numbers, then the locations.
    pub fn returned(&self) -> impl Iterator<Item = String> {
        self.waiting().map(|value| value.show(self.text()))
    }

    pub(crate) fn waiting(&self) -> impl Iterator<Item = super::Returned> {
        let numbers = self.components.numbers.iter().map(super::Returned::Number);
        numbers.chain(self.components.locations.iter().map(super::Returned::Location))
    }

    /// Whether the run is over, or the next step starts a statement or goes back to one that a
    /// function's block interrupted.
    pub fn is_between_statements(&self) -> bool {
        let leaves_block =
            |id: FunctionId| matches!(self.text().functions[id].body, Body::Block { .. });
        matches!(self.status(), Status::Ended(_))
            || self.next_statement().is_some()
            || matches!(self.components.control.last(), Some(Instruction::Pass(id)) if leaves_block(id))
    }
}
