//! The forms of expression, constant, variable and datum, each with an example.

use crate::standard::{Dialect, Requirement};

/// What a form is, which decides where the grammar allows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Expression,
    Primary,
    Constant,
    Variable,
    SimpleVariable,
    NumericDatum,
    StringExpression,
    StringConstant,
    StringVariable,
    StringDatum,
}

impl Sort {
    /// Whether it may stand where the grammar asks for this other sort.
    pub fn is_a(self, wanted: Self) -> bool {
        let wider: &[Self] = match self {
            Self::Primary => &[Self::Expression],
            Self::Constant => &[Self::Primary, Self::NumericDatum],
            Self::Variable => &[Self::Primary],
            Self::SimpleVariable => &[Self::Variable],
            Self::StringConstant => &[Self::StringExpression, Self::StringDatum],
            Self::StringVariable => &[Self::StringExpression],
            _ => &[],
        };
        self == wanted || wider.iter().any(|sort| sort.is_a(wanted))
    }
}

/// Text that can fill a place.
#[derive(Clone, Copy, Debug)]
pub(super) struct Filling {
    /// It is part of the names of cases, and so never changes.
    pub name: &'static str,
    pub rule: Requirement,
    pub text: &'static str,
    /// What PRINT makes of its value.
    pub printed: &'static str,
    /// The statements that it needs first, parted by ` / `.
    pub set_up: &'static str,
}

macro_rules! forms {
    ($($form:ident $name:literal $sort:ident $rule:ident $text:literal $printed:literal $set_up:literal;)+) => {
        /// One way to write an expression, a constant, a variable or a datum.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(crate) enum Form { $($form),+ }

        impl Form {
            pub const ALL: &'static [Self] = &[$(Self::$form),+];

            pub(super) fn sort(self) -> Sort {
                match self { $(Self::$form => Sort::$sort),+ }
            }

            fn row(self) -> Filling {
                match self {
                    $(Self::$form => Filling {
                        name: $name, rule: Requirement::$rule, text: $text, printed: $printed, set_up: $set_up,
                    }),+
                }
            }
        }
    };
}

// Every numeric expression here has the value 2, exactly.
forms! {
    Integer "integer" Constant ImplicitPoint "2" " 2" "";
    LeadingZeros "leading-zeros" Constant ImplicitPoint "002" " 2" "";
    ClosingPoint "closing-point" Constant ExplicitPoint "2." " 2" "";
    InnerPoint "inner-point" Constant ExplicitPoint "2.0" " 2" "";
    OpeningPoint "opening-point" Constant ExplicitPointScaled ".2E1" " 2" "";
    BareExrad "bare-exrad" Constant ExradSign "2E0" " 2" "";
    PlusExrad "plus-exrad" Constant ImplicitPointScaled "2E+00" " 2" "";
    MinusExrad "minus-exrad" Constant ImplicitPointScaled "20E-1" " 2" "";
    ManyDigits "many-digits" Constant ManyDigits "2.00000000000000000001" " 2" "";
    Letter "letter" SimpleVariable SimpleName "Z" " 2" "LET Z=2";
    LetterAndDigit "letter-and-digit" SimpleVariable SimpleName "Z1" " 2" "LET Z1=2";
    ListElement "list-element" Variable ListElement "N(1)" " 2" "DIM N(3) / LET N(1)=2";
    TableElement "table-element" Variable TableElement "R(1,2)" " 2" "DIM R(3,3) / LET R(1,2)=2";
    Supplied "supplied-function" Primary FunctionReference "ABS(2)" " 2" "";
    Call "call" Primary DefValue "FNP(1)" " 2" "DEF FNP(O)=O+1";
    BareCall "bare-call" Primary DefNoParameter "FNO" " 2" "DEF FNO=2";
    CallWithList "call-with-a-list" Primary DefParameterList "FNS(1,1)" " 2" "DEF FNS(O,O1)=O+O1";
    Parentheses "parentheses" Primary Parentheses "(2)" " 2" "";
    Random "rnd" Expression Rnd "RND*0+2" " 2" "";
    RandomOf "rnd-with-an-argument" Expression RndSeeded "RND(0)*0+2" " 2" "";
    Plus "plus" Expression Sign "+2" " 2" "";
    PlusVariable "plus-variable" Expression Sign "+Z" " 2" "LET Z=2";
    PlusOther "plus-parentheses" Expression Sign "+(2)" " 2" "";
    MinusConstant "minus-constant" Expression Sign "-1+3" " 2" "";
    MinusVariable "minus-variable" Expression Sign "-Z2" " 2" "LET Z2=1-3";
    MinusOther "minus-parentheses" Expression Sign "-(1-3)" " 2" "";
    Sum "sum" Expression Addition "1+1" " 2" "";
    Difference "difference" Expression Subtraction "3-1" " 2" "";
    Product "product" Expression Multiplication "1*2" " 2" "";
    Quotient "quotient" Expression Division "4/2" " 2" "";
    Power "power" Expression Involution "2^1" " 2" "";

    PlusDatum "plus-number" NumericDatum ImplicitPoint "+2" " 2" "";
    MinusDatum "minus-number" NumericDatum ImplicitPoint "-2" "-2" "";

    StringVariable "string-variable" StringVariable StringName "Z$" "AB" "LET Z$=\"AB\"";
    StringWithDigit "string-variable-with-a-digit" StringVariable StringNameDigit "Z1$" "AB" "LET Z1$=\"AB\"";
    PlainString "string" StringConstant StringConstantValue "\"AB\"" "AB" "";
    EmptyString "empty-string" StringConstant StringConstantValue "\"\"" "" "";
    SpacedString "string-with-spaces" StringConstant StringConstantSpaces "\" A  B\"" " A  B" "";
    MarkedString "string-with-marks" StringConstant QuotedCharacters "\",;:(='\"" ",;:(='" "";
    KeywordString "keyword-string" StringConstant StringConstantValue "\"THEN\"" "THEN" "";
    Unquoted "unquoted-string" StringDatum ReadString "AB" "AB" "";
    SpacedUnquoted "unquoted-string-with-spaces" StringDatum UnquotedInnerSpaces "A  B" "A  B" "";
}

impl Form {
    pub(super) fn filling(self, dialect: Dialect) -> Filling {
        let row = self.row();
        match self {
            // Lee's RND has an argument too, but ignores it.
            Self::RandomOf => Filling { rule: dialect.either(row.rule, Requirement::Rnd), ..row },
            _ => row,
        }
    }

    pub(super) fn name(self) -> &'static str {
        self.row().name
    }
}
