//! The ladder: tiny programs, each of which adds one feature to those on the rungs below it.

use crate::conformance::judge::Sample;
use crate::standard::{Dialect, Requirement, Requirements};

#[derive(Debug)]
pub(crate) struct Rung {
    /// The feature, in a word or two.
    pub name: &'static str,
    /// A program has this rule among its constructs if it needs the feature.
    pub marker: Requirement,
    /// A second rule that it must have as well.
    with: Option<Requirement>,
    /// What is broken if the feature is refused, and if it gives a wrong result.
    pub refused: Requirement,
    pub wrong: Requirement,
    /// Whether it is about the layout of what is printed, and not only the items.
    pub is_layout: bool,
    /// Statements parted by ` / `, and after ` ? ` a reply. Any one that works will do.
    ways: &'static [&'static str],
}

const fn rung(name: &'static str, marker: Requirement, ways: &'static [&'static str]) -> Rung {
    Rung { name, marker, with: None, refused: marker, wrong: marker, is_layout: false, ways }
}

const fn layout(name: &'static str, marker: Requirement, ways: &'static [&'static str]) -> Rung {
    Rung { is_layout: true, ..rung(name, marker, ways) }
}

impl Rung {
    const fn refused(self, refused: Requirement) -> Self {
        Self { refused, ..self }
    }

    const fn wrong(self, wrong: Requirement) -> Self {
        Self { wrong, ..self }
    }

    const fn with(self, with: Requirement) -> Self {
        Self { with: Some(with), ..self }
    }

    pub fn is_needed_by(&self, uses: Requirements) -> bool {
        uses.contains(self.marker) && self.with.is_none_or(|rule| uses.contains(rule))
    }

    /// Its programs that conform in this dialect, numbered in tens.
    pub fn ways(&self, dialect: Dialect) -> impl Iterator<Item = Sample> {
        let sample = |way: &&str| {
            let (statements, reply) =
                way.split_once(" ? ").map_or((*way, None), |(code, reply)| (code, Some(reply)));
            let lines = statements
                .split(" / ")
                .chain(["END"])
                .zip(1..)
                .map(|(it, n)| format!("{n}0 {it}\n"));
            Sample::new(lines.collect::<String>(), reply.as_slice())
        };
        let conforms = move |sample: &Sample| sample.load(dialect).is_ok();
        self.ways.iter().filter(move |_| dialect.has(self.marker)).map(sample).filter(conforms)
    }
}

macro_rules! relation {
    ($sign:literal, $rule:ident) => {
        rung(
            $sign,
            R::$rule,
            &[concat!(
                "IF 1",
                $sign,
                "2 THEN 30 / PRINT \"A\" / IF 2",
                $sign,
                "2 THEN 50 / PRINT \"B\" / IF 3",
                $sign,
                "2 THEN 70 / PRINT \"C\""
            )],
        )
    };
}

use Requirement as R;

#[rustfmt::skip]
pub(crate) const LADDER: &[Rung] = &[
    layout("PRINT of a string", R::PrintString, &["PRINT \"A\" / PRINT \"B\""]),
    rung("PRINT of a number", R::PrintNumberForm, &["PRINT 7"]),
    layout("the semicolon", R::PrintSemicolon, &["PRINT \"A\";\"B\""]),
    layout("a closing separator", R::PrintKeepsLine, &["PRINT \"A\"; / PRINT \"B\""]),
    layout("an empty PRINT", R::PrintEmpty, &["PRINT \"A\" / PRINT / PRINT \"B\""]),
    layout("the comma", R::PrintComma, &["PRINT \"A\",\"BB\",\"C\""]),
    layout("TAB", R::Tab, &["PRINT TAB(5);\"A\""]),
    rung("REM", R::RemarkText, &["REM A NOTE / PRINT \"A\""]),
    rung("GOTO", R::Goto, &["GOTO 30 / PRINT \"A\" / PRINT \"B\""]).refused(R::GotoForm),
    rung("STOP", R::Stop, &["PRINT \"A\" / STOP / PRINT \"B\""]),
    rung("GOSUB", R::Gosub, &["GOSUB 40 / PRINT \"B\" / GOTO 60 / PRINT \"A\" / RETURN", "GOSUB 40 / PRINT \"B\" / STOP / PRINT \"A\" / RETURN"]),
    rung("ON", R::OnSelects, &["ON 2 GOTO 20,30,40 / PRINT \"A\" / PRINT \"B\" / PRINT \"C\""]).refused(R::OnForm),
    rung("IF", R::IfEvaluates, &["IF 2=2 THEN 30 / PRINT \"A\" / PRINT \"B\"", "IF 1<2 THEN 30 / PRINT \"A\" / PRINT \"B\""]).refused(R::IfForm).wrong(R::IfTrue),
    relation!("=", Equal),
    relation!("<>", NotEqual),
    relation!("<", Less),
    relation!(">", Greater),
    relation!("<=", NotGreater),
    relation!(">=", NotLess),

    rung("a sign", R::Sign, &["PRINT -7"]),
    rung("a constant with a full stop", R::ExplicitPoint, &["PRINT 1.5"]),
    rung("a constant with an exrad", R::ImplicitPointScaled, &["PRINT 15E+1 / PRINT 15E-1"]).wrong(R::ConstantValue),
    rung("a constant with a full stop and an exrad", R::ExplicitPointScaled, &["PRINT 1.5E+2 / PRINT 12.5E-1"]).wrong(R::ConstantValue),
    rung("an exrad without a sign", R::ExradSign, &["PRINT 15E1", "PRINT 1.5E2"]),
    rung("+", R::Addition, &["PRINT 3+4"]),
    rung("-", R::Subtraction, &["PRINT 9-2"]),
    rung("*", R::Multiplication, &["PRINT 3*4"]),
    rung("/", R::Division, &["PRINT 7/2"]),
    rung("^", R::Involution, &["PRINT 2^3"]),
    rung("**", R::InvolutionAsterisks, &["PRINT 2**3"]),
    rung("the upward arrow", R::InvolutionArrow, &["PRINT 2↑3"]),
    rung("parentheses", R::Parentheses, &["PRINT 2*(3+4)", "PRINT (7)"]),

    layout("the space before a number", R::PrintLeadingSpace, &["PRINT 7"]),
    layout("the minus of a number", R::PrintMinus, &["PRINT -7"]),
    layout("a fraction below 1", R::PrintNoLeadingZero, &["PRINT .5", "PRINT -.5"]),
    layout("the scaled form", R::PrintScaled, &["PRINT 1E+20 / PRINT 1E-20", "PRINT -1E+20 / PRINT -1E-20"]),
    layout("the space after a number", R::PrintTrailingSpace, &["PRINT 7;\"A\"", "PRINT -7;\"A\""]),

    rung("ABS", R::Abs, &["PRINT ABS(-7)", "PRINT ABS(2-9)"]),
    rung("ATN", R::Atn, &["PRINT ATN(2)"]),
    rung("COS", R::Cos, &["PRINT COS(7)"]),
    rung("EXP", R::Exp, &["PRINT EXP(2)"]),
    rung("INT", R::Int, &["PRINT INT(7.5)", "PRINT INT(15/2)"]),
    rung("INT", R::IntTowardZero, &["PRINT INT(7.5)", "PRINT INT(15/2)"]),
    rung("LOG", R::Log, &["PRINT LOG(7)"]),
    rung("SGN", R::Sgn, &["PRINT SGN(7)"]),
    rung("SIN", R::Sin, &["PRINT SIN(2)"]),
    rung("SQR", R::Sqr, &["PRINT SQR(7)"]),
    rung("TAN", R::Tan, &["PRINT TAN(1)"]),
    rung("RND in its standard form", R::Rnd, &["PRINT RND", "PRINT RND(0)"]),
    rung("RND in its standard form", R::RndSeeded, &["PRINT RND(0)"]),
    rung("RANDOMIZE", R::Randomize, &["RANDOMIZE / PRINT \"A\""]),

    rung("a simple variable", R::SimpleName, &["LET A=7 / PRINT A", "READ A / PRINT A / DATA 7", "A=7 / PRINT A"]).wrong(R::VariableValue),
    rung("LET", R::LetNumeric, &["LET A=7 / LET A1=3 / PRINT A / PRINT A1"]).refused(R::LetForm),
    rung("an assignment without LET", R::LetKeywordOptional, &["A=7 / PRINT A"]),
    rung("LET with several variables", R::LetSeveral, &["LET A,B=7 / PRINT A / PRINT B"]),
    rung("FOR", R::ForRepeats, &["FOR I=1 TO 3 / PRINT I / NEXT I"]).refused(R::ForForm),
    rung("a negative STEP", R::ForNegativeStep, &["FOR I=3 TO 1 STEP -1 / PRINT I / NEXT I"]),
    rung("READ and DATA", R::ReadInOrder, &["READ A / READ B / PRINT B / DATA 3,7"]).refused(R::ReadForm),
    rung("RESTORE", R::Restore, &["READ A / RESTORE / READ B / PRINT B / DATA 3,7"]),
    rung("RESET", R::Reset, &["READ A / RESET / READ B / PRINT B / DATA 3,7"]),
    rung("INPUT", R::InputWaits, &["INPUT A / PRINT A ? 7"]).refused(R::InputForm).wrong(R::InputNumber),
    rung("a string variable", R::StringName, &["LET A$=\"B\" / PRINT A$", "READ A$ / PRINT A$ / DATA \"B\""]).wrong(R::StringValue),
    rung("LET of a string", R::LetString, &["LET A$=\"B\" / PRINT A$"]),
    rung("a string variable with a digit", R::StringNameDigit, &["LET A1$=\"B\" / PRINT A1$"]),
    rung("a comparison of strings", R::StringEquality, &["LET A$=\"B\" / IF A$=\"B\" THEN 40 / PRINT \"A\" / PRINT \"C\""]),
    rung("an array", R::ArrayName, &["DIM A(3) / LET A(2)=7 / PRINT A(2)", "LET A(2)=7 / PRINT A(2)"]).wrong(R::ListElement),
    rung("DIM", R::DimBounds, &["DIM A(12) / LET A(12)=7 / PRINT A(12)"]).refused(R::DimForm),
    rung("an array without DIM", R::DimImplicit, &["LET A(2)=7 / PRINT A(2)"]),
    rung("a table", R::TableElement, &["DIM A(2,2) / LET A(1,2)=7 / LET A(2,1)=3 / PRINT A(1,2)", "LET A(1,2)=7 / LET A(2,1)=3 / PRINT A(1,2)"]),
    rung("OPTION BASE", R::OptionBase, &["OPTION BASE 1 / PRINT \"A\""]).refused(R::OptionForm),
    rung("the check of a subscript", R::SubscriptRange, &["DIM A(3) / LET A(-1)=7 / PRINT \"A\""]).with(R::OptionBase),
    rung("the lower bound of OPTION BASE 1", R::OptionBase, &["OPTION BASE 1 / DIM A(3) / LET A(0)=7 / PRINT \"A\""]).with(R::SubscriptRange),
    rung("DEF", R::DefForm, &["DEF FNA(X)=7 / PRINT FNA(1)", "DEF FNA=7 / PRINT FNA"]).wrong(R::DefValue),
    rung("a parameter", R::DefArgument, &["DEF FNA(X)=X / PRINT FNA(7)"]),
    rung("DEF without a parameter", R::DefNoParameter, &["DEF FNA=7 / PRINT FNA"]),
    rung("a DEF block", R::DefBlock, &["DEF FNA(X) / LET FNA=X / FNEND / PRINT FNA(7)"]),
];
