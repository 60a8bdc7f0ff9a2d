//! Says, in a BASIC programmer's words, why a row does not parse.
//!
//! The grammar knows only where it gave up. Each function here looks at that place for one common
//! cause, and the first to find its cause speaks. What comes later in the row may be a comment or another
//! statement, so it is never taken for the cause.

mod failure;
mod foreign;
mod words;

use super::data::malformed_list;
use super::{Fault, Row, Rule, parse};
use crate::standard::{Dialect, Requirement, RndArgument};
use failure::{Failure, fault, with_hint};
use words::{LET, NATIVE_WORDS, STATEMENTS};

const NO_SEPARATOR: &str = "a comma or a semicolon must come between the items of PRINT";

fn starts_with_string(code: &str) -> bool {
    matches!(code.as_bytes(), [b'"', ..] | [_, b'$', ..] | [_, b'0'..=b'9', b'$', ..])
}

/// The fault of a row that the grammar gave up on at this byte.
pub(crate) fn diagnose(row: &Row<'_>, offset: usize, dialect: Dialect) -> Fault {
    let failure = Failure::new(row, offset, dialect);
    let causes = [
        Failure::line_number,
        Failure::statement_lacking,
        Failure::data,
        Failure::quotes,
        Failure::foreign_marks,
        Failure::split_word,
        Failure::foreign_forms,
        Failure::foreign_words,
        Failure::unknown_statement,
        Failure::def_without_equals,
        Failure::block_function,
        Failure::parentheses,
        Failure::names,
        Failure::signed_item,
        Failure::types,
        Failure::empty_parentheses,
        Failure::operands,
    ];
    let fault = causes.iter().find_map(|cause| cause(&failure)).unwrap_or_else(|| failure.form());
    match dialect.has(fault.broken) {
        true => fault,
        false => Fault { broken: Requirement::StatementKind, ..fault },
    }
}

impl Failure<'_> {
    fn line_number(&self) -> Option<Fault> {
        let statement = &self.code[self.start..];
        if self.row.number_text().is_empty() {
            let fault = fault(Requirement::LineNumberFirst, self.start, "the line has no number");
            Some(fault.hint("begin every line with one, as in 10 PRINT \"HELLO\""))
        } else if statement.starts_with(|each: char| each.is_ascii_digit()) {
            let message = "a space splits the line number";
            Some(fault(Requirement::SpaceNotInLineNumber, self.start - 1, message))
        } else {
            let message = "the line has a number but no statement";
            let fault = fault(Requirement::StatementKind, self.start, message);
            statement.is_empty().then(|| fault.hint("delete the line, or make it a REM"))
        }
    }

    fn statement_lacking(&self) -> Option<Fault> {
        let lacking = self.statement.filter(|statement| !self.dialect.has(statement.form))?;
        let message = format!("{} has no {} statement", self.dialect.document(), lacking.keyword);
        Some(fault(Requirement::StatementKind, self.start, message))
    }

    fn data(&self) -> Option<Fault> {
        let list = self.code[self.start..].strip_prefix("DATA")?;
        let message = match self.dialect.has(Requirement::ReadString) {
            true => malformed_list(list).to_owned(),
            false => format!("{} has no string data, only numbers", self.dialect.document()),
        };
        Some(fault(Requirement::DataForm, self.at, message))
    }

    fn quotes(&self) -> Option<Fault> {
        let is_open = self.code.matches('"').count() % 2 == 1;
        if is_open && self.code.rfind('"') <= Some(self.at) {
            let message = "this quotation mark opens a string that is never closed";
            return Some(fault(Requirement::QuoteEndsString, self.code.rfind('"')?, message));
        }
        let doubled = self.before().ends_with('"') && self.code[..self.at].ends_with('"');
        let message = "a string cannot hold a quotation mark, even a doubled one";
        (doubled && self.after().starts_with('"'))
            .then(|| fault(Requirement::QuoteEndsString, self.at, message))
    }

    /// Finds a token that a space splits, by parsing the row again without its spaces.
    fn split_word(&self) -> Option<Fault> {
        let row = Row::without_spaces(self.row.written, self.dialect);
        parse(&row.text, self.dialect).ok()?.flatten().find_map(|node| {
            let (broken, what) = match node.as_rule() {
                Rule::GOTO | Rule::GOSUB => {
                    // A space may follow GO, but may stand nowhere else in these two.
                    let (start, end) = (node.as_span().start(), node.as_span().end());
                    let gap = row.gap_within(start, start + 2).or(row.gap_within(start + 2, end))?;
                    let message = format!("a space splits the keyword {}", node.as_str());
                    return Some(Fault::new(Requirement::SpaceNotInKeyword, gap, message));
                }
                rule if rule.is_keyword() => (Requirement::SpaceNotInKeyword, "keyword"),
                Rule::numeric_rep | Rule::integer => (Requirement::SpaceNotInConstant, "number"),
                Rule::line_number => (Requirement::SpaceNotInLineNumber, "line number"),
                Rule::relation => (Requirement::SpaceNotInRelation, "relation"),
                Rule::TAB => (
                    self.dialect.either(Requirement::SpaceNotInTab, Requirement::SpaceNotInName),
                    "word",
                ),
                Rule::simple_numeric_variable
                | Rule::string_variable
                | Rule::numeric_defined_function
                | Rule::numeric_supplied_function => (Requirement::SpaceNotInName, "name"),
                _ => return None,
            };
            let gap = row.gap_within(node.as_span().start(), node.as_span().end())?;
            Some(Fault::new(broken, gap, format!("a space splits the {what} {}", node.as_str())))
        })
    }

    fn unknown_statement(&self) -> Option<Fault> {
        let statement = Some(&self.code[self.start..]).filter(|_| self.statement.is_none())?;
        let message = match statement.split(|each: char| !each.is_ascii_alphanumeric()).next()? {
            "" => {
                format!("no statement starts with `{}`", self.row.written.chars().nth(self.start)?)
            }
            word => format!("{word} is not a statement"),
        };
        Some(fault(Requirement::StatementKind, self.start, message))
    }

    fn parentheses(&self) -> Option<Fault> {
        let mut open = Vec::new();
        for (at, each) in self.up_to_end().char_indices() {
            match each {
                '(' => open.push(at),
                ')' if open.pop().is_none() => {
                    let message = "this `)` closes nothing";
                    return (at == self.at).then(|| fault(Requirement::Parentheses, at, message));
                }
                _ => {}
            }
        }
        let at = open.pop().filter(|at| *at < self.at)?;
        Some(fault(Requirement::Parentheses, at, "this `(` is never closed"))
    }

    fn names(&self) -> Option<Fault> {
        if self.statement.is_some_and(|statement| statement.example == statement.keyword) {
            return None;
        }
        // After a value, a word could be a keyword or an operator of another BASIC.
        let is_name = |(at, _): &(usize, &str)| !self.follows_operand(*at);
        let takes_names = !self.is("GOTO") && !self.is("GOSUB") && !self.before().ends_with("THEN");
        self.word().filter(|word| takes_names && is_name(word)).and_then(|(at, word)| {
            let bytes = word.as_bytes();
            let is_run_in = ["THEN", "GOTO", "STEP"].iter().any(|keyword| word.contains(keyword));
            let known = NATIVE_WORDS.split(' ').chain(STATEMENTS.iter().map(|each| each.keyword));
            if is_run_in || { known }.any(|each| each == word) {
                return None;
            }
            let called = self.code[at + word.len()..].trim_start().starts_with('(');
            let is_stored =
                self.is("DIM") || self.is("LET") && !self.code[..at].contains(['=', '(']);
            let short = matches!(bytes, [_] | [_, b'0'..=b'9' | b'$'] | [_, b'0'..=b'9', b'$']);
            let (broken, message) = match bytes {
                [b'F', b'N', b'A'..=b'Z'] => return None,
                [b'F', b'N', ..] => (
                    Requirement::DefForm,
                    "a defined function is named FN and one letter".to_owned(),
                ),
                [.., b'$'] if !self.dialect.has(Requirement::StringName) => {
                    let document = self.dialect.document();
                    (Requirement::SimpleName, format!("{document} has no string variables"))
                }
                [.., b'$'] if called && short => {
                    (Requirement::ArrayName, "arrays of strings are from another BASIC".to_owned())
                }
                [_, b'0'..=b'9', b'$'] if self.dialect.has(Requirement::StringNameDigit) => {
                    return None;
                }
                [_, _, .., b'$'] => {
                    let message =
                        format!("{word} is too long for a string variable's name, such as A$");
                    (Requirement::StringName, message)
                }
                [_, b'0'..=b'9'] if called => (
                    Requirement::ArrayName,
                    format!("{word} cannot name an array; one letter does"),
                ),
                _ if short => return None,
                _ if called && is_stored => (
                    Requirement::ArrayName,
                    format!("{word} cannot name an array; one letter does"),
                ),
                _ if called => (Requirement::FunctionKnown, format!("there is no function {word}")),
                _ => {
                    let message =
                        format!("{word} is too long for a variable's name, such as A or A1");
                    (Requirement::SimpleName, message)
                }
            };
            let may_be_text =
                self.is("PRINT") && broken == Requirement::SimpleName && !word.ends_with('$');
            let hint =
                if may_be_text { "if it is text, put it between quotation marks" } else { "" };
            Some(with_hint(fault(broken, at, message), hint))
        })
    }

    /// In PRINT, a sign after a string opens the next item, unless another string follows it.
    fn signed_item(&self) -> Option<Fault> {
        let operand = self.after().strip_prefix(['+', '-'])?.trim_start();
        let is_item = self.is("PRINT") && self.before().ends_with(['$', '"']);
        let fault = fault(Requirement::PrintForm, self.at, NO_SEPARATOR);
        (is_item && !operand.is_empty() && !starts_with_string(operand))
            .then(|| fault.hint("put `;` or `,` before the sign"))
    }

    fn empty_parentheses(&self) -> Option<Fault> {
        let name = self.before().strip_suffix('(').filter(|_| self.after().starts_with(')'))?;
        let name = name.trim_end();
        let name = &name[name.len().saturating_sub(3)..];
        let hint = match self.dialect.choices().rnd {
            RndArgument::Forbidden if name == "RND" => "write RND alone".to_owned(),
            _ if name == "RND" => "write RND(0)".to_owned(),
            _ if name.starts_with("FN") && self.dialect.has(Requirement::DefNoParameter) => {
                format!("write {name} alone")
            }
            _ => String::new(),
        };
        let message = "there is nothing between these parentheses";
        Some(with_hint(fault(Requirement::ArgumentCount, self.at, message), &hint))
    }

    fn types(&self) -> Option<Fault> {
        let (after, string_next) = (self.after(), starts_with_string(self.after()));
        let before = self.before();
        let operator = ['+', '-', '*', '/', '^'];
        let left = before.trim_end_matches(['=', '<', '>', ' ']);
        let related = left.len() < before.len();
        let (broken, message) = if self.is("INPUT") && self.after().starts_with('"') {
            (
                Requirement::InputForm,
                "a prompt string in INPUT is from another BASIC; PRINT it first",
            )
        } else if string_next && !self.dialect.has(Requirement::StringName) {
            (Requirement::ExpressionTypes, "a string can only be a message in PRINT")
        } else if related && self.is("LET") && left.ends_with('$') && !after.is_empty() {
            (Requirement::LetTypes, "a string variable takes only a string")
        } else if related && self.is("LET") && string_next {
            (Requirement::LetTypes, "a numeric variable cannot take a string")
        } else if related && self.is("IF") && string_next != left.ends_with(['$', '"']) {
            (Requirement::IfTypes, "a string cannot be compared with a number")
        } else if before.ends_with(['$', '"']) && self.after().starts_with(operator) {
            (Requirement::ExpressionTypes, "strings cannot be joined or used in arithmetic")
        } else if string_next && (before.ends_with(operator) || before.ends_with('(') || related) {
            (Requirement::ExpressionTypes, "a number is needed here, not a string")
        } else {
            return None;
        };
        Some(fault(broken, self.at, message))
    }

    fn operands(&self) -> Option<Fault> {
        let (before, after) = (self.before(), self.after());
        let operator = ['+', '-', '*', '/', '^'];
        let digit = |each: char| each.is_ascii_digit();
        let in_numeral = self.code[..self.at].ends_with(|each| digit(each) || each == '.');
        if before.ends_with(operator) && after.starts_with(['+', '-']) {
            let fault = fault(Requirement::SignFirstOnly, self.at, "a sign follows an operator");
            return Some(fault.hint("put the signed operand in parentheses, as in 4 ^ (-2)"));
        }
        let (broken, message) = if before.ends_with(operator) && !self.is("DIM") {
            (Requirement::ExpressionForm, "an operand is missing after this operator")
        } else if in_numeral && after.starts_with(['E', 'D', '.']) && !self.is("DIM") {
            (
                Requirement::ConstantForm,
                "this is not a number; the forms are 12, 1.2, .2 and 1.2E-3",
            )
        } else if after.starts_with(',') && self.is_after_two_subscripts() {
            (Requirement::SubscriptCount, "one comma too many: an array has at most two subscripts")
        } else {
            return None;
        };
        Some(fault(broken, self.at, message))
    }

    fn is_after_two_subscripts(&self) -> bool {
        let mut depth = 0;
        for each in self.before().chars().rev() {
            match (each, depth) {
                (',', 0) => {
                    return self.before().matches('(').count() > self.before().matches(')').count();
                }
                ('(', 0) => break,
                (')', _) => depth += 1,
                ('(', _) => depth -= 1,
                _ => {}
            }
        }
        false
    }

    /// When no particular cause is found: what the statement should look like.
    fn form(&self) -> Fault {
        let statement = self.statement.unwrap_or(&LET);
        let rest: String = self.row.written.chars().skip(self.at).take(20).collect();
        let starts_item = |each: char| each.is_ascii_alphanumeric() || "\"(.".contains(each);
        let message = match rest.trim_end() {
            "" => format!("this {} statement ends too soon", statement.keyword),
            _ if self.is("LET") && !self.code.contains('=') => {
                "this LET statement has no = and no value".to_owned()
            }
            _ if self.is("DIM") && !self.code.contains('(') => {
                "this DIM statement gives no bounds".to_owned()
            }
            _ if self.at == self.start => {
                format!("this {} statement is not well formed", statement.keyword)
            }
            _ if self.is("PRINT") && self.after().starts_with(starts_item) => {
                NO_SEPARATOR.to_owned()
            }
            rest => format!("`{rest}` does not fit in this {} statement", statement.keyword),
        };
        fault(statement.form, self.at, message).hint(format!("it looks like {}", statement.example))
    }
}
