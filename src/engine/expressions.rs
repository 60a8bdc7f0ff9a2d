//! Compiling expressions and variables. Each count is of the instructions that are named beside it.

use super::builder::Builder;
use super::code::Op;
use super::registers::Register;
use crate::syntax::{
    ArrayId, Body, Call, CallId, ElementId, ExpressionId, NumericExpression, NumericVariable,
    Operator, Role, Sign, StringExpression, Supplied,
};

/// A deeper expression, its calls expanded, is left to `step`. So is any recursive one.
pub(super) const DEEPEST: u32 = 200;

/// A variable whose subscripts have been evaluated.
#[derive(Clone, Copy)]
pub(super) enum Located {
    Simple(Register),
    Element(ArrayId, Register, Option<Register>),
}

impl Builder<'_> {
    /// Gives the register that has the value.
    pub fn expression(&mut self, id: ExpressionId) -> Option<Register> {
        self.at_depth(id, 0)
    }

    fn at_depth(&mut self, id: ExpressionId, depth: u32) -> Option<Register> {
        let depth = Some(depth + 1).filter(|depth| *depth <= DEEPEST)?;
        self.count(1)?; // evaluate-expression
        self.count_lees(match self.text.expressions[id] {
            NumericExpression::Constant(_) => 1, // pass
            NumericExpression::Simple(it) if self.text.simples[it].role == Role::Parameter => 1,
            NumericExpression::Simple(_) => 3, // get-location, get-loc-1, fetch
            NumericExpression::Supplied(..) | NumericExpression::Random(_) => 2, // int-function-ref, pass
            _ => 0,
        })?;
        match self.text.expressions[id] {
            NumericExpression::Constant(it) => self.constant(self.definition.constants[it].ok()?),
            NumericExpression::Simple(it) => Some(self.code.layout.simple(it)),
            NumericExpression::Element(element) => {
                let located = self.element(element, depth)?;
                self.count(1)?; // fetch
                self.fetch(located)
            }
            NumericExpression::Prefix(sign, operand) => {
                self.count(1)?; // int-prefix-expression
                let from = self.at_depth(operand, depth)?;
                match sign {
                    Sign::Plus => Some(from),
                    Sign::Minus => self.result(|to| Op::Negate { to, from }),
                }
            }
            NumericExpression::Infix(operator, left, right) => {
                self.count(1)?; // int-infix-expression
                let (a, b) = self.pair(left, right, depth)?;
                self.infix(operator, a, b)
            }
            NumericExpression::Supplied(function, argument) => {
                self.count(1)?; // int-library-function
                let from = self.at_depth(argument, depth)?;
                self.result(|to| match function {
                    Supplied::Int => Op::Int { to, from },
                    _ => Op::Supplied { function, to, from },
                })
            }
            NumericExpression::Random(argument) => {
                self.count(1)?; // next-random
                let argument = match argument {
                    Some(argument) => Some(self.at_depth(argument, depth)?),
                    None => None,
                };
                let saved = self.draw();
                self.result(|to| Op::Random { to, argument, saved })
            }
            NumericExpression::Defined(call) => self.call(call, depth),
        }
    }

    pub fn result(&mut self, op: impl FnOnce(Register) -> Op) -> Option<Register> {
        let to = self.temporary()?;
        self.emit(op(to));
        Some(to)
    }

    /// A value that later assignments do not change.
    pub fn copy(&mut self, from: Register) -> Option<Register> {
        self.result(|to| Op::Copy { to, from })
    }

    /// Evaluates both in the profile's order, and gives the left one first.
    fn pair(
        &mut self,
        left: ExpressionId,
        right: ExpressionId,
        depth: u32,
    ) -> Option<(Register, Register)> {
        let (one, other) = self.definition.in_order(left, right);
        let (one, other) = (self.at_depth(one, depth)?, self.at_depth(other, depth)?);
        Some(self.definition.in_order(one, other))
    }

    /// A sum or a difference takes in a product that has just been emitted.
    fn infix(&mut self, operator: Operator, a: Register, b: Register) -> Option<Register> {
        for (product, other) in [(a, b), (b, a)] {
            let Some(op) = self.source_of(product) else { continue };
            *op = match (*op, operator) {
                (Op::Multiply(three), Operator::Add) => Op::MultiplyAdd(three, other),
                (Op::Multiply(three), Operator::Subtract) if product == a => {
                    Op::MultiplySubtract(three, other)
                }
                (Op::Multiply(three), Operator::Subtract) => Op::SubtractProduct(three, other),
                _ => continue,
            };
            return Some(product);
        }
        self.result(|to| match operator {
            Operator::Add => Op::Add((to, a, b)),
            Operator::Subtract => Op::Subtract((to, a, b)),
            Operator::Multiply => Op::Multiply((to, a, b)),
            Operator::Divide => Op::Divide((to, a, b)),
            Operator::Raise => Op::Infix(operator, (to, a, b)),
        })
    }

    /// Expands a call of a one-line function in place.
    fn call(&mut self, call: CallId, depth: u32) -> Option<Register> {
        let Call { function, arguments } = &self.text.calls[call];
        let function = &self.text.functions[*function];
        let Body::Expression(body) = function.body else { return None };
        self.count(arguments.len() as u32 + 2)?; // each store-par, int-function-def, pass
        self.count_lees(arguments.len() as u32 + 1)?; // each evaluate-args; int-function-ref is for pass
        let layout = self.code.layout;
        let parameters = || function.parameters.iter().map(|it| layout.simple(*it));
        let mut waiting = Vec::new();
        for (parameter, argument) in parameters().zip(arguments) {
            waiting.push((parameter, self.at_depth(*argument, depth)?));
            if self.is_lees() {
                self.bind(&mut waiting)?;
            }
        }
        self.bind(&mut waiting)?;
        let value = self.at_depth(body, depth)?;
        // Another call may set the parameter again before this value is used.
        if parameters().any(|it| it == value) { self.copy(value) } else { Some(value) }
    }

    fn bind(&mut self, waiting: &mut Vec<(Register, Register)>) -> Option<()> {
        while let Some((parameter, from)) = waiting.pop() {
            let saved = self.temporary()?;
            self.emit(Op::Bind { parameter, from, saved });
        }
        Some(())
    }

    pub fn locate(&mut self, variable: NumericVariable) -> Option<Located> {
        match variable {
            NumericVariable::Simple(simple) => {
                self.count(1)?; // get-location
                self.count_lees(1)?; // get-loc-1
                Some(Located::Simple(self.code.layout.simple(simple)))
            }
            NumericVariable::Element(element) => self.element(element, 0),
        }
    }

    fn element(&mut self, id: ElementId, depth: u32) -> Option<Located> {
        self.count(2)?; // get-location, map
        let element = self.text.elements[id];
        // get-loc-2, and four for the INT round each subscript
        self.count_lees(if element.second.is_some() { 9 } else { 5 })?;
        Some(match element.second {
            None => Located::Element(element.array, self.at_depth(element.first, depth)?, None),
            Some(second) => {
                let (row, column) = self.pair(element.first, second, depth)?;
                Located::Element(element.array, row, Some(column))
            }
        })
    }

    pub fn fetch(&mut self, variable: Located) -> Option<Register> {
        match variable {
            Located::Simple(register) => Some(register),
            Located::Element(array, subscript, None) => {
                let list = self.code.shapes[array].rows;
                self.result(|to| Op::GetFromList { to, subscript, list })
            }
            Located::Element(table, row, Some(column)) => {
                self.result(|to| Op::GetFromTable { to, row, column, table })
            }
        }
    }

    pub fn store(&mut self, variable: Located, from: Register) {
        self.emit(match variable {
            Located::Simple(to) => Op::Copy { to, from },
            Located::Element(array, subscript, None) => {
                Op::SetInList { from, subscript, list: self.code.shapes[array].rows }
            }
            Located::Element(table, row, Some(column)) => {
                Op::SetInTable { from, row, column, table }
            }
        });
    }

    /// The same for a value with no other use, which may then be computed straight into a variable.
    pub fn store_last(&mut self, variable: Located, from: Register) {
        match (variable, self.source_of(from).and_then(Op::result_mut)) {
            (Located::Simple(register), Some(result)) => *result = register,
            _ => self.store(variable, from),
        }
    }

    /// Gives the register that has the string's number.
    pub fn string(&mut self, expression: StringExpression) -> Option<Register> {
        match expression {
            StringExpression::Variable(variable) => Some(self.code.layout.string(variable)),
            StringExpression::Constant(id) => {
                let number = self.strings.number_of_constant(&self.text.strings[id]);
                self.constant(number)
            }
        }
    }
}
