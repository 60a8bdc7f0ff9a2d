//! Faults written by a model that had seen the standard and the cases, but not how causes are found.

use super::bending::Bend::{self, Abort, Bracket, Code, Halt, Lack, Output, Reply, Row};

#[rustfmt::skip]
pub const OTHERS: &[(&str, Bend)] = &[
    ("an array element inside a subscript aborts", Abort(r"\b[A-Z] *\((?:[^()]|\([^()]*\))*(?:\([^()]*)*\b[A-Z] *\(", "FORMULA TOO COMPLEX")),
    ("a call of a defined function in FOR aborts", Abort(r"^\d+ +FOR .*\bFN[A-Z]", "STACK ERROR")),
    ("READ or INPUT into an element of a table aborts", Abort(r"^\d+ +(?:READ|INPUT) (?:.*,)? *[A-Z] *\((?:[^(),]|\((?:[^()]|\([^()]*\))*\))+,", "BAD SUBSCRIPT")),
    ("IF with a string constant on the left aborts", Abort(r"^\d+ +IF +~", "TYPE MISMATCH")),
    ("a unary plus aborts", Abort(r"(?:[(=<>,;]|\b(?:PRINT|IF|ON|TO|STEP) ) *\+", "MISSING OPERAND")),
    ("ON with more than eight lines aborts", Abort(r"^\d+ +ON .*GO *TO +\d+(?: *, *\d+){8}", "LIST OVERFLOW")),
    ("zero to a negative power ends the run", Halt(r"zero is raised to the power")),
    ("overflow in EXP or TAN ends the run", Halt(r"the function's value is too large")),
    ("a constant with no digit after its point is refused", Lack(r"\d\.(?:\D|$)")),
    ("DIM with more than one array is refused", Lack(r"^\d+ +DIM .*\) *,")),
    ("a separator with no print item before it is refused", Lack(r"^\d+ +PRINT +(?:.*[,;] *)?[,;]")),
    ("the minus of an exrad in a constant is ignored", Code(r"([\d.])E-(\d)", "${1}E${2}")),
    ("ATN gives degrees", Bracket(r"\bATN\(", "(57.29577951308232*ATN(#))")),
    ("the loop stack keeps the limit rounded down to an integer", Code(r"^(\d+ +FOR .* TO +)(.+?)( +STEP .*)?$", "${1}INT(${2})${3}")),
    (">= is read as >", Code(r">=", ">")),
    ("a comma at the end of PRINT acts as a semicolon", Code(r"^(\d+ +PRINT .*), *$", "${1};")),
    ("a positive exrad is printed without its sign", Output(r"(\d\.\d*E)\+(\d)", "${1}${2}")),
    ("a zero is printed before the point of a negative fraction", Output(r"-\.(\d+ )", "-0.${1}")),
    ("the minus that starts a datum in a reply is lost", Reply(r"(^|,)( *)-([\d.])", "${1}${2}${3}")),
    ("the last datum of a DATA line with several is lost", Row(r#"^(\d+ +DATA (?:"[^"]*"|[^"])*),(?: *"[^"]*" *|[^",]+)$"#, "${1}")),
];
