//! What the tabs ask about a program as a whole, and what the site's build asks.

mod definitions;
mod portable;
mod properties;

use serde::Serialize;
use ts_rs::TS;
use vdl_basic::Requirement;
use vdl_basic::conformance::{Latitude, Observation, Sample, exercised, judge};

use crate::book::{Book, book};
use crate::protocol::{requests, typescript};
use crate::words::Rule;
use crate::work::{MOST_STEPS, Work};
use definitions::Definitions;
use portable::{Orders, Portability};
use properties::Properties;

requests! {
    Definitions { work: Work } -> Definitions = Definitions::of(&work)?;
    Portable { work: Work } -> Portability = Portability::of(&work)?;
    Orders { work: Work } -> Orders = Orders::of(&work)?;
    Properties { work: Work, file: String } -> Properties = Properties::of(&file, &work);
    Syntax { work: Work } -> String = work.accepted()?.to_vdl();
    Judge { work: Work, output: String, messages: String } -> Judgement = verdict(&work, output, messages);
    Book {} -> Book = book()?;
    Protocol {} -> String = typescript();
}

#[derive(Serialize, TS)]
struct Judgement {
    verdict: String,
    /// If the program is not standard, why not. Its output is then not checked.
    rejection: Option<String>,
    detail: String,
    /// If some words were taken for the report of an exception, the first line that could have one.
    reported_from: Option<u32>,
    /// Whether the run comes to an INPUT.
    asks: bool,
    line: Option<u32>,
    allowed: Option<String>,
    seen: Option<String>,
    rule: Option<Rule>,
}

/// Nothing is known of the implementation that gave the output, so any profile is allowed.
fn verdict(work: &Work, output: String, messages: String) -> Judgement {
    let sample = Sample::new(&work.program, &work.replies);
    let found =
        judge(&sample, &Observation::new(output, messages), &Latitude::any(work.language()));
    Judgement {
        verdict: found.verdict.to_string(),
        rejection: work.accepted().err(),
        reported_from: found.reported_from(),
        asks: work.start().is_ok_and(|it| {
            exercised(it.with_max_steps(MOST_STEPS), &work.replies)
                .contains(Requirement::InputWaits)
        }),
        detail: found.detail,
        line: found.line,
        allowed: found.allowed,
        seen: found.seen,
        rule: found.requirement.map(|it| Rule::new(it, work.dialect)),
    }
}
