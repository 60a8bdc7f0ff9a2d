//! What the page can ask about a program as a whole.

use serde_json::{Value, json};
use vdl_basic::conformance::{Latitude, Observation, Sample, judge};
use vdl_basic::trace::{Explorer, first_difference};
use vdl_basic::{Diagnostic, Dialect, State};

use crate::catalogue::rule;
use crate::work::Work;

/// The most errors that are marked, steps in a run that is compared or explored, and outcomes.
const MOST_ERRORS: usize = 200;
const MOST_STEPS: u64 = 2_000_000;
const MOST_OUTCOMES: usize = 50;
/// How much of a whole run's output, and how many of its exceptions or variables, are shown.
const MOST_OUTPUT: usize = 10_000;
const MOST_ITEMS: usize = 20;

fn with_rule(diagnostic: &Diagnostic, dialect: Dialect) -> Value {
    let mut value = json!(diagnostic);
    value["rule"] = diagnostic.requirement.map(|it| rule(it, dialect)).into();
    value
}

fn shortened(output: &str) -> String {
    let end = output.floor_char_boundary(MOST_OUTPUT);
    format!("{}{}", &output[..end], if end < output.len() { "…" } else { "" })
}

pub fn check(work: &Work) -> Value {
    let loaded = work.load();
    let diagnostics = loaded.as_ref().map_or_else(|it| it.diagnostics(), |it| it.notes());
    diagnostics.iter().take(MOST_ERRORS).map(|it| with_rule(it, work.dialect)).collect()
}

/// The run in each dialect, and where it parts from that in the chosen one.
pub fn compare(work: &Work) -> Value {
    let start = |work: &Work| work.start().map(|state| state.with_max_steps(MOST_STEPS));
    let chosen = start(work).ok();
    let side = |dialect: &Dialect| {
        let work = Work { dialect: *dialect, ..work.clone() };
        let mut side = json!({ "dialect": dialect, "document": dialect.document() });
        match start(&work) {
            Err(_) => side["errors"] = check(&work),
            Ok(state) => {
                side["parting"] = chosen.as_ref().and_then(|it| parting(it, &state, &work)).into();
                let run = state.run_on(work.script());
                let exceptions: Vec<_> = run.exceptions.iter().take(MOST_ITEMS).collect();
                side["run"] = json!({ "output": shortened(&run.output), "exceptions": exceptions, "ending": run.ending });
            }
        }
        side
    };
    Dialect::ALL.iter().map(side).collect()
}

fn parting(chosen: &State, other: &State, work: &Work) -> Option<Value> {
    let difference = first_difference([chosen.clone(), other.clone()], &work.script())?;
    let dialects = [chosen, other].map(|state| state.program().dialect());
    let sides = difference.sides.iter().zip(dialects).map(|(side, dialect)| {
        json!({ "document": dialect.document(), "did": side.did, "rule": side.requirement.map(|it| rule(it, dialect)) })
    });
    Some(
        json!({ "step": difference.step, "at": difference.at, "line": difference.line, "sides": sides.collect::<Value>() }),
    )
}

pub fn explore(work: &Work) -> Result<Value, String> {
    let mut explorer = Explorer::default();
    explorer.most_runs = MOST_OUTCOMES;
    let found = explorer.explore(work.start()?.with_max_steps(MOST_STEPS), &mut work.script());
    let outcomes = found.outcomes.iter().map(|it| {
        let variables =
            it.variables.iter().take(MOST_ITEMS).map(|(name, value)| format!("{name} = {value}"));
        json!({
            "output": shortened(&it.output),
            "exceptions": it.exceptions.iter().take(MOST_ITEMS).collect::<Vec<_>>(),
            "ending": it.ending,
            "variables": variables.collect::<Value>(),
            "way": it.way.iter().take(MOST_ITEMS).map(ToString::to_string).collect::<Value>(),
        })
    });
    Ok(
        json!({ "outcomes": outcomes.collect::<Value>(), "limit": found.limit.map(|it| it.to_string()) }),
    )
}

/// Nothing is known of the implementation that gave the output, so any profile is allowed.
pub fn verdict(work: &Work, output: String, messages: String) -> Value {
    let sample = Sample::new(&work.program, &work.replies);
    let judgement =
        judge(&sample, &Observation::new(output, messages), &Latitude::any(work.language()));
    let mut value = json!(judgement);
    value["rule"] = judgement.requirement.map(|it| rule(it, work.dialect)).into();
    value
}
