//! Variables, expressions and functions, with their exceptions (7 to 10; UMass 5, 6 and 8).

use super::Document;
use super::decimal::{Decimal, nearest};
use super::dice::Dice;
use super::run::{Halt, Machine, Outcome};
use super::syntax::{Expression, Variable};

/// A variable's name and the values of its subscripts.
pub type Place<'a> = (&'a str, Vec<usize>);

#[derive(Clone, PartialEq, PartialOrd)]
pub enum Value {
    Number(f64),
    Text(String),
}

impl<'a> Machine<'a> {
    /// The numbers below `count`, in an order in which to evaluate that many operands.
    pub fn order(&self, count: usize) -> Vec<usize> {
        let mut order: Vec<_> = (0..count).collect();
        if self.dice.follows(self.choices.reorders) {
            (1..count).for_each(|at| order.swap(at, self.dice.below(at + 1)));
        }
        order
    }

    /// Evaluates in any order.
    pub fn numbers(&mut self, expressions: &'a [Expression]) -> Outcome<Vec<f64>> {
        let mut values = vec![0.0; expressions.len()];
        for at in self.order(expressions.len()) {
            values[at] = self.number(&expressions[at])?;
        }
        Ok(values)
    }

    pub fn place(&mut self, variable: &'a Variable) -> Outcome<Place<'a>> {
        let bounds = self.program.bounds.get(&variable.name);
        let mut indices = vec![0; variable.subscripts.len()];
        for at in self.order(indices.len()) {
            let value = self.number(&variable.subscripts[at])?;
            let index = match self.choices.document {
                Document::Umass73 | Document::Lee72 => value.floor(),
                _ => nearest(value, self.dice.pick(self.choices.subscript_ties)),
            };
            if index < self.program.base || index > bounds.map_or(10.0, |bounds| bounds[at]) {
                return Err(Halt::Fatal("SUBSCRIPT OUT OF RANGE"));
            }
            indices[at] = index as usize;
        }
        Ok((&variable.name, indices))
    }

    fn fetch(&self, place: &Place) -> Outcome<Value> {
        match (self.storage.get(place), self.choices.initial) {
            (Some(value), _) => Ok(value.clone()),
            (None, Some((_, text))) if place.0.ends_with('$') => Ok(Value::Text(text.into())),
            (None, Some((number, _))) => Ok(Value::Number(number)),
            (None, None) => Err(Halt::Fatal("UNDEFINED VARIABLE")),
        }
    }

    pub fn get(&self, name: &str) -> Outcome<f64> {
        self.fetch(&(name, Vec::new())).map(Value::number)
    }

    pub fn set(&mut self, name: &'a str, value: f64) {
        self.storage.insert((name, Vec::new()), Value::Number(value));
    }

    pub fn store(&mut self, place: Place<'a>, value: Value) -> Outcome {
        if let Value::Text(text) = &value {
            self.check_length(text)?;
        }
        self.storage.insert(place, value);
        Ok(())
    }

    pub fn check_length(&self, text: &str) -> Outcome {
        let fits = text.chars().count() <= self.choices.limits.string;
        if fits { Ok(()) } else { Err(Halt::Fatal("STRING TOO LONG")) }
    }

    pub fn number(&mut self, expression: &'a Expression) -> Outcome<f64> {
        self.value(expression).map(Value::number)
    }

    pub fn value(&mut self, expression: &'a Expression) -> Outcome<Value> {
        Ok(Value::Number(match expression {
            Expression::Text(text) => {
                if self.is(Document::Umass73) {
                    self.check_length(text)?;
                }
                return Ok(Value::Text(text.clone()));
            }
            Expression::Variable(variable) => {
                return self.place(variable).and_then(|place| self.fetch(&place));
            }
            Expression::Number(written) => self.constant(*written),
            Expression::Negated(inner) => -self.number(inner)?,
            Expression::Parenthesised(inner) => self.number(inner)?,
            Expression::Operation(operator, operands) => self.operation(*operator, operands)?,
            Expression::Call(name, arguments) if name.starts_with("FN") => {
                self.defined(name, arguments)?
            }
            Expression::Call(name, arguments) => {
                let argument = self.numbers(arguments)?.pop();
                self.supplied(name, argument.unwrap_or(0.0))?
            }
        }))
    }

    pub fn constant(&mut self, written: Decimal) -> f64 {
        self.in_range(self.choices.arithmetic.constant(written), written.digits != 0)
    }

    /// Recovers from overflow and underflow (8.4, 8.5). `nonzero` says that the true result is
    /// not zero, even if `value` is.
    fn in_range(&mut self, value: f64, nonzero: bool) -> f64 {
        let arithmetic = &self.choices.arithmetic;
        if value.abs() > arithmetic.greatest {
            return self.infinity("OVERFLOW", value);
        }
        if value.abs() >= arithmetic.least {
            return value;
        }
        if (nonzero || value != 0.0) && self.dice.follows(self.choices.reports_underflow) {
            self.report("UNDERFLOW");
        }
        0.0
    }

    fn infinity(&mut self, exception: &str, sign: f64) -> f64 {
        self.report(exception);
        self.choices.arithmetic.greatest.copysign(sign)
    }

    fn operation(&mut self, operator: char, operands: &'a [Expression]) -> Outcome<f64> {
        if self.is(Document::Lee72) && operands.len() > 2 {
            // Lee's operators take two operands, so the last comes before or after all the rest.
            let (rest, last) = operands.split_at(operands.len() - 1);
            let mut values = [0.0; 2];
            for at in self.order(2) {
                values[at] = self.operation(operator, [rest, last][at])?;
            }
            return self.apply(operator, values[0], values[1]);
        }
        let mut values = vec![0.0; operands.len()];
        for at in self.order(operands.len()) {
            values[at] = self.number(&operands[at])?;
            if operator == '*' && values[at] == 0.0 && self.dice.follows(self.choices.skips_factors)
            {
                return Ok(0.0);
            }
        }
        let regroups = values.len() > 2 && self.dice.follows(self.choices.regroups);
        while values.len() > 1 {
            let mut take =
                || values.remove(if regroups { self.dice.below(values.len()) } else { 0 });
            let (a, b) = (take(), take());
            values.insert(0, self.apply(operator, a, b)?);
        }
        Ok(values[0])
    }

    pub fn apply(&mut self, operator: char, a: f64, b: f64) -> Outcome<f64> {
        let arithmetic = &self.choices.arithmetic;
        let value = match operator {
            '+' => self.in_range(arithmetic.add(a, b), false),
            '-' => self.in_range(arithmetic.add(a, -b), false),
            '*' => self.in_range(arithmetic.multiply(a, b), a != 0.0 && b != 0.0),
            '/' if b == 0.0 => {
                let sign = if a == 0.0 { self.choices.sign_of_zero } else { a };
                self.infinity("DIVISION BY ZERO", sign)
            }
            '/' => self.in_range(arithmetic.divide(a, b), a != 0.0),
            _ => return self.power(a, b),
        };
        let [left, right] = [a, b].map(|operand| operand.abs() == arithmetic.greatest);
        let infinite = if operator == '/' { left && !right } else { left || right };
        let sticks = self.choices.infinity_sticks && infinite && value != 0.0;
        Ok(if sticks { arithmetic.greatest.copysign(value) } else { value })
    }

    fn power(&mut self, base: f64, exponent: f64) -> Outcome<f64> {
        let (choices, whole) = (self.choices, exponent.fract() == 0.0);
        if base == 0.0 && exponent <= 0.0 && self.is(Document::Umass73) {
            return Err(Halt::Fatal("ZERO TO A POWER THAT IS NOT POSITIVE"));
        } else if base < 0.0 && !whole {
            return Err(Halt::Fatal("NEGATIVE NUMBER TO A FRACTIONAL POWER"));
        } else if base == 0.0 && exponent < 0.0 {
            return Ok(self.infinity("ZERO TO A NEGATIVE POWER", 1.0));
        } else if base == 0.0 || exponent == 0.0 {
            return Ok(if exponent == 0.0 { 1.0 } else { 0.0 });
        }
        let mut power = choices.arithmetic.power(base.abs(), exponent);
        // The longer methods are kept to powers whose every step is far from the ends of `f64`.
        if (1e-300..1e300).contains(&power) {
            if whole && exponent.abs() <= 64.0 && self.dice.follows(choices.multiplies_powers) {
                power = choices.arithmetic.power_by_multiplying(base.abs(), exponent);
            } else if !whole && self.dice.follows(choices.takes_logarithms) {
                power = choices.arithmetic.power_by_logarithm(base, exponent);
            }
        }
        let is_negative = base < 0.0 && exponent % 2.0 != 0.0;
        Ok(self.in_range(if is_negative { -power } else { power }, true))
    }

    /// Calls a defined function. Lee sets each parameter as soon as its argument is known, from
    /// the left (Appendix 3, rule 23).
    fn defined(&mut self, name: &'a str, arguments: &'a [Expression]) -> Outcome<f64> {
        let function = &self.program.functions[name];
        let known = if self.is(Document::Lee72) { Vec::new() } else { self.numbers(arguments)? };
        for (at, parameter) in function.parameters.iter().enumerate() {
            let value = known.get(at).map_or_else(|| self.number(&arguments[at]), |&it| Ok(it))?;
            self.set(parameter, value);
        }
        self.call(name, function)
    }

    fn supplied(&mut self, name: &str, x: f64) -> Outcome<f64> {
        let choices = self.choices;
        let arithmetic = &choices.arithmetic;
        let value = match name {
            "ABS" => x.abs(),
            "ATN" => arithmetic.atan(x),
            "COS" => arithmetic.round(arithmetic.sin_cos(x).1),
            "EXP" => arithmetic.round(x.exp()),
            "INT" if self.is(Document::Umass73) => x.trunc(),
            "INT" => x.floor(),
            "LOG" if x == 0.0 => self.misuse("LOG OF ZERO", choices.misused_log)?,
            "LOG" if x < 0.0 => self.misuse("LOG OF A NEGATIVE NUMBER", choices.misused_log)?,
            "LOG" => arithmetic.log(x),
            "RND" => self.random(x),
            "SGN" if x == 0.0 => 0.0,
            "SGN" => x.signum(),
            "SIN" => arithmetic.round(arithmetic.sin_cos(x).0),
            "SQR" if x < 0.0 => self.misuse("SQR OF A NEGATIVE NUMBER", choices.misused_sqr)?,
            "SQR" => arithmetic.round(x.sqrt()),
            _ => {
                let (sin, cos) = arithmetic.sin_cos(x);
                arithmetic.round(sin / cos)
            }
        };
        Ok(self.in_range(value, name == "EXP"))
    }

    fn misuse(&mut self, exception: &'static str, recovery: Option<f64>) -> Outcome<f64> {
        recovery.inspect(|_| self.report(exception)).ok_or(Halt::Fatal(exception))
    }

    /// The next number of the sequence. It is never 0, which UMass 8.2 excludes, nor 1.
    fn random(&mut self, argument: f64) -> f64 {
        if argument != 0.0 && self.choices.argument_seeds {
            self.sequence = Dice::new(self.choices.seed, &argument.to_string());
        }
        let value = self.choices.arithmetic.chop(self.sequence.fraction());
        if value > 0.0 && value < 1.0 { value } else { 0.5 }
    }
}

impl Value {
    fn number(self) -> f64 {
        let Self::Number(number) = self else { panic!("expected a number") };
        number
    }
}
