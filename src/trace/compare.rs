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

#[cfg(feature = "cli")]
impl Difference {
    /// Whether it is in a later statement, or in an aspect of the same one that is compared later.
    pub(crate) fn comes_after(&self, other: &Self) -> bool {
        (self.step, self.aspect as u8) > (other.step, other.aspect as u8)
    }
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
    /// There was no difference so far, but the runs that the standard allows were too many to follow.
    Unsettled {
        statements: u64,
    },
    Different(Box<Difference>),
}

impl Compared {
    /// Both runs have ended, the first with this record.
    pub fn same(statements: u64, last: &Record) -> Self {
        let fatal = last.exception.clone().filter(|_| last.ending == Some(Ending::Fatal));
        Self::Same { statements, fatal }
    }
}

/// What differs in a statement.
pub(crate) enum Parting {
    Exception,
    /// With the variable's name.
    State(String),
    Output,
    /// With the line that each side goes on to, unless its run ends.
    Control([Option<u32>; 2]),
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
                return Ok(match lines {
                    [None, None] => Compared::same(statements, &previous[0]),
                    _ => Parting::Control(lines).between(previous.each_ref(), headers),
                });
            };
            statements += 1;
            previous = [a, b];
            if let Some(parting) = self.parting(&previous, headers[1]) {
                return Ok(parting.between(previous.each_ref(), headers));
            }
        }
    }

    /// Whether a step may be left out of a trace.
    pub fn is_passive(&self, record: &Record) -> bool {
        self.passive.contains(&record.line) && record.ending.is_none()
    }

    pub fn next_active<E>(&self, side: &mut Side<'_, E>) -> Result<Option<Record>, E> {
        side.records.find(|record| !record.as_ref().is_ok_and(|it| self.is_passive(it))).transpose()
    }

    /// Whether this aspect of a step is compared. What its trace need not hold is compared only
    /// where it is given.
    pub fn counts(&self, aspect: Aspect, record: &Record, header: &Header) -> bool {
        !self.ignored.contains(&aspect)
            && match aspect {
                Aspect::Exception => record.exception.is_some() || header.records("exception"),
                Aspect::Output => !record.output.is_empty() || header.records("output"),
                Aspect::State => !record.changes.is_empty() || header.records("changes"),
                Aspect::Acceptance | Aspect::Control => true,
            }
    }

    /// How two records of one statement differ.
    fn parting(&self, [a, b]: &[Record; 2], second: &Header) -> Option<Parting> {
        let counts = |aspect| self.counts(aspect, b, second);
        if counts(Aspect::Exception) && !a.codes().eq(b.codes()) {
            return Some(Parting::Exception);
        }
        let unmatched = b.changes.iter().find(|change| !self.is_matched(change, a));
        let unmatched = unmatched.or(a
            .changes
            .iter()
            .find(|change| second.records("changes") && !self.is_matched(change, b)));
        if let Some(change) = unmatched.filter(|_| counts(Aspect::State)) {
            return Some(Parting::State(change.variable.clone()));
        }
        (counts(Aspect::Output) && a.output != b.output).then_some(Parting::Output)
    }

    /// Whether the other record leaves the variable with the same value. Parameters do not count.
    pub fn is_matched(&self, change: &Change, other: &Record) -> bool {
        let theirs = other.change_of(&change.variable);
        match (&change.new, theirs.map(|theirs| &theirs.new).or(change.old.as_ref())) {
            _ if change.variable.contains('.') => true,
            (Value::Number(a), Some(Value::Number(b))) => {
                (a - b).abs() <= self.tolerance * a.abs().max(b.abs())
            }
            (ours, theirs) => Some(ours) == theirs,
        }
    }
}

impl Parting {
    fn aspect(&self) -> Aspect {
        match self {
            Self::Exception => Aspect::Exception,
            Self::State(_) => Aspect::State,
            Self::Output => Aspect::Output,
            Self::Control(_) => Aspect::Control,
        }
    }

    /// What one side did, in words.
    fn did(&self, side: usize, record: &Record) -> String {
        match self {
            Self::Exception if record.exception.is_none() => "raises no exception".to_owned(),
            Self::Exception => {
                let all = record.exceptions().map(|it| format!("{} {}", it.severity, it.code));
                format!("raises {}", all.collect::<Vec<_>>().join(", "))
            }
            Self::State(variable) => match record.change_of(variable) {
                Some(change) => format!("sets {change}"),
                None => format!("leaves {variable} as it was"),
            },
            Self::Output => format!("prints {:?}", record.output),
            Self::Control(lines) => match lines[side] {
                Some(line) => format!("goes on to line {line}"),
                None => "the run ends".to_owned(),
            },
        }
    }

    /// The difference that it makes between these records of one statement.
    pub fn between(&self, pair: [&Record; 2], headers: [&Header; 2]) -> Compared {
        let (aspect, Record { step, at, line, .. }) = (self.aspect(), pair[0]);
        let sides = [0, 1].map(|side| {
            let dialect = headers[side].dialect.or(headers[0].dialect).unwrap_or_default();
            let requirement = telling_rule(aspect, pair[side], pair[1 - side], dialect);
            let clause = requirement.and_then(|each| each.clause(dialect));
            Account { did: self.did(side, pair[side]), requirement, clause }
        });
        let line = Some(*line).filter(|_| *step > 0);
        Compared::Different(Box::new(Difference { aspect, step: *step, at: *at, line, sides }))
    }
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
