//! Packs save runs, and change no verdict.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use vdl_basic::conformance::{
    Basis, Case, Examiner, Implementation, Observation, Outcome, Reference, Report, Sample, Verdict,
};
use vdl_basic::{Dialect, Profile, Program, Request, State, Status, observe};

use super::bending::Bend::{self, Abort, Code, Lack, Output};
use super::bending::Bent;

const DIALECT: Dialect = Dialect::Ecma55;

#[derive(Clone, Copy)]
enum Way {
    Packed,
    Alone,
}

/// The report, and how many runs it took.
fn counted(implementation: &impl Implementation, dialect: Dialect, way: Way) -> (Report, usize) {
    let runs = AtomicUsize::new(0);
    let counting = |sample: &Sample| {
        runs.fetch_add(1, Relaxed);
        implementation.run(sample).unwrap()
    };
    let examiner = Examiner::probing(&counting, dialect).unwrap();
    let examiner = match way {
        Way::Packed => examiner,
        Way::Alone => examiner.without_packs(),
    };
    (examiner.conform(Case::of(dialect)).unwrap(), runs.load(Relaxed))
}

fn verdicts(report: &Report) -> BTreeMap<&str, Verdict> {
    report.cases.iter().map(|case| (case.name.as_str(), case.judgement.verdict)).collect()
}

/// Gives the runs that it takes in packs, and alone.
#[track_caller]
fn assert_same_verdicts(implementation: &impl Implementation, dialect: Dialect) -> [usize; 2] {
    let [packed, alone] = [Way::Packed, Way::Alone].map(|it| counted(implementation, dialect, it));
    let (ours, theirs) = (verdicts(&packed.0), verdicts(&alone.0));
    let different = ours.iter().filter(|(name, verdict)| theirs.get(*name) != Some(verdict));
    assert_eq!(different.collect::<Vec<_>>(), [], "{dialect}");
    [packed.1, alone.1]
}

#[test]
fn a_sound_implementation_gets_the_same_verdicts_in_a_third_of_the_runs() {
    for dialect in Dialect::ALL.iter().copied() {
        let reference = Reference::new(dialect, Profile::default());
        let [packed, alone] = assert_same_verdicts(&reference, dialect);
        assert!(packed <= 600 && 3 * packed <= alone, "{dialect}: {packed} of {alone}");
    }
}

#[test]
fn wrong_values_aborts_and_refusals_fail_the_same_cases_in_packs() {
    let faults: [Bend; 3] =
        [Code(r"\( *-", "("), Abort(r"IF .*\^", "EVALUATOR FAULT"), Lack(r"FN[A-Z] +\(")];
    let [packed, alone] = assert_same_verdicts(&Bent::in_all(&faults), DIALECT);
    assert!(packed + 1_000 <= alone, "{packed} of {alone}");
}

#[test]
#[ignore = "slow; CI runs it"]
fn an_implementation_that_breaks_most_packs_pays_little_more_than_without_them() {
    let nearly_all: [&[Bend]; 2] =
        [&[Lack(r"[-+*/]|\d\.|\$")], &[Output(r"([ -][\d.]+(E[-+]\d+)?) ", "$1")]];
    for faults in nearly_all {
        let [packed, alone] = assert_same_verdicts(&Bent::in_all(faults), DIALECT);
        assert!(10 * packed <= 11 * alone, "{packed} of {alone}");
    }
}

#[test]
fn a_value_that_is_not_stored_is_not_found_left_over_from_another_case() {
    let loses_stores = Bent::new(Code(r"LET [A-Z]=\+.*", "REM"));
    assert_same_verdicts(&loses_stores, DIALECT);
    assert!(counted(&loses_stores, DIALECT, Way::Packed).0.violations().count() > 0);
}

#[test]
fn a_fault_that_shows_before_the_run_or_only_in_its_first_row_is_not_lost_in_a_pack() {
    let sound = Bent::new(Output(r"\A(A{14}) B", "${1}B"));
    let closing_point = regex_lite::Regex::new(r"\d\.\s").unwrap();
    let warning = |sample: &Sample| {
        let mut seen = sound.run(sample).unwrap();
        if closing_point.is_match(&sample.program) {
            seen.output.insert_str(0, "ODD FULL STOP\n");
        }
        seen
    };
    assert_same_verdicts(&warning, DIALECT);
}

#[test]
fn a_pack_that_fails_while_its_cases_pass_is_a_finding() {
    let sound = Bent::in_all(&[]);
    let forgetful = |sample: &Sample| match sample.program.matches(" DIM ").count() {
        0..5 => sound.run(sample).unwrap(),
        _ => Observation::new("", "NO ROOM FOR ANOTHER DIM"),
    };
    let cases = || Case::derived(DIALECT).filter(|case| case.name.ends_with("-in-subscript"));
    let examiner = Examiner::probing(&forgetful, DIALECT).unwrap();
    let report = examiner.conform(cases()).unwrap();
    let [finding] = &report.findings[..] else { panic!("{:#?}", report.findings) };
    assert_eq!(finding.witness.matches(" DIM ").count(), 5, "{}", finding.witness);
    let mut failing = report.cases.iter().filter(|it| it.judgement.verdict != Verdict::Conforms);
    assert!(failing.all(|case| case.pack && finding.cases.contains(&case.name)));
    assert_eq!(examiner.without_packs().conform(cases()).unwrap().findings, []);
}

#[test]
fn a_rung_that_only_gives_a_wrong_value_does_not_keep_cases_out_of_packs() {
    let bent = Bent::new(Code(r"(DEF FN[A-Z]\(X\))=X$", "$1=0"));
    let alone = Mutex::new(Vec::new());
    let noting = |sample: &Sample| {
        alone.lock().unwrap().push(sample.program.clone());
        bent.run(sample).unwrap()
    };
    let report = Examiner::probing(&noting, DIALECT).unwrap().conform(Case::of(DIALECT)).unwrap();
    assert!(report.findings.iter().any(|it| it.basis == Basis::Ladder));
    let (alone, calls) = (alone.into_inner().unwrap(), "DEF FNP(O)=O+1");
    let with_calls = Vec::from_iter(Case::derived(DIALECT).filter(|it| it.program.contains(calls)));
    let unpacked = with_calls.iter().filter(|it| alone.contains(&it.program)).count();
    assert!(2 * unpacked < with_calls.len(), "{unpacked} of {}", with_calls.len());
}

#[test]
fn cases_with_a_nonfatal_exception_share_packs_where_reports_stand_among_the_output() {
    let sound = Bent::in_all(&[]);
    let in_line = |sample: &Sample| {
        let Ok(program) = Program::load(&sample.program, DIALECT) else {
            return sound.run(sample).unwrap();
        };
        let (mut output, mut replies) = (String::new(), sample.replies.iter());
        let mut state = State::new(&program);
        while !matches!(state.status(), Status::Ended(_)) {
            state = match state.status() {
                Status::Waiting(Request::Reply) => state.reply(replies.next().map(String::as_str)),
                Status::Waiting(_) => state.seed(output.len() as u64),
                _ => observe(state, |step, _| {
                    output.extend(step.exception().map(|it| format!("Trouble: {}\n", it.code)));
                    output += step.output();
                    ControlFlow::Continue(())
                }),
            };
        }
        Observation::new(output, "")
    };
    let divides = |case: &&Case| case.program.contains("/Z") && case.outcome == Outcome::Ends;
    let alone = Mutex::new(Vec::new());
    let noting = |sample: &Sample| {
        alone.lock().unwrap().push(sample.program.clone());
        in_line(sample)
    };
    let cases = Case::of(DIALECT).filter(|case| case.passes.is_none());
    let report = Examiner::probing(&noting, DIALECT).unwrap().conform(cases).unwrap();
    let (alone, verdicts) = (alone.into_inner().unwrap(), verdicts(&report));
    let derived = Vec::from_iter(Case::derived(DIALECT).filter(divides));
    assert!(derived.len() > 5 && derived.iter().all(|it| verdicts[&*it.name] == Verdict::Conforms));
    assert!(2 * derived.iter().filter(|it| alone.contains(&it.program)).count() < derived.len());
    // One control for each message is enough.
    let controls = alone.iter().filter(|it| it.contains("NO EXC") && it.contains("/Z"));
    assert_eq!(controls.count(), 1);
}
