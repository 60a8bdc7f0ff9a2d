//! PRINT, READ and INPUT.

use super::expressions::{EXACT, Kind};
use super::spelling::{Item, plain_length};
use super::{Feature, Generator};
use crate::standard::Requirement;

/// What is left of a line after its number and PRINT.
const LONGEST_LIST: usize = 60;

impl Generator<'_> {
    pub(super) fn print(&mut self) {
        let list = self.print_list();
        self.line(format!("PRINT {list}").trim_end());
    }

    pub(crate) fn print_list(&mut self) -> String {
        let mut list = String::new();
        for _ in 0..self.dice.pick(&[1, 1, 2, 2, 3, 4, 0]) {
            let separator =
                if list.is_empty() && !self.dice.one_in(12) { "" } else { self.separator() };
            let item = self.print_item();
            let beside_message = item.starts_with('"') != list.ends_with('"') && !list.is_empty();
            let optional = self.has(Requirement::PrintImpliedComma)
                || self.has(Requirement::PrintOptionalPunctuation);
            let omitted =
                optional && beside_message && self.uses(Feature::Layout) && self.dice.one_in(3);
            if plain_length(&list) + plain_length(&item) + 2 <= LONGEST_LIST {
                list.extend([if omitted { "" } else { separator }, &item]);
            }
        }
        if self.dice.one_in(5) {
            list += self.separator();
        }
        list
    }

    fn separator(&mut self) -> &'static str {
        if self.uses(Feature::Layout) && self.dice.one_in(3) { "~,~" } else { "~;~" }
    }

    fn print_item(&mut self) -> String {
        let tabs = self.uses(Feature::Layout) && self.has(Requirement::Tab);
        self.choose(&[
            (true, |this| this.integer(EXACT).text),
            (true, Self::any_expression),
            (true, |this| this.inexact().text),
            (true, Self::string_expression),
            (self.uses(Feature::Fractions), |this| {
                this.dice.pick(&["", "-"]).to_owned() + &this.numeral()
            }),
            (tabs, |this| {
                let column = this.dice.pick(&[5, 1, 2, 12, 30, 60, 200, 303]);
                let fraction = this.dice.pick(&["", "", ".3", ".6"]);
                let fraction = if this.uses(Feature::Fractions) { fraction } else { "" };
                format!("TAB~(~{column}{fraction}~)~;~\"T\"")
            }),
        ])
    }

    /// Enough items on one line to pass any likely margin.
    pub(super) fn fill_lines(&mut self) {
        let (item, separator) =
            self.dice.pick(&[("\"ABCDEFGHIJK\"", ";"), ("-123456", ";"), ("1", ",")]);
        let each = [item, separator].concat().repeat(if separator == "," { 6 } else { 4 });
        (0..3).for_each(|_| self.line(format!("PRINT {each}")));
        self.line("PRINT");
    }

    /// A list of variables, and a datum for each. A subscript may depend on an earlier datum.
    pub(crate) fn variables_and_data(&mut self) -> (Vec<String>, Vec<String>) {
        if self.uses(Feature::Arrays) && self.has_variables && self.dice.one_in(4) {
            let (index, array) = (self.variable(Kind::Small), self.array(1));
            let subscript = self.dice.between(self.base, array.bounds[0]);
            let variables = vec![index.to_owned(), format!("{}({index})", array.name)];
            return (variables, vec![subscript.to_string(), self.small_datum()]);
        }
        if self.uses(Feature::Arrays) && self.has_variables && self.dice.one_in(4) {
            let table = self.array(2);
            let element = |_| {
                let [i, j] = [0, 1].map(|n| self.dice.between(self.base, table.bounds[n]));
                (format!("{}({i},{j})", table.name), self.small_datum())
            };
            return (0..2).map(element).unzip();
        }
        let pair = |_| {
            self.choose(&[
                (true, |this| (this.variable(Kind::Small).to_owned(), this.small_datum())),
                (self.uses(Feature::Strings), |this| {
                    (this.variable(Kind::String).to_owned(), this.string_datum())
                }),
                (self.uses(Feature::Fractions), |this| {
                    (this.variable(Kind::Inexact).to_owned(), this.numeral())
                }),
                (self.has_variables, |this| (this.small_place(), this.small_datum())),
            ])
        };
        (0..2).map(pair).unzip()
    }

    pub(super) fn read(&mut self) {
        let (variables, data) = self.variables_and_data();
        self.read_into(&variables, &data);
        self.line(format!("PRINT {}", variables.join("~;~")));
    }

    pub(super) fn read_into(&mut self, variables: &[String], data: &[String]) {
        self.data.extend(variables.iter().map(|variable| !variable.ends_with('$')));
        let mut lines = [
            Item::Line(format!("READ {}", variables.join("~,~"))),
            Item::Verbatim(format!("DATA {}", data.join(","))),
        ];
        lines.rotate_left(self.dice.below(2));
        self.body.extend(lines);
    }

    /// RESTORE, then every datum so far once more, which leaves the pointer where it was.
    pub(super) fn read_again(&mut self) {
        if self.data.is_empty() || self.data.len() > 8 {
            self.read();
        }
        if self.data.len() > 8 {
            return;
        }
        self.line("RESTORE");
        let names = self.data.iter().enumerate().map(|(n, numeric)| match numeric {
            true => format!("R{n}"),
            false => format!("{}$", char::from(b'B' + n as u8)),
        });
        let names: Vec<String> = names.collect();
        self.line(format!("READ {}", names.join("~,~")));
        self.line(format!("PRINT {}", names.join("~;~")));
    }

    pub(super) fn input(&mut self) {
        let (variables, data) = self.variables_and_data();
        self.line(format!("INPUT {}", variables.join("~,~")));
        self.line(format!("PRINT {}", variables.join("~;~")));
        self.replies.push(data.join(","));
    }
}
