//! PRINT (ECMA-55 14; UMass 7.1.3.1; Lee's rules 29 to 31).

use super::exceptions::Exception;
use super::transition::{Flow, Transition};
use crate::machine::Instruction::{self, AddToOutput, EvaluateExpression, Print, Tab};
use crate::machine::LastPrinted;
use crate::number::{Form, plain};
use crate::standard::{Code, PrintStyle, Requirement};
use crate::syntax::{ExpressionId, PrintElement, Statement};

impl<const OBSERVED: bool> Transition<'_, OBSERVED> {
    /// Deals with the element at this place in the list, and schedules the rest.
    #[inline(never)]
    pub(super) fn print(&mut self, n: u32) -> Flow {
        let Statement::Print(list) = self.statement() else { return Err(self.stuck()) };
        let Some(element) = list.get(n as usize) else { return self.finish_list(list.last()) };
        self.schedule([Print(n + 1)]);
        match *element {
            PrintElement::Number(value) => self.numeric_item(value, AddToOutput),
            PrintElement::Tab(column) => self.numeric_item(column, Tab(column)),
            PrintElement::String(string) => {
                self.cite(Requirement::PrintString);
                self.string_value(string).map(|string| self.print_string(&string))
            }
            PrintElement::Comma => self.comma(),
            PrintElement::Semicolon => self.semicolon(),
        }
    }

    /// An item that is not ordinary always goes by way of the control stack, so that the caller
    /// hears of its exception before it is printed.
    #[inline(always)]
    fn numeric_item(&mut self, expression: ExpressionId, then: Instruction) -> Flow {
        self.cite(Requirement::PrintInOrder);
        let Some(value) = self.at_once(expression) else {
            self.schedule([EvaluateExpression(expression), then]);
            return Ok(());
        };
        self.pass(value)?;
        self.perform(then)
    }

    fn finish_list(&mut self, last: Option<&PrintElement>) -> Flow {
        if let Some(PrintElement::Comma | PrintElement::Semicolon) = last {
            self.cite(Requirement::PrintKeepsLine);
        } else {
            self.cite_if(last.is_none(), Requirement::PrintEmpty);
            self.cite(Requirement::PrintEndsLine);
            self.end_line();
        }
        Ok(())
    }

    /// Prints a number.
    #[inline(never)]
    pub(super) fn add_to_output(&mut self) -> Flow {
        let value = self.take_number()?;
        let printed = self.definition.style.print(value);
        self.cite_form(value, printed.form);
        let (gap, trailing) = match self.definition.choices.print {
            PrintStyle::Minimal => (0, 1),
            PrintStyle::Umass => {
                (u32::from(self.state.last_printed == LastPrinted::NumberAndSemicolon), 0)
            }
        };
        self.cite_if(gap > 0, Requirement::PrintSemicolonSpace);
        let width = 1 + printed.text.len() as u32 + trailing;
        self.make_room(gap + width);
        if self.state.column > 1 {
            self.spaces(gap);
        }
        let sign = if value < 0.0 { "-" } else { " " };
        for part in [sign, &printed.text, &" "[..trailing as usize]] {
            self.write(part);
        }
        self.state.last_printed = LastPrinted::Number;
        Ok(())
    }

    fn cite_form(&mut self, value: f64, form: Form) {
        if !OBSERVED {
            return;
        }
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

    pub(super) fn print_string(&mut self, string: &str) {
        let length = string.chars().count() as u32;
        if self.definition.choices.print == PrintStyle::Minimal {
            self.make_room(length);
        }
        if length > self.room() {
            self.cite(Requirement::PrintLongString);
            self.cite(Requirement::PrintStringBroken);
            self.cite(Requirement::Margin);
        }
        self.write(string);
        self.state.last_printed = LastPrinted::Other;
    }

    fn semicolon(&mut self) -> Flow {
        self.cite(Requirement::PrintSemicolon);
        self.state.last_printed = match self.state.last_printed {
            LastPrinted::Number => LastPrinted::NumberAndSemicolon,
            _ => LastPrinted::Other,
        };
        Ok(())
    }

    fn comma(&mut self) -> Flow {
        let width = self.definition.profile.zone_width;
        let next_zone = (self.state.column - 1) / width + 1;
        if next_zone < self.definition.zones {
            self.cite(Requirement::PrintComma);
            self.spaces(next_zone * width + 1 - self.state.column);
        } else {
            self.cite(Requirement::PrintCommaLastZone);
            self.end_line();
        }
        self.cite(Requirement::ZoneWidth);
        self.state.last_printed = LastPrinted::Other;
        Ok(())
    }

    #[inline(never)]
    pub(super) fn tab(&mut self, at: ExpressionId) -> Flow {
        let value = self.take_number()?;
        let margin = f64::from(self.definition.profile.margin);
        let mut n = libm::floor(value + 0.5);
        self.cite(Requirement::Tab);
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

    /// The characters that still fit on this line.
    fn room(&self) -> u32 {
        self.definition.profile.margin + 1 - self.state.column
    }

    /// Starts a new line if this one has something on it and the item would not fit.
    fn make_room(&mut self, width: u32) {
        if self.state.column > 1 && width > self.room() {
            self.cite(Requirement::PrintItemWraps);
            self.cite(Requirement::Margin);
            self.end_line();
        }
    }

    /// Generates characters, with an end-of-line before any that would pass the margin.
    fn write(&mut self, characters: &str) {
        if characters.is_ascii() && characters.len() <= self.room() as usize {
            self.record.texts().output.push_str(characters);
            self.state.column += characters.len() as u32;
            return;
        }
        for character in characters.chars() {
            if self.room() == 0 {
                self.end_line();
            }
            self.record.texts().output.push(character);
            self.state.column += 1;
        }
    }

    /// Generates spaces, which the caller knows to fit.
    fn spaces(&mut self, count: u32) {
        self.record.texts().output.extend(std::iter::repeat_n(' ', count as usize));
        self.state.column += count;
    }

    pub(super) fn end_line(&mut self) {
        self.record.texts().output.push('\n');
        self.state.column = 1;
        self.state.last_printed = LastPrinted::Other;
    }
}
