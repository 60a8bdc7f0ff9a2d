//! The instruction set.
//!
//! As in Lee's definition, a self-replacing instruction expands into others, and a value-returning
//! one yields a value or changes the state. Values wait on a stack for the instruction that needs
//! them, in place of Lee's dummy names. Names are Lee's wherever he has the instruction.

use super::lee::Lee;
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
    NextRandom(ExpressionId),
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
    PromptForRest,
    ValidateReply,
    Assign(u32),
    GetReplyValue(u32),
    Reseed,

    Lee(Lee),
}

impl From<Lee> for Instruction {
    fn from(instruction: Lee) -> Self {
        Self::Lee(instruction)
    }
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
            Self::NextRandom(_) => "next-random",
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
            Self::Prompt | Self::PromptForRest => "prompt",
            Self::ValidateReply => "validate-reply",
            Self::Assign(_) => "assign",
            Self::GetReplyValue(_) => "get-reply-value",
            Self::Reseed => "reseed",
            Self::Lee(instruction) => instruction.name(),
        }
    }

    /// How many returned values it takes, if it works out an operand: a number or a location.
    /// Only such instructions have siblings, and so can go in more than one order.
    pub fn operands(self, program: &AbstractProgram) -> Option<usize> {
        Some(match self {
            Self::EvaluateExpression(_)
            | Self::GetLocation(_)
            | Self::GetElementLocation(_)
            | Self::GetDataValue
            | Self::GetReplyValue(_)
            | Self::Lee(
                Lee::GetLoc1(_)
                | Lee::GetLoc2(_)
                | Lee::EvaluateSubscript(_)
                | Lee::ReferToInt(_)
                | Lee::PassConstant(_)
                | Lee::PassParameter(_)
                | Lee::IntFunctionRef(_),
            ) => 0,
            Self::IntPrefixExpression(_)
            | Self::IntLibraryFunction(_)
            | Self::Fetch(_)
            | Self::Lee(
                Lee::Map3(_) | Lee::ApplyInt | Lee::PassInteger | Lee::PassLibraryValue(_),
            ) => 1,
            Self::IntInfixExpression(_) | Self::Lee(Lee::Map4(_)) => 2,
            Self::Map(id) => 1 + usize::from(program.elements[id].second.is_some()),
            Self::NextRandom(id) => {
                usize::from(program.expressions[id] != NumericExpression::Random(None))
            }
            _ => return None,
        })
    }

    /// The expression whose value it works towards, if it is part of one.
    pub fn expression(self) -> Option<ExpressionId> {
        match self {
            Self::EvaluateExpression(id)
            | Self::IntInfixExpression(id)
            | Self::IntLibraryFunction(id)
            | Self::NextRandom(id)
            | Self::Fetch(id)
            | Self::Lee(
                Lee::PassConstant(id)
                | Lee::PassParameter(id)
                | Lee::IntFunctionRef(id)
                | Lee::PassLibraryValue(id),
            ) => Some(id),
            _ => None,
        }
    }

    /// The instruction with its arguments: `evaluate-expression((B * C))`, less the outer brackets.
    pub fn show(self, program: &AbstractProgram) -> String {
        let index = |block: LoopId| program.simples[program.loops[block].variable].name.clone();
        let arguments = match self {
            Self::ExecuteStatement(line) => program.lines[line].number.to_string(),
            Self::EvaluateExpression(id) | Self::Fetch(id) => program.show_unbracketed(id),
            Self::IntPrefixExpression(sign) => sign.to_string(),
            Self::IntInfixExpression(id) | Self::IntLibraryFunction(id) => {
                match program.expressions[id] {
                    NumericExpression::Infix(operator, ..) => operator.to_string(),
                    NumericExpression::Supplied(function, _) => function.to_string(),
                    _ => "RND".to_owned(),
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
            Self::Lee(instruction) if let Some(shown) = instruction.arguments(program) => shown,
            _ => return self.name().to_owned(),
        };
        format!("{}({arguments})", self.name())
    }
}
