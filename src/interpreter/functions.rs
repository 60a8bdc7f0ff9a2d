//! Supplied and defined functions, and RANDOMIZE (ECMA-55 9, 10 and 20; Lee's rules 20 to 24).

use super::arithmetic::Undefined;
use super::exceptions::{Exception, Origin};
use super::transition::{Flow, Halt, Transition};
use crate::machine::Instruction::{
    EvaluateExpression, ExecuteStatement, IntFunctionDef, Pass, Reseed, StorePar,
};
use crate::machine::{Answer, Frame, Location, Request};
use crate::number::{Seed, plain};
use crate::standard::{Binding, Code, Limit, Requirement, RndArgument};
use crate::syntax::{
    Body, Call, CallId, ExpressionId, FunctionId, NumericExpression, SimpleId, Supplied,
};

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    pub(super) fn int_library_function(&mut self, at: ExpressionId) -> Flow {
        let NumericExpression::Supplied(function, _) = self.text.expressions[at] else {
            return Err(self.stuck());
        };
        let x = self.take_number()?;
        self.cite(function.requirement(self.definition.dialect));
        let value = match self.definition.supplied(function, x) {
            Ok(value) => value,
            Err(Undefined::OutOfRange(trouble)) => {
                self.recover(trouble, Origin::Function, Some(at))
            }
            Err(_) => return Err(self.outside_domain(function, x, at)),
        };
        self.pass(value)
    }

    #[cold]
    fn outside_domain(&mut self, function: Supplied, x: f64, at: ExpressionId) -> Halt {
        let (code, rule, needed) = match function {
            Supplied::Log => (Code::LogDomain, Requirement::LogDomain, "above zero"),
            _ => (Code::SqrDomain, Requirement::SqrDomain, "that is not negative"),
        };
        let message = format!("{function} needs an argument {needed}, and was given {}", plain(x));
        self.fatal(Exception::new(code, rule, message).at(at))
    }

    pub(super) fn next_random(&mut self) -> Flow {
        let argument = match self.definition.choices.rnd {
            RndArgument::Forbidden => None,
            RndArgument::Seeds | RndArgument::Ignored => Some(self.take_number()?),
        };
        use Requirement::{Rnd, RndRepeatable, RndSeeded, RndSequence, RndUniform};
        for rule in [Rnd, RndSeeded, RndUniform, RndSequence, RndRepeatable] {
            self.cite(rule);
        }
        let value = self.definition.random(&mut self.state.seed, argument);
        self.pass(value)
    }

    pub(super) fn execute_randomize(&mut self) -> Flow {
        self.go_on(Requirement::Randomize)?;
        self.schedule([Reseed]);
        self.request(Request::Seed)
    }

    pub(super) fn reseed(&mut self) -> Flow {
        self.cite(Requirement::Randomize);
        let Some(Answer::Seed(seed)) = self.state.answer.take() else { return Err(self.stuck()) };
        // Scrambled, so that seeds 1 and 2 are far apart and 0 is not where every run starts.
        self.state.seed = Seed(Seed(seed).next_bits());
        Ok(())
    }

    /// Expands a reference into its arguments, their binding, and the definition.
    pub(super) fn int_function_ref(&mut self, call: CallId) {
        let Call { function, ref arguments } = self.text.calls[call];
        let pairs = self.text.functions[function].parameters.iter().zip(arguments);
        self.cite(Requirement::FunctionReference);
        self.schedule([IntFunctionDef(function)]);
        match self.definition.choices.binding {
            Binding::AfterEachArgument => pairs.rev().for_each(|(parameter, argument)| {
                self.schedule([EvaluateExpression(*argument), StorePar(*parameter)]);
            }),
            Binding::AfterAllArguments => {
                pairs.for_each(|(parameter, _)| self.schedule([StorePar(*parameter)]));
                arguments.iter().rev().for_each(|each| self.schedule([EvaluateExpression(*each)]));
            }
        }
    }

    #[inline(always)]
    pub(super) fn store_par(&mut self, parameter: SimpleId) -> Flow {
        self.cite(Requirement::DefArgument);
        self.cite(Requirement::DefParametersStatic);
        let value = self.take_number()?;
        self.set_number(Location::Simple(parameter), value);
        Ok(())
    }

    pub(super) fn int_function_def(&mut self, id: FunctionId) -> Flow {
        let frame = Frame { caller: self.state.line, gosubs: self.state.returns.len() as u32 };
        self.state.frames.push(frame);
        if Limit::PendingCalls.is_passed_by(self.state.frames.len()) {
            return Err(self.reach(Limit::PendingCalls));
        }
        if Limit::PendingInstructions.is_passed_by(self.state.control.len()) {
            return Err(self.reach(Limit::PendingInstructions));
        }
        let function = &self.text.functions[id];
        let (rule, body) = match function.body {
            Body::Expression(body) => (Requirement::DefValue, EvaluateExpression(body)),
            Body::Block { .. } => {
                (Requirement::DefBlock, ExecuteStatement(function.line.following()))
            }
        };
        self.cite(rule);
        self.schedule([body, Pass(id)]);
        Ok(())
    }

    /// Hands the function's value, which is already returned, back to the line that asked for it.
    pub(super) fn pass_result(&mut self) -> Flow {
        self.cite(Requirement::DefValue);
        let Some(frame) = self.state.frames.pop() else { return Err(self.stuck()) };
        while self.state.returns.len() > frame.gosubs as usize {
            self.state.returns.pop();
        }
        self.enter(frame.caller);
        Ok(())
    }

    pub(super) fn execute_fnend(&mut self, id: FunctionId) -> Flow {
        self.cite(Requirement::DefBlockValue);
        let Body::Block { value, .. } = self.text.functions[id].body else {
            return Err(self.stuck());
        };
        self.pass(self.state.storage.number(Location::Simple(value)).unwrap_or(0.0))
    }

    pub(super) fn pass_over_def(&mut self, id: FunctionId) -> Flow {
        match self.text.functions[id].body {
            Body::Expression(_) => self.go_on(Requirement::DefPassedOver),
            Body::Block { end, .. } => {
                self.cite(Requirement::DefPassedOver);
                self.continue_at(end.following());
                Ok(())
            }
        }
    }
}
