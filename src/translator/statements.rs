//! One statement's parse tree to its abstract form.
//!
//! A function here gives `None` after it has reported an error that leaves nothing to build.

use super::Translator;
use crate::analyser::{Fault, Node, Row, Rule};
use crate::standard::{PrintStyle, Requirement};
use crate::syntax::{
    Equality, NumericVariable, PrintElement, Relation, Statement, StringExpression, Variable,
};

impl Translator {
    pub(super) fn statement(&mut self, row: &Row<'_>, node: Node<'_>) -> Option<Statement> {
        let place = self.place(row, &node);
        let (mut keyword, mut parts) = (None, Vec::new());
        for part in node.into_inner() {
            if !part.as_rule().is_keyword() {
                parts.push(part);
                continue;
            }
            self.check_keyword(row, &part);
            let (start, end) = (part.as_span().start(), part.as_span().end());
            let spaced = part.as_str().contains(' ') || row.gap_within(start, end).is_some();
            if spaced && matches!(part.as_rule(), Rule::GOTO | Rule::GOSUB) {
                self.apply(Requirement::GoSpaces);
            }
            keyword.get_or_insert(part.as_rule());
        }
        let Some(keyword) = keyword else {
            self.apply(Requirement::LetKeywordOptional);
            if self.has(Requirement::LetKeyword) {
                let message = "an assignment must begin with LET";
                let fault = Fault::new(Requirement::LetKeyword, place.position.column, message);
                self.report(fault.waivable());
            }
            return self.let_statement(row, &parts);
        };
        Some(match (keyword, parts.as_slice()) {
            (Rule::LET, parts) => self.let_statement(row, parts)?,
            (Rule::GOTO, [line]) => Statement::Goto(self.target(row, line)),
            (Rule::GOSUB, [line]) => Statement::Gosub(self.target(row, line)),
            (Rule::IF, [left, relation, right, line]) => {
                self.if_statement(row, [left, relation, right, line])?
            }
            (Rule::ON, [value, lines @ ..]) => {
                let value = self.expression(row, value)?;
                Statement::On(value, lines.iter().map(|line| self.target(row, line)).collect())
            }
            (Rule::RETURN, _) => Statement::Return,
            (Rule::STOP, _) => Statement::Stop,
            (Rule::END, _) => Statement::End,
            (Rule::FOR, [variable, range @ ..]) => self.for_statement(row, variable, range)?,
            (Rule::NEXT, [variable]) => Statement::NextOnStack(self.simple(row, variable)?),
            (Rule::PRINT, parts) => self.print_statement(row, parts)?,
            (Rule::INPUT, parts) => Statement::Input(self.variable_list(row, parts)?),
            (Rule::READ, parts) => Statement::Read(self.variable_list(row, parts)?),
            (Rule::RESTORE, _) => Statement::Restore,
            (Rule::RESET, _) => {
                self.apply(Requirement::Reset);
                Statement::Restore
            }
            (Rule::DATA, parts) => self.data_statement(row, parts),
            (Rule::DIM, parts) => self.dimension_statement(row, parts)?,
            (Rule::OPTION, [base]) => self.option_statement(place, base.as_str() == "1"),
            (Rule::DEF, [name, rest @ ..]) => self.def_statement(row, name, rest)?,
            (Rule::FNEND, _) => self.fnend_statement(place)?,
            (Rule::RANDOMIZE, _) => Statement::Randomize,
            _ => {
                self.apply(Requirement::RemarkText);
                Statement::Remark
            }
        })
    }

    fn variable_list(&mut self, row: &Row<'_>, nodes: &[Node<'_>]) -> Option<Box<[Variable]>> {
        nodes.iter().map(|node| self.variable(row, node)).collect()
    }

    fn let_statement(&mut self, row: &Row<'_>, parts: &[Node<'_>]) -> Option<Statement> {
        let (value, targets) = parts.split_last()?;
        if targets.len() > 1 {
            self.apply(Requirement::LetSeveral);
        }
        if let Some(string) = self.string_expression(value) {
            let variables = targets.iter().map(|node| self.string_variable(node)).collect();
            return Some(Statement::LetString(variables, string));
        }
        let variables = targets.iter().map(|node| self.numeric_variable(row, node));
        let variables: Box<[NumericVariable]> = variables.collect::<Option<_>>()?;
        let value = self.expression(row, value)?;
        Some(match *variables {
            [only] => Statement::Let(only, value),
            _ => Statement::LetSeveral(variables, value),
        })
    }

    fn if_statement(&mut self, row: &Row<'_>, parts: [&Node<'_>; 4]) -> Option<Statement> {
        let [left, relation, right, line] = parts;
        let strings = self.string_expression(left).zip(self.string_expression(right));
        let Some((left, right)) = strings else {
            let (left, right) = (self.expression(row, left), self.expression(row, right));
            let relation = Relation::spelled(relation.as_str())?;
            return Some(Statement::If(left?, relation, right?, self.target(row, line)));
        };
        let Some(equality) = Equality::spelled(relation.as_str()) else {
            let message =
                format!("strings have no order, so {} cannot compare them", relation.as_str());
            self.reject(Requirement::StringsUnordered, self.place(row, relation), message);
            return None;
        };
        Some(Statement::IfStrings(left, equality, right, self.target(row, line)))
    }

    fn print_statement(&mut self, row: &Row<'_>, parts: &[Node<'_>]) -> Option<Statement> {
        let mut elements = Vec::with_capacity(parts.len());
        let mut after_item = false;
        for part in parts {
            let is_item = part.as_rule() != Rule::print_separator;
            match (after_item, is_item, self.dialect().choices().print) {
                (true, true, PrintStyle::Umass) => {
                    self.apply(Requirement::PrintImpliedComma);
                    elements.push(PrintElement::Comma);
                }
                (true, true, PrintStyle::Minimal) => {
                    self.apply(Requirement::PrintOptionalPunctuation)
                }
                (false, false, _) => self.apply(Requirement::PrintNullItems),
                _ => {}
            }
            after_item = is_item;
            elements.push(self.print_element(row, part)?);
        }
        Some(Statement::Print(elements.into()))
    }

    fn print_element(&mut self, row: &Row<'_>, node: &Node<'_>) -> Option<PrintElement> {
        Some(match node.as_rule() {
            Rule::print_separator if node.as_str() == "," => PrintElement::Comma,
            Rule::print_separator => PrintElement::Semicolon,
            Rule::tab_call => {
                PrintElement::Tab(self.expression(row, &node.clone().into_inner().nth(1)?)?)
            }
            Rule::numeric_expression => PrintElement::Number(self.expression(row, node)?),
            _ => {
                self.check_message(row, node);
                PrintElement::String(self.string_expression(node)?)
            }
        })
    }

    /// Lee's rule 58 has fewer special characters than the other documents. Three are illegible, and
    /// are taken to be those that the language itself needs: the full stop, the semicolon and the arrow.
    fn check_message(&mut self, row: &Row<'_>, message: &Node<'_>) {
        let is_odd = |each: char| "!#%&'_".contains(each);
        if self.has(Requirement::MessageCharacters)
            && let Some((offset, odd)) = message.as_str().match_indices(is_odd).next()
        {
            let column = row.column(message.as_span().start() + offset);
            let words = format!("`{odd}` cannot stand in a message");
            self.report(Fault::new(Requirement::MessageCharacters, column, words).waivable());
        }
    }

    /// The string expression that this node is, if it is one.
    fn string_expression(&mut self, node: &Node<'_>) -> Option<StringExpression> {
        match node.as_rule() {
            Rule::string_variable | Rule::umass_string_variable => {
                Some(StringExpression::Variable(self.string_variable(node)))
            }
            Rule::quoted_string | Rule::umass_string_constant => {
                Some(StringExpression::Constant(self.string_constant(node)))
            }
            _ => None,
        }
    }
}
