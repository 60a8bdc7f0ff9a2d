//! "Portable?": the hazards, and the outcomes of every order of evaluation.

use serde::Serialize;
use ts_rs::TS;
use vdl_basic::Program;
use vdl_basic::conformance::{self, PortabilityCheck};
use vdl_basic::trace::Explorer;

use crate::words::{Part, Run};
use crate::work::{MOST_STEPS, Work};

const MOST_OUTCOMES: usize = 50;
const MOST_ITEMS: usize = 20;

#[derive(Serialize, TS)]
pub struct Portability {
    verdict: String,
    /// Whether the verdict takes the same values of RND for granted.
    draws: bool,
    hazards: Vec<Hazard>,
    /// What was neither shown to be harmless nor seen to do harm.
    unsettled: Part<String>,
    /// What may differ and does not count.
    notes: Vec<String>,
}

#[derive(Serialize, TS)]
struct Hazard {
    line: u32,
    row: Option<u32>,
    message: String,
    hint: &'static str,
    /// The document and the clause that leave it open.
    cited: String,
    runs: Vec<HazardRun>,
}

#[derive(Serialize, TS)]
struct HazardRun {
    does: String,
    /// As a work has it.
    profile: String,
    /// The position just after the step at which it parts from the other.
    position: u64,
}

fn in_line(line: Option<u32>, words: &str) -> String {
    line.map_or(words.to_owned(), |line| format!("line {line}: {words}"))
}

impl Portability {
    pub fn of(work: &Work) -> Result<Self, String> {
        let program = work.accepted()?;
        let check =
            PortabilityCheck::default().with_seed(work.seed.into()).with_max_steps(MOST_STEPS);
        let found = check.check(&program, &mut work.script());
        Ok(Self {
            verdict: found.verdict.to_string(),
            draws: found.notes.iter().any(|it| it.code == "rnd"),
            hazards: found.hazards.iter().map(|it| hazard(it, &program)).collect(),
            unsettled: Part::first(MOST_ITEMS, &found.unsettled, |it| {
                in_line(it.line, &it.message)
            }),
            notes: found.notes.iter().map(|it| in_line(it.line, &it.message)).collect(),
        })
    }
}

fn hazard(found: &conformance::Hazard, program: &Program) -> Hazard {
    let run = |run: &conformance::HazardRun| HazardRun {
        does: run.does.clone(),
        profile: run.profile.to_settings(),
        position: run.step,
    };
    Hazard {
        line: found.line,
        row: program.row_of(found.line),
        message: found.message.clone(),
        hint: found.hint,
        cited: format!("{} {}", program.dialect().document(), found.clause),
        runs: found.runs.iter().map(run).collect(),
    }
}

#[derive(Serialize, TS)]
pub struct Orders {
    outcomes: Vec<OrderOutcome>,
    /// Why the list is partial, if it is.
    limit: Option<String>,
}

#[derive(Serialize, TS)]
struct OrderOutcome {
    /// Where it departs from the profile's order.
    way: Part<String>,
    run: Run,
    variables: Part<String>,
}

impl Orders {
    pub fn of(work: &Work) -> Result<Self, String> {
        let mut explorer = Explorer::default();
        explorer.most_runs = MOST_OUTCOMES;
        let found = explorer.explore(work.start()?.with_max_steps(MOST_STEPS), &mut work.script());
        let outcomes = found.outcomes.iter().map(|it| OrderOutcome {
            way: Part::first(MOST_ITEMS, &it.way, ToString::to_string),
            run: Run::new(&it.output, &it.exceptions, it.ending, work.dialect),
            variables: Part::first(MOST_ITEMS, &it.variables, |(name, value)| {
                format!("{name} = {value}")
            }),
        });
        Ok(Self { outcomes: outcomes.collect(), limit: found.limit.map(|it| it.to_string()) })
    }
}
