//! Lines: their numbers, their order, their length and the END (ECMA-55 5).

use std::collections::{HashMap, HashSet};

use super::{Place, Translator};
use crate::analyser::{Fault, Node, Remedy, Row, Rule, diagnose, parse};
use crate::standard::{Diagnostic, Limit, Position, Requirement, Severity};
use crate::syntax::{FunctionId, Id, Line, LineId, Source, Statement, leading_number};

const LONGEST_LINE: usize = 72;

#[derive(Default)]
pub(super) struct Lines {
    pub by_number: HashMap<u32, LineId>,
    previous: Option<u32>,
    /// The rows whose number is missing or cannot be read.
    unnumbered: HashSet<LineId>,
    ends: Vec<Place>,
    /// The text of each statement that did not parse. Errors that would only follow from losing
    /// a FOR, a NEXT, a DEF or a DIM are left out.
    unreadable: Vec<String>,
}

impl Lines {
    pub fn lost(&self, keyword: &str) -> bool {
        self.unreadable.iter().any(|statement| statement.contains(keyword))
    }
}

impl Translator {
    pub(super) fn translate_lines(&mut self, source: &Source) {
        let mut rows: Vec<u32> = source.written_rows().collect();
        let last_row = rows.last().copied();
        if self.has(Requirement::NumericOrder) {
            let number = |row: &u32| leading_number(source.row(*row));
            if !rows.is_sorted_by_key(number) {
                self.apply_to_program(Requirement::NumericOrder);
                rows.sort_by_cached_key(number);
            }
        }
        for row in rows {
            if self.has_given_up() {
                return;
            }
            self.row = row;
            self.translate_row(source.row(row));
            self.bytes_after_error +=
                if self.errors.is_empty() { 0 } else { source.row(row).len() };
        }
        self.apply_to_program(Requirement::EndOfLine);
        self.check_end(last_row, source);
    }

    /// Adds a line that has no number of its own and is never reached.
    pub(super) fn translate_question(&mut self, statement: &str, function: Option<FunctionId>) {
        let number = self.program.lines.iter().next().map_or(1, |first| first.number);
        let written = format!("{number} {statement}");
        let row = Row::new(&written, self.dialect());
        self.functions.enter(function);
        let statement = self.checked_statement(&row).unwrap_or(Statement::Null);
        self.functions.enter(None);
        self.push_line(statement, number, 1, None);
    }

    fn translate_row(&mut self, written: &str) {
        self.line_number = None;
        if Limit::RowLength.is_passed_by(written.chars().count()) {
            return self.reach(Limit::RowLength, self.column(Limit::RowLength.most() as u32 + 1));
        }
        let row = Row::new(written, self.dialect());
        let split = row.statement_text().starts_with(|each: char| each.is_ascii_digit());
        if !row.number_text().is_empty() && !split {
            self.line_number = self.line_number_value(row.number_text(), row.column(0));
        }
        self.check_order(row.column(0));
        self.check_length(written);

        let function = self.functions.block();
        let column = row.column(row.text.len() - row.statement_text().len());
        let statement = self.checked_statement(&row).unwrap_or_else(|| {
            let code: String = row.statement_text().split('"').step_by(2).collect();
            self.lines.unreadable.push(code.replace(' ', ""));
            Statement::Null
        });
        if statement == Statement::End {
            self.lines.ends.push(self.column(column));
        }
        self.lines.unnumbered.extend(self.line_number.is_none().then_some(self.this_line()));
        self.push_line(statement, self.line_number.unwrap_or_default(), column, function);
    }

    fn checked_statement(&mut self, row: &Row<'_>) -> Option<Statement> {
        let illegible = row.faults.iter().any(|fault| fault.remedy != Remedy::Lenient);
        row.faults.iter().for_each(|fault| self.report(fault.clone()));
        if let Some(offset) = too_deep(&row.text) {
            self.reach(Limit::Nesting, self.column(row.column(offset)));
            return None;
        }
        self.note_spelling(row);
        match parse(&row.text, self.dialect()) {
            Ok(mut nodes) => match nodes.nth(1).filter(|node| node.as_rule() != Rule::EOI) {
                Some(node) => self.statement(row, node),
                None => Some(Statement::Null),
            },
            Err(_) if illegible => None,
            Err(offset) => {
                self.report(diagnose(row, offset, self.dialect()));
                None
            }
        }
    }

    fn push_line(
        &mut self,
        statement: Statement,
        number: u32,
        column: u32,
        of: Option<FunctionId>,
    ) {
        let position = Position { row: self.row, column };
        let applied = std::mem::take(&mut self.applied);
        let line = Line { statement, number, position, within: None, function: of, applied };
        self.program.lines.push(line);
    }

    /// The line that is being translated.
    pub(super) fn this_line(&self) -> LineId {
        LineId::new(self.program.lines.len())
    }

    pub(super) fn place_of(&self, line: LineId) -> Place {
        let Line { position, number, .. } = self.program.lines[line];
        Place { position, line: Some(number).filter(|_| !self.lines.unnumbered.contains(&line)) }
    }

    fn column(&self, column: u32) -> Place {
        Place { position: Position { row: self.row, column }, line: self.line_number }
    }

    /// The value of a line number that labels a line or is named by one.
    pub(super) fn line_number_value(&mut self, digits: &str, column: u32) -> Option<u32> {
        let (rule, most) = match self.has(Requirement::LineNumberDigits) {
            true => (Requirement::LineNumberDigits, 4),
            false => (Requirement::LineNumberFiveDigits, 5),
        };
        let value = digits.parse::<u32>().ok();
        if digits.len() > most {
            self.report(Fault::new(
                rule,
                column,
                format!("a line number has at most {most} digits"),
            ));
        } else if value == Some(0) && self.has(Requirement::LineNumberPositive) {
            let message = "line numbers start at 1";
            self.report(Fault::new(Requirement::LineNumberPositive, column, message));
        } else if digits.len() == most {
            self.apply(rule);
        }
        if digits.len() > 1 && digits.starts_with('0') {
            self.apply(Requirement::LineNumberLeadingZeros);
        }
        value
    }

    fn check_order(&mut self, column: u32) {
        let Some(number) = self.line_number else { return };
        let (line, place) = (self.this_line(), self.column(column));
        let previous = self.lines.previous.replace(number).filter(|previous| *previous > number);
        if *self.lines.by_number.entry(number).or_insert(line) != line {
            let message = format!("there is already a line {number}");
            self.reject(Requirement::LineNumbersUnique, place, message);
        } else if let Some(previous) = previous {
            self.apply_to_program(Requirement::PhysicalOrder);
            if self.has(Requirement::LinesAscending) {
                let message = format!("line {number} comes after line {previous}");
                self.reject(Requirement::LinesAscending, place, message);
            }
        }
    }

    fn check_length(&mut self, written: &str) {
        let length = written.chars().count();
        if length == LONGEST_LINE {
            self.apply(Requirement::LineLength);
        } else if length > LONGEST_LINE && self.has(Requirement::LineLength) {
            let message = format!("the line has {length} characters; the most is {LONGEST_LINE}");
            let column = LONGEST_LINE as u32 + 1;
            self.report(Fault::new(Requirement::LineLength, column, message).waivable());
        }
    }

    fn note_spelling(&mut self, row: &Row<'_>) {
        for code in row.written.split('"').step_by(2) {
            let is_spare = |pair: &[u8]| match pair {
                [b' ', next] => b" )=<>*/^".contains(next),
                [last, b' '] => b"(,;=<>*/^".contains(last),
                _ => false,
            };
            if code.as_bytes().windows(2).any(is_spare) {
                self.apply(Requirement::SpacesOptional);
            }
            if self.has(Requirement::EitherCase)
                && code.bytes().any(|each| each.is_ascii_lowercase())
            {
                self.apply(Requirement::EitherCase);
            }
        }
    }

    /// Checks that a keyword has a space on each side, where the dialect asks for that.
    pub(super) fn check_keyword(&mut self, row: &Row<'_>, keyword: &Node<'_>) {
        let (start, end) = (keyword.as_span().start(), keyword.as_span().end());
        let word = keyword.as_str();
        if self.has(Requirement::SpacesIgnored) {
            let glued = end < row.text.len() && row.column(end) == row.column(end - 1) + 1;
            if glued || row.gap_within(start, end).is_some() {
                self.apply(Requirement::SpacesIgnored);
            }
            return;
        }
        if !row.text[..start].ends_with(' ') {
            let message = format!("a space must come before {word}");
            let fault = Fault::new(Requirement::SpaceBeforeKeyword, row.column(start), message);
            self.report(fault.waivable());
        }
        if end < row.text.len() && !row.text[end..].starts_with(' ') {
            let message = format!("a space must come after {word}");
            let fault = Fault::new(Requirement::SpaceAfterKeyword, row.column(end), message);
            self.report(fault.waivable());
        }
    }

    fn check_end(&mut self, last_row: Option<u32>, source: &Source) {
        let last = self.program.lines.ids().next_back().map(|line| self.place_of(line));
        for end in std::mem::take(&mut self.lines.ends) {
            self.lines.ends = vec![end];
            if Some(end.position.row) != last_row
                || Some(end.position) != last.map(|at| at.position)
            {
                let fault = Fault::new(Requirement::EndLast, 0, "a line comes after END");
                self.report_at(
                    end,
                    fault.hint("use STOP to finish early, and END as the last line"),
                );
            }
        }
        if !self.lines.ends.is_empty() || self.lines.lost("END") {
            return;
        }
        self.row = last_row.unwrap_or(1);
        let column = source.row(self.row).chars().count() as u32 + 1;
        let position = Position { row: self.row, column };
        let place = Place { position, line: last.and_then(|last| last.line) };
        if self.has(Requirement::EndSupplied) {
            self.apply_to_program(Requirement::EndSupplied);
            let message = "the program has no END, so one was supplied";
            let note = Diagnostic::new(Severity::Nonfatal, "end-supplied", message);
            let note = note.citing(Requirement::EndSupplied, self.dialect());
            self.program.notes.push(note.at(position, place.line));
        } else if last_row.is_none() && !self.language.lenient {
            self.reject(Requirement::EndRequired, place, "the file is empty");
        } else {
            let fault = Fault::new(Requirement::EndRequired, column, "the program has no END line");
            self.report_at(place, fault.waivable());
        }
        let number = self.lines.by_number.keys().max().map_or(1, |last| last.saturating_add(1));
        self.push_line(Statement::End, number, column, None);
    }
}

/// Where parentheses first nest beyond the limit. The parser recurses, so this is asked first.
fn too_deep(text: &str) -> Option<usize> {
    let statement = text.trim_start_matches(|each: char| each.is_ascii_digit() || each == ' ');
    let has_room = Limit::Nesting.is_passed_by(text.len());
    if !has_room || statement.starts_with("REM") || statement.starts_with("DATA") {
        return None;
    }
    let (mut depth, mut quoted) = (0_usize, false);
    text.bytes().position(|each| {
        match each {
            b'"' => quoted = !quoted,
            b'(' if !quoted => depth += 1,
            b')' if !quoted => depth = depth.saturating_sub(1),
            _ => {}
        }
        Limit::Nesting.is_passed_by(depth)
    })
}
