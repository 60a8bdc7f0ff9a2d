//! Programs and statements: each statement expands into the instructions of its clause
//! (ECMA-55 5.4 and 11; Lee's rules 1 and 2).

use super::transition::{Flow, Transition, replace};
use crate::machine::Instruction::{
    CompareRelation, CompareStrings, EvaluateExpression, GetElementLocation, GetLocation, IntOnSt,
    Print, Prompt, Read, Store, StoreAndPass, StoreString,
};
use crate::machine::{Ending, Instruction};
use crate::standard::Requirement;
use crate::syntax::{ExpressionId, LineId, NumericVariable, Statement, StringVariable};

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    pub(super) fn execute_program(&mut self) -> Flow {
        self.cite(Requirement::StartsAtFirstLine);
        self.cite(Requirement::AcceptsPrograms);
        self.continue_at(self.text.first_line());
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn execute_statement(&mut self, line: LineId) -> Flow {
        self.enter(line);
        match *self.statement() {
            Statement::Let(variable, value) => self.execute_let(variable, value),
            Statement::LetSeveral(ref variables, value) => {
                self.apart(|it| it.execute_let_several(variables, value))
            }
            Statement::LetString(ref variables, _) => self.execute_string_let(variables),
            Statement::Goto(target) => self.execute_goto(target),
            Statement::If(left, relation, right, _) => {
                self.cite(Requirement::IfEvaluates);
                replace!(self => EvaluateExpression(left), EvaluateExpression(right), CompareRelation(relation))
            }
            Statement::IfStrings(_, equality, ..) => {
                self.cite(Requirement::IfEvaluates);
                replace!(self => CompareStrings(equality))
            }
            Statement::Gosub(target) => self.execute_gosub(target),
            Statement::Return => self.execute_return(),
            Statement::On(value, _) => {
                self.cite(Requirement::OnSelects);
                replace!(self => EvaluateExpression(value), IntOnSt)
            }
            Statement::Stop => self.apart(|it| it.terminate(Requirement::Stop, Ending::Stop)),
            Statement::End => {
                self.apart(|it| it.terminate(Requirement::EndTerminates, Ending::End))
            }
            Statement::For(block) => self.apart(|it| it.execute_for_st(block)),
            Statement::Next(block) => self.execute_next_st(block),
            Statement::NextOnStack(variable) => self.apart(|it| it.execute_next_on_stack(variable)),
            Statement::Print(_) => {
                self.go_on(Requirement::PrintInOrder)?;
                replace!(self => Print(0))
            }
            Statement::Input(_) => {
                self.go_on(Requirement::InputWaits)?;
                replace!(self => Prompt)
            }
            Statement::Read(_) => {
                self.go_on(Requirement::ReadInOrder)?;
                replace!(self => Read(0))
            }
            Statement::Restore => self.restore_key(),
            Statement::Randomize => self.apart(|it| it.execute_randomize()),
            Statement::Def(function) => self.apart(|it| it.pass_over_def(function)),
            Statement::FnEnd(function) => self.apart(|it| it.execute_fnend(function)),
            Statement::Data => self.go_on(Requirement::DataPassedOver),
            Statement::Dim => self.go_on(Requirement::DimPassedOver),
            Statement::Option => self.go_on(Requirement::OptionPassedOver),
            Statement::Remark => self.go_on(Requirement::RemarkPassedOver),
            Statement::Null => self.go_on(Requirement::NullStatement),
        }
    }

    /// Cites the statement's rule, and has the following line run once the statement is done.
    #[inline(always)]
    pub(super) fn go_on(&mut self, rule: Requirement) -> Flow {
        self.cite(rule);
        self.cite(Requirement::Sequential);
        self.continue_at(self.state.line.following());
        Ok(())
    }

    #[inline(always)]
    fn execute_let(&mut self, variable: NumericVariable, value: ExpressionId) -> Flow {
        self.go_on(Requirement::LetNumeric)?;
        match variable {
            NumericVariable::Simple(simple) => {
                replace!(self => GetLocation(simple), EvaluateExpression(value), Store)
            }
            NumericVariable::Element(element) => {
                replace!(self => GetElementLocation(element), EvaluateExpression(value), Store)
            }
        }
    }

    /// UMass 7.1.1.1: every location is found before the value goes to any of them.
    #[cold]
    fn execute_let_several(&mut self, variables: &[NumericVariable], value: ExpressionId) -> Flow {
        self.go_on(Requirement::LetSeveral)?;
        self.schedule([Store]);
        variables.iter().skip(1).for_each(|_| self.schedule([StoreAndPass]));
        self.schedule([EvaluateExpression(value)]);
        variables
            .iter()
            .rev()
            .for_each(|variable| self.schedule([Instruction::get_location(*variable)]));
        Ok(())
    }

    #[inline(always)]
    fn execute_string_let(&mut self, variables: &[StringVariable]) -> Flow {
        self.go_on(Requirement::LetString)?;
        if let [only] = *variables {
            return replace!(self => StoreString(only));
        }
        for variable in variables.iter().rev() {
            self.schedule([StoreString(*variable)]);
        }
        Ok(())
    }

    #[cold]
    fn terminate(&mut self, rule: Requirement, ending: Ending) -> Flow {
        self.cite(rule);
        self.cite_if(self.state.returns.len() > 0, Requirement::GosubUnreturned);
        Err(self.halt(ending))
    }
}
