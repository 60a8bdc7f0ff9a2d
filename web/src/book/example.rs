//! A requirement's case, with the step that applies the rule and the profile's values that matter.

use std::collections::BTreeSet;

use serde::Serialize;
use serde_json::{Value, json};
use ts_rs::TS;
use vdl_basic::conformance::Case;
use vdl_basic::trace::{Level, Record, Recorder};
use vdl_basic::{Dialect, Profile, Program, Requirement, Script, State};

/// No case needs more steps than this to show its rule.
const MOST_STEPS: u64 = 200_000;

#[derive(Serialize, TS)]
pub struct Example {
    dialect: &'static str,
    program: String,
    replies: Vec<String>,
    /// As a work has it.
    profile: String,
    /// Each value of that profile with which the result was seen to change, such as `margin = 75`.
    depends_on: Vec<String>,
    output: Option<String>,
    exceptions: Vec<String>,
    outcome: String,
    /// Where the rule has just been applied, unless it is one on the program as a whole.
    moment: Option<Moment>,
}

#[derive(Serialize, TS)]
struct Moment {
    position: u64,
    line: u32,
    /// A rule on a statement's form is applied by no one instruction.
    by_statement: bool,
}

impl Example {
    pub fn of(rule: Requirement, dialect: Dialect) -> Option<Self> {
        let case = Case::example(rule, dialect)?;
        let (program, profile) = (Program::load(&case.program, dialect).ok(), case.profile());
        let profile_or_default = profile.clone().unwrap_or_default();
        let start = program.as_ref().and_then(|it| start(it, &profile_or_default));
        let depends_on =
            program.zip(profile.as_ref()).map(|(it, profile)| depends_on(&it, profile, case));
        Some(Self {
            dialect: dialect.name(),
            program: case.program.clone(),
            replies: case.replies.clone(),
            profile: profile_or_default.to_settings(),
            depends_on: depends_on.unwrap_or_default(),
            output: case.output.clone(),
            exceptions: case.exceptions.clone(),
            outcome: format!("{:?}", case.outcome).to_lowercase(),
            moment: start.and_then(|it| moment(rule, &it, case)),
        })
    }
}

fn start(program: &Program, profile: &Profile) -> Option<State> {
    Some(State::with_profile(program, profile).ok()?.with_max_steps(MOST_STEPS))
}

fn moment(rule: Requirement, start: &State, case: &Case) -> Option<Moment> {
    let records = || Recorder::new(start.clone(), Level::Instruction, Script::new(&case.replies));
    let at =
        |by_statement| move |it: Record| Moment { position: it.step, line: it.line, by_statement };
    let applied = (records().find(|it| it.requirement == Some(rule)))
        .or_else(|| records().find(|it| it.also.contains(&rule)));
    applied.map(at(false)).or_else(|| {
        let lines = BTreeSet::from_iter(start.program().lines_using(rule));
        let (mut recorder, mut is_there) = (records(), false);
        while let Some(record) = recorder.next() {
            is_there |= record.step > 1 && lines.contains(&record.line);
            if is_there && recorder.state()?.is_between_statements() {
                return Some(at(true)(record));
            }
        }
        None
    })
}

/// Each key is given other values in turn: those of the built-in profiles, and some near its own.
fn depends_on(program: &Program, profile: &Profile, case: &Case) -> Vec<String> {
    let result = |profile: &Profile| {
        let run = start(program, profile)?.run_on(Script::new(&case.replies));
        let rows = Vec::from_iter(run.output.lines().map(|row| row.trim_end().to_owned()));
        Some((rows, Vec::from_iter(run.exceptions.into_iter().map(|it| it.code))))
    };
    let (own, usual) = (json!(profile), result(profile));
    let built_in =
        Vec::from_iter(Profile::BUILT_IN.iter().map(|(name, _)| json!(Profile::built_in(name))));
    let matters = |(key, value): &(&String, &Value)| {
        let near = match (value.as_bool(), value.as_u64()) {
            (Some(it), _) => vec![json!(!it)],
            (_, Some(it)) => vec![json!(it + 1), json!(it.saturating_sub(1)), json!(100 * it)],
            _ => vec![json!("> ")],
        };
        let others = near.into_iter().chain(built_in.iter().map(|it| it[key].clone()));
        others.into_iter().any(|other| {
            let mut changed = own.clone();
            changed[key] = other;
            let changed = serde_json::from_value(changed).ok().and_then(|it| result(&it));
            changed.is_some() && changed != usual
        })
    };
    let keys = own.as_object().into_iter().flatten();
    keys.filter(matters).map(|(key, value)| format!("{key} = {value}")).collect()
}
