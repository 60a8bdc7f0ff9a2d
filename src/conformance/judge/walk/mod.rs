//! Taking one branch forward, an instruction at a time, by the definition's own step.
//!
//! Beside each step the bounds of its numbers are worked out. Where they leave its outcome open,
//! the branch forks, and each fork puts values from within the bounds on the machine's stack.

mod agree;
mod arithmetic;
mod decisions;
mod ending;
mod lee;
mod limits;
mod order;
mod printing;
mod range;
mod replies;
mod strings;
mod transcribe;

pub(super) use transcribe::transcribe;

use super::bounds::{Bounds, Digits};
use super::branch::{Branch, Operand};
use super::choices::Choice;
use super::found::{Doubt, Found};
use super::memory::{Memory, Slot};
use super::number::Number;
use super::search::Search;
use crate::interpreter::Origin;
use crate::machine::{Answer, Instruction, Location, Place, Request, State, Status, Step};
use crate::standard::{Dialect, Requirement};
use crate::syntax::{
    AbstractProgram, ExpressionId, LineId, NumericExpression, NumericVariable, Operator, Statement,
    Variable,
};
use crate::trace::orders::Orders;

/// A branch with more stored numbers than this is not followed further.
const MOST_NUMBERS: usize = 1_000_000;

/// The branch goes no further. What became of it is in what the search has found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Over;

type Walked<T = ()> = Result<T, Over>;

/// A branch on its way.
struct Walker<'w, 'a> {
    search: &'w mut Search<'a>,
    text: &'w AbstractProgram,
    orders: &'w Orders,
    branch: &'w mut Branch,
}

/// Searches the runs that start from this state.
pub(super) fn walk(mut search: Search<'_>, start: &State) -> Found {
    let (text, orders) = (start.text(), &Orders::of(start.text()));
    while search.begin_round() {
        let mut first = Branch::new(start.clone(), search.matcher.start());
        let began = Walker { search: &mut search, text, orders, branch: &mut first }.begin();
        let mut next = began.ok().map(|()| first);
        while let Some(mut branch) = next.or_else(|| search.next_branch()) {
            let arrived =
                Walker { search: &mut search, text, orders, branch: &mut branch }.statement();
            next = arrived.ok().and_then(|line| search.arrive(branch, line));
        }
    }
    search.found
}

impl Walker<'_, '_> {
    fn begin(&mut self) -> Walked {
        if self.seeks_agreement() {
            // The use of an unassigned variable is in doubt whatever its value.
            self.branch.memory = Memory::new(Bounds::point(0.0));
        }
        self.before_the_run();
        self.fork(Choice::FewDigits, |it| {
            it.branch.course.digits = Digits::FEW;
            Ok(())
        });
        Ok(())
    }

    /// Goes on until a statement is about to begin, and gives its line.
    fn statement(&mut self) -> Walked<LineId> {
        loop {
            self.advance()?;
            if let Some(line) = self.branch.state.next_statement() {
                return Ok(line);
            }
        }
    }

    /// Deals with the next instruction, or with the machine's request.
    fn advance(&mut self) -> Walked {
        if self.search.gives_up(self.branch) {
            return Err(Over);
        }
        self.search.spend(1);
        match self.branch.state.status() {
            Status::Running => self.instruction()?,
            Status::Waiting(Request::Reply) => self.reply()?,
            Status::Waiting(Request::Seed) => self.randomize(),
            Status::Ended(ending) => return Err(self.end(ending)),
        }
        Ok(())
    }

    /// Carries out the next instruction, or else narrows its operands so that it is settled.
    fn instruction(&mut self) -> Walked {
        self.settle();
        self.fork_for_other_orders();
        let Some(instruction) = self.branch.state.components.control.last() else {
            return self.step().map(drop);
        };
        match instruction {
            Instruction::ExecuteStatement(line) => self.execute_statement(line),
            _ if self.only_hands_on(instruction) => self.step().map(drop),
            Instruction::EvaluateExpression(id) => self.evaluate(id),
            Instruction::Fetch(_) => match self.branch.state.components.locations.last() {
                Some(location) => self.fetch(location),
                None => self.step().map(drop),
            },
            Instruction::IntPrefixExpression(sign) => self.prefix(sign),
            Instruction::IntInfixExpression(id)
            | Instruction::IntLibraryFunction(id)
            | Instruction::NextRandom(id) => self.apply(id),
            Instruction::Store | Instruction::StorePar(_) => self.store().map(drop),
            Instruction::StoreAndPass | Instruction::StoreIndex(_) => {
                let stored = self.store()?;
                self.push(stored);
                Ok(())
            }
            Instruction::Pass(_) => {
                // Nothing outside a function can regroup its operations.
                self.branch.operands.last_mut().into_iter().for_each(|value| value.chain = None);
                self.step().map(drop)
            }
            Instruction::Map(element) => self.subscripts(element),
            Instruction::IntOnSt => self.on(),
            Instruction::CompareRelation(relation) => self.compare(relation),
            Instruction::CompareStrings(equality) => self.compare_strings(equality),
            Instruction::Stack(block) => self.enter_loop(block),
            Instruction::Increment(block) => {
                let variable = Location::Simple(self.text.loops[block].variable);
                self.increment(block, self.stored(Slot::Variable(variable)))
            }
            Instruction::Compare(block) => self.test_loop(block),
            Instruction::Print(n) => match &self.text.lines[self.statement_now()].statement {
                Statement::Print(list) => self.print(list.get(n as usize).copied()),
                _ => self.step().map(drop),
            },
            Instruction::AddToOutput => self.print_number(),
            Instruction::Tab(_) => self.tab(),
            Instruction::GetDataValue => {
                match self.text.data.get(self.branch.state.components.data_pointer) {
                    Some(datum) => self.numeral(&datum.text, Origin::Datum),
                    None => self.step().map(drop),
                }
            }
            Instruction::GetReplyValue(n) => self.reply_value(n),
            Instruction::Prompt | Instruction::PromptForRest => self.prompt(),
            Instruction::StoreString(_) | Instruction::Read(_) | Instruction::Assign(_) => {
                self.assign_string(instruction)
            }
            Instruction::Lee(instruction) => self.lees(instruction),
            Instruction::ExecuteProgram
            | Instruction::GetElementLocation(_)
            | Instruction::IntFunctionDef(_)
            | Instruction::GetLocation(_)
            | Instruction::ValidateReply
            | Instruction::Reseed => self.step().map(drop),
        }
    }

    fn evaluate(&mut self, id: ExpressionId) -> Walked {
        match self.text.expressions[id] {
            NumericExpression::Constant(numeral) => {
                self.numeral(&self.text.numerals[numeral], Origin::Constant)
            }
            NumericExpression::Simple(simple) => self.fetch(Location::Simple(simple)),
            _ => {
                self.skip_if_needless();
                self.step().map(drop)
            }
        }
    }

    /// Applies the operator or the function of this expression to its operands.
    fn apply(&mut self, id: ExpressionId) -> Walked {
        match self.text.expressions[id] {
            NumericExpression::Infix(Operator::Raise, ..) => self.involution(),
            NumericExpression::Infix(operator, ..) => self.infix(operator, Some(id)),
            NumericExpression::Supplied(function, _) => self.supplied(function),
            NumericExpression::Random(_) => self.random(),
            _ => self.step().map(drop),
        }
    }

    fn execute_statement(&mut self, line: LineId) -> Walked {
        self.go_on_unless_done()?;
        let course = &mut self.branch.course;
        if course.is_mute {
            return Err(Over);
        }
        (course.has_prompted, course.is_reply_unknown) = (false, false);
        course.reports.due_earlier = course.reports.due.len();
        if self.branch.memory.len() > MOST_NUMBERS {
            return Err(self.leave_open(Doubt::TooLong));
        }
        self.step()?;
        match self.text.lines[line].statement {
            Statement::Print(_) => self.begin_print(),
            Statement::Gosub(_) => self.gosub_limit(),
            Statement::For(_) => self.loop_limit(line),
            // ECMA-55 15.4 does not forbid a subscript to be evaluated before the prompt as well.
            Statement::Input(ref list)
                if self.search.outline.has_exception && list.iter().any(is_element) =>
            {
                self.may_report()
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes the machine's step. If that ends the run, so does the branch.
    fn step(&mut self) -> Walked<Step> {
        let taken = self.branch.state.take_unsettled_step();
        self.branch.causes.rule = taken.requirement();
        self.note_step(&taken);
        match self.branch.state.status() {
            Status::Ended(ending) => Err(self.end(ending)),
            _ => Ok(taken),
        }
    }

    /// Answers the machine's request.
    fn answer(&mut self, answer: Answer) {
        let machine = self.branch.machine();
        (machine.answer, machine.status) = (Some(answer), Status::Running);
    }

    fn dialect(&self) -> Dialect {
        self.text.dialect
    }

    fn line(&self) -> u32 {
        self.branch.state.line()
    }

    fn statement_now(&self) -> LineId {
        self.branch.state.components.line
    }

    fn meet(&mut self, choice: Choice) {
        if let Some(survey) = &mut self.search.found.survey {
            survey.meet(choice, self.text.dialect);
        }
    }

    /// Starts another branch from this one, which goes the way that `act` sends it, if the
    /// document leaves this choice open and the round takes it.
    fn fork(&mut self, choice: Choice, act: impl FnOnce(&mut Walker<'_, '_>) -> Walked) -> bool {
        self.meet(choice);
        let Some(cost) = choice.cost(self.dialect()) else { return false };
        let paid = self.branch.paid.and(choice, cost, self.line());
        if !self.may_follow(choice, cost) || !self.search.admits(paid.total) {
            return false;
        }
        (self.branch.last_choice, self.branch.laps.has_forked) =
            (Some((choice, self.line())), true);
        let strayed_at = self.branch.strayed_at.or(self.branch.last_choice);
        let mut other = Branch { paid, strayed_at, ..self.branch.clone() };
        let mut walker = Walker { search: self.search, branch: &mut other, ..*self };
        if act(&mut walker).is_ok() || walker.has_noted_its_end() {
            self.search.add_fork(other);
        }
        true
    }

    /// Goes on with one of these cases, the machine's own if that is among them, and forks for
    /// each of the others.
    fn split<T: Copy + PartialEq>(
        &mut self,
        choice: Choice,
        own: T,
        cases: impl Iterator<Item = T> + Clone,
        act: impl Fn(&mut Walker<'_, '_>, T) -> Walked,
    ) -> Walked {
        let kept = cases.clone().find(|case| *case == own).or(cases.clone().next()).ok_or(Over)?;
        for case in cases.filter(|case| *case != kept) {
            if !self.fork(choice, |it| act(it, case)) {
                break;
            }
        }
        act(self, kept)
    }

    /// The operand that has this many above it.
    fn operand(&self, depth: usize) -> Operand {
        let operand = self.branch.operands.iter().rev().nth(depth);
        operand.copied().unwrap_or(Number::new(Bounds::ANY).into())
    }

    /// The machine's own value for that operand.
    fn own_value(&self, depth: usize) -> f64 {
        self.branch.state.components.numbers.iter().nth(depth).unwrap_or_default()
    }

    fn pop(&mut self) -> Operand {
        self.branch.operands.pop().unwrap_or(Number::new(Bounds::ANY).into())
    }

    /// Gives the number that the last step has returned its bounds.
    fn push(&mut self, operand: impl Into<Operand>) {
        let operand: Operand = operand.into();
        self.branch.operands.push(operand);
        self.steer(0, operand.number.nearest(self.own_value(0)));
    }

    /// Puts this value on the machine's stack, in place of the one that has this many above it.
    fn steer(&mut self, depth: usize, value: f64) {
        let numbers = &mut self.branch.machine().numbers;
        let above = (depth > 0).then(|| numbers.pop()).flatten();
        numbers.pop();
        numbers.push(value);
        above.into_iter().for_each(|above| numbers.push(above));
    }

    /// Takes one of the top two operands to be this number.
    fn replace(&mut self, depth: usize, number: Number) {
        if let Some(operand) = self.branch.operands.iter_mut().rev().nth(depth) {
            *operand = number.into();
            self.steer(depth, number.nearest(self.own_value(depth)));
        }
    }

    /// Takes it as known that the variable behind an operand, if there is one, is within bounds.
    fn learn(&mut self, operand: &Operand, bounds: Bounds) {
        if let Some(slot) = operand.slot {
            self.branch.memory.narrow(slot, operand.number.bounds, bounds);
        }
    }

    fn stored(&self, slot: Slot) -> Operand {
        Operand { slot: Some(slot), ..self.branch.memory.get(slot).number.into() }
    }

    fn fetch(&mut self, location: Location) -> Walked {
        let slot = Slot::Variable(location);
        self.step()?;
        self.push(self.stored(slot));
        if !self.branch.memory.get(slot).is_assigned {
            self.use_unassigned();
        }
        Ok(())
    }

    /// ECMA-55 7.6 advises an exception, without saying whether it is fatal.
    fn use_unassigned(&mut self) {
        if self.dialect().has(Requirement::InitialValue) {
            self.note(|it| it.guesses = true);
            self.may_end(Choice::InitialValue);
            self.may_report();
        }
    }

    /// Gives the number as it is then stored.
    fn store(&mut self) -> Walked<Operand> {
        let (value, taken) = (self.pop(), self.step()?);
        let slot = self.keep(value.number, &taken);
        Ok(Operand { slot, ..value.number.into() })
    }

    /// Stores a number where this step has stored the machine's own, if it has.
    fn keep(&mut self, number: Number, taken: &Step) -> Option<Slot> {
        let Place::Number(location) = taken.assignment.as_ref()?.place else { return None };
        let slot = Slot::Variable(location);
        self.branch.memory.set(slot, number);
        Some(slot)
    }
}

fn is_element(variable: &Variable) -> bool {
    matches!(variable, Variable::Numeric(NumericVariable::Element(_)))
}
