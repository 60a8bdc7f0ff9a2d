//! Words that people bring from other BASICs, so that an error can call them by name.

use crate::standard::{Dialect, Requirement};

/// A statement of at least one dialect.
pub(super) struct Native {
    pub keyword: &'static str,
    /// The requirement that gives its form. A dialect without it lacks the statement.
    pub form: Requirement,
    pub example: &'static str,
}

const fn native(keyword: &'static str, form: Requirement, example: &'static str) -> Native {
    Native { keyword, form, example }
}

pub(super) const LET: Native = native("LET", Requirement::LetForm, "LET X = A + 1");

pub(super) const STATEMENTS: &[Native] = &[
    LET,
    native("DATA", Requirement::DataForm, "DATA 1, -2.5, 3E4"),
    native("DEF", Requirement::DefForm, "DEF FNA(X) = X * X"),
    native("DIM", Requirement::DimForm, "DIM A(20), B(5,5)"),
    native("END", Requirement::StatementKind, "END"),
    native("FNEND", Requirement::DefBlock, "FNEND"),
    native("FOR", Requirement::ForForm, "FOR I = 1 TO 9 STEP 2"),
    native("GOSUB", Requirement::GotoForm, "GOSUB 500"),
    native("GOTO", Requirement::GotoForm, "GOTO 100"),
    native("IF", Requirement::IfForm, "IF X > 0 THEN 100"),
    native("INPUT", Requirement::InputForm, "INPUT X, A$"),
    native("NEXT", Requirement::NextForm, "NEXT I"),
    native("ON", Requirement::OnForm, "ON X GOTO 100, 200"),
    native("OPTION", Requirement::OptionForm, "OPTION BASE 1"),
    native("PRINT", Requirement::PrintForm, "PRINT \"X IS\"; X, Y"),
    native("RANDOMIZE", Requirement::Randomize, "RANDOMIZE"),
    native("READ", Requirement::ReadForm, "READ X, A(1)"),
    native("REM", Requirement::RemarkText, "REM ANY TEXT"),
    native("RESET", Requirement::Reset, "RESET"),
    native("RESTORE", Requirement::StatementKind, "RESTORE"),
    native("RETURN", Requirement::StatementKind, "RETURN"),
    native("STOP", Requirement::StatementKind, "STOP"),
];

/// The other words of the language.
pub(super) const NATIVE_WORDS: &str =
    "ABS ATN BASE COS EXP GO INT LOG RND SGN SIN SQR STEP SUB TAB TAN THEN TO";

/// Where a word of another BASIC stands when it has that meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Statement,
    AfterValue,
    Value,
    Anywhere,
}

impl Place {
    /// The rule that says what may stand there.
    pub fn rule(self) -> Requirement {
        match self {
            Self::Statement | Self::Anywhere => Requirement::StatementKind,
            Self::AfterValue | Self::Value => Requirement::ExpressionForm,
        }
    }

    pub fn fits(self, opens_statement: bool, follows_value: bool) -> bool {
        match self {
            Self::Statement => opens_statement,
            Self::AfterValue => follows_value,
            Self::Value => !opens_statement,
            Self::Anywhere => true,
        }
    }
}

/// Words of other BASICs: where they stand, what kind of thing they are, and what to write instead.
#[rustfmt::skip]
const FOREIGN: &[(&str, Place, &str, &str)] = &[
    ("MAT", Place::Statement, "a matrix statement", "work on the elements in FOR loops"),
    ("WHILE WEND DO LOOP UNTIL REPEAT EXIT", Place::Statement, "a loop statement", "build the loop from IF and GOTO"),
    ("ELSE ELSEIF ENDIF SELECT CASE", Place::Anywhere, "a part of a structured IF", "jump with IF and GOTO"),
    ("AND OR XOR", Place::AfterValue, "a logical operator", "give each comparison an IF of its own"),
    ("NOT", Place::Value, "a logical operator", "write the opposite comparison"),
    ("MOD DIV", Place::AfterValue, "an operator", "A - B * INT(A / B) is the remainder"),
    ("USING", Place::Value, "a print format", "lay the line out with commas and semicolons"),
    (
        "LEFT$ RIGHT$ MID$ CHR$ STR$ SEG$ SPACE$ STRING$ INKEY$ UCASE$ LEN ASC VAL INSTR",
        Place::Value, "a string function", "strings can only be assigned, compared and printed",
    ),
    (
        "SPC FIX ROUND PI SQRT COT LOG10 MAX MIN NUM DET PEEK POS TIMER TIME$ DATE$ FRE",
        Place::Value, "a function", "the functions are ABS, ATN, COS, EXP, INT, LOG, RND, SGN, SIN, SQR and TAN",
    ),
    (
        "CHANGE CLS HOME COLOR LOCATE POKE OPEN CLOSE WRITE LINE LINPUT LPRINT GET PUT CALL \
         CHAIN CLEAR SWAP FUNCTION SLEEP BEEP SCREEN WIDTH DEFINT DEFDBL RUN LIST SYSTEM",
        Place::Statement, "a statement", "",
    ),
];

pub(super) struct Foreign {
    pub place: Place,
    pub message: String,
    pub hint: &'static str,
}

/// What to say of this word, if it belongs to another BASIC.
pub(super) fn foreign_word(word: &str, dialect: Dialect) -> Option<Foreign> {
    let (place, kind, hint) = match word {
        "TAB" if !dialect.has(Requirement::Tab) => {
            (Place::Value, "a print item", "use commas to reach a zone")
        }
        _ => FOREIGN
            .iter()
            .find(|(words, ..)| words.split(' ').any(|each| each == word))
            .map(|(_, place, kind, hint)| (*place, *kind, *hint))?,
    };
    let message = format!("{word} is {kind} from another BASIC; {} lacks it", dialect.document());
    Some(Foreign { place, message, hint })
}
