//! The expressions of a statement as JSON trees.

use serde_json::{Value, json};

use super::{
    AbstractProgram, Body, ExpressionId, NumericExpression, NumericVariable, PrintElement,
    Statement, StringExpression, Variable,
};

/// What lies deeper is given as text, since JSON readers refuse a document that nests very deeply.
const DEEPEST: usize = 50;

impl AbstractProgram {
    /// A tree for each of the statement's [components](Self::components) that holds expressions.
    pub fn trees(&self, statement: &Statement) -> Value {
        let number = |id: &ExpressionId| self.tree(*id, 0);
        let string = |it: &StringExpression| self.string_tree(*it);
        let numeric = |it: &NumericVariable| self.variable_tree(*it, 0);
        let variable = |it: &Variable| match it {
            Variable::Numeric(it) => numeric(it),
            Variable::String(it) => string(&StringExpression::Variable(*it)),
        };
        let test = |left: Value, relation: String, right: Value| json!({ "test": { "kind": "relation", "operator": relation, "left": left, "right": right } });
        let assign = |to: Vec<Value>, value: Value| json!({ "variables": to, "value": value });
        let element = |it: &PrintElement| match it {
            PrintElement::Number(id) => number(id),
            PrintElement::String(it) => string(it),
            PrintElement::Tab(id) => json!({ "kind": "tab", "column": number(id) }),
            PrintElement::Comma => json!({ "kind": "comma" }),
            PrintElement::Semicolon => json!({ "kind": "semicolon" }),
        };
        match statement {
            Statement::Let(to, value) => assign(vec![numeric(to)], number(value)),
            Statement::LetSeveral(to, value) => {
                assign(to.iter().map(numeric).collect(), number(value))
            }
            Statement::LetString(to, value) => assign(
                to.iter().map(|it| variable(&Variable::String(*it))).collect(),
                string(value),
            ),
            Statement::If(left, is, right, _) => test(number(left), is.to_string(), number(right)),
            Statement::IfStrings(left, is, right, _) => {
                test(string(left), is.to_string(), string(right))
            }
            Statement::On(value, _) => json!({ "value": number(value) }),
            Statement::For(id) => {
                let block = &self.loops[*id];
                let [initial, limit, increment] =
                    [block.initial, block.limit, block.increment].each_ref().map(number);
                json!({ "initial": initial, "limit": limit, "increment": increment })
            }
            Statement::Print(list) => {
                json!({ "list": list.iter().map(element).collect::<Value>() })
            }
            Statement::Input(list) | Statement::Read(list) => {
                json!({ "variables": list.iter().map(variable).collect::<Value>() })
            }
            Statement::Def(id) if let Body::Expression(body) = self.functions[*id].body => {
                json!({ "value": number(&body) })
            }
            _ => json!({}),
        }
    }

    fn string_tree(&self, string: StringExpression) -> Value {
        match string {
            StringExpression::Constant(id) => json!({ "kind": "string", "text": self.strings[id] }),
            StringExpression::Variable(id) => {
                json!({ "kind": "variable", "name": self.string_variables[id] })
            }
        }
    }

    fn variable_tree(&self, variable: NumericVariable, depth: usize) -> Value {
        match variable {
            NumericVariable::Simple(id) => {
                json!({ "kind": "variable", "name": self.simples[id].name })
            }
            NumericVariable::Element(id) => {
                let element = self.elements[id];
                let subscripts =
                    self.list([element.first].into_iter().chain(element.second), depth);
                json!({ "kind": "element", "name": self.arrays[element.array].name, "subscripts": subscripts })
            }
        }
    }

    fn list(&self, ids: impl IntoIterator<Item = ExpressionId>, depth: usize) -> Value {
        ids.into_iter().map(|id| self.tree(id, depth + 1)).collect()
    }

    fn tree(&self, id: ExpressionId, depth: usize) -> Value {
        let of = |id| self.tree(id, depth + 1);
        let call = |name: &str, arguments: Value| json!({ "kind": "call", "name": name, "arguments": arguments });
        match self.expressions[id] {
            _ if depth > DEEPEST => json!({ "kind": "text", "text": self.show_expression(id) }),
            NumericExpression::Constant(it) => {
                json!({ "kind": "constant", "text": self.numerals[it] })
            }
            NumericExpression::Simple(it) => self.variable_tree(NumericVariable::Simple(it), depth),
            NumericExpression::Element(it) => {
                self.variable_tree(NumericVariable::Element(it), depth)
            }
            NumericExpression::Prefix(sign, operand) => {
                json!({ "kind": "prefix", "operator": sign.to_string(), "operand": of(operand) })
            }
            NumericExpression::Infix(operator, left, right) => {
                json!({ "kind": "infix", "operator": operator.to_string(), "left": of(left), "right": of(right) })
            }
            NumericExpression::Supplied(name, it) => {
                call(&name.to_string(), self.list([it], depth))
            }
            NumericExpression::Random(it) => call("RND", self.list(it, depth)),
            NumericExpression::Defined(it) => {
                let arguments = self.list(self.calls[it].arguments.iter().copied(), depth);
                call(&self.functions[self.calls[it].function].name, arguments)
            }
        }
    }
}
