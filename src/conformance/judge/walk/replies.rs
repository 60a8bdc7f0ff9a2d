//! INPUT, and the question that RANDOMIZE may ask (ECMA-55 15 and 20; UMass 7.1.3.3).

use super::{Over, Walked, Walker};
use crate::conformance::judge::agreement::Leeway;
use crate::conformance::judge::bounds::Bounds;
use crate::conformance::judge::choices::Choice;
use crate::conformance::judge::found::Doubt;
use crate::conformance::judge::number::Number;
use crate::conformance::judge::output::{Item, Prompt};
use crate::interpreter::Origin;
use crate::machine::{Answer, Effect, ReplyFault, State};
use crate::number::Numeral;
use crate::standard::Requirement;
use crate::syntax::{Statement, Variable};

/// A reply that no dialect accepts.
const FAULTY: &str = "\"";

impl<'w> Walker<'w, '_> {
    pub(super) fn prompt(&mut self) -> Walked {
        let again = std::mem::replace(&mut self.branch.course.has_prompted, true);
        self.step()?;
        let rule = if self.dialect().has(Requirement::InputAskForRest) {
            Requirement::InputWaits
        } else {
            Requirement::InputPrompt
        };
        self.show(Item::Prompt(if again { Prompt::Again } else { Prompt::First }), rule).map(drop)
    }

    pub(super) fn randomize(&mut self) {
        if let Some(first) = self.search.agreement.as_ref().map(|it| it.seed) {
            // Every run gets the same seeds, whether or not it asks its user for them.
            let count = self.branch.course.seeds_read;
            self.branch.course.seeds_read += 1;
            self.allow(Leeway::Random);
            return self.answer(Answer::Seed(first.wrapping_add(count as u64)));
        }
        self.answer(Answer::Seed(0));
        self.fork(Choice::SeedAskedFor, |it| {
            it.show(Item::Prompt(Prompt::ForSeed), Requirement::Randomize)?;
            it.may_report();
            // The seeds that the driver gave are no replies.
            match it.search.observation.seeds.get(it.branch.course.seeds_read) {
                Some(seed) => {
                    it.branch.course.seeds_read += 1;
                    it.show(Item::Reply(seed.to_string().into()), Requirement::Randomize).map(drop)
                }
                None => it.type_reply().map(drop),
            }
        });
    }

    /// Takes the next reply, which the page may show.
    fn type_reply(&mut self) -> Walked<std::sync::Arc<str>> {
        let Some(reply) = self.search.replies.get(self.branch.course.replies_read) else {
            // A run that asks for more replies than the definition's own has to show that.
            let is_possible =
                self.branch.strayed_at.is_none() || self.seeks_agreement() || self.could_end_here();
            return Err(if is_possible { self.leave_open(Doubt::RepliesRunOut) } else { Over });
        };
        self.branch.course.replies_read += 1;
        let reply: std::sync::Arc<str> = reply.as_str().into();
        self.show(Item::Reply(reply.clone()), Requirement::InputWaits)?;
        Ok(reply)
    }

    pub(super) fn reply(&mut self) -> Walked {
        let (reply, waiting) = (self.type_reply()?, self.branch.state.clone());
        if reply.contains(|each: char| each.is_control()) {
            self.fork(Choice::Escape, |it| Err(it.leave_open(Doubt::Open(Choice::Escape))));
        }
        reply.split(',').for_each(|datum| self.string_limit(datum.trim().trim_matches('"')));
        self.answer(Answer::Reply(reply));
        match self.step()?.effect {
            // The special prompt is all that the user has to be told.
            Effect::BadReply(ReplyFault::Incomplete) => self.may_report(),
            Effect::BadReply(fault @ ReplyFault::Excess) => self.must_report(fault.rule()),
            Effect::BadReply(ReplyFault::IllFormed) => {
                self.may_end(Choice::NoRecovery(Requirement::InputAskAgain));
                self.may_report();
                self.may_accept(Choice::IllFormedReply, &waiting);
                return Ok(());
            }
            Effect::BadReply(fault) => {
                let is_unbounded = self.search.matcher.latitude.infinity.most.is_infinite();
                if fault == ReplyFault::Overflow && is_unbounded {
                    self.fork(Choice::Range, |it| it.accept_anything(&waiting));
                }
                self.faulty_reply(fault.rule(), &waiting);
                return Ok(());
            }
            _ => {}
        }
        self.may_ask_again(&waiting);
        Ok(())
    }

    /// After a reply that is asked for again.
    fn faulty_reply(&mut self, rule: Requirement, waiting: &State) {
        // Where the exception itself is borrowed, so is what is to be done about it.
        let recovery =
            if rule.is_borrowed(self.dialect()) { rule } else { Requirement::InputAskAgain };
        self.may_end(Choice::NoRecovery(recovery));
        self.must_report(rule);
        self.may_accept(Choice::OtherRecovery(recovery), waiting);
    }

    /// Forks for making something of a faulty reply, at once or together with later ones.
    fn may_accept(&mut self, choice: Choice, waiting: &State) {
        self.fork(choice, |it| it.accept_anything(waiting));
        self.fork(choice, |it| {
            it.branch.course.is_reply_unknown = true;
            Ok(())
        });
    }

    fn input_list(&self) -> &'w [Variable] {
        match &self.text.lines[self.statement_now()].statement {
            Statement::Input(list) => list,
            _ => &[],
        }
    }

    /// Goes back to the state that waited, and gives it this reply instead.
    fn reply_instead(&mut self, waiting: &State, reply: &str) -> Walked {
        self.branch.state = waiting.clone();
        self.answer(Answer::Reply(reply.into()));
        self.step().map(drop)
    }

    fn accept_anything(&mut self, waiting: &State) -> Walked {
        let rest = self.input_list().iter().skip(waiting.components.reply.len());
        let data =
            rest.map(|variable| if matches!(variable, Variable::String(_)) { "X" } else { "0" });
        self.branch.course.is_reply_unknown = true;
        self.reply_instead(waiting, &data.collect::<Vec<_>>().join(","))
    }

    /// Forks for refusing a reply that the most generous implementation accepts.
    fn may_ask_again(&mut self, waiting: &State) {
        let (latitude, data) =
            (self.search.matcher.latitude, self.branch.state.components.reply.clone());
        for (variable, datum) in
            self.input_list().iter().zip(&*data).skip(waiting.components.reply.len())
        {
            let numeral = Numeral(&datum.text);
            let size = numeral.nearest_double().abs();
            let (choice, rule) = match variable {
                Variable::String(_)
                    if datum.text.chars().count() > latitude.max_string.least as usize
                        && self.dialect().has(Requirement::InputStringOverflow) =>
                {
                    (Choice::StringLength, Requirement::InputStringOverflow)
                }
                Variable::Numeric(_) if size / 1.0001 > latitude.infinity.least => {
                    (Choice::Range, Requirement::InputOverflow)
                }
                Variable::Numeric(_)
                    if size < latitude.infinitesimal.most && numeral.significant_digits() > 0 =>
                {
                    (Choice::UnderflowingReply, Requirement::InputUnderflow)
                }
                _ => continue,
            };
            if self.could_report() {
                self.fork(choice, |it| {
                    it.reply_instead(waiting, FAULTY)?;
                    it.faulty_reply(rule, waiting);
                    Ok(())
                });
            }
        }
    }

    pub(super) fn reply_value(&mut self, n: u32) -> Walked {
        let datum = self.branch.state.components.reply.get(n as usize).cloned();
        match datum.filter(|_| !self.branch.course.is_reply_unknown) {
            Some(datum) => self.numeral(&datum.text, Origin::Reply),
            None => {
                self.step()?;
                self.push(Number::new(Bounds::ANY));
                Ok(())
            }
        }
    }
}
