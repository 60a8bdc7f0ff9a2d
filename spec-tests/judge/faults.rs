//! Faults that implementations have, each with the clause of ECMA-55 and the rules that it breaks.

use super::bending::Bend::{
    self, Abort, Bracket, Code, Halt, Lack, Output, Refuse, Reply, Row, Silence, Text, Under,
};

pub struct Fault {
    pub clause: u32,
    pub name: &'static str,
    /// The requirements that state what it gets wrong, parted by spaces.
    pub rules: &'static str,
    pub bend: Bend,
}

const fn fault(clause: u32, name: &'static str, rules: &'static str, bend: Bend) -> Fault {
    Fault { clause, name, rules, bend }
}

/// It shows only when two runs are compared, so no one program can convict it.
pub const BETWEEN_RUNS: Fault =
    fault(20, "RANDOMIZE does nothing", "randomize.new-start", Code("RANDOMIZE", "REM"));

#[rustfmt::skip]
pub const FAULTS: &[Fault] = &[
    fault(4, "an apostrophe in a string is refused", "string.quoted-characters character.set", Refuse(r#"^[^"]*"[^"]*'"#)),
    fault(4, "a space inside an unquoted datum is lost", "string.unquoted-inner-spaces", Row(r"^(\d+ +DATA [^\x22]*[A-Z0-9]) +([A-Z0-9])", "$1$2")),
    fault(5, "a line number with a leading zero is refused", "program.line-number-leading-zeros", Refuse("^0")),
    fault(5, "a line of 72 characters is refused", "program.line-length", Refuse("^.{72}")),
    fault(6, "the minus of an exrad is ignored", "constant.value constant.exrad-sign constant.implicit-point-scaled constant.explicit-point-scaled", Code(r"([\d.])E-", "${1}E+")),
    fault(6, "a constant may not end in a point", "constant.explicit-point constant.form", Refuse(r#"^\d+ +(LET|PRINT) [^"]*\d\.([^\dE]|$)"#)),
    fault(7, "a subscript is truncated", "subscript.rounded", Code(r"\b([A-Z]) *\( *([^(),]*\.[^(),]*)([,)])", "$1(INT($2)$3")),
    fault(7, "a subscript out of range stops the run in silence", "subscript.range", Silence("(?i)subscript.*(outside|range|bound)")),
    fault(7, "a string variable holds 12 characters", "variable.string-length let.longest-string", Under("max_string = 12")),
    fault(8, "a sign binds tighter than involution", "expression.sign-after-involution", Code(r"(PRINT |[=(;,]) *- *(\d+|[A-Z]\d?) *\^", "$1(-$2)^")),
    fault(8, "involution associates to the right", "expression.involution-left", Code(r"\^ *(\w+) *\^ *(\w+)", "^($1^$2)")),
    fault(8, "subtraction associates to the right", "expression.left-associative", Code(r"([\w)]) *- *(\w+) *- *(\w+) *([);,]|$)", "$1-($2-$3)$4")),
    fault(8, "division by zero is not reported", "expression.division-by-zero", Silence("(?i)divi")),
    fault(9, "INT cuts toward zero", "function.int", Bracket(r"\bINT *\(", "(SGN(#)*INT(ABS(#)))")),
    fault(9, "SGN of zero is 1", "function.sgn", Bracket(r"SGN *\(", "SGN(SGN(#)+.5)")),
    fault(9, "LOG is to the base 10", "function.log", Bracket(r"LOG *\(", "(LOG(#)/LOG(10))")),
    fault(9, "COS takes degrees", "function.cos", Bracket(r"COS *\(", "COS((#)*ATN(1)/45)")),
    fault(9, "SQR ignores a minus", "function.sqr-domain", Bracket(r"SQR *\(", "SQR(ABS(#))")),
    fault(10, "a parameter is the variable of that name", "def.argument-bound def.parameter-local", Code(r"(DEF +FN[A-Z]) *\([^)]*\)", "$1(Z9)")),
    fault(11, "LET does not copy a string variable", "let.string", Code(r"(LET +[A-Z]\$ *=) *[A-Z]\$", "$1\"\"")),
    fault(12, "<= is <", "relation.not-greater", Code("<=", "<")),
    fault(12, "<> is >", "relation.not-equal", Code(r"(IF [^$~]*)<>", "$1>")),
    fault(12, "ON truncates", "on.rounded", Code(r" ON (.*) (GO *TO)", " ON INT($1) $2")),
    fault(12, "GO SUB must be one word", "goto.spaces", Refuse(r"^\d+ +GO +SUB")),
    fault(12, "RETURN without GOSUB stops the run in silence", "return.without-gosub", Silence("RETURN")),
    fault(13, "a loop always makes one pass", "for.no-passes", Code(r"FOR (.*)=([^S]*) TO ([^S]*)$", "FOR $1=$2 TO (($2)+($3)+ABS(($2)-($3)))/2")),
    fault(13, "a loop stops short of its limit", "for.repeats for.first-value-not-used", Code(r"(FOR .* TO )([^S]*)$", "$1($2)-.5")),
    fault(13, "the sign of STEP is ignored", "for.negative-step", Code(r" STEP (.*)", " STEP ABS($1)")),
    fault(14, "a fraction starts with 0", "print.no-leading-zero", Output(r"([ -])\.(\d)", "${1}0.$2")),
    fault(14, "a scaled number has no point", "print.scaled", Output(r"(\d)\.E", "${1}E")),
    fault(14, "an exrad has no plus", "print.scaled", Output(r"([\d.])E\+", "${1}E")),
    fault(14, "TAB counts from 0", "print.tab", Bracket(r"TAB *\(", "TAB((#)+1)")),
    fault(14, "a closing semicolon ends the line", "print.keeps-line", Code(r"(PRINT .*[^;, ]) *; *$", "$1")),
    fault(14, "an empty PRINT does nothing", "print.empty", Code(r"PRINT *$", "REM")),
    fault(14, "numbers have five digits", "print.significance-width", Under("significance_width = 5")),
    fault(14, "zones have ten columns", "print.zone-width", Under("zone_width = 10")),
    fault(15, "a reply loses its minus", "input.number", Reply(r"(^|,) *-", "$1")),
    fault(15, "a reply keeps the spaces around a string", "string.unquoted-trimmed input.unquoted-string", Reply(r"(^|,)( +[A-Z][A-Z ]*)(,|$)", "$1\"$2\"$3")),
    fault(15, "a bad reply is asked for again in silence", "input.reply-form input.type input.too-few input.too-many input.overflow input.string-overflow", Silence("(?i)reply")),
    fault(16, "RESTORE does nothing", "restore.rewinds", Code("RESTORE", "REM")),
    fault(16, "READ swaps the subscripts of a table", "read.subscripts-late read.in-order", Code(r"(READ (?:.*,)? *[A-Z]) *\(([^(),]*),([^(),]*)\)", "$1($3,$2)")),
    fault(16, "running out of data stops the run in silence", "read.exhausted", Silence("(?i)no more data|data.*(left|exhaust|run out)")),
    fault(18, "OPTION BASE 1 is ignored", "option.base option.bound-zero", Code(r"BASE +1", "BASE 0")),
    fault(19, "a remark may not hold a quote", "remark.text", Refuse(r#"^\d+ +REM.*""#)),
];

/// What a half-built implementation refuses.
#[rustfmt::skip]
pub const MISSING: &[Fault] = &[
    fault(7, "no string variables", "variable.string-name", Lack(r"[A-Z]\$")),
    fault(8, "no ^", "expression.involution", Lack(r"\^")),
    fault(9, "no SGN", "function.sgn", Lack("SGN")),
    fault(9, "no ATN", "function.atn", Lack("ATN")),
    fault(9, "no EXP", "function.exp", Lack("EXP")),
    fault(9, "RND needs an argument", "function.rnd", Lack(r"RND *([^ (]|$)")),
    fault(10, "no DEF", "def.form", Lack("DEF")),
    fault(12, "no ON", "on.form", Lack(r"\d +ON ")),
    fault(12, "no GOSUB", "gosub.transfers", Lack("GO *SUB")),
    fault(13, "no FOR", "for.form", Lack("FOR ")),
    fault(14, "no TAB", "print.tab", Lack("TAB")),
    fault(15, "no INPUT", "input.form", Lack("INPUT")),
    fault(16, "no READ", "read.form", Lack("READ")),
    fault(18, "no OPTION", "option.form", Lack("OPTION")),
];

/// Faults that do not follow the standard's rules, so that the cases of many clauses fail. Any of
/// several rules would do as a label, and so they are known by their witnesses alone.
#[rustfmt::skip]
pub const CROSSING: &[(&str, Bend)] = &[
    ("a minus straight after a bracket is lost", Code(r"\( *-", "(")),
    ("ON with a function in it aborts", Abort(r"^\d+ +ON .*(ABS|ATN|COS|EXP|INT|LOG|SGN|SIN|SQR|TAN) *\(", "BAD SELECTOR")),
    ("a subscript with a full stop aborts", Abort(r"\b[A-Z] *\([^()]*\.", "INDEX IS NO INTEGER")),
    ("a call in the limit of a loop aborts", Abort(r"FOR .* TO .*FN[A-Z]", "STACK FAULT")),
    ("a table in READ aborts", Abort(r"READ .*\b[A-Z] *\([^()]*,", "BAD DESTINATION")),
    ("a power in a comparison aborts", Abort(r"IF .*\^", "EVALUATOR FAULT")),
    ("a leading plus is refused", Lack(r"(PRINT|[=(,;<>]|TO|STEP|ON|IF) *\+")),
    ("a name with a digit is refused as a parameter", Lack(r"DEF +FN[A-Z] *\( *[A-Z]\d")),
    ("a space before the bracket of a call is refused", Lack(r"FN[A-Z] +\(")),
    ("a STEP with a full stop is cut to an integer", Code(r"STEP +(-?\d*\.\d*) *$", "STEP INT($1)")),
    ("the space after six decimals is lost", Output(r"(\.\d{6}) ", "$1")),
    ("the second datum of a reply is lost", Reply(r"^([^,\x22]*),[-+.\dE ]+$", "$1,0")),
    ("1E20 is printed with 21 digits", Output(r" 1\.E\+20 ", " 100000000000000000000 ")),
    ("a negative integer is printed with .0", Output(r"(?m)((?:^| )-\d+) ", "$1.0 ")),
    ("there is no semicolon", Lack(";")),
    ("a quoted datum keeps a space after it", Row(r"^(\d+ +DATA .*\x22[A-Z]+)\x22", "$1 \x22")),
    ("a DIM that is jumped over is refused", Text(r"(GOTO \d+\n\d+ )DIM", "${1}DIMX")),
];

/// Faults that break no requirement, but only a recommendation.
#[rustfmt::skip]
pub const DEPARTING: &[(&str, Bend)] = &[
    ("division by zero ends the run", Halt("division-by-zero")),
    ("zero to a negative power ends the run", Halt("zero-to-negative")),
    ("a TAB below 1 ends the run", Halt("TAB")),
    ("a constant that overflows ends the run", Halt("the constant is too large")),
    ("an EXP that overflows ends the run", Halt("function's value is too large")),
    ("a reply with too many data ends the run", Halt("too many data")),
];
