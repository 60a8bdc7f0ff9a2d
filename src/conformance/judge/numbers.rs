//! The part of the watcher that follows numbers: for each instruction, what it does to the shadows.

use super::Verdict;
use super::bounded::Bounded;
use super::bounds::Bounds;
use super::expected::{Duty, Event};
use super::watcher::{Watched, Watcher};
use crate::interpreter::Origin;
use crate::machine::{Instruction, Location, Returned, State, Step};
use crate::number::Numeral;
use crate::standard::{IntFunction, Requirement, RndArgument, ToInteger};
use crate::syntax::{
    Body, LoopId, NumericExpression, Operator, Relation, Sign, Statement, Supplied,
};

/// A comparison within this many widths of its bounds could go either way with less than the
/// recommended accuracy.
const SLOPPY: f64 = 100.0;

fn undecided(what: &str, operands: &[&Bounded]) -> String {
    match operands.iter().any(|operand| operand.random) {
        true => format!("{what} depends on RND"),
        false => format!("{what} is within rounding error"),
    }
}

impl Watcher<'_> {
    /// Takes the step's operands, and gives the shadow of what it returns or stores.
    pub(super) fn follow(&mut self, taken: &Step, state: &State) -> Watched<Option<Bounded>> {
        let text = self.text;
        Ok(Some(match taken.instruction {
            Instruction::EvaluateExpression(id) => match text.expressions[id] {
                NumericExpression::Constant(numeral) => {
                    self.numeral(&text.numerals[numeral], Origin::Constant)
                }
                NumericExpression::Simple(simple) => self.stored_at(Location::Simple(simple)),
                _ => return Ok(None),
            },
            Instruction::Fetch(_) => self
                .fetched
                .take()
                .map_or(Bounded::new(Bounds::point(0.0)), |at| self.stored_at(at)),
            Instruction::IntPrefixExpression(sign) => {
                let operand = self.pop();
                Bounded {
                    bounds: operand.bounds.map(|x| if sign == Sign::Minus { -x } else { x }),
                    ..operand
                }
            }
            Instruction::IntInfixExpression(id) | Instruction::IntLibraryFunction(id) => {
                let last = self.pop();
                match text.expressions[id] {
                    NumericExpression::Infix(operator, ..) => {
                        let first = self.pop();
                        self.infix(operator, &first, &last, taken)?
                    }
                    NumericExpression::Supplied(function, _) => self.supplied(function, &last)?,
                    _ => last,
                }
            }
            Instruction::NextRandom => self.random(),
            Instruction::Store
            | Instruction::StoreAndPass
            | Instruction::StorePar(_)
            | Instruction::StoreIndex(_) => self.pop(),
            Instruction::Pass(_) => {
                self.unchain();
                return Ok(None);
            }
            Instruction::ExecuteStatement(line) => match text.lines[line].statement {
                Statement::FnEnd(id) => match text.functions[id].body {
                    Body::Block { value, .. } => self.stored_at(Location::Simple(value)),
                    Body::Expression(_) => return Ok(None),
                },
                _ => return Ok(None),
            },
            Instruction::Increment(id) => {
                let variable = self.stored_at(Location::Simple(text.loops[id].variable));
                let increment = self.own.get(&id).map_or(variable, |(_, increment)| *increment);
                self.infix(Operator::Add, &variable, &increment, taken)?
            }
            Instruction::Compare(id) => self.loop_test(id)?,
            Instruction::GetDataValue if taken.returned.is_some() => {
                self.numeral(&text.data[state.components.data_pointer - 1].text, Origin::Datum)
            }
            Instruction::GetReplyValue(n) => self.reply_value(n as usize)?,
            _ => return self.follow_decision(taken).map(|()| None),
        }))
    }

    /// The instructions that use numbers up.
    fn follow_decision(&mut self, taken: &Step) -> Watched {
        let rounding = self.latitude.dialect().choices().to_integer;
        match taken.instruction {
            Instruction::Map(id) => {
                for _ in 0..=usize::from(self.text.elements[id].second.is_some()) {
                    self.integer("a subscript", rounding, taken)?;
                }
                if let Some(Returned::Location(location)) = taken.returned {
                    self.fetched = Some(location);
                }
            }
            Instruction::IntOnSt => {
                self.integer("the value of ON", rounding, taken)?;
                if taken.requirement() == Requirement::OnFallsThrough {
                    self.cue(Event::Report(Duty::Must), Requirement::OnFallsThrough);
                }
            }
            Instruction::CompareRelation(relation) => {
                let (right, left) = (self.pop(), self.pop());
                self.decide("a comparison", &left, relation, &right)?;
            }
            Instruction::Stack(id) => {
                let (increment, limit) = (self.pop(), self.pop());
                self.decide(
                    "the sign of an increment",
                    &increment,
                    Relation::Equal,
                    &Bounded::new(Bounds::point(0.0)),
                )?;
                self.own
                    .insert(id, (limit.derived(limit.bounds), increment.derived(increment.bounds)));
            }
            Instruction::AddToOutput => {
                let gap = taken.requirements().contains(&Requirement::PrintSemicolonSpace);
                let value = self.pop();
                self.cue(Event::Number(Box::new(value), gap), taken.requirement());
            }
            Instruction::Tab(_) => {
                let column = self.integer("the argument of TAB", ToInteger::Nearest, taken)?;
                if column < 1.0 {
                    self.exception(
                        Duty::Must,
                        Requirement::TabRange,
                        Requirement::TabRangeRecovery,
                    );
                    self.cue(
                        Event::Doubt(Verdict::Departs, "TAB below 1 does not count as 1"),
                        Requirement::TabRangeRecovery,
                    );
                }
                let particular =
                    [Requirement::TabReduced, Requirement::TabBackwards, Requirement::TabRounded];
                let rule = particular.into_iter().find(|rule| taken.requirements().contains(rule));
                self.cue(Event::Tab(column.max(1.0)), rule.unwrap_or(Requirement::Tab));
            }
            _ => {}
        }
        Ok(())
    }

    /// Takes a number that becomes an integer, which must be the same one everywhere.
    fn integer(&mut self, what: &str, rounding: ToInteger, taken: &Step) -> Watched<f64> {
        let value = self.pop();
        let shift = if rounding == ToInteger::Nearest { 0.5 } else { 0.0 };
        let integer = value.bounds.map(|x| libm::floor(x + shift));
        self.in_statement |= value.from;
        self.lean_on(&value);
        // A value that is far out of range fails in the same way wherever exactly it lies.
        let is_hopeless = taken.exception().is_some() && (integer.high < 0.0 || integer.low > 1e8);
        integer
            .exact()
            .or(is_hopeless.then_some(integer.low))
            .ok_or_else(|| undecided(what, &[&value]))
    }

    fn decide(
        &mut self,
        what: &str,
        left: &Bounded,
        relation: Relation,
        right: &Bounded,
    ) -> Watched {
        let (a, b) = (left.bounds, right.bounds);
        let settled = match relation {
            Relation::Equal | Relation::NotEqual => {
                a.high < b.low || a.low > b.high || a.exact().and(b.exact()).is_some()
            }
            Relation::Less | Relation::NotLess => a.high < b.low || a.low >= b.high,
            Relation::Greater | Relation::NotGreater => a.high <= b.low || a.low > b.high,
        };
        if !settled {
            return Err(undecided(what, &[left, right]));
        }
        let both = left.joined(right, a);
        self.steered_by |= both.from;
        self.lean_on(&both);
        let (gap, doubt) = ((b.low - a.high).max(a.low - b.high), a.width() + b.width());
        if gap < SLOPPY * doubt
            && doubt > 0.0
            && !(left.random || right.random)
            && both.leans_on.is_none()
        {
            self.cue(
                Event::Doubt(Verdict::Departs, "a close comparison goes the wrong way"),
                Requirement::Accuracy,
            );
        }
        Ok(())
    }

    /// Notes that control now depends on a recovery that is only recommended.
    fn lean_on(&mut self, value: &Bounded) {
        if let Some(recovery) = value.leans_on {
            self.cue(
                Event::Doubt(Verdict::Departs, "the recommended value was not supplied"),
                recovery,
            );
        }
    }

    fn loop_test(&mut self, id: LoopId) -> Watched<Bounded> {
        let value = self.pop();
        if let Some((limit, increment)) =
            self.own.get(&id).copied().filter(|(_, by)| by.bounds.exact() != Some(0.0))
        {
            let past = if increment.bounds.low > 0.0 { Relation::Greater } else { Relation::Less };
            self.decide("the test of a loop", &value, past, &limit)?;
        }
        Ok(value)
    }

    fn random(&mut self) -> Bounded {
        let rule = self.latitude.dialect().choices().rnd;
        if rule != RndArgument::Forbidden {
            self.pop();
        }
        let low = if rule == RndArgument::Seeds { f64::MIN_POSITIVE } else { 0.0 };
        Bounded { random: true, ..Bounded::new(Bounds { low, high: 1.0_f64.next_down() }) }
    }

    fn numeral(&mut self, text: &str, origin: Origin) -> Bounded {
        let (value, digits) = (Numeral(text).nearest_double(), Numeral(text).significant_digits());
        // Turning a fraction or an exrad into a number is arithmetic, if only a little.
        let gross = if text.contains(['.', 'E']) { value.abs() / 100.0 } else { 0.0 };
        self.within_range(
            Bounded { gross, ..Bounded::new(Bounds::of_constant(value, digits)) },
            digits > 0,
            origin,
        )
    }

    fn reply_value(&mut self, n: usize) -> Watched<Bounded> {
        let text = self.reply.get(n).map(|datum| datum.text.clone()).unwrap_or_default();
        let size = Numeral(&text).nearest_double().abs();
        if size > self.latitude.infinity.least * 1.0001 {
            return Err("whether this reply is within range is left open".to_owned());
        }
        let value = self.numeral(&text, Origin::Reply);
        if size < self.latitude.infinitesimal.most && Numeral(&text).significant_digits() > 0 {
            self.cue(
                Event::Doubt(
                    Verdict::Inconclusive,
                    "a reply that underflows may be asked for again",
                ),
                Requirement::InputUnderflowReported,
            );
        }
        Ok(value)
    }

    fn infix(
        &mut self,
        operator: Operator,
        a: &Bounded,
        b: &Bounded,
        taken: &Step,
    ) -> Watched<Bounded> {
        if operator == Operator::Raise {
            return self.involution(a, b, taken);
        }
        if operator == Operator::Divide && b.bounds.contains(0.0) {
            b.bounds.exact().ok_or_else(|| undecided("whether a divisor is zero", &[b]))?;
            let signs = if a.bounds.contains(0.0) {
                Bounds { low: -1.0, high: 1.0 }
            } else {
                a.bounds.map(f64::signum)
            };
            return Ok(self.infinity(
                a.joined(b, signs),
                Requirement::DivisionByZero,
                Requirement::DivisionByZeroRecovery,
            ));
        }
        let result = a.operate(operator, b);
        if result
            .chain
            .is_some_and(|chain| chain.operands > 2 && chain.reach > self.latitude.infinity.least)
        {
            return Err(
                "whether an intermediate result is in range depends on the order of evaluation"
                    .to_owned(),
            );
        }
        let is_product = matches!(operator, Operator::Multiply | Operator::Divide);
        let nonzero = is_product && a.bounds.exact() != Some(0.0) && b.bounds.exact() != Some(0.0);
        Ok(self.within_range(result, nonzero, Origin::Operation))
    }

    fn involution(&mut self, base: &Bounded, exponent: &Bounded, taken: &Step) -> Watched<Bounded> {
        let (x, y) = (base.bounds, exponent.bounds);
        let is_integer = y.is_integer();
        let no_integer = libm::ceil(y.low) > y.high;
        let fatal_at_zero = self.latitude.dialect().has(Requirement::ZeroPowerFatal);
        let result = |bounds| base.joined(exponent, bounds);
        match (x.exact(), y.exact()) {
            (Some(0.0), _) if y.low > 0.0 => Ok(result(x)),
            (Some(0.0), _) if y.high <= 0.0 && fatal_at_zero => Ok(result(x)),
            (Some(0.0), _) if y.high < 0.0 => Ok(self.infinity(
                result(Bounds::point(1.0)),
                Requirement::ZeroToNegative,
                Requirement::ZeroToNegativeRecovery,
            )),
            (_, Some(0.0)) if !(fatal_at_zero && x.contains(0.0)) => Ok(result(Bounds::point(1.0))),
            _ if x.high < 0.0 && no_integer && taken.exception().is_some() => Ok(result(x)),
            _ if (x.low < 0.0 && !is_integer) || (x.contains(0.0) && y.low <= 0.0) => {
                Err(undecided("whether a power is defined", &[base, exponent]))
            }
            _ => {
                let power = result(x.power(y));
                Ok(self.within_range(
                    Bounded { gross: power.bounds.greatest(), ..power },
                    true,
                    Origin::Operation,
                ))
            }
        }
    }

    fn supplied(&mut self, function: Supplied, argument: &Bounded) -> Watched<Bounded> {
        let x = argument.bounds;
        let (surely_outside, surely_inside) = match function {
            Supplied::Log => (x.high <= 0.0, x.low > 0.0),
            Supplied::Sqr => (x.high < 0.0, x.low >= 0.0),
            _ => (false, true),
        };
        if surely_outside {
            self.lean_on(argument);
            return Ok(*argument);
        }
        let toward_zero = function == Supplied::Int
            && self.latitude.dialect().choices().int == IntFunction::TowardZero;
        let value = if toward_zero { Some(x.map(libm::trunc)) } else { x.supplied(function) };
        let value = value
            .filter(|_| surely_inside)
            .ok_or_else(|| undecided(&format!("whether {function} has a value"), &[argument]))?;
        Ok(match function {
            Supplied::Abs => argument.derived(value),
            Supplied::Int | Supplied::Sgn => Bounded { gross: 0.0, ..argument.derived(value) },
            _ => self.within_range(
                Bounded { gross: value.greatest(), ..argument.derived(value) },
                function == Supplied::Exp,
                Origin::Function,
            ),
        })
    }

    /// Machine infinity with the signs that `signed` has for its bounds, after an exception.
    fn infinity(&mut self, signed: Bounded, rule: Requirement, recovery: Requirement) -> Bounded {
        self.exception(Duty::Must, rule, recovery);
        let size = Bounds { low: self.latitude.infinity.least, high: self.latitude.infinity.most };
        let bounds = signed.bounds.combine(size, |sign, size| sign * size);
        Bounded {
            bounds,
            gross: 0.0,
            leans_on: Some(recovery).filter(|rule| self.is_advice(*rule)),
            ..signed
        }
    }

    /// Allows for overflow and underflow. `nonzero` says that a bound of zero may only be a
    /// double's own underflow.
    fn within_range(&mut self, mut value: Bounded, nonzero: bool, origin: Origin) -> Bounded {
        let (_, [overflow, recovery, underflow, reported]) = origin.rules();
        let (infinity, infinitesimal) = (self.latitude.infinity, self.latitude.infinitesimal);
        let Bounds { low, high } = value.bounds;
        if value.bounds.greatest() > infinity.least * 1.001 {
            self.exception(
                if value.bounds.least() > infinity.most { Duty::Must } else { Duty::May },
                overflow,
                recovery,
            );
            value.bounds = Bounds {
                low: low.clamp(-infinity.most, infinity.least),
                high: high.clamp(-infinity.least, infinity.most),
            };
            (value.gross, value.leans_on) =
                (0.0, Some(recovery).filter(|rule| self.is_advice(*rule)));
        } else if (nonzero || value.bounds.greatest() > 0.0)
            && value.bounds.greatest() < infinitesimal.most * 0.99
        {
            let certain = value.bounds.greatest() < infinitesimal.least;
            let must = certain && value.bounds.least() > 0.0 && !self.is_advice(reported);
            self.cue(Event::Report(if must { Duty::Must } else { Duty::May }), underflow);
            value.bounds = if certain {
                Bounds::point(0.0)
            } else {
                value.bounds.including(0.0).widened(value.bounds.greatest().max(f64::MIN_POSITIVE))
            };
            value.gross = 0.0;
        } else if value.bounds.exact().is_none()
            && value.bounds.greatest() < infinitesimal.most * 1e6
        {
            // Just above the infinitesimal, a binary machine may have fewer digits.
            value.bounds = value.bounds.widened(infinitesimal.most.min(1e-44));
        }
        value
    }
}
