//! What steps and diagnostics cite: the right rule, the right place, and nothing more.

mod support;

use support::numbered;
use vdl_basic::Dialect::{self, Ecma55, Lee72, Umass73};
use vdl_basic::conformance::exercised;
use vdl_basic::{Diagnostic, Language, Program, Requirement as R, State};

#[rustfmt::skip]
const PAIRS: &[(Dialect, R, &str, &str)] = &[
    (Ecma55, R::QuotedCharacters, "PRINT \"A;\"", "PRINT \"A+-.\""),
    (Ecma55, R::LineNumberLeadingZeros, "GOTO 020", "GOTO 20"),
    (Ecma55, R::UnquotedInnerSpaces, "DATA A B", "DATA AB"),
    (Ecma55, R::UnquotedTrimmed, "DATA A, B", "DATA A,B"),
    (Ecma55, R::UnquotedTrimmed, "DATA A ,B", "DATA A,B"),
    (Ecma55, R::UnquotedTrimmed, "DATA  A", "DATA A"),
    (Ecma55, R::SpacesOptional, "PRINT  1", "PRINT \"A  B\""),
    (Ecma55, R::Precision, "PRINT 1.23456", "PRINT 1.2345"),
    (Ecma55, R::ManyDigits, "PRINT 1234567", "PRINT 123456"),
    (Ecma55, R::ManyDigits, "PRINT 1234567", "PRINT 1;0"),
    (Ecma55, R::ExradSign, "PRINT 1E2", "PRINT 1E+2"),
    (Ecma55, R::ExradDigits, "PRINT 1E+002", "PRINT 1E+02"),
    (Ecma55, R::ConstantRange, "PRINT 1E38", "PRINT 1E36"),
    (Ecma55, R::ConstantRange, "PRINT 1E-38", "PRINT 1E-36"),
    (Ecma55, R::StringConstantSpaces, "PRINT \"A \"", "PRINT \"A\""),
    (Ecma55, R::StringConstantLength, "PRINT \"1234567890123456789\"", "PRINT \"123456789012345678\""),
    (Ecma55, R::EmptyString, "LET A$=\"\"", "LET A$=\"A\""),
    (Ecma55, R::StringLength, "LET A$=\"123456789012345678\"", "LET A$=\"12345678901234567\""),
    (Ecma55, R::LongestString, "LET A$=\"1234567890123456789\"", "LET A$=\"123456789012345678\""),
    (Ecma55, R::StringDistinct, "LET A=1 / LET A$=\"\"", "LET B=1 / LET A$=\"\""),
    (Ecma55, R::SubscriptRounded, "LET A(1.4)=1", "LET A(1)=1"),
    (Ecma55, R::SignAfterInvolution, "PRINT -2^2", "PRINT -2*2"),
    (Ecma55, R::InvolutionLeft, "PRINT 2^2^2", "PRINT (2^2)^2"),
    (Ecma55, R::InvolutionFirst, "PRINT 2*2^2", "PRINT 2*2*2"),
    (Ecma55, R::NegativeToInteger, "PRINT (-2)^2", "PRINT 0^2;2^2"),
    (Ecma55, R::DefParameterLocal, "DEF FNA(X)=X / PRINT FNA(1)", "DEF FNA(X)=Y / PRINT FNA(1)"),
    (Ecma55, R::DefUsesOthers, "DEF FNA=1 / DEF FNB=FNA / PRINT FNB", "DEF FNA=1 / PRINT FNA"),
    (Ecma55, R::GoSpaces, "GO TO 20", "GOTO 20"),
    (Ecma55, R::GosubNested, "GOSUB 20 / GOSUB 30", "GOSUB 20"),
    (Ecma55, R::GosubNested, "GOSUB 20 / GOSUB 30", "GOSUB 40 / GOSUB 40 / STOP / RETURN"),
    (Ecma55, R::GosubUnreturned, "GOSUB 20", "GOSUB 30 / STOP / RETURN"),
    (Ecma55, R::OnRounded, "ON 1.4 GOTO 20", "ON 1 GOTO 20"),
    (Ecma55, R::ForDefaultStep, "FOR I=1 TO 1 / NEXT I", "FOR I=1 TO 1 STEP 1 / NEXT I"),
    (Ecma55, R::ForNoPasses, "FOR I=1 TO 0 / NEXT I", "FOR I=1 TO 1 / NEXT I"),
    (Ecma55, R::ForNegativeStep, "FOR I=1 TO 2 STEP -1 / NEXT I", "FOR I=2 TO 1 / NEXT I"),
    (Ecma55, R::ForNegativeStep, "FOR I=2 TO 1 STEP -1 / STOP / NEXT I", "FOR I=1 TO 2 STEP 0 / STOP / NEXT I"),
    (Ecma55, R::ForZeroStep, "FOR I=1 TO 2 STEP 0 / STOP / NEXT I", "FOR I=1 TO 2 / NEXT I"),
    (Ecma55, R::ForEarlyExit, "FOR I=1 TO 2 / GOTO 40 / NEXT I", "FOR I=1 TO 2 / GOTO 30 / NEXT I"),
    (Ecma55, R::ForNested, "FOR I=1 TO 1 / FOR J=1 TO 1 / NEXT J / NEXT I", "FOR I=1 TO 1 / NEXT I"),
    (Ecma55, R::PrintEmpty, "PRINT", "PRINT 1"),
    (Ecma55, R::PrintNullItems, "PRINT 1;;2", "PRINT 1;2"),
    (Ecma55, R::PrintMinus, "PRINT -1", "PRINT 0"),
    (Ecma55, R::ExradWidth, "PRINT 1E9", "PRINT 1E5"),
    (Ecma55, R::PrintNoLeadingZero, "PRINT -.5", "PRINT 1.5;0;1E-9"),
    (Ecma55, R::PrintRounded, "PRINT 1/3", "PRINT 1/4;7"),
    (Ecma55, R::TabRounded, "PRINT TAB(2.4)", "PRINT TAB(2)"),
    (Ecma55, R::TabReduced, "PRINT TAB(76)", "PRINT TAB(75)"),
    (Ecma55, R::TabBackwards, "PRINT \"AB\";TAB(2)", "PRINT \"AB\";TAB(3)"),
    (Ecma55, R::PrintItemWraps, "PRINT TAB(75);\"AB\"", "PRINT TAB(75);\"A\";\"\""),
    (Ecma55, R::PrintCommaLastZone, "PRINT ,,,,,", "PRINT ,,,,"),
    (Ecma55, R::InputSubscripts, "INPUT I,A(I)", "INPUT I,J"),
    (Ecma55, R::ReadSubscripts, "READ I,A(I) / DATA 1,2", "READ A(1),I / DATA 1,2"),
    (Ecma55, R::DataSequence, "DATA 1 / DATA 2", "DATA 1,2"),
    (Ecma55, R::DimImplicit, "LET A(1)=1", "DIM A(1) / LET A(1)=1"),
    (Ecma55, R::BaseZero, "LET A(1)=1", "OPTION BASE 0 / LET A(1)=1"),
    (Umass73, R::PrintSemicolonSpace, "PRINT 1;2", "PRINT \"A\";2"),
    (Umass73, R::PrintImpliedComma, "PRINT \"A\" 2", "PRINT \"A\",2"),
    (Umass73, R::PrintStringBroken, "PRINT ,,,,\"1234567890123456\"", "PRINT ,,,,\"123456789012345\""),
    (Umass73, R::SpacesIgnored, "PRINT1", "PRINT 1"),
    (Umass73, R::SpacesIgnored, "PR INT 1", "PRINT"),
    (Umass73, R::LetSeveral, "LET A,B=1", "LET A=1"),
    (Umass73, R::ForReentry, "FOR I=1 TO 1 / GOTO 50 / NEXT I / STOP / GOTO 30", "FOR I=1 TO 1 / GOTO 30 / NEXT I"),
    (Lee72, R::NextDropsInner, "FOR I=1 TO 1 / FOR J=1 TO 1 / NEXT I", "FOR I=1 TO 1 / FOR J=1 TO 1 / NEXT J / NEXT I"),
    (Lee72, R::SubscriptFloor, "LET A(1.5)=1", "LET A(1)=1"),
    (Umass73, R::FunctionNamed, "PRINT EXP(1000)", "PRINT EXP(1)"),
    (Lee72, R::DefAnywhere, "PRINT FNA(1) / DEF FNA(X)=X", "DEF FNA(X)=X / PRINT FNA(1)"),
];

#[test]
fn a_conditional_rule_is_cited_only_when_its_condition_holds() {
    let mut wrong = Vec::new();
    for (dialect, rule, with, without) in PAIRS {
        let cites = |statements: &str| {
            let program = Program::load(numbered(statements), *dialect).unwrap();
            exercised(State::new(&program), &["1,2"]).contains(*rule)
        };
        wrong.extend((!cites(with)).then(|| format!("{with} does not cite {rule}")));
        wrong.extend(cites(without).then(|| format!("{without} cites {rule}")));
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn an_exception_points_at_its_cause_and_names_it() {
    let exceptions = [
        (Ecma55, "PRINT 1+SQR(-4)", "SQR", "-4"),
        (Ecma55, "PRINT 1+LOG(0)", "LOG", "0"),
        (Ecma55, "PRINT 1;A(11)", "11", "0 to 10"),
        (Ecma55, "PRINT 1;TAB(-3)", "-3", "TAB(-3)"),
        (Ecma55, "PRINT 1;A(-1E20)", "-1E20", "-1E20 of A"),
        (Umass73, "PRINT 1+EXP(1000)", "EXP", "the value of EXP is too large"),
        (Lee72, "GOTO 15", "GOTO", "no line 15"),
        (Lee72, "GOTO 30 / DEF FNA(X) / LET FNA=1 / FNEND", "GOTO", "DEF block"),
    ];
    for (dialect, statements, cause, words) in exceptions {
        let text = numbered(statements);
        let run = State::new(&Program::load(&text, dialect).unwrap()).run(&[]);
        assert_points_at(&run.exceptions[0], &text, cause, words);
    }
}

#[test]
fn a_static_error_points_at_its_cause_and_names_it() {
    let errors = [
        (Ecma55, "PRINT 1+RND(1)", "RND", "write RND alone"),
        (Umass73, "PRINT 1+RND", "RND", "write RND(0)"),
        (Umass73, "PRINT 1+RND(1,2)", "RND", "one argument, not 2"),
        (Ecma55, "IF 1=1THEN 20", "THEN", "before THEN"),
        (Ecma55, "IF 1=1 THEN20", "20", "after THEN"),
    ];
    for (dialect, statements, cause, words) in errors {
        let text = numbered(statements);
        let rejection = Program::load(&text, dialect).unwrap_err();
        assert_points_at(&rejection.diagnostics()[0], &text, cause, words);
    }
}

#[test]
fn a_missing_end_is_shown_just_after_the_last_line() {
    let rejection = Program::load("10 PRINT\n20 STOP\n", Ecma55).unwrap_err();
    let error = &rejection.diagnostics()[0];
    assert_eq!((error.row, error.column), (Some(2), Some(8)));
}

#[test]
fn only_the_parentheses_of_code_count_as_nesting_and_that_limit_is_the_only_error() {
    let (open, close) = ("(".repeat(201), ")".repeat(201));
    let errors = |statements: String| {
        let rejection = Program::load(numbered(&statements), Language::lenient(Ecma55)).err();
        let errors = rejection.iter().flat_map(|it| it.diagnostics());
        errors.map(Diagnostic::is_limit).collect::<Vec<_>>()
    };
    assert!(errors(format!("REM {open} / PRINT \"{open}\"")).is_empty());
    assert!(errors(format!("PRINT {}", "(1);".repeat(201))).is_empty());
    assert_eq!(errors(format!("PRINT (\")\"{}", &open[1..])), [true]);
    assert_eq!(errors(format!("GOTO 5 / PRINT \"A\";{open}1{close}")), [true]);
}

fn assert_points_at(report: &Diagnostic, text: &str, cause: &str, words: &str) {
    assert!(text[report.column.unwrap() as usize - 1..].starts_with(cause), "{report:?}");
    assert!(report.message.contains(words), "{report:?}");
}

#[test]
fn a_rule_is_worded_as_the_dialects_own_document_has_it() {
    let rule = R::PrintItemWraps;
    assert!(rule.sentence_in(Dialect::Umass73).starts_with("A number"));
    assert!(rule.sentence_in(Dialect::Ecma55).starts_with("An item"));
    for (rule, dialect) in
        R::ALL.iter().flat_map(|rule| Dialect::ALL.iter().map(move |it| (*rule, *it)))
    {
        let is_own = rule.applies_to(dialect) && !rule.is_borrowed(dialect);
        assert!(is_own || rule.sentence_in(dialect) == rule.sentence(), "{rule} in {dialect}");
    }
}

#[test]
fn a_line_numbered_zero_has_no_leading_zero() {
    let program = Program::load("0 STOP\n1 END", Umass73).unwrap();
    assert!(!exercised(State::new(&program), &[""; 0]).contains(R::LineNumberLeadingZeros));
}

#[test]
fn a_rejection_shows_its_errors_and_no_notes() {
    let shown = Program::load("10 GOTO 15", Umass73).unwrap_err().to_string();
    assert!(shown.contains("no line 15") && !shown.contains("END"), "{shown}");
}
