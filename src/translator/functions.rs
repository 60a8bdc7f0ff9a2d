//! Definitions of functions and references to them (ECMA-55 8.4 to 10).

use std::collections::BTreeSet;

use super::{Place, Translator};
use crate::analyser::{Fault, Node, Row, Rule};
use crate::standard::{Requirement, RndArgument};
use crate::syntax::{
    Body, Call, CallId, ExpressionId, Function, FunctionId, Id, NumericExpression, Role, Simple,
    SimpleId, Statement, Supplied, Table,
};

#[derive(Default)]
pub(super) struct Definitions {
    /// Where each function of the program is defined, once that has been seen.
    pub defined: Table<FunctionId, Option<Place>>,
    /// The function whose parameters are in scope.
    pub scope: Option<FunctionId>,
    /// Where each call stands, and in which function's definition.
    pub calls: Table<CallId, (Place, Option<FunctionId>)>,
}

impl Definitions {
    /// Between lines, the function whose block is open.
    pub fn block(&self) -> Option<FunctionId> {
        self.scope
    }

    pub fn enter(&mut self, scope: Option<FunctionId>) {
        self.scope = scope;
    }
}

impl Translator {
    pub(super) fn def_statement(
        &mut self,
        row: &Row<'_>,
        name: &Node<'_>,
        rest: &[Node<'_>],
    ) -> Option<Statement> {
        self.check_space_before(row, name);
        let (place, name) = (self.place(row, name), name.as_str());
        if let Some(open) = self.functions.scope {
            let message =
                format!("{} has not been closed by FNEND", self.program.functions[open].name);
            self.reject(Requirement::DefBlock, place, message);
        }
        let id = self.function(name);
        let earlier = *self.functions.defined[id].get_or_insert(place);
        if earlier != place {
            self.reject(
                Requirement::DefOnce,
                place,
                format!("{name} is already defined in {earlier}"),
            );
        }
        self.apply(Requirement::DefForm);
        let list = rest.iter().find(|node| node.as_rule() == Rule::parameter_list);
        let names: Vec<&str> = list
            .into_iter()
            .flat_map(|list| list.clone().into_inner())
            .map(|node| node.as_str())
            .collect();
        self.check_parameters(&names, place);
        let cell = |parameter: &&str| self.cell(format!("{name}.{parameter}"), Role::Parameter);
        self.program.functions[id].parameters = names.iter().map(cell).collect();
        self.program.functions[id].line = self.this_line();

        self.functions.scope = Some(id);
        self.program.functions[id].body =
            match rest.iter().find(|node| node.as_rule() == Rule::numeric_expression) {
                Some(node) => {
                    let value = self.expression(row, node);
                    self.functions.scope = None;
                    Body::Expression(value?)
                }
                None => {
                    self.apply(Requirement::DefBlock);
                    let value = self.cell(name.to_owned(), Role::FunctionValue);
                    Body::Block { value, end: self.this_line() }
                }
            };
        Some(Statement::Def(id))
    }

    /// The one blank that Lee's grammar asks for.
    fn check_space_before(&mut self, row: &Row<'_>, name: &Node<'_>) {
        let start = name.as_span().start();
        if self.has(Requirement::DefSpace) && row.gap_within(start - 1, start + 1).is_none() {
            let message = "a blank must come between DEF and FN";
            self.report(Fault::new(Requirement::DefSpace, row.column(start), message).waivable());
        }
    }

    fn cell(&mut self, name: String, role: Role) -> SimpleId {
        self.program.simples.push(Simple { name, role })
    }

    fn check_parameters(&mut self, names: &[&str], place: Place) {
        if self.has(Requirement::DefOneParameter) {
            match names.len() {
                0 => self.apply(Requirement::DefNoParameter),
                1 => self.apply(Requirement::DefOneParameter),
                _ => {
                    let message = "a function with several parameters is from another BASIC";
                    self.reject(Requirement::DefOneParameter, place, message);
                }
            }
        } else if names.is_empty() {
            self.reject(Requirement::DefParameterList, place, "a function needs a parameter");
        } else if names.iter().collect::<BTreeSet<_>>().len() < names.len() {
            self.reject(Requirement::DefParameterList, place, "two parameters have the same name");
        } else {
            self.apply(Requirement::DefParameterList);
        }
    }

    pub(super) fn fnend_statement(&mut self, place: Place) -> Option<Statement> {
        let Some(id) = self.functions.scope.take() else {
            if !self.lines.lost("DEF") {
                self.reject(Requirement::DefBlock, place, "this FNEND closes no DEF");
            }
            return None;
        };
        let line = self.this_line();
        if let Body::Block { end, .. } = &mut self.program.functions[id].body {
            *end = line;
        }
        Some(Statement::FnEnd(id))
    }

    /// The function of this name, with an empty definition if its DEF is yet to come.
    fn function(&mut self, name: &str) -> FunctionId {
        self.program.functions.position(|each| each.name == name).unwrap_or_else(|| {
            self.functions.defined.push(None);
            self.program.functions.push(Function {
                name: name.to_owned(),
                line: self.this_line(),
                parameters: Box::default(),
                body: Body::Expression(ExpressionId::new(0)),
            })
        })
    }

    /// The parameter that this name means here, if any.
    pub(super) fn parameter(&mut self, name: &str) -> Option<SimpleId> {
        let mut parameters = self.program.functions[self.functions.scope?].parameters.iter();
        let own_name = |cell: SimpleId| self.program.simples[cell].name.rsplit('.').next();
        let found = parameters.find(|cell| own_name(**cell) == Some(name)).copied();
        if found.is_none() {
            self.apply(Requirement::DefOtherVariables);
        }
        found
    }

    /// The cell for the value of the open block, if this is its name.
    pub(super) fn function_value(&self, name: &str) -> Option<SimpleId> {
        match &self.program.functions[self.functions.scope?] {
            Function { name: own, body: Body::Block { value, .. }, .. } if own == name => {
                Some(*value)
            }
            _ => None,
        }
    }

    pub(super) fn function_reference(
        &mut self,
        row: &Row<'_>,
        node: &Node<'_>,
    ) -> Option<NumericExpression> {
        let place = self.place(row, node);
        let mut parts = node.clone().into_inner();
        let name = parts.next()?.as_str();
        let arguments: Box<[ExpressionId]> =
            parts.map(|argument| self.expression(row, &argument)).collect::<Option<_>>()?;
        if !name.starts_with("FN") {
            return self.supplied_reference(name, &arguments, place);
        }
        if let Some(value) = self.function_value(name).filter(|_| arguments.is_empty()) {
            return Some(NumericExpression::Simple(value));
        }
        let function = self.function(name);
        self.functions.calls.push((place, self.functions.scope));
        if self.functions.scope.is_some() {
            self.apply(Requirement::DefUsesOthers);
        }
        Some(NumericExpression::Defined(self.program.calls.push(Call { function, arguments })))
    }

    fn supplied_reference(
        &mut self,
        name: &str,
        arguments: &[ExpressionId],
        place: Place,
    ) -> Option<NumericExpression> {
        let bare_rnd = self.dialect().choices().rnd == RndArgument::Forbidden;
        let message = match (Supplied::spelled(name), arguments) {
            (Some(function), [argument]) => {
                return Some(NumericExpression::Supplied(function, *argument));
            }
            (None, []) if bare_rnd => return Some(NumericExpression::Random(None)),
            (None, [argument]) if !bare_rnd => {
                return Some(NumericExpression::Random(Some(*argument)));
            }
            (None, _) if bare_rnd => {
                "RND with an argument is from another BASIC; write RND alone".to_owned()
            }
            (None, []) => format!(
                "{} has no RND without an argument; write RND(0)",
                self.dialect().document()
            ),
            _ => format!("{name} takes one argument, not {}", arguments.len()),
        };
        self.reject(Requirement::ArgumentCount, place, message);
        None
    }
}
