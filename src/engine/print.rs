//! PRINT, for items that a line can hold.

use super::code::Print;
use super::digits::Digits;
use super::registers::File;
use super::strings::{Strings, Text};
use crate::interpreter::Spacing;
use crate::machine::{Definition, LastPrinted};
use crate::standard::PrintStyle;

/// A burst ends when this many bytes of output wait, so that they are not piled up.
pub(super) const MOST_OUTPUT: usize = 1 << 16;

pub(super) struct Printer<'a> {
    pub definition: &'a Definition,
    pub strings: &'a Strings,
    pub output: &'a mut String,
    pub column: &'a mut u32,
    pub last: &'a mut LastPrinted,
}

impl Printer<'_> {
    #[inline(never)]
    pub fn print(&mut self, what: Print, file: &File) -> Option<()> {
        match what {
            _ if self.output.len() >= MOST_OUTPUT => return None,
            Print::Number(it) => self.number(self.definition.value_of(file[it])?)?,
            Print::String(it) => {
                self.string(self.strings.get(self.definition.value_of(file[it])?))?
            }
            Print::Tab(it) => self.tab(self.definition.value_of(file[it])?)?,
            Print::Comma => {
                match self.definition.next_zone(*self.column) {
                    Some(column) => self.spaces(column - *self.column),
                    None => self.end_line(),
                }
                *self.last = LastPrinted::Other;
            }
            Print::Semicolon => *self.last = self.last.and_semicolon(),
            Print::EndLine => self.end_line(),
        }
        Some(())
    }

    fn number(&mut self, value: f64) -> Option<()> {
        let (style, count) = (self.definition.style, self.definition.profile.significance_width);
        let printed = match Digits::of(value, count.into()) {
            Some(digits) => style.spell(value, digits.as_bytes(), digits.exponent),
            None => style.print(value),
        };
        let Spacing { before, after } = self.definition.spacing(*self.last);
        let width = 1 + printed.text.len() as u32;
        self.make_room(before + width + after)?;
        if *self.column > 1 {
            self.spaces(before);
        }
        self.output.push(if value < 0.0 { '-' } else { ' ' });
        self.output.push_str(&printed.text);
        *self.column += width;
        self.spaces(after);
        *self.last = LastPrinted::Number;
        Some(())
    }

    fn string(&mut self, string: &Text) -> Option<()> {
        let is_broken = self.definition.choices.print != PrintStyle::Minimal
            && string.length > self.definition.room(*self.column);
        if is_broken {
            return None;
        }
        self.make_room(string.length)?;
        self.output.push_str(&string.text);
        *self.column += string.length;
        *self.last = LastPrinted::Other;
        Some(())
    }

    fn tab(&mut self, value: f64) -> Option<()> {
        let columns = 1..=self.definition.profile.margin;
        let column = Some((value + 0.5) as u32).filter(|it| columns.contains(it))?;
        if *self.column > column {
            self.end_line();
        }
        self.spaces(column - *self.column);
        Some(())
    }

    fn make_room(&mut self, width: u32) -> Option<()> {
        if width > self.definition.room(1) {
            return None;
        }
        if width > self.definition.room(*self.column) {
            self.end_line();
        }
        Some(())
    }

    fn spaces(&mut self, count: u32) {
        self.output.extend(std::iter::repeat_n(' ', count as usize));
        *self.column += count;
    }

    fn end_line(&mut self) {
        self.output.push('\n');
        (*self.column, *self.last) = (1, LastPrinted::Other);
    }
}
