//! The debugger's answers are those of stepping through the run.

use proptest::prelude::*;
use vdl_basic::trace::{Debugger, Level, Source, Stop};
use vdl_basic::{Change, Dialect, Program, Script, State, step};

use super::support::numbered;
use super::{config, runs, start};

/// Each store of a run, with the position after it.
fn stores(mut state: State, replies: &[&str]) -> Vec<(u64, Change)> {
    let (mut script, mut all) = (Script::new(replies), Vec::new());
    for position in 1.. {
        let (next, Some(taken)) = step(state.answered_by(&mut script)) else { break };
        all.extend(taken.change(&next).map(|it| (position, it)));
        state = next;
    }
    all
}

fn at_end(start: State, replies: &[&str]) -> Debugger<'static> {
    let mut debugger = Debugger::new(start).stopping_at(&[]);
    debugger.resume(&mut Script::new(replies));
    debugger
}

fn started(statements: &str, dialect: Dialect) -> State {
    State::new(&Program::load(numbered(statements), dialect).unwrap())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: config().cases / 4, ..config() })]

    #[test]
    fn a_source_is_an_earlier_store_of_that_value(run in runs(), which: prop::sample::Index) {
        let (state, replies) = start(&run);
        let all = stores(state.clone(), &replies);
        let debugger = at_end(state, &replies);
        prop_assume!(!all.is_empty());
        let (position, change) = which.get(&all);
        let found = debugger.sources(*position).unwrap().unwrap();
        prop_assert_eq!(found.subject, format!("{} = {}", change.variable, change.new));
        for source in found.sources {
            if let Source::Stored { variable, value, position: earlier, .. } = source {
                let is_it = |(at, it): &(u64, Change)| (*at, &it.variable, &it.new) == (earlier, &variable, &value);
                prop_assert!(earlier < *position && all.iter().any(is_it));
            }
        }
    }
}

#[test]
fn a_value_comes_from_all_that_its_expression_read_and_nothing_else() {
    let (every, minimal, lee) = (Dialect::ALL, &Dialect::ALL[..2], &[Dialect::Lee72][..]);
    let x = "X = 1, stored in line 10";
    let rows: [(&[Dialect], &str, &str, &[&str]); 12] = [
        (every, "LET X=1 / LET Y=2 / LET Z=X*X+3 / LET X=5", "Z", &[x]),
        (
            every,
            "LET X=1 / LET A(X)=7 / LET Z=A(X)+Y",
            "Z",
            &[x, "A(1) = 7, stored in line 20", "Y, which had not been given a value"],
        ),
        (every, "LET X=1 / LET A(X)=7", "A(1)", &[]),
        (every, "READ X,Z / DATA 1 / DATA 2", "Z", &["the datum 2 in line 30"]),
        (
            every,
            "LET X=1 / DEF FNA(P)=P+X / LET Z=FNA(4)",
            "Z",
            &["FNA.P = 4, stored in line 30", x],
        ),
        (every, "LET X=1 / DEF FNA(P)=P / LET Z=9+FNA(X)", "FNA.P", &[x]),
        (
            every,
            "LET X=1 / FOR I=5 TO 9 STEP X / IF I=6 THEN 50 / NEXT I",
            "I",
            &["I = 5, stored in line 20", "the increment 1, worked out in line 20"],
        ),
        (every, "LET X=1 / LET Y=9 / FOR I=X TO Y / STOP / NEXT I", "I", &[x]),
        (minimal, "INPUT X,A$ / LET B$=A$", "B$", &["A$ = \"HI\", stored in line 10"]),
        (minimal, "INPUT X,A$", "A$", &["the reply to INPUT"]),
        (minimal, "LET Z=RND", "Z", &["a value of RND"]),
        (
            lee,
            "X=1 / DEF FNA(P) / Y=P / FNA=Y / FNEND / Z=X+FNA(2)",
            "Z",
            &[x, "FNA = 2, stored in line 40"],
        ),
    ];
    for (dialects, statements, variable, expected) in rows {
        for dialect in dialects {
            let found =
                at_end(started(statements, *dialect), &["1,HI"]).why(variable).unwrap().unwrap();
            let said = Vec::from_iter(found.sources.iter().map(Source::to_string));
            assert_eq!(said, expected, "{statements} in {dialect}");
        }
    }
}

#[test]
fn a_comparison_comes_from_both_of_its_sides() {
    for (statements, subject, names) in [
        ("READ A,B,C / IF A>B+1 THEN 30 / DATA 1,2,3", "1 > 3", ["A = 1", "B = 2"]),
        (
            "READ A$,B$ / IF A$<>B$ THEN 30 / DATA X,Y",
            "\"X\" <> \"Y\"",
            ["A$ = \"X\"", "B$ = \"Y\""],
        ),
    ] {
        let mut debugger = Debugger::new(started(statements, Dialect::Ecma55));
        (0..2).for_each(|_| _ = debugger.step(&mut Script::default()));
        let found = debugger.sources(debugger.timeline().position()).unwrap().unwrap();
        assert_eq!(found.subject, subject);
        let said = Vec::from_iter(found.sources.iter().map(Source::to_string));
        assert_eq!(said, names.map(|it| format!("{it}, stored in line 10")));
    }
}

/// The run is long enough for most of it to be skipped, in both directions.
#[test]
fn skipping_finds_the_same_stores_and_states_as_stepping() {
    let statements = "DIM A(9) / READ K,A(3) / FOR J=1 TO 3 / LET A(J+3)=J / FOR I=1 TO 3000 / LET S=S+I / NEXT I / NEXT J / DATA 1,2";
    for dialect in Dialect::ALL {
        let start = started(statements, *dialect);
        let (all, end) = (stores(start.clone(), &[]), at_end(start.clone(), &[]));
        for variable in ["K", "A(3)", "A(5)", "J", "S"] {
            let mut debugger = end.clone();
            assert_eq!(debugger.origin(variable, false), Ok(Some(Stop::Arrived)));
            let (position, _) = all.iter().rfind(|(_, it)| it.variable == variable).unwrap();
            let stepped = (0..*position).fold(start.clone(), |state, _| step(state).0);
            assert_eq!(debugger.timeline().position(), *position, "{variable} in {dialect}");
            assert!(*debugger.timeline().state() == stepped, "{variable} in {dialect}");
        }
    }
}

#[test]
fn a_statement_is_told_in_the_programs_terms_as_far_as_it_has_got() {
    let start = started(
        "INPUT A / FOR I=A TO 1 / NEXT I / PRINT \"A\";A, / IF A=2 THEN 70 / STOP / LET A=3",
        Dialect::Ecma55,
    );
    let (mut debugger, mut script) = (Debugger::new(start), Script::default());
    let mut told = |script: &mut Script| {
        debugger.step(script);
        let events = debugger.recap(Level::Statement).unwrap().events;
        Vec::from_iter(events.into_iter().map(|it| it.words)).join("; ")
    };
    assert_eq!(told(&mut script), "asks for a reply");
    script.replies.push_back("2".into());
    for expected in [
        "asks for a reply; takes the reply \"2\"; stores 2 in A",
        "stores 2 in I; finds that the limit is passed, so the loop ends; goes to line 40",
        "prints \"A\"; stays in column 2, at the semicolon; prints 2; moves to column 16",
        "finds that 2 = 2 is true; goes to line 70",
        "stores 3 in A, in place of 2",
    ] {
        assert_eq!(told(&mut script), expected);
    }
}
