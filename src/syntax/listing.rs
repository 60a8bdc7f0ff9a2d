//! The abstract program as text: every operation bracketed, every default written out.

use std::fmt;

use super::{
    AbstractProgram, Body, Datum, DatumKind, ExpressionId, FunctionId, NumericExpression,
    NumericVariable, PrintElement, Program, Statement, StringExpression, Target, Variable,
};

impl AbstractProgram {
    pub fn show_expression(&self, id: ExpressionId) -> String {
        // A row can chain two thousand operators, so the left spine is walked without recursion.
        let (mut leftmost, mut rest) = (id, Vec::new());
        while let NumericExpression::Infix(operator, left, right) = self.expressions[leftmost] {
            rest.push(format!(" {operator} {})", self.show_expression(right)));
            leftmost = left;
        }
        let operand = self.show_operand(leftmost);
        "(".repeat(rest.len()) + &operand + &rest.into_iter().rev().collect::<String>()
    }

    /// The same, less the outermost brackets.
    pub fn show_unbracketed(&self, id: ExpressionId) -> String {
        let shown = self.show_expression(id);
        let inner = shown.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
        inner.unwrap_or(&shown).to_owned()
    }

    fn show_operand(&self, id: ExpressionId) -> String {
        match self.expressions[id] {
            NumericExpression::Constant(numeral) => self.numerals[numeral].to_string(),
            NumericExpression::Simple(simple) => self.simples[simple].name.clone(),
            NumericExpression::Element(element) => {
                self.show_numeric_variable(NumericVariable::Element(element))
            }
            NumericExpression::Prefix(sign, operand) => {
                format!("({sign}{})", self.show_expression(operand))
            }
            NumericExpression::Infix(..) => self.show_expression(id),
            NumericExpression::Supplied(function, argument) => self.applied(function, [argument]),
            NumericExpression::Random(argument) => self.applied("RND", argument),
            NumericExpression::Defined(call) => {
                let call = &self.calls[call];
                self.applied(&self.functions[call.function].name, call.arguments.iter().copied())
            }
        }
    }

    fn applied(
        &self,
        name: impl fmt::Display,
        to: impl IntoIterator<Item = ExpressionId>,
    ) -> String {
        match list(to, |argument| self.show_expression(argument)) {
            arguments if arguments.is_empty() => name.to_string(),
            arguments => format!("{name}({arguments})"),
        }
    }

    pub fn show_numeric_variable(&self, variable: NumericVariable) -> String {
        match variable {
            NumericVariable::Simple(simple) => self.simples[simple].name.clone(),
            NumericVariable::Element(element) => {
                let element = self.elements[element];
                let subscripts = std::iter::once(element.first).chain(element.second);
                self.applied(self.arrays[element.array].name, subscripts)
            }
        }
    }

    pub fn show_variable(&self, variable: Variable) -> String {
        match variable {
            Variable::Numeric(numeric) => self.show_numeric_variable(numeric),
            Variable::String(string) => self.string_variables[string].clone(),
        }
    }

    pub fn show_string(&self, expression: StringExpression) -> String {
        match expression {
            StringExpression::Constant(string) => quoted(&self.strings[string]),
            StringExpression::Variable(variable) => self.string_variables[variable].clone(),
        }
    }

    pub fn show_target(&self, target: Target) -> String {
        match target {
            Target::Line(line) => self.lines[line].number.to_string(),
            Target::Missing(number) => format!("missing {number}"),
        }
    }

    pub fn show_print_element(&self, element: PrintElement) -> String {
        match element {
            PrintElement::Number(number) => self.show_expression(number),
            PrintElement::String(string) => self.show_string(string),
            PrintElement::Tab(column) => self.applied("TAB", [column]),
            PrintElement::Comma => "comma".to_owned(),
            PrintElement::Semicolon => "semicolon".to_owned(),
        }
    }

    /// The kind of a statement, and each of its components with its selector.
    pub fn components(&self, statement: &Statement) -> (&'static str, Vec<(&'static str, String)>) {
        let number = |id: &ExpressionId| self.show_expression(*id);
        let string = |expression: &StringExpression| self.show_string(*expression);
        let to = |target: &Target| ("to", self.show_target(*target));
        let variables = |each: &[Variable]| ("variables", list(each, |v| self.show_variable(*v)));
        let function = |id: &FunctionId| ("function", self.functions[*id].name.clone());
        match statement {
            Statement::Let(variable, value) => {
                let variable = self.show_numeric_variable(*variable);
                ("let", vec![("variables", variable), ("value", number(value))])
            }
            Statement::LetSeveral(each, value) => {
                let each = list(each, |variable| self.show_numeric_variable(*variable));
                ("let", vec![("variables", each), ("value", number(value))])
            }
            Statement::LetString(each, value) => {
                let each = list(each, |variable| self.string_variables[*variable].clone());
                ("let", vec![("variables", each), ("value", string(value))])
            }
            Statement::Goto(target) => ("goto", vec![to(target)]),
            Statement::If(left, relation, right, target) => {
                let test = format!("{} {relation} {}", number(left), number(right));
                ("if", vec![("test", test), to(target)])
            }
            Statement::IfStrings(left, relation, right, target) => {
                let test = format!("{} {relation} {}", string(left), string(right));
                ("if", vec![("test", test), to(target)])
            }
            Statement::Gosub(target) => ("gosub", vec![to(target)]),
            Statement::Return => ("return", vec![]),
            Statement::On(value, targets) => {
                let targets = list(targets, |target| self.show_target(*target));
                ("on", vec![("value", number(value)), ("to", targets)])
            }
            Statement::Stop => ("stop", vec![]),
            Statement::End => ("end", vec![]),
            Statement::For(id) => {
                let block = &self.loops[*id];
                let mut parts = vec![
                    ("variable", self.simples[block.variable].name.clone()),
                    ("initial", number(&block.initial)),
                    ("limit", number(&block.limit)),
                    ("increment", number(&block.increment)),
                ];
                parts.extend(block.next_line.map(|at| ("next", self.lines[at].number.to_string())));
                ("for", parts)
            }
            Statement::Next(id) => {
                let block = &self.loops[*id];
                let variable = ("variable", self.simples[block.variable].name.clone());
                ("next", vec![variable, ("for", self.lines[block.for_line].number.to_string())])
            }
            Statement::NextOnStack(variable) => {
                ("next", vec![("variable", self.simples[*variable].name.clone())])
            }
            Statement::Print(elements) if elements.is_empty() => ("print", vec![]),
            Statement::Print(elements) => {
                ("print", vec![("list", list(elements, |each| self.show_print_element(*each)))])
            }
            Statement::Input(each) => ("input", vec![variables(each)]),
            Statement::Read(each) => ("read", vec![variables(each)]),
            Statement::Restore => ("restore", vec![]),
            Statement::Randomize => ("randomize", vec![]),
            Statement::Def(id) => {
                let definition = &self.functions[*id];
                let parameters = list(&definition.parameters, |p| self.simples[*p].name.clone());
                let body = match definition.body {
                    Body::Expression(value) => ("value", number(&value)),
                    Body::Block { end, .. } => ("fnend", self.lines[end].number.to_string()),
                };
                ("def", vec![function(id), ("parameters", format!("({parameters})")), body])
            }
            Statement::FnEnd(id) => ("fnend", vec![function(id)]),
            Statement::Data => ("data", vec![]),
            Statement::Dim => ("dim", vec![]),
            Statement::Option => ("option", vec![]),
            Statement::Remark => ("remark", vec![]),
            Statement::Null => ("null", vec![]),
        }
    }

    /// The storage that the program needs and its data, under a heading for each kind.
    pub fn declarations(&self) -> [(&'static str, Vec<String>); 4] {
        let base = self.base;
        let array = |array: &super::Array| {
            let second = array.second_bound.map(|bound| format!(", {base}..{bound}"));
            format!("{}({base}..{}{})", array.name, array.first_bound, second.unwrap_or_default())
        };
        [
            ("numbers", self.simples.iter().map(|simple| simple.name.clone()).collect()),
            ("strings", self.string_variables.iter().cloned().collect()),
            ("arrays", self.arrays.iter().map(array).collect()),
            ("data", self.data.iter().map(Datum::to_string).collect()),
        ]
    }
}

fn list<T>(items: impl IntoIterator<Item = T>, show: impl Fn(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(", ")
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl fmt::Display for Datum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.kind {
            DatumKind::Quoted => f.write_str(&quoted(&self.text)),
            DatumKind::Numeric | DatumKind::Unquoted => f.write_str(&self.text),
        }
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "dialect  {}", self.dialect())?;
        for (heading, entries) in self.0.declarations() {
            if !entries.is_empty() {
                writeln!(f, "{heading:8} {}", entries.join(", "))?;
            }
        }
        writeln!(f)?;
        for line in self.0.lines.iter() {
            let (kind, components) = self.0.components(&line.statement);
            write!(f, "{:>5} {kind}", line.number)?;
            for (selector, value) in components {
                write!(f, "  {selector}: {value}")?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}
