//! PRINT (ECMA-55 14; UMass 7.1.3.1; Lee's rules 29 to 31).

use super::exceptions::Exception;
use super::transition::{Flow, Transition};
use crate::machine::Instruction::{self, AddToOutput, EvaluateExpression, Print, Tab};
use crate::machine::{Definition, LastPrinted, Printed};
use crate::number::{Form, plain};
use crate::standard::{Code, PrintStyle, Requirement};
use crate::syntax::{ExpressionId, PrintElement, Statement, StringExpression};

/// The spaces around a printed number, apart from the place of its sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Spacing {
    pub before: u32,
    pub after: u32,
}

impl Definition {
    /// ECMA-55 ends each number with a space. UMass puts one between numbers that a semicolon parts.
    pub(crate) fn spacing(&self, last: LastPrinted) -> Spacing {
        match (self.choices.print, last) {
            (PrintStyle::Minimal, _) => Spacing { before: 0, after: 1 },
            (PrintStyle::Umass, LastPrinted::NumberAndSemicolon) => Spacing { before: 1, after: 0 },
            (PrintStyle::Umass, _) => Spacing { before: 0, after: 0 },
        }
    }

    /// The first column of the next print zone, unless this column is in the last.
    pub(crate) fn next_zone(&self, column: u32) -> Option<u32> {
        let zones_begun = (column - 1) / self.profile.zone_width + 1;
        (zones_begun < self.zones).then(|| zones_begun * self.profile.zone_width + 1)
    }

    /// The characters that still fit on a line, from this column on.
    pub(crate) fn room(&self, column: u32) -> u32 {
        self.profile.margin + 1 - column
    }
}

impl Transition<'_> {
    /// Deals with the element at this place in the list, and schedules the rest.
    pub(super) fn print(&mut self, n: u32) -> Flow {
        let Statement::Print(list) = self.statement() else { return Err(self.stuck()) };
        let Some(element) = list.get(n as usize) else { return self.finish_list() };
        self.schedule([Print(n + 1)]);
        match *element {
            PrintElement::Number(value) => self.numeric_item(value, AddToOutput),
            PrintElement::Tab(column) => self.numeric_item(column, Tab(column)),
            PrintElement::String(string) => self.string_item(string),
            PrintElement::Comma => self.comma(),
            PrintElement::Semicolon => self.semicolon(),
        }
    }

    /// A number, or the argument of TAB, is evaluated and then used.
    fn numeric_item(&mut self, expression: ExpressionId, then: Instruction) -> Flow {
        self.cite(Requirement::PrintInOrder);
        self.replace([EvaluateExpression(expression), then])
    }

    /// A string is printed as it is.
    pub(super) fn string_item(&mut self, string: StringExpression) -> Flow {
        self.cite(Requirement::PrintString);
        let string = self.string_value(string)?;
        self.print_string(&string);
        self.record.shown().printed = Some(Printed::Text(string));
        Ok(())
    }

    /// The line ends with the list, unless the list ends with a separator.
    pub(super) fn finish_list(&mut self) -> Flow {
        let Statement::Print(list) = self.statement() else { return Err(self.stuck()) };
        if list.last().is_some_and(|last| last.is_separator()) {
            self.cite(Requirement::PrintKeepsLine);
        } else {
            self.cite_if(list.is_empty(), Requirement::PrintEmpty);
            self.cite(Requirement::PrintEndsLine);
            self.record.shown().printed = Some(Printed::EndOfLine);
            self.end_line();
        }
        Ok(())
    }

    /// Prints a number after its sign or a space, on a new line if it does not fit on this one.
    pub(super) fn add_to_output(&mut self) -> Flow {
        let value = self.take_number()?;
        let printed = self.definition.style.print(value);
        self.cite_form(value, printed.form);
        let Spacing { before, after } = self.definition.spacing(self.state.last_printed);
        self.cite_if(before > 0, Requirement::PrintSemicolonSpace);
        self.record.shown().printed = Some(Printed::Number { value, is_parted: before > 0 });
        self.make_room(before + 1 + printed.text.len() as u32 + after);
        if self.state.column > 1 {
            self.spaces(before);
        }
        self.write(if value < 0.0 { "-" } else { " " });
        self.write(&printed.text);
        self.spaces(after);
        self.state.last_printed = LastPrinted::Number;
        Ok(())
    }

    fn cite_form(&mut self, value: f64, form: Form) {
        self.cite(match form {
            Form::Integer => Requirement::PrintInteger,
            Form::Unscaled => Requirement::PrintUnscaled,
            Form::Scaled => Requirement::PrintScaled,
        });
        self.cite(Requirement::PrintNumberForm);
        self.cite(if value < 0.0 {
            Requirement::PrintMinus
        } else {
            Requirement::PrintLeadingSpace
        });
        self.cite(Requirement::PrintTrailingSpace);
        self.cite_if(form == Form::Scaled, Requirement::ExradWidth);
        self.cite_if(form == Form::Unscaled && value.abs() < 1.0, Requirement::PrintNoLeadingZero);
        if form != Form::Integer && !self.definition.style.loses_nothing(value) {
            self.cite(Requirement::PrintRounded);
            self.cite(Requirement::SignificanceWidth);
        }
    }

    /// Prints a string. One that is longer than a line is broken at the margin.
    pub(super) fn print_string(&mut self, string: &str) {
        let length = string.chars().count() as u32;
        if self.definition.choices.print == PrintStyle::Minimal {
            self.make_room(length);
        }
        if length > self.definition.room(self.state.column) {
            self.cite(Requirement::PrintLongString);
            self.cite(Requirement::PrintStringBroken);
            self.cite(Requirement::Margin);
        }
        self.write(string);
        self.state.last_printed = LastPrinted::Other;
    }

    /// A semicolon generates nothing.
    pub(super) fn semicolon(&mut self) -> Flow {
        self.cite(Requirement::PrintSemicolon);
        self.state.last_printed = self.state.last_printed.and_semicolon();
        Ok(())
    }

    /// A comma moves to the next print zone, or from the last zone to a new line.
    pub(super) fn comma(&mut self) -> Flow {
        if let Some(column) = self.definition.next_zone(self.state.column) {
            self.cite(Requirement::PrintComma);
            self.spaces(column - self.state.column);
        } else {
            self.cite(Requirement::PrintCommaLastZone);
            self.end_line();
        }
        self.cite(Requirement::ZoneWidth);
        self.record.shown().printed = Some(Printed::Comma);
        self.state.last_printed = LastPrinted::Other;
        Ok(())
    }

    /// TAB moves to a column, on the next line if this one is already past it.
    pub(super) fn tab(&mut self, at: ExpressionId) -> Flow {
        let value = self.take_number()?;
        let margin = f64::from(self.definition.profile.margin);
        let mut n = self.definition.profile.ties.nearest(value);
        self.cite(Requirement::Tab);
        self.record.shown().printed = Some(Printed::Tab);
        self.cite_if(n != value, Requirement::TabRounded);
        if n < 1.0 {
            let message = format!("TAB({}) is left of column 1; 1 is used", plain(value));
            self.nonfatal(Exception::new(Code::TabRange, Requirement::TabRange, message).at(at));
            self.cite(Requirement::TabRangeRecovery);
            n = 1.0;
        } else if n > margin {
            self.cite_first(Requirement::TabReduced);
            // The remainder is exact even where n is too large for n - 1 to be.
            n = if n % margin == 0.0 { margin } else { n % margin };
        }
        if self.state.column > n as u32 {
            self.cite(Requirement::TabBackwards);
            self.end_line();
        }
        self.spaces(n as u32 - self.state.column);
        Ok(())
    }

    /// Starts a new line if this one has something on it and the item would not fit.
    fn make_room(&mut self, width: u32) {
        if self.state.column > 1 && width > self.definition.room(self.state.column) {
            self.cite(Requirement::PrintItemWraps);
            self.cite(Requirement::Margin);
            self.end_line();
        }
    }

    /// Generates characters, with an end-of-line before any that would pass the margin.
    fn write(&mut self, characters: &str) {
        for character in characters.chars() {
            if self.definition.room(self.state.column) == 0 {
                self.end_line();
            }
            self.record.shown().output.push(character);
            self.state.column += 1;
        }
    }

    fn spaces(&mut self, count: u32) {
        (0..count).for_each(|_| self.write(" "));
    }
}
