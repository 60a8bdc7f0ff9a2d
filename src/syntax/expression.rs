//! Expressions and variables (ECMA-55 6 to 10).

use super::table::id;
use crate::standard::{Dialect, Requirement};

id!(/** A numeric expression. */ ExpressionId);
id!(/** A numeric constant. */ NumeralId);
id!(/** A string constant. */ StringId);
id!(/** A simple numeric variable, a parameter, or the value of a block function. */ SimpleId);
id!(/** A string variable. */ StringVariable);
id!(/** An array. */ ArrayId);
id!(/** A reference to an element of an array. */ ElementId);
id!(/** A defined function. */ FunctionId);
id!(/** A reference to a defined function. */ CallId);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumericExpression {
    Constant(NumeralId),
    Simple(SimpleId),
    Element(ElementId),
    Prefix(Sign, ExpressionId),
    Infix(Operator, ExpressionId, ExpressionId),
    Supplied(Supplied, ExpressionId),
    /// RND, with an argument in the dialects that have one.
    Random(Option<ExpressionId>),
    Defined(CallId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum StringExpression {
    Constant(StringId),
    Variable(StringVariable),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NumericVariable {
    Simple(SimpleId),
    Element(ElementId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variable {
    Numeric(NumericVariable),
    String(StringVariable),
}

/// An array and its subscripts, as many as the array has dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Element {
    pub array: ArrayId,
    pub first: ExpressionId,
    pub second: Option<ExpressionId>,
}

/// A defined function and its arguments, as many as it has parameters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Call {
    pub function: FunctionId,
    pub arguments: Box<[ExpressionId]>,
}

/// Declares an enum whose variants each have one spelling.
macro_rules! spelled {
    ($(#[$doc:meta])* $name:ident { $($variant:ident $spelling:literal),+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        // As wide as the ids, the other arguments of instructions, so that those are two plain words.
        #[repr(u32)]
        pub(crate) enum $name { $($variant),+ }

        impl $name {
            pub fn spelled(text: &str) -> Option<Self> {
                match text { $($spelling => Some(Self::$variant),)+ _ => None }
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(match self { $(Self::$variant => $spelling),+ })
            }
        }
    };
}

spelled!(Sign { Plus "+", Minus "-" });
spelled!(Operator { Add "+", Subtract "-", Multiply "*", Divide "/", Raise "^" });
spelled!(Relation {
    Equal "=", NotEqual "<>", Less "<", Greater ">", NotGreater "<=", NotLess ">="
});
spelled!(
    /// The relations that compare strings.
    Equality { Equal "=", NotEqual "<>" }
);
spelled!(
    /// The supplied functions of one argument.
    Supplied {
        Abs "ABS", Atn "ATN", Cos "COS", Exp "EXP", Int "INT",
        Log "LOG", Sgn "SGN", Sin "SIN", Sqr "SQR", Tan "TAN"
    }
);

impl Supplied {
    /// The rule that gives its value.
    pub fn requirement(self, dialect: Dialect) -> Requirement {
        match self {
            Self::Abs => Requirement::Abs,
            Self::Atn => Requirement::Atn,
            Self::Cos => Requirement::Cos,
            Self::Exp => Requirement::Exp,
            Self::Int => dialect.either(Requirement::Int, Requirement::IntTowardZero),
            Self::Log => Requirement::Log,
            Self::Sgn => Requirement::Sgn,
            Self::Sin => Requirement::Sin,
            Self::Sqr => Requirement::Sqr,
            Self::Tan => Requirement::Tan,
        }
    }
}
