//! What the test targets share.

#![allow(dead_code, reason = "each test target uses its own part")]

use std::collections::BTreeSet;

use vdl_basic::conformance::Outcome;
use vdl_basic::{
    Diagnostic, Dialect, Ending, Profile, Program, Run, Script, State, Step, Value, step,
};

/// Numbers statements 10, 20 and so on, and adds END. ` / ` separates them.
pub fn numbered(statements: &str) -> String {
    let parts = statements.split('"').enumerate();
    let parts =
        parts.map(|(n, part)| if n % 2 == 0 { part.replace(" / ", "\n") } else { part.to_owned() });
    let lines = parts.collect::<Vec<_>>().join("\"");
    let statements = lines.lines().chain(["END"]);
    statements.zip(1..).map(|(statement, n)| format!("{} {statement}\n", n * 10)).collect()
}

/// Loads statements as ECMA-55, however long they are.
pub fn load(statements: &str) -> Program {
    let text = numbered(statements);
    let language = vdl_basic::Language::lenient(Dialect::Ecma55);
    Program::load(&text, language).unwrap_or_else(|errors| panic!("{text}\n{errors}"))
}

pub fn run(statements: &str) -> Run {
    run_under(statements, &Profile::default(), &[])
}

pub fn run_under(statements: &str, profile: &Profile, replies: &[&str]) -> Run {
    State::with_profile(&load(statements), profile).unwrap().run(replies)
}

pub fn number(state: &State, name: &str) -> f64 {
    match state.variable(name) {
        Some(Value::Number(number)) => number,
        other => panic!("{name} is {other:?}"),
    }
}

pub fn profile(toml: &str) -> Profile {
    Profile::built_in(toml).unwrap_or_else(|| Profile::from_toml(toml).unwrap())
}

/// The built-in profiles, and one at the generous end of everything.
pub fn conforming_profiles() -> Vec<Profile> {
    let generous = "numbers = 'decimal'\nprecision = 12\nmachine_infinity = 1e99\n\
        significance_width = 11\nmargin = 132\nzone_width = 22\nzones = 6\nmax_string = 255";
    ["default", "minimal", "single", "bas55", generous].map(profile).into()
}

/// Every step of a run, and its last state.
pub fn steps(mut state: State, replies: &[&str]) -> (Vec<Step>, State) {
    let (mut records, mut script) = (Vec::new(), Script::new(replies));
    loop {
        let (next, record) = step(state.answered_by(&mut script));
        let Some(record) = record else { return (records, next) };
        records.push(record);
        state = next;
    }
}

pub fn trimmed(output: &str) -> String {
    output.lines().map(|line| line.trim_end().to_owned() + "\n").collect()
}

/// Each exception as `code@line`.
pub fn reported<'a>(exceptions: impl IntoIterator<Item = &'a Diagnostic>) -> BTreeSet<String> {
    exceptions.into_iter().map(|each| format!("{}@{}", each.code, each.line.unwrap_or(0))).collect()
}

pub fn outcome_of(ending: Ending) -> Outcome {
    match ending {
        Ending::End => Outcome::Ends,
        Ending::Stop => Outcome::Stops,
        Ending::Fatal => Outcome::Fatal,
        other => panic!("the run ended with {other:?}"),
    }
}
