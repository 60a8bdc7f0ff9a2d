//! "Four definitions": the run under each document, and each place where they differ.

use serde::Serialize;
use ts_rs::TS;
use vdl_basic::trace::{self, Disagreement, Matter, disagreements};
use vdl_basic::{Dialect, State};

use crate::words::{Message, Part, Rule, Run};
use crate::work::{MOST_STEPS, Work};

const MOST_ERRORS: usize = 3;
const MOST_DIFFERENCES: usize = 100;

#[derive(Serialize, TS)]
pub struct Definitions {
    sides: Vec<Side>,
    /// Those in spacing come last.
    differences: Part<Difference>,
}

/// One document's run, or the errors for which it has none.
#[derive(Serialize, TS)]
struct Side {
    document: &'static str,
    errors: Part<Message>,
    run: Option<Run>,
}

#[derive(Serialize, TS)]
struct Difference {
    kind: Kind,
    variable: Option<String>,
    line: Option<u32>,
    times: u64,
    /// The variables that the statement reads, and that differed already.
    earlier: Vec<String>,
    versions: Vec<Version>,
}

#[derive(Serialize, TS)]
#[serde(rename_all = "lowercase")]
enum Kind {
    Exception,
    Value,
    Output,
    Spacing,
    Flow,
}

#[derive(Serialize, TS)]
struct Version {
    dialect: &'static str,
    document: &'static str,
    did: String,
    /// What is to be said before the rule, if the document does not itself state it.
    silence: Option<String>,
    rule: Option<Rule>,
    /// The position just after the statement, in this dialect's run.
    position: u64,
}

impl Definitions {
    pub fn of(work: &Work) -> Result<Self, String> {
        let (mut sides, mut starts) = (Vec::new(), Vec::<State>::new());
        for dialect in Dialect::ALL.iter().copied() {
            let loaded = Work { dialect, ..work.clone() }.load();
            let errors = loaded.as_ref().err().map_or(&[][..], |it| it.diagnostics());
            let start = loaded.as_ref().ok().map(|it| work.start_of(it)).transpose()?;
            let start = start.map(|it| it.with_max_steps(MOST_STEPS));
            let run = start.clone().map(|it| it.run_on(work.script()));
            sides.push(Side {
                document: dialect.document(),
                errors: Part::first(MOST_ERRORS, errors, |it| Message::new(it, dialect)),
                run: run.map(|it| Run::new(&it.output, &it.exceptions, it.ending, dialect)),
            });
            starts.extend(start);
        }
        let found = disagreements(&starts, &work.script());
        Ok(Self { sides, differences: Part::first(MOST_DIFFERENCES, &found, difference) })
    }
}

fn difference(found: &Disagreement) -> Difference {
    let (kind, variable) = match &found.matter {
        Matter::Exception => (Kind::Exception, None),
        Matter::Value(name) => (Kind::Value, Some(name.clone())),
        Matter::Spacing => (Kind::Spacing, None),
        Matter::Flow => (Kind::Flow, None),
        _ => (Kind::Output, None),
    };
    let versions = found.versions.iter().map(|it| version(it, &found.versions)).collect();
    Difference {
        kind,
        variable,
        line: found.line,
        times: found.times,
        earlier: found.earlier.clone(),
        versions,
    }
}

fn version(own: &trace::Version, all: &[trace::Version]) -> Version {
    let (dialect, document) = (own.dialect, own.dialect.document());
    let silence = own.requirement.and_then(|rule| match rule.applies_to(dialect) {
        true if rule.is_borrowed(dialect) => {
            Some(format!("{document} is silent or damaged here, so this is borrowed:"))
        }
        true => None,
        false => Some(format!("{document} is silent here. It has no rule like this one:")),
    });
    let rule = own.requirement.and_then(|rule| {
        let mut holders = [dialect].into_iter().chain(all.iter().map(|it| it.dialect));
        Some(Rule::new(rule, holders.find(|it| rule.applies_to(*it))?))
    });
    Version {
        dialect: dialect.name(),
        document,
        did: own.did.clone(),
        silence,
        rule,
        position: own.position,
    }
}
