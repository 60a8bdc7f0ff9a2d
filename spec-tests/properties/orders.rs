//! Every order of evaluation: `successors`, and the search that `explore` makes of them.

use std::collections::BTreeSet;

use proptest::prelude::*;
use vdl_basic::conformance::{Latitude, Observation, Sample, Verdict, judge};
use vdl_basic::trace::{Exploration, Explorer, Outcome, Partial};
use vdl_basic::{
    Diagnostic, Dialect, Ending, EvaluationOrder, Profile, Program, Script, State, Status, Value,
    step, successors,
};

use super::support::numbered;
use super::{config, runs, start};

/// An outcome as text, so that sets of them can be compared.
fn key(
    output: &str,
    exceptions: &[Diagnostic],
    ending: Ending,
    variables: impl Iterator<Item = (String, Value)>,
) -> String {
    let exceptions: Vec<String> = exceptions.iter().map(ToString::to_string).collect();
    let variables = variables.filter(|(name, _)| !name.starts_with("FN"));
    let variables: Vec<String> = variables.map(|(name, value)| format!("{name}={value}")).collect();
    format!("{output:?} {exceptions:?} {ending:?} {variables:?}")
}

fn key_of(it: &Outcome) -> String {
    key(&it.output, &it.exceptions, it.ending, it.variables.iter().cloned())
}

fn explored(state: &State, replies: &[&str]) -> Exploration {
    Explorer::default().explore(state.clone(), &mut Script::new(replies))
}

fn outcomes(dialect: Dialect, statements: &str) -> Vec<Outcome> {
    let found = explored(&State::new(&Program::load(numbered(statements), dialect).unwrap()), &[]);
    assert!(found.complete, "{statements}");
    found.outcomes
}

/// Follows every successor of every state, and leaves out only states that it has been in.
fn full_search(start: &State) -> BTreeSet<String> {
    let (mut found, mut level) =
        (BTreeSet::new(), vec![(start.clone(), String::new(), Vec::new())]);
    while !level.is_empty() {
        let (mut next, mut seen) = (Vec::new(), std::collections::HashMap::<_, Vec<usize>>::new());
        for (state, output, exceptions) in level {
            if let Status::Ended(ending) = state.status() {
                found.insert(key(&output, &exceptions, ending, state.variables()));
            }
            for (state, taken) in successors(&state) {
                let raised = exceptions.iter().chain(taken.exception()).cloned().collect();
                let alike = seen.entry(state.control_tree(100)).or_default();
                let run = (state, output.clone() + taken.output(), raised);
                if alike.iter().all(|other| next[*other] != run) {
                    alike.push(next.len());
                    next.push(run);
                }
            }
        }
        level = next;
    }
    found
}

/// A statement with two or three operands, which may draw, raise, call, and read what a call sets.
fn small_programs() -> impl Strategy<Value = (Dialect, String)> {
    let of_dialect = |dialect: Dialect| {
        let (definitions, own): (&str, &[&str]) = match dialect {
            Dialect::Lee72 => (
                "DEF FNA(X) / PRINT X; / LET Y=Y+X / READ A(1) / LET FNA=Y / FNEND / DEF FNB(X,Z)=X-Z",
                &["FNA(1)", "FNA(2)", "FNA(Y)", "FNB(1,FNB(2,0))", "RND(0)", "Y", "A(1)"],
            ),
            Dialect::Umass73 => (
                "DEF FNA(X)=X-RND(0) / DEF FNB(X,Z)=X/Z",
                &["FNA(1)", "FNB(RND(0),RND(0))", "FNB(2,0)", "RND(0)", "RND(7)", "0"],
            ),
            _ => ("DEF FNA(X)=X-RND / DEF FNB(X)=2/X", &["FNA(1)", "FNB(0)", "FNB(1)", "RND"]),
        };
        let operands = [own, own, &["3", "1/0", "SQR(-1)", "A(11)"]].concat();
        let forms = vec![
            "PRINT #-#",
            "PRINT #-#-#",
            "LET B=#*(#-#)",
            "LET A(#)=#",
            "IF #<# THEN 5",
            "FOR I=# TO # / GOTO 5 / NEXT I",
            "READ A(#)",
        ];
        let operands = prop::collection::vec(prop::sample::select(operands), 3);
        (prop::sample::select(forms), operands).prop_map(move |(form, operands)| {
            let fill = |text: String, it: &&str| text.replacen('#', &format!("({it})"), 1);
            let statement = operands.iter().fold(form.to_owned(), fill);
            let text = numbered(&format!("{definitions} / DATA 4,5,6 / {statement} / PRINT 9"));
            let end = text.lines().count() * 10;
            (
                dialect,
                text.replace("THEN 5", &format!("THEN {end}"))
                    .replace("GOTO 5", &format!("GOTO {end}")),
            )
        })
    };
    prop::sample::select(vec![Dialect::Ecma55, Dialect::Umass73, Dialect::Lee72])
        .prop_flat_map(of_dialect)
}

fn assert_accepted(sample: &Sample, state: &State, outcome: &Outcome) {
    let program = state.program();
    let messages = program.notes().iter().chain(&outcome.exceptions).map(|it| format!("{it}\n"));
    let seen = Observation::new(outcome.output.clone(), messages.collect::<String>());
    let judgement = judge(sample, &seen, &Latitude::of(program.dialect(), state.profile()));
    assert!(judgement.verdict == Verdict::Conforms, "{sample}\n{outcome:?}\n{}", judgement.detail);
}

fn assert_either_order_is_found(state: &State, replies: &[&str], found: &Exploration) {
    for order in [EvaluationOrder::LeftToRight, EvaluationOrder::RightToLeft] {
        let mut profile = state.profile().clone();
        profile.evaluation_order = order;
        let run = State::with_profile(&state.program(), &profile).unwrap().run(replies);
        let own = key(&run.output, &run.exceptions, run.ending, run.state.variables());
        let is_found = found.outcomes.iter().any(|it| key_of(it) == own);
        assert!(is_found || !found.complete, "{own}\n{}", state.program().source());
    }
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_reduced_search_finds_what_the_full_one_does((dialect, text) in small_programs()) {
        let state = State::new(&Program::load(&text, dialect).unwrap());
        let found = explored(&state, &[]);
        let keys: BTreeSet<String> = found.outcomes.iter().map(key_of).collect();
        prop_assert!(found.complete && keys.len() == found.outcomes.len(), "{}", text);
        prop_assert_eq!(keys, full_search(&state), "{}", text);
    }

    #[test]
    fn a_small_program_has_the_outcome_of_either_order_and_the_judge_accepts_each(
        (dialect, text) in small_programs(),
    ) {
        let state = State::new(&Program::load(&text, dialect).unwrap());
        let (found, sample) = (explored(&state, &[]), Sample::new(text, &[""; 0]));
        assert_either_order_is_found(&state, &[], &found);
        found.outcomes.iter().for_each(|outcome| assert_accepted(&sample, &state, outcome));
    }

    #[test]
    fn so_does_a_generated_one((dialect, sample, _) in runs()) {
        let run = (dialect, sample, Profile::default());
        let (state, replies) = start(&run);
        let found = explored(&state, &replies);
        assert_either_order_is_found(&state, &replies, &found);
        found.outcomes.iter().take(8).for_each(|it| assert_accepted(&run.1, &state, it));
    }

    #[test]
    fn step_takes_the_first_successor(run in runs(), steps in 0..300_usize) {
        let state = (0..steps).fold(start(&run).0, |state, _| step(state).0);
        let (next, taken) = step(state.clone());
        prop_assert!(successors(&state).into_iter().next() == taken.map(|it| (next, it)));
    }
}

#[test]
fn orders_that_cannot_differ_give_one_outcome() {
    let counts = [
        ("PRINT 1+2*3", 1),
        ("PRINT RND-RND", 2),
        ("PRINT RND+RND", 1),
        ("PRINT SQR(-1)+LOG(0)", 2),
        ("PRINT 1/0+1/0", 1),
        ("PRINT RND;RND", 1),
        // Any of three draws may come first, second or third.
        ("PRINT RND-2*RND-4*RND", 6),
        // 13.4 gives the limit, the increment and the initial value a statement each.
        ("FOR I=RND TO RND STEP 1+RND / NEXT I", 1),
        ("DEF FNA(X)=X / PRINT FNA(1)-FNA(2)", 1),
    ];
    for (statements, count) in counts {
        assert_eq!(outcomes(Dialect::Ecma55, statements).len(), count, "{statements}");
    }
    assert_eq!(outcomes(Dialect::Lee72, "DEF FNA(X)=X / PRINT FNA(1)-FNA(2)").len(), 1);
}

#[test]
fn calls_that_print_may_come_in_any_order() {
    let found = outcomes(Dialect::Lee72, "DEF FNA(X) / PRINT X; / FNEND / B=FNA(1)+FNA(2)+FNA(3)");
    let orders: BTreeSet<String> =
        found.iter().map(|it| it.output.replace([' ', '\n'], "")).collect();
    assert!(orders.iter().eq(["123", "132", "213", "231", "312", "321"]));
}

#[test]
fn the_way_to_an_outcome_has_only_the_departures_that_it_needs() {
    let found = outcomes(Dialect::Ecma55, "LET A=RND*RND / LET B=RND-RND / LET C=RND+RND");
    let ways: Vec<Vec<String>> =
        found.iter().map(|it| it.way.iter().map(ToString::to_string).collect()).collect();
    let departure = "in line 20 (statement 2), RND at column 14 goes before RND at column 10";
    assert_eq!(ways, [vec![], vec![departure]]);
    assert!(found.iter().all(|it| it.line == Some(20)));
}

#[test]
fn forks_that_merge_again_do_not_count_against_the_limit() {
    let long = "FOR I=1 TO 3000 / LET S=S+RND*RND / NEXT I / FOR J=1 TO 1E6 / LET T=T+J*J / NEXT J";
    assert_eq!(outcomes(Dialect::Ecma55, long).len(), 1);
}

#[test]
fn a_limit_leaves_a_partial_list_that_starts_with_the_profiles_outcome() {
    let load = |text| State::new(&Program::load(numbered(text), Dialect::Ecma55).unwrap());
    let state = load("FOR I=1 TO 40 / PRINT RND-RND / NEXT I");
    let mut explorer = Explorer::default();
    explorer.most_runs = 5;
    let found = explorer.explore(state.clone(), &mut Script::default());
    assert_eq!(
        (found.outcomes.len(), found.complete, found.limit),
        (5, false, Some(Partial::Runs))
    );
    assert_eq!(found.outcomes[0].output, state.run(&[]).output);

    let found = explored(&load("GOTO 10").with_max_steps(1_000), &[]);
    assert_eq!((found.outcomes[0].ending, found.limit), (Ending::Limit, Some(Partial::Steps)));
}
