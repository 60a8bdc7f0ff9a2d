//! Which form stands in which place of a program, read from its abstract syntax.

use super::forms::Form;
use super::places::Place;
use super::{Pair, Pairs};
use crate::analyser::reply;
use crate::number::Numeral;
use crate::standard::Requirement;
use crate::syntax::{
    AbstractProgram, Body, Datum, DatumKind, ElementId, ExpressionId, Line, NumericExpression,
    NumericVariable, Operator, PrintElement, Sign, SimpleId, Statement, StringExpression,
    StringVariable, Variable,
};

/// The most digits that the usual arithmetics keep.
const USUAL_DIGITS: usize = 17;

struct Census<'a> {
    text: &'a AbstractProgram,
    pairs: Pairs,
    /// Expressions that are still to be counted, each in its place.
    waiting: Vec<(ExpressionId, Place)>,
}

/// The forms in the lines of a program, and in its data and its replies.
pub(super) fn forms_in(text: &AbstractProgram, replies: &[String]) -> Pairs {
    let mut census = Census { text, pairs: Pairs::default(), waiting: Vec::new() };
    text.lines.iter().for_each(|line| census.line(line));
    while let Some((id, place)) = census.waiting.pop() {
        census.expression(id, place);
    }
    census.data(&text.data, Place::Datum, Place::StringDatum);
    for data in replies.iter().filter_map(|it| reply(it, text.dialect.into()).ok()) {
        census.data(&data, Place::Reply, Place::StringReply);
    }
    census.pairs
}

impl Census<'_> {
    fn note(&mut self, form: Form, place: Place) {
        if form.sort().is_a(place.sort()) {
            self.pairs.insert(Pair::Form(form, place));
        }
    }

    fn line(&mut self, line: &Line) {
        match &line.statement {
            Statement::Let(variable, value) => self.assignment(&[*variable], *value),
            Statement::LetSeveral(variables, value) => self.assignment(variables, *value),
            Statement::LetString(variables, value) => {
                variables.iter().for_each(|it| self.string_variable(*it, Place::AssignedString));
                self.string(*value, Place::LetString);
            }
            Statement::If(left, _, right, _) => {
                self.waiting.extend([(*left, Place::IfLeft), (*right, Place::IfRight)]);
            }
            Statement::IfStrings(left, _, right, _) => {
                self.string(*left, Place::IfLeftString);
                self.string(*right, Place::IfRightString);
            }
            Statement::On(selector, _) => self.waiting.push((*selector, Place::On)),
            Statement::For(id) => {
                let block = self.text.loops[*id];
                self.simple(block.variable, Place::Control);
                self.waiting.push((block.initial, Place::Initial));
                match line.applied.contains(Requirement::ForDefaultStep) {
                    true => self.waiting.push((block.limit, Place::Limit)),
                    false => self.waiting.extend([
                        (block.limit, Place::LimitBeforeStep),
                        (block.increment, Place::Step),
                    ]),
                }
            }
            Statement::Print(list) => self.print_list(list),
            Statement::Read(list) => {
                self.list(
                    list,
                    [Place::Read, Place::LaterRead],
                    Place::ReadString,
                    Place::ReadSubscript,
                );
            }
            Statement::Input(list) => {
                self.list(
                    list,
                    [Place::Input, Place::LaterInput],
                    Place::InputString,
                    Place::InputSubscript,
                );
            }
            Statement::Def(id) => {
                let function = &self.text.functions[*id];
                function.parameters.iter().for_each(|it| self.simple(*it, Place::Parameter));
                if let Body::Expression(body) = function.body {
                    self.waiting.push((body, Place::Body));
                }
            }
            _ => {}
        }
    }

    fn assignment(&mut self, variables: &[NumericVariable], value: ExpressionId) {
        for (n, variable) in variables.iter().enumerate() {
            let place = if n == 0 { Place::Assigned } else { Place::LaterAssigned };
            self.variable(*variable, place, Place::LetSubscript);
        }
        self.waiting.push((value, Place::Let));
    }

    fn print_list(&mut self, list: &[PrintElement]) {
        for (n, element) in list.iter().enumerate() {
            match (*element, n) {
                (PrintElement::Number(id), 0) => self.waiting.push((id, Place::Print)),
                (PrintElement::Number(id), _) => self.waiting.push((id, Place::LaterItem)),
                (PrintElement::Tab(id), _) => self.waiting.push((id, Place::Tab)),
                (PrintElement::String(string), 0) => self.string(string, Place::PrintString),
                (PrintElement::String(string), _) => self.string(string, Place::LaterString),
                (PrintElement::Comma | PrintElement::Semicolon, _) => {}
            }
        }
    }

    fn list(
        &mut self,
        list: &[Variable],
        [first, later]: [Place; 2],
        string: Place,
        subscript: Place,
    ) {
        for (n, variable) in list.iter().enumerate() {
            match *variable {
                Variable::Numeric(it) => {
                    self.variable(it, if n == 0 { first } else { later }, subscript)
                }
                Variable::String(it) => self.string_variable(it, string),
            }
        }
    }

    /// A variable that is given a value.
    fn variable(&mut self, variable: NumericVariable, place: Place, subscript: Place) {
        match variable {
            NumericVariable::Simple(simple) => self.simple(simple, place),
            NumericVariable::Element(id) => {
                let element = self.text.elements[id];
                self.note(self.form_of_element(id), place);
                let subscripts = element.second.into_iter().chain([element.first]);
                self.waiting.extend(subscripts.map(|it| (it, subscript)));
            }
        }
    }

    fn simple(&mut self, simple: SimpleId, place: Place) {
        let has_digit = self.text.simples[simple].name.ends_with(|it: char| it.is_ascii_digit());
        self.note(if has_digit { Form::LetterAndDigit } else { Form::Letter }, place);
    }

    fn form_of_element(&self, id: ElementId) -> Form {
        if self.text.elements[id].second.is_some() { Form::TableElement } else { Form::ListElement }
    }

    fn expression(&mut self, id: ExpressionId, mut place: Place) {
        if self.text.bracketed.contains(&id) {
            self.note(Form::Parentheses, place);
            place = Place::Parentheses;
        }
        self.form(id, place);
        // What an expression opens with stands right after the keyword or the mark, as it does.
        let mut first = id;
        while let NumericExpression::Infix(_, left, _) = self.text.expressions[first] {
            first = left;
            if self.text.bracketed.contains(&left) {
                self.note(Form::Parentheses, place);
                break;
            }
            self.form(left, place);
        }
        self.operands(id);
    }

    fn form(&mut self, id: ExpressionId, place: Place) {
        let form = match self.text.expressions[id] {
            NumericExpression::Constant(it) => return self.numeral(&self.text.numerals[it], place),
            NumericExpression::Simple(it) => return self.simple(it, place),
            NumericExpression::Element(it) => self.form_of_element(it),
            NumericExpression::Prefix(sign, operand) => {
                let (plus, minus) = match self.text.expressions[operand] {
                    _ if self.text.bracketed.contains(&operand) => {
                        (Form::PlusOther, Form::MinusOther)
                    }
                    NumericExpression::Constant(_) => (Form::Plus, Form::MinusConstant),
                    NumericExpression::Simple(_) => (Form::PlusVariable, Form::MinusVariable),
                    _ => return,
                };
                if sign == Sign::Plus { plus } else { minus }
            }
            NumericExpression::Infix(Operator::Add, ..) => Form::Sum,
            NumericExpression::Infix(Operator::Subtract, ..) => Form::Difference,
            NumericExpression::Infix(Operator::Multiply, ..) => Form::Product,
            NumericExpression::Infix(Operator::Divide, ..) => Form::Quotient,
            NumericExpression::Infix(Operator::Raise, ..) => Form::Power,
            NumericExpression::Supplied(..) => Form::Supplied,
            NumericExpression::Random(None) => Form::Random,
            NumericExpression::Random(Some(_)) => Form::RandomOf,
            NumericExpression::Defined(call) => match self.text.calls[call].arguments.len() {
                0 => Form::BareCall,
                1 => Form::Call,
                _ => Form::CallWithList,
            },
        };
        self.note(form, place);
    }

    fn operands(&mut self, id: ExpressionId) {
        match self.text.expressions[id] {
            NumericExpression::Element(element) => {
                let element = self.text.elements[element];
                match element.second {
                    None => self.waiting.push((element.first, Place::Subscript)),
                    Some(second) => self.waiting.extend([
                        (element.first, Place::FirstSubscript),
                        (second, Place::SecondSubscript),
                    ]),
                }
            }
            NumericExpression::Prefix(_, operand) => self.waiting.push((operand, Place::Negated)),
            NumericExpression::Infix(operator, left, right) => {
                let (before, after) = match operator {
                    Operator::Add => (Place::FirstTerm, Place::Added),
                    Operator::Subtract => (Place::FirstTerm, Place::Subtracted),
                    Operator::Multiply => (Place::FirstFactor, Place::Multiplier),
                    Operator::Divide => (Place::FirstFactor, Place::Divisor),
                    Operator::Raise => (Place::Base, Place::Exponent),
                };
                self.waiting.extend([(left, before), (right, after)]);
            }
            NumericExpression::Supplied(_, argument)
            | NumericExpression::Random(Some(argument)) => {
                self.waiting.push((argument, Place::SuppliedArgument));
            }
            NumericExpression::Defined(call) => {
                let arguments = self.text.calls[call].arguments.iter();
                self.waiting.extend(arguments.map(|it| (*it, Place::Argument)));
            }
            _ => {}
        }
    }

    fn numeral(&mut self, text: &str, place: Place) {
        let (significand, exrad) = Numeral(text).parts();
        let digits = significand.trim_start_matches(['+', '-']);
        let form = match (digits.find('.'), exrad.and_then(|it| it.chars().next())) {
            _ if significand.starts_with('+') => Form::PlusDatum,
            _ if significand.starts_with('-') => Form::MinusDatum,
            _ if Numeral(text).significant_digits() > USUAL_DIGITS => Form::ManyDigits,
            (Some(0), _) => Form::OpeningPoint,
            (_, Some('+')) => Form::PlusExrad,
            (_, Some('-')) => Form::MinusExrad,
            (_, Some(_)) => Form::BareExrad,
            (Some(_), None) if digits.ends_with('.') => Form::ClosingPoint,
            (Some(_), None) => Form::InnerPoint,
            (None, None) if digits.len() > 1 && digits.starts_with('0') => Form::LeadingZeros,
            (None, None) => Form::Integer,
        };
        self.note(form, place);
    }

    fn string(&mut self, string: StringExpression, place: Place) {
        match string {
            StringExpression::Variable(variable) => self.string_variable(variable, place),
            StringExpression::Constant(id) => {
                self.note(form_of_quoted(&self.text.strings[id]), place)
            }
        }
    }

    fn string_variable(&mut self, variable: StringVariable, place: Place) {
        let has_digit =
            self.text.string_variables[variable].contains(|it: char| it.is_ascii_digit());
        self.note(if has_digit { Form::StringWithDigit } else { Form::StringVariable }, place);
    }

    fn data(&mut self, data: &[Datum], of_numbers: Place, of_strings: Place) {
        for Datum { kind, text } in data {
            match kind {
                DatumKind::Numeric => self.numeral(text, of_numbers),
                DatumKind::Quoted => self.note(form_of_quoted(text), of_strings),
                DatumKind::Unquoted if text.contains(' ') => {
                    self.note(Form::SpacedUnquoted, of_strings)
                }
                DatumKind::Unquoted => self.note(Form::Unquoted, of_strings),
            }
        }
    }
}

fn form_of_quoted(text: &str) -> Form {
    match text {
        "" => Form::EmptyString,
        _ if ["THEN", "GOTO", "PRINT", "REM", "DATA"].iter().any(|it| text.contains(it)) => {
            Form::KeywordString
        }
        _ if text.contains(|it: char| it.is_ascii_punctuation()) => Form::MarkedString,
        _ if text.contains(' ') => Form::SpacedString,
        _ => Form::PlainString,
    }
}
