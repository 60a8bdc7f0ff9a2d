//! Each kind of open choice: every way that it can go is allowed, and it excuses nothing else.

use vdl_basic::Dialect::{self, Ecma55, Iso6373, Lee72, Umass73};
use vdl_basic::Requirement;
use vdl_basic::conformance::Verdict::{self, Conforms, Departs, Inconclusive, Violates};
use vdl_basic::conformance::{Judgement, Latitude, Observation, Sample, judge};

use super::support::numbered;

/// In a recording, `|` ends a row, and each `!` is a message that came by another stream.
fn judged(dialect: Dialect, statements: &str, replies: &[&str], recording: &str) -> Judgement {
    let messages = "A MESSAGE\n".repeat(recording.matches('!').count());
    let seen = Observation::new(recording.replace('!', "").replace('|', "\n"), messages);
    judge(&Sample::new(numbered(statements), replies), &seen, &Latitude::any(dialect))
}

#[track_caller]
fn check_on(dialect: Dialect, statements: &str, replies: &[&str], verdicts: &[(&str, Verdict)]) {
    for (recording, verdict) in verdicts {
        let judgement = judged(dialect, statements, replies, recording);
        assert_eq!(judgement.verdict, *verdict, "{recording:?}: {}", judgement.detail);
    }
}

#[track_caller]
fn check(dialect: Dialect, statements: &str, verdicts: &[(&str, Verdict)]) {
    check_on(dialect, statements, &[], verdicts);
}

#[test]
fn a_tie_may_go_either_way_wherever_the_standard_rounds() {
    let subscript = "LET T(2)=2 / LET T(3)=3 / PRINT T(2.5)";
    check(Ecma55, subscript, &[(" 2 |", Conforms), (" 3 |", Conforms), (" 4 |", Violates)]);
    check(Ecma55, "LET T(2)=2 / LET T(3)=3 / PRINT T(2.6)", &[(" 2 |", Violates)]);
    check(
        Ecma55,
        "LET T(10.5)=1 / PRINT 1",
        &[(" 1 |", Conforms), ("!", Conforms), ("", Violates)],
    );
    let on = "ON 1.5 GOTO 20,30 / PRINT \"A\" / PRINT \"B\"";
    check(Ecma55, on, &[("A|B|", Conforms), ("B|", Conforms), ("A|", Violates)]);
    check(
        Ecma55,
        "PRINT TAB(2.5);\"A\"",
        &[(" A|", Conforms), ("  A|", Conforms), ("A|", Violates)],
    );
    check(Ecma55, "PRINT TAB(.5);\"A\"", &[("A|", Conforms), ("!A|", Conforms)]);
    check(Umass73, subscript, &[(" 2|", Conforms), (" 3|", Violates)]);
}

#[test]
fn a_recovery_excuses_only_the_output_that_it_explains() {
    let tab = "PRINT \"L\";TAB(0);\"T\" / FOR J=-1 TO 2 STEP -3 / PRINT J / NEXT J";
    check(
        Ecma55,
        tab,
        &[("L|!T|", Conforms), ("L!T|", Departs), ("L!", Departs), ("L|!T|-1 |", Violates)],
    );
    let quotient = "LET A=1/0 / IF A>0 THEN 40 / PRINT \"NO\" / PRINT 2+2";
    check(Ecma55, quotient, &[("! 4 |", Conforms), ("!NO| 4 |", Departs), ("!NO| 5 |", Violates)]);
    check(Ecma55, quotient, &[(" 4 |", Violates), ("! 4 | 4 |", Violates)]);
    let found = judged(Ecma55, quotient, &[], "!NO| 4 |");
    assert_eq!(
        (found.requirement, found.line),
        (Some(Requirement::DivisionByZeroRecovery), Some(10))
    );
    // The UMass specification requires the recoveries that ECMA-55 advises.
    check(Umass73, "PRINT 1/0 / PRINT 2", &[("! 0| 2|", Violates), ("!", Violates)]);
}

#[test]
fn of_two_recoveries_the_one_that_explains_the_output_is_blamed() {
    let blamed = |statements: &str, recording: &str| {
        let found = judged(Ecma55, statements, &[], recording);
        assert_eq!(found.verdict, Departs, "{statements}");
        (found.requirement, found.line)
    };
    let division_in = |line| (Some(Requirement::DivisionByZeroRecovery), Some(line));
    for unused in ["LET Y=0^(-2)", "LET Y=1E9999", "LET Y=EXP(99999)", "LET Y=1/0"] {
        let before = format!("{unused} / LET Y=7/0 / PRINT SGN(Y)");
        assert_eq!(blamed(&before, "!!-1 |"), division_in(20), "{before}");
        let after = format!("LET X=7/0 / {unused} / LET Y=0 / PRINT SGN(X)");
        assert_eq!(blamed(&after, "!!-1 |"), division_in(10), "{after}");
    }
    // Another value for X gives Z from 0 to 2, and another for Y gives Z from 2 to 4.
    let both = "LET X=7/0 / LET Y=0^(-2) / LET Z=2+SGN(X)-SGN(Y) / LET X=0 / LET Y=0 / PRINT Z";
    assert_eq!(blamed(both, "!! 0 |"), division_in(10));
    assert_eq!(blamed(both, "!! 4 |"), (Some(Requirement::ZeroToNegativeRecovery), Some(20)));
}

#[test]
fn a_loss_of_accuracy_explains_only_a_small_error() {
    let far = "LET A=-2^2 / IF ABS(A+4)<.001 THEN 50 / PRINT \"NO\" / STOP / PRINT \"YES\"";
    check(Ecma55, far, &[("YES|", Conforms), ("NO|", Violates)]);
    check(
        Ecma55,
        "PRINT SQR(2)",
        &[(" 1.41422 |", Conforms), (" 1.415 |", Departs), (" 1.42 |", Violates)],
    );
    let near = "IF ABS(SQR(2)-1.41421)<.0001 THEN 30 / PRINT \"FAR\" / PRINT 2+2";
    check(Ecma55, near, &[(" 4 |", Conforms), ("FAR| 4 |", Departs), ("FAR| 5 |", Violates)]);
}

#[test]
fn a_close_comparison_may_go_either_way_and_what_follows_is_judged() {
    check(Ecma55, "LET A=.1 / IF A=.1 THEN 40 / PRINT \"NO\" / REM", &[("", Conforms)]);
    for open in ["IF RND<.5 THEN 40", "IF X=0 THEN 40", "IF .1*3=.3 THEN 40", "IF X$=\"\" THEN 40"]
    {
        let program = format!("PRINT 2+2 / {open} / PRINT \"A\" / PRINT 3+3");
        check(Ecma55, &program, &[(" 4 | 6 |", Conforms), (" 4 |A| 6 |", Conforms)]);
        check(
            Ecma55,
            &program,
            &[(" 5 |A| 6 |", Violates), (" 4 |A| 7 |", Violates), (" 4 |A|", Violates)],
        );
    }
    let passes = "FOR X=0 TO .3 STEP .1 / PRINT \"X\"; / NEXT X";
    check(
        Ecma55,
        passes,
        &[("XXX", Conforms), ("XXXX", Conforms), ("XX", Violates), ("XXXXX", Violates)],
    );
}

#[test]
fn what_a_run_has_shown_of_a_random_number_binds_it() {
    let program = "LET A=RND / PRINT A / IF A<.5 THEN 50 / PRINT \"HIGH\" / PRINT A";
    check(Ecma55, program, &[(" .7 |HIGH| .7 |", Conforms), (" .2 | .2 |", Conforms)]);
    check(
        Ecma55,
        program,
        &[(" .2 |HIGH| .2 |", Violates), (" .2 | .3 |", Violates), (" 1.2 |HIGH| 1.2 |", Violates)],
    );
    check(
        Ecma55,
        "PRINT INT(RND*5.5)",
        &[(" 5 |", Conforms), (" 6 |", Violates), (" 2.5 |", Violates)],
    );
}

#[test]
fn branches_that_meet_again_merge() {
    let count = "LET C=0 / FOR I=1 TO 1000 / IF RND<.5 THEN 50 / LET C=C+1 / NEXT I / PRINT C";
    check(Ecma55, count, &[(" 3 |", Conforms), (" 1000 |", Conforms), (" 1001 |", Violates)]);
    let until = "LET C=0 / LET C=C+1 / IF RND<.5 THEN 20 / PRINT C";
    check(Ecma55, until, &[(" 40 |", Conforms), (" 0 |", Violates)]);
    check(Ecma55, "IF RND<.5 THEN 10 / PRINT 1", &[(" 1 |", Conforms), (" 2 |", Violates)]);
}

#[test]
fn a_search_that_cannot_finish_names_the_choice() {
    let program = "DIM A(900) / FOR I=0 TO 900 / LET A(I)=0 / NEXT I / FOR I=1 TO 50 / \
        LET K=INT(RND*900) / LET A(K)=A(K)+1 / NEXT I / PRINT A(7)";
    let judgement = judged(Ecma55, program, &[], " 9 |");
    assert_eq!(judgement.verdict, Inconclusive);
    assert!(judgement.detail.contains("not settled: the integer for a subscript"), "{judgement:?}");
}

#[test]
fn an_unassigned_variable_has_one_value_or_is_an_exception() {
    let program = "PRINT X / PRINT X / PRINT 2";
    check(
        Ecma55,
        program,
        &[(" 7 | 7 | 2 |", Conforms), ("!", Conforms), ("! 0 | 0 | 2 |", Conforms)],
    );
    check(
        Ecma55,
        program,
        &[(" 7 | 8 | 2 |", Violates), (" 0 | 0 | 3 |", Violates), ("", Violates)],
    );
    check(Ecma55, "PRINT A$;2", &[("XY 2 |", Conforms), (" 2 | 2 |", Violates)]);
    check(Umass73, program, &[(" 7| 7| 2|", Violates), ("!", Violates)]);
}

#[test]
fn each_kind_of_exception_needs_a_message() {
    let two = "LET A=1/0 / PRINT 1 / PRINT SQR(-1)";
    check(Ecma55, two, &[("! 1 |!", Conforms), (" 1 |!", Violates)]);
    // No order is laid down for the exceptions of one statement.
    check(
        Ecma55,
        "PRINT 1;1/0+SQR(-1)",
        &[(" 1 !", Conforms), (" 1 !!", Conforms), ("!", Conforms)],
    );
}

#[test]
fn the_pieces_of_a_broken_string_are_no_message() {
    let long = "PRINT \"ABCDEFGHIJKLMNOPQRST\" / PRINT 2";
    check(
        Umass73,
        long,
        &[("ABCDEFGHIJKL|MNOPQRST| 2|", Conforms), ("ABCDEFGHIJKL|MNOPQRST|", Violates)],
    );
}

#[test]
fn a_message_may_stand_above_a_row_that_is_not_finished() {
    let program = "PRINT \"ABCDEFGHIJKL\";12345; / LET A=1/0 / PRINT 2";
    check(Ecma55, program, &[("ABCDEFGHIJKL|?DIVISION BY ZERO| 12345  2 |", Conforms)]);
    check(Ecma55, "PRINT 1;TAB(2);2; / LET A=1/0", &[(" 1 |?DIVISION BY ZERO|  2 |", Conforms)]);
}

#[test]
fn only_what_no_brackets_bind_may_be_regrouped() {
    check(Ecma55, "PRINT 1E30*1E30/1E30", &[(" 1.E+30 |", Conforms), ("! 1.E+8 |", Conforms)]);
    check(Ecma55, "PRINT 1E30/1E30*1E30", &[("! 1.E+8 |", Conforms)]);
    check(Ecma55, "PRINT (1E30/1E30)*1E30", &[("! 1.E+8 |", Violates)]);
    check(Ecma55, "PRINT .009+.009+1000", &[(" 1000 |", Conforms)]);
}

#[test]
fn iso_6373_only_advises_a_range_and_lets_infinity_stay() {
    check(Ecma55, "PRINT 1E15*1E15", &[("! 1.E+19 |", Violates)]);
    check(Iso6373, "PRINT 1E15*1E15", &[("! 1.E+19 |", Departs)]);
    let scaled = "LET A=1/0 / IF A*0=0 THEN 40 / PRINT \"BIG\"";
    check(Iso6373, scaled, &[("!BIG|", Conforms), ("!", Conforms)]);
    check(Ecma55, scaled, &[("!BIG|", Violates)]);
}

#[test]
fn randomize_may_ask_the_user() {
    check_on(
        Ecma55,
        "RANDOMIZE / PRINT 1",
        &["5"],
        &[("SEED (1 TO 9)?  1 |", Conforms), ("SEED?  2 |", Violates)],
    );
}

#[test]
fn umass_leaves_the_misuse_of_a_function_open() {
    let program = "PRINT \"A\" / X=SQR(-4) / PRINT \"B\"";
    check(
        Umass73,
        program,
        &[("A|!B|", Conforms), ("A|!", Conforms), ("A|B|", Violates), ("A|!B|B|", Violates)],
    );
    check(Umass73, "PRINT \"A\" / X=EXP(9999) / PRINT \"B\"", &[("A|!", Conforms)]);
    check(Ecma55, "PRINT \"A\" / LET X=SQR(-4) / PRINT \"B\"", &[("A|!B|", Violates)]);
    check(Umass73, "PRINT 0*SQR(-1);(1/0)*0", &[(" 0  0|", Conforms)]);
}

#[test]
fn umass_lets_an_implementation_set_limits() {
    let nested = |depth: usize| {
        let each =
            |text: &str| (0..depth).map(|n| text.replace('#', &n.to_string())).collect::<Vec<_>>();
        let ends: Vec<String> = each("NEXT A#").into_iter().rev().collect();
        [each("FOR A#=1 TO 1"), vec!["PRINT 1".to_owned()], ends].concat().join(" / ")
    };
    for (within, beyond) in [
        ("PRINT \"ABCDEF\"", "PRINT \"ABCDEFG\""),
        ("PRINT 1.23456", "PRINT 1.234567"),
        (nested(4).as_str(), nested(5).as_str()),
        ("GOSUB 20 / PRINT 1", "GOSUB 20 / GOSUB 30 / PRINT 1"),
    ] {
        check(Umass73, within, &[("!", Violates)]);
        check(Umass73, beyond, &[("!", Conforms), ("", Violates)]);
        check(Ecma55, beyond, &[("!", Violates)]);
    }
}

#[test]
fn umass_lays_down_its_prompt() {
    let program = "INPUT A / PRINT A";
    check_on(
        Umass73,
        program,
        &["5"],
        &[("?  5|", Conforms), ("? 5|", Conforms), (">  5|", Violates)],
    );
    check_on(Ecma55, program, &["5"], &[(">  5 |", Conforms)]);
    let rule = judged(Umass73, program, &["5"], ">  5|").requirement;
    assert_eq!(rule.and_then(|rule| rule.clause(Umass73)).as_deref(), Some("7.1.3.3"));
}

#[test]
fn lee_leaves_sibling_instructions_unordered() {
    let with =
        |statements: &str| format!("DEF FNP(X) / PRINT X / LET FNP=X / FNEND / {statements}");
    let compared = with("IF FNP(1)<FNP(2) THEN 70 / PRINT 0 / REM");
    check(
        Lee72,
        &compared,
        &[(" 1 | 2 |", Conforms), (" 2 | 1 |", Conforms), (" 2 | 1 | 0 |", Violates)],
    );
    check(
        Lee72,
        &with("LET A=FNP(1)-FNP(3) / PRINT A"),
        &[(" 3 | 1 |-2 |", Conforms), (" 3 | 1 | 2 |", Violates)],
    );
    check(Lee72, &with("LET A(FNP(1))=FNP(2) / PRINT A(1)"), &[(" 2 | 1 | 2 |", Conforms)]);
    let limits = with("FOR I=FNP(1) TO FNP(4) STEP FNP(3) / PRINT -I / NEXT I");
    check(
        Lee72,
        &limits,
        &[(" 3 | 1 | 4 |-1 |-4 |", Conforms), (" 3 | 1 | 4 |-3 |-4 |", Violates)],
    );
    // His paper says nothing of the square root of a negative number.
    check(Lee72, "PRINT SQR(-1)", &[("! 0 |", Inconclusive)]);
}
