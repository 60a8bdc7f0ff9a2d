//! Control statements (ECMA-55 12; Lee's rules 2, 18 and 19).

use super::arithmetic::is_fractional;
use super::exceptions::Exception;
use super::transition::{Flow, Halt, Transition};
use crate::machine::Instruction::{CompareRelation, CompareStrings, EvaluateExpression, IntOnSt};
use crate::machine::{Effect, Lee};
use crate::number::plain;
use crate::standard::{Code, Grain, Limit, Loops, OnOutOfRange, Requirement};
use crate::syntax::{Equality, ExpressionId, LineId, Relation, Statement, Target};

impl Transition<'_> {
    /// GOTO continues at its line.
    pub(super) fn execute_goto(&mut self, target: Target) -> Flow {
        self.cite(Requirement::Goto);
        self.jump(target)
    }

    /// Makes the target run next.
    fn jump(&mut self, target: Target) -> Flow {
        let to = match target {
            Target::Line(line) => line,
            Target::Missing(number) if self.definition.choices.grain == Grain::Lee => {
                return self.replace([Lee::ExecuteMissingLine(number).into()]);
            }
            Target::Missing(number) => return Err(self.missing_line(number)),
        };
        if !matches!(self.statement(), Statement::Gosub(_)) {
            let leaves = self.text.loops_between(self.state.line, to).next().is_some();
            self.cite_if(leaves || !self.state.for_stack.is_empty(), Requirement::ForEarlyExit);
        }
        if self.definition.choices.loops == Loops::TestThenAssign {
            self.check_reentry(to)?;
        }
        self.continue_at(to)
    }

    /// To go to a line that is not there is a fatal exception.
    pub(super) fn missing_line(&mut self, number: u32) -> Halt {
        let exists = self.text.lines.iter().any(|line| line.number == number);
        let message = match exists {
            true => {
                format!("line {number} cannot be reached: no jump enters or leaves a DEF block")
            }
            false => format!("there is no line {number}"),
        };
        self.fatal(Exception::new(Code::MissingLine, Requirement::TargetMissing, message))
    }

    /// UMass 7.1.2.3: a jump may come into a loop only if that loop was left unfinished.
    fn check_reentry(&mut self, to: LineId) -> Flow {
        let text = self.text;
        let mut entered = text.loops_between(to, self.state.line).peekable();
        self.cite_if(entered.peek().is_some(), Requirement::ForReentry);
        let Some(block) = entered.find(|block| !self.state.own[*block].unfinished) else {
            return Ok(());
        };
        let (to, start) = (text.lines[to].number, text.lines[text.loops[block].for_line].number);
        let message =
            format!("line {to} is inside the loop from line {start}, which is not running");
        Err(self.fatal(Exception::new(Code::JumpIntoLoop, Requirement::ForReentry, message)))
    }

    /// IF evaluates its two sides, and compares them.
    pub(super) fn execute_if(
        &mut self,
        left: ExpressionId,
        relation: Relation,
        right: ExpressionId,
    ) -> Flow {
        self.cite(Requirement::IfEvaluates);
        self.replace([
            EvaluateExpression(left),
            EvaluateExpression(right),
            CompareRelation(relation),
        ])
    }

    /// A string needs no steps to evaluate, so IF on strings goes straight to the comparison.
    pub(super) fn execute_string_if(&mut self, equality: Equality) -> Flow {
        self.cite(Requirement::IfEvaluates);
        self.replace([CompareStrings(equality)])
    }

    /// Branches on whether the relation holds between the two numbers that were returned.
    pub(super) fn compare_relation(&mut self, relation: Relation) -> Flow {
        let (right, left) = (self.take_number()?, self.take_number()?);
        let (rule, holds) = match relation {
            Relation::Equal => (Requirement::Equal, left == right),
            Relation::NotEqual => (Requirement::NotEqual, left != right),
            Relation::Less => (Requirement::Less, left < right),
            Relation::Greater => (Requirement::Greater, left > right),
            Relation::NotGreater => (Requirement::NotGreater, left <= right),
            Relation::NotLess => (Requirement::NotLess, left >= right),
        };
        self.branch(holds, rule)
    }

    /// Two strings are equal if they have the same characters, spaces included.
    pub(super) fn compare_strings(&mut self, equality: Equality) -> Flow {
        let Statement::IfStrings(left, _, right, _) = *self.statement() else {
            return Err(self.stuck());
        };
        self.cite(Requirement::StringEquality);
        let same = self.string_value(left)? == self.string_value(right)?;
        self.branch(same == (equality == Equality::Equal), Requirement::IfEvaluates)
    }

    /// Goes to the line after THEN if the relation holds, and otherwise to the following line.
    fn branch(&mut self, holds: bool, relation: Requirement) -> Flow {
        self.record.effect = Effect::Compared(holds);
        if !holds {
            self.go_on(Requirement::IfFalse)?;
            self.cite(relation);
            return Ok(());
        }
        self.cite(Requirement::IfTrue);
        self.cite(relation);
        match *self.statement() {
            Statement::If(.., target) | Statement::IfStrings(.., target) => self.jump(target),
            _ => Err(self.stuck()),
        }
    }

    /// GOSUB remembers its own line, and continues at the line that it names.
    pub(super) fn execute_gosub(&mut self, target: Target) -> Flow {
        self.cite(Requirement::Gosub);
        self.state.returns.push_back(self.state.line);
        let pending = self.state.returns.len();
        self.cite_if(pending > 1, Requirement::GosubNested);
        self.check_gosubs()?;
        if Limit::PendingGosubs.is_passed_by(pending) {
            return Err(self.reach(Limit::PendingGosubs));
        }
        self.jump(target)
    }

    /// RETURN continues after the latest GOSUB that has not returned.
    pub(super) fn execute_return(&mut self) -> Flow {
        let Some(gosub) = self.state.gosub_to_return_from() else {
            let (rule, message) =
                (Requirement::ReturnWithoutGosub, "no GOSUB is waiting for this RETURN");
            return Err(self.fatal(Exception::new(Code::ReturnWithoutGosub, rule, message)));
        };
        self.cite(Requirement::Return);
        self.state.returns.pop_back();
        self.continue_at(gosub.following())
    }

    /// ON evaluates its expression, and then selects.
    pub(super) fn execute_on(&mut self, value: ExpressionId) -> Flow {
        self.cite(Requirement::OnSelects);
        self.replace([EvaluateExpression(value), IntOnSt])
    }

    /// The value, made an integer, selects a line from the list, counting from 1.
    pub(super) fn int_on_st(&mut self) -> Flow {
        let Statement::On(_, targets) = self.statement() else { return Err(self.stuck()) };
        let value = self.take_number()?;
        self.cite(Requirement::OnSelects);
        if is_fractional(value) {
            self.cite(Requirement::OnRounded);
            self.cite(Requirement::OnTruncated);
        }
        let choice = self.definition.integer(value, 1, targets.len() as u32);
        self.record.effect = Effect::Selected(choice);
        match choice {
            Some(choice) => self.jump(targets[choice as usize - 1]),
            None => self.on_out_of_range(value, targets),
        }
    }

    fn on_out_of_range(&mut self, value: f64, targets: &[Target]) -> Flow {
        let message = format!("{} selects none of the {} in the list", plain(value), targets.len());
        match self.definition.choices.on_out_of_range {
            OnOutOfRange::Fatal => {
                Err(self.fatal(Exception::new(Code::OnRange, Requirement::OnRange, message)))
            }
            OnOutOfRange::FallThrough => {
                self.nonfatal(Exception::new(Code::OnRange, Requirement::OnFallsThrough, message));
                self.go_on(Requirement::Sequential)
            }
            OnOutOfRange::Clamp => {
                self.cite_first(Requirement::OnClamped);
                self.jump(targets[if value < 1.0 { 0 } else { targets.len() - 1 }])
            }
        }
    }
}
