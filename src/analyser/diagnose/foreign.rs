//! What other BASICs have, where it stands at the very place that parsing stopped.

use super::failure::{Failure, fault, with_hint};
use super::words::foreign_word;
use crate::analyser::Fault;
use crate::standard::Requirement;

impl Failure<'_> {
    pub(super) fn foreign_words(&self) -> Option<Fault> {
        let (at, word) = self.word()?;
        let rest = self.code[at + word.len()..].trim_start();
        let (at, word) = self.logical_operator().or(self.spaced_tab(at)).unwrap_or((at, word));
        let found = foreign_word(word, self.dialect)?;
        // What is assigned to is a variable, whatever it is called.
        let is_assigned = rest.starts_with('=') && !self.is("IF");
        let broken = match found.place.rule() {
            Requirement::ExpressionForm
                if self.is("IF")
                    && self.follows_operand(at)
                    && self.code[..at].contains(['=', '<', '>']) =>
            {
                Requirement::IfForm
            }
            Requirement::ExpressionForm if rest.starts_with('(') && !self.follows_operand(at) => {
                Requirement::FunctionKnown
            }
            rule => rule,
        };
        let fault = fault(broken, at, found.message);
        (!is_assigned
            && found
                .place
                .fits(at == self.start || self.follows_then(at), self.follows_operand(at)))
        .then(|| with_hint(fault, found.hint))
    }

    /// AND or OR after a comparison, though it is run into its neighbours.
    fn logical_operator(&self) -> Option<(usize, &'static str)> {
        let compares = self.is("IF") && self.before().contains(['=', '<', '>']);
        let is_there = |operator: &&str| {
            self.after().strip_prefix(operator).is_some_and(|rest| {
                rest.split("THEN").next().is_some_and(|test| test.contains(['=', '<', '>']))
            })
        };
        ["AND", "OR"].into_iter().find(is_there).filter(|_| compares).map(|it| (self.at, it))
    }

    /// TAB with spaces inside, if the word that starts at `at` is a piece of it.
    fn spaced_tab(&self, at: usize) -> Option<(usize, &'static str)> {
        let start = self.code[..=at].rfind('T')?;
        let ends_a_word = start < at && self.code[..start].ends_with(char::is_alphabetic);
        let squeezed = |text: &str| text.replace(' ', "");
        let is_piece = !ends_a_word && squeezed(&self.code[start..at]).len() < "TAB".len();
        (is_piece && squeezed(&self.code[start..]).starts_with("TAB(")).then_some((start, "TAB"))
    }

    fn follows_then(&self, at: usize) -> bool {
        self.code[..at].trim_end().ends_with("THEN")
    }

    /// Whether what stands before this place is the end of a value.
    pub(super) fn follows_operand(&self, at: usize) -> bool {
        let before = self.code[self.start..at].trim_end();
        let is_keyword = self.statement.is_some_and(|it| before.replace(' ', "") == it.keyword)
            || ["THEN", " TO", "STEP"].iter().any(|word| before.ends_with(word));
        !is_keyword
            && before.ends_with(|it: char| it.is_ascii_alphanumeric() || ").\"$".contains(it))
    }

    pub(super) fn foreign_marks(&self) -> Option<Fault> {
        let (at, mark) = self.mark()?;
        let (is_first, follows_operand) = (at == self.start, self.follows_operand(at));
        let is_suffix =
            follows_operand && self.code[..at].ends_with(|it: char| it.is_ascii_alphanumeric());
        let has_no_relation = !self.code[..at].contains(['=', '<', '>']);
        let (kind, next) = (Requirement::StatementKind, self.code[at + 1..].trim_start());
        let (broken, message, hint) = match mark {
            ':' if !is_first && self.is_whole_before(at) => (
                Requirement::OneStatement,
                "`:` between statements is from another BASIC",
                "give each a line",
            ),
            '\'' if is_first
                || self.is_whole_before(at) && (follows_operand || !next.contains('\'')) =>
            {
                (kind, "`'` starts a comment in other BASICs", "put it on a REM line")
            }
            '\'' if next.contains('\'') => {
                (kind, "`'` does not open a string here", "put the string between \" and \"")
            }
            '!' if is_first || !is_suffix && self.is_whole_before(at) => {
                (kind, "`!` starts a comment in other BASICs", "put it on a REM line")
            }
            '?' if is_first => (kind, "`?` for PRINT is from another BASIC", "write PRINT"),
            '%' if is_suffix => {
                (kind, "`%` marks an integer in other BASICs", "all numbers are of one type here")
            }
            '#' if self.is("IF")
                && follows_operand
                && has_no_relation
                && !next.starts_with(['=', '<', '>']) =>
            {
                (Requirement::IfForm, "`#` is how other BASICs write <>", "write <>")
            }
            '#' if !follows_operand
                && ["PRINT", "INPUT", "READ", "RESTORE"].iter().any(|it| self.is(it)) =>
            {
                (kind, "a file number after `#` is from another BASIC", "there are no files")
            }
            '&' if self.before().ends_with(['$', '"']) => (
                kind,
                "joining strings with `&` is from another BASIC",
                "print them with `;` between",
            ),
            _ => return None,
        };
        Some(fault(broken, at, message).hint(hint))
    }

    /// A DEF whose expression follows its head with no `=` between.
    pub(super) fn def_without_equals(&self) -> Option<Fault> {
        let row = Some(self.up_to_end()).filter(|row| self.is("DEF") && !row.contains('='))?;
        let after_name =
            row.split_once("FN")?.1.strip_prefix(|it: char| it.is_ascii_uppercase())?;
        let expression = match after_name.trim_start().strip_prefix('(') {
            Some(parameters) => parameters.split_once(')')?.1,
            None => after_name.strip_prefix(' ')?,
        };
        let at = row.len() - expression.trim_start().len();
        let fault = fault(Requirement::DefForm, at, "the `=` is missing before this expression");
        (at < row.len()).then(|| fault.hint("it looks like DEF FNA(X)=X*2"))
    }

    pub(super) fn block_function(&self) -> Option<Fault> {
        let target = self.code[self.start..].trim_start_matches("LET").trim_start();
        let is_head = self.is("DEF") && !self.up_to_end().contains('=');
        let in_block = is_head || self.is("LET") && target.starts_with("FN");
        let message = format!(
            "{} has no functions of several lines; a DEF needs = and an expression",
            self.dialect.document()
        );
        (in_block && !self.dialect.has(Requirement::DefBlock))
            .then(|| fault(Requirement::DefForm, self.start, message))
    }

    pub(super) fn foreign_forms(&self) -> Option<Fault> {
        let (statement, after) = (self.statement?, self.after().replace(' ', ""));
        let is_word = after.starts_with(|each: char| each.is_ascii_uppercase());
        let is_modifier = |word| after.starts_with(word) && self.is_whole_before(self.at);
        let (what, hint) = match statement.keyword {
            "IF" if self.follows_then(self.at) && is_word && after.len() > 2 => {
                let message = "a statement after THEN is from another BASIC; here only a line number can follow";
                let hint = "put the statement on a line of its own, and jump to it or around it";
                return Some(fault(Requirement::IfForm, self.at, message).hint(hint));
            }
            "IF" if after.starts_with("GOTO") && !self.before().contains("THEN") => {
                ("IF ... GOTO", "write THEN in place of GOTO")
            }
            "ON" if after.starts_with("GOSUB") => ("ON ... GOSUB", ""),
            "ON" if after.starts_with("THEN") => ("ON ... THEN", "write GOTO in place of THEN"),
            "GOTO" if self.has_of() => {
                let message = "GOTO ... OF is how other BASICs write ON ... GOTO";
                let hint = "it looks like ON X GOTO 100, 200";
                return Some(fault(statement.form, self.at, message).hint(hint));
            }
            "GOSUB" if self.has_of() => ("GOSUB ... OF", ""),
            "RESTORE" if after.starts_with(|each: char| each.is_ascii_digit()) => {
                ("RESTORE with a line number", "")
            }
            "LET" if self.lists_variables() && !self.dialect.has(Requirement::LetSeveral) => {
                ("LET with several variables", "")
            }
            "LET" if after.starts_with('=') && self.is_whole_before(self.at) => {
                ("a second = in LET", "give each variable a LET of its own")
            }
            _ if ["IF ", "FOR ", "UNLESS "]
                .iter()
                .any(|it| self.after().starts_with(it) && is_modifier(it.trim())) =>
            {
                (
                    "a condition or a loop after a statement",
                    "give it a line of its own, before the statement",
                )
            }
            _ => return None,
        };
        Some(with_hint(
            fault(statement.form, self.at, format!("{what} is from another BASIC")),
            hint,
        ))
    }

    /// Whether a comma stands before the `=`, outside any subscripts.
    fn lists_variables(&self) -> bool {
        let Some((variables, _)) = self.up_to_end().split_once('=') else { return false };
        let mut depth = 0;
        variables.chars().any(|each| {
            depth += i32::from(each == '(') - i32::from(each == ')');
            each == ',' && depth == 0
        })
    }

    /// Whether the statement ends in OF and a list of line numbers.
    fn has_of(&self) -> bool {
        let is_listed = |each: char| each.is_ascii_digit() || ", ".contains(each);
        let before_list = self.up_to_end().trim_end_matches(is_listed);
        before_list.ends_with("OF") && before_list.len() < self.up_to_end().trim_end().len()
    }
}
