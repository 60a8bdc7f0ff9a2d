//! Lines that cause exceptions. Each shows a result that every recommended recovery agrees on.

use super::spelling::Item;
use super::{Feature, Generator, Recipe};
use crate::standard::Requirement;

/// What other languages take for a number.
const NO_NUMBERS: &[&str] = &["WORD", "0X10", "1E", "INF", "NAN", "1D2", "-", "1+2"];

impl Generator<'_> {
    pub(super) fn nonfatal_exception(&mut self) {
        let (fractions, powers) = (self.uses(Feature::Fractions), self.uses(Feature::Powers));
        let functions = self.uses(Feature::Functions);
        self.choose(&[
            (true, Self::print),
            (fractions, |this| this.out_of_range(&["7/0", "(-7)/0", "7/(-0)"])),
            (fractions, |this| this.out_of_range(&["1E9999", "-1E9999", "1E-9999"])),
            (powers, |this| this.out_of_range(&["9^99999", "(-9)^99999", "9^(-99999)"])),
            (powers && self.has(Requirement::ZeroToNegative), |this| {
                this.out_of_range(&["0^(-2)"])
            }),
            (functions, |this| this.out_of_range(&["EXP(99999)", "EXP(-99999)"])),
            (self.uses(Feature::Data) && fractions, |this| {
                let datum = this.dice.pick(&["1E9999", "-1E9999", "1E-9999"]);
                this.read_and_forget(datum);
            }),
            (self.uses(Feature::Layout) && self.has(Requirement::TabRange), |this| {
                let column = this.past_the_end(&["0", "-4"], &[".4"]);
                this.line(format!("PRINT \"L\"~;~TAB({column})~;~\"T\""));
            }),
            (self.uses(Feature::Input), Self::bad_reply),
        ]);
    }

    fn out_of_range(&mut self, expressions: &[&str]) {
        let expression = self.dice.pick(expressions);
        self.line(format!("LET Y~=~{expression}"));
        self.show_sign();
    }

    fn show_sign(&mut self) {
        self.line(if self.uses(Feature::Functions) { "PRINT SGN(Y)" } else { "PRINT \"ON\"" });
    }

    /// A value just outside a range: one of the integers or, if it is rounded, of the fractions.
    fn past_the_end<T: Clone>(&mut self, integers: &[T], fractions: &[T]) -> T {
        let rounds = self.uses(Feature::Fractions) && self.has(Requirement::SubscriptRounded);
        let options = if rounds && self.dice.one_in(3) { fractions } else { integers };
        self.dice.pick(options)
    }

    /// Puts the data so far beyond the reach of RESTORE, so that they are not read again.
    pub(super) fn forget_data(&mut self) {
        self.data.resize(self.data.len().max(9), true);
    }

    fn read_and_forget(&mut self, datum: &str) {
        self.read_into(&["Y".to_owned()], &[datum.to_owned()]);
        self.forget_data();
        self.show_sign();
    }

    fn bad_reply(&mut self) {
        let strings = self.uses(Feature::Strings);
        let long = format!("1,{}", self.long_word());
        let mistyped = format!("1,{}", self.dice.pick(NO_NUMBERS));
        let again = if self.has(Requirement::InputTooFew) { "3,4" } else { "4" };
        let (second, replies): (&str, &[&str]) = match self.dice.below(7) {
            1 => ("Y1", &["3", again]),
            2 if self.has(Requirement::InputTooMany) => ("Y1", &["1,2,5", "3,4"]),
            2 => ("Y1", &["1,2,5"]),
            3 => ("Y1", &["1,1E9999", "3,4"]),
            4 => ("Y1", &["1,1E-9999"]),
            5 if strings => ("Y$", &["1,\"AB", "3,C"]),
            6 if strings && self.budget < Recipe::USUAL => {
                // A longer string may be kept, so the second reply may not be needed: it comes last.
                self.budget = 0;
                ("Y$", &[&long, "3,C"])
            }
            _ => ("Y1", &[&mistyped, "3,4"]),
        };
        self.replies.extend(replies.iter().map(ToString::to_string));
        self.line(format!("INPUT Y~,~{second}"));
        self.line(format!("PRINT Y~;~{second}"));
    }

    /// Sometimes ends the program in an unusual way.
    pub(super) fn last_act(&mut self) {
        if !self.uses(Feature::Exceptions) || !self.dice.one_in(3) {
            return;
        }
        let (data, strings) = (self.uses(Feature::Data), self.uses(Feature::Strings));
        let (jumps, loops) = (self.uses(Feature::If), self.uses(Feature::For));
        // A subscript has two ends in each dimension, and OPTION BASE moves one of them.
        if self.uses(Feature::Arrays) && self.dice.one_in(if self.base == 1 { 2 } else { 5 }) {
            self.bad_subscript();
            return self.line("PRINT \"AFTER\"");
        }
        self.choose(&[
            (true, |this| this.line("STOP")),
            (self.uses(Feature::Gosub), |this| this.line("RETURN")),
            (self.uses(Feature::Gosub), |this| {
                let entry = this.label();
                this.line(format!("GOSUB {entry}"));
                this.place(entry);
            }),
            (self.uses(Feature::Functions), |this| this.fail(&["SQR(-1)", "LOG(0)", "LOG(-2)"])),
            (self.uses(Feature::Powers) && self.uses(Feature::Fractions), |this| {
                this.fail(&["(-8)^.5"])
            }),
            (self.uses(Feature::Powers) && self.has(Requirement::ZeroPowerFatal), |this| {
                this.fail(&["0^0", "0^(-1)"])
            }),
            (self.uses(Feature::On) && self.has(Requirement::OnRange), |this| {
                let (selector, next) =
                    (this.past_the_end(&["0", "3", "-1"], &[".4", "2.6"]), this.label());
                this.line(format!("ON {selector} GOTO {next},{next}"));
                this.place(next);
            }),
            (data, |this| this.line("READ Y")),
            (data && strings, |this| {
                let datum = this.dice.pick(NO_NUMBERS).to_owned();
                this.read_into(&["Y".to_owned()], &[datum]);
            }),
            (data && self.has(Requirement::ReadMode), |this| {
                this.read_into(&["Y$".to_owned()], &["1".to_owned()])
            }),
            (data && strings, |this| {
                let word = this.long_word();
                this.read_into(&["Y$".to_owned()], &[word]);
                this.line("PRINT Y$");
            }),
            (strings, |this| {
                let word = this.long_word();
                this.line(format!("LET Y$=\"{word}\""));
                this.line("PRINT Y$");
            }),
            (jumps && self.has(Requirement::TargetMissing), |this| this.line("IF 1=1 THEN 99999")),
            (loops && self.has(Requirement::ForZeroStepFatal), |this| {
                this.lines("FOR Y=1 TO 2 STEP 0|STOP|NEXT Y")
            }),
            (loops && self.has(Requirement::ForActive), |this| {
                let lines =
                    this.dice.pick(&["FOR Y=1 TO 2|FOR Y=1 TO 2", "NEXT Y", "FOR Y=2 TO 1"]);
                this.lines(lines);
            }),
        ]);
        self.line("PRINT \"AFTER\"");
    }

    fn lines(&mut self, lines: &str) {
        self.body.extend(lines.split('|').map(|line| Item::Line(line.to_owned())));
    }

    fn fail(&mut self, expressions: &[&str]) {
        let expression = self.dice.pick(expressions);
        self.line(format!("LET Y~=~{expression}"));
    }

    fn bad_subscript(&mut self) {
        let dimensions = self.dice.between(1, 2) as usize;
        let array = self.array(dimensions);
        let mut subscripts = vec![1.0; dimensions];
        let which = self.dice.below(dimensions);
        let (lowest, highest) = (f64::from(self.base), f64::from(array.highest(which)));
        subscripts[which] =
            self.past_the_end(&[highest + 1.0, lowest - 1.0], &[highest + 0.75, lowest - 0.75]);
        let subscripts: Vec<String> = subscripts.iter().map(f64::to_string).collect();
        let element = format!("{}({})", array.name, subscripts.join(","));
        match self.dice.one_in(3) {
            true => self.line(format!("LET Y~=~{element}")),
            false => self.line(format!("LET {element}~=~1")),
        }
    }
}
