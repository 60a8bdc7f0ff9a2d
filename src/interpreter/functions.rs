//! Supplied and defined functions, and RANDOMIZE (ECMA-55 9, 10 and 20; Lee's rules 20 to 24).

use super::exceptions::{Exception, Origin};
use super::transition::{Flow, Halt, Transition};
use crate::machine::Instruction::{
    EvaluateExpression, ExecuteStatement, IntFunctionDef, Pass, Reseed, StorePar,
};
use crate::machine::{Answer, Frame, Location, Request, Status};
use crate::number::{Seed, plain};
use crate::standard::{Binding, Code, IntFunction, Limit, Requirement, RndArgument};
use crate::syntax::{Body, Call, CallId, ExpressionId, FunctionId, SimpleId, Supplied};

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    pub(super) fn int_library_function(&mut self, function: Supplied, at: ExpressionId) -> Flow {
        let argument = self.take_number()?;
        let value = self.supplied(function, argument, at)?;
        self.pass(value)
    }

    #[inline(never)]
    pub(super) fn supplied(&mut self, function: Supplied, x: f64, at: ExpressionId) -> Flow<f64> {
        let model = &self.definition.model;
        let (rule, value) = match function {
            Supplied::Log if x <= 0.0 => return Err(self.outside_domain(function, x, at)),
            Supplied::Sqr if x < 0.0 => return Err(self.outside_domain(function, x, at)),
            Supplied::Abs => (Requirement::Abs, Ok(x.abs())),
            Supplied::Atn => (Requirement::Atn, model.fit(libm::atan(x))),
            Supplied::Cos => (Requirement::Cos, model.fit(libm::cos(x))),
            Supplied::Exp => (Requirement::Exp, model.fit_nonzero(libm::exp(x))),
            Supplied::Int => match self.definition.choices.int {
                IntFunction::Floor => (Requirement::Int, model.fit(libm::floor(x))),
                IntFunction::TowardZero => (Requirement::IntTowardZero, model.fit(libm::trunc(x))),
            },
            Supplied::Log => (Requirement::Log, model.fit(libm::log(x))),
            Supplied::Sgn => (Requirement::Sgn, Ok(if x == 0.0 { 0.0 } else { x.signum() })),
            Supplied::Sin => (Requirement::Sin, model.fit(libm::sin(x))),
            Supplied::Sqr => (Requirement::Sqr, model.fit(libm::sqrt(x))),
            Supplied::Tan => (Requirement::Tan, model.fit(libm::tan(x))),
        };
        self.cite(rule);
        Ok(self.in_range(value, Origin::Function, Some(at)))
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
        let value = self.random(argument);
        self.pass(value)
    }

    #[inline(never)]
    pub(super) fn random(&mut self, argument: Option<f64>) -> f64 {
        use Requirement::{Rnd, RndRepeatable, RndSeeded, RndSequence, RndUniform};
        [Rnd, RndSeeded, RndUniform, RndSequence, RndRepeatable]
            .into_iter()
            .for_each(|rule| self.cite(rule));
        let seeds = self.definition.choices.rnd == RndArgument::Seeds;
        if let Some(start) = argument.filter(|argument| seeds && *argument != 0.0) {
            self.state.seed = Seed(start.to_bits());
        }
        loop {
            let value = self.definition.model.fraction(self.state.seed.next_bits());
            if value > 0.0 || !seeds {
                return value;
            }
        }
    }

    pub(super) fn execute_randomize(&mut self) -> Flow {
        self.go_on(Requirement::Randomize)?;
        self.schedule([Reseed]);
        self.state.status = Status::Waiting(Request::Seed);
        Ok(())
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

    /// The short cut for [`int_function_ref`](Self::int_function_ref). A program with a block or
    /// with recursion has no small expressions, so it does not come this way.
    #[inline(never)]
    pub(super) fn value_of_call(&mut self, call: CallId) -> Flow<f64> {
        let Call { function, ref arguments } = self.text.calls[call];
        let definition = &self.text.functions[function];
        let one_by_one = self.definition.choices.binding == Binding::AfterEachArgument;
        for (parameter, argument) in definition.parameters.iter().zip(arguments) {
            self.evaluate_expression(*argument)?;
            if one_by_one {
                self.store_par(*parameter)?;
            }
        }
        if !one_by_one {
            definition.parameters.iter().rev().try_for_each(|each| self.store_par(*each))?;
        }
        match definition.body {
            Body::Expression(body) => self.value_of(body),
            Body::Block { .. } => Err(self.stuck()),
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
        self.state.line = frame.caller;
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
                self.schedule([ExecuteStatement(end.following())]);
                Ok(())
            }
        }
    }
}
