//! INPUT (ECMA-55 15; UMass 7.1.3.3).

use std::sync::Arc;

use super::exceptions::{Exception, Origin};
use super::transition::{Flow, Transition};
use crate::analyser::{Language, reply};
use crate::machine::Instruction::{
    self, Assign, GetReplyValue, Prompt, PromptForRest, Store, ValidateReply,
};
use crate::machine::{Answer, Effect, Ending, Printed, ReplyFault, Request};
use crate::number::{Numeral, OutOfRange};
use crate::standard::{Code, Diagnostic, Limit, NumericData, Requirement, WrongCount};
use crate::syntax::{Datum, DatumKind, NumericVariable, Statement, Variable};

/// Escape and Ctrl-C, either of which halts the run where the dialect provides for that.
const ESCAPES: [char; 2] = ['\x1B', '\x03'];

fn wrong_count(data: &[Datum], list: &[Variable]) -> String {
    let which = if data.len() < list.len() { "few" } else { "many" };
    format!("too {which} data: it has {} and INPUT needs {}", data.len(), list.len())
}

impl<'a> Transition<'a> {
    fn input_list(&mut self) -> Flow<&'a [Variable]> {
        match self.statement() {
            Statement::Input(list) => Ok(list),
            _ => Err(self.stuck()),
        }
    }

    /// Prompts, and suspends the machine. The prompt for the rest of a reply has something special before it.
    pub(super) fn prompt(&mut self, special: &str) -> Flow {
        self.cite(Requirement::InputPrompt);
        self.cite(Requirement::InputBatch);
        self.print_string(&format!("{special}{}", self.definition.profile.prompt));
        self.record.shown().printed = Some(Printed::Prompt);
        self.schedule([ValidateReply]);
        self.request(Request::Reply)
    }

    /// Checks the whole reply. Only a valid one goes on to be assigned.
    pub(super) fn validate_reply(&mut self) -> Flow {
        self.cite(Requirement::InputValidatedFirst);
        let (line, list) = (self.receive()?, self.input_list()?);
        let earlier = std::mem::take(&mut self.state.reply);
        let language = Language { dialect: self.text.dialect, lenient: self.text.lenient };
        let data: Arc<[Datum]> = match reply(&line, language) {
            Ok(data) => earlier.iter().cloned().chain(data).collect(),
            Err(cause) => return self.refuse_form(&line, &cause),
        };
        self.refuse_long_strings(&data, list)?;
        if let Some((fault, cause)) = self.fault_in(&data, list) {
            return self.ask_again(fault, &cause);
        }
        if data.len() < list.len() {
            let message = wrong_count(&data, list) + "; type the rest";
            self.bad_reply(ReplyFault::Incomplete, message);
        } else if data.len() > list.len() {
            let message = wrong_count(&data, list) + "; the rest are ignored";
            self.bad_reply(ReplyFault::Excess, message);
        }
        self.schedule([if data.len() < list.len() { PromptForRest } else { Assign(0) }]);
        self.state.reply = data;
        Ok(())
    }

    /// UMass 4.2: a string in a reply is a constant, so one that is too long is fatal.
    fn refuse_long_strings(&mut self, data: &[Datum], list: &[Variable]) -> Flow {
        let definition = self.definition;
        let too_long = |(variable, datum): (&Variable, &Datum)| {
            let is_taken =
                matches!(variable, Variable::String(_)) && datum.kind != DatumKind::Numeric;
            let text = Some(&*datum.text).filter(|_| is_taken)?;
            definition.too_long(text).or_else(|| definition.too_long_a_constant(text))
        };
        let rule = Requirement::InputStringFatal;
        match list.iter().zip(data).find_map(too_long).filter(|_| self.has(rule)) {
            Some(message) => Err(self.fatal(Exception::new(Code::StringOverflow, rule, message))),
            None => Ok(()),
        }
    }

    /// Why a reply must be typed again, if it must.
    fn fault_in(&self, data: &[Datum], list: &[Variable]) -> Option<(ReplyFault, String)> {
        let must_match = self.definition.choices.wrong_count != WrongCount::MakeDo;
        if must_match && data.len() < list.len() {
            Some((ReplyFault::TooFew, wrong_count(data, list)))
        } else if must_match && data.len() > list.len() {
            Some((ReplyFault::TooMany, wrong_count(data, list)))
        } else {
            list.iter().zip(data).find_map(|(to, datum)| self.misfit(*to, datum))
        }
    }

    /// Takes the caller's answer. Typing it has moved the print position to a new line.
    fn receive(&mut self) -> Flow<Arc<str>> {
        let Some(Answer::Reply(line)) = self.state.answer.take() else {
            let message = "INPUT needs a reply, and there are no more";
            return Err(self.fatal(Exception::new(
                Code::InputExhausted,
                Requirement::InputWaits,
                message,
            )));
        };
        if Limit::RowLength.is_passed_by(line.chars().count()) {
            return Err(self.reach(Limit::RowLength));
        }
        if self.definition.profile.echo_input {
            self.record.shown().output.push_str(&line);
            self.end_line();
        }
        self.state.column = 1;
        if self.has(Requirement::InputEscape) && line.contains(ESCAPES) {
            self.cite_first(Requirement::InputEscape);
            return Err(self.halt(Ending::Stop));
        }
        Ok(line)
    }

    /// Why this datum cannot go to this variable, if it cannot.
    fn misfit(&self, variable: Variable, datum: &Datum) -> Option<(ReplyFault, String)> {
        let wrong_type = |needed: &str| {
            let name = self.text.show_variable(variable);
            Some((ReplyFault::WrongType, format!("wrong type: {name} needs {needed}, not {datum}")))
        };
        let only_numbers = self.definition.choices.numeric_data == NumericData::OnlyNumbers;
        match (variable, datum.kind) {
            (Variable::Numeric(_), DatumKind::Numeric) => {
                let trouble = self.definition.model.read(Numeral(&datum.text)).err();
                let overflow = trouble.filter(|trouble| *trouble != OutOfRange::Underflow);
                overflow.map(|_| (ReplyFault::Overflow, format!("overflow: {datum} is too large")))
            }
            (Variable::Numeric(_), _) => wrong_type("a number"),
            (Variable::String(_), DatumKind::Numeric) if only_numbers => wrong_type("a string"),
            (Variable::String(_), _) => self
                .definition
                .too_long(&datum.text)
                .map(|cause| (ReplyFault::StringOverflow, cause)),
        }
    }

    /// Asks again, with a hint if a lenient reading would have taken the reply.
    fn refuse_form(&mut self, line: &str, cause: &str) -> Flow {
        self.ask_again(ReplyFault::IllFormed, cause)?;
        if reply(line, Language::lenient(self.text.dialect)).is_ok() {
            let exception = &mut self.record.shown().exception;
            *exception = exception.take().map(Diagnostic::waivable);
        }
        Ok(())
    }

    fn ask_again(&mut self, fault: ReplyFault, cause: &str) -> Flow {
        self.bad_reply(fault, format!("{cause}; type the whole reply again"));
        self.cite(Requirement::InputAskAgain);
        self.replace([Prompt])
    }

    fn bad_reply(&mut self, fault: ReplyFault, message: String) {
        self.record.effect = Effect::BadReply(fault);
        self.nonfatal(Exception::new(Code::BadReply, fault.rule(), message));
    }

    /// Assigns the datum at this place in the reply, and schedules the rest.
    pub(super) fn assign(&mut self, n: u32) -> Flow {
        let list = self.input_list()?;
        if n as usize + 1 < list.len() {
            self.schedule([Assign(n + 1)]);
        }
        self.cite(Requirement::InputAssigns);
        match list[n as usize] {
            Variable::Numeric(variable) => {
                let late = n > 0 && matches!(variable, NumericVariable::Element(_));
                self.cite_if(late, Requirement::InputSubscripts);
                self.replace([Instruction::get_location(variable), GetReplyValue(n), Store])
            }
            Variable::String(variable) => {
                let Datum { kind, text } = self.reply_datum(n)?;
                let quoted = kind == DatumKind::Quoted;
                self.cite(if quoted {
                    Requirement::InputQuoted
                } else {
                    Requirement::InputUnquoted
                });
                self.set_string(variable, text, Requirement::InputStringOverflow)
            }
        }
    }

    /// Returns the number at this place in the reply.
    pub(super) fn get_reply_value(&mut self, n: u32) -> Flow {
        self.cite(Requirement::InputNumber);
        let datum = self.reply_datum(n)?;
        let value =
            self.in_range(self.definition.model.read(Numeral(&datum.text)), Origin::Reply, None);
        self.pass(value)
    }

    /// One datum of the accepted reply. Once the last is taken, the reply is forgotten.
    fn reply_datum(&mut self, n: u32) -> Flow<Datum> {
        let datum = self.state.reply.get(n as usize).cloned();
        if n as usize + 1 == self.input_list()?.len() {
            self.state.reply = Arc::default();
        }
        datum.ok_or_else(|| self.stuck())
    }
}
