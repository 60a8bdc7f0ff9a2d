//! Examples of the rules that many statements reach: those of expressions, and those of spelling.

use super::forms::Filling;
use super::places::Place;
use crate::conformance::judge::StatementKind as Kind;
use crate::standard::Requirement;

/// An exception, by its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Raises {
    Nothing,
    Nonfatal(&'static str),
    Fatal(&'static str),
}

macro_rules! examples {
    ($($name:literal $rule:ident $text:literal $set_up:literal $($kind:ident $code:literal)?;)+) => {
        &[$((
            Filling { name: $name, rule: Requirement::$rule, text: $text, printed: " 2", set_up: $set_up },
            [$(Raises::$kind($code),)? Raises::Nothing][0],
        )),+]
    };
}

/// Each has the value 2 in any arithmetic, and after any recommended recovery.
pub(super) const OF_EXPRESSIONS: &[(Filling, Raises)] = examples! {
    "six-digits" Precision "123457-123455" "";
    "long-exrad" ExradDigits "2E0000" "";
    "end-of-the-range" ConstantRange "SGN(1E37)+SGN(1E-37)" "";
    "end-of-the-advised-range" ConstantRangeRecommended "SGN(1E37)+SGN(1E-37)" "";
    "large-constant" ConstantOverflow "SGN(1E9999)+1" "" Nonfatal "overflow";
    "small-constant" ConstantUnderflow "1E-9999+2" "";
    "rounded-subscript" SubscriptRounded "N(.7)" "DIM N(3) / LET N(1)=2";
    "lowered-subscript" SubscriptFloor "N(1.7)" "DIM N(3) / LET N(1)=2";
    "bad-subscript" SubscriptRange "N(4)" "DIM N(3)" Fatal "subscript-range";
    "unassigned-variable" InitialZero "Z5+2" "";
    "upward-arrow" InvolutionArrow "2↑1" "";
    "two-asterisks" InvolutionAsterisks "2**1" "";
    "power-in-a-product" InvolutionFirst "INT(.3*3^2)" "";
    "product-in-a-sum" ProductsBeforeSums "8-2*3" "";
    "chain-of-differences" LeftAssociative "9-4-3" "";
    "chain-of-powers" InvolutionLeft "INT(2^3^2/30)" "";
    "minus-a-power" SignAfterInvolution "INT(-2^2+6.5)" "";
    "negative-base" NegativeToInteger "INT((-2)^3+10.5)" "";
    "zero-to-zero" ZeroToZero "INT(Z3^0+1.5)" "LET Z3=0";
    "fatal-zero-to-zero" ZeroPowerFatal "Z3^0" "LET Z3=0" Fatal "zero-to-zero-power";
    "division-by-zero" DivisionByZero "SGN(1/Z3)+1" "LET Z3=0" Nonfatal "division-by-zero";
    "overflow" Overflow "SGN(9^99999)+1" "" Nonfatal "overflow";
    "root-of-a-negative" NegativeToFractional "(-8)^.5" "" Fatal "negative-to-fractional-power";
    "zero-to-a-negative" ZeroToNegative "SGN(Z3^(-1))+1" "LET Z3=0" Nonfatal "zero-to-negative-power";
    "underflow" Underflow "9^(-99999)+2" "";
    "atn" Atn "INT(ATN(1)+2)" "";
    "cos" Cos "INT(COS(2)+3)" "";
    "exp" Exp "INT(EXP(1))" "";
    "int" Int "INT(-.5)+3" "";
    "int-toward-zero" IntTowardZero "INT(-.5)+2" "";
    "log" Log "INT(LOG(9))" "";
    "sgn" Sgn "SGN(-7)+3" "";
    "sin" Sin "INT(SIN(4)+3)" "";
    "sqr" Sqr "INT(SQR(7))" "";
    "tan" Tan "INT(TAN(1)+1)" "";
    "log-of-zero" LogDomain "LOG(Z3)" "LET Z3=0" Fatal "log-domain";
    "sqr-of-a-negative" SqrDomain "SQR(-1)" "" Fatal "sqr-domain";
    "large-exp" FunctionOverflow "SGN(EXP(99999))+1" "" Nonfatal "overflow";
    "small-exp" FunctionUnderflow "EXP(-99999)+2" "";
    "local-parameter" DefParameterLocal "FNP(3)-O" "DEF FNP(O)=O+1 / LET O=2";
    "variable-of-a-def" DefOtherVariables "FNT(5)" "DEF FNT(O)=O-Z4 / LET Z4=3";
    "def-that-calls" DefUsesOthers "FNU(2)" "DEF FNP(O)=O+1 / DEF FNU(O1)=FNP(O1)-1";
};

/// For each statement that evaluates a numeric expression, a place in it.
pub(super) const EVALUATING: [(Kind, Place); 7] = [
    (Kind::Let, Place::Let),
    (Kind::Print, Place::Print),
    (Kind::If, Place::IfLeft),
    (Kind::On, Place::On),
    (Kind::For, Place::Limit),
    (Kind::Read, Place::ReadSubscript),
    (Kind::Input, Place::InputSubscript),
];

/// Another way to write a line, which must change nothing.
pub(super) struct Spelling {
    pub name: &'static str,
    pub rule: Requirement,
    /// It is given the line with its number, and no line has an exrad or a relation of two signs.
    pub respell: fn(&str) -> String,
}

#[rustfmt::skip]
pub(super) const SPELLINGS: &[Spelling] = &[
    Spelling { name: "spaces", rule: Requirement::SpacesOptional, respell: spaced },
    Spelling { name: "wide-spaces", rule: Requirement::SpacesOptional, respell: |line| in_code(&spaced(line), |code| code.replace(' ', "  ")) },
    Spelling { name: "go-and-a-space", rule: Requirement::GoSpaces, respell: |line| line.replace("GO", "GO ") },
    Spelling { name: "zeros-before-line-numbers", rule: Requirement::LineNumberLeadingZeros, respell: with_zeros },
    Spelling { name: "small-letters", rule: Requirement::EitherCase, respell: |line| in_code(line, str::to_lowercase) },
    Spelling { name: "no-spaces", rule: Requirement::SpacesIgnored, respell: without_spaces },
];

fn in_code(line: &str, change: impl Fn(&str) -> String) -> String {
    let part = |(n, part): (usize, &str)| if n % 2 == 0 { change(part) } else { part.to_owned() };
    line.split('"').enumerate().map(part).collect::<Vec<_>>().join("\"")
}

fn spaced(line: &str) -> String {
    let apart = |code: &str| {
        let marks = "(),;=<+-*/^".chars();
        marks.fold(code.to_owned(), |code, mark| code.replace(mark, &format!(" {mark} ")))
    };
    in_code(line, apart).split_whitespace().collect::<Vec<_>>().join(" ")
}

/// In these examples the line numbers are the only numbers that end in 0.
fn with_zeros(line: &str) -> String {
    let word = |word: &str| match word.trim_end_matches([' ', ',']).ends_with('0') {
        true => format!("00{word}"),
        false => word.to_owned(),
    };
    line.split_inclusive([' ', ',']).map(word).collect()
}

fn without_spaces(line: &str) -> String {
    let (number, statement) = line.split_once(' ').unwrap_or_default();
    format!("{number} {}", statement.replace(' ', ""))
        .replace("END", "E N D")
        .replace("RE", "R E")
        .replace("STOP", "S TOP")
}

/// A program for each kind of statement, in the notation of a `Frame`: its name, the kind, which
/// of its statements that is, counting from 0, the statements and their output.
#[rustfmt::skip]
pub(super) const STATEMENTS: &[(&str, Kind, usize, &str, &str)] = &[
    ("let", Kind::Let, 1, "DIM N(3) / LET N(1)=-(1+2)*ABS(4)/2^1 / PRINT N(1)", "-6"),
    ("string-let", Kind::Let, 0, "LET S$=\"AB\" / PRINT S$", "AB"),
    ("print", Kind::Print, 0, "PRINT \"A\";\"B\";(1+1); / PRINT", "AB 2"),
    ("tab", Kind::Print, 0, "PRINT TAB(3);\"A\"", "  A"),
    ("if", Kind::If, 0, "IF (1)<(2) THEN {2} / PRINT \"NO\" / PRINT \"DONE\"", "DONE"),
    ("string-if", Kind::If, 1, "LET S$=\"A\" / IF S$=\"A\" THEN {3} / PRINT \"NO\" / PRINT \"DONE\"", "DONE"),
    ("goto", Kind::Goto, 0, "GOTO {2} / PRINT \"NO\" / PRINT \"DONE\"", "DONE"),
    ("gosub", Kind::Gosub, 0, "GOSUB {3} / PRINT \"B\" / GOTO {5} / PRINT \"A\" / RETURN", "A|B"),
    ("return", Kind::Return, 4, "GOSUB {3} / PRINT \"B\" / GOTO {5} / PRINT \"A\" / RETURN", "A|B"),
    ("on", Kind::On, 0, "ON (2) GOTO {1},{2},{3} / PRINT \"A\" / PRINT \"B\" / PRINT \"C\"", "B|C"),
    ("stop", Kind::Stop, 1, "PRINT \"A\" / STOP / PRINT \"B\"", "A"),
    ("end", Kind::End, 1, "PRINT \"A\"", "A"),
    ("for", Kind::For, 0, "FOR S=(1) TO (3) STEP (2) / PRINT S / NEXT S", " 1| 3"),
    ("next", Kind::Next, 2, "FOR S=1 TO 2 / PRINT S / NEXT S", " 1| 2"),
    ("input", Kind::Input, 1, "DIM N(3) / INPUT S,N(1) / PRINT N(1) ? 3,7", "?  7"),
    ("read", Kind::Read, 1, "DIM N(3) / READ S,N(1) / PRINT N(1) / DATA 3,7", " 7"),
    ("restore", Kind::Restore, 1, "READ S / RESTORE / READ S1 / PRINT S1 / DATA 3,7", " 3"),
    ("data", Kind::Data, 2, "READ S,S1 / PRINT S1 / DATA 3,7", " 7"),
    ("string-data", Kind::Data, 2, "READ S$,T$ / PRINT S$;T$ / DATA \"A\",\"B\"", "AB"),
    ("randomize", Kind::Randomize, 0, "RANDOMIZE / PRINT \"A\"", "A"),
    ("def", Kind::Def, 0, "DEF FNP(O)=O+1 / PRINT FNP(1)", " 2"),
    ("call", Kind::Print, 1, "DEF FNP(O)=O+1 / PRINT FNP(1)", " 2"),
    ("dim", Kind::Dim, 0, "DIM R(3,2),N(12) / LET R(3,2)=7 / LET N(12)=R(3,2) / PRINT N(12)", " 7"),
    ("option", Kind::Option, 0, "OPTION BASE 1 / PRINT \"A\"", "A"),
    ("rem", Kind::Remark, 0, "REM NOTE / PRINT \"A\"", "A"),
];
