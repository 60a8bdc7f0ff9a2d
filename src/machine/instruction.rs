//! The instruction set.
//!
//! As in Lee's definition, a self-replacing instruction expands into others, and a value-returning
//! one yields a value or changes the state. Values wait on a stack for the instruction that needs
//! them, in place of Lee's dummy names. Names are Lee's wherever he has the instruction.

use crate::syntax::{
    AbstractProgram, ElementId, Equality, ExpressionId, FunctionId, LineId, LoopId,
    NumericExpression, NumericVariable, Relation, Sign, SimpleId, StringExpression, StringVariable,
};

/// An instruction. An `ExpressionId` names the node whose operation it applies; a `u32` is a place
/// in the list of the current statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Instruction {
    ExecuteProgram,
    ExecuteStatement(LineId),

    EvaluateExpression(ExpressionId),
    IntPrefixExpression(Sign),
    IntInfixExpression(ExpressionId),
    IntLibraryFunction(ExpressionId),
    NextRandom,
    StorePar(SimpleId),
    IntFunctionDef(FunctionId),
    Pass(FunctionId),

    GetLocation(SimpleId),
    GetElementLocation(ElementId),
    Map(ElementId),
    Fetch(ExpressionId),
    Store,
    /// Stores a value and passes it on, for the next variable of a LET.
    StoreAndPass,
    /// Gives the string of the current LET to this variable.
    StoreString(StringVariable),

    CompareRelation(Relation),
    CompareStrings(Equality),
    IntOnSt,

    Stack(LoopId),
    Increment(LoopId),
    StoreIndex(LoopId),
    Compare(LoopId),

    Print(u32),
    AddToOutput,
    Tab(ExpressionId),

    Read(u32),
    GetDataValue,
    Prompt,
    ValidateReply,
    Assign(u32),
    GetReplyValue(u32),
    Reseed,
}

impl Instruction {
    pub fn get_location(of: NumericVariable) -> Self {
        match of {
            NumericVariable::Simple(simple) => Self::GetLocation(simple),
            NumericVariable::Element(element) => Self::GetElementLocation(element),
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::ExecuteProgram => "execute-program",
            Self::ExecuteStatement(_) => "execute-statement",
            Self::EvaluateExpression(_) => "evaluate-expression",
            Self::IntPrefixExpression(_) => "int-prefix-expression",
            Self::IntInfixExpression(_) => "int-infix-expression",
            Self::IntLibraryFunction(_) => "int-library-function",
            Self::NextRandom => "next-random",
            Self::StorePar(_) => "store-par",
            Self::IntFunctionDef(_) => "int-function-def",
            Self::Pass(_) => "pass",
            Self::GetLocation(_) | Self::GetElementLocation(_) => "get-location",
            Self::Map(_) => "map",
            Self::Fetch(_) => "fetch",
            Self::Store | Self::StoreAndPass | Self::StoreString(_) | Self::StoreIndex(_) => {
                "store"
            }
            Self::CompareRelation(_) | Self::CompareStrings(_) => "compare-relation",
            Self::IntOnSt => "int-on-st",
            Self::Stack(_) => "stack",
            Self::Increment(_) => "increment",
            Self::Compare(_) => "compare",
            Self::Print(_) => "print",
            Self::AddToOutput => "add-to-output",
            Self::Tab(_) => "tab",
            Self::Read(_) => "read",
            Self::GetDataValue => "get-data-value",
            Self::Prompt => "prompt",
            Self::ValidateReply => "validate-reply",
            Self::Assign(_) => "assign",
            Self::GetReplyValue(_) => "get-reply-value",
            Self::Reseed => "reseed",
        }
    }

    /// The instruction with its arguments: `evaluate-expression((B * C))`, less the outer brackets.
    pub fn show(self, program: &AbstractProgram) -> String {
        let index = |block: LoopId| program.simples[program.loops[block].variable].name.clone();
        let arguments = match self {
            Self::ExecuteStatement(line) => program.lines[line].number.to_string(),
            Self::EvaluateExpression(id) | Self::Fetch(id) => {
                let shown = program.show_expression(id);
                let inner = shown.strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
                inner.unwrap_or(&shown).to_owned()
            }
            Self::IntPrefixExpression(sign) => sign.to_string(),
            Self::IntInfixExpression(id) | Self::IntLibraryFunction(id) => {
                match program.expressions[id] {
                    NumericExpression::Infix(operator, ..) => operator.to_string(),
                    NumericExpression::Supplied(function, _) => function.to_string(),
                    _ => String::new(),
                }
            }
            Self::StorePar(simple) | Self::GetLocation(simple) => {
                program.simples[simple].name.clone()
            }
            Self::IntFunctionDef(id) | Self::Pass(id) => program.functions[id].name.clone(),
            Self::GetElementLocation(element) => {
                program.show_numeric_variable(NumericVariable::Element(element))
            }
            Self::Map(element) => program.arrays[program.elements[element].array].name.to_string(),
            Self::StoreString(variable) => {
                program.show_string(StringExpression::Variable(variable))
            }
            Self::CompareRelation(relation) => relation.to_string(),
            Self::CompareStrings(relation) => relation.to_string(),
            Self::Stack(block)
            | Self::Increment(block)
            | Self::StoreIndex(block)
            | Self::Compare(block) => index(block),
            Self::Print(n) | Self::Read(n) | Self::Assign(n) | Self::GetReplyValue(n) => {
                (n + 1).to_string()
            }
            _ => return self.name().to_owned(),
        };
        format!("{}({arguments})", self.name())
    }
}
