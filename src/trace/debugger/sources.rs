//! "Why this value?": what a value that was stored, printed or compared was made from.
//!
//! Its statement is taken again. Beside each value that waits on the machine's stacks goes a list of
//! all that was read to make it.

use std::fmt;

use super::{Debugger, Stop, Watched};
use crate::machine::{Instruction, Printed, Returned, State, Step, Value};
use crate::number::plain;
use crate::syntax::{NumericExpression, Statement, StringExpression};
use crate::trace::Timeline;
use crate::trace::reads::{Read, next_reads};
use crate::trace::timeline::Search;

/// The most sources that are kept for one value.
const MOST_SOURCES: usize = 30;
const INTERRUPTED: &str = "the search was interrupted";

/// What a step stored, printed or compared, and what that was made from.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sources {
    /// Such as `S = 5`, `5` or `5 > 3`.
    pub subject: String,
    /// The position just after that step.
    pub position: u64,
    /// The step's line.
    pub line: u32,
    /// In the order in which they were read. Constants are not among them.
    pub sources: Vec<Source>,
    /// Whether there were more than could be kept.
    pub is_partial: bool,
}

/// One thing that a value was made from. It displays as words such as `X = 3, stored in line 50`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Source {
    /// A variable that an earlier step had set.
    Stored {
        /// Its name.
        variable: String,
        /// What it held.
        value: Value,
        /// The position just after that step.
        position: u64,
        /// That step's line.
        line: u32,
    },
    /// A variable that no step had set.
    Unassigned(String),
    /// A datum as it is written, and the line of its DATA.
    Datum(String, u32),
    /// The reply to INPUT.
    Reply,
    /// A value of RND.
    Random,
    /// The increment that a loop has kept, and the line of its FOR.
    Increment(f64, u32),
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Stored { variable, value, line, .. } => {
                write!(f, "{variable} = {value}, stored in line {line}")
            }
            Self::Unassigned(variable) => write!(f, "{variable}, which had not been given a value"),
            Self::Datum(datum, line) => write!(f, "the datum {datum} in line {line}"),
            Self::Reply => f.write_str("the reply to INPUT"),
            Self::Random => f.write_str("a value of RND"),
            Self::Increment(by, line) => {
                write!(f, "the increment {}, worked out in line {line}", plain(*by))
            }
        }
    }
}

/// All that was read to make one value, each with the position before it was first read.
#[derive(Clone, Default)]
struct Reads {
    all: Vec<(Read, u64)>,
    is_partial: bool,
}

impl Reads {
    fn of_next_step(timeline: &Timeline) -> Self {
        let all = next_reads(timeline.state()).into_iter().map(|it| (it, timeline.position()));
        Self { all: all.collect(), is_partial: false }
    }

    fn and(mut self, later: Self) -> Self {
        for read in later.all {
            if self.all.iter().all(|(earlier, _)| *earlier != read.0) {
                self.all.push(read);
            }
        }
        self.is_partial |= later.is_partial || self.all.len() > MOST_SOURCES;
        self.all.truncate(MOST_SOURCES);
        self
    }
}

/// The value that a step stored or printed, if it did.
pub(super) fn value_of(step: &Step) -> Option<Value> {
    match (&step.assignment, step.printed()) {
        (Some(assignment), _) => Some(assignment.new.clone()),
        (_, Some(Printed::Number { value, .. })) => Some(Value::Number(*value)),
        (_, Some(Printed::Text(text))) => Some(Value::String(text.clone())),
        _ => None,
    }
}

/// The comparison that the next step makes, with its values, and how many of those are numbers.
pub(super) fn next_comparison(state: &State) -> Option<(String, usize)> {
    let (text, machine) = (state.text(), &state.components);
    let string = |expression| match expression {
        StringExpression::Constant(id) => Value::String(text.strings[id].clone()),
        StringExpression::Variable(id) => {
            Value::String(machine.storage.string(id).cloned().unwrap_or_default())
        }
    };
    match (machine.control.last()?, &text.lines[machine.line].statement) {
        (Instruction::CompareRelation(relation), _) => {
            let mut numbers = machine.numbers.iter().map(plain);
            let (right, left) = (numbers.next()?, numbers.next()?);
            Some((format!("{left} {relation} {right}"), 2))
        }
        (Instruction::CompareStrings(relation), Statement::IfStrings(left, _, right, _)) => {
            Some((format!("{} {relation} {}", string(*left), string(*right)), 0))
        }
        _ => None,
    }
}

fn heights(state: &State) -> [usize; 2] {
    [state.components.numbers.len(), state.components.locations.len()]
}

/// What was read to make the values that the next step uses. It takes so many numbers from the stack.
fn reads_behind(mut timeline: Timeline, numbers: usize) -> Reads {
    let (end, calls) = (timeline.position(), timeline.state().components.frames.len());
    timeline.rewind_until(|state, _| {
        state.next_statement().is_some() && state.components.frames.len() <= calls
    });
    let mut stacks = heights(timeline.state()).map(|height| vec![Reads::default(); height]);
    while timeline.position() < end {
        let own = Reads::of_next_step(&timeline);
        let given_to = match timeline.again().and_then(|taken| taken.returned) {
            Some(Returned::Number(_)) => Some(0),
            Some(Returned::Location(_)) => Some(1),
            Some(Returned::Line(_)) | None => None,
        };
        let mut made = Reads::default();
        for (n, height) in heights(timeline.state()).into_iter().enumerate() {
            let kept = height - usize::from(given_to == Some(n));
            made = stacks[n].iter().skip(kept).cloned().fold(made, Reads::and);
            stacks[n].resize(kept, Reads::default());
        }
        if let Some(n) = given_to {
            stacks[n].push(made.and(own));
        }
    }
    let used = stacks[0].split_off(stacks[0].len().saturating_sub(numbers));
    used.into_iter().fold(Reads::of_next_step(&timeline), Reads::and)
}

impl Debugger<'_> {
    /// The sources of the value that a variable has now, or `None` if no step has set it.
    /// It does not move.
    ///
    /// # Errors
    /// If the program has no such variable, or the search is interrupted.
    pub fn why(&self, variable: &str) -> Result<Option<Sources>, String> {
        let mut earlier = self.clone();
        match earlier.origin(variable, false)? {
            Some(Stop::Interrupted) => Err(INTERRUPTED.to_owned()),
            Some(_) => earlier.sources(earlier.timeline.position()),
            None => Ok(None),
        }
    }

    /// The sources of what was stored, printed or compared just before this position, which is the
    /// present one or an earlier. It gives `None` if that step did none of those, and does not move.
    ///
    /// # Errors
    /// If the search is interrupted.
    pub fn sources(&self, position: u64) -> Result<Option<Sources>, String> {
        let Some(before) = position.checked_sub(1).filter(|it| *it < self.timeline.position())
        else {
            return Ok(None);
        };
        let mut timeline = self.timeline.clone();
        timeline.rewind(before);
        let Some(taken) = timeline.clone().again().cloned() else { return Ok(None) };
        let valued = value_of(&taken).map(|value| {
            let name = taken.change(timeline.state()).map(|it| format!("{} = ", it.variable));
            (
                format!("{}{value}", name.unwrap_or_default()),
                matches!(value, Value::Number(_)).into(),
            )
        });
        let Some((subject, numbers)) = valued.or_else(|| next_comparison(timeline.state())) else {
            return Ok(None);
        };
        let Reads { all, is_partial } = reads_behind(timeline.clone(), numbers);
        let sources = all.into_iter().filter_map(|(read, at)| {
            let mut then = timeline.clone();
            then.rewind(at);
            self.source(read, then).transpose()
        });
        Ok(Some(Sources {
            subject,
            position,
            line: taken.line(),
            sources: sources.collect::<Result<_, _>>()?,
            is_partial,
        }))
    }

    /// `then` is about to take the step that reads it.
    fn source(&self, read: Read, mut then: Timeline) -> Result<Option<Source>, String> {
        let text = self.timeline.state().text();
        Ok(match read {
            Read::Variable(place, None) => Some(Source::Unassigned(place.name(text))),
            Read::Variable(place, Some(value)) => {
                if self.seek_store(&mut then, &Watched::One(place), false) == Search::Interrupted {
                    return Err(INTERRUPTED.to_owned());
                }
                let (variable, position) = (place.name(text), then.position());
                then.last_step().map(|it| Source::Stored {
                    variable,
                    value,
                    position,
                    line: it.line(),
                })
            }
            Read::Datum(n) => (text.data_lines.iter().find(|(_, part)| part.contains(&n)))
                .map(|(line, _)| Source::Datum(text.data[n].to_string(), text.lines[*line].number)),
            Read::Reply => Some(Source::Reply),
            Read::Random => Some(Source::Random),
            Read::Increment(id) => {
                let (block, own) = (&text.loops[id], then.state().components.own[id]);
                (!matches!(text.expressions[block.increment], NumericExpression::Constant(_)))
                    .then(|| Source::Increment(own.increment, text.lines[block.for_line].number))
            }
        })
    }
}
