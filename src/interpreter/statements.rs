//! Programs and statements: each statement expands into the instructions of its clause
//! (ECMA-55 5.4 and 11; Lee's rules 1 and 2).

use super::exceptions::Exception;
use super::transition::{Flow, Transition};
use crate::machine::Instruction::{
    EvaluateExpression, Print, Prompt, Read, Store, StoreAndPass, StoreString,
};
use crate::machine::{Ending, Instruction, Lee};
use crate::standard::{Code, Requirement};
use crate::syntax::{ExpressionId, LineId, NumericVariable, Statement, StringVariable};

impl Transition<'_> {
    /// A run starts at the first line.
    pub(super) fn execute_program(&mut self) -> Flow {
        self.cite(Requirement::StartsAtFirstLine);
        self.cite(Requirement::AcceptsPrograms);
        self.check_limits()?;
        let first = self.text.first_line();
        match self.text.lines[first].number == 0 && self.has(Requirement::StartsAfterZero) {
            true => self.start_after(first),
            false => self.continue_at(first),
        }
    }

    /// Lee's rule 1 asks for the line after 0. If line 0 opens a block, that is no part of the text.
    fn start_after(&mut self, zero: LineId) -> Flow {
        self.cite_first(Requirement::StartsAfterZero);
        let is_in_text = |line: &LineId| *line > zero && self.text.lines[*line].function.is_none();
        let Some(line) = self.text.lines.ids().find(is_in_text) else {
            let (rule, message) = (Requirement::StartsAfterZero, "there is no line after 0");
            return Err(self.fatal(Exception::new(Code::MissingLine, rule, message)));
        };
        self.continue_at(line)
    }

    /// Makes this the line that is being executed, and applies the rule for its kind of statement.
    pub(super) fn execute_statement(&mut self, line: LineId) -> Flow {
        self.state.line = line;
        match *self.statement() {
            Statement::Let(variable, value) => self.execute_let(variable, value),
            Statement::LetSeveral(ref variables, value) => {
                self.execute_let_several(variables, value)
            }
            Statement::LetString(ref variables, _) => self.execute_string_let(variables),
            Statement::Goto(target) => self.execute_goto(target),
            Statement::If(left, relation, right, _) => self.execute_if(left, relation, right),
            Statement::IfStrings(_, equality, ..) => self.execute_string_if(equality),
            Statement::Gosub(target) => self.execute_gosub(target),
            Statement::Return => self.execute_return(),
            Statement::On(value, _) => self.execute_on(value),
            Statement::Stop => self.terminate(Requirement::Stop, Ending::Stop),
            Statement::End => self.terminate(Requirement::EndTerminates, Ending::End),
            Statement::For(block) => self.execute_for(block),
            Statement::Next(block) => self.execute_next(block),
            Statement::NextOnStack(variable) => {
                self.hand_on(Requirement::NextIncrements, Lee::ExecuteNextSt(variable))
            }
            Statement::Print(_) => self.begin_list(Requirement::PrintInOrder, Print(0)),
            Statement::Input(_) => self.begin_list(Requirement::InputWaits, Prompt),
            Statement::Read(_) => self.begin_list(Requirement::ReadInOrder, Read(0)),
            Statement::Restore => self.execute_restore(),
            Statement::Randomize => self.execute_randomize(),
            Statement::Def(function) => self.pass_over_def(function),
            Statement::FnEnd(function) => self.execute_fnend(function),
            Statement::Data => self.go_on(Requirement::DataPassedOver),
            Statement::Dim => self.go_on(Requirement::DimPassedOver),
            Statement::Option => self.go_on(Requirement::OptionPassedOver),
            Statement::Remark => self.go_on(Requirement::RemarkPassedOver),
            Statement::Null => self.go_on(Requirement::NullStatement),
        }
    }

    /// Cites the statement's rule, and has the following line run once the statement is done.
    pub(super) fn go_on(&mut self, rule: Requirement) -> Flow {
        self.cite(rule);
        self.cite(Requirement::Sequential);
        self.continue_at(self.state.line.following())
    }

    /// Has the statement's work start with this instruction, and the following line run after it.
    pub(super) fn begin_list(&mut self, rule: Requirement, first: Instruction) -> Flow {
        self.go_on(rule)?;
        self.replace([first])
    }

    /// LET finds the variable's location, evaluates the expression, and stores the value there.
    fn execute_let(&mut self, variable: NumericVariable, value: ExpressionId) -> Flow {
        self.go_on(Requirement::LetNumeric)?;
        self.replace([Instruction::get_location(variable), EvaluateExpression(value), Store])
    }

    /// UMass 7.1.1.1: every location is found before the value goes to any of them.
    fn execute_let_several(&mut self, variables: &[NumericVariable], value: ExpressionId) -> Flow {
        self.go_on(Requirement::LetSeveral)?;
        self.schedule([Store]);
        variables.iter().skip(1).for_each(|_| self.schedule([StoreAndPass]));
        self.schedule([EvaluateExpression(value)]);
        for variable in variables.iter().rev() {
            self.schedule([Instruction::get_location(*variable)]);
        }
        Ok(())
    }

    /// Each variable in turn is given the string.
    fn execute_string_let(&mut self, variables: &[StringVariable]) -> Flow {
        self.go_on(Requirement::LetString)?;
        for variable in variables.iter().rev() {
            self.schedule([StoreString(*variable)]);
        }
        Ok(())
    }

    /// STOP and END end the run, whether or not a GOSUB is pending.
    fn terminate(&mut self, rule: Requirement, ending: Ending) -> Flow {
        self.cite(rule);
        self.cite_if(!self.state.returns.is_empty(), Requirement::GosubUnreturned);
        Err(self.halt(ending))
    }
}
