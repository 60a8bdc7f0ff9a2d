//! How much the engine does itself. That it does it rightly is tested from outside, in
//! `spec-tests/properties/engine.rs`.

use super::burst::{Engine, Wishes};
use super::skip::Skipper;
use crate::analyser::Language;
use crate::interpreter::step;
use crate::machine::State;
use crate::standard::{Dialect, Profile};
use crate::syntax::{Id, LineId, Program};

/// The state at the first of these statements, which are numbered from 1 and followed by END.
fn start(dialect: Dialect, statements: &str) -> State {
    let lines = statements.split(" / ").chain(["END"]).zip(1..);
    let text: String = lines.map(|(statement, n)| format!("{n} {statement}\n")).collect();
    let program = Program::load(text, Language::lenient(dialect)).unwrap();
    step(State::new(&program)).0
}

/// The line and the instruction that one burst leaves to `step`.
fn left_at(mut state: State, most: u64) -> (u32, String) {
    let mut engine = Engine::new(&state.definition, &Wishes::default()).unwrap();
    engine.burst(&mut state, most, &mut String::new());
    let taken = state.take_step();
    (taken.line(), taken.instruction().to_owned())
}

#[track_caller]
fn assert_one_burst(dialect: Dialect, statements: &str) {
    let end = statements.split(" / ").count() as u32 + 1;
    assert_eq!(left_at(start(dialect, statements), 1 << 30).0, end, "{dialect}: {statements}");
}

#[test]
fn what_is_ordinary_in_every_dialect_takes_one_burst() {
    let programs = [
        "REM A / LET A=-(1+2)*3/4^2-5*6 / LET B=+A / LET C=INT(A)+INT(2.5)+SIN(0)-7",
        "DIM A(3),B(2,3) / LET A(3)=1 / LET B(2,1.2)=A(3) / LET C=B(2,1)",
        "FOR I=1 TO 3 / FOR J=2 TO I / NEXT J / FOR K=3 TO 1 STEP -1 / NEXT K / NEXT I",
        "GOSUB 4 / GOSUB 5 / GOTO 6 / GOSUB 5 / RETURN",
        "IF 1<2 THEN 2 / IF 1>2 THEN 3 / IF 1=1 THEN 4 / IF 1<>1 THEN 5 / IF 1<=1 THEN 6",
        "DEF FNA(X)=X / DEF FNB(X)=FNA(X)*2 / LET A=FNB(1)+FNA(2)",
        "DIM B(2) / READ A,B(1) / RESTORE / READ C / DATA 1,2",
        "FOR I=1 TO 50 / PRINT I;-I/7; / NEXT I / PRINT / PRINT \"A\",1,2,3,4,5,6,7",
    ];
    for (dialect, statements) in Dialect::ALL.iter().flat_map(|it| programs.map(|text| (*it, text)))
    {
        assert_one_burst(dialect, statements);
    }
}

#[test]
fn so_does_what_is_ordinary_in_one() {
    assert_one_burst(
        Dialect::Ecma55,
        "READ A$,C$ / LET B$=A$ / IF B$=\"X\" THEN 4 / PRINT B$;TAB(9);RND;TAB(2) / DATA X,1",
    );
    assert_one_burst(Dialect::Ecma55, "ON 2 GOTO 1,2 / ON 1.6 GOTO 1,3");
    assert_one_burst(Dialect::Umass73, "LET A,B(1),C=RND(0)+D / LET A$,B$=\"X\" / PRINT A$;E$");
    assert_one_burst(Dialect::Lee72, "DEF FNA(X) / LET FNA=X / FNEND");
    let longest = format!("PRINT \"{}\"", "A".repeat(Profile::default().margin as usize));
    [Dialect::Ecma55, Dialect::Umass73].into_iter().for_each(|it| assert_one_burst(it, &longest));
}

#[test]
fn a_statement_compiles_to_no_more_operations_than_it_needs() {
    let count = |statement: &str| {
        let state = start(Dialect::Ecma55, &format!("DEF FNA(X)=X*X / {statement}"));
        Engine::new(&state.definition, &Wishes::default()).unwrap().code.ops.len()
    };
    let needs = [
        ("LET A=B", 1),
        ("LET A=-B", 1),
        ("LET A=B/2", 1),
        ("LET A=B*C+D", 1),
        ("LET A=D+B*C", 1),
        ("LET A=B*C-D", 1),
        ("LET A=D-B*C", 1),
        ("LET A=B*C+D*E", 2),
        ("LET A=INT(B)", 1),
        ("LET A=L(I)", 1),
        ("LET T(I,J)=L(I)+1", 3),
        ("LET A=FNA(B)+1", 2),
        ("READ A", 1),
        ("IF A>=B THEN 1", 1),
    ];
    assert_eq!(needs.map(|(it, _)| (it, count(it) - count("REM"))), needs);
}

#[test]
fn a_burst_takes_back_what_it_did_in_the_statement_that_it_leaves() {
    let programs = [
        (Dialect::Ecma55, "DEF FNA(X)=X+1 / LET A=FNA(1) / LET B=FNA(2)+FNA(3)/0"),
        (Dialect::Lee72, "DEF FNA(X)=X+1 / LET A=FNA(1) / LET B=FNA(2)+FNA(3)/0"),
        (Dialect::Ecma55, "LET A=RND / LET B=RND+RND/0"),
        (Dialect::Ecma55, "READ A / READ L(11) / DATA 1,2"),
        (Dialect::Umass73, "FOR I=1 TO 3 / LET A=1/(2-I) / NEXT I"),
    ];
    for (dialect, statements) in programs {
        let mut plain = start(dialect, statements);
        let mut quick = plain.clone();
        let mut engine = Engine::new(&quick.definition, &Wishes::default()).unwrap();
        engine.burst(&mut quick, 1_000, &mut String::new());
        quick.take_step();
        assert!(quick.components.steps > plain.components.steps + 2, "{statements}");
        while plain.components.steps < quick.components.steps {
            plain.take_step();
        }
        assert!(quick == plain, "{dialect}: {statements}");
    }
}

#[test]
fn a_burst_ends_at_the_item_of_a_list_that_is_not_ordinary() {
    assert_eq!(left_at(start(Dialect::Ecma55, "REM / PRINT 1;1/0"), 100), (2, "print".to_owned()));
    assert_eq!(left_at(start(Dialect::Ecma55, "READ A,B / DATA 1"), 100), (1, "read".to_owned()));
}

#[test]
fn a_burst_takes_a_run_only_if_it_may_take_all_its_steps() {
    let jumps = start(Dialect::Ecma55, "GOTO 2 / GOTO 3 / GOTO 4");
    assert_eq!([0, 1, 2, 3].map(|most| left_at(jumps.clone(), most).0), [1, 1, 2, 4]);
    // Each has four steps, and a run is cut after 65 of them.
    let straight = start(Dialect::Ecma55, &["LET A=1"; 200].join(" / "));
    assert_eq!([259, 260, 520].map(|most| left_at(straight.clone(), most).0), [1, 66, 131]);
}

#[test]
fn a_burst_does_not_pile_up_output() {
    let mut state = start(Dialect::Ecma55, "PRINT \"ABC\" / GOTO 1");
    let (mut engine, mut output) =
        (Engine::new(&state.definition, &Wishes::default()).unwrap(), String::new());
    engine.burst(&mut state, 1 << 20, &mut output);
    assert_eq!(output.len(), 1 << 16);
}

#[test]
fn a_stretch_is_the_steps_that_it_says_and_is_nearly_as_long_as_it_may_be() {
    let mut state = start(Dialect::Ecma55, "FOR I=1 TO 1E4 / PRINT I / REM / NEXT I");
    let skipped = Skipper::new(&state, Vec::new()).skip(&state, 5_000).unwrap();
    let steps: Vec<_> = (0..skipped.steps).map(|_| state.take_step()).collect();
    assert!((4_900..=5_000).contains(&skipped.steps) && state == skipped.state);
    let statements = steps.iter().filter(|it| it.instruction() == "execute-statement").count();
    assert_eq!((statements as u64, steps.last()), (skipped.statements, Some(&skipped.last)));
    assert_eq!(steps.iter().map(|it| it.output()).collect::<String>(), skipped.output);
}

#[test]
fn there_is_no_stretch_over_anything_that_must_be_seen() {
    let skips = |dialect, statements: &str, stops: &[usize], most| {
        let state = start(dialect, &format!("FOR I=1 TO 9 / NEXT I / {statements}"));
        let stops = stops.iter().map(|line| LineId::new(line - 1)).collect();
        Skipper::new(&state, stops).skip(&state, most).is_some()
    };
    assert!(skips(Dialect::Ecma55, "LET A=0^0", &[], 1_000));
    assert!(!skips(Dialect::Ecma55, "LET A=0^0", &[3], 1_000));
    assert!(!skips(Dialect::Ecma55, "LET A=0^0", &[4], 1_000));
    assert!(!skips(Dialect::Ecma55, &format!("LET A=0^0{}", "+1".repeat(150)), &[], 200));
    for statements in ["LET A=1/0", "INPUT A", "STOP"] {
        assert!(!skips(Dialect::Ecma55, statements, &[], 1_000), "{statements}");
    }
    assert!(!skips(Dialect::Lee72, "LET A=FNA(1) / DEF FNA(X) / LET FNA=X / FNEND", &[], 1_000));
}

#[test]
fn a_skipper_does_not_look_again_before_what_it_has_found() {
    let mut state = start(Dialect::Ecma55, "FOR I=1 TO 1000 / NEXT I / LET A=1/0 / GOTO 1");
    let mut skipper = Skipper::new(&state, Vec::new());
    assert!(skipper.skip(&state, 100_000).is_none() && skipper.skip(&state, 1_000).is_none());
    while state.take_step().line() < 4 {}
    assert!(skipper.skip(&state, 1_000).is_some());
}
