//! Strings: which are known, and which a variable may be too short to keep.

use std::sync::Arc;

use super::{Walked, Walker};
use crate::conformance::judge::choices::Choice;
use crate::machine::{Instruction, Place, Value};
use crate::standard::Requirement;
use crate::syntax::{Equality, Relation, Statement, StringExpression, StringVariable};

impl Walker<'_, '_> {
    /// The value of a string expression, or `None` if it may be anything.
    pub(super) fn string(&mut self, expression: StringExpression) -> Option<Arc<str>> {
        let variable = match expression {
            StringExpression::Constant(id) => {
                self.string_limit(&self.text.strings[id]);
                return Some(self.text.strings[id].clone());
            }
            StringExpression::Variable(variable) => variable,
        };
        let value = self.branch.state.components.storage.string(variable).cloned();
        if value.is_none() && self.dialect().has(Requirement::InitialValue) {
            self.use_unassigned();
            return self.seeks_agreement().then(Arc::default);
        }
        (!self.branch.course.unknown_strings.contains(&variable)).then(|| value.unwrap_or_default())
    }

    pub(super) fn compare_strings(&mut self, equality: Equality) -> Walked {
        let Statement::IfStrings(left, _, right, _) =
            self.text.lines[self.statement_now()].statement
        else {
            return self.step().map(drop);
        };
        let strings = [left, right].map(|side| self.string(side));
        let most = self.search.matcher.latitude.max_string.least as usize;
        if strings.iter().flatten().any(|string| string.len() > most) {
            self.may_end(Choice::StringLength);
        }
        if strings.contains(&None) {
            let relation =
                if equality == Equality::Equal { Relation::Equal } else { Relation::NotEqual };
            for left in [0.0, 1.0] {
                self.fork(Choice::Comparison, |it| {
                    let machine = it.branch.machine();
                    machine.control.pop();
                    machine.control.push(Instruction::CompareRelation(relation));
                    machine.numbers.push(left);
                    machine.numbers.push(0.0);
                    it.step().map(drop)
                });
            }
        }
        self.step().map(drop)
    }

    /// An instruction of LET, READ or INPUT that may assign a string.
    pub(super) fn assign_string(&mut self, instruction: Instruction) -> Walked {
        let is_known = match &self.text.lines[self.statement_now()].statement {
            Statement::LetString(_, value) => self.string(*value).is_some(),
            _ => !self.branch.course.is_reply_unknown,
        };
        let Some(assignment) = self.step()?.assignment else { return Ok(()) };
        let (Place::String(variable), Value::String(string)) = (assignment.place, assignment.new)
        else {
            return Ok(());
        };
        self.set_known(variable, is_known);
        if let Instruction::Read(_) = instruction {
            self.string_limit(&string);
        }
        if string.chars().count() > self.search.matcher.latitude.max_string.least as usize {
            let is_reply = matches!(instruction, Instruction::Assign(_));
            if !is_reply || self.dialect().has(Requirement::InputStringFatal) {
                self.may_end(Choice::StringLength);
            }
            // UMass 5.2 lists no error for a string that a variable cannot keep.
            if !self.dialect().has(Requirement::StringLength) {
                self.fork(Choice::StringLength, |it| {
                    it.set_known(variable, false);
                    Ok(())
                });
            }
        }
        Ok(())
    }

    fn set_known(&mut self, variable: StringVariable, is_known: bool) {
        let unknown = &mut self.branch.course.unknown_strings;
        unknown.retain(|each| *each != variable);
        unknown.extend((!is_known).then_some(variable));
        unknown.sort();
    }
}
