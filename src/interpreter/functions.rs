//! Supplied and defined functions, and RANDOMIZE (ECMA-55 9, 10 and 20; Lee's rules 20 to 24).

use super::arithmetic::Undefined;
use super::exceptions::{Exception, Origin};
use super::transition::{Flow, Halt, Transition};
use crate::machine::Instruction::{
    self, EvaluateExpression, ExecuteStatement, IntFunctionDef, IntLibraryFunction, NextRandom,
    Pass, Reseed, StorePar,
};
use crate::machine::{Answer, Effect, Frame, Location, Request};
use crate::number::{Seed, plain};
use crate::standard::{Code, Limit, Requirement, RndArgument};
use crate::syntax::{
    Body, Call, CallId, ExpressionId, FunctionId, NumericExpression, SimpleId, Supplied,
};

impl Transition<'_> {
    /// The argument is evaluated before the function is applied.
    pub(super) fn evaluate_supplied(&mut self, argument: ExpressionId, at: ExpressionId) -> Flow {
        self.cite(Requirement::FunctionReference);
        self.replace([EvaluateExpression(argument), IntLibraryFunction(at)])
    }

    /// Returns the value of a supplied function, or raises its exception.
    pub(super) fn int_library_function(&mut self, at: ExpressionId) -> Flow {
        let NumericExpression::Supplied(function, _) = self.text.expressions[at] else {
            return Err(self.stuck());
        };
        let x = self.take_number()?;
        self.cite(function.requirement(self.definition.dialect));
        let value = match self.definition.supplied(function, x) {
            Ok(value) => value,
            Err(Undefined::OutOfRange(trouble)) => {
                self.cite(Requirement::FunctionNamed);
                self.recover(trouble, Origin::Function, Some(at))
            }
            Err(_) => return Err(self.outside_domain(function, x, at)),
        };
        self.pass(value)
    }

    fn outside_domain(&mut self, function: Supplied, x: f64, at: ExpressionId) -> Halt {
        let (code, rule, needed) = match function {
            Supplied::Log => (Code::LogDomain, Requirement::LogDomain, "above zero"),
            _ => (Code::SqrDomain, Requirement::SqrDomain, "that is not negative"),
        };
        self.cite(Requirement::FunctionNamed);
        let message = format!("{function} needs an argument {needed}, and was given {}", plain(x));
        self.fatal(Exception::new(code, rule, message).at(at))
    }

    /// RND draws a number, after its argument in the dialects that have one.
    pub(super) fn evaluate_random(
        &mut self,
        argument: Option<ExpressionId>,
        at: ExpressionId,
    ) -> Flow {
        self.cite(Requirement::FunctionReference);
        match argument {
            Some(argument) => self.replace([EvaluateExpression(argument), NextRandom(at)]),
            None => self.replace([NextRandom(at)]),
        }
    }

    /// Returns the next number of the pseudo-random sequence.
    pub(super) fn next_random(&mut self) -> Flow {
        let argument = match self.definition.choices.rnd {
            RndArgument::Forbidden => None,
            RndArgument::Seeds | RndArgument::Ignored => Some(self.take_number()?),
        };
        use Requirement::{Rnd, RndRepeatable, RndSeeded, RndSequence, RndUniform};
        for rule in [Rnd, RndSeeded, RndUniform, RndSequence, RndRepeatable] {
            self.cite(rule);
        }
        self.record.effect = Effect::Drew;
        let value = self.definition.random(&mut self.state.seed, argument);
        self.pass(value)
    }

    /// RANDOMIZE asks the world outside for a seed, since the machine has nothing unpredictable.
    pub(super) fn execute_randomize(&mut self) -> Flow {
        self.go_on(Requirement::Randomize)?;
        self.schedule([Reseed]);
        self.request(Request::Seed)
    }

    /// Starts the sequence anew from the seed that was given.
    pub(super) fn reseed(&mut self) -> Flow {
        self.cite(Requirement::Randomize);
        let Some(Answer::Seed(seed)) = self.state.answer.take() else { return Err(self.stuck()) };
        // Scrambled, so that seeds 1 and 2 are far apart and 0 is not where every run starts.
        self.state.seed = Seed(Seed(seed).next_bits());
        Ok(())
    }

    /// Expands a reference into its arguments, their binding, and the definition.
    pub(super) fn evaluate_call(&mut self, call: CallId) -> Flow {
        let Call { function, ref arguments } = self.text.calls[call];
        self.cite(Requirement::FunctionReference);
        self.schedule([IntFunctionDef(function)]);
        for parameter in &self.text.functions[function].parameters {
            self.schedule([StorePar(*parameter)]);
        }
        arguments.iter().rev().for_each(|each| self.schedule([EvaluateExpression(*each)]));
        Ok(())
    }

    /// Gives an argument's value to its parameter.
    pub(super) fn store_par(&mut self, parameter: SimpleId) -> Flow {
        self.cite(Requirement::DefArgument);
        self.cite(Requirement::DefParametersStatic);
        let value = self.take_number()?;
        self.set_number(Location::Simple(parameter), value);
        Ok(())
    }

    /// Evaluates the expression of a DEF, and passes its value back.
    pub(super) fn int_function_def(&mut self, id: FunctionId) -> Flow {
        let body = self.enter_function(id)?;
        self.replace([body, Pass(id)])
    }

    /// Remembers a call, and gives the instruction that starts its expression or its block.
    pub(super) fn enter_function(&mut self, id: FunctionId) -> Flow<Instruction> {
        let (gosubs, height) = (self.state.returns.len() as u32, self.state.control.len() as u32);
        let frame = Frame { function: id, caller: self.state.line, gosubs, height };
        self.state.frames.push_back(frame);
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
        Ok(body)
    }

    /// Hands the function's value, which is already returned, back to the line that asked for it.
    pub(super) fn pass_result(&mut self) -> Flow {
        self.cite(Requirement::DefValue);
        let Some(frame) = self.state.frames.pop_back() else { return Err(self.stuck()) };
        while self.state.returns.len() > frame.gosubs as usize {
            self.state.returns.pop_back();
        }
        self.state.line = frame.caller;
        Ok(())
    }

    /// A DEF that the run comes to has no effect, and its block is passed over.
    pub(super) fn pass_over_def(&mut self, id: FunctionId) -> Flow {
        match self.text.functions[id].body {
            Body::Expression(_) => self.go_on(Requirement::DefPassedOver),
            Body::Block { end, .. } => {
                self.cite(Requirement::DefPassedOver);
                self.continue_at(end.following())
            }
        }
    }
}
