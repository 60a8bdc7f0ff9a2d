//! Branches, loops and subroutines.

use super::expressions::{EXACT, Kind};
use super::{Context, Feature, Generator};
use crate::standard::Requirement;

/// The names for counters. Each loop has its own, so no loop can disturb another.
const COUNTER_LETTERS: [char; 10] = ['I', 'J', 'K', 'L', 'C', 'D', 'F', 'G', 'H', 'Q'];
const COUNTERS: usize = COUNTER_LETTERS.len() * 11;

impl Generator<'_> {
    pub(super) fn control(&mut self, context: Context) {
        let counters_left = self.loops_made < COUNTERS;
        match self.dice.below(9) {
            0 | 1 if self.uses(Feature::If) => self.branch(context),
            2 if self.uses(Feature::If) && counters_left => self.loop_by_jumps(context),
            3 if self.uses(Feature::On) => self.on(context),
            4 | 5 if self.uses(Feature::Gosub) => self.gosub(context),
            _ if self.uses(Feature::For) && counters_left => self.for_block(context),
            _ => self.print(),
        }
    }

    fn comparison(&mut self) -> String {
        if self.uses(Feature::Strings) && self.dice.one_in(4) {
            let left = self.string_expression();
            let right = match self.dice.below(3) {
                0 => left.clone(),
                1 if left.ends_with('"') && left.len() < 8 => {
                    format!("{} \"", &left[..left.len() - 1])
                }
                _ => self.string_expression(),
            };
            return format!("{left}~{}~{right}", self.dice.pick(&["=", "<>"]));
        }
        let left = self.integer(EXACT).text;
        let right = if self.dice.one_in(3) { left.clone() } else { self.integer(EXACT).text };
        format!("{left}~{}~{right}", self.dice.pick(&["=", "<>", "<", ">", "<=", ">="]))
    }

    fn branch(&mut self, context: Context) {
        let (test, otherwise, after) = (self.comparison(), self.label(), self.label());
        self.line(format!("IF {test} THEN {otherwise}"));
        self.block(context);
        let two_ways = self.dice.one_in(3);
        if two_ways {
            self.line(format!("GOTO {after}"));
        }
        self.place(otherwise);
        if two_ways {
            self.block(context);
        }
        self.place(after);
    }

    fn counter(&mut self) -> String {
        let (round, letter) =
            (self.loops_made / COUNTER_LETTERS.len(), self.loops_made % COUNTER_LETTERS.len());
        self.loops_made += 1;
        let digit = round.checked_sub(1).map(|digit| digit.to_string());
        format!("{}{}", COUNTER_LETTERS[letter], digit.unwrap_or_default())
    }

    fn loop_by_jumps(&mut self, context: Context) {
        let (counter, again, passes) = (self.counter(), self.label(), self.dice.between(1, 3));
        self.line(format!("LET {counter}~=~0"));
        self.place(again);
        self.line(format!("LET {counter}~=~{counter}~+~1"));
        self.locals.push(counter.clone());
        self.block(Context { repeats_without_next: true, ..context });
        self.locals.pop();
        self.line(format!("IF {counter}~<~{passes} THEN {again}"));
    }

    fn on(&mut self, context: Context) {
        let (count, after) = (self.dice.between(1, 3), self.label());
        let ways: Vec<_> = (0..count).map(|_| self.label()).collect();
        let selector = match !self.has(Requirement::OnRange)
            && self.uses(Feature::Exceptions)
            && self.dice.one_in(4)
        {
            true => self.dice.pick(&["0", "4", "-1"]).to_owned(),
            false => self.index(1, count),
        };
        let list: Vec<String> = ways.iter().map(ToString::to_string).collect();
        self.line(format!("ON {selector} GOTO {}", list.join("~,~")));
        for (n, way) in ways.into_iter().enumerate() {
            if n > 0 {
                self.line(format!("GOTO {after}"));
            }
            self.place(way);
            self.line(format!("PRINT \"WAY {}\"", n + 1));
        }
        if self.dice.one_in(4) {
            self.block(context);
        }
        self.place(after);
    }

    /// Calls a new subroutine or, from the main program, one that exists. So none calls itself.
    fn gosub(&mut self, context: Context) {
        if !context.in_subroutine && !self.entries.is_empty() && self.dice.one_in(2) {
            let entry = self.dice.pick(&self.entries);
            return self.line(format!("GOSUB {entry}"));
        }
        let entry = self.label();
        self.line(format!("GOSUB {entry}"));
        let (caller, locals) = (std::mem::take(&mut self.body), std::mem::take(&mut self.locals));
        let inner = Context { in_subroutine: true, repeats_without_next: true, ..context };
        self.place(entry);
        if context.depth < 2 && self.dice.one_in(3) {
            self.gosub(Context { depth: context.depth + 1, ..inner });
        }
        self.block(inner);
        self.line("RETURN");
        self.subroutines.append(&mut std::mem::replace(&mut self.body, caller));
        self.locals = locals;
        self.entries.push(entry);
    }

    fn for_block(&mut self, context: Context) {
        let (counter, after) = (self.counter(), self.label());
        let (initial, passes) = (self.dice.between(-2, 3), self.dice.pick(&[2, 3, 1, 0, 4]));
        let step = self.dice.pick(&[1, 1, -1, 2, -3]);
        let limit =
            initial + step * (passes - 1) + if step == 2 { self.dice.between(0, 1) } else { 0 };
        let by =
            if step == 1 && !self.dice.one_in(4) { String::new() } else { format!(" STEP {step}") };
        // Under Lee's rules a loop that is left early must not be entered again.
        let may_leave = self.uses(Feature::If)
            && !(self.has(Requirement::ForActive) && context.repeats_without_next);

        let mut last = None;
        match self.dice.below(10) {
            5 => {
                let bound = self.variable(Kind::Small);
                self.line(format!("LET {bound}~=~{limit}"));
                self.line(format!("FOR {counter}~=~{initial} TO {bound}{by}"));
                last = Some(format!("LET {bound}~=~{}", initial));
            }
            6 => {
                self.line(format!("LET {counter}~=~{limit}"));
                self.line(format!("FOR {counter}~=~{initial} TO {counter}{by}"));
            }
            7 if self.uses(Feature::Fractions) => {
                self.line(format!("FOR {counter}~=~{initial} TO {} STEP .25", initial + 1));
                self.line(format!("PRINT {counter}~;"));
                self.line(format!("NEXT {counter}"));
                return self.line("PRINT");
            }
            8 if may_leave && self.has(Requirement::ForZeroStep) => {
                self.line(format!("FOR {counter}~=~{initial} TO {limit} STEP 0"));
                self.line(format!("IF {counter}~>~{initial} THEN {after}"));
                last = Some(format!("LET {counter}~=~{counter}~+~1"));
            }
            choice => {
                self.line(format!("FOR {counter}~=~{initial} TO {limit}{by}"));
                last = (choice == 9).then(|| format!("LET {counter}~=~{counter}~+~({step})"));
            }
        }
        self.locals.push(counter.clone());
        self.line(format!("PRINT {counter}~;"));
        self.block(Context { repeats_without_next: false, ..context });
        if may_leave && self.dice.one_in(3) {
            self.line(format!("IF {counter}~=~{} THEN {after}", initial + step));
        }
        self.locals.pop();
        last.into_iter().for_each(|line| self.line(line));
        self.close_loop(&counter);
        self.place(after);
        self.line(format!("PRINT {counter}"));
    }

    /// NEXT, sometimes by way of a jump out of the loop and back, where that is allowed.
    fn close_loop(&mut self, counter: &str) {
        if !(self.has(Requirement::ForReentry) && self.uses(Feature::If) && self.dice.one_in(4)) {
            return self.line(format!("NEXT {counter}"));
        }
        let (outside, back, done) = (self.label(), self.label(), self.label());
        self.line(format!("GOTO {outside}"));
        self.place(back);
        self.line(format!("NEXT {counter}"));
        self.line(format!("GOTO {done}"));
        self.place(outside);
        self.line(format!("GOTO {back}"));
        self.place(done);
    }
}
