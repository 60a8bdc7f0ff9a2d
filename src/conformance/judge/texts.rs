//! The part of the watcher that follows strings, separators and replies.

use std::sync::Arc;

use super::Verdict;
use super::expected::{Duty, Event};
use super::watcher::{Watched, Watcher};
use crate::machine::{Answer, Instruction, Place, State, Step, Value};
use crate::standard::Requirement;
use crate::syntax::{PrintElement, Statement, StringExpression};

impl Watcher<'_> {
    pub(super) fn follow_text(
        &mut self,
        taken: &Step,
        reply: Option<Answer>,
        state: &State,
    ) -> Watched {
        let rule = taken.requirement();
        match (taken.instruction, &self.text.lines[taken.line].statement) {
            (Instruction::Print(n), Statement::Print(list)) => match list.get(n as usize) {
                Some(PrintElement::String(string)) => {
                    let text = self.string(*string, state);
                    self.cue(Event::Text(text), rule);
                }
                Some(PrintElement::Comma) => self.cue(Event::Comma, Requirement::PrintComma),
                None if rule != Requirement::PrintKeepsLine => self.cue(Event::EndLine, rule),
                _ => {}
            },
            (Instruction::StoreString(_), Statement::LetString(_, value)) => {
                drop(self.string(*value, state))
            }
            (Instruction::CompareStrings(_), Statement::IfStrings(left, _, right, _)) => {
                self.string(*left, state);
                self.string(*right, state);
                self.steered_by |= self.in_statement;
            }
            (Instruction::Prompt, _) => {
                let first = !std::mem::replace(&mut self.prompted, true);
                self.cue(Event::Prompt(first), rule);
            }
            (Instruction::ValidateReply, _) => {
                self.reply = state.components.reply.clone();
                self.follow_reply(taken, reply)?;
            }
            _ => {}
        }
        self.follow_string_assignment(taken)
    }

    /// The value of a string expression. What went into it counts as part of this statement.
    fn string(&mut self, expression: StringExpression, state: &State) -> Arc<str> {
        match expression {
            StringExpression::Constant(id) => self.text.strings[id].clone(),
            StringExpression::Variable(variable) => {
                self.in_statement |=
                    self.strings.get(&Place::String(variable)).copied().unwrap_or_default();
                state.components.storage.string(variable).cloned().unwrap_or_default()
            }
        }
    }

    fn follow_string_assignment(&mut self, taken: &Step) -> Watched {
        let Some(assignment) = taken.assignment() else { return Ok(()) };
        let Value::String(string) = &assignment.new else { return Ok(()) };
        self.strings.insert(assignment.place, self.in_statement);
        if string.chars().count() > self.latitude.max_string.least as usize {
            match taken.instruction {
                Instruction::Assign(_) => {
                    return Err("whether a string this long can be kept is left open".to_owned());
                }
                Instruction::Read(_) => {
                    self.cue(Event::MayEnd(Verdict::Conforms), Requirement::ReadStringOverflow)
                }
                _ => self.cue(Event::MayEnd(Verdict::Conforms), Requirement::LetStringOverflow),
            }
        }
        Ok(())
    }

    fn follow_reply(&mut self, taken: &Step, reply: Option<Answer>) -> Watched {
        let rule = taken.requirement();
        let Some(Answer::Reply(reply)) = reply else {
            return Err("the replies run out, and what happens then is left open".to_owned());
        };
        self.cue(Event::Reply(reply), rule);
        match rule {
            Requirement::InputEscape => {
                return Err("which character halts a run is left open".to_owned());
            }
            Requirement::InputOverflow if self.latitude.infinity.most.is_infinite() => {
                return Err("whether this reply is within range is left open".to_owned());
            }
            Requirement::InputReplyForm => {
                self.cue(Event::MayEnd(Verdict::Departs), Requirement::InputAskAgain);
                self.cue(Event::Report(Duty::May), rule);
                self.cue(
                    Event::Doubt(
                        Verdict::Extension,
                        "a reply that is not well formed seems to be accepted",
                    ),
                    rule,
                );
            }
            _ if taken.exception().is_some() => {
                self.exception(Duty::Must, rule, Requirement::InputAskAgain);
                if self.is_advice(Requirement::InputAskAgain) || self.is_advice(rule) {
                    self.cue(
                        Event::Doubt(Verdict::Departs, "a faulty reply is not asked for again"),
                        Requirement::InputAskAgain,
                    );
                }
            }
            _ => {}
        }
        Ok(())
    }
}
