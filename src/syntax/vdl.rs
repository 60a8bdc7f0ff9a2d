//! The abstract program as the objects of Lee's Appendix 2.
//!
//! `papers-notes.md` lists the selectors that are ours: those of the other dialects, and those that
//! the scan has lost.

use super::object::Object;
use super::{
    AbstractProgram, Array, Body, ExpressionId, FunctionId, Id, LineId, NumericExpression,
    NumericVariable, PrintElement, Program, Role, SimpleId, Statement, StringExpression,
    StringVariable, Target, Variable,
};
use crate::standard::{IntFunction, ToInteger};

type Components = Vec<(&'static str, Object)>;

impl Program {
    /// The program in the notation of Lee's Appendix 2: the parts of the state that the translator
    /// makes. `vdl-basic ast --format vdl` prints it.
    pub fn to_vdl(&self) -> String {
        let program = &self.0;
        let state = Object::with([
            ("s-text", program.s_text(None)),
            ("s-attr", program.s_attr()),
            ("s-input", program.s_input(0, usize::MAX)),
            ("s-functions", program.s_functions()),
        ]);
        format!("{state:#}\n")
    }
}

impl AbstractProgram {
    /// The lines of a function's block, or those outside any.
    fn s_text(&self, function: Option<FunctionId>) -> Object {
        let lines = self.lines.ids().filter(|line| self.lines[*line].function == function);
        let selector = |line: LineId| format!("s-line({})", self.lines[line].number);
        Object::Composite(lines.map(|line| (selector(line), self.statement_object(line))).collect())
    }

    /// The attribute table: for each name, its bounds and its first location in s-stg.
    pub fn s_attr(&self) -> Object {
        let at = |location: u64| Object::with([("s-element", Object::of(location))]);
        let simples = self.simples.ids().filter_map(|id| {
            Some((self.simples[id].name.clone(), at(self.location_of_simple(id)?)))
        });
        let strings = (self.string_variables.ids())
            .map(|id| (self.string_variables[id].clone(), at(self.location_of_string(id))));
        let arrays = self.arrays.iter().map(|it| (format!("{}(", it.name), self.array_data(it)));
        let all = simples.chain(strings).chain(arrays);
        Object::Composite(all.map(|(name, data)| (format!("s-name({name})"), data)).collect())
    }

    fn array_data(&self, array: &Array) -> Object {
        let lower = (self.base > 0).then(|| ("s-lower-bound", Object::of(self.base)));
        let bounds = [array.first_bound].into_iter().chain(array.second_bound);
        bounds.rev().fold(Object::of(self.location_of_element(array.origin)), |element, bound| {
            let own = [("s-upper-bound", Object::of(bound)), ("s-element", element)];
            Object::with(lower.clone().into_iter().chain(own))
        })
    }

    /// s-stg holds the simple variables, then the strings, then the elements. A parameter is not in it.
    pub fn location_of_simple(&self, id: SimpleId) -> Option<u64> {
        let is_stored = |id: &SimpleId| self.simples[*id].role != Role::Parameter;
        self.simples.ids().filter(is_stored).zip(1..).find_map(|(it, n)| (it == id).then_some(n))
    }

    pub fn location_of_string(&self, id: StringVariable) -> u64 {
        self.first_after_simples() + id.index() as u64
    }

    pub fn location_of_element(&self, place: u32) -> u64 {
        self.first_after_simples() + self.string_variables.len() as u64 + u64::from(place)
    }

    fn first_after_simples(&self) -> u64 {
        self.simples.iter().filter(|it| it.role != Role::Parameter).count() as u64 + 1
    }

    /// The data, of which so many have been read. Any beyond the `most` are left out.
    pub fn s_input(&self, read: usize, most: usize) -> Object {
        let more = (self.data.len() > most).then(|| Object::of("..."));
        let data = self.data.iter().take(most).map(Object::of).chain(more).collect();
        Object::with([("s-key", Object::of(read + 1)), ("s-data", Object::List(data))])
    }

    fn s_functions(&self) -> Object {
        let definition = |id: FunctionId| {
            let function = &self.functions[id];
            let body = match function.body {
                Body::Expression(body) => self.expression_object(body),
                Body::Block { .. } => self.s_text(Some(id)),
            };
            let parameters = Object::list(&function.parameters, |_| Object::of(0));
            let selector = format!("s-def({})", function.name);
            (selector, Object::with([("s-par", parameters), ("s-exp", body)]))
        };
        Object::Composite(self.functions.ids().map(definition).collect())
    }

    /// A line that does nothing when it is reached is a null statement: it has only its number.
    fn statement_object(&self, line: LineId) -> Object {
        let line = &self.lines[line];
        let mut components = vec![("s-line-no", Object::of(line.number))];
        if let Some((name, own)) = self.statement_components(&line.statement) {
            components.push(("s-st-name", Object::of(name)));
            components.extend(own);
        }
        Object::with(components)
    }

    fn statement_components(&self, statement: &Statement) -> Option<(&'static str, Components)> {
        let number = |id: &ExpressionId| self.expression_object(*id);
        let string = |it: &StringExpression| self.string_object(*it);
        let line = |target: &Target| match *target {
            Target::Line(line) => Object::of(self.lines[line].number),
            Target::Missing(number) => Object::of(number),
        };
        let to = |target: &Target| ("s-destination", line(target));
        let test = |left, relation, right| {
            let parts = [("s-exp-1", left), ("s-relation", relation), ("s-exp-2", right)];
            ("s-boolean", Object::with(parts))
        };
        let assign = |mut variables: Vec<Object>, value| match variables.len() {
            1 => vec![("s-variable", variables.remove(0)), ("s-expression", value)],
            _ => vec![("s-variable-list", Object::List(variables)), ("s-expression", value)],
        };
        let load = |list: &[Variable]| {
            vec![("s-load", Object::list(list, |it| self.variable_object(*it)))]
        };
        let numeric = |it: &NumericVariable| self.variable_object(Variable::Numeric(*it));
        Some(match statement {
            Statement::Let(it, value) => ("LET", assign(vec![numeric(it)], number(value))),
            Statement::LetSeveral(list, value) => {
                ("LET", assign(list.iter().map(numeric).collect(), number(value)))
            }
            Statement::LetString(list, value) => {
                let list = list.iter().map(|it| self.variable_object(Variable::String(*it)));
                ("LET", assign(list.collect(), string(value)))
            }
            Statement::Goto(target) => ("GOTO", vec![to(target)]),
            Statement::Gosub(target) => ("GOSUB", vec![to(target)]),
            Statement::If(left, relation, right, target) => {
                ("IF", vec![test(number(left), quoted(relation), number(right)), to(target)])
            }
            Statement::IfStrings(left, relation, right, target) => {
                ("IF", vec![test(string(left), quoted(relation), string(right)), to(target)])
            }
            Statement::On(value, list) => {
                ("ON", vec![("s-exp", number(value)), ("s-line-no-list", Object::list(list, line))])
            }
            Statement::For(id) => {
                let block = &self.loops[*id];
                let components = vec![
                    ("s-index", self.simple_object(block.variable)),
                    ("s-initial", number(&block.initial)),
                    ("s-limit", number(&block.limit)),
                    ("s-increment", number(&block.increment)),
                ];
                ("FOR", components)
            }
            Statement::Next(id) => {
                ("NEXT", vec![("s-index", self.simple_object(self.loops[*id].variable))])
            }
            Statement::NextOnStack(it) => ("NEXT", vec![("s-index", self.simple_object(*it))]),
            Statement::Print(list) => {
                ("PRINT", vec![("s-print-list", Object::list(list, |it| self.print_object(*it)))])
            }
            Statement::Input(list) => ("INPUT", load(list)),
            Statement::Read(list) => ("READ", load(list)),
            Statement::FnEnd(id) => {
                ("FNEND", vec![("s-function-name", Object::of(&self.functions[*id].name))])
            }
            Statement::Return => ("RETURN", vec![]),
            Statement::Stop => ("STOP", vec![]),
            Statement::End => ("END", vec![]),
            Statement::Restore => ("RESTORE", vec![]),
            Statement::Randomize => ("RANDOMIZE", vec![]),
            Statement::Def(_)
            | Statement::Data
            | Statement::Dim
            | Statement::Option
            | Statement::Remark
            | Statement::Null => return None,
        })
    }

    fn print_object(&self, element: PrintElement) -> Object {
        match element {
            PrintElement::Number(id) => self.expression_object(id),
            PrintElement::String(string) => self.string_object(string),
            PrintElement::Tab(id) => reference("TAB", vec![self.expression_object(id)]),
            PrintElement::Comma => quoted(","),
            PrintElement::Semicolon => quoted(";"),
        }
    }

    fn string_object(&self, string: StringExpression) -> Object {
        match string {
            StringExpression::Constant(_) => Object::of(self.show_string(string)),
            StringExpression::Variable(it) => self.variable_object(Variable::String(it)),
        }
    }

    fn variable_object(&self, variable: Variable) -> Object {
        let element = match variable {
            Variable::String(id) => {
                return Object::with([("s-name", Object::of(&self.string_variables[id]))]);
            }
            Variable::Numeric(NumericVariable::Simple(id)) => return self.simple_object(id),
            Variable::Numeric(NumericVariable::Element(id)) => self.elements[id],
        };
        // Default rule 4 inserts INT. The other dialects need other functions to the same end.
        let choices = self.dialect.choices();
        let integer = match (choices.to_integer, choices.int) {
            (ToInteger::Floor, IntFunction::Floor) => "INT",
            (ToInteger::Floor, IntFunction::TowardZero) => "FLOOR",
            (ToInteger::Nearest, _) => "ROUND",
        };
        let subscript = |id| reference(integer, vec![self.expression_object(id)]);
        let name = Object::of(format!("{}(", self.arrays[element.array].name));
        let first = [("s-name", name), ("s-subscript-1", subscript(element.first))];
        let second = element.second.map(|second| ("s-subscript-2", subscript(second)));
        Object::with(first.into_iter().chain(second))
    }

    /// A parameter is named by its function and its place in the list.
    pub fn simple_object(&self, id: SimpleId) -> Object {
        let parameter = self.functions.iter().find_map(|function| {
            let place = function.parameters.iter().position(|it| *it == id)? + 1;
            Some(Object::with([
                ("s-def", Object::of(&function.name)),
                ("s-var", Object::of(place)),
            ]))
        });
        Object::with([("s-name", parameter.unwrap_or_else(|| Object::of(&self.simples[id].name)))])
    }

    fn expression_object(&self, id: ExpressionId) -> Object {
        // A row can chain two thousand operators, so the left spine is walked without recursion.
        let (mut leftmost, mut rest) = (id, Vec::new());
        while let NumericExpression::Infix(operator, left, right) = self.expressions[leftmost] {
            rest.push((operator, right));
            leftmost = left;
        }
        rest.into_iter().rfold(self.operand_object(leftmost), |left, (operator, right)| {
            Object::with([
                ("s-operator", quoted(operator)),
                ("s-operand-1", left),
                ("s-operand-2", self.expression_object(right)),
            ])
        })
    }

    fn operand_object(&self, id: ExpressionId) -> Object {
        let of = |id| self.expression_object(id);
        match self.expressions[id] {
            NumericExpression::Constant(numeral) => Object::of(&self.numerals[numeral]),
            NumericExpression::Simple(simple) => self.simple_object(simple),
            NumericExpression::Element(it) => {
                self.variable_object(Variable::Numeric(NumericVariable::Element(it)))
            }
            NumericExpression::Prefix(sign, operand) => {
                Object::with([("s-operator", quoted(sign)), ("s-operand", of(operand))])
            }
            NumericExpression::Infix(..) => of(id),
            NumericExpression::Supplied(function, it) => reference(function, vec![of(it)]),
            NumericExpression::Random(it) => reference("RND", it.into_iter().map(of).collect()),
            NumericExpression::Defined(call) => {
                let call = &self.calls[call];
                let arguments = call.arguments.iter().copied().map(of).collect();
                reference(&self.functions[call.function].name, arguments)
            }
        }
    }
}

fn reference(function: impl ToString, arguments: Vec<Object>) -> Object {
    Object::with([("s-name", Object::of(function)), ("s-arg", Object::List(arguments))])
}

/// Lee puts a symbol between single quotation marks.
fn quoted(symbol: impl std::fmt::Display) -> Object {
    Object::of(format!("'{symbol}'"))
}
