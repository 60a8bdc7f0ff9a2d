//! Lee's Appendix 3 at his own grain. Each function is one of his rules, by its number.
//!
//! These rules mostly hand on. Whatever computes, stores or prints is the rule that every dialect
//! has. An expansion is listed in the order of execution, which is the paper's read from the bottom up.

use super::arithmetic::is_fractional;
use super::exceptions::{Exception, Origin};
use super::transition::{Flow, Transition};
use crate::machine::Instruction::{
    self, Compare, CompareRelation, EvaluateExpression, ExecuteStatement, Fetch, GetDataValue,
    GetLocation, Increment, IntFunctionDef, IntLibraryFunction, Pass, Print, Read, Stack, Store,
    StoreIndex, StorePar,
};
use crate::machine::{Lee, Location, Returned};
use crate::standard::{Code, Grain, Requirement};
use crate::syntax::{
    Body, CallId, Element, ElementId, ExpressionId, ForBlock, FunctionId, LineId, LoopId,
    NumericExpression, PrintElement, Role, SimpleId, Statement, StringExpression, Variable,
};

impl Transition<'_> {
    /// Applies Lee's rule for an instruction that every dialect has, if he takes smaller steps there.
    pub(super) fn at_lees_grain(&mut self, instruction: Instruction) -> Option<Flow> {
        Some(match instruction {
            ExecuteStatement(line) => return self.rule_2(line),
            Increment(id) => self.rule_6(id),
            StoreIndex(id) => self.store_index_at_location(id),
            Compare(id) => self.passing_line(|it| it.compare(id)),
            GetLocation(simple) => self.hand_on(Requirement::Location, Lee::GetLoc1(simple)),
            Instruction::GetElementLocation(id) => {
                self.hand_on(Requirement::Location, Lee::GetLoc2(id))
            }
            EvaluateExpression(id) => return self.rule_15(id),
            CompareRelation(relation) => self.passing_line(|it| it.compare_relation(relation)),
            IntLibraryFunction(id) => {
                self.hand_on(Requirement::FunctionReference, Lee::PassLibraryValue(id))
            }
            IntFunctionDef(id) => self.enter_function(id).and_then(|body| self.replace([body])),
            Pass(_) => self.pass_result().and_then(|()| self.pass_on()),
            Read(n) => self.rule_26(n),
            Print(n) => self.rule_30(n),
            _ => return None,
        })
    }

    /// Applies the rule for an instruction that only Lee has.
    pub(super) fn lees_own(&mut self, instruction: Lee) -> Flow {
        use Requirement::{FunctionReference, Location as Locates, NextIncrements};
        match instruction {
            Lee::ExecuteChosenLine => Err(self.stuck()),
            Lee::ExecuteMissingLine(number) => Err(self.missing_line(number)),
            Lee::ExecuteForSt(id) => self.execute_for_st(id),
            Lee::ExecuteNextSt(variable) => self.execute_next_st(variable),
            Lee::FetchIndex(id) => self.fetch_index(id),
            Lee::AddIncrement(id) => self.add_increment(id),
            Lee::PassSum => self.cited(NextIncrements).pass_on(),

            Lee::GetLoc1(simple) => self.get_location(simple),
            Lee::GetLoc2(id) => self.get_loc_2(id),
            Lee::Map3(id) | Lee::Map4(id) => self.map(id),
            Lee::EvaluateSubscript(id) => self.hand_on(Locates, Lee::ReferToInt(id)),
            Lee::ReferToInt(id) => {
                self.cited(Locates).replace([EvaluateExpression(id), Lee::ApplyInt.into()])
            }
            Lee::ApplyInt => self.hand_on(Locates, Lee::PassInteger),
            Lee::PassInteger => self.pass_integer(),

            Lee::PassConstant(id) | Lee::PassParameter(id) => self.evaluate_expression(id),
            Lee::IntFunctionRef(id) => self.cited(FunctionReference).int_function_ref(id),
            Lee::PassLibraryValue(id) => match self.text.expressions[id] {
                NumericExpression::Random(_) => self.next_random(),
                _ => self.int_library_function(id),
            },
            Lee::EvaluateArgs(call, n) => self.evaluate_args(call, n),
            Lee::FetchResult(_) => self.fetch_result(),

            Lee::ExecuteReadSt => self.begin_list(Requirement::ReadInOrder, Read(0)),
            Lee::RestoreKey => self.restore_key(),
            Lee::ExecutePrintSt => self.begin_list(Requirement::PrintInOrder, Print(0)),
            Lee::AddMessage(id) => self.string_item(StringExpression::Constant(id)),
            Lee::AddComma => self.comma(),
            Lee::AddSemicolon => self.semicolon(),
            Lee::AddCarriageReturn => self.finish_list(),
        }
    }

    fn cited(&mut self, rule: Requirement) -> &mut Self {
        self.cite(rule);
        self
    }

    /// Replaces the instruction by one other.
    pub(super) fn hand_on(&mut self, rule: Requirement, to: Lee) -> Flow {
        self.cited(rule).replace([to.into()])
    }

    /// `pass`, of a number that is already worked out.
    fn pass_on(&mut self) -> Flow {
        let value = self.take_number()?;
        self.pass(value)
    }

    /// Rule 2, execute-statement: the cases that the other dialects take in larger steps.
    fn rule_2(&mut self, line: LineId) -> Option<Flow> {
        self.state.line = line;
        Some(match *self.statement() {
            Statement::Read(_) => self.hand_on(Requirement::ReadInOrder, Lee::ExecuteReadSt),
            Statement::Print(_) => self.hand_on(Requirement::PrintInOrder, Lee::ExecutePrintSt),
            Statement::Restore => self.begin_list(Requirement::Restore, Lee::RestoreKey.into()),
            Statement::If(left, relation, right, _) => {
                self.schedule([Lee::ExecuteChosenLine.into()]);
                self.execute_if(left, relation, right)
            }
            _ => return None,
        })
    }

    /// Rule 2, FNEND: passes what the block has assigned to the function's name.
    pub(super) fn execute_fnend(&mut self, id: FunctionId) -> Flow {
        self.cite(Requirement::DefBlockValue);
        let Body::Block { value, .. } = self.text.functions[id].body else {
            return Err(self.stuck());
        };
        self.replace([GetLocation(value), Lee::FetchResult(id).into(), Pass(id)])
    }

    fn fetch_result(&mut self) -> Flow {
        let location = self.cited(Requirement::DefBlockValue).take_location()?;
        self.pass(self.state.storage.number(location).unwrap_or(0.0))
    }

    /// Rule 3: puts the loop on the stack, sets its variable, and tests. The variable must be free.
    fn execute_for_st(&mut self, id: LoopId) -> Flow {
        let ForBlock { variable, initial, limit, increment, .. } = self.text.loops[id];
        self.cite(Requirement::ForLimitFirst);
        if self.state.for_stack.iter().any(|other| self.text.loops[*other].variable == variable) {
            let name = &self.text.simples[variable].name;
            let message = format!("the last loop on {name} was left before it finished");
            let rule = Requirement::ForActive;
            return Err(self.fatal(Exception::new(Code::ForVariableActive, rule, message)));
        }
        self.schedule([Stack(id), StoreIndex(id), Compare(id), Lee::ExecuteChosenLine.into()]);
        self.schedule([initial, limit, increment].map(EvaluateExpression));
        self.replace([GetLocation(variable)])
    }

    /// Rule 5: drops loops from the stack until its own is on top, then increments and tests.
    fn execute_next_st(&mut self, variable: SimpleId) -> Flow {
        let Some(&id) = self.state.for_stack.last() else {
            let message = format!("no loop on {} is running", self.text.simples[variable].name);
            let rule = Requirement::NextNeedsFor;
            return Err(self.fatal(Exception::new(Code::NextWithoutFor, rule, message)));
        };
        if self.text.loops[id].variable != variable {
            self.state.for_stack.pop_back();
            return self.hand_on(Requirement::NextDropsInner, Lee::ExecuteNextSt(variable));
        }
        self.cite(Requirement::NextIncrements);
        self.replace([Increment(id), Compare(id), Lee::ExecuteChosenLine.into()])
    }

    /// Rule 6, increment: fetches the control variable, adds the increment, stores the sum and passes it.
    fn rule_6(&mut self, id: LoopId) -> Flow {
        self.cite(Requirement::NextIncrements);
        self.replace([
            GetLocation(self.text.loops[id].variable),
            Lee::FetchIndex(id).into(),
            Lee::AddIncrement(id).into(),
            StoreIndex(id),
            Lee::PassSum.into(),
        ])
    }

    /// The location stays, for the store.
    fn fetch_index(&mut self, id: LoopId) -> Flow {
        let variable = Location::Simple(self.text.loops[id].variable);
        let value = self.state.storage.number(variable).unwrap_or(0.0);
        self.cited(Requirement::VariableValue).pass(value)
    }

    fn add_increment(&mut self, id: LoopId) -> Flow {
        let value = self.cited(Requirement::NextIncrements).take_number()?;
        let sum = self.definition.model.add(value, self.state.own[id].increment);
        let sum = self.in_range(sum, Origin::Operation, None);
        self.pass(sum)
    }

    /// Rule 9 as rules 3 and 6 use it: the value stays, for the test.
    fn store_index_at_location(&mut self, id: LoopId) -> Flow {
        self.take_location()?;
        let value = self.state.numbers.last().ok_or_else(|| self.stuck())?;
        self.set_index(id, value);
        Ok(())
    }

    /// Rules 7 and 18 pass a line number, which fills in the execute-statement that waits for it.
    fn passing_line(&mut self, choose: impl FnOnce(&mut Self) -> Flow) -> Flow {
        self.state.control.pop();
        choose(self)?;
        self.record.returned = Some(Returned::Line(match self.state.control.last() {
            Some(ExecuteStatement(line)) => self.text.lines[line].number,
            Some(Instruction::Lee(Lee::ExecuteMissingLine(number))) => number,
            _ => return Err(self.stuck()),
        }));
        Ok(())
    }

    /// Rule 12: evaluates the subscripts, and maps them.
    fn get_loc_2(&mut self, id: ElementId) -> Flow {
        self.cite(Requirement::Location);
        let Element { first, second, .. } = self.text.elements[id];
        let subscript = |id| Lee::EvaluateSubscript(id).into();
        match second.map(|second| self.definition.in_order(first, second)) {
            None => self.replace([subscript(first), Lee::Map3(id).into()]),
            Some((one, other)) => {
                self.replace([subscript(one), subscript(other), Lee::Map4(id).into()])
            }
        }
    }

    /// Default rule 4: a subscript counts as its integer part.
    fn pass_integer(&mut self) -> Flow {
        let value = self.take_number()?;
        self.cite_if(is_fractional(value), Requirement::SubscriptFloor);
        self.cited(Requirement::Location).pass(libm::floor(value))
    }

    /// Rule 15, evaluate-expression: even a constant or a variable expands.
    fn rule_15(&mut self, id: ExpressionId) -> Option<Flow> {
        use NumericExpression::{Constant, Defined, Random, Simple, Supplied};
        Some(match self.text.expressions[id] {
            Constant(_) => self.hand_on(Requirement::ConstantValue, Lee::PassConstant(id)),
            Simple(simple) if self.text.simples[simple].role == Role::Parameter => {
                self.hand_on(Requirement::DefParameterLocal, Lee::PassParameter(id))
            }
            Simple(simple) => {
                self.cited(Requirement::VariableValue).replace([GetLocation(simple), Fetch(id)])
            }
            Supplied(..) | Random(_) | Defined(_) => {
                self.hand_on(Requirement::FunctionReference, Lee::IntFunctionRef(id))
            }
            _ => return None,
        })
    }

    /// Rule 20: a library function has one argument, and a defined one has a list.
    fn int_function_ref(&mut self, id: ExpressionId) -> Flow {
        match self.text.expressions[id] {
            NumericExpression::Supplied(_, argument)
            | NumericExpression::Random(Some(argument)) => {
                self.replace([EvaluateExpression(argument), IntLibraryFunction(id)])
            }
            NumericExpression::Defined(call) => {
                let function = self.text.calls[call].function;
                self.replace([Lee::EvaluateArgs(call, 0).into(), IntFunctionDef(function)])
            }
            _ => Err(self.stuck()),
        }
    }

    /// Rule 22 has no instruction to end a call. It is over when its expression has a value.
    pub(super) fn end_finished_calls(&mut self) {
        if self.definition.choices.grain != Grain::Lee {
            return;
        }
        let height = self.state.control.len();
        while self.state.frames.last().is_some_and(|frame| frame.height as usize == height) {
            self.state.frames.pop_back();
        }
    }

    /// Rule 23: gives one argument to its parameter, before the next is evaluated.
    fn evaluate_args(&mut self, id: CallId, n: u16) -> Flow {
        self.cite(Requirement::DefParametersStatic);
        let call = &self.text.calls[id];
        let mut pairs = call.arguments.iter().zip(&self.text.functions[call.function].parameters);
        let Some((argument, parameter)) = pairs.nth(n.into()) else { return Ok(()) };
        let rest = Lee::EvaluateArgs(id, n + 1).into();
        self.replace([EvaluateExpression(*argument), StorePar(*parameter), rest])
    }

    /// Rule 26, read: fills the variable at this place in the list, if there is one.
    fn rule_26(&mut self, n: u32) -> Flow {
        let Statement::Read(list) = self.statement() else { return Err(self.stuck()) };
        let Some(Variable::Numeric(variable)) = list.get(n as usize) else {
            return self.cited(Requirement::ReadInOrder).replace([]);
        };
        self.cite_read(*variable, n);
        self.replace([Instruction::get_location(*variable), GetDataValue, Store, Read(n + 1)])
    }

    /// Rule 30, print: has the element at this place added to the output, or else ends the line.
    fn rule_30(&mut self, n: u32) -> Flow {
        let Statement::Print(list) = self.statement() else { return Err(self.stuck()) };
        let add = match list.get(n as usize) {
            Some(PrintElement::String(StringExpression::Constant(id))) => Lee::AddMessage(*id),
            Some(PrintElement::Comma) => Lee::AddComma,
            Some(PrintElement::Semicolon) => Lee::AddSemicolon,
            Some(_) => return self.print(n),
            None if list.last().is_some_and(|last| last.is_separator()) => {
                return self.finish_list();
            }
            None => return self.hand_on(Requirement::PrintInOrder, Lee::AddCarriageReturn),
        };
        self.cited(Requirement::PrintInOrder).replace([add.into(), Print(n + 1)])
    }
}
