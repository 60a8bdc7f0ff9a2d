//! Numeric expressions: precedence and association become the shape of a tree (ECMA-55 8).

use std::iter::Peekable;

use pest::iterators::Pairs;

use super::{Place, Translator};
use crate::analyser::{Fault, Node, Row, Rule};
use crate::standard::Requirement;
use crate::syntax::{ExpressionId, NumericExpression, NumericVariable, Operator, Sign};

type Parts<'a> = Peekable<Pairs<'a, Rule>>;

/// A translated operand, and the loosest operator in it that no parentheses enclose.
#[derive(Clone, Copy)]
struct Operand {
    id: ExpressionId,
    loosest: Option<Operator>,
}

impl Translator {
    /// numeric-expression = sign? term (sign term)*
    pub(super) fn expression(&mut self, row: &Row<'_>, node: &Node<'_>) -> Option<ExpressionId> {
        let mut parts = node.clone().into_inner().peekable();
        let sign = parts.next_if(|part| part.as_rule() == Rule::sign);
        let mut sum = self.term(row, parts.next()?)?;
        if let Some(sign) = sign {
            if sum.loosest == Some(Operator::Raise) {
                self.apply(Requirement::SignAfterInvolution);
            }
            let prefix = NumericExpression::Prefix(Sign::spelled(sign.as_str())?, sum.id);
            sum = Operand { id: self.node(prefix, self.place(row, &sign)), loosest: None };
        }
        while let Some(sign) = parts.next() {
            let term = self.term(row, parts.next()?)?;
            sum = self.infix(sum, Operator::spelled(sign.as_str())?, term, self.place(row, &sign));
        }
        Some(sum.id)
    }

    /// term = factor (multiplier factor)*
    fn term(&mut self, row: &Row<'_>, node: Node<'_>) -> Option<Operand> {
        let mut parts = node.into_inner().peekable();
        let mut product = self.factor(row, &mut parts)?;
        while let Some(multiplier) = parts.next() {
            let operator = Operator::spelled(multiplier.as_str())?;
            let factor = self.factor(row, &mut parts)?;
            product = self.infix(product, operator, factor, self.place(row, &multiplier));
        }
        Some(product)
    }

    /// factor = primary (circumflex-accent primary)*
    fn factor(&mut self, row: &Row<'_>, parts: &mut Parts<'_>) -> Option<Operand> {
        let mut power = self.primary(row, &parts.next()?)?;
        while let Some(sign) = parts.next_if(|part| part.as_rule() == Rule::involution) {
            let place = self.place(row, &sign);
            self.check_involution(sign.as_str(), power, place);
            let exponent = self.primary(row, &parts.next()?)?;
            power = self.infix(power, Operator::Raise, exponent, place);
        }
        Some(power)
    }

    fn check_involution(&mut self, sign: &str, base: Operand, place: Place) {
        let column = place.position.column;
        if sign == "**" && !self.has(Requirement::InvolutionAsterisks) {
            let fault = Fault::new(Requirement::ExpressionForm, column, "** is from another BASIC");
            self.report(fault.hint("write ^ for involution"));
        } else if sign == "**" {
            self.apply(Requirement::InvolutionAsterisks);
        } else if sign == "↑" {
            self.apply(Requirement::InvolutionArrow);
        }
        if base.loosest.is_some() && self.has(Requirement::InvolutionNoChain) {
            let message = "a power cannot be raised to a power without parentheses";
            let fault = Fault::new(Requirement::InvolutionNoChain, column, message);
            self.report(fault.hint("write (A^B)^C or A^(B^C)"));
        }
    }

    fn primary(&mut self, row: &Row<'_>, node: &Node<'_>) -> Option<Operand> {
        let expression = match node.as_rule() {
            Rule::numeric_expression => {
                self.apply(Requirement::Parentheses);
                let id = self.expression(row, node)?;
                self.program.bracketed.insert(id);
                return Some(Operand { id, loosest: None });
            }
            Rule::numeric_rep => NumericExpression::Constant(self.numeral(node.as_str())),
            Rule::numeric_function_ref => self.function_reference(row, node)?,
            _ => match self.numeric_variable(row, node)? {
                NumericVariable::Simple(simple) => NumericExpression::Simple(simple),
                NumericVariable::Element(element) => NumericExpression::Element(element),
            },
        };
        Some(Operand { id: self.node(expression, self.place(row, node)), loosest: None })
    }

    fn infix(&mut self, left: Operand, operator: Operator, right: Operand, at: Place) -> Operand {
        use Operator::{Add, Divide, Multiply, Raise, Subtract};
        for inner in [left.loosest, right.loosest].into_iter().flatten() {
            self.apply(match (operator, inner) {
                (Raise, _) => Requirement::InvolutionLeft,
                (_, Raise) => Requirement::InvolutionFirst,
                (Add | Subtract, Multiply | Divide) => Requirement::ProductsBeforeSums,
                _ => Requirement::LeftAssociative,
            });
        }
        let id = self.node(NumericExpression::Infix(operator, left.id, right.id), at);
        Operand { id, loosest: Some(operator) }
    }

    pub(super) fn node(&mut self, expression: NumericExpression, place: Place) -> ExpressionId {
        self.program.positions.push(place.position);
        self.program.expressions.push(expression)
    }
}
