//! Finding the first statement at which two runs part.

use std::collections::HashSet;

use serde::Serialize;

use super::{Header, Level, Record, Recorder};
use crate::interpreter::Script;
use crate::machine::{Change, Ending, State, Value};
use crate::standard::{Diagnostic, Dialect, Force, Requirement};
use crate::syntax::{Program, Statement};

/// The ways in which two runs can part.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Aspect {
    /// One side rejects the program.
    #[cfg_attr(feature = "cli", value(skip))]
    Acceptance,
    /// The exceptions of a statement.
    Exception,
    /// The values that a statement assigns.
    State,
    /// What a statement prints.
    Output,
    /// The line that runs next.
    #[cfg_attr(feature = "cli", value(skip))]
    Control,
}

/// Where and how two runs part.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Difference {
    /// In what they part.
    pub aspect: Aspect,
    /// The statement's place in the first side's trace.
    pub step: u64,
    /// The number of its first instruction there.
    pub at: Option<u64>,
    /// Its line.
    pub line: Option<u32>,
    /// What each side did.
    pub sides: [Account; 2],
}

/// What one side did there, and under which rule.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Account {
    /// Words such as `sets I = 4`.
    pub did: String,
    /// The rule that best explains it.
    pub requirement: Option<Requirement>,
    /// Where its dialect's document states that rule.
    pub clause: Option<String>,
}

/// The first statement at which two runs of one program part, if they do before either reaches a
/// limit. Each gets the same answers.
pub fn first_difference(starts: [State; 2], answers: &Script) -> Option<Difference> {
    let comparison = Comparison::new(&starts[0].program(), 0.0, &[]);
    let sides = starts.map(|start| Side::<std::convert::Infallible> {
        header: Header::new(&start, Level::Statement, answers),
        records: Box::new(Recorder::new(start, Level::Statement, answers.clone()).map(Ok)),
    });
    match comparison.run(sides) {
        Ok(Compared::Different(difference)) => Some(*difference),
        _ => None,
    }
}

/// One of the two runs: a statement-level trace, and what its header says.
pub(crate) struct Side<'a, E> {
    pub header: Header,
    pub records: Box<dyn Iterator<Item = Result<Record, E>> + 'a>,
}

pub(crate) struct Comparison {
    /// The relative difference up to which two numbers count as the same.
    pub tolerance: f64,
    pub ignored: Vec<Aspect>,
    /// The lines that do nothing when reached. Another implementation may not trace them.
    passive: HashSet<u32>,
}

/// The end of a comparison.
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command reports a likeness"))]
pub(crate) enum Compared {
    /// With the fatal exception that ended both runs, if one did.
    Same {
        statements: u64,
        fatal: Option<Diagnostic>,
    },
    /// One side reached a limit first.
    Limited {
        statements: u64,
    },
    Different(Box<Difference>),
}

impl Comparison {
    pub fn new(program: &Program, tolerance: f64, ignored: &[Aspect]) -> Self {
        use Statement::{Data, Def, Dim, Null, Option, Remark};
        let lines = program.0.lines.iter();
        let passive = lines
            .filter(|line| matches!(line.statement, Data | Def(_) | Dim | Null | Option | Remark));
        Self {
            tolerance,
            ignored: ignored.to_vec(),
            passive: passive.map(|line| line.number).collect(),
        }
    }

    pub fn run<E>(&self, mut sides: [Side<'_, E>; 2]) -> Result<Compared, E> {
        let (mut previous, mut statements) = ([Record::default(), Record::default()], 0);
        loop {
            // The second side goes first, since a trace may hold the replies that the first needs.
            let b = self.next_active(&mut sides[1])?;
            let a = self.next_active(&mut sides[0])?;
            let headers = [&sides[0].header, &sides[1].header];
            if a.iter().chain(&b).any(|record| record.ending == Some(Ending::Limit)) {
                return Ok(Compared::Limited { statements });
            }
            let lines = [&a, &b].map(|record| record.as_ref().map(|record| record.line));
            let Some((a, b)) = a.zip(b).filter(|_| lines[0] == lines[1]) else {
                let went = |line: Option<u32>| {
                    line.map_or("the run ends".to_owned(), |line| format!("goes on to line {line}"))
                };
                return Ok(match lines {
                    [None, None] => {
                        let [last, _] = previous;
                        Compared::Same {
                            statements,
                            fatal: last.exception.filter(|_| last.ending == Some(Ending::Fatal)),
                        }
                    }
                    _ => different(Aspect::Control, &previous, headers, lines.map(went)),
                });
            };
            statements += 1;
            previous = [a, b];
            if let Some((aspect, did)) = self.parting(&previous, headers[1]) {
                return Ok(different(aspect, &previous, headers, did));
            }
        }
    }

    fn next_active<E>(&self, side: &mut Side<'_, E>) -> Result<Option<Record>, E> {
        let is_passive =
            |record: &Record| self.passive.contains(&record.line) && record.ending.is_none();
        side.records.find(|record| !record.as_ref().is_ok_and(is_passive)).transpose()
    }

    /// How two records of one statement differ. What the second's trace need not hold is compared
    /// only where it is given.
    fn parting(&self, pair: &[Record; 2], second: &Header) -> Option<(Aspect, [String; 2])> {
        let [a, b] = pair;
        let counts = |aspect: Aspect, key: &str, given: bool| {
            !self.ignored.contains(&aspect) && (given || second.records(key))
        };
        let raised = |record: &Record| {
            let all: Vec<String> = record
                .exceptions()
                .map(|each| format!("{} {}", each.severity, each.code))
                .collect();
            if all.is_empty() {
                "raises no exception".to_owned()
            } else {
                format!("raises {}", all.join(", "))
            }
        };
        let codes =
            |record: &Record| record.exceptions().map(|each| each.code.clone()).collect::<Vec<_>>();
        if counts(Aspect::Exception, "exception", b.exception.is_some()) && codes(a) != codes(b) {
            return Some((Aspect::Exception, pair.each_ref().map(raised)));
        }
        let unmatched = b.changes.iter().find(|change| !self.is_matched(change, a));
        let unmatched = unmatched.or(a
            .changes
            .iter()
            .find(|change| second.records("changes") && !self.is_matched(change, b)));
        if let Some(Change { variable, .. }) =
            unmatched.filter(|_| counts(Aspect::State, "changes", true))
        {
            let did = |record: &Record| match record
                .changes
                .iter()
                .find(|change| change.variable == *variable)
            {
                Some(change) => format!("sets {change}"),
                None => format!("leaves {variable} as it was"),
            };
            return Some((Aspect::State, pair.each_ref().map(did)));
        }
        (counts(Aspect::Output, "output", !b.output.is_empty()) && a.output != b.output).then(
            || {
                (
                    Aspect::Output,
                    pair.each_ref().map(|record| format!("prints {:?}", record.output)),
                )
            },
        )
    }

    /// Whether the other record leaves the variable with the same value. Parameters do not count.
    fn is_matched(&self, change: &Change, other: &Record) -> bool {
        let theirs = other.changes.iter().find(|each| each.variable == change.variable);
        match (&change.new, theirs.map(|theirs| &theirs.new).or(change.old.as_ref())) {
            _ if change.variable.contains('.') => true,
            (Value::Number(a), Some(Value::Number(b))) => {
                (a - b).abs() <= self.tolerance * a.abs().max(b.abs())
            }
            (ours, theirs) => Some(ours) == theirs,
        }
    }
}

fn different(
    aspect: Aspect,
    pair: &[Record; 2],
    headers: [&Header; 2],
    did: [String; 2],
) -> Compared {
    let account = |(side, did): (usize, String)| {
        let dialect = headers[side].dialect.or(headers[0].dialect).unwrap_or_default();
        let requirement = telling_rule(aspect, &pair[side], &pair[1 - side], dialect);
        Account { did, requirement, clause: requirement.and_then(|each| each.clause(dialect)) }
    };
    let [first, second] = did;
    let line = Some(pair[0].line).filter(|_| pair[0].step > 0);
    let sides = [(0, first), (1, second)].map(account);
    Compared::Different(Box::new(Difference {
        aspect,
        step: pair[0].step,
        at: pair[0].at,
        line,
        sides,
    }))
}

/// Of the rules that a side applied, the one that best explains why it differs from the other.
fn telling_rule(
    aspect: Aspect,
    own: &Record,
    other: &Record,
    dialect: Dialect,
) -> Option<Requirement> {
    let rules = |record: &Record| {
        record.requirement.into_iter().chain(record.also.clone()).collect::<Vec<_>>()
    };
    let (ours, theirs) = (rules(own), rules(other));
    if aspect == Aspect::Exception && own.exception.is_some() || other.also.is_empty() {
        return own.requirement;
    }
    let apart = ours.iter().filter(|each| !theirs.contains(each));
    let left_open = ours.iter().filter(|each| match aspect {
        Aspect::Output => each.force(dialect) == Force::ImplementationDefined,
        _ => **each == Requirement::Accuracy || **each == Requirement::ConstantValue,
    });
    apart.chain(left_open.rev()).next().copied().or(own.requirement)
}
