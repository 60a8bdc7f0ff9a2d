//! The instruction set.
//!
//! As in Lee's definition, a self-replacing instruction expands into others, and a value-returning
//! one yields a value or changes the state. Values wait on a stack for the instruction that needs
//! them, in place of Lee's dummy names. Names are Lee's wherever he has the instruction.

use super::{Location, Place};
use crate::number::plain;
use crate::syntax::{
    AbstractProgram, ElementId, Equality, ExpressionId, FunctionId, LineId, LoopId,
    NumericVariable, Operator, Relation, Sign, SimpleId, StringExpression, StringVariable,
    Supplied,
};

/// An instruction. An `ExpressionId` beside an operation says where to report its exceptions; a
/// `u16` is a place in the list of the current statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Instruction {
    ExecuteProgram,
    ExecuteStatement(LineId),

    EvaluateExpression(ExpressionId),
    IntPrefixExpression(Sign),
    IntInfixExpression(Operator, ExpressionId),
    IntLibraryFunction(Supplied, ExpressionId),
    NextRandom,
    StorePar(SimpleId),
    IntFunctionDef(FunctionId),
    Pass(FunctionId),

    GetLocation(NumericVariable),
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
    Compare(LoopId, Test),

    Print(u16),
    AddToOutput,
    Tab(ExpressionId),

    Read(u16),
    GetDataValue,
    Prompt,
    ValidateReply,
    Assign(u16),
    GetReplyValue(u16),
    Reseed,
}

/// Which of a loop's tests this is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    OnEntry,
    AfterPass,
}

/// What a value-returning instruction has returned.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operand {
    Number(f64),
    Location(Location),
}

impl Operand {
    pub fn show(self, program: &AbstractProgram) -> String {
        match self {
            Self::Number(number) => plain(number),
            Self::Location(location) => {
                format!("location of {}", Place::Number(location).name(program))
            }
        }
    }
}

impl Instruction {
    pub fn name(self) -> &'static str {
        match self {
            Self::ExecuteProgram => "execute-program",
            Self::ExecuteStatement(_) => "execute-statement",
            Self::EvaluateExpression(_) => "evaluate-expression",
            Self::IntPrefixExpression(_) => "int-prefix-expression",
            Self::IntInfixExpression(..) => "int-infix-expression",
            Self::IntLibraryFunction(..) => "int-library-function",
            Self::NextRandom => "next-random",
            Self::StorePar(_) => "store-par",
            Self::IntFunctionDef(_) => "int-function-def",
            Self::Pass(_) => "pass",
            Self::GetLocation(_) => "get-location",
            Self::Map(_) => "map",
            Self::Fetch(_) => "fetch",
            Self::Store | Self::StoreAndPass | Self::StoreString(_) | Self::StoreIndex(_) => {
                "store"
            }
            Self::CompareRelation(_) | Self::CompareStrings(_) => "compare-relation",
            Self::IntOnSt => "int-on-st",
            Self::Stack(_) => "stack",
            Self::Increment(_) => "increment",
            Self::Compare(..) => "compare",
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
            Self::IntInfixExpression(operator, _) => operator.to_string(),
            Self::IntLibraryFunction(function, _) => function.to_string(),
            Self::StorePar(parameter) => program.simples[parameter].name.clone(),
            Self::IntFunctionDef(id) | Self::Pass(id) => program.functions[id].name.clone(),
            Self::GetLocation(variable) => program.show_numeric_variable(variable),
            Self::Map(element) => program.arrays[program.elements[element].array].name.to_string(),
            Self::StoreString(variable) => {
                program.show_string(StringExpression::Variable(variable))
            }
            Self::CompareRelation(relation) => relation.to_string(),
            Self::CompareStrings(relation) => relation.to_string(),
            Self::Stack(block)
            | Self::Increment(block)
            | Self::StoreIndex(block)
            | Self::Compare(block, _) => index(block),
            Self::Print(n) | Self::Read(n) | Self::Assign(n) | Self::GetReplyValue(n) => {
                (n + 1).to_string()
            }
            _ => return self.name().to_owned(),
        };
        format!("{}({arguments})", self.name())
    }
}
