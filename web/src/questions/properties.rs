//! "Properties": what comes of each property in a file.

use serde::Serialize;
use ts_rs::TS;
use vdl_basic::Diagnostic;
use vdl_basic::conformance::{self, Property, PropertyCheck};

use crate::words::Message;
use crate::work::Work;

#[derive(Serialize, TS)]
pub struct Properties {
    results: Vec<Tested>,
    /// What is wrong with the file, if anything is.
    mistake: Option<Message>,
}

#[derive(Serialize, TS)]
struct Tested {
    name: String,
    result: String,
    detail: String,
    counterexample: Option<Counterexample>,
}

#[derive(Serialize, TS)]
struct Counterexample {
    /// Such as `n = 0`.
    holes: Vec<String>,
    /// It tests the claim at its end, if that is a comparison.
    program: String,
    /// The program that the claim compares it with.
    other: Option<String>,
    replies: Vec<String>,
    /// The profile under which the claim is broken, as a work has it.
    profile: String,
    claim: String,
    seen: String,
    /// What the standard leaves open there.
    choice: Option<String>,
}

impl Properties {
    /// Of the work, only the dialect and the lenience count.
    pub fn of(file: &str, work: &Work) -> Self {
        let all = Property::from_toml(file)
            .and_then(|all| all.iter().map(|it| tested(it, work)).collect());
        let mistake = all.as_ref().err().map(|it| Message::new(it, work.dialect));
        Self { results: all.unwrap_or_default(), mistake }
    }
}

fn tested(property: &Property, work: &Work) -> Result<Tested, Box<Diagnostic>> {
    let name = property.name().to_owned();
    if !property.is_for(work.dialect) {
        let detail = format!("it is not for {}; choose another dialect", work.dialect.document());
        return Ok(Tested { name, result: "skipped".to_owned(), detail, counterexample: None });
    }
    let found = PropertyCheck::new(work.language()).check(property)?;
    Ok(Tested {
        name,
        result: found.result.to_string(),
        detail: found.detail,
        counterexample: found.counterexample.map(counterexample),
    })
}

fn counterexample(found: conformance::Counterexample) -> Counterexample {
    Counterexample {
        holes: found.holes.iter().map(|(name, value)| format!("{name} = {value}")).collect(),
        program: found.with_checks.unwrap_or(found.program),
        other: found.same_as.or(found.differs_from),
        replies: found.replies,
        profile: found.profile.unwrap_or("default".to_owned()),
        claim: found.claim,
        seen: found.seen,
        choice: found.choice.map(|it| format!("{} (clause {})", it.what, it.clause)),
    }
}
