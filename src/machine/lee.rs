//! The instructions of Lee's Appendix 3 that the other dialects merge into larger steps.

use crate::syntax::{
    AbstractProgram, CallId, ElementId, ExpressionId, FunctionId, LoopId, NumericExpression,
    SimpleId, StringExpression, StringId,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Lee {
    /// execute-statement, waiting for the line number that a comparison will pass.
    ExecuteChosenLine,
    /// execute-statement, for a line that is not there.
    ExecuteMissingLine(u32),
    ExecuteForSt(LoopId),
    ExecuteNextSt(SimpleId),
    /// The parts of `increment`, which use the location and the sum twice each.
    FetchIndex(LoopId),
    AddIncrement(LoopId),
    PassSum,

    GetLoc1(SimpleId),
    GetLoc2(ElementId),
    Map3(ElementId),
    Map4(ElementId),
    /// The four steps of the INT that default rule 4 puts round this subscript.
    EvaluateSubscript(ExpressionId),
    ReferToInt(ExpressionId),
    ApplyInt,
    PassInteger,

    PassConstant(ExpressionId),
    PassParameter(ExpressionId),
    IntFunctionRef(ExpressionId),
    PassLibraryValue(ExpressionId),
    /// With a place in the list of arguments.
    EvaluateArgs(CallId, u16),
    /// The fetch of FNEND.
    FetchResult(FunctionId),

    ExecuteReadSt,
    RestoreKey,
    ExecutePrintSt,
    /// add-to-output, for what is not a number.
    AddMessage(StringId),
    AddComma,
    AddSemicolon,
    AddCarriageReturn,
}

impl Lee {
    pub fn name(self) -> &'static str {
        match self {
            Self::ExecuteChosenLine | Self::ExecuteMissingLine(_) => "execute-statement",
            Self::ExecuteForSt(_) => "execute-for-st",
            Self::ExecuteNextSt(_) => "execute-next-st",
            Self::FetchIndex(_) | Self::FetchResult(_) => "fetch",
            Self::AddIncrement(_) => "int-infix-expression",
            Self::GetLoc1(_) => "get-loc-1",
            Self::GetLoc2(_) => "get-loc-2",
            Self::Map3(_) => "map-3",
            Self::Map4(_) => "map-4",
            Self::EvaluateSubscript(_) => "evaluate-expression",
            Self::ReferToInt(_) | Self::IntFunctionRef(_) => "int-function-ref",
            Self::ApplyInt => "int-library-function",
            Self::PassSum
            | Self::PassInteger
            | Self::PassConstant(_)
            | Self::PassParameter(_)
            | Self::PassLibraryValue(_) => "pass",
            Self::EvaluateArgs(..) => "evaluate-args",
            Self::ExecuteReadSt => "execute-read-st",
            Self::RestoreKey => "restore-key",
            Self::ExecutePrintSt => "execute-print-st",
            Self::AddMessage(_) | Self::AddComma | Self::AddSemicolon | Self::AddCarriageReturn => {
                "add-to-output"
            }
        }
    }

    /// Its arguments as a trace shows them. `a` and `x` are dummy names, for values yet to come.
    pub fn arguments(self, program: &AbstractProgram) -> Option<String> {
        let simple = |id: SimpleId| program.simples[id].name.clone();
        Some(match self {
            Self::ExecuteChosenLine => "a".to_owned(),
            Self::ExecuteMissingLine(number) => number.to_string(),
            Self::ExecuteForSt(id) | Self::FetchIndex(id) => simple(program.loops[id].variable),
            Self::ExecuteNextSt(id) | Self::GetLoc1(id) => simple(id),
            Self::AddIncrement(_) => "+".to_owned(),
            Self::PassSum => "x".to_owned(),
            Self::GetLoc2(id) | Self::Map3(id) | Self::Map4(id) => {
                program.arrays[program.elements[id].array].name.to_string()
            }
            Self::EvaluateSubscript(id) | Self::ReferToInt(id) => {
                format!("INT({})", program.show_unbracketed(id))
            }
            Self::ApplyInt => "INT".to_owned(),
            Self::PassInteger => "INT(x)".to_owned(),
            Self::PassConstant(id) | Self::PassParameter(id) | Self::IntFunctionRef(id) => {
                program.show_expression(id)
            }
            Self::PassLibraryValue(id) => match program.expressions[id] {
                NumericExpression::Supplied(function, _) => format!("{function}(x)"),
                _ => "RND(x)".to_owned(),
            },
            Self::EvaluateArgs(call, n) => {
                format!("{}, {}", program.functions[program.calls[call].function].name, n + 1)
            }
            Self::FetchResult(id) => program.functions[id].name.clone(),
            Self::AddMessage(id) => program.show_string(StringExpression::Constant(id)),
            Self::AddComma => ",".to_owned(),
            Self::AddSemicolon => ";".to_owned(),
            Self::AddCarriageReturn => "CR".to_owned(),
            Self::ExecuteReadSt | Self::RestoreKey | Self::ExecutePrintSt => return None,
        })
    }
}

/// The instructions of Appendix 3, in his order. `pass` belongs to the notation, and has no rule.
const RULES: [&str; 31] = [
    "execute-program",
    "execute-statement",
    "execute-for-st",
    "stack",
    "execute-next-st",
    "increment",
    "compare",
    "fetch",
    "store",
    "get-location",
    "get-loc-1",
    "get-loc-2",
    "map-3",
    "map-4",
    "evaluate-expression",
    "int-infix-expression",
    "int-prefix-expression",
    "compare-relation",
    "int-on-st",
    "int-function-ref",
    "int-library-function",
    "int-function-def",
    "evaluate-args",
    "store-par",
    "execute-read-st",
    "read",
    "get-data-value",
    "restore-key",
    "execute-print-st",
    "print",
    "add-to-output",
];

/// The number of the rule that defines the instruction with this name.
pub(super) fn rule_number(name: &str) -> Option<u8> {
    (1..).zip(RULES).find_map(|(number, rule)| (rule == name).then_some(number))
}
