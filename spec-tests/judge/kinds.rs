//! Faults that only a table of values, a long run or a run with a history shows.

use std::collections::HashMap;
use std::io;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use regex_lite::Regex;
use vdl_basic::conformance::{
    Case, Examiner, Implementation, Observation, Report, Sample, Trouble, Verdict,
};
use vdl_basic::{Dialect, Program, Requirement, State, Step, observe};

use super::bending::Bend::{self, Code, Output, Text};
use super::bending::Bent;

const DIALECT: Dialect = Dialect::Ecma55;

fn report(implementation: &impl Implementation, is_wanted: impl Fn(&Case) -> bool) -> Report {
    let cases = Case::written(DIALECT).filter(|case| is_wanted(case));
    Examiner::probing(implementation, DIALECT).unwrap().conform(cases).unwrap()
}

#[track_caller]
fn assert_convicted(implementation: &impl Implementation, name: &str) {
    let report = report(implementation, |case| case.passes.is_none());
    assert!(report.violations().count() > 0, "{name}");
}

#[rustfmt::skip]
const FAULTS: &[(&str, Bend)] = &[
    ("RND inside IF does not advance", Code(r"(IF .*)RND<\.5", "$1.25<.5")),
    ("a loop with STEP 0 below its limit is skipped", Code(r"=0 TO 1 STEP 0$", "=2 TO 1")),
    ("a subroutine's loop ends the caller's", Text(r"FOR ([A-Z])=[A-Z] TO 9\n(\d+ RETURN)", "FOR $1=9 TO 9\n$2")),
    ("a remark with one quote is dropped", Text(r#"(?m)^\d+ REM[^"\n]*"[^"\n]*\n"#, "")),
    ("70.1 prints as 70.01", Output(r"70\.1 ", "70.01 ")),
    (".123451 gains a digit", Output(r"\.123451 ", ".1234511 ")),
    (".9999999 prints as spaces", Code(r"LET [A-Z]=\.9999999$", "PRINT \"  \"")),
    ("a TAB far back adds a blank row", Code(r"TAB\(60\);TAB\(30\)", "TAB(60);TAB(2);TAB(1);TAB(30)")),
    ("TAB is one short on every row but the first", Output(r"\n ( {8,}[A-Z])", "\n$1")),
];

#[test]
fn a_fault_of_one_value_or_one_history_is_a_violation() {
    FAULTS.iter().for_each(|(name, bend)| assert_convicted(&Bent::new(*bend), name));
}

#[test]
fn rnd_is_not_blamed_for_the_statement_that_it_stands_in() {
    let whole_limits = Bent::new(Code(r"(FOR .* TO )([^S]*)$", "${1}INT($2)"));
    let report = report(&whole_limits, |case| case.name.contains("draws-anew"));
    assert!(report.violations().count() > 0);
    assert!(!report.violated().contains(&Requirement::Rnd), "{:#?}", report.findings);
}

/// An implementation that changes a program in which a pattern finds a letter.
fn rewriting(pattern: &str, rewrite: fn(&str, &str) -> String) -> impl Implementation {
    let (sound, pattern) = (Bent::in_all(&[]), Regex::new(pattern).unwrap());
    move |sample: &Sample| {
        let letters = pattern.captures_iter(&sample.program);
        let program = letters.fold(sample.program.clone(), |text, it| rewrite(&text, &it[1]));
        sound.run(&Sample::new(program, &sample.replies)).unwrap()
    }
}

#[test]
fn so_is_a_list_of_255_that_loses_its_stores_or_an_input_that_keeps_its_first_datum() {
    let loses = |text: &str, name: &str| text.replace(&format!("LET {name}("), "REM (");
    assert_convicted(&rewriting(r"DIM ([A-Z])\(255\)", loses), "a bound of 255");
    let keeps = |text: &str, name: &str| {
        text.replace(&format!("INPUT {name},{name}\n"), &format!("INPUT {name},Z9\n"))
    };
    assert_convicted(&rewriting(r"INPUT ([A-Z]),", keeps), "INPUT A,A");
}

fn follow(program: &str, mut goes_on: impl FnMut(&Step) -> bool) {
    let Ok(program) = Program::load(program, DIALECT) else { return };
    observe(State::new(&program).with_max_steps(4_000_000), |step, _| match goes_on(step) {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(()),
    });
}

#[test]
fn each_outcome_of_each_statement_comes_over_32768_times_in_some_case() {
    let mut counts: HashMap<&str, usize> = HashMap::new();
    for case in Case::written(DIALECT).filter(|case| case.passes.is_some()) {
        follow(&case.program, |step| {
            step.requirements().iter().for_each(|it| *counts.entry(it.id()).or_default() += 1);
            true
        });
    }
    let outcomes = "let.numeric let.string goto.transfers if.true if.false gosub.transfers \
        return.resumes on.selects for.repeats for.no-passes for.early-exit next.increments \
        print.keeps-line read.in-order restore.rewinds data.passed-over dim.passed-over \
        def.passed-over def.value remark.passed-over";
    let rare = outcomes.split(' ').filter(|id| counts.get(id).is_none_or(|it| *it <= 32_768));
    assert_eq!(rare.collect::<Vec<_>>(), [""; 0]);
}

/// It ends a run with this trouble or message once so many IFs have been false.
fn tiring(most: usize, trouble: Option<Trouble>) -> impl Implementation {
    let sound = Bent::in_all(&[]);
    move |sample: &Sample| {
        let mut count = 0;
        follow(&sample.program, |step| {
            count += usize::from(step.requirements().contains(&Requirement::IfFalse));
            count < most
        });
        if count < most {
            return sound.run(sample).unwrap();
        }
        let mut seen = Observation::new("", if trouble.is_none() { "OUT OF MEMORY" } else { "" });
        seen.trouble.clone_from(&trouble);
        seen
    }
}

fn is_on_if(case: &Case) -> bool {
    case.passes.is_some() && case.tests == [Requirement::IfFalse]
}

#[test]
#[ignore = "slow; CI runs it"]
fn a_run_that_dies_after_20000_false_ifs_is_a_violation() {
    let report = report(&tiring(20_000, None), is_on_if);
    let [finding] = &report.findings[..] else { panic!("{:#?}", report.findings) };
    assert!(finding.verdict == Verdict::Violates && finding.title.contains("OUT OF MEMORY"));
    assert!(finding.witness.contains("IF"), "{}", finding.witness);
}

#[test]
fn a_run_that_is_only_too_slow_for_them_is_not_settled() {
    let report = report(&tiring(20_000, Some(Trouble::Hang)), is_on_if);
    assert_eq!((report.count(Verdict::Inconclusive), report.cases.len()), (1, 1));
    assert_eq!(report.findings, []);
}

#[test]
fn one_that_is_too_slow_for_the_shortest_two_is_not_kept_waiting_for_the_others() {
    let (sound, timeouts) = (Bent::in_all(&[]), AtomicUsize::new(0));
    let slow = |sample: &Sample| {
        let mut seen = Observation::new("", "");
        if !sample.program.contains("TO 35000") {
            return sound.run(sample).unwrap();
        }
        timeouts.fetch_add(1, Relaxed);
        seen.trouble = Some(Trouble::Hang);
        seen
    };
    let report = report(&slow, |case| case.passes.is_some());
    assert!(report.cases.len() > 2 && report.count(Verdict::Inconclusive) == report.cases.len());
    assert_eq!(timeouts.load(Relaxed), 2);
}

/// It has a time limit of a second, and a loop of 700 passes takes it a third of that.
struct Slow {
    sound: Bent,
    long_runs: AtomicUsize,
}

impl Implementation for Slow {
    fn run(&self, sample: &Sample) -> io::Result<Observation> {
        self.long_runs.fetch_add(usize::from(sample.program.contains("TO 35000")), Relaxed);
        if sample.program.contains("TO 700\n") {
            std::thread::sleep(Duration::from_millis(333));
        }
        self.sound.run(sample)
    }

    fn time_limit(&self) -> Option<Duration> {
        Some(Duration::from_secs(1))
    }
}

#[test]
fn a_test_of_endurance_is_not_begun_if_a_part_shows_that_it_cannot_end_in_time() {
    let slow = Slow { sound: Bent::in_all(&[]), long_runs: 0.into() };
    let report = report(&slow, is_on_if);
    assert_eq!((report.count(Verdict::Inconclusive), slow.long_runs.load(Relaxed)), (1, 0));
}
