//! Faults that implementations have, each with the clause of ECMA-55 that it breaks.

use super::bending::Bend::{self, Bracket, Code, Output, Refuse, Reply, Row, Silence, Under};

pub struct Fault {
    pub clause: u32,
    pub name: &'static str,
    pub bend: Bend,
}

const fn fault(clause: u32, name: &'static str, bend: Bend) -> Fault {
    Fault { clause, name, bend }
}

/// It shows only when two runs are compared, so no one program can convict it.
pub const BETWEEN_RUNS: Fault = fault(20, "RANDOMIZE does nothing", Code("RANDOMIZE", "REM"));

#[rustfmt::skip]
pub const FAULTS: &[Fault] = &[
    fault(4, "an apostrophe in a string is refused", Refuse(r#"^[^"]*"[^"]*'"#)),
    fault(4, "a space inside an unquoted datum is lost", Row(r"^(\d+ +DATA [^\x22]*[A-Z0-9]) +([A-Z0-9])", "$1$2")),
    fault(5, "a line number with a leading zero is refused", Refuse("^0")),
    fault(5, "a line of 72 characters is refused", Refuse("^.{72}")),
    fault(6, "the minus of an exrad is ignored", Code(r"([\d.])E-", "${1}E+")),
    fault(6, "a constant may not end in a point", Refuse(r#"^\d+ +(LET|PRINT) [^"]*\d\.([^\dE]|$)"#)),
    fault(7, "a subscript is truncated", Code(r"\b([A-Z]) *\( *([^(),]*\.[^(),]*)([,)])", "$1(INT($2)$3")),
    fault(7, "a subscript out of range stops the run in silence", Silence("(?i)subscript.*(outside|range|bound)")),
    fault(7, "a string variable holds 12 characters", Under("max_string = 12")),
    fault(8, "a sign binds tighter than involution", Code(r"(PRINT |[=(;,]) *- *(\d+|[A-Z]\d?) *\^", "$1(-$2)^")),
    fault(8, "involution associates to the right", Code(r"\^ *(\w+) *\^ *(\w+)", "^($1^$2)")),
    fault(8, "subtraction associates to the right", Code(r"([\w)]) *- *(\w+) *- *(\w+) *([);,]|$)", "$1-($2-$3)$4")),
    fault(8, "division by zero is not reported", Silence("(?i)divi")),
    fault(9, "INT cuts toward zero", Bracket(r"\bINT *\(", "(SGN(#)*INT(ABS(#)))")),
    fault(9, "SGN of zero is 1", Bracket(r"SGN *\(", "SGN(SGN(#)+.5)")),
    fault(9, "LOG is to the base 10", Bracket(r"LOG *\(", "(LOG(#)/LOG(10))")),
    fault(9, "COS takes degrees", Bracket(r"COS *\(", "COS((#)*ATN(1)/45)")),
    fault(9, "SQR ignores a minus", Bracket(r"SQR *\(", "SQR(ABS(#))")),
    fault(10, "a parameter is the variable of that name", Code(r"(DEF +FN[A-Z]) *\([^)]*\)", "$1(Z9)")),
    fault(11, "LET does not copy a string variable", Code(r"(LET +[A-Z]\$ *=) *[A-Z]\$", "$1\"\"")),
    fault(12, "<= is <", Code("<=", "<")),
    fault(12, "<> is >", Code(r"(IF [^$~]*)<>", "$1>")),
    fault(12, "ON truncates", Code(r" ON (.*) (GO *TO)", " ON INT($1) $2")),
    fault(12, "GO SUB must be one word", Refuse(r"^\d+ +GO +SUB")),
    fault(12, "RETURN without GOSUB stops the run in silence", Silence("RETURN")),
    fault(13, "a loop always makes one pass", Code(r"FOR (.*)=([^S]*) TO ([^S]*)$", "FOR $1=$2 TO (($2)+($3)+ABS(($2)-($3)))/2")),
    fault(13, "a loop stops short of its limit", Code(r"(FOR .* TO )([^S]*)$", "$1($2)-.5")),
    fault(13, "the sign of STEP is ignored", Code(r" STEP (.*)", " STEP ABS($1)")),
    fault(14, "a fraction starts with 0", Output(r"([ -])\.(\d)", "${1}0.$2")),
    fault(14, "a scaled number has no point", Output(r"(\d)\.E", "${1}E")),
    fault(14, "an exrad has no plus", Output(r"([\d.])E\+", "${1}E")),
    fault(14, "TAB counts from 0", Bracket(r"TAB *\(", "TAB((#)+1)")),
    fault(14, "a closing semicolon ends the line", Code(r"(PRINT .*[^;, ]) *; *$", "$1")),
    fault(14, "an empty PRINT does nothing", Code(r"PRINT *$", "REM")),
    fault(14, "numbers have five digits", Under("significance_width = 5")),
    fault(14, "zones have ten columns", Under("zone_width = 10")),
    fault(15, "a reply loses its minus", Reply(r"(^|,) *-", "$1")),
    fault(15, "a reply keeps the spaces around a string", Reply(r"(^|,)( +[A-Z][A-Z ]*)(,|$)", "$1\"$2\"$3")),
    fault(15, "a bad reply is asked for again in silence", Silence("(?i)reply")),
    fault(16, "RESTORE does nothing", Code("RESTORE", "REM")),
    fault(16, "READ swaps the subscripts of a table", Code(r"(READ (?:.*,)? *[A-Z]) *\(([^(),]*),([^(),]*)\)", "$1($3,$2)")),
    fault(16, "running out of data stops the run in silence", Silence("(?i)no more data|data.*(left|exhaust|run out)")),
    fault(18, "OPTION BASE 1 is ignored", Code(r"BASE +1", "BASE 0")),
    fault(19, "a remark may not hold a quote", Refuse(r#"^\d+ +REM.*""#)),
];
