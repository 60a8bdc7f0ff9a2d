//! Statements (ECMA-55 10 to 20).

use std::sync::Arc;

use super::table::id;
use super::{
    Equality, ExpressionId, FunctionId, Id, NumericVariable, Relation, SimpleId, StringExpression,
    StringVariable, Variable,
};

id!(/** A line, by its place in the order of execution. */ LineId);
id!(/** A FOR statement, with its body where that is known before the run. */ LoopId);

impl LineId {
    /// The line after this one. Every line but END has one.
    pub fn following(self) -> Self {
        Self::new(self.index() + 1)
    }
}

/// Where a jump goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Target {
    Line(LineId),
    /// A line number that names no line, in a dialect where that fails only if the jump is taken.
    Missing(u32),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Statement {
    Let(NumericVariable, ExpressionId),
    LetSeveral(Box<[NumericVariable]>, ExpressionId),
    LetString(Box<[StringVariable]>, StringExpression),
    Goto(Target),
    If(ExpressionId, Relation, ExpressionId, Target),
    IfStrings(StringExpression, Equality, StringExpression, Target),
    Gosub(Target),
    Return,
    On(ExpressionId, Box<[Target]>),
    Stop,
    End,
    For(LoopId),
    /// The NEXT that closes this for-block.
    Next(LoopId),
    /// A NEXT that finds its loop on the stack, at run time.
    NextOnStack(SimpleId),
    Print(Box<[PrintElement]>),
    Input(Box<[Variable]>),
    Read(Box<[Variable]>),
    Restore,
    Randomize,
    Def(FunctionId),
    FnEnd(FunctionId),
    Data,
    Dim,
    Option,
    Remark,
    Null,
}

impl Statement {
    /// The lines that it names, in the order in which they are written.
    pub fn targets_mut(&mut self) -> &mut [Target] {
        match self {
            Self::Goto(target)
            | Self::Gosub(target)
            | Self::If(.., target)
            | Self::IfStrings(.., target) => std::slice::from_mut(target),
            Self::On(_, targets) => targets,
            _ => &mut [],
        }
    }
}

/// An item or a separator of a print list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PrintElement {
    Number(ExpressionId),
    String(StringExpression),
    Tab(ExpressionId),
    Comma,
    Semicolon,
}

impl PrintElement {
    pub fn is_separator(self) -> bool {
        matches!(self, Self::Comma | Self::Semicolon)
    }
}

/// How a datum was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum DatumKind {
    /// Unquoted, and a numeric-constant.
    Numeric,
    Unquoted,
    Quoted,
}

/// One datum of a DATA statement or of a reply, without its quotation marks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Datum {
    pub kind: DatumKind,
    pub text: Arc<str>,
}
