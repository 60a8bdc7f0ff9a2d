//! The engine gives what stepping gives: the whole state, the output and the exceptions.

use proptest::prelude::*;
use vdl_basic::{
    Dialect, Ending, EvaluationOrder, InitialValues, Language, Profile, Program, Script, State,
    Status, advance, step,
};

use super::support::{conforming_profiles, load, numbered, profile};
use super::{config, runs, start};

/// Wherever `advance` hands back in a short run, stepping has come to the same. Gives the steps.
fn assert_equal(state: &State, replies: &[&str]) -> u64 {
    let (mut quick, mut plain, mut script) = (state.clone(), state.clone(), Script::new(replies));
    let mut steps = 0;
    while !matches!(quick.status(), Status::Ended(_)) {
        plain = plain.answered_by(&mut script.clone());
        let progress;
        (quick, progress) = advance(quick.answered_by(&mut script));
        let (mut output, mut exceptions) = (String::new(), Vec::new());
        while plain.status() == Status::Running && exceptions.is_empty() {
            let (next, Some(record)) = step(plain) else { unreachable!("it is running") };
            output += record.output();
            exceptions.extend(record.exception().cloned());
            (plain, steps) = (next, steps + 1);
        }
        let source = state.program();
        assert_eq!(
            (progress.output, progress.exceptions),
            (output, exceptions),
            "{}",
            source.source()
        );
        assert!(quick == plain, "the states differ after {steps} steps of\n{}", source.source());
        // Numbers that are equal may still be zeros with different signs.
        let variables = |state: &State| format!("{:?}", state.variables().collect::<Vec<_>>());
        assert_eq!(variables(&quick), variables(&plain));
    }
    steps
}

fn varied(mut profile: Profile, [backwards, zero, narrow]: [bool; 3]) -> Profile {
    if backwards {
        profile.evaluation_order = EvaluationOrder::RightToLeft;
    }
    profile.initial_values = if zero { InitialValues::Zero } else { InitialValues::Undefined };
    if narrow {
        (profile.margin, profile.max_string) = (profile.zone_width + 3, 5);
    }
    profile
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_engine_equals_stepping_from_any_step_and_up_to_any_other(
        (dialect, sample, profile) in runs(),
        variation: [bool; 3],
        stops in prop::collection::vec(any::<prop::sample::Index>(), 4),
    ) {
        let run = (dialect, sample, varied(profile, variation));
        let (mut state, replies) = start(&run);
        let steps = assert_equal(&state.clone().with_max_steps(100_000), &replies) as usize;
        for stop in &stops {
            assert_equal(&state.clone().with_max_steps(stop.index(steps) as u64), &replies);
        }
        for _ in 0..stops[0].index(steps) {
            state = step(state).0;
        }
        assert_equal(&state.with_max_steps(100_000), &replies);
    }
}

/// What generated programs seldom do. Each is tried in every dialect that accepts it.
const RARITIES: &[&str] = &[
    // Variables that were never assigned.
    "LET A=B / LET C=-D / LET E=F+G / LET H=I*2+J / LET K=INT(L)+ABS(M)+N^2+0/(O+1)",
    "IF A<B THEN 20 / IF 1<C THEN 30 / IF D>=1 THEN 40 / PRINT E;TAB(F+1);G(H);I(J,K)",
    "LET A(B)=C / LET D(E,F)=G / FOR I=J TO K STEP L+1 / NEXT I / ON M+1 GOTO 60",
    "LET A$=B$ / IF C$=\"\" THEN 40 / PRINT \"NO\" / PRINT D$;\"X\"",
    "DEF FNA(X)=1 / PRINT FNA(Y) / PRINT RND(Z)",
    // What was done before an exception in the same statement is done once.
    "DEF FNA(X)=X+1 / LET B=FNA(7) / LET A=RND+FNA(1)+RND+FNA(2)/0+RND / PRINT RND",
    "DEF FNA(X)=X+1 / LET A=RND(0)+FNA(1)+RND(5)+FNA(2)/0+RND(0) / PRINT RND(0)",
    "DIM A(3) / READ B,A(B),A(A(2)) / PRINT B / DATA 2,9,1",
    "READ A,B,C / PRINT A;B;C / READ D / DATA 1,1E9999,1E-9999,X",
    "READ A$,B$,C$ / PRINT A$;B$;C$ / READ D$ / DATA X,12,A VERY LONG DATUM OF MANY WORDS",
    "PRINT 1;1/0;2;1E9999,3;SQR(-1);4",
    // Calls.
    "DEF FNA(X)=X / PRINT FNA(1)+FNA(2)*FNA(FNA(3)) / LET B=FNA(4)",
    "DEF FNA(X,Y)=X-Y / PRINT FNA(1,FNA(2,4));FNA(FNA(8,16),32)",
    "DEF FNA(X)=FNA(X)+1 / LET B=1 / PRINT FNA(1)",
    "DEF FNA(X) / GOSUB 50 / LET FNA=X / GOTO 60 / RETURN / FNEND / PRINT FNA(1)+FNA(2)",
    "DEF FNA(X) / RETURN / FNEND / GOSUB 50 / PRINT FNA(1)",
    // Arithmetic at its edges.
    "LET A=0*(-1) / LET B=0/(-1) / LET C=-A / LET D=INT(-.5) / LET E=INT(1E20)+INT(16777217.5)",
    "LET A=1E-30 / FOR I=1 TO 12 / LET A=A*1E-30 / LET B=1E-30/(1/A)-2*A / NEXT I",
    "LET A=1E30 / FOR I=1 TO 12 / LET A=A*1E30+1 / LET B=A*2-A / LET C=1-A*A / NEXT I",
    "LET A=2*3-4 / LET B=4-2*3 / LET C=2*3-4*5 / LET D=2*3+4*5 / LET E=2*3/4 / PRINT 0^0;0^(-1)",
    "DIM A(3),B(2,3) / LET A(2.6)=1 / LET B(.4,2.5)=2 / PRINT A(3);B(0,3) / PRINT B(2,4)",
    "OPTION BASE 1 / DIM A(3),B(2,3) / LET B(2,3)=1 / LET A(1)=B(2,3) / LET B(0,1)=1",
    "DIM A(3000),B(60,50) / LET A(1023)=1 / LET A(1024)=2 / LET B(60,50)=A(1024) / PRINT A(3001)",
    "LET I=1 / LET A(I),I,B(I,I)=5 / LET C,D=I*2 / LET C,A(11)=3",
    // Loops and jumps.
    "FOR I=3 TO 1 / PRINT I / NEXT I / FOR J=1 TO 2 STEP -1 / NEXT J / FOR K=2 TO K+2 / NEXT K",
    "FOR I=1 TO 2 STEP 0 / LET I=I+1 / IF I>5 THEN 50 / NEXT I",
    "FOR I=1E38 TO 1E9999 STEP 1E9999 / LET N=N+1 / IF N>2 THEN 50 / NEXT I",
    "FOR I=1 TO 3 / GOTO 60 / PRINT I / NEXT I / STOP / GOTO 30",
    "GOTO 30 / FOR I=1 TO 3 / PRINT I / NEXT I",
    "FOR I=1 TO 2 / FOR J=1 TO 2 / IF J=2 THEN 50 / NEXT J / NEXT I / NEXT I",
    "FOR I=1 TO 2 / IF I=1 THEN 40 / NEXT I / FOR I=1 TO 2 / NEXT I",
    "FOR I=2 TO 1 / PRINT I",
    "ON 0 GOTO 20 / ON 3 GOTO 30,30 / ON 1.5 GOTO 40,15 / IF 1=2 THEN 15 / GOTO 15",
    "GOSUB 30 / RETURN / LET A=1/0 / GOSUB 60 / RETURN / RETURN",
    // Strings and the print line.
    "INPUT A$,B$,C$ / IF A$=B$ THEN 40 / PRINT 1 / IF C$=\"C\" THEN 60 / PRINT 2 / LET D$=A$ / LET A$=\"X\" / INPUT B$ / IF B$<>D$ THEN 10 / PRINT A$;B$;D$",
    "LET A$=\"ABCDE\" / LET A$=\"ABCDEF\"",
    "LET B$,C$=\"AB\" / LET B$,D$=E$",
    "PRINT \"ABCDEFGHIJ\";\"ABCDEFGHIJ\";1;-2;\"ABCDEFGHIJKLMNOPQRSTUVWXYZ\";1/3;1/3;1/3,,,,,,1",
    "PRINT TAB(5);1;TAB(5);2;TAB(0);3;TAB(1);TAB(2.5);4;TAB(200);5;TAB(-1)",
    "PRINT 1.25;999999.5;.000001;1E10;123456.5;1E-30;0;.1+.2 / PRINT 1; / STOP",
];

#[test]
fn the_engine_equals_stepping_on_what_is_rare() {
    let variations = [[false, true, false], [true, false, true], [true, true, true]];
    for statements in RARITIES {
        let load =
            |dialect: &Dialect| Program::load(numbered(statements), Language::lenient(*dialect));
        let programs: Vec<Program> = Dialect::ALL.iter().flat_map(load).collect();
        assert!(!programs.is_empty(), "no dialect accepts {statements}");
        for (program, base) in programs
            .iter()
            .flat_map(|it| conforming_profiles().into_iter().map(move |base| (it, base)))
        {
            for profile in variations.map(|it| varied(base.clone(), it)) {
                let state = State::with_profile(program, &profile).unwrap();
                let replies = ["P,P,C", "Q", "R,S,T", "R"];
                let steps = assert_equal(&state.clone().with_max_steps(2_000), &replies);
                for most in (0..steps.min(60)).step_by(7) {
                    assert_equal(&state.clone().with_max_steps(steps - most), &replies);
                }
            }
        }
    }
}

#[test]
fn the_engine_equals_stepping_on_what_is_too_large_for_it() {
    let chain = format!("LET A=1 / LET B=A{} / PRINT B", "+A".repeat(1_500));
    let doubling = ('B'..='M').map(|name| {
        let before = (name as u8 - 1) as char;
        format!("DEF FN{name}(X)=FN{before}(X)+FN{before}(X) / ")
    });
    let calls = format!("DEF FNA(X)=X / {}PRINT FNM(1);FNC(1)", doubling.collect::<String>());
    let sum = |line: usize| (0..100).map(|n| format!("+{}", line * 100 + n)).collect::<String>();
    let constants = (0..670).map(|line| format!("LET A=0{}", sum(line))).collect::<Vec<_>>();
    for statements in [chain, calls, constants.join(" / ")] {
        assert_equal(&State::new(&load(&statements)), &[]);
    }
    let loops: String =
        (1..=22_000).map(|n| format!("{} FOR I=1 TO 1\n{} NEXT I\n", 2 * n, 2 * n + 1)).collect();
    let program = Program::load(loops + "50000 END", Dialect::Umass73).unwrap();
    assert_equal(&State::new(&program), &[]);
}

#[test]
fn two_runs_can_be_advanced_by_turns() {
    let start = |text| State::with_profile(&load(text), &profile("default")).unwrap();
    let (one, other) = (start("LET A=1/0 / PRINT 1"), start("LET A=1/0 / PRINT 2"));
    let (one, other) = (advance(one).0, advance(other).0);
    assert_eq!([advance(one).1.output, advance(other).1.output], [" 1 \n", " 2 \n"]);
}

#[test]
fn endless_gosubs_end_at_the_limit_in_the_same_step() {
    let state = State::new(&load("GOSUB 10"));
    let ending = |most| state.clone().with_max_steps(most).run(&[]);
    // One step finds the first line, and a million GOSUBs are allowed.
    assert!(ending(1_000_001).exceptions[0].message.contains("--max-steps"));
    let run = ending(1_000_002);
    assert!(
        run.ending == Ending::Limit && run.exceptions[0].message.contains("GOSUBs are pending")
    );
}

#[test]
fn a_long_run_hands_back_now_and_then() {
    for statements in ["FOR I=1 TO 1E6 / NEXT I", "FOR I=1 TO 1E6 / LET A=0^0 / NEXT I"] {
        assert_eq!(advance(State::new(&load(statements))).0.status(), Status::Running);
    }
    let (_, progress) = advance(State::new(&load("PRINT 1 / GOTO 10")));
    assert!((10_000..100_000).contains(&progress.output.len()));
}

#[test]
fn an_exception_in_a_print_item_is_reported_before_the_item_is_printed() {
    let (_, progress) = advance(State::new(&load(r#"PRINT "A";1/0;"B""#)));
    assert_eq!((progress.output.as_str(), progress.exceptions.len()), ("A", 1));
}
