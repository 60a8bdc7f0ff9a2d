//! The limits that an implementation may set. A program that passes one may be refused before its
//! run, or stopped when it gets there.

use super::Walker;
use crate::conformance::judge::choices::Choice;
use crate::number::Numeral;
use crate::standard::Severity;
use crate::syntax::{DatumKind, LineId, Statement, StringExpression, Target};

/// What UMass 4.1 requires at least.
const DIGITS: usize = 6;
const EXRAD_DIGITS: usize = 2;
/// UMass 3.2 sets no least length for a line. A limit may refuse one longer than a teletype's,
/// and perhaps a shorter one; but one of this length is needed to write each kind of statement.
const TELETYPE_LINE: usize = 72;
const SHORTEST_LINE: usize = 30;

impl Walker<'_, '_> {
    /// What a translator may say or do before the program starts.
    pub(super) fn before_the_run(&mut self) {
        let (text, dialect) = (self.text, self.dialect());
        let is_number = |kind| kind == DatumKind::Numeric;
        let data = |numbers: bool| {
            text.data
                .iter()
                .filter(move |datum| is_number(datum.kind) == numbers)
                .map(|datum| &datum.text)
        };
        for numeral in text.numerals.iter().chain(data(true)) {
            self.constant_limit(numeral);
            if self.may_be_out_of_range(numeral) {
                self.may_report();
            }
        }
        // ECMA-55 6.6: only a print list may hold a string that is too long to keep.
        let most = self.search.matcher.latitude.max_string.least as usize;
        let is_long = |string: &StringExpression| matches!(string, StringExpression::Constant(id) if text.strings[*id].len() > most);
        let is_missing = |target: &Target| matches!(target, Target::Missing(_));
        for line in text.lines.ids() {
            match &text.lines[line].statement {
                Statement::LetString(_, value) if is_long(value) => {
                    self.may_end(Choice::StringLength)
                }
                Statement::IfStrings(left, _, right, _) if is_long(left) || is_long(right) => {
                    self.may_end(Choice::StringLength);
                }
                Statement::If(.., target) | Statement::IfStrings(.., target)
                    if is_missing(target) =>
                {
                    self.may_end(Choice::MissingLine);
                }
                Statement::On(_, targets) if targets.iter().any(is_missing) => {
                    self.may_end(Choice::MissingLine)
                }
                Statement::For(_) => self.loop_limit(line),
                _ => {}
            }
        }
        text.strings.iter().chain(data(false)).for_each(|string| self.string_limit(string));
        if Choice::LineLength.clause(dialect).is_some() {
            match text.source.text().lines().map(|row| row.chars().count()).max().unwrap_or(0) {
                longest if longest > TELETYPE_LINE => self.may_end(Choice::LineLength),
                longest if longest > SHORTEST_LINE => self.may_end_in_doubt(Choice::LineLength),
                _ => {}
            }
        }
        for note in text.notes.iter().filter(|note| note.severity == Severity::Nonfatal) {
            note.requirement.into_iter().for_each(|rule| self.must_report(rule));
        }
    }

    fn may_be_out_of_range(&self, numeral: &str) -> bool {
        let (latitude, numeral) = (self.search.matcher.latitude, Numeral(numeral));
        let range = latitude.infinitesimal.most..=latitude.infinity.least;
        !range.contains(&numeral.nearest_double().abs()) && numeral.significant_digits() > 0
    }

    pub(super) fn constant_limit(&mut self, numeral: &str) {
        if Choice::ConstantDigits.clause(self.dialect()).is_none() {
            return;
        }
        let exrad =
            Numeral(numeral).parts().1.unwrap_or_default().trim_start_matches(['+', '-', '0']);
        if Numeral(numeral).significant_digits() > DIGITS
            || exrad.len() > EXRAD_DIGITS
            || self.may_be_out_of_range(numeral)
        {
            self.may_end(Choice::ConstantDigits);
            self.may_report();
        }
    }

    pub(super) fn string_limit(&mut self, constant: &str) {
        if constant.chars().count() > self.search.matcher.latitude.string_constant {
            self.may_end(Choice::ConstantLength);
        }
    }

    pub(super) fn loop_limit(&mut self, for_line: LineId) {
        let most = self.search.matcher.latitude.nested_loops;
        if self.text.loops_around(for_line).take(most).count() == most {
            self.may_end(Choice::LoopDepth);
        }
    }

    /// As many GOSUBs as have been pending before must be possible again.
    pub(super) fn gosub_limit(&mut self) {
        let pending = self.branch.state.components.returns.len();
        if Choice::GosubDepth.clause(self.dialect()).is_some()
            && pending
                > self.branch.course.deepest_gosub.max(self.search.matcher.latitude.pending_gosubs)
        {
            self.branch.course.deepest_gosub = pending;
            self.may_end(Choice::GosubDepth);
        }
    }
}
